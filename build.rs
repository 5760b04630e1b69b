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

/// Two ways to have less of the program to read at each start, and to hold in memory.
fn tune_linker(root: &Path) {
    let target = env::var("TARGET");
    if env::var("HOST") != target || !target.is_ok_and(|it| it.ends_with("linux-gnu")) {
        return;
    }
    // Only glibc 2.36 and later can load packed relocations.
    if glibc_version().is_some_and(|version| version[..] >= [2, 36][..]) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
    // mold cannot read the script, so it is left out for whoever has chosen a linker.
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    if !flags.contains("fuse-ld") && env::var_os("RUSTC_LINKER").is_none() {
        println!("cargo::rerun-if-changed=packaging/linux/seldom.ld");
        println!("cargo::rustc-link-arg-bins=-T{}", root.join("packaging/linux/seldom.ld").display());
    }
}

/// A module in C finds the functions of Lua in the program that loads it.
fn export_lua() {
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("windows") | Err(_) => {}
        Ok("macos") => println!("cargo::rustc-link-arg-bins=-Wl,-export_dynamic"),
        Ok(_) => println!("cargo::rustc-link-arg-bins=-Wl,--export-dynamic-symbol=lua*"),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let package = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    tune_linker(&package);
    export_lua();
    println!("cargo::rerun-if-changed=assets");
    let (root, mut files) = (package.join("assets"), Vec::new());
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
