//! Motions by characters, words, lines and screen rows.

use crate::action::navigation::scroll;
use crate::base::bytes::{Scan, is_white};
use crate::base::chars;
use crate::base::error::{Error, OrBeep, Result};
use crate::base::key::Code;
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::base::pos::Shape;
use crate::base::pos::{END_OF_LINE, Pos};
use crate::command::normal::Command;
use crate::command::normal::operators::Operator;
use crate::command::normal::row::Action::Motion as Moves;
use crate::command::normal::row::{Motion, Row};
use crate::editor::Editor;
use crate::engine::motion::WordKind::{self, Big, Word};
use crate::state::input::mode::Mode;
use crate::state::navigation::search::CharSearch;
use crate::state::window::geometry::Layout;
use crate::state::{State, opt};

pub(in crate::command::normal) const ROWS: &[Row] = &[
    ("h <Left> <BS> <C-H>", Moves(left), "Left"),
    ("l <Right> <Space>", Moves(right), "Right"),
    ("j <Down> <NL> <C-N>", Moves(|e, c| vertical(e, Forward, c.count())), "Down"),
    ("k <Up> <C-P>", Moves(|e, c| vertical(e, Backward, c.count())), "Up"),
    ("+ <CR>", Moves(|e, c| to_line_start(e, Forward, c.count())), "Down, to the first non-blank"),
    ("-", Moves(|e, c| to_line_start(e, Backward, c.count())), "Up, to the first non-blank"),
    ("_", Moves(whole_lines), "This line, or as many as the count says"),
    ("0 <Home>", Moves(|e, _| to_col(e, 0)), "The first column"),
    ("^", Moves(|e, _| to_col(e, e.first_non_blank(e.cursor().line).col)), "The first non-blank"),
    ("$ <End>", Moves(line_end), "The end of the line"),
    ("g_", Moves(last_non_blank), "The last non-blank"),
    ("<Bar>", Moves(|e, c| to_cell(e, c.count() - 1)), "A screen column"),
    ("gM", Moves(middle_of_line), "The middle of the line, or a percentage of it"),
    ("gj g<Down>", Moves(|e, c| by_rows(e, Forward, c.count())), "Down a screen row"),
    ("gk g<Up>", Moves(|e, c| by_rows(e, Backward, c.count())), "Up a screen row"),
    ("g0 g<Home> g^ gm", Moves(row_start), "The start, first non-blank or middle of the screen row"),
    ("g$ g<End>", Moves(row_end), "The end of the screen row"),
    ("w <S-Right>", Moves(|e, c| word_forward(e, c, Word)), "The next word"),
    ("W <C-Right>", Moves(|e, c| word_forward(e, c, Big)), "The next WORD"),
    ("e", Moves(|e, c| word_end(e, c, Word, false)), "The end of the word"),
    ("E", Moves(|e, c| word_end(e, c, Big, false)), "The end of the WORD"),
    ("b <S-Left> <S-BS>", Moves(|e, c| word_back(e, c, Word)), "The start of the word"),
    ("B <C-Left> <C-BS>", Moves(|e, c| word_back(e, c, Big)), "The start of the WORD"),
    ("ge", Moves(|e, c| word_end_back(e, c, Word)), "The end of the word before"),
    ("gE", Moves(|e, c| word_end_back(e, c, Big)), "The end of the WORD before"),
    ("f F t T", Moves(find_character), "To or up to a character in the line"),
    ("; ,", Moves(find_again), "Repeat the last f, F, t or T, or reverse it"),
];

/// Whether 'whichwrap' lets this key go on to another line.
fn wraps(state: &State, command: &Command) -> bool {
    let flag = match command.keys[0].code {
        Code::Left => '<',
        Code::Right => '>',
        Code::Char(' ') => 's',
        Code::Char(letter @ ('h' | 'l')) => letter,
        _ => 'b',
    };
    state.has_flag(opt::WHICHWRAP, flag)
}

/// The place one character to the side within the line, or one cell with 'virtualedit'.
pub fn sideways(state: &State, direction: Direction) -> Option<Pos> {
    let (cursor, line) = (state.cursor(), state.line());
    let pos = match direction {
        Forward if state.virtual_edit() => state.pos_at_cell(cursor.line, state.cells_at(cursor).last + 1),
        Backward if state.virtual_edit() => {
            state.pos_at_cell(cursor.line, state.cells_at(cursor).first.checked_sub(1)?)
        }
        Forward => cursor.with_col(chars::next_cluster(line, cursor.col)),
        Backward => cursor.with_col(chars::prev_cluster(line, cursor.col)),
    };
    let may_be_at_end = state.visual.is_some() && !state.has_item(opt::SELECTION, "old")
        || state.has_item(opt::VIRTUALEDIT, "onemore");
    (pos != cursor && (pos.col < line.len() || may_be_at_end || state.virtual_edit())).then_some(pos)
}

pub(in crate::command::normal) fn left(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let mut motion = Motion::EXCLUSIVE;
    for done in 0..command.count() {
        let above = editor.cursor().line - 1;
        let pos = match sideways(editor, Backward) {
            Some(pos) => pos,
            None if above > 0 && wraps(editor, command) => {
                let end = editor.text().end_of(above);
                motion.takes_line_break =
                    end.col > 0 && matches!(command.operator, Some(Operator::Delete | Operator::Change));
                if motion.takes_line_break { end } else { editor.pos_at_cell(above, END_OF_LINE) }
            }
            None if done == 0 && command.operator.is_none() => return Err(Error::beep()),
            None => break,
        };
        editor.set_cursor(pos);
    }
    Ok(motion)
}

fn right(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let mut inclusive = false;
    for done in 0..command.count() {
        let (line, takes_last) =
            (editor.cursor().line, command.operator.is_some() && !editor.line().is_empty());
        match sideways(editor, Forward) {
            Some(pos) => editor.set_cursor(pos),
            None if takes_last && !inclusive => inclusive = true,
            None if line < editor.last_line() && wraps(editor, command) => {
                editor.set_cursor(Pos::new(line + 1, 0));
                inclusive = false;
            }
            None if done == 0 && command.operator.is_none() => return Err(Error::beep()),
            None => break,
        }
    }
    Ok(Motion::chars(inclusive))
}

/// Goes as far as it can, and fails only if that is nowhere.
pub(in crate::command::normal) fn vertical(
    state: &mut State,
    direction: Direction,
    count: usize,
) -> Result<Motion> {
    let (line, all) = (state.cursor().line, state.text().all());
    let reaches = |count| all.contains(state.window().folds.step(line, direction, count));
    (reaches(count) || reaches(1) && !state.cpo('-')).or_beep()?;
    state.keep_column_in(if count == 0 { line } else { state.window().folds.step(line, direction, count) });
    Ok(Motion::LINES)
}

fn to_line_start(state: &mut State, direction: Direction, count: usize) -> Result<Motion> {
    vertical(state, direction, count)?;
    state.set_cursor(state.first_non_blank(state.cursor().line));
    Ok(Motion::LINES)
}

pub(in crate::command::normal) fn whole_lines(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    vertical(editor, Forward, command.count() - 1)?;
    let line = editor.cursor().line;
    match command.operator {
        Some(Operator::Yank) => {}
        Some(Operator::Delete)
            if !matches!(editor.mode, Mode::OperatorPending(Some(Shape::Chars | Shape::Block))) =>
        {
            editor.go_to_line(line)
        }
        Some(Operator::Shift(_)) => editor.go_to_line(line),
        _ => drop(to_col(editor, editor.first_non_blank(line).col)),
    }
    Ok(Motion::LINES)
}

fn to_col(editor: &mut Editor, col: usize) -> Result<Motion> {
    let pos = editor.cursor().with_col(col);
    editor.set_cursor(pos);
    Ok(Motion::EXCLUSIVE)
}

fn to_cell(state: &mut State, cell: usize) -> Result<Motion> {
    state.window_mut().wanted_col = Some(cell);
    state.keep_column_in(state.cursor().line);
    Ok(Motion::EXCLUSIVE)
}

fn line_end(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    if command.operator.is_some()
        && command.count() == 1
        && editor.virtual_edit()
        && editor.cursor().col >= editor.line().len()
    {
        return Ok(Motion::EXCLUSIVE);
    }
    editor.window_mut().wanted_col = Some(END_OF_LINE);
    vertical(editor, Forward, command.count() - 1)?;
    if editor.visual.is_none() && editor.modal.suspended.is_none() || command.operator.is_some() {
        let line = editor.line();
        editor.window_mut().cursor.col = chars::prev_cluster(line, line.len());
    }
    Ok(Motion::INCLUSIVE)
}

fn last_non_blank(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    editor.window_mut().wanted_col = Some(END_OF_LINE);
    vertical(editor, Forward, command.count() - 1)?;
    let text = editor.line().trim_white_end();
    to_col(editor, chars::prev_cluster(text, text.len()))?;
    Ok(past_if_exclusive(editor, Motion::INCLUSIVE))
}

fn middle_of_line(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let percent = command.explicit_count().filter(|&count| count <= 100).unwrap_or(50);
    let cell = Layout::new(editor, editor.window()).cells_of(editor.cursor().line) * percent / 100;
    to_cell(editor, cell)
}

/// With 'selection' `exclusive`, an inclusive motion selects its last character by going past it.
pub(in crate::command::normal) fn past_if_exclusive(state: &mut State, motion: Motion) -> Motion {
    let grows = state.visual.is_some_and(|visual| visual.start < state.cursor());
    if grows && motion.inclusive && state.has_item(opt::SELECTION, "exclusive") {
        state.set_cursor(state.cursor().with_col(chars::next_cluster(state.line(), state.cursor().col)));
        state.modal.pending.stepped_past = Some(state.cursor());
    }
    motion
}

/// The next such motion starts from the character that was selected last.
fn back_if_exclusive(state: &mut State) {
    let cursor = state.cursor();
    if state.modal.pending.stepped_past.take() == Some(cursor) && state.visual.is_some() {
        state.set_cursor(cursor.with_col(chars::prev_cluster(state.line(), cursor.col)));
    }
}

/// A motion forward that ended on the end of a line takes the last character in place of it.
pub(in crate::command::normal) fn off_line_end(state: &mut State, motion: Motion) -> Motion {
    let cursor = state.cursor();
    let may_stay = state.cursor_may_pass_end() && state.modal.suspended.is_none();
    if cursor.col == 0 || cursor.col < state.line().len() || may_stay {
        return motion;
    }
    state.set_cursor(cursor.with_col(chars::prev_cluster(state.line(), cursor.col)));
    Motion { inclusive: true, ..motion }
}

fn by_rows(editor: &mut Editor, direction: Direction, count: usize) -> Result<Motion> {
    if !editor.get(opt::WRAP) {
        return vertical(editor, direction, count);
    }
    let has_arrived = scroll::from_view(editor, |view| {
        let has_arrived = view.move_by_rows(direction, count);
        view.show_cursor_row();
        has_arrived
    });
    editor.window_mut().settled = None;
    has_arrived.or_beep().map(|()| Motion::EXCLUSIVE)
}

/// Goes to a cell of the cursor's screen row, which `x` picks from the width.
fn in_row(editor: &mut Editor, x: fn(usize) -> usize) {
    scroll::from_view(editor, |view| view.go_in_row(x(view.layout.width)));
}

fn row_start(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    in_row(editor, if command.last_char() == 'm' { |width| width / 2 } else { |_| 0 });
    let (col, line) = (editor.cursor().col, editor.line());
    let white = if command.last_char() == '^' { line.after(col).white_len() } else { 0 };
    let motion =
        if white > 0 { to_col(editor, (col + white).min(line.len() - 1))? } else { Motion::EXCLUSIVE };
    // A closed fold would have it be the first column.
    editor.fix_wanted_col();
    Ok(motion)
}

fn row_end(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    if command.count() > 1 && editor.get(opt::WRAP) {
        editor.window_mut().wanted_col = Some(END_OF_LINE);
        return by_rows(editor, Forward, command.count() - 1).map(|_| Motion::INCLUSIVE);
    }
    vertical(editor, Forward, command.count() - 1).ok();
    in_row(editor, |width| width - 1);
    if command.keys.last().is_some_and(|key| key.code == Code::End) {
        let text =
            editor.line().upto(chars::next_cluster(editor.line(), editor.cursor().col)).trim_white_end();
        to_col(editor, chars::prev_cluster(text, text.len()))?;
    }
    Ok(Motion::INCLUSIVE)
}

/// A closed fold counts as one word.
fn word_origin(state: &State, direction: Direction) -> Pos {
    match state.window().folds.closed_at(state.cursor().line) {
        None => state.cursor(),
        Some(fold) if direction.is_forward() => {
            let last = state.text().line(fold.last);
            Pos::new(fold.last, chars::prev_cluster(last, last.len()))
        }
        Some(fold) => Pos::new(fold.first, 0),
    }
}

fn word_forward(editor: &mut Editor, command: &mut Command, kind: WordKind) -> Result<Motion> {
    // `cw` leaves the white space after a word, as `ce` does.
    match editor.line().get(editor.cursor().col).filter(|_| command.operator == Some(Operator::Change)) {
        Some(&byte) if !is_white(byte) => return word_end(editor, command, kind, true),
        Some(_) if command.count() == 1 && editor.cpo('w') => return Ok(Motion::INCLUSIVE),
        _ => {}
    }
    let walked = editor.with_walker(word_origin(editor, Direction::Forward), |walker| {
        walker.word_forward(command.count(), kind, command.operator.is_some())
    });
    finish_forward(editor, command, walked, Motion::EXCLUSIVE)
}

fn word_end(editor: &mut Editor, command: &mut Command, kind: WordKind, may_stay: bool) -> Result<Motion> {
    back_if_exclusive(editor);
    let walked = editor.with_walker(word_origin(editor, Direction::Forward), |walker| {
        walker.word_end(command.count(), kind, may_stay)
    });
    finish_forward(editor, command, walked, Motion::INCLUSIVE)
}

/// For an operator, running into the end of the text is no failure.
fn finish_forward(
    state: &mut State,
    command: &Command,
    (arrived, pos): (bool, Pos),
    motion: Motion,
) -> Result<Motion> {
    let moved = pos > state.cursor();
    state.set_cursor(pos);
    let motion = if moved { off_line_end(state, motion) } else { motion };
    (arrived || command.operator.is_some()).or_beep()?;
    Ok(past_if_exclusive(state, motion))
}

fn word_back(editor: &mut Editor, command: &mut Command, kind: WordKind) -> Result<Motion> {
    let (arrived, pos) = editor.with_walker(word_origin(editor, Direction::Backward), |walker| {
        walker.word_back(command.count(), kind, false)
    });
    editor.set_cursor(pos);
    arrived.then_some(Motion::EXCLUSIVE).or_beep()
}

fn word_end_back(editor: &mut Editor, command: &mut Command, kind: WordKind) -> Result<Motion> {
    let (arrived, pos) =
        editor.with_walker(editor.cursor(), |walker| walker.word_end_back(command.count(), kind, false));
    editor.set_cursor(pos);
    arrived.then_some(Motion::INCLUSIVE).or_beep()
}

fn find_character(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let (letter, target) = (command.char(0), command.read_text(editor)?);
    let search = CharSearch {
        target,
        direction: Direction::forward_if(letter.is_lowercase()),
        until: matches!(letter, 't' | 'T'),
    };
    if !editor.typeahead.last_was_replayed {
        editor.search.character = search.clone();
    }
    go_to_character(editor, &search, command.count(), false)
}

fn find_again(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let mut search =
        Some(editor.search.character.clone()).filter(|search| !search.target.is_empty()).or_beep()?;
    if command.char(0) == ',' {
        search.direction = search.direction.reversed();
    }
    let must_move = search.until && command.count() == 1 && !editor.cpo(';');
    go_to_character(editor, &search, command.count(), must_move)
}

fn go_to_character(state: &mut State, search: &CharSearch, count: usize, must_move: bool) -> Result<Motion> {
    let origin = state.cursor();
    back_if_exclusive(state);
    let (found, pos) = state.with_walker(state.cursor(), |walker| {
        walker.find_in_line(&search.target, search.direction, count, must_move)
    });
    if !found {
        state.window_mut().cursor = origin;
        return Err(Error::beep());
    }
    if search.until && search.direction.is_forward() && state.virtual_edit() {
        state.set_cursor(state.pos_at_cell(pos.line, state.cells_at(pos).first - 1));
        return Ok(Motion::INCLUSIVE);
    }
    state.set_cursor(pos.with_col(match search.direction {
        _ if !search.until => pos.col,
        Forward => chars::prev_cluster(state.line(), pos.col),
        Backward => chars::next_cluster(state.line(), pos.col),
    }));
    Ok(past_if_exclusive(state, Motion::chars(search.direction.is_forward())))
}
