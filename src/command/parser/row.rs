//! The row that declares an Ex command, and what its function is given.

use super::Args;
use crate::base::error::Result;
use crate::editor::Editor;

pub type Run = fn(&mut Editor, &Args) -> Result;

/// What the numbers of a range count, and what they are when none is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addresses {
    /// The command takes no range.
    Nothing,
    CursorLine,
    WholeFile,
    Windows,
    Arguments,
    LoadedBuffers,
    Buffers,
    Tabs,
    /// Any number, which is 1 by default.
    Number,
    /// The same, written in digits alone.
    Count,
    /// The valid entries of the quickfix list, or with `true` of the location list.
    Errors(bool),
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Takes: u16 {
        const BANG = 1;
        const ARGUMENT = 1 << 1;
        const NEEDS_ARGUMENT = 1 << 2;
        /// A `|` is part of the argument.
        const BAR = 1 << 3;
        /// A `"` starts no comment, and trailing white space stays.
        const QUOTE = 1 << 4;
        const COUNT = 1 << 5;
        const REGISTER = 1 << 6;
        /// Line 0 is allowed.
        const ZERO = 1 << 7;
        /// It is refused in a buffer that is not 'modifiable'.
        const MODIFIES = 1 << 8;
        /// CTRL-V, not a backslash, protects a `|`, and stays in the argument.
        const CTRL_V = 1 << 9;
        const IN_SANDBOX = 1 << 10;
        /// The lines that follow, up to a lone `.`, are its text.
        const LINES = 1 << 11;
/// With no range it works on all that its addresses count.
const ALL = 1 << 12;
    }
}

#[derive(Clone, Copy)]
pub struct ExCommand {
    /// As the help writes it: `ret[ab]`.
    pub name: &'static str,
    pub run: Run,
    pub addresses: Addresses,
    pub takes: Takes,
    /// How many bytes at the start of the argument cannot end the command, such as a pattern.
    pub protected: Option<fn(&[u8]) -> usize>,
    /// What Tab completes in the argument, by the names of `:command -complete`.
    pub completes: &'static str,
    pub doc: &'static str,
}

macro_rules! flags {
    ($($method:ident => $($flag:ident)|+;)*) => {
        $(pub const fn $method(mut self) -> Self {
            $(self.takes = self.takes.union(Takes::$flag);)+
            self
        })*
    };
}

impl ExCommand {
    pub const fn new(name: &'static str, run: Run) -> ExCommand {
        ExCommand {
            name,
            run,
            addresses: Addresses::Nothing,
            takes: Takes::empty(),
            protected: None,
            completes: "",
            doc: "",
        }
    }

    flags! {
        bang => BANG;
        argument => ARGUMENT;
        needs_argument => ARGUMENT | NEEDS_ARGUMENT;
        whole_line => ARGUMENT | BAR | QUOTE;
        no_comment => ARGUMENT | QUOTE;
        keys => ARGUMENT | QUOTE | CTRL_V;
        count => COUNT;
        register => REGISTER;
        zero => ZERO;
        modifies => MODIFIES;
        in_sandbox => IN_SANDBOX;
        lines => LINES; all => ALL;
    }

    pub const fn range(self, addresses: Addresses) -> Self {
        ExCommand { addresses, ..self }
    }

    pub const fn protects(self, protected: fn(&[u8]) -> usize) -> Self {
        ExCommand { protected: Some(protected), ..self.argument() }
    }

    pub const fn completes(self, completes: &'static str) -> Self {
        ExCommand { completes, ..self.argument() }
    }

    pub const fn doc(self, doc: &'static str) -> Self {
        ExCommand { doc, ..self }
    }
}
