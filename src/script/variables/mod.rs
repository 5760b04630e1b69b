//! Reading and assigning variables, their items, options and registers.

pub mod assign;
mod locking;
pub mod place;
pub mod setting;
pub mod variable;
pub mod vim_variable;
