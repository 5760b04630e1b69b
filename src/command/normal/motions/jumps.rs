//! Motions that jump: to lines, marks, brackets, sentences and paragraphs.

use super::moves::{off_line_end, past_if_exclusive};
use crate::action::display::diff;
use crate::action::display::folds;
use crate::action::navigation::scroll::Height;
use crate::action::navigation::{marks, scroll};
use crate::base::error::{Error, OrBeep, Result};
use crate::base::pos;
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::base::pos::{Line, Pos};
use crate::command::normal::Command;
use crate::command::normal::row::Action::{Command as Does, Motion as Moves};
use crate::command::normal::row::{Motion, Row};
use crate::editor::Editor;
use crate::engine::motion::{self, Boundary, Walker};
use crate::state::navigation::marks::Place;
use crate::state::{State, opt};

pub(in crate::command::normal) const ROWS: &[Row] = &[
    ("G", Moves(|e, c| to_line(e, c.explicit_count().unwrap_or(Line::MAX))), "A line, by default the last"),
    ("gg <C-Home>", Moves(|e, c| to_line(e, c.count())), "A line, by default the first"),
    ("<C-End>", Moves(text_end), "The last character of a line, by default the last"),
    ("go", Moves(to_byte), "A byte of the file"),
    ("H", Moves(|e, c| in_window(e, c, Height::Top)), "The top of the window"),
    ("M", Moves(|e, c| in_window(e, c, Height::Middle)), "The middle of the window"),
    ("L", Moves(|e, c| in_window(e, c, Height::Bottom)), "The bottom of the window"),
    ("%", Moves(percent), "The matching bracket, or a percentage of the file"),
    ("(", Moves(|e, c| sentence(e, c, Backward)), "The start of the sentence"),
    (")", Moves(|e, c| sentence(e, c, Forward)), "The next sentence"),
    ("{", Moves(|e, c| paragraph(e, c, Backward, Boundary::Paragraph)), "The start of the paragraph"),
    ("}", Moves(|e, c| paragraph(e, c, Forward, Boundary::Paragraph)), "The end of the paragraph"),
    ("[[ ]] [] ][", Moves(section), "A section, or a brace in the first column"),
    ("[( [{ ]) ]} [# ]# [* ]* [/ ]/", Moves(enclosing), "The edge of the enclosing brackets, #if or comment"),
    ("[m ]m [M ]M", Moves(method), "The start or end of a method"),
    ("` ' g` g'", Moves(to_mark), "A mark, or its line"),
    ("[` ]` [' ]'", Moves(to_next_mark), "The nearest lower-case mark, or its line"),
    (
        "[c ]c",
        Moves(|e, c| diff::jump(e, bracket_direction(c), c.count()).map(|()| Motion::EXCLUSIVE)),
        "The previous or next difference",
    ),
    ("m", Does(set_mark), "Set a mark"),
    (
        "<C-O>",
        Does(|e, c| revealing(e, |e| marks::through_jumps(e, Backward, c.count()))),
        "An older place in the jump list",
    ),
    (
        "<Tab>",
        Does(|e, c| revealing(e, |e| marks::through_jumps(e, Forward, c.count()))),
        "A newer place in the jump list",
    ),
    ("g;", Does(|e, c| revealing(e, |e| marks::through_changes(e, Backward, c.count()))), "An older change"),
    ("g,", Does(|e, c| revealing(e, |e| marks::through_changes(e, Forward, c.count()))), "A newer change"),
];

/// Goes somewhere like a mark, which opens a fold in another line.
fn revealing(editor: &mut Editor, go: impl FnOnce(&mut Editor) -> Result) -> Result {
    let before = (editor.buffer().id, editor.cursor().line);
    go(editor)?;
    if before != (editor.buffer().id, editor.cursor().line) {
        folds::reveal_for(editor, "mark");
    }
    Ok(())
}

pub(in crate::command::normal) fn jump(state: &mut State, to: Pos) {
    state.push_jump();
    state.set_cursor(to);
}

fn to_line(state: &mut State, line: Line) -> Result<Motion> {
    state.push_jump();
    state.go_to_line(line);
    Ok(Motion::LINES)
}

fn text_end(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let end = editor
        .clamped(editor.text().end_of(command.explicit_count().unwrap_or(Line::MAX).min(editor.last_line())));
    jump(editor, end);
    Ok(Motion::INCLUSIVE)
}

fn to_byte(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let pos = editor.clamped(
        editor.buffer().pos_of_byte(command.count() - 1).unwrap_or(editor.text().end_of(editor.last_line())),
    );
    jump(editor, pos);
    if editor.buffer().pos_of_byte(command.count() - 1).is_none() {
        editor.window_mut().wanted_col = Some(pos::END_OF_LINE);
    }
    Ok(Motion::EXCLUSIVE)
}

fn in_window(editor: &mut Editor, command: &mut Command, height: Height) -> Result<Motion> {
    let line = scroll::line_at(editor, height, command.count(), command.operator.is_none());
    to_line(editor, line)
}

fn percent(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    if let Some(percent) = command.explicit_count() {
        (percent <= 100).or_beep()?;
        let line = (editor.last_line() * percent).div_ceil(100);
        return to_line(editor, line);
    }
    let pairs = editor.get(opt::MATCHPAIRS);
    let (pos, by_lines) =
        editor.with_walker(editor.cursor(), |walker| motion::match_at(*walker, &pairs)).0.or_beep()?;
    jump(editor, pos);
    Ok(if by_lines { Motion::LINES } else { past_if_exclusive(editor, Motion::INCLUSIVE.jump()) })
}

fn sentence(editor: &mut Editor, command: &mut Command, direction: Direction) -> Result<Motion> {
    editor.forget_wanted_col();
    let (arrived, pos) =
        editor.with_walker(editor.cursor(), |walker| walker.sentence(direction, command.count()));
    arrived.or_beep()?;
    jump(editor, pos);
    Ok(off_line_end(editor, Motion::EXCLUSIVE.jump()))
}

fn paragraph(
    editor: &mut Editor,
    command: &mut Command,
    direction: Direction,
    boundary: Boundary,
) -> Result<Motion> {
    editor.forget_wanted_col();
    // What is in a closed fold is passed over.
    let from = editor.window().folds.closed_at(editor.cursor().line).map_or(editor.cursor(), |fold| {
        Pos::new(if direction.is_forward() { fold.last } else { fold.first }, 0)
    });
    let (inclusive, pos) =
        editor.with_walker(from, |walker| walker.paragraph(direction, command.count(), boundary));
    let motion = Motion::chars(inclusive.or_beep()?);
    jump(editor, pos);
    Ok(if boundary == Boundary::Paragraph { motion.jump() } else { motion })
}

/// Forward for a command that starts with `]`.
pub(in crate::command::normal) fn bracket_direction(command: &Command) -> Direction {
    Direction::forward_if(command.char(0) == ']')
}

fn section(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let braces: &[u8] = match (command.char(0), command.char(1)) {
        (']', ']') if command.operator.is_some() => b"{}",
        (first, second) if first == second => b"{",
        _ => b"}",
    };
    let motion = paragraph(editor, command, bracket_direction(command), Boundary::Section(braces))?;
    if command.operator.is_none() {
        let pos = editor.first_non_blank(editor.cursor().line);
        editor.set_cursor(pos);
    }
    Ok(motion)
}

/// Takes up to `count` steps, and fails if not even one can be taken.
fn repeatedly(editor: &mut Editor, count: usize, step: impl Fn(&Walker) -> Option<Pos>) -> Result<Motion> {
    let reached = |walker: &mut Walker| {
        std::iter::successors(step(walker), |&pos| step(&walker.at(pos))).take(count).last()
    };
    let pos = editor.with_walker(editor.cursor(), reached).0.or_beep()?;
    jump(editor, pos);
    Ok(Motion::EXCLUSIVE)
}

fn enclosing(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let (direction, kind) = (bracket_direction(command), command.char(1));
    let motion = repeatedly(editor, command.count(), |walker| match kind {
        '(' | ')' => walker.unmatched(walker.nesting(b'(', b')', direction)),
        '{' | '}' => walker.unmatched(walker.nesting(b'{', b'}', direction)),
        '#' => walker.enclosing_conditional(direction, true),
        _ if direction.is_forward() => walker.comment_end(),
        _ => walker.comment_start(),
    })?;
    Ok(if kind == '#' { Motion::LINES } else { motion })
}

/// A method is a pair of braces just inside the outermost pair, which is its class.
fn method(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let (direction, wanted) = (bracket_direction(command), if command.char(1) == 'm' { b'{' } else { b'}' });
    repeatedly(editor, command.count(), |from| {
        let outward = |walker: &Walker, pos| walker.at(pos).unmatched(walker.nesting(b'{', b'}', Backward));
        let mut walker = *from;
        while if direction.is_forward() { walker.forward() } else { walker.back() } != motion::Step::Blocked {
            if b"{}".contains(&walker.byte()) {
                let enclosing =
                    std::iter::successors(outward(&walker, walker.pos), |&pos| outward(&walker, pos))
                        .take(3)
                        .count();
                match enclosing.saturating_sub(usize::from(walker.byte() == b'}')) {
                    0 => return Some(walker.pos),
                    1 if walker.byte() == wanted => return Some(walker.pos),
                    _ => {}
                }
            }
        }
        None
    })
}

fn to_mark(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let (by_line, keeps_jumps) = (command.last_char() == '\'', command.char(0) == 'g');
    let name = command.read_name(editor)?;
    editor.forget_wanted_col();
    let place = marks::find(editor, name)?;
    if place.buffer != editor.buffer().id && command.operator.is_some() {
        return Err(marks::not_set());
    }
    if !keeps_jumps {
        editor.push_jump();
    }
    let pos = marks::enter(editor, place)?;
    Ok(arrive_at_mark(editor, pos, by_line))
}

fn arrive_at_mark(state: &mut State, pos: Pos, by_line: bool) -> Motion {
    state.set_cursor(if by_line { state.first_non_blank(pos.line) } else { state.clamped(pos) });
    if by_line { Motion::LINES } else { Motion::EXCLUSIVE.jump() }
}

fn to_next_mark(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let (cursor, by_line) = (editor.cursor(), command.char(1) == '\'');
    let key = |pos: &Pos| (pos.line, if by_line { 0 } else { pos.col });
    let forward = bracket_direction(command).is_forward();
    let is_ahead =
        |pos: &Pos| pos.line > 0 && if forward { key(pos) > key(&cursor) } else { key(pos) < key(&cursor) };
    let mut ahead: Vec<Pos> = editor.buffer().marks.letters.values().copied().filter(is_ahead).collect();
    ahead.sort_by(|one, other| if forward { one.cmp(other) } else { other.cmp(one) });
    ahead.dedup_by_key(|pos| key(pos));
    editor.push_jump();
    Ok(arrive_at_mark(editor, ahead.into_iter().take(command.count()).next_back().unwrap_or(cursor), by_line))
}

fn set_mark(editor: &mut Editor, command: &mut Command) -> Result {
    let (name, place) =
        (command.read_name(editor)?, Place { buffer: editor.buffer().id, pos: editor.cursor() });
    if matches!(name, '\'' | '`') {
        editor.push_jump();
        editor.window_mut().older_context_mark = None;
    }
    if editor.set_mark(name, place) { Ok(()) } else { Err(Error::beep()) }
}
