//! Expanding the abbreviation that has just been typed.

use crate::base::bytes::is_white;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::key::{self, Key};
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::state::input::mappings::{MapKind, MapModes, Remap};
use crate::state::input::mode::Mode;
use crate::state::opt;

/// Whether the last key is one that can end an abbreviation, and there are any.
pub fn may_expand(editor: &Editor) -> bool {
    let source = editor.typeahead.last;
    let exist = [&editor.buffer().mappings, &editor.mappings]
        .iter()
        .any(|all| !all.of(MapKind::Abbreviation).is_empty());
    exist && !editor.get(opt::PASTE) && !editor.typeahead.last_was_replayed && !source.abbreviated
}

/// If `typed` ends in an abbreviation, queues the keys that replace it, and then `trigger`.
pub fn expand(editor: &mut Editor, typed: &[u8], trigger: Key) -> Result<bool> {
    if editor.typeahead.last.remap != Remap::All && trigger != Key::ctrl(']') {
        return Ok(false);
    }
    let pieces: Vec<&[u8]> = chars::clusters(typed).map(|(_, cluster)| cluster).collect();
    let is_word = |piece: &[u8]| editor.buffer().keyword.has_word_char(chars::char_at(piece, 0));
    // It is all keyword characters, or one after others that are not, or ends in one that is not.
    let kind = match pieces[..] {
        [] => return Ok(false),
        [.., before, last] if is_word(last) => Some(is_word(before)),
        _ => None,
    };
    let belongs = |piece: &&&[u8]| !is_white(piece[0]) && kind.is_none_or(|kind| is_word(piece) == kind);
    let count = 1 + pieces.iter().rev().skip(1).take_while(belongs).count();
    let name: Vec<Key> = key::typing(&pieces[pieces.len() - count..].concat()).collect();
    let mode = if editor.mode == Mode::CommandLine { MapModes::COMMAND_LINE } else { MapModes::INSERT };
    let all = [&editor.buffer().mappings, &editor.mappings].map(|all| all.of(MapKind::Abbreviation));
    let Some(found) =
        all.into_iter().flatten().find(|found| found.modes.contains(mode) && found.lhs == name).cloned()
    else {
        return Ok(false);
    };
    editor.script.set_vim("char", trigger.text().unwrap_or_default().as_slice());
    let source = Source { remap: found.remap, silent: found.silent, abbreviated: true, ..Source::MAPPED };
    if trigger != Key::ctrl(']') {
        editor.typeahead.push_front(&[trigger], Source { remap: Remap::None, ..source });
    }
    let keys = editor.keys_of(&found).or_else(|error| editor.report(error).map(|()| Vec::new()))?;
    editor.typeahead.push_front(&keys, source);
    editor.typeahead.push_front(&vec![Key::ctrl('H'); count], Source { remap: Remap::None, ..source });
    Ok(true)
}
