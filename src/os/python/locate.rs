//! Asking the user's `python3` where its library is.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::base::bytes::{ByteSlice, cat};
use crate::os::path;

/// 'pythonthreedll' and 'pythonthreehome'. Each may be empty.
#[derive(Clone, PartialEq)]
pub struct Wish {
    pub library: Vec<u8>,
    pub home: Vec<u8>,
}

#[derive(Clone)]
pub enum Missing {
    Program,
    /// The program does not start, or is too old. This is what it said.
    Modules(String),
    /// The program, of this version, came without a shared library.
    Library(String),
    /// What 'pythonthreedll' names cannot be loaded.
    Named,
}

pub struct Installation {
    pub version: String,
    pub program: Vec<u8>,
    /// Where the library may be, the likeliest first.
    pub libraries: Vec<PathBuf>,
}

pub fn ask(program: &[u8], wish: &Wish) -> Result<Installation, Missing> {
    let mut command = Command::new(path::to_path(program));
    // With `-c` the current folder would come first in the search for modules, and the script removes it.
    command.args(["-c", include_str!("../../../assets/languages/python/locate.py")]).stdin(Stdio::null());
    if !wish.home.is_empty() {
        command.env("PYTHONHOME", path::to_path(&wish.home));
    }
    let output = command.output().map_err(|_| Missing::Program)?;
    // What start-up files print comes before the first NUL.
    let fields: Vec<&[u8]> = output.stdout.split_str("\0").skip(1).collect();
    match &fields[..] {
        [version, program, libraries @ ..] if output.status.success() => Ok(Installation {
            version: version.to_str_lossy().into(),
            program: program.to_vec(),
            libraries: libraries.iter().map(|name| path::to_path(name)).collect(),
        }),
        _ => {
            let mut said = output.stderr.lines().rev().filter(|line| line.contains_str("rror"));
            Err(Missing::Modules(said.next().unwrap_or(b"it does not start").to_str_lossy().into()))
        }
    }
}

/// The program that goes with the library which the user has named.
pub fn of_version(version: &str, wish: &Wish) -> Result<Installation, Missing> {
    let (folder, name) = (path::head(&wish.library), cat!("python", version));
    let beside = [cat!(folder, "/../bin/", name), cat!(folder, "/python.exe")];
    let beside = beside.into_iter().filter(|_| path::is_absolute(&wish.library));
    let mut programs = [b"python3".to_vec()].into_iter().chain(beside).chain([name.clone()]);
    programs
        .find_map(|program| ask(&program, wish).ok().filter(|found| found.version == version))
        .ok_or_else(|| Missing::Modules(format!("no python{version} goes with 'pythonthreedll'")))
}
