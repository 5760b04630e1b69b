//! The same frames in a terminal, and the front end that shows nothing.

mod decode;
mod paint;
mod reader;
#[cfg(test)]
mod tests;

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use paint::Painter;
use reader::{Patience, Reader};

use crate::os::process;
use crate::protocol::{Answer, Frame, FrontEnd, FrontEndKind, GridSize, Input, InputSender, Request};

/// The alternate screen, bracketed paste, focus reports, modifiers with every key, and the title pushed.
const ENTER: &[u8] = b"\x1b[?1049h\x1b[?2004h\x1b[?1004h\x1b[>4;2m\x1b[22;2t";
const LEAVE: &[u8] =
    b"\x1b[0m\x1b[?2048l\x1b[?1002l\x1b[?1003l\x1b[?1006l\x1b[>4;m\x1b[?1004l\x1b[?2004l\x1b[?25h\x1b[23;2t\x1b[?1049l";

/// While a command reads the keys, they are to be plain ones.
const LEND: &[u8] =
    b"\x1b[0m\x1b[?2048l\x1b[?1002l\x1b[?1003l\x1b[>4;m\x1b[?1004l\x1b[?2004l\x1b[?25h\x1b[9999;1H\x1b[K";
const TAKE_BACK: &[u8] = b"\x1b[?2004h\x1b[?1004h\x1b[>4;2m";

/// Whether the terminal is in raw mode, and so has to be put right before the process stops.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);

fn write(bytes: &[u8]) {
    // When the terminal is gone, the reader reports the end.
    let mut out = std::io::stdout().lock();
    let _ = out.write_all(bytes).and_then(|()| out.flush());
}

/// The terminal's size, or else the one that `$LINES` and `$COLUMNS` give.
fn grid_size(ask_terminal: bool) -> GridSize {
    let asked =
        ask_terminal.then(crossterm::terminal::window_size).and_then(Result::ok).filter(|size| size.rows > 0);
    let variable = |name: &str| std::env::var(name).ok()?.parse::<usize>().ok();
    let rows = asked.as_ref().map(|size| size.rows.into()).or_else(|| variable("LINES"));
    let cols = asked.as_ref().map(|size| size.columns.into()).or_else(|| variable("COLUMNS"));
    GridSize { rows: rows.unwrap_or(24).clamp(2, 1000), cols: cols.unwrap_or(80).clamp(12, 10_000) }
}

pub struct Terminal {
    /// Whether keys come from a terminal, and not from a pipe or a file.
    interactive: bool,
    /// Whether escape sequences mean anything, which they do not under `-T dumb`.
    sequences: bool,
    shows: bool,
    has_started: bool,
    input: InputSender,
    reader: Option<Reader>,
    /// Its size when another program got it.
    size: Option<GridSize>,
    /// What the reader was told last.
    patience: Option<Patience>,
    /// `Some` while the screen is ours.
    painter: Option<Painter>,
}

impl Terminal {
    /// `text_on_stdin` says that standard input holds a file to edit, and no keys.
    pub fn new(input: InputSender, term: &str, text_on_stdin: bool) -> Terminal {
        let shows = std::io::stdout().is_terminal();
        let interactive = std::io::stdin().is_terminal() || text_on_stdin && shows;
        Terminal {
            interactive,
            sequences: !matches!(term, "" | "dumb"),
            shows,
            has_started: false,
            input,
            reader: None,
            size: None,
            patience: None,
            painter: None,
        }
    }

    fn take(&mut self) {
        if self.interactive {
            IS_TAKEN.store(crossterm::terminal::enable_raw_mode().is_ok(), Ordering::Relaxed);
        }
        match &mut self.painter {
            Some(painter) => {
                write(TAKE_BACK);
                painter.start_over();
            }
            None if self.shows => {
                write(ENTER);
                self.painter = Some(Painter::default());
            }
            None => {}
        }
        // Only who has the terminal hears that its size changes.
        let size = grid_size(self.shows);
        if self.size.take().is_some_and(|old| old != size) {
            self.input.send(Input::Resize(size));
        }
        self.reader.iter_mut().for_each(Reader::resume);
    }

    fn release_keys(&mut self) {
        if let Some(reader) = self.reader.as_mut().filter(|_| self.interactive) {
            reader.pause();
        }
        self.size = Some(grid_size(self.shows));
        IS_TAKEN.store(false, Ordering::Relaxed);
        let _ = crossterm::terminal::disable_raw_mode();
    }

    fn release(&mut self) {
        if let Some(painter) = self.painter.take() {
            write(&[painter.reset(), LEAVE].concat());
        }
        self.release_keys();
    }
}

/// A panic must not leave the terminal raw.
impl Drop for Terminal {
    fn drop(&mut self) {
        self.release();
    }
}

impl FrontEnd for Terminal {
    fn kind(&self) -> FrontEndKind {
        if self.interactive { FrontEndKind::Terminal } else { FrontEndKind::Pipe }
    }

    fn size(&self) -> GridSize {
        grid_size(self.shows)
    }

    fn start(&mut self) {
        if !std::mem::replace(&mut self.has_started, true) {
            self.take();
            self.reader = Reader::spawn(self.input.clone(), self.interactive, self.sequences);
            if self.shows {
                reader::watch_signals(self.input.clone());
            }
        }
    }

    fn wants_frames(&self) -> bool {
        self.shows
    }

    fn show(&mut self, frame: Frame) {
        // A start-up script may draw or sleep.
        if self.interactive {
            self.start();
        }
        let patience = Patience {
            key: frame.settings.key_code_time.map(Duration::from_millis),
            osc: Duration::from_millis(frame.settings.osc_time),
        };
        if let Some(reader) = self.reader.as_mut().filter(|_| self.interactive)
            && self.patience.replace(patience) != Some(patience)
        {
            reader.set_patience(patience);
        }
        if let Some(painter) = &mut self.painter {
            write(painter.paint(frame).as_bytes());
        }
    }

    fn request(&mut self, request: Request) -> Answer {
        match request {
            Request::Bell if self.shows => write(b"\x07"),
            Request::Raw(bytes) => write(&bytes),
            Request::Repaint => self.painter.iter_mut().for_each(Painter::forget),
            Request::ReleaseTerminal if self.interactive => self.release(),
            Request::LendTerminal if self.interactive && self.painter.is_some() => {
                write(LEND);
                self.release_keys();
            }
            Request::AwaitKey(prompt) => {
                write(prompt.as_bytes());
                let _ = std::io::stdin().read_line(&mut String::new());
            }
            Request::ResumeTerminal if self.has_started => self.take(),
            Request::Suspend if self.interactive => {
                self.release();
                process::suspend();
                self.take();
            }
            Request::CellSize => {
                let size = crossterm::terminal::window_size()
                    .ok()
                    .filter(|size| size.width > 0 && size.columns > 0 && size.rows > 0);
                return size.map_or(Answer::None, |it| {
                    Answer::Position((it.width / it.columns).into(), (it.height / it.rows).into())
                });
            }
            Request::Renderer => return Answer::Text("terminal".into()),
            Request::Exit(status) => {
                self.release();
                std::process::exit(status)
            }
            _ => return Answer::None,
        }
        Answer::Done
    }
}

/// For `-es` and `--headless`.
pub struct Headless;

impl FrontEnd for Headless {
    fn kind(&self) -> FrontEndKind {
        FrontEndKind::None
    }

    fn size(&self) -> GridSize {
        grid_size(false)
    }

    fn wants_frames(&self) -> bool {
        false
    }

    fn show(&mut self, _: Frame) {}

    fn request(&mut self, request: Request) -> Answer {
        if let Request::Exit(status) = request {
            write(b"");
            std::process::exit(status);
        }
        Answer::None
    }
}
