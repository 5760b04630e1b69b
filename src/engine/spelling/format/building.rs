//! Gathering words, and making the smallest tree that has them.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Ending, Tree};
use crate::engine::spelling::letters::{LONGEST_WORD, Traits};

/// The place of a shared node takes three bytes in a file.
const MOST_SLOTS: usize = 1 << 24;

#[derive(Default)]
pub struct WordSet {
    /// All words, one after the other.
    letters: Vec<u8>,
    words: Vec<Word>,
}

#[derive(Clone, Copy)]
struct Word {
    start: u32,
    len: u8,
    ending: Ending,
}

/// The branches of each distinct node. A link is the index of another, or an ending.
type Nodes = IndexSet<Vec<(u8, u32)>, FxBuildHasher>;

impl WordSet {
    /// `None` if there is no room. A word that no file can hold is left out.
    pub fn add(&mut self, word: &[u8], ending: Ending) -> Option<()> {
        if word.len() < LONGEST_WORD && word.iter().all(|&byte| byte > 3) {
            self.letters.try_reserve(word.len()).and(self.words.try_reserve(1)).ok()?;
            self.words.push(Word {
                start: self.letters.len().try_into().ok()?,
                len: word.len() as u8,
                ending,
            });
            self.letters.extend(word);
        }
        Some(())
    }

    /// A word that is in all of `all_regions` counts as having none. For prefixes there is no such thing.
    pub fn into_tree(self, all_regions: Option<u8>) -> Option<Tree> {
        let WordSet { letters, mut words } = self;
        let text = |word: &Word| &letters[word.start as usize..][..word.len.into()];
        words.sort_unstable_by(|a, b| (text(a), a.ending).cmp(&(text(b), b.ending)));
        if let Some(all) = all_regions {
            words.dedup_by(|later, kept| {
                let is_same = (text(later), later.ending.bits, later.ending.class)
                    == (text(kept), kept.ending.bits, kept.ending.class);
                kept.ending.regions |= if is_same { later.ending.regions } else { 0 };
                is_same
            });
            for Word { ending, .. } in &mut words {
                let is_regional = ending.regions & all != all;
                ending.bits |= if is_regional { Traits::REGIONAL.bits() } else { 0 };
                ending.regions &= if is_regional { all } else { 0 };
            }
        }
        let (mut nodes, mut tree) = (Nodes::default(), Tree::default());
        if !words.is_empty() {
            let root = intern(&letters, &words, 0, &mut nodes)?;
            lay_out(&nodes, root, &mut vec![0; nodes.len()], &mut tree);
        }
        tree.counted().filter(|tree| tree.slots() <= MOST_SLOTS)
    }
}

/// The node for some sorted words that share their first `depth` bytes.
fn intern(letters: &[u8], words: &[Word], depth: usize, nodes: &mut Nodes) -> Option<u32> {
    let next =
        |word: &Word| if depth < usize::from(word.len) { letters[word.start as usize + depth] } else { 0 };
    let mut branches = Vec::new();
    for group in words.chunk_by(|a, b| next(a) == next(b)) {
        match next(&group[0]) {
            0 => branches.extend(group.iter().map(|word| (0, word.ending.packed()))),
            byte => branches.push((byte, intern(letters, group, depth + 1, nodes)?)),
        }
    }
    branches.dedup();
    (branches.len() <= usize::from(u8::MAX)).then(|| nodes.insert_full(branches).0 as u32)
}

/// `places` has the slot of each node that is in the tree already.
fn lay_out(nodes: &Nodes, index: u32, places: &mut [u32], tree: &mut Tree) -> u32 {
    let (branches, start) = (&nodes[index as usize], tree.slots());
    if places[index as usize] == 0 {
        places[index as usize] = start as u32;
        tree.push(branches.len() as u8, 0);
        branches.iter().for_each(|&(byte, link)| tree.push(byte, link));
        for (&(_, child), slot) in branches.iter().zip(start + 1..).filter(|(branch, _)| branch.0 != 0) {
            tree.links[slot] = lay_out(nodes, child, places, tree);
        }
    }
    places[index as usize]
}
