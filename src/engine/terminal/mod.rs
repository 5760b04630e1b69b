//! A terminal's screen, on alacritty_terminal.

pub mod dump;
pub mod keys;

use std::cell::RefCell;
use std::rc::Rc;

use alacritty_terminal::event::{Event, EventListener};
use alacritty_terminal::grid::Dimensions;
use alacritty_terminal::index::{Column, Line};
use alacritty_terminal::term::cell::Flags;
use alacritty_terminal::term::{Config, Term, TermMode};
use alacritty_terminal::vte::ansi::{Color, CursorShape, Processor};

use crate::protocol::{Attrs, Cell, CellPos, Cluster, Rgb, Style};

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
        if matches!(event, Event::Title(_) | Event::ResetTitle | Event::PtyWrite(_)) {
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

pub struct Emulator {
    term: Term<Events>,
    parser: Processor,
    events: Events,
    pub title: String,
    pub palette: [Rgb; 16],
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
            title: String::new(),
            palette: PALETTE.map(Rgb::hex),
        }
    }

    /// Takes what the program wrote, and gives the answers to its questions.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.parser.advance(&mut self.term, bytes);
        // Nothing waits for the end of a synchronised update, which might never come.
        if self.parser.sync_bytes_count() > 0 {
            self.parser.stop_sync(&mut self.term);
        }
        let mut answers = Vec::new();
        for event in self.events.0.take() {
            match event {
                Event::PtyWrite(text) => answers.extend(text.into_bytes()),
                Event::Title(title) => self.title = title,
                _ => self.title.clear(),
            }
        }
        answers
    }

    /// Rows and columns.
    pub fn size(&self) -> (usize, usize) {
        (self.term.screen_lines(), self.term.columns())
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

    /// Its RGB value, and its number if it has one.
    fn colour(&self, colour: Color) -> (Option<Rgb>, Option<u8>) {
        let index = match colour {
            Color::Spec(rgb) => return (Some(Rgb(rgb.r, rgb.g, rgb.b)), None),
            Color::Indexed(index) => index,
            Color::Named(named) if (named as usize) < 16 => named as u8,
            Color::Named(_) => return (None, None),
        };
        let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
        let rgb = match index {
            0..16 => self.palette[usize::from(index)],
            16..232 => Rgb(level((index - 16) / 36), level((index - 16) / 6 % 6), level((index - 16) % 6)),
            _ => Rgb(8 + 10 * (index - 232), 8 + 10 * (index - 232), 8 + 10 * (index - 232)),
        };
        (Some(rgb), Some(index))
    }

    /// Row 0 is the top of the screen. Lines that have scrolled off have negative numbers.
    pub fn row(&self, row: isize) -> Vec<Cell> {
        if !(-(self.scrolled() as isize)..self.size().0 as isize).contains(&row) {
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
        (0..self.size().1).map(convert).collect()
    }

    /// Without the blanks at its end, except those before the cursor.
    pub fn line(&self, row: isize) -> String {
        let (cells, cursor, mut text) = (self.row(row), self.cursor(), String::new());
        let used = cells.iter().rposition(|cell| *cell != Cell::default()).map_or(0, |last| last + 1);
        let end = if row == cursor.row as isize { used.max(cursor.col) } else { used };
        cells.iter().take(end).filter(|cell| cell.width > 0).for_each(|cell| cell.cluster.push_to(&mut text));
        text
    }

    /// From the oldest line that is kept down to the last one with text.
    pub fn all_lines(&self) -> Vec<String> {
        let mut lines: Vec<String> =
            (-(self.scrolled() as isize)..self.size().0 as isize).map(|row| self.line(row)).collect();
        lines.truncate(lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1));
        lines
    }
}
