//! The escape sequences that turn the frame on a terminal into the next one.

use std::fmt::Write;

use crate::protocol::{Attrs, Cell, CursorShape, Frame, Rgb, Style};

const ATTRIBUTES: [(Attrs, &str); 10] = [
    (Attrs::BOLD, ";1"),
    (Attrs::ITALIC, ";3"),
    (Attrs::UNDERLINE, ";4"),
    (Attrs::UNDERCURL, ";4:3"),
    (Attrs::UNDERDOUBLE, ";4:2"),
    (Attrs::UNDERDOTTED, ";4:4"),
    (Attrs::UNDERDASHED, ";4:5"),
    (Attrs::REVERSE, ";7"),
    (Attrs::STANDOUT, ";7"),
    (Attrs::STRIKETHROUGH, ";9"),
];

#[derive(Default)]
pub struct Painter {
    shown: Frame,
    /// Whether the shape of the cursor was ever set.
    reshaped: bool,
}

impl Painter {
    /// Has the next frame drawn whole.
    pub fn forget(&mut self) {
        self.shown.rows.clear();
    }

    /// Has the next frame drawn whole, and its modes set anew.
    pub fn start_over(&mut self) {
        self.forget();
        self.shown.settings = Default::default();
    }

    /// What gives the user their own cursor back.
    pub fn reset(&self) -> &'static [u8] {
        if self.reshaped { b"\x1b[0 q" } else { b"" }
    }

    pub fn paint(&mut self, frame: Frame) -> String {
        let mut out = String::from("\x1b[?25l");
        let old = &self.shown;
        let comparable = (old.size, old.normal, old.settings.termguicolors)
            == (frame.size, frame.normal, frame.settings.termguicolors);
        for (index, row) in frame.rows.iter().enumerate() {
            let before = old.rows.get(index).filter(|_| comparable);
            if before.is_none_or(|before| before.version != row.version) {
                paint_row(&mut out, &frame, index, &row.cells, before.map_or(&[], |before| &before.cells));
            }
        }
        self.paint_modes(&mut out, &frame);
        let _ = write!(out, "\x1b[0m\x1b[{};{}H", frame.cursor.pos.row + 1, frame.cursor.pos.col + 1);
        if !frame.cursor.hidden {
            out.push_str("\x1b[?25h");
        }
        self.shown = frame;
        if self.shown.settings.termsync { format!("\x1b[?2026h{out}\x1b[?2026l") } else { out }
    }

    fn paint_modes(&mut self, out: &mut String, frame: &Frame) {
        let (old, new) = (&self.shown.settings, &frame.settings);
        if (old.mouse, old.mouse_moves) != (new.mouse, new.mouse_moves) {
            out.push_str(match (new.mouse, new.mouse_moves) {
                (false, _) => "\x1b[?1003l\x1b[?1002l",
                (true, false) => "\x1b[?1003l\x1b[?1002h\x1b[?1006h",
                (true, true) => "\x1b[?1003h\x1b[?1006h",
            });
        }
        if old.resize_reports != new.resize_reports {
            out.push_str(if new.resize_reports { "\x1b[?2048h" } else { "\x1b[?2048l" });
        }
        if let Some([start, end]) = &new.title_codes
            && (old.title_codes != new.title_codes || self.shown.title != frame.title)
        {
            let _ = write!(out, "{start}{}{end}", frame.title.replace(char::is_control, " "));
        }
        if self.shown.cursor.shape != frame.cursor.shape {
            self.reshaped = true;
            out.push_str(match frame.cursor.shape {
                CursorShape::Block => "\x1b[0 q",
                CursorShape::Horizontal(_) => "\x1b[4 q",
                CursorShape::Vertical(_) => "\x1b[6 q",
            });
        }
    }
}

/// Writes from the first cell that differs to the last.
fn paint_row(out: &mut String, frame: &Frame, row: usize, cells: &[Cell], before: &[Cell]) {
    let differs = |col: &usize| before.get(*col) != cells.get(*col);
    let Some((mut first, last)) = (0..cells.len()).find(differs).zip((0..cells.len()).rfind(differs)) else {
        return;
    };
    first -= usize::from(first > 0 && cells[first].width == 0);
    let blank_from =
        cells.iter().rposition(|cell| *cell != Cell::default()).map_or(0, |col| col + 1).max(first);
    let _ = write!(out, "\x1b[{};{}H", row + 1, first + 1);
    let mut pen = None;
    for cell in cells[first..blank_from.min(last + 1)].iter().filter(|cell| cell.width > 0) {
        if pen.replace(cell.style) != Some(cell.style) {
            set_style(out, &cell.style, frame);
        }
        match cell.cluster.as_char() {
            Some(c) if c.is_control() => out.push('?'),
            _ => cell.cluster.push_to(out),
        }
    }
    if last >= blank_from {
        set_style(out, &Style::default(), frame);
        out.push_str("\x1b[K");
    }
}

fn set_style(out: &mut String, style: &Style, frame: &Frame) {
    out.push_str("\x1b[0");
    out.extend(
        ATTRIBUTES.iter().filter(|(attr, _)| style.cterm_attrs.contains(*attr)).map(|(_, code)| *code),
    );
    let normal = &frame.normal;
    // With 'termguicolors', a style's numbered colours count only if it has no true ones at all.
    let is_numbered = !frame.settings.termguicolors || style.fg.or(style.bg).is_none();
    for (base, rgb, index) in [
        (30, style.fg.or(normal.fg), style.cterm_fg.filter(|_| is_numbered).or(normal.cterm_fg)),
        (40, style.bg.or(normal.bg), style.cterm_bg.filter(|_| is_numbered).or(normal.cterm_bg)),
    ] {
        let _ = match (rgb.filter(|_| frame.settings.termguicolors), index) {
            (Some(Rgb(r, g, b)), _) => write!(out, ";{};2;{r};{g};{b}", base + 8),
            (None, Some(index @ 0..8)) => write!(out, ";{}", base + index),
            (None, Some(index @ 8..16)) => write!(out, ";{}", base + 52 + index),
            (None, Some(index)) => write!(out, ";{};5;{index}", base + 8),
            (None, None) => Ok(()),
        };
    }
    out.push('m');
}
