//! Functions that cut, change and convert strings.

use bstr::ByteSlice;
use sha2::{Digest, Sha256};

use crate::base::bytes::Scan;
use crate::base::error::{Result, bail, invalid_argument};
use crate::base::{bytes, chars, key};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::disk::file_format::{BadBytes, Encoding};
use crate::engine::script::number::{parse_digits, parse_float, with_sign};
use crate::engine::script::printf::printf;
use crate::engine::script::value::Style;
use crate::engine::script::{Str, Value, index};
use crate::script;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("escape(string, string): string", escape, "A backslash before each of some characters"),
    Builtin::new("iconv(string, string, string): string", convert, "Text in another encoding"),
    Builtin::new("keytrans(string): string", key_names, "Keys in `<Key>` notation"),
    Builtin::new(
        "printf(string|number, >?any, ...): string",
        |ed, args| {
            printf(&args.string(0)?, &args[1..], args.dialect, &mut |object| script::described(ed, object))
                .map(Value::from)
        },
        "Values laid out by a format",
    ),
    Builtin::new("sha256(string|blob): string", sha256, "The SHA-256 digest, in hex"),
    Builtin::new("str2float(string, ?bool): float", to_float, "The float at the start of a string"),
    Builtin::new("str2nr(string, ?number, ?bool): number", to_number, "The number at the start of a string"),
    Builtin::new(
        "stridx(string, string, ?number): number",
        first_index,
        "Where a string first occurs in another",
    ),
    Builtin::new(
        "string(type): string",
        |ed, args| script::written(ed, &args[0], Style::Source, args.dialect).map(Value::from),
        "A value as it would be written",
    ),
    Builtin::new(
        "strlen(string|number): number",
        |_, args| Ok(args.string(0)?.len().into()),
        "The bytes in a string",
    ),
    Builtin::new("strpart(string, number, ?number, ?bool): string", part, "Some bytes of a string"),
    Builtin::new(
        "strridx(string, string, ?number): number",
        last_index,
        "Where a string last occurs in another",
    ),
    Builtin::new(
        "strtrans(string): string",
        |_, args| Ok(chars::printable(&args.string(0)?.replace("\n", "\0")).into()),
        "With unprintable characters spelled out",
    ),
    Builtin::new(
        "tolower(string): string",
        |_, args| Ok(chars::map_chars(&args.string(0)?, chars::to_lower).into()),
        "In lower case",
    ),
    Builtin::new(
        "toupper(string): string",
        |_, args| Ok(chars::map_chars(&args.string(0)?, chars::to_upper).into()),
        "In upper case",
    ),
    Builtin::new("tr(string, string, string): string", translate, "With some characters replaced by others"),
    Builtin::new("trim(string, ?string, ?number): string", trim, "Without some characters at its ends"),
];

fn escape(_: &mut Editor, args: Arguments) -> Result<Value> {
    let special: Vec<u8> = args.string(1)?.iter().copied().filter(u8::is_ascii).collect();
    Ok(bytes::escape(&args.string(0)?, &special).into())
}

/// What cannot be converted becomes a question mark, and an unknown name converts nothing.
fn convert(_: &mut Editor, args: Arguments) -> Result<Value> {
    // A string cannot hold NULs, so every form of Unicode stands for UTF-8.
    let named = |name: Str| match Encoding::named(&name.to_string())? {
        Encoding::Wide { .. } => Some(Encoding::Utf8),
        encoding => Some(encoding),
    };
    let (text, from, to) = (args.string(0)?, named(args.string(1)?), named(args.string(2)?));
    let Some((source, target)) = from.zip(to).filter(|(from, to)| from != to) else { return Ok(text.into()) };
    let Some(mut encoder) = target.encoder() else { return Ok(text.into()) };
    let stand_in = if target == Encoding::Latin1 { "¿" } else { "?" };
    let mut converted = Vec::new();
    for (_, character) in chars::characters(&source.decode(&text, BadBytes::Replace(b'?')).0) {
        encoder.push(character, &mut converted).or_else(|| encoder.push(stand_in.as_bytes(), &mut converted));
    }
    encoder.finish(&mut converted);
    Ok(converted.into())
}

fn key_names(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(key::to_notation(&key::from_bytes(&args.strict_string(0)?), " <").into())
}

fn sha256(_: &mut Editor, args: Arguments) -> Result<Value> {
    let digest = match &args[0] {
        Value::Blob(blob) => Sha256::digest(&*blob.bytes()),
        _ => Sha256::digest(args.string(0)?),
    };
    Ok(format!("{digest:x}").into())
}

/// Whether there is a minus sign, and what follows any sign and white space.
fn unsigned(text: &[u8]) -> (bool, &[u8]) {
    let text = text.skip_white();
    (text.at(0) == b'-', text.after(matches!(text.at(0), b'-' | b'+').into()).skip_white())
}

fn to_float(_: &mut Editor, args: Arguments) -> Result<Value> {
    let mut text = args.string(0)?.to_vec();
    if args.flag(1)? {
        // Only single quotes between the digits before the point are left out.
        let whole = text.find(".").into_iter().chain(text.find("''")).min().unwrap_or(text.len());
        text = [text[..whole].replace("'", ""), text[whole..].to_vec()].concat();
    }
    let (negative, digits) = unsigned(&text);
    Ok((parse_float(digits).0 * if negative { -1.0 } else { 1.0 }).into())
}

fn to_number(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (radix, letter) = match args.number_or(1, 10)? {
        2 => (2, b'b'),
        8 => (8, b'o'),
        10 => (10, 0),
        16 => (16, b'x'),
        _ => bail!(474, "Invalid argument"),
    };
    let text = args.string(0)?;
    let (negative, digits) = unsigned(&text);
    let has_prefix = radix != 10 && digits.at(0) == b'0' && digits.at(1).to_ascii_lowercase() == letter;
    Ok(with_sign(
        parse_digits(digits.after(if has_prefix { 2 } else { 0 }), radix, args.flag(2)?).0,
        negative,
    )
    .into())
}

fn first_index(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, needle, start) = (args.string(0)?, args.string(1)?, args.count(2)?);
    let found = text.after(start).find(&needle).filter(|_| !args.has(2) || start < text.len());
    Ok(found.map_or(Value::Number(-1), |at| (start + at).into()))
}

fn last_index(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, needle) = (args.string(0)?, args.string(1)?);
    let last = usize::try_from(args.number_or(2, text.len() as i64)?).ok();
    Ok(last
        .and_then(|last| text.upto(last.saturating_add(needle.len())).rfind(&needle))
        .map_or(Value::Number(-1), Value::from))
}

fn part(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, start) = (args.string(0)?, args.number(1)?);
    let len = args.number_or(2, i64::MAX / 2)?.saturating_add(start.min(0)).max(0) as usize;
    let rest = text.after(start.max(0) as usize);
    Ok(if args.flag(3)? && len > 0 {
        index::characters(rest, 0, len as i64 - 1).into()
    } else {
        rest.upto(len).into()
    })
}

fn translate(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, from, to) = (args.string(0)?, args.string(1)?, args.string(2)?);
    if !text.is_empty() && chars::clusters(&from).count() != chars::clusters(&to).count() {
        return Err(invalid_argument(&from));
    }
    let pairs: Vec<_> =
        chars::clusters(&from).zip(chars::clusters(&to)).map(|(from, to)| (from.1, to.1)).collect();
    let replaced = chars::clusters(&text)
        .flat_map(|(_, c)| pairs.iter().find(|pair| pair.0 == c).map_or(c, |pair| pair.1));
    Ok(replaced.copied().collect::<Vec<u8>>().into())
}

fn trim(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, ends) = (args.string(0)?, args.number(2)?);
    if args.has(1) && !matches!(args[1], Value::Str(_)) {
        return Err(args.wrong(1, "string"));
    }
    if !(0..=2).contains(&ends) {
        return Err(invalid_argument(&args.string(2)?));
    }
    let mask = args.has(1).then(|| args.string(1)).transpose()?.filter(|mask| !mask.is_empty());
    let stays = |(_, cluster): &(usize, &[u8])| match (&mask, chars::decode(cluster).0) {
        (Some(mask), c) => !chars::clusters(mask).any(|listed| chars::decode(listed.1).0 == c),
        (None, c) => c > 32 && c != 0xa0,
    };
    let start = if ends == 2 {
        0
    } else {
        chars::clusters(&text).find(stays).map_or(text.len(), |cluster| cluster.0)
    };
    let end = if ends == 1 {
        text.len()
    } else {
        chars::clusters(&text).filter(stays).last().map_or(0, |(at, cluster)| at + cluster.len())
    };
    Ok(text.between(start, end).into())
}
