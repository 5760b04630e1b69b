//! Insert mode in a prompt buffer, where only what follows the prompt in the last line is typed.

use super::{Next, Session};
use crate::base::bytes::Scan;
use crate::base::error::Result;
use crate::base::key::{Code, Key, Mods};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::text::Text;

impl Session {
    /// Sees to it that the last line has the prompt, and that the cursor is after it.
    pub(super) fn show_prompt(&mut self, editor: &mut Editor) -> Result {
        let Some(prompt) = editor.buffer().prompt_text() else { return Ok(()) };
        let last = editor.last_line();
        match editor.text().line(last) {
            line if line.starts_with(&prompt) => {}
            [] => editor.set_line(last, &prompt)?,
            _ => editor.insert_lines(last + 1, Text::of_line(&prompt))?,
        }
        let (cursor, start) = (editor.cursor(), Pos::new(editor.last_line(), prompt.len()));
        if cursor < start {
            let pos = if cursor.line < start.line { editor.text().end_of(start.line) } else { start };
            editor.set_cursor(pos);
        }
        self.start = start;
        Ok(())
    }

    /// `None` for a key that does what it does in any buffer.
    pub(super) fn prompt_key(&mut self, editor: &mut Editor, key: Key) -> Result<Option<Next>> {
        let Some(prompt) = editor.buffer().prompt_text() else { return Ok(None) };
        // A callback may have added lines or gone to this buffer since the prompt was shown.
        self.show_prompt(editor)?;
        let (last, hooks) = (editor.last_line(), &editor.buffer().prompt);
        match (key.code, hooks.on_line.clone(), hooks.on_interrupt.clone()) {
            (Code::Char('\r' | '\n'), on_line, _) => {
                let typed = editor.line().after(prompt.len()).to_vec();
                editor.insert_lines(last + 1, Text::of_line(b""))?;
                editor.set_cursor(Pos::new(last + 1, 0));
                on_line
                    .iter()
                    .for_each(|callback| _ = editor.call_back(callback, vec![typed.clone().into()]));
                return Ok(Some(if editor.buffer().prompt_text().is_some() {
                    Next::Stay
                } else {
                    Next::Leave
                }));
            }
            (Code::Char('\x03'), _, Some(callback)) => _ = editor.call_back(&callback, Vec::new()),
            (Code::Char('\x17'), ..) if !key.mods.contains(Mods::SHIFT) => {
                editor.buffer_mut().prompt.was_typing = true;
                editor.typeahead.replay([key]);
                return Ok(Some(Next::Leave));
            }
            (Code::Char('\x15'), ..) => {
                let typed = prompt.len()..editor.cursor().col;
                editor.edit_line(last, typed, b"")?;
                editor.set_cursor(self.start);
            }
            (Code::Backspace | Code::Char('\x08' | '\x17'), ..) if editor.cursor() <= self.start => {
                editor.bell("backspace")
            }
            (Code::Backspace, ..) => {
                self.begin_edit(editor)?;
                self.start = Pos::new(last, prompt.len());
                return Ok(None);
            }
            _ => return Ok(None),
        }
        Ok(Some(Next::Stay))
    }
}
