//! Searching files for a pattern, for `:vimgrep` and `:helpgrep`.

use std::sync::mpsc;

use crate::action::files::{FileOptions, read, runtime};
use crate::action::workspace::buffers;
use crate::action::workspace::buffers::closing::{self, Disposal};
use crate::base::error::Result;
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::engine::formats::error_format::Message;
use crate::engine::pattern::{Pattern, fuzzy};
use crate::engine::text::Text;
use crate::state::State;
use crate::state::autocommands::events::Event;
use crate::state::navigation::quickfix::Entry;

/// How many files may be read ahead of the search.
const READ_AHEAD: usize = 32;

pub struct Wanted<'a> {
    pub pattern: &'a Pattern,
    /// Text to match loosely, in place of the pattern.
    pub fuzzy: Option<&'a [u8]>,
    /// Not only the first of each line.
    pub every_match: bool,
    pub limit: usize,
}

/// The matches in some files. A file that is loaded is searched as it is now.
pub fn search(editor: &mut Editor, wanted: &Wanted, names: &[Vec<u8>]) -> Result<Vec<Entry>> {
    std::thread::scope(|scope| {
        let (sender, contents) = mpsc::sync_channel(READ_AHEAD);
        scope.spawn(move || names.iter().try_for_each(|name| sender.send(runtime::read(name).ok())));
        let mut entries = Vec::new();
        for (name, bytes) in names.iter().zip(contents) {
            interrupt::check()?;
            let Some(text) =
                text_by_autocommands(editor, name)?.or_else(|| text_of(editor, name, bytes.as_deref()))
            else {
                editor.status(format!("Cannot open file \"{}\"", chars::printable(name)));
                continue;
            };
            let room = wanted.limit - entries.len();
            let messages = match wanted.fuzzy {
                Some(loose) => loosely(&text, loose, wanted.every_match, room),
                None => exactly(editor, &text, wanted, room)?,
            };
            if !messages.is_empty() {
                let buffer = Some(buffers::for_file(editor, name, false)?);
                entries.extend(messages.into_iter().map(|message| Entry::new(buffer, message)));
            }
            if entries.len() == wanted.limit {
                break;
            }
        }
        Ok(entries)
    })
}

/// A file that autocommands have a hand in reading, such as a compressed one, takes a buffer for a while.
fn text_by_autocommands(editor: &mut Editor, name: &[u8]) -> Result<Option<Text>> {
    let is_special =
        [Event::BufReadCmd, Event::BufReadPre].into_iter().any(|event| editor.would_fire(event, name));
    if !is_special {
        return Ok(None);
    }
    let disposal = match editor.buffer_named(name) {
        Some(id) if editor.buffers[id].loaded => return Ok(None),
        Some(_) => Disposal::Unload,
        None => Disposal::Wipe,
    };
    let id = buffers::for_file(editor, name, false)?;
    editor.in_buffer(id, |editor| read::load(editor, &FileOptions::default(), false))?;
    let text = editor.buffers.get(id).map(|buffer| buffer.text().clone());
    if editor.buffers.get(id).is_some_and(|buffer| !buffer.has_unsaved_changes()) {
        closing::dispose(editor, id, disposal)?;
    }
    Ok(text)
}

fn text_of(editor: &Editor, name: &[u8], on_disk: Option<&[u8]>) -> Option<Text> {
    match editor.buffer_named(name).map(|id| &editor.buffers[id]).filter(|buffer| buffer.loaded) {
        Some(buffer) => Some(buffer.text().clone()),
        None => Some(read::decode(editor, &mut on_disk?, &FileOptions::default()).ok()?.text),
    }
}

fn exactly(state: &State, text: &Text, wanted: &Wanted, room: usize) -> Result<Vec<Message>> {
    let (mut messages, mut lines) = (Vec::new(), text.all());
    while let Some(line) = wanted.pattern.first_candidate(text, lines).filter(|_| messages.len() < room) {
        let mut col = 0;
        while let Some(found) = wanted.pattern.find_in_line(text, line, col, &state.surroundings())? {
            let (start, end) = (found.start(), found.end());
            let place = Message {
                line: start.line,
                end_line: end.line,
                col: start.col + 1,
                end_col: end.col + 1,
                ..Message::default()
            };
            messages.push(Message { text: text.line(start.line).into(), is_valid: true, ..place });
            if !wanted.every_match
                || end.line > line
                || end.col >= text.line(line).len()
                || messages.len() == room
            {
                break;
            }
            col = end.col.max(chars::next_cluster(text.line(line), col));
        }
        lines.first = line + 1;
    }
    Ok(messages)
}

fn loosely(text: &Text, loose: &[u8], every_match: bool, room: usize) -> Vec<Message> {
    let in_line = |line| {
        let (bytes, mut col) = (text.line(line), 0);
        let next = move || {
            let hit = fuzzy::find(&bytes[col..], loose, false)?;
            let offset = |index: &usize| Some(col + chars::clusters(&bytes[col..]).nth(*index)?.0);
            let (first, last) = (offset(hit.positions.first()?)?, offset(hit.positions.iter().max()?)?);
            col = chars::next_cluster(bytes, last);
            Some(Message { line, col: first + 1, text: bytes.into(), is_valid: true, ..Message::default() })
        };
        std::iter::from_fn(next).take(if every_match { usize::MAX } else { 1 })
    };
    (1..=text.all().last).flat_map(in_line).take(room).collect()
}
