//! The second engine: a pattern translated for `regex-automata`, which finds the lines worth
//! matching many times faster than the backtracker can reject the others.
//!
//! The translation matches wherever the pattern does, and may match elsewhere too: what it cannot
//! say (look-around, positions, options) it leaves out or widens. So every pattern has one.

use std::fmt::Write;

use regex_automata::Input;
use regex_automata::meta::Regex;
use regex_automata::util::syntax;

use super::tree::{Assertion, Look, Node, UNBOUNDED};
use crate::base::chars;

/// Counts above this are widened, since the automaton grows with them.
const LARGEST_COUNT: usize = 20;
const BEYOND_ASCII: &str = r"[\x80-\xff]";

pub struct Sieve(Regex);

impl Sieve {
    /// `None` if it would let everything through.
    pub fn new(tree: &Node, ignore_case: bool) -> Option<Sieve> {
        let mut translation =
            Translation { out: String::new(), ignore_case, crosses_lines: tree.has_newline() };
        translation.node(tree);
        let regex = Regex::builder()
            .syntax(syntax::Config::new().unicode(false).utf8(false).multi_line(true))
            .configure(Regex::config().utf8_empty(false).onepass(false).backtrack(false))
            .build(&translation.out)
            .ok()?;
        (!regex.is_match(b"\0") || !regex.is_match(b"a")).then_some(Sieve(regex))
    }

    /// A place in the first line of `lines` that may hold the start of a match at or after `from`.
    /// It takes every newline for the end of a line.
    pub fn find(&self, lines: &[u8], from: usize) -> Option<usize> {
        self.0.search_half(&Input::new(lines).range(from..).earliest(true)).map(|end| end.offset())
    }
}

struct Translation {
    out: String,
    ignore_case: bool,
    crosses_lines: bool,
}

impl Translation {
    /// Writes `node`. Gives false if it stopped short at a line break, so that nothing may follow.
    fn node(&mut self, node: &Node) -> bool {
        match node {
            Node::Char(c) => self.char(*c),
            Node::Class(class) => {
                let class = if self.ignore_case { &class.clone().ignoring_case() } else { class };
                self.class(class.fixed_ascii().unwrap_or(!0), class.may_match_beyond_ascii());
            }
            Node::Composed { .. } => self.class(!0, true),
            Node::AnyMarks => self.put(format_args!("{BEYOND_ASCII}*")),
            Node::Newline => {
                self.out.push('$');
                return false;
            }
            Node::Sequence(nodes) => return nodes.iter().all(|node| self.node(node)),
            Node::Choice(nodes) => {
                let mut whole = true;
                for (at, node) in nodes.iter().enumerate() {
                    self.out.push_str(if at == 0 { "(?:" } else { "|" });
                    whole &= self.node(node);
                }
                self.out.push(')');
                return whole;
            }
            Node::Group(_, node) | Node::Look(Look::Atomic, node) => return self.node(node),
            Node::Repeat { node, min, max, .. } => return self.repeat(node, *min, *max),
            Node::Assert(Assertion::LineStart) => self.out.push('^'),
            Node::Assert(Assertion::LineEnd) => self.out.push('$'),
            Node::BackReference(_) if !self.crosses_lines => self.out.push_str(r"[^\n]*"),
            Node::BackReference(_) | Node::External(_) => return false,
            Node::Look(..) | Node::Assert(_) | Node::MatchStart | Node::MatchEnd => {}
        }
        true
    }

    fn put(&mut self, text: std::fmt::Arguments) {
        let _ = self.out.write_fmt(text);
    }

    fn char(&mut self, c: u32) {
        let c = if self.ignore_case { chars::fold(c) } else { c };
        match char::from_u32(c) {
            // The Kelvin sign and the long s fold to these.
            Some(letter @ ('k' | 's')) if self.ignore_case => {
                self.put(format_args!(r"(?:(?i:{letter})|\xe2\x84\xaa|\xc5\xbf)"));
            }
            Some(letter @ 'a'..='z') if self.ignore_case => self.put(format_args!("(?i:{letter})")),
            Some(letter) if c < 128 || c > 255 && !self.ignore_case => {
                letter
                    .encode_utf8(&mut [0; 4])
                    .bytes()
                    .for_each(|byte| self.put(format_args!(r"\x{byte:02x}")));
            }
            _ => self.class(0, true),
        }
    }

    /// One character and any marks on it.
    fn class(&mut self, ascii: u128, beyond: bool) {
        self.out.push_str(r"(?:[\x00");
        for c in (1..128).filter(|&c| c != 10 && ascii >> c & 1 != 0) {
            self.put(format_args!(r"\x{c:02x}"));
        }
        self.put(format_args!("{}]{BEYOND_ASCII}*)", if beyond { r"\x80-\xff" } else { "" }));
    }

    fn repeat(&mut self, node: &Node, min: usize, max: usize) -> bool {
        let start = self.out.len();
        self.out.push_str("(?:");
        let whole = self.node(node);
        if matches!(node, Node::Char(_)) {
            self.put(format_args!("{BEYOND_ASCII}*"));
        }
        self.out.push(')');
        match (whole, min.min(LARGEST_COUNT), max) {
            (false, 0, _) => self.out.truncate(start),
            (false, ..) => {}
            (true, min, LARGEST_COUNT..=UNBOUNDED) => self.put(format_args!("{{{min},}}")),
            (true, min, max) => self.put(format_args!("{{{min},{max}}}")),
        }
        whole
    }
}
