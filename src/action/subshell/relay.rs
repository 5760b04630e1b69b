//! Passing keys to a program that has no terminal window, and showing what it writes.

use crate::base::bytes::ByteSlice;
use crate::base::key::Key;
use crate::editor::Editor;
use crate::protocol::{Answer, Input, Request, Selection, Shortcut};

/// What was typed or pasted so far, as bytes for a program.
pub fn take_typed(ed: &mut Editor, encode: impl Fn(&Editor, Key) -> Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for input in std::mem::take(&mut ed.typeahead.input) {
        match input {
            Input::Key(key) => bytes.extend(encode(ed, key)),
            Input::Paste(text) => bytes.extend(text.into_bytes()),
            Input::Shortcut(_, Shortcut::Paste) => bytes.extend(clipboard(ed)),
            Input::End => _ = (ed.hooks.handle_input)(ed, input),
            other => ed.typeahead.input.push_back(other),
        }
    }
    bytes
}

fn clipboard(ed: &mut Editor) -> Vec<u8> {
    match ed.front_end.request(Request::GetSelection(Selection::Clipboard)) {
        Answer::Clip(clip) => clip.map(|clip| clip.text).unwrap_or_default(),
        _ => ed.registers.stored.get(&'+').map(|register| register.to_string()).unwrap_or_default(),
    }
}

/// What a program writes to a dumb terminal, on its way to the message area.
#[derive(Default)]
pub struct Transcript {
    /// The last line so far, which is shown anew when the program backs up in it.
    line: Option<Vec<u8>>,
    /// The start of a character, or of a line end, whose rest is yet to come.
    held: Vec<u8>,
}

impl Transcript {
    pub fn add(&mut self, ed: &mut Editor, bytes: &[u8]) {
        self.held.extend(bytes);
        let cut = self.held.utf8_chunks().last().map_or(0, |last| last.invalid().len());
        let whole: Vec<u8> =
            self.held.drain(..self.held.len() - cut - usize::from(self.held.ends_with(b"\r"))).collect();
        self.show(ed, &whole);
    }

    pub fn finish(mut self, ed: &mut Editor) {
        let rest = std::mem::take(&mut self.held);
        self.show(ed, &rest);
    }

    /// Whether the last line is not ended, as after a prompt.
    pub fn is_in_line(&self) -> bool {
        self.line.as_ref().is_some_and(|line| !line.is_empty())
    }

    fn show(&mut self, ed: &mut Editor, bytes: &[u8]) {
        for piece in bytes.replace("\r\n", "\n").split_inclusive(|byte| b"\n\r\x08".contains(byte)) {
            // A line is begun only when it has something, so that the last one leaves no empty row.
            let line = self.line.get_or_insert_with(|| {
                ed.start_line();
                Vec::new()
            });
            match piece.split_last() {
                Some((b'\n', before)) if !before.is_empty() || !line.is_empty() => {
                    ed.print(before, Default::default());
                    self.line = None;
                }
                Some((b'\x08', before)) => {
                    line.extend(before);
                    line.truncate(line.char_indices().next_back().map_or(0, |last| last.0));
                    ed.print(&[b"\r", &line[..]].concat(), Default::default());
                }
                last => {
                    ed.print(piece, Default::default());
                    if matches!(last, Some((b'\n' | b'\r', _))) { line.clear() } else { line.extend(piece) }
                }
            }
        }
    }
}
