//! Brackets: `%`, `[(`, `])`, `i(` and `a(`, with C comments and `#if` for `%`.

use super::{Extent, Object, Selection, Step, Walker};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::chars;
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::base::pos::{Line, Pos};

/// A search for the bracket that is not matched on the way.
#[derive(Clone, Copy, Debug)]
pub struct Nesting {
    pub wanted: u32,
    /// Each of these on the way uses up one of those wanted.
    pub deeper: u32,
    pub direction: Direction,
    /// Whether brackets in strings and character constants are passed over.
    pub skips_strings: bool,
    /// Whether it is the brackets with a backslash that count.
    pub escaped: bool,
    /// The search gives up past this line.
    pub last_line: Option<Line>,
}

/// The pairs of 'matchpairs'.
pub fn pairs(option: &str) -> impl Iterator<Item = (u32, u32)> {
    let mut rest = option.chars();
    std::iter::from_fn(move || {
        let pair = (rest.next()?.into(), rest.nth(1)?.into());
        rest.next();
        Some(pair)
    })
}

fn is_escaped(line: &[u8], col: usize) -> bool {
    line.upto(col).iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

/// Quotes mean something only in a line where they pair up.
fn quotes_pair_up(line: &[u8]) -> bool {
    let is_constant = |col: usize| col > 0 && line[col - 1] == b'\'' && line.at(col + 1) == b'\'';
    memchr::memchr_iter(b'"', line).filter(|&col| !is_constant(col) && !is_escaped(line, col)).count() % 2
        == 0
}

/// `%` without a count: the partner of the first item at or after the walker, and whether the
/// motion is by lines.
pub fn match_at(walker: Walker, match_pairs: &str) -> Option<(Pos, bool)> {
    let (line, plain) = (walker.line(), walker.rules.cpoptions.contains('%'));
    let col =
        if walker.pos.col < line.len() { walker.pos.col } else { chars::prev_cluster(line, line.len()) };
    let directive = || walker.conditional_partner().filter(|_| !plain).map(|pos| (pos, true));
    if !plain && col <= line.white_len() && conditional(line).is_some() {
        return directive();
    }
    let around = |wanted: &[u8]| {
        [col, col.wrapping_sub(1)].into_iter().find(|&at| !plain && line.after(at).starts_with(wanted))
    };
    let at = |col| walker.at(walker.pos.with_col(col));
    match (around(b"/*"), around(b"*/")) {
        (Some(open), close) if close != Some(col) => return Some((at(open).comment_end()?, false)),
        (_, Some(close)) => return Some((at(close).comment_start()?, false)),
        _ => {}
    }
    let bracket = chars::clusters(line.after(col)).find_map(|(offset, cluster)| {
        let c = chars::decode(cluster).0;
        pairs(match_pairs).find(|pair| c == pair.0 || c == pair.1).map(|pair| (col + offset, c, pair))
    });
    let Some((col, c, (open, close))) = bracket else { return directive() };
    let (wanted, direction) = if c == open { (close, Forward) } else { (open, Backward) };
    let nesting = Nesting {
        wanted,
        deeper: c,
        direction,
        skips_strings: !plain,
        escaped: is_escaped(line, col),
        last_line: None,
    };
    Some((at(col).unmatched(nesting)?, false))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Conditional {
    If,
    Else,
    End,
}

fn conditional(line: &[u8]) -> Option<Conditional> {
    let word = line.skip_white().strip_prefix(b"#")?.skip_white();
    let kinds = [(&b"if"[..], Conditional::If), (b"el", Conditional::Else), (b"endif", Conditional::End)];
    kinds.into_iter().find(|(start, _)| word.starts_with(start)).map(|kind| kind.1)
}

impl Walker<'_> {
    /// The usual search for the `open` or `close` that encloses this place.
    pub fn nesting(&self, open: u8, close: u8, direction: Direction) -> Nesting {
        let (wanted, deeper) = if direction.is_forward() { (close, open) } else { (open, close) };
        let skips_strings = !self.rules.cpoptions.contains('%');
        Nesting {
            wanted: wanted.into(),
            deeper: deeper.into(),
            direction,
            skips_strings,
            escaped: false,
            last_line: None,
        }
    }

    pub fn unmatched(mut self, nesting: Nesting) -> Option<Pos> {
        let any_backslash = self.rules.cpoptions.contains('M');
        let (mut depth, mut in_string, mut has_strings) = (0usize, false, None);
        loop {
            match if nesting.direction.is_forward() { self.forward() } else { self.back() } {
                Step::Blocked => return None,
                Step::OtherLine
                    if nesting
                        .last_line
                        .is_some_and(|last| nesting.direction.step(last, 1) == self.pos.line) =>
                {
                    return None;
                }
                Step::OtherLine => has_strings = None,
                _ => {}
            }
            let (line, col) = (self.line(), self.pos.col);
            match chars::char_at(line, col) {
                0 => in_string &= line.ends_with(b"\\"),
                c if (c == nesting.wanted || c == nesting.deeper)
                    && (in_string || !any_backslash && is_escaped(line, col) != nesting.escaped) => {}
                c if c == nesting.deeper => depth += 1,
                c if c == nesting.wanted && depth == 0 => return Some(self.pos),
                c if c == nesting.wanted => depth -= 1,
                0x22 if nesting.skips_strings && !is_escaped(line, col) => {
                    let is_continued =
                        || line.ends_with(b"\\") || self.text.line(self.pos.line - 1).ends_with(b"\\");
                    in_string ^= *has_strings.get_or_insert_with(|| quotes_pair_up(line) || is_continued());
                }
                0x27 if nesting.skips_strings => self.pos.col = over_constant(line, col, nesting.direction),
                _ => {}
            }
        }
    }

    /// The last character of the C comment that starts here or is open here.
    pub fn comment_end(&self) -> Option<Pos> {
        (self.pos.line..=self.text.line_count()).find_map(|line| {
            let from = if line == self.pos.line { self.pos.col + 1 } else { 0 };
            Some(Pos::new(line, from + self.text.line(line).after(from).find("*/")? + 1))
        })
    }

    /// The start of the C comment that ends here or is open here.
    pub fn comment_start(&self) -> Option<Pos> {
        let mut found = None;
        for number in (1..=self.pos.line).rev() {
            let line = self.text.line(number);
            let line = if number == self.pos.line { line.upto(self.pos.col + 1) } else { line };
            for (col, pair) in line.windows(2).enumerate().rev() {
                match pair {
                    b"/*" => found = Some(Pos::new(number, col)),
                    b"*/" if line.at(col + 2) != b'*' || found.is_some() => return found,
                    _ => {}
                }
            }
        }
        found
    }

    fn conditional_partner(&self) -> Option<Pos> {
        let kind = conditional(self.line())?;
        self.enclosing_conditional(Direction::forward_if(kind != Conditional::End), kind != Conditional::End)
    }

    /// The `#if` or `#endif` around this line, or with `or_else` an `#else` before that.
    pub fn enclosing_conditional(&self, direction: Direction, or_else: bool) -> Option<Pos> {
        let deeper = if direction.is_forward() { Conditional::If } else { Conditional::End };
        let (mut line, mut depth) = (self.pos.line, 0);
        loop {
            line = Some(direction.step(line, 1)).filter(|&line| self.text.all().contains(line))?;
            match conditional(self.text.line(line)) {
                None => {}
                Some(Conditional::Else) if depth > 0 || !or_else => {}
                Some(kind) if kind == deeper => depth += 1,
                Some(_) if depth > 0 => depth -= 1,
                Some(_) => return Some(Pos::new(line, self.text.line(line).white_len())),
            }
        }
    }

    /// `i(`, `a(` and the like
    pub fn bracket_object(
        &self,
        open: u8,
        close: u8,
        count: usize,
        extent: Extent,
        selection: Selection,
    ) -> Option<Object> {
        let anchor = selection.anchor.unwrap_or(self.pos);
        let (old_start, old_end) = (anchor.min(self.pos), anchor.max(self.pos));
        let mut from = self.at(old_start);
        if old_start == old_end {
            while open == b'{' && from.in_indent() && from.forward() == Step::InLine {}
            from.pos.col += usize::from(from.byte() == open);
        }
        let (outward, onward) = (self.nesting(open, close, Backward), self.nesting(open, close, Forward));
        // Outside any pair, the next one is taken.
        let blind = Nesting { skips_strings: false, ..outward };
        let search =
            if from.unmatched(blind).is_some() { blind } else { Nesting { direction: Forward, ..blind } };
        let mut opening = (0..count).try_fold(from.pos, |pos, _| self.at(pos).unmatched(search))?;
        loop {
            let (mut start, mut end) = (self.at(opening), self.at(self.at(opening).unmatched(onward)?));
            let mut closes_on_own_line = false;
            if extent == Extent::Inner {
                start.next_char();
                closes_on_own_line = end.pos.col == 0;
                end.prev_char();
                while end.in_indent() {
                    closes_on_own_line = true;
                    if end.prev_char() != Step::InLine {
                        break;
                    }
                }
                // A selection that would not grow goes out to the next pair.
                if selection.anchor.is_some()
                    && start.pos >= old_start
                    && end.pos <= old_end
                    && start.pos != end.pos
                {
                    opening = self
                        .at(self.at(old_start).after(Self::prev_char))
                        .unmatched(outward)
                        .filter(|&outer| outer < opening)?;
                    continue;
                }
            }
            return Some(bracketed(start.pos, end, closes_on_own_line, selection));
        }
    }
}

fn bracketed(start: Pos, mut end: Walker, closes_on_own_line: bool, selection: Selection) -> Object {
    if selection.anchor.is_some() {
        if selection.exclusive {
            end.forward();
        }
        if closes_on_own_line && end.byte() != 0 {
            end.forward();
        }
        Object::chars(start, end.pos, true)
    } else if closes_on_own_line {
        Object::chars(start, end.after(Walker::next_char), false)
    } else {
        Object::chars(start, end.pos.max(start), start <= end.pos)
    }
}

/// The other quote of a character constant such as `'('` or `'\''`, or else `col`.
fn over_constant(line: &[u8], col: usize, direction: Direction) -> usize {
    match (direction, line.upto(col), line.after(col + 1)) {
        (Backward, [.., b'\'', _], _) => col - 2,
        (Backward, [.., b'\'', b'\\', _], _) => col - 3,
        (Forward, _, [b'\\', _, b'\'', ..]) => col + 3,
        (Forward, _, [_, b'\'', ..]) => col + 2,
        _ => col,
    }
}
