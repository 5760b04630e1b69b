//! The events that are fired when something turns out to have changed.

use super::Editor;
use crate::base::error::Result;
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::Pos;
use crate::engine::script::{Dict, Lock, Value, dict};
use crate::state::autocommands::events::Event;
use crate::state::window::geometry::Layout;
use crate::state::{Context, Scoped, opt};

/// How things were when autocommands were last told.
#[derive(Default)]
pub struct Noticed {
    /// The width, height, top line, left column, skipped cells and top filler of each window.
    views: Vec<(WindowId, [i64; 6])>,
    cursor: Option<(WindowId, Pos)>,
    text: Option<(BufferId, u64)>,
    mode: Option<String>,
    /// SafeState has fired, and no key has come since.
    pub is_safe: bool,
    /// The same for CursorHold.
    pub has_held: bool,
    /// The terminal that took the last key, for TermEnter and TermLeave.
    pub typed_terminal: Option<BufferId>,
}

impl Editor {
    /// Fires an event with its details in `v:event`.
    pub fn fire_with(&mut self, event: Event, subject: Option<&[u8]>, details: Dict) -> Result {
        details.set_lock(Lock::Fixed);
        let outer = self.script.swap_vim("event", details);
        let outcome =
            if let Some(subject) = subject { self.fire_for(event, subject) } else { self.fire(event) };
        self.script.set_vim("event", outer);
        outcome
    }

    /// Fires the events for a cursor that has moved and a text that has changed.
    pub fn notice_changes(&mut self, moved: Event, changed: Event) -> Result {
        let cursor = Some((self.current, self.cursor()));
        if std::mem::replace(&mut self.noticed.cursor, cursor) != cursor {
            self.fire(moved)?;
        }
        self.notice_views()?;
        let (buffer, tick) = (self.buffer().id, self.buffer().changedtick);
        if self.noticed.text.replace((buffer, tick)).is_some_and(|old| old.0 == buffer && old.1 != tick) {
            self.fire(changed)?;
            self.noticed.text = Some((self.buffer().id, self.buffer().changedtick));
        }
        Ok(())
    }

    /// Fires SafeState, if the next key is to come from the user and nothing is half done.
    pub fn notice_rest(&mut self) {
        let is_idle = self.typeahead.is_empty() && self.typeahead.scripted == 0 && self.script.nesting == 0;
        if is_idle && self.visual.is_none() && self.modal.suspended.is_none() && self.completion.is_none() {
            self.isolated(|ed| ed.fire(Event::SafeState));
            self.noticed.is_safe = true;
        }
    }

    /// Like `State::check_modifiable`. Before the first change to a read-only buffer it also fires
    /// FileChangedRO, and warns unless that has made the buffer writable.
    pub fn check_modifiable(&mut self, id: BufferId) -> Result {
        self.state.check_modifiable(id)?;
        let is_due = |ed: &Editor| {
            ed.buffer().id == id
                && ed.get(opt::READONLY)
                && !ed.buffer().is_modified()
                && !ed.buffer().file.warned_read_only
        };
        if is_due(self) && self.autocommands.running.is_empty() {
            self.under(Context::BUFFER_LOCK, |ed| ed.fire(Event::FileChangedRO))?;
            if is_due(self) {
                self.buffer_mut().file.warned_read_only = true;
                self.warn("W10: Warning: Changing a readonly file");
            }
        }
        Ok(())
    }

    /// Fires ModeChanged if the mode is another than last time.
    pub fn notice_mode(&mut self) {
        if !self.listens_to(Event::ModeChanged) {
            return self.noticed.mode = None;
        }
        let new = self.mode_name();
        let old = self.noticed.mode.replace(new.clone()).unwrap_or_else(|| "n".into());
        if old != new {
            let subject = format!("{old}:{new}");
            let fired = self.fire_with(
                Event::ModeChanged,
                Some(subject.as_bytes()),
                dict! { "old_mode" => old, "new_mode" => new },
            );
            fired.unwrap_or_else(|error| self.report_uncaught(error));
        }
    }
}

impl Editor {
    /// Fires WinResized and WinScrolled if a window's size or view is another than last time.
    pub fn notice_views(&mut self) -> Result {
        if !self.listens_to(Event::WinScrolled) && !self.listens_to(Event::WinResized) {
            self.noticed.views.clear();
            return Ok(());
        }
        let measure = |id: WindowId| {
            let (area, view) = (self.windows[id].area, self.windows[id].view);
            (
                id,
                [
                    area.cols,
                    area.rows,
                    view.top,
                    view.left,
                    Layout::new(self, &self.windows[id]).row_start(view.skipped_rows),
                    view.filler,
                ]
                .map(|value| value as i64),
            )
        };
        let now: Vec<_> = self.tab().windows().into_iter().map(measure).collect();
        let before = std::mem::replace(&mut self.noticed.views, now.clone());
        let change = |(id, new): &(WindowId, [i64; 6])| {
            let old = before.iter().find(|old| old.0 == *id && old.1 != *new)?.1;
            Some((*id, std::array::from_fn::<_, 6, _>(|index| new[index] - old[index])))
        };
        let changes: Vec<_> = now.iter().filter_map(change).collect();
        let resized: Vec<usize> =
            changes.iter().filter(|(_, by)| by[..2] != [0, 0]).map(|(id, _)| id.0).collect();
        if let Some(first) = resized.first() {
            let details = dict! { "windows" => resized.iter().copied().collect::<Value>() };
            self.fire_with(Event::WinResized, Some(first.to_string().as_bytes()), details)?;
        }
        let Some((first, _)) = changes.first() else { return Ok(()) };
        let described = |by: [i64; 6]| {
            ["width", "height", "topline", "leftcol", "skipcol", "topfill"]
                .into_iter()
                .zip(by)
                .collect::<Dict>()
        };
        let details: Dict = changes.iter().map(|(id, by)| (id.0.to_string(), described(*by))).collect();
        details.insert(
            "all",
            described(std::array::from_fn(|index| changes.iter().map(|(_, by)| by[index].abs()).sum())),
        );
        self.fire_with(Event::WinScrolled, Some(first.0.to_string().as_bytes()), details)
    }
}
