//! Imports between the folders of `src/` point one way, and so do those between the parts of the larger ones.

use std::collections::BTreeSet;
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

/// The paths in `a::{b, c::{d, e}}`.
fn spelled_out(tree: &str) -> Vec<String> {
    let Some((prefix, rest)) = tree.split_once('{') else { return vec![tree.trim().to_owned()] };
    let mut depth = 0;
    let items = rest.trim_end().strip_suffix('}').unwrap().split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    items.flat_map(spelled_out).map(|item| format!("{}{item}", prefix.trim())).collect()
}

/// The paths from the crate's root that `code` names, in the module with the path `module`.
fn paths_named(code: &str, module: &[&str]) -> Vec<Vec<String>> {
    let starts = code.match_indices("crate::").chain(code.match_indices("super::")).map(|found| found.0);
    let trees = starts.filter(|&at| !code[..at].ends_with("::")).map(|at| {
        let is_import = code[..at].ends_with("use ");
        let ends = |c: char| if is_import { c == ';' } else { !c.is_alphanumeric() && !"_:".contains(c) };
        code[at..].split(ends).next().unwrap()
    });
    let resolved = |path: String| {
        let mut steps = module.to_vec();
        for step in path.split("::") {
            match step {
                "crate" => steps.clear(),
                "super" => drop(steps.pop()),
                _ => steps.push(step.split(' ').next().unwrap()),
            }
        }
        steps.into_iter().map(String::from).collect()
    };
    trees.flat_map(spelled_out).map(resolved).collect()
}

type Imports = BTreeSet<(String, String)>;

/// Which of the files and folders in `folder` imports which.
fn imports_within(folder: &str) -> Imports {
    let (root, inside) =
        (Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src")), Vec::from_iter(folder.split('/')));
    let mut imports = Imports::new();
    for file in sources(&root.join(folder)) {
        let (code, name) =
            (std::fs::read_to_string(&file).unwrap(), file.strip_prefix(root).unwrap().with_extension(""));
        let module: Vec<&str> =
            name.iter().map(|step| step.to_str().unwrap()).filter(|step| *step != "mod").collect();
        for path in paths_named(&code, &module)
            .into_iter()
            .filter(|path| path.iter().zip(&inside).all(|(a, b)| a == b))
        {
            if let Some((from, to)) =
                module.get(inside.len()).zip(path.get(inside.len())).filter(|(from, to)| from != to)
            {
                imports.insert(((*from).into(), to.clone()));
            }
        }
    }
    imports
}

/// What is left when the parts that import nothing, or that nothing imports, are taken away again and again.
fn circles(mut imports: Imports) -> Imports {
    loop {
        let before = imports.clone();
        imports.retain(|(from, to)| {
            before.iter().any(|it| it.0 == *to) && before.iter().any(|it| it.1 == *from)
        });
        if imports == before {
            return imports;
        }
    }
}

#[test]
fn parts_import_each_other_in_no_circle() {
    for folder in [
        "action",
        "action/naming",
        "action/places",
        "action/workspace",
        "command",
        "command/ex",
        "command/function",
    ] {
        let imports = imports_within(folder);
        assert!(!imports.is_empty());
        assert_eq!(circles(imports), Imports::new(), "in {folder}");
    }
}

#[test]
fn a_circle_would_be_found() {
    let paths = paths_named("use crate::a::{b::{self, c}, d as e}; super::f::g()", &["x", "y"]);
    assert_eq!(
        Vec::from_iter(paths.iter().map(|path| path.join("/"))),
        ["a/b/self", "a/b/c", "a/d", "x/f/g"]
    );
    let imports = |pairs: &[&str]| pairs.iter().map(|pair| (pair[..1].into(), pair[1..].into())).collect();
    assert_eq!(circles(imports(&["ab", "bc", "cb", "cd"])), imports(&["bc", "cb"]));
}
