//! Reading and writing a named pipe without waiting for ever.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::base::interrupt;

/// How long a program has to turn up at the other end.
const PATIENCE: Duration = Duration::from_secs(2);
/// How often CTRL-C is looked for.
const GLANCE: Duration = Duration::from_millis(50);

/// While the other end is open but slow, it waits until CTRL-C.
pub struct Fifo {
    file: File,
    /// Until data has come, when to stop waiting for a writer.
    deadline: Option<Instant>,
}

fn nobody() -> io::Error {
    io::Error::new(io::ErrorKind::TimedOut, "nothing is at the other end of the pipe")
}

impl Fifo {
    pub fn open(path: &Path, writes: bool) -> io::Result<Fifo> {
        let deadline = Instant::now() + PATIENCE;
        loop {
            match OpenOptions::new().read(!writes).write(writes).custom_flags(libc::O_NONBLOCK).open(path) {
                Err(error) if error.raw_os_error() != Some(libc::ENXIO) => return Err(error),
                Err(_) if Instant::now() > deadline || interrupt::is_set() => return Err(nobody()),
                Err(_) => std::thread::sleep(GLANCE),
                Ok(file) => return Ok(Fifo { file, deadline: Some(deadline) }),
            }
        }
    }

    /// Waits a moment for `events`, and says whether the other end has been and gone.
    fn wait_for(&self, events: i16) -> io::Result<bool> {
        if interrupt::is_set() {
            return Err(io::Error::other("interrupted"));
        }
        let mut watched = libc::pollfd { fd: self.file.as_raw_fd(), events, revents: 0 };
        // SAFETY: there is one record, and it outlives the call.
        unsafe { libc::poll(&raw mut watched, 1, GLANCE.as_millis() as i32) };
        Ok(watched.revents & libc::POLLHUP != 0)
    }
}

impl Read for Fifo {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let has_hung_up = self.wait_for(libc::POLLIN)?;
            match (self.file.read(buffer), self.deadline) {
                (Err(error), _) if error.kind() == io::ErrorKind::WouldBlock => self.deadline = None,
                (Ok(0), Some(deadline)) if !has_hung_up && Instant::now() > deadline => return Err(nobody()),
                (Ok(0), Some(_)) if !has_hung_up => {}
                (outcome, _) => {
                    self.deadline = None;
                    return outcome;
                }
            }
        }
    }
}

impl Write for Fifo {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            match self.file.write(bytes) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => self.wait_for(libc::POLLOUT)?,
                outcome => return outcome,
            };
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
