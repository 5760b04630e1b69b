//! The size and place of a popup, which follow from its text, its options and the room on the screen.

use crate::base::chars;
use crate::base::id::WindowId;
use crate::base::pos::{Direction, Line, LineRange, Pos};
use crate::engine::changes::anchored::properties::Property;
use crate::screen::scroll::{self, Rows};
use crate::state::display::floats::{Bounds, Corner, Popup, Role, Sides, Tie, Trim, Visibility};
use crate::state::terminal::Phase;
use crate::state::window::Area;
use crate::state::window::geometry::Layout;
use crate::state::{State, Window, opt};

/// The least size of a terminal that is given none.
const TERMINAL_ROWS: usize = 5;
const TERMINAL_COLS: usize = 20;

/// A popup while it is being fitted to the screen.
struct Fitting<'a> {
    state: &'a State,
    window: &'a Window,
    popup: &'a Popup,
    /// The line and column that its corner is to be at, from 1. `None` is the middle.
    line: Option<i64>,
    col: Option<i64>,
    corner: Corner,
    margins: Sides,
    /// Where the frame starts.
    row: usize,
    left: usize,
    /// The cells of text, and the most that it may have across.
    rows: usize,
    cols: usize,
    widest: usize,
    top_line: Line,
    has_scrollbar: bool,
    cut_at_left: usize,
}

pub(super) fn lay_out(state: &mut State, id: WindowId) {
    let (Some(float), Some(popup)) = (state.float(id), state.popup(id)) else { return };
    let Some(mut fitting) = Fitting::new(state, &state.windows[id], popup, float.trim.margins()) else {
        let shown = state.popup_mut(id).filter(|popup| popup.visibility == Visibility::Shown);
        return shown.into_iter().for_each(|popup| popup.visibility = Visibility::Adrift);
    };
    let text_rows = fitting.measure();
    fitting.fit_across(&float.trim);
    fitting.fit_down(text_rows);
    let Fitting { row, left, rows, cols, top_line, has_scrollbar, cut_at_left, mut margins, .. } = fitting;
    margins.right += usize::from(has_scrollbar);
    let cut_text = cut_at_left.saturating_sub(margins.left);
    margins.left = margins.left.saturating_sub(cut_at_left);
    let cols = cols.saturating_sub(cut_text) + margins.cols();
    super::set_frame(state, id, Area { row, col: left, rows: rows + margins.rows(), cols }, margins);
    let now = scroll_key(state, &state.windows[id]);
    let Some(popup) = state.popup_mut(id) else { return };
    let is_due = popup.scrolled_for.replace(now) != Some(now);
    if popup.visibility == Visibility::Adrift {
        popup.visibility = Visibility::Shown;
    }
    let (was_cut, marks_cursor_line) = (popup.cut_at_left > 0, popup.marks_cursor_line);
    (popup.has_scrollbar, popup.cut_at_left) = (has_scrollbar, cut_at_left);
    let view = &mut state.windows[id].view;
    view.top = top_line;
    if cut_at_left > 0 || was_cut {
        view.left = cut_text;
    }
    if marks_cursor_line && is_due {
        show_cursor_line(state, id);
    }
}

fn scroll_key(state: &State, window: &Window) -> (u64, Line) {
    let buffer = &state.buffers[window.buffer];
    let follows_cursor = state.popup(window.id).is_some_and(|popup| popup.marks_cursor_line);
    (buffer.changedtick + buffer.loads, if follows_cursor { window.cursor.line } else { 0 })
}

fn show_cursor_line(state: &mut State, id: WindowId) {
    let window = &state.windows[id];
    let rows = Rows::new(state, window);
    let line = window.cursor.line.clamp(1, rows.last_line);
    state.windows[id].view.top = window.view.top.max(rows.top_for_bottom(line)).min(line);
}

impl<'a> Fitting<'a> {
    /// `None` if the text that it is tied to is out of view.
    fn new(state: &'a State, window: &'a Window, popup: &'a Popup, margins: Sides) -> Option<Fitting<'a>> {
        let (mut corner, bottom) = (popup.corner.unwrap_or_default(), state.get(opt::LINES));
        let (line, col) = match &popup.tie {
            Some(tie) => beside_text(state, popup, tie).map(|(line, col)| (Some(line), Some(col)))?,
            None if popup.role == Role::Message => {
                corner.is_bottom = true;
                (Some(bottom.saturating_sub(state.get(opt::CMDHEIGHT)).max(1) as i64), Some(1))
            }
            None => (Some(popup.line).filter(|&line| line != 0), Some(popup.col).filter(|&col| col != 0)),
        };
        let [line, col] = [line, col].map(|at| at.filter(|_| popup.corner.is_some()));
        let start = |at: Option<i64>, last: usize| at.map_or(0, |at| (at.max(1) as usize - 1).min(last));
        let last_col = state.window_cols().end.saturating_sub(margins.left + 1);
        let (row, left) = (
            start(line.filter(|_| !corner.is_bottom), bottom - 1),
            start(col.filter(|_| !corner.is_right), last_col).max(state.window_cols().start.min(last_col)),
        );
        let last_line = state.buffers[window.buffer].text().line_count();
        let top_line = usize::try_from(popup.first_line)
            .ok()
            .filter(|&line| line > 0 && popup.scrolled_for != Some(scroll_key(state, window)))
            .unwrap_or(window.view.top);
        Some(Fitting {
            state,
            window,
            popup,
            line,
            col,
            corner,
            margins,
            row,
            left,
            rows: 1,
            cols: 1,
            widest: (last_col + 1 - left).min(popup.width.limit()),
            top_line: top_line.clamp(1, last_line),
            has_scrollbar: false,
            cut_at_left: 0,
        })
    }

    fn is_terminal(&self) -> bool {
        self.state.buffers[self.window.buffer].terminal.is_some()
    }

    fn least(&self, bounds: Bounds, for_terminal: usize) -> usize {
        if bounds.least == 0 && self.is_terminal() { for_terminal } else { bounds.least }
    }

    /// Finds the widest line in view, and gives the rows that the text would take.
    fn measure(&mut self) -> usize {
        let (popup, wraps) = (self.popup, self.window.options.get(opt::WRAP));
        if let Some(terminal) = self.state.buffers[self.window.buffer].terminal_in(Phase::Job) {
            let (rows, cols) = terminal.screen.used_size();
            (self.cols, self.top_line) = (cols.clamp(1, self.widest), 1);
            return rows;
        }
        let mut layout = Layout::new(self.state, self.window);
        let (gutter, last) = (layout.gutter.min(self.widest - 1), layout.text.line_count());
        let tallest = popup.height.limit().min(self.state.get(opt::LINES));
        let may_shift = !popup.is_fixed && !self.corner.is_right && self.widest < popup.width.limit();
        let direction = Direction::forward_if(popup.first_line >= 0);
        let (mut line, mut rows) = (if direction.is_forward() { self.top_line } else { last }, 0);
        while (1..=last).contains(&line) && rows < tallest {
            layout = layout.with_width(self.widest - gutter, wraps);
            let width = layout.cells_of(line) + gutter;
            if may_shift {
                let shift = width
                    .saturating_sub(self.widest)
                    .min(self.left.saturating_sub(self.state.window_cols().start));
                (self.left, self.widest) = (self.left - shift, self.widest + shift);
            }
            rows += if wraps { (width - gutter).div_ceil(self.widest - gutter).max(1) } else { 1 };
            self.cols = self.cols.max(width.min(if wraps { self.widest } else { popup.width.limit() }));
            line = direction.step(line, 1);
        }
        let is_all_shown = if direction.is_forward() { self.top_line == 1 && line > last } else { line == 0 };
        if !direction.is_forward() {
            self.top_line = line + 1;
        }
        self.has_scrollbar = popup.wants_scrollbar && !is_all_shown && !self.is_terminal();
        rows + if direction.is_forward() { last + 1 - line } else { 0 }
    }

    fn fit_across(&mut self, trim: &Trim) {
        let (screen, wraps) = (self.state.window_cols().end, self.window.options.get(opt::WRAP));
        let around = self.margins.cols() + usize::from(self.has_scrollbar);
        let title = if trim.title.is_empty() {
            0
        } else {
            (chars::str_cells(&trim.title) + 2).saturating_sub(around)
        };
        let least = self.least(self.popup.width, TERMINAL_COLS);
        let is_full = wraps && self.cols == self.widest;
        let squeeze =
            if self.has_scrollbar && is_full && least == 0 && self.popup.width.most == 0 { 2 } else { 0 };
        self.cols = self.cols.max(least).max(title).min(self.widest.saturating_sub(squeeze).max(1));
        let whole = self.cols + around;
        match self.col {
            None => self.left = (self.state.window_cols().start + screen).saturating_sub(whole) / 2,
            Some(col) if self.corner.is_right => {
                self.left = (col.max(0) as usize).saturating_sub(whole);
                if self.popup.is_fixed {
                    self.cut_at_left = whole.saturating_sub(col.max(0) as usize);
                }
            }
            Some(_) => {}
        }
        if wraps || !self.popup.is_fixed && !self.corner.is_right {
            self.left = self.left.min(screen.saturating_sub(whole));
        }
    }

    fn fit_down(&mut self, text_rows: usize) {
        let (screen, around) = (self.state.get(opt::LINES), self.margins.rows());
        let wanted =
            text_rows.max(self.least(self.popup.height, TERMINAL_ROWS)).min(self.popup.height.limit());
        self.rows = wanted.min(screen - self.row);
        let Some(line) = self.line else { return self.row = screen.saturating_sub(self.rows + around) / 2 };
        let (line, is_low) = (line.max(0) as usize, line * 2);
        // On the other side it leaves out the line that it was to be next to.
        let ends_at = match self.corner.is_bottom {
            true if self.rows + around <= line || is_low >= screen as i64 || !self.popup.may_invert => {
                Some(line)
            }
            true => {
                self.row = (line + 1).min(screen - 1);
                None
            }
            false
                if line + self.rows + around > screen + 1
                    && is_low > screen as i64
                    && self.popup.may_invert =>
            {
                self.rows = wanted;
                Some(line.saturating_sub(2))
            }
            false => None,
        };
        match ends_at {
            Some(end) => {
                self.rows = self.rows.min(end.saturating_sub(around));
                self.row = end.saturating_sub(self.rows + around).min(screen - 1);
            }
            None if self.popup.wants_scrollbar && self.row + self.rows + around > screen => {
                self.rows = screen.saturating_sub(self.row + around);
                self.has_scrollbar = !self.is_terminal();
            }
            None => {}
        }
    }
}

/// The window and the first and last place of the text property that a popup is tied to.
pub fn tied_text<'a>(state: &'a State, tie: &Tie) -> Option<(&'a Window, Pos, Pos)> {
    let window = state.windows.get(tie.window)?;
    let buffer = &state.buffers[window.buffer];
    let is_it = |property: &&Property| property.kind == tie.kind && (tie.id == 0 || property.id == tie.id);
    let first_in = |lines| {
        buffer.properties.in_lines(lines).find_map(|(line, all)| Some((line, all.iter().find(is_it)?)))
    };
    let (line, property) =
        first_in(LineRange::new(window.view.top, Line::MAX)).or_else(|| first_in(buffer.text().all()))?;
    let end = property.cols.end.min(buffer.text().line(line).len()).max(property.cols.start + 1);
    Some((window, Pos::new(line, property.cols.start), Pos::new(line, end - 1)))
}

/// The line and column for the corner of a popup that is tied to a property, if that is in view.
fn beside_text(state: &State, popup: &Popup, tie: &Tie) -> Option<(i64, i64)> {
    let (window, first, last) =
        tied_text(state, tie).filter(|(window, ..)| state.tab().layout.contains(window.id))?;
    let corner = popup.corner.unwrap_or_default();
    let cell = scroll::place_in_view(state, window, if corner.is_right { first } else { last })?;
    let (row, col) = (cell.row as i64 + 1, cell.col as i64 + 1);
    Some((
        popup.line + if corner.is_bottom { row - 1 } else { row + 1 },
        if corner.is_right { col - 1 + popup.col } else { col + popup.col + 1 },
    ))
}
