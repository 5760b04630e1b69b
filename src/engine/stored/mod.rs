//! The files that we keep for the user: recovery journals, undo files and the history.
//! `docs/safety.md` has their formats.

pub mod journal;
pub mod journal_writer;
mod records;
#[cfg(test)]
mod tests;
pub mod undo_file;
pub mod viminfo;
