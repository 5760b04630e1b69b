//! What Neovim's API keeps, and nothing else has a use for.

use std::rc::Weak;

use crate::base::id::BufferId;
use crate::engine::script::{Dict, Funcref, Str};
use crate::state::autocommands::Autocommand;
use crate::state::display::highlight::{Group, GroupId};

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
    pub callbacks: Vec<Funcref>,
    /// The looks that `nvim_set_hl()` has given groups in namespaces other than 0.
    pub highlights: Vec<(i64, Str, Dict)>,
    /// The namespace whose looks are in force, and what they have taken the place of.
    pub highlights_shown: i64,
    pub highlights_hidden: Vec<(GroupId, Group)>,
    /// The callbacks of each namespace that decorates windows while they are drawn.
    pub providers: Vec<(i64, Dict)>,
    /// While they run: the marks that last for this drawing only, by namespace and id.
    pub ephemeral: Option<Vec<(BufferId, i64, i64)>>,
    pub drawings: i64,
    /// What has been written as a message and as an error, and has had no line end yet.
    pub unfinished: [Vec<u8>; 2],
}
