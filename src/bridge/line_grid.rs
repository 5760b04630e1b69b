//! Frames as the events of Neovim's line grid. Only what has changed is sent.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::command::api::peers::{colour_number, describe_style};
use crate::editor::Editor;
use crate::editor::channels::peers::NOTIFICATION;
use crate::engine::formats::msgpack::Writer;
use crate::engine::script::{List, Value, dict, list};
use crate::protocol::{Cell, Cursor, CursorShape, Frame, GridSize, Rgb, Row, Settings, Style};

const GRID: usize = 1;

/// What one peer has been sent.
#[derive(Default)]
pub struct Screen {
    rows: Vec<Option<Row>>,
    styles: FxHashMap<Style, usize>,
    settings: Option<Arc<Settings>>,
    title: Option<String>,
    page: Option<(GridSize, (Rgb, Rgb))>,
    cursor: Option<(Cursor, &'static str)>,
    /// The events of the frame in hand, and how many they are.
    events: Writer,
    count: usize,
}

/// Says whether `new` is new.
fn renew<T: PartialEq + Clone>(sent: &mut Option<T>, new: &T) -> bool {
    let is_new = sent.as_ref() != Some(new);
    if is_new {
        *sent = Some(new.clone());
    }
    is_new
}

/// From the first cell that differs to the last, without cutting a wide character.
fn changed_cells(old: &[Cell], new: &[Cell]) -> Range<usize> {
    let is_same = |(old, new): &(&Cell, &Cell)| old == new;
    let start = old.iter().zip(new).take_while(is_same).count();
    let end = new.len() - old[start..].iter().zip(&new[start..]).rev().take_while(is_same).count();
    let is_second_half = |at: usize| usize::from(new.get(at).is_some_and(|cell| cell.width == 0));
    start.saturating_sub(is_second_half(start))..end + is_second_half(end)
}

impl Screen {
    /// The `redraw` notification, unless nothing has changed.
    pub fn update(&mut self, ed: &Editor, frame: &Frame) -> Option<Writer> {
        if renew(&mut self.settings, &frame.settings) {
            self.options(&frame.settings);
        }
        if renew(&mut self.title, &frame.title) {
            self.values("set_title", list![frame.title.as_str()]);
        }
        let colours = ed.highlights.window_colours();
        if renew(&mut self.page, &(frame.size, colours)) {
            let [text, page] = [colours.0, colours.1].map(colour_number);
            self.values("default_colors_set", list![text, page, text, 0i64, 0i64]);
            self.event("grid_resize", &[GRID, frame.size.cols, frame.size.rows], 0);
            self.rows.clear();
        }
        self.rows.resize(frame.rows.len(), None);
        self.scroll(frame);
        frame.rows.iter().enumerate().for_each(|(index, row)| self.row(index, row));
        self.cursor(ed, frame.cursor);
        (self.count > 0).then(|| {
            self.event("flush", &[], 0);
            let mut message = Writer(Vec::with_capacity(self.events.0.len() + 16));
            message.array(3).number(NOTIFICATION).text("redraw").array(std::mem::take(&mut self.count));
            message.0.append(&mut self.events.0);
            message
        })
    }

    /// Starts an event with these arguments. The caller writes `more` after them.
    fn event(&mut self, name: &str, numbers: &[usize], more: usize) -> &mut Writer {
        self.count += 1;
        self.events.array(2).text(name).array(numbers.len() + more);
        numbers.iter().fold(&mut self.events, |out, number| out.number(*number as i64))
    }

    fn values(&mut self, name: &str, arguments: List) {
        let out = self.event(name, &[], arguments.len());
        // They are not nested deeply, so they can be encoded.
        arguments.items().iter().for_each(|argument| _ = out.value(argument));
    }

    fn options(&mut self, settings: &Settings) {
        self.values("option_set", list!["guifont", settings.guifont.as_str()]);
        self.values("option_set", list!["guifontwide", settings.guifontwide.as_str()]);
        self.values("option_set", list!["linespace", i64::from(settings.linespace)]);
        self.values("option_set", list!["ext_linegrid", Value::Bool(true)]);
        self.event(if settings.mouse { "mouse_on" } else { "mouse_off" }, &[], 0);
    }

    fn has(&self, index: usize, row: &Row) -> bool {
        matches!(self.rows.get(index), Some(Some(sent)) if sent.version == row.version)
    }

    /// Has the peer move the first run of rows that it has in another place.
    fn scroll(&mut self, frame: &Frame) {
        const LEAST_ROWS: usize = 3;
        let run = |to: usize, from: usize| {
            (from..).zip(&frame.rows[to..]).take_while(|(at, row)| self.has(*at, row)).count()
        };
        let mut changed = (0..frame.rows.len()).filter(|to| !self.has(*to, &frame.rows[*to]));
        let moved = changed
            .find_map(|to| Some((to, (0..self.rows.len()).find(|from| run(to, *from) >= LEAST_ROWS)?)));
        let Some((to, from)) = moved else { return };
        let count = run(to, from);
        let area = to.min(from)..to.max(from) + count;
        self.event("grid_scroll", &[GRID, area.start, area.end, 0, frame.size.cols], 2)
            .number(from as i64 - to as i64)
            .number(0);
        for index in area {
            self.rows[index] = (to..to + count).contains(&index).then(|| frame.rows[index].clone());
        }
    }

    fn row(&mut self, index: usize, row: &Row) {
        if self.has(index, row) {
            return;
        }
        let old = self.rows[index].replace(row.clone()).filter(|old| old.cells.len() == row.cells.len());
        let cols = old.map_or(0..row.cells.len(), |old| changed_cells(&old.cells, &row.cells));
        let (mut cells, mut count, mut text, mut style) = (Writer::default(), 0, String::new(), None);
        for run in row.cells[cols.clone()].chunk_by(|a, b| a == b) {
            text.clear();
            if run[0].width > 0 {
                run[0].cluster.push_to(&mut text);
            }
            // A style holds until another is given.
            if renew(&mut style, &run[0].style) || run.len() > 1 {
                cells
                    .array(3)
                    .text(&text)
                    .number(self.style_number(run[0].style) as i64)
                    .number(run.len() as i64);
            } else {
                cells.array(1).text(&text);
            }
            count += 1;
        }
        if count > 0 {
            self.event("grid_line", &[GRID, index, cols.start], 1).array(count).0.extend(cells.0);
        }
    }

    fn style_number(&mut self, style: Style) -> usize {
        let next = self.styles.len() + 1;
        let number = if style == Style::default() { 0 } else { *self.styles.entry(style).or_insert(next) };
        if number == next {
            self.values(
                "hl_attr_define",
                list![number, describe_style(style, true), describe_style(style, false), list![]],
            );
        }
        number
    }

    /// The table of modes has only the current one.
    fn cursor(&mut self, ed: &Editor, cursor: Cursor) {
        let mode = match ed.mode_name().as_bytes() {
            [b'i' | b't', ..] => "insert",
            [b'R', ..] => "replace",
            [b'c', ..] => "cmdline_normal",
            [b'n', b'o', ..] => "operator",
            _ if ed.visual.is_some() => "visual",
            _ => "normal",
        };
        let old = self.cursor.replace((cursor, mode));
        if old.is_none_or(|old| (old.0.shape, old.0.blink, old.1) != (cursor.shape, cursor.blink, mode)) {
            let (shape, share) = match cursor.shape {
                CursorShape::Block => ("block", 0),
                CursorShape::Vertical(share) => ("vertical", share),
                CursorShape::Horizontal(share) => ("horizontal", share),
            };
            let [wait, on, off] =
                cursor.blink.map_or([0; 3], |blink| [blink.wait, blink.on, blink.off]).map(i64::from);
            let look = dict! {
                "name" => mode, "short_name" => &mode[..1], "cursor_shape" => shape, "cell_percentage" => i64::from(share),
                "blinkwait" => wait, "blinkon" => on, "blinkoff" => off, "attr_id" => 0i64, "attr_id_lm" => 0i64,
            };
            self.values("mode_info_set", list![Value::Bool(true), list![look]]);
            self.values("mode_change", list![mode, 0i64]);
        }
        if old.is_none_or(|old| old.0.pos != cursor.pos) {
            self.event("grid_cursor_goto", &[GRID, cursor.pos.row, cursor.pos.col], 0);
        }
    }
}
