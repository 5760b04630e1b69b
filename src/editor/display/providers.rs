//! Decoration providers: callbacks that set marks on what is about to be drawn.

use crate::base::id::BufferId;
use crate::editor::Editor;
use crate::engine::script::{Dict, Value};
use crate::state::window::geometry::Layout;

impl Editor {
    /// Runs `draw` while the providers' ephemeral marks exist. A provider that fails is dropped.
    pub fn with_provided_marks(&mut self, draw: impl FnOnce(&mut Editor)) {
        if self.api.providers.is_empty() || self.api.ephemeral.is_some() {
            return draw(self);
        }
        (self.api.ephemeral, self.api.drawings) = (Some(Vec::new()), self.api.drawings + 1);
        for (namespace, callbacks) in self.api.providers.clone() {
            if self.run_provider(&callbacks).is_none() {
                self.api.providers.retain(|provider| provider.0 != namespace);
            }
        }
        draw(self);
        for (buffer, namespace, id) in self.api.ephemeral.take().unwrap_or_default() {
            self.buffers.get_mut(buffer).into_iter().for_each(|it| _ = it.extmarks.remove(namespace, id));
        }
    }

    fn run_provider(&mut self, callbacks: &Dict) -> Option<()> {
        let (tick, mut told) = (self.api.drawings as usize, Vec::<BufferId>::new());
        if !self.ask_provider(callbacks, "start", &[tick])? {
            return Some(());
        }
        for id in self.windows_and_panes(self.tab_index) {
            let Some(window) = self.windows.get(id) else { continue };
            let (layout, buffer, top) = (Layout::new(self, window), window.buffer, window.view.top);
            let lines: Vec<_> = layout.lines_from(top, Default::default()).take(window.area.rows).collect();
            if !told.contains(&buffer) {
                told.push(buffer);
                self.ask_provider(callbacks, "buf", &[buffer.0, tick])?;
            }
            if self.ask_provider(
                callbacks,
                "win",
                &[id.0, buffer.0, top - 1, *lines.last().unwrap_or(&top)],
            )? {
                for line in lines {
                    self.ask_provider(callbacks, "line", &[id.0, buffer.0, line - 1])?;
                }
            }
        }
        self.ask_provider(callbacks, "end", &[tick]).map(drop)
    }

    /// Says whether it wants to go on.
    fn ask_provider(&mut self, callbacks: &Dict, event: &str, numbers: &[usize]) -> Option<bool> {
        let Some(callback) = callbacks.get(format!("on_{event}")) else { return Some(true) };
        let arguments =
            [event.into()].into_iter().chain(numbers.iter().map(|number| Value::from(*number))).collect();
        let answer =
            self.with_text_locked(|ed| ed.isolated(|ed| (ed.hooks.call)(ed, &callback, arguments)))?;
        Some(!matches!(answer, Value::Bool(false)))
    }
}
