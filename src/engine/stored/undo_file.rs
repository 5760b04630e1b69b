//! An undo tree in a file, for exactly one text.

use std::io::{self, BufRead, Write};
use std::time::{Duration, UNIX_EPOCH};

use sha2::{Digest, Sha256};

use super::records;
use crate::base::pos::Pos;
use crate::engine::text::Text;
use crate::engine::undo::{Delta, Snapshot, Step, UndoTree};

const FIRST_LINE: &str = "vigrid undo 1\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    NotOurs,
    Damaged,
    /// It was written for another text.
    Outdated,
}

fn digest(text: &Text) -> Text {
    let hash =
        text.blocks(text.all()).fold(Sha256::new(), |hash, run| hash.chain_update(run.bytes)).finalize();
    Text::of_line(format!("{hash:x}").as_bytes())
}

pub fn is_ours(input: &mut impl BufRead) -> bool {
    records::starts_with(input, FIRST_LINE)
}

pub fn write(out: &mut impl Write, tree: &UndoTree, text: &Text) -> io::Result<()> {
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

pub fn read(input: &mut impl BufRead, text: &Text) -> Result<UndoTree, Refusal> {
    is_ours(input).then_some(()).ok_or(Refusal::NotOurs)?;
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
