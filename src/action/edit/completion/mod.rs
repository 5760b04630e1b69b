//! Insert mode completion: the list of suggestions, and putting one of them in the text.

mod collector;
pub mod functions;
mod info;
pub mod sources;

use rustc_hash::FxHashSet;

use crate::action::edit::put;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{ByteCol, Direction, Pos};
use crate::editor::Editor;
use crate::engine::pattern::fuzzy;
use crate::engine::script::{Dict, Value, dict};
use crate::engine::text::Text;
use crate::screen::overlay::completion_menu;
use crate::state::autocommands::events::Event;
use crate::state::display::overlays::{Completion, Occasion, Suggestion};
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
                groups: [text("abbr_hlgroup")?, text("kind_hlgroup")?],
                ..Suggestion::default()
            });
        }
    }
    Ok(suggestions)
}

pub fn to_dict(suggestion: &Suggestion) -> Dict {
    let entry = dict! { "word" => suggestion.own_word(), "user_data" => suggestion.user_data.clone().unwrap_or_else(|| "".into()) };
    DETAILS.iter().zip(&suggestion.details).for_each(|(&name, text)| entry.insert(name, text));
    entry
}

/// What a source has to offer for the text from a column to the cursor.
#[derive(Default)]
pub struct Offer {
    pub col: ByteCol,
    pub suggestions: Vec<Suggestion>,
    pub refreshes: bool,
    /// For each source, how many of its suggestions are shown.
    pub limits: Vec<usize>,
    pub occasion: Occasion,
}

impl Offer {
    pub fn new(col: ByteCol, suggestions: Vec<Suggestion>) -> Offer {
        Offer { col, suggestions, ..Offer::default() }
    }
}

/// Makes an offer the completion in progress, with nothing selected.
pub fn install(state: &mut State, kind: &'static str, letter: Option<char>, offer: Offer) {
    let (cursor, Offer { col, suggestions, refreshes, limits, occasion }) = (state.cursor(), offer);
    let typed = state.line().between(col, cursor.col).to_vec();
    let mut completion = Completion {
        kind,
        letter,
        start: cursor.with_col(col.min(cursor.col)),
        original: typed.clone(),
        typed,
        suggestions,
        refreshes,
        limits,
        occasion,
        ..Completion::default()
    };
    completion.shown = shown(state, &completion, |_, _| true);
    state.completion = Some(completion);
}

pub fn is_fuzzy(state: &State, kind: &str) -> bool {
    !matches!(kind, "thesaurus" | "spell") && state.has_item(opt::COMPLETEOPT, "fuzzy")
}

/// The suggestions that pass a test against what was typed of them, in the order of the menu.
fn shown(state: &State, completion: &Completion, fits: impl Fn(&Suggestion, &[u8]) -> bool) -> Vec<usize> {
    let (all, typed) = (&completion.suggestions, |own: &Suggestion| completion.typed.after(own.lead));
    let mut shown: Vec<usize> =
        (0..all.len()).filter(|&index| fits(&all[index], typed(&all[index]))).collect();
    if is_fuzzy(state, completion.kind) && !state.has_item(opt::COMPLETEOPT, "nosort") {
        let score = |own: &Suggestion| fuzzy::find(own.own_word(), typed(own), true).map(|hit| hit.score);
        shown.sort_by_cached_key(|&index| std::cmp::Reverse(score(&all[index])));
    }
    let mut room = completion.limits.clone();
    shown.retain(|&index| {
        room.get_mut(all[index].source).is_none_or(|room| std::mem::replace(room, room.saturating_sub(1)) > 0)
    });
    shown
}

fn shared_start<'a>(mut all: impl Iterator<Item = &'a Suggestion>) -> &'a [u8] {
    let Some(first) = all.next().map(|first| &first.word) else { return &[] };
    let shared = |other: &Suggestion| {
        let pairs = first.iter().zip(&other.word);
        pairs.take_while(|(a, b)| a == b || other.ignores_case && a.eq_ignore_ascii_case(b)).count()
    };
    &first[..chars::char_start(first, all.map(shared).min().unwrap_or(first.len()))]
}

/// Whether the rest of the selected suggestion goes after the cursor.
fn preinserts(state: &State, occasion: Occasion) -> bool {
    let has = |item| state.has_item(opt::COMPLETEOPT, item);
    has("preinsert")
        && !has("fuzzy")
        && match occasion {
            Occasion::Asked => has("menuone"),
            Occasion::Typing => !state.get(opt::IGNORECASE) || state.get(opt::INFERCASE),
        }
}

/// What is to stand after the cursor.
fn preview<'a>(state: &State, completion: &'a Completion) -> &'a [u8] {
    let word = match completion.selection() {
        _ if completion.is_inserted => return &[],
        Some(selected) if preinserts(state, completion.occasion) => &selected.word,
        None if completion.occasion == Occasion::Typing && state.has_item(opt::COMPLETEOPT, "longest") => {
            shared_start(completion.in_menu())
        }
        _ => return &[],
    };
    word.strip_prefix(&completion.typed[..]).unwrap_or_default()
}

/// Takes what was put after the cursor out of the text again.
pub fn drop_preinserted(editor: &mut Editor) -> Result {
    let text = editor.completion.as_mut().map(|own| std::mem::take(&mut own.preinserted)).unwrap_or_default();
    let cursor = editor.cursor();
    if !text.is_empty() && editor.line().after(cursor.col).starts_with(&text) {
        editor.edit_line(cursor.line, cursor.col..cursor.col + text.len(), b"")?;
        editor.set_cursor(cursor);
    }
    Ok(())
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
    let Some(occasion) = editor.completion.as_ref().map(|own| own.occasion) else { return Ok(()) };
    if preinserts(editor, occasion) {
        return step(editor, direction, 1, false);
    }
    let is_fuzzy = is_fuzzy(editor, kind);
    if let Some(completion) = editor.completion.as_mut().filter(|_| longest && occasion == Occasion::Asked) {
        let score =
            |own: &Suggestion| is_fuzzy.then(|| Some(fuzzy::find(&own.word, &completion.typed, true)?.score));
        let best = completion.in_menu().map(score).max();
        let shared = shared_start(completion.in_menu().filter(|own| Some(score(own)) == best));
        if shared.len() > completion.typed.len() {
            completion.typed = shared.to_vec();
        }
    }
    if longest || no_select || occasion == Occasion::Typing {
        show(editor)
    } else if is_fuzzy && !no_insert && direction.is_forward() {
        // The menu is in the order of the scores, but what goes in at once is what was found first.
        if let Some(own) = &mut editor.completion {
            own.selected = own.shown.iter().position(|&index| index == 0).and_then(|at| at.checked_sub(1));
        }
        step(editor, direction, 1, true)
    } else {
        step(editor, direction, 1, !no_insert)
    }
}

/// Selects another suggestion. Past either end comes what was typed.
pub fn step(editor: &mut Editor, direction: Direction, count: usize, inserts: bool) -> Result {
    let inserts = inserts
        && !preinserts(editor, editor.completion.as_ref().map(|own| own.occasion).unwrap_or_default());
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

/// Keeps the suggestions that fit new text that the user has typed.
pub fn narrow(editor: &mut Editor, typed: Vec<u8>) -> Result {
    let Some(mut completion) = editor.completion.take() else { return Ok(()) };
    let (has, is_fuzzy) = (|item| editor.has_item(opt::COMPLETEOPT, item), is_fuzzy(editor, completion.kind));
    let selects = preinserts(editor, completion.occasion)
        || completion.occasion == Occasion::Asked && has("noinsert") && !has("noselect");
    let fits = |own: &Suggestion, typed: &[u8]| {
        own.always_fits
            || own.own_word().starts_with(typed)
            || own.ignores_case && own.own_word().upto(typed.len()).eq_ignore_ascii_case(typed)
            || is_fuzzy && fuzzy::find(own.own_word(), typed, true).is_some()
    };
    let selected = completion.selected.and_then(|index| completion.shown.get(index).copied());
    completion.typed = typed;
    completion.shown = shown(editor, &completion, fits);
    let nearest = |old| if is_fuzzy { 0 } else { completion.shown.partition_point(|&index| index < old) };
    let selected =
        selected.filter(|_| completion.occasion == Occasion::Asked).map(nearest).or(selects.then_some(0));
    completion.selected =
        selected.zip(completion.shown.len().checked_sub(1)).map(|(index, last)| index.min(last));
    (completion.is_inserted, completion.enter_accepts) = (false, completion.selected.is_some());
    editor.completion = Some(completion);
    show(editor)
}

/// Makes the text what the completion now stands for.
pub fn show(editor: &mut Editor) -> Result {
    drop_preinserted(editor)?;
    let Some(completion) = &editor.completion else { return Ok(()) };
    let word =
        completion.selection().filter(|_| completion.is_inserted).map_or(&completion.typed, |own| &own.word);
    let (start, cursor, rest) = (completion.start, editor.cursor(), preview(editor, completion).to_vec());
    let (end, text) = (start.col + word.len(), [&word[..], &rest].concat());
    if editor.line().between(start.col, cursor.col) != text {
        editor.edit_line(start.line, start.col..cursor.col, &text)?;
    }
    if !text.is_empty() && editor.buffer().undo.is_open() {
        // Vim types it anew, even if it is what was there.
        let (buffer, last) = (editor.buffer().id, start.col + chars::prev_cluster(&text, text.len()));
        editor.note_change_place(buffer, start.with_col(last), false);
    }
    if editor.cursor().col != end {
        editor.set_cursor(start.with_col(end));
    }
    editor.completion.iter_mut().for_each(|completion| completion.preinserted.clone_from(&rest));
    announce(editor)
}

fn announce(editor: &mut Editor) -> Result {
    let is_automatic = editor.completion.as_ref().is_some_and(|own| own.occasion == Occasion::Typing);
    let least = if is_automatic || editor.has_item(opt::COMPLETEOPT, "menuone") {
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

/// A suggestion of several lines is one line while the user picks. This breaks it up.
pub fn break_lines(state: &mut State, start: Pos) -> Result {
    let cursor = state.cursor();
    let text = state.line().between(start.col, cursor.col);
    if cursor.line == start.line && text.contains(&b'\n') {
        let lines: Text = text.split(|&byte| byte == b'\n').collect();
        state.edit_line(start.line, start.col..cursor.col, b"")?;
        let end = put::insert_text(state, start, &lines)?;
        state.set_cursor(end);
    }
    Ok(())
}

/// Ends the completion in progress, and gives it.
pub fn end(editor: &mut Editor) -> Option<Completion> {
    info::hide(editor);
    editor.completion.take()
}
