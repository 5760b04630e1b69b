//! Programs that run beside the editor, on pipes or on a pseudo-terminal.

use std::fs::File;
use std::io;
use std::process::{Command, ExitStatus};
use std::sync::{Arc, OnceLock};

/// The signals that have names in scripts.
#[cfg(unix)]
const SIGNALS: [(&str, i32); 10] = [
    ("hup", libc::SIGHUP),
    ("int", libc::SIGINT),
    ("quit", libc::SIGQUIT),
    ("kill", libc::SIGKILL),
    ("term", libc::SIGTERM),
    ("winch", libc::SIGWINCH),
    ("abrt", libc::SIGABRT),
    ("segv", libc::SIGSEGV),
    ("usr1", libc::SIGUSR1),
    ("usr2", libc::SIGUSR2),
];

pub struct Child {
    pub id: u32,
    status: Arc<OnceLock<Option<ExitStatus>>>,
}

impl Child {
    /// Starts it in a session of its own. `terminal` becomes its controlling terminal.
    pub fn start(
        mut command: Command,
        terminal: Option<File>,
        on_exit: impl FnOnce() + Send + 'static,
    ) -> io::Result<Child> {
        #[cfg(unix)]
        // SAFETY: between fork and exec only system calls are made, on a descriptor that is open.
        unsafe {
            use std::os::{fd::AsRawFd, unix::process::CommandExt};
            command.pre_exec(move || {
                libc::setsid();
                terminal
                    .iter()
                    .for_each(|terminal| _ = libc::ioctl(terminal.as_raw_fd(), libc::TIOCSCTTY as _, 0));
                Ok(())
            });
        }
        let mut child = command.spawn()?;
        let (id, status) = (child.id(), Arc::new(OnceLock::new()));
        let shared = status.clone();
        std::thread::spawn(move || {
            shared.get_or_init(|| child.wait().ok());
            on_exit();
        });
        Ok(Child { id, status })
    }

    pub fn has_ended(&self) -> bool {
        self.status.get().is_some()
    }

    /// -1 if a signal ended it.
    pub fn exit_code(&self) -> i64 {
        self.status.get().map_or(0, |status| status.and_then(|status| status.code()).unwrap_or(-1).into())
    }

    /// The name of the signal that ended it.
    pub fn ending_signal(&self) -> Option<String> {
        #[cfg(unix)]
        return std::os::unix::process::ExitStatusExt::signal(self.status.get()?.as_ref()?).map(|number| {
            SIGNALS.iter().find(|known| known.1 == number).map_or(number.to_string(), |known| known.0.into())
        });
        #[cfg(not(unix))]
        return None;
    }

    /// Sends a signal, given by name or number, to it and all that it started. Says whether it could.
    pub fn signal(&self, name: &str) -> bool {
        #[cfg(unix)]
        return SIGNALS
            .iter()
            .find(|known| known.0 == name)
            .map(|known| known.1)
            .or(name.parse().ok())
            .is_some_and(|number| {
                // SAFETY: sending a signal touches no memory, and the id is still the child's.
                self.has_ended() || unsafe { libc::kill(-(self.id as i32), number) } == 0
            });
        #[cfg(not(unix))]
        return !name.is_empty()
            && Command::new("taskkill").args(["/F", "/T", "/PID", &self.id.to_string()]).output().is_ok();
    }
}

/// The editor's end of a pseudo-terminal.
pub struct Pty {
    pub master: File,
    pub name: String,
}

#[cfg(unix)]
impl Pty {
    /// Also gives the end that a program gets.
    pub fn open(rows: usize, cols: usize) -> io::Result<(Pty, File)> {
        use std::os::fd::{AsRawFd, FromRawFd};
        use std::os::unix::fs::OpenOptionsExt;
        // SAFETY: the descriptor is checked and then owned by the `File`. `ptsname` gives a string
        // that stays valid until its next call, which only this thread makes.
        let pty = unsafe {
            let master = match libc::posix_openpt(libc::O_RDWR | libc::O_NOCTTY | libc::O_CLOEXEC) {
                -1 => return Err(io::Error::last_os_error()),
                descriptor => File::from_raw_fd(descriptor),
            };
            let is_ready = libc::grantpt(master.as_raw_fd()) == 0 && libc::unlockpt(master.as_raw_fd()) == 0;
            let name = libc::ptsname(master.as_raw_fd());
            if !is_ready || name.is_null() {
                return Err(io::Error::last_os_error());
            }
            Pty { master, name: std::ffi::CStr::from_ptr(name).to_string_lossy().into() }
        };
        pty.resize(rows, cols);
        let slave = File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(&pty.name)?;
        Ok((pty, slave))
    }

    pub fn resize(&self, rows: usize, cols: usize) {
        let size = libc::winsize { ws_row: rows as u16, ws_col: cols as u16, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the descriptor is open, and the request takes a `winsize`.
        unsafe { libc::ioctl(std::os::fd::AsRawFd::as_raw_fd(&self.master), libc::TIOCSWINSZ, &size) };
    }
}

#[cfg(not(unix))]
impl Pty {
    pub fn open(_: usize, _: usize) -> io::Result<(Pty, File)> {
        Err(io::Error::other("pseudo-terminals need Unix"))
    }

    pub fn resize(&self, _: usize, _: usize) {}
}
