//! The operators, and the other changes that a single command makes.

pub mod case;
pub mod completion;
pub mod delete;
pub mod describe;
pub mod increment;
pub mod layout;
pub mod put;
mod region;
pub mod registers;
pub mod replace;
pub mod substitute;
pub mod undo;
pub mod visual;
pub mod yank;

pub use region::{Region, make_real};

use crate::base::error::{Result, bail};
use crate::engine::text::MAX_LINE_BYTES;

/// Refuses a count that would make more text than a line or a put may hold.
pub fn check_size(bytes: usize, count: usize) -> Result {
    if bytes.saturating_mul(count) > MAX_LINE_BYTES {
        bail!(1240, "Resulting text too long");
    }
    Ok(())
}
