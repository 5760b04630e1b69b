//! Lists the runtime files under `assets/`, so that each one is compiled in.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files_below(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() { files_below(&path, found)? } else { found.push(path) }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=assets");
    let (root, mut files) = (Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("assets"), Vec::new());
    files_below(&root, &mut files)?;
    files.sort();
    let mut rows = String::new();
    for file in files {
        let name = file.strip_prefix(&root)?.to_string_lossy().replace('\\', "/");
        if name.ends_with(".vim") || name.starts_with("doc/") {
            writeln!(rows, "({name:?}, include_bytes!({file:?})),")?;
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("assets.rs"), format!("&[{rows}]"))?)
}
