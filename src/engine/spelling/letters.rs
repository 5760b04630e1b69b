//! What a word is made of, and the case that it is in. None of this depends on 'iskeyword'.

use crate::base::chars::{self, CharSet};

/// No word in a spell file has more bytes.
pub const LONGEST_WORD: usize = 254;

bitflags::bitflags! {
    /// What a spell file says of a word. The values are those in the file.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct Traits: u16 {
        const REGIONAL = 1;
        const CAPITAL = 1 << 1;
        const ALL_CAPITALS = 1 << 2;
        const RARE = 1 << 3;
        const BANNED = 1 << 4;
        const HAS_CLASS = 1 << 5;
        /// It may not even be written in capitals alone.
        const FIXED_CASE = 1 << 6;
        /// The tree of words that keep their case has its spelling.
        const MIXED_CASE = 1 << 7;
        const HAS_AFFIX = 1 << 8;
        const ONLY_IN_COMPOUND = 1 << 9;
        const NOT_SUGGESTED = 1 << 10;
        const IS_COMPOUND = 1 << 11;
        const STARTS_COMPOUND = 1 << 12;
        const ENDS_COMPOUND = 1 << 13;
    }
}

pub fn is_letter(code: u32) -> bool {
    match code {
        ..0x80 => (code as u8).is_ascii_alphanumeric(),
        0x80..0x100 => code == 0xb5 || code >= 0xc0 && code != 0xd7 && code != 0xf7,
        _ => !matches!(chars::class(code, &CharSet::default()).0, 0 | 1 | 3 | 0x2070 | 0x2080),
    }
}

/// Chinese, Japanese and Korean characters have classes of their own.
pub fn is_east_asian(code: u32) -> bool {
    code >= 0x100 && !matches!(chars::class(code, &CharSet::default()).0, 2 | 0x2800)
}

pub fn fold(code: u32) -> u32 {
    match code {
        ..0x80 => (code as u8).to_ascii_lowercase().into(),
        0xb5 => code,
        _ => chars::fold(code),
    }
}

pub fn codes(text: &[u8]) -> impl Iterator<Item = u32> {
    chars::characters(text).map(|(_, bytes)| chars::decode(bytes).0)
}

pub fn text_of(codes: &[u32]) -> Vec<u8> {
    let mut text = Vec::with_capacity(codes.len());
    codes.iter().for_each(|&code| chars::encode(code, &mut text));
    text
}

pub fn folded(text: &[u8]) -> Vec<u8> {
    chars::map_chars(text, fold)
}

pub fn capitalised(text: &[u8]) -> Vec<u8> {
    let (first, rest) = text.split_at(chars::decode(text).1.min(text.len()));
    [&chars::map_chars(first, chars::to_upper), rest].concat()
}

impl Traits {
    /// The case that a word is written in. A single capital counts as all capitals.
    pub fn case_of(word: &[u8]) -> Traits {
        let mut capitals = codes(word).filter(|&code| is_letter(code)).map(chars::is_upper);
        let first = capitals.next().unwrap_or(false);
        let (some, all) = capitals.fold((false, true), |(some, all), it| (some || it, all && it));
        match (first, some, all) {
            (true, _, true) => Traits::ALL_CAPITALS,
            (_, true, _) => Traits::MIXED_CASE,
            (true, ..) => Traits::CAPITAL,
            _ => Traits::empty(),
        }
    }

    /// Whether a word with these traits, from the tree of folded words, may be written in a case.
    pub fn allows(self, case: Traits) -> bool {
        match case {
            Traits::ALL_CAPITALS => !self.contains(Traits::FIXED_CASE),
            _ if (self | case).contains(Traits::MIXED_CASE) || self.contains(Traits::ALL_CAPITALS) => false,
            _ => case == Traits::CAPITAL || !self.contains(Traits::CAPITAL),
        }
    }

    /// A folded word in this case.
    pub fn applied_to(self, word: &[u8]) -> Vec<u8> {
        match () {
            _ if self.contains(Traits::ALL_CAPITALS) => {
                chars::map_chars(&bstr::ByteSlice::replace(word, "ß", "SS"), chars::to_upper)
            }
            _ if self.contains(Traits::CAPITAL) => capitalised(word),
            _ => word.into(),
        }
    }
}

/// A row of letters, `.`, `[abc]` and `[^a-c]`: what an affix asks of the word that it goes with.
#[derive(Clone, Debug, Default)]
pub struct Condition(Vec<(bool, Vec<(u32, u32)>)>);

impl Condition {
    pub fn parse(text: &[u8]) -> Option<Condition> {
        let all: Vec<u32> = codes(text).collect();
        let (mut rest, mut places) = (&all[..], Vec::new());
        while let Some(&first) = rest.split_off_first() {
            places.push(match char::from_u32(first) {
                Some('.') => (true, Vec::new()),
                Some('[') => {
                    let is_negated = rest.first() == Some(&'^'.into());
                    let end = rest.iter().position(|&code| code == ']'.into())?;
                    let (mut inside, mut ranges) = (&rest[usize::from(is_negated)..end], Vec::new());
                    while let [low, after @ ..] = inside {
                        let high;
                        (high, inside) =
                            if let [0x2d, high, after @ ..] = after { (high, after) } else { (low, after) };
                        ranges.push((*low, *high));
                    }
                    rest = &rest[end + 1..];
                    (is_negated, ranges)
                }
                _ => (false, vec![(first, first)]),
            });
        }
        Some(Condition(places))
    }

    fn fits(&self, mut codes: impl Iterator<Item = u32>) -> bool {
        self.0.iter().all(|(is_negated, ranges)| {
            codes
                .next()
                .is_some_and(|code| ranges.iter().any(|it| (it.0..=it.1).contains(&code)) != *is_negated)
        })
    }

    pub fn fits_start(&self, word: &[u8]) -> bool {
        self.fits(codes(word))
    }

    pub fn fits_end(&self, word: &[u8]) -> bool {
        self.0.is_empty() || self.fits(codes(word).skip(codes(word).count().saturating_sub(self.0.len())))
    }
}
