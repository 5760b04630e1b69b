//! The keys for spelling: `]s`, `z=`, `zg` and their kin.

use std::ops::Range;

use super::Command;
use super::jumps::bracket_direction;
use super::row::Action::{Command as Does, Motion as Moves};
use super::row::{Motion, Row};
use crate::action::dialog;
use crate::action::display::spelling::{Keeping, Ruling};
use crate::action::display::{folds, spelling};
use crate::action::edit::visual;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Error, OrBeep, Result, err};
use crate::base::key::{self, Key};
use crate::base::pos::ByteCol;
use crate::editor::Editor;
use crate::engine::spelling::Flaw;
use crate::state::input::redo::Change;
use crate::state::opt;

pub(super) const ROWS: &[Row] = &[
    ("]s [s ]S [S", Moves(to_mistake), "The next or previous spelling mistake; with S, only a bad word"),
    ("z=", Does(pick_suggestion), "Replace the word with a suggestion"),
    (
        "zg zG zw zW zu",
        Does(rule),
        "Mark the word as good or wrong, in upper case until exit, or after u take that back",
    ),
];

fn to_mistake(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let mut pos = editor.cursor();
    for _ in 0..command.count() {
        pos = spelling::next_mistake(editor, pos, bracket_direction(command), command.char(1) == 'S')?
            .or_beep()?;
    }
    super::jumps::jump(editor, pos);
    folds::reveal_for(editor, "search");
    Ok(Motion::EXCLUSIVE)
}

/// The selection, which must lie in one line, or else the word at the cursor.
fn subject(editor: &mut Editor) -> Result<Range<ByteCol>> {
    let Some(region) = visual::region(editor, false) else {
        return spelling::word_at_cursor(editor).ok_or_else(|| err!(349, "No identifier under cursor"));
    };
    let cols = (region.lines().count() == 1).then(|| region.cols_in(editor, region.start.line));
    visual::end(editor);
    cols.filter(|cols| !cols.is_empty()).or_beep()
}

fn pick_suggestion(editor: &mut Editor, command: &mut Command) -> Result {
    editor.speller()?;
    let cols = subject(editor).map_err(|_| Error::beep())?;
    let (word, needs_capital) =
        (editor.line()[cols.clone()].to_vec(), spelling::starts_sentence(editor, cols.start));
    let limit =
        editor.get(opt::SPELLSUGGEST).split(',').find_map(|item| item.parse().ok()).unwrap_or(usize::MAX);
    let most = command.explicit_count().unwrap_or(limit.min(editor.get(opt::LINES) - 2));
    let suggestions = spelling::suggest(editor, &word, most, needs_capital)?;
    let index = match (suggestions.len(), command.explicit_count()) {
        (0, _) => Err("Sorry, no suggestions".into()),
        (found, Some(count)) if count > found => Err(format!("Sorry, only {found} suggestions")),
        (_, Some(count)) => Ok(Some(count - 1)),
        (found, None) => {
            editor.print_line(format!("Change \"{}\" to:", word.as_bstr()));
            suggestions
                .iter()
                .zip(1..)
                .for_each(|(other, number)| editor.print_line(format!("{number:2} \"{other}\"")));
            Ok(dialog::read_choice(
                editor,
                found,
                "Type number and <Enter> or click with the mouse (q or empty cancels): ",
            )?)
        }
    };
    let Some(index) = index.map_err(|why: String| editor.message(why)).ok().flatten() else { return Ok(()) };
    let new = suggestions[index].as_bytes();
    editor.redo.start(Change {
        keys: key::typing(b"ciw").chain(key::typing(new)).chain([Key::ESC]).collect(),
        ..Change::default()
    });
    spelling::replace(editor, cols, new)
}

fn rule(editor: &mut Editor, command: &mut Command) -> Result {
    let takes_back = command.char(1) == 'u';
    let letter = if takes_back { command.read_name(editor)? } else { command.char(1) };
    let ruling = match letter.to_ascii_lowercase() {
        'g' | 'w' if takes_back => Ruling::TakenBack,
        'g' => Ruling::Has(None),
        'w' => Ruling::Has(Some(Flaw::Bad)),
        _ => return Err(Error::beep()),
    };
    let cols = subject(editor)?;
    let word = editor.line()[cols].to_vec();
    spelling::rule(
        editor,
        &word,
        ruling,
        if letter.is_uppercase() { Keeping::UntilExit } else { Keeping::InFile(command.count()) },
    )
}
