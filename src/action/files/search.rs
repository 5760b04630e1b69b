//! Looking for a file in a list of folders such as 'path', downward with `**` and upward with `;`.

use super::modifiers::escape_name;
use super::{expand, runtime};
use crate::action::asking::callback;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error;
use crate::base::error::Result;
use crate::base::error::bail;
use crate::editor::Editor;
use crate::engine::formats::wildcards;
use crate::engine::script::Value;
use crate::os::path;
use crate::state::opt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    File,
    Folder,
}

/// The folders that one item of the list stands for, nearest first.
fn folders(ed: &Editor, item: &[u8]) -> Result<Vec<Vec<u8>>> {
    if item.len() > 4096 {
        error::bail!(854, "Path too long for completion");
    }
    let (start, stops) = item.split_once_str(";").map_or((item, None), |(start, stops)| (start, Some(stops)));
    let start = match start {
        [b'.'] | [b'.', b'/', ..] if !ed.buffer().name.is_empty() => {
            [&escape_name(path::head(&ed.buffer().file.path)), &start[1..]].concat()
        }
        _ => expand::variables(start),
    };
    if start
        .split_str("**")
        .skip(1)
        .any(|after| !matches!(after.iter().find(|byte| !byte.is_ascii_digit()), None | Some(b'/')))
    {
        error::bail!(343, "Invalid path: '**[number]' must be at the end of the path or be followed by '/'.");
    }
    let (fixed, wild) = start.split_at(
        start
            .find_byte(b'*')
            .map_or(start.len(), |star| start[..star].rfind_byte(b'/').map_or(0, |slash| slash + 1)),
    );
    let mut bases = vec![wildcards::unescape(fixed)];
    if let Some(stops) = stops {
        let stops: Vec<Vec<u8>> = stops.split_str(";").map(expand::variables).collect();
        let first = path::full(&path::join(&bases[0], b"."));
        let upward = std::iter::successors(Some(&first[..]), |folder| {
            (!stops.iter().any(|stop| stop == folder) && folder.len() > 1).then(|| path::head(folder))
        });
        bases = upward.map(<[u8]>::to_vec).collect();
    }
    let mut found = Vec::new();
    for base in bases {
        let (pattern, depth) =
            wild.split_once_str("**").map_or((wild.to_vec(), usize::MAX), |(before, after)| {
                let (depth, after) = Scan::split_number(after).unwrap_or((30, after));
                (
                    [before, b"**", after].concat(),
                    depth + [before, after].concat().split_str("/").filter(|part| !part.is_empty()).count(),
                )
            });
        let mut below = if wild.is_empty() {
            Vec::new()
        } else {
            wildcards::find(&path::join(&path::join(&escape_name(&base), &pattern), b""), false)?
        };
        below.retain(|folder| {
            folder[base.len()..].split_str("/").filter(|part| !part.is_empty()).count() <= depth
        });
        found.extend((wild.is_empty() || pattern == b"**" && base.is_empty()).then_some(base));
        found.extend(below);
    }
    Ok(found)
}

/// Every match, each once. A file may also have one of 'suffixesadd'.
pub fn find(ed: &Editor, name: &[u8], list: &str, wanted: Wanted) -> Result<Vec<Vec<u8>>> {
    let is_placed = path::is_absolute(name) || name.starts_with(b"./") || name.starts_with(b"../");
    let items = if is_placed { vec![b".".to_vec(), Vec::new()] } else { runtime::split_folders(list) };
    let suffixes = ed.get(opt::SUFFIXESADD);
    let mut found: Vec<Vec<u8>> = Vec::new();
    for item in items.iter().filter(|_| !name.is_empty()) {
        for folder in folders(ed, item)? {
            let place = if path::is_absolute(name) { name.to_vec() } else { path::join(&folder, name) };
            let endings =
                [""].into_iter().chain(suffixes.split_terminator(',').filter(|_| wanted == Wanted::File));
            for name in endings.map(|ending| [&place, ending.as_bytes()].concat()) {
                let fits = path::exists(&name) && path::is_folder(&name) == (wanted == Wanted::Folder);
                if fits && !found.iter().any(|other| path::same_file(other, &name)) {
                    found.push(path::shorten(&path::full(&name)));
                }
            }
        }
    }
    Ok(found)
}

/// The files in 'path' that a name in the text stands for, by way of 'includeexpr' if need be.
pub fn find_mentioned(ed: &mut Editor, name: &[u8]) -> Result<Vec<Vec<u8>>> {
    if path::is_url(name) {
        return Ok(vec![name.to_vec()]);
    }
    let found = find(ed, &expand::variables(name), &ed.get(opt::PATH), Wanted::File)?;
    if !found.is_empty() || ed.get(opt::INCLUDEEXPR).is_empty() {
        return Ok(found);
    }
    ed.script.set_vim("fname", name);
    let other = ed.with_text_locked(|ed| callback::evaluate_option(ed, opt::INCLUDEEXPR));
    ed.script.set_vim("fname", "");
    find(ed, &other?.to_str()?, &ed.get(opt::PATH), Wanted::File)
}

/// All the folders that a list such as 'path' stands for.
pub fn folders_of(ed: &Editor, list: &str) -> Result<Vec<Vec<u8>>> {
    Ok(runtime::split_folders(list)
        .iter()
        .map(|item| folders(ed, item))
        .collect::<Result<Vec<_>>>()?
        .concat())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Complete,
}

/// The files that 'findfunc' gives for a name, if that option is set.
pub fn ask_function(ed: &mut Editor, name: &[u8], purpose: Purpose) -> Result<Option<Vec<Vec<u8>>>> {
    if ed.get(opt::FINDFUNC).is_empty() {
        return Ok(None);
    }
    let arguments = vec![name.into(), Value::Bool(purpose == Purpose::Complete)];
    let Value::List(names) = ed.with_text_locked(|ed| callback::call_option(ed, opt::FINDFUNC, arguments))?
    else {
        bail!(1514, "'findfunc' did not return a List type")
    };
    names.to_vec().iter().map(|name| Ok(name.to_str()?.to_vec())).collect::<Result<_>>().map(Some)
}
