//! What names lead to: the list of buffers, and the current folder.

pub mod buffer_list;
pub mod folders;
