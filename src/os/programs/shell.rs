//! Running a command with the user's shell, and letting it have a terminal.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::pty::Pty;
use crate::base::interrupt;
use crate::os::path::to_path;

/// How often a wait looks at the interrupt flag.
const PATIENCE: Duration = Duration::from_millis(30);

/// `words` is the shell with its flags.
pub fn command(words: &[Vec<u8>], line: Option<&[u8]>) -> Command {
    let mut words = words.iter().map(Vec::as_slice).chain(line).map(to_path);
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words);
    command
}

fn status_number(status: ExitStatus) -> i32 {
    status.code().unwrap_or(-1)
}

fn spawn(command: &mut Command, input: Option<Vec<u8>>) -> io::Result<Child> {
    if input.is_some() {
        command.stdin(Stdio::piped());
    }
    let mut child = command.spawn()?;
    if let Some((mut stdin, input)) = child.stdin.take().zip(input) {
        // A command need not read all of its input.
        std::thread::spawn(move || stdin.write_all(&input).ok());
    }
    Ok(child)
}

/// Runs with the editor's own terminal.
pub fn run_attached(mut command: Command, input: Option<Vec<u8>>) -> io::Result<i32> {
    spawn(&mut command, input)?.wait().map(status_number)
}

/// A command whose output, errors included, comes to the editor as it is written.
pub struct Running {
    child: Child,
    output: mpsc::Receiver<Vec<u8>>,
    status: Option<ExitStatus>,
    /// The editor's terminal, while the command is in the foreground of it.
    foreground: Option<groups::Foreground>,
}

pub enum Progress {
    Output(Vec<u8>),
    Quiet,
    /// It has tried to use the editor's terminal, and waits for [`Running::lend_terminal`].
    WantsTerminal,
    Ended(i32),
}

impl Running {
    /// `terminal` is what it gets for `/dev/tty`.
    pub fn start(
        mut command: Command,
        input: Option<Vec<u8>>,
        terminal: Option<&Pty>,
    ) -> io::Result<Running> {
        let (mut reader, writer) = io::pipe()?;
        command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
        groups::set_apart(&mut command, terminal)?;
        let child = spawn(&mut command, input)?;
        let (sender, output) = mpsc::sync_channel(16);
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while reader
                .read(&mut buffer)
                .is_ok_and(|count| count > 0 && sender.send(buffer[..count].to_vec()).is_ok())
            {}
        });
        Ok(Running { child, output, status: None, foreground: None })
    }

    /// Until this is dropped, the keys and CTRL-C of the editor's terminal go to the command.
    pub fn lend_terminal(&mut self) {
        self.foreground = self.foreground.take().or_else(|| groups::Foreground::give_to(&self.child));
        groups::resume(&self.child);
    }

    /// Output may still be on its way.
    pub fn has_ended(&self) -> bool {
        self.status.is_some()
    }

    /// Waits a moment at most. CTRL-C ends the command.
    pub fn poll(&mut self) -> Progress {
        if interrupt::is_set() {
            self.kill();
            return Progress::Ended(-1);
        }
        match (self.output.recv_timeout(PATIENCE), self.status) {
            (Ok(bytes), _) => return Progress::Output(bytes),
            // What the command left running in the background may hold the pipe open for long.
            (Err(_), Some(status)) => {
                if self.foreground.is_some() && groups::was_interrupted(status) {
                    interrupt::set();
                }
                return Progress::Ended(status_number(status));
            }
            (Err(RecvTimeoutError::Disconnected), None) => std::thread::sleep(Duration::from_micros(200)),
            (Err(RecvTimeoutError::Timeout), None) => {}
        }
        if groups::has_stopped(&self.child) {
            return Progress::WantsTerminal;
        }
        match self.child.try_wait() {
            Ok(status) => self.status = status,
            Err(_) => return Progress::Ended(-1),
        }
        Progress::Quiet
    }

    fn kill(&mut self) {
        if self.status.is_none() {
            groups::kill(&self.child);
        }
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// In a process group of its own, a whole pipeline can be stopped.
#[cfg(unix)]
mod groups {
    use std::fs::File;
    use std::os::fd::AsRawFd;
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    use super::*;

    pub fn set_apart(command: &mut Command, terminal: Option<&Pty>) -> io::Result<()> {
        match terminal {
            Some(terminal) => {
                crate::os::programs::child::outlive_terminal(command);
                crate::os::programs::child::lead_session(command, Some(terminal))?
            }
            None => drop(command.process_group(0)),
        }
        Ok(())
    }

    fn signal(child: &Child, number: i32) {
        // SAFETY: sending a signal touches no memory, and the child has not been waited for.
        unsafe { libc::kill(-(child.id() as i32), number) };
    }

    pub fn kill(child: &Child) {
        signal(child, libc::SIGKILL);
    }

    pub fn resume(child: &Child) {
        signal(child, libc::SIGCONT);
    }

    /// A group in the background is stopped when it reads its terminal, or turns the echo off.
    pub fn has_stopped(child: &Child) -> bool {
        // SAFETY: all zeroes are a valid record, which the call only fills in. It reaps nothing.
        unsafe {
            let mut news: libc::siginfo_t = std::mem::zeroed();
            libc::waitid(libc::P_PID, child.id(), &raw mut news, libc::WSTOPPED | libc::WNOHANG) == 0
                && news.si_pid() != 0
        }
    }

    pub fn was_interrupted(status: ExitStatus) -> bool {
        status.signal() == Some(libc::SIGINT) || status.code() == Some(128 + libc::SIGINT)
    }

    pub struct Foreground(File);

    impl Foreground {
        pub fn give_to(child: &Child) -> Option<Foreground> {
            let terminal = File::open("/dev/tty").ok()?;
            // SAFETY: the descriptor is open, and the calls take plain numbers.
            let is_given = unsafe {
                libc::tcgetpgrp(terminal.as_raw_fd()) == libc::getpgrp()
                    && libc::tcsetpgrp(terminal.as_raw_fd(), child.id() as i32) == 0
            };
            is_given.then(|| Foreground(terminal))
        }
    }

    impl Drop for Foreground {
        fn drop(&mut self) {
            // SAFETY: the descriptor is open, and the signal gets its old action back. It would stop
            // the editor, which is in the background until this call.
            unsafe {
                let action = libc::signal(libc::SIGTTOU, libc::SIG_IGN);
                libc::tcsetpgrp(self.0.as_raw_fd(), libc::getpgrp());
                libc::signal(libc::SIGTTOU, action);
            }
        }
    }
}

/// A console is shared by all who have it.
#[cfg(not(unix))]
mod groups {
    use super::*;

    pub fn set_apart(_: &mut Command, _: Option<&Pty>) -> io::Result<()> {
        Ok(())
    }

    pub fn kill(_: &Child) {}

    pub fn resume(_: &Child) {}

    pub fn has_stopped(_: &Child) -> bool {
        false
    }

    pub fn was_interrupted(_: ExitStatus) -> bool {
        false
    }

    pub enum Foreground {}

    impl Foreground {
        pub fn give_to(_: &Child) -> Option<Foreground> {
            None
        }
    }
}
