//! Tags: finding them, jumping to them, and going back.

mod address;
mod finding;
pub mod jumping;

pub use finding::{files, find, rank, starting_with};
