//! Running a command with the user's shell.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::path::to_path;
use crate::base::interrupt;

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

/// Runs with the editor's own terminal.
pub fn run_attached(mut command: Command) -> io::Result<i32> {
    command.status().map(status_number)
}

/// A command whose output, errors included, comes to the editor as it is written.
pub struct Running {
    child: Child,
    output: mpsc::Receiver<Vec<u8>>,
    status: Option<i32>,
}

pub enum Progress {
    Output(Vec<u8>),
    Quiet,
    Ended(i32),
}

impl Running {
    pub fn start(mut command: Command, input: Option<Vec<u8>>) -> io::Result<Running> {
        let (mut reader, writer) = io::pipe()?;
        command
            .stdin(if input.is_some() { Stdio::piped() } else { Stdio::null() })
            .stdout(writer.try_clone()?)
            .stderr(writer);
        // In a group of its own, the whole pipeline can be stopped.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn()?;
        if let Some((mut stdin, input)) = child.stdin.take().zip(input) {
            // A command need not read all of its input.
            std::thread::spawn(move || stdin.write_all(&input).ok());
        }
        let (sender, output) = mpsc::sync_channel(16);
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while reader
                .read(&mut buffer)
                .is_ok_and(|count| count > 0 && sender.send(buffer[..count].to_vec()).is_ok())
            {}
        });
        Ok(Running { child, output, status: None })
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
            (Err(_), Some(status)) => return Progress::Ended(status),
            (Err(RecvTimeoutError::Disconnected), None) => std::thread::sleep(Duration::from_micros(200)),
            (Err(RecvTimeoutError::Timeout), None) => {}
        }
        self.status = self.child.try_wait().map_or(Some(-1), |status| status.map(status_number));
        Progress::Quiet
    }

    /// All of the output, and the status.
    pub fn finish(mut self) -> (Vec<u8>, i32) {
        let mut output = Vec::new();
        loop {
            match self.poll() {
                Progress::Output(bytes) => output.extend(bytes),
                Progress::Quiet => {}
                Progress::Ended(status) => return (output, status),
            }
        }
    }

    fn kill(&mut self) {
        #[cfg(unix)]
        if self.status.is_none() {
            // SAFETY: sending a signal touches no memory, and the child has not been waited for.
            unsafe { libc::kill(-(self.child.id() as i32), libc::SIGKILL) };
        }
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
