//! Completing a search pattern from the text that it matches.

use indexmap::IndexSet;

use super::Names;
use crate::base::bytes::{Scan, abbreviates, cat, escape};
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::engine::pattern::{Pattern, find_end};
use crate::state::opt;

/// The search stops when it has this many.
const MOST: usize = 300;

/// How much of the end of a command's argument is a pattern that is still open, if the command has one.
pub(super) fn open_pattern(command: &[u8], argument: &[u8]) -> Option<usize> {
    let commands = [("substitute", 1), ("global", 1), ("vglobal", 1), ("vimgrep", 3), ("lvimgrep", 2)];
    let (&delimiter, rest) = argument.skip_white().split_first()?;
    let is_open = commands.iter().any(|&(full, least)| abbreviates(command, full, least))
        && delimiter.is_ascii_punctuation()
        && !rest.is_empty()
        && find_end(rest, delimiter, true) >= rest.len();
    is_open.then_some(rest.len())
}

/// The pattern with the rest of each word that a match ends in or before, from the cursor round to it.
pub(super) fn words_after(editor: &Editor, source: &[u8]) -> Names {
    let Ok(pattern) = Pattern::new(source, editor.pattern_flags()) else { return Names::new() };
    let goes_up = editor.modal.command_lines.last().is_some_and(|line| line.kind == b'?');
    let (count, first, around) = (editor.last_line(), editor.cursor().line - 1, editor.surroundings());
    let is_word = |line, col| editor.buffer().keyword.has_word_char(chars::char_at(line, col));
    let mut found = IndexSet::new();
    for step in 0..count {
        let (line, mut from) =
            (editor.text().line((first + if goes_up { count - step } else { step }) % count + 1), 0);
        while let Ok(Some(hit)) = pattern.find(line, from, &around) {
            let (range, mut end) = (hit.range(), hit.range().end);
            while end < line.len() && is_word(line, end) {
                end = chars::next_cluster(line, end);
            }
            found.insert(match editor.has_item(opt::WILDOPTIONS, "exacttext") {
                true => escape(line.between(range.start, end), br"\/.*[~^$"),
                false => cat!(source, line.between(range.end, end)),
            });
            from = end.max(chars::next_cluster(line, range.start));
            if from >= line.len() {
                break;
            }
        }
        if found.len() >= MOST || interrupt::is_set() {
            break;
        }
    }
    found.into_iter().collect()
}
