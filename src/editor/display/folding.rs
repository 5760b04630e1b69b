//! Keeping folds true to the text by their method, and working out what a closed one shows.

use crate::base::bytes::ByteSlice;
use crate::base::error::{Error, Result};
use crate::base::id::WindowId;
use crate::base::pos::{Line, LineRange};
use crate::editor::Editor;
use crate::engine::changes::anchored::folds::levels::{self, Carry, Level, Reading, Source};
use crate::engine::changes::anchored::folds::methods::{self, ByIndent, ByMarker};
use crate::engine::changes::anchored::folds::{Folds, Rules};
use crate::engine::script::Value;
use crate::screen::scroll;
use crate::state::input::mode::Mode;
use crate::state::window::geometry::Layout;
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
        let (method, made_from) = (options.get(opt::FOLDMETHOD), Some((buffer.id, buffer.loads)));
        let (line_count, is_typing) = (self.last_line(), matches!(self.mode, Mode::Insert(_)));
        let window = self.window_mut();
        window.folds.set_rules(rules);
        if &*method != "manual" && !(is_typing && window.folds_made_from.is_some()) {
            if std::mem::replace(&mut window.folds_made_from, made_from) != made_from {
                window.folds.invalidate_all(line_count);
            }
            if window.folds.is_stale() {
                self.mend_folds(&method);
            }
        }
        self.measure_folds(rules.min_lines);
    }

    /// 'foldminlines' counts rows, so one long line can be folded.
    fn measure_folds(&mut self, most: usize) {
        let mut short = self.window_mut().folds.take_unmeasured();
        if !short.is_empty() {
            let layout = Layout::new(self, self.window());
            let width = layout.width;
            // Vim counts them as if lines wrapped, even where they do not.
            let layout = layout.with_width(width, true);
            short.retain(|fold| {
                fold.lines.into_iter().map(|line| layout.height(line, most + 1)).sum::<usize>() > most
            });
            short.into_iter().for_each(|fold| self.window_mut().folds.hide(fold));
        }
    }

    fn mend_folds(&mut self, method: &str) {
        let deepest = self.get(opt::FOLDNESTMAX);
        match method {
            "indent" => {
                let (tabs, ignored) = (self.buffer().tabs(), self.get(opt::FOLDIGNORE));
                let shift_width =
                    Some(self.get(opt::SHIFTWIDTH)).filter(|&it| it > 0).unwrap_or(tabs.around(0).1);
                let method = ByIndent { tabs, shift_width, ignored: ignored.as_bytes(), deepest };
                self.mend_by(|editor, line, _| method.read(editor.text().line(line)));
            }
            "marker" => {
                let markers = self.get(opt::FOLDMARKER);
                let method = ByMarker::new(&markers);
                self.mend_by(|editor, line, carry| method.read(editor.text().line(line), carry));
            }
            // The default is a number, which is not worth evaluating.
            "expr" if let Ok(depth) = self.get(opt::FOLDEXPR).parse() => {
                self.mend_by(|_, _, _| (Some(Level::flat(depth)), 0))
            }
            "expr" => self.mend_by_expression(),
            "syntax" => self.mend_by(|editor, line, _| by_syntax(editor, line, deepest)),
            _ => {
                let mut known = (false, LineRange::default());
                self.mend_by(|editor, line, _| {
                    if !known.1.contains(line) {
                        known = editor
                            .diff_side(editor.window())
                            .map_or((false, editor.text().all()), |side| side.folding_at(line));
                    }
                    (Some(Level::flat(known.0.into())), 0)
                })
            }
        }
    }

    fn mend_by_expression(&mut self) {
        let (setter, expression, cursor) =
            (self.setter(opt::FOLDEXPR.0), self.get(opt::FOLDEXPR), self.cursor());
        let read = |editor: &mut Editor, line: Line, carry| {
            editor.script.set_vim("lnum", line);
            let value = editor.evaluate_for(setter, expression.as_bytes()).and_then(|value| value.to_str());
            editor.window_mut().cursor = cursor;
            methods::by_expression(&value.map_err(|error| editor.report(error)).unwrap_or_default(), carry)
        };
        let _ = self.with_text_locked(|editor| {
            editor.hushed(|editor| {
                editor.mend_by(read);
                Ok(())
            })
        });
    }

    fn mend_by(&mut self, read: impl FnMut(&mut Editor, Line, Carry) -> Reading) {
        levels::mend(&mut Reader { editor: self, read });
    }

    /// Also works out the text of the closed folds that the window shows.
    pub fn prepare_folds(&mut self, window: WindowId) {
        if self.windows[window].folds.is_empty()
            && &*self.windows[window].options.get(opt::FOLDMETHOD) == "manual"
        {
            return;
        }
        self.in_window(window, Editor::update_folds);
        if self.windows.get(window).is_none() {
            return;
        }
        scroll::refresh_view(&mut self.state, window);
        self.in_window(window, |editor| {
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
        let whole = self.window().folds.closed_at(fold.first).unwrap_or(fold);
        let depth =
            self.window().folds.around(fold.first).take_while(|outer| outer.lines != whole).count() + 1;
        self.script.set_vim("foldstart", fold.first);
        self.script.set_vim("foldend", fold.last);
        self.script.set_vim("foldlevel", depth);
        self.script.set_vim("folddashes", "-".repeat(depth));
        let expression = self.get(opt::FOLDTEXT);
        match self.evaluate_fold_text().and_then(|value| value.to_str()) {
            Ok(text) if !expression.is_empty() => text.replace("\t", " "),
            _ => format!("+--{:3} lines folded ", fold.count()).into(),
        }
    }

    fn evaluate_fold_text(&mut self) -> Result<Value> {
        let (setter, expression) = (self.setter(opt::FOLDTEXT.0), self.get(opt::FOLDTEXT));
        let cursor = self.cursor();
        let value = self.with_text_locked(|editor| {
            editor.hushed(|editor| editor.evaluate_for(setter, expression.as_bytes()).map(Some))
        });
        self.window_mut().cursor = cursor;
        value?.ok_or_else(Error::reported)
    }
}

/// The current window, with a fold method.
struct Reader<'a, F> {
    editor: &'a mut Editor,
    read: F,
}

impl<F: FnMut(&mut Editor, Line, Carry) -> Reading> Source for Reader<'_, F> {
    fn folds(&mut self) -> &mut Folds {
        &mut self.editor.window_mut().folds
    }

    fn line_count(&self) -> usize {
        self.editor.last_line()
    }

    fn read(&mut self, line: Line, carry: Carry) -> Reading {
        (self.read)(self.editor, line, carry)
    }
}

/// A line belongs to the folds that are open at its start or at its end.
fn by_syntax(state: &State, line: Line, deepest: usize) -> Reading {
    let around = state.surroundings();
    let [(above, _), (below, carry)] =
        [line, line + 1].map(|line| state.syntax().fold_level(around.syntax_subject(), line));
    (Some(Level::new(above.max(below).min(deepest), above)), carry)
}
