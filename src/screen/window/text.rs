//! Drawing one line of a window: its characters, what stands in for them, and its virtual text.

use super::Painter;
use crate::base::bytes::{Scan, item_value};
use crate::base::chars;
use crate::base::pos::{Line, Pos};
use crate::protocol::{Cell, Style};
use crate::screen::grid::{self, combine, fill_char};
use crate::screen::line::conceal::{self, Fate};
use crate::screen::line::decorate::{self, Decorator, Stratum};
use crate::screen::line::drawn::{Look, Paints};
use crate::state::opt;
use crate::state::window::geometry::labels::{Label, Placed};
use crate::state::window::geometry::layout::{Piece, Walk};

impl Painter<'_> {
    pub(super) fn line(&mut self, line: Line, rows: usize, decorator: &Decorator, look: Option<&Look>) {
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
        crate::screen::line::virtual_text::draw(self.grid, self.state, self.window, layout, line, top);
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
    pub(super) fn tint(&mut self, row: usize, x: usize, style: Style) {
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
