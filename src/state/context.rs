//! What holds for the code that is running, and for all that it calls.

use std::ops::DerefMut;

use super::State;
use crate::base::error::{Result, bail};

bitflags::bitflags! {
    /// It changes only through [`Scoped`], which puts it back even after a panic.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Context: u32 {
        /// Text and windows may not be changed (`:help textlock`).
        const TEXT_LOCK = 1;
        /// `:normal` is refused, as in an `<expr>` mapping.
        const NORMAL_LOCK = 1 << 1;
        /// No other buffer may be edited, nor the current one be renamed.
        const BUFFER_LOCK = 1 << 2;
        /// The same for every buffer, while FileChangedShell runs.
        const ALL_BUFFERS_LOCK = 1 << 3;
        const ARGUMENT_LOCK = 1 << 4;
        /// Code that is not trusted is running.
        const SANDBOX = 1 << 5;
        /// `-Z`: no program may be started.
        const RESTRICTED = 1 << 6;
        /// `:silent`
        const SILENT = 1 << 7;
        /// `:silent!`
        const SILENT_ERRORS = 1 << 8;
        /// Silenced errors do not reach `:redir` and `execute()` either.
        const HIDDEN_ERRORS = 1 << 9;
        const NO_AUTOCOMMANDS = 1 << 10;
        /// An autocommand that is not `++nested` is running.
        const NO_NESTING = 1 << 11;
        /// `:global` is running its command.
        const GLOBAL = 1 << 12;
        /// A callback of `listener_add()` is running.
        const LISTENER = 1 << 24;
        /// A callback of `redraw_listener_add()` is running.
        const REDRAW_LISTENER = 1 << 25;
        /// No window may be opened or closed, since one is about to be.
        const LAYOUT_LOCK = 1 << 26;
        const TAG_FUNCTION = 1 << 13;
        /// The filter of a popup is running, and the keys that it reads are its own.
        const POPUP_FILTER = 1 << 14;
        /// Typed keys do not end the undo step, as while `:s` asks about each match.
        const OPEN_UNDO = 1 << 15;
        /// The keys are those of `:normal`, which no popup filters.
        const NORMAL_KEYS = 1 << 16;
        /// A file is being opened in order to recover it, so nothing is asked about its journal.
        const RECOVERING = 1 << 17;
        /// An error becomes an exception.
        const TRY = 1 << 18;
        /// The "copy" or "paste" of a clipboard provider is running.
        const CLIPBOARD_PROVIDER = 1 << 19;
    }
}

impl Context {
    /// These, or none.
    pub fn when(self, condition: bool) -> Context {
        if condition { self } else { Context::empty() }
    }
}

/// Changes that last as long as some work, for whatever holds the [`State`].
pub trait Scoped: DerefMut<Target = State> + Sized {
    /// Runs `work`, and then `restore`, however `work` ends.
    #[inline]
    fn restoring<T>(&mut self, restore: impl FnOnce(&mut Self), work: impl FnOnce(&mut Self) -> T) -> T {
        struct Guard<'a, E, F: FnOnce(&mut E)>(&'a mut E, Option<F>);
        impl<E, F: FnOnce(&mut E)> Drop for Guard<'_, E, F> {
            fn drop(&mut self) {
                if let Some(restore) = self.1.take() {
                    restore(self.0);
                }
            }
        }
        let guard = Guard(self, Some(restore));
        work(guard.0)
    }

    #[inline]
    fn in_context<T>(&mut self, context: Context, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        self.restoring(|owner| owner.context = outer, work)
    }

    #[inline]
    fn under<T>(&mut self, added: Context, work: impl FnOnce(&mut Self) -> T) -> T {
        self.in_context(self.context | added, work)
    }

    #[inline]
    fn free_of<T>(&mut self, lifted: Context, work: impl FnOnce(&mut Self) -> T) -> T {
        self.in_context(self.context - lifted, work)
    }
}

impl<E: DerefMut<Target = State>> Scoped for E {}

impl State {
    pub fn context(&self) -> Context {
        self.context
    }

    /// Whether any of these holds.
    #[inline]
    pub fn is_under(&self, context: Context) -> bool {
        self.context.intersects(context)
    }

    pub fn check_not_sandboxed(&self) -> Result {
        if self.is_under(Context::SANDBOX) {
            bail!(48, "Not allowed in sandbox");
        }
        Ok(())
    }

    /// For what starts a program, or could be made to.
    pub fn check_not_restricted(&self) -> Result {
        if self.is_under(Context::RESTRICTED) {
            bail!(145, "Shell commands and some functionality not allowed in rvim");
        }
        self.check_not_sandboxed()
    }
}
