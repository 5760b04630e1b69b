//! The keys for spelling: `]s`, `z=`, `zg` and their kin.

use std::ops::Range;

use super::Command;
use super::motions::jumps::bracket_direction;
use super::row::Action::{Command as Does, Motion as Moves};
use super::row::{Motion, Row};
use crate::action::asking::dialog;
use crate::action::display::spelling::suggesting;
use crate::action::display::spelling::word_files::{self, Keeping, Ruling};
use crate::action::display::{folds, spelling};
use crate::action::edit::visual;
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Error, OrBeep, Result, err};
use crate::base::key::{self, Key};
use crate::base::pos::ByteCol;
use crate::editor::Editor;
use crate::engine::spelling::{Flaw, Suggestion};
use crate::state::input::redo::Change;
use crate::state::opt;

pub(super) const ROWS: &[Row] = &[
    (
        "]s [s ]S [S ]r [r",
        Moves(to_mistake),
        "The next or previous spelling mistake; with S a bad word, with r a rare one",
    ),
    ("z=", Does(pick_suggestion), "Replace the word with a suggestion"),
    (
        "zg zG zw zW zu",
        Does(rule),
        "Mark the word as good or wrong, in upper case until exit, or after u take that back",
    ),
];

fn to_mistake(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let mut pos = editor.cursor();
    let kind =
        [('S', Flaw::Bad), ('r', Flaw::Rare)].into_iter().find(|it| it.0 == command.char(1)).map(|it| it.1);
    for _ in 0..command.count() {
        pos = spelling::next_mistake(editor, pos, bracket_direction(command), kind)?.or_beep()?;
    }
    super::motions::jumps::jump(editor, pos);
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

/// What a suggestion makes of the bad word, of which it may replace only a part.
fn with_rest(suggestion: &Suggestion, word: &[u8]) -> Vec<u8> {
    cat!(suggestion.text, word.after(suggestion.replaces))
}

fn list_suggestions(editor: &mut Editor, text: &[u8], len: usize, suggestions: &[Suggestion]) {
    editor.print_line(format!("Change \"{}\" to:", text[..len].as_bstr()));
    for (it, number) in suggestions.iter().zip(1..) {
        let mut line = format!("{number:2} \"{}\"", with_rest(it, &text[..len]).as_bstr());
        if it.replaces > len {
            line += &format!(" < \"{}\"", text[..it.replaces].as_bstr());
        }
        if editor.get(opt::VERBOSE) > 0 {
            let sound = if editor.has_item(opt::SPELLSUGGEST, "fast") {
                String::new()
            } else {
                format!(" - {}", it.sound)
            };
            line = format!("{line:30} ({}{sound})", it.score);
        }
        editor.print_line(line);
    }
}

fn pick_suggestion(editor: &mut Editor, command: &mut Command) -> Result {
    editor.speller()?;
    let cols = subject(editor).map_err(|_| Error::beep())?;
    let (text, len, line) = (editor.line()[cols.start..].to_vec(), cols.len(), editor.cursor().line);
    let needs_capital = editor.buffer().starts_sentence(line, cols.start);
    let limit =
        editor.get(opt::SPELLSUGGEST).split(',').find_map(|item| item.parse().ok()).unwrap_or(usize::MAX);
    let suggestions = suggesting::suggest(
        editor,
        &text,
        len,
        limit.min(editor.get(opt::LINES).saturating_sub(2)),
        needs_capital,
    )?;
    let index = match (suggestions.len(), command.explicit_count()) {
        (0, _) => Err("Sorry, no suggestions".into()),
        (found, Some(count)) if count > found => Err(format!("Sorry, only {found} suggestions")),
        (_, Some(count)) => Ok(Some(count - 1)),
        (found, None) => {
            list_suggestions(editor, &text, len, &suggestions);
            let number = dialog::read_number(editor, found + 1);
            editor.messages.clear();
            Ok(usize::try_from(number - 1).ok().filter(|&index| index < found))
        }
    };
    let Some(index) = index.map_err(|why: String| editor.message(why)).ok().flatten() else { return Ok(()) };
    let (new, len) = (with_rest(&suggestions[index], &text[..len]), len.max(suggestions[index].replaces));
    editor.redo.start(Change {
        keys: key::typing(b"ciw").chain(key::typing(&new)).chain([Key::ESC]).collect(),
        ..Change::default()
    });
    spelling::replace(editor, cols.start..cols.start + len, &new)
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
    if editor.get(opt::SPELL) {
        editor.load_speller()?;
    }
    let cols = subject(editor)?;
    let word = editor.line()[cols].to_vec();
    word_files::rule(
        editor,
        &word,
        ruling,
        if letter.is_uppercase() { Keeping::UntilExit } else { Keeping::InFile(command.count()) },
    )
}
