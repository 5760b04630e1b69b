//! Motions that search for a pattern.

use super::Command;
use super::jumps::jump;
use super::row::Action::Motion as Moves;
use super::row::{Motion, Row};
use crate::action::search::{self, Query, Slot};
use crate::action::{visual, words};
use crate::base::bytes::{cat, escape};
use crate::base::chars;
use crate::base::error::{OrBeep, Result, err};
use crate::base::pos::{Direction, Pos, Shape};
use crate::editor::Editor;
use crate::engine::indent::c;
use crate::engine::motion::Boundary;
use crate::engine::pattern::{Flags, Pattern};
use crate::state::search::Offset;
use crate::state::{State, opt};

pub(super) const ROWS: &[Row] = &[
    ("/ ?", Moves(typed), "Search forward or backward"),
    ("n N", Moves(again), "Repeat the last search, or reverse it"),
    (
        "* # g* g# £",
        Moves(word_under_cursor),
        "Search for the word under the cursor, with g also inside words",
    ),
    ("gn gN", Moves(select_match), "Select the next or previous match"),
    ("gd gD", Moves(declaration), "The first use of the word in this function, or in the file"),
];

fn arrive(state: &mut State, pos: Pos, offset: Offset) -> Motion {
    jump(state, state.clamped(pos));
    match offset {
        Offset::Lines(_) => Motion::LINES,
        Offset::End(_) => Motion::INCLUSIVE.jump(),
        Offset::Start(_) => Motion::EXCLUSIVE.jump(),
    }
}

fn typed(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let kind = command.char(0) as u8;
    let line = command.read_line(editor, kind, "")?;
    let (pos, offset) = search::typed(editor, Direction::forward_if(kind == b'/'), &line, command.count())?;
    Ok(arrive(editor, pos, offset))
}

fn again(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let patterns = &mut editor.search.patterns;
    let saved = patterns.last().cloned().ok_or_else(search::no_previous_pattern)?;
    let direction = if command.char(0) == 'n' { patterns.direction } else { patterns.direction.reversed() };
    let (offset, from) = (patterns.offset, editor.cursor());
    let offset =
        if matches!(offset, Offset::Lines(_)) && editor.cpo('o') { Offset::default() } else { offset };
    editor.search.patterns.unhighlighted = false;
    let mut pos = search::with_offset(editor, &saved, from, direction, offset, command.count())?;
    // An offset can lead back to where the cursor is.
    if editor.clamped(pos) == from {
        pos = search::with_offset(editor, &saved, from, direction, offset, command.count() + 1)?;
    }
    Ok(arrive(editor, pos, offset))
}

fn word_under_cursor(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let cols = words::keyword_or_symbols(editor, editor.cursor())
        .ok_or_else(|| err!(348, "No string under cursor"))?;
    let (from, direction) =
        (editor.cursor().with_col(cols.start), Direction::forward_if(command.last_char() == '*'));
    let word = &editor.line()[cols];
    let special = [
        if editor.get(opt::MAGIC) { "\\^$.*~[" } else { "\\^$" },
        if direction.is_forward() { "/" } else { "" },
    ]
    .concat();
    let is_bounded = command.char(0) != 'g' && editor.buffer().keyword.has_word_char(chars::char_at(word, 0));
    let literal = escape(word, special.as_bytes());
    let source = if is_bounded { cat!("\\<", literal, "\\>") } else { literal };
    let (saved, _) = search::use_pattern(editor, &source, Slot::Search, true)?;
    (editor.search.patterns.direction, editor.search.patterns.offset) = (direction, Offset::default());
    jump(editor, from);
    let pos = search::with_offset(editor, &saved, from, direction, Offset::default(), command.count())?;
    editor.set_cursor(pos);
    Ok(Motion::EXCLUSIVE.jump())
}

fn select_match(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let saved = editor.search.patterns.last().ok_or_else(search::no_previous_pattern)?;
    let (pattern, forward) = (editor.compile_saved(saved)?, command.last_char() == 'n');
    let (mut pos, mut ends) = (editor.cursor(), None);
    for done in 0..command.count() {
        // A match under the cursor counts, unless a selection is to grow.
        let accepts_start = done == 0
            && editor.visual.is_none_or(|visual| visual.start == pos || (visual.start < pos) != forward);
        let query = Query {
            direction: Direction::forward_if(forward),
            by_end: forward,
            accepts_start,
            wraps: editor.get(opt::WRAPSCAN),
            ..Query::default()
        };
        let found = search::find(editor, &pattern, pos, query)?.or_beep()?;
        (pos, ends) = (found.pos, Some((found.groups.start(), found.groups.end())));
    }
    let (start, end) = ends.or_beep()?;
    let keeps_end = end == start || editor.has_item(opt::SELECTION, "exclusive");
    let last = if keeps_end { end } else { editor.with_walker(end, |walker| walker.back()).1 };
    if editor.visual.is_none() {
        editor.set_cursor(if forward { start } else { last });
        visual::start(editor, Shape::Chars, false);
    }
    editor.set_cursor(if forward { last } else { start });
    editor.search.patterns.unhighlighted = false;
    Ok(Motion::INCLUSIVE)
}

/// Where `gd`, or with `is_global` `gD`, finds a name, and the pattern for it. With `in_scope`, what is in a block
/// that has ended does not count.
pub fn find_declaration(
    editor: &mut Editor,
    name: &[u8],
    is_global: bool,
    in_scope: bool,
) -> Result<(Option<Pos>, Vec<u8>)> {
    let cursor = editor.cursor();
    let source = cat!("\\V\\<", escape(name, b"\\"), "\\>");
    let body = editor
        .with_walker(cursor, |walker| walker.paragraph(Direction::Backward, 1, Boundary::Section(b"{")))
        .1
        .line;
    let is_header = |line: &usize| !editor.text().line(*line).trim_ascii().is_empty();
    let first = if is_global { 1 } else { (1..=body).rev().take_while(is_header).last().unwrap_or(body) };
    let pattern = Pattern::new(&source, Flags { smart_case: false, ..editor.pattern_flags() })?;
    let (mut from, mut query) =
        (Pos::new(first, 0), Query { accepts_start: true, stop_line: Some(cursor.line), ..Query::default() });
    let mut found = None;
    while let Some(next) =
        search::find(editor, &pattern, from, query)?.filter(|next| next.pos <= cursor || found.is_none())
    {
        (from, query.accepts_start) = (next.pos, false);
        let closed_before = |walker: &mut crate::engine::motion::Walker| {
            walker.unmatched(walker.nesting(b'{', b'}', Direction::Forward)).is_some_and(|end| end < cursor)
        };
        if !c::is_code(editor.text(), next.pos) || in_scope && editor.with_walker(next.pos, closed_before).0 {
            continue;
        }
        // Before the body, a later use is the declaration of an old-style parameter.
        let is_in_header = !is_global && next.pos.line < body;
        found = if is_in_header { Some(next.pos) } else { found.or(Some(next.pos)) };
        if !is_in_header {
            break;
        }
    }
    Ok((found, source))
}

fn declaration(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let name = editor.line()[words::keyword(editor, editor.cursor()).or_beep()?].to_vec();
    let (found, source) =
        find_declaration(editor, &name, command.last_char() == 'D', command.given_count == 1)?;
    let pos = found.or_beep()?;
    search::use_pattern(editor, &source, Slot::Search, true)?;
    editor.search.patterns.direction = Direction::Forward;
    Ok(arrive(editor, pos, Offset::default()))
}
