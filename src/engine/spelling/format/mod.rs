//! The bytes of Vim's `.spl` and `.sug` files. Their numbers have the highest byte first.

mod building;
mod spl;
mod sug;
mod tree;

pub use building::WordSet;
pub use sug::Sounds;
pub use tree::{Ending, Node, Tree};

/// What is wrong with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Foreign,
    Old,
    New,
    Cut,
    Malformed,
    UnknownSection,
    RepeatedLetter,
    /// A `.sug` file that was made with another `.spl` file.
    Mismatched,
}

fn put_number(out: &mut Vec<u8>, len: usize, number: usize) {
    out.extend(&(number as u64).to_be_bytes()[8 - len..]);
}

/// Reads a name and a version.
fn check_start(
    input: &mut crate::engine::formats::binary::Binary,
    name: &[u8],
    version: u8,
) -> Result<(), Fault> {
    input.take(name.len()).filter(|start| *start == name).ok_or(Fault::Foreign)?;
    match input.byte().unwrap_or(0).cmp(&version) {
        std::cmp::Ordering::Less => Err(Fault::Old),
        std::cmp::Ordering::Equal => Ok(()),
        std::cmp::Ordering::Greater => Err(Fault::New),
    }
}
