//! Sets of characters: `.`, `\d`, `[a-z]` and their kin.

use super::{Context, OptionSet};
use crate::base::chars;

#[derive(Clone, Debug, Default)]
pub struct Class {
    /// The members below 128, before `negated` applies.
    ascii: u128,
    /// Members that need a closer look.
    others: Vec<Member>,
    ignore_case: bool,
    pub negated: bool,
    /// `\I`, `\K`, `\F` and `\P`.
    no_digits: bool,
    /// `\l` and `\u` mean what they say even where case is ignored.
    keeps_case: bool,
}

#[derive(Clone, Copy, Debug)]
enum Member {
    Range(u32, u32),
    Option(OptionSet),
    Lower,
    Upper,
    /// The letters that are this one with an accent.
    Equivalent(u32),
}

const DIGITS: u128 = 0x3ff << b'0';
const UPPER: u128 = 0x3ff_ffff << b'A';
const LOWER: u128 = 0x3ff_ffff << b'a';

fn bits(test: impl Fn(&u8) -> bool) -> u128 {
    (0..128).filter(test).fold(0, |bits, c| bits | 1 << c)
}

impl Class {
    pub fn any() -> Class {
        Class { negated: true, ..Class::default() }
    }

    /// The class that a backslash and `letter` name.
    pub fn escaped(letter: u8) -> Option<Class> {
        let option = |set| Class {
            others: vec![Member::Option(set)],
            no_digits: letter.is_ascii_uppercase(),
            keeps_case: true,
            ..Class::default()
        };
        let ascii = match letter.to_ascii_lowercase() {
            b'i' => return Some(option(OptionSet::Ident)),
            b'k' => return Some(option(OptionSet::Keyword)),
            b'f' => return Some(option(OptionSet::FileName)),
            b'p' => return Some(option(OptionSet::Print)),
            b's' => 1 << b' ' | 1 << b'\t',
            b'd' => DIGITS,
            b'x' => DIGITS | 0x3f << b'a' | 0x3f << b'A',
            b'o' => 0xff << b'0',
            b'w' => DIGITS | UPPER | LOWER | 1 << b'_',
            b'h' => UPPER | LOWER | 1 << b'_',
            b'a' => UPPER | LOWER,
            b'l' => LOWER,
            b'u' => UPPER,
            _ => return None,
        };
        Some(Class { ascii, negated: letter.is_ascii_uppercase(), keeps_case: true, ..Class::default() })
    }

    /// Adds `[:name:]`, if there is such a class.
    pub fn add_named(&mut self, name: &[u8]) -> bool {
        let (ascii, other) = match name {
            b"alnum" => (DIGITS | UPPER | LOWER, None),
            b"alpha" => (UPPER | LOWER, None),
            b"blank" => (1 << b' ' | 1 << b'\t', None),
            b"cntrl" => (bits(u8::is_ascii_control), None),
            b"digit" => (DIGITS, None),
            b"graph" => (bits(u8::is_ascii_graphic), None),
            b"lower" => (LOWER, Some(Member::Lower)),
            b"print" => (0, Some(Member::Option(OptionSet::Print))),
            b"punct" => (bits(u8::is_ascii_punctuation), None),
            b"space" => (0x1f << 9 | 1 << b' ', None),
            b"upper" => (UPPER, Some(Member::Upper)),
            b"xdigit" => (bits(u8::is_ascii_hexdigit), None),
            b"return" => (1 << b'\r', None),
            b"tab" => (1 << b'\t', None),
            b"escape" => (1 << 27, None),
            b"backspace" => (1 << 8, None),
            b"ident" => (0, Some(Member::Option(OptionSet::Ident))),
            b"keyword" => (0, Some(Member::Option(OptionSet::Keyword))),
            b"fname" => (0, Some(Member::Option(OptionSet::FileName))),
            _ => return false,
        };
        self.ascii |= ascii;
        self.others.extend(other);
        true
    }

    pub fn add_range(&mut self, first: u32, last: u32) {
        self.ascii |= (first..=last.min(127)).fold(0, |bits, c| bits | 1 << c);
        if last >= 128 {
            self.others.push(Member::Range(first, last));
        }
    }

    pub fn add_equivalents(&mut self, c: u32) {
        let base = without_accent(c);
        self.add_range(base, base);
        self.others.push(Member::Equivalent(base));
    }

    pub fn ignoring_case(mut self) -> Class {
        if !self.keeps_case {
            self.ascii |= (self.ascii & UPPER) << 32 | (self.ascii & LOWER) >> 32;
            self.ignore_case = true;
        }
        self
    }

    /// Which ASCII characters match, unless an option decides that.
    pub fn fixed_ascii(&self) -> Option<u128> {
        let fixed = !self.others.iter().any(|member| matches!(member, Member::Option(_)));
        fixed.then_some(if self.negated { !self.ascii } else { self.ascii })
    }

    pub fn may_match_beyond_ascii(&self) -> bool {
        self.negated || !self.others.is_empty()
    }

    pub fn contains(&self, c: u32, context: &dyn Context) -> bool {
        let has =
            |c: u32| c < 128 && self.ascii >> c & 1 != 0 || self.others.iter().any(|m| m.has(c, context));
        let found =
            has(c) || self.ignore_case && c >= 128 && (has(chars::to_lower(c)) || has(chars::to_upper(c)));
        found != self.negated && !(self.no_digits && (0x30..0x3a).contains(&c))
    }
}

impl Member {
    fn has(self, c: u32, context: &dyn Context) -> bool {
        match self {
            Member::Range(first, last) => (first..=last).contains(&c),
            Member::Option(set) => context.is_in(set, c),
            Member::Lower => chars::to_upper(c) != c || c == 0xdf,
            Member::Upper => chars::to_lower(c) != c,
            Member::Equivalent(base) => without_accent(c) == base,
        }
    }
}

/// Letters with a stroke or hook, which Unicode does not decompose, and their plain forms.
const STROKED: [&str; 2] = [
    "ᶏẚȺⱥƁɃƀɓᵬᶀƇƈȻȼꞒꞓꞔĐđƊɗᵭᶁᶑɆɇᶒƑƒᵮᶂꞘꞙƓǤǥɠᶃꞠꞡĦħⱧⱨꞕƗɨᶖɈɉƘƙⱩⱪꝀꝁᶄĿŀŁłȽƚⱠⱡᵯŉꞤꞥᵰᶇØøƟɵǾǿƤƥⱣᵽᵱᶈɊɋʠɌɍⱤɽᵲᵳᶉꞦꞧⱾȿꞨꞩᵴᶊŦŧƬƭƮʈȾⱦƫᵵɄʉᵾᶙƲʋᶌƳƴɎɏƵƶⱫⱬᵶᶎ",
    "aaAaBBbbbbCcCcCccDdDddddEeeFfffFfGGgggGgHhHhhIiiJjKkKkKkkLlLlLlLlmnNnnnOoOoOoPpPpppQqqRrRrrrrRrSsSsssTtTtTtTtttUuuuVvvYyYyZzZzzz",
];

fn without_accent(c: u32) -> u32 {
    let Some(letter) = char::from_u32(c).filter(|letter| !letter.is_ascii()) else { return c };
    let mut base =
        STROKED[0].chars().zip(STROKED[1].chars()).find(|pair| pair.0 == letter).map(|pair| pair.1);
    unicode_normalization::char::decompose_canonical(letter, |part| base = base.or(Some(part)));
    base.filter(char::is_ascii_alphabetic).map_or(c, u32::from)
}
