//! `:map`, `:abbreviate` and all their forms.

use crate::action::definitions::mappings::{
    in_force, letters_of, modes_named, read_keys, spelled_keys, table,
};
use crate::base::bytes::{Scan, is_white};
use crate::base::chars;
use crate::base::error::{Error, Result, bail, err};
use crate::base::key::{self, Key};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::state::input::mappings::MapKind::Abbreviation;
use crate::state::input::mappings::{MapKind, MapModes, Mapping, Mappings, Remap};
use crate::state::opt;

/// The four commands of one set of modes, which the letter names.
macro_rules! rows {
    ($($kind:ident $letter:literal $completes:literal: $define:literal $plain:literal $remove:literal $clear:literal;)*) => {
        &[$(
            ExCommand::new($define, |e, a| define(e, a, MapKind::$kind, $letter, Remap::All)).bang().keys().completes($completes).doc("Define or list what keys stand for"),
            ExCommand::new($plain, |e, a| define(e, a, MapKind::$kind, $letter, Remap::None)).bang().keys().completes($completes).doc("Define what keys stand for, with no further mapping"),
            ExCommand::new($remove, |e, a| remove(e, a, MapKind::$kind, $letter)).bang().keys().completes($completes).doc("Remove a mapping or abbreviation"),
            ExCommand::new($clear, |e, a| clear(e, a, MapKind::$kind, $letter)).bang().argument().doc("Remove all mappings or abbreviations of a mode"),
        )*]
    };
}

pub const COMMANDS: &[ExCommand] = rows! {
    Mapping " " "mapping": "map" "no[remap]" "unm[ap]" "mapc[lear]";
    Mapping "n" "mapping": "nm[ap]" "nn[oremap]" "nun[map]" "nmapc[lear]";
    Mapping "v" "mapping": "vm[ap]" "vn[oremap]" "vu[nmap]" "vmapc[lear]";
    Mapping "x" "mapping": "xm[ap]" "xn[oremap]" "xu[nmap]" "xmapc[lear]";
    Mapping "s" "mapping": "smap" "snor[emap]" "sunm[ap]" "smapc[lear]";
    Mapping "o" "mapping": "om[ap]" "ono[remap]" "ou[nmap]" "omapc[lear]";
    Mapping "i" "mapping": "im[ap]" "ino[remap]" "iu[nmap]" "imapc[lear]";
    Mapping "l" "mapping": "lm[ap]" "ln[oremap]" "lu[nmap]" "lmapc[lear]";
    Mapping "c" "mapping": "cm[ap]" "cno[remap]" "cu[nmap]" "cmapc[lear]";
    Mapping "t" "mapping": "tma[p]" "tno[remap]" "tunma[p]" "tmapc[lear]";
    Abbreviation "!" "abbreviation": "ab[breviate]" "norea[bbrev]" "una[bbreviate]" "abc[lear]";
    Abbreviation "i" "abbreviation": "ia[bbrev]" "inorea[bbrev]" "iuna[bbrev]" "iabc[lear]";
    Abbreviation "c" "abbreviation": "ca[bbrev]" "cnorea[bbrev]" "cuna[bbrev]" "cabc[lear]";
};

fn modes_of(args: &Args, letter: &str) -> Result<MapModes> {
    if args.bang && letter != " " {
        bail!(477, "No ! allowed");
    }
    Ok(modes_named(if args.bang { b"!" } else { letter.as_bytes() }))
}

/// Splits off `<buffer>`, `<silent>` and the like, and gives a test for each.
fn split_attributes(text: &[u8]) -> (impl Fn(&str) -> bool, &[u8]) {
    const ALL: [&str; 7] =
        ["<buffer>", "<nowait>", "<silent>", "<special>", "<script>", "<expr>", "<unique>"];
    let (mut given, mut rest) = (Vec::new(), text);
    while let Some(name) = ALL.into_iter().find(|name| rest.starts_with(name.as_bytes())) {
        given.push(name);
        rest = rest.after(name.len()).skip_white();
    }
    (move |name: &str| given.contains(&name), rest)
}

fn define(editor: &mut Editor, args: &Args, kind: MapKind, letter: &str, remap: Remap) -> Result {
    let (modes, (has, text)) = (modes_of(args, letter)?, split_attributes(args.text));
    let mut end = 0;
    while end < text.len() && !is_white(text[end]) {
        end += 1 + usize::from(text[end] == b'\x16' || text[end] == b'\\' && !editor.cpo('B'));
    }
    let (lhs, source) = (read_keys(editor, text.upto(end), has("<special>")), text.after(end).skip_white());
    let spelled = spelled_keys(editor, text.upto(end), has("<special>"));
    if source.is_empty() {
        list(editor, kind, modes, &spelled, has("<buffer>"));
        return Ok(());
    } else if lhs.is_empty()
        || key::to_bytes(&lhs).len() > 50
        || kind == Abbreviation && !is_abbreviation(editor, &lhs)
    {
        bail!(474, "Invalid argument");
    }
    let exists_in =
        |all: &Mappings| all.of(kind).iter().any(|old| old.is_for(&spelled) && old.modes.intersects(modes));
    let (name, is_local) = (key::to_notation(&lhs, ""), has("<buffer>"));
    match (
        kind,
        has("<unique>") && is_local && exists_in(&editor.mappings),
        has("<unique>") && exists_in(table(editor, is_local)),
    ) {
        (Abbreviation, true, _) => bail!(224, "Global abbreviation already exists for {name}"),
        (Abbreviation, _, true) => bail!(226, "Abbreviation already exists for {name}"),
        (_, true, _) => bail!(225, "Global mapping already exists for {name}"),
        (_, _, true) => bail!(227, "Mapping already exists for {name}"),
        _ => {}
    }
    let mapping = Mapping {
        modes,
        lhs,
        spelled,
        rhs: if source.eq_ignore_ascii_case(b"<nop>") {
            Vec::new()
        } else {
            read_keys(editor, source, has("<special>"))
        },
        source: source.to_vec(),
        remap: if has("<script>") { Remap::Script } else { remap },
        expr: has("<expr>"),
        silent: has("<silent>"),
        nowait: has("<nowait>"),
        origin: editor.script.origin(),
    };
    table(editor, is_local).add(kind, mapping);
    Ok(())
}

/// One that ends in a keyword character has only those before it, or none.
fn is_abbreviation(editor: &Editor, keys: &[Key]) -> bool {
    let is_word = |key: &Key| key.as_char().is_some_and(|c| editor.buffer().keyword.has_word_char(c.into()));
    let [before @ .., last] = keys else { return false };
    !keys.iter().any(|key| matches!(key.as_char(), Some(' ' | '\t')))
        && (!is_word(last) || before.iter().all(is_word) || !before.iter().any(is_word))
}

fn remove(editor: &mut Editor, args: &Args, kind: MapKind, letter: &str) -> Result {
    let (modes, (has, text)) = (modes_of(args, letter)?, split_attributes(args.text));
    let text = if kind == Abbreviation { text.trim_white_end() } else { text };
    let keys = read_keys(editor, text, has("<special>"));
    if keys.is_empty() {
        bail!(474, "Invalid argument");
    }
    let spelled = spelled_keys(editor, text, has("<special>"));
    let all = table(editor, has("<buffer>"));
    // An abbreviation is expanded while its name is typed, so what it stands for names it too.
    let found = all.remove(kind, modes, |old| old.is_for(&spelled))
        || all.remove(kind, modes, |old| old.lhs.len() == spelled.len() && old.starts_like(&spelled))
        || all.remove(kind, modes, |old| old.rhs == keys);
    found.then_some(()).ok_or_else(|| no_such(kind))
}

fn no_such(kind: MapKind) -> Error {
    if kind == Abbreviation { err!(24, "No such abbreviation") } else { err!(31, "No such mapping") }
}

fn clear(editor: &mut Editor, args: &Args, kind: MapKind, letter: &str) -> Result {
    if !matches!(args.text, b"" | b"<buffer>") {
        bail!(474, "Invalid argument");
    }
    let modes = modes_of(args, letter)?;
    table(editor, !args.text.is_empty()).remove(kind, modes, |_| true);
    Ok(())
}

fn list(editor: &mut Editor, kind: MapKind, modes: MapModes, start: &[Key], only_local: bool) {
    let mut found = in_force(editor, kind);
    found.retain(|(mapping, is_local)| {
        (*is_local || !only_local) && mapping.modes.intersects(modes) && mapping.starts_like(start)
    });
    found.sort_by_key(|(mapping, is_local)| {
        (!is_local, (kind != Abbreviation).then(|| key::to_bytes(&mapping.spelled)[0]))
    });
    editor.start_line();
    if found.is_empty() {
        editor.print_line(if kind == Abbreviation { "No abbreviation found" } else { "No mapping found" });
    }
    for (mapping, is_local) in found {
        let (lhs, rhs) = (key::to_notation(&mapping.spelled, " "), key::to_notation(&mapping.rhs, ""));
        if !editor.passes_filter(lhs.as_bytes()) && !editor.passes_filter(rhs.as_bytes()) {
            continue;
        }
        let (padding, remap) = (
            " ".repeat(12usize.saturating_sub(chars::str_cells(lhs.as_bytes())).max(1)),
            [' ', '*', '&'][mapping.remap as usize],
        );
        let rhs = if rhs.is_empty() { "<Nop>" } else { &rhs };
        editor.print_line(format!(
            "{:3}{lhs}{padding}{remap}{}{rhs}",
            letters_of(mapping.modes),
            if is_local { '@' } else { ' ' }
        ));
        if editor.get(opt::VERBOSE) > 0 {
            editor.print_origin(mapping.origin);
        }
    }
}
