//! Builtin functions. Each subject declares its own in a table of [`Builtin`] rows.

mod buffer;
mod data;
pub mod editing;
mod features;
pub mod jobs;
pub mod language;
mod plugin;
mod system;
mod testing;
#[cfg(test)]
mod tests;
mod text;

pub mod workspace;

pub use editing::matches::COMMANDS;

use super::builtin::position;
pub use super::builtin::{Arguments, Builtin};

const SUBJECTS: &[&[Builtin]] = &[
    buffer::cursor::FUNCTIONS,
    buffer::lines::FUNCTIONS,
    buffer::regions::FUNCTIONS,
    buffer::registers::FUNCTIONS,
    buffer::searching::FUNCTIONS,
    buffer::syntax::FUNCTIONS,
    data::containers::FUNCTIONS,
    data::growing::FUNCTIONS,
    data::maths::FUNCTIONS,
    data::sorting::FUNCTIONS,
    data::visiting::FUNCTIONS,
    editing::command_line::FUNCTIONS,
    editing::completion::FUNCTIONS,
    editing::folds::FUNCTIONS,
    editing::matches::FUNCTIONS,
    editing::quickfix::FUNCTIONS,
    editing::signs::FUNCTIONS,
    editing::tags::FUNCTIONS,
    editing::mappings::FUNCTIONS,
    editing::places::FUNCTIONS,
    editing::digraphs::FUNCTIONS,
    editing::indent::FUNCTIONS,
    editing::input::FUNCTIONS,
    language::FUNCTIONS,
    plugin::listeners::FUNCTIONS,
    plugin::popups::FUNCTIONS,
    plugin::properties::FUNCTIONS,
    plugin::property_types::FUNCTIONS,
    system::contents::FUNCTIONS,
    system::files::FUNCTIONS,
    #[cfg(unix)]
    system::library::FUNCTIONS,
    system::process::FUNCTIONS,
    testing::assertions::FUNCTIONS,
    testing::fixtures::FUNCTIONS,
    testing::gui_events::FUNCTIONS,
    text::all_matches::FUNCTIONS,
    text::characters::FUNCTIONS,
    text::codecs::FUNCTIONS,
    text::fuzzy::FUNCTIONS,
    text::matching::FUNCTIONS,
    text::strings::FUNCTIONS,
    text::translations::FUNCTIONS,
    system::devices::FUNCTIONS,
    workspace::autocommands::FUNCTIONS,
    workspace::buffers::FUNCTIONS,
    workspace::files::FUNCTIONS,
    workspace::highlight::FUNCTIONS,
    jobs::channels::FUNCTIONS,
    jobs::neovim::FUNCTIONS,
    jobs::processes::FUNCTIONS,
    jobs::prompts::FUNCTIONS,
    jobs::remote::FUNCTIONS,
    jobs::terminals::FUNCTIONS,
    jobs::timers::FUNCTIONS,
    workspace::menus::FUNCTIONS,
    workspace::screen::FUNCTIONS,
    workspace::variables::FUNCTIONS,
    workspace::window_info::FUNCTIONS,
    workspace::windows::FUNCTIONS,
];

pub fn rows() -> impl Iterator<Item = &'static Builtin> {
    SUBJECTS.iter().copied().flatten()
}
