//! The items that start with `\_`, `\z` or `\%`.

use std::cmp::Ordering;

use super::{Parser, Place, Token, collection};
use crate::base::error::{Result, bail, err};
use crate::engine::pattern::Externals;
use crate::engine::pattern::class::Class;
use crate::engine::pattern::tree::{Assertion, Axis, EXTERNAL, Node};

impl Parser<'_> {
    /// `\%\(`, `\z\(` and `\_\s` mean what they would without their second backslash.
    pub(super) fn skip_needless_backslash(&mut self) {
        self.at +=
            usize::from(matches!(self.rest(), [b'\\', c, ..] if *c == b'(' || c.is_ascii_alphabetic()));
    }

    /// What follows `\_`.
    pub(super) fn with_newline(&mut self) -> Result<Node> {
        self.skip_needless_backslash();
        let node = match self.byte() {
            Some(b'^') => return Ok(Node::Assert(Assertion::LineStart)),
            Some(b'$') => return Ok(Node::Assert(Assertion::LineEnd)),
            Some(b'.') => Node::Class(Class::any()),
            Some(b'[') => self.collection()?,
            other => Node::Class(other.and_then(Class::escaped).ok_or_else(|| {
                let new = match other {
                    Some(c) => err!(877, "(NFA regexp) Invalid character class: {c}"),
                    None => err!(865, "(NFA) Regexp end encountered prematurely"),
                };
                self.by_engine(err!(63, r"Invalid use of \_"), new)
            })?),
        };
        Ok(Node::Choice(vec![node, Node::Newline]))
    }

    pub(super) fn z_item(&mut self) -> Result<Node> {
        self.skip_needless_backslash();
        match self.byte() {
            Some(b's') => Ok(Node::MatchStart),
            Some(b'e') => Ok(Node::MatchEnd),
            Some(b'(') if self.flags.externals != Externals::Define => bail!(66, r"\z( not allowed here"),
            Some(b'(') if self.external_groups == 9 => {
                Err(self.by_engine(err!(50, r"Too many \z("), err!(879, r"(NFA regexp) Too many \z(")))
            }
            Some(b'(') => {
                self.external_groups += 1;
                let number = EXTERNAL + self.external_groups;
                Ok(Node::Group(
                    number,
                    Box::new(
                        self.group(self.by_engine(err!(52, r"Unmatched \z("), err!(54, r"Unmatched \(")))?,
                    ),
                ))
            }
            Some(b'1'..=b'9') if self.flags.externals != Externals::Use => {
                bail!(67, r"\z1 - \z9 not allowed here")
            }
            Some(digit @ b'1'..=b'9') => Ok(Node::External(usize::from(digit - b'0'))),
            other => Err(self.by_engine(
                err!(68, r"Invalid character after \z"),
                err!(867, r"(NFA regexp) Unknown operator '\z{}'", char::from(other.unwrap_or(b' '))),
            )),
        }
    }

    /// What follows `\%`.
    pub(super) fn percent(&mut self, place: Place) -> Result<Node> {
        self.skip_needless_backslash();
        let start = self.at;
        Ok(match self.byte() {
            Some(b'(') => self.group(err!(53, "Unmatched {}%(", self.slash()))?,
            Some(b'^') => Node::Assert(Assertion::TextStart),
            Some(b'$') => Node::Assert(Assertion::TextEnd),
            Some(b'#') => match self.rest() {
                [b'=', engine @ b'0'..=b'2', ..] => {
                    bail!(1281, r"Atom '\%#={}' must be at the start of the pattern", char::from(*engine))
                }
                _ => Node::Assert(Assertion::Cursor),
            },
            Some(b'V') => Node::Assert(Assertion::Visual),
            Some(b'C') => Node::AnyMarks,
            Some(b'[') => self.optional_sequence()?,
            Some(kind @ (b'd' | b'o' | b'x' | b'u' | b'U')) => {
                let (c, len) = collection::char_code(kind, self.rest())
                    .ok_or_else(|| err!(678, "Invalid character after {}%[dxouU]", self.slash()))?;
                self.at += len;
                Node::Char(c)
            }
            _ => {
                self.at = start;
                let assertion = self.position()?;
                if matches!(assertion, Assertion::Place(Axis::Line, ..)) && place == Place::BranchStart {
                    self.place = Place::AfterNewline;
                }
                Node::Assert(assertion)
            }
        })
    }

    pub(super) fn position(&mut self) -> Result<Assertion> {
        let order = match () {
            () if self.eat_byte(b'<') => Ordering::Less,
            () if self.eat_byte(b'>') => Ordering::Greater,
            () => Ordering::Equal,
        };
        let at_cursor = self.eat_byte(b'.');
        let number = self.decimal();
        let letter = self.byte();
        let shown = char::from(letter.unwrap_or(b' '));
        if at_cursor && number.is_some() {
            bail!(1204, r"No Number allowed after .: '\%{shown}'");
        }
        let axis = match letter {
            Some(b'\'') if number.is_none() => return Ok(Assertion::Mark(self.byte().unwrap_or(0), order)),
            Some(b'l') => Axis::Line,
            Some(b'c') => Axis::Column,
            Some(b'v') => Axis::VirtualColumn,
            _ => {
                return Err(self.by_engine(
                    err!(71, "Invalid character after {}%", self.slash()),
                    err!(867, r"(NFA regexp) Unknown operator '\%{shown}'"),
                ));
            }
        };
        match number {
            None if !at_cursor && self.flags.old_engine => {
                bail!(71, "Invalid character after {}%", self.slash())
            }
            None if !at_cursor => bail!(1273, r"(NFA regexp) missing value in '\%{shown}'"),
            Some(number) if number >= i32::MAX as usize && !self.flags.old_engine => {
                bail!(951, r"\% value too large")
            }
            _ => Ok(Assertion::Place(axis, order, number)),
        }
    }

    /// `\%[abc]`, which is `\%(a\%(b\%(c\)\=\)\=\)\=`.
    pub(super) fn optional_sequence(&mut self) -> Result<Node> {
        let (mut atoms, depth) = (Vec::new(), self.depth);
        while !self.eat_byte(b']') {
            match self.peek().0 {
                Token::End => bail!(69, "Missing ] after {}%[", self.slash()),
                Token::Meta(b'(' | b'|' | b'&' | b')') if self.flags.old_engine => {
                    bail!(369, "Invalid item in {}%[]", self.slash())
                }
                _ => self.descend()?,
            }
            atoms.push(self.atom()?);
        }
        self.depth = depth;
        if atoms.is_empty() {
            bail!(70, "Empty {}%[]", self.slash());
        }
        Ok(atoms.into_iter().rfold(Node::EMPTY, |rest, atom| Node::Sequence(vec![atom, rest]).optional()))
    }
}
