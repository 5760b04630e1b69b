//! Lists the runtime files under `assets/`, so that each one is compiled in, and tunes the linker.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

fn files_below(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() { files_below(&path, found)? } else { found.push(path) }
    }
    Ok(())
}

fn glibc_version() -> Option<Vec<u32>> {
    let output = Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    text.trim().strip_prefix("glibc ")?.split('.').map(|part| part.parse().ok()).collect()
}

/// Packed relocations are about 1.3 MB less to read at each start, and to hold in memory. Only
/// glibc 2.36 and later can load them.
fn pack_relocations() {
    let target = env::var("TARGET");
    let is_native = env::var("HOST") == target && target.is_ok_and(|it| it.ends_with("linux-gnu"));
    if is_native && glibc_version().is_some_and(|version| version[..] >= [2, 36][..]) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    pack_relocations();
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
