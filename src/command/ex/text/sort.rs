//! `:sort`

use std::cmp::Ordering;

use crate::action::navigation::search;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::base::pos::Pos;
use crate::command::ex::Addresses::WholeFile;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern, find_end};
use crate::engine::text::Text;

pub const COMMANDS: &[ExCommand] = &[ExCommand::new("sor[t]", sort)
    .range(WholeFile)
    .bang()
    .modifies()
    .protects(up_to_pattern_end)
    .doc("Sort lines, or with ! in reverse")];

const FLAGS: &[u8] = b"bfilnorux \t";

fn up_to_pattern_end(text: &[u8]) -> usize {
    match text.after(text.span(|flag| FLAGS.contains(&flag))) {
        [delimiter, rest @ ..] if !b"|\"".contains(delimiter) => {
            text.len() - rest.len() + find_end(rest, *delimiter, true) + 1
        }
        _ => 0,
    }
}

/// The first whole number in a radix. A line with none goes before all others.
fn integer(text: &[u8], radix: u32) -> Option<i64> {
    let start = text
        .iter()
        .position(|&byte| char::from(byte).is_digit(radix.max(if radix == 2 { 2 } else { 10 })))?;
    let digits = match (&text[start..], radix) {
        ([b'0', b'x' | b'X', rest @ ..], 16) | ([b'0', b'b' | b'B', rest @ ..], 2) => rest,
        (digits, _) => digits,
    };
    let value = digits
        .iter()
        .map_while(|&byte| char::from(byte).to_digit(radix))
        .fold(0i64, |sum, digit| sum.saturating_mul(radix.into()).saturating_add(digit.into()));
    Some(if text[..start].ends_with(b"-") { -value } else { value })
}

fn float(text: &[u8]) -> f64 {
    let text = text.skip_white();
    let text = text.strip_prefix(b"+").map_or(text, Scan::skip_white);
    let number = text.upto(text.span(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte)));
    let longest = (1..=number.len().min(64)).rev().find_map(|len| number[..len].to_str().ok()?.parse().ok());
    longest.unwrap_or(if text.is_empty() { f64::MIN } else { 0.0 })
}

/// Keeps lines with equal keys in their order. Each half is sorted on a core of its own.
fn sorted<'a, K: Send>(
    keys: Vec<(&'a [u8], &'a [u8])>,
    key: impl Fn(&'a [u8]) -> K,
    compare: impl Fn(&K, &K) -> Ordering + Sync,
) -> Vec<&'a [u8]> {
    let mut keyed: Vec<(K, &[u8])> = keys.into_iter().map(|(part, line)| (key(part), line)).collect();
    let by_key = |one: &(K, &[u8]), other: &(K, &[u8])| compare(&one.0, &other.0);
    if keyed.len() > 10_000 {
        let half = keyed.len() / 2;
        let (front, back) = keyed.split_at_mut(half);
        std::thread::scope(|scope| {
            scope.spawn(|| front.sort_by(by_key));
            back.sort_by(by_key);
        });
    }
    keyed.sort_by(by_key);
    keyed.into_iter().map(|(_, line)| line).collect()
}

fn sort(editor: &mut Editor, args: &Args) -> Result {
    let (before, rest) = args.text.split_while(|flag| FLAGS.contains(&flag));
    let (pattern, after) = match rest {
        [] => (None, rest),
        [letter, ..] if letter.is_ascii_alphabetic() => return Err(invalid_argument(rest)),
        [delimiter, rest @ ..] => {
            let (source, after) = search::split_pattern(editor, rest, *delimiter);
            let after =
                after.ok_or_else(|| err!(654, "Missing delimiter after search pattern").about(rest))?;
            let last = || {
                editor
                    .search
                    .patterns
                    .last()
                    .map(|saved| saved.source.clone())
                    .ok_or_else(search::no_previous_pattern)
            };
            let source = if source.is_empty() { last()? } else { source };
            (
                Some(Pattern::new(
                    &source,
                    Flags { smart_case: false, magic: true, ..editor.pattern_flags() },
                )?),
                after,
            )
        }
    };
    if let Some(at) = after.iter().position(|flag| !FLAGS.contains(flag)) {
        return Err(invalid_argument(&after[at..]));
    }
    let has = |flag: u8| before.contains(&flag) || after.contains(&flag);
    if b"bfnox".iter().filter(|&&flag| has(flag)).count() > 1 {
        bail!(474, "Invalid argument");
    }
    let (text, around) = (editor.text(), editor.surroundings());
    let mut keys = Vec::with_capacity(args.range.count());
    for line in text.lines(args.range) {
        let found = pattern.as_ref().map(|pattern| pattern.find(line, 0, &around)).transpose()?;
        keys.push((
            found.map_or(line, |found| {
                found.map_or(
                    &[],
                    |found| if has(b'r') { &line[found.range()] } else { &line[found.range().end..] },
                )
            }),
            line,
        ));
    }
    let radix = [(b'n', 10), (b'x', 16), (b'o', 8), (b'b', 2)].into_iter().find(|&(flag, _)| has(flag));
    let mut lines = match radix {
        Some((_, radix)) => sorted(keys, |part| integer(part, radix), Ord::cmp),
        None if has(b'f') => sorted(keys, float, f64::total_cmp),
        None if has(b'i') => sorted(keys, <[u8]>::to_ascii_lowercase, Ord::cmp),
        None => sorted(keys, |part| part, Ord::cmp),
    };
    if args.bang {
        lines.reverse();
    }
    if has(b'u') {
        lines.dedup_by(|one, other| one == other || has(b'i') && one.eq_ignore_ascii_case(other));
    }
    let (is_changed, count) = (!lines.iter().copied().eq(text.lines(args.range)), lines.len());
    if is_changed {
        let lines: Text = lines.into_iter().collect();
        editor.replace_lines(args.range.first, args.range.count(), lines)?;
        editor.report_line_count(args.range.count(), count);
        editor.mark_change(Pos::new(args.range.first, 0), Pos::new(args.range.first + count - 1, 0));
    }
    let start = editor.first_non_blank(args.range.first);
    editor.set_cursor(start);
    Ok(())
}
