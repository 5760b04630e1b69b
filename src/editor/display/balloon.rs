//! Asking 'balloonexpr' what to show where the pointer has come to rest.

use std::time::{Duration, Instant};

use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::protocol::CellPos;
use crate::screen::scroll::pos_in_window;
use crate::state::input::pointer::TextMenu;
use crate::state::{Buffer, opt};

/// The keyword at a place, with the members before it, as in `item->size`.
fn word_at(buffer: &Buffer, pos: Pos) -> Vec<u8> {
    let line = buffer.text().line(pos.line);
    let is_word =
        |col: &usize| buffer.keyword.has_word_char(chars::char_at(line, chars::char_start(line, *col)));
    let end =
        (pos.col..line.len()).find(|col| !is_word(col)).unwrap_or(line.len()).max(pos.col.min(line.len()));
    let is_joint =
        |col: usize| line[col] == b'.' || line[col..].starts_with(b"->") || line[..=col].ends_with(b"->");
    let start = (0..end).rfind(|col| !is_word(col) && !is_joint(*col)).map_or(0, |before| before + 1);
    if end > pos.col { line[start..end].into() } else { Vec::new() }
}

impl Editor {
    pub fn wants_balloons(&self) -> bool {
        self.get(if self.has_gui { opt::BALLOONEVAL } else { opt::BALLOONEVALTERM })
    }

    /// The pointer has moved.
    pub fn restart_balloon(&mut self) {
        let delay = Duration::from_millis(self.get(opt::BALLOONDELAY).min(1 << 30) as u64);
        self.pointer.balloon_due = self.wants_balloons().then(|| Instant::now() + delay);
    }

    /// Takes text or a list of lines. An empty one takes the balloon away.
    pub fn show_balloon(&mut self, content: &Value) -> Result {
        let lines = content.as_list().map_or_else(|_| vec![content.clone()], |lines| lines.to_vec());
        let text =
            lines.iter().map(|line| Ok(line.to_str()?.to_string())).collect::<Result<Vec<_>>>()?.join("\n");
        let at = CellPos { row: self.pointer.row.max(0) as usize, col: self.pointer.col.max(0) as usize };
        let in_cells = TextMenu { labels: text.lines().map(String::from).collect(), at, selected: None };
        self.pointer.menu = (!self.has_gui && !text.is_empty()).then_some(in_cells);
        self.pointer.balloon = text;
        Ok(())
    }

    pub fn hide_balloon(&mut self) {
        if !std::mem::take(&mut self.pointer.balloon).is_empty() {
            self.pointer.menu = None;
        }
    }

    pub fn serve_balloon(&mut self) {
        if self.pointer.balloon_due.take_if(|due| *due <= Instant::now()).is_none() {
            return;
        }
        let (row, col) = (self.pointer.row.max(0) as usize, self.pointer.col.max(0) as usize);
        let Some(window) = self.window_at(row, col).map(|id| &self.windows[id]) else { return };
        let (area, buffer) = (window.area, &self.buffers[window.buffer]);
        let expression = self.get_for(buffer, opt::BALLOONEXPR);
        if expression.is_empty() || !(area.row..area.row + area.rows).contains(&row) {
            return;
        }
        let setter = self.setter_in(window, opt::BALLOONEXPR.0);
        let pos = pos_in_window(self, window, row - area.row, col - area.col);
        let facts: [(&str, Value); 6] = [
            ("beval_bufnr", buffer.id.0.into()),
            ("beval_winid", window.id.0.into()),
            ("beval_winnr", self.window_number(window.id).saturating_sub(1).into()),
            ("beval_lnum", pos.line.into()),
            ("beval_col", (pos.col + 1).into()),
            ("beval_text", word_at(buffer, pos).into()),
        ];
        facts.into_iter().for_each(|(name, value)| self.script.set_vim(name, value));

        self.isolated(|ed| {
            let content = ed.with_text_locked(|ed| ed.evaluate_for(setter, expression.as_bytes()))?;
            if content.is_truthy() { ed.show_balloon(&content) } else { Ok(()) }
        });
    }
}
