//! The options that set many others: 'paste', 'binary' and 'compatible'.

use crate::action::options::{Reach, default_of, setting};
use crate::base::error::Result;
use crate::editor::Editor;
use crate::state::Context;
use crate::state::opt;
use crate::state::options::Setter;
use crate::state::options::{self, OptionRow, Scope, Setting, Traits};

fn put(ed: &mut Editor, row: &OptionRow, value: Setting) {
    let setter = Setter { origin: ed.script.origin(), is_untrusted: ed.is_under(Context::SANDBOX) };
    if row.id.scope == Scope::Buffer {
        ed.buffer_mut().options.store(row.id, value.clone(), setter);
    }
    ed.options.table_mut(row.id.scope).store(row.id, value, setter);
}

fn parsed(row: &OptionRow, text: &str) -> Setting {
    match (row.default)() {
        Setting::Flag(_) => Setting::Flag(false),
        Setting::Number(_) => Setting::Number(text.parse().unwrap_or(0)),
        _ => Setting::Text(text.into()),
    }
}

/// Turns the options with a trait off, or gives them their values back.
fn set_aside(ed: &mut Editor, which: Traits, on: bool) -> Result {
    for row in options::rows().filter(|row| row.is(which)) {
        if on {
            let old = setting(ed, row, Reach::Both);
            ed.option_notes.set_aside.insert((which, row.name), old);
            put(ed, row, parsed(row, ""));
        } else if let Some(old) = ed.option_notes.set_aside.remove(&(which, row.name)) {
            put(ed, row, old);
        }
    }
    Ok(())
}

pub fn follow_paste(ed: &mut Editor) -> Result {
    set_aside(ed, Traits::OFF_IN_PASTE, ed.get(opt::PASTE))
}

pub fn follow_binary(ed: &mut Editor) -> Result {
    set_aside(ed, Traits::OFF_IN_BINARY, ed.get(opt::BINARY))
}

pub fn vi_default(ed: &Editor, row: &OptionRow) -> Setting {
    row.vi.map_or_else(|| default_of(ed, row), |value| parsed(row, value))
}

pub fn follow_compatible(ed: &mut Editor) -> Result {
    let is_vi = ed.get(opt::COMPATIBLE);
    for row in options::rows().filter(|row| row.vi.is_some() || is_vi && row.is(Traits::VIM_ONLY)) {
        put(ed, row, if is_vi { vi_default(ed, row) } else { default_of(ed, row) });
    }
    Ok(())
}
