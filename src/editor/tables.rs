//! The tables of Ex commands and of builtin functions, as the script machine sees them from below.

use super::Editor;
use crate::base::error::Result;
use crate::base::pos::LineRange;
use crate::engine::script::Value;
use crate::engine::script::ast::Dialect;
use crate::engine::script::signature::Head;

pub type Work<'a> = &'a mut dyn FnMut(&mut Editor) -> Result;
/// The lines that `:append` or `:lua <<` take.
type Body<'a> = Option<&'a [Vec<u8>]>;
/// The full name of a command, and how long it is as it was written.
type Found = (&'static str, usize);

/// One parsed use of a command.
#[derive(Clone, Debug, Default)]
pub struct Args<'a> {
    /// With a count, this is that many lines from the end of the range that was given.
    pub range: LineRange,
    /// How many addresses were given. A count is one.
    pub addresses: usize,
    pub bang: bool,
    pub register: Option<char>,
    /// What follows the name, register and count, without leading white space.
    pub text: &'a [u8],
    /// For a command that takes the lines after it: those lines, or `None` if it was typed.
    pub lines: Option<&'a [Vec<u8>]>,
    /// The command as it was typed.
    pub whole: &'a [u8],
}

impl<'a> Args<'a> {
    pub fn text(text: &'a [u8]) -> Args<'a> {
        Args { text, ..Args::default() }
    }

    pub fn range(range: LineRange) -> Args<'a> {
        Args { range, addresses: 2, ..Args::default() }
    }

    pub fn count(count: Option<usize>) -> Args<'a> {
        count.map_or_else(Args::default, |count| Args { addresses: 1, ..Args::range(LineRange::one(count)) })
    }

    pub fn forced(self) -> Args<'a> {
        Args { bang: true, ..self }
    }
}

/// Each function takes the text at which a command starts.
pub struct ExTable {
    pub find: fn(&[u8]) -> Option<Found>,
    pub is_command: fn(&Editor, &[u8]) -> bool,
    pub modifiers_len: fn(&[u8], Dialect) -> usize,
    pub range_len: fn(&[u8]) -> usize,
    pub command_len: fn(&Editor, &[u8], Dialect) -> usize,
    pub line_range: fn(&mut Editor, &[u8]) -> Result<LineRange>,
    pub run_one: fn(&mut Editor, &[u8], Body) -> Result,
    pub with_modifiers: fn(&mut Editor, &[u8], Work) -> Result,
    pub call: fn(&mut Editor, &str, Args) -> Result,
}

pub struct BuiltinTable {
    pub find: fn(&[u8]) -> Option<&'static Head>,
    pub call: fn(&mut Editor, &Head, &[Value]) -> Result<Value>,
}

impl Editor {
    /// Calls the function in the row of the command with this full name. Nothing is parsed, so the text
    /// cannot end the command and begin another.
    pub fn call_command(&mut self, name: &str, args: Args) -> Result {
        (self.hooks.commands.call)(self, name, args)
    }

    pub fn builtin(&self, name: &[u8]) -> Option<&'static Head> {
        (self.hooks.builtins.find)(name)
    }

    #[inline]
    pub fn call_builtin(&mut self, head: &Head, args: &[Value]) -> Result<Value> {
        (self.hooks.builtins.call)(self, head, args)
    }
}
