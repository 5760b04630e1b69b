//! Vim script, the other languages, and the runtime files that are written in them.

mod classes;
mod compiled;
mod events;
mod forms;
mod functions;
mod languages;
mod memory;
mod observing;
mod plugins;
mod python;
mod script;
mod strings;
mod syntax;
mod text_functions;
mod types;
mod vim9;
