//! What the editor tells of its own work: the messages of 'verbose', and the times of `--startuptime`.

use std::fs::File;
use std::io::Write;
use std::time::{Duration, Instant};

use crate::editor::Editor;
use crate::os::path;
use crate::state::opt;

/// The file of `--startuptime`.
pub struct StartLog {
    file: File,
    started: Instant,
    last_step: Instant,
    /// For each script that is being sourced: when it began, and how long those that it sourced took.
    scripts: Vec<(Instant, Duration)>,
}

fn milliseconds(time: Duration) -> String {
    format!("{:07.3}", time.as_secs_f64() * 1000.0)
}

fn append_to(name: &[u8]) -> std::io::Result<File> {
    File::options().create(true).append(true).open(path::to_path(name))
}

impl StartLog {
    pub fn open(name: &[u8]) -> std::io::Result<StartLog> {
        let (mut file, started) = (append_to(name)?, Instant::now());
        file.write_all(
            b"\n\ntimes in msec\n clock   self+sourced   self:  sourced script\n clock   elapsed:              other lines\n\n",
        )?;
        Ok(StartLog { file, started, last_step: started, scripts: Vec::new() })
    }

    /// A log that cannot be written is no reason not to start.
    fn line(&mut self, times: &[Duration], what: &str) {
        let times: Vec<_> =
            [self.started.elapsed()].iter().chain(times).map(|time| milliseconds(*time)).collect();
        let _ = writeln!(self.file, "{}: {what}", times.join("  "));
    }

    pub fn step(&mut self, what: &str) {
        let took = std::mem::replace(&mut self.last_step, Instant::now()).elapsed();
        self.line(&[took], what);
    }

    pub fn begin_script(&mut self) {
        self.scripts.push((Instant::now(), Duration::ZERO));
    }

    pub fn end_script(&mut self, name: &[u8]) {
        let Some((took, nested)) = self.scripts.pop().map(|(began, nested)| (began.elapsed(), nested)) else {
            return;
        };
        self.scripts.last_mut().into_iter().for_each(|outer| outer.1 += took);
        self.line(
            &[took, took.saturating_sub(nested)],
            &format!("sourcing {}", String::from_utf8_lossy(name)),
        );
    }
}

impl Editor {
    /// With 'verbose' at `level` or more, tells of something, in 'verbosefile' if there is one.
    #[inline]
    pub fn trace(&mut self, level: usize, text: impl FnOnce(&Editor) -> Vec<u8>) {
        if self.get(opt::VERBOSE) >= level {
            self.tell(&text(self));
        }
    }

    #[cold]
    fn tell(&mut self, text: &[u8]) {
        if self.get(opt::VERBOSEFILE).is_empty() {
            self.remembered_message(text, Default::default());
            self.print(b"\n", Default::default());
        } else {
            self.copy_to_verbose_file(&[b"\n", text, b"\n"].concat());
        }
    }

    /// 'verbosefile' gets all messages.
    pub fn copy_to_verbose_file(&self, text: &[u8]) {
        let name = self.get(opt::VERBOSEFILE);
        if !name.is_empty() {
            let _ = append_to(name.as_bytes()).and_then(|mut file| file.write_all(text));
        }
    }
}
