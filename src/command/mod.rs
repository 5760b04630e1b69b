//! Ways in from the user. They parse, then call an action.

pub mod abbreviation;
pub mod api;
pub mod cmdline;
pub mod ex;
pub mod function;
pub mod input;
pub mod insert;
pub mod languages;
pub mod literal;
pub mod normal;
pub mod terminal;
pub mod window_keys;
