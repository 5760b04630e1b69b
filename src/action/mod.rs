//! What commands do, written once for every way in.

pub mod buffers;
pub mod completion;
pub mod desktop;
pub mod display;
pub mod edit;
pub mod files;
pub mod navigation;
pub mod options;
pub mod programs;
pub mod quickfix;
pub mod session;
pub mod tags;
pub mod windows;
