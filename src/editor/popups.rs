//! Closing popups, and offering keys to their filters.

use std::time::Instant;

use super::Editor;
use crate::base::id::WindowId;
use crate::base::interrupt;
use crate::base::key::{self, Key};
use crate::engine::script::{Funcref, Value};
use crate::screen::overlay::float;
use crate::state::display::floats::{Filter, Popup, Role, Visibility};
use crate::state::input::mode::Mode;
use crate::state::{Context, Scoped, State};

/// What a failed call of a filter adds to its count of failures, of which any other takes 1 away.
const FAILURE: usize = 10;
/// A filter that keeps failing would leave the user with no keys, so its popup is closed at this count.
const MAX_FAILURES: usize = 3 * FAILURE;

impl Editor {
    fn close_popups_where(&mut self, result: i64, test: impl Fn(&State, &Popup) -> bool) {
        let doomed = self.popups().filter(|(float, popup)| self.is_here(float) && test(self, popup));
        for window in doomed.map(|(float, _)| float.window).collect::<Vec<_>>() {
            self.close_popup(window, Some(result.into()));
        }
    }

    /// Closes those whose text property is gone.
    pub(super) fn close_orphaned_popups(&mut self) {
        self.close_popups_where(-1, |state, popup| {
            popup.tie.as_ref().is_some_and(|tie| float::tied_text(state, tie).is_none())
        });
    }

    /// Closes those that the cursor or the pointer has gone too far from.
    pub fn close_moved_popups(&mut self) {
        self.close_popups_where(-1, |state, popup| {
            let (cursor, pointer) = (state.cursor(), &state.pointer);
            let has_left = popup.cursor_reach.is_some_and(|(window, reach)| {
                reach.line != 0 && window != state.current
                    || reach.excludes(cursor.line as i64, cursor.col as i64)
            });
            has_left || popup.pointer_reach.excludes(i64::from(pointer.row) + 1, pointer.col.into())
        });
    }

    pub(super) fn next_popup_expiry(&self) -> Option<Instant> {
        self.popups().filter_map(|(_, popup)| Some(popup.lifetime?.1)).min()
    }

    /// Closes those whose time is over. That of `:echowindow` is only hidden.
    pub(super) fn expire_popups(&mut self) {
        let is_over = |popup: &Popup| popup.lifetime.is_some_and(|lifetime| lifetime.1 <= Instant::now());
        let over: Vec<_> =
            self.popups().filter(|own| is_over(own.1)).map(|(float, _)| float.window).collect();
        for window in over {
            let Some(popup) = self.popup_mut(window) else { continue };
            popup.lifetime = None;
            if popup.role == Role::Message {
                popup.visibility = Visibility::Hidden;
            } else {
                self.close_popup(window, Some(0.into()));
            }
        }
    }

    /// Closes a popup. Its callback is called if there is a `result` for it.
    pub fn close_popup(&mut self, window: WindowId, result: Option<Value>) {
        let callback = self.popup_mut(window).and_then(|popup| popup.callback.take());
        if let Some((callback, result)) = callback.zip(result) {
            self.call_back(&callback, vec![window.0.into(), result]);
        }
        if window == self.current && self.is_in_terminal_popup() {
            let below = self.tab().current;
            self.make_current(below);
        }
        let Some(owns_buffer) =
            self.popup(window).filter(|_| window != self.current).map(|own| own.owns_buffer)
        else {
            return;
        };
        self.floats.retain(|float| float.window != window);
        if let Some(closed) = self.windows.remove(window).filter(|_| owns_buffer)
            && self.windows.iter().all(|other| other.buffer != closed.buffer)
            && self.buffers.remove(closed.buffer).is_some()
        {
            self.spare_popup_buffers.push(closed.buffer);
        }
    }

    /// The filters that are asked in the present mode, the topmost first, and the newest among equals.
    pub(super) fn popup_filters(&self) -> Vec<(WindowId, &Filter)> {
        if self.floats.is_empty() || self.is_under(Context::POPUP_FILTER) {
            return Vec::new();
        }
        let letters: &[u8] = match (self.mode, self.visual) {
            (Mode::Insert(_), _) => b"ai",
            (Mode::CommandLine, _) => b"ac",
            (Mode::OperatorPending(_), _) => b"ao",
            (Mode::Normal, Some(visual)) if visual.select => b"avs",
            (Mode::Normal, Some(_)) => b"avx",
            (Mode::Normal, None) => b"an",
            _ => b"a",
        };
        let listens = |filter: &Filter| {
            filter.function.is_some()
                && (filter.modes.is_empty() || filter.modes.iter().any(|letter| letters.contains(letter)))
        };
        let mut shown: Vec<_> = self.shown_popups().filter(|(_, popup)| listens(&popup.filter)).collect();
        shown.sort_by_key(|(float, _)| -float.zindex);
        shown.into_iter().map(|(float, popup)| (float.window, &popup.filter)).collect()
    }

    /// Offers a key to the filters, and tells whether one took it.
    pub(super) fn popup_takes(&mut self, key: Key) -> bool {
        let filters = self.popup_filters().into_iter();
        let filters: Vec<_> =
            filters.filter_map(|(window, filter)| Some((window, filter.function.clone()?))).collect();
        filters
            .into_iter()
            .any(|(window, function)| self.popup(window).is_some() && self.filter(window, function, key))
    }

    fn filter(&mut self, window: WindowId, function: Funcref, key: Key) -> bool {
        if key == Key::char('\x03') {
            interrupt::clear();
            self.close_popup(window, Some((-1).into()));
            return true;
        }
        let (arguments, errors) =
            (vec![window.0.into(), key::to_bytes(&[key]).into()], self.script.trouble.count);
        let verdict = self.under(Context::POPUP_FILTER, |editor| {
            editor.isolated(|editor| (editor.hooks.call)(editor, &function.into(), arguments))
        });
        let has_failed = verdict.is_none() || self.script.trouble.count > errors;
        if let Some(Popup { filter: Filter { failures, .. }, .. }) = self.popup_mut(window) {
            *failures = if has_failed { *failures + FAILURE } else { failures.saturating_sub(1) };
            if verdict.is_none() || *failures >= MAX_FAILURES {
                self.close_popup(window, Some((-1).into()));
            }
        }
        !has_failed && verdict.is_some_and(|verdict| verdict.is_truthy())
    }
}
