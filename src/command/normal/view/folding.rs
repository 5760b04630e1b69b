//! The `z` commands for folds.

use crate::action::display::folds;
use crate::action::edit::visual;
use crate::base::error::{OrBeep, Result, bail};
use crate::base::pos::{Direction, LineRange, Pos};
use crate::command::normal::Command;
use crate::command::normal::motions::jumps::jump;
use crate::command::normal::operators::Operator;
use crate::command::normal::row::Action::{Command as Does, Keys, Motion as Moves};
use crate::command::normal::row::{Motion, Row};
use crate::editor::Editor;
use crate::state::opt;

pub(in crate::command::normal) const ROWS: &[Row] = &[
    ("zF", Keys("zf_"), "Fold some lines"),
    ("zd zD zE", Does(delete), "Delete a fold, with those inside it, or all folds"),
    ("zo zO zc zC za zA", Does(open_or_close), "Open, close or toggle one level of folds, or all levels"),
    (
        "zv",
        Does(|e, _| {
            folds::reveal_cursor(e);
            Ok(())
        }),
        "Open folds to show the cursor",
    ),
    ("zm zM zr zR zx zX", Does(set_level), "Fold more or less everywhere, or go back to 'foldlevel'"),
    ("zn zN zi", Does(enable), "Turn folding off, on, or over"),
    ("zj zk [z ]z", Moves(to_edge), "The next or previous fold, or the edge of this one"),
];

/// The selected lines, or else the cursor's.
fn lines(editor: &mut Editor) -> LineRange {
    let lines =
        visual::region(editor, false).map_or(LineRange::one(editor.cursor().line), |region| region.lines());
    let start = editor.visual.map(|visual| visual.start.min(editor.cursor()));
    visual::end(editor);
    start.into_iter().for_each(|start| editor.set_cursor(start));
    lines
}

fn delete(editor: &mut Editor, command: &mut Command) -> Result {
    let lines = lines(editor);
    match command.last_char() {
        'E' if !matches!(&*editor.get(opt::FOLDMETHOD), "manual" | "marker") => {
            bail!(352, "Cannot erase folds with current 'foldmethod'")
        }
        'E' if editor.window().folds.is_empty() => Ok(()),
        'E' => folds::delete(editor, editor.text().all(), true),
        letter => folds::delete(editor, lines, letter == 'D'),
    }
}

fn open_or_close(editor: &mut Editor, command: &mut Command) -> Result {
    let (lines, letter) = (lines(editor), command.last_char());
    let closes = match letter.to_ascii_lowercase() {
        'a' => editor.window().folds.closed_at(lines.first).is_none(),
        other => other == 'c',
    };
    if closes {
        editor.set(opt::FOLDENABLE, true);
        editor.update_folds();
    }
    // Opening a closed fold whole reaches all that is in it.
    let lines = if letter.is_uppercase() && !closes { editor.window().folds.widen(lines) } else { lines };
    (0..command.count().min(crate::engine::changes::anchored::folds::MAX_DEPTH))
        .try_for_each(|_| folds::set(editor, lines, closes, letter.is_uppercase()))
}

fn set_level(editor: &mut Editor, command: &mut Command) -> Result {
    let (level, deepest, all) =
        (editor.get(opt::FOLDLEVEL), editor.window().folds.depth(), editor.text().all());
    let level = match command.last_char() {
        'm' => level.saturating_sub(command.count()),
        'M' => 0,
        'r' => (level + command.count()).min(deepest),
        'R' => deepest,
        _ => level,
    };
    folds::in_step(editor, all, |state, _| {
        state.set(opt::FOLDLEVEL, level);
        Ok(())
    })?;
    if !matches!(command.last_char(), 'r' | 'R') {
        editor.set(opt::FOLDENABLE, true);
    }
    if command.last_char() != 'r' {
        editor.window_mut().folds.set_all(all, None);
    }
    if matches!(command.last_char(), 'x' | 'X') {
        editor.window_mut().folds_made_from = None;
    }
    editor.update_folds();
    if command.last_char() == 'x' {
        folds::reveal_cursor(editor);
    }
    Ok(())
}

fn enable(editor: &mut Editor, command: &mut Command) -> Result {
    let enabled = command.last_char() == 'N' || command.last_char() == 'i' && !editor.get(opt::FOLDENABLE);
    folds::in_step(editor, LineRange::one(1), |state, _| {
        state.set(opt::FOLDENABLE, enabled);
        Ok(())
    })?;
    editor.update_folds();
    Ok(())
}

fn to_edge(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let folds = &editor.window().folds;
    let next = |&line: &usize| {
        let here = folds.widen(LineRange::one(line));
        match (command.char(0), command.char(1)) {
            ('[', _) => {
                folds.around(line).map(|fold| fold.lines.first).filter(|&first| first < here.first).last()
            }
            (']', _) => {
                folds.around(line).map(|fold| fold.lines.last).filter(|&last| last > here.last).last()
            }
            (_, letter) => folds.nearest_edge(line, Direction::forward_if(letter == 'j')),
        }
    };
    let line = std::iter::successors(Some(editor.cursor().line), next)
        .skip(1)
        .take(command.count())
        .last()
        .or_beep()?;
    jump(editor, Pos::new(line, 0));
    Ok(if command.operator == Some(Operator::Fold) { Motion::LINES } else { Motion::EXCLUSIVE })
}
