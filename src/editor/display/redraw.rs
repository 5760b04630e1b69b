//! Bringing the screen up to date, and handing it to the front end.

use std::sync::Arc;

use super::status::plain_text;
use crate::editor::Editor;
use crate::engine::script::Funcref;
use crate::protocol::{Chrome, Frame, GridSize, Settings};
use crate::screen::overlay::float;
use crate::screen::{cursor_look, scroll, title};
use crate::state::display::listeners::RedrawListener;
use crate::state::input::mode::{Awaited, Mode};
use crate::state::{Context, Scoped, opt};

const LONGEST_TITLE: usize = 500;

impl Editor {
    /// Updates the cells that scripts read.
    pub fn redraw(&mut self) {
        let waiting = self.buffers.iter().filter(|buffer| buffer.listeners.has_news());
        waiting
            .map(|buffer| buffer.id)
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|id| self.flush_listeners(id));
        self.close_moved_popups();
        self.close_orphaned_popups();
        self.tell_of_redraw(|listener| listener.on_start);
        self.draw_screen();
        self.tell_of_redraw(|listener| listener.on_end);
    }

    fn tell_of_redraw(&mut self, callback: fn(RedrawListener) -> Option<Funcref>) {
        if !self.is_under(Context::REDRAW_LISTENER) {
            for callback in self.redraw_listeners.clone().into_iter().filter_map(callback) {
                self.under(Context::REDRAW_LISTENER, |ed| ed.call_back(&callback, Vec::new()));
            }
        }
    }

    fn draw_screen(&mut self) {
        self.update_diffs();
        self.fit_terminals();
        for window in self.windows_and_panes(self.tab_index) {
            float::lay_out(&mut self.state, window);
            if self.windows.get(window).is_some_and(|window| window.options.get(opt::SPELL)) {
                self.in_window(window, Editor::load_speller)
                    .unwrap_or_else(|error| self.report_uncaught(error));
            }
            if self.windows.get(window).is_none() {
                continue;
            }
            self.prepare_folds(window);
            scroll::refresh_view(&mut self.state, window);
        }
        for window in self.popups().map(|(float, _)| float.window).collect::<Vec<_>>() {
            float::lay_out(&mut self.state, window);
        }
        self.update_status_lines();
        if self.screen.scrolls_message_away(&self.state) {
            self.messages.clear();
        }
        // That bounds the patterns of 'hlsearch' and `:match`.
        let deadline =
            std::time::Instant::now() + std::time::Duration::from_millis(self.get(opt::REDRAWTIME) as u64);
        let outer = self.search.deadline.replace(deadline);
        self.with_provided_marks(|ed| ed.screen.draw(&ed.state));
        self.search.deadline = outer;
        let shown =
            self.tab().windows().into_iter().map(|id| self.buffers[self.windows[id].buffer].syntax_in(id));
        if shown.filter(|syntax| syntax.has_just_given_up()).count() > 0 {
            self.message("'redrawtime' exceeded, syntax highlighting disabled");
        }
    }

    pub fn show_frame(&mut self) {
        if !self.is_seen() {
            return;
        }
        self.redraw();
        let mut normal = self.highlights.style_named("Normal");
        if self.has_gui {
            let (text, page) = self.highlights.window_colours();
            (normal.fg, normal.bg) = (Some(text), Some(page));
        }
        let chrome = if self.has_gui { self.chrome() } else { Chrome::default() };
        let title_room = match self.get(opt::TITLELEN) {
            0 => LONGEST_TITLE,
            percent => (percent.saturating_mul(self.get(opt::COLUMNS)) / 100).clamp(10, LONGEST_TITLE),
        };
        let custom_title = self.formatted(opt::TITLESTRING, self.current, title_room, ' ');
        let frame = Frame {
            size: GridSize { rows: self.get(opt::LINES), cols: self.get(opt::COLUMNS) },
            rows: self.screen.rows().to_vec(),
            normal,
            cursor: cursor_look::cursor(&self.state, self.screen.cursor()),
            takes_text: self.takes_text(),
            title: custom_title.map_or_else(|| title(&self.state), |line| plain_text(&line)),
            settings: Arc::new(self.settings()),
            chrome,
        };
        (self.hooks.show_to_peers)(self, &frame);
        self.front_end.show(frame);
    }

    /// Whether a typed character would be text, for which an input method is wanted.
    fn takes_text(&self) -> bool {
        let is_typing = matches!(self.mode, Mode::Insert(_) | Mode::CommandLine)
            || self.visual.is_some_and(|visual| visual.select)
            || matches!(self.modal.awaited, Awaited::Text | Awaited::ForJob)
            // A script or a program waits for a key.
            || self.mode == Mode::Normal && self.messages.prompting
            || !self.popup_filters().is_empty();
        is_typing && !self.get(opt::IMDISABLE)
    }

    /// As the help of 'ttimeout' has it. `None` is for ever.
    fn key_code_time(&self) -> Option<u64> {
        let own = u64::try_from(self.get(opt::TTIMEOUTLEN)).ok();
        (self.get(opt::TIMEOUT) || self.get(opt::TTIMEOUT))
            .then(|| own.unwrap_or(self.get(opt::TIMEOUTLEN) as u64))
    }

    fn title_codes(&self) -> [String; 2] {
        [("t_ts", "\x1b]2;"), ("t_fs", "\x07")].map(|(name, usual)| {
            let code = self.option_notes.terminal.get(name.as_bytes());
            code.map_or(usual.into(), |code| String::from_utf8_lossy(code).into())
        })
    }

    fn settings(&self) -> Settings {
        Settings {
            guifont: self.get(opt::GUIFONT).to_string(),
            guifontwide: self.get(opt::GUIFONTWIDE).to_string(),
            guiligatures: self.get(opt::GUILIGATURES).to_string(),
            linespace: self.get(opt::LINESPACE) as i32,
            guiheadroom: self.get(opt::GUIHEADROOM) as i32,
            winaltkeys: self.get(opt::WINALTKEYS).to_string(),
            mousehide: self.get(opt::MOUSEHIDE),
            mouse_moves: self.get(opt::MOUSEMOVEEVENT) || self.get(opt::MOUSEFOCUS) || self.wants_balloons(),
            mouse: !self.get(opt::MOUSE).is_empty(),
            key_code_time: match self.mode {
                Mode::Insert(_) if !self.get(opt::ESCKEYS) => Some(0),
                _ => self.key_code_time(),
            },
            osc_time: self.get(opt::OSCTIMEOUTLEN) as u64,
            termsync: self.get(opt::TERMSYNC),
            resize_reports: self.has_item(opt::TERMRESIZE, "inband"),
            termguicolors: self.get(opt::TERMGUICOLORS),
            title_codes: self
                .get(opt::TITLE)
                .then(|| self.title_codes())
                .filter(|[start, _]| !start.is_empty()),
            foreground: self.has_flag(opt::GUIOPTIONS, 'f'),
        }
    }
}
