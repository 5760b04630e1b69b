//! The functions for what runs beside the editor: timers, jobs, channels and terminals.

pub mod channels;
pub mod processes;
pub mod terminals;
pub mod timers;
