//! The replacement string of `:substitute` and `substitute()`.

use super::Match;
use crate::base::chars;
use crate::engine::text::Text;

/// Where the result goes, which decides how line breaks are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// `\n` is a newline and `\r` a carriage return.
    String,
    /// `\r` or a carriage return splits the line, and is written as [`Replacement::LINE_BREAK`].
    /// `\n` is a NUL, which a line holds as a newline.
    Buffer,
}

#[derive(Clone, Copy)]
enum CaseChange {
    Upper,
    Lower,
}

enum Part {
    Literal(Vec<u8>),
    Group(usize),
    /// `\u` and `\l`.
    Next(CaseChange),
    /// `\U`, `\L` and `\E`.
    Following(Option<CaseChange>),
}

/// A parsed replacement. One that starts with `\=` is an expression, which the caller evaluates.
pub struct Replacement(Vec<Part>);

impl Replacement {
    /// No line has this byte, so it can stand for a line break in a result.
    pub const LINE_BREAK: u8 = crate::engine::changes::change::LINE_BREAK;

    /// Parses a replacement whose `~` [`expand_tilde`] has dealt with.
    pub fn new(mut source: &[u8], magic: bool, target: Target) -> Replacement {
        let carriage_return = if target == Target::Buffer { Replacement::LINE_BREAK } else { b'\r' };
        let mut parts = Vec::new();
        while !source.is_empty() {
            let byte = |byte| Part::Literal(vec![byte]);
            let (part, len) = match *source {
                [b'&', ..] if magic => (Part::Group(0), 1),
                [b'\\', b'&', ..] if !magic => (Part::Group(0), 2),
                [b'\\', escaped, ..] => {
                    let part = match escaped {
                        b'0'..=b'9' => Part::Group(usize::from(escaped - b'0')),
                        b'u' => Part::Next(CaseChange::Upper),
                        b'l' => Part::Next(CaseChange::Lower),
                        b'U' => Part::Following(Some(CaseChange::Upper)),
                        b'L' => Part::Following(Some(CaseChange::Lower)),
                        b'e' | b'E' => Part::Following(None),
                        b'r' => byte(carriage_return),
                        b'n' => byte(b'\n'),
                        b't' => byte(b'\t'),
                        b'b' => byte(8),
                        _ => byte(escaped),
                    };
                    (part, 2)
                }
                [b'\r', ..] => (byte(carriage_return), 1),
                _ => (byte(source[0]), 1),
            };
            source = &source[len..];
            match (parts.last_mut(), part) {
                (Some(Part::Literal(text)), Part::Literal(more)) => text.extend(more),
                (_, part) => parts.push(part),
            }
        }
        Replacement(parts)
    }

    /// Appends the replacement for a match in a string.
    pub fn expand(&self, found: &Match, subject: &[u8], out: &mut Vec<u8>) {
        self.write(out, |number, writer| writer.put(found.group_in(number, subject)));
    }

    /// Appends the replacement for a match in a text.
    pub fn expand_in_text(&self, found: &Match, text: &Text, out: &mut Vec<u8>) {
        self.write(out, |number, writer| {
            for (at, piece) in found.group_lines(number, text).enumerate() {
                if at > 0 {
                    writer.put(&[Replacement::LINE_BREAK]);
                }
                writer.put(piece);
            }
        });
    }

    fn write(&self, out: &mut Vec<u8>, group: impl Fn(usize, &mut Writer)) {
        let mut writer = Writer { out, next: None, following: None };
        for part in &self.0 {
            match part {
                Part::Literal(text) => writer.put(text),
                Part::Group(number) => group(*number, &mut writer),
                Part::Next(change) => writer.next = Some(*change),
                Part::Following(None) => (writer.next, writer.following) = (None, None),
                Part::Following(change) => writer.following = *change,
            }
        }
    }
}

struct Writer<'a> {
    out: &'a mut Vec<u8>,
    next: Option<CaseChange>,
    following: Option<CaseChange>,
}

impl Writer<'_> {
    fn put(&mut self, mut text: &[u8]) {
        while !text.is_empty()
            && let Some(change) = self.next.take().or(self.following)
        {
            let (c, len) = chars::decode(text);
            let changed = match change {
                CaseChange::Upper => chars::to_upper(c),
                CaseChange::Lower => chars::to_lower(c),
            };
            if changed == c {
                self.out.extend(&text[..len])
            } else {
                chars::encode(changed, self.out)
            }
            text = &text[len..];
        }
        self.out.extend_from_slice(text);
    }
}

/// A replacement with the one before it in place of each `~`.
pub fn expand_tilde(mut source: &[u8], previous: &[u8], magic: bool) -> Vec<u8> {
    let tilde: &[u8] = if magic { b"~" } else { br"\~" };
    let mut out = Vec::new();
    while !source.is_empty() {
        let len = if source[0] == b'\\' { source.len().min(2) } else { 1 };
        out.extend(if source.starts_with(tilde) { previous } else { &source[..len] });
        source = &source[len..];
    }
    out
}
