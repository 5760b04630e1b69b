//! Ways in from the user. They parse, then call an action.

pub mod abbreviation;
pub mod literal;
pub mod cmdline;
pub mod insert;
pub mod normal;
pub mod ex;
pub mod function;
pub mod input;
pub mod script;
pub mod window_keys;
