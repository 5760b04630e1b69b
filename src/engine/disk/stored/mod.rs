//! The files that we keep for the user: recovery journals, undo files and the history. Also those of
//! Vim's that we only read.
//! `docs/safety.md` has their formats.

pub mod journal;
pub mod journal_writer;
mod records;
#[cfg(test)]
mod tests;
pub mod undo_file;
pub mod vim_swap;
pub mod vim_undo;
pub mod viminfo;
