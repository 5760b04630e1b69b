//! Hiding, unloading, deleting and wiping out a buffer that no window is to show.

use crate::base::error::Result;
use crate::base::id::BufferId;
use crate::editor::Editor;
use crate::engine::text::Text;
use crate::state::autocommands::events::Event;
use crate::state::{Buffer, opt};

/// Each goes further than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Disposal {
    Hide,
    Unload,
    Delete,
    Wipe,
}

/// Tells autocommands that a buffer's last window is leaving it, and says what becomes of it.
pub fn announce_last_window(ed: &mut Editor, id: BufferId, disposal: Disposal) -> Result<Disposal> {
    let buffer = &ed.buffers[id];
    // With no file to load it from again, there is no point in keeping it listed.
    let disposal =
        if disposal == Disposal::Unload && buffer.name.is_empty() { Disposal::Delete } else { disposal };
    let disposal =
        if disposal > Disposal::Hide && buffer.terminal.is_some() { Disposal::Wipe } else { disposal };
    guarded(ed, id, |ed| {
        ed.fire_about(Event::BufWinLeave, id, b"")?;
        if disposal == Disposal::Hide {
            ed.fire_about(Event::BufHidden, id, b"").map(drop)
        } else {
            announce(ed, id, disposal)
        }
    })?;
    Ok(disposal)
}

/// While `work` runs, the buffer cannot be deleted.
fn guarded(ed: &mut Editor, id: BufferId, work: impl FnOnce(&mut Editor) -> Result) -> Result {
    ed.buffers[id].closing += 1;
    let result = work(ed);
    ed.buffers.get_mut(id).into_iter().for_each(|buffer| buffer.closing = buffer.closing.saturating_sub(1));
    result
}

fn announce(ed: &mut Editor, id: BufferId, disposal: Disposal) -> Result {
    let Some(buffer) = ed.buffers.get(id) else { return Ok(()) };
    let events = [
        (Event::BufUnload, buffer.loaded),
        (Event::BufDelete, disposal >= Disposal::Delete && buffer.is_listed()),
        (Event::BufWipeout, disposal == Disposal::Wipe),
    ];
    events
        .into_iter()
        .filter(|event| event.1)
        .try_for_each(|(event, _)| ed.fire_about(event, id, b"").map(drop))
}

/// Does what was announced, unless a window has come to show the buffer meanwhile.
pub fn carry_out(ed: &mut Editor, id: BufferId, disposal: Disposal) {
    if disposal == Disposal::Hide
        || ed.buffers.get(id).is_none()
        || ed.windows.iter().any(|window| window.buffer == id)
    {
        return;
    }
    ed.journals.remove(id);
    ed.terminal_job(id).iter().flat_map(|job| &job.child).for_each(|child| _ = child.signal("kill"));
    if disposal == Disposal::Wipe || ed.buffers[id].terminal.is_some() {
        ed.buffers.remove(id);
        ed.autocommands.forget_buffer(id);
        ed.file_marks.retain(|_, place| place.buffer != id);
        return ed.windows.for_each_mut(|window| {
            window.alternate.take_if(|alternate| *alternate == id);
            window.jumps.places.retain(|place| place.buffer != id);
            window.jumps.index = window.jumps.index.min(window.jumps.places.len());
        });
    }
    let options = ed.fresh_buffer_options();
    let buffer = &mut ed.buffers[id];
    buffer.reset_text(Text::default());
    buffer.loaded = false;
    if disposal == Disposal::Delete {
        let old = std::mem::replace(buffer, Buffer::new(id, options));
        (buffer.name, buffer.file, buffer.visits, buffer.changedtick) =
            (old.name, old.file, old.visits, old.changedtick);
        buffer.visits.iter_mut().for_each(|visit| visit.options = None);
        buffer.options.set(opt::BUFLISTED, false);
    }
}

/// For a buffer that no window shows.
pub fn dispose(ed: &mut Editor, id: BufferId, disposal: Disposal) -> Result {
    guarded(ed, id, |ed| announce(ed, id, disposal))?;
    carry_out(ed, id, disposal);
    Ok(())
}
