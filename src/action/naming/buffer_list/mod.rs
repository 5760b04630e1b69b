//! The buffer list: making, finding and naming buffers.

pub mod disposal;

use crate::base::bytes::Scan;
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::BufferId;
use crate::editor::{Editor, Trigger};
use crate::engine::pattern::{Flags, Pattern, Plain, glob_to_pattern};
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::{Buffer, opt};

pub fn missing(number: usize) -> Error {
    err!(86, "Buffer {number} does not exist")
}

/// Fails if autocommands have wiped the buffer out.
pub fn check_exists(ed: &Editor, id: BufferId) -> Result {
    ed.buffers.get(id).map(drop).ok_or_else(|| err!(143, "Autocommands unexpectedly deleted new buffer"))
}

/// A new buffer, which is not loaded.
pub fn create(ed: &mut Editor, name: &[u8], listed: bool) -> Result<BufferId> {
    let options = ed.fresh_buffer_options();
    let id = ed.buffers.add(|id| Buffer::new(id, options));
    ed.buffers[id].set_name(name);
    announce_new(ed, id, listed)
}

fn announce_new(ed: &mut Editor, id: BufferId, listed: bool) -> Result<BufferId> {
    ed.buffers[id].options.set(opt::BUFLISTED, listed);
    ed.fire_about(Event::BufNew, id, b"")?;
    if listed && ed.buffers.get(id).is_some() {
        ed.fire_about(Event::BufAdd, id, b"")?;
    }
    check_exists(ed, id).map(|()| id)
}

/// The buffer for a file, which is made if there is none. An empty name always makes one.
pub fn for_file(ed: &mut Editor, name: &[u8], listed: bool) -> Result<BufferId> {
    let Some(id) = ed.buffer_named(name) else { return create(ed, name, listed) };
    if listed {
        set_listed(ed, id, true)?;
    }
    check_exists(ed, id).map(|()| id)
}

/// Whether the current buffer is so blank that the next file can take it over, number and all.
pub fn current_is_blank(ed: &Editor) -> bool {
    let buffer = ed.buffer();
    buffer.name.is_empty()
        && !buffer.is_modified()
        && buffer.is_empty
        && ed.windows_on(buffer.id).count() <= 1
}

/// Like [`for_file`], but a blank current buffer is used for a new file.
pub fn for_file_or_blank(ed: &mut Editor, name: &[u8]) -> Result<BufferId> {
    if !current_is_blank(ed) || ed.buffer_named(name).is_some() {
        return for_file(ed, name, true);
    }
    let id = ed.window().buffer;
    for event in [Event::BufUnload, Event::BufDelete, Event::BufWipeout] {
        ed.fire_about(event, id, b"")?;
    }
    if ed.window().buffer != id {
        return create(ed, name, true);
    }
    let mut fresh = Buffer::new(id, ed.fresh_buffer_options());
    fresh.changedtick = ed.buffer().changedtick;
    fresh.set_name(name);
    ed.buffers[id] = fresh;
    ed.autocommands.forget_buffer(id);
    announce_new(ed, id, true)
}

pub fn set_listed(ed: &mut Editor, id: BufferId, listed: bool) -> Result {
    if ed.buffers[id].is_listed() != listed {
        ed.buffers[id].options.set(opt::BUFLISTED, listed);
        ed.fire_about(if listed { Event::BufAdd } else { Event::BufDelete }, id, b"")?;
    }
    Ok(())
}

/// The one buffer whose name matches a pattern. A whole name is preferred to a part of one, and a
/// listed buffer to an unlisted one.
pub fn matching(ed: &Editor, pattern: &[u8], unlisted_too: bool) -> Result<BufferId> {
    let none = || err!(94, "No matching buffer for {}", String::from_utf8_lossy(pattern));
    match pattern {
        b"%" | b"" => return Ok(ed.window().buffer),
        b"#" => {
            return ed
                .window()
                .alternate
                .filter(|id| ed.buffers.get(*id).is_some())
                .ok_or_else(|| missing(0));
        }
        _ => {}
    }
    let whole = glob_to_pattern(pattern)?;
    // Most names are ruled out far faster by a word that the pattern has as it is.
    let word =
        pattern.upto(pattern.span(|byte| byte.is_ascii_alphanumeric() && !ed.get(opt::FILEIGNORECASE)));
    let word = memchr::memmem::Finder::new(if pattern.contains(&b'\\') { &[][..] } else { word });
    let (start, end) =
        (usize::from(whole.starts_with(b"^")), whole.len() - usize::from(whole.ends_with(b"$")));
    for listed in [true, false].into_iter().filter(|listed| *listed || unlisted_too) {
        for source in [&whole[..], whole.upto(end), whole.after(start), whole.between(start, end)] {
            let compiled =
                Pattern::new(source, Flags { ignore_case: ed.get(opt::FILEIGNORECASE), ..Flags::default() })?;
            let matches = |name: &[u8]| !name.is_empty() && compiled.is_match(name, &Plain).unwrap_or(false);
            let is_it = |buffer: &&Buffer| {
                let full = &buffer.file.path;
                buffer.is_listed() == listed
                    && [&buffer.name, full].iter().any(|name| word.find(name).is_some())
                    && (matches(&buffer.name) || matches(full) || matches(&path::abbreviate_home(full)))
            };
            match ed.buffers.iter().filter(is_it).take(2).collect::<Vec<_>>()[..] {
                [only] => return Ok(only.id),
                [_, _] => bail!(93, "More than one match for {}", String::from_utf8_lossy(pattern)),
                _ => {}
            }
        }
    }
    Err(none())
}

pub fn set_alternate_name(ed: &mut Editor, name: &[u8]) -> Result {
    if !ed.modifiers.keep_alt {
        ed.window_mut().alternate = Some(for_file(ed, name, false)?);
    }
    Ok(())
}

/// Gives the current buffer another name. The old one becomes the alternate file.
pub fn rename(ed: &mut Editor, name: &[u8]) -> Result {
    let id = ed.window().buffer;
    ed.fire(Event::BufFilePre)?;
    if ed.window().buffer != id {
        return Err(Error::reported());
    }
    if let Some(other) = ed.buffer_named(name).filter(|other| *other != id) {
        if ed.buffers[other].loaded || ed.windows_on(other).next().is_some() {
            bail!(95, "Buffer with this name already exists");
        }
        disposal::dispose(ed, other, disposal::Disposal::Wipe)?;
    }
    let buffer = ed.buffer_mut();
    let old = buffer.name.clone();
    buffer.set_name(name);
    (buffer.file.not_edited, buffer.file.stamp) = (true, None);
    if !old.is_empty() {
        set_alternate_name(ed, &old)?;
    }
    super::folders::follow_buffer(ed);
    ed.fire(Event::BufFilePost)
}

pub fn detect_file_type(ed: &mut Editor) -> Result {
    let trigger = Trigger::new(Event::BufReadPost, ed.window().buffer);
    ed.trigger(Trigger { group: Some(b"filetypedetect"), forced: true, ..trigger }).map(drop)
}
