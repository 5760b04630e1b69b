//! The differences between some texts, kept true while those change.
//!
//! A change first becomes one stale block together with those that it touches, which is right if not
//! the smallest. Mending compares the texts again around the stale blocks.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Block, Options, blocks_in, hunks, is_blank};
use crate::base::pos::{Line, LineRange};
use crate::engine::changes::anchored::{Anchor, AnchorId, Anchored, Anchors};
use crate::engine::changes::change::LineShift;
use crate::engine::text::Text;

/// With fewer blocks than this around a change, it pays to find those that it has left as they were.
const FEW: usize = 16;

/// The lines that one text has in a block.
struct Part {
    count: usize,
    /// It only keeps the texts in step, and is not shown.
    is_ignored: bool,
}

impl Anchored for Part {}

fn lines(part: &Anchor<Part>) -> Range<Line> {
    part.line..part.line + part.value.count
}

/// Whether comparing would only find a block again, since it is one row and none of its lines is in another text
/// nearby. So it is for nearly every key that is typed.
fn is_settled(texts: &[&Text], block: &Block, options: &Options, margin: usize) -> bool {
    let has_match = |side: usize, line: Line| {
        let own = options.compared(texts[side].line(line));
        (0..texts.len()).filter(|&other| other != side).any(|other| {
            let near = LineRange::new(block[other].start.saturating_sub(margin), block[other].end + margin);
            texts[other].lines(near).any(|its| options.compared(its) == own)
        })
    };
    let has_one_row = block.iter().all(|lines| lines.len() == 1);
    has_one_row && !options.ignores_blank && !(0..texts.len()).any(|side| has_match(side, block[side].start))
}

#[derive(Default)]
pub struct Blocks {
    /// For each text. The parts of one block have the same id.
    sides: Vec<Anchors<Part>>,
    stale: BTreeSet<AnchorId>,
}

impl Blocks {
    pub fn new(texts: &[&Text], blocks: Vec<Block>, options: &Options) -> Blocks {
        let mut all =
            Blocks { sides: texts.iter().map(|_| Anchors::default()).collect(), ..Blocks::default() };
        all.add_found(texts, blocks, options);
        all
    }

    pub fn is_stale(&self) -> bool {
        !self.stale.is_empty()
    }

    /// Those that end at or after a line of one text, from the top down.
    pub fn from(&self, side: usize, line: Line) -> impl Iterator<Item = Block> {
        self.parts_from(side, line).filter(|part| !part.value.is_ignored).map(|part| self.block(part.id))
    }

    /// Those that start at or before a line, from the bottom up.
    pub fn back_from(&self, side: usize, line: Line) -> impl Iterator<Item = Block> {
        self.sides[side].back_from(line).filter(|part| !part.value.is_ignored).map(|part| self.block(part.id))
    }

    /// The line of another text that stands beside one of this.
    pub fn beside(&self, side: usize, line: Line, other: usize) -> Line {
        let Some(part) = self.sides[side].last_up_to(line) else { return line };
        let (own, its) = (lines(&part), lines(&self.sides[other].get(part.id)));
        if line >= own.end { line - own.end + its.end } else { (line - own.start + its.start).min(its.end) }
    }

    pub fn follow(&mut self, side: usize, shift: LineShift) {
        let (touched, mut block) = self.enclose(side, shift.at..shift.at + shift.removed);
        touched.into_iter().for_each(|id| self.remove(id));
        self.sides[side].shift_from(block[side].end, shift.gain());
        block[side].end = block[side].end - shift.removed + shift.added;
        let id = self.add(&block, false);
        self.stale.extend(id);
    }

    /// Compares again, and gives the blocks that have gone or come. Lines can find a better match
    /// outside a stale block, so with a `margin` that many lines around it are taken in, and as many
    /// more as the block has.
    pub fn mend(&mut self, texts: &[&Text], options: &Options, margin: Option<usize>) -> Vec<Block> {
        let mut mended = Vec::new();
        while let Some(&id) = self.stale.first() {
            let block = self.block(id);
            if is_settled(texts, &block, options, margin.unwrap_or(0)) {
                self.stale.remove(&id);
                mended.push(block);
                continue;
            }
            let (touched, part) = self.surroundings(id, margin, texts[0].line_count());
            let mut found = blocks_in(texts, &part, options, |old, new| hunks(old, new, options));
            // Blocks that touch keep their order only if they are put in together.
            let stands_alone = |block: &Block| {
                !found
                    .iter()
                    .any(|it| it != block && it[0].start <= block[0].end && block[0].start <= it[0].end)
            };
            let mut kept = Vec::new();
            for id in touched {
                let block = self.block(id);
                if !self.stale.contains(&id)
                    && found.len() < FEW
                    && found.contains(&block)
                    && stands_alone(&block)
                {
                    kept.push(block);
                } else {
                    self.remove(id);
                    mended.push(block);
                }
            }
            found.retain(|block| !kept.contains(block));
            mended.extend(found.iter().cloned());
            self.add_found(texts, found, options);
        }
        mended
    }

    /// What is compared again for a stale block. It grows until it has no other near its ends.
    fn surroundings(&self, id: AnchorId, margin: Option<usize>, line_count: usize) -> (Vec<AnchorId>, Block) {
        let (mut touched, mut part) = self.enclose(0, lines(&self.sides[0].get(id)));
        let Some(mut margin) = margin else { return (touched, part) };
        let mut taken_in = 0;
        loop {
            let stale: Vec<Block> =
                touched.iter().filter(|id| self.stale.contains(id)).map(|&id| self.block(id)).collect();
            if std::mem::replace(&mut taken_in, stale.len()) == stale.len() {
                return (touched, part);
            }
            margin += stale.iter().flatten().map(Range::len).sum::<usize>();
            let wider =
                part[0].start.saturating_sub(margin).max(1)..(part[0].end + margin).min(line_count + 1);
            (touched, part) = self.enclose(0, wider.start..wider.end.max(part[0].end));
        }
    }

    /// The blocks that touch some lines of one text or each other, and the part of all texts that holds both.
    fn enclose(&self, side: usize, mut span: Range<Line>) -> (Vec<AnchorId>, Block) {
        let mut above = None;
        for part in self.sides[side].back_from(span.start) {
            if lines(&part).end < span.start {
                above = Some(part.id);
                break;
            }
            span.start = part.line;
        }
        let mut touched = Vec::new();
        for part in self.sides[side].from(span.start) {
            if part.line > span.end {
                break;
            }
            span.end = span.end.max(lines(&part).end);
            touched.push(part.id);
        }
        let beside = |line: Line, above: Option<AnchorId>, other: usize| {
            let end = |side: usize| above.map_or(0, |id| lines(&self.sides[side].get(id)).end);
            (line + end(other)).saturating_sub(end(side)).max(1)
        };
        let last = touched.last().copied().or(above);
        let part = (0..self.sides.len()).map(|other| {
            let start = beside(span.start, above, other);
            start..beside(span.end, last, other).max(start)
        });
        let part = part.collect();
        (touched, part)
    }

    fn parts_from(&self, side: usize, line: Line) -> impl Iterator<Item = Anchor<'_, Part>> {
        let reaching = self.sides[side].back_from(line).take_while(|part| lines(part).end >= line);
        let first = reaching.last().map_or(line, |part| part.line);
        // An empty part can stand in the same line as the first that reaches so far.
        self.sides[side].from(first).skip_while(move |part| lines(part).end < line)
    }

    fn block(&self, id: AnchorId) -> Block {
        self.sides.iter().map(|side| lines(&side.get(id))).collect()
    }

    fn add_found(&mut self, texts: &[&Text], blocks: Vec<Block>, options: &Options) {
        for block in blocks {
            self.add(&block, options.ignores_blank && is_blank(texts.iter().copied(), &block));
        }
    }

    fn add(&mut self, block: &Block, is_ignored: bool) -> Option<AnchorId> {
        let mut id = None;
        for (side, lines) in self.sides.iter_mut().zip(block) {
            id = Some(side.insert(lines.start, Part { count: lines.len(), is_ignored }));
        }
        id
    }

    fn remove(&mut self, id: AnchorId) {
        self.sides.iter_mut().for_each(|side| _ = side.remove(id));
        self.stale.remove(&id);
    }
}
