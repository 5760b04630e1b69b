//! Scrolling to the left and right, where lines do not wrap.

use super::Scroller;
use crate::base::pos::CellCol;
use crate::state::opt;

impl Scroller<'_> {
    fn side_margin(&self) -> usize {
        self.state.get_in(self.window, opt::SIDESCROLLOFF)
    }

    pub(super) fn follow_sideways(&mut self) {
        self.view.skipped_rows = 0;
        if self.layout.folds.closed_at(self.cursor.line).is_some() {
            return;
        }
        let (span, left, width, margin) =
            (self.cursor_span(), self.view.left, self.layout.width, self.side_margin());
        let (short, past) = (
            (left + margin).saturating_sub(span.first),
            (span.last + margin + 1).saturating_sub(left + width),
        );
        let (by, step) = (if short > 0 { short } else { past }, self.state.get(opt::SIDESCROLL));
        self.view.left = match by {
            0 => left,
            _ if step == 0 || by >= width / 2 || short > 0 && past > 0 => {
                self.cursor_column().saturating_sub(width / 2)
            }
            _ if short > 0 => left.saturating_sub(by.max(step)),
            _ => left + by.max(step),
        };
    }

    /// Shows the text from a column on, and moves the cursor into view.
    pub fn set_left(&mut self, left: CellCol) {
        if self.layout.wrap || left == self.view.left {
            return;
        }
        let (line, cursor, margin) = (self.cursor.line, self.cursor, self.side_margin());
        let (last, column) = (left + self.layout.width - 1, self.cursor_column());
        self.view.left = left;
        if column + margin > last {
            self.go_to(line, last.saturating_sub(margin));
        } else if column < left + margin {
            self.go_to(line, left + margin);
        }
        let span = self.cursor_span();
        if span.last > last {
            self.go_to(line, span.first.saturating_sub(1));
        } else if span.first < left && !self.go_to(line, span.last + 1) {
            self.view.left = span.first;
        }
        if self.cursor != cursor || column < left + margin {
            self.wanted = None;
        }
    }

    /// `zs`, or `ze` if `at_end`.
    pub fn put_cursor_at_side(&mut self, at_end: bool) {
        let is_folded = self.layout.folds.closed_at(self.cursor.line).is_some();
        let (span, margin) = (self.cursor_span(), self.side_margin());
        self.view.left = match () {
            () if self.layout.wrap || is_folded => 0,
            () if at_end => (span.last + margin + 1).saturating_sub(self.layout.width),
            () => span.first.saturating_sub(margin),
        };
    }
}
