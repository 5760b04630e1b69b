//! The arguments of `:syntax`, which hold patterns in delimiters of the user's choice.

use bstr::ByteSlice;

use crate::base::bytes::{Scan, is_white};
use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::engine::pattern;
use crate::engine::syntax::Flags;

pub const FLAGS: [(&str, Flags); 13] = [
    ("display", Flags::DISPLAY),
    ("contained", Flags::CONTAINED),
    ("oneline", Flags::ONE_LINE),
    ("keepend", Flags::KEEP_END),
    ("extend", Flags::EXTEND),
    ("excludenl", Flags::EXCLUDE_NEWLINE),
    ("transparent", Flags::TRANSPARENT),
    ("fold", Flags::FOLD),
    ("conceal", Flags::CONCEAL),
    ("concealends", Flags::CONCEAL_ENDS),
    ("skipnl", Flags::SKIP_NEWLINE),
    ("skipwhite", Flags::SKIP_WHITE),
    ("skipempty", Flags::SKIP_EMPTY),
];

const LISTS: [&str; 5] = ["contains", "containedin", "nextgroup", "add", "remove"];

pub enum Word<'a> {
    Flag(Flags),
    /// One of the keys that take names with commas between them.
    List(&'static str, Vec<&'a [u8]>),
    /// `cchar`, `matchgroup`, `grouphere` or `groupthere`.
    Value(&'static str, &'a [u8]),
    /// With its delimiters and offsets. The key is empty for `:syntax match`.
    Pattern(&'static str, &'a [u8]),
    Plain(&'a [u8]),
}

pub struct Words<'a> {
    pub rest: &'a [u8],
    kind: &'a [u8],
    has_pattern: bool,
}

impl<'a> Words<'a> {
    /// The words of the subcommand `kind`, after the name of the group.
    pub fn new(kind: &'a [u8], rest: &'a [u8]) -> Words<'a> {
        Words { rest, kind, has_pattern: false }
    }

    fn pattern(&mut self, key: &'static str, text: &'a [u8]) -> Result<Word<'a>> {
        let len = pattern::find_end(text.after(1), text.at(0), true) + 2;
        if len > text.len() {
            bail!(401, "Pattern delimiter not found: {}", text.as_bstr());
        }
        let whole;
        (whole, self.rest) =
            text.split_at(len + text[len..].span(|c| !is_white(c) && c != b'|' && c != b'"' && c != b'\n'));
        self.has_pattern = true;
        Ok(Word::Pattern(key, whole))
    }

    fn names(&mut self, mut text: &'a [u8]) -> Vec<&'a [u8]> {
        let mut names = Vec::new();
        loop {
            let (name, rest) = text.split_while(|c| !is_white(c) && c != b',' && c != b'\n');
            names.extend((!name.is_empty()).then_some(name));
            self.rest = rest;
            match rest.skip_white() {
                [b',', more @ ..] if !matches!(more.skip_white().at(0), 0 | b'"' | b'|') => {
                    text = more.skip_white()
                }
                [b',', more @ ..] => text = more.skip_white().upto(0),
                _ => return names,
            }
        }
    }

    pub fn next(&mut self) -> Result<Option<Word<'a>>> {
        self.rest = self.rest.skip_white();
        let wants_pattern = self.kind == b"match" && !self.has_pattern;
        if matches!(self.rest, [] | [b'\n', ..])
            || !wants_pattern && matches!(self.rest, [b'|' | b'"', ..] | [b'#', b' ', ..])
        {
            return Ok(None);
        }
        let (name, after) = self.rest.split_while(|c| c.is_ascii_alphabetic());
        let is = |key: &&str| name.eq_ignore_ascii_case(key.as_bytes());
        let (is_keyword, value) =
            (self.kind == b"keyword", after.skip_white().strip_prefix(b"=").map(Scan::skip_white));
        let stands_alone = matches!(after.at(0), 0 | b' ' | b'\t' | b'|' | b'"' | b'\n');
        let is_flag = |flag: &(&str, Flags)| {
            is(&flag.0) && !(is_keyword && (Flags::DISPLAY | Flags::FOLD | Flags::EXTEND).contains(flag.1))
        };
        if let Some((_, flag)) = FLAGS.into_iter().find(is_flag).filter(|_| stands_alone) {
            self.rest = after;
            return Ok(Some(Word::Flag(flag)));
        }
        if let Some(key) =
            LISTS.into_iter().take(if self.kind == b"cluster" { 5 } else { 3 }).find(is).filter(|key| {
                stands_alone && (!is_keyword || *key == "contains" && !after.skip_white().is_empty())
                    || value.is_some()
            })
        {
            if is_keyword && key == "contains" {
                bail!(395, "Contains argument not accepted here");
            }
            let Some(value) = value else { bail!(405, "Missing equal sign: {}", self.rest.as_bstr()) };
            if matches!(value.at(0), 0 | b'|' | b'"') {
                bail!(406, "Empty argument: {}", self.rest.as_bstr());
            }
            return Ok(Some(Word::List(key, self.names(value))));
        }
        let keys = ["cchar", "matchgroup", "start", "skip", "end", "grouphere", "groupthere"];
        let (word, rest) = match (keys.into_iter().find(is), value) {
            (Some("cchar"), Some(_)) => {
                let (value, rest) = after[1..].split_at(chars::cluster_len(&after[1..]));
                (Word::Value("cchar", value), rest)
            }
            (Some(key @ ("grouphere" | "groupthere")), _) => {
                (Word::Value(key, after.skip_white().split_word().0), after.skip_white().split_word().1)
            }
            (Some(_), None) if self.kind == b"region" => bail!(398, "Missing '=': {}", self.rest.as_bstr()),
            (Some("matchgroup"), Some(value)) if !is_keyword => {
                (Word::Value("matchgroup", value.split_word().0), value.split_word().1)
            }
            (Some(key), Some(value)) if self.kind == b"region" => return self.pattern(key, value).map(Some),
            _ if wants_pattern => return self.pattern("", self.rest).map(Some),
            _ => {
                let (word, rest) = self.rest.split_while(|c| !is_white(c) && c != b'\n');
                (Word::Plain(word), rest)
            }
        };
        self.rest = rest;
        Ok(Some(word))
    }
}

/// How much of the argument of `:syntax` cannot end the command.
pub fn protected_len(text: &[u8]) -> usize {
    let (kind, rest) = match text.split_word() {
        (b"sync", rest) if rest.starts_with(b"match") || rest.starts_with(b"region") => rest.split_word(),
        (b"sync" | b"iskeyword", _) => {
            return text.find(" | ").or(text.find_byte(b'\n')).unwrap_or(text.len());
        }
        split => split,
    };
    if !matches!(kind, b"keyword" | b"match" | b"region") {
        return 0;
    }
    let (mut words, mut end) = (Words::new(kind, rest.split_word().1), 0);
    loop {
        match words.next() {
            Ok(Some(_)) => end = text.len() - words.rest.len(),
            Ok(None) if end > 0 => return end,
            _ => return text.len(),
        }
    }
}
