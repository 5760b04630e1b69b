//! Functions on the names and attributes of files and folders.

use std::fs::{self, Metadata};
use std::time::UNIX_EPOCH;

use bstr::ByteSlice;

use super::contents::delete_later;
use crate::action::files;
use crate::base::bytes::{Scan, cat};
use crate::base::chars;
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::command::function::data::visiting::Visitor;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Str, Value, dict};
use crate::os::file::attributes;
use crate::os::{environment, file, path};
use crate::script;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("delete(string, ?string): flag", delete, "Delete a file or a folder").not_restricted(),
    Builtin::new(
        "executable(string): number",
        |_, args| Ok(program(&args.string(0)?).is_some().into()),
        "Whether there is such a program",
    ),
    Builtin::new("exepath(string): string", program_path, "The full name of a program"),
    Builtin::new("file_readable(string): flag", is_readable, "An old name of `filereadable()`"),
    Builtin::new("filecopy(string, string): flag", copy, "Copy a file to a name that is free")
        .not_restricted(),
    Builtin::new("filereadable(string): flag", is_readable, "Whether a file can be read"),
    Builtin::new(
        "filewritable(string): number",
        is_writable,
        "1 for a file and 2 for a folder that can be written",
    ),
    Builtin::new(
        "getfperm(string): string",
        |_, args| Ok(metadata(args)?.map_or(String::new(), |data| attributes::permissions(&data)).into()),
        "The permissions of a file, as `rwxr-xr-x`",
    ),
    Builtin::new(
        "getfsize(string): number",
        |_, args| Ok(metadata(args)?.map_or(-1, |data| size(&data)).into()),
        "The bytes in a file",
    ),
    Builtin::new(
        "getftime(string): number",
        |_, args| Ok(metadata(args)?.map_or(-1, |data| time(&data)).into()),
        "When a file was last changed",
    ),
    Builtin::new(
        "getftype(string): string",
        |_, args| {
            Ok(fs::symlink_metadata(path::to_path(&args.string(0)?))
                .map_or("", |data| attributes::kind(&data))
                .into())
        },
        "What kind of file it is",
    ),
    Builtin::new(
        "isabsolutepath(string): flag",
        |_, args| {
            args.string(0).map(|name| {
                (path::is_absolute(&name) || path::is_url(&name) || name.starts_with(b"~")).into()
            })
        },
        "Whether a name needs no current folder",
    ),
    Builtin::new(
        "isdirectory(string): flag",
        |_, args| Ok(path::is_folder(&args.string(0)?).into()),
        "Whether it is a folder",
    ),
    Builtin::new("mkdir(string, ?string, ?number): flag", make_folder, "Make a folder").not_restricted(),
    Builtin::new("pathshorten(string, ?number): string", shorten, "With each folder's name cut short"),
    Builtin::new(
        "readdir(string, ?any, ?dict): list<string>",
        |ed, args| read_folder(ed, args, |_, name| name.into()),
        "The names in a folder",
    ),
    Builtin::new(
        "readdirex(string, ?any, ?dict): list<dict<any>>",
        |ed, args| read_folder(ed, args, describe),
        "The entries of a folder, with their attributes",
    ),
    Builtin::new("rename(string, string): flag", rename, "Give a file another name").not_restricted(),
    Builtin::new("resolve(string): string", resolve, "With links followed"),
    Builtin::new("setfperm(string, string): flag", set_permissions, "Set the permissions of a file")
        .not_in_sandbox(),
    Builtin::new(
        "simplify(string): string",
        |_, args| Ok(simplified(&args.string(0)?).into()),
        "Without needless `.` and `..`",
    ),
    Builtin::new(
        "tempname(): string",
        |_, _| files::temporary_name().map(Value::from),
        "A name for a temporary file",
    ),
];

fn metadata(args: Arguments) -> Result<Option<Metadata>> {
    Ok(fs::metadata(path::to_path(&args.string(0)?)).ok())
}

fn size(metadata: &Metadata) -> i64 {
    if metadata.is_dir() { 0 } else { metadata.len() as i64 }
}

fn time(metadata: &Metadata) -> i64 {
    metadata
        .modified()
        .ok()
        .and_then(|time| time.duration_since(UNIX_EPOCH).ok())
        .map_or(0, |age| age.as_secs() as i64)
}

fn status<T>(result: std::io::Result<T>) -> Result<Value> {
    Ok(if result.is_ok() { 0 } else { -1 }.into())
}

fn delete(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (name, flags) = (args.string(0)?, args.string(1)?);
    let file = path::to_path(&name);
    match &*flags {
        _ if name.is_empty() => bail!(474, "Invalid argument"),
        b"d" => status(fs::remove_dir(file)),
        b"rf" if fs::symlink_metadata(&file).is_ok_and(|data| data.is_dir()) => {
            status(fs::remove_dir_all(file))
        }
        b"" | b"rf" => status(fs::remove_file(file)),
        _ => bail!(15, "Invalid expression: \"{flags}\""),
    }
}

fn program(name: &[u8]) -> Option<Vec<u8>> {
    let is_program = |file: &Vec<u8>| attributes::is_executable(&path::to_path(file));
    if name.iter().copied().any(path::is_separator) {
        return Some(name.to_vec()).filter(is_program);
    }
    std::env::split_paths(&path::to_path(&environment::get(b"PATH")?))
        .map(|folder| path::join(&path::to_bytes(&folder), name))
        .find(is_program)
}

fn program_path(_: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.string(0)?;
    if name.is_empty() && args.dialect.is_vim9() {
        bail!(1175, "Non-empty string required for argument 1");
    }
    Ok(program(&name)
        .map(|file| if path::is_absolute(&file) { file } else { path::full(&file) })
        .unwrap_or_default()
        .into())
}

fn is_readable(_: &mut Editor, args: Arguments) -> Result<Value> {
    // Opening a pipe would wait for a writer.
    let opens = |data: Metadata| {
        !data.is_dir()
            && (!data.is_file()
                || args.string(0).is_ok_and(|name| fs::File::open(path::to_path(&name)).is_ok()))
    };
    Ok(metadata(args)?.is_some_and(opens).into())
}

fn is_writable(_: &mut Editor, args: Arguments) -> Result<Value> {
    let file = path::to_path(&args.string(0)?);
    Ok(metadata(args)?
        .filter(|data| !data.permissions().readonly() && file::is_writable(&file))
        .map_or(0, |data| 1 + i64::from(data.is_dir()))
        .into())
}

fn make_folder(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (name, flags, mode) =
        (args.string(0)?, args.number_or(2, 0o755).and(args.string(1))?, args.number_or(2, 0o755)?);
    if name.is_empty() {
        return if args.dialect.is_vim9() {
            Err(err!(1175, "Non-empty string required for argument 1"))
        } else {
            Ok(0.into())
        };
    }
    let cleanup = [(b'R', "rf"), (b'D', "d")].into_iter().find(|way| flags.contains(&way.0));
    if cleanup.is_some() {
        script::check_can_defer(ed)?;
    }
    let folder = path::to_path(&name);
    let first_new = folder
        .ancestors()
        .take_while(|folder| !folder.as_os_str().is_empty() && !folder.exists())
        .last()
        .map(path::to_bytes);
    attributes::make_folder(&folder, flags.contains(&b'p'), mode as u32)
        .map_err(|_| err!(739, "Cannot create directory: {name}"))?;
    if let Some(((_, how), first_new)) = cleanup.zip(first_new) {
        delete_later(ed, &first_new, how);
    }
    Ok(1.into())
}

fn shorten(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (name, keep) = (args.string(0)?, args.count(1)?.max(1));
    let cut = |part: &[u8]| {
        let Some(part) = part.strip_suffix(b"/") else { return part.to_vec() };
        let mut counted = chars::clusters(part).filter(|(_, c)| !matches!(c, [b'.' | b'~']));
        cat![part.upto(counted.nth(keep - 1).map_or(part.len(), |(at, c)| at + c.len())), "/"]
    };
    Ok(name.split_inclusive(|&c| c == b'/').flat_map(cut).collect::<Vec<u8>>().into())
}

fn describe(folder: &[u8], name: &[u8]) -> Value {
    let file = path::to_path(&path::join(folder, name));
    let (is_link, data) = (file.is_symlink(), fs::metadata(&file).or_else(|_| fs::symlink_metadata(&file)));
    let Ok(data) = data else { return dict! {"name" => name}.into() };
    let kind = if !is_link {
        attributes::kind(&data)
    } else if data.is_dir() {
        "linkd"
    } else {
        "link"
    };
    let (user, group) = attributes::owners(&data);
    dict! {"name" => name, "size" => size(&data), "time" => time(&data), "type" => kind, "perm" => attributes::permissions(&data), "user" => user, "group" => group}.into()
}

fn read_folder(ed: &mut Editor, args: Arguments, entry: fn(&[u8], &[u8]) -> Value) -> Result<Value> {
    let (folder, options): (Str, Dict) = (args.string(0)?, args.dict(2)?);
    let order = options.string("sort")?;
    if options.is_null() {
        bail!(1297, "Non-NULL Dictionary required for argument 3");
    }
    if args.has(2) && order.is_none() {
        bail!(857, "Dictionary key \"sort\" required");
    }
    let listing = fs::read_dir(path::to_path(&folder)).map_err(|_| err!(484, "Can't open file {folder}"))?;
    let mut names: Vec<Vec<u8>> =
        listing.flatten().map(|entry| entry.file_name().into_encoded_bytes()).collect();
    match order.as_deref() {
        Some(b"none") => {}
        Some(b"icase") => names.sort_by_key(|name| name.to_ascii_lowercase()),
        _ => names.sort(),
    }
    let (filter, mut entries) = (args.get(1).map(|filter| Visitor::new(ed, filter)).transpose()?, Vec::new());
    for item in names.iter().map(|name| entry(&folder, name)) {
        match filter.as_ref().map_or(Ok(1), |filter| filter.apply_to(ed, item.clone())?.to_number())? {
            -1 => break,
            0 => {}
            _ => entries.push(item),
        }
    }
    Ok(entries.into())
}

fn rename(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (from, to) = (path::to_path(&args.string(0)?), path::to_path(&args.string(1)?));
    let across_devices = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::CrossesDevices => fs::copy(&from, &to).and_then(|_| fs::remove_file(&from)),
        _ => Err(error),
    };
    status(fs::rename(&from, &to).or_else(across_devices))
}

fn resolve(_: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.string(0)?;
    let (mut done, mut rest, mut links) = (Vec::new(), name.to_vec(), 0);
    while !rest.is_empty() {
        let after = rest.split_off(rest[1..].find_byte(b'/').map_or(rest.len(), |at| at + 1));
        let next = cat![done, rest];
        let Ok(target) = fs::read_link(path::to_path(&next)).map(|target| path::to_bytes(&target)) else {
            (done, rest) = (next, after);
            continue;
        };
        links += 1;
        if links > 100 {
            bail!(655, "Too many symbolic links (cycle?)");
        }
        let target = target.strip_suffix(b"/").filter(|target| !target.is_empty()).unwrap_or(&target);
        let stays = !path::is_absolute(target) && next.contains(&b'/');
        (done, rest) =
            if stays { (done, cat!["/", target, after]) } else { (Vec::new(), cat![target, after]) };
    }
    let simple = simplified(&done);
    let simple = simple
        .strip_suffix(b"/")
        .filter(|rest| !(rest.is_empty() || name.ends_with(b"/") && links > 0))
        .unwrap_or(&simple);
    Ok(simple.strip_prefix(b"./").filter(|_| !name.starts_with(b"./")).unwrap_or(simple).into())
}

fn set_permissions(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (name, mode) = (args.string(0)?, args.string(1)?);
    if mode.len() != 9 {
        return Err(invalid_argument(&mode));
    }
    let bits = mode.iter().fold(0, |bits, &c| bits << 1 | u32::from(c != b'-'));
    Ok(attributes::set_permissions(&path::to_path(&name), bits).is_ok().into())
}

/// `..` takes away the folder before it, unless that is a link or a file.
fn simplified(name: &[u8]) -> Vec<u8> {
    let root = &name[..if name.span(|c| c == b'/') == 2 { 2 } else { usize::from(name.at(0) == b'/') }];
    let mut parts: Vec<&[u8]> = Vec::new();
    for (at, part) in name.split_str("/").enumerate() {
        let is_plain = || {
            fs::symlink_metadata(path::to_path(&cat![root, parts.join(&b'/')]))
                .ok()
                .is_none_or(|data| data.is_dir())
        };
        match (part, parts.last().copied()) {
            (b".", None) if at == 0 || root.is_empty() => parts.push(part),
            (b"" | b".", _) => {}
            (b"..", None) if !root.is_empty() => {}
            (b"..", Some(b".")) => parts[0] = part,
            (b"..", Some(last)) if last != b".." && is_plain() => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    if parts.is_empty() && root.is_empty() && !name.is_empty() {
        parts.push(b".");
    }
    cat![root, parts.join(&b'/'), if name.ends_with(b"/") && !parts.is_empty() { "/" } else { "" }]
}

fn copy(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (from, to) = (path::to_path(&args.strict_string(0)?), path::to_path(&args.strict_string(1)?));
    let copy = || {
        let data = fs::symlink_metadata(&from)?;
        #[cfg(unix)]
        if data.is_symlink() {
            return std::os::unix::fs::symlink(fs::read_link(&from)?, &to);
        }
        if !data.is_file() {
            return Err(std::io::ErrorKind::InvalidInput.into());
        }
        fs::File::create_new(&to)?;
        fs::copy(&from, &to).map(drop).inspect_err(|_| drop(fs::remove_file(&to)))
    };
    Ok(usize::from(copy().is_ok()).into())
}
