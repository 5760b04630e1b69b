//! File names. The editor holds them as bytes, in the form that the user gave.

use std::path::{Path, PathBuf};

pub fn to_path(name: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(name).into_owned().into();
}

pub fn to_bytes(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().to_vec()
}

pub fn is_separator(byte: u8) -> bool {
    std::path::is_separator(byte.into())
}

pub fn is_folder(name: &[u8]) -> bool {
    to_path(name).is_dir()
}

pub fn exists(name: &[u8]) -> bool {
    to_path(name).exists()
}

/// Whether it is like `scp://host/file`, which only an autocommand can read.
pub fn is_url(name: &[u8]) -> bool {
    let scheme = name.iter().take_while(|byte| byte.is_ascii_alphabetic() || **byte == b'-').count();
    scheme > 0 && name[0] != b'-' && name[scheme..].starts_with(b"://")
}

pub fn is_absolute(name: &[u8]) -> bool {
    to_path(name).has_root() || is_url(name)
}

pub fn current_folder() -> Vec<u8> {
    std::env::current_dir().map(|folder| to_bytes(&folder)).unwrap_or_default()
}

pub fn home() -> Vec<u8> {
    std::env::home_dir().map(|folder| to_bytes(&folder)).unwrap_or_default()
}

/// What follows the last separator.
pub fn tail(name: &[u8]) -> &[u8] {
    &name[name.iter().rposition(|byte| is_separator(*byte)).map_or(0, |at| at + 1)..]
}

/// What comes before the tail and its separators. The root is its own head.
pub fn head(name: &[u8]) -> &[u8] {
    let folder = &name[..name.len() - tail(name).len()];
    &folder[..folder.iter().rposition(|byte| !is_separator(*byte)).map_or(folder.len().min(1), |at| at + 1)]
}

pub fn join(folder: &[u8], name: &[u8]) -> Vec<u8> {
    let separator: &[u8] = if folder.last().is_none_or(|byte| is_separator(*byte)) { b"" } else { b"/" };
    [folder, separator, name].concat()
}

/// The name from the root. Links among its folders are followed, but not a link that it ends in.
pub fn full(name: &[u8]) -> Vec<u8> {
    if is_url(name) {
        return name.to_vec();
    }
    let (folder, file) =
        if matches!(tail(name), b"." | b"..") { (name, &b""[..]) } else { (head(name), tail(name)) };
    match to_path(if folder.is_empty() { b"." } else { folder }).canonicalize() {
        Ok(folder) if file.is_empty() && !name.ends_with(b"/") => to_bytes(&folder),
        Ok(folder) => join(&to_bytes(&folder), file),
        Err(_) if is_absolute(name) => name.to_vec(),
        Err(_) => join(&current_folder(), name),
    }
}

/// `name` without `folder` in front, if it lies in that.
pub fn below<'a>(name: &'a [u8], folder: &[u8]) -> Option<&'a [u8]> {
    let rest = name.strip_prefix(folder.strip_suffix(b"/").unwrap_or(folder))?;
    let separators = rest.iter().take_while(|byte| is_separator(**byte)).count();
    Some(&rest[separators..]).filter(|rest| separators > 0 && !rest.is_empty())
}

/// Relative to the current folder, if it lies in that.
pub fn shorten(full: &[u8]) -> Vec<u8> {
    below(full, &current_folder()).unwrap_or(full).to_vec()
}

/// With `~` for the home folder.
pub fn abbreviate_home(name: &[u8]) -> Vec<u8> {
    let home = home();
    match name.strip_prefix(&home[..]).filter(|_| home.len() > 1) {
        Some(rest) if rest.first().is_none_or(|byte| is_separator(*byte)) => [b"~", rest].concat(),
        _ => name.to_vec(),
    }
}

/// Whether two full names lead to one file.
pub fn same_file(a: &[u8], b: &[u8]) -> bool {
    a == b || identity(a).is_some_and(|id| Some(id) == identity(b))
}

/// The device and inode of a file.
pub fn identity(name: &[u8]) -> Option<(u64, u64)> {
    #[cfg(unix)]
    return to_path(name).metadata().ok().map(|file| {
        use std::os::unix::fs::MetadataExt;
        (file.dev(), file.ino())
    });
    #[cfg(not(unix))]
    return to_path(name)
        .canonicalize()
        .ok()
        .map(|path| (0, std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, path)));
}

/// The home folder of a user.
pub fn home_of(user: &[u8]) -> Option<Vec<u8>> {
    let accounts = std::fs::read("/etc/passwd").ok()?;
    let mut lines = accounts.split(|byte| *byte == b'\n').map(|line| line.split(|byte| *byte == b':'));
    lines.find_map(|mut fields| (fields.next()? == user).then(|| fields.nth(4))?).map(<[u8]>::to_vec)
}

/// Where what is kept from one run to the next goes.
pub fn state_folder() -> PathBuf {
    let named = ["XDG_STATE_HOME", "LOCALAPPDATA"].into_iter().find_map(std::env::var_os).map(PathBuf::from);
    named.unwrap_or_else(|| to_path(&home()).join(".local/state")).join("vigrid")
}

/// A part of a file name that no other run of the editor has, even with the same process number.
pub fn run_name() -> String {
    static STARTED: std::sync::LazyLock<u128> =
        std::sync::LazyLock::new(|| std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis());
    format!("{}.{:x}", std::process::id(), *STARTED)
}

/// The path of a URL, with its `%` escapes undone.
pub fn from_url(path: &[u8]) -> Vec<u8> {
    let mut pieces = path.split(|byte| *byte == b'%');
    let first = pieces.next().unwrap_or_default().to_vec();
    let unescaped = |piece: &[u8]| {
        let byte =
            piece.get(..2).and_then(|digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok());
        byte.map_or_else(|| [b"%", piece].concat(), |byte| [&[byte], &piece[2..]].concat())
    };
    first.into_iter().chain(pieces.flat_map(unescaped)).collect()
}
