//! The stream that keys come from: standard input, or the terminal if that holds a file to edit.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::time::Duration;

pub struct Keyboard {
    file: File,
    /// Writing to the other end cuts a wait short.
    #[cfg(unix)]
    wake: io::PipeReader,
}

/// Ends a wait of its [`Keyboard`].
pub struct Waker(#[cfg(unix)] io::PipeWriter);

impl Waker {
    pub fn wake(&mut self) {
        #[cfg(unix)]
        let _ = io::Write::write_all(&mut self.0, &[0]);
    }
}

impl Keyboard {
    /// With `wants_terminal`, a standard input that is no terminal is left for others to read.
    #[cfg(unix)]
    pub fn open(wants_terminal: bool) -> io::Result<(Keyboard, Waker)> {
        use std::os::fd::AsFd;
        let file = match wants_terminal && !io::stdin().is_terminal() {
            true => File::open("/dev/tty")?,
            false => io::stdin().as_fd().try_clone_to_owned()?.into(),
        };
        let (wake, waker) = io::pipe()?;
        Ok((Keyboard { file, wake }, Waker(waker)))
    }

    #[cfg(windows)]
    pub fn open(wants_terminal: bool) -> io::Result<(Keyboard, Waker)> {
        use std::os::windows::io::AsHandle;
        let file = match wants_terminal && !io::stdin().is_terminal() {
            true => File::open("CONIN$")?,
            false => io::stdin().as_handle().try_clone_to_owned()?.into(),
        };
        Ok((Keyboard { file }, Waker()))
    }

    /// Whether bytes, or the end, came before the time was up or the waker was used.
    #[cfg(unix)]
    pub fn wait(&mut self, limit: Option<Duration>) -> bool {
        use std::os::fd::AsRawFd;
        let mut watched = [self.file.as_raw_fd(), self.wake.as_raw_fd()].map(|fd| libc::pollfd {
            fd,
            events: libc::POLLIN,
            revents: 0,
        });
        // SAFETY: the array holds two valid entries and outlives the call.
        unsafe {
            libc::poll(
                watched.as_mut_ptr(),
                2,
                limit.map_or(-1, |limit| limit.as_micros().div_ceil(1000).min(1 << 30) as i32),
            )
        };
        let woken = watched[1].revents != 0 && self.wake.read(&mut [0; 16]).is_ok_and(|count| count > 0);
        !woken && watched[0].revents != 0
    }

    #[cfg(windows)]
    pub fn wait(&mut self, limit: Option<Duration>) -> bool {
        limit.is_none()
    }

    /// 0 at the end.
    pub fn read(&mut self, buffer: &mut [u8]) -> usize {
        self.file.read(buffer).unwrap_or(0)
    }
}
