//! A screen as text, in the format of Vim's `term_dumpwrite()`.
//!
//! Each cell is `|`, or `>` under the cursor, and its characters. Where its look differs from the
//! cell before, `+` (`*` for a wide one) follows with the attributes and both colours, and `&`
//! stands for what is unchanged. `@N` repeats a cell N times.

use std::fmt::Write;

use super::Emulator;
use super::picture::Picture;
use crate::protocol::{Attrs, Cell, CellPos, Cluster, Rgb, Style};

/// The bits are those that `term_getattr()` takes.
pub const ATTRIBUTE_BITS: [(&str, Attrs, u32); 5] = [
    ("reverse", Attrs::REVERSE, 1),
    ("bold", Attrs::BOLD, 2),
    ("italic", Attrs::ITALIC, 4),
    ("underline", Attrs::UNDERLINE.union(Attrs::UNDERCURL).union(Attrs::UNDERDOUBLE), 8),
    ("strike", Attrs::STRIKETHROUGH, 0x400),
];

pub fn attribute_bits(attrs: Attrs) -> u32 {
    ATTRIBUTE_BITS.iter().filter(|known| attrs.intersects(known.1)).map(|known| known.2).sum()
}

/// After its value comes 0 for the default colour, 1 to 16 for one of the palette, or else 255.
fn colour(rgb: Option<Rgb>, index: Option<u8>, default: Rgb) -> String {
    let (Rgb(r, g, b), other) = (rgb.unwrap_or(default), if rgb.is_some() { 255 } else { 0 });
    format!("#{r:02x}{g:02x}{b:02x}{}", index.filter(|index| *index < 16).map_or(other, |index| index + 1))
}

/// `ink` has the default colours of text and page.
pub fn write(screen: &Emulator, rows: usize, cols: usize, ink: (Rgb, Rgb)) -> String {
    let look = |cell: &Cell| {
        let style = cell.style;
        (
            attribute_bits(style.attrs),
            colour(style.fg, style.cterm_fg, ink.0),
            colour(style.bg, style.cterm_bg, ink.1),
        )
    };
    let (mut out, mut previous) = (String::new(), None::<Cell>);
    let mut last_look = (0, colour(None, None, Rgb::BLACK), colour(None, None, Rgb::BLACK));
    for row in 0..rows.min(screen.size().0) {
        let mut repeats = 0;
        for (col, cell) in
            screen.row(row as isize).iter().enumerate().take(cols).filter(|(_, cell)| cell.width > 0)
        {
            let (own, is_cursor) =
                (look(cell), screen.shows_cursor() && screen.cursor() == CellPos { row, col });
            let same_width = previous.is_some_and(|previous| previous.width == cell.width);
            if !is_cursor
                && same_width
                && own == last_look
                && previous.is_some_and(|previous| previous.cluster == cell.cluster)
            {
                repeats += 1;
                continue;
            }
            end_repeats(&mut out, &mut repeats);
            out.push(if is_cursor { '>' } else { '|' });
            cell.cluster.push_to(&mut out);
            if !same_width || own != last_look {
                out.push(if cell.width == 2 { '*' } else { '+' });
                let changed =
                    |new: &'_ str, old: &str| if new == old { "&".to_owned() } else { new.to_owned() };
                out += &if own == last_look {
                    "&".into()
                } else {
                    format!("{}{}{}", own.0, changed(&own.1, &last_look.1), changed(&own.2, &last_look.2))
                };
            }
            (previous, last_look) = (Some(*cell), own);
        }
        end_repeats(&mut out, &mut repeats);
        out.push('\n');
    }
    out
}

fn end_repeats(out: &mut String, repeats: &mut usize) {
    if *repeats > 0 {
        let _ = write!(out, "@{}", std::mem::take(repeats));
    }
}

/// A screen that was read back.
#[derive(Clone, Default)]
pub struct Dump {
    pub rows: Vec<Vec<Cell>>,
    cursor: Option<CellPos>,
}

/// No terminal is wider.
const MAX_COLS: usize = 1000;

fn take_number(text: &mut &str) -> Option<usize> {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    *text = rest;
    digits.parse().ok()
}

/// Leaves the colour as it is for `&`.
fn take_colour(text: &mut &str, rgb: &mut Option<Rgb>, index: &mut Option<u8>) -> Option<()> {
    if let Some(rest) = text.strip_prefix('&') {
        *text = rest;
        return Some(());
    }
    let (hex, rest) = text.strip_prefix('#')?.split_at_checked(6)?;
    *text = rest;
    let (value, number) = (Rgb::hex(u32::from_str_radix(hex, 16).ok()?), take_number(text)?);
    *rgb = (number > 0).then_some(value);
    *index = rgb.map(|rgb| if number <= 16 { number as u8 - 1 } else { super::nearest_index(rgb) });
    Some(())
}

/// What follows the `+` or `*` of a cell.
fn take_look(text: &mut &str, style: &mut Style) -> Option<()> {
    if let Some(rest) = text.strip_prefix('&') {
        *text = rest;
        return Some(());
    }
    let bits = take_number(text)? as u32;
    let plain = |attrs: Attrs| attrs - Attrs::UNDERCURL - Attrs::UNDERDOUBLE;
    style.attrs =
        ATTRIBUTE_BITS.iter().filter(|known| bits & known.2 != 0).map(|known| plain(known.1)).collect();
    style.cterm_attrs = style.attrs;
    take_colour(text, &mut style.fg, &mut style.cterm_fg)?;
    take_colour(text, &mut style.bg, &mut style.cterm_bg)
}

impl Dump {
    /// What is not well formed ends its row.
    pub fn read(text: &str) -> Dump {
        let (mut dump, mut cell) = (Dump::default(), Cell::default());
        for mut line in text.lines() {
            dump.rows.push(Vec::new());
            while dump.take_cells(&mut line, &mut cell).is_some() {}
        }
        dump
    }

    /// One cell, or the repeats of the last one.
    fn take_cells(&mut self, text: &mut &str, cell: &mut Cell) -> Option<()> {
        let at = CellPos { row: self.rows.len() - 1, col: self.rows.last()?.len() };
        let (mark, rest) = text.split_at_checked(1).filter(|_| at.col < MAX_COLS)?;
        *text = rest;
        let count = if mark == "@" { take_number(text)?.min(MAX_COLS) } else { 1 };
        if mark != "@" {
            let first = text.chars().next()?.len_utf8();
            let end = text[first..].find(['|', '>', '+', '*', '@']).map_or(text.len(), |end| first + end);
            (cell.cluster, *text) = (Cluster::new(&text[..end]), &text[end..]);
            self.cursor = (mark == ">").then_some(at).or(self.cursor);
            if let Some(rest) = text.strip_prefix(['+', '*']) {
                (cell.width, *text) = (1 + u8::from(text.starts_with('*')), rest);
                take_look(text, &mut cell.style)?;
            }
        }
        let cells = [*cell, Cell { width: 0, ..*cell }];
        self.rows[at.row].extend(cells[..usize::from(cell.width)].repeat(count));
        Some(())
    }

    fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The letter that `term_dumpdiff()` shows for a place.
    fn difference(&self, other: &Dump, at: CellPos) -> char {
        let cell = |dump: &Dump| dump.rows.get(at.row)?.get(at.col).copied();
        match (cell(self), cell(other)) {
            (None, _) => '+',
            (_, None) => '-',
            (Some(a), Some(b)) if a.cluster != b.cluster => 'X',
            _ if self.cursor == Some(at) && other.cursor != Some(at) => '>',
            _ if other.cursor == Some(at) && self.cursor != Some(at) => '<',
            (Some(a), Some(b)) if a.width != b.width => 'w',
            (Some(a), Some(b)) if a.style.fg != b.style.fg => 'f',
            (Some(a), Some(b)) if a.style.bg != b.style.bg => 'b',
            (Some(a), Some(b)) if a.style.attrs != b.style.attrs => 'a',
            _ => ' ',
        }
    }

    pub fn picture(&self) -> Picture {
        let mut picture = Picture::default();
        self.rows.iter().for_each(|row| picture.push(row));
        picture
    }
}

/// Two dumps with their names.
pub struct Comparison {
    pub sides: [(String, Dump); 2],
    pub swapped: bool,
}

impl Comparison {
    /// One above the other, with their differences between them.
    pub fn picture(&self) -> Picture {
        let [(_, first), (_, second)] = &self.sides;
        let (top, bottom) = (&self.sides[usize::from(self.swapped)], &self.sides[usize::from(!self.swapped)]);
        let cells = |text: &str| text.chars().map(|c| Cell::new(c, Style::default())).collect::<Vec<_>>();
        let rule =
            |name: &str| cells(&format!("{:=^1$}", format!(" {name} "), first.width().max(second.width())));
        let mut picture = top.1.picture();
        picture.push(&rule(&top.0));
        for row in 0..first.rows.len().max(second.rows.len()) {
            let cols = [first, second].map(|dump| dump.rows.get(row).map_or(0, Vec::len)).into_iter().max();
            let marks = (0..cols.unwrap_or(0)).map(|col| first.difference(second, CellPos { row, col }));
            picture.push(&cells(&marks.collect::<String>()));
        }
        picture.push(&rule(&bottom.0));
        bottom.1.rows.iter().for_each(|row| picture.push(row));
        picture
    }
}
