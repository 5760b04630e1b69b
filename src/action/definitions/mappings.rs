//! Naming modes and keys as mappings do, and finding the mappings in force.

use crate::base::key::{self, Key, NotationRules};
use crate::editor::Editor;
use crate::state::input::mappings::{MapKind, MapModes, Mapping, Mappings};
use std::rc::Rc;

/// The letter of each set of modes, larger sets first.
const LETTERS: [(u8, MapModes); 11] = [
    (b' ', MapModes::NORMAL.union(MapModes::VISUAL).union(MapModes::SELECT).union(MapModes::OPERATOR)),
    (b'!', MapModes::INSERT.union(MapModes::COMMAND_LINE)),
    (b'n', MapModes::NORMAL),
    (b'o', MapModes::OPERATOR),
    (b't', MapModes::TERMINAL),
    (b'v', MapModes::VISUAL.union(MapModes::SELECT)),
    (b'x', MapModes::VISUAL),
    (b's', MapModes::SELECT),
    (b'i', MapModes::INSERT),
    (b'l', MapModes::LANGUAGE),
    (b'c', MapModes::COMMAND_LINE),
];

/// No letters at all are the modes of `:map`.
pub fn modes_named(letters: &[u8]) -> MapModes {
    let named =
        LETTERS.iter().filter(|row| letters.contains(&row.0)).fold(MapModes::empty(), |all, row| all | row.1);
    if named.is_empty() { LETTERS[0].1 } else { named }
}

pub fn letters_of(mut modes: MapModes) -> String {
    let mut take = |set: MapModes| modes.contains(set).then(|| modes -= set).is_some();
    LETTERS.iter().filter(|row| take(row.1)).map(|row| char::from(row.0)).collect()
}

/// The keys that some text in notation stands for here.
pub fn keys_in(editor: &Editor, text: &[u8]) -> Vec<Key> {
    read_keys(editor, text, false)
}

pub fn spelled_keys(editor: &Editor, text: &[u8], special: bool) -> Vec<Key> {
    notation(editor, text, special, true)
}

pub fn read_keys(editor: &Editor, text: &[u8], special: bool) -> Vec<Key> {
    notation(editor, text, special, false)
}

/// With `special`, `<Key>` is a key whatever 'cpoptions' says.
fn notation(editor: &Editor, text: &[u8], special: bool, keeps_modifiers: bool) -> Vec<Key> {
    let leader = |name: &str| {
        editor.script.globals.get(name.as_bytes()).and_then(|value| value.to_str().ok()).unwrap_or_default()
    };
    let (leader, local_leader) = (leader("mapleader"), leader("maplocalleader"));
    let rules = NotationRules {
        no_brackets: editor.cpo('<') && !special,
        backslash_quotes: !editor.cpo('B'),
        keeps_modifiers,
        leader: &leader,
        local_leader: &local_leader,
        script: editor.script.origin().script,
    };
    key::from_notation(text, rules)
}

pub fn table(editor: &mut Editor, is_local: bool) -> &mut Mappings {
    if is_local { &mut editor.buffer_mut().mappings } else { &mut editor.mappings }
}

/// All that apply here, those of the buffer first, each with whether it is one of those.
pub fn in_force(editor: &Editor, kind: MapKind) -> Vec<(Rc<Mapping>, bool)> {
    let tables = [(&editor.buffer().mappings, true), (&editor.mappings, false)];
    tables
        .into_iter()
        .flat_map(|(all, is_local)| all.of(kind).iter().rev().map(move |mapping| (mapping.clone(), is_local)))
        .collect()
}
