//! Telling the user about the character under the cursor, and where it is in the text.

use crate::action::edit::{visual, yank};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::pos::{LineRange, Pos, Shape};
use crate::editor::Editor;
use crate::engine::line::columns;
use crate::engine::text::{Tally, Text};
use crate::state::navigation::marks::Place;
use crate::state::{State, opt};

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub words: usize,
    pub chars: usize,
    pub bytes: usize,
}

impl Counts {
    /// Of some whole lines, each with its line break.
    fn of_lines(state: &State, text: &Text, lines: LineRange) -> Counts {
        let (Tally { chars, words }, breaks) =
            (text.tally(lines), lines.count() * state.buffer().line_break_len());
        Counts { words, chars: chars + breaks, bytes: text.size(lines) - lines.count() + breaks }
    }

    /// The same for all of a text, whose last line has a break only if `is_closed`.
    fn of_text(state: &State, text: &Text, is_closed: bool) -> Counts {
        let counts = Counts::of_lines(state, text, text.all());
        let unclosed = if is_closed { 0 } else { state.buffer().line_break_len().min(counts.chars) };
        Counts { chars: counts.chars - unclosed, bytes: counts.bytes - unclosed, ..counts }
    }

    pub fn total(state: &State) -> Counts {
        let is_closed = state.get(opt::ENDOFLINE) || !state.get(opt::BINARY) && state.get(opt::FIXENDOFLINE);
        if state.buffer().is_empty {
            Counts::default()
        } else {
            Counts::of_text(state, state.text(), is_closed)
        }
    }

    /// Those of the selection, or else of the text up to and with the cursor.
    pub fn so_far(state: &State) -> Counts {
        if let Some(region) = visual::region(state, true) {
            return Counts::of_text(state, &yank::copy(state, &region).lines, region.shape == Shape::Lines);
        }
        let (Pos { line, col, .. }, text) = (state.cursor(), state.line());
        // In an empty line the cursor is on the line break.
        let whole = LineRange::new(1, line - usize::from(!text.is_empty() || state.buffer().is_empty));
        let (above, part) =
            (Counts::of_lines(state, state.text(), whole), text.upto(chars::next_cluster(text, col)));
        let Tally { chars, words } = Tally::of(part);
        Counts { words: above.words + words, chars: above.chars + chars, bytes: above.bytes + part.len() }
    }
}

/// `g CTRL-G`
pub fn position(editor: &mut Editor) {
    if editor.buffer().is_empty {
        return editor.message("--No lines in buffer--");
    }
    let (part, all, cursor, last) =
        (Counts::so_far(editor), Counts::total(editor), editor.cursor(), editor.last_line());
    let column =
        |col: usize, cell: usize| if col == cell { col.to_string() } else { format!("{col}-{cell}") };
    let (place, s) = match visual::region(editor, false) {
        Some(region) => {
            let cols = (region.shape == Shape::Block)
                .then(|| format!("{} Cols; ", region.cells.last + 1 - region.cells.first));
            (format!("Selected {}{} of {last} Lines", cols.unwrap_or_default(), region.lines().count()), true)
        }
        None => {
            let length = column(editor.line().len(), columns::width(editor.line(), &editor.buffer().tabs()));
            (
                format!(
                    "Col {} of {length}; Line {} of {last}",
                    column(cursor.col + 1, editor.cursor_cell() + 1),
                    cursor.line
                ),
                false,
            )
        }
    };
    let count = |unit: &str, part: usize, all: usize| {
        if s { format!("; {part} of {all} {unit}s") } else { format!("; {unit} {part} of {all}") }
    };
    let chars = if all.chars == all.bytes { String::new() } else { count("Char", part.chars, all.chars) };
    editor.message(
        place + &count("Word", part.words, all.words) + &chars + &count("Byte", part.bytes, all.bytes),
    );
}

fn cluster_at_cursor(state: &State) -> &[u8] {
    let rest = state.line().after(state.cursor().col);
    rest.upto(chars::cluster_len(rest))
}

/// `g8`
pub fn bytes(editor: &mut Editor) {
    let in_hex = |(_, character): (usize, &[u8])| {
        character.iter().map(|byte| format!("{byte:02x} ")).collect::<String>()
    };
    let text = chars::characters(cluster_at_cursor(editor)).map(in_hex).collect::<Vec<_>>().join("+ ");
    editor.message(if text.is_empty() { "NUL" } else { &text });
}

/// `ga`
pub fn character(editor: &mut Editor) {
    let describe = |(_, character): (usize, &[u8])| {
        let is_mac = &*editor.get(opt::FILEFORMAT) == "mac";
        let (code, character) = match chars::decode(character).0 {
            10 => (0, character),
            13 if is_mac => (10, &b"^J"[..]),
            code => (code, character),
        };
        let shown =
            format!("<{}{}>", if chars::is_combining(code) { " " } else { "" }, chars::printable(character));
        let digits = [(0x80, 2), (0x10000, 4)].iter().find(|size| code < size.0).map_or(8, |size| size.1);
        let (gap, comma, octal) =
            if code < 0x80 { ("  ", ",  ", format!("{code:03o}")) } else { (" ", ", ", format!("{code:o}")) };
        let start = format!("{shown}{gap}{code}{comma}Hex {code:0digits$x}{comma}");
        match char::from_u32(code).filter(|_| code > 0).and_then(|c| editor.digraphs.pair_for(c)) {
            Some([first, second]) => format!("{start}Oct {octal}, Digr {first}{second}"),
            None => format!("{start}Octal {octal}"),
        }
    };
    let text = chars::characters(cluster_at_cursor(editor)).map(describe).collect::<Vec<_>>().join(" ");
    editor.message(if text.is_empty() { "NUL" } else { &text });
}

/// The text of a place's line, or its file if that is another.
pub fn place(state: &State, place: Place) -> String {
    match state.buffers.get(place.buffer) {
        Some(buffer) if buffer.id != state.buffer().id => chars::printable(&buffer.name),
        Some(buffer) if place.pos.line <= buffer.text().line_count() => {
            chars::printable(buffer.text().line(place.pos.line).skip_white().upto(240))
                .chars()
                .take(64)
                .collect()
        }
        _ => "-invalid-".into(),
    }
}
