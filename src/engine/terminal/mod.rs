//! A terminal's screen, on alacritty_terminal.

pub mod dump;
pub mod keys;
pub mod picture;
mod requests;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::LazyLock;

use alacritty_terminal::event::{Event, EventListener};
use alacritty_terminal::grid::Dimensions;
use alacritty_terminal::index::{Column, Line};
use alacritty_terminal::term::cell::Flags;
use alacritty_terminal::term::{ClipboardType, Config, Term, TermMode};
use alacritty_terminal::vte::ansi::{self, Color, CursorShape, Processor};
use picture::Picture;
use regex::bytes::Regex;

use crate::protocol::{Attrs, Cell, CellPos, Cluster, Rgb, Selection, Style};

const PALETTE: [u32; 16] = [
    0x000000, 0xe00000, 0x00e000, 0xe0e000, 0x0000e0, 0xe000e0, 0x00e0e0, 0xe0e0e0, 0x808080, 0xff4040,
    0x40ff40, 0xffff40, 0x4040ff, 0xff40ff, 0x40ffff, 0xffffff,
];

const ATTRIBUTES: [(Flags, Attrs); 7] = [
    (Flags::BOLD, Attrs::BOLD),
    (Flags::ITALIC, Attrs::ITALIC),
    (Flags::UNDERLINE, Attrs::UNDERLINE),
    (Flags::DOUBLE_UNDERLINE, Attrs::UNDERDOUBLE),
    (Flags::UNDERCURL, Attrs::UNDERCURL),
    (Flags::INVERSE, Attrs::REVERSE),
    (Flags::STRIKEOUT, Attrs::STRIKETHROUGH),
];

#[derive(Clone, Default)]
struct Events(Rc<RefCell<Vec<Event>>>);

impl EventListener for Events {
    fn send_event(&self, event: Event) {
        if !matches!(event, Event::MouseCursorDirty | Event::CursorBlinkingChange | Event::Wakeup) {
            self.0.borrow_mut().push(event);
        }
    }
}

struct Size(usize, usize);

impl Dimensions for Size {
    fn total_lines(&self) -> usize {
        self.0
    }

    fn screen_lines(&self) -> usize {
        self.0
    }

    fn columns(&self) -> usize {
        self.1
    }
}

/// What a program asks of whoever shows its terminal.
pub enum Wish {
    /// It has asked the terminal a question, and is to be sent this.
    Answer(Vec<u8>),
    Copy(Selection, String),
    Bell,
    /// An OSC or DCS sequence, without its terminator.
    Sequence(Vec<u8>),
}

/// One of the 240 colours above the palette.
fn fixed_colour(index: u8) -> Rgb {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match index.saturating_sub(16) {
        cube @ 0..216 => Rgb(level(cube / 36), level(cube / 6 % 6), level(cube % 6)),
        grey => Rgb(8 + 10 * (grey - 216), 8 + 10 * (grey - 216), 8 + 10 * (grey - 216)),
    }
}

/// What stands for a colour on a terminal that has only 256.
fn nearest_index(Rgb(r, g, b): Rgb) -> u8 {
    let step = |level: u8| if level < 48 { 0 } else { (level.max(75) - 35) / 40 };
    let (cube, grey) = (16 + 36 * step(r) + 6 * step(g) + step(b), 232 + (g.saturating_sub(3) / 10).min(23));
    let distance = |index: u8| {
        let Rgb(x, y, z) = fixed_colour(index);
        [r.abs_diff(x), g.abs_diff(y), b.abs_diff(z)].map(u32::from).into_iter().sum::<u32>()
    };
    if distance(grey) < distance(cube) { grey } else { cube }
}

pub struct Emulator {
    term: Term<Events>,
    parser: Processor,
    events: Events,
    scanner: requests::Scanner,
    /// The last byte was a space, as after a prompt, so the blanks before the cursor are text.
    ends_in_space: bool,
    pub title: String,
    /// As the program has named it.
    pub cursor_colour: String,
    pub palette: [Rgb; 16],
    /// The colours of text and page where the program has set none.
    pub ink: (Rgb, Rgb),
}

impl Emulator {
    pub fn new(rows: usize, cols: usize, scrollback: usize) -> Emulator {
        let (config, events) =
            (Config { scrolling_history: scrollback, ..Config::default() }, Events::default());
        let term = Term::new(config, &Size(rows.max(1), cols.max(2)), events.clone());
        Emulator {
            term,
            parser: Processor::new(),
            events,
            scanner: Default::default(),
            ends_in_space: false,
            title: String::new(),
            cursor_colour: String::new(),
            palette: PALETTE.map(Rgb::hex),
            ink: (Rgb::BLACK, Rgb::WHITE),
        }
    }

    /// Takes what the program wrote.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Wish> {
        let sequences = self.scanner.scan(bytes);
        if !self.scanner.is_flooded() {
            self.advance(bytes);
        }
        // Nothing waits for the end of a synchronised update, which might never come.
        if self.parser.sync_bytes_count() > 0 {
            self.parser.stop_sync(&mut self.term);
        }
        self.ends_in_space = bytes.ends_with(b" ");
        for sequence in &sequences {
            if let Some(name) = sequence.strip_prefix(b"\x1b]12;").or(sequence.strip_prefix(b"\x1b]112")) {
                self.cursor_colour = String::from_utf8_lossy(name).into();
            }
        }
        let mut wishes: Vec<Wish> =
            self.events.0.take().into_iter().filter_map(|event| self.wish(event)).collect();
        wishes.extend(sequences.into_iter().map(Wish::Sequence));
        wishes
    }

    /// The emulator knows only the newest way to ask for the alternate screen.
    fn advance(&mut self, mut bytes: &[u8]) {
        static OLDER: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r"\x1b\[\?(?:10)?47[hl]").expect("the pattern is valid"));
        while let Some(found) = OLDER.find(bytes) {
            self.parser.advance(&mut self.term, &bytes[..found.start()]);
            self.parser.advance(&mut self.term, b"\x1b[?1049");
            bytes = &bytes[found.end() - 1..];
        }
        self.parser.advance(&mut self.term, bytes);
    }

    /// A program is never told what is in the clipboard.
    fn wish(&mut self, event: Event) -> Option<Wish> {
        match event {
            Event::PtyWrite(text) => return Some(Wish::Answer(text.into_bytes())),
            Event::ColorRequest(index, answer) => {
                let Rgb(r, g, b) = match u8::try_from(index) {
                    Ok(index) => self.indexed(index),
                    Err(_) if index == ansi::NamedColor::Background as usize => self.ink.1,
                    Err(_) => self.ink.0,
                };
                return Some(Wish::Answer(answer(ansi::Rgb { r, g, b }).into_bytes()));
            }
            Event::ClipboardStore(ClipboardType::Clipboard, text) => {
                return Some(Wish::Copy(Selection::Clipboard, text));
            }
            Event::ClipboardStore(_, text) => return Some(Wish::Copy(Selection::Primary, text)),
            Event::Bell => return Some(Wish::Bell),
            Event::Title(title) => self.title = title,
            Event::ResetTitle => self.title.clear(),
            _ => {}
        }
        None
    }

    pub fn limit_scrollback(&mut self, lines: usize) {
        if !self.uses_alternate_screen() {
            self.term.grid_mut().update_history(lines);
        }
    }

    /// Rows and columns.
    pub fn size(&self) -> (usize, usize) {
        (self.term.screen_lines(), self.term.columns())
    }

    /// The rows down to the last that has text, and the cells of the widest.
    pub fn used_size(&self) -> (usize, usize) {
        let widths: Vec<usize> = (0..self.size().0).map(|row| self.written_row(row as isize).len()).collect();
        let rows = widths.iter().rposition(|&width| width > 0).map_or(1, |last| last + 1);
        (self.scrolled() + rows, widths.into_iter().max().unwrap_or(0))
    }

    pub fn resize(&mut self, rows: usize, cols: usize) {
        self.term.resize(Size(rows, cols));
    }

    pub fn cursor(&self) -> CellPos {
        let point = self.term.grid().cursor.point;
        CellPos { row: point.line.0.max(0) as usize, col: point.column.0 }
    }

    pub fn shows_cursor(&self) -> bool {
        self.term.mode().contains(TermMode::SHOW_CURSOR)
    }

    /// The shape (1 is a block, 2 an underline and 3 a bar), and whether it blinks.
    pub fn cursor_style(&self) -> (usize, bool) {
        let style = self.term.cursor_style();
        (
            1 + usize::from(style.shape == CursorShape::Underline)
                + 2 * usize::from(style.shape == CursorShape::Beam),
            style.blinking,
        )
    }

    pub fn uses_alternate_screen(&self) -> bool {
        self.term.mode().contains(TermMode::ALT_SCREEN)
    }

    /// How many lines are kept above the screen.
    pub fn scrolled(&self) -> usize {
        self.term.grid().history_size()
    }

    /// The program may have changed the palette.
    fn indexed(&self, index: u8) -> Rgb {
        let own = self.term.colors()[usize::from(index)].map(|rgb| Rgb(rgb.r, rgb.g, rgb.b));
        own.or(self.palette.get(usize::from(index)).copied()).unwrap_or_else(|| fixed_colour(index))
    }

    /// Its RGB value, and its number if it has one.
    fn colour(&self, colour: Color) -> (Option<Rgb>, Option<u8>) {
        let index = match colour {
            Color::Spec(ansi::Rgb { r, g, b }) => {
                return (Some(Rgb(r, g, b)), Some(nearest_index(Rgb(r, g, b))));
            }
            Color::Indexed(index) => index,
            Color::Named(named) if (named as usize) < 16 => named as u8,
            Color::Named(_) => return (None, None),
        };
        (Some(self.indexed(index)), Some(index))
    }

    /// Row 0 is the top of the screen. Lines that have scrolled off have negative numbers.
    pub fn row(&self, row: isize) -> Vec<Cell> {
        self.cells(row, self.size().1)
    }

    fn has_row(&self, row: isize) -> bool {
        (-(self.scrolled() as isize)..self.size().0 as isize).contains(&row)
    }

    fn cells(&self, row: isize, count: usize) -> Vec<Cell> {
        if !self.has_row(row) {
            return Vec::new();
        }
        let convert = |col| {
            let cell = &self.term.grid()[Line(row as i32)][Column(col)];
            let ((fg, cterm_fg), (bg, cterm_bg)) = (self.colour(cell.fg), self.colour(cell.bg));
            let attrs =
                ATTRIBUTES.iter().filter(|pair| cell.flags.contains(pair.0)).map(|pair| pair.1).collect();
            let base = if cell.c == '\t' { ' ' } else { cell.c };
            Cell {
                cluster: cell.zerowidth().map_or(Cluster::of(base), |marks| {
                    Cluster::new(&[base].iter().chain(marks).collect::<String>())
                }),
                width: 1 + u8::from(cell.flags.contains(Flags::WIDE_CHAR))
                    - u8::from(cell.flags.contains(Flags::WIDE_CHAR_SPACER)),
                style: Style { fg, bg, special: None, attrs, cterm_fg, cterm_bg, cterm_attrs: attrs },
            }
        };
        (0..count).map(convert).collect()
    }

    /// Without the blanks at its end, except those of a prompt.
    pub fn written_row(&self, row: isize) -> Vec<Cell> {
        let (cursor, blank) = (self.cursor(), Default::default());
        let is_used = |col: &usize| self.term.grid()[Line(row as i32)][Column(*col)] != blank;
        let used = (0..self.size().1).filter(|_| self.has_row(row)).rfind(is_used).map_or(0, |last| last + 1);
        self.cells(
            row,
            if self.ends_in_space && row == cursor.row as isize { used.max(cursor.col) } else { used },
        )
    }

    pub fn line(&self, row: isize) -> String {
        let mut text = String::new();
        self.written_row(row)
            .iter()
            .filter(|cell| cell.width > 0)
            .for_each(|cell| cell.cluster.push_to(&mut text));
        text
    }

    /// From the oldest line that is kept down to the cursor, or to the last one with text.
    pub fn picture(&self) -> Picture {
        let used = (0..self.size().0).rfind(|row| !self.written_row(*row as isize).is_empty());
        let end = used.map_or(0, |last| last + 1).max(self.cursor().row);
        let mut picture = Picture::default();
        (-(self.scrolled() as isize)..end as isize).for_each(|row| picture.push(&self.written_row(row)));
        picture
    }
}
