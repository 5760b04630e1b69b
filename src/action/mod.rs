//! What commands do, written once for every way in.

pub mod asking;
pub mod definitions;
pub mod desktop;
pub mod display;
pub mod edit;
pub mod files;
pub mod naming;
pub mod navigation;
pub mod options;
pub mod places;
pub mod programs;
pub mod session;
pub mod subshell;
pub mod words;
pub mod workspace;
