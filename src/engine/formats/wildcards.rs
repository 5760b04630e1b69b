//! Finding the files that a name with `*`, `**`, `?`, `[]` and `{}` stands for.

use crate::base::bytes::Scan;
use crate::base::error::Result;
use crate::base::interrupt;
use crate::engine::pattern::{Flags, Pattern, Plain, glob_to_pattern};
use crate::os::path;

/// How deep `**` goes.
const MAX_DEPTH: usize = 100;
/// How many names the braces of one pattern may make.
const MAX_ALTERNATIVES: usize = 1000;

/// The bytes that no backslash protects, with their offsets.
fn unescaped(text: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let mut escaped = false;
    text.iter().copied().enumerate().filter(move |&(_, byte)| {
        let was_escaped = std::mem::replace(&mut escaped, false);
        escaped = !was_escaped && byte == b'\\' && cfg!(unix);
        !was_escaped && !escaped
    })
}

pub fn has_wildcards(name: &[u8]) -> bool {
    unescaped(name).any(|(_, byte)| b"*?[{".contains(&byte))
}

/// Takes away the backslashes that protect a character.
pub fn unescape(name: &[u8]) -> Vec<u8> {
    let (mut out, mut bytes) = (Vec::new(), name.iter().copied().peekable());
    while let Some(byte) = bytes.next() {
        let protects = |next: &u8| byte == b'\\' && (cfg!(unix) || b" %#|\"".contains(next));
        out.push(bytes.next_if(protects).unwrap_or(byte));
    }
    out
}

/// Whether `name` matches a pattern in which `*` also crosses folders.
pub fn matches(glob: &[u8], name: &[u8], ignore_case: bool) -> bool {
    let pattern = glob_to_pattern(glob)
        .and_then(|source| Pattern::cached(&source, Flags { ignore_case, ..Flags::default() }));
    pattern.and_then(|pattern| pattern.is_match(name, &Plain)).unwrap_or(false)
}

/// The names that `{a,b}` makes, in order.
pub fn alternatives(pattern: &[u8]) -> Vec<Vec<u8>> {
    let (mut done, mut pending) = (Vec::new(), vec![pattern.to_vec()]);
    while let Some(name) = pending.pop().filter(|_| done.len() + pending.len() < MAX_ALTERNATIVES) {
        let Some(cuts) = first_braces(&name) else {
            done.push(name);
            continue;
        };
        let (before, after) = (&name[..cuts[0]], &name[cuts[cuts.len() - 1] + 1..]);
        pending.extend(cuts.windows(2).rev().map(|cut| [before, &name[cut[0] + 1..cut[1]], after].concat()));
    }
    done
}

/// The offsets of the first `{`, its commas and its `}`, if it has commas.
fn first_braces(name: &[u8]) -> Option<Vec<usize>> {
    let (mut cuts, mut depth) = (Vec::new(), 0);
    for (at, byte) in unescaped(name) {
        depth += usize::from(byte == b'{');
        if depth == 1 && b"{,}".contains(&byte) {
            cuts.push(at);
        }
        match byte {
            b'}' if depth == 1 => return Some(cuts).filter(|cuts| cuts.len() > 2),
            b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// The files that are there, sorted. A link counts even if it leads nowhere.
pub fn find(pattern: &[u8], ignore_case: bool) -> Result<Vec<Vec<u8>>> {
    let mut all = Vec::new();
    for pattern in alternatives(pattern) {
        let mut found = Vec::new();
        walk(Vec::new(), &pattern, ignore_case, 0, &mut found)?;
        // A folder's contents come right after it, whatever else starts with its name.
        found.sort_by_cached_key(|name| {
            name.iter().map(|&byte| if byte == b'/' { 0 } else { byte }).collect::<Vec<u8>>()
        });
        found.dedup();
        all.extend(found);
    }
    Ok(all)
}

/// `done` is empty or ends in a separator, unless `rest` is empty.
fn walk(mut done: Vec<u8>, rest: &[u8], ignore_case: bool, depth: usize, found: &mut Vec<Vec<u8>>) -> Result {
    interrupt::check()?;
    if rest.is_empty() {
        found.extend(path::to_path(&done).symlink_metadata().is_ok().then_some(done));
        return Ok(());
    }
    let (part, tail) = rest.split_while(|byte| byte != b'/');
    let (separator, tail) = (tail.upto(1), tail.after(1));
    if !(has_wildcards(part) || ignore_case && part.iter().any(u8::is_ascii_alphabetic)) {
        done.extend([&unescape(part), separator].concat());
        return walk(done, tail, ignore_case, depth, found);
    }
    if part == b"**" && !separator.is_empty() && !(tail.is_empty() && done.is_empty()) {
        walk(done.clone(), tail, ignore_case, depth, found)?;
    }
    // As in the shell, `.*` takes in the folder itself and its parent.
    let own_entries = has_wildcards(part).then(|| [b".".to_vec(), b"..".to_vec()]);
    let entries = std::fs::read_dir(path::to_path(if done.is_empty() { b"." } else { &done }))
        .into_iter()
        .flatten()
        .flatten();
    for name in entries
        .map(|entry| entry.file_name().into_encoded_bytes())
        .chain(own_entries.into_iter().flatten())
        .filter(|name| name[0] != b'.' || part[0] == b'.')
    {
        let below = [&done, &name[..], b"/"].concat();
        if part.starts_with(b"**") && depth < MAX_DEPTH && path::is_folder(&below) {
            walk(below, rest, ignore_case, depth + 1, found)?;
        }
        if matches(part, &name, ignore_case) {
            walk([&done, &name, separator].concat(), tail, ignore_case, depth, found)?;
        }
    }
    Ok(())
}
