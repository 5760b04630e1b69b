//! What differs within the lines of a block, for `inline:` in 'diffopt'.

use std::borrow::Cow;
use std::ops::Range;

use super::options::Ignored;
use super::{Block, Inline, Options, differing, merged};
use crate::base::bytes::is_white;
use crate::base::chars::{self, CharSet};
use crate::base::pos::{ByteCol, Line};
use crate::engine::text::Text;

/// The longest stretch of common text that is taken into the changes around it: in characters, and
/// between words in bytes.
const MAX_CHAR_GAP: usize = 3;
const MAX_WORD_GAP: usize = 5;

/// What the end of a line is compared as. No character or word is, though a NUL is kept as one line feed.
const LINE_END: &[u8] = b"\n\n";

/// Changed bytes in one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub line: Line,
    pub cols: Range<ByteCol>,
    /// No other text has anything in its place.
    pub is_added: bool,
}

/// A character or a word, or with no bytes the end of a line.
struct Token<'a> {
    line: Line,
    cols: Range<ByteCol>,
    is_word: bool,
    compared: Cow<'a, [u8]>,
}

fn tokens<'a>(text: &'a Text, lines: Range<Line>, options: &Options, keyword: &CharSet) -> Vec<Token<'a>> {
    let mut tokens: Vec<Token> = Vec::new();
    for line in lines {
        let (bytes, first) = (text.line(line), tokens.len());
        let length = if options.white == Ignored::None {
            bytes.len()
        } else {
            bytes.iter().rposition(|&it| !is_white(it)).map_or(0, |last| last + 1)
        };
        for (col, cluster) in chars::clusters(&bytes[..length]) {
            let (code, end) = (chars::char_at(cluster, 0), col + cluster.len());
            let is_word = options.inline == Inline::Word && chars::class(code, keyword) == chars::Class::WORD;
            let is_ignored = is_white(cluster[0]) && options.white >= Ignored::Amount;
            match tokens[first..].last_mut() {
                _ if is_ignored && options.white == Ignored::All => {}
                Some(last) if is_word && last.is_word && last.cols.end == col => last.cols.end = end,
                Some(last) if is_ignored && is_white(bytes[last.cols.start]) => last.cols.end = end,
                _ => tokens.push(Token { line, cols: col..end, is_word, compared: Cow::default() }),
            }
        }
        tokens[first..]
            .iter_mut()
            .for_each(|token| token.compared = options.compared(&bytes[token.cols.clone()]));
        if options.white != Ignored::All {
            tokens.push(Token {
                line,
                cols: bytes.len()..bytes.len(),
                is_word: false,
                compared: LINE_END.into(),
            });
        }
    }
    tokens
}

/// For each text, from its first character that differs from one of the other lines to its last.
pub fn simple(
    texts: &[&Text],
    lines: &Block,
    side: usize,
    options: &Options,
    keyword: &CharSet,
) -> Vec<Stretch> {
    let of = |side: usize| tokens(texts[side], lines[side].clone(), options, keyword);
    let (own, mut ends) = (of(side), None::<(usize, usize)>);
    for other in (0..lines.len()).filter(|&other| other != side && !lines[other].is_empty()).map(of) {
        let same = |(one, its): &(&Token, &Token)| one.compared == its.compared;
        let head = own.iter().zip(&other).take_while(same).count();
        let tail = own[head..].iter().rev().zip(other[head..].iter().rev()).take_while(same).count();
        if head < own.len().max(other.len()) {
            ends = Some(ends.map_or((head, tail), |ends| (ends.0.min(head), ends.1.min(tail))));
        }
    }
    ends.map_or(Vec::new(), |(head, tail)| {
        stretches(&own[head..(own.len() - tail).max(head)], false).collect()
    })
}

/// For each text, the characters or words that differ.
pub fn detailed(texts: &[&Text], block: &Block, options: &Options, keyword: &CharSet) -> Vec<Vec<Stretch>> {
    let present: Vec<usize> = (0..block.len()).filter(|&side| !block[side].is_empty()).collect();
    let all: Vec<_> =
        present.iter().map(|&side| tokens(texts[side], block[side].clone(), options, keyword)).collect();
    let mut found = vec![Vec::new(); block.len()];
    let Some((base, others)) = all.split_first() else { return found };
    let options = Options { indent_heuristic: true, ..options.clone() };
    let compare = |other: &Vec<Token>| {
        differing(base.iter().map(|it| &*it.compared), other.iter().map(|it| &*it.compared), &options)
    };
    for change in bridged(merged(others.iter().map(compare).collect()), base, options.inline) {
        let is_added = change.iter().filter(|own| !own.is_empty()).count() == 1;
        for ((&side, tokens), own) in present.iter().zip(&all).zip(change) {
            found[side].extend(stretches(&tokens[own.start - 1..own.end - 1], is_added));
        }
    }
    found
}

/// Joins changes that have only a scrap of common text between them, which is more likely chance than kept.
fn bridged(changes: Vec<Block>, base: &[Token], inline: Inline) -> Vec<Block> {
    let mut joined: Vec<Block> = Vec::new();
    for mut next in changes {
        while let Some(last) = joined.pop_if(|last| {
            let gap = &base[last[0].end - 1..next[0].start - 1];
            let around = last.iter().zip(&next).map(|(one, other)| one.len() + other.len()).max();
            let is_scrap = match inline {
                Inline::Word => {
                    gap.iter().all(|it| !it.is_word)
                        && gap.iter().map(|it| it.cols.len()).sum::<usize>() <= MAX_WORD_GAP
                }
                _ => gap.len() <= MAX_CHAR_GAP && around >= Some(4 * gap.len()),
            };
            is_scrap && gap.iter().all(|it| !it.cols.is_empty())
        }) {
            next.iter_mut().zip(last).for_each(|(own, earlier)| own.start = earlier.start);
        }
        joined.push(next);
    }
    joined
}

fn stretches(tokens: &[Token], is_added: bool) -> impl Iterator<Item = Stretch> {
    tokens.chunk_by(|one, next| one.line == next.line).map(move |in_line| Stretch {
        line: in_line[0].line,
        cols: in_line[0].cols.start..in_line[in_line.len() - 1].cols.end,
        is_added,
    })
}
