//! Many places in a text that follow its changes. They are kept in order, in chunks that move as
//! one, so a change costs the places in its lines and one step for each chunk below.

use std::cell::Cell;

use crate::base::pos::Pos;

const MAX_CHUNK: usize = 256;

pub type AnchorId = usize;

#[derive(Clone, Copy, Default)]
struct Anchor {
    chunk: usize,
    /// Less the shift of its chunk.
    line: isize,
    col: usize,
    /// Text that is put in right at it goes before it.
    leans_right: bool,
    owner: usize,
    serial: u64,
}

#[derive(Default)]
struct Chunk {
    shift: isize,
    members: Vec<AnchorId>,
}

/// The text from `start` to `old_end` was replaced by one that ends at `new_end`.
#[derive(Clone, Copy, Debug)]
pub struct Splice {
    pub start: Pos,
    pub old_end: Pos,
    pub new_end: Pos,
}

impl Splice {
    fn moved(self, pos: Pos, leans_right: bool) -> Pos {
        let Splice { start, old_end, new_end } = self;
        match pos {
            _ if pos < start => pos,
            _ if pos <= old_end => [start, new_end][usize::from(leans_right)],
            _ if pos.line == old_end.line => new_end.with_col(new_end.col + pos.col - old_end.col),
            _ => Pos::new(pos.line - old_end.line + new_end.line, pos.col),
        }
    }
}

#[derive(Default)]
pub struct Anchors {
    anchors: Vec<Anchor>,
    spare_anchors: Vec<AnchorId>,
    chunks: Vec<Chunk>,
    spare_chunks: Vec<usize>,
    /// The chunks that have members, from the top down.
    order: Vec<usize>,
    /// The place that was found last. Drawing and typing ask for it again, or for one just after it.
    recent: Cell<(usize, usize)>,
    added: u64,
}

impl Anchors {
    pub fn pos(&self, id: AnchorId) -> Pos {
        let anchor = &self.anchors[id];
        Pos::new((anchor.line + self.chunks[anchor.chunk].shift) as usize, anchor.col)
    }

    /// The number that it was added with.
    pub fn owner(&self, id: AnchorId) -> usize {
        self.anchors[id].owner
    }

    /// Tells it from the others that have had its id. 0 once it has been removed.
    pub fn serial(&self, id: AnchorId) -> u64 {
        self.anchors[id].serial
    }

    pub fn leans_right(&self, id: AnchorId) -> bool {
        self.anchors[id].leans_right
    }

    pub fn add(&mut self, pos: Pos, leans_right: bool, owner: usize) -> AnchorId {
        let id = self.spare_anchors.pop().unwrap_or(self.anchors.len());
        self.anchors.resize(self.anchors.len().max(id + 1), Anchor::default());
        self.added += 1;
        self.anchors[id] = Anchor { leans_right, owner, serial: self.added, ..Anchor::default() };
        self.link(id, pos);
        id
    }

    pub fn remove(&mut self, id: AnchorId) {
        self.unlink(id);
        self.anchors[id].serial = 0;
        self.spare_anchors.push(id);
    }

    pub fn put(&mut self, id: AnchorId, pos: Pos) {
        self.unlink(id);
        self.link(id, pos);
    }

    /// The first place, in `order` and in that chunk, whose anchor fails `is_before`.
    fn locate(&self, is_before: impl Fn(Pos) -> bool) -> (usize, usize) {
        let is_passed =
            |chunk: &usize| self.chunks[*chunk].members.last().is_some_and(|id| is_before(self.pos(*id)));
        let at = match self.order.split_at_checked(self.recent.get().0) {
            Some((above, [chunk, ..])) if !is_passed(chunk) && above.last().is_none_or(is_passed) => {
                above.len()
            }
            _ => self.order.partition_point(is_passed),
        };
        let members = self.order.get(at).map_or(&[][..], |chunk| &self.chunks[*chunk].members);
        let is_before = |id: &AnchorId| is_before(self.pos(*id));
        let near =
            Some(self.recent.get().1).filter(|near| members.get(near.wrapping_sub(1)).is_some_and(is_before));
        let ahead =
            near.and_then(|near| Some(near + members[near..].iter().take(4).position(|id| !is_before(id))?));
        self.recent.set((at, ahead.unwrap_or_else(|| members.partition_point(is_before))));
        self.recent.get()
    }

    /// Those at `start` and after it, in order.
    pub fn from(&self, start: Pos) -> impl Iterator<Item = AnchorId> {
        let (at, skipped) = self.locate(|pos| pos < start);
        let chunks = self.order[at..].iter().enumerate();
        chunks
            .flat_map(move |(index, chunk)| {
                &self.chunks[*chunk].members[if index == 0 { skipped } else { 0 }..]
            })
            .copied()
    }

    /// Those at `start` and before it, backward.
    pub fn back_from(&self, start: Pos) -> impl Iterator<Item = AnchorId> {
        let end = (self.locate(|pos| pos <= start).0 + 1).min(self.order.len());
        let all = self.order[..end].iter().flat_map(|chunk| &self.chunks[*chunk].members).rev().copied();
        all.skip_while(move |id| self.pos(*id) > start)
    }

    fn new_chunk(&mut self, at: usize, chunk: Chunk) {
        let index = self.spare_chunks.pop().unwrap_or(self.chunks.len());
        chunk.members.iter().for_each(|id| self.anchors[*id].chunk = index);
        self.chunks.resize_with(self.chunks.len().max(index + 1), Chunk::default);
        self.chunks[index] = chunk;
        self.order.insert(at, index);
    }

    fn link(&mut self, id: AnchorId, pos: Pos) {
        if self.order.is_empty() {
            self.new_chunk(0, Chunk::default());
        }
        let (at, place) = match self.locate(|other| other <= pos) {
            (at, _) if at == self.order.len() => (at - 1, self.chunks[self.order[at - 1]].members.len()),
            found => found,
        };
        let chunk = &mut self.chunks[self.order[at]];
        let line = pos.line as isize - chunk.shift;
        self.anchors[id] = Anchor { chunk: self.order[at], line, col: pos.col, ..self.anchors[id] };
        chunk.members.insert(place, id);
        if chunk.members.len() > MAX_CHUNK {
            let lower = Chunk { shift: chunk.shift, members: chunk.members.split_off(MAX_CHUNK / 2) };
            self.new_chunk(at + 1, lower);
        }
    }

    fn unlink(&mut self, id: AnchorId) {
        let chunk = self.anchors[id].chunk;
        let members = &mut self.chunks[chunk].members;
        if let Some(place) = members.iter().position(|other| *other == id) {
            members.remove(place);
        }
        if self.chunks[chunk].members.is_empty() {
            self.order.retain(|other| *other != chunk);
            self.spare_chunks.push(chunk);
        }
    }

    /// Those in the rest of a line go where that text has been copied to. Gives them, with their old places.
    pub fn carry(&mut self, from: Pos, to: Pos) -> Vec<(AnchorId, Pos)> {
        let in_line =
            self.from(from).map(|id| (id, self.pos(id))).take_while(|(_, pos)| pos.line == from.line);
        let carried: Vec<_> =
            in_line.filter(|(id, pos)| *pos > from || self.leans_right(*id) || to < from).collect();
        carried.iter().for_each(|(id, pos)| self.put(*id, to.with_col(to.col + pos.col - from.col)));
        carried
    }

    /// Gives those that were in the changed lines, with their old places.
    pub fn follow(&mut self, splice: Splice) -> Vec<(AnchorId, Pos)> {
        let after = self.from(splice.start).map(|id| (id, self.pos(id)));
        let touched: Vec<_> = after.take_while(|(_, pos)| pos.line <= splice.old_end.line).collect();
        touched.iter().for_each(|(id, _)| self.unlink(*id));
        let (at, first) = self.locate(|pos| pos < splice.start);
        let by = splice.new_end.line as isize - splice.old_end.line as isize;
        if let Some((chunk, below)) = self.order[at..].split_first().filter(|_| by != 0) {
            self.chunks[*chunk].members[first..].iter().for_each(|id| self.anchors[*id].line += by);
            below.iter().for_each(|chunk| self.chunks[*chunk].shift += by);
        }
        touched.iter().for_each(|&(id, pos)| self.link(id, splice.moved(pos, self.leans_right(id))));
        touched
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn pos() -> impl Strategy<Value = Pos> {
        (1..60usize, 0..6usize).prop_map(|(line, col)| Pos::new(line, col))
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn chunks_move_as_single_places_would(
            mut plain in prop::collection::vec((pos(), any::<bool>()), 900),
            changes in prop::collection::vec((pos(), 0..3usize, 0..3usize, 0..4usize), 30),
        ) {
            let mut anchors = Anchors::default();
            plain.iter().for_each(|(pos, leans_right)| _ = anchors.add(*pos, *leans_right, 0));
            for (start, removed, added, cols) in changes {
                let end = |lines, cols| Pos::new(start.line + lines, start.col + cols);
                let splice = Splice { start, old_end: end(removed, cols), new_end: end(added, 3 - cols) };
                anchors.follow(splice);
                plain.iter_mut().for_each(|(pos, leans_right)| *pos = splice.moved(*pos, *leans_right));
            }
            prop_assert!(plain.iter().enumerate().all(|(id, (pos, _))| anchors.pos(id) == *pos));
            let ordered: Vec<Pos> = anchors.from(Pos::START).map(|id| anchors.pos(id)).collect();
            prop_assert!(ordered.len() == plain.len() && ordered.is_sorted());
        }
    }
}
