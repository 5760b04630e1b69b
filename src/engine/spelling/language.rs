//! All that one spell file knows.

use std::cell::{OnceCell, RefCell};
use std::ops::ControlFlow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::compound::Compounding;
use super::format::{Ending, Node, Sounds, Tree};
use super::letters::{self, Condition, Traits};
use super::sound::Folding;

pub type Pair = (Vec<u8>, Vec<u8>);

/// How often a `COMMON` word counts as seen from the start.
const COMMON: u32 = 10;

// The flags of a prefix that is not part of the words in the tree.
pub const RARE_PREFIX: u8 = 1;
pub const PREFIX_WITHOUT_SUFFIX: u8 = 2;

#[derive(Default)]
pub struct Language {
    /// Every word, in small letters.
    pub(super) folded: Tree,
    /// The words whose case follows no rule, as they are written.
    pub(super) kept: Tree,
    pub(super) prefixes: Tree,
    pub(super) conditions: Vec<(Vec<u8>, Condition)>,
    pub info: Vec<u8>,
    /// Two letters for each.
    pub regions: Vec<u8>,
    /// The characters that belong to a word if a letter follows.
    pub(super) midword: Vec<u8>,
    pub(super) compounding: Compounding,
    pub(super) syllables: Vec<u8>,
    pub(super) has_no_breaks: bool,
    pub(super) replacements: Vec<Pair>,
    pub(super) sound_replacements: Vec<Pair>,
    /// Groups of letters that are much alike, each followed by a slash.
    pub(super) similar: Vec<u8>,
    group_of: FxHashMap<u32, usize>,
    pub(super) folding: Option<Folding>,
    pub(super) suggests_no_splits: bool,
    pub(super) suggests_no_compounds: bool,
    /// What its `.sug` file must start with. 0 if it has none.
    pub sounds_stamp: usize,
    /// From that file, once suggestions have been asked for.
    pub sounds: OnceCell<Option<Sounds>>,
    /// How often good words have been on the screen.
    pub(super) seen: RefCell<IndexMap<Vec<u8>, u32, FxBuildHasher>>,
}

impl Language {
    /// The bit of a region in the regions of words.
    pub fn region_bit(&self, name: &[u8]) -> Option<u8> {
        self.regions.chunks(2).position(|known| known == name).map(|index| 1 << index)
    }

    /// Roughly, in bytes.
    pub fn size(&self) -> usize {
        5 * (self.folded.slots() + self.kept.slots() + self.prefixes.slots())
    }

    /// `None` if a letter beyond Latin-1 is in two groups.
    pub(super) fn set_similar(&mut self, groups: Vec<u8>) -> Option<()> {
        for (number, group) in groups.split(|&byte| byte == b'/').enumerate() {
            for code in letters::codes(group) {
                self.group_of.insert(code, number).is_none_or(|_| code < 0x100).then_some(())?;
            }
        }
        self.similar = groups;
        Some(())
    }

    pub(super) fn are_similar(&self, one: u32, other: u32) -> bool {
        self.group_of.get(&one).is_some_and(|group| self.group_of.get(&other) == Some(group))
    }

    pub(super) fn add_common(&mut self, word: &[u8]) {
        self.seen.get_mut().insert(word.into(), COMMON);
    }

    pub(super) fn note_seen(&self, word: &[u8]) {
        let mut seen = self.seen.borrow_mut();
        match seen.get_mut(word) {
            Some(count) => *count = (*count + 1).min(u16::MAX.into()),
            None => _ = seen.insert(word.into(), 1),
        }
    }

    pub(super) fn times_seen(&self, word: &[u8]) -> u32 {
        self.seen.borrow().get(word).copied().unwrap_or(0)
    }

    /// The ending of a word with a prefix before it, if one at this node of the prefixes may go there.
    pub(super) fn with_prefix(&self, prefix: Node, stem: &[u8], ending: Ending) -> Option<Ending> {
        let fits = |prefix: &Ending| {
            prefix.class == ending.class
                && !(prefix.regions & PREFIX_WITHOUT_SUFFIX != 0
                    && ending.traits().contains(Traits::HAS_AFFIX))
                && self.conditions[usize::from(prefix.bits)].1.fits_start(stem)
        };
        let is_rare = self.prefixes.endings(prefix).find(fits)?.regions & RARE_PREFIX != 0;
        Some(Ending { bits: ending.bits | if is_rare { Traits::RARE.bits() } else { 0 }, ..ending })
    }

    /// How a folded word with mixed case is written.
    pub(super) fn kept_form(&self, word: &[u8]) -> Option<Vec<u8>> {
        fn search(tree: &Tree, node: Node, rest: &[u32], found: &mut Vec<u32>, fuel: &mut u32) -> bool {
            let Some((&small, rest)) = rest.split_first() else { return tree.is_word(node) };
            let capital = Some(crate::base::chars::to_upper(small)).filter(|&it| it != small);
            *fuel = fuel.saturating_sub(1);
            [Some(small), capital].into_iter().flatten().any(|code| {
                found.push(code);
                *fuel > 0 && tree.after(node, code).is_some_and(|next| search(tree, next, rest, found, fuel))
                    || found.pop().is_none()
            })
        }
        let (codes, mut found) = (letters::codes(word).collect::<Vec<_>>(), Vec::new());
        search(&self.kept, Tree::ROOT, &codes, &mut found, &mut 10_000).then(|| letters::text_of(&found))
    }

    /// Visits each word as it is written, but no compounds. One that keeps its case has that trait.
    pub(super) fn each_word<B>(
        &self,
        visit: &mut dyn FnMut(&[u8], Ending) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.folded.each_word(&mut |word, node| {
            let usable = |it: &Ending| !it.traits().intersects(Traits::MIXED_CASE | Traits::ONLY_IN_COMPOUND);
            self.folded.endings(node).filter(usable).try_for_each(|ending| {
                if ending.class == 0 {
                    return visit(&ending.traits().applied_to(word), ending);
                }
                self.prefixes.each_word(&mut |prefix, node| match self.with_prefix(node, word, ending) {
                    Some(ending) => visit(&ending.traits().applied_to(&[prefix, word].concat()), ending),
                    None => ControlFlow::Continue(()),
                })
            })
        })?;
        self.kept.each_word(&mut |word, node| {
            let usable = |it: &Ending| it.class == 0 && !it.traits().contains(Traits::ONLY_IN_COMPOUND);
            self.kept.endings(node).filter(usable).try_for_each(|ending| visit(word, ending))
        })
    }
}
