//! Keeping folds true to the text by their method, and working out what a closed one shows.

use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Error, Result};
use crate::base::id::WindowId;
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::engine::anchored::folds::{Level, Rules};
use crate::engine::line::columns;
use crate::engine::script::Value;
use crate::screen::scroll;
use crate::state::input::mode::Mode;
use crate::state::options::{Opt, Words};
use crate::state::{State, opt};

impl Editor {
    /// Brings the folds of the current window up to date.
    pub fn update_folds(&mut self) {
        if self.window().options.get(opt::DIFF) {
            self.update_diffs();
        }
        let (options, buffer) = (&self.window().options, self.buffer());
        let rules = Rules {
            enabled: options.get(opt::FOLDENABLE),
            level: options.get(opt::FOLDLEVEL),
            min_lines: options.get(opt::FOLDMINLINES),
        };
        let (method, made_from) = (options.get(opt::FOLDMETHOD), Some((buffer.id, buffer.changedtick)));
        self.window_mut().folds.set_rules(rules);
        let is_typing = matches!(self.mode, Mode::Insert(_)) && self.window().folds_made_from.is_some();
        if &*method == "manual"
            || is_typing
            || std::mem::replace(&mut self.window_mut().folds_made_from, made_from) == made_from
        {
            return;
        }
        let levels = match &*method {
            "indent" => by_indent(self),
            "syntax" => by_syntax(self),
            "diff" => self
                .diff_side(self.window())
                .map(|side| side.fold_levels(self.last_line()))
                .unwrap_or_default(),
            "marker" => by_marker(self),
            "expr" => self.levels_by_expression(),
            _ => Vec::new(),
        };
        let deepest =
            if matches!(&*method, "indent" | "syntax") { self.get(opt::FOLDNESTMAX) } else { usize::MAX };
        self.window_mut()
            .folds
            .rebuild(levels.into_iter().map(|level| Level { depth: level.depth.min(deepest), ..level }));
    }

    /// Also works out the text of the closed folds that the window shows.
    pub fn prepare_folds(&mut self, window: WindowId) {
        if self.windows[window].folds.all().is_empty()
            && &*self.windows[window].options.get(opt::FOLDMETHOD) == "manual"
        {
            return;
        }
        self.in_window(window, |editor| {
            editor.update_folds();
            scroll::follow_cursor(&mut editor.state, window);
            let own = editor.window();
            let shown = (0..own.area.rows)
                .filter_map(|row| own.folds.closed_at(own.folds.step(own.view.top, Default::default(), row)));
            let texts = shown
                .collect::<Vec<_>>()
                .into_iter()
                .map(|fold| (fold.first, editor.fold_text(fold)))
                .collect();
            editor.window_mut().fold_texts = texts;
        });
    }

    pub fn fold_text(&mut self, fold: LineRange) -> Vec<u8> {
        let depth =
            self.window().folds.around(fold.first).take_while(|outer| outer.lines != fold).count() + 1;
        self.script.set_vim("foldstart", fold.first);
        self.script.set_vim("foldend", fold.last);
        self.script.set_vim("foldlevel", depth);
        self.script.set_vim("folddashes", "-".repeat(depth));
        let expression = self.get(opt::FOLDTEXT);
        match self.fold_expression(opt::FOLDTEXT).and_then(|value| value.to_str()) {
            Ok(text) if !expression.is_empty() => text.replace("\t", " "),
            _ => format!("+--{:3} lines folded ", fold.count()).into(),
        }
    }

    fn fold_expression(&mut self, option: Opt<Words>) -> Result<Value> {
        let (setter, expression) = (self.setter(option.0), self.get(option));
        let cursor = self.cursor();
        let value = self.with_text_locked(|editor| {
            editor.hushed(|editor| editor.evaluate_for(setter, expression.as_bytes()).map(Some))
        });
        self.window_mut().cursor = cursor;
        value?.ok_or_else(Error::reported)
    }

    fn levels_by_expression(&mut self) -> Vec<Level> {
        let (lines, mut carried) = (self.text().all(), 0usize);
        let level_of = |line: usize| {
            self.script.set_vim("lnum", line);
            let text =
                self.fold_expression(opt::FOLDEXPR).and_then(|value| value.to_str()).unwrap_or_default();
            let number = text
                .after(text.span(|byte| !byte.is_ascii_digit()))
                .split_number()
                .map_or(0, |(number, _)| number);
            let (depth, after) = match text.at(0) {
                b'-' => return None,
                b'=' => (carried, carried),
                b'a' => (carried + number, carried + number),
                b's' => (carried, carried.saturating_sub(number)),
                b'<' => (number, number.saturating_sub(1)),
                _ => (number, number),
            };
            let starts = Some(if text.at(0) == b'>' { depth.min(carried + 1) } else { carried + 1 });
            carried = after;
            Some(Level { depth, starts })
        };
        settle(lines.into_iter().map(level_of).collect())
    }
}

/// A line with no level of its own takes the lower of those around it.
fn settle(levels: Vec<Option<Level>>) -> Vec<Level> {
    let (mut settled, mut above) = (Vec::with_capacity(levels.len()), 0);
    for (index, level) in levels.iter().enumerate() {
        if let Some(level) = level {
            // They are not part of a fold that starts here.
            let below = level.starts.map_or(level.depth, |starts| level.depth.min(starts.saturating_sub(1)));
            settled.resize(index, Level { depth: below.min(above), starts: None });
            settled.push(*level);
            above = level.depth;
        }
    }
    settled.resize(levels.len(), Level::default());
    settled
}

fn by_indent(state: &State) -> Vec<Level> {
    let (tabs, ignored) = (state.buffer().tabs(), state.get(opt::FOLDIGNORE));
    let width = Some(state.get(opt::SHIFTWIDTH)).filter(|&width| width > 0).unwrap_or(tabs.around(0).1);
    let level = |line: &[u8]| {
        line.skip_white().first().filter(|first| !ignored.as_bytes().contains(first))?;
        Some(Level { depth: columns::indent(line, &tabs) / width, starts: None })
    };
    settle(state.text().iter().map(level).collect())
}

fn by_marker(state: &State) -> Vec<Level> {
    let markers = state.get(opt::FOLDMARKER);
    let (opening, closing) = markers.split_once(',').unwrap_or(("{{{", "}}}"));
    let mut carried = 0usize;
    let level = |line: &[u8]| {
        let mut level = Level { depth: carried, starts: Some(carried + 1) };
        let mut found: Vec<_> = line
            .find_iter(opening)
            .map(|col| (col + opening.len(), true))
            .chain(line.find_iter(closing).map(|col| (col + closing.len(), false)))
            .collect();
        found.sort_unstable();
        for (end, opens) in found {
            match (line.after(end).split_number().filter(|(number, _)| *number > 0), opens) {
                (Some((number, _)), true) => {
                    (level, carried) =
                        (Level { depth: number, starts: level.starts.min(Some(number)) }, number)
                }
                (None, true) => (level.depth, carried) = (level.depth + 1, carried + 1),
                (Some((number, _)), false) => (level.depth, carried) = (level.depth.max(number), number - 1),
                (None, false) => carried = carried.saturating_sub(1),
            }
        }
        level
    };
    state.text().iter().map(level).collect()
}

/// A line belongs to the folds that are open at its start or at its end.
fn by_syntax(state: &State) -> Vec<Level> {
    let around = state.surroundings();
    let open = |line| state.syntax().fold_level(around.syntax_subject(), line);
    let depths: Vec<usize> = (1..=state.last_line() + 1).map(open).collect();
    depths
        .windows(2)
        .map(|pair| Level { depth: pair[0].max(pair[1]), starts: (pair[1] > pair[0]).then_some(pair[0] + 1) })
        .collect()
}
