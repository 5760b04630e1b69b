//! Imports between the folders of `src/` point one way.

use std::path::{Path, PathBuf};

/// From the top down.
const LAYERS: [&str; 14] = [
    "app", "gui", "tui", "bridge", "command", "script", "action", "editor", "screen", "state", "engine",
    "protocol", "os", "base",
];

fn may_import(from: &str, to: &str) -> bool {
    let depth = |layer| {
        LAYERS.iter().position(|name| *name == layer).unwrap_or_else(|| panic!("{layer} is no layer"))
    };
    match from {
        "gui" | "tui" => [from, "protocol", "os", "base"].contains(&to),
        _ => depth(from) <= depth(to),
    }
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// The layers that `code` names after `crate::`, also inside braces.
fn imports(code: &str) -> Vec<&str> {
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    let first_words =
        paths.filter_map(|path| path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next());
    first_words.filter(|word| LAYERS.contains(word)).collect()
}

#[test]
fn imports_point_down() {
    let folders = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut faults = Vec::new();
    for folder in folders.filter(|path| path.is_dir()) {
        let from = folder.file_name().unwrap().to_str().unwrap();
        for file in sources(&folder) {
            let code = std::fs::read_to_string(&file).unwrap();
            let upward = imports(&code).into_iter().filter(|to| !may_import(from, to));
            faults.extend(upward.map(|to| format!("{} imports {to}", file.display())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_upward_import_would_be_found() {
    assert_eq!(
        imports("use crate::{base::key, editor::Editor}; crate::state::f()"),
        ["base", "editor", "state"]
    );
    assert!(!may_import("state", "editor") && !may_import("gui", "state") && may_import("editor", "state"));
}
