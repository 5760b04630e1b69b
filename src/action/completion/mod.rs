//! Insert mode completion: the list of suggestions, and putting one of them in the text.

pub mod sources;

use rustc_hash::FxHashSet;

use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{ByteCol, Direction};
use crate::editor::Editor;
use crate::engine::script::{Dict, Value, dict};
use crate::state::events::Event;
use crate::state::overlays::{Completion, Suggestion};
use crate::state::{State, opt};

const DETAILS: [&str; 4] = ["abbr", "kind", "menu", "info"];

/// The suggestions in a list that a script made. Repeats are dropped, unless they say `dup`.
pub fn from_values(values: &[Value]) -> Result<Vec<Suggestion>> {
    let (mut seen, mut suggestions) = (FxHashSet::default(), Vec::new());
    for value in values {
        let entry = if let Value::Dict(entry) = value {
            entry.clone()
        } else {
            dict! { "word" => value.to_str()? }
        };
        let text = |name| entry.string(name).map(|text| text.unwrap_or_default().to_vec());
        let word = text("word")?;
        if (!word.is_empty() || entry.flag("empty")?) && (seen.insert(word.clone()) || entry.flag("dup")?) {
            let details = [text(DETAILS[0])?, text(DETAILS[1])?, text(DETAILS[2])?, text(DETAILS[3])?];
            suggestions.push(Suggestion {
                word,
                details,
                user_data: entry.get("user_data"),
                ignores_case: entry.flag("icase")?,
                always_fits: entry.flag("equal")?,
            });
        }
    }
    Ok(suggestions)
}

pub fn to_dict(suggestion: &Suggestion) -> Dict {
    let entry = dict! { "word" => &suggestion.word, "user_data" => suggestion.user_data.clone().unwrap_or_else(|| "".into()) };
    DETAILS.iter().zip(&suggestion.details).for_each(|(&name, text)| entry.insert(name, text));
    entry
}

/// Begins with these suggestions for the text from `col` to the cursor, and goes to the first one.
pub fn begin(
    editor: &mut Editor,
    kind: &'static str,
    col: ByteCol,
    suggestions: Vec<Suggestion>,
    direction: Direction,
) -> Result {
    let cursor = editor.cursor();
    let typed = editor.line().between(col, cursor.col).to_vec();
    let shown = (0..suggestions.len()).collect();
    let mut completion = Completion {
        kind,
        start: cursor.with_col(col.min(cursor.col)),
        original: typed.clone(),
        typed,
        suggestions,
        shown,
        ..Completion::default()
    };
    let has = |item| editor.has_item(opt::COMPLETEOPT, item);
    let (longest, no_select, no_insert) =
        (has("longest") && kind != "eval", has("noselect"), has("noinsert"));
    if longest && let Some(first) = completion.suggestions.first() {
        let shared = |other: &Suggestion| {
            first
                .word
                .iter()
                .zip(&other.word)
                .take_while(|(a, b)| a == b || other.ignores_case && a.eq_ignore_ascii_case(b))
                .count()
        };
        let len = completion.suggestions.iter().map(shared).min().unwrap_or(0);
        completion.typed = if len > completion.typed.len() {
            first.word[..chars::char_start(&first.word, len)].to_vec()
        } else {
            completion.typed
        };
    }
    editor.completion = Some(completion);
    editor.script.set_vim("completed_item", Dict::new());
    if longest || no_select { show(editor) } else { step(editor, direction, 1, !no_insert) }
}

/// Selects another suggestion. Past either end comes what was typed.
pub fn step(editor: &mut Editor, direction: Direction, count: usize, inserts: bool) -> Result {
    let Some(completion) = editor.completion.as_mut() else { return Ok(()) };
    let last = completion.shown.len().checked_sub(1);
    completion.selected = match (completion.selected, direction) {
        (None, Direction::Forward) => last.map(|_| 0),
        (None, Direction::Backward) => last,
        (Some(index), _) => {
            Some(direction.step(index, count).min(last.unwrap_or(0))).filter(|&next| next != index)
        }
    };
    let keeps_text = !inserts && completion.is_inserted;
    completion.is_inserted = inserts;
    if keeps_text { announce(editor) } else { show(editor) }
}

/// Keeps the suggestions that start with new text that the user has typed.
pub fn narrow(editor: &mut Editor, typed: Vec<u8>) -> Result {
    let selects =
        editor.has_item(opt::COMPLETEOPT, "noinsert") && !editor.has_item(opt::COMPLETEOPT, "noselect");
    let Some(completion) = editor.completion.as_mut() else { return Ok(()) };
    let fits = |own: &Suggestion| {
        own.always_fits
            || own.word.starts_with(&typed)
            || own.ignores_case && own.word.upto(typed.len()).eq_ignore_ascii_case(&typed)
    };
    completion.shown =
        (0..completion.suggestions.len()).filter(|&index| fits(&completion.suggestions[index])).collect();
    (completion.selected, completion.is_inserted) =
        ((selects && !completion.shown.is_empty()).then_some(0), false);
    completion.typed = typed;
    show(editor)
}

/// Makes the text what the completion now stands for.
pub fn show(editor: &mut Editor) -> Result {
    let Some(completion) = &editor.completion else { return Ok(()) };
    let word = completion
        .selection()
        .filter(|_| completion.is_inserted)
        .map_or(&completion.typed, |own| &own.word)
        .clone();
    let (start, cursor) = (completion.start, editor.cursor());
    if editor.line().between(start.col, cursor.col) != word {
        editor.edit_line(start.line, start.col..cursor.col, &word)?;
        editor.set_cursor(start.with_col(start.col + word.len()));
    }
    announce(editor)
}

fn announce(editor: &mut Editor) -> Result {
    let least = if editor.has_item(opt::COMPLETEOPT, "menuone") {
        1
    } else if editor.has_item(opt::COMPLETEOPT, "menu") {
        2
    } else {
        usize::MAX
    };
    let Some(completion) = editor.completion.as_mut() else { return Ok(()) };
    completion.has_menu = completion.shown.len() >= least;
    let item = completion.selection().map(to_dict).unwrap_or_default();
    if completion.is_inserted {
        editor.script.set_vim("completed_item", item.clone());
    }
    let details = menu_place(editor);
    if details.is_empty() || !editor.listens_to(Event::CompleteChanged) {
        return Ok(());
    }
    details.insert("completed_item", item);
    editor.with_text_locked(|editor| editor.fire_with(Event::CompleteChanged, None, details))
}

/// What `pum_getpos()` gives.
pub fn menu_place(state: &State) -> Dict {
    let Some((area, completion)) = crate::screen::completion_menu::area(state).zip(state.completion.as_ref())
    else {
        return Dict::new();
    };
    let size = completion.shown.len();
    dict! { "height" => area.rows, "width" => area.cols, "row" => area.row, "col" => area.col, "size" => size, "scrollbar" => Value::Bool(size > area.rows) }
}
