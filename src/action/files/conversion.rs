//! 'charconvert': the user's own way to and from an encoding that is not built in.

use std::io;

use super::{FileOptions, read, temporary_name};
use crate::action::asking::callback;
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::disk::file_format::{Decoded, Encoding, canonical_name};
use crate::os::path;
use crate::state::opt;

const OWN: &str = "utf-8";

/// Whether `encoding` is left to 'charconvert'. Text with a key is not, since it would lie open on the disk.
pub fn is_for_user(ed: &Editor, encoding: &str) -> bool {
    ed.is_set(opt::CHARCONVERT) && !ed.is_set(opt::KEY) && Encoding::named(encoding).is_none()
}

/// Has the file `input` converted. `None` if the expression says that it could not.
fn convert(ed: &mut Editor, input: &[u8], from: &str, to: &str) -> Result<Option<Vec<u8>>> {
    let output = temporary_name()?;
    let variables = [
        ("charconvert_from", from.as_bytes()),
        ("charconvert_to", to.as_bytes()),
        ("fname_in", input),
        ("fname_out", &output),
    ];
    variables.iter().for_each(|&(name, value)| ed.script.set_vim(name, value));
    let buffer = ed.window().buffer;
    let failure = callback::evaluate_option(ed, opt::CHARCONVERT);
    variables.iter().for_each(|(name, _)| ed.script.set_vim(name, ""));
    let converted = std::fs::read(path::to_path(&output)).ok();
    let _ = std::fs::remove_file(path::to_path(&output));
    if ed.window().buffer != buffer {
        bail!(812, "Autocommands changed buffer or buffer name");
    }
    let code =
        failure.and_then(|failure| failure.to_number()).or_else(|error| ed.report(error).map(|()| 1))?;
    Ok(converted.filter(|_| code == 0))
}

/// Reads a file. The encodings that are left to 'charconvert' have their turn among the others.
pub fn read_file(ed: &mut Editor, name: &[u8], options: &FileOptions) -> Result<io::Result<Decoded>> {
    let plain = read::read_file(ed, name, options);
    let Ok(decoded) = &plain else { return Ok(plain) };
    let fits = |encoding: &str| {
        decoded.bad_line.is_none()
            && decoded.unknown_encoding.is_none()
            && (encoding == decoded.format.encoding || encoding == "ucs-bom" && decoded.format.bom)
    };
    let listed = read::candidates(ed, options).encodings;
    for encoding in listed.iter().map(|name| canonical_name(name)).take_while(|name| !fits(name)) {
        if !matches!(&*encoding, "ucs-bom" | "default")
            && is_for_user(ed, &encoding)
            && let Some(text) = convert(ed, name, &encoding, OWN)?
        {
            let as_own = FileOptions { encoding: Some(OWN.into()), ..options.clone() };
            return Ok(read::decode(ed, &mut &text[..], &as_own).map(|mut converted| {
                (converted.format.encoding, converted.digest) = (encoding, decoded.digest);
                converted
            }));
        }
    }
    Ok(plain)
}

/// What is to be written for `text`, which is in our own encoding.
pub fn encode(ed: &mut Editor, text: &[u8], encoding: &str) -> Result<Vec<u8>> {
    let input = temporary_name()?;
    std::fs::write(path::to_path(&input), text).map_err(|_| err!(214, "Can't find temp file for writing"))?;
    let converted = convert(ed, &input, OWN, encoding);
    let _ = std::fs::remove_file(path::to_path(&input));
    converted?.ok_or_else(|| err!(513, "Write error, conversion failed (make 'fenc' empty to override)"))
}
