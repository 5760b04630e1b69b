//! What Neovim's API keeps, and nothing else has a use for.

use std::rc::Weak;

use crate::engine::script::{Dict, Str};
use crate::state::autocommands::Autocommand;

#[derive(Default)]
pub struct Registry {
    /// The name of each, from number 1 on.
    pub namespaces: Vec<Str>,
    /// The name of each group of autocommands that has been given a number, from 1 on.
    pub groups: Vec<Str>,
    /// The autocommands that were made through the API, with their `id`, `desc` and `callback`.
    pub autocommands: Vec<(Weak<Autocommand>, Dict)>,
    pub autocommands_made: i64,
    /// The functions that autocommands, mappings and user commands call by their index.
    pub callbacks: Vec<crate::engine::script::Funcref>,
    /// What has been written as a message and as an error, and has had no line end yet.
    pub unfinished: [Vec<u8>; 2],
}
