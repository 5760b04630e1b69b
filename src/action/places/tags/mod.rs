//! Tags: finding them, jumping to them, and going back.

mod address;
mod choosing;
mod finding;
pub mod included;
pub mod jumping;

pub use finding::{files, find, rank, starting_with};
