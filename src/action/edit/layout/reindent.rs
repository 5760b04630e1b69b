//! Working out the indent of a line from the code around it, and the keys that ask for that.

use super::indent;
use crate::action::asking::callback;
use crate::base::bytes::{Scan, plural};
use crate::base::error::Result;
use crate::base::interrupt;
use crate::base::key::{self, Key};
use crate::base::pos::{Line, LineRange, Pos};
use crate::editor::Editor;
use crate::engine::indent::{c, lisp};
use crate::state::{State, opt};

/// When a key of 'cinkeys' or 'indentkeys' has its line indented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    Instead,
    Before,
    After,
}

/// Whether lines are indented by their code as they are typed.
pub fn is_automatic(state: &State) -> bool {
    let lisp = state.get(opt::LISP) && state.get(opt::AUTOINDENT);
    (lisp || state.get(opt::CINDENT) || state.is_set(opt::INDENTEXPR)) && !state.get(opt::PASTE)
}

fn is_lisp(state: &State) -> bool {
    state.get(opt::LISP) && !state.has_item(opt::LISPOPTIONS, "expr:1")
}

/// The indent that a line should have. `None` leaves it as it is.
pub fn wanted(editor: &mut Editor, line: Line) -> Result<Option<usize>> {
    if is_lisp(editor) {
        return Ok(Some(lisp_indent(editor, line)));
    }
    if editor.get(opt::INDENTEXPR).is_empty() {
        return Ok(c_indent(editor, line));
    }
    let (window, cursor, wanted_col) = (editor.current, editor.cursor(), editor.window().wanted_col);
    editor.script.set_vim("lnum", line);
    let value = editor.with_text_locked(|editor| {
        editor
            .hushed(|editor| callback::evaluate_option(editor, opt::INDENTEXPR).map(Some))
            .map(|value| value.unwrap_or((-1i64).into()))
    });
    if let Some(window) = editor.windows.get_mut(window) {
        (window.cursor, window.wanted_col) = (cursor, wanted_col);
    }
    match value.and_then(|value| value.to_number()) {
        Ok(cells) => Ok(usize::try_from(cells).ok()),
        Err(error) => editor.report(error).map(|()| None),
    }
}

pub fn c_indent(state: &State, line: Line) -> Option<usize> {
    c_indenter(state, line).indent(state.text(), line)
}

fn c_indenter(state: &State, from: Line) -> c::Indenter {
    let mut style = c::Style::new(&state.get(opt::CINOPTIONS), indent::shift_width(state, 0));
    [style.scope_words, style.head_words, style.comments] =
        [opt::CINSCOPEDECLS, opt::CINWORDS, opt::COMMENTS].map(|option| state.get(option).to_string());
    style.moves_directives = state.has_item(opt::CINKEYS, "0#");
    c::Indenter::new(state.text(), from, state.buffer().tabs(), style)
}

pub fn lisp_indent(state: &State, line: Line) -> usize {
    lisp::indent(state.text(), line, &state.buffer().tabs(), &state.get(opt::LISPWORDS))
}

/// `=`
pub fn lines(editor: &mut Editor, lines: LineRange) -> Result {
    editor.save_for_undo(lines)?;
    let is_c = !editor.get(opt::LISP) && editor.get(opt::INDENTEXPR).is_empty();
    let mut indenter = is_c.then(|| c_indenter(editor, lines.first));
    for line in lines {
        interrupt::check()?;
        editor.set_cursor(Pos::new(line, 0));
        let cells = match &mut indenter {
            // In Lisp the first line sets the margin for the others.
            _ if is_lisp(editor) && line == lines.first && lines.count() > 1 => None,
            _ if editor.line().skip_white().is_empty() => Some(0),
            Some(indenter) => indenter.indent(editor.text(), line),
            None => wanted(editor, line)?,
        };
        if let Some(cells) = cells {
            indent::set(editor, line, cells)?;
        }
    }
    editor.go_to_line(lines.first);
    editor.mark_change(Pos::new(lines.first, 0), Pos::new(lines.last, 0));
    if lines.count() > editor.get(opt::REPORT) {
        editor.status(format!("{} line{} indented ", lines.count(), plural(lines.count())));
    }
    Ok(())
}

/// Whether typing a key is to indent the line at this moment. Enter stands for any new line.
pub fn is_triggered(state: &State, typed: Key, when: Trigger) -> bool {
    if !is_automatic(state) {
        return false;
    }
    let keys = match state.get(opt::INDENTEXPR).is_empty() {
        true if !state.get(opt::CINDENT) => return typed == Key::ENTER && when == Trigger::After,
        true => state.get(opt::CINKEYS),
        false => state.get(opt::INDENTKEYS),
    };
    let before = state.line().upto(state.cursor().col).skip_white();
    keys.split(',').any(|entry| {
        let (moment, entry) = match entry.as_bytes() {
            [b'!', rest @ ..] if !rest.is_empty() => (Trigger::Instead, rest),
            [b'*', rest @ ..] if !rest.is_empty() => (Trigger::Before, rest),
            whole => (Trigger::After, whole),
        };
        let (must_start_line, entry) = entry
            .strip_prefix(b"0")
            .filter(|rest| !rest.is_empty())
            .map_or((false, entry), |rest| (true, rest));
        let matched = (moment == when).then(|| matched_len(entry, typed, before)).flatten();
        matched.is_some_and(|len| {
            !must_start_line || before.len() == if when == Trigger::After { len } else { 0 }
        })
    })
}

/// If one entry matches the key, how much of the text before the cursor it covers.
fn matched_len(entry: &[u8], typed: Key, before: &[u8]) -> Option<usize> {
    let is_text = |c: u8| typed == Key::char(c.into());
    match entry {
        b"o" | b"O" => typed == Key::ENTER,
        b"e" => is_text(b'e') && before == b"else",
        b":" => is_text(b':') && c::is_any_label(before),
        [b'^', letter] => typed == Key::ctrl(char::from(letter.to_ascii_uppercase())),
        [b'<', only, b'>'] | [only] => is_text(*only),
        [b'<', ..] => key::parse_bracketed(entry).is_some_and(|(key, _)| key == typed && key != Key::ENTER),
        [b'=', word @ ..] => {
            let (any_case, word) = word.strip_prefix(b"~").map_or((false, word), |word| (true, word));
            let end = before.after(before.len().checked_sub(word.len())?);
            return (is_text(*end.last()?) && (end == word || any_case && end.eq_ignore_ascii_case(word)))
                .then_some(word.len());
        }
        _ => false,
    }
    .then_some(1)
}
