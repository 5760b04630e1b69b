//! Option values. Code reads one through its constant: `state.get(opt::TABSTOP)`.

mod buffer;
mod checks;
pub use checks::unescaped;
mod form;
mod global;
mod table;
mod window;

pub use form::Form;
use rustc_hash::FxHashMap;
pub use table::{Literal, Opt, OptionId, OptionRow, OptionType, Scope, Setting, Traits, Words};
pub(crate) use {buffer::buffer_effects, global::global_effects, window::window_effects};

use super::{Buffer, State, Window};
use crate::base::id::Origin;

/// The constant of every option.
pub mod opt {
    pub use super::buffer::*;
    pub use super::global::*;
    pub use super::window::*;
}

pub fn rows() -> impl Iterator<Item = &'static OptionRow> {
    global::ROWS.iter().chain(buffer::ROWS).chain(window::ROWS)
}

/// What is known of the options besides their values. Each is found by its long name.
#[derive(Default)]
pub struct OptionNotes {
    /// The defaults that depend on the environment.
    pub defaults: FxHashMap<&'static str, Setting>,
    /// The values that 'paste' or 'binary' has replaced.
    pub set_aside: FxHashMap<(Traits, &'static str), Setting>,
    /// The `t_xx` options.
    pub terminal: FxHashMap<Vec<u8>, Vec<u8>>,
    pub loading_colours: bool,
    pub packages_loaded: bool,
}

impl OptionNotes {
    pub fn default_of(&self, row: &OptionRow) -> Setting {
        self.defaults.get(row.name).cloned().unwrap_or_else(row.default)
    }
}

/// Who set an option, which decides how the code in it runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setter {
    pub origin: Origin,
    /// It was a modeline or sandboxed code.
    pub is_untrusted: bool,
}

/// The values of one table of options, and the setter of each slot that has been set.
#[derive(Clone, Debug)]
pub struct Options(Vec<Setting>, Vec<(usize, Setter)>);

impl Options {
    fn defaults(rows: &[OptionRow]) -> Options {
        Options(rows.iter().map(|row| (row.default)()).collect(), Vec::new())
    }

    pub fn setter(&self, id: OptionId) -> Option<Setter> {
        self.1.iter().find(|known| known.0 == id.slot).map(|known| known.1)
    }

    /// Stores a value with its setter.
    pub fn store(&mut self, id: OptionId, value: Setting, setter: Setter) {
        self.0[id.slot] = value;
        self.forget_setter(id);
        self.1.push((id.slot, setter));
    }

    pub fn forget_setter(&mut self, id: OptionId) {
        self.1.retain(|known| known.0 != id.slot);
    }

    /// The stored value, with no fallback from a local value to the global one.
    #[inline]
    pub fn get<T: OptionType>(&self, option: Opt<T>) -> T::Value {
        T::from_setting(&self.0[option.0.slot])
    }

    /// Stores a value, with no check and no side effect.
    pub fn set<T: OptionType>(&mut self, option: Opt<T>, value: impl table::Literal<T>) {
        self.0[option.0.slot] = value.typed().into_setting();
    }

    pub fn setting_mut(&mut self, id: OptionId) -> &mut Setting {
        &mut self.0[id.slot]
    }

    #[inline]
    pub fn setting(&self, id: OptionId) -> &Setting {
        &self.0[id.slot]
    }
}

/// The global value of every option.
#[derive(Clone, Debug)]
pub struct GlobalOptions {
    editor: Options,
    buffer: Options,
    window: Options,
}

impl Default for GlobalOptions {
    fn default() -> GlobalOptions {
        let [editor, buffer, window] = [global::ROWS, buffer::ROWS, window::ROWS].map(Options::defaults);
        GlobalOptions { editor, buffer, window }
    }
}

impl GlobalOptions {
    #[inline]
    pub fn table(&self, scope: Scope) -> &Options {
        match scope {
            Scope::Global => &self.editor,
            Scope::Buffer | Scope::GlobalOrBuffer => &self.buffer,
            Scope::Window | Scope::GlobalOrWindow => &self.window,
        }
    }

    pub fn table_mut(&mut self, scope: Scope) -> &mut Options {
        match scope {
            Scope::Global => &mut self.editor,
            Scope::Buffer | Scope::GlobalOrBuffer => &mut self.buffer,
            Scope::Window | Scope::GlobalOrWindow => &mut self.window,
        }
    }

    /// The local values that a new buffer or window starts with.
    pub fn locals(&self, scope: Scope) -> Options {
        let mut locals = self.table(scope).clone();
        let table = if scope == Scope::Buffer { buffer::ROWS } else { window::ROWS };
        for row in table.iter().filter(|row| row.id.scope != scope) {
            *locals.setting_mut(row.id) = Setting::Unset;
        }
        locals
    }
}

impl State {
    /// The value in force in the current window.
    #[inline]
    pub fn get<T: OptionType>(&self, option: Opt<T>) -> T::Value {
        T::from_setting(self.in_force(option.0))
    }

    #[inline]
    fn in_force(&self, id: OptionId) -> &Setting {
        match id.scope {
            Scope::Global => self.options.table(id.scope).setting(id),
            _ => self.setting(id, self.window(), self.buffer()),
        }
    }

    /// Whether an option that holds text has any.
    #[inline]
    pub fn is_set(&self, option: Opt<Words>) -> bool {
        matches!(self.in_force(option.0), Setting::Text(text) if !text.is_empty())
    }

    /// Who set the value that is in force in the current window, if anyone did.
    pub fn setter(&self, id: OptionId) -> Option<Setter> {
        self.setter_in(self.window(), id)
    }

    pub fn setter_in(&self, window: &Window, id: OptionId) -> Option<Setter> {
        let local = match id.scope {
            Scope::Global => None,
            Scope::Buffer | Scope::GlobalOrBuffer => Some(&self.buffers[window.buffer].options),
            Scope::Window | Scope::GlobalOrWindow => Some(&window.options),
        };
        local
            .filter(|local| *local.setting(id) != Setting::Unset)
            .unwrap_or(self.options.table(id.scope))
            .setter(id)
    }

    /// The value in force in a window.
    pub fn get_in<T: OptionType>(&self, window: &Window, option: Opt<T>) -> T::Value {
        T::from_setting(self.setting(option.0, window, &self.buffers[window.buffer]))
    }

    /// The value in force for a buffer.
    pub fn get_for<T: OptionType>(&self, buffer: &Buffer, option: Opt<T>) -> T::Value {
        T::from_setting(self.setting(option.0, self.window(), buffer))
    }

    #[inline]
    pub fn setting<'a>(&'a self, id: OptionId, window: &'a Window, buffer: &'a Buffer) -> &'a Setting {
        let local = match id.scope {
            Scope::Global => &Setting::Unset,
            Scope::Buffer | Scope::GlobalOrBuffer => buffer.options.setting(id),
            Scope::Window | Scope::GlobalOrWindow => window.options.setting(id),
        };
        if matches!(local, Setting::Unset) { self.options.table(id.scope).setting(id) } else { local }
    }

    /// Stores the value that holds in the current window, with no check and no side effect.
    pub fn set<T: OptionType>(&mut self, option: Opt<T>, value: impl table::Literal<T>) {
        match option.0.scope {
            Scope::Global => self.options.editor.set(option, value),
            Scope::Buffer | Scope::GlobalOrBuffer => self.buffer_mut().options.set(option, value),
            Scope::Window | Scope::GlobalOrWindow => self.window_mut().options.set(option, value),
        }
    }

    /// Whether an option made of letters, such as 'cpoptions', has this one.
    #[inline]
    pub fn has_flag(&self, option: Opt<Words>, flag: char) -> bool {
        matches!(self.setting(option.0, self.window(), self.buffer()), Setting::Text(text) if text.contains(flag))
    }

    /// Whether a comma-separated option has this item.
    #[inline]
    pub fn has_item(&self, option: Opt<Words>, item: &str) -> bool {
        let setting = self.in_force(option.0);
        matches!(setting, Setting::Text(text) if text.len() >= item.len() && text.as_bytes().split(|&byte| byte == b',').any(|listed| listed == item.as_bytes()))
    }

    pub fn cpo(&self, flag: char) -> bool {
        self.has_flag(opt::CPOPTIONS, flag)
    }
}
