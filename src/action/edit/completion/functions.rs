//! Suggestions from the user's functions, which are asked where the word starts and then for them.

use super::Offer;
use crate::action::asking::callback;
use crate::base::bytes::Scan;
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::state::opt;
use crate::state::options::{Opt, Words};

/// From 'completefunc' or its kin.
pub fn from_option(editor: &mut Editor, option: Opt<Words>, name: &str) -> Result<Option<Offer>> {
    if editor.get(option).is_empty() {
        bail!(764, "Option '{name}' is not set");
    }
    ask(editor, option, &editor.get(option))
}

/// From an `F` or `o` item of 'complete'.
pub(super) fn from_place(editor: &mut Editor, place: &str) -> Result<Option<Offer>> {
    let (option, function) = match place {
        "F" => (opt::COMPLETEFUNC, editor.get(opt::COMPLETEFUNC)),
        "o" => (opt::OMNIFUNC, editor.get(opt::OMNIFUNC)),
        _ => (opt::COMPLETE, place.strip_prefix('F').unwrap_or(place).into()),
    };
    if function.is_empty() { Ok(None) } else { ask(editor, option, &function) }
}

fn ask(editor: &mut Editor, option: Opt<Words>, function: &str) -> Result<Option<Offer>> {
    let cursor = editor.cursor();
    let call = |editor: &mut Editor, arguments| {
        let value =
            editor.with_text_locked(|editor| callback::call_part(editor, option, function, arguments));
        editor.window_mut().cursor = cursor;
        value
    };
    let col = match call(editor, vec![1.into(), "".into()])?.to_number()? {
        -3 | -2 => return Ok(None),
        col => usize::try_from(col).unwrap_or(cursor.col).min(cursor.col),
    };
    let base = Value::from(editor.line().between(col, cursor.col));
    editor.added_suggestions.clear();
    let result = call(editor, vec![0.into(), base])?;
    let refreshes = matches!(&result, Value::Dict(result) if result.string("refresh")?.is_some_and(|when| when == "always"));
    let list =
        if let Value::Dict(result) = &result { result.get("words").unwrap_or_default() } else { result };
    let mut values = std::mem::take(&mut editor.added_suggestions);
    values.extend(list.as_list().map(|list| list.to_vec()).unwrap_or_default());
    Ok(Some(Offer { refreshes, ..Offer::new(col, super::from_values(&values)?) }))
}
