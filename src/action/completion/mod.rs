//! Insert mode completion: the list of suggestions, and putting one of them in the text.

mod info;
pub mod sources;

use rustc_hash::FxHashSet;

use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{ByteCol, Direction};
use crate::editor::Editor;
use crate::engine::script::{Dict, Value, dict};
use crate::screen::overlay::completion_menu;
use crate::state::display::overlays::{Completion, Suggestion};
use crate::state::events::Event;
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
                resumes_at: 0,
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

/// What a source has to offer for the text from a column to the cursor.
#[derive(Default)]
pub struct Offer {
    pub col: ByteCol,
    pub suggestions: Vec<Suggestion>,
    pub refreshes: bool,
}

impl Offer {
    pub fn new(col: ByteCol, suggestions: Vec<Suggestion>) -> Offer {
        Offer { col, suggestions, refreshes: false }
    }
}

/// Makes an offer the completion in progress, with nothing selected.
pub fn install(state: &mut State, kind: &'static str, letter: Option<char>, offer: Offer) {
    let (cursor, Offer { col, suggestions, refreshes }) = (state.cursor(), offer);
    let typed = state.line().between(col, cursor.col).to_vec();
    let (start, shown) = (cursor.with_col(col.min(cursor.col)), (0..suggestions.len()).collect());
    state.completion = Some(Completion {
        kind,
        letter,
        start,
        original: typed.clone(),
        typed,
        suggestions,
        shown,
        refreshes,
        ..Completion::default()
    });
}

/// Begins with an offer, and goes to its first suggestion unless 'completeopt' says otherwise.
pub fn begin(
    editor: &mut Editor,
    kind: &'static str,
    letter: Option<char>,
    offer: Offer,
    direction: Direction,
) -> Result {
    install(editor, kind, letter, offer);
    editor.script.set_vim("completed_item", Dict::new());
    let [longest, no_select, no_insert] =
        ["longest", "noselect", "noinsert"].map(|item| editor.has_item(opt::COMPLETEOPT, item));
    if let Some(completion) = editor.completion.as_mut().filter(|_| longest)
        && let Some(first) = completion.suggestions.first()
    {
        let shared = |other: &Suggestion| {
            first
                .word
                .iter()
                .zip(&other.word)
                .take_while(|(a, b)| a == b || other.ignores_case && a.eq_ignore_ascii_case(b))
                .count()
        };
        let len = completion.suggestions.iter().map(shared).min().unwrap_or(0);
        if len > completion.typed.len() {
            completion.typed = first.word[..chars::char_start(&first.word, len)].to_vec();
        }
    }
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
    (completion.is_inserted, completion.enter_accepts) = (inserts, !inserts);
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
    let selected =
        completion.selected.and_then(|index| completion.shown.get(index).copied()).or(selects.then_some(0));
    completion.shown =
        (0..completion.suggestions.len()).filter(|&index| fits(&completion.suggestions[index])).collect();
    let nearest = |old| {
        Some(
            completion
                .shown
                .partition_point(|&index| index < old)
                .min(completion.shown.len().checked_sub(1)?),
        )
    };
    (completion.selected, completion.typed) = (selected.and_then(nearest), typed);
    (completion.is_inserted, completion.enter_accepts) = (false, true);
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
    completion.has_menu = completion.suggestions.len() >= least && !completion.shown.is_empty();
    let item = completion.selection().map(to_dict).unwrap_or_default();
    if completion.is_inserted {
        editor.script.set_vim("completed_item", item.clone());
    }
    info::show(editor)?;
    let details = menu_place(editor);
    if details.is_empty() || !editor.listens_to(Event::CompleteChanged) {
        return Ok(());
    }
    details.insert("completed_item", item);
    editor.with_text_locked(|editor| editor.fire_with(Event::CompleteChanged, None, details))
}

/// What `pum_getpos()` gives.
pub fn menu_place(state: &State) -> Dict {
    let Some((area, completion)) = completion_menu::area(state).zip(state.completion.as_ref()) else {
        return Dict::new();
    };
    let size = completion.shown.len();
    dict! { "height" => area.rows, "width" => area.cols, "row" => area.row, "col" => area.col, "size" => size, "scrollbar" => Value::Bool(size > area.rows) }
}

/// Ends the completion in progress, and gives it.
pub fn end(editor: &mut Editor) -> Option<Completion> {
    info::hide(editor);
    editor.completion.take()
}
