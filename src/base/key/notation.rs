//! `<Key>` notation, as in mappings.

use super::bytes::split_key;
use super::{Code, Key, Mods, from_bytes, names};
use crate::base::bytes::{ByteSlice, Scan, is_name_byte};
use crate::base::chars;

const MODIFIER_LETTERS: [(u8, Mods); 9] = [
    (b'M', Mods::ALT),
    (b'T', Mods::META),
    (b'C', Mods::CTRL),
    (b'S', Mods::SHIFT),
    (b'4', Mods::QUADRUPLE_CLICK),
    (b'2', Mods::DOUBLE_CLICK),
    (b'3', Mods::TRIPLE_CLICK),
    (b'D', Mods::COMMAND),
    (b'A', Mods::ALT),
];

/// Reads one `<Key>` at the start of `text`, and says how many bytes it took.
pub fn parse_bracketed(text: &[u8]) -> Option<(Key, usize)> {
    let inner = text.strip_prefix(b"<")?;
    // A star asks that CTRL-A stay a letter with a modifier.
    let keep_apart = inner.starts_with(b"*");
    let mut rest = inner.after(keep_apart.into());
    let mut mods = Mods::empty();
    while let [letter, b'-', after @ ..] = rest {
        mods |= MODIFIER_LETTERS.iter().find(|row| row.0 == letter.to_ascii_uppercase())?.1;
        rest = after;
    }
    let (key, rest) = match bstr::decode_utf8(rest) {
        (Some(c), len) if !mods.is_empty() && rest.at(len) == b'>' => (Key::char(c), rest.after(len)),
        _ if !mods.is_empty() && rest.starts_with(b"\\\">") => (Key::char('"'), rest.after(2)),
        _ => parse_name(rest)?,
    };
    let mods = mods | key.mods;
    let key = if keep_apart { Key { code: key.code, mods } } else { Key::new(key.code, mods) };
    Some((key, text.len() - rest.strip_prefix(b">")?.len()))
}

fn parse_name(text: &[u8]) -> Option<(Key, &[u8])> {
    if let [b't', b'_', first, second, rest @ ..] = text {
        return Some((names::key_of([*first, *second]), rest));
    }
    if !text.upto(5).eq_ignore_ascii_case(b"char-") {
        let (name, rest) = text.split_while(is_name_byte);
        return Some((Key::plain(names::code_named(name)?), rest));
    }
    let (digits, rest) = text.after(5).split_while(is_name_byte);
    let (digits, radix) = match digits {
        [b'0', b'x' | b'X', hex @ ..] => (hex, 16),
        [b'0', ..] => (digits, 8),
        _ => (digits, 10),
    };
    Some((Key::char(char::from_u32(u32::from_str_radix(digits.to_str().ok()?, radix).ok()?)?), rest))
}

/// What the meaning of a mapping's text depends on.
#[derive(Clone, Copy, Default)]
pub struct NotationRules<'a> {
    /// 'cpoptions' has `<`.
    pub no_brackets: bool,
    /// 'cpoptions' lacks `B`.
    pub backslash_quotes: bool,
    pub leader: &'a [u8],
    pub local_leader: &'a [u8],
    /// `<C-I>` stays a letter with a modifier, and does not become a tab.
    pub keeps_modifiers: bool,
    /// The number that `<SID>` stands for.
    pub script: usize,
}

/// The keys that a mapping's text stands for.
pub fn from_notation(mut text: &[u8], rules: NotationRules) -> Vec<Key> {
    let mut keys = Vec::with_capacity(text.len());
    while !text.is_empty() {
        if let Some((meant, len)) = bracketed(text, rules) {
            keys.extend(meant);
            text = text.after(len);
            continue;
        }
        let quotes = text[0] == b'\x16' || text[0] == b'\\' && rules.backslash_quotes;
        let Some((key, rest)) = split_key(text.after(quotes.into())) else { break };
        keys.push(key);
        text = rest;
    }
    keys
}

fn bracketed(text: &[u8], rules: NotationRules) -> Option<(Vec<Key>, usize)> {
    if text.at(0) != b'<' || rules.no_brackets {
        return None;
    }
    let is = |name: &str| text.upto(name.len()).eq_ignore_ascii_case(name.as_bytes());
    let leader = |keys: &[u8]| from_bytes(if keys.is_empty() { b"\\" } else { keys });
    if is("<Leader>") {
        Some((leader(rules.leader), "<Leader>".len()))
    } else if is("<LocalLeader>") {
        Some((leader(rules.local_leader), "<LocalLeader>".len()))
    } else if is("<SID>") && rules.script != 0 {
        let number = format!("{}_", rules.script);
        Some((
            [Key::plain(Code::Snr)].into_iter().chain(number.chars().map(Key::char)).collect(),
            "<SID>".len(),
        ))
    } else {
        let (key, len) = parse_bracketed(text)?;
        let apart = || parse_bracketed(&[b"<*", &text[1..len]].concat()).map(|(key, _)| key.spelled());
        Some((vec![rules.keeps_modifiers.then(apart).flatten().unwrap_or(key)], len))
    }
}

/// The keys in notation. Characters in `named`, such as a space or `<`, are given by their names.
pub fn to_notation(keys: &[Key], named: &str) -> String {
    keys.iter().map(|&key| one_to_notation(key, named)).collect()
}

fn one_to_notation(key: Key, named: &str) -> String {
    let mut mods = key.mods;
    let name = match (key.code, names::name_of(key.code)) {
        (Code::Byte(byte), _) => return format!("<{byte:02x}>"),
        (Code::Char(c), _) if mods.is_empty() && !named.contains(c) && chars::is_printable(c.into()) => {
            return c.into();
        }
        (_, Some(name)) => name,
        (Code::Char(c @ ('\0'..' ' | '\x7f')), None) => {
            mods |= Mods::CTRL;
            char::from(c as u8 ^ 0x40).into()
        }
        (Code::Char(c), None) => c.into(),
        (Code::Termcap(pair), None) => format!("t_{}", pair.as_bstr()),
        (_, None) => String::new(),
    };
    let mut text = String::from("<");
    for (letter, bits) in MODIFIER_LETTERS {
        if mods.contains(bits) {
            text.extend([char::from(letter), '-']);
            mods -= bits;
        }
    }
    text + &name + ">"
}
