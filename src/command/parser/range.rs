//! The addresses before a command, such as `'a,/end/-1`.

use bstr::ByteSlice;

use super::Addresses;
use crate::base::bytes::Scan;
use crate::base::error::{Result, bail, err, invalid_range};
use crate::base::pos::{Direction, Line, LineRange, Pos};
use crate::editor::{Address, Editor};
use crate::engine::pattern;
use crate::state::navigation::quickfix::StackId;
use crate::state::navigation::search::SavedPattern;
use crate::state::{Context, opt};

/// A range as it was given, which may be out of bounds or backwards.
#[derive(Clone, Copy)]
pub struct Given {
    pub first: i64,
    pub last: i64,
    /// How many addresses there were.
    pub count: usize,
}

/// The current, the lowest and the highest address.
pub fn bounds(ed: &Editor, addresses: Addresses) -> [i64; 3] {
    let buffers = |loaded_only: bool| {
        let mut numbers =
            ed.buffers.iter().filter(|buffer| !loaded_only || buffer.loaded).map(|buffer| buffer.id.0);
        let first = numbers.next().unwrap_or(1);
        [ed.buffer().id.0, first, numbers.next_back().unwrap_or(first)]
    };
    let bounds = match addresses {
        Addresses::Nothing | Addresses::CursorLine | Addresses::WholeFile => {
            [ed.cursor().line, 1, ed.last_line()]
        }
        Addresses::Number | Addresses::Count => [ed.cursor().line, 1, ed.last_line()],
        Addresses::Errors(is_local) => {
            let stack = if is_local { ed.window().locations } else { Some(StackId::QUICKFIX) };
            let list = stack.and_then(|stack| ed.error_lists[stack].list());
            let valid = |count: usize| {
                list.map_or(0, |list| {
                    list.entries().iter().take(count).filter(|entry| entry.message.is_valid).count()
                })
            };
            [valid(list.map_or(0, |list| list.index + 1)).max(1), 1, valid(usize::MAX).max(1)]
        }
        Addresses::Windows => {
            let windows = ed.numbered_windows(ed.tab_index);
            [windows.iter().position(|&id| id == ed.current).unwrap_or(0) + 1, 1, windows.len()]
        }
        Addresses::Arguments => {
            [(ed.window().argument + 1).min(ed.arguments().len()), 1, ed.arguments().len()]
        }
        Addresses::LoadedBuffers => buffers(true),
        Addresses::Buffers => buffers(false),
        Addresses::Tabs => [ed.tab_index + 1, 1, ed.tabs.len()],
    };
    bounds.map(|bound| bound as i64)
}

/// The length of the range at the start of `text`.
pub fn range_len(text: &[u8]) -> usize {
    let mut at = 0;
    loop {
        at += match text.after(at) {
            [b'\\', b'/' | b'?' | b'&', ..] | [b'\'', _, ..] => 2,
            [delimiter @ (b'/' | b'?'), rest @ ..] => pattern::find_end(rest, *delimiter, true) + 2,
            [c, ..] if b" \t0123456789.$%+-,;'*".contains(c) => 1,
            _ => return at.min(text.len()),
        };
    }
}

pub fn parse(ed: &mut Editor, mut text: &[u8], addresses: Addresses) -> Result<Given> {
    if addresses == Addresses::Count && text.iter().any(|byte| b".$%+-".contains(byte)) {
        return Err(invalid_range());
    }
    let [mut current, lowest, highest] = bounds(ed, addresses);
    let mut given = Given { first: current, last: current, count: 0 };
    loop {
        text = text.skip_white();
        (given.first, given.last) = (given.last, current);
        let mut is_given = true;
        if let Some(rest) = text.strip_prefix(b"%") {
            given = Given { first: lowest.min(highest), last: highest, count: given.count + 1 };
            text = rest;
        } else if let Some(rest) = text.strip_prefix(b"*") {
            given = Given {
                first: mark(ed, b'<', addresses)?,
                last: mark(ed, b'>', addresses)?,
                count: given.count + 1,
            };
            text = rest;
        } else {
            let address = address(ed, &mut text, addresses, current, given.count > 0)?;
            (is_given, given.last) = (address.is_some(), address.unwrap_or(current));
        }
        given.count += 1;
        match text.skip_white() {
            [b',', rest @ ..] => text = rest,
            [b';', rest @ ..] => {
                (current, text) = (given.last.min(highest), rest);
                if counts_lines(addresses) && current > 0 {
                    let pos = ed.clamped(Pos::new(current as usize, ed.cursor().col));
                    ed.set_cursor(pos);
                }
            }
            [] if given.count == 1 => {
                return Ok(Given { first: given.last, count: is_given.into(), ..given });
            }
            [] => return Ok(given),
            rest => bail!(492, "Not an editor command: {}", rest.as_bstr()),
        }
    }
}

pub fn counts_lines(addresses: Addresses) -> bool {
    matches!(addresses, Addresses::Nothing | Addresses::CursorLine | Addresses::WholeFile)
}

/// A range of lines, which must exist.
pub fn line_range(ed: &mut Editor, text: &[u8]) -> Result<LineRange> {
    let Given { first, last, .. } = parse(ed, text, Addresses::CursorLine)?;
    if first.min(last) < 0 || first.max(last) > ed.last_line() as i64 {
        return Err(invalid_range());
    }
    if first > last {
        bail!(493, "Backwards range given");
    }
    Ok(LineRange::new((first as usize).max(1), (last as usize).max(1)))
}

/// The line that the start of `text` names, as after `:move`, and the rest. It may be line 0.
pub fn line_address<'a>(ed: &mut Editor, text: &'a [u8]) -> Result<(Line, &'a [u8])> {
    let (line, rest) = any_address(ed, text)?;
    let line = line.and_then(|line| usize::try_from(line).ok()).filter(|&line| line <= ed.last_line());
    Ok((line.ok_or_else(invalid_range)?, rest))
}

/// The same for a line that need not exist.
pub fn any_address<'a>(ed: &mut Editor, mut text: &'a [u8]) -> Result<Address<'a>> {
    let current = ed.cursor().line as i64;
    Ok((address(ed, &mut text, Addresses::CursorLine, current, false)?, text.skip_white()))
}

fn mark(ed: &Editor, name: u8, addresses: Addresses) -> Result<i64> {
    if !counts_lines(addresses) {
        return Err(invalid_range());
    }
    match ed.mark(name.into()) {
        Some(place) if place.buffer == ed.buffer().id && place.pos.line > 0 => Ok(place.pos.line as i64),
        None if !name.is_ascii_alphanumeric() && !b"'`\"^.[]<>(){}".contains(&name) => {
            bail!(78, "Unknown mark")
        }
        _ => bail!(20, "Mark not set"),
    }
}

fn address(
    ed: &mut Editor,
    text: &mut &[u8],
    addresses: Addresses,
    current: i64,
    is_last: bool,
) -> Result<Option<i64>> {
    let too_large = || err!(1247, "Line number out of range");
    let mut found: Option<i64> = None;
    loop {
        *text = text.skip_white();
        let from = found.unwrap_or(current);
        let (line, rest) = match (*text, found) {
            ([b'.', rest @ ..], None) => (current, rest),
            ([b'$', rest @ ..], None) => (bounds(ed, addresses)[2], rest),
            ([b'\''], None) => (current, &[][..]),
            ([b'\'', rest @ ..], None) => (mark(ed, rest.at(0), addresses)?, rest.after(1)),
            ([b'/' | b'?' | b'\\', ..], _) if !counts_lines(addresses) => return Err(invalid_range()),
            ([delimiter @ (b'/' | b'?'), rest @ ..], _) => {
                let len = pattern::find_end(rest, *delimiter, ed.get(opt::MAGIC));
                let source =
                    if *delimiter == b'?' { rest[..len].replace(r"\?", "?") } else { rest[..len].to_vec() };
                let typed = (!source.is_empty()).then(|| SavedPattern {
                    source,
                    magic: ed.get(opt::MAGIC),
                    no_smart_case: false,
                });
                if typed.is_some() && !ed.modifiers.keep_patterns {
                    ed.search.patterns.unhighlighted = false;
                    (ed.search.patterns.of_search, ed.search.patterns.substitute_is_newer) =
                        (typed.clone(), false);
                }
                let pattern = typed.or_else(|| ed.search.patterns.last().cloned());
                (search(ed, pattern, from, Direction::forward_if(*delimiter == b'/'))?, rest.after(len + 1))
            }
            ([b'\\', kind @ (b'/' | b'?' | b'&'), rest @ ..], _) => {
                let patterns = &ed.search.patterns;
                let pattern =
                    if *kind == b'&' { &patterns.of_substitute } else { &patterns.of_search }.clone();
                (search(ed, pattern, from, Direction::forward_if(*kind != b'?'))?, rest)
            }
            ([sign @ (b'+' | b'-'), rest @ ..], _) => {
                let (by, rest) = rest.split_number().unwrap_or((1, rest));
                // An offset forward counts from the end of a closed fold.
                let fold = ed
                    .window()
                    .folds
                    .closed_at(from.max(0) as usize)
                    .filter(|_| counts_lines(addresses) && is_last && !ed.is_under(Context::GLOBAL));
                let from = fold.map_or(from, |fold| fold.last as i64);
                let line =
                    if *sign == b'+' { from.checked_add(by as i64) } else { from.checked_sub(by as i64) };
                (line.filter(|_| by < i64::MAX as usize).ok_or_else(too_large)?, rest)
            }
            _ => match text.split_number() {
                Some((number, rest)) => (
                    found
                        .unwrap_or(0)
                        .checked_add(number as i64)
                        .filter(|&line| line < i64::MAX)
                        .ok_or_else(too_large)?,
                    rest,
                ),
                None => return Ok(found),
            },
        };
        (found, *text) = (Some(line), rest);
    }
}

/// The nearest line after or before `from` in which the pattern matches.
fn search(ed: &mut Editor, saved: Option<SavedPattern>, from: i64, direction: Direction) -> Result<i64> {
    let saved = saved.ok_or_else(|| err!(35, "No previous regular expression"))?;
    let pattern = ed.compile_saved(&saved)?;
    let (last, wraps) = (ed.last_line(), ed.get(opt::WRAPSCAN));
    let from = (from.max(0) as usize).min(last);
    let lines: Box<dyn Iterator<Item = Line>> = match direction {
        Direction::Forward => Box::new((from + 1..=last).chain((1..=from).filter(|_| wraps))),
        Direction::Backward => Box::new((1..from).rev().chain((from.max(1)..=last).rev().filter(|_| wraps))),
    };
    for line in lines {
        if let Some(found) = pattern.find_in_line(ed.text(), line, 0, &ed.surroundings())? {
            return Ok(found.start().line.min(last) as i64);
        }
    }
    let source = saved.source.as_bstr();
    match direction {
        _ if wraps => bail!(486, "Pattern not found: {source}"),
        Direction::Forward => bail!(385, "Search hit BOTTOM without match for: {source}"),
        Direction::Backward => bail!(384, "Search hit TOP without match for: {source}"),
    }
}
