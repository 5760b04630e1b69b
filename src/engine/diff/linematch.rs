//! `linematch`: cutting a block up so that the lines which are most alike stand side by side.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::options::Ignored;
use super::{Block, Options};
use crate::base::bytes::{Scan, is_white};
use crate::engine::text::Text;

/// Only so much of a line counts for its likeness.
const MAX_BYTES: usize = 800;
/// The search grows with the power of the number of texts, and a larger one is not made.
const MAX_STEPS: usize = 1 << 22;

/// The texts that give a line to one row, a bit for each.
type Row = usize;

/// The best way on from some place, for one first row: the bytes that it matches, and how seldom it
/// starts a new block.
type Merit = (usize, isize);

/// The length of the longest sequence of bytes that both have in order.
fn likeness(one: &[u8], other: &[u8]) -> usize {
    let mut lengths = vec![0; other.len() + 1];
    for byte in one {
        let mut diagonal = 0;
        for (index, its) in other.iter().enumerate() {
            let best = if byte == its { diagonal + 1 } else { lengths[index].max(lengths[index + 1]) };
            diagonal = std::mem::replace(&mut lengths[index + 1], best);
        }
    }
    lengths[other.len()]
}

pub fn align(texts: &[&Text], block: Block, options: &Options) -> Vec<Block> {
    let (sides, rows) = (block.len(), 1usize << block.len());
    // A place says how many lines of each text are used up, as the digits of one number.
    let places = block.iter().fold(1usize, |places, lines| places.saturating_mul(lines.len() + 1));
    if block.iter().map(|lines| lines.len()).sum::<usize>() > options.linematch
        || block.iter().filter(|lines| !lines.is_empty()).count() < 2
        || places.saturating_mul(rows * rows) > MAX_STEPS
    {
        return vec![block];
    }
    let stride = |side: usize| block[..side].iter().map(|lines| lines.len() + 1).product::<usize>();
    let line_at =
        |place: usize, side: usize| block[side].start + place / stride(side) % (block[side].len() + 1);
    let members = |row: Row| (0..sides).filter(move |side| row >> side & 1 == 1);
    let after = |place: usize, row: Row| place + members(row).map(stride).sum::<usize>();
    let text_of = |(side, line): (usize, usize)| {
        let mut line = Cow::from(texts[side].line(line).upto(MAX_BYTES));
        if options.white >= Ignored::Amount {
            line.to_mut().retain(|&byte| !is_white(byte));
        }
        line
    };
    let mut known = FxHashMap::default();
    let mut matched = |place: usize, row: Row| {
        let lines: Vec<_> = members(row).map(|side| (side, line_at(place, side))).collect();
        let pairs = lines
            .iter()
            .enumerate()
            .flat_map(|(index, one)| lines[..index].iter().map(move |other| (*one, *other)));
        let total: usize = pairs
            .map(|pair| *known.entry(pair).or_insert_with(|| likeness(&text_of(pair.0), &text_of(pair.1))))
            .sum();
        // A row of many lines has more pairs, and is not to win by that alone.
        total * 12 / lines.len().max(2)
    };

    let mut merits: Vec<Option<Merit>> = vec![None; places * rows];
    let best = |merits: &[Option<Merit>], place: usize, previous: Row| {
        let merit = |row: Row| {
            merits[place * rows + row]
                .map(|(bytes, calm)| ((bytes, calm - isize::from(row != previous)), row))
        };
        (1..rows).filter_map(merit).max()
    };
    for place in (0..places).rev() {
        for row in (1..rows).filter(|&row| members(row).all(|side| line_at(place, side) < block[side].end)) {
            let (bytes, calm) = best(&merits, after(place, row), row).map_or((0, 0), |(merit, _)| merit);
            merits[place * rows + row] = Some((bytes + matched(place, row), calm));
        }
    }

    let (mut blocks, mut place, mut previous) = (Vec::<Block>::new(), 0, 0);
    while let Some((_, row)) = best(&merits, place, previous) {
        if row != previous {
            blocks.push((0..sides).map(|side| line_at(place, side)..line_at(place, side)).collect());
        }
        blocks.last_mut().into_iter().for_each(|last| members(row).for_each(|side| last[side].end += 1));
        (place, previous) = (after(place, row), row);
    }
    blocks
}
