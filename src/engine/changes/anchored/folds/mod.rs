//! A window's folds, and which lines they leave visible.

mod layer;
pub mod levels;
pub mod methods;
#[cfg(test)]
mod tests;

pub use layer::Fold;
use layer::Layer;
use levels::Derived;

use crate::base::pos::{Direction, Line, LineRange};
use crate::engine::changes::change::LineShift;

/// Deeper folds are not made.
pub const MAX_DEPTH: usize = 20;

const EVERYWHERE: LineRange = LineRange::new(1, Line::MAX);

/// The options that decide which folds are closed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    pub enabled: bool,
    pub level: usize,
    pub min_lines: usize,
}

impl Rules {
    /// `index` is the depth of the fold, from 0.
    fn closes(self, fold: Fold, index: usize) -> bool {
        fold.closed.unwrap_or(index >= self.level)
    }
}

/// A fold with all that are in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub lines: LineRange,
    pub closed: Option<bool>,
    pub children: Vec<Tree>,
}

impl Tree {
    /// Without some lines that are gone, and then further down. `None` if nothing is left of it.
    fn moved(self, gone: LineRange, by: isize) -> Option<Tree> {
        let left = LineShift { at: gone.first, removed: gone.count(), added: 0 }.moved_range(self.lines);
        let [first, last] = [left.first, left.last].map(|line| line.saturating_add_signed(by));
        let children = self.children.into_iter().filter_map(|child| child.moved(gone, by)).collect();
        (left.count() > 0).then_some(Tree { lines: LineRange::new(first, last), children, ..self })
    }
}

/// Folds that wait for their lines to be moved.
pub struct Lifted {
    index: usize,
    trees: Vec<Tree>,
    old: Option<LineRange>,
}

#[derive(Clone, Debug, Default)]
pub struct Folds {
    /// Those of each depth, the outermost first. Each fold lies within one of the layer before.
    layers: Vec<Layer>,
    /// The outermost closed ones.
    hiding: Layer,
    rules: Rules,
    /// Each fold that has been opened or closed by hand touches these lines.
    set_by_hand: Option<LineRange>,
    /// Each closed fold that has too few lines for 'foldminlines', and whose rows have yet to be counted,
    /// touches these lines.
    unmeasured: Option<LineRange>,
    derived: Derived,
}

fn overlap(one: LineRange, other: LineRange) -> LineRange {
    LineRange::new(one.first.max(other.first), one.last.min(other.last))
}

fn union(one: LineRange, other: LineRange) -> LineRange {
    LineRange::new(one.first.min(other.first), one.last.max(other.last))
}

impl Folds {
    pub fn is_empty(&self) -> bool {
        self.depth() == 0
    }

    pub fn depth(&self) -> usize {
        self.layers.iter().take_while(|layer| !layer.is_empty()).count()
    }

    pub fn any_in(&self, lines: LineRange) -> bool {
        self.layers.first().is_some_and(|outermost| outermost.touching(lines).next().is_some())
    }

    pub fn trees(&self) -> Vec<Tree> {
        self.trees_in(0, EVERYWHERE)
    }

    fn trees_in(&self, index: usize, lines: LineRange) -> Vec<Tree> {
        let folds = self.layers.get(index).into_iter().flat_map(|layer| layer.touching(lines));
        folds
            .map(|Fold { lines, closed }| Tree { lines, closed, children: self.trees_in(index + 1, lines) })
            .collect()
    }

    /// A new 'foldlevel' takes back all opening and closing by hand.
    pub fn set_rules(&mut self, rules: Rules) {
        let old = std::mem::replace(&mut self.rules, rules);
        if old.level != rules.level {
            self.set_all(EVERYWHERE, None);
        } else if old != rules {
            self.refresh(EVERYWHERE);
        }
    }

    /// Works out again what is hidden, after a change to folds that touch some lines.
    fn refresh(&mut self, lines: LineRange) {
        let lines = if lines == EVERYWHERE {
            self.hiding = Layer::default();
            lines
        } else {
            self.hiding.take(lines).into_iter().fold(lines, |all, old| union(all, old.lines))
        };
        let (rules, mut found) = (self.rules, Vec::new());
        if rules.enabled {
            self.outermost(0, lines, &|fold, index| rules.closes(fold, index), &mut found);
        }
        for (_, short) in found.extract_if(.., |(_, fold)| fold.lines.count() <= rules.min_lines) {
            self.unmeasured = Some(self.unmeasured.map_or(short.lines, |others| union(others, short.lines)));
        }
        // Those at the ends can reach past the lines, over folds that were hiding there.
        for (_, fold) in found.first().into_iter().chain(found.last()) {
            self.hiding.take(fold.lines);
        }
        found.into_iter().for_each(|(_, fold)| self.hiding.add(fold));
    }

    /// Takes the closed folds that hide their lines only if those wrap to more rows than 'foldminlines'.
    pub fn take_unmeasured(&mut self) -> Vec<Fold> {
        let (rules, mut found) = (self.rules, Vec::new());
        if let Some(lines) = self.unmeasured.take().filter(|_| rules.enabled) {
            self.outermost(0, lines, &|fold, index| rules.closes(fold, index), &mut found);
        }
        found
            .into_iter()
            .map(|(_, fold)| fold)
            .filter(|fold| self.closed_at(fold.lines.first).is_none())
            .collect()
    }

    /// One of those has proved tall enough.
    pub fn hide(&mut self, fold: Fold) {
        self.hiding.add(fold);
    }

    /// Finds the outermost of the folds that touch some lines and pass a test, with their layers.
    fn outermost(
        &self,
        index: usize,
        lines: LineRange,
        passes: &impl Fn(Fold, usize) -> bool,
        found: &mut Vec<(usize, Fold)>,
    ) {
        for fold in self.layers.get(index).into_iter().flat_map(|layer| layer.touching(lines)) {
            if passes(fold, index) {
                found.push((index, fold));
            } else {
                self.outermost(index + 1, overlap(lines, fold.lines), passes, found);
            }
        }
    }

    /// The closed fold that a line is in.
    #[inline]
    pub fn closed_at(&self, line: Line) -> Option<LineRange> {
        self.hiding.at(line).map(|fold| fold.lines)
    }

    /// Some lines, with the rest of the closed folds at their ends.
    pub fn widen(&self, lines: LineRange) -> LineRange {
        LineRange::new(
            self.closed_at(lines.first).map_or(lines.first, |fold| fold.first),
            self.closed_at(lines.last).map_or(lines.last, |fold| fold.last),
        )
    }

    /// A line's number when each closed fold counts as one line.
    pub fn index_of(&self, line: Line) -> usize {
        match self.hiding.last_where(|first, _| first <= line) {
            Some((fold, hidden)) => line - hidden - (line.min(fold.last) - fold.first),
            None => line,
        }
    }

    /// The first line of what is `count` lines or closed folds away.
    pub fn step(&self, line: Line, direction: Direction, count: usize) -> Line {
        let index = direction.step(self.index_of(line), count);
        match self.hiding.last_where(|first, hidden| first - hidden < index) {
            Some((fold, hidden)) => index.saturating_add(hidden + fold.count() - 1),
            None => index,
        }
    }

    /// The folds that a line is in, outermost first.
    pub fn around(&self, line: Line) -> impl Iterator<Item = Fold> {
        self.layers.iter().map_while(move |layer| layer.at(line))
    }

    /// The nearest first line of a fold below a line, or last line of one above it.
    pub fn nearest_edge(&self, line: Line, direction: Direction) -> Option<Line> {
        let here = self.widen(LineRange::one(line));
        let below = |layer: &Layer| {
            let mut firsts =
                layer.touching(LineRange::new(here.last, Line::MAX)).map(|fold| fold.lines.first);
            firsts.find(|&first| first > here.last)
        };
        let above = |layer: &Layer| {
            layer.back_from(here.first).map(|fold| fold.lines.last).find(|&last| last < here.first)
        };
        match direction {
            Direction::Forward => self.layers.iter().filter_map(below).min(),
            Direction::Backward => self.layers.iter().filter_map(above).max(),
        }
    }

    /// Opens or closes all folds that touch some lines.
    pub fn set_all(&mut self, lines: LineRange, closed: Option<bool>) {
        self.layers.iter_mut().for_each(|layer| layer.set(lines, |_| closed));
        match closed {
            None if lines == EVERYWHERE => self.set_by_hand = None,
            _ => self.note_set_by_hand(lines),
        }
        self.refresh(lines);
    }

    /// Opens the outermost closed folds that touch some lines.
    pub fn open_one_level(&mut self, lines: LineRange) {
        let (rules, mut found) = (self.rules, Vec::new());
        self.outermost(0, lines, &|fold, index| rules.closes(fold, index), &mut found);
        found.into_iter().for_each(|(index, fold)| self.layers[index].set(fold.lines, |_| Some(false)));
        self.note_set_by_hand(lines);
        self.refresh(lines);
    }

    /// How many open folds a line is in, counting inward up to the first closed one.
    fn open_around(&self, line: Line) -> usize {
        self.around(line).zip(0..).take_while(|&(fold, index)| !self.rules.closes(fold, index)).count()
    }

    /// Closes the innermost open fold around a line.
    pub fn close_one_level(&mut self, line: Line) {
        if let Some(index) = self.open_around(line).checked_sub(1) {
            self.layers[index].set(LineRange::one(line), |_| Some(true));
            self.note_set_by_hand(LineRange::one(line));
            self.refresh(LineRange::one(line));
        }
    }

    /// Closes what is deeper than 'foldlevel', except around a line.
    pub fn close_away_from(&mut self, line: Line) {
        let lines = self.set_by_hand.replace(LineRange::one(line)).unwrap_or(LineRange::one(line));
        for layer in &mut self.layers {
            layer.set(lines, |fold| fold.closed.filter(|_| fold.lines.contains(line)));
        }
        self.refresh(lines);
    }

    fn note_set_by_hand(&mut self, lines: LineRange) {
        self.set_by_hand = Some(self.set_by_hand.map_or(lines, |earlier| union(earlier, lines)));
    }

    /// Takes out the folds that touch some lines, from a layer inward.
    fn uproot(&mut self, index: usize, lines: LineRange) -> Vec<Tree> {
        let trees = self.trees_in(index, lines);
        for tree in &trees {
            self.layers.iter_mut().skip(index).for_each(|layer| drop(layer.take(tree.lines)));
        }
        trees
    }

    fn plant(&mut self, index: usize, trees: &[Tree], by: isize) {
        for Tree { lines, closed, children } in trees.iter().filter(|_| index < MAX_DEPTH) {
            let [first, last] = [lines.first, lines.last].map(|line| line.saturating_add_signed(by));
            self.layer(index).add(Fold { lines: LineRange::new(first, last), closed: *closed });
            self.note_set_by_hand(LineRange::new(first, last));
            self.plant(index + 1, children, by);
        }
    }

    fn layer(&mut self, index: usize) -> &mut Layer {
        self.layers.resize_with(self.layers.len().max(index + 1), Layer::default);
        &mut self.layers[index]
    }

    /// Adds a closed fold. It grows to take in the folds that it overlaps.
    pub fn create(&mut self, lines: LineRange) {
        let holders = self.around(lines.first).take_while(|fold| fold.lines.contains(lines.last));
        let index = holders.count().min(MAX_DEPTH - 1);
        for layer in &mut self.layers[..index] {
            layer.set(lines, |fold| fold.closed.or(Some(false)));
        }
        let children = self.uproot(index, lines);
        let lines = children.iter().fold(lines, |all, child| union(all, child.lines));
        self.plant(index, &[Tree { lines, closed: Some(true), children }], 0);
        self.refresh(lines);
    }

    /// Removes the fold that is seen at a line, and gives it. Its children stay unless `whole`.
    pub fn delete(&mut self, line: Line, whole: bool) -> Option<Tree> {
        let index = self.open_around(line).min(self.around(line).count().checked_sub(1)?);
        let mut tree = self.uproot(index, LineRange::one(line)).pop()?;
        if !whole {
            self.plant(index, &std::mem::take(&mut tree.children), 0);
        }
        self.refresh(tree.lines);
        Some(tree)
    }

    /// Two stretches of lines are about to change places, of which `moving` is one. Takes out the folds that
    /// would not just follow, and gives them as they will be: each keeps the lines that stay joined to its first.
    pub fn lift(&mut self, [upper, lower]: [LineRange; 2], moving: LineRange) -> Lifted {
        let index = self.around(upper.first - 1).take_while(|fold| fold.lines.last > lower.last).count();
        let edges = [upper.first, lower.first, lower.last + 1].map(|line| LineRange::new(line - 1, line));
        let mut trees = Vec::new();
        for lines in edges.into_iter().chain([moving]) {
            trees.extend(self.uproot(index, lines));
        }
        let old = trees.iter().map(|tree| tree.lines).reduce(union);
        old.inspect(|&lines| self.refresh(lines));
        let arrived = |tree: Tree| match tree.lines.first {
            first if first < upper.first => tree.moved(upper, 0),
            first if first < lower.first => tree.moved(lower, lower.count() as isize),
            first if first <= lower.last => {
                tree.moved(LineRange::new(lower.last + 1, Line::MAX / 8), -(upper.count() as isize))
            }
            _ => Some(tree),
        };
        Lifted { index, trees: trees.into_iter().filter_map(arrived).collect(), old }
    }

    /// Puts them back once the lines have moved.
    pub fn set_down(&mut self, Lifted { index, trees, old }: Lifted) {
        self.plant(index, &trees, 0);
        for lines in trees.iter().map(|tree| tree.lines).chain(old) {
            self.refresh(lines);
            if !self.derived.is_unused() {
                self.invalidate(lines);
            }
        }
    }

    /// Typing has broken `line`, and the folds that ended there take in the new one. As in Vim, an inner
    /// manual fold that started there starts at the new one.
    pub fn extend_over(&mut self, line: Line) {
        for (layer, index) in self.layers.iter_mut().zip(0..) {
            for fold in layer.take(LineRange::one(line)) {
                let mut lines = union(fold.lines, LineRange::one(line + 1));
                lines.first += usize::from(index > 0 && lines.first == line && self.derived.is_unused());
                layer.add(Fold { lines, ..fold });
            }
        }
        self.refresh(LineRange::new(line, line + 1));
    }

    /// Lines have come or gone.
    pub fn follow(&mut self, shift: LineShift) {
        self.derived.follow(shift);
        for lines in self.set_by_hand.iter_mut().chain(&mut self.unmeasured) {
            *lines = LineRange::new(
                lines.first.saturating_sub(shift.removed),
                lines.last.saturating_add(shift.added),
            );
        }
        if !self.is_empty() {
            self.layers.iter_mut().chain([&mut self.hiding]).for_each(|layer| layer.follow(shift));
            self.refresh(LineRange::new(shift.at - 1, shift.at + shift.added));
        }
    }

    /// Undo has put other lines in the place of some. For manual folds, Vim has the difference come or go at
    /// the first of them, and a fold that starts or ends where lines come loses that line.
    pub fn follow_undo(&mut self, shift: LineShift) {
        let (at, gain) = (shift.at, shift.gain().unsigned_abs());
        if !self.derived.is_unused() {
            return self.follow(shift);
        } else if shift.removed > shift.added {
            return self.follow(LineShift { at, removed: gain, added: 0 });
        }
        let cut = self.around(at).find(|fold| fold.lines.first == at);
        self.follow(LineShift { at, removed: 1, added: 0 });
        self.follow(LineShift { at: cut.map_or(at, |fold| fold.lines.last), removed: 0, added: gain + 1 });
    }
}
