//! vigrid, a desktop editor for gvim users. `docs/architecture.md` explains the folders.

mod app;
mod state;
mod screen;
mod editor;
mod command;
mod action;
mod base;
mod engine;
#[cfg(feature = "gui")]
mod gui;
mod os;
mod protocol;
mod tui;

pub use app::run;
