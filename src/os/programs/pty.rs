//! Pseudo-terminals, on portable-pty.

use std::io;
use std::process::Stdio;

use portable_pty::{MasterPty, PtySize, SlavePty};

use crate::os::stream::{Sink, Source};

pub struct Pty {
    master: Box<dyn MasterPty + Send>,
    /// While this end is open, reading goes on though no program has the terminal.
    pub(in crate::os) slave: Option<Box<dyn SlavePty + Send>>,
    /// The name of its device, where it has one.
    pub name: String,
}

fn size(rows: usize, cols: usize) -> PtySize {
    PtySize { rows: rows as u16, cols: cols as u16, ..PtySize::default() }
}

impl Pty {
    pub fn open(rows: usize, cols: usize) -> io::Result<Pty> {
        let pair = portable_pty::native_pty_system().openpty(size(rows, cols)).map_err(io::Error::other)?;
        #[cfg(unix)]
        let name = pair.master.tty_name().unwrap_or_default().display().to_string();
        #[cfg(not(unix))]
        let name = String::new();
        Ok(Pty { master: pair.master, slave: Some(pair.slave), name })
    }

    pub fn resize(&self, rows: usize, cols: usize) {
        // It fails only once nobody is left to care.
        let _ = self.master.resize(size(rows, cols));
    }

    /// From now on reading ends when the last program has let go of the terminal.
    pub fn leave_to_programs(&mut self) {
        self.slave = None;
    }
}

#[cfg(unix)]
impl Pty {
    fn master(&self) -> io::Result<std::fs::File> {
        let descriptor = self.master.as_raw_fd().ok_or(io::ErrorKind::NotFound)?;
        // SAFETY: `self.master` keeps the descriptor open while it is copied.
        Ok(unsafe { std::os::fd::BorrowedFd::borrow_raw(descriptor) }.try_clone_to_owned()?.into())
    }

    pub(in crate::os) fn device(&self) -> io::Result<std::fs::File> {
        use std::os::unix::fs::OpenOptionsExt;
        std::fs::File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(&self.name)
    }

    /// A program turns that off to read a password.
    pub fn echoes(&self) -> bool {
        // SAFETY: all zeroes are a valid record, which the call only fills in.
        self.master.as_raw_fd().is_none_or(|descriptor| unsafe {
            let mut modes: libc::termios = std::mem::zeroed();
            libc::tcgetattr(descriptor, &raw mut modes) != 0 || modes.c_lflag & libc::ECHO != 0
        })
    }

    pub fn source(&self) -> io::Result<Source> {
        self.master().map(Source::new)
    }

    pub fn sink(&self) -> io::Result<Sink> {
        self.master().map(Sink::new)
    }

    /// The program's end, for one of its streams.
    pub fn stdio(&self) -> io::Result<Stdio> {
        self.device().map(Stdio::from)
    }
}

#[cfg(not(unix))]
impl Pty {
    pub fn echoes(&self) -> bool {
        true
    }

    pub fn source(&self) -> io::Result<Source> {
        self.master.try_clone_reader().map(Source::new).map_err(io::Error::other)
    }

    pub fn sink(&self) -> io::Result<Sink> {
        self.master.take_writer().map(Sink::new).map_err(io::Error::other)
    }

    /// A program on a pseudo-console gets all its streams from that.
    pub fn stdio(&self) -> io::Result<Stdio> {
        Ok(Stdio::null())
    }
}
