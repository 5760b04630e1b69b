//! Running the syntax tree, as legacy script and Vim9 script outside a `:def` do.

mod dotted;
pub mod eval;
pub mod exceptions;
pub mod exec;
mod loops;
