//! Calling back the plugins that listen to changes or have a popup open.

use super::Editor;
use crate::base::id::{BufferId, WindowId};
use crate::base::interrupt;
use crate::base::key::{self, Key};
use crate::engine::script::Value;
use crate::screen::overlay::popup;
use crate::state::{Context, Scoped};

impl Editor {
    /// Brings listeners and popups up to date, before the screen is drawn.
    pub(super) fn serve_plugins(&mut self) {
        let waiting: Vec<BufferId> = self
            .buffers
            .iter()
            .filter(|buffer| buffer.listeners.has_news())
            .map(|buffer| buffer.id)
            .collect();
        waiting.into_iter().for_each(|id| self.flush_listeners(id));
        self.close_moved_popups();
        let orphans: Vec<_> = self
            .popups
            .iter()
            .filter(|popup| popup.options.contains("textprop") && popup::anchor(self, popup).is_none())
            .map(|popup| popup.window)
            .collect();
        orphans.into_iter().for_each(|window| self.close_popup(window, Some((-1).into())));
    }

    /// Closes the popups whose `moved` range the cursor has left.
    pub fn close_moved_popups(&mut self) {
        let cursor = (self.cursor().line as i64, self.cursor().col as i64);
        let pointer = (i64::from(self.pointer.row) + 1, i64::from(self.pointer.col));
        let has_left = |range: &[Value], (line, col): (i64, i64)| matches!(*range, [Value::Number(own @ 1..), Value::Number(first), Value::Number(last)] if own != line || !(first..=last).contains(&col));
        let left: Vec<WindowId> = self
            .shown_popups()
            .iter()
            .filter(|popup| {
                has_left(&popup.items("moved"), cursor) || has_left(&popup.items("mousemoved"), pointer)
            })
            .map(|popup| popup.window)
            .collect();
        left.into_iter().for_each(|window| self.close_popup(window, Some((-1).into())));
    }

    /// Closes a popup. Its callback is called if there is a `result` for it.
    pub fn close_popup(&mut self, window: WindowId, result: Option<Value>) {
        let callback = self
            .popups
            .iter()
            .find(|popup| popup.window == window)
            .and_then(|popup| popup.options.remove("callback"));
        if let Some((Value::Func(callback), result)) = callback.zip(result) {
            self.call_back(&callback, vec![window.0.into(), result]);
        }
        if window == self.current && self.is_in_terminal_popup() {
            let below = self.tab().current;
            self.make_current(below);
        }
        let Some(index) =
            self.popups.iter().position(|popup| popup.window == window && window != self.current)
        else {
            return;
        };
        let popup = self.popups.remove(index);
        self.timers.all.retain(|timer| Some(timer.id) != popup.timer);
        if let Some(closed) = self.windows.remove(window).filter(|_| popup.owns_buffer)
            && self.windows.iter().all(|other| other.buffer != closed.buffer)
        {
            self.buffers
                .remove(closed.buffer)
                .into_iter()
                .for_each(|buffer| self.spare_popup_buffers.push(buffer.id));
        }
    }

    /// Offers a key to the filters of the popups, the topmost first, and tells whether one took it.
    pub(super) fn popup_takes(&mut self, key: Key) -> bool {
        if self.popups.is_empty() || self.is_under(Context::POPUP_FILTER) {
            return false;
        }
        let mode = self.mode_name().to_lowercase().replace("no", "o").replace(['v', '\x16'], "xv");
        let listens = |modes: &[u8]| {
            modes.is_empty()
                || modes.iter().any(|&c| {
                    c == b'a' || mode.starts_with(char::from(c)) || mode.starts_with('x') && c == b'v'
                })
        };
        let mut shown = self.shown_popups();
        shown.sort_by_key(|popup| -popup.number("zindex"));
        let shown = shown.into_iter().filter(|popup| listens(&popup.text("filtermode")));
        let filters: Vec<(WindowId, Value)> =
            shown.filter_map(|popup| Some((popup.window, popup.options.get("filter")?))).collect();
        filters.into_iter().any(|(window, filter)| {
            if key == Key::char('\x03') {
                interrupt::clear();
                self.close_popup(window, Some((-1).into()));
                return true;
            }
            let arguments = vec![window.0.into(), key::to_bytes(&[key]).into()];
            let errors = self.script.trouble.count;
            let verdict = self.under(Context::POPUP_FILTER, |editor| {
                editor.isolated(|editor| (editor.hooks.call)(editor, &filter, arguments))
            });
            let has_failed = verdict.is_none() || self.script.trouble.count > errors;
            if let Some(popup) = self.popups.iter_mut().find(|popup| popup.window == window) {
                // A filter that keeps failing would leave the user with no keys.
                popup.failures = if has_failed { popup.failures + 1 } else { 0 };
                if verdict.is_none() || popup.failures >= 3 {
                    self.close_popup(window, Some((-1).into()));
                }
            }
            verdict.is_some_and(|verdict| verdict.is_truthy())
        })
    }
}
