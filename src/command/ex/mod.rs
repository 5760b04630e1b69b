//! Ex commands: one is parsed here, and run by the function in its row.

mod row;

pub use row::{Addresses, Args, ExCommand, Takes};
