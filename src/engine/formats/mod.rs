//! Small languages and file formats that are read or written.

pub mod binary;
pub mod catalog;
pub mod error_format;
pub mod msgpack;
pub mod postscript;
pub mod status_format;
pub mod tags;
pub mod wildcards;
