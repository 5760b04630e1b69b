//! Defining autocommands, and finding them by event and pattern.

use crate::action::files::expand;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::editor::Editor;
use crate::engine::pattern::glob_to_pattern;
use crate::os::process;
use crate::state::autocommands::events::{EVENTS, Event};
use crate::state::autocommands::{Autocommand, Subject};
use std::cell::Cell;

pub fn events(list: &[u8], has_group: bool) -> Result<Vec<Event>> {
    match list {
        b"*" | b"" => return Ok(EVENTS.iter().map(|known| known.0).collect()),
        [b'*', ..] => bail!(215, "Illegal character after *: {}", list.as_bstr()),
        _ => {}
    }
    let unknown =
        |name: &[u8]| err!(216, "No such {}event", if has_group { "" } else { "group or " }).about(name);
    list.split_str(",")
        .filter(|name| !name.is_empty())
        .map(|name| Event::named(name).ok_or_else(|| unknown(name)))
        .collect()
}

/// Splits at the commas that are not in braces or after a backslash, and spells out `<buffer>`.
pub fn patterns(ed: &Editor, list: &[u8]) -> Vec<Vec<u8>> {
    let (mut depth, mut previous) = (0, 0);
    let is_separator = |byte: &u8| {
        depth += i32::from(*byte == b'{') - i32::from(*byte == b'}');
        std::mem::replace(&mut previous, *byte) != b'\\' && *byte == b',' && depth <= 0
    };
    let running = ed.autocommands.running.last().and_then(|occasion| occasion.buffer).unwrap_or_default();
    let spelled = |pattern: &[u8]| match pattern {
        b"<buffer>" => format!("<buffer={}>", ed.window().buffer.0).into_bytes(),
        b"<buffer=abuf>" => format!("<buffer={}>", running.0).into_bytes(),
        _ => expand::variables(pattern),
    };
    list.split(is_separator).filter(|pattern| !pattern.is_empty()).map(spelled).collect()
}

pub struct Definition<'a> {
    pub group: &'a [u8],
    pub command: &'a [u8],
    pub once: bool,
    pub nested: bool,
}

pub fn define(ed: &mut Editor, event: Event, pattern: &[u8], definition: &Definition) -> Result {
    let subject = match pattern.strip_prefix(b"<buffer=").and_then(Scan::split_number) {
        Some((number, _)) if ed.buffers.get(BufferId(number)).is_none() => {
            bail!(680, "<buffer={number}>: invalid buffer number")
        }
        Some((number, _)) => Subject::Buffer(BufferId(number)),
        None => Subject::Files {
            glob: glob_to_pattern(pattern)?,
            compiled: Default::default(),
            whole_name: pattern.contains(&b'/'),
        },
    };
    if event == Event::SigUSR1 {
        process::catch_user_signal();
    }
    let Definition { group, command, once, nested } = *definition;
    let (group, pattern, command, origin) =
        (group.to_vec(), pattern.to_vec(), command.to_vec(), ed.script.origin());
    ed.autocommands.add(
        event,
        Autocommand { group, pattern, subject, command, once, nested, origin, removed: Cell::new(false) },
    );
    Ok(())
}

/// For `exists('#…')`. `text` follows the first `#`.
pub fn exists(ed: &Editor, text: &[u8]) -> bool {
    if let Some(name) = text.strip_prefix(b"#") {
        return Event::named(name).is_some();
    }
    let (first, rest) = text.split_once_str("#").unwrap_or((text, b""));
    let group = Some(first).filter(|name| ed.autocommands.has_group(name));
    let (name, pattern) =
        if group.is_some() { rest.split_once_str("#").unwrap_or((rest, b"")) } else { (first, rest) };
    let wanted = patterns(ed, pattern);
    let matches = |autocommand: &Autocommand| {
        group.is_none_or(|group| group == autocommand.group)
            && wanted.first().is_none_or(|pattern| *pattern == autocommand.pattern)
    };
    Event::named(name).map_or(group.is_some() && name.is_empty(), |event| {
        ed.autocommands.of(event).iter().any(|autocommand| matches(autocommand))
    })
}
