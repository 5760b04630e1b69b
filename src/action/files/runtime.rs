//! Finding runtime files: in 'runtimepath', in packages, and among those that are compiled in.

use std::io;
use std::path::PathBuf;

use super::expand;
use super::modifiers::escape_name;
use crate::base::error::{Error, Result, err};
use crate::editor::Editor;
use crate::engine::formats::wildcards;
use crate::engine::script::vim_variables::VERSION;
use crate::os::{environment, path, process};
use crate::state::opt;
use crate::state::options::{Opt, Words};

/// The folder that the compiled-in files seem to be in.
pub const BUILT_IN: &str = "vigrid://runtime";

const ASSETS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/assets.rs"));

/// The compiled-in files that are found beside Vim's too.
const ALWAYS_OURS: [&str; 3] = ["autoload/vigrid/", "colors/", "doc/"];

/// The text of a script, which may be one that is compiled in.
pub fn read(name: &[u8]) -> io::Result<Vec<u8>> {
    match path::below(name, BUILT_IN.as_bytes()) {
        Some(name) => ASSETS
            .iter()
            .find(|asset| asset.0.as_bytes() == name)
            .map(|asset| asset.1.to_vec())
            .ok_or(io::ErrorKind::NotFound.into()),
        None => std::fs::read(path::to_path(name)),
    }
}

/// The newest runtime of a Vim 9 on this machine that is not newer than `v:version`, which its scripts
/// ask for, or else the oldest. One below `$VIM` goes before any other.
pub fn installed() -> Option<Vec<u8>> {
    let programs = std::env::var_os("PATH").unwrap_or_default();
    let beside_vim = std::env::split_paths(&programs).filter_map(|folder| {
        Some(folder.join("vim").canonicalize().ok()?.parent()?.parent()?.join("share/vim"))
    });
    let usual = ["/usr/local/share/vim", "/usr/share/vim", "/opt/homebrew/share/vim", "/opt/local/share/vim"];
    newest_runtime(std::env::var_os("VIM").map(PathBuf::from))
        .or_else(|| newest_runtime(usual.map(PathBuf::from).into_iter().chain(beside_vim)))
}

fn newest_runtime(roots: impl IntoIterator<Item = PathBuf>) -> Option<Vec<u8>> {
    let numbered = |root: PathBuf| (0..10).map(move |minor| (minor, root.join(format!("vim9{minor}"))));
    let found = roots.into_iter().flat_map(numbered).filter(|(_, folder)| folder.is_dir());
    found
        .min_by_key(|(minor, _)| (*minor > VERSION % 100, minor.abs_diff(VERSION % 100)))
        .map(|(_, folder)| path::to_bytes(&folder))
}

/// The user's own folder of scripts. That below `$XDG_CONFIG_HOME` counts only if the vimrc is there.
pub fn user_folder() -> String {
    let has = |name: &str| path::exists(&expand::home(name.as_bytes()));
    let settings = std::env::var("XDG_CONFIG_HOME").ok().filter(|folder| !folder.is_empty());
    let folder = format!("{}/vim", settings.as_deref().unwrap_or("~/.config"));
    if !has("~/.vimrc") && !has("~/.vim/vimrc") && has(&format!("{folder}/vimrc")) {
        folder
    } else {
        "~/.vim".into()
    }
}

/// The items of a list of folders, in which `\,` is a comma.
pub fn split_folders(list: &str) -> Vec<Vec<u8>> {
    let protected = list.replace("\\,", "\0");
    protected.split_terminator(',').map(|folder| folder.replace('\0', ",").into_bytes()).collect()
}

fn find_in(ed: &Editor, option: Opt<Words>, patterns: &[&[u8]]) -> Result<Vec<Vec<u8>>> {
    let mut found = Vec::new();
    for folder in split_folders(&ed.get(option)).iter().filter(|folder| !folder.is_empty()) {
        for pattern in patterns {
            found.extend(wildcards::find(&path::join(&expand::variables(folder), pattern), false)?);
        }
    }
    Ok(found)
}

/// The files in 'runtimepath' that match. The compiled-in ones stand in for a `$VIMRUNTIME` that is
/// not a runtime.
pub fn find(ed: &Editor, patterns: &[&[u8]]) -> Result<Vec<Vec<u8>>> {
    let (runtime, mut found) = (expand::variables(b"$VIMRUNTIME"), Vec::new());
    for folder in split_folders(&ed.get(opt::RUNTIMEPATH)).iter().filter(|folder| !folder.is_empty()) {
        let folder = expand::variables(folder);
        let is_built_in = folder == BUILT_IN.as_bytes();
        let stands_in =
            is_built_in || folder == runtime && !path::exists(&path::join(&folder, b"filetype.vim"));
        for pattern in patterns {
            if !is_built_in {
                found.extend(wildcards::find(&path::join(&folder, pattern), false)?);
            }
            if stands_in || folder == runtime {
                let is_wanted =
                    |name: &&str| stands_in || ALWAYS_OURS.iter().any(|ours| name.starts_with(ours));
                found.extend(
                    built_in(pattern).filter(is_wanted).map(|name| format!("{BUILT_IN}/{name}").into_bytes()),
                );
            }
        }
    }
    // The colours of the syntax groups are built in.
    found.retain(|name| path::below(name, &runtime) != Some(b"syntax/syncolor.vim"));
    Ok(found)
}

/// The names of the compiled-in files that match.
pub fn built_in(pattern: &[u8]) -> impl Iterator<Item = &'static str> {
    let shallow = bstr::ByteSlice::replace(pattern, "**/", "");
    let folders = |name: &[u8]| name.iter().filter(|&&byte| byte == b'/').count();
    let fits =
        move |name: &[u8]| folders(name) == folders(&shallow) && wildcards::matches(&shallow, name, false);
    ASSETS.iter().map(|asset| asset.0).filter(move |name| fits(name.as_bytes()))
}

/// The files that match in the packages of one `kind`, which is `start` or `opt`.
pub fn find_in_packages(ed: &Editor, kind: &str, patterns: &[&[u8]]) -> Result<Vec<Vec<u8>>> {
    let patterns: Vec<Vec<u8>> =
        patterns.iter().map(|pattern| [format!("pack/*/{kind}/*/").as_bytes(), pattern].concat()).collect();
    find_in(ed, opt::PACKPATH, &patterns.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// The files that match where `place` says, which is an argument of `:runtime` such as `OPT`.
pub fn find_at(ed: &Editor, place: &[u8], patterns: &[&[u8]]) -> Result<Vec<Vec<u8>>> {
    let mut found =
        if matches!(place, b"START" | b"OPT" | b"PACK") { Vec::new() } else { find(ed, patterns)? };
    for (kind, word) in [("start", &b"START"[..]), ("opt", b"OPT")] {
        if place == word || matches!(place, b"PACK" | b"ALL") {
            found.extend(find_in_packages(ed, kind, patterns)?);
        }
    }
    Ok(found)
}

pub fn source(ed: &mut Editor, name: &[u8]) -> Result {
    (ed.hooks.source)(ed, name).or_else(|error| ed.report(error))
}

pub fn source_all(ed: &mut Editor, pattern: &str) -> Result {
    find(ed, &[pattern.as_bytes()])?.iter().try_for_each(|name| source(ed, name))
}

/// Puts a package's folder in 'runtimepath', after the folder that holds its `pack`.
fn add_to_path(ed: &mut Editor, package: &[u8]) {
    let mut folders = split_folders(&ed.get(opt::RUNTIMEPATH));
    if folders.iter().any(|folder| folder == package) {
        return;
    }
    let root = (0..4).fold(package, |folder, _| path::head(folder));
    let first_after =
        folders.iter().position(|folder| path::tail(folder) == b"after").unwrap_or(folders.len());
    let at = folders.iter().position(|folder| path::same_file(folder, root)).map_or(first_after, |at| at + 1);
    let after = path::join(package, b"after");
    if path::is_folder(&after) {
        folders.insert(first_after.max(at), after);
    }
    folders.insert(at, package.to_vec());
    let names: Vec<String> =
        folders.iter().map(|folder| String::from_utf8_lossy(folder).replace(',', "\\,")).collect();
    ed.set(opt::RUNTIMEPATH, names.join(",").as_str());
}

/// Adds the packages that match, such as `start/*`, and says how many there were.
pub fn add_packages(ed: &mut Editor, pattern: &[u8], load: bool) -> Result<usize> {
    let mut packages = find_in(ed, opt::PACKPATH, &[&[b"pack/*/", pattern].concat()])?;
    packages.retain(|package| path::is_folder(package));
    // A package of ours is one script, and takes the place of Vim's but not of the user's.
    let (own, runtime) =
        (built_in(&[b"pack/", pattern, b".vim"].concat()).next(), expand::variables(b"$VIMRUNTIME"));
    if let Some(own) = own.filter(|_| packages.iter().all(|package| path::below(package, &runtime).is_some()))
    {
        return source(ed, format!("{BUILT_IN}/{own}").as_bytes()).map(|()| 1);
    }
    packages.iter().for_each(|package| add_to_path(ed, package));
    for package in packages.iter().filter(|_| load) {
        let scripts = |pattern: &[u8]| wildcards::find(&path::join(&escape_name(package), pattern), false);
        scripts(b"plugin/**/*.vim")?.iter().try_for_each(|name| source(ed, name))?;
        if ed.script.globals.contains("did_load_filetypes") {
            let outer = std::mem::replace(&mut ed.autocommands.current_group, b"filetypedetect".to_vec());
            let result = scripts(b"ftdetect/*.vim")?.iter().try_for_each(|name| source(ed, name));
            ed.autocommands.current_group = outer;
            result?;
        }
    }
    Ok(packages.len())
}

pub fn missing_package(name: &[u8]) -> Error {
    err!(919, "Directory not found in 'packpath': \"pack/*/opt/{}\"", String::from_utf8_lossy(name))
}

pub fn source_built_in(ed: &mut Editor, name: &str) -> Result {
    source(ed, format!("{BUILT_IN}/{name}").as_bytes())
}

/// Runs the commands in the variable `init`, or else sources the first of the files that is there
/// and leaves its name in the variable `own_name`. Says whether it found anything.
pub fn source_user_file(ed: &mut Editor, init: &str, files: &[&str], own_name: &str) -> Result<bool> {
    if let Some(commands) = environment::get(init.as_bytes()).filter(|commands| !commands.is_empty()) {
        return ed.running(init.as_bytes(), |ed| ed.run_line(&commands)).map(|()| true);
    }
    let Some(file) = files.iter().map(|name| expand::home(name.as_bytes())).find(|name| path::exists(name))
    else {
        return Ok(false);
    };
    environment::set(own_name.as_bytes(), Some(&file));
    source(ed, &file).map(|()| true)
}

/// With 'exrc', sources a file in the current folder, unless that is the user's own one. A file
/// that the user does not own runs in the sandbox, as does any with 'secure'.
pub fn source_local_file(ed: &mut Editor, files: &[&str], own_name: &str) -> Result {
    let own = environment::get(own_name.as_bytes()).unwrap_or_default();
    match files.iter().map(|name| name.as_bytes()).find(|name| ed.get(opt::EXRC) && path::exists(name)) {
        Some(file) if !path::same_file(file, &own) => {
            let is_trusted = !ed.get(opt::SECURE) && process::owns(&path::to_path(file));
            ed.in_sandbox(!is_trusted, |ed| (ed.hooks.source)(ed, file))
        }
        _ => Ok(()),
    }
}
