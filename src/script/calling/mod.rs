//! Defining functions, finding them and running them.

pub mod call;
pub mod define;
pub mod generics;
pub mod invoke;
