//! Drawing the rows of one window: its lines, closed folds and filler, and the marks at its edges.

mod text;

pub use text::space_mark;

use super::grid::{Grid, fill_char};
use super::line::decorate::{Decorator, Stratum};
use super::line::drawn::{Drawn, Look, Setting};
use super::line::{conceal, drawn};
use crate::base::bytes::item_value;
use crate::base::pos::Line;
use crate::protocol::{Cell, Style};
use crate::state::options::{Words, unescaped};
use crate::state::window::geometry::Gutter;
use crate::state::window::geometry::layout::Layout;
use crate::state::{State, Window, opt};

struct Painter<'a> {
    grid: &'a mut Grid,
    state: &'a State,
    window: &'a Window,
    layout: &'a Layout<'a>,
    gutter: Gutter,
    /// 'listchars', if 'list' is on.
    list_chars: Option<Words>,
    non_text: Style,
    special: Style,
    /// The row of the window where the current line starts, and how many of its rows are above it.
    row: usize,
    skipped: usize,
}

pub fn draw(grid: &mut Grid, state: &State, window: &Window) {
    let (layout, area) = (Layout::new(state, window), window.area);
    let decorator = Decorator::new(state, window);
    let mut painter = Painter {
        grid,
        state,
        window,
        layout: &layout,
        gutter: Gutter::new(state, window),
        list_chars: window.options.get(opt::LIST).then(|| unescaped(state.get_in(window, opt::LISTCHARS))),
        non_text: state.highlights.style_named("NonText"),
        special: state.highlights.style_named("SpecialKey"),
        row: 0,
        skipped: window.view.skipped_rows,
    };
    let fill_chars = unescaped(state.get_in(window, opt::FILLCHARS));
    let (cut_mark, truncates) =
        (fill_char(&fill_chars, "lastline", '@'), state.has_item(opt::DISPLAY, "truncate"));
    let mut filler = match state.popup(window.id) {
        Some(_) => (' ', state.highlights.style_named("EndOfBuffer")),
        None => (fill_char(&fill_chars, "eob", '~'), state.highlights.style_named("EndOfBuffer")),
    };
    let (mut is_crowded, is_popup) = (false, state.popup(window.id).is_some());
    let shows_part = truncates || state.has_item(opt::DISPLAY, "lastline");
    let mut drawn = painter.drawn_before();
    for line in layout.lines_from(window.view.top, Default::default()) {
        painter.filler(line, &fill_chars, usize::from(line == window.view.top));
        let above = layout.rows_above(line);
        let fits = above == 0 || above + layout.height(line, area.rows) <= area.rows - painter.row;
        if !fits && line > window.view.top && !shows_part && !is_popup {
            (filler, is_crowded) = ((cut_mark, painter.non_text), true);
            break;
        }
        let cut_above = painter.skipped.min(above);
        painter.rows_above(line, cut_above, usize::from(line == window.view.top));
        let room = area.rows - painter.row;
        if room == 0 && above > 0 && line > window.view.top && !is_popup {
            painter.mark_cut(cut_mark, truncates);
        }
        let look = drawn.as_ref().and_then(|_| painter.look(line, &decorator));
        let known = drawn
            .as_mut()
            .zip(look.as_ref())
            .and_then(|(drawn, look)| drawn.take(layout.text.line(line), look));
        let rows = match &known {
            Some(known) => known.rows.len(),
            None => layout.height(line, painter.skipped + room + 1).saturating_sub(painter.skipped),
        };
        let is_cut = rows > room && line > window.view.top;
        if room == 0 || is_cut && !shows_part && !is_popup {
            (filler, is_crowded) = ((cut_mark, painter.non_text), true);
            break;
        }
        if window.folds.closed_at(line).is_some() {
            painter.fold(line, &fill_chars, &decorator);
        } else if let (Some(drawn), Some(look), true) = (&mut drawn, look, rows <= room) {
            drawn.keep(painter.whole_line(line, rows, look, known, &decorator));
        } else {
            painter.line(line, rows.min(room), &decorator, None);
        }
        (painter.row, painter.skipped) = (painter.row + rows.min(room), 0);
        if is_cut && !is_popup {
            painter.mark_cut(cut_mark, truncates);
        }
    }
    if window.view.skipped_rows > 0 && layout.wrap && layout.show_break.is_empty() {
        painter.mark_skipped();
    }
    painter.grid.drawn.extend(drawn.map(|drawn| (window.id, drawn)));
    if !is_crowded {
        painter.filler(layout.text.line_count() + 1, &fill_chars, 0);
        painter.rows_above(layout.text.line_count() + 1, 0, 0);
    }
    for row in area.row + painter.row..area.row + area.rows {
        grid.fill(row, area.col..area.col + area.cols, ' ', filler.1);
        let gutter = if is_crowded && layout.lead == 0 { layout.gutter } else { 0 };
        if gutter > 0 {
            Gutter::new(state, window).draw_blank(grid, state, window, row);
        }
        let start = area.col + gutter.min(area.cols.saturating_sub(1));
        grid.fill(row, start..(start + 1).min(area.col + area.cols), filler.0, filler.1);
    }
    state.window_colours(window).into_iter().for_each(|colours| grid.underlay(area, colours));
}

impl Painter<'_> {
    fn drawn_before(&mut self) -> Option<Drawn> {
        let (layout, left) = (self.layout, self.window.view.left);
        let mut drawn = self.grid.drawn.remove(&self.window.id).unwrap_or_default();
        if !layout.is_plain() || layout.gutter >= self.window.area.cols {
            return None;
        }
        drawn.begin(Setting {
            cols: left..left + layout.width,
            layout: layout.key(),
            is_selecting: self.state.visual.is_some(),
            list_chars: self.list_chars.clone(),
            non_text: self.non_text,
            special: self.special,
        });
        Some(drawn)
    }

    /// `None` for a line whose cells depend on more than its text and such a look.
    fn look(&self, line: Line, decorator: &Decorator) -> Option<Look> {
        let (layout, length) = (self.layout, self.layout.text.line(line).len());
        let is_plain = self.skipped == 0
            && length <= drawn::MAX_BYTES
            && self.window.folds.closed_at(line).is_none()
            && conceal::level(self.state, self.window, line) == 0
            && !layout.labels.any_in(line)
            && layout.extmarks.adorning(line).is_empty()
            && decorator.cursor_line(line, "screenline") == Style::default();
        is_plain.then(|| Look {
            base: decorator.line_style(line),
            bytes: decorator.paints(line, 0..length),
            over: decorator.highlights(line, 0..length),
            cells: decorator.columns(line),
        })
    }

    /// Shows a line that fits, from the cells that are `known` if it has any.
    fn whole_line(
        &mut self,
        line: Line,
        rows: usize,
        look: Look,
        known: Option<drawn::Line>,
        decorator: &Decorator,
    ) -> drawn::Line {
        let (area, top) = (self.window.area, self.window.area.row + self.row);
        let cols = area.col + self.layout.gutter..area.col + area.cols;
        let shown = known.unwrap_or_else(|| {
            self.line(line, rows, decorator, Some(&look));
            let rows = (top..top + rows).map(|row| (*self.grid.cells(row, cols.clone())).into()).collect();
            drawn::Line { text: self.layout.text.line(line).into(), look, rows }
        });
        for (row, cells) in (top..).zip(&shown.rows) {
            if self.layout.gutter > 0 {
                self.gutter.draw(self.grid, self.state, self.window, row, line, row == top);
            }
            self.grid.place(row, cols.start, cells);
        }
        shown
    }

    /// The rows that diff mode fills above a line, as far as they leave `spare` rows of the window.
    fn filler(&mut self, line: Line, fill_chars: &str, spare: usize) {
        let (area, view) = (self.window.area, self.window.view);
        let filler = self.layout.filler(line).min(if line == view.top { view.filler } else { usize::MAX });
        for _ in 0..filler.min(area.rows.saturating_sub(self.row + spare)) {
            self.gutter.draw(self.grid, self.state, self.window, area.row + self.row, line, false);
            let (cols, style) = (
                area.col + self.layout.gutter..area.col + area.cols,
                self.state.highlights.style_named("DiffDelete"),
            );
            self.grid.fill(area.row + self.row, cols, fill_char(fill_chars, "diff", '-'), style);
            self.row += 1;
        }
    }

    /// The rows of virtual text that a line starts with, but for the first few that are `cut` off.
    fn rows_above(&mut self, line: Line, cut: usize, spare: usize) {
        let (area, layout) = (self.window.area, self.layout);
        if layout.folds.closed_at(line).is_some() {
            return;
        }
        let (marked, cols) =
            (layout.extmarks.lines_before(line), area.col + layout.gutter..area.col + area.cols);
        let labels_cut = cut.saturating_sub(marked.len());
        for chunks in marked.into_iter().skip(cut).take(area.rows.saturating_sub(self.row + spare)) {
            self.gutter.draw(self.grid, self.state, self.window, area.row + self.row, line, false);
            super::line::virtual_text::write(
                self.grid,
                self.state,
                area.row + self.row,
                cols.clone(),
                chunks,
            );
            self.row += 1;
        }
        let labels = layout.labels.above_in(line, layout.width - layout.lead, layout.wrap).skip(labels_cut);
        for label in labels.take(area.rows.saturating_sub(self.row + spare)) {
            let (row, start) = (area.row + self.row, cols.start + layout.lead + label.padding);
            self.gutter.draw(self.grid, self.state, self.window, row, line, false);
            self.grid.write(row, start..cols.end, label.text.as_bytes(), label.style);
            self.row += 1;
        }
        self.skipped -= cut;
    }

    /// Shows that the last line goes on below the window.
    fn mark_cut(&mut self, mark: char, at_start: bool) {
        let area = self.window.area;
        let (last, end) = (area.row + area.rows - 1, area.col + area.cols);
        let start = if at_start { area.col } else { end.saturating_sub(3).max(area.col) };
        self.grid.fill(last, start..end, ' ', self.non_text);
        self.grid.fill(last, start..end.min(start + 3), mark, self.non_text);
    }

    fn fold(&mut self, line: Line, fill_chars: &str, decorator: &Decorator) {
        let (window, style) = (self.window, decorator.fold_style(line));
        let (row, cols) = (
            window.area.row + self.row,
            window.area.col + self.layout.gutter + self.layout.lead..window.area.col + window.area.cols,
        );
        let text =
            window.fold_texts.iter().find(|(first, _)| *first == line).map_or(&[][..], |(_, text)| text);
        self.gutter.draw(self.grid, self.state, window, row, line, true);
        let numbers = cols.start.saturating_sub(self.gutter.after_folds()).min(cols.end)..cols.start;
        self.grid
            .cells(row, numbers)
            .iter_mut()
            .for_each(|cell| cell.style = self.state.highlights.style_named("Folded"));
        self.grid.fill(row, cols.clone(), fill_char(fill_chars, "fold", '-'), style);
        self.grid.write(row, cols, text, style);
        for (cells, style, _) in decorator.columns(line).into_iter().filter(|own| own.2 == Stratum::Under) {
            self.tint(0, cells.start + self.layout.lead, style);
        }
    }

    /// Shows that the top line starts above the window.
    fn mark_skipped(&mut self) {
        let area = self.window.area;
        let own = self.list_chars.as_ref().and_then(|list| item_value(list, "precedes")?.chars().next());
        let has_both_numbers =
            self.window.options.get(opt::NUMBER) && self.window.options.get(opt::RELATIVENUMBER);
        let start = area.col + if own.is_some() || has_both_numbers { self.layout.gutter } else { 0 };
        let end = (start + if own.is_some() { 1 } else { 3 }).min(area.col + area.cols);
        self.grid.fill(area.row, start.min(end)..end, own.unwrap_or('<'), self.non_text);
    }

    fn mark(&mut self, row: usize, x: usize, c: char) {
        let cell = Cell::new(c, self.non_text);
        if let [before, under] = self.cells(row, x.saturating_sub(1), 2)
            && under.width == 0
        {
            *before = Cell::new(' ', before.style);
        }
        self.cells(row, x, 1).fill(cell);
    }

    /// Those of `count` cells from a row and cell of the current line that are in the window.
    fn cells(&mut self, row: usize, x: usize, count: usize) -> &mut [Cell] {
        let (area, left) = (self.window.area, self.window.view.left);
        let Some(row) =
            row.checked_sub(self.skipped).map(|row| self.row + row).filter(|&row| row < area.rows)
        else {
            return &mut [];
        };
        let col = |x: usize| area.col + (self.layout.gutter + x.saturating_sub(left)).min(area.cols);
        let cols = col(x)..col(x + count);
        self.grid.cells(area.row + row, cols)
    }
}
