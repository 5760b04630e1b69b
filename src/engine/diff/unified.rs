//! Differences in the forms that the `diff` program writes.

use std::ops::Range;

use super::Hunk;
use crate::base::pos::Line;
use crate::engine::text::Text;

/// The hunks in what `diff` has written, in its normal form or the unified one with no context.
pub fn read_hunks(output: &[u8]) -> Vec<Hunk> {
    let numbers = |text: &str| {
        let (first, second) =
            text.split_once(',').map_or((text, None), |(first, second)| (first, second.parse::<u32>().ok()));
        Some((first.parse::<u32>().ok()? as Line, second.map(|second| second as Line)))
    };
    let unified = |line: &str| {
        let (old, new) = line.strip_prefix("@@ -")?.split_once(" @@")?.0.split_once(" +")?;
        Some([numbers(old)?, numbers(new)?].map(|(first, count)| {
            if count == Some(0) { first + 1..first + 1 } else { first..first + count.unwrap_or(1) }
        }))
    };
    let normal = |line: &str| {
        let (old, new) = line.split_once(['a', 'c', 'd'])?;
        let side = |(first, last): (Line, Option<Line>), empty_for| {
            if line.contains(empty_for) {
                first + 1..first + 1
            } else {
                first..last.unwrap_or(first).max(first) + 1
            }
        };
        Some([side(numbers(old)?, 'a'), side(numbers(new)?, 'd')])
    };
    String::from_utf8_lossy(output)
        .lines()
        .filter_map(|line| unified(line).or_else(|| normal(line)))
        .collect()
}

/// Gives each hunk `context` lines on both sides, and groups those that then touch. `old_lines` is the
/// length of the old text.
pub fn with_context(hunks: &[Hunk], context: usize, old_lines: usize) -> Vec<(Hunk, &[Hunk])> {
    let groups = hunks.chunk_by(|one, next| next[0].start - one[0].end <= context.saturating_mul(2));
    let widened = |group: &[Hunk]| {
        let (first, last) = (&group[0], &group[group.len() - 1]);
        let above = context.min(first[0].start.min(first[1].start) - 1);
        let below = context.min(old_lines + 1 - last[0].end);
        [0, 1].map(|side| first[side].start - above..last[side].end + below)
    };
    groups.map(|group| (widened(group), group)).collect()
}

pub fn write_hunks(old: &Text, new: &Text, hunks: &[Hunk], context: usize) -> Vec<u8> {
    let heading = |lines: &Range<Line>| match lines.len() {
        0 => format!("{},0", lines.start - 1),
        1 => lines.start.to_string(),
        count => format!("{},{count}", lines.start),
    };
    let write = |out: &mut Vec<u8>, sign: &[u8], text: &Text, lines: Range<Line>| {
        lines.for_each(|line| out.extend([sign, text.line(line), b"\n"].concat()))
    };
    let mut out = Vec::new();
    for (whole, group) in with_context(hunks, context, old.line_count()) {
        out.extend(format!("@@ -{} +{} @@\n", heading(&whole[0]), heading(&whole[1])).bytes());
        let mut written = whole[1].start;
        for [gone, come] in group.iter().cloned() {
            write(&mut out, b" ", new, std::mem::replace(&mut written, come.end)..come.start);
            write(&mut out, b"-", old, gone);
            write(&mut out, b"+", new, come);
        }
        write(&mut out, b" ", new, written..whole[1].end);
    }
    out
}
