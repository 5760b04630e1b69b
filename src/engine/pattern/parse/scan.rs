//! Questions about the text of a pattern that need no parsing.

use super::{Magic, collection};
use crate::base::chars;

/// Where the pattern at the start of `text` ends: at the first `delimiter` that is neither escaped
/// nor in a collection, or else at the end of `text`.
pub fn find_end(text: &[u8], delimiter: u8, magic: bool) -> usize {
    let mut level = if magic { Magic::On } else { Magic::Off };
    let mut at = 0;
    while at < text.len() && text[at] != delimiter {
        let opens: &[u8] = if level >= Magic::On { b"[" } else { br"\[" };
        at += match &text[at..] {
            rest if rest.starts_with(opens) => match collection::len(&rest[opens.len()..]) {
                Some(len) => opens.len() + len + 1,
                None => return text.len(),
            },
            [b'\\', next, ..] => {
                level = Magic::named(*next).filter(|_| b"vV".contains(next)).unwrap_or(level);
                2
            }
            _ => 1,
        };
    }
    at
}

/// Whether a pattern has an upper case letter that counts for 'smartcase'.
pub fn has_uppercase(mut pattern: &[u8]) -> bool {
    let mut very_magic = false;
    while !pattern.is_empty() {
        let len = match pattern {
            [b'\\', b'_' | b'%', _, ..] if !very_magic => 3,
            [b'\\', next, ..] => {
                very_magic = Magic::named(*next).map_or(very_magic, |magic| magic == Magic::All);
                2
            }
            [b'%' | b'_', _, ..] if very_magic => 2,
            _ => match chars::decode(pattern) {
                (c, _) if chars::to_lower(c) != c => return true,
                (_, len) => len,
            },
        };
        pattern = &pattern[len..];
    }
    false
}
