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
/// A line that was typed, unless the user gave up.
type Answer = Option<Vec<u8>>;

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
    /// Has the user type a command after this prompt.
    pub ask: fn(&mut Editor, u8) -> Result<Answer>,
}

pub struct BuiltinTable {
    pub find: fn(&[u8]) -> Option<&'static Head>,
    pub call: fn(&mut Editor, &Head, &[Value]) -> Result<Value>,
}

impl Editor {
    pub fn builtin(&self, name: &[u8]) -> Option<&'static Head> {
        (self.hooks.builtins.find)(name)
    }

    #[inline]
    pub fn call_builtin(&mut self, head: &Head, args: &[Value]) -> Result<Value> {
        (self.hooks.builtins.call)(self, head, args)
    }
}
