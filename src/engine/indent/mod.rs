//! The built-in indenters, for C and its kin and for Lisp.

pub mod c;
pub mod lisp;
