//! What differs within the lines of a block, for `inline:` in 'diffopt'.

use std::borrow::Cow;
use std::ops::Range;

use super::options::Ignored;
use super::{Block, Hunk, Inline, Options, differing, merged};
use crate::base::bytes::is_white;
use crate::base::chars::{self, CharSet};
use crate::base::pos::{ByteCol, Line};
use crate::engine::text::Text;

/// The longest stretch of common text that is taken into the changes around it: in characters, and
/// between words in bytes.
const MAX_CHAR_GAP: usize = 3;
const MAX_WORD_GAP: usize = 5;

/// Changed bytes in one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub line: Line,
    pub cols: Range<ByteCol>,
    /// No other text has anything in its place.
    pub is_added: bool,
    /// That is so because all the others have ended.
    pub is_past_others: bool,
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
                compared: Cow::default(),
            });
        }
    }
    tokens
}

/// From the first character of a line that differs from one of some other lines to the last.
pub fn simple<'a>(
    own: &[u8],
    others: impl Iterator<Item = &'a [u8]>,
    options: &Options,
) -> Option<Range<ByteCol>> {
    let mine: Vec<_> = chars::clusters(own).map(|(_, cluster)| cluster).collect();
    let mut found = None::<Range<usize>>;
    for other in others {
        let its: Vec<_> = chars::clusters(other).map(|(_, cluster)| cluster).collect();
        let [head, its_head] = common(mine.iter(), its.iter(), options);
        if head < mine.len() || its_head < its.len() {
            let head = found.as_ref().map_or(head, |old| old.start.min(head));
            let [tail, _] = common(mine[head..].iter().rev(), its[its_head..].iter().rev(), options);
            found = Some(head..found.map_or(0, |old| old.end).max(mine.len() - tail));
        }
    }
    let col = |index: usize| mine[..index].iter().map(|cluster| cluster.len()).sum();
    found.map(|found| col(found.start)..col(found.end))
}

/// How many characters each of two sequences starts with that count as the same.
fn common(
    one: impl Iterator<Item: AsRef<[u8]>>,
    other: impl Iterator<Item: AsRef<[u8]>>,
    options: &Options,
) -> [usize; 2] {
    let (mut one, mut other, mut counts) = (one.peekable(), other.peekable(), [0, 0]);
    while let Some(own) = one.peek().map(AsRef::as_ref) {
        let its = other.peek().map_or(&[][..], AsRef::as_ref);
        let white = [own, its].map(|cluster| cluster.first().is_some_and(|&byte| is_white(byte)));
        let is_same = own == its
            || options.ignores_case
                && chars::map_chars(own, chars::fold) == chars::map_chars(its, chars::fold);
        if options.white == Ignored::Amount && white == [true; 2]
            || options.white == Ignored::All && white != [false; 2]
        {
            counts[0] += std::iter::from_fn(|| one.next_if(|it| is_white(it.as_ref()[0]))).count();
            counts[1] += std::iter::from_fn(|| other.next_if(|it| is_white(it.as_ref()[0]))).count();
        } else if is_same {
            counts = [
                counts[0] + usize::from(one.next().is_some()),
                counts[1] + usize::from(other.next().is_some()),
            ];
        } else {
            break;
        }
    }
    counts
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
        let mut hunks =
            differing(base.iter().map(|it| &*it.compared), other.iter().map(|it| &*it.compared), &options);
        hunks.last_mut().into_iter().for_each(|last| slide_to_end(last, [base, other]));
        hunks
    };
    for change in bridged(merged(others.iter().map(compare).collect()), &all, options.inline) {
        let is_added = change.iter().filter(|own| !own.is_empty()).count() == 1;
        let has_ended = |(own, tokens): &(&Range<usize>, &Vec<Token>)| own.start > tokens.len();
        let is_past_others = change.iter().zip(&all).filter(has_ended).count() == others.len();
        for ((&side, tokens), own) in present.iter().zip(&all).zip(change) {
            found[side].extend(stretches(&tokens[own.start - 1..own.end - 1], is_added, is_past_others));
        }
    }
    found
}

/// Tokens that only one text has are taken to be its last, if they can be.
fn slide_to_end(hunk: &mut Hunk, texts: [&[Token]; 2]) {
    let Some(side) = (0..2).find(|&side| hunk[1 - side].is_empty()) else { return };
    let (own, rest) = (&texts[side][hunk[side].start - 1..], &texts[side][hunk[side].end - 1..]);
    if own.iter().zip(rest).all(|(one, later)| one.compared == later.compared) {
        *hunk = hunk.clone().map(|tokens| tokens.start + rest.len()..tokens.end + rest.len());
    }
}

/// Joins changes that have only a scrap of common text between them, which is more likely chance than kept.
fn bridged(changes: Vec<Block>, all: &[Vec<Token>], inline: Inline) -> Vec<Block> {
    let mut joined: Vec<Block> = Vec::new();
    for mut next in changes {
        while let Some(last) = joined.pop_if(|last| {
            let gap = &all[0][last[0].end - 1..next[0].start - 1];
            let around = last.iter().zip(&next).map(|(one, other)| one.len() + other.len()).max();
            let is_scrap = match inline {
                Inline::Word => {
                    let bytes = |tokens: &[Token]| tokens.iter().map(|it| it.cols.len()).sum::<usize>();
                    let changed = |block: &Block| {
                        all.iter()
                            .zip(block)
                            .map(|(tokens, own)| bytes(&tokens[own.start - 1..own.end - 1]))
                            .sum::<usize>()
                    };
                    last[0].end > 1
                        && gap.iter().all(|it| !it.is_word)
                        && bytes(gap) <= MAX_WORD_GAP
                        && changed(last) + changed(&next) >= 2 * bytes(gap)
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

fn stretches(tokens: &[Token], is_added: bool, is_past_others: bool) -> impl Iterator<Item = Stretch> {
    tokens.chunk_by(|one, next| one.line == next.line).map(move |in_line| Stretch {
        line: in_line[0].line,
        cols: in_line[0].cols.start..in_line[in_line.len() - 1].cols.end,
        is_added,
        is_past_others,
    })
}
