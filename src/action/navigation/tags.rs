//! Finding tags, and going to them.

use super::search::{self, Query};
use crate::action::buffers::editing;
use crate::action::buffers::editing::Edit;
use crate::action::display::folds;
use crate::action::files::search::Wanted;
use crate::action::files::{expand, runtime, search as file_search};
use crate::action::options::callback;
use crate::base::bytes::{ByteSlice, Scan, cat, escape};
use crate::base::error::{Result, bail, err};
use crate::base::pos::{Direction, Pos};
use crate::editor::Editor;
use crate::engine::formats::tags;
use crate::engine::formats::tags::{Tag, address_len};
use crate::engine::pattern::{Flags, Pattern, Plain, has_uppercase};
use crate::engine::script::{Dict, Value};
use crate::os::path;
use crate::state::navigation::search::SavedPattern;
use crate::state::{Context, Scoped, State, opt};

/// The files that 'tags' names and that exist.
pub fn files(editor: &Editor) -> Vec<Vec<u8>> {
    if &*editor.get(opt::BUFTYPE) == "help" {
        return runtime::find(editor, &[b"doc/tags"]).unwrap_or_default();
    }
    let option = editor.get(opt::TAGS).replace("\\ ", "\0");
    let find = |item: &str| {
        let (name, stops) = item.split_at(item.find(';').unwrap_or(item.len()));
        let name = name.strip_prefix("./").filter(|_| editor.cpo('d')).unwrap_or(name);
        let (folder, file) = name.rsplit_once('/').unwrap_or(("", name));
        file_search::find(
            editor,
            file.as_bytes(),
            &format!("{}{stops}", if name.contains('/') { folder } else { "," }).replace('\0', "\\ "),
            Wanted::File,
        )
        .unwrap_or_default()
    };
    let mut found: Vec<Vec<u8>> = Vec::new();
    for name in option.split([',', ' ']).filter(|item| !item.is_empty()).flat_map(find) {
        found.extend((!found.iter().any(|known| path::same_file(known, &name))).then_some(name));
    }
    found
}

fn ignores_case(state: &State, name: &[u8]) -> bool {
    match &*state.get(opt::TAGCASE) {
        "ignore" => true,
        "match" => false,
        "smart" => !has_uppercase(name),
        "followscs" => state.get(opt::IGNORECASE) && !(state.get(opt::SMARTCASE) && has_uppercase(name)),
        _ => state.get(opt::IGNORECASE),
    }
}

/// How good a match is, as `:tselect` shows it: `F` for the full name, `S` for static and `C` for
/// the current file.
pub fn rank(tag: &Tag, name: &[u8], current_file: &[u8]) -> &'static str {
    RANKS[place(tag, current_file) + if tag.name == name.strip_prefix(b"/").unwrap_or(name) { 0 } else { 4 }]
}

fn place(tag: &Tag, current_file: &[u8]) -> usize {
    match (tag.is_static(), path::same_file(&tag.file, current_file)) {
        (true, true) => 0,
        (false, true) => 1,
        (false, false) => 2,
        (true, false) => 3,
    }
}

const RANKS: [&str; 8] = ["FSC", "F C", "F  ", "FS ", " SC", "  C", "   ", " S "];

/// The tags with a name, or those that match a pattern after a `/`, best first.
pub fn find(editor: &mut Editor, name: &[u8], current_file: &[u8], flags: &str) -> Result<Vec<Tag>> {
    if let Some(tags) = from_function(editor, name, flags)? {
        return Ok(tags);
    }
    let (ignore_case, length) = (
        ignores_case(editor, name),
        Some(editor.get(opt::TAGLENGTH)).filter(|&length| length > 0).unwrap_or(usize::MAX),
    );
    let pattern = name
        .strip_prefix(b"/")
        .map(|source| Pattern::new(source, Flags { ignore_case, ..Flags::default() }))
        .transpose()?;
    let fits = |own: &[u8]| match &pattern {
        Some(pattern) => pattern.is_match(own, &Plain).unwrap_or(false),
        None => {
            own.upto(length) == name.upto(length)
                || ignore_case && own.upto(length).eq_ignore_ascii_case(name.upto(length))
        }
    };
    let (mut files, mut tags, mut done) = (files(editor), Vec::new(), 0);
    if files.is_empty() && !flags.contains('r') {
        editor.report(err!(433, "No tags file"))?;
    }
    while let Some(file) = files.get(done).cloned() {
        done += 1;
        editor.trace(5, |_| cat!("Searching tags file ", file));
        let contents = std::fs::read(path::to_path(&file)).unwrap_or_default();
        if contents.starts_with(b"\x0c") {
            let included = contents.lines().filter_map(|line| line.strip_suffix(b",include"));
            let included = included.map(|name| path::full(&path::join(path::head(&path::full(&file)), name)));
            files.extend(included.filter(|name| !files.contains(name)).collect::<Vec<_>>());
            tags.extend(tags::from_emacs(&contents).into_iter().filter(|tag| fits(&tag.name)).map(|tag| {
                Tag {
                    file: path::shorten(&path::full(&path::join(path::head(&path::full(&file)), &tag.file))),
                    ..tag
                }
            }));
            continue;
        }
        for line in contents.lines().filter(|line| !line.is_empty() && !line.starts_with(b"!_TAG_")) {
            if line.contains(&b'\t') && !fits(line.upto(line.span(|byte| byte != b'\t'))) {
                continue;
            }
            let mut tag = Tag::parse(line)
                .ok_or_else(|| err!(431, "Format error in tags file \"{}\"", file.as_bstr()))?;
            if editor.get(opt::TAGRELATIVE) && file.contains(&b'/') && !path::is_absolute(&tag.file) {
                tag.file = path::shorten(&path::full(&path::join(path::head(&file), &tag.file)));
            }
            tags.push(tag);
        }
    }
    tags.dedup();
    let in_case = name.strip_prefix(b"/").and_then(|source| Pattern::new(source, Flags::default()).ok());
    let is_close = |tag: &Tag| match &in_case {
        Some(pattern) => pattern.is_match(&tag.name, &Plain).unwrap_or(false),
        None => tag.name.upto(length) == name.upto(length),
    };
    tags.sort_by_cached_key(|tag| (!is_close(tag), place(tag, current_file)));
    Ok(tags)
}

pub fn starting_with(editor: &mut Editor, start: &[u8]) -> Vec<Tag> {
    let source =
        if start.is_empty() { b"/\\<\\k\\k".to_vec() } else { cat!("/\\<", escape(start, b"\\.*[~^$")) };
    let mut tags = find(editor, &source, b"", "cir").unwrap_or_default();
    tags.retain(|tag| {
        !editor.get(opt::TAGFUNC).is_empty() || tag.name.upto(start.len()).eq_ignore_ascii_case(start)
    });
    tags
}

fn from_function(editor: &mut Editor, name: &[u8], flags: &str) -> Result<Option<Vec<Tag>>> {
    if editor.get(opt::TAGFUNC).is_empty() || editor.is_under(Context::TAG_FUNCTION) {
        return Ok(None);
    }
    let (info, source, window) = (Dict::new(), name.strip_prefix(b"/"), editor.current);
    Some(&editor.buffer().file.path)
        .filter(|name| !name.is_empty())
        .into_iter()
        .for_each(|name| info.insert("buf_ffname", name));
    let stack = &editor.window().tags;
    stack
        .jumps
        .get(stack.depth.saturating_sub(1))
        .filter(|jump| jump.name == name)
        .and_then(|jump| jump.user_data.as_ref())
        .into_iter()
        .for_each(|data| info.insert("user_data", data));
    let flags = if source.is_some() && !flags.contains('r') { format!("{flags}r") } else { flags.into() };
    let arguments = vec![source.unwrap_or(name).into(), flags.into(), info.into()];
    let result =
        editor.under(Context::TAG_FUNCTION, |editor| callback::call_option(editor, opt::TAGFUNC, arguments));
    let invalid = || err!(987, "Invalid return value from tagfunc");
    if editor.windows.get(window).is_none() && !matches!(result, Ok(Value::Number(_))) {
        bail!(1299, "Window unexpectedly closed while searching for tags");
    }
    let tag = |entry: &Dict| {
        let text = |key| Some(entry.string(key).ok()??.to_vec());
        let fields =
            entry.keys().into_iter().filter(|key| !matches!(&key[..], b"name" | b"filename" | b"cmd"));
        Some(Tag {
            name: text("name")?,
            file: text("filename")?,
            address: text("cmd")?,
            fields: fields
                .filter_map(|key| Some((key.to_vec(), entry.get(&key[..])?.to_str().ok()?.to_vec())))
                .collect(),
        })
    };
    match result? {
        Value::List(entries) => entries
            .to_vec()
            .iter()
            .map(|entry| entry.as_dict().ok().and_then(tag).ok_or_else(invalid))
            .collect::<Result<_>>()
            .map(Some),
        other if other.type_number() == 7 => Ok(None),
        _ => Err(invalid()),
    }
}

/// Shows a tag in the current window. Its address is only ever searched for, never run.
pub fn go_to(editor: &mut Editor, tag: &Tag, force: bool) -> Result {
    let file = expand::variables(&tag.file);
    if !path::exists(&file) && editor.buffer_named(&file).is_none() {
        bail!(429, "File \"{}\" does not exist", file.as_bstr());
    } else if editor.buffer_named(&file) == Some(editor.buffer().id) {
        editor.push_jump();
    } else {
        editing::edit_file(editor, &file, &Edit { force, ..Edit::default() })?;
    }
    // Where the same text comes twice, the `line` field tells which is meant.
    let hinted = tag
        .field("line")
        .and_then(Scan::split_number)
        .map(|(line, _)| Pos::new(line.clamp(1, editor.last_line()), 0));
    let (mut pos, mut rest) = (None, &tag.address[..]);
    while address_len(rest) > 0 {
        let (part, after) = rest.split_at(address_len(rest));
        let found = match part.split_number() {
            Some((line, _)) => Some(editor.first_non_blank(line)),
            None => search_for(
                editor,
                &search::split_pattern(editor, &part[1..], part[0]).0,
                part[0],
                pos.or(hinted),
            ),
        };
        let guess = || {
            search_for(
                editor,
                &cat!("\\V\\^\\(\\[#a-zA-Z_]\\.\\*\\<\\)\\=", escape(&tag.name, b"\\"), "\\s\\*("),
                b'/',
                None,
            )
        };
        pos = Some(found.or_else(guess).ok_or_else(|| err!(434, "Can't find tag pattern"))?);
        if found.is_none() {
            editor.message("E435: Couldn't find tag, just guessing!");
        } else if editor.cpo('t') && !part[0].is_ascii_digit() {
            let source = search::split_pattern(editor, &part[1..], part[0]).0;
            search::remember(
                editor,
                &SavedPattern { source, magic: false, no_smart_case: true },
                search::Slot::Search,
            );
        }
        rest = after.strip_prefix(b";").unwrap_or(after);
    }
    let pos = editor.clamped(pos.unwrap_or(Pos::START));
    editor.set_cursor(pos);
    folds::reveal_for(editor, "tag");
    Ok(())
}

/// With the right case if there is such a match, and else with any.
fn search_for(state: &State, source: &[u8], delimiter: u8, from: Option<Pos>) -> Option<Pos> {
    let direction = Direction::forward_if(delimiter == b'/');
    let start = from.unwrap_or(if direction.is_forward() {
        Pos::START
    } else {
        state.text().end_of(state.last_line())
    });
    [false, true].into_iter().find_map(|ignore_case| {
        let pattern = Pattern::new(source, Flags { magic: false, ignore_case, ..Flags::default() }).ok()?;
        Some(
            search::find(
                state,
                &pattern,
                start,
                Query { direction, accepts_start: true, wraps: true, ..Query::default() },
            )
            .ok()??
            .pos,
        )
    })
}
