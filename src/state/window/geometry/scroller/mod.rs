//! Moving a window's view and its cursor so that each suits the other.

mod following;
mod paging;
mod placing;
mod sideways;
mod within_line;

pub use placing::Height;

use std::ops::{Deref, DerefMut};

use super::Rows;
use crate::base::id::WindowId;
use crate::base::pos::{CellCol, Direction, Line, Pos};
use crate::engine::line::columns::CellSpan;
use crate::state::window::Settled;
use crate::state::{State, Window, opt};

/// Works on copies of the view and the cursor, which [`State::scroll`] then gives to the window.
pub struct Scroller<'a> {
    state: &'a State,
    window: &'a Window,
    rows: Rows<'a>,
    pub cursor: Pos,
    wanted: Option<CellCol>,
    /// 'scrolloff'
    margin: usize,
    /// The top line goes out of view row by row.
    is_smooth: bool,
}

impl<'a> Deref for Scroller<'a> {
    type Target = Rows<'a>;

    fn deref(&self) -> &Rows<'a> {
        &self.rows
    }
}

impl DerefMut for Scroller<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.rows
    }
}

impl State {
    /// Scrolls a window. The view that `work` leaves counts as right for the cursor's line.
    pub fn scroll<T>(&mut self, id: WindowId, work: impl FnOnce(&mut Scroller) -> T) -> T {
        let mut scroller = Scroller::new(self, &self.windows[id]);
        let result = work(&mut scroller);
        let (view, cursor, wanted, settled) =
            (scroller.view, scroller.cursor, scroller.wanted, scroller.settled());
        let window = &mut self.windows[id];
        (window.view, window.cursor, window.wanted_col, window.settled) =
            (view, cursor, wanted, Some(settled));
        result
    }
}

impl<'a> Scroller<'a> {
    fn new(state: &'a State, window: &'a Window) -> Scroller<'a> {
        let rows = Rows::new(state, window);
        Scroller {
            state,
            window,
            cursor: Pos { line: window.cursor.line.clamp(1, rows.last_line), ..window.cursor },
            wanted: window.wanted_col,
            margin: state.get_in(window, opt::SCROLLOFF),
            is_smooth: rows.layout.wrap && window.options.get(opt::SMOOTHSCROLL),
            rows,
        }
    }

    fn settled(&self) -> Settled {
        let shown_lines = self.layout.folds.index_of(self.last_line);
        let changes = self.state.buffers[self.window.buffer].changedtick as usize;
        Settled {
            cursor: self.cursor,
            top: self.view.top,
            shape: [
                self.height,
                self.layout.width,
                self.layout.wrap.into(),
                self.margin,
                shown_lines,
                changes,
            ],
        }
    }

    /// The columns of the character under the cursor.
    fn cursor_span(&self) -> CellSpan {
        self.state.columns_in(self.window, &self.layout, self.cursor)
    }

    /// The column in which the cursor is shown.
    fn cursor_column(&self) -> CellCol {
        self.state.shown_column(self.window, self.cursor, self.cursor_span())
    }

    /// The cursor's row within its line, with the rows that are above the text of that.
    fn cursor_row(&self) -> usize {
        if self.layout.folds.closed_at(self.cursor.line).is_some() {
            return 0;
        }
        self.layout.rows_above(self.cursor.line) + self.layout.row_of_column(self.cursor_column())
    }

    fn fix_wanted(&mut self) -> CellCol {
        let wanted = self.wanted.unwrap_or_else(|| self.cursor_column());
        *self.wanted.insert(wanted)
    }

    /// Goes as near to a column of a line as it can, and tells whether the line reaches that far.
    fn go_to(&mut self, line: Line, column: CellCol) -> bool {
        self.cursor = self.state.pos_in(self.window, &self.layout, line, column);
        self.cursor_span().last >= column
    }

    /// Goes to a line, in the column that `j` and `k` aim for.
    fn keep_column_in(&mut self, line: Line) {
        let wanted = self.fix_wanted();
        self.go_to(line, wanted);
    }

    /// Shows all of a line at the top, with up to `filler` rows above it that leave room for it.
    pub fn set_top(&mut self, line: Line, filler: usize) {
        let top = self.step(line, Direction::Forward, 0);
        if top != self.view.top {
            self.view.skipped_rows = 0;
        }
        let filler = filler.min(self.layout.filler(top));
        let room = if filler > 0 { self.height - self.own(top) } else { 0 };
        (self.view.top, self.view.filler) = (top, filler.min(room));
    }
}
