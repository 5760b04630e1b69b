//! Pipes and sockets that never make the core wait, and the sleep that they or other threads end.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use platform::{Endpoint, Source, sleep, standard, wake};

/// How many reads may wait for the core. Past that the other side is made to wait.
const BACKLOG: usize = 16;
const READ_BYTES: usize = 1 << 16;

/// Reads on a thread. The receiver is cut off at the end. `wake` is called for that and for each read.
pub fn reader(mut source: impl Read + Send + 'static, wake: impl Fn() + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::sync_channel(BACKLOG);
    std::thread::spawn(move || {
        let mut buffer = vec![0; READ_BYTES];
        while source
            .read(&mut buffer)
            .is_ok_and(|count| count > 0 && sender.send(buffer[..count].to_vec()).is_ok())
        {
            wake();
        }
        drop(sender);
        wake();
    });
    receiver
}

/// Writes on a thread. The sink is closed once the sender is dropped and all is written.
pub fn writer(mut sink: impl Write + Send + 'static) -> Sender<Vec<u8>> {
    let (sender, receiver) = mpsc::channel::<Vec<u8>>();
    std::thread::spawn(move || receiver.iter().try_for_each(|bytes| sink.write_all(&bytes)));
    sender
}

/// What a [`Source`] has to give.
pub enum Flow<'a> {
    Bytes(&'a [u8]),
    Quiet,
    Ended,
}

#[derive(Default)]
struct Backlog {
    bytes: VecDeque<u8>,
    /// A thread is writing them.
    draining: bool,
    broken: bool,
}

/// Writes at once what the other side has room for, and leaves the rest to a thread. It closes
/// when it is dropped and all is written.
pub struct Sink(Arc<(platform::Outlet, Mutex<Backlog>)>);

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Sink {
    pub fn new(end: impl Write + Endpoint) -> Sink {
        Sink(Arc::new((platform::Outlet::new(end), Mutex::default())))
    }

    pub fn send(&self, bytes: &[u8]) -> io::Result<()> {
        let mut backlog = lock(&self.0.1);
        if backlog.broken {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        let written = if backlog.draining { 0 } else { self.0.0.offer(bytes)? };
        backlog.bytes.extend(&bytes[written..]);
        if written < bytes.len() && !std::mem::replace(&mut backlog.draining, true) {
            let shared = Sink(self.0.clone());
            std::thread::spawn(move || while shared.drain_some() {});
        }
        Ok(())
    }

    /// Says whether there may be more.
    fn drain_some(&self) -> bool {
        let (outlet, backlog) = &*self.0;
        let piece: Vec<u8> = {
            let mut backlog = lock(backlog);
            backlog.draining = !backlog.bytes.is_empty();
            let count = backlog.bytes.len().min(4 * READ_BYTES);
            backlog.bytes.drain(..count).collect()
        };
        if !piece.is_empty() && outlet.write_all(&piece).is_err() {
            *lock(backlog) = Backlog { broken: true, ..Backlog::default() };
        }
        !piece.is_empty()
    }

    /// How many bytes the other side has yet to take.
    pub fn unsent(&self) -> usize {
        let backlog = lock(&self.0.1);
        backlog.bytes.len() + usize::from(backlog.draining)
    }

    /// Gives up what has not been written.
    pub fn abandon(&self) {
        *lock(&self.0.1) = Backlog { broken: true, ..Backlog::default() };
        self.0.0.hang_up();
    }
}

/// The core polls the descriptors itself, so a message reaches it with no thread in between.
#[cfg(unix)]
mod platform {
    use std::cell::Cell;
    use std::fs::File;
    use std::io::ErrorKind::{Interrupted, WouldBlock};
    use std::io::{self, PipeReader, PipeWriter, Read, Write};
    use std::os::fd::{AsFd, AsRawFd, OwnedFd};
    use std::sync::LazyLock;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::time::{Duration, Instant};

    use super::{Flow, READ_BYTES, Sink};

    const PATIENCE: Duration = Duration::from_millis(100);

    pub trait Endpoint: Into<OwnedFd> {}
    impl<T: Into<OwnedFd>> Endpoint for T {}

    fn without_blocking(end: impl Endpoint) -> File {
        let file = File::from(end.into());
        // SAFETY: the descriptor is open, and these requests take and give plain flags.
        unsafe {
            libc::fcntl(
                file.as_raw_fd(),
                libc::F_SETFL,
                libc::fcntl(file.as_raw_fd(), libc::F_GETFL) | libc::O_NONBLOCK,
            )
        };
        file
    }

    fn watch(file: &impl AsRawFd, events: i16) -> libc::pollfd {
        libc::pollfd { fd: file.as_raw_fd(), events, revents: 0 }
    }

    fn poll(watched: &mut [libc::pollfd], limit: Option<Duration>) {
        let milliseconds = limit.map_or(-1, |limit| limit.as_micros().div_ceil(1000).min(1 << 30) as i32);
        // SAFETY: the pointer and the length are those of the slice.
        unsafe { libc::poll(watched.as_mut_ptr(), watched.len() as _, milliseconds) };
    }

    pub struct Source {
        file: File,
        buffer: Vec<u8>,
        is_watched: bool,
    }

    /// Waits, so it is not for the core.
    impl Read for Source {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            loop {
                poll(&mut [watch(&self.file, libc::POLLIN)], None);
                match self.file.read(buffer) {
                    Err(error) if matches!(error.kind(), WouldBlock | Interrupted) => {}
                    outcome => return outcome,
                }
            }
        }
    }

    /// The watching thread has the socket open too, and has to be told to let go.
    impl Drop for Source {
        fn drop(&mut self) {
            if self.is_watched {
                // SAFETY: the descriptor is open.
                unsafe { libc::shutdown(self.file.as_raw_fd(), libc::SHUT_RD) };
            }
        }
    }

    impl Source {
        pub fn new(end: impl Read + Endpoint) -> Source {
            Source { file: without_blocking(end), buffer: vec![0; READ_BYTES], is_watched: false }
        }

        /// Shows `look` what has come on a socket and has not been read for a while.
        pub fn watch_unread(&mut self, look: fn(&[u8])) {
            let Ok(file) = self.file.try_clone() else { return };
            self.is_watched = true;
            std::thread::spawn(move || {
                let mut buffer = [0u8; 4096];
                loop {
                    let mut watched = [watch(&file, libc::POLLIN)];
                    poll(&mut watched, None);
                    std::thread::sleep(PATIENCE);
                    // SAFETY: the descriptor is open, and the pointer and the length are the buffer's.
                    match unsafe {
                        libc::recv(file.as_raw_fd(), buffer.as_mut_ptr().cast(), buffer.len(), libc::MSG_PEEK)
                    } {
                        count @ 1.. if watched[0].revents & libc::POLLHUP == 0 => {
                            look(&buffer[..count as usize])
                        }
                        -1 if io::Error::last_os_error().kind() == WouldBlock => {}
                        _ => return,
                    }
                }
            });
        }

        pub fn arrived(&mut self) -> Flow<'_> {
            match self.file.read(&mut self.buffer) {
                Ok(count @ 1..) => Flow::Bytes(&self.buffer[..count]),
                Err(error) if matches!(error.kind(), WouldBlock | Interrupted) => Flow::Quiet,
                _ => Flow::Ended,
            }
        }
    }

    pub struct Outlet(File);

    impl Outlet {
        pub fn new(end: impl Write + Endpoint) -> Outlet {
            Outlet(without_blocking(end))
        }

        pub fn offer(&self, bytes: &[u8]) -> io::Result<usize> {
            (&self.0).write(bytes).or_else(|error| match error.kind() {
                WouldBlock | Interrupted => Ok(0),
                _ => Err(error),
            })
        }

        pub fn write_all(&self, mut bytes: &[u8]) -> io::Result<()> {
            while !bytes.is_empty() {
                let mut watched = [watch(&self.0, libc::POLLOUT)];
                poll(&mut watched, None);
                if watched[0].revents & (libc::POLLHUP | libc::POLLERR) != 0 {
                    return Err(io::ErrorKind::BrokenPipe.into());
                }
                bytes = &bytes[self.offer(bytes)?..];
            }
            Ok(())
        }

        pub fn hang_up(&self) {
            // SAFETY: the descriptor is open. If it is no socket, the call fails and does nothing.
            unsafe { libc::shutdown(self.0.as_raw_fd(), libc::SHUT_RDWR) };
        }
    }

    /// Standard input and output.
    pub fn standard() -> io::Result<(Source, Sink)> {
        let copy = |stream: &dyn AsFd| stream.as_fd().try_clone_to_owned().map(File::from);
        // With a larger pipe, a large message takes fewer turns. On anything else this does nothing.
        #[cfg(target_os = "linux")]
        // SAFETY: the request takes a plain number.
        unsafe {
            libc::fcntl(libc::STDIN_FILENO, libc::F_SETPIPE_SZ, 1 << 20)
        };
        Ok((Source::new(copy(&io::stdin())?), Sink::new(copy(&io::stdout())?)))
    }

    static ALARM: LazyLock<Option<(PipeReader, PipeWriter)>> = LazyLock::new(|| io::pipe().ok());
    /// Whether the alarm's pipe holds its one byte.
    static RINGING: AtomicBool = AtomicBool::new(false);

    /// Ends the core's sleep, or its next one.
    pub fn wake() {
        if let Some((_, writer)) = ALARM.as_ref().filter(|_| !RINGING.swap(true, Ordering::SeqCst)) {
            let _ = (&*writer).write(&[0]);
        }
    }

    /// A program that has just answered this fast is awaited awake once more, since being woken takes
    /// longer than most of what it asks for.
    const LINGER: Duration = Duration::from_micros(100);
    thread_local!(static WAS_BRIEF: Cell<bool> = const { Cell::new(false) });

    /// Until one of the sources has something, [`wake`] is called, or the time is up.
    pub fn sleep<'a>(sources: impl Iterator<Item = &'a Source>, limit: Option<Duration>) {
        let Some((alarm, _)) = &*ALARM else { return std::thread::sleep(Duration::from_millis(5)) };
        let mut watched = vec![watch(alarm, libc::POLLIN)];
        watched.extend(sources.map(|source| watch(&source.file, libc::POLLIN)));
        let (started, was_brief) = (Instant::now(), WAS_BRIEF.get());
        let has_come = |watched: &[libc::pollfd]| watched.iter().any(|it| it.revents != 0);
        while was_brief && !has_come(&watched) && started.elapsed() < LINGER {
            std::thread::yield_now();
            poll(&mut watched, Some(Duration::ZERO));
        }
        if !has_come(&watched) {
            poll(&mut watched, limit);
        }
        WAS_BRIEF.set(has_come(&watched[1..]) && started.elapsed() < LINGER);
        if watched[0].revents != 0 && (&*alarm).read(&mut [0]).is_ok() {
            RINGING.swap(false, Ordering::SeqCst);
        }
    }
}

/// Pipes cannot be polled here, so each direction has a thread.
#[cfg(not(unix))]
mod platform {
    use std::io::{self, Read, Write};
    use std::sync::mpsc::{Receiver, TryRecvError};
    use std::sync::{Condvar, Mutex};
    use std::time::Duration;

    use super::{Flow, Sink, lock};

    pub trait Endpoint: Send + 'static {}
    impl<T: Send + 'static> Endpoint for T {}

    pub struct Source {
        reads: Receiver<Vec<u8>>,
        buffer: Vec<u8>,
        unread: std::collections::VecDeque<u8>,
    }

    /// Waits, so it is not for the core.
    impl Read for Source {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            if self.unread.is_empty() {
                self.unread = self.reads.recv().unwrap_or_default().into();
            }
            self.unread.read(buffer)
        }
    }

    impl Source {
        pub fn new(end: impl Read + Endpoint) -> Source {
            Source { reads: super::reader(end, wake), buffer: Vec::new(), unread: Default::default() }
        }

        pub fn watch_unread(&mut self, _: fn(&[u8])) {}

        pub fn arrived(&mut self) -> Flow<'_> {
            match self.reads.try_recv() {
                Ok(bytes) => {
                    self.buffer = bytes;
                    // More may be waiting, whose alarm has been spent.
                    wake();
                    Flow::Bytes(&self.buffer)
                }
                Err(TryRecvError::Empty) => Flow::Quiet,
                Err(TryRecvError::Disconnected) => Flow::Ended,
            }
        }
    }

    pub struct Outlet(Mutex<Box<dyn Write + Send>>);

    impl Outlet {
        pub fn new(end: impl Write + Endpoint) -> Outlet {
            Outlet(Mutex::new(Box::new(end)))
        }

        pub fn offer(&self, _: &[u8]) -> io::Result<usize> {
            Ok(0)
        }

        pub fn write_all(&self, bytes: &[u8]) -> io::Result<()> {
            let mut end = lock(&self.0);
            end.write_all(bytes).and_then(|()| end.flush())
        }

        pub fn hang_up(&self) {}
    }

    pub fn standard() -> io::Result<(Source, Sink)> {
        Ok((Source::new(io::stdin()), Sink::new(io::stdout())))
    }

    static RINGING: Mutex<bool> = Mutex::new(false);
    static ALARM: Condvar = Condvar::new();

    pub fn wake() {
        *lock(&RINGING) = true;
        ALARM.notify_one();
    }

    pub fn sleep<'a>(_: impl Iterator<Item = &'a Source>, limit: Option<Duration>) {
        let limit = limit.unwrap_or(Duration::from_secs(1 << 20));
        if let Ok((mut ringing, _)) = ALARM.wait_timeout_while(lock(&RINGING), limit, |ringing| !*ringing) {
            *ringing = false;
        }
    }
}
