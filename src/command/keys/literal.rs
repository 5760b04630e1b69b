//! Typing what the keyboard lacks: CTRL-V with a key or a code, and CTRL-K with a digraph.

use crate::base::chars;
use crate::base::key::{self, Key, Mods};
use crate::editor::Editor;
use crate::state::input::mode::Awaited;

/// Reads what follows CTRL-V. After CTRL-SHIFT-V a key with modifiers is spelled out.
pub fn read(editor: &mut Editor) -> Vec<u8> {
    let spells = editor.typeahead.last_spelled.is_some_and(|key| key.mods.contains(Mods::CTRL | Mods::SHIFT));
    let first = editor.unmapped_key();
    if let Some(key) = editor.typeahead.last_spelled.filter(|key| spells && !key.mods.is_empty()) {
        return key::to_notation(&[key.spelled()], "").into();
    }
    let (radix, most, mut code) = match first.as_char() {
        Some('x' | 'X') => (16, 2, None),
        Some('u') => (16, 4, None),
        Some('U') => (16, 8, None),
        Some('o' | 'O') => (8, 3, None),
        Some(digit @ '0'..='9') => (10, 2, digit.to_digit(10)),
        _ => return text_of(first),
    };
    for _ in 0..most {
        let key = editor.unmapped_key();
        match (key.as_char().and_then(|c| c.to_digit(radix)), code) {
            (Some(digit), _) => code = Some(code.unwrap_or(0).wrapping_mul(radix) + digit),
            (None, None) => return text_of(key),
            (None, Some(_)) => {
                editor.typeahead.put_back(key);
                break;
            }
        }
    }
    match code.unwrap_or(0) {
        0 => vec![b'\n'],
        code => chars::encoded(code.min(if most > 3 { i32::MAX as u32 } else { 255 })),
    }
}

/// A key that types nothing is spelled out.
fn text_of(key: Key) -> Vec<u8> {
    key.text().filter(|_| key.mods.is_empty()).unwrap_or_else(|| key::to_notation(&[key], "").into())
}

/// The keys that type `text` exactly, in Insert mode or on the command line.
pub fn quoted(text: &[u8]) -> impl Iterator<Item = Key> {
    key::typing(text).flat_map(|key| {
        key.as_char().filter(|c| c.is_ascii_control()).map(|_| Key::ctrl('V')).into_iter().chain([key])
    })
}

/// Reads the two keys that follow CTRL-K.
pub fn digraph(editor: &mut Editor) -> Option<Key> {
    let first = Some(editor.unmapped_key()).filter(|&key| key != Key::ESC)?;
    let Some(first) = first.as_char() else { return Some(first) };
    if matches!(editor.modal.awaited, Awaited::Behind(_)) && chars::width(first.into()) == 1 {
        editor.modal.awaited = Awaited::Behind(first);
    }
    let second = Some(editor.unmapped_key()).filter(|&key| key != Key::ESC)?;
    let Some(second) = second.as_char() else { return Some(second) };
    Some(Key::char(editor.digraphs.find(first, second)))
}
