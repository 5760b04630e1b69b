//! Has the linker pack the program's relocations, where the C library can load such a program. That
//! leaves about 1.3 MB less to read at each start, and to hold in memory.

use std::env::var;
use std::process::Command;

const FIRST_GLIBC: [u32; 2] = [2, 36];

fn glibc_version() -> Option<Vec<u32>> {
    let output = Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    text.trim().strip_prefix("glibc ")?.split('.').map(|part| part.parse().ok()).collect()
}

fn main() {
    println!("cargo::rerun-if-changed=packaging/build.rs");
    let is_native = var("HOST") == var("TARGET") && var("TARGET").is_ok_and(|it| it.ends_with("linux-gnu"));
    if is_native && glibc_version().is_some_and(|version| version[..] >= FIRST_GLIBC[..]) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
}
