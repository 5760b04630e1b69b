//! Imports between the folders of `src/` point one way, and so do those within `action/`.

use std::path::{Path, PathBuf};

/// From the top down.
const LAYERS: [&str; 14] = [
    "app", "gui", "tui", "bridge", "command", "script", "action", "editor", "screen", "state", "engine",
    "protocol", "os", "base",
];

/// The parts of `action/`, from the top down.
const ACTIONS: [&str; 20] = [
    "completion",
    "tags",
    "quickfix",
    "desktop",
    "programs",
    "session",
    "describe",
    "edit",
    "display",
    "navigation",
    "options",
    "windows",
    "buffers",
    "files",
    "buffer_list",
    "subshell",
    "dialog",
    "callback",
    "folders",
    "words",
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

/// The parts of `action/` that `code` names, in a module that is `depth` levels below `action`.
fn actions_named(code: &str, depth: usize) -> Vec<&str> {
    let relative = "super::".repeat(depth);
    let from_root = code.split("crate::action::").skip(1);
    let from_here = code.match_indices(&relative).filter(|(at, _)| !code[..*at].ends_with("::"));
    let rests = from_root.chain(from_here.map(|(at, _)| &code[at + relative.len()..]));
    let paths = rests.flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    let first_words =
        paths.filter_map(|path| path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next());
    first_words.filter(|word| ACTIONS.contains(word)).collect()
}

#[test]
fn actions_import_down() {
    let root = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src/action"));
    let rank = |part: &str| {
        ACTIONS.iter().position(|name| *name == part).unwrap_or_else(|| panic!("{part} has no place"))
    };
    let mut faults = Vec::new();
    for file in sources(root).into_iter().filter(|file| *file != root.join("mod.rs")) {
        let (code, module) =
            (std::fs::read_to_string(&file).unwrap(), file.strip_prefix(root).unwrap().with_extension(""));
        let steps: Vec<&str> =
            module.iter().map(|step| step.to_str().unwrap()).filter(|step| *step != "mod").collect();
        let upward = actions_named(&code, steps.len()).into_iter().filter(|to| rank(to) < rank(steps[0]));
        faults.extend(upward.map(|to| format!("{} imports {to}", file.display())));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_import_between_actions_would_be_found() {
    let code = "use crate::action::{edit::put, tags}; use super::files; super::super::windows::f()";
    assert_eq!(actions_named(code, 2), ["edit", "tags", "windows"]);
}
