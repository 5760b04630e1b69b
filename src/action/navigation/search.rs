//! Searching a buffer for a pattern, and remembering the pattern.

use std::rc::Rc;

use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Error, Result, bail, err};
use crate::base::pos::{Direction, END_OF_LINE, Line, LineRange, Pos};
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::engine::motion::Step;
use crate::engine::pattern::{Match, Pattern, find_end};
use crate::state::input::history::HistoryKind;
use crate::state::navigation::search::{Offset, SavedPattern};
use crate::state::{State, opt};

#[derive(Clone, Copy, Debug, Default)]
pub struct Query {
    pub direction: Direction,
    /// A match at the starting place counts.
    pub accepts_start: bool,
    /// It is the last character of a match that is compared with the starting place.
    pub by_end: bool,
    pub wraps: bool,
    /// No line past this one is searched.
    pub stop_line: Option<Line>,
    /// Matching begins at the starting column, not at the start of its line.
    pub from_column: bool,
}

pub struct Found {
    /// The first character of the match, or the last if the query goes by the end.
    pub pos: Pos,
    pub groups: Match,
    pub wrapped: bool,
}

/// Which of the remembered patterns a command sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Search,
    Substitute,
    Both,
}

/// Calls `visit` for the matches that begin in a line, in order, while it says yes.
pub fn each_match(
    state: &State,
    pattern: &Pattern,
    from: Pos,
    mut visit: impl FnMut(Match) -> bool,
) -> Result {
    let (line, mut col, skips_match) = (state.text().line(from.line), from.col, state.cpo('c'));
    while let Some(found) = pattern.find_in_line(state.text(), from.line, col, &state.surroundings())? {
        let (start, end) = (found.start(), found.end());
        if !visit(found) || if skips_match { end.line } else { start.line } > from.line {
            break;
        }
        col = if skips_match && end.col > start.col.max(col) {
            end.col
        } else {
            chars::next_cluster(line, start.col.max(col))
        };
        if col >= line.len() + usize::from(pattern.crosses_lines() && !skips_match && start.col < line.len())
        {
            break;
        }
    }
    Ok(())
}

fn anchor(state: &State, found: &Match, by_end: bool) -> Pos {
    let pos = match found.end() {
        end if !by_end || end == found.start() => found.start(),
        end if end.col == 0 => state.text().end_of(end.line - 1),
        end => end.with_col(chars::prev_cluster(state.text().line(end.line), end.col)),
    };
    // A `\zs` after the last line break is past the text.
    pos.min(state.text().end_of(state.last_line()))
}

/// The next match from a place in the current buffer.
pub fn find(state: &State, pattern: &Pattern, from: Pos, query: Query) -> Result<Option<Found>> {
    let (last, forward, from) = (state.last_line(), query.direction.is_forward(), from.with_col(from.col));
    let limit = query.stop_line.unwrap_or(if forward { last } else { 1 });
    let first_pass = if forward {
        LineRange::new(from.line.max(1), limit)
    } else {
        LineRange::new(limit, from.line.min(last))
    };
    let second_pass =
        if forward { LineRange::new(1, from.line) } else { LineRange::new(from.line.max(1), last) };
    let passes = [(first_pass, false), (second_pass, true)];
    for (mut lines, wrapped) in
        passes.into_iter().take(1 + usize::from(query.wraps && query.stop_line.is_none()))
    {
        while let Some(line) = next_candidate(state, pattern, &mut lines, query.direction) {
            interrupt::check()?;
            if state.search.deadline.is_some_and(|deadline| std::time::Instant::now() > deadline) {
                return Ok(None);
            }
            let is_first = line == from.line && !wrapped;
            let mut best = None;
            let col = if is_first && forward && query.from_column { from.col } else { 0 };
            each_match(state, pattern, Pos::new(line, col), |groups| {
                let pos = anchor(state, &groups, query.by_end);
                // The cursor cannot be on the end of a line, so a match there counts as one before.
                let is_on_line_end =
                    forward && pos.col > 0 && state.text().char_at(pos) == 0 && !query.by_end;
                let compared = if is_on_line_end { pos.with_col(pos.col - 1) } else { pos };
                let is_ahead = if forward { compared > from } else { compared < from };
                let counts = !is_first
                    || is_ahead
                    || query.accepts_start && compared == from
                    || forward && is_on_line_end && pos.col == 0;
                if counts {
                    best = Some(Found { pos, groups, wrapped });
                }
                counts != forward
            })?;
            if best.is_some() {
                return Ok(best);
            }
        }
    }
    Ok(None)
}

/// Takes lines off one end of `lines`, up to the first in which a match may begin.
fn next_candidate(
    state: &State,
    pattern: &Pattern,
    lines: &mut LineRange,
    direction: Direction,
) -> Option<Line> {
    if direction.is_forward() {
        let line = pattern.first_candidate(state.text(), *lines)?;
        lines.first = line + 1;
        return Some(line);
    }
    (lines.count() > 0).then(|| {
        lines.last -= 1;
        lines.last + 1
    })
}

/// The pattern that a command means: the one given, or for an empty one the last. It is remembered.
pub fn use_pattern(
    state: &mut State,
    source: &[u8],
    slot: Slot,
    no_smart_case: bool,
) -> Result<(SavedPattern, Rc<Pattern>)> {
    let saved = match source {
        [] => state.search.patterns.last().cloned().ok_or_else(no_previous_pattern)?,
        _ => SavedPattern { source: source.to_vec(), magic: state.get(opt::MAGIC), no_smart_case },
    };
    if !source.is_empty() && !state.modifiers.keep_patterns {
        let limit = state.get(opt::HISTORY);
        state.histories.of(HistoryKind::Search).add(source, limit);
    }
    remember(state, &saved, slot);
    Ok((saved.clone(), state.compile_saved(&saved)?))
}

pub fn remember(state: &mut State, saved: &SavedPattern, slot: Slot) {
    if state.modifiers.keep_patterns {
        return;
    }
    let patterns = &mut state.search.patterns;
    for (stored, applies) in [
        (&mut patterns.of_search, slot != Slot::Substitute),
        (&mut patterns.of_substitute, slot != Slot::Search),
    ] {
        if applies && stored.as_ref() != Some(saved) {
            *stored = Some(saved.clone());
        }
    }
    (patterns.substitute_is_newer, patterns.unhighlighted) = (slot != Slot::Search, false);
}

pub fn no_previous_pattern() -> Error {
    err!(35, "No previous regular expression")
}

pub fn not_found(source: &[u8]) -> Error {
    err!(486, "Pattern not found").about(source)
}

/// Splits what was typed after a `/` or `?` into the pattern and what follows its delimiter.
pub fn split_pattern<'a>(state: &State, text: &'a [u8], delimiter: u8) -> (Vec<u8>, Option<&'a [u8]>) {
    let end = find_end(text, delimiter, state.get(opt::MAGIC));
    let source = if delimiter == b'?' { text[..end].replace("\\?", "?") } else { text[..end].to_vec() };
    (source, text.get(end + 1..))
}

fn split_offset(text: &[u8]) -> (Offset, &[u8]) {
    let (kind, rest): (fn(isize) -> Offset, _) = match text {
        [b'e', rest @ ..] => (Offset::End, rest),
        [b's' | b'b', rest @ ..] => (Offset::Start, rest),
        [b'+' | b'-' | b'0'..=b'9', ..] => (Offset::Lines, text),
        _ => (Offset::Start, text),
    };
    let has_sign = matches!(rest.at(0), b'+' | b'-');
    let (size, after) =
        rest.after(has_sign.into()).split_number().unwrap_or((has_sign.into(), rest.after(has_sign.into())));
    (kind(size.min(END_OF_LINE) as isize * if rest.at(0) == b'-' { -1 } else { 1 }), after)
}

/// Carries out what was typed after `/` or `?`, which `;` may chain. Moves nothing.
pub fn typed(
    editor: &mut Editor,
    mut direction: Direction,
    mut text: &[u8],
    count: usize,
) -> Result<(Pos, Offset)> {
    let mut from = editor.cursor();
    loop {
        let (source, rest) = split_pattern(editor, text, if direction.is_forward() { b'/' } else { b'?' });
        let (offset, rest) = if text.is_empty() {
            (editor.search.patterns.offset, text)
        } else {
            split_offset(rest.unwrap_or_default())
        };
        let (saved, _) = use_pattern(editor, &source, Slot::Search, false)?;
        if !editor.modifiers.keep_patterns {
            (editor.search.patterns.direction, editor.search.patterns.offset) = (direction, offset);
        }
        from = with_offset(editor, &saved, from, direction, offset, count)?;
        (direction, text) = match rest {
            [b';', mark @ (b'/' | b'?'), next @ ..] => (Direction::forward_if(*mark == b'/'), next),
            [b';', ..] => bail!(386, "Expected '?' or '/'  after ';'"),
            _ => return Ok((from, offset)),
        };
    }
}

/// The `count`th match from a place, moved by an offset. Tells the user how it went.
pub fn with_offset(
    editor: &mut Editor,
    saved: &SavedPattern,
    from: Pos,
    direction: Direction,
    offset: Offset,
    count: usize,
) -> Result<Pos> {
    let pattern = editor.compile_saved(saved)?;
    let by_chars = if let Offset::Start(by) | Offset::End(by) = offset { by } else { 0 };
    // A closed fold has no other match than the one that the cursor is on.
    let from = match editor.window().folds.closed_at(from.line) {
        Some(fold) if direction.is_forward() => editor.text().end_of(fold.last),
        Some(fold) => Pos::new(fold.first, 0),
        None => from,
    };
    // Starting as far back as the offset leads on keeps a repeat from finding the same match.
    let mut pos = moved_by_chars(editor, from, -by_chars)
        .unwrap_or(Pos::new(if by_chars > 0 { 0 } else { editor.last_line() + 1 }, 0));
    let query = Query {
        direction,
        by_end: matches!(offset, Offset::End(_)),
        wraps: editor.get(opt::WRAPSCAN),
        ..Query::default()
    };
    let (mut wrapped, mut start) = (false, pos);
    for _ in 0..count {
        let found = find(editor, &pattern, pos, query)?.ok_or_else(|| match (query.wraps, direction) {
            (true, _) => not_found(&saved.source),
            (false, Direction::Forward) => {
                err!(385, "Search hit BOTTOM without match for").about(&saved.source)
            }
            (false, Direction::Backward) => {
                err!(384, "Search hit TOP without match for").about(&saved.source)
            }
        })?;
        (pos, start, wrapped) = (found.pos, found.groups.start(), wrapped || found.wrapped);
    }
    tell(editor, &written(saved, direction, offset), &pattern, start, direction, wrapped)?;
    Ok(match offset {
        Offset::Lines(by) => Pos::new(pos.line.saturating_add_signed(by).clamp(1, editor.last_line()), 0),
        _ => moved_by_chars(editor, pos, by_chars).unwrap_or_else(|limit| limit),
    })
}

/// Fails with the place where the text ended.
fn moved_by_chars(state: &State, from: Pos, by: isize) -> std::result::Result<Pos, Pos> {
    let blocked = Step::Blocked;
    let (arrived, pos) = state.with_walker(from, |walker| {
        (0..by.abs()).all(|_| if by > 0 { walker.next_char() } else { walker.prev_char() } != blocked)
    });
    if arrived { Ok(pos) } else { Err(pos) }
}

/// How many matches begin at or before `pos`, how many there are, and whether `pos` is in one.
/// Counting stops just past `limit`.
pub fn count_matches(
    state: &State,
    pattern: &Pattern,
    pos: Pos,
    limit: usize,
) -> Result<(usize, usize, bool)> {
    let (mut lines, mut before, mut total, mut is_inside) = (state.text().all(), 0, 0, false);
    while let Some(line) =
        next_candidate(state, pattern, &mut lines, Direction::Forward).filter(|_| total <= limit)
    {
        each_match(state, pattern, Pos::new(line, 0), |found| {
            total += 1;
            before += usize::from(found.start() <= pos);
            is_inside |= found.start() <= pos && pos < found.end();
            total <= limit
        })?;
    }
    Ok((before, total, is_inside))
}

/// A search as it would be typed.
fn written(saved: &SavedPattern, direction: Direction, offset: Offset) -> String {
    let mark = if direction.is_forward() { '/' } else { '?' };
    let offset = match offset {
        Offset::Start(0) => String::new(),
        Offset::End(0) => format!("{mark}e"),
        Offset::Start(by) => format!("{mark}s{by:+}"),
        Offset::End(by) => format!("{mark}e{by:+}"),
        Offset::Lines(by) => format!("{mark}{by:+}"),
    };
    format!("{mark}{}{offset}", chars::printable(&saved.source))
}

fn tell(
    editor: &mut Editor,
    written: &str,
    pattern: &Pattern,
    pos: Pos,
    direction: Direction,
    wrapped: bool,
) -> Result {
    let most = editor.get(opt::MAXSEARCHCOUNT);
    let (counts, warns) =
        (!editor.has_flag(opt::SHORTMESS, 'S'), wrapped && !editor.has_flag(opt::SHORTMESS, 's'));
    if warns && !counts {
        warn_of_wrap(editor, direction);
    } else if !editor.typeahead.next_is_mapped()
        && (counts || !editor.typeahead.last.silent)
        && (editor.typeahead.scripted == 0 || counts)
    {
        let mut text = written.to_owned();
        if editor.typeahead.last.silent {
            text.clear();
        }
        if counts {
            let (index, total, _) = count_matches(editor, pattern, pos, most)?;
            let shown = |number: usize| {
                if number > most { format!(">{most}") } else { number.to_string() }
            };
            let tally = format!("{}[{}/{}]", if warns { "W " } else { "" }, shown(index), shown(total));
            let room =
                editor.window_cols().len().saturating_sub(if editor.get(opt::RULER) { 30 } else { 12 });
            text += &format!(" {tally:>0$}", room.saturating_sub(chars::str_cells(text.as_bytes()) + 1));
        }
        editor.print_line(text);
        editor.messages.replaceable |= editor.messages_fit();
    }
    Ok(())
}

pub fn warn_of_wrap(editor: &mut Editor, direction: Direction) {
    let (end, start) = if direction.is_forward() { ("BOTTOM", "TOP") } else { ("TOP", "BOTTOM") };
    if !editor.has_flag(opt::SHORTMESS, 's') {
        editor.warn(format!("search hit {end}, continuing at {start}"));
    }
}
