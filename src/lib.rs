//! vigrid, a desktop editor for gvim users. `docs/architecture.md` explains the folders.

mod action;
mod app;
mod base;
mod bridge;
mod command;
mod editor;
mod engine;
#[cfg(feature = "gui")]
mod gui;
mod os;
mod protocol;
mod screen;
mod script;
mod state;
mod tui;

pub use app::run;
