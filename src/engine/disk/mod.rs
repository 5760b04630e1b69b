//! Texts as bytes on a disk: the user's files, their encryption, and the files that we keep.

pub mod cipher;
pub mod file_format;
pub mod stored;
