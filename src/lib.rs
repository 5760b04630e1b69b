//! vigrid, a desktop editor for gvim users. `docs/architecture.md` explains the folders.

mod app;
mod base;
mod engine;
mod os;
mod protocol;

pub use app::run;
