//! Reading an undo file of Vim's. Its numbers have the highest byte first.

use std::collections::BTreeMap;
use std::time::{Duration, UNIX_EPOCH};

use sha2::{Digest, Sha256};

use super::undo_file::Refusal;
use crate::base::pos::{END_OF_LINE, Pos, Shape};
use crate::engine::changes::undo::{Delta, LineBackup, Seq, Snapshot, Step, UndoTree};
use crate::engine::disk::cipher::{self, Method, Stream};
use crate::engine::formats::binary::Binary;
use crate::engine::text::Text;

pub const MAGIC: &[u8] = b"Vim\x9fUnDo\xe5";

const VERSION: usize = 2;
const ENCRYPTED_VERSION: usize = 0x8002;
const STEP: usize = 0x5fd0;
const NO_MORE_STEPS: usize = 0xe7aa;
const ENTRY: usize = 0xf518;
const NO_MORE_ENTRIES: usize = 0x3581;
const WAS_EMPTY: usize = 2;

/// Stands for the `present` of a delta that reaches to the last line, until that is known.
const TO_THE_END: usize = usize::MAX;

type Outcome<T> = Result<T, Refusal>;

struct Reader<'a> {
    input: Binary<'a>,
    /// The two oldest methods encrypt the lines alone.
    lines_cipher: Option<Stream>,
}

/// `key` is the buffer's, and may be empty.
pub fn read(file: &[u8], text: &Text, key: &[u8]) -> Outcome<UndoTree> {
    let mut input = Binary(file.strip_prefix(MAGIC).ok_or(Refusal::NotOurs)?);
    let (mut whole, mut lines_cipher) = (Vec::new(), None);
    match input.big(2) {
        Some(VERSION) => {}
        Some(ENCRYPTED_VERSION) if key.is_empty() => return Err(Refusal::Encrypted),
        Some(ENCRYPTED_VERSION) => {
            let method = cipher::read_magic(&mut input).ok().filter(|method| !method.is_authenticated());
            let stream = method.and_then(|method| cipher::read_stream(method, key, &mut input).ok());
            let mut stream = stream.ok_or(Refusal::Undecipherable)?;
            if method == Some(Method::Blowfish2) {
                whole.extend(input.0);
                stream.decrypt(&mut whole);
                input = Binary(&whole);
            } else {
                lines_cipher = Some(stream);
            }
        }
        _ => return Err(Refusal::Incompatible),
    }
    Reader { input, lines_cipher }.tree(text)
}

fn digest(text: &Text) -> [u8; 32] {
    text.iter().fold(Sha256::new(), |hash, line| hash.chain_update(line).chain_update([0])).finalize().into()
}

impl Reader<'_> {
    fn number(&mut self, len: usize) -> Outcome<usize> {
        self.input.big(len).ok_or(Refusal::Corrupt("truncated"))
    }

    fn numbers<const N: usize>(&mut self) -> Outcome<[usize; N]> {
        let mut numbers = [0; N];
        numbers.iter_mut().try_for_each(|slot| self.number(4).map(|number| *slot = number))?;
        Ok(numbers)
    }

    fn pos(&mut self) -> Outcome<Pos> {
        self.numbers().map(|[line, col, _past_the_end]| Pos::new(line, col))
    }

    fn line(&mut self) -> Outcome<Vec<u8>> {
        let mut line = self.input.counted(4).ok_or(Refusal::Corrupt("line length"))?.to_vec();
        self.lines_cipher.iter_mut().for_each(|stream| stream.decrypt(&mut line));
        line.truncate(memchr::memchr(0, &line).unwrap_or(line.len()));
        Ok(line)
    }

    /// Of the optional fields there is only one, the number of a write.
    fn write_number(&mut self) -> Outcome<usize> {
        let mut write = 0;
        while let len @ 1.. = self.number(1)? {
            match self.number(1)? {
                1 => write = self.number(4)?,
                _ => _ = self.input.take(len),
            }
        }
        Ok(write)
    }

    fn tree(mut self, text: &Text) -> Outcome<UndoTree> {
        let written_for = self.input.array().ok_or(Refusal::Corrupt("hash"))?;
        if self.input.big(4) != Some(text.line_count()) || written_for != digest(text) {
            return Err(Refusal::Outdated);
        }
        let mut tree = UndoTree::default();
        let (backup, [line, col]) = (self.line()?, self.numbers()?);
        tree.line_backup =
            (line > 0).then(|| LineBackup { cursor: Pos::new(line, col), text: backup, properties: None });
        let [_oldest, newest, next_to_redo, count, last, _current, _time, _] = self.numbers()?;
        (tree.last, tree.writes) = (last, self.write_number()?);
        let mut preferred = Vec::new();
        loop {
            match self.number(2)? {
                STEP if tree.steps.len() < count => {}
                STEP => return Err(Refusal::Corrupt("num_head too small")),
                _ if tree.steps.len() != count => return Err(Refusal::Corrupt("num_head")),
                NO_MORE_STEPS => break,
                _ => return Err(Refusal::Corrupt("end marker")),
            }
            let [parent, _child, _later_sibling, earlier_sibling, seq] = self.numbers()?;
            if parent >= seq || seq > last {
                return Err(Refusal::Corrupt("uh_seq"));
            }
            preferred.extend((earlier_sibling == 0).then_some(seq));
            if tree.steps.insert(seq, self.step(parent)?).is_some() {
                return Err(Refusal::Corrupt("duplicate uh_seq"));
            }
        }
        tree.current = tree.steps.get(&next_to_redo).map_or(newest, |step| step.parent);
        preferred.push(next_to_redo);
        link(&mut tree, &preferred).ok_or(Refusal::Corrupt("header number"))?;
        measure(&mut tree, text.line_count()).ok_or(Refusal::Corrupt("line numbers"))?;
        Ok(tree)
    }

    fn step(&mut self, parent: Seq) -> Outcome<Step> {
        let (cursor, _cell, flags) = (self.pos()?, self.number(4)?, self.number(2)?);
        let marks = ('a'..='z').map(|name| Ok((name, self.pos()?))).collect::<Outcome<Vec<_>>>()?;
        let (start, end, [mode, wanted]) = (self.pos()?, self.pos()?, self.numbers()?);
        let shape = match mode as u8 {
            b'v' => Shape::Chars,
            b'V' => Shape::Lines,
            _ => Shape::Block,
        };
        let wanted = if wanted >= i32::MAX as usize { END_OF_LINE } else { wanted };
        let snapshot = Snapshot {
            marks: marks.into_iter().filter(|mark| mark.1.line > 0).collect(),
            visual: (start.line > 0 && end.line > 0).then_some((start, end, shape, wanted)),
            modified: true,
            is_empty: flags & WAS_EMPTY != 0,
        };
        let seconds = self.number(8)?.min(u32::MAX as usize);
        let (time, write) = (UNIX_EPOCH + Duration::from_secs(seconds as u64), self.write_number()?);
        let mut deltas = Vec::new();
        loop {
            match self.number(2)? {
                ENTRY => deltas.push(self.delta()?),
                NO_MORE_ENTRIES => break,
                _ => return Err(Refusal::Corrupt("entry end")),
            }
        }
        deltas.reverse();
        let (cursor, write) = (cursor.max(Pos::START), Some(write).filter(|&write| write > 0));
        Ok(Step {
            parent,
            children: Vec::new(),
            applied: false,
            deltas,
            cursor,
            snapshot,
            trail: None,
            time,
            write,
        })
    }

    /// An entry names the lines above and below those that it replaces.
    fn delta(&mut self) -> Outcome<Delta> {
        let [above, below, _, count] = self.numbers()?;
        let mut lines = Text::default();
        (0..count).try_for_each(|_| self.line().map(|line| lines.push(&line)))?;
        let present = if below == 0 { Some(TO_THE_END) } else { below.checked_sub(above + 1) };
        let present = present.ok_or(Refusal::Corrupt("line numbers"))?;
        Ok(Delta { at: above + 1, present, lines: lines.into(), properties: None })
    }
}

/// Gives each step its children, and marks those that are applied.
fn link(tree: &mut UndoTree, preferred: &[Seq]) -> Option<()> {
    let mut pairs: Vec<(Seq, Seq)> = tree.steps.iter().map(|(&seq, step)| (step.parent, seq)).collect();
    let mut ranks: BTreeMap<Seq, usize> = preferred.iter().copied().zip(1..).collect();
    let mut seq = tree.current;
    while seq != tree.root {
        ranks.insert(seq, usize::MAX);
        let step = tree.steps.get_mut(&seq)?;
        (step.applied, seq) = (true, step.parent);
    }
    pairs.sort_by_key(|(_, seq)| ranks.get(seq));
    for (parent, seq) in pairs {
        if parent == tree.root { &mut tree.first_steps } else { &mut tree.steps.get_mut(&parent)?.children }
            .push(seq);
    }
    Some(())
}

/// Goes through all states for how many lines each has, which some deltas need and all must fit.
fn measure(tree: &mut UndoTree, line_count: usize) -> Option<()> {
    let across = |step: &mut Step, count: usize| {
        step.deltas.iter_mut().rev().try_fold(count, |count, delta| {
            let below = (count + 1).checked_sub(delta.at)?;
            delta.present = if delta.present == TO_THE_END { below } else { delta.present };
            below.checked_sub(delta.present)?;
            if delta.present == count && delta.lines.line_count() == 0 {
                delta.lines = Text::of_line(b"").into();
            }
            Some(count - delta.present + delta.lines.line_count())
        })
    };
    let mut counts = BTreeMap::from([(tree.current, line_count)]);
    for (seq, step) in tree.steps.iter_mut().rev().filter(|(_, step)| step.applied) {
        counts.insert(step.parent, across(step, *counts.get(seq)?)?);
    }
    for (&seq, step) in tree.steps.iter_mut().filter(|(_, step)| !step.applied) {
        counts.insert(seq, across(step, *counts.get(&step.parent)?)?);
    }
    Some(())
}
