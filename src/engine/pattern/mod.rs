//! Vim's patterns: compiling, matching, and the replacement strings that go with them.

mod backtrack;
mod class;
pub mod fuzzy;
mod glob;
mod parse;
mod program;
mod replace;
mod sieve;
#[cfg(test)]
mod tests;
mod tree;

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;
use std::time::Instant;

use backtrack::{Matcher, Point, Scratch};
pub use glob::glob_to_pattern;
pub use parse::scan::{find_end, has_uppercase};
use program::{ByteSet, GROUP_REGISTERS, Program};
pub use replace::{Replacement, Target, expand_tilde};
use rustc_hash::FxHashMap;
use sieve::Sieve;
use tree::{Assertion, EXTERNAL, Node};

use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{ByteCol, Line, LineRange, Pos};
use crate::engine::text::Text;

/// How to read a pattern. `\c`, `\v` and the like in it override these.
#[derive(Clone, Copy)]
pub struct Flags<'a> {
    pub magic: bool,
    pub ignore_case: bool,
    /// An upper case letter turns `ignore_case` off.
    pub smart_case: bool,
    /// What `~` matches.
    pub last_substitute: Option<&'a [u8]>,
    pub externals: Externals,
    /// A `[` without its `]` is an error.
    pub strict: bool,
    /// 'regexpengine' is 1. That only changes the numbers of some errors.
    pub old_engine: bool,
}

/// What the patterns of a syntax region may do with `\z(` groups.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Externals {
    Forbid,
    Define,
    Use,
}

impl Default for Flags<'_> {
    fn default() -> Self {
        Flags {
            magic: true,
            ignore_case: false,
            smart_case: false,
            last_substitute: None,
            externals: Externals::Forbid,
            strict: false,
            old_engine: false,
        }
    }
}

/// The sets of characters that options define.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum OptionSet {
    Keyword,
    Ident,
    FileName,
    Print,
}

/// What a pattern can ask about the editor. The defaults are those of [`Plain`].
pub trait Context {
    fn is_in(&self, set: OptionSet, c: u32) -> bool {
        let Some(c) = char::from_u32(c) else { return false };
        match set {
            OptionSet::Keyword | OptionSet::Ident => c.is_alphanumeric() || c == '_',
            OptionSet::FileName => c.is_alphanumeric() || c > '\u{9f}' || "/.-_+,#$%~=".contains(c),
            OptionSet::Print => !c.is_control(),
        }
    }

    /// 0 for a blank, 1 for punctuation, and from 2 on a kind of word character.
    fn word_class(&self, c: u32) -> u32 {
        1 + u32::from(self.is_in(OptionSet::Keyword, c))
    }

    fn cursor(&self) -> Option<Pos> {
        None
    }

    fn mark(&self, _name: u8) -> Option<Pos> {
        None
    }

    fn in_visual_area(&self, _pos: Pos) -> bool {
        false
    }

    /// How many screen cells the text before `col` takes.
    fn virtual_column(&self, _line: &[u8], col: ByteCol) -> usize {
        col
    }

    /// The text for `\z1` to `\z9`.
    fn external(&self, _number: usize) -> &[u8] {
        &[]
    }

    /// A search that is still running then gives up and finds nothing.
    fn deadline(&self) -> Option<Instant> {
        None
    }
}

/// The context where there is no editor.
pub struct Plain;

impl Context for Plain {}

#[derive(Clone, Copy)]
enum Subject<'a> {
    /// One string, in which `\n` matches a newline character.
    Str(&'a [u8]),
    Text(&'a Text),
}

impl<'a> Subject<'a> {
    fn line(self, line: Line) -> &'a [u8] {
        match self {
            Subject::Str(text) => text,
            Subject::Text(text) => text.line(line),
        }
    }

    fn last_line(self) -> Line {
        match self {
            Subject::Str(_) => 0,
            Subject::Text(text) => text.line_count(),
        }
    }
}

/// Where a pattern and its groups matched. Group 0 is the whole, as `\zs` and `\ze` bound it.
///
/// A match that takes the last line break ends at column 0 of the line after the last.
#[derive(Clone, Debug, PartialEq)]
pub struct Match {
    points: [Point; GROUP_REGISTERS],
    /// The column where matching began, which `\zs` does not move.
    pub origin: ByteCol,
}

impl Match {
    pub fn start(&self) -> Pos {
        self.points[0].pos()
    }

    /// Just after the last character.
    pub fn end(&self) -> Pos {
        self.points[1].pos()
    }

    /// The bytes of a match in a string.
    pub fn range(&self) -> Range<usize> {
        self.start().col..self.end().col
    }

    pub fn group(&self, number: usize) -> Option<(Pos, Pos)> {
        let (start, end) = (*self.points.get(2 * number)?, self.points[2 * number + 1]);
        (end != Point::UNSET && start <= end).then(|| (start.pos(), end.pos()))
    }

    /// The group that `\z1` to `\z9` name.
    pub fn external(&self, number: usize) -> Option<(Pos, Pos)> {
        self.group(EXTERNAL + number)
    }

    /// A group of a match in a string; empty if it took no part.
    pub fn group_in<'a>(&self, number: usize, subject: &'a [u8]) -> &'a [u8] {
        self.group(number).and_then(|(start, end)| subject.get(start.col..end.col)).unwrap_or_default()
    }

    /// The pieces of the lines that a group of a match in a text covers.
    pub fn group_lines<'a>(&self, number: usize, text: &'a Text) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        self.group(number).into_iter().flat_map(move |(start, end)| {
            (start.line..=end.line).map(move |number| {
                let line = Subject::Text(text).line(number);
                let line = if number == end.line { &line[..end.col.min(line.len())] } else { line };
                if number == start.line { &line[start.col.min(line.len())..] } else { line }
            })
        })
    }
}

/// How much the backtracker may spend on failures before a sieve is built, which takes about as long.
const WASTE_BEFORE_SIEVE: usize = 20_000;
/// Scanning this many lines is worth a sieve from the start.
const LINES_WORTH_SIEVE: usize = 500;
/// So is a line as long as this.
const BYTES_WORTH_SIEVE: usize = 10_000;
const MOST_CACHED: usize = 500;

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
    static CACHE: RefCell<[FxHashMap<Vec<u8>, Rc<Pattern>>; 8]> = RefCell::default();
}

pub struct Pattern {
    tree: Node,
    program: Program,
    starts: ByteSet,
    few_starts: Option<[u8; 3]>,
    /// It can only match at the start of a line.
    anchored: bool,
    crosses_lines: bool,
    waste: Cell<usize>,
    sieve: OnceCell<Option<Sieve>>,
}

impl Pattern {
    pub fn new(source: &[u8], flags: Flags) -> Result<Pattern> {
        let parsed = parse::parse(source, flags)?;
        let ignore_case = parsed.ignore_case.unwrap_or_else(|| ignores_case(source, flags));
        let starts = ByteSet::starting(&parsed.tree, ignore_case);
        Ok(Pattern {
            program: Program::new(&parsed.tree, ignore_case, parsed.ignore_marks)?,
            few_starts: starts.few(),
            starts,
            anchored: is_anchored(&parsed.tree),
            crosses_lines: parsed.tree.has_newline(),
            waste: Cell::new(0),
            sieve: if parsed.ignore_marks { OnceCell::from(None) } else { OnceCell::new() },
            tree: parsed.tree,
        })
    }

    /// Like `new`, but a pattern that was used lately is not compiled again and stays hot.
    pub fn cached(source: &[u8], flags: Flags) -> Result<Rc<Pattern>> {
        if flags.externals != Externals::Forbid || flags.strict || source.contains(&b'~') {
            return Pattern::new(source, flags).map(Rc::new);
        }
        let shelf = usize::from(flags.magic)
            | usize::from(ignores_case(source, flags)) << 1
            | usize::from(flags.old_engine) << 2;
        CACHE.with_borrow_mut(|cache| {
            let cache = &mut cache[shelf];
            if let Some(pattern) = cache.get(source) {
                return Ok(pattern.clone());
            }
            let pattern = Rc::new(Pattern::new(source, flags)?);
            if cache.len() >= MOST_CACHED {
                cache.clear();
            }
            cache.insert(source.to_vec(), pattern.clone());
            Ok(pattern)
        })
    }

    /// Whether it can match a line break.
    pub fn crosses_lines(&self) -> bool {
        self.crosses_lines
    }

    /// Whether it has a `$`.
    pub fn has_line_end(&self) -> bool {
        self.tree.any(&|node| matches!(node, Node::Assert(Assertion::LineEnd)))
    }

    /// The first match in a string that begins at or after the byte `from`. Only CTRL-C is an error.
    pub fn find(&self, subject: &[u8], from: usize, context: &dyn Context) -> Result<Option<Match>> {
        self.search(Subject::Str(subject), 0, subject, from..=usize::MAX, context)
    }

    pub fn is_match(&self, subject: &[u8], context: &dyn Context) -> Result<bool> {
        Ok(self.find(subject, 0, context)?.is_some())
    }

    /// The first match that begins in `line` at or after `from`. It may end in a later line, and with
    /// `\zs` start in one too.
    pub fn find_in_line(
        &self,
        text: &Text,
        line: Line,
        from: ByteCol,
        context: &dyn Context,
    ) -> Result<Option<Match>> {
        self.search(Subject::Text(text), line, text.line(line), from..=usize::MAX, context)
    }

    /// Like `find_in_line`, for a caller that has the `bytes` of the line at hand.
    pub fn find_in_known_line(
        &self,
        text: &Text,
        line: Line,
        bytes: &[u8],
        from: ByteCol,
        context: &dyn Context,
    ) -> Result<Option<Match>> {
        self.search(Subject::Text(text), line, bytes, from..=usize::MAX, context)
    }

    /// Like `find_in_line`, for a match that begins in one of `columns`.
    pub fn find_in_columns(
        &self,
        text: &Text,
        line: Line,
        columns: RangeInclusive<ByteCol>,
        context: &dyn Context,
    ) -> Result<Option<Match>> {
        self.search(Subject::Text(text), line, text.line(line), columns, context)
    }

    /// The first of `lines` in which a match may begin. No match begins in those before it.
    pub fn first_candidate(&self, text: &Text, lines: LineRange) -> Option<Line> {
        let (first, last) = (lines.first, lines.last.min(text.line_count()));
        if first > last {
            return None;
        }
        let wanted = self.is_hot() || last - first >= LINES_WORTH_SIEVE;
        let Some(sieve) = wanted.then(|| self.sieve()).flatten() else { return Some(first) };
        text.blocks(LineRange::new(first, last)).find_map(|run| {
            let found = sieve.find(run.bytes.strip_suffix(b"\n")?, 0);
            // The sieve takes a NUL for the end of a line, and so may have passed over a match.
            if run.has_nul_before(found.unwrap_or(run.bytes.len() - 1)) {
                Some(run.lines.first)
            } else {
                found.map(|at| run.pos_at(at).line)
            }
        })
    }

    fn is_hot(&self) -> bool {
        self.waste.get() > WASTE_BEFORE_SIEVE
    }

    fn sieve(&self) -> Option<&Sieve> {
        self.sieve.get_or_init(|| Sieve::new(&self.tree, self.program.ignore_case)).as_ref()
    }

    fn search<'a>(
        &self,
        subject: Subject<'a>,
        line: Line,
        bytes: &'a [u8],
        columns: RangeInclusive<ByteCol>,
        context: &dyn Context,
    ) -> Result<Option<Match>> {
        let mut from = *columns.start();
        let last = if self.anchored { 0 } else { *columns.end() };
        if from > last.min(bytes.len()) {
            return Ok(None);
        }
        let window = &bytes[from..bytes.len().min(last.saturating_add(1))];
        let skip = match self.few_starts {
            Some([first, second, third]) => memchr::memchr3(first, second, third, window),
            None => window.iter().position(|&byte| self.starts.has(byte)),
        };
        match skip {
            Some(skip) if window[skip] < 128 => from += skip,
            Some(skip) => from = chars::cluster_start(bytes, from + skip).max(from),
            None if last >= bytes.len() && self.starts.has(b'\n') => from = bytes.len(),
            None => return Ok(None),
        }
        if last >= bytes.len()
            && (self.is_hot() || bytes.len() - from > BYTES_WORTH_SIEVE)
            && let Some(sieve) = self.sieve()
            && sieve.find(bytes, from).is_none()
            && !bytes.contains(&b'\n')
        {
            return Ok(None);
        }
        SCRATCH.with_borrow_mut(|scratch| {
            let mut matcher = Matcher::new(&self.program, subject, context, scratch);
            let Some(origin) = matcher.search(Point::new(line, from), bytes, last, &self.starts)? else {
                self.waste.set(self.waste.get().saturating_add(matcher.work));
                return Ok(None);
            };
            let points = std::array::from_fn(|at| scratch.registers[at]);
            Ok(Some(Match { points, origin: origin.col as usize }))
        })
    }
}

fn ignores_case(source: &[u8], flags: Flags) -> bool {
    flags.ignore_case && !(flags.smart_case && has_uppercase(source))
}

fn is_anchored(node: &Node) -> bool {
    match node {
        Node::Assert(Assertion::LineStart | Assertion::TextStart) => true,
        Node::Sequence(nodes) => nodes.first().is_some_and(is_anchored),
        Node::Choice(nodes) => nodes.iter().all(is_anchored),
        Node::Group(_, node) => is_anchored(node),
        _ => false,
    }
}
