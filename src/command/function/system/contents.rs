//! Functions that read and write files.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};

use bstr::ByteSlice;

use crate::base::error::{Result, bail, err};
use crate::base::interrupt;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Blob, Funcref, Str, Value};
use crate::os::{self, path};
use crate::script;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "readblob(string, ?number, ?number): blob",
        |_, args| read_blob(&args.string(0)?, args.number(1)?, args.number_or(2, -1)?),
        "The bytes of a file",
    ),
    Builtin::new("readfile(string, ?string, ?number): list<string>", read_lines, "The lines of a file"),
    Builtin::new("writefile(any, string, ?string): flag", write, "Write lines or bytes to a file")
        .not_in_sandbox(),
];

fn open(name: &Str) -> Result<File> {
    if path::is_folder(name) {
        bail!(17, "\"{name}\" is a directory");
    }
    File::open(path::to_path(name)).map_err(|_| {
        err!(484, "Can't open file {}", if name.is_empty() { "<empty>".into() } else { name.clone() })
    })
}

fn read_blob(name: &Str, offset: i64, size: i64) -> Result<Value> {
    let (mut file, mut bytes) = (open(name)?, Vec::new());
    let len = file.metadata().map_or(0, |metadata| metadata.len());
    let start = if offset < 0 { len.saturating_sub(offset.unsigned_abs()) } else { offset as u64 };
    let limit = if size == -1 { u64::MAX } else { size.max(0) as u64 };
    let sought = if start > 0 { file.seek(SeekFrom::Start(start)) } else { Ok(0) };
    sought
        .and_then(|_| file.take(limit).read_to_end(&mut bytes))
        .map_err(|_| err!(485, "Can't read file {name}"))?;
    Ok(Blob::from(bytes).into())
}

fn read_lines(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (name, how, most) = (args.string(0)?, args.string(1)?, args.number_or(2, i64::MAX)?);
    if name.is_empty() && args.dialect.is_vim9() {
        bail!(1175, "Non-empty string required for argument 1");
    }
    if how == "B" {
        return read_blob(&name, 0, -1);
    }
    let (binary, mut lines, mut reader) =
        (how == "b", Vec::<Value>::new(), std::io::BufReader::new(open(&name)?));
    while most < 0 || (lines.len() as i64) < most {
        interrupt::check()?;
        let mut line = Vec::new();
        std::io::BufRead::read_until(&mut reader, b'\n', &mut line)
            .map_err(|_| err!(485, "Can't read file {name}"))?;
        let is_whole = line.pop_if(|last| *last == b'\n').is_some();
        if !binary {
            while is_whole && line.pop_if(|last| *last == b'\r').is_some() {}
            line = if line.is_ascii() { line } else { line.replace("\u{feff}", "") };
        }
        line.iter_mut().filter(|byte| **byte == 0).for_each(|byte| *byte = b'\n');
        lines.extend((is_whole || binary || !line.is_empty()).then(|| line.into()));
        if !is_whole {
            break;
        }
    }
    let first = if most < 0 { lines.len().saturating_sub(most.unsigned_abs() as usize) } else { 0 };
    Ok(lines.split_off(first).into())
}

/// Has the running function delete a file or folder when it ends.
pub fn delete_later(ed: &mut Editor, name: &[u8], flags: &str) {
    script::add_deferred(ed, Funcref::named("delete"), vec![path::full(name).into(), flags.into()]);
}

fn write(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (flags, mut bytes) = (args.string(2)?, Vec::new());
    match &args[0] {
        Value::Blob(blob) => bytes = blob.to_vec(),
        Value::List(lines) if lines.is_null() => return Ok(0.into()),
        Value::List(lines) => {
            for line in lines.items().iter() {
                bytes.extend(
                    line.to_str()?.iter().map(|&byte| if byte == b'\n' { 0 } else { byte }).chain([b'\n']),
                );
            }
            bytes.pop_if(|_| flags.contains(&b'b'));
        }
        _ => bail!(475, "Invalid argument: writefile() first argument must be a List or a Blob"),
    }
    let (name, append) = (args.string(1)?, flags.contains(&b'a'));
    if flags.contains(&b'D') {
        script::check_can_defer(ed)?;
    }
    let file =
        File::options().create(true).write(true).append(append).truncate(!append).open(path::to_path(&name));
    let mut file = file.map_err(|_| {
        err!(482, "Can't create file {}", if name.is_empty() { "<empty>".into() } else { name.clone() })
    })?;
    if flags.contains(&b'D') {
        delete_later(ed, &name, "");
    }
    let failed = |_| err!(80, "Error while writing");
    file.write_all(&bytes).map_err(failed)?;
    if flags.contains(&b's') {
        // Devices and some file systems cannot be synced, and that is no failure to write.
        let _ = file.sync_data();
    }
    os::file::close(file).map_err(failed)?;
    Ok(0.into())
}
