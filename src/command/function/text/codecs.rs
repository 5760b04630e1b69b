//! Functions that turn text into bytes or into a form that travels safely, and back.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bstr::ByteSlice;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode, percent_encode};

use crate::base::chars;
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::disk::file_format::{Encoding, canonical_name};
use crate::engine::script::{Blob, Value};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("base64_decode(string): blob", from_base64, "The bytes that Base64 text stands for"),
    Builtin::new(
        "base64_encode(blob): string",
        |_, args| Ok(STANDARD.encode(&*args.blob(0)?.bytes()).into()),
        "Bytes as Base64 text",
    ),
    Builtin::new("blob2str(blob, ?dict): list<string>", to_lines, "The lines that some bytes are"),
    Builtin::new("str2blob(list<string>, ?dict): blob", from_lines, "The bytes of some lines"),
    Builtin::new(
        "uri_decode(string): string",
        |_, args| {
            Ok(percent_decode(&args.strict_string(0)?)
                .take_while(|&byte| byte != 0)
                .collect::<Vec<u8>>()
                .into())
        },
        "With each `%xx` as the byte that it stands for",
    ),
    Builtin::new(
        "uri_encode(string): string",
        |_, args| Ok(percent_encode(&args.strict_string(0)?, UNSAFE_IN_URI).to_string().into()),
        "With `%xx` for the bytes that a URI cannot hold",
    ),
];

const UNSAFE_IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

fn from_base64(_: &mut Editor, args: Arguments) -> Result<Value> {
    let text = args.strict_string(0)?;
    Ok(Blob::from(STANDARD.decode(&*text).map_err(|_| invalid_argument(&text))?).into())
}

fn encoding_name(args: Arguments) -> Result<String> {
    Ok(args.dict(1)?.string("encoding")?.map_or("utf-8".into(), |name| name.to_string()))
}

fn to_lines(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (bytes, name) = (args.blob(0)?.bytes(), encoding_name(args)?);
    let text = match Encoding::named(&canonical_name(&name)) {
        _ if name == "none" => Some(bytes.clone()),
        Some(Encoding::Utf8) => bytes.is_utf8().then(|| bytes.clone()),
        encoding => encoding.and_then(|encoding| encoding.decode_exactly(&bytes)),
    };
    let Some(text) = text else { bail!(1515, "Unable to convert from '{name}' encoding") };
    Ok(text
        .split(|&byte| byte == b'\n')
        .filter(|_| !text.is_empty())
        .map(|line| line.replace("\0", "\n"))
        .collect())
}

fn from_lines(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (lines, name) = (args.list(0)?.to_vec(), encoding_name(args)?);
    let lines = lines.iter().filter_map(|line| match line {
        Value::Str(line) => Some(line.replace("\n", "\0")),
        _ => None,
    });
    let text = bstr::join("\n", lines);
    let cannot_convert = || err!(1516, "Unable to convert to '{name}' encoding");
    let encoding = Encoding::named(&canonical_name(&name)).ok_or_else(cannot_convert)?;
    if encoding == Encoding::Utf8 {
        return Ok(Blob::from(text).into());
    }
    let (mut encoder, mut bytes) = (encoding.encoder().ok_or_else(cannot_convert)?, Vec::new());
    for (_, character) in chars::characters(&text) {
        encoder.push(character, &mut bytes).ok_or_else(cannot_convert)?;
    }
    encoder.finish(&mut bytes);
    Ok(Blob::from(bytes).into())
}
