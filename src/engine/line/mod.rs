//! What can be told from one line, or done to it.

pub mod block;
pub mod columns;
pub mod comments;
pub mod increment;
pub mod wrap;
