//! Showing screen dumps, alone or compared.

use crate::action::programs::jobs::invalid_value;
use crate::action::workspace::{buffers, windows};
use crate::base::error::{Result, err};
use crate::base::id::BufferId;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::script::{Dict, Str};
use crate::engine::terminal::Emulator;
use crate::engine::terminal::dump::{Comparison, Dump};
use crate::engine::terminal::picture::Picture;
use crate::os::path;
use crate::state::Buffer;
use crate::state::terminal::{Manner, Phase, Terminal};

pub const OPTIONS: &str = "term_name term_rows term_cols vertical curwin norestore bufnr";

fn read(name: &Str) -> Result<(String, Dump)> {
    let bytes = std::fs::read(path::to_path(name)).map_err(|_| err!(485, "Can't read file {name}"))?;
    Ok((name.to_string(), Dump::read(&String::from_utf8_lossy(&bytes))))
}

fn fill(buffer: &mut Buffer, picture: Picture, comparison: Option<Comparison>) {
    let blank = Terminal::new(Emulator::new(1, 1, 0), Phase::Finished, Manner::Vim);
    buffer.terminal =
        Some(Box::new(Terminal { colours: picture.colours, comparison, restore: b"NONE".into(), ..blank }));
    buffer.reset_text(picture.text);
}

/// Opens a window on one dump, or on two with their differences.
pub fn open(ed: &mut Editor, name: &Str, other: Option<&Str>, options: &Dict) -> Result<BufferId> {
    let (first, second) = (read(name)?, other.map(read).transpose()?);
    let id = match options.number("bufnr")? {
        None => super::new_buffer(ed, &format!("dump diff {name}"), options, false)?,
        Some(..=0) => return Err(invalid_value("bufnr")),
        Some(number) => {
            let id = BufferId(number as usize);
            buffers::check_exists(ed, id).map_err(|_| buffers::missing(id.0))?;
            let window =
                ed.windows_on(id).next().filter(|_| ed.buffers[id].terminal_in(Phase::Finished).is_some());
            windows::enter(ed, window.ok_or_else(|| invalid_value("bufnr"))?)?;
            id
        }
    };
    buffers::check_exists(ed, id)?;
    let picture = first.1.picture();
    let comparison = second.map(|second| Comparison { sides: [first, second], swapped: false });
    fill(&mut ed.buffers[id], comparison.as_ref().map_or(picture, Comparison::picture), comparison);
    ed.set_cursor(Pos::START);
    Ok(id)
}

/// Swaps the top and bottom of a comparison, and says whether the buffer shows one.
pub fn swap(buffer: &mut Buffer) -> bool {
    let Some(mut comparison) = buffer.terminal.as_mut().and_then(|terminal| terminal.comparison.take())
    else {
        return false;
    };
    comparison.swapped ^= true;
    fill(buffer, comparison.picture(), Some(comparison));
    true
}
