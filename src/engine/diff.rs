//! Where some texts differ from each other.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

use super::text::Text;
use crate::base::bytes::{Scan, is_white};
use crate::base::pos::Line;

/// One difference: for each text, the lines that it has there. An empty range is before its line.
pub type Block = Vec<Range<Line>>;

/// A line as it is compared under the items of 'diffopt'.
pub fn compared(line: &[u8], options: &str) -> Vec<u8> {
    let has = |item| options.split(',').any(|listed| listed == item);
    let line = if has("iwhite") || has("iwhiteeol") { line.trim_white_end() } else { line };
    let mut line = if has("icase") {
        crate::base::chars::map_chars(line, crate::base::chars::fold)
    } else {
        line.to_vec()
    };
    if has("iwhiteall") {
        line.retain(|&byte| !is_white(byte));
    } else if has("iwhite") {
        line.iter_mut().filter(|byte| is_white(**byte)).for_each(|byte| *byte = b' ');
        line.dedup_by(|next, last| *next == b' ' && *last == b' ');
    }
    line
}

fn hunks(old: &Text, new: &Text, options: &str) -> Vec<[Range<Line>; 2]> {
    let mut input = InternedInput::default();
    input.update_before(old.iter().map(|line| compared(line, options)));
    input.update_after(new.iter().map(|line| compared(line, options)));
    let is_histogram = options.contains("histogram") || options.contains("patience");
    let mut diff = Diff::compute(if is_histogram { Algorithm::Histogram } else { Algorithm::Myers }, &input);
    diff.postprocess_no_heuristic(&input);
    let all = diff
        .hunks()
        .map(|hunk| [hunk.before, hunk.after].map(|lines| lines.start as Line + 1..lines.end as Line + 1));
    let is_blank =
        |text: &Text, lines: &Range<Line>| lines.clone().all(|line| text.line(line).skip_white().is_empty());
    all.filter(|[gone, come]| !(options.contains("iblank") && is_blank(old, gone) && is_blank(new, come)))
        .collect()
}

/// Each text is compared with the first, and differences that touch become one.
pub fn blocks(texts: &[&Text], options: &str) -> Vec<Block> {
    let Some((base, others)) = texts.split_first() else { return Vec::new() };
    let mut all: Vec<_> = others
        .iter()
        .zip(1..)
        .flat_map(|(text, index)| hunks(base, text, options).into_iter().map(move |hunk| (index, hunk)))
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
