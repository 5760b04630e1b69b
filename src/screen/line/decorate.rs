//! The styles that lie over a window's text: search matches, the selection and the cursor line.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use super::drawn::Paints;
use crate::base::pos::{ByteCol, CellCol, END_OF_LINE, Line, LineRange, Pos, Shape};
use crate::engine::changes::anchored::properties::Property;
use crate::engine::pattern::Pattern;
use crate::protocol::{Attrs, Style};
use crate::screen::grid::combine;
use crate::state::display::highlight::GroupId;
use crate::state::display::overlays::Match;
use crate::state::input::mode::Mode;
use crate::state::navigation::patterns::Surroundings;
use crate::state::window::geometry::layout::Piece;
use crate::state::{State, Window, opt};

pub struct Decorator<'a> {
    around: Surroundings<'a>,
    search: Option<(Rc<Pattern>, LineRange)>,
    selection: Option<Selection>,
}

/// Whether a style for some cells shows where a match or the selection is too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stratum {
    Under,
    Over,
}

/// The byte of a line that a place stands for, which may be in another line.
fn col_in(line: Line, pos: Pos) -> ByteCol {
    match pos.line.cmp(&line) {
        Ordering::Less => 0,
        Ordering::Equal => pos.col,
        Ordering::Greater => END_OF_LINE,
    }
}

struct Selection {
    start: Pos,
    /// Just past the last selected byte.
    end: Pos,
    /// The cells across a block.
    block: Option<Range<CellCol>>,
}

impl<'a> Decorator<'a> {
    pub fn new(state: &'a State, window: &'a Window) -> Decorator<'a> {
        let buffer = &state.buffers[window.buffer];
        let patterns = &state.search.patterns;
        let last = || {
            Some((
                state.compile_saved(patterns.last().filter(|_| !patterns.unhighlighted)?).ok()?,
                buffer.text().all(),
            ))
        };
        let typed = state
            .search
            .preview
            .as_ref()
            .map(|preview| (!preview.is_open_ended).then(|| (preview.pattern.clone(), preview.lines)));
        Decorator {
            around: Surroundings { state, window, buffer },
            search: (state.get(opt::HLSEARCH) && state.popup(window.id).is_none())
                .then(|| typed.unwrap_or_else(last))
                .flatten(),
            selection: (window.buffer == state.window().buffer).then(|| selection(state)).flatten(),
        }
    }

    /// The style under a whole line.
    pub fn line_style(&self, line: Line) -> Style {
        let Surroundings { state, window, buffer } = self.around;
        let own = if let Some(group) = state.diff_side(window).and_then(|side| side.line_group(line)) {
            self.style(group)
        } else if let Some((group, _)) = state.sign_attribute(window, line, "linehl") {
            return self.style(&String::from_utf8_lossy(group));
        } else if state.error_lists.all.iter().any(|stack| {
            stack.buffer == Some(buffer.id) && stack.list().is_some_and(|list| list.index + 1 == line)
        }) {
            return combine(self.cursor_line(line, "line"), self.style("QuickFixLine"));
        } else {
            Style::default()
        };
        combine(own, self.cursor_line(line, "line"))
    }

    /// What 'cursorline' adds to a line, if 'cursorlineopt' asks for it on that `part`: `line` or `screenline`.
    pub fn cursor_line(&self, line: Line, part: &str) -> Style {
        let Surroundings { state, window, .. } = self.around;
        if state.popup(window.id).is_some_and(|popup| popup.marks_cursor_line) {
            return if line == window.cursor.line && part == "line" {
                self.style("PopupSelected")
            } else {
                Style::default()
            };
        }
        if !window.options.get(opt::CURSORLINE) || line != window.cursor.line || self.selection.is_some() {
            return Style::default();
        }
        let is_wanted = window
            .options
            .get(opt::CURSORLINEOPT)
            .split(',')
            .any(|item| item == part || item == "both" && part == "line");
        if is_wanted { self.style("CursorLine") } else { Style::default() }
    }

    pub fn fold_style(&self, line: Line) -> Style {
        let lines = self.around.window.folds.widen(LineRange::one(line));
        let is_selected = self
            .selection
            .as_ref()
            .is_some_and(|own| own.start.line <= lines.last && own.end.line >= lines.first);
        if is_selected { combine(self.style("Folded"), self.style("Visual")) } else { self.style("Folded") }
    }

    /// The styles of the bytes of a line, the lowest first. Those outside `cols` may be left out.
    pub fn paints(&self, line: Line, cols: Range<ByteCol>) -> Paints {
        let mut paints = Paints::new();
        let mut paint = |start, end, style| paints.push((col_in(line, start)..col_in(line, end), style));
        let mut start = 0;
        for span in self.around.syntax_spans(line).iter() {
            if span.shown != 0 && span.end >= cols.start && start <= cols.end {
                let style = self.around.state.highlights.style(GroupId(span.shown as u16));
                paint(
                    Pos::new(line, start),
                    Pos::new(line, span.end.min(self.around.buffer.text().line(line).len())),
                    style,
                );
            }
            start = span.end;
        }
        let mut start = 0;
        for &(end, style) in
            self.around.buffer.terminal.iter().filter_map(|it| it.colours.get(line - 1)).flatten()
        {
            paint(Pos::new(line, std::mem::replace(&mut start, end)), Pos::new(line, end), style);
        }
        if self.around.window.options.get(opt::SPELL) {
            // A word that is still being typed is not marked yet.
            let typed = Some(self.around.state.cursor()).filter(|_| {
                matches!(self.around.state.mode, Mode::Insert(_))
                    && self.around.window.id == self.around.state.current
            });
            for (word, flaw) in self
                .around
                .mistakes(line, cols.clone())
                .into_iter()
                .filter(|(word, _)| typed != Some(Pos::new(line, word.end)))
            {
                paint(
                    Pos::new(line, word.start),
                    Pos::new(line, word.end),
                    self.style(flaw.highlight_group()),
                );
            }
        }
        self.paint_properties(line, false, &mut paint);
        for (start, end, decoration) in self.around.buffer.extmarks.decorating(line) {
            let end = end.min(self.around.buffer.text().end_of(line));
            decoration
                .highlight
                .into_iter()
                .for_each(|group| paint(start, end, self.around.state.highlights.style(group)));
        }
        for (cols, group) in
            self.around.state.diff_side(self.around.window).iter().flat_map(|side| side.changes(line))
        {
            paint(Pos::new(line, cols.start), Pos::new(line, cols.end), self.style(group));
        }
        paints
    }

    /// The same for matches and the selection, which lie over all others.
    pub fn highlights(&self, line: Line, cols: Range<ByteCol>) -> Paints {
        let mut paints = Paints::new();
        let mut paint = |start, end, style| paints.push((col_in(line, start)..col_in(line, end), style));
        // 'hlsearch' has priority 0 among the matches.
        let matches = &self.around.window.matches;
        let (under, over) = matches.split_at(matches.partition_point(|own| own.priority <= 0));
        under.iter().for_each(|own| self.paint_match(own, line, cols.clone(), &mut paint));
        if let Some((pattern, _)) = self.search.as_ref().filter(|(_, lines)| lines.contains(line)) {
            let (style, current) = (self.style("Search"), self.style("CurSearch"));
            let current = if current == Style::default() { style } else { current };
            let previewed = self
                .around
                .state
                .search
                .preview
                .as_ref()
                .and_then(|preview| preview.found)
                .filter(|_| self.around.window.id == self.around.state.current);
            self.around.for_each_match(pattern, line, cols.clone(), |start, end| {
                // 'incsearch' has that one to itself.
                if previewed.is_some_and(|found| found.0 == start) {
                    return;
                }
                paint(
                    start,
                    end,
                    if (start..end).contains(&self.around.window.cursor)
                        && self.around.window.id == self.around.state.current
                    {
                        current
                    } else {
                        style
                    },
                )
            });
        }
        over.iter().for_each(|own| self.paint_match(own, line, cols.clone(), &mut paint));
        let state = self.around.state;
        if let Some((start, end)) = state.search.preview.as_ref().and_then(|preview| preview.found)
            && self.around.window.id == state.current
        {
            paint(start, end, self.style("IncSearch"));
        }
        if let Some(selection) = self.selection.as_ref().filter(|selection| selection.block.is_none()) {
            let bare = self.bare_cursor().filter(|cursor| cursor.line == line);
            let (before, after) = bare
                .map_or((selection.end, selection.end), |cursor| (cursor, cursor.with_col(cursor.col + 1)));
            // The end of a line is marked only if 'listchars' has something to show there.
            let has_end = state.get_in(self.around.window, opt::LISTCHARS).contains("eol:");
            let text_end = self.around.buffer.text().end_of(line);
            let end = if has_end || text_end.col == 0 { selection.end } else { selection.end.min(text_end) };
            paint(selection.start, before.min(end), self.style("Visual"));
            paint(after, end, self.style("Visual"));
        }
        self.paint_properties(line, true, &mut paint);
        paints
    }

    /// The styles that go by cell and not by character.
    pub fn columns(&self, line: Line) -> Vec<(Range<CellCol>, Style, Stratum)> {
        let Surroundings { state, window, buffer } = self.around;
        let mut columns = Vec::new();
        for item in window.options.get(opt::COLORCOLUMN).split_terminator(',') {
            let base = if item.starts_with(['+', '-']) {
                Some(buffer.options.get(opt::TEXTWIDTH)).filter(|&width| width > 0)
            } else {
                Some(0)
            };
            if let Some(col @ 1..) = base.and_then(|base| base.checked_add_signed(item.parse().ok()?)) {
                columns.push((col - 1..col, self.style("ColorColumn"), Stratum::Under));
            }
        }
        for (_, end, decoration) in buffer.extmarks.adorning(line) {
            let group = decoration.highlight.filter(|_| decoration.to_edge && end.line > line);
            let after = || state.cells_at(buffer.text().end_of(line)).first..END_OF_LINE;
            columns.extend(group.map(|group| (after(), state.highlights.style(group), Stratum::Over)));
        }
        if window.options.get(opt::CURSORCOLUMN) && line != window.cursor.line && window.id == state.current {
            let column = state.cursor_column();
            columns.push((column..column + 1, self.style("CursorColumn"), Stratum::Under));
        }
        if let Some(Selection { start, end, block: Some(cells) }) = &self.selection
            && (start.line..=end.line).contains(&line)
        {
            let line_end = state.cells_at(buffer.text().end_of(line)).first;
            let is_corner = line_end == cells.start && [start.line, end.line].contains(&line);
            let end = if state.virtual_edit() {
                cells.end
            } else {
                cells.end.min(line_end + usize::from(is_corner))
            };
            let bare =
                self.bare_cursor().filter(|cursor| cursor.line == line).map_or(end, |_| state.cursor_cell());
            columns.extend(
                [cells.start..bare.min(end), bare + 1..end]
                    .map(|cells| (cells, self.style("Visual"), Stratum::Over)),
            );
        }
        columns
    }

    /// Paints the text properties that lie over all else, or the others.
    fn paint_properties(&self, line: Line, overriding: bool, paint: &mut impl FnMut(Pos, Pos, Style)) {
        let kind = |property: &Property| &self.around.state.property_types[property.kind];
        let mut properties: Vec<&Property> = self
            .around
            .buffer
            .properties
            .in_line(line)
            .iter()
            .filter(|it| kind(it).overrides == overriding)
            .collect();
        properties.sort_by_key(|property| kind(property).priority);
        for (property, group) in
            properties.into_iter().filter_map(|property| Some((property, kind(property).highlight?)))
        {
            let style = self.around.state.highlights.style(group);
            let style = if kind(property).replaces {
                Style {
                    attrs: style.attrs | Attrs::NOCOMBINE,
                    cterm_attrs: style.cterm_attrs | Attrs::NOCOMBINE,
                    ..style
                }
            } else {
                style
            };
            // One of no length marks the character that it stands before.
            let end = property.cols.end.max(property.cols.start + usize::from(property.label.is_none()));
            paint(
                Pos::new(line, property.cols.start),
                Pos::new(line, end.min(self.around.buffer.text().line(line).len())),
                style,
            );
        }
    }

    fn paint_match(
        &self,
        own: &Match,
        line: Line,
        cols: Range<ByteCol>,
        paint: &mut impl FnMut(Pos, Pos, Style),
    ) {
        let style = self.around.state.highlights.style(own.group);
        self.around.for_each_place(own, line, cols, |start, end| paint(start, end, style));
    }

    /// In a terminal the selection leaves out the cursor's cell, where it would hide the cursor.
    fn bare_cursor(&self) -> Option<Pos> {
        let Surroundings { state, window, .. } = self.around;
        (!state.has_gui && window.id == state.current).then_some(window.cursor)
    }

    fn style(&self, group: &str) -> Style {
        self.around.state.highlights.style_named(group)
    }
}

/// A style for each of the visible pieces of a line, and whether it has one of those that are `over`.
pub fn styles(pieces: &[Piece], base: Style, under: &Paints, over: &Paints) -> Vec<(Style, bool)> {
    let mut styles = vec![(base, false); pieces.len()];
    let index = |col: ByteCol| pieces.partition_point(|piece| piece.col < col);
    for (paints, is_over) in [(under, false), (over, true)] {
        for (cols, style) in paints {
            for own in styles.get_mut(index(cols.start)..index(cols.end)).unwrap_or_default() {
                *own = (combine(own.0, *style), is_over);
            }
        }
    }
    styles
}

fn selection(state: &State) -> Option<Selection> {
    let visual = state.visual?;
    let (start, end) = (visual.start.min(state.cursor()), visual.start.max(state.cursor()));
    let inclusive = !state.has_item(opt::SELECTION, "exclusive") || start == end;
    Some(match visual.shape {
        Shape::Chars => Selection { start, end: end.with_col(end.col + usize::from(inclusive)), block: None },
        Shape::Lines => Selection { start: start.with_col(0), end: end.with_col(END_OF_LINE), block: None },
        Shape::Block => {
            let cells = state.block_cells(start, end);
            let top = state.window().view.top.max(start.line);
            let shown = top..=end.line.min(top + state.window().area.rows);
            let last = match state.window().wanted_col {
                Some(END_OF_LINE) => {
                    shown.map(|line| state.cells_at(state.text().end_of(line)).first).max().unwrap_or(0)
                }
                _ => cells.last,
            };
            Selection { start, end, block: Some(cells.first..last + 1) }
        }
    })
}
