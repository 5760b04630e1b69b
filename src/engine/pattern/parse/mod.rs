//! From the text of a pattern to its tree.

mod collection;
mod prefixed;
pub mod scan;

use super::Flags;
use super::class::Class;
use super::tree::{Assertion, Look, Node, UNBOUNDED};
use crate::base::chars;
use crate::base::error::{Error, Result, bail, err};
use crate::engine::script::number::parse_digits;

const MAX_NESTING: usize = 200;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Magic {
    /// `\V`
    None,
    /// `\M`
    Off,
    /// `\m`
    On,
    /// `\v`
    All,
}

impl Magic {
    /// The level that a backslash and `letter` switch to.
    pub fn named(letter: u8) -> Option<Magic> {
        let levels = [(b'V', Magic::None), (b'M', Magic::Off), (b'm', Magic::On), (b'v', Magic::All)];
        levels.into_iter().find(|level| level.0 == letter).map(|level| level.1)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    End,
    Plain(u32),
    Meta(u8),
}

/// Where the next item stands, which decides what `^` and `*` mean.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    BranchStart,
    AfterCaret,
    AfterNewline,
    Inside,
}

pub struct Parsed {
    pub tree: Node,
    /// What `\c` or `\C` asked for.
    pub ignore_case: Option<bool>,
    /// `\Z`
    pub ignore_marks: bool,
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    flags: Flags<'a>,
    magic: Magic,
    place: Place,
    groups: usize,
    external_groups: usize,
    closed_groups: u16,
    depth: usize,
    ignore_case: Option<bool>,
    ignore_marks: bool,
}

pub fn parse<'a>(mut text: &'a [u8], mut flags: Flags<'a>) -> Result<Parsed> {
    if let Some(rest) = text.strip_prefix(br"\%#=") {
        let [engine @ b'0'..=b'2', rest @ ..] = rest else {
            bail!(864, r"\%#= can only be followed by 0, 1, or 2.  The automatic engine will be used");
        };
        (flags.old_engine, text) = (*engine == b'1', rest);
    }
    let mut parser = Parser {
        text,
        at: 0,
        flags,
        magic: if flags.magic { Magic::On } else { Magic::Off },
        place: Place::BranchStart,
        groups: 0,
        external_groups: 0,
        closed_groups: 0,
        depth: 0,
        ignore_case: None,
        ignore_marks: false,
    };
    let tree = parser.choice()?;
    if parser.at < text.len() {
        bail!(55, "Unmatched {})", parser.slash());
    }
    Ok(Parsed { tree, ignore_case: parser.ignore_case, ignore_marks: parser.ignore_marks })
}

impl Parser<'_> {
    /// How messages write the backslash before an operator.
    fn slash(&self) -> &'static str {
        if self.magic == Magic::All { "" } else { "\\" }
    }

    /// Vim's two engines give different errors for the same fault.
    fn by_engine(&self, old: Error, new: Error) -> Error {
        if self.flags.old_engine { old } else { new }
    }

    fn rest(&self) -> &[u8] {
        &self.text[self.at..]
    }

    fn byte(&mut self) -> Option<u8> {
        let byte = self.rest().first().copied();
        self.at += usize::from(byte.is_some());
        byte
    }

    fn eat_byte(&mut self, byte: u8) -> bool {
        let found = self.rest().first() == Some(&byte);
        self.at += usize::from(found);
        found
    }

    fn decimal(&mut self) -> Option<usize> {
        let (value, len) = parse_digits(self.rest(), 10, false);
        self.at += len;
        (len > 0).then_some(value as usize)
    }

    fn peek(&self) -> (Token, usize) {
        let plain = |skip: usize| {
            let (c, len) = chars::decode(&self.rest()[skip..]);
            (Token::Plain(c), skip + len)
        };
        match *self.rest() {
            [] => (Token::End, 0),
            [b'\\'] => (Token::Plain(b'\\'.into()), 1),
            [b'\\', c, ..] => match c {
                b'r' => (Token::Plain(13), 2),
                b't' => (Token::Plain(9), 2),
                b'e' => (Token::Plain(27), 2),
                b'b' => (Token::Plain(8), 2),
                b'^' | b'$' if self.magic == Magic::None => (Token::Meta(c), 2),
                b'.' | b'[' | b'~' | b'*' if self.magic < Magic::On => (Token::Meta(c), 2),
                _ if b"()|&+=?{@%<>".contains(&c) && self.magic < Magic::All => (Token::Meta(c), 2),
                _ if b"123456789ACDFHIKLMOPSUVWXZ_acdfhiklmnopsuvwxz".contains(&c) => (Token::Meta(c), 2),
                _ => plain(1),
            },
            [c, ..] if self.is_bare_meta(c) => (Token::Meta(c), 1),
            _ => plain(0),
        }
    }

    fn is_bare_meta(&self, c: u8) -> bool {
        let very = self.magic == Magic::All;
        match c {
            b'.' | b'[' | b'~' => self.magic >= Magic::On,
            b'*' => self.magic >= Magic::On && !matches!(self.place, Place::BranchStart | Place::AfterCaret),
            b'^' => {
                very || self.magic >= Magic::Off
                    && matches!(self.place, Place::BranchStart | Place::AfterNewline)
            }
            b'$' => very || self.magic >= Magic::Off && ends_branch(&self.rest()[1..]),
            _ => very && b"()|&+=?{@%<>".contains(&c),
        }
    }

    fn eat(&mut self, meta: u8) -> bool {
        let (token, len) = self.peek();
        let found = token == Token::Meta(meta);
        self.at += if found { len } else { 0 };
        found
    }

    fn choice(&mut self) -> Result<Node> {
        let mut branches = vec![self.branch()?];
        while self.eat(b'|') {
            branches.push(self.branch()?);
        }
        Ok(if branches.len() == 1 { branches.remove(0) } else { Node::Choice(branches) })
    }

    /// `a\&b` is `a` looked ahead for, then `b`.
    fn branch(&mut self) -> Result<Node> {
        let mut items = Vec::new();
        let mut last = self.concatenation()?;
        while self.eat(b'&') {
            items.push(Node::Look(Look::Ahead, Box::new(Node::Sequence(last))));
            last = self.concatenation()?;
        }
        items.append(&mut last);
        Ok(if items.len() == 1 { items.remove(0) } else { Node::Sequence(items) })
    }

    fn concatenation(&mut self) -> Result<Vec<Node>> {
        let mut items = Vec::new();
        self.place = Place::BranchStart;
        loop {
            let (token, len) = self.peek();
            match token {
                Token::End | Token::Meta(b'|' | b'&' | b')') => return Ok(items),
                Token::Meta(b'c') => self.ignore_case = Some(true),
                Token::Meta(b'C') => self.ignore_case = self.ignore_case.or(Some(false)),
                Token::Meta(b'Z') => self.ignore_marks = true,
                Token::Meta(c @ (b'v' | b'm' | b'M' | b'V')) => {
                    self.magic = Magic::named(c).unwrap_or(self.magic)
                }
                _ => {
                    items.push(self.piece()?);
                    continue;
                }
            }
            self.at += len;
        }
    }

    fn peek_multi(&self) -> Option<(u8, usize)> {
        match self.peek() {
            (Token::Meta(c @ (b'*' | b'+' | b'=' | b'?' | b'{' | b'@')), len) => Some((c, len)),
            _ => None,
        }
    }

    fn piece(&mut self) -> Result<Node> {
        let node = Box::new(self.atom()?);
        let Some((multi, len)) = self.peek_multi() else { return Ok(*node) };
        if matches!(*node, Node::MatchStart | Node::MatchEnd) && b"*+{".contains(&multi) {
            let item = if matches!(*node, Node::MatchStart) { r"\zs" } else { r"\ze" };
            bail!(888, "(NFA regexp) cannot repeat {item}");
        }
        self.at += len;
        self.place = Place::Inside;
        let piece = match multi {
            b'*' => Node::Repeat { node, min: 0, max: UNBOUNDED, greedy: true },
            b'+' => Node::Repeat { node, min: 1, max: UNBOUNDED, greedy: true },
            b'{' => self.counted(node)?,
            b'@' => Node::Look(self.look()?, node),
            _ => node.optional(),
        };
        let nested = match self.peek_multi() {
            None => return Ok(piece),
            Some((b'*', _)) => err!(61, "Nested {}*", if self.magic >= Magic::On { "" } else { "\\" }),
            Some((c, _)) => err!(62, "Nested {}{}", self.slash(), char::from(c)),
        };
        Err(self.by_engine(nested, err!(871, "(NFA regexp) Can't have a multi follow a multi")))
    }

    fn counted(&mut self, node: Box<Node>) -> Result<Node> {
        let greedy = !self.eat_byte(b'-');
        let first = self.decimal();
        let last = if self.eat_byte(b',') { self.decimal() } else { first };
        self.eat_byte(b'\\');
        if !self.eat_byte(b'}') {
            bail!(554, "Syntax error in {}{{...}}", self.slash());
        }
        let (first, last) = (first.unwrap_or(0), last.unwrap_or(UNBOUNDED));
        Ok(Node::Repeat { node, min: first.min(last), max: first.max(last), greedy })
    }

    fn look(&mut self) -> Result<Look> {
        let limit = self.decimal().unwrap_or(0);
        self.eat_byte(b'\\');
        let behind = self.eat_byte(b'<');
        self.eat_byte(b'\\');
        Ok(match (behind, self.byte()) {
            (false, Some(b'=')) => Look::Ahead,
            (false, Some(b'!')) => Look::NotAhead,
            (false, Some(b'>')) => Look::Atomic,
            (true, Some(b'=')) => Look::Behind(limit),
            (true, Some(b'!')) => Look::NotBehind(limit),
            (_, other) => {
                return Err(self.by_engine(
                    err!(59, "Invalid character after {}@", self.slash()),
                    err!(869, r"(NFA regexp) Unknown operator '\@{}'", char::from(other.unwrap_or(b' '))),
                ));
            }
        })
    }

    fn atom(&mut self) -> Result<Node> {
        let (token, len) = self.peek();
        self.at += len;
        let place = std::mem::replace(&mut self.place, Place::Inside);
        let meta = match token {
            Token::End => bail!(865, "(NFA) Regexp end encountered prematurely"),
            Token::Plain(c) => return Ok(self.literal(c)),
            Token::Meta(meta) => meta,
        };
        Ok(match meta {
            b'^' => {
                self.place = if place == Place::BranchStart { Place::AfterCaret } else { Place::Inside };
                Node::Assert(Assertion::LineStart)
            }
            b'$' => Node::Assert(Assertion::LineEnd),
            b'<' => Node::Assert(Assertion::WordStart),
            b'>' => Node::Assert(Assertion::WordEnd),
            b'n' => {
                self.place = Place::AfterNewline;
                Node::Newline
            }
            b'.' => match self.marks() {
                marks if marks.is_empty() => Node::Class(Class::any()),
                marks => Node::Composed { base: None, marks },
            },
            b'[' => self.collection()?,
            b'_' => self.with_newline()?,
            b'(' => self.capture()?,
            b'%' => self.percent(place)?,
            b'z' => self.z_item()?,
            b'~' => self.last_substitute()?,
            b'1'..=b'9' => self.back_reference(usize::from(meta - b'0'))?,
            _ => Node::Class(Class::escaped(meta).ok_or_else(|| {
                let slash = if meta == b'*' && self.magic >= Magic::On { "" } else { self.slash() };
                self.by_engine(
                    err!(64, "{slash}{} follows nothing", char::from(meta)),
                    err!(866, "(NFA regexp) Misplaced {}", char::from(meta)),
                )
            })?),
        })
    }

    fn marks(&mut self) -> Vec<u32> {
        let mut marks = Vec::new();
        while self.rest().first().is_some_and(|&c| c >= 0x80) {
            let (c, len) = chars::decode(self.rest());
            if !chars::is_combining(c) {
                break;
            }
            marks.push(c);
            self.at += len;
        }
        marks
    }

    fn literal(&mut self, c: u32) -> Node {
        let mut marks = self.marks();
        if chars::is_combining(c) {
            marks.insert(0, c);
            return Node::Composed { base: None, marks };
        }
        if marks.is_empty() { Node::Char(c) } else { Node::Composed { base: Some(c), marks } }
    }

    fn collection(&mut self) -> Result<Node> {
        let Some(len) = collection::len(self.rest()) else {
            if self.flags.strict {
                bail!(769, "Missing ] after {}[", if self.magic >= Magic::On { "" } else { "\\" });
            }
            return Ok(Node::Char(b'['.into()));
        };
        let node = collection::parse(&self.rest()[..len], self.flags.old_engine)?;
        self.at += len + 1;
        Ok(node)
    }

    fn group(&mut self, unmatched: Error) -> Result<Node> {
        self.descend()?;
        let node = self.choice()?;
        self.depth -= 1;
        if !self.eat(b')') {
            return Err(unmatched);
        }
        self.place = Place::Inside;
        Ok(node)
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            bail!(339, "Pattern too long");
        }
        Ok(())
    }

    fn capture(&mut self) -> Result<Node> {
        if self.groups == 9 {
            return Err(self
                .by_engine(err!(51, "Too many {}(", self.slash()), err!(872, "(NFA regexp) Too many '('")));
        }
        self.groups += 1;
        let number = self.groups;
        let node = self.group(err!(54, "Unmatched {}(", self.slash()))?;
        self.closed_groups |= 1 << number;
        Ok(Node::Group(number, Box::new(node)))
    }

    fn back_reference(&self, number: usize) -> Result<Node> {
        let looks_behind = || self.rest().windows(3).any(|text| text == b"@<=" || text == b"@<!");
        if self.closed_groups & 1 << number == 0 && !looks_behind() {
            bail!(65, "Illegal back reference");
        }
        Ok(Node::BackReference(number))
    }

    fn last_substitute(&self) -> Result<Node> {
        let mut text =
            self.flags.last_substitute.ok_or(err!(33, "No previous substitute regular expression"))?;
        let mut items = Vec::new();
        while !text.is_empty() {
            let (c, len) = chars::decode(text);
            items.push(Node::Char(c));
            text = &text[len..];
        }
        Ok(Node::Sequence(items))
    }
}

/// Whether `$` is the end of a line when `rest` follows it.
fn ends_branch(mut rest: &[u8]) -> bool {
    let mut very = false;
    while let [b'\\', flag @ (b'c' | b'C' | b'm' | b'M' | b'v' | b'V' | b'Z'), tail @ ..] = rest {
        very = Magic::named(*flag).map_or(very, |magic| magic == Magic::All);
        rest = tail;
    }
    matches!(rest, [] | [b'\\', b'|' | b'&' | b')' | b'n', ..])
        || very && matches!(rest, [b'|' | b'&' | b')', ..])
}
