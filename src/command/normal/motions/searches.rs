//! Motions that search for a pattern.

use super::jumps::jump;
use crate::action::edit::visual;
use crate::action::navigation::declarations::Scope;
use crate::action::navigation::search::{Query, Slot};
use crate::action::navigation::{declarations, search};
use crate::action::words;
use crate::base::bytes::{cat, escape};
use crate::base::chars;
use crate::base::error::{OrBeep, Result, err};
use crate::base::pos::{Direction, Pos, Shape};
use crate::command::normal::Command;
use crate::command::normal::row::Action::Motion as Moves;
use crate::command::normal::row::{Motion, Row};
use crate::editor::Editor;
use crate::state::navigation::search::Offset;
use crate::state::{State, opt};

pub(in crate::command::normal) const ROWS: &[Row] = &[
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
    let known = command.keys.len();
    let line = command.read_line(editor, kind, "")?;
    if editor.cpo('r') {
        command.keys.drain(known..command.keys.len() - 1);
    }
    editor.forget_wanted_col();
    let (pos, offset) = search::typed(editor, Direction::forward_if(kind == b'/'), &line, command.count())?;
    Ok(arrive(editor, pos, offset))
}

fn again(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    editor.forget_wanted_col();
    let patterns = &mut editor.search.patterns;
    let saved = patterns.last().cloned().ok_or_else(search::no_previous_pattern)?;
    let direction = if command.char(0) == 'n' { patterns.direction } else { patterns.direction.reversed() };
    let (offset, from) = (patterns.offset, editor.cursor());
    let offset =
        if matches!(offset, Offset::Lines(_)) && editor.cpo('o') { Offset::default() } else { offset };
    editor.search.patterns.unhighlighted = false;
    let mut pos = search::with_offset(editor, &saved, from, direction, offset, command.count())?;
    // An offset can lead back to where the cursor is.
    if offset != Offset::default() && editor.clamped(pos) == from {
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
    // Going back towards the other end of the selection stops at the near side of a match.
    let shrinks = editor.visual.is_some_and(|visual| visual.start != pos && (visual.start < pos) != forward);
    let to_end = forward != shrinks;
    for done in 0..command.count() {
        // A match under the cursor counts, unless a selection is to grow.
        let accepts_start = done == 0 && editor.visual.is_none_or(|visual| visual.start == pos);
        let query = Query {
            direction: Direction::forward_if(forward),
            by_end: to_end,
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
    editor.set_cursor(if to_end { last } else { start });
    editor.search.patterns.unhighlighted = false;
    Ok(Motion::INCLUSIVE)
}

fn declaration(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let cols =
        words::keyword(editor, editor.cursor()).ok_or_else(|| err!(349, "No identifier under cursor"))?;
    let name = editor.line()[cols].to_vec();
    let scope =
        Scope { is_global: command.last_char() == 'D', skips_closed_blocks: command.given_count == 1 };
    search::use_pattern(editor, &declarations::pattern_for(&name), Slot::Search, true)?;
    let pos = declarations::find(editor, &name, scope)?;
    // Looking counts as a jump even if nothing is found.
    let pos = pos.or_beep().inspect_err(|_| editor.push_jump())?;
    editor.search.patterns.direction = Direction::Forward;
    if editor.messages_fit() {
        editor.messages.clear();
    }
    Ok(arrive(editor, pos, Offset::default()))
}
