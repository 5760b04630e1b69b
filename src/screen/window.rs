//! Drawing the text of one window.

use super::grid::{self, Grid, combine, fill_char};
use super::line::conceal::Fate;
use super::line::decorate::{Decorator, Stratum};
use super::line::drawn::{Drawn, Look, Paints, Setting};
use super::line::{conceal, decorate, drawn};
use crate::base::bytes::{Scan, item_value};
use crate::base::chars;
use crate::base::pos::{Line, Pos};
use crate::protocol::{Cell, Style};
use crate::state::geometry::Gutter;
use crate::state::geometry::labels::{Label, Placed};
use crate::state::geometry::layout::{Layout, Piece, Walk};
use crate::state::options::{Words, unescaped};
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

    fn line(&mut self, line: Line, rows: usize, decorator: &Decorator, look: Option<&Look>) {
        let (layout, left) = (self.layout, self.window.view.left);
        let mut walk = layout.walk(line);
        if layout.wrap {
            walk.skip_to_row(self.skipped)
        } else {
            walk.skip_to_cell(left)
        }
        let end_row = self.skipped + rows;
        // What is concealed makes room for text from further right.
        let reach = layout.width * if conceal::level(self.state, self.window, line) > 0 { 8 } else { 1 };
        let is_shown = |piece: &Piece| if layout.wrap { piece.row < end_row } else { piece.x < left + reach };
        let mut pieces: Vec<Piece> = walk.by_ref().take_while(is_shown).collect();
        let fates = conceal::apply(self.state, self.window, line, &mut pieces);
        pieces.truncate(pieces.partition_point(|piece| layout.wrap || piece.x < left + layout.width));
        let base = decorator.line_style(line);
        for row in self.skipped..end_row {
            self.gutter.draw(
                self.grid,
                self.state,
                self.window,
                self.window.area.row + self.row + row - self.skipped,
                line,
                row == 0,
            );
            let lead = if row == 0 { layout.lead } else { 0 };
            self.cells(row, left + lead, layout.width - lead).fill(Cell::new(' ', base));
            if row > 0
                && (pieces
                    .last()
                    .is_some_and(|last| walk.wrapped(last.row, last.x + last.cells - 1).0 >= row)
                    || self.wraps_label_into(line, &walk, row))
            {
                self.break_mark(row, walk.indent, base);
            }
        }
        let text = layout.text.line(line);
        let cols = pieces.first().zip(pieces.last()).map_or(0..0, |(first, last)| first.col..last.col);
        let own =
            look.is_none().then(|| (decorator.paints(line, cols.clone()), decorator.highlights(line, cols)));
        let (under, over): (&Paints, &Paints) = match (&own, look) {
            (Some((under, over)), _) => (under, over),
            (None, Some(look)) => (&look.bytes, &look.over),
            (None, None) => return,
        };
        let styles = decorate::styles(&pieces, base, under, over);
        for ((&piece, &(style, is_marked)), fate) in pieces.iter().zip(&styles).zip(fates) {
            match fate {
                Fate::Shown => self.piece(&walk, text, piece, (style, is_marked)),
                Fate::Hidden => {}
                Fate::ReplacedBy(c) => {
                    let style = combine(base, self.state.highlights.style_named("Conceal"));
                    self.cells(piece.row, piece.x, 1).fill(Cell::new(c, style));
                }
            }
        }
        for (pair, &(style, is_marked)) in
            pieces.windows(2).zip(&styles).filter(|(pair, _)| pair[1].row > pair[0].row)
        {
            let start = pair[1].after_label.map_or(pair[0].x + pair[0].cells, |_| layout.width - 1);
            if pair[1].cells == 2
                && pair[1].len > 1
                && start + 1 == layout.width
                && pair[1].x == walk.indent
                && !layout.breaks_after(text, pair[0].col)
            {
                let mark = Cell::new('>', combine(base, self.non_text));
                self.cells(pair[1].row - 1, start, 1).fill(mark);
            } else if is_marked && self.state.visual.is_some() && pair[1].after_label.is_none() {
                // The selection takes in the gap that 'linebreak' leaves.
                self.cells(pair[0].row, start, layout.width).fill(Cell::new(' ', style));
            }
        }
        let reach = self.labels(line, &walk, &pieces, base);
        let top = (self.window.area.row + self.row).wrapping_sub(self.skipped);
        super::line::virtual_text::draw(self.grid, self.state, self.window, layout, line, top);
        if !layout.wrap {
            self.side_marks(text, &pieces, reach);
        }
        let screen_line = decorator.cursor_line(line, "screenline");
        if screen_line != Style::default() {
            let row = layout.piece_at(self.window.cursor).row;
            let start = left + if row > 0 { walk.indent } else { layout.lead };
            self.cells(row, start, layout.width)
                .iter_mut()
                .for_each(|cell| cell.style = combine(screen_line, cell.style));
        }
        for (cells, style, stratum) in decorator.columns(line) {
            let shown = cells.take_while(|&cell| cell < left + layout.width * end_row);
            let spots = shown.map(|cell| (layout.row_of_column(cell), cell)).filter(|spot| spot.0 < end_row);
            for (row, x) in spots.map(|(row, cell)| (row, cell + layout.lead - row * layout.width)) {
                let index = pieces.partition_point(|piece| (piece.row, piece.x) <= (row, x)).checked_sub(1);
                let is_on =
                    |&index: &usize| pieces[index].row == row && x < pieces[index].x + pieces[index].cells;
                if stratum == Stratum::Over || !index.filter(is_on).is_some_and(|index| styles[index].1) {
                    self.tint(row, x, style);
                }
            }
        }
    }

    /// Lays a style over the character that starts in a cell.
    fn tint(&mut self, row: usize, x: usize, style: Style) {
        let cells = self.cells(row, x, 1).first().map_or(0, |cell| cell.width);
        self.cells(row, x, cells.into()).iter_mut().for_each(|cell| cell.style = combine(cell.style, style));
    }

    /// Draws virtual text from a row and cell of the current line on, and gives the cell after it.
    fn label(&mut self, walk: &Walk, row: usize, mut x: usize, label: &Label, base: Style) -> usize {
        for (_, cluster) in chars::clusters(label.text.as_bytes()) {
            let (row, start) = walk.wrapped(row, x);
            let cells = self.cells(row, start, chars::cells(cluster));
            if cells.len() == chars::cells(cluster) {
                grid::put(cells, grid::cluster_of(cluster), combine(base, label.style));
            }
            x += chars::cells(cluster);
        }
        x
    }

    /// Gives the cell after the last of them in the line's first row.
    fn labels(&mut self, line: Line, walk: &Walk, pieces: &[Piece], base: Style) -> usize {
        let layout = self.layout;
        if !layout.labels.any_in(line) {
            return 0;
        }
        // Virtual text can start in view and push the piece after it out.
        let next = pieces.last().map_or(Some(0), |last| (last.len > 0).then_some(last.col + last.len));
        let next = next.map(|col| layout.piece_at(Pos::new(line, col)));
        for (piece, (row, x)) in
            pieces.iter().chain(&next).filter_map(|piece| Some((piece, piece.after_label?)))
        {
            layout
                .labels
                .inline(line)
                .filter(|label| label.col == piece.col)
                .fold(x, |x, label| self.label(walk, row, x, &label, base));
        }
        let end = layout.piece_at(layout.text.end_of(line));
        let mut reach = end.x;
        for Placed { row, x, label } in layout.trailers(line, walk, end) {
            let after = self.label(walk, row, x, &label, base);
            reach = if row == 0 { after } else { reach };
        }
        reach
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

    /// What stands in for a character has its own style, unless a match or the selection has it.
    fn piece(&mut self, walk: &Walk, text: &[u8], piece: Piece, (style, is_marked): (Style, bool)) {
        let (bytes, left) = (text.between(piece.col, piece.col + piece.len), self.window.view.left);
        let Some((stand_in, own)) = self.stand_in(text, piece, bytes) else {
            let cells = self.cells(piece.row, piece.x, piece.cells);
            match cells.len() {
                shown if shown == piece.cells => grid::put(cells, grid::cluster_of(bytes), style),
                0 => {}
                _ => self.mark(piece.row, piece.x.max(left), if piece.x < left { '<' } else { '>' }),
            }
            return;
        };
        let style = if is_marked { style } else { combine(style, own) };
        for (offset, c) in stand_in.chars().enumerate() {
            let (row, x) = walk.wrapped(piece.row, piece.x + offset);
            self.cells(row, x, 1).fill(Cell::new(c, style));
        }
    }

    /// The one-cell characters that are shown for a piece that is not shown as itself.
    fn stand_in(&self, text: &[u8], piece: Piece, bytes: &[u8]) -> Option<(String, Style)> {
        let listed = |name| item_value(self.list_chars.as_ref()?, name);
        let special = |shown: &str| Some((shown.to_owned(), self.special));
        match bytes {
            [b'!'..=b'~'] => None,
            [] => {
                Some(listed("eol").map_or((" ".into(), Style::default()), |end| (end.into(), self.non_text)))
            }
            b"\t" if self.list_chars.is_none() => Some((" ".repeat(piece.cells), Style::default())),
            b"\t" if listed("tab").is_some() => {
                let leading = listed("leadtab")
                    .filter(|_| piece.col < text.white_len() && text.white_len() < text.len());
                let marks: Vec<char> = leading.or(listed("tab"))?.chars().collect();
                let mark =
                    |cell| if cell + 1 == piece.cells && marks.len() > 2 { 2 } else { usize::from(cell > 0) };
                special(&(0..piece.cells).filter_map(|cell| marks.get(mark(cell))).collect::<String>())
            }
            b"\r" if &*self.state.buffers[self.window.buffer].options.get(opt::FILEFORMAT) == "mac" => {
                special("^J")
            }
            b" " => special(space_mark(self.list_chars.as_ref()?, text, piece.col)?),
            b"\xc2\xa0" | b"\xe2\x80\xaf" => special(listed("nbsp")?),
            _ => special(&chars::unprintable_form(bytes)?),
        }
    }

    /// Whether a row has the rest of some virtual text from the row above.
    fn wraps_label_into(&self, line: Line, walk: &Walk, row: usize) -> bool {
        let layout = self.layout;
        let reaches = |own: &Placed| {
            own.row < row && walk.wrapped(own.row, own.x + own.label.cells().max(1) - 1).0 >= row
        };
        !layout.show_break.is_empty()
            && layout.labels.any_in(line)
            && layout.trailers(line, walk, layout.piece_at(layout.text.end_of(line))).iter().any(reaches)
    }

    fn break_mark(&mut self, row: usize, indent: usize, base: Style) {
        let (mark, area) = (self.layout.show_break.as_bytes(), self.window.area);
        let end = area.col + (self.layout.gutter + indent).min(area.cols);
        let start = end
            - if self.layout.marks_break_first() { indent } else { chars::str_cells(mark).min(indent) }
                .min(end);
        self.grid.write(
            area.row + self.row + row - self.skipped,
            start..end,
            mark,
            combine(base, self.non_text),
        );
    }

    /// The `precedes` and `extends` of 'listchars'.
    fn side_marks(&mut self, text: &[u8], pieces: &[Piece], reach: usize) {
        let Some(list_chars) = self.list_chars.clone() else { return };
        let (left, goes_on) =
            (self.window.view.left, pieces.last().is_some_and(|last| last.col + last.len < text.len()));
        for (name, x, applies) in [
            ("precedes", left, left > 0),
            ("extends", left + self.layout.width - 1, goes_on || reach > left + self.layout.width),
        ] {
            if applies && item_value(&list_chars, name).is_some() {
                self.mark(0, x, fill_char(&list_chars, name, ' '));
            }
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

/// What 'listchars' shows for the space at a column.
pub fn space_mark<'a>(list_chars: &'a str, text: &[u8], col: usize) -> Option<&'a str> {
    let listed = |name| item_value(list_chars, name);
    let before = || text[..col].iter().rev().take_while(|&&byte| byte == b' ').count();
    let in_run = |name| {
        let marks = listed(name).filter(|_| before() > 0 || text.at(col + 1) == b' ')?;
        marks.split_inclusive(|_| true).cycle().nth(before() % marks.chars().count().max(1))
    };
    let lead = || {
        in_run("leadmultispace")
            .or_else(|| listed("lead"))
            .filter(|_| col < text.white_len() && text.white_len() < text.len())
    };
    listed("trail")
        .filter(|_| text.after(col).skip_white().is_empty())
        .or_else(lead)
        .or_else(|| in_run("multispace"))
        .or_else(|| listed("space"))
}
