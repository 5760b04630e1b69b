//! The flags by which words and affixes name each other.

use crate::base::bytes::Scan;
use crate::base::chars;

pub type Flag = u32;

/// The values of `FLAG`.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Notation {
    #[default]
    Single,
    Long,
    Number,
    /// One character, or two if the first is a capital.
    CapitalLong,
}

impl Notation {
    pub fn named(name: &[u8]) -> Option<Notation> {
        match name {
            b"long" => Some(Notation::Long),
            b"num" => Some(Notation::Number),
            b"caplong" => Some(Notation::CapitalLong),
            _ => None,
        }
    }

    /// Takes a flag from the start of a text, and always something if there is anything.
    pub fn take(self, text: &mut &[u8]) -> Option<Flag> {
        if self == Notation::Number
            && let Some((number, rest)) = text.split_number()
        {
            *text = &text[text.len() - rest.len()..];
            return Some(number as Flag);
        }
        let mut character = || {
            let (code, len) = chars::decode(text);
            text.split_off(..len).filter(|taken| !taken.is_empty()).map(|_| code)
        };
        let first = character()?;
        match self {
            Notation::Number => None,
            Notation::Single => Some(first),
            Notation::CapitalLong if !(0x41..=0x5a).contains(&first) => Some(first),
            _ => Some(first << 16 ^ character()?),
        }
    }

    pub fn list(self, mut text: &[u8]) -> Vec<Flag> {
        let mut flags = Vec::new();
        while !text.is_empty() {
            flags.extend(self.take(&mut text));
        }
        flags
    }
}
