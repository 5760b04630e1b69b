//! Laying a buffer line out into rows and cells. Drawing, scrolling, `gj` and the mouse all use it.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::gutter::Gutter;
use super::labels::{Labels, Placed};
use crate::base::bytes::{Scan, item_value};
use crate::base::chars;
use crate::base::pos::{ByteCol, CellCol, Direction, Line, Pos};
use crate::engine::changes::anchored::folds::Folds;
use crate::engine::line::columns;
use crate::engine::line::columns::{CellSpan, Tabs};
use crate::engine::pattern::{Pattern, Plain};
use crate::engine::text::{Landmark, Measure, Text};
use crate::state::display::diffs::Side;
use crate::state::display::extmarks::Extmarks;
use crate::state::options::Words;
use crate::state::{State, Window, opt};

/// How the lines of one window are laid out.
pub struct Layout<'a> {
    pub text: &'a Text,
    pub folds: &'a Folds,
    diff: Option<Side<'a>>,
    pub extmarks: &'a Extmarks,
    /// The cells left of the text, and the cells for the text.
    pub gutter: usize,
    pub width: usize,
    /// The first of them that is in view, if lines do not wrap.
    left: CellCol,
    pub wrap: bool,
    pub show_break: Words,
    tabs: Tabs,
    /// 'list' is on and 'listchars' has no `tab`.
    tabs_are_controls: bool,
    /// 'list' is on and 'listchars' has `eol`.
    shows_end: bool,
    /// 'breakat', if 'linebreak' is on.
    break_at: Option<Words>,
    break_indent: Option<BreakIndent>,
    /// The cells of the number column, if the later rows of a line use them too ('cpoptions' `n`).
    pub lead: usize,
    pub labels: Labels<'a>,
}

/// One cluster of a line, or its end, and where it goes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Piece {
    pub col: ByteCol,
    /// 0 for the end of the line.
    pub len: usize,
    /// Where it would be if the line did not wrap.
    pub cell: CellCol,
    pub cells: usize,
    pub row: usize,
    pub x: usize,
    /// The row and cell where the virtual text starts that comes before it.
    pub after_label: Option<(usize, usize)>,
}

/// A way through one line, piece by piece.
pub struct Walk<'a> {
    layout: &'a Layout<'a>,
    number: Line,
    line: &'a [u8],
    /// The cells that each row after the first starts with.
    pub indent: usize,
    /// The column and the cells of each piece of virtual text within the line.
    inline: Vec<(ByteCol, usize)>,
    /// The rows of virtual text above the line.
    above: usize,
    next: Piece,
    ended: bool,
}

/// 'breakindentopt'
struct BreakIndent {
    least_width: usize,
    shift: isize,
    /// The extra indent in a list item, or below 0 that of its text; and what starts an item.
    list: Option<(isize, Rc<Pattern>)>,
    column: usize,
    /// 'showbreak' comes before the indent, and is part of it.
    marks_first: bool,
}

impl BreakIndent {
    fn new(state: &State, window: &Window) -> BreakIndent {
        let option = window.options.get(opt::BREAKINDENTOPT);
        let number = |name, default: isize| {
            item_value(&option, name).and_then(|value| value.parse().ok()).unwrap_or(default)
        };
        let item =
            || Pattern::cached(state.get_in(window, opt::FORMATLISTPAT).as_bytes(), Default::default()).ok();
        BreakIndent {
            least_width: number("min", 20).max(0) as usize,
            shift: number("shift", 0),
            list: Some(number("list", 0))
                .filter(|&extra| extra != 0)
                .and_then(|extra| Some((extra, item()?))),
            column: number("column", 0).max(0) as usize,
            marks_first: option.split(',').any(|item| item == "sbr"),
        }
    }

    fn of(&self, layout: &Layout, line: &[u8]) -> usize {
        let tabs = if layout.tabs_are_controls { &Tabs::new(1, "") } else { &layout.tabs };
        let controls = if layout.tabs_are_controls {
            line[..line.white_len()].iter().filter(|&&byte| byte == b'\t').count()
        } else {
            0
        };
        let own = columns::indent(line, tabs) + controls * (chars::cells(b"\t") - 1);
        let item = self
            .list
            .as_ref()
            .and_then(|(extra, pattern)| Some((*extra, pattern.find(line, 0, &Plain).ok()??.range().end)));
        let cells = match item {
            _ if self.column > 0 => self.column,
            Some((..0, end)) => {
                let controls = if layout.tabs_are_controls {
                    line[..end].iter().filter(|&&byte| byte == b'\t').count()
                } else {
                    0
                };
                (columns::width(&line[..end], tabs) + controls).saturating_add_signed(self.shift)
            }
            _ => own.saturating_add_signed(self.shift + item.map_or(0, |(extra, _)| extra)),
        };
        let marks = if self.marks_first { chars::str_cells(layout.show_break.as_bytes()) } else { 0 };
        (cells + layout.lead)
            .saturating_sub(marks)
            .min((layout.width - layout.lead).saturating_sub(self.least_width))
    }
}

impl<'a> Layout<'a> {
    /// Whether 'showbreak' is at the very start of a row, and not just before the text.
    pub fn marks_break_first(&self) -> bool {
        self.break_indent.as_ref().is_some_and(|indent| indent.marks_first)
    }

    pub fn new(state: &'a State, window: &'a Window) -> Layout<'a> {
        let (buffer, options) = (&state.buffers[window.buffer], &window.options);
        let lacks = |name| item_value(state.get_in(window, opt::LISTCHARS).as_ref(), name).is_none();
        let (gutter, list, wrap) =
            (Gutter::new(state, window).width(), options.get(opt::LIST), options.get(opt::WRAP));
        let lead = if wrap && state.cpo('n') { Gutter::new(state, window).numbers } else { 0 };
        let show_break = state.get_in(window, opt::SHOWBREAK);
        Layout {
            text: buffer.text(),
            folds: &window.folds,
            diff: state.diff_side(window),
            gutter: gutter - lead,
            width: window.area.cols.saturating_sub(gutter).max(1) + lead,
            lead,
            left: if wrap { 0 } else { window.view.left },
            extmarks: &buffer.extmarks,
            labels: Labels::new(state, buffer),
            wrap,
            show_break: if &*show_break == "NONE" { Words::default() } else { show_break },
            tabs: buffer.tabs(),
            tabs_are_controls: list && lacks("tab"),
            shows_end: list && !lacks("eol"),
            break_at: (wrap && options.get(opt::LINEBREAK)).then(|| state.get(opt::BREAKAT)),
            break_indent: options.get(opt::BREAKINDENT).then(|| BreakIndent::new(state, window)),
        }
    }

    /// As it would be in a window of another width.
    pub fn with_width(self, width: usize, wrap: bool) -> Layout<'a> {
        Layout { width: width.max(1) + self.lead, wrap, ..self }
    }

    /// Whether a line's cells depend on no more than its text and the [`key`](Self::key).
    pub fn is_plain(&self) -> bool {
        self.lead == 0 && self.break_indent.is_none()
    }

    /// Differs between layouts that place a line's pieces differently.
    pub fn key(&self) -> u64 {
        let words = (&*self.show_break, self.break_at.as_deref());
        let sizes = (self.width, self.lead, &self.tabs, chars::width_edition());
        FxBuildHasher.hash_one((words, sizes, self.wrap, self.tabs_are_controls))
    }

    /// The lines from one on, with each closed fold as its first line.
    pub fn lines_from(&self, line: Line, direction: Direction) -> impl Iterator<Item = Line> + Clone {
        let lines = (0..).map(move |count| self.folds.step(line, direction, count));
        lines.take_while(|&line| self.text.all().contains(line))
    }

    /// Whether 'linebreak' may end a row after a byte of a line.
    pub fn breaks_after(&self, line: &[u8], col: ByteCol) -> bool {
        self.break_at.as_ref().is_some_and(|marks| marks.as_bytes().contains(&line.at(col)))
    }

    pub fn has_filler(&self) -> bool {
        self.diff.is_some()
    }

    /// The rows above a line that diff mode fills. A closed fold has none.
    pub fn filler(&self, line: Line) -> usize {
        self.diff.filter(|_| self.folds.closed_at(line).is_none()).map_or(0, |side| side.filler(line))
    }

    /// The rows of virtual text that a line starts with.
    pub fn rows_above(&self, line: Line) -> usize {
        match self.extmarks.lines_before(line).len() + self.labels.above(line).count() {
            0 => 0,
            _ if self.folds.closed_at(line).is_some() => 0,
            rows => rows,
        }
    }

    /// The column at which a row of a line starts. Columns count the cells that wrapping adds.
    pub fn row_start(&self, row: usize) -> CellCol {
        row.saturating_mul(self.width).saturating_sub(self.lead)
    }

    pub fn row_of_column(&self, column: CellCol) -> usize {
        if self.wrap { column.saturating_add(self.lead) / self.width } else { 0 }
    }

    fn column_of(&self, (row, x): (usize, usize)) -> CellCol {
        (row * self.width + x).saturating_sub(self.lead)
    }

    /// The columns of the character at a position. The gap that 'linebreak' leaves after a blank is part of it.
    pub fn columns_at(&self, pos: Pos) -> CellSpan {
        let (piece, walk) = (self.piece_at(pos), self.walk(pos.line));
        // In an empty line the cursor stands before any virtual text.
        let start = piece.after_label.filter(|_| piece.col + piece.len == 0).unwrap_or((piece.row, piece.x));
        let end = walk.wrapped(start.0, start.1 + piece.cells - 1);
        let next =
            (self.break_at.is_some() && piece.len == 1).then(|| self.piece_at(pos.with_col(piece.col + 1)));
        let is_before_gap =
            next.is_some_and(|next| next.row > end.0 && next.len > 0 && next.after_label.is_none());
        let last = if is_before_gap { self.row_start(end.0 + 1) - 1 } else { self.column_of(end) };
        CellSpan { first: self.column_of(start), last }
    }

    /// The character that has a column, or else the end of the line, with the column where it starts.
    pub fn col_at(&self, line: Line, column: CellCol) -> (ByteCol, CellCol) {
        let row = self.row_of_column(column);
        let piece = self.piece_in(line, row, column + self.lead - row * self.width);
        (piece.col, self.column_of((piece.row, piece.x)))
    }

    pub fn walk(&'a self, number: Line) -> Walk<'a> {
        let line = self.text.line(number);
        let indent = self.break_indent.as_ref().map_or(0, |indent| indent.of(self, line));
        let indent = (indent + chars::str_cells(self.show_break.as_bytes())).min(self.width - 1);
        let (next, inline) = (
            Piece { x: self.lead, ..Piece::default() },
            self.labels.inline(number).map(|label| (label.col, label.cells())).collect(),
        );
        Walk {
            layout: self,
            number,
            line,
            indent,
            inline,
            above: self.labels.above(number).count(),
            next,
            ended: false,
        }
    }

    /// The rows that a line takes, or `limit` if it takes more.
    pub fn height(&self, line: Line, limit: usize) -> usize {
        // No byte takes more than four cells, except for a tab.
        let text = self.text.line(line);
        let is_short = !self.wrap || text.len() * 4 + self.lead < self.width && !text.contains(&b'\t');
        if is_short && !self.labels.any_in(line) || self.folds.closed_at(line).is_some() {
            return limit.min(1);
        }
        let (mut walk, mut rows) = (self.walk(line), 1);
        walk.jump(|mark| mark.row + 1 < limit);
        while rows < limit {
            walk.skip_plain(usize::MAX, limit);
            let Some(piece) = walk.next() else { break };
            if piece.len > 0 || self.shows_end {
                rows = walk.wrapped(piece.row, piece.x + piece.cells - 1).0 + 1;
            }
            if piece.len == 0 {
                rows =
                    rows.max(piece.row + usize::from(piece.after_label.is_some() && piece.x > walk.indent));
                rows = self.trailers(line, &walk, piece).last().map_or(rows, |last| {
                    rows.max(walk.wrapped(last.row, last.x + last.label.cells().max(1) - 1).0 + 1)
                });
            }
        }
        rows.min(limit)
    }

    /// The cells that a line takes, with those that wrapping it adds.
    pub fn cells_of(&self, line: Line) -> usize {
        let end = self.piece_at(self.text.end_of(line));
        if end.row > 0 && end.x == self.walk(line).indent {
            self.row_start(end.row)
        } else {
            self.column_of((end.row, end.x))
        }
    }

    /// The virtual text that follows the end of a line, each in its place.
    pub fn trailers(&self, line: Line, walk: &Walk, end: Piece) -> Vec<Placed> {
        // The end of a line that fills its last row is still in that row.
        let is_full = end.row > 0 && end.x == walk.indent && !self.shows_end && end.after_label.is_none();
        let end =
            if is_full { (end.row - 1, self.width) } else { (end.row, end.x + usize::from(self.shows_end)) };
        self.labels
            .trailing(line, self.left..self.left + self.width, self.wrap, end, |row, x| walk.wrapped(row, x))
    }

    /// The piece at a position.
    pub fn piece_at(&self, pos: Pos) -> Piece {
        let mut walk = self.walk(pos.line);
        walk.jump(|mark| mark.col <= pos.col);
        loop {
            walk.skip_plain(pos.col, usize::MAX);
            let piece = walk.next().unwrap_or_default();
            if piece.len == 0 || piece.col + piece.len > pos.col {
                return piece;
            }
        }
    }

    /// The row and cell that are `cells` into the piece at a position.
    pub fn spot(&self, pos: Pos, cells: usize) -> (usize, usize) {
        if self.folds.closed_at(pos.line).is_some() {
            return (0, 0);
        }
        let piece = self.piece_at(pos);
        // In an empty line the cursor stands before any virtual text.
        let start = piece.after_label.filter(|_| piece.col + piece.len == 0);
        let (row, x) = start.unwrap_or((piece.row, piece.x));
        self.walk(pos.line).wrapped(row, x + cells)
    }

    /// The piece that covers a cell of a row, or else the last one of that row.
    pub fn piece_in(&self, line: Line, row: usize, x: usize) -> Piece {
        let mut walk = self.walk(line);
        if self.wrap {
            walk.skip_to_row(row)
        } else {
            walk.skip_to_cell(x)
        }
        let (first, indent) = (walk.next().unwrap_or_default(), walk.indent);
        let starts_before = |piece: &Piece| {
            let start = piece.after_label.unwrap_or((piece.row, piece.x));
            start <= (row, x) || row > 0 && start == (row, indent)
        };
        walk.take_while(starts_before).last().unwrap_or(first)
    }
}

impl Walk<'_> {
    /// Where a cell ends up that may lie past the end of its row.
    #[inline]
    pub fn wrapped(&self, row: usize, x: usize) -> (usize, usize) {
        let (width, room) = (self.layout.width, self.layout.width - self.indent);
        if x < width || !self.layout.wrap {
            (row, x)
        } else {
            (row + 1 + (x - width) / room, self.indent + (x - width) % room)
        }
    }

    /// Goes on to the row before `row`, whose last piece may reach into it.
    pub fn skip_to_row(&mut self, row: usize) {
        self.jump(|mark| mark.row + 2 < row);
        while self.next.col < self.line.len() {
            self.skip_plain(usize::MAX, row.saturating_sub(1));
            if self.wrapped(self.next.row, self.next.x).0 + 1 >= row || self.next().is_none() {
                break;
            }
        }
    }

    /// Goes on to the piece that covers a cell of a line that does not wrap.
    pub fn skip_to_cell(&mut self, wanted: CellCol) {
        if !self.layout.tabs_are_controls && self.inline.is_empty() {
            let (col, cell) = columns::col_in(self.layout.text, self.number, wanted, &self.layout.tabs);
            self.next = Piece { col, cell, x: cell, ..self.next };
        }
    }

    /// Goes from the start of a long line to the last landmark before what is sought.
    fn jump(&mut self, is_before: impl Fn(&Landmark) -> bool) {
        if self.inline.is_empty()
            && let Some(mark) = self.layout.text.landmark(self.number, self, is_before)
        {
            self.next = mark.into();
        }
    }

    /// Passes over a run of one-cell characters in one step, staying before a column and a row.
    fn skip_plain(&mut self, col: ByteCol, row: usize) {
        if self.layout.break_at.is_some() || !self.inline.is_empty() {
            return;
        }
        let room = row.saturating_sub(self.next.row + 1).saturating_mul(self.layout.width - self.indent);
        let plain = columns::plain_len(self.line.between(self.next.col, col).upto(room)).saturating_sub(1);
        (self.next.row, self.next.x) = self.wrapped(self.next.row, self.next.x + plain);
        self.next.col += plain;
        self.next.cell += plain;
    }

    /// Whether 'linebreak' moves the word that starts here to the next row.
    fn word_moves_down(&self, at: Piece) -> bool {
        let Some(break_at) = &self.layout.break_at else { return false };
        let breaks = |byte: u8| byte.is_ascii() && break_at.contains(char::from(byte));
        if at.col == 0 || at.len == 0 || !breaks(self.line[at.col - 1]) || breaks(self.line[at.col]) {
            return false;
        }
        let ahead = self.line.after(at.col).upto(4 * self.layout.width);
        let word = ahead.span(|byte| !breaks(byte));
        let word = ahead.upto(word + ahead.after(word).span(breaks));
        let starts_row = if at.row == 0 { self.line.white_len() == at.col } else { at.x == self.indent };
        !starts_row && {
            // Vim measures from the blank before the word, which matters where a tab follows.
            let from = (at.row * self.layout.width + at.x).saturating_sub(1);
            let cells = if self.layout.tabs_are_controls {
                chars::str_cells(word)
            } else {
                columns::advance(word, from, &self.layout.tabs) - from
            };
            at.x + cells > self.layout.width
        }
    }
}

impl From<Landmark> for Piece {
    fn from(Landmark { col, cell, row, x }: Landmark) -> Piece {
        Piece { col, cell, row, x, ..Piece::default() }
    }
}

impl Measure for Walk<'_> {
    fn key(&self) -> u64 {
        FxBuildHasher.hash_one((self.layout.key(), self.indent, self.above))
    }

    fn advance(&self, from: Option<Landmark>, to: ByteCol) -> Landmark {
        let mut walk = Walk { next: from.map_or(self.next, Piece::from), inline: Vec::new(), ..*self };
        while walk.next.col < to && !walk.ended {
            walk.skip_plain(to, usize::MAX);
            walk.next();
        }
        let Piece { col, cell, row, x, .. } = walk.next;
        Landmark { col, cell, row, x }
    }
}

impl Iterator for Walk<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        if self.ended {
            return None;
        }
        let (layout, rest) = (self.layout, self.line.after(self.next.col));
        let label: usize =
            self.inline.iter().filter(|label| label.0 == self.next.col).map(|label| label.1).sum();
        let after_label = (label > 0).then(|| self.wrapped(self.next.row, self.next.x));
        let (row, x) = self.wrapped(self.next.row, self.next.x + label);
        self.next.cell += label;
        let cells = if layout.tabs_are_controls {
            chars::cells(rest)
        } else if layout.wrap {
            // The cells that wrapping and virtual text add count towards the next tab stop.
            layout.tabs.cells(rest, ((self.above + row) * layout.width + x).saturating_sub(layout.lead))
        } else {
            layout.tabs.cells(rest, self.next.cell)
        };
        let mut piece =
            Piece { len: chars::cluster_len(rest), cells: cells.max(1), row, x, after_label, ..self.next };
        let is_cut = layout.wrap && cells == 2 && piece.len > 1 && x + 1 == layout.width && x > 0;
        if is_cut || self.word_moves_down(piece) {
            (piece.row, piece.x) = (row + 1, self.indent);
        }
        self.ended = piece.len == 0;
        self.next =
            Piece { col: piece.col + piece.len, cell: piece.cell + cells, x: piece.x + cells, ..piece };
        Some(piece)
    }
}
