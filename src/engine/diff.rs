//! Where some texts differ from each other.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

use super::text::Text;
use crate::base::bytes::{Scan, is_white};
use crate::base::chars;
use crate::base::pos::Line;

/// One difference: for each text, the lines that it has there. An empty range is before its line.
pub type Block = Vec<Range<Line>>;

/// A line as it is compared under the items of 'diffopt'.
pub fn compared<'a>(line: &'a [u8], options: &str) -> std::borrow::Cow<'a, [u8]> {
    if !options.contains("iwhite") && !options.contains("icase") {
        return line.into();
    }
    let has = |item| options.split(',').any(|listed| listed == item);
    let line = if has("iwhite") || has("iwhiteeol") { line.trim_white_end() } else { line };
    let mut line = if has("icase") { chars::map_chars(line, chars::fold) } else { line.to_vec() };
    if has("iwhiteall") {
        line.retain(|&byte| !is_white(byte));
    } else if has("iwhite") {
        line.iter_mut().filter(|byte| is_white(**byte)).for_each(|byte| *byte = b' ');
        line.dedup_by(|next, last| *next == b' ' && *last == b' ');
    }
    line.into()
}

/// The lines that differ, in the old text and in the new.
pub type Hunk = [Range<Line>; 2];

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

pub fn hunks(old: &Text, new: &Text, options: &str) -> Vec<Hunk> {
    let mut input = InternedInput::default();
    input.update_before(old.iter().map(|line| compared(line, options)));
    input.update_after(new.iter().map(|line| compared(line, options)));
    let is_histogram = options.contains("histogram") || options.contains("patience");
    let mut diff = Diff::compute(if is_histogram { Algorithm::Histogram } else { Algorithm::Myers }, &input);
    if options.contains("indent-heuristic") {
        diff.postprocess_lines(&input)
    } else {
        diff.postprocess_no_heuristic(&input)
    }
    let all = diff
        .hunks()
        .map(|hunk| [hunk.before, hunk.after].map(|lines| lines.start as Line + 1..lines.end as Line + 1));
    let is_blank =
        |text: &Text, lines: &Range<Line>| lines.clone().all(|line| text.line(line).skip_white().is_empty());
    all.filter(|[gone, come]| !(options.contains("iblank") && is_blank(old, gone) && is_blank(new, come)))
        .collect()
}

/// Each text is compared with the first, and differences that touch become one.
pub fn blocks(texts: &[Text], mut compare: impl FnMut(&Text, &Text) -> Vec<Hunk>) -> Vec<Block> {
    let Some((base, others)) = texts.split_first() else { return Vec::new() };
    let mut all: Vec<_> = others
        .iter()
        .zip(1..)
        .flat_map(|(text, index)| compare(base, text).into_iter().map(move |hunk| (index, hunk)))
        .collect();
    all.sort_by_key(|(_, [in_base, _])| in_base.start);
    // How many lines each text is ahead of the first.
    let (mut shifts, mut blocks, mut all) =
        (vec![0isize; texts.len()], Vec::new(), all.into_iter().peekable());
    while let Some(mut span) = all.peek().map(|(_, [in_base, _])| in_base.clone()) {
        let before = shifts.clone();
        while let Some((index, [in_base, own])) = all.next_if(|(_, [in_base, _])| in_base.start <= span.end) {
            span.end = span.end.max(in_base.end);
            shifts[index] = own.end as isize - in_base.end as isize;
        }
        blocks.push(
            before
                .iter()
                .zip(&shifts)
                .map(|(&before, &after)| {
                    span.start.saturating_add_signed(before)..span.end.saturating_add_signed(after)
                })
                .collect(),
        );
    }
    blocks
}
