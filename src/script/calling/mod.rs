//! Defining functions, finding them and running them.

pub mod call;
pub mod define;
pub mod invoke;
pub mod machine;
