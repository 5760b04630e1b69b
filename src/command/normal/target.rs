//! Finding the text that an operator is to work on: the selection, or the motion that follows.

use super::Command;
use super::motions::moves;
use super::operators::{self, Operator};
use super::row::{Action, Motion};
use crate::action::display::{diff, folds};
use crate::action::edit::{Region, visual};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{Error, OrBeep, Result};
use crate::base::key::Code;
use crate::base::pos::{Pos, Shape};
use crate::editor::Editor;
use crate::state::input::mode::Mode;
use crate::state::input::redo::Change;
use crate::state::{State, opt};

pub(super) struct Target {
    pub region: Region,
    /// Where the cursor was when the operator was typed.
    pub origin: Pos,
    /// The count that is left for the operator itself, which it has only with a selection.
    pub count: usize,
    pub is_jump: bool,
    pub is_forced: bool,
    /// The motion ended in the first column, and was pulled back to the line before.
    pub was_pulled_back: bool,
}

pub(super) fn operate(editor: &mut Editor, command: &mut Command, operator: Operator) -> Result {
    if operator == Operator::Fold {
        folds::check_can_create(editor)?;
    }
    let wanted = editor.fix_wanted_col();
    let mut target = if editor.visual.is_some() {
        selected(editor, command, operator)?
    } else {
        by_motion(editor, command, operator)?
    };
    let after_motion = editor.window().wanted_col.unwrap_or(wanted);
    editor.set_cursor(target.region.start);
    if matches!(operator, Operator::Shift(_)) {
        editor.window_mut().wanted_col = Some(after_motion);
    }
    if operator == Operator::Delete && !target.is_forced {
        target.region = whole_lines_if_nothing_is_left(editor, target.region);
    }
    let keeps_column =
        target.region.shape == Shape::Lines && !target.was_pulled_back && !editor.get(opt::STARTOFLINE);
    operators::apply(editor, command, operator, target)?;
    if keeps_column && matches!(operator, Operator::Delete | Operator::Shift(_) | Operator::Reindent) {
        editor.window_mut().wanted_col = Some(wanted);
        let line = editor.cursor().line;
        editor.keep_column_in(line);
    }
    if matches!(operator, Operator::Delete | Operator::Shift(_)) {
        editor.forget_wanted_col();
    }
    Ok(())
}

fn selected(editor: &mut Editor, command: &Command, operator: Operator) -> Result<Target> {
    let repeated = editor.redo.repeated_selection.take();
    let mut region = visual::region(editor, !operator.works_on_lines()).or_beep()?;
    if let Some(size) = repeated.filter(|size| size.shape == Shape::Block) {
        region = Region { start: editor.visual.or_beep()?.start, end: editor.cursor(), ..region };
        visual::square(editor, &mut region, Some(size.cells));
    }
    let size = repeated.unwrap_or_else(|| visual::size(editor, &region));
    if operator.is_repeatable(editor) {
        editor.redo.start(Change {
            register: command.register,
            count: command.given_count,
            keys: command.keys.to_vec(),
            selection: Some(size),
        });
    }
    editor.modal.select_again.take_if(|_| !matches!(operator, Operator::Yank | Operator::Function));
    let origin = editor.cursor();
    if repeated.is_some() {
        editor.visual = None;
    } else {
        editor.redo.last_selection_size = Some(size);
        visual::end(editor);
        if let Some((area, shape)) = editor.buffer_mut().marks.visual.as_mut().zip(command.selected_as) {
            area.shape = shape;
        }
    }
    Ok(Target {
        region,
        origin,
        count: command.count(),
        is_jump: false,
        is_forced: false,
        was_pulled_back: false,
    })
}

fn by_motion(editor: &mut Editor, command: &mut Command, operator: Operator) -> Result<Target> {
    let (origin, window, buffer) = (editor.cursor(), editor.current, editor.buffer().id);
    editor.modal.pending.operator = operator.name();
    let outcome = read_motion(editor, command, operator);
    let Mode::OperatorPending(forced) = std::mem::take(&mut editor.mode) else { return Err(Error::beep()) };
    let motion = outcome?;
    (editor.current == window && editor.buffer().id == buffer && origin.line <= editor.last_line())
        .or_beep()?;
    if operator.is_repeatable(editor) {
        command.remember(editor);
    }
    let mut target = Target {
        region: Region::of_lines(Default::default()),
        origin,
        count: 1,
        is_jump: motion.is_jump,
        is_forced: forced.is_some(),
        was_pulled_back: false,
    };
    // `gn`, and a mapping that runs `:normal v`, give a selection in place of a motion.
    if let Some(region) = visual::region(editor, !operator.works_on_lines()) {
        visual::end(editor);
        return Ok(Target { region, ..target });
    }
    let from = motion.start.unwrap_or(origin).min(editor.text().end_of(editor.last_line()).max(origin));
    let (start, end) = match editor.cursor() {
        to if from < to || motion.shape == Shape::Lines => {
            over_folds(editor, from.min(to), from.max(to), motion)
        }
        to => (to, from),
    };
    let inclusive = if forced == Some(Shape::Chars) {
        motion.shape == Shape::Chars && !motion.inclusive
    } else {
        motion.inclusive
    };
    target.region = Region {
        is_virtual: editor.virtual_edit(),
        ..Region::new(start, end, forced.unwrap_or(motion.shape), inclusive)
    };
    if target.region.shape == Shape::Block {
        visual::square(editor, &mut target.region, None);
    } else if !motion.takes_line_break {
        target.was_pulled_back = pull_back(editor, &mut target.region);
    }
    Ok(target)
}

/// An operator takes all of a closed fold that it touches, unless it goes back by characters.
fn over_folds(state: &State, start: Pos, end: Pos, motion: Motion) -> (Pos, Pos) {
    let folds = &state.window().folds;
    let touches_end = end.col > 0 || motion.inclusive || motion.shape == Shape::Lines;
    let start = folds.closed_at(start.line).map_or(start, |fold| Pos::new(fold.first, 0));
    (
        start,
        folds.closed_at(end.line).filter(|_| touches_end).map_or(end, |fold| state.text().end_of(fold.last)),
    )
}

/// Reads and runs the motion, and adds its keys and count to the operator's.
fn read_motion(editor: &mut Editor, command: &mut Command, operator: Operator) -> Result<Motion> {
    editor.mode = Mode::OperatorPending(None);
    let own_keys = command.keys.clone();
    loop {
        editor.notice_mode();
        let mut next = Command { operator: Some(operator), keys: Default::default(), ..*command };
        let first = editor.key();
        let action = super::read(editor, &mut next, first)?;
        let motion = match (next.char(0), action) {
            ('v' | 'V' | '\x16', _) => {
                editor.mode = Mode::OperatorPending(
                    [Shape::Chars, Shape::Lines, Shape::Block]
                        .into_iter()
                        .find(|shape| shape.letter() == next.char(0)),
                );
                None
            }
            ('\x1b' | '\x03', _) => return Err(Error::cancelled()),
            // `do` and `dp` only look like a delete.
            (letter @ ('o' | 'p'), _) if operator == Operator::Delete => {
                let name = next.explicit_count().map(|number| number.to_string()).unwrap_or_default();
                command.keys.extend(next.keys);
                command.remember(editor);
                return diff::copy(editor, None, name.as_bytes(), letter == 'p').and(Err(Error::cancelled()));
            }
            _ if next.keys[0].code == Code::Ignore || next.keys[0].code == Code::CursorHold => None,
            _ if next.keys == own_keys || next.keys[..] == own_keys[own_keys.len() - 1..] => {
                Some(moves::whole_lines(editor, &mut next)?)
            }
            (_, Action::Motion(motion)) => Some(motion(editor, &mut next)?),
            _ => return Err(Error::beep()),
        };
        command.given_count = next.given_count;
        command.keys.extend(next.keys);
        if let Some(motion) = motion {
            return Ok(motion);
        }
    }
}

/// `:help o_v`: an exclusive motion to the first column ends in the line before, and if it also
/// began in the indent it takes whole lines.
fn pull_back(state: &State, region: &mut Region) -> bool {
    if region.shape != Shape::Chars
        || region.inclusive
        || region.end.col > 0
        || region.end.line == region.start.line
    {
        return false;
    }
    let line = state.text().line(region.end.line - 1);
    region.end.line -= 1;
    if region.start.col <= state.text().line(region.start.line).white_len() {
        region.shape = Shape::Lines;
    } else if !line.is_empty() {
        (region.end.col, region.inclusive) = (chars::prev_cluster(line, line.len()), true);
    }
    true
}

/// `:help d-special`
fn whole_lines_if_nothing_is_left(state: &State, region: Region) -> Region {
    let text = state.text();
    let leaves_only_white = region.start.col <= text.line(region.start.line).white_len()
        && text.line(region.end.line).after(region.past_end(text).col).skip_white().is_empty();
    let applies = region.shape == Shape::Chars && !region.is_selection && region.lines().count() > 1;
    if applies && leaves_only_white { Region { shape: Shape::Lines, ..region } } else { region }
}
