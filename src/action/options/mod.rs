//! Reading and setting options by name, with their checks and their effects.

mod effects;
pub mod keymap;
pub mod modelines;
pub mod set;

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::base::error::{Error, Result, bail, err};
use crate::base::id::Origin;
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::state::Context;
use crate::state::autocommands::events::Event;
use crate::state::options::{self, OptionRow, Scope, Setter, Setting, Traits, opt};
use crate::state::options::{Literal, Opt, OptionType};

/// Which of an option's values is meant: `:set`, `:setglobal` or `:setlocal`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Both,
    Global,
    Local,
}

/// By its long or its short name.
pub fn find(name: &[u8]) -> Option<&'static OptionRow> {
    static BY_NAME: LazyLock<HashMap<&[u8], &OptionRow, rustc_hash::FxBuildHasher>> = LazyLock::new(|| {
        let names = options::rows().flat_map(|row| [(row.name.as_bytes(), row), (row.short.as_bytes(), row)]);
        names.filter(|(name, _)| !name.is_empty()).collect()
    });
    BY_NAME.get(name).copied()
}

/// Whether it is a terminal code such as `t_Co`. Those are stored, and only `t_Co`, `t_ts` and
/// `t_fs` have an effect.
pub fn is_terminal_code(name: &[u8]) -> bool {
    name.len() == 4 && name.starts_with(b"t_")
}

/// Splits off a leading `g:` or `l:`.
fn split_reach(name: &[u8]) -> (Reach, &[u8]) {
    match name {
        [b'g', b':', rest @ ..] => (Reach::Global, rest),
        [b'l', b':', rest @ ..] => (Reach::Local, rest),
        _ => (Reach::Both, name),
    }
}

pub fn exists(name: &[u8]) -> bool {
    let name = split_reach(name).1;
    find(name).is_some() || is_terminal_code(name)
}

pub fn default_of(ed: &Editor, row: &OptionRow) -> Setting {
    ed.option_notes.default_of(row)
}

/// What is shown in place of a secret.
const STARS: &str = "*****";

/// A local value that defers to the global one is [`Setting::Unset`].
pub fn setting(ed: &Editor, row: &OptionRow, reach: Reach) -> Setting {
    if row.id == crate::state::opt::MODIFIED.0 && reach != Reach::Global {
        return Setting::Flag(ed.buffer().is_modified());
    }
    let stored = match (reach, row.id.scope) {
        (Reach::Global, scope) => ed.options.table(scope).setting(row.id),
        (Reach::Local, Scope::Buffer | Scope::GlobalOrBuffer) => ed.buffer().options.setting(row.id),
        (Reach::Local, Scope::Window | Scope::GlobalOrWindow) => ed.window().options.setting(row.id),
        _ => ed.setting(row.id, ed.window(), ed.buffer()),
    };
    if row.is(Traits::SECRET) && *stored != (row.default)() {
        Setting::Text(STARS.into())
    } else {
        stored.clone()
    }
}

/// What stands for "use the global value" when a local value is read or written.
fn unset_form(row: &OptionRow) -> Setting {
    match (row.default)() {
        Setting::Text(_) => Setting::Text("".into()),
        _ => Setting::Number(row.unset),
    }
}

pub fn to_value(row: &OptionRow, setting: &Setting) -> Value {
    match setting {
        Setting::Flag(flag) => Value::Number((*flag).into()),
        Setting::Number(number) => Value::Number(*number),
        Setting::Text(text) => Value::Str(text.as_bytes().into()),
        Setting::Unset => to_value(row, &unset_form(row)),
    }
}

fn unknown(number: u16, name: &[u8]) -> Error {
    err!(number, "Unknown option").about(name)
}

/// `&name`, which may start with `g:` or `l:`.
pub fn get(ed: &Editor, name: &[u8]) -> Result<Value> {
    let (reach, name) = split_reach(name);
    match find(name) {
        Some(row) => Ok(to_value(row, &setting(ed, row, reach))),
        None if is_terminal_code(name) => {
            Ok(Value::Str(ed.option_notes.terminal.get(name).cloned().unwrap_or_default().into()))
        }
        None => Err(unknown(113, name)),
    }
}

/// `:let &name = value`
pub fn set(ed: &mut Editor, name: &[u8], value: &Value) -> Result {
    let (reach, name) = split_reach(name);
    if is_terminal_code(name) {
        return set_terminal_code(ed, name, &value.to_str()?);
    }
    let row = find(name).ok_or_else(|| unknown(355, name))?;
    let number = || match value {
        Value::Str(text) if !text.first().is_some_and(|first| first.is_ascii_digit() || *first == b'-') => {
            Err(err!(521, "Number required: &{} = '{text}'", String::from_utf8_lossy(name)))
        }
        _ => value.to_number(),
    };
    let new = match ((row.default)(), value) {
        (Setting::Flag(_), _) if number()? >= 0 || reach != Reach::Local => Setting::Flag(number()? != 0),
        (Setting::Text(_), Value::Func(function)) if row.is(Traits::FUNCTION) => {
            Setting::Text(ed.script.keep(function).to_string().into())
        }
        (Setting::Text(_), Value::Bool(_) | Value::Null | Value::None) => bail!(928, "String required"),
        (Setting::Text(_), _) => Setting::Text(String::from_utf8_lossy(&value.to_str()?).into()),
        _ => Setting::Number(number()?),
    };
    store(ed, row, reach, new)
}

fn set_terminal_code(ed: &mut Editor, name: &[u8], value: &[u8]) -> Result {
    ed.check_not_sandboxed()?;
    if name == b"t_Co" {
        ed.highlights.terminal_colours = String::from_utf8_lossy(value).parse().unwrap_or(0);
    }
    ed.option_notes.terminal.insert(name.to_vec(), value.to_vec());
    Ok(())
}

/// Gives the current buffer or window a value, as `:setlocal` does.
pub fn set_local<T: OptionType>(ed: &mut Editor, option: Opt<T>, value: impl Literal<T>) -> Result {
    let row = options::rows().find(|row| row.id == option.0);
    row.map_or(Ok(()), |row| store(ed, row, Reach::Local, value.typed().into_setting()))
}

/// Makes the current buffer one that has no file, and that goes with its last window.
pub fn make_scratch(ed: &mut Editor) -> Result {
    set_local(ed, opt::BUFTYPE, "nofile")?;
    set_local(ed, opt::BUFHIDDEN, "wipe")?;
    set_local(ed, opt::SWAPFILE, false)
}

/// Checks a value, stores it, and does what follows from it.
pub fn store(ed: &mut Editor, row: &'static OptionRow, reach: Reach, new: Setting) -> Result {
    store_from(ed, row, reach, new, ed.is_under(Context::SANDBOX))
}

fn store_from(
    ed: &mut Editor,
    row: &'static OptionRow,
    reach: Reach,
    new: Setting,
    is_untrusted: bool,
) -> Result {
    if row.is(Traits::SECURE) {
        ed.check_not_sandboxed()?;
    }
    if row.is(Traits::CHANGES_TEXT)
        && reach != Reach::Global
        && !ed.get(opt::MODIFIABLE)
        && new != setting(ed, row, Reach::Both)
    {
        bail!(21, "Cannot make changes, 'modifiable' is off");
    }
    // A modeline belongs to no script, whichever one has opened its file.
    let origin = if is_untrusted && !ed.is_under(Context::SANDBOX) {
        Origin { line: ed.script.line, ..Origin::default() }
    } else {
        ed.script.origin()
    };
    let is_shared = matches!(row.id.scope, Scope::GlobalOrBuffer | Scope::GlobalOrWindow);
    let new = if is_shared && reach == Reach::Local && new == unset_form(row) { Setting::Unset } else { new };
    row.accept(&new)?;
    let new = effects::vet(ed, row, new)?;
    let old = [Reach::Both, Reach::Local, Reach::Global].map(|reach| setting(ed, row, reach));
    // Adding to a value that is not trusted does not make it so.
    let keeps_old = |setter: Setter| setter.is_untrusted && builds_on(&new, &old[0]);
    let is_untrusted = is_untrusted || ed.setter(row.id).is_some_and(keeps_old);
    let setter = Setter { origin, is_untrusted };
    if reach != Reach::Local || row.id.scope == Scope::Global {
        ed.options.table_mut(row.id.scope).store(row.id, new.clone(), setter);
    }
    if reach != Reach::Global {
        let local = if is_shared && reach == Reach::Both { Setting::Unset } else { new.clone() };
        match row.id.scope {
            Scope::Global => {}
            Scope::Buffer | Scope::GlobalOrBuffer => ed.buffer_mut().options.store(row.id, local, setter),
            Scope::Window | Scope::GlobalOrWindow => ed.window_mut().options.store(row.id, local, setter),
        }
    }

    if reach != Reach::Global || row.id.scope == Scope::Global {
        effects::apply(ed, row, old[0] != setting(ed, row, Reach::Both))?;
    }
    announce(ed, row, reach, &old, &new)
}

fn builds_on(new: &Setting, old: &Setting) -> bool {
    matches!((new, old), (Setting::Text(new), Setting::Text(old)) if !old.is_empty() && new.contains(&**old))
}

/// Runs OptionSet. `old` has the values that were in force, local and global.
fn announce(ed: &mut Editor, row: &OptionRow, reach: Reach, old: &[Setting; 3], new: &Setting) -> Result {
    if !ed.listens_to(Event::OptionSet)
        || !(ed.script.get_vim("vim_did_enter").is_truthy()
            || ed.script.overrides.get(&b"starting"[..]).is_some_and(|on| *on != 0))
    {
        return Ok(());
    }
    let text = |setting: &Setting| Value::Str(to_value(row, setting).to_str().unwrap_or_default());
    let unless =
        |excluded: Reach, setting: &Setting| if reach == excluded { "".into() } else { text(setting) };
    let is_shared_text =
        matches!((row.id.scope, new), (Scope::GlobalOrBuffer | Scope::GlobalOrWindow, Setting::Text(_)));
    let is_about_global = reach == Reach::Global || reach == Reach::Both && is_shared_text;
    let variables: [(&str, Value); 6] = [
        ("option_new", text(new)),
        ("option_old", text(&old[if is_about_global { 2 } else { 0 }])),
        ("option_oldlocal", unless(Reach::Global, &old[0])),
        ("option_oldglobal", unless(Reach::Local, &old[2])),
        ("option_type", if reach == Reach::Local { "local" } else { "global" }.into()),
        ("option_command", ["set", "setglobal", "setlocal"][reach as usize].into()),
    ];
    let outer = variables.map(|(name, value)| (name, ed.script.swap_vim(name, value)));
    let result = ed.fire_for(Event::OptionSet, row.name.as_bytes());
    outer.into_iter().for_each(|(name, value)| ed.script.set_vim(name, value));
    result
}
