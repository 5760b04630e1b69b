//! The text between the brackets of `[a-z]`.

use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::engine::pattern::class::Class;
use crate::engine::pattern::tree::{Assertion, Node};
use crate::engine::script::number::parse_digits;

/// How far the closing `]` is from the start of `text`, which follows a `[`.
pub fn len(text: &[u8]) -> Option<usize> {
    let mut at = usize::from(text.first() == Some(&b'^'));
    at += usize::from(matches!(text.get(at), Some(b']' | b'-')));
    loop {
        at += match &text[at..] {
            [] => return None,
            [b']', ..] => return Some(at),
            [b'\\', next, ..] if br"]^-n\rtebdoxuU".contains(next) => 2,
            [b'-', next, ..] if *next != b']' && *next != b'\\' => 2,
            rest @ [b'[', ..] => bracketed(rest, &mut Class::default()).map_or(1, |item| item.1),
            _ => 1,
        };
    }
}

/// Adds the `[:name:]` or `[=a=]` at the start of `text` to `class`. Gives the character of a
/// `[.a.]`, and the length.
fn bracketed(text: &[u8], class: &mut Class) -> Option<(Option<u32>, usize)> {
    let [b'[', kind @ (b':' | b'=' | b'.'), body @ ..] = text else { return None };
    if *kind == b':' {
        let name = &body[..body.iter().take_while(|c| c.is_ascii_lowercase()).count()];
        return (body[name.len()..].starts_with(b":]") && class.add_named(name))
            .then_some((None, name.len() + 4));
    }
    let (c, len) = (!body.is_empty()).then(|| chars::decode(body))?;
    if !body[len..].starts_with(&[*kind, b']']) {
        return None;
    }
    if *kind == b'=' {
        class.add_equivalents(c);
    }
    Some(((*kind == b'.').then_some(c), len + 4))
}

/// The character that `kind` (one of `doxuU`) and digits name, and how many digits there are.
pub fn char_code(kind: u8, text: &[u8]) -> Option<(u32, usize)> {
    let (radix, most) = match kind {
        b'd' => (10, usize::MAX),
        b'o' if text.first().is_some_and(|&c| c >= b'4') => (8, 2),
        b'o' => (8, 3),
        b'x' => (16, 2),
        b'u' => (16, 4),
        _ => (16, 8),
    };
    let (code, len) = parse_digits(&text[..text.len().min(most)], radix, false);
    // A line holds a NUL as a newline.
    (len > 0 && code <= i32::MAX as u64).then_some((if code == 0 { 10 } else { code as u32 }, len))
}

/// One character of a collection and its length.
fn member(text: &[u8]) -> (u32, usize) {
    match text {
        [b'\\', c @ (b']' | b'^' | b'-' | b'\\'), ..] => ((*c).into(), 2),
        [b'\\', b'r', ..] => (13, 2),
        [b'\\', b't', ..] => (9, 2),
        [b'\\', b'e', ..] => (27, 2),
        [b'\\', b'b', ..] => (8, 2),
        [b'\\', kind @ (b'd' | b'o' | b'x' | b'u' | b'U'), digits @ ..] => {
            char_code(*kind, digits).map_or((b'\\'.into(), 1), |(c, len)| (c, len + 2))
        }
        _ => match bracketed(text, &mut Class::default()) {
            Some((Some(c), len)) => (c, len),
            _ => chars::decode(text),
        },
    }
}

pub fn parse(text: &[u8], old_engine: bool) -> Result<Node> {
    let mut class = Class::default();
    class.negated = text.first() == Some(&b'^');
    let mut rest = &text[usize::from(class.negated)..];
    let mut has_newline = false;
    while !rest.is_empty() {
        if let Some((None, len)) = bracketed(rest, &mut class) {
            rest = &rest[len..];
            continue;
        }
        if let Some(tail) = rest.strip_prefix(br"\n") {
            (has_newline, rest) = (true, tail);
            continue;
        }
        let (first, len) = member(rest);
        let is_from_nul = first == 10
            && len > 2
            && rest[2..len].iter().all(|&digit| digit == b'0')
            && rest.get(len) == Some(&b'-');
        rest = &rest[len..];
        let mut last = first;
        if rest.len() > 1 && rest[0] == b'-' && !rest.starts_with(br"-\n") {
            let (c, len) = member(&rest[1..]);
            (last, rest) = (c, &rest[1 + len..]);
        }
        if last < first && !is_from_nul {
            bail!(944, "Reverse range in character class");
        }
        if old_engine && last.saturating_sub(first) > 256 {
            bail!(945, "Range too large in character class");
        }
        // A NUL is held as a newline, yet a range from it starts at the bottom.
        class.add_range(if is_from_nul { 1 } else { first }, last);
    }
    Ok(match (has_newline, class.negated) {
        (true, false) => Node::Choice(vec![Node::Class(class), Node::Newline]),
        // Vim's old engine lets `[^\n]` match a newline, and the one that it picks by itself does not.
        (true, true) if !old_engine => {
            Node::Sequence(vec![Node::Assert(Assertion::NoLineBreak), Node::Class(class)])
        }
        _ => Node::Class(class),
    })
}
