//! The `v:` variables whose values live elsewhere, and the rules for setting any of them.

use crate::action::edit::registers;
use crate::base::error::{Result, bail};
use crate::base::pos::Direction;
use crate::editor::Editor;
use crate::engine::script::ast::Name;
use crate::engine::script::value::Guard;
use crate::engine::script::{Str, Value};
use crate::state::{Context, opt};

const COMPUTED: [&str; 13] = [
    "echospace",
    "count",
    "count1",
    "prevcount",
    "register",
    "operator",
    "hlsearch",
    "searchforward",
    "statusmsg",
    "warningmsg",
    "exception",
    "throwpoint",
    "stacktrace",
];

pub fn get(ed: &Editor, key: &[u8]) -> Option<Value> {
    let (state, caught) = (&ed.state, ed.script.caught.last());
    Some(match key {
        b"key" => ed.script.visited.last()?[0].clone(),
        b"val" => ed.script.visited.last()?[1].clone(),
        b"echospace" => (crate::screen::echo_space(state) - 1).into(),
        b"count" => state.modal.pending.count.into(),
        b"count1" => state.modal.pending.count.max(1).into(),
        b"prevcount" => state.modal.pending.previous_count.into(),
        b"register" => state
            .modal
            .pending
            .register
            .or(registers::default_selection(state))
            .unwrap_or('"')
            .to_string()
            .into(),
        b"operator" => state.modal.pending.operator.into(),
        b"hlsearch" => (state.get(opt::HLSEARCH) && !state.search.patterns.unhighlighted).into(),
        b"searchforward" => state.search.patterns.direction.is_forward().into(),
        b"statusmsg" => (&state.messages.last_status).into(),
        b"warningmsg" => (&state.messages.last_warning).into(),
        b"exception" => caught.map_or(Str::EMPTY, |exception| (&exception.value).into()).into(),
        b"throwpoint" => caught.map_or(Str::EMPTY, |exception| (&exception.throwpoint).into()).into(),
        b"stacktrace" => ed.script.trace_value(caught.map_or(&[], |exception| &exception.trace)),
        _ => return ed.script.vim.get(key),
    })
}

/// Brings the dictionary `v:` up to date.
pub fn refresh_all(ed: &Editor) {
    COMPUTED.into_iter().for_each(|key| ed.script.set_vim(key, get(ed, key.as_bytes()).unwrap_or_default()));
}

pub fn set(ed: &mut Editor, name: &Name, value: Value) -> Result {
    if matches!(&*name.key, b"key" | b"val") {
        Guard::READ_ONLY.check_assign(&name.text)?;
    }
    let (Some(guard), Some(old)) = (ed.script.vim.guard(&name.key), ed.script.vim.get(&name.key)) else {
        bail!(461, "Illegal variable name: {}", name.text);
    };
    guard.check_assign(&name.text)?;
    if ed.is_under(Context::SANDBOX) && name.key == "lnum" {
        bail!(794, "Cannot set variable in the sandbox: \"{}\"", name.text);
    }
    let value = match old {
        Value::Str(_) => value.to_str()?.into(),
        Value::Number(_) => value.to_number()?.into(),
        _ if old.type_number() == value.type_number() => value,
        _ => bail!(963, "Setting {} to value with wrong type", name.text),
    };
    match &*name.key {
        b"hlsearch" => ed.state.search.patterns.unhighlighted = !value.is_truthy(),
        b"searchforward" => ed.state.search.patterns.direction = Direction::forward_if(value.is_truthy()),
        b"statusmsg" => ed.state.messages.last_status = value.to_str()?.to_vec(),
        b"warningmsg" => ed.state.messages.last_warning = value.to_str()?.to_vec(),
        _ => ed.script.vim.insert(&name.key, value),
    }
    Ok(())
}
