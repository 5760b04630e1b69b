//! Finding tags, in files or through 'tagfunc'.

use std::io::{self, BufRead, BufReader, Read};

use rustc_hash::FxHashMap;

use crate::action::asking::callback;
use crate::action::files::search::Wanted;
use crate::action::files::{runtime, search as file_search};
use crate::base::bytes::{ByteSlice, Scan, cat, escape};
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::formats::tags::search::{Order, TagsFile, fixed_start, name_in};
use crate::engine::formats::tags::{Tag, from_emacs};
use crate::engine::pattern::{Flags, Pattern, Plain, has_uppercase};
use crate::engine::script::{Dict, Value};
use crate::os::path;
use crate::state::{Context, Scoped, State, opt};

/// A file that does not say it is sorted is read whole up to this size, since it may be written by hand.
const SMALL_FILE: u64 = 1 << 16;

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

/// A name, or a pattern after a `/`.
struct Query<'a> {
    /// What the name of every match starts with, in some case.
    start: &'a [u8],
    pattern: Option<Pattern>,
    /// 'taglength'
    length: usize,
    ignore_case: bool,
}

impl<'a> Query<'a> {
    fn new(state: &State, name: &'a [u8], ignore_case: bool) -> Result<Query<'a>> {
        let (source, length) =
            (name.strip_prefix(b"/"), Some(state.get(opt::TAGLENGTH)).filter(|&it| it > 0));
        let pattern = source.map(|source| Pattern::new(source, Flags { ignore_case, ..Flags::default() }));
        let (pattern, length) = (pattern.transpose()?, length.unwrap_or(usize::MAX));
        Ok(Query { start: source.map_or(name.upto(length), fixed_start), pattern, length, ignore_case })
    }

    fn fits(&self, name: &[u8]) -> bool {
        match &self.pattern {
            Some(_) if !name.upto(self.start.len()).eq_ignore_ascii_case(self.start) => false,
            Some(pattern) => pattern.is_match(name, &Plain).unwrap_or(false),
            None if self.ignore_case => name.upto(self.length).eq_ignore_ascii_case(self.start),
            None => name.upto(self.length) == self.start,
        }
    }
}

/// What has been found in one file.
enum Found {
    Lines {
        lines: Vec<Vec<u8>>,
        is_out_of_order: bool,
    },
    /// The whole of a file in the format of Emacs.
    Emacs(Vec<u8>),
}

fn search_file(name: &[u8], query: &Query, may_bisect: bool) -> io::Result<Found> {
    let file = std::fs::File::open(path::to_path(name))?;
    let (size, mut input) = (file.metadata()?.len(), BufReader::new(file));
    if input.fill_buf()?.starts_with(b"\x0c") {
        let mut contents = Vec::new();
        return input.read_to_end(&mut contents).map(|_| Found::Emacs(contents));
    }
    let mut file = TagsFile::new(input, size)?;
    // A line with no tab is damaged, which is to be noticed.
    let is_wanted = |line: &[u8]| name_in(line).len() == line.len() || query.fits(name_in(line));
    let bisects = may_bisect && !query.start.is_empty() && file.order != Order::Unsorted;
    let mut lines =
        if bisects { file.bisect(query.start, query.ignore_case, is_wanted)? } else { Vec::new() };
    let is_out_of_order = file.order == Order::Unstated && file.seems_unsorted;
    // As in Vim, a search that is not for one exact name looks at every line before it gives up.
    let is_loose = query.pattern.is_some() || query.ignore_case && file.order != Order::Folded;
    let is_in_doubt =
        file.order == Order::Unstated && (is_out_of_order || lines.is_empty() || size < SMALL_FILE);
    if !bisects || is_in_doubt || lines.is_empty() && is_loose {
        lines = file.scan(is_wanted)?;
    }
    Ok(Found::Lines { lines, is_out_of_order })
}

/// The tags with a name, or those that match a pattern after a `/`, best first. `flags` are for 'tagfunc'.
pub fn find(editor: &mut Editor, name: &[u8], current_file: &[u8], flags: &str) -> Result<Vec<Tag>> {
    if let Some(tags) = from_function(editor, name, flags)? {
        return Ok(tags);
    }
    let query = Query::new(editor, name, ignores_case(editor, name))?;
    let (mut files, mut tags, mut done) = (files(editor), Vec::new(), 0);
    if files.is_empty() && !flags.contains('r') {
        editor.report(err!(433, "No tags file"))?;
    }
    while let Some(file) = files.get(done).cloned() {
        done += 1;
        editor.trace(5, |_| cat!("Searching tags file ", file));
        let damaged = || err!(431, "Format error in tags file \"{}\"", file.as_bstr());
        let beside = |name: &[u8]| path::full(&path::join(path::head(&path::full(&file)), name));
        match search_file(&file, &query, editor.get(opt::TAGBSEARCH)) {
            Ok(Found::Emacs(contents)) => {
                let included = ByteSlice::lines(&contents[..])
                    .filter_map(|line| line.strip_suffix(b",include"))
                    .map(beside);
                files.extend(included.filter(|name| !files.contains(name)).collect::<Vec<_>>());
                let fitting = from_emacs(&contents)
                    .ok_or_else(damaged)?
                    .into_iter()
                    .filter(|tag| query.fits(&tag.name));
                tags.extend(fitting.map(|tag| Tag { file: path::shorten(&beside(&tag.file)), ..tag }));
            }
            Ok(Found::Lines { lines, is_out_of_order }) => {
                if is_out_of_order {
                    editor.report(err!(432, "Tags file not sorted").about(&file))?;
                }
                for line in lines {
                    let mut tag = Tag::parse(&line).ok_or_else(damaged)?;
                    if editor.get(opt::TAGRELATIVE) && file.contains(&b'/') && !path::is_absolute(&tag.file) {
                        tag.file = path::shorten(&beside(&tag.file));
                    }
                    tags.push(tag);
                }
            }
            Err(_) => {}
        }
    }
    tags.dedup();
    if tags.len() > 1 {
        let (in_case, mut places) = (Query::new(editor, name, false)?, FxHashMap::default());
        tags.sort_by_cached_key(|tag| {
            let known = places.entry((tag.file.clone(), tag.is_static()));
            (!in_case.fits(&tag.name), *known.or_insert_with(|| place(tag, current_file)))
        });
    }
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
