//! Programs that run beside the editor, on pipes or on a pseudo-terminal.

use std::io;
use std::process::{Command, ExitStatus};
use std::sync::{Arc, OnceLock};

use super::pty::Pty;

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
        command: Command,
        terminal: Option<&Pty>,
        on_exit: impl FnOnce() + Send + 'static,
    ) -> io::Result<Child> {
        let ((id, wait), status) = (spawn(command, terminal)?, Arc::new(OnceLock::new()));
        let shared = status.clone();
        std::thread::spawn(move || {
            shared.get_or_init(wait);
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

    /// As a shell gives it: 128 more than the number of a signal that ended it.
    pub fn shell_status(&self) -> i64 {
        #[cfg(unix)]
        if let Some(Some(status)) = self.status.get()
            && let Some(signal) = std::os::unix::process::ExitStatusExt::signal(status)
        {
            return 128 + i64::from(signal);
        }
        self.exit_code()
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

/// Waits for a process to end.
type Wait = Box<dyn FnOnce() -> Option<ExitStatus> + Send>;

/// Has a command start a session, whose controlling terminal is `terminal`.
#[cfg(unix)]
pub(in crate::os) fn lead_session(command: &mut Command, terminal: Option<&Pty>) -> io::Result<()> {
    use std::os::fd::AsRawFd;
    use std::os::unix::process::CommandExt;
    let device = terminal.map(Pty::device).transpose()?;
    // SAFETY: between fork and exec only system calls are made, on a descriptor that is open.
    unsafe {
        command.pre_exec(move || {
            libc::setsid();
            device.iter().for_each(|device| _ = libc::ioctl(device.as_raw_fd(), libc::TIOCSCTTY as _, 0));
            Ok(())
        });
    }
    Ok(())
}

/// What the command leaves running, as `xclip` does, is not to end with its terminal.
pub fn outlive_terminal(command: &mut Command) {
    // SAFETY: between fork and exec only one system call is made.
    #[cfg(unix)]
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(command, || {
            libc::signal(libc::SIGHUP, libc::SIG_IGN);
            Ok(())
        });
    }
    #[cfg(not(unix))]
    let _ = command;
}

#[cfg(unix)]
fn spawn(mut command: Command, terminal: Option<&Pty>) -> io::Result<(u32, Wait)> {
    lead_session(&mut command, terminal)?;
    let mut child = command.spawn()?;
    Ok((child.id(), Box::new(move || child.wait().ok())))
}

#[cfg(windows)]
fn spawn(mut command: Command, terminal: Option<&Pty>) -> io::Result<(u32, Wait)> {
    use std::os::windows::process::ExitStatusExt;
    let Some(console) = terminal.and_then(|pty| pty.slave.as_ref()) else {
        let mut child = command.spawn()?;
        return Ok((child.id(), Box::new(move || child.wait().ok())));
    };
    let mut builder = portable_pty::CommandBuilder::new(command.get_program());
    builder.args(command.get_args());
    builder.cwd(command.get_current_dir().map_or_else(std::env::current_dir, |folder| Ok(folder.into()))?);
    command.get_envs().for_each(|(name, value)| builder.env(name, value.unwrap_or_default()));
    let mut child = console.spawn_command(builder).map_err(io::Error::other)?;
    Ok((
        child.process_id().unwrap_or(0),
        Box::new(move || Some(ExitStatus::from_raw(child.wait().ok()?.exit_code()))),
    ))
}
