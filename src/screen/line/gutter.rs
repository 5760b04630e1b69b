//! What is left of the text: the fold column, signs and line numbers.

use crate::base::pos::Line;
use crate::protocol::Style;
use crate::screen::grid::{Grid, fill_char};
use crate::state::window::geometry::Gutter;
use crate::state::{State, Window, opt};

impl Gutter {
    /// Draws it for one row of a line.
    pub fn draw(
        self,
        grid: &mut Grid,
        state: &State,
        window: &Window,
        row: usize,
        line: Line,
        is_first_row: bool,
    ) {
        let mut col = window.area.col;
        let is_marked = line == window.cursor.line
            && window.options.get(opt::CURSORLINE)
            && !matches!(&*window.options.get(opt::CURSORLINEOPT), "line" | "screenline");
        let style = |group: &[u8]| state.highlights.style_named(&String::from_utf8_lossy(group));
        let mut write = |text: String, width: usize, style: Style| {
            let cols = col..(col + width).min(window.area.col + window.area.cols);
            grid.fill(row, cols.clone(), ' ', style);
            grid.write(row, cols, text.as_bytes(), style);
            col += width;
        };
        if let Some(prompt) = self.prompt {
            write(prompt.into(), 1, style(b"NonText"));
        }
        if self.folds > 0 {
            let group: &[u8] = if is_marked { b"CursorLineFold" } else { b"FoldColumn" };
            write(self.fold_marks(state, window, line, is_first_row), self.folds, style(group));
        }
        let sign = state.sign_attribute(window, line, "text").filter(|_| is_first_row);
        let sign = sign.map(|(text, kind)| {
            (
                String::from_utf8_lossy(text).into_owned(),
                style(kind.get("culhl").filter(|_| is_marked).or(kind.get("texthl")).unwrap_or_default()),
            )
        });
        if self.signs > 0 {
            let group: &[u8] = if is_marked { b"CursorLineSign" } else { b"SignColumn" };
            let (text, style) = sign.clone().unwrap_or_else(|| (String::new(), style(group)));
            write(text, self.signs, style);
        }
        match sign.filter(|_| &*window.options.get(opt::SIGNCOLUMN) == "number") {
            _ if self.numbers == 0 => {}
            Some((text, own)) => {
                let own = state.sign_attribute(window, line, "numhl").map_or(own, |found| style(found.0));
                write(format!("{}{text}", " ".repeat(self.numbers.saturating_sub(3))), self.numbers, own)
            }
            None => {
                let beside =
                    Some(if line < window.cursor.line { &b"LineNrAbove"[..] } else { b"LineNrBelow" })
                        .filter(|group| {
                            window.options.get(opt::RELATIVENUMBER)
                                && line != window.cursor.line
                                && style(group) != Style::default()
                        });
                let group = state.sign_attribute(window, line, "numhl").map_or(
                    if is_marked { &b"CursorLineNr"[..] } else { beside.unwrap_or(b"LineNr") },
                    |found| found.0,
                );
                write(
                    if is_first_row { self.number(window, line) } else { String::new() },
                    self.numbers,
                    style(group),
                );
            }
        }
    }

    /// Draws it for a row that shows no line.
    pub fn draw_blank(self, grid: &mut Grid, state: &State, window: &Window, row: usize) {
        let mut cols = window.area.col_range();
        for (width, group) in
            [(self.folds, "FoldColumn"), (self.signs, "SignColumn"), (self.numbers, "LineNr")]
        {
            grid.fill(
                row,
                cols.start..cols.end.min(cols.start + width),
                ' ',
                state.highlights.style_named(group),
            );
            cols.start = cols.end.min(cols.start + width);
        }
    }

    fn number(self, window: &Window, line: Line) -> String {
        let (distance, digits) = (
            window.folds.index_of(line).abs_diff(window.folds.index_of(window.cursor.line)),
            self.numbers - 1,
        );
        match (window.options.get(opt::RELATIVENUMBER), window.options.get(opt::NUMBER)) {
            (true, true) if distance == 0 => line.to_string(),
            (true, _) => format!("{distance:>digits$}"),
            (false, _) => format!("{line:>digits$}"),
        }
    }

    /// A mark for each fold that a line is in. Where they do not fit, the depth is given as a digit.
    fn fold_marks(self, state: &State, window: &Window, line: Line, is_first_row: bool) -> String {
        let (fill_chars, closed) = (state.get_in(window, opt::FILLCHARS), window.folds.closed_at(line));
        let open: Vec<_> = window
            .folds
            .around(line)
            .filter(|_| window.options.get(opt::FOLDENABLE))
            .map(|fold| fold.lines)
            .take_while(|&lines| Some(lines) != closed)
            .collect();
        let skipped =
            (open.len() + usize::from(closed.is_some()) + usize::from(self.folds > 1 && closed.is_none()))
                .saturating_sub(self.folds)
                .min(open.len());
        let mark = |depth: usize| match open[depth].first == line && is_first_row {
            true => fill_char(&fill_chars, "foldopen", '-'),
            false if skipped == 0 => fill_char(&fill_chars, "foldsep", '|'),
            false => {
                fill_char(&fill_chars, "foldinner", char::from_digit(depth as u32 + 1, 10).unwrap_or('>'))
            }
        };
        (skipped..open.len())
            .map(mark)
            .chain(closed.map(|_| fill_char(&fill_chars, "foldclose", '+')))
            .collect()
    }
}
