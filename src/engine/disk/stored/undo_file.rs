//! An undo tree in a file, for exactly one text.

use std::io::{self, BufRead, Write};
use std::time::{Duration, UNIX_EPOCH};

use sha2::{Digest, Sha256};

use super::records;
use crate::base::pos::Pos;
use crate::engine::changes::undo::{Delta, Snapshot, Step, UndoTree};
use crate::engine::disk::cipher::sealed::{self, Sealing};
use crate::engine::text::Text;

const FIRST_LINE: &str = "vigrid undo 1\n";
/// A whole file of version 1 follows, sealed.
const SEALED_LINE: &str = "vigrid undo 2\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    NotOurs,
    Damaged,
    /// It was written for another text.
    Outdated,
    /// A part of a file of Vim's, by the name that Vim has for it.
    Corrupt(&'static str),
    Incompatible,
    /// The buffer has no key.
    Encrypted,
    Undecipherable,
}

fn digest(text: &Text) -> Text {
    let hash =
        text.blocks(text.all()).fold(Sha256::new(), |hash, run| hash.chain_update(run.bytes)).finalize();
    Text::of_line(format!("{hash:x}").as_bytes())
}

pub fn is_ours(start: &[u8]) -> bool {
    is_readable(start) || start.starts_with(SEALED_LINE.as_bytes())
}

pub fn is_readable(start: &[u8]) -> bool {
    start.starts_with(FIRST_LINE.as_bytes())
}

/// `key` may be empty.
pub fn write(out: &mut impl Write, tree: &UndoTree, text: &Text, key: &[u8]) -> io::Result<()> {
    if key.is_empty() {
        return write_plain(out, tree, text);
    }
    out.write_all(SEALED_LINE.as_bytes())?;
    let mut sealed = io::BufWriter::with_capacity(1 << 16, Sealing::new(out, key)?);
    write_plain(&mut sealed, tree, text).and_then(|()| sealed.flush())
}

pub fn read(input: &mut impl BufRead, text: &Text, key: &[u8]) -> Result<UndoTree, Refusal> {
    if !input.fill_buf().is_ok_and(|start| start.starts_with(SEALED_LINE.as_bytes())) {
        return read_plain(input, text);
    }
    input.consume(SEALED_LINE.len());
    let plain = Some(key)
        .filter(|key| !key.is_empty())
        .map(|key| sealed::unseal(input, key))
        .ok_or(Refusal::Encrypted)?;
    if plain.is_empty() { Err(Refusal::Undecipherable) } else { read_plain(&mut &plain[..], text) }
}

fn write_plain(out: &mut impl Write, tree: &UndoTree, text: &Text) -> io::Result<()> {
    out.write_all(FIRST_LINE.as_bytes())?;
    records::write(
        out,
        &[&[tree.steps.len(), tree.root, tree.current, tree.last, tree.writes][..], &tree.first_steps]
            .concat(),
        &digest(text),
    )?;
    for (&seq, step) in &tree.steps {
        let time = step.time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() as usize;
        let own = [
            seq,
            step.parent,
            step.applied.into(),
            step.deltas.len(),
            step.cursor.line,
            step.cursor.col,
            time,
            step.write.unwrap_or(0),
            step.snapshot.is_empty.into(),
        ];
        records::write(out, &[&own[..], &step.children].concat(), &Text::default())?;
        step.deltas
            .iter()
            .try_for_each(|delta| records::write(out, &[delta.at, delta.present], &delta.lines.to_text()))?;
    }
    Ok(())
}

fn read_plain(input: &mut impl BufRead, text: &Text) -> Result<UndoTree, Refusal> {
    records::starts_with(input, FIRST_LINE).then_some(()).ok_or(Refusal::NotOurs)?;
    let (numbers, written_for) = records::read(input).ok_or(Refusal::Damaged)?;
    let [count, root, current, last, writes, ref first_steps @ ..] = numbers[..] else {
        return Err(Refusal::Damaged);
    };
    (written_for == digest(text)).then_some(()).ok_or(Refusal::Outdated)?;
    let mut tree = UndoTree::default();
    (tree.root, tree.current, tree.last, tree.writes, tree.first_steps) =
        (root, current, last, writes, first_steps.into());
    tree.steps = (0..count).map(|_| read_step(input)).collect::<Option<_>>().ok_or(Refusal::Damaged)?;
    // Each step comes after its parent, so no walk through the tree can go round for ever.
    let is_child =
        |parent, seq: &usize| tree.steps.get(seq).is_some_and(|step| step.parent == parent && *seq > parent);
    let is_known = |seq| seq == root || tree.steps.contains_key(&seq);
    let is_sound = tree.steps.iter().all(|(&seq, step)| {
        step.parent < seq
            && seq <= last
            && is_known(step.parent)
            && step.children.iter().all(|child| is_child(seq, child))
    });
    if is_sound && is_known(current) && first_steps.iter().all(|seq| is_child(root, seq)) {
        Ok(tree)
    } else {
        Err(Refusal::Damaged)
    }
}

fn read_step(input: &mut impl BufRead) -> Option<(usize, Step)> {
    let [seq, parent, applied, count, line, col, time, write, is_empty, ref children @ ..] =
        records::read(input)?.0[..]
    else {
        return None;
    };
    let delta = |_| {
        records::read(input).and_then(|(numbers, lines)| {
            Some(Delta {
                at: *numbers.first().filter(|&&at| at > 0)?,
                present: *numbers.get(1)?,
                lines: lines.into(),
                properties: None,
            })
        })
    };
    let step = Step {
        parent,
        children: children.into(),
        applied: applied > 0,
        deltas: (0..count).map(delta).collect::<Option<_>>()?,
        cursor: Pos::new(line.max(1), col),
        snapshot: Snapshot { modified: true, is_empty: is_empty > 0, ..Snapshot::default() },
        trail: None,
        time: UNIX_EPOCH.checked_add(Duration::from_secs(time as u64))?,
        write: Some(write).filter(|&write| write > 0),
    };
    Some((seq, step))
}
