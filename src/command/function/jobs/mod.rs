//! The functions for what runs beside the editor: timers, jobs, channels and terminals.

pub mod channels;
pub mod neovim;
pub mod processes;
pub mod prompts;
pub mod remote;
pub mod terminals;
pub mod timers;
