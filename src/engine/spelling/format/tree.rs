//! A set of words as a tree of bytes, in which words that end alike share their branches.

use std::ops::ControlFlow;

use super::{Fault, put_number};
use crate::base::chars;
use crate::engine::formats::binary::Binary;
use crate::engine::spelling::letters::{LONGEST_WORD, Traits};

// In a file, these stand where the byte of a branch would.
const PLAIN_END: u8 = 0;
const SHARED: u8 = 1;
const END_WITH_BYTE: u8 = 2;
const END_WITH_TWO_BYTES: u8 = 3;

/// Stands for a branch that is not read yet, or a node that is not counted yet.
const UNKNOWN: u32 = u32::MAX;

/// One way in which a word is known. A word has several if it has several cases or classes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ending {
    /// Of a word, its [`Traits`]. Of a prefix, the number of its condition.
    pub bits: u16,
    /// The prefix that it may take, or its part in a compound. 0 is none.
    pub class: u8,
    /// Of a word, a bit for each of its regions. Of a prefix, its flags.
    pub regions: u8,
}

impl Ending {
    pub fn traits(self) -> Traits {
        Traits::from_bits_retain(self.bits)
    }

    pub fn is_in(self, regions: u8) -> bool {
        !self.traits().contains(Traits::REGIONAL) || self.regions & regions != 0
    }

    pub(super) fn packed(self) -> u32 {
        u32::from(self.bits) | u32::from(self.class) << 16 | u32::from(self.regions) << 24
    }

    fn unpacked(link: u32) -> Ending {
        Ending { bits: link as u16, class: (link >> 16) as u8, regions: (link >> 24) as u8 }
    }
}

pub type Node = usize;

/// A node takes a slot for itself and one for each branch. Its own has the number of its branches and of the
/// words below it. A branch has a byte and a node, or 0 and an [`Ending`]; those come first.
#[derive(Default)]
pub struct Tree {
    pub(super) bytes: Vec<u8>,
    pub(super) links: Vec<u32>,
}

impl Tree {
    pub const ROOT: Node = 0;

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn slots(&self) -> usize {
        self.bytes.len()
    }

    fn branches(&self, node: Node) -> impl Iterator<Item = (u8, u32)> + Clone {
        let slots = node + 1..node + 1 + self.bytes.get(node).map_or(0, |&count| usize::from(count));
        slots.map(|slot| (self.bytes[slot], self.links[slot]))
    }

    pub fn endings(&self, node: Node) -> impl Iterator<Item = Ending> + Clone {
        self.branches(node).take_while(|branch| branch.0 == 0).map(|branch| Ending::unpacked(branch.1))
    }

    pub fn is_word(&self, node: Node) -> bool {
        self.bytes.get(node + 1) == Some(&0)
    }

    fn children(&self, node: Node) -> impl Iterator<Item = (u8, Node)> {
        self.branches(node).filter(|branch| branch.0 != 0).map(|(byte, link)| (byte, link as Node))
    }

    fn child(&self, node: Node, byte: u8) -> Option<Node> {
        let bytes = &self.bytes[node + 1..][..usize::from(self.bytes[node])];
        memchr::memchr(byte, bytes).filter(|_| byte != 0).map(|index| self.links[node + 1 + index] as Node)
    }

    /// Where a character leads.
    pub fn after(&self, node: Node, code: u32) -> Option<Node> {
        match code {
            _ if self.is_empty() => None,
            ..0x80 => self.child(node, code as u8),
            _ => chars::encoded(code).into_iter().try_fold(node, |node, byte| self.child(node, byte)),
        }
    }

    /// Visits each character that can come next, with where it leads.
    pub fn each_character(&self, node: Node, visit: &mut dyn FnMut(u32, Node)) {
        fn finish(tree: &Tree, node: Node, code: u32, missing: u32, visit: &mut dyn FnMut(u32, Node)) {
            if missing == 0 {
                return visit(code, node);
            }
            for (byte, child) in tree.children(node) {
                finish(tree, child, code << 6 | u32::from(byte & 0x3f), missing - 1, visit);
            }
        }
        for (byte, child) in self.children(node) {
            match byte.leading_ones() {
                len @ 2..=4 => finish(self, child, u32::from(byte & 0x7f >> len), len - 1, visit),
                _ => visit(byte.into(), child),
            }
        }
    }

    /// Visits the words in the order of their numbers, each with its node.
    pub fn each_word<B>(&self, visit: &mut dyn FnMut(&[u8], Node) -> ControlFlow<B>) -> ControlFlow<B> {
        type Visit<'a, B> = &'a mut dyn FnMut(&[u8], Node) -> ControlFlow<B>;
        fn below<B>(tree: &Tree, node: Node, word: &mut Vec<u8>, visit: Visit<B>) -> ControlFlow<B> {
            if tree.is_word(node) {
                visit(word, node)?;
            }
            tree.children(node).try_for_each(|(byte, child)| {
                word.push(byte);
                below(tree, child, word, visit)?;
                word.pop();
                ControlFlow::Continue(())
            })
        }
        below(self, Tree::ROOT, &mut Vec::new(), visit)
    }

    /// How many words come before this one.
    pub fn number_of(&self, word: &[u8]) -> Option<usize> {
        let (mut node, mut number) = (Tree::ROOT, 0);
        for &byte in word {
            let earlier = self.children(node).take_while(|child| child.0 != byte);
            number += usize::from(self.is_word(node))
                + earlier.map(|child| self.links[child.1] as usize).sum::<usize>();
            node = self.children(node).find(|child| child.0 == byte)?.1;
        }
        Some(number)
    }

    pub fn word_numbered(&self, mut number: usize) -> Option<(Vec<u8>, Node)> {
        let (mut node, mut word) = (Tree::ROOT, Vec::new());
        while !(self.is_word(node) && number == 0) {
            number -= usize::from(self.is_word(node));
            let holds_it = |child: &(u8, Node)| {
                number.checked_sub(self.links[child.1] as usize).map(|rest| number = rest).is_none()
            };
            let (byte, child) = self.children(node).find(holds_it)?;
            word.push(byte);
            node = child;
        }
        Some((word, node))
    }

    /// `conditions` is given for a tree of prefixes, and is how many there are.
    pub(super) fn read(input: &mut Binary, conditions: Option<usize>) -> Result<Tree, Fault> {
        let (size, mut tree, mut starts) = (input.big(4).ok_or(Fault::Cut)?, Tree::default(), Vec::new());
        if size > i32::MAX as usize / 4 {
            return Err(Fault::Malformed);
        }
        // The slots whose nodes are still to come, the next one last.
        let mut waiting: Vec<Option<usize>> = if size > 0 { vec![None] } else { Vec::new() };
        while let Some(parent) = waiting.pop() {
            let (node, count) = (tree.slots(), input.byte().filter(|&count| count > 0).ok_or(Fault::Cut)?);
            if node + usize::from(count) >= size {
                return Err(Fault::Malformed);
            }
            parent.into_iter().for_each(|slot| tree.links[slot] = node as u32);
            tree.push(count, UNKNOWN);
            for _ in 0..count {
                let (byte, link) = read_branch(input, conditions.is_some()).ok_or(Fault::Cut)?;
                if byte == 0 && conditions.is_some_and(|count| usize::from(link as u16) >= count) {
                    return Err(Fault::Malformed);
                }
                tree.push(byte, link);
            }
            let is_unread = |&slot: &usize| tree.bytes[slot] != 0 && tree.links[slot] == UNKNOWN;
            waiting.extend((node + 1..tree.slots()).rev().filter(is_unread).map(Some));
            starts.resize(tree.slots(), false);
            starts[node] = true;
        }
        let is_sound = |slot: usize| {
            starts[slot] || tree.bytes[slot] == 0 || starts.get(tree.links[slot] as usize) == Some(&true)
        };
        if !(0..tree.slots()).all(is_sound) {
            return Err(Fault::Malformed);
        }
        tree.counted().ok_or(Fault::Malformed)
    }

    pub(super) fn push(&mut self, byte: u8, link: u32) {
        self.bytes.push(byte);
        self.links.push(link);
    }

    /// Counts the words below each node. `None` if a word is too long or goes round for ever, or there are
    /// more than can be numbered.
    pub(super) fn counted(mut self) -> Option<Tree> {
        fn count(tree: &mut Tree, heights: &mut [u8], node: Node, depth: usize) -> Option<()> {
            if heights[node] == 0 && depth <= LONGEST_WORD {
                let (mut words, mut height) = (u32::from(tree.is_word(node)), 1);
                for slot in node + 1..=node + usize::from(tree.bytes[node]) {
                    if tree.bytes[slot] != 0 {
                        let child = tree.links[slot] as Node;
                        count(tree, heights, child, depth + 1)?;
                        words = words.checked_add(tree.links[child])?;
                        height = height.max(heights[child].checked_add(1)?);
                    }
                }
                (tree.links[node], heights[node]) = (words, height);
            }
            (heights[node] > 0).then_some(())
        }
        let mut heights = vec![0; self.slots()];
        if !self.is_empty() {
            count(&mut self, &mut heights, Tree::ROOT, 0)?;
        }
        Some(self)
    }

    /// A node is written after the first branch to it, whose place the other branches name. The slots of
    /// this tree are in that order already.
    pub(super) fn write(&self, out: &mut Vec<u8>, has_prefixes: bool) {
        fn mark_owners(tree: &Tree, node: Node, next: &mut usize, owns: &mut [bool]) {
            *next = node + 1 + usize::from(tree.bytes[node]);
            for ((byte, link), slot) in tree.branches(node).zip(node + 1..) {
                if byte != 0 && link as usize == *next {
                    owns[slot] = true;
                    mark_owners(tree, *next, next, owns);
                }
            }
        }
        put_number(out, 4, self.slots());
        let (mut owns, mut node) = (vec![false; self.slots()], Tree::ROOT);
        if !self.is_empty() {
            mark_owners(self, Tree::ROOT, &mut 0, &mut owns);
        }
        while let Some(&count) = self.bytes.get(node) {
            out.push(count);
            for ((byte, link), slot) in self.branches(node).zip(node + 1..) {
                match byte {
                    0 => write_ending(out, Ending::unpacked(link), has_prefixes),
                    _ if owns[slot] => out.push(byte),
                    _ => out.extend([SHARED, (link >> 16) as u8, (link >> 8) as u8, link as u8, byte]),
                }
            }
            node += 1 + usize::from(count);
        }
    }
}

fn read_branch(input: &mut Binary, is_prefix: bool) -> Option<(u8, u32)> {
    let ending = match input.byte()? {
        SHARED => return input.big(3).zip(input.byte()).map(|(node, byte)| (byte, node as u32)),
        byte @ 4.. => return Some((byte, UNKNOWN)),
        kind if is_prefix => {
            let regions = if kind == END_WITH_BYTE { input.byte()? } else { 0 };
            Ending { regions, class: input.byte()?, bits: input.big(2)? as u16 }
        }
        PLAIN_END => Ending::default(),
        kind => {
            let traits =
                Traits::from_bits_retain(input.little(if kind == END_WITH_BYTE { 1 } else { 2 })? as u16);
            let mut byte_for = |flag| if traits.contains(flag) { input.byte() } else { Some(0) };
            let (regions, class) = (byte_for(Traits::REGIONAL)?, byte_for(Traits::HAS_CLASS)?);
            Ending { bits: (traits - Traits::HAS_CLASS).bits(), class, regions }
        }
    };
    Some((0, ending.packed()))
}

fn write_ending(out: &mut Vec<u8>, ending: Ending, is_prefix: bool) {
    let [low, high] =
        (ending.bits | if ending.class > 0 { Traits::HAS_CLASS.bits() } else { 0 }).to_le_bytes();
    if is_prefix {
        out.extend(if ending.regions == 0 { vec![PLAIN_END] } else { vec![END_WITH_BYTE, ending.regions] });
        out.push(ending.class);
        return put_number(out, 2, ending.bits.into());
    }
    match (low, high) {
        (0, 0) => out.push(PLAIN_END),
        (_, 0) => out.extend([END_WITH_BYTE, low]),
        _ => out.extend([END_WITH_TWO_BYTES, low, high]),
    }
    out.extend(ending.traits().contains(Traits::REGIONAL).then_some(ending.regions));
    out.extend((ending.class > 0).then_some(ending.class));
}
