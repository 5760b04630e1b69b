//! Remembering histories, registers, marks and files from one run to the next.

use std::io::Write;

use crate::action::files::expand;
use crate::action::workspace::buffers;
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::base::pos::{Direction, Pos};
use crate::editor::Editor;
use crate::engine::disk::stored::viminfo::{Entries, RegisterHead, place_in, quoted, unquoted};
use crate::engine::script::{Value, dict};
use crate::os::{file, path};
use crate::state::input::history::HistoryKind;
use crate::state::input::registers::Register;
use crate::state::navigation::marks::{MAX_PLACES, Place};
use crate::state::navigation::search::{Offset, SavedPattern};
use crate::state::workspace::Visit;
use crate::state::{Buffer, State, opt};

/// The byte that starts the entries of each history, and its letter in 'viminfo'.
const HISTORIES: [(HistoryKind, u8, char); 4] = [
    (HistoryKind::Command, b':', ':'),
    (HistoryKind::Search, b'?', '/'),
    (HistoryKind::Expression, b'=', ':'),
    (HistoryKind::Input, b'@', '@'),
];

/// The number after a letter in 'viminfo'. A letter with none has no limit.
fn limit(state: &State, letter: char) -> Option<usize> {
    state
        .get(opt::VIMINFO)
        .split(',')
        .find_map(|item| Some(item.strip_prefix(letter)?.parse().unwrap_or(usize::MAX)))
}

/// The file that the user has named, or else ours. `None` if there is to be none.
pub fn file_name(state: &State) -> Option<Vec<u8>> {
    let (named, option) = (state.get(opt::VIMINFOFILE), state.get(opt::VIMINFO));
    let named = Some(&*named)
        .filter(|name| !name.is_empty())
        .or_else(|| option.split(',').find_map(|item| item.strip_prefix('n')));
    (named != Some("NONE")).then(|| {
        named.map_or_else(
            || path::to_bytes(&path::state_folder().join("viminfo")),
            |name| expand::variables(name.as_bytes()),
        )
    })
}

/// At start. Until we have a file of our own, Vim's is read.
pub fn read_usual(editor: &mut Editor) -> Result {
    let Some(own) = file_name(editor).filter(|_| !editor.get(opt::VIMINFO).is_empty()) else { return Ok(()) };
    let vims = Some(expand::variables(b"~/.viminfo")).filter(|_| editor.get(opt::VIMINFOFILE).is_empty());
    let Some(name) = [Some(own.clone()), vims].into_iter().flatten().find(|name| path::exists(name)) else {
        return Ok(());
    };
    read(editor, &name, false).inspect_err(|_| {
        if name == own {
            let _ = std::fs::rename(path::to_path(&own), path::to_path(&cat!(own, ".damaged")));
        }
    })
}

fn parse_file(name: &[u8]) -> Result<Entries> {
    let contents =
        std::fs::read(path::to_path(name)).map_err(|_| err!(195, "Cannot open viminfo file for reading"))?;
    Entries::parse(&contents).ok_or_else(|| err!(136, "viminfo: Too many errors, skipping rest of file"))
}

/// What is set already stays, unless `force`.
pub fn read(editor: &mut Editor, name: &[u8], force: bool) -> Result {
    let (entries, size) = (parse_file(name)?, editor.get(opt::HISTORY));
    for (kind, start, _) in HISTORIES {
        let own = std::mem::take(editor.histories.of(kind));
        let older = entries
            .of_kind(start)
            .rev()
            .map(|lines| unquoted(lines[0].after(1 + usize::from(start == b'?'))));
        older
            .chain(own.entries.into_iter().map(|entry| entry.1))
            .for_each(|text| editor.histories.of(kind).add(&text, size));
    }
    for entry in entries.0.values() {
        take_entry(editor, &entry.lines, force)?;
    }
    take_jumps(editor, &entries)?;
    if limit(editor, '%').is_some() && editor.arguments().is_empty() {
        take_buffers(editor, &entries)?;
    }
    editor
        .script
        .set_vim("oldfiles", entries.of_kind(b'>').map(|lines| lines[0].after(2)).collect::<Value>());
    editor.workspace.viminfo = entries;
    editor
        .buffers
        .iter()
        .map(|buffer| buffer.id)
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|id| restore_marks(editor, id));
    editor.workspace.viminfo_at_start = collect(editor);
    Ok(())
}

fn take_entry(editor: &mut Editor, lines: &[Vec<u8>], force: bool) -> Result {
    let fields: Vec<&[u8]> = lines[0].splitn(3, |&byte| byte == b'\t').collect();
    match (&lines[0][..], &fields[..]) {
        _ if let Some(head) = RegisterHead::parse(&lines[0]) => {
            let (name, registers) = (char::from(head.name), &mut editor.registers);
            if lines.len() > 1 && (force || !registers.stored.contains_key(&name)) {
                let lines = lines[1..].iter().map(|line| unquoted(&line[1..])).collect();
                registers
                    .stored
                    .insert(name, Register { lines, shape: head.shape, width: head.last_cell + 1 });
                if head.was_executed && (force || registers.executed.is_none()) {
                    registers.executed = Some(name);
                }
                registers.unnamed = registers.unnamed.or(head.is_unnamed.then_some(name));
            }
        }
        ([b'\'', name, rest @ ..], _) if force || !editor.file_marks.contains_key(&char::from(*name)) => {
            if let Some((pos, file)) = place_in(rest) {
                let buffer = buffers::for_file(editor, &expand::variables(file), false)?;
                editor.set_mark((*name).into(), Place { buffer, pos });
            }
        }
        ([b'~', b'h' | b'H'], _) => {
            editor.search.patterns.unhighlighted = lines[0][1] == b'h' || limit(editor, 'h').is_some()
        }
        ([b'~', flags @ ..], _) => {
            let Some(at) = flags.iter().position(|byte| b"/&".contains(byte)) else { return Ok(()) };
            let (patterns, saved) = (
                &mut editor.search.patterns,
                SavedPattern {
                    source: unquoted(&flags[at + 1..]),
                    magic: flags[0] == b'M',
                    no_smart_case: flags.at(1) == b's',
                },
            );
            let slot = if flags[at] == b'&' { &mut patterns.of_substitute } else { &mut patterns.of_search };
            if force || slot.is_none() {
                (*slot, patterns.direction) = (Some(saved), Direction::Forward);
                let by = flags.between(4, at).to_str_lossy().trim_end_matches('~').parse().unwrap_or(0);
                patterns.offset = match flags.between(2, 4) {
                    _ if flags[at] == b'&' => patterns.offset,
                    [b'L', _] => Offset::Lines(by),
                    [_, b'E'] => Offset::End(by),
                    _ => Offset::Start(by),
                };
                patterns.substitute_is_newer = if flags[..at].ends_with(b"~") {
                    flags[at] == b'&'
                } else {
                    patterns.substitute_is_newer
                };
            }
        }
        ([b'$', text @ ..], _) if force || editor.search.replacement.is_none() => {
            editor.search.replacement = Some(unquoted(text))
        }
        ([b'!', ..], [name, kind, text]) if limit(editor, '!').is_some() => {
            let value = if *kind == b"STR" {
                unquoted(text).into()
            } else {
                editor.in_sandbox(true, |editor| editor.evaluate(&unquoted(text))).unwrap_or_default()
            };
            (editor.hooks.call)(
                editor,
                &"extend".into(),
                vec![editor.script.globals.clone().into(), dict! { &name[1..] => value }.into()],
            )
            .map(drop)
            .or_else(|error| editor.report(error))?;
        }
        _ => {}
    }
    Ok(())
}

fn heading(buffer: &Buffer) -> Vec<u8> {
    cat!("> ", quoted(&path::abbreviate_home(&buffer.file.path)))
}

/// Gives a buffer the marks that its file had.
pub fn restore_marks(state: &mut State, id: BufferId) {
    let entry = state.workspace.viminfo.0.get(&heading(&state.buffers[id]));
    let lines = entry.map(|entry| entry.lines.clone()).unwrap_or_default();
    let marks = &mut state.buffers[id].marks;
    let has_changes = !marks.changes.is_empty();
    for (name, pos) in lines.iter().skip(1).filter_map(|line| Some((line.at(1), place_in(line.after(2))?.0)))
    {
        match name {
            b'"' if marks.last_cursor.line == 0 => marks.last_cursor = pos,
            b'^' if marks.last_insert.line == 0 => marks.last_insert = pos,
            b'.' if marks.last_change.line == 0 => marks.last_change = pos,
            b'+' if !has_changes => marks.changes.push(pos),
            b'a'..=b'z' => drop(marks.letters.entry(name.into()).or_insert(pos)),
            _ => {}
        }
    }
}

fn marks_of(state: &State, buffer: &Buffer) -> Vec<Vec<u8>> {
    let (marks, shown) = (&buffer.marks, state.windows.iter().find(|window| window.buffer == buffer.id));
    let special = [
        ('"', shown.map_or(marks.last_cursor, |window| window.cursor)),
        ('^', marks.last_insert),
        ('.', marks.last_change),
    ];
    let all = special
        .into_iter()
        .chain(marks.changes.iter().map(|&pos| ('+', pos)))
        .chain(marks.letters.iter().map(|(&name, &pos)| (name, pos)));
    [heading(buffer)]
        .into_iter()
        .chain(
            all.filter(|mark| mark.1.line > 0)
                .map(|(name, pos)| format!("\t{name}\t{}\t{}", pos.line, pos.col).into()),
        )
        .collect()
}

/// All that is to be remembered of this run.
fn collect(editor: &mut Editor) -> Entries {
    let mut entries = Entries::default();
    for (kind, start, _) in HISTORIES {
        let lead = if start == b'?' { &b"?/"[..] } else { &[start] };
        editor
            .histories
            .of(kind)
            .entries
            .iter()
            .rev()
            .for_each(|entry| entries.add(vec![cat!(lead, quoted(&entry.1))]));
    }
    let (patterns, most_lines) =
        (&editor.search.patterns, limit(editor, '<').or(limit(editor, '"')).unwrap_or(usize::MAX));
    for (saved, sign) in [(&patterns.of_search, "/"), (&patterns.of_substitute, "&")]
        .into_iter()
        .filter_map(|(saved, sign)| Some((saved.as_ref()?, sign)))
    {
        let flags = [
            if saved.magic { "M" } else { "m" },
            if saved.no_smart_case { "s" } else { "S" },
            &match if sign == "/" { patterns.offset } else { Offset::default() } {
                Offset::Lines(by) => format!("Le{by}"),
                Offset::End(by) => format!("lE{by}"),
                Offset::Start(by) => format!("le{by}"),
            },
            if patterns.substitute_is_newer == (sign == "&") { "~" } else { "" },
        ];
        entries.add(vec![cat!("~", flags.concat(), sign, quoted(&saved.source))]);
        entries.add(vec![if patterns.unhighlighted { b"~h" } else { b"~H" }.into()]);
    }
    editor.search.replacement.iter().for_each(|text| entries.add(vec![cat!("$", quoted(text))]));
    let fits = |register: &Register| {
        most_lines > 0
            && register.lines.size(register.lines.all()) / 1024 < limit(editor, 's').unwrap_or(usize::MAX)
    };
    for (&name, register) in
        editor.registers.stored.iter().filter(|(name, register)| !"*+~".contains(**name) && fits(register))
    {
        let head = RegisterHead {
            name: name as u8,
            is_unnamed: editor.registers.unnamed == Some(name),
            was_executed: editor.registers.executed == Some(name),
            shape: register.shape,
            last_cell: register.width.saturating_sub(1),
        };
        entries.add(
            [head.to_line()]
                .into_iter()
                .chain(register.lines.iter().take(most_lines).map(|line| cat!("\t", quoted(line))))
                .collect(),
        );
    }
    add_places(editor, &mut entries);
    let keeps_variables = limit(editor, '!').is_some();
    let is_kept = |name: &[u8]| {
        keeps_variables && name.at(0).is_ascii_uppercase() && !name.iter().any(u8::is_ascii_lowercase)
    };
    for (name, value) in editor.script.globals.entries().into_iter().filter(|(name, _)| is_kept(name)) {
        let Some(kind) = ["NUM", "STR", "", "LIS", "DIC", "FLO", "XPL", "XPL", "", "", "BLO"]
            .get(value.type_number() as usize)
            .filter(|kind| !kind.is_empty())
        else {
            continue;
        };
        let text = if *kind == "STR" {
            Ok(value)
        } else {
            (editor.hooks.call)(editor, &"string".into(), vec![value])
        }
        .and_then(|text| text.to_str());
        // A list or a dictionary that holds itself cannot be read back.
        text.into_iter()
            .filter(|text| *kind == "STR" || !text.contains_str("[...]") && !text.contains_str("{...}"))
            .for_each(|text| entries.add(vec![cat!("!", &name[..], "\t", kind, "\t", quoted(&text))]));
    }
    let mut used: Vec<_> = editor
        .buffers
        .iter()
        .filter(|buffer| buffer.was_used && buffer.is_listed() && is_remembered(editor, buffer))
        .collect();
    used.sort_by_key(|buffer| std::cmp::Reverse(buffer.last_used));
    used.into_iter().for_each(|buffer| entries.add(marks_of(editor, buffer)));
    entries
}

/// Merges with what the file has now, unless `force`.
pub fn write(editor: &mut Editor, name: &[u8], force: bool) -> Result {
    let target = path::to_path(name);
    let cannot = |_| err!(138, "Can't write viminfo file {}!", name.as_bstr());
    target
        .parent()
        .filter(|&folder| folder == path::state_folder())
        .map_or(Ok(()), file::create_private_folder)
        .map_err(cannot)?;
    // Two editors that end at the same moment take turns.
    let _turn = target
        .parent()
        .and_then(|folder| std::fs::File::open(folder).ok())
        .inspect(|folder| drop(folder.lock()));
    if target.exists() && !file::is_writable(&target) {
        bail!(137, "Viminfo file is not writable: {}", name.as_bstr());
    }
    let on_disk = if force {
        Entries::default()
    } else if target.exists() {
        parse_file(name)?
    } else {
        editor.workspace.viminfo.clone()
    };
    // The buffer list is that of the last editor to end.
    let mut on_disk = on_disk;
    on_disk.0.retain(|key, _| key[0] != b'%');
    let mut own = collect(editor);
    // Text of an encrypted file, or its key, may be in any register, pattern, history or variable.
    own.0.retain(|key, _| !editor.workspace.has_seen_secrets || b"'-%>".contains(&key[0]));
    let entries = own.merged(&editor.workspace.viminfo_at_start, on_disk);
    let most = |kind: u8| match HISTORIES.iter().find(|row| row.1 == kind) {
        Some(row) => limit(editor, row.2).unwrap_or(editor.get(opt::HISTORY)),
        None if kind == b'>' => limit(editor, '\'').unwrap_or(100),
        None if kind == b'-' => {
            if limit(editor, '\'') == Some(0) {
                0
            } else {
                MAX_PLACES
            }
        }
        None if kind == b'%' => limit(editor, '%').unwrap_or(0),
        None => usize::MAX,
    };
    let now = editor.script.now().duration_since(std::time::UNIX_EPOCH).unwrap_or_default().as_secs();
    file::replace_private(&target, |out| out.write_all(&entries.to_bytes(now, most))).map_err(cannot)
}

/// At exit. The place of the cursor becomes the mark `0`.
pub fn write_usual(editor: &mut Editor) -> Result {
    let Some(name) =
        file_name(editor).filter(|_| !editor.get(opt::VIMINFO).is_empty() && !editor.workspace.dying)
    else {
        return Ok(());
    };
    if !editor.buffer().name.is_empty() {
        let here = Place { buffer: editor.buffer().id, pos: editor.cursor() };
        let places: Vec<_> = [here]
            .into_iter()
            .chain(('0'..='8').filter_map(|digit| editor.mark(digit)).filter(|&place| place != here))
            .collect();
        editor.file_marks.extend(('0'..='9').zip(places));
    }
    write(editor, &name, false)
}

/// The jumps that were remembered come before those of this run.
fn take_jumps(editor: &mut Editor, entries: &Entries) -> Result {
    let mut places = Vec::new();
    for (pos, file) in entries.of_kind(b'-').rev().filter_map(|lines| place_in(lines[0].after(2))) {
        places.push(Place {
            buffer: buffers::for_file(editor, &expand::variables(&unquoted(file)), false)?,
            pos,
        });
    }
    let jumps = &mut editor.window_mut().jumps;
    let room = MAX_PLACES.saturating_sub(jumps.places.len());
    jumps.places.splice(0..0, places.drain(places.len().saturating_sub(room)..));
    jumps.index = jumps.places.len();
    Ok(())
}

fn take_buffers(editor: &mut Editor, entries: &Entries) -> Result {
    for (file, place) in entries.of_kind(b'%').filter_map(|lines| lines[0][1..].split_once_str("\t")) {
        let (id, window) = (
            buffers::for_file(editor, &path::shorten(&expand::variables(&unquoted(file))), true)?,
            editor.current,
        );
        let cursor = place_in(place).map_or(Pos::START, |found| found.0.max(Pos::START));
        let visits = &mut editor.buffers[id].visits;
        visits.extend(visits.is_empty().then_some(Visit {
            window,
            cursor,
            options: None,
            change_index: None,
        }));
    }
    Ok(())
}

/// Whether anything is kept about a buffer's file. An `r` in 'viminfo' names folders that may go away.
fn is_remembered(state: &State, buffer: &Buffer) -> bool {
    let is_in = |folder: &str| buffer.file.path.starts_with(&expand::variables(folder.as_bytes()));
    !buffer.name.is_empty()
        && !buffer.is_scratch()
        && !state.get(opt::VIMINFO).split(',').filter_map(|item| item.strip_prefix('r')).any(is_in)
}

fn add_places(state: &State, entries: &mut Entries) {
    let file = |id| {
        Some(quoted(&path::abbreviate_home(
            &state.buffers.get(id).filter(|buffer| is_remembered(state, buffer))?.file.path,
        )))
    };
    let marks = state
        .file_marks
        .iter()
        .filter(|_| limit(state, 'f') != Some(0))
        .map(|(name, place)| (format!("'{name}"), *place));
    let here = Place { buffer: state.buffer().id, pos: state.cursor() };
    let jumps = [here]
        .into_iter()
        .chain(state.window().jumps.places.iter().rev().copied())
        .map(|place| ("-'".to_owned(), place));
    for (lead, Place { buffer, pos }) in marks.chain(jumps).filter(|(_, place)| place.pos.line > 0) {
        file(buffer)
            .into_iter()
            .for_each(|file| entries.add(vec![cat!(format!("{lead}  {}  {}  ", pos.line, pos.col), file)]));
    }
    for buffer in state
        .buffers
        .iter()
        .filter(|buffer| buffer.is_listed() && buffer.options.get(opt::BUFTYPE).is_empty())
    {
        let pos = if buffer.id == here.buffer { here.pos } else { buffer.marks.last_cursor };
        file(buffer.id)
            .into_iter()
            .for_each(|file| entries.add(vec![cat!("%", file, format!("\t{}\t{}", pos.line, pos.col))]));
    }
}
