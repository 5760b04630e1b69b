//! Hiding what the syntax conceals. As in Vim, lines wrap where they would if nothing were hidden.

use crate::base::bytes::item_value;
use crate::base::chars;
use crate::base::pos::{Line, Pos};
use crate::state::input::mode::Mode;
use crate::state::navigation::patterns::Surroundings;
use crate::state::window::geometry::layout::{Layout, Piece};
use crate::state::{State, Window, opt};

/// What becomes of a piece.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Shown,
    Hidden,
    ReplacedBy(char),
}

/// 'conceallevel', or 0 in the lines that are being worked on, unless 'concealcursor' says otherwise.
pub fn level(state: &State, window: &Window, line: Line) -> usize {
    let (cursor, is_current) = (window.cursor.line, window.id == state.current);
    let other_end = state.visual.map_or(cursor, |visual| visual.start.line);
    let mode = match state.mode {
        _ if state.visual.is_some() => 'v',
        Mode::Insert(_) => 'i',
        _ if !state.modal.command_lines.is_empty() => 'c',
        _ => 'n',
    };
    let is_worked_on = is_current && (cursor.min(other_end)..=cursor.max(other_end)).contains(&line);
    if is_worked_on && !window.options.get(opt::CONCEALCURSOR).contains(mode) {
        0
    } else {
        window.options.get(opt::CONCEALLEVEL)
    }
}

/// Moves the pieces of a line left over what is hidden, and gives the fate of each.
pub fn apply(state: &State, window: &Window, line: Line, pieces: &mut [Piece]) -> Vec<Fate> {
    let level = level(state, window, line);
    if level == 0 {
        return vec![Fate::Shown; pieces.len()];
    }
    let around = Surroundings { state, window, buffer: &state.buffers[window.buffer] };
    let (spans, text) = (around.syntax_spans(line), around.buffer.text().line(line));
    let (cols, mut matched) =
        (pieces.first().map_or(0, |first| first.col)..pieces.last().map_or(0, |last| last.col), Vec::new());
    for own in window.matches.iter().filter(|own| Some(own.group) == state.highlights.find("Conceal")) {
        let stand_in = own
            .conceal
            .as_ref()
            .and_then(|text| char::from_u32(chars::char_at(text, 0)))
            .filter(|&c| c != '\0');
        around.for_each_place(own, line, cols.clone(), |start, end| matched.push((start..end, stand_in)));
    }
    let usual = item_value(&state.get_in(window, opt::LISTCHARS), "conceal")
        .and_then(|text| text.chars().next())
        .unwrap_or(' ');
    let (mut row, mut shift, mut last_item) = (0, 0, 0);
    let decide = |piece: &mut Piece| {
        if std::mem::replace(&mut row, piece.row) != piece.row {
            shift = 0;
        }
        piece.x -= shift;
        let by_match = matched
            .iter()
            .rfind(|(places, _)| places.contains(&Pos::new(line, piece.col)))
            .map(|(places, c)| (usize::MAX - places.start.col, *c));
        let by_syntax =
            spans.get(spans.partition_point(|span| span.end <= piece.col)).filter(|span| span.is_concealed);
        let item =
            by_match.or(by_syntax.map(|span| (span.serial, span.conceal_char))).filter(|_| piece.len > 0);
        let is_first = std::mem::replace(&mut last_item, item.map_or(0, |item| item.0)) != last_item;
        let Some((_, own)) = item else {
            // A tab takes up what was hidden, so that the text after it stays in its column.
            piece.cells += if text.get(piece.col) == Some(&b'\t') { std::mem::take(&mut shift) } else { 0 };
            return Fate::Shown;
        };
        let stand_in = own
            .or((level == 1).then_some(usual))
            .filter(|&c| is_first && level < 3 && chars::width(c.into()) == 1);
        shift += piece.cells - usize::from(stand_in.is_some());
        stand_in.map_or(Fate::Hidden, Fate::ReplacedBy)
    };
    pieces.iter_mut().map(decide).collect()
}

/// The piece that is shown in a row and cell of a line, if some of the line may be hidden.
pub fn piece_in(
    state: &State,
    window: &Window,
    layout: &Layout,
    line: Line,
    row: usize,
    x: usize,
) -> Option<Piece> {
    (level(state, window, line) > 0).then_some(())?;
    let mut pieces: Vec<Piece> =
        layout.walk(line).take_while(|piece| piece.row <= row && piece.x < x + 10_000).collect();
    let fates = apply(state, window, line, &mut pieces);
    pieces
        .into_iter()
        .zip(fates)
        .rfind(|(piece, fate)| (piece.row, piece.x) <= (row, x) && *fate != Fate::Hidden)
        .map(|(piece, _)| piece)
}

/// How many cells are hidden before the cursor in its row.
pub fn before_cursor(state: &State, window: &Window, layout: &Layout) -> usize {
    let cursor = window.cursor;
    if level(state, window, cursor.line) == 0
        || cursor.col > state.buffers[window.buffer].options.get(opt::SYNMAXCOL)
    {
        return 0;
    }
    let mut pieces: Vec<Piece> =
        layout.walk(cursor.line).take_while(|piece| piece.col <= cursor.col).collect();
    let x = |pieces: &[Piece]| pieces.last().map_or(0, |piece| piece.x);
    let unconcealed = x(&pieces);
    apply(state, window, cursor.line, &mut pieces);
    unconcealed - x(&pieces)
}
