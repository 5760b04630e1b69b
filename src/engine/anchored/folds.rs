//! A window's folds: a tree of line ranges, and which lines that leaves visible.

use crate::base::pos::{Direction, Line, LineRange};

/// Deeper folds are not made.
pub const MAX_DEPTH: usize = 20;

#[derive(Clone, Debug)]
pub struct Fold {
    pub lines: LineRange,
    /// `None` leaves it to 'foldlevel'.
    pub closed: Option<bool>,
    pub children: Vec<Fold>,
}

/// The options that decide which folds are closed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    pub enabled: bool,
    pub level: usize,
    pub min_lines: usize,
}

/// What a fold method says about one line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Level {
    pub depth: usize,
    /// The folds of this depth and deeper start anew here.
    pub starts: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Folds {
    top: Vec<Fold>,
    rules: Rules,
    /// The outermost closed folds, each with the number of lines that those before it hide.
    closed: Vec<(LineRange, usize)>,
}

fn holding(folds: &[Fold], line: Line) -> Option<usize> {
    let index = folds.partition_point(|fold| fold.lines.last < line);
    folds.get(index).filter(|fold| fold.lines.contains(line)).map(|_| index)
}

/// Visits the folds that touch some lines, outer ones first, with their depth from 1.
/// The children of a fold are skipped if `visit` says no.
fn walk(
    folds: &mut [Fold],
    lines: LineRange,
    depth: usize,
    visit: &mut impl FnMut(&mut Fold, usize) -> bool,
) {
    let first = folds.partition_point(|fold| fold.lines.last < lines.first);
    for fold in folds[first..].iter_mut().take_while(|fold| fold.lines.first <= lines.last) {
        if visit(fold, depth) {
            walk(&mut fold.children, lines, depth + 1, visit);
        }
    }
}

const EVERYWHERE: LineRange = LineRange::new(1, Line::MAX);

impl Fold {
    fn is_closed(&self, depth: usize, rules: Rules) -> bool {
        self.closed.unwrap_or(depth > rules.level)
    }
}

impl Folds {
    pub fn all(&self) -> &[Fold] {
        &self.top
    }

    /// A new 'foldlevel' takes back all opening and closing by hand.
    pub fn set_rules(&mut self, rules: Rules) {
        let old = std::mem::replace(&mut self.rules, rules);
        if old.level != rules.level {
            self.set_all(EVERYWHERE, None);
        } else if old != rules {
            self.refresh();
        }
    }

    fn refresh(&mut self) {
        let (rules, closed, mut hidden) = (self.rules, &mut self.closed, 0);
        closed.clear();
        walk(&mut self.top, EVERYWHERE, 1, &mut |fold, depth| {
            let hides = rules.enabled && fold.is_closed(depth, rules) && fold.lines.count() > rules.min_lines;
            if hides {
                closed.push((fold.lines, hidden));
                hidden += fold.lines.count() - 1;
            }
            !hides
        });
    }

    /// The closed fold that a line is in.
    #[inline]
    pub fn closed_at(&self, line: Line) -> Option<LineRange> {
        let index = self.closed.partition_point(|(fold, _)| fold.last < line);
        self.closed.get(index).map(|entry| entry.0).filter(|fold| fold.contains(line))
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
        match self.closed[..self.closed.partition_point(|(fold, _)| fold.first <= line)].last() {
            Some(&(fold, hidden)) => line - hidden - (line.min(fold.last) - fold.first),
            None => line,
        }
    }

    /// The first line of what is `count` lines or closed folds away.
    pub fn step(&self, line: Line, direction: Direction, count: usize) -> Line {
        let index = direction.step(self.index_of(line), count);
        match self.closed[..self.closed.partition_point(|(fold, hidden)| fold.first - hidden < index)].last()
        {
            Some(&(fold, hidden)) => index.saturating_add(hidden + fold.count() - 1),
            None => index,
        }
    }

    /// The folds that a line is in, outermost first.
    pub fn around(&self, line: Line) -> impl Iterator<Item = &Fold> {
        let outermost = holding(&self.top, line).map(|index| &self.top[index]);
        std::iter::successors(outermost, move |fold| Some(&fold.children[holding(&fold.children, line)?]))
    }

    pub fn depth(&self) -> usize {
        fn deepest(folds: &[Fold]) -> usize {
            folds.iter().map(|fold| 1 + deepest(&fold.children)).max().unwrap_or(0)
        }
        deepest(&self.top)
    }

    /// Opens or closes all folds that touch some lines.
    pub fn set_all(&mut self, lines: LineRange, closed: Option<bool>) {
        walk(&mut self.top, lines, 1, &mut |fold, _| {
            fold.closed = closed;
            true
        });
        self.refresh();
    }

    /// Opens the outermost closed folds that touch some lines.
    pub fn open_one_level(&mut self, lines: LineRange) {
        let rules = self.rules;
        walk(&mut self.top, lines, 1, &mut |fold, depth| {
            !fold.is_closed(depth, rules) || fold.closed.replace(false) == Some(false)
        });
        self.refresh();
    }

    /// Closes the innermost open fold around a line.
    pub fn close_one_level(&mut self, line: Line) {
        let rules = self.rules;
        let open =
            self.around(line).zip(1..).take_while(|(fold, depth)| !fold.is_closed(*depth, rules)).count();
        walk(&mut self.top, LineRange::one(line), 1, &mut |fold, depth| {
            fold.closed = if depth == open { Some(true) } else { fold.closed };
            depth < open
        });
        self.refresh();
    }

    /// Adds a closed fold. It grows to take in the folds that it overlaps.
    pub fn create(&mut self, mut lines: LineRange) {
        let (mut siblings, mut depth) = (&mut self.top, 1);
        while let Some(index) = holding(siblings, lines.first)
            .filter(|&index| siblings[index].lines.contains(lines.last) && depth < MAX_DEPTH)
        {
            siblings[index].closed = siblings[index].closed.or(Some(false));
            (siblings, depth) = (&mut siblings[index].children, depth + 1);
        }
        let (from, to) = (
            siblings.partition_point(|fold| fold.lines.last < lines.first),
            siblings.partition_point(|fold| fold.lines.first <= lines.last),
        );
        let children: Vec<Fold> = siblings.drain(from..to).collect();
        lines = children.iter().fold(lines, |all, fold| {
            LineRange::new(all.first.min(fold.lines.first), all.last.max(fold.lines.last))
        });
        siblings.insert(from, Fold { lines, closed: Some(true), children });
        self.refresh();
    }

    /// Removes the fold that is seen at a line, and gives it. Its children stay unless `whole`.
    pub fn delete(&mut self, line: Line, whole: bool) -> Option<Fold> {
        let (rules, mut siblings, mut depth) = (self.rules, &mut self.top, 1);
        let mut index = holding(siblings, line)?;
        while let Some(inner) =
            holding(&siblings[index].children, line).filter(|_| !siblings[index].is_closed(depth, rules))
        {
            (siblings, index, depth) = (&mut siblings[index].children, inner, depth + 1);
        }
        let mut fold = siblings.remove(index);
        if !whole {
            siblings.splice(index..index, std::mem::take(&mut fold.children));
        }
        self.refresh();
        Some(fold)
    }

    /// Some lines have been copied to `to`, and the folds that lie wholly in them go along.
    pub fn carry(&mut self, lines: LineRange, to: Line) {
        fn take(folds: &mut Vec<Fold>, lines: LineRange) -> Vec<Fold> {
            let mut taken: Vec<_> = folds
                .extract_if(.., |fold| lines.contains(fold.lines.first) && lines.contains(fold.lines.last))
                .collect();
            taken.extend(folds.iter_mut().flat_map(|fold| take(&mut fold.children, lines)));
            taken
        }
        let mut taken = take(&mut self.top, lines);
        walk(&mut taken, EVERYWHERE, 1, &mut |fold, _| {
            fold.lines =
                LineRange::new(fold.lines.first - lines.first + to, fold.lines.last - lines.first + to);
            true
        });
        let mut siblings = &mut self.top;
        while let Some(index) = holding(siblings, to) {
            siblings = &mut siblings[index].children;
        }
        siblings.extend(taken);
        siblings.sort_by_key(|fold| fold.lines.first);
        self.refresh();
    }

    /// A line has been broken in two, and the folds that ended with it take the new one too.
    pub fn extend_over(&mut self, line: Line) {
        walk(&mut self.top, LineRange::one(line), 1, &mut |fold, _| {
            fold.lines.last = fold.lines.last.max(line + 1);
            true
        });
        self.refresh();
    }

    /// Closes what is deeper than 'foldlevel', except around a line.
    pub fn close_away_from(&mut self, line: Line) {
        walk(&mut self.top, EVERYWHERE, 1, &mut |fold, _| {
            fold.closed = fold.closed.filter(|_| fold.lines.contains(line));
            true
        });
        self.refresh();
    }

    /// The `removed` lines from `at` are gone, and `added` others have come.
    pub fn adjust(&mut self, at: Line, removed: usize, added: usize) {
        fn follow(folds: &mut Vec<Fold>, at: Line, removed: usize, added: usize) {
            folds.retain_mut(|Fold { lines, children, .. }| {
                if lines.last >= at {
                    let first = if lines.first < at {
                        lines.first
                    } else {
                        lines.first.max(at + removed) - removed + added
                    };
                    *lines = LineRange::new(
                        first,
                        if lines.last >= at + removed { lines.last - removed + added } else { at - 1 },
                    );
                    follow(children, at, removed, added);
                }
                lines.count() > 0
            });
        }
        if !self.top.is_empty() {
            follow(&mut self.top, at, removed, added);
            self.refresh();
        }
    }

    /// Makes the folds anew from a level for each line. One that starts where an old one did stays
    /// open or closed.
    pub fn rebuild(&mut self, levels: impl Iterator<Item = Level>) {
        let (mut top, mut open, mut last) = (Vec::new(), Vec::<Fold>::new(), 0);
        let mut close_to = |open: &mut Vec<Fold>, depth: usize, last: Line| {
            while open.len() > depth
                && let Some(mut fold) = open.pop()
            {
                fold.lines.last = last;
                open.last_mut().map_or(&mut top, |parent| &mut parent.children).push(fold);
            }
        };
        for (level, line) in levels.zip(1..) {
            let depth = level.depth.min(MAX_DEPTH);
            close_to(
                &mut open,
                level.starts.map_or(depth, |from| depth.min(from.saturating_sub(1))),
                line - 1,
            );
            while open.len() < depth {
                let closed = self.around(line).nth(open.len()).and_then(|old| old.closed);
                open.push(Fold { lines: LineRange::one(line), closed, children: Vec::new() });
            }
            last = line;
        }
        close_to(&mut open, 0, last);
        self.top = top;
        self.refresh();
    }
}
