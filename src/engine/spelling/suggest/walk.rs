//! Finding the words of a tree that a few slips would turn into a given one.

use std::time::Instant;

use super::cost;
use crate::base::interrupt;
use crate::engine::spelling::format::{Node, Tree};
use crate::engine::spelling::language::{Language, Pair};
use crate::engine::spelling::letters;

/// A word of the tree, and what it stands for.
pub struct Hit {
    pub word: Vec<u8>,
    pub node: Node,
    /// How many characters of the bad text it takes.
    pub taken: usize,
    pub cost: u32,
}

/// A `REP` item.
pub type Replacement = [Vec<u32>; 2];

pub fn replacements(pairs: &[Pair]) -> Vec<Replacement> {
    pairs.iter().map(|(from, to)| [from, to].map(|side| letters::codes(side).collect())).collect()
}

pub fn is_over(deadline: Option<Instant>) -> bool {
    interrupt::is_set() || deadline.is_some_and(|deadline| Instant::now() > deadline)
}

pub struct Walk<'a> {
    pub tree: &'a Tree,
    pub bad: &'a [u32],
    pub replacements: &'a [Replacement],
    /// What knows which letters are similar.
    pub language: Option<&'a Language>,
    pub limit: u32,
    /// A word that takes fewer characters than this counts only if it leaves so much of the limit.
    pub whole: (usize, u32),
    pub deadline: Option<Instant>,
}

/// The slip that came last, after which some others would only be a dearer way to the same word.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Deletion,
    Insertion,
    Other,
}

#[derive(Default)]
struct Progress {
    good: Vec<u32>,
    hits: rustc_hash::FxHashMap<(Vec<u32>, usize), (Node, u32)>,
    steps: usize,
    is_over: bool,
}

impl Walk<'_> {
    /// The words for any beginning of the bad text, each at its lowest cost.
    pub fn hits(&self) -> Vec<Hit> {
        let mut progress = Progress::default();
        self.step(&mut progress, Tree::ROOT, 0, 0, Last::Other);
        let hit = |((word, taken), (node, cost)): ((Vec<u32>, _), _)| Hit {
            word: letters::text_of(&word),
            node,
            taken,
            cost,
        };
        progress.hits.into_iter().map(hit).collect()
    }

    /// Goes on with some letters in place of `len` bad ones.
    fn put(
        &self,
        progress: &mut Progress,
        (node, at, cost): (Node, usize, u32),
        codes: &[u32],
        len: usize,
        price: u32,
    ) {
        if cost + price <= self.limit
            && let Some(next) = codes.iter().try_fold(node, |node, &code| self.tree.after(node, code))
        {
            progress.good.extend(codes);
            self.step(progress, next, at + len, cost + price, Last::Other);
            progress.good.truncate(progress.good.len() - codes.len());
        }
    }

    fn step(&self, progress: &mut Progress, node: Node, at: usize, cost: u32, last: Last) {
        progress.steps += 1;
        progress.is_over |= progress.steps.is_multiple_of(1024) && is_over(self.deadline);
        if progress.is_over {
            return;
        }
        if self.tree.is_word(node) && at > 0 && (at >= self.whole.0 || cost + self.whole.1 <= self.limit) {
            let known = progress.hits.entry((progress.good.clone(), at)).or_insert((node, cost));
            known.1 = known.1.min(cost);
        }
        let (here, rest, room) = ((node, at, cost), &self.bad[at..], self.limit - cost);
        let wrong = rest.first().copied();
        wrong.into_iter().for_each(|same| self.put(progress, here, &[same], 1, 0));
        if room < cost::SIMILAR {
            return;
        }
        let deletion = if at > 0 && wrong == Some(self.bad[at - 1]) { cost::DOUBLED } else { cost::DELETION };
        if wrong.is_some() && last != Last::Insertion && deletion <= room {
            self.step(progress, node, at + 1, cost + deletion, Last::Deletion);
        }
        self.tree.each_character(node, &mut |right, next| {
            if Some(right) == wrong {
                return;
            }
            let insertion =
                if progress.good.last() == Some(&right) { cost::UNDOUBLED } else { cost::INSERTION };
            let is_similar = |wrong| self.language.is_some_and(|it| it.are_similar(wrong, right));
            let substitution =
                wrong.map(|wrong| if is_similar(wrong) { cost::SIMILAR } else { cost::SUBSTITUTION });
            progress.good.push(right);
            if let Some(price) = substitution.filter(|&price| price <= room) {
                self.step(progress, next, at + 1, cost + price, Last::Other);
            }
            if last != Last::Deletion && insertion <= room {
                self.step(progress, next, at, cost + insertion, Last::Insertion);
            }
            progress.good.pop();
        });
        if room >= cost::REPLACEMENT {
            self.rearrange(progress, here);
        }
    }

    fn rearrange(&self, progress: &mut Progress, here: (Node, usize, u32)) {
        let rest = &self.bad[here.1..];
        let is_letter = |code: u32| self.language.is_none() || letters::is_letter(code);
        if let [a, b, ..] = *rest
            && a != b
            && is_letter(a)
            && is_letter(b)
        {
            self.put(progress, here, &[b, a], 2, cost::SWAP);
        }
        if let [a, b, c, ..] = *rest
            && a != c
            && is_letter(a)
            && is_letter(c)
        {
            for order in [[c, b, a], [b, c, a], [c, a, b]] {
                self.put(progress, here, &order, 3, cost::FAR_SWAP);
            }
        }
        for [from, to] in
            self.replacements.iter().filter(|it| it[0].first() == rest.first() && rest.starts_with(&it[0]))
        {
            self.put(progress, here, to, from.len(), cost::REPLACEMENT);
        }
    }
}
