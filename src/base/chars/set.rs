//! The character sets that 'iskeyword', 'isident', 'isfname' and 'isprint' describe.

use super::{Class, class, decode, is_lower, is_upper};
use crate::base::bytes::Scan;

/// A set of the characters up to 255. Each option has its own rule for those above.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet([u64; 4]);

impl CharSet {
    /// Reads an option value such as `@,48-57,_,^x`.
    pub fn parse(spec: &str) -> Option<CharSet> {
        let mut set = CharSet::default();
        let mut rest = spec.as_bytes();
        while !rest.is_empty() {
            let excluded = rest.len() > 1 && rest[0] == b'^';
            let (first, after) = bound(rest.after(excluded.into()));
            let (last, after) = match after {
                [b'-', to @ ..] if !to.is_empty() => (Some(bound(to).0), bound(to).1),
                _ => (None, after),
            };
            let range = match last {
                None if first == u32::from(b'@') => 1..=255,
                _ => first..=last.unwrap_or(first),
            };
            if first == 0 || range.is_empty() || *range.end() > 255 {
                return None;
            }
            let letters_only = last.is_none() && first == u32::from(b'@');
            for code in range.filter(|&code| !letters_only || is_lower(code) || is_upper(code)) {
                let (word, bit) = (&mut set.0[code as usize / 64], 1 << (code % 64));
                *word = if excluded { *word & !bit } else { *word | bit };
            }
            rest = match after {
                [] => after,
                [b',', next @ ..] if !next.is_empty() => next.after(next.span(|byte| byte == b' ')),
                _ => return None,
            };
        }
        Some(set)
    }

    /// Whether a character is listed. This is the whole rule for 'isident'.
    #[inline]
    pub fn contains(&self, code: u32) -> bool {
        code < 256 && self.0[code as usize / 64] >> (code % 64) & 1 == 1
    }

    /// The rule for 'iskeyword': above 255, letters of any script and emoji count.
    #[inline]
    pub fn has_word_char(&self, code: u32) -> bool {
        if code < 256 { self.contains(code) } else { class(code, self) >= Class::WORD }
    }

    /// The rule for 'isfname': everything from 160 up counts.
    pub fn has_file_char(&self, code: u32) -> bool {
        code >= 0xa0 || self.contains(code)
    }
}

/// One end of a range: a decimal number or a character.
fn bound(text: &[u8]) -> (u32, &[u8]) {
    match text.split_number() {
        Some((number, rest)) => (number.min(256) as u32, rest),
        None => (decode(text).0, text.after(decode(text).1)),
    }
}
