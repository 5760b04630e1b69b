//! The commands for files, buffers, windows, tab pages and the shell.

mod arguments;
mod buffers;
mod files;
mod listing;
mod sessions;
mod shell;
mod tabs;
mod terminal;
mod windows;

use super::{Args, ExCommand};
use crate::action::files::FileOptions;
use crate::action::workspace::buffers::editing::Edit;
use crate::base::error::Result;
use crate::editor::Editor;

pub const COMMANDS: &[&[ExCommand]] = &[
    arguments::COMMANDS,
    buffers::COMMANDS,
    files::COMMANDS,
    listing::COMMANDS,
    sessions::COMMANDS,
    shell::COMMANDS,
    tabs::COMMANDS,
    terminal::COMMANDS,
    windows::COMMANDS,
];

/// The `!`, `++opt` and `+cmd` of a command that edits, and the rest of its argument.
fn edit_of<'a>(ed: &Editor, args: &Args<'a>) -> Result<(Edit, &'a [u8])> {
    let (options, rest) = FileOptions::parse(args.text, true)?;
    options.check_encoding(ed)?;
    Ok((Edit { options, force: args.bang, hide: false }, rest))
}

/// The number before or after the command's name, if there is one.
fn count(args: &Args) -> Option<usize> {
    (args.addresses > 0).then_some(args.range.last)
}

/// Visits each item and runs `command` there, for `:bufdo` and its kin. An item for which `visit`
/// says no is skipped.
fn for_each<T>(
    ed: &mut Editor,
    items: Vec<T>,
    command: &[u8],
    visit: impl Fn(&mut Editor, T) -> Result<bool>,
) -> Result {
    ed.push_jump();
    for item in items {
        if visit(ed, item)? {
            ed.run_line(command)?;
        }
    }
    Ok(())
}

/// A bar in `+cmd` belongs to that command.
fn options_len(text: &[u8]) -> usize {
    FileOptions::parse(text, true)
        .ok()
        .filter(|(options, _)| options.command.is_some())
        .map_or(0, |(_, rest)| text.len() - rest.len())
}
