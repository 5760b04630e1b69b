//! Where some texts differ from each other.

mod blocks;
pub mod inline;
mod linematch;
mod options;
#[cfg(test)]
mod tests;
pub mod unified;

use std::hash::Hash;
use std::ops::Range;

pub use blocks::Blocks;
use imara_diff::{Diff, InternedInput};
pub use options::{Inline, Options};
use smallvec::SmallVec;

use super::text::Text;
use crate::base::bytes::Scan;
use crate::base::pos::{Line, LineRange};

/// One difference: for each text, the lines that it has there. An empty range is before its line.
pub type Block = SmallVec<[Range<Line>; 2]>;

/// The lines that differ, in the old text and in the new.
pub type Hunk = [Range<Line>; 2];

/// So many of the lines that two texts start and end with are still looked at, since a hunk may slide over them.
const SLIDING_ROOM: usize = 100;

pub fn hunks(old: &Text, new: &Text, options: &Options) -> Vec<Hunk> {
    let [above, below] =
        <[usize; 2]>::from(old.common_ends(new)).map(|common| common.saturating_sub(SLIDING_ROOM));
    let [old, new] = [old, new]
        .map(|text| (above + 1..text.line_count() + 1 - below).map(|line| options.compared(text.line(line))));
    let found = differing(old, new, options).into_iter();
    found.map(|hunk| hunk.map(|lines| lines.start + above..lines.end + above)).collect()
}

/// The same for any two lists, whose items count from 1 like lines.
fn differing<T: AsRef<[u8]> + Default + Eq + Hash>(
    old: impl Iterator<Item = T>,
    new: impl Iterator<Item = T>,
    options: &Options,
) -> Vec<Hunk> {
    let mut input = InternedInput::default();
    input.reserve(old.size_hint().0 as u32, new.size_hint().0 as u32);
    input.update_before(old);
    input.update_after(new);
    let mut diff = Diff::compute(options.algorithm, &input);
    if options.indent_heuristic {
        diff.postprocess_lines(&input)
    } else {
        diff.postprocess_no_heuristic(&input)
    }
    let numbered = |items: Range<u32>| items.start as Line + 1..items.end as Line + 1;
    diff.hunks().map(|hunk| [hunk.before, hunk.after].map(numbered)).collect()
}

/// Whether `iblank` passes over a difference.
pub fn is_blank<'a>(texts: impl IntoIterator<Item = &'a Text>, block: &[Range<Line>]) -> bool {
    let is_blank = |text: &Text, line| text.line(line).skip_white().is_empty();
    texts.into_iter().zip(block).all(|(text, lines)| lines.clone().all(|line| is_blank(text, line)))
}

/// The differences in a part of some texts. `compare` finds the hunks between two of the pieces.
pub fn blocks_in(
    texts: &[&Text],
    part: &Block,
    options: &Options,
    mut compare: impl FnMut(&Text, &Text) -> Vec<Hunk>,
) -> Vec<Block> {
    let pieces: Vec<Text> =
        texts.iter().zip(part).map(|(text, lines)| text.slice(inclusive(lines))).collect();
    let Some((base, others)) = pieces.split_first() else { return Vec::new() };
    let found = merged(others.iter().map(|other| compare(base, other)).collect());
    let placed = |block: Block| -> Block {
        let moved = |(own, whole): (&Range<Line>, &Range<Line>)| {
            let [start, end] =
                [own.start, own.end].map(|line| (line.max(1) - 1 + whole.start).min(whole.end));
            start..end.max(start)
        };
        block.iter().zip(part).map(moved).collect()
    };
    found.into_iter().map(placed).flat_map(|block| linematch::align(texts, block, options)).collect()
}

fn inclusive(lines: &Range<Line>) -> LineRange {
    LineRange::new(lines.start, lines.end - 1)
}

/// From the hunks between the first text and each other one. Those that touch become one block.
fn merged(hunks: Vec<Vec<Hunk>>) -> Vec<Block> {
    // How many lines each text is ahead of the first.
    let mut shifts = vec![0isize; hunks.len() + 1];
    let numbered =
        hunks.into_iter().zip(1..).flat_map(|(own, side)| own.into_iter().map(move |hunk| (side, hunk)));
    let mut all: Vec<(usize, Hunk)> = numbered.collect();
    all.sort_by_key(|(_, [in_base, _])| in_base.start);
    let (mut blocks, mut all) = (Vec::new(), all.into_iter().peekable());
    while let Some(mut span) = all.peek().map(|(_, [in_base, _])| in_base.clone()) {
        let before = shifts.clone();
        while let Some((side, [in_base, own])) = all.next_if(|(_, [in_base, _])| in_base.start <= span.end) {
            span.end = span.end.max(in_base.end);
            shifts[side] = own.end as isize - in_base.end as isize;
        }
        let own = |(&before, &after): (&isize, &isize)| {
            span.start.saturating_add_signed(before)..span.end.saturating_add_signed(after)
        };
        blocks.push(before.iter().zip(&shifts).map(own).collect());
    }
    blocks
}
