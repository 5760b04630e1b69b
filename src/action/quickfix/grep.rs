//! `:vimgrep`: searching files with the editor's own patterns.

use crate::action::buffers;
use crate::action::files::{FileOptions, read};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::error_format::Message;
use crate::engine::pattern::Pattern;
use crate::engine::text::Text;
use crate::state::State;
use crate::state::quickfix::Entry;

/// The matches in some files, up to `limit`. A file that is loaded is searched as it is now.
pub fn search(
    editor: &mut Editor,
    pattern: &Pattern,
    names: &[Vec<u8>],
    every_match: bool,
    limit: usize,
) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for name in names {
        interrupt::check()?;
        let loaded = editor
            .buffer_named(name)
            .map(|id| &editor.buffers[id])
            .filter(|buffer| buffer.loaded)
            .map(|buffer| buffer.text().clone());
        let from_disk = || {
            read::decode(
                editor,
                &mut &crate::action::files::runtime::read(name).ok()?[..],
                &FileOptions::default(),
            )
            .ok()
            .map(|decoded| decoded.text)
        };
        let Some(text) = loaded.or_else(from_disk) else {
            editor.status(format!("Cannot open file \"{}\"", chars::printable(name)));
            continue;
        };
        let messages = in_text(editor, pattern, &text, every_match, limit - entries.len())?;
        if !messages.is_empty() {
            let buffer = Some(buffers::for_file(editor, name, false)?);
            entries.extend(messages.into_iter().map(|message| Entry { buffer, message }));
        }
    }
    Ok(entries)
}

fn in_text(
    state: &State,
    pattern: &Pattern,
    text: &Text,
    every_match: bool,
    limit: usize,
) -> Result<Vec<Message>> {
    let (mut messages, mut lines) = (Vec::new(), text.all());
    while let Some(line) = pattern.first_candidate(text, lines).filter(|_| messages.len() < limit) {
        let mut col = 0;
        while let Some(found) = pattern.find_in_line(text, line, col, &state.surroundings())? {
            let (start, end) = (found.start(), found.end());
            let place = Message {
                line: start.line,
                end_line: end.line,
                col: start.col + 1,
                end_col: end.col + 1,
                ..Message::default()
            };
            messages.push(Message { text: text.line(start.line).into(), is_valid: true, ..place });
            if !every_match || end.line > line || end.col >= text.line(line).len() || messages.len() == limit
            {
                break;
            }
            col = end.col.max(chars::next_cluster(text.line(line), col));
        }
        lines.first = line + 1;
    }
    Ok(messages)
}
