//! `:sort` and `:uniq`

use std::cmp::Ordering;

use crate::action::navigation::search;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::base::pos::{LineRange, Pos};
use crate::command::ex::Addresses::WholeFile;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern, find_end};
use crate::engine::text::Text;

const fn rearranging(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).range(WholeFile).bang().modifies().protects(up_to_pattern_end)
}

pub const COMMANDS: &[ExCommand] = &[
    rearranging("sor[t]", sort).doc("Sort lines, or with ! in reverse"),
    rearranging("uni[q]", drop_repeats).doc("Drop lines that repeat the one above"),
];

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

/// The flags of a command, and the pattern that picks what is compared.
struct Manner {
    flags: Vec<u8>,
    pattern: Option<Pattern>,
}

impl Manner {
    fn parse(editor: &mut Editor, args: &Args, known: &[u8]) -> Result<Manner> {
        let (before, rest) = args.text.split_while(|flag| known.contains(&flag));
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
        if let Some(at) = after.iter().position(|flag| !known.contains(flag)) {
            return Err(invalid_argument(&after[at..]));
        }
        Ok(Manner { flags: [before, after].concat(), pattern })
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    /// What is compared of each line, with the line.
    fn keys<'a>(&self, editor: &'a Editor, lines: LineRange) -> Result<Vec<(&'a [u8], &'a [u8])>> {
        let (mut keys, around) = (Vec::with_capacity(lines.count()), editor.surroundings());
        for line in editor.text().lines(lines) {
            let key = match self.pattern.as_ref().map(|pattern| pattern.find(line, 0, &around)).transpose()? {
                None => line,
                Some(None) => &[],
                Some(Some(found)) if self.has(b'r') => &line[found.range()],
                Some(Some(found)) => &line[found.range().end..],
            };
            keys.push((key, line));
        }
        Ok(keys)
    }

    fn are_same(&self, one: &[u8], other: &[u8]) -> bool {
        one == other || self.has(b'i') && one.eq_ignore_ascii_case(other)
    }
}

fn sort(editor: &mut Editor, args: &Args) -> Result {
    let manner = Manner::parse(editor, args, FLAGS)?;
    let has = |flag| manner.has(flag);
    if b"bfnox".iter().filter(|&&flag| has(flag)).count() > 1 {
        bail!(474, "Invalid argument");
    }
    let keys = manner.keys(editor, args.range)?;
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
        lines.dedup_by(|one, other| manner.are_same(one, other));
    }
    let changed = differing(editor, args.range, lines);
    replace(editor, args.range, changed)
}

fn drop_repeats(editor: &mut Editor, args: &Args) -> Result {
    let manner = Manner::parse(editor, args, b"ilru \t")?;
    let is_kept = |repeats: usize| if args.bang { repeats > 1 } else { repeats == 1 || !manner.has(b'u') };
    let keys = manner.keys(editor, args.range)?;
    let runs = keys.chunk_by(|one, other| manner.are_same(one.0, other.0));
    let lines = runs.filter(|run| is_kept(run.len())).map(|run| run[0].1).collect();
    let changed = differing(editor, args.range, lines);
    replace(editor, args.range, changed)
}

/// `None` if the lines are there already.
fn differing(editor: &Editor, old: LineRange, lines: Vec<&[u8]>) -> Option<Text> {
    (!lines.iter().copied().eq(editor.text().lines(old))).then(|| lines.into_iter().collect())
}

fn replace(editor: &mut Editor, old: LineRange, lines: Option<Text>) -> Result {
    if let Some(lines) = lines {
        let count = lines.line_count();
        editor.replace_lines(old.first, old.count(), lines)?;
        editor.report_line_count(old.count(), count);
        editor.mark_change(Pos::new(old.first, 0), Pos::new(old.first + count.max(1) - 1, 0));
    }
    let start = editor.first_non_blank(old.first.min(editor.last_line()));
    editor.set_cursor(start);
    Ok(())
}
