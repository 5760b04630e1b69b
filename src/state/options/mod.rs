//! Option values. Code reads one through its constant: `state.get(opt::TABSTOP)`.

mod buffer;
mod global;
pub mod rules;
mod table;
mod window;

pub use table::{Opt, OptionId, OptionRow, OptionType, Scope, Setting, Words};

use rustc_hash::FxHashMap;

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
    /// Where each was last set. One that is missing never was.
    pub origins: FxHashMap<&'static str, Origin>,
    /// The values that 'paste' or 'binary' has replaced.
    pub set_aside: FxHashMap<(&'static str, &'static str), Setting>,
    /// The `t_xx` options.
    pub terminal: FxHashMap<Vec<u8>, Vec<u8>>,
    pub loading_colours: bool,
    pub packages_loaded: bool,
}

/// The values of one table of options.
#[derive(Clone, Debug)]
pub struct Options(Vec<Setting>);

impl Options {
    fn defaults(rows: &[OptionRow]) -> Options {
        Options(rows.iter().map(|row| (row.default)()).collect())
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
        T::from_setting(self.setting(option.0, self.window(), self.buffer()))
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
        let setting = self.setting(option.0, self.window(), self.buffer());
        matches!(setting, Setting::Text(text) if !text.is_empty() && text.split(',').any(|listed| listed == item))
    }

    pub fn cpo(&self, flag: char) -> bool {
        self.has_flag(opt::CPOPTIONS, flag)
    }
}
