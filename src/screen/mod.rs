//! State to cells. The screen exists without a window, since scripts read it.

mod bottom;
pub mod cursor_look;
pub mod grid;
pub mod line;
pub mod overlay;
pub mod scroll;
mod status;
pub mod tab_panel;
mod terminal;
mod window;

use std::sync::Arc;

use bottom::Ruler;
pub use bottom::{echo_space, shown_command};
use grid::Grid;
use overlay::{completion_menu, float, menu};
pub use status::{buffer_label, ruler_cells, scrolled_part, tab_labels, title};
pub use window::space_mark;

use crate::base::id::{BufferId, WindowId};
use crate::protocol::{CellPos, Row};
use crate::state::display::floats::{Float, MENU_ZINDEX};
use crate::state::display::messages::MessageRow;
use crate::state::input::mode::Awaited;
use crate::state::options::Words;
use crate::state::terminal::Phase;
use crate::state::window::geometry::Layout;
use crate::state::window::{Area, View};
use crate::state::{State, Window, opt};

#[derive(Default)]
pub struct Screen {
    grid: Grid,
    rows: Vec<Row>,
    last_version: u64,
    cursor: CellPos,
    /// As it was at the last full redraw.
    last_message: Option<MessageRow>,
    /// The windows as they were then, as far as scrolling goes.
    last_views: Vec<Sight>,
    /// An option has changed for which Vim clears the screen, and no full redraw has come since.
    pub is_cleared: bool,
    last_setup: Setup,
}

/// What Vim clears the screen or the command line for, when it changes.
#[derive(Default, PartialEq)]
struct Setup {
    command_rows: usize,
    window_cols: std::ops::Range<usize>,
    has_true_colour: bool,
    looks: [Words; 2],
}

impl Setup {
    fn of(state: &State) -> Setup {
        Setup {
            command_rows: state.get(opt::CMDHEIGHT),
            window_cols: state.window_cols(),
            has_true_colour: state.get(opt::TERMGUICOLORS),
            looks: [opt::AMBIWIDTH, opt::BACKGROUND].map(|option| state.get(option)),
        }
    }
}

struct Sight {
    window: WindowId,
    buffer: BufferId,
    area: Area,
    view: View,
    layout: u64,
    lines: usize,
}

impl Sight {
    fn of(state: &State, window: &Window) -> Sight {
        let (layout, Window { id, buffer, area, view, .. }) = (Layout::new(state, window), window);
        Sight {
            window: *id,
            buffer: *buffer,
            area: *area,
            view: *view,
            layout: layout.key(),
            lines: layout.text.line_count(),
        }
    }
}

impl Screen {
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn cursor(&self) -> CellPos {
        self.cursor
    }

    /// For a redraw that nobody asked for, which is not to bring the ruler back.
    pub fn count_message_as_new(&mut self) {
        self.last_message = None;
    }

    /// Whether the message that is shown has to go. In Vim an old one does when some of a window's rows move.
    pub fn scrolls_message_away(&self, state: &State) -> bool {
        let (messages, last) = (&state.messages, state.messages.rows.last());
        let is_echo = last.and_then(|row| row.first()).is_some_and(|piece| piece.0.starts_with(':'));
        let has_scrolled = |old: &Sight| {
            state.windows.get(old.window).is_some_and(|window| {
                let now = Sight::of(state, window);
                let lines = window.folds.index_of(now.view.top).abs_diff(window.folds.index_of(old.view.top));
                let moves_rows = match lines {
                    0 => {
                        now.view.skipped_rows != old.view.skipped_rows
                            || now.lines != old.lines && now.lines > now.view.top + 1 && old.lines > 1
                    }
                    _ => lines + 2 < now.area.rows,
                };
                (now.buffer, now.area, now.layout) == (old.buffer, old.area, old.layout) && moves_rows
            })
        };
        let is_in_the_way =
            is_echo && messages.col >= echo_space(state) && messages.rows.len() == state.get(opt::CMDHEIGHT);
        (is_echo || last.is_some() && last == self.last_message.as_ref())
            && messages.replaceable
            && messages.rows.len() <= state.get(opt::CMDHEIGHT)
            && state.modal.command_lines.is_empty()
            && (is_in_the_way
                || self.is_cleared
                || self.last_setup != Setup::of(state)
                || self.last_views.iter().any(has_scrolled))
    }

    /// Draws only the messages and the command line anew.
    pub fn draw_bottom(&mut self, state: &State) {
        if self.rows.len() == state.get(opt::LINES) {
            for row in self.rows.len().saturating_sub(state.get(opt::CMDHEIGHT))..self.rows.len() {
                self.grid.fill(row, state.window_cols(), ' ', Default::default());
            }
            let is_new = state.messages.rows.last() != self.last_message.as_ref();
            bottom::draw(&mut self.grid, state, if is_new { Ruler::Wiped } else { Ruler::Shown });
            self.publish();
        }
    }

    pub fn draw(&mut self, state: &State) {
        self.grid.reset(state.get(opt::LINES), state.get(opt::COLUMNS));
        (self.is_cleared, self.last_setup) = (false, Setup::of(state));
        self.grid.drawn.retain(|id, _| state.windows.get(*id).is_some());
        let view_of = |id| Sight::of(state, &state.windows[id]);
        self.last_views = state.tab().windows().into_iter().map(view_of).collect();
        state.with_groups_of(state.window(), || status::draw_tab_line(&mut self.grid, state));
        for id in state.tab().windows() {
            let window = &state.windows[id];
            state.with_groups_of(window, || {
                draw_text(&mut self.grid, state, window);
                menu::draw_bar(&mut self.grid, state, window);
                status::draw(&mut self.grid, state, window);
            });
        }
        float::draw(&mut self.grid, state, |float| float.pane().is_some());
        // A popup may cover a message, but not the command line or a prompt.
        let is_asking = state.messages.prompting
            || !state.modal.command_lines.is_empty()
            || state.messages.rows.len() > state.get(opt::CMDHEIGHT);
        let is_popup = |float: &Float| float.popup().is_some();
        if is_asking {
            float::draw(&mut self.grid, state, is_popup);
        }
        if let Awaited::Behind(c) = state.modal.awaited {
            let CellPos { row, col } = scroll::cursor_on_screen(state, state.window());
            self.grid.fill(row, col..col + 1, c, state.highlights.style_named("SpecialKey"));
        }
        let in_window =
            || terminal::cursor(state).unwrap_or_else(|| scroll::cursor_on_screen(state, state.window()));
        self.last_message = state.messages.rows.last().cloned();
        self.cursor = bottom::draw(&mut self.grid, state, Ruler::Shown).unwrap_or_else(in_window);
        tab_panel::draw(&mut self.grid, state);
        float::draw(&mut self.grid, state, |float| {
            !is_asking && is_popup(float) && float.zindex <= MENU_ZINDEX
        });
        state.with_groups_of(state.window(), || completion_menu::draw(&mut self.grid, state));
        float::draw(&mut self.grid, state, |float| {
            !is_asking && is_popup(float) && float.zindex > MENU_ZINDEX
        });
        menu::draw_overlays(&mut self.grid, state);
        self.publish();
    }

    /// A row that is the same as one of the last frame keeps its version, even when it has moved.
    fn publish(&mut self) {
        let old = std::mem::take(&mut self.rows);
        let mut moved_by = 0usize;
        for (index, cells) in self.grid.rows().enumerate() {
            let (placed, places) = (
                self.grid.placed(index),
                [index, index.wrapping_add(moved_by)].into_iter().chain(0..old.len()),
            );
            let is_it = |at: &usize| old.get(*at).is_some_and(|row| std::ptr::eq(&*row.cells, cells));
            let is_same = |at: &usize| old.get(*at).is_some_and(|row| *row.cells == *cells);
            let found =
                placed.and_then(|_| places.clone().find(is_it)).or_else(|| places.clone().find(is_same));
            found.into_iter().for_each(|at| moved_by = at.wrapping_sub(index));
            self.last_version += u64::from(found.is_none());
            self.rows.push(Row {
                version: found.map_or(self.last_version, |at| old[at].version),
                cells: placed.or(found.map(|at| &old[at].cells)).map_or_else(|| cells.into(), Arc::clone),
            });
        }
    }
}

/// What a window shows: its buffer, or the screen of its job.
fn draw_text(grid: &mut Grid, state: &State, window: &Window) {
    match state.buffers[window.buffer].terminal_in(Phase::Job) {
        Some(it) => terminal::draw(grid, state, window, it),
        None => window::draw(grid, state, window),
    }
}
