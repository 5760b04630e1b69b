//! The byte form of keys, as in `"\<Left>"` and in a recorded macro.

use super::{Code, Key, Mods, names};

/// Starts a key that is not text. No valid character starts with it.
const SPECIAL: u8 = 0x80;
/// What gvim may record in its place, before a modifier.
const GUI_SPECIAL: u8 = 0x9b;
const MODIFIER: u8 = 0xfc;
const ESCAPED_SPECIAL: [u8; 3] = [SPECIAL, 0xfe, b'X'];

impl Key {
    /// As 'wildchar' holds it: a character's code, or below zero the two bytes of another key.
    pub fn number(self) -> Option<i64> {
        match names::pair_of(self) {
            Some((pair, left)) => left.is_empty().then(|| -i64::from(u16::from_le_bytes(pair))),
            None => self.as_char().map(|c| u32::from(c).into()),
        }
    }

    pub fn from_number(number: i64) -> Option<Key> {
        match u32::try_from(number) {
            Ok(code) => char::from_u32(code).map(Key::char),
            Err(_) => Some(names::key_of(u16::try_from(number.unsigned_abs()).ok()?.to_le_bytes())),
        }
    }

    pub fn write_bytes(self, out: &mut Vec<u8>) {
        let special = names::pair_of(self);
        let mods = special.map_or(self.mods, |(_, left)| left);
        if !mods.is_empty() {
            out.extend([SPECIAL, MODIFIER, mods.bits()]);
        }
        match special {
            Some(([first, second], _)) => out.extend([SPECIAL, first, second]),
            None if self.code == Code::Byte(SPECIAL) => out.extend(ESCAPED_SPECIAL),
            None => out.extend(self.text().unwrap_or_default()),
        }
    }
}

pub fn to_bytes(keys: &[Key]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(keys.len());
    keys.iter().for_each(|key| key.write_bytes(&mut bytes));
    bytes
}

pub fn from_bytes(mut bytes: &[u8]) -> Vec<Key> {
    let mut keys = Vec::with_capacity(bytes.len());
    while let Some((key, rest)) = split_key(bytes) {
        keys.push(key);
        bytes = rest;
    }
    keys
}

/// The first key and what follows it.
pub(super) fn split_key(bytes: &[u8]) -> Option<(Key, &[u8])> {
    let (mods, bytes) = match bytes {
        [SPECIAL | GUI_SPECIAL, MODIFIER, bits, rest @ ..] if !rest.is_empty() => {
            (Mods::from_bits_truncate(*bits), rest)
        }
        _ => (Mods::empty(), bytes),
    };
    let (key, rest) = match bytes {
        [] => return None,
        [byte @ 0..0x80, rest @ ..] => (Key::char((*byte).into()), rest),
        [SPECIAL, first, second, rest @ ..] => (names::key_of([*first, *second]), rest),
        [byte, rest @ ..] => split_char(bytes).unwrap_or((Key::plain(Code::Byte(*byte)), rest)),
    };
    Some((Key { code: key.code, mods: key.mods | mods }, rest))
}

/// Vim escapes the byte 0x80 even inside a character, and its viminfo files hold such macros.
fn split_char(mut bytes: &[u8]) -> Option<(Key, &[u8])> {
    let mut sequence = [0; 4];
    let sequence = sequence.get_mut(..bytes.first()?.leading_ones() as usize)?;
    for slot in sequence.iter_mut() {
        *slot = *bytes.first()?;
        bytes = bytes.strip_prefix(&ESCAPED_SPECIAL).unwrap_or(&bytes[1..]);
    }
    Some((Key::char(str::from_utf8(sequence).ok()?.chars().next()?), bytes))
}
