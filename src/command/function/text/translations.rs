//! The translations that a plugin brings. The editor's own messages have none.

use bstr::ByteSlice;

use crate::base::bytes::cat;
use crate::base::error::{Result, bail};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::formats::catalog::Catalog;
use crate::engine::script::{Str, Value};
use crate::os::{environment, path};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "bindtextdomain(string, string): bool",
        bind,
        "Say in which folder a package has its translations",
    ),
    Builtin::new("gettext(string, ?string): string", single, "A package's message in the user's language"),
    Builtin::new(
        "ngettext(string, string, number, ?string): string",
        counted,
        "The same in the form that a number needs",
    ),
];

fn required(args: Arguments, index: usize) -> Result<Str> {
    match args.strict_string(index)? {
        text if text.is_empty() => bail!(1175, "Non-empty string required for argument {}", index + 1),
        text => Ok(text),
    }
}

fn bind(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (package, folder) = (required(args, 0)?, required(args, 1)?);
    if package == "vim" {
        bail!(475, "Invalid argument: vim");
    }
    ed.script.text_domains.insert(package, path::full(&folder));
    Ok(Value::Bool(true))
}

/// The file for the user's language. `pt_BR.UTF-8` is also looked for as `pt_BR` and as `pt`.
fn catalog_of(ed: &Editor, args: Arguments, index: usize) -> Result<Option<Vec<u8>>> {
    let package = if args.has(index) { args.strict_string(index)? } else { Str::EMPTY };
    let Some(folder) = ed.script.text_domains.get(&package) else { return Ok(None) };
    let wanted =
        cat!(environment::get(b"LANGUAGE").unwrap_or_default(), ":", ed.script.get_vim("lang").to_str()?);
    let mut names = wanted.split_str(":").flat_map(|name| {
        [name.len(), name.find_byteset(".@").unwrap_or(0), name.find_byte(b'_').unwrap_or(0)]
            .map(|len| &name[..len])
    });
    let read =
        |name| std::fs::read(path::to_path(&cat!(folder, "/", name, "/LC_MESSAGES/", package, ".mo"))).ok();
    Ok(names.find_map(|name: &[u8]| if name.is_empty() { None } else { read(name) }))
}

fn translated(catalog: &Catalog, original: &[u8], form: usize) -> Option<Value> {
    let text = catalog.translation(original, form)?;
    let encoding =
        catalog.header("charset=").and_then(|name| encoding_rs::Encoding::for_label(name.as_bytes()));
    Some(encoding.unwrap_or(encoding_rs::UTF_8).decode(text).0.as_bytes().into())
}

fn single(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, bytes) = (required(args, 0)?, catalog_of(ed, args, 1)?);
    Ok(bytes.and_then(|bytes| translated(&Catalog::new(&bytes)?, &text, 0)).unwrap_or(text.into()))
}

fn counted(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let forms = [required(args, 0)?, required(args, 1)?];
    let Value::Number(number) = args[2] else { return Err(args.wrong(2, "number")) };
    let (english, bytes) = (usize::from(number != 1), catalog_of(ed, args, 3)?.unwrap_or_default());
    let Some(catalog) = Catalog::new(&bytes) else { return Ok(forms[english].clone().into()) };
    // The rule is arithmetic on `n` in the notation of C, which scripts share.
    let is_arithmetic =
        |rule: &&str| rule.chars().all(|c| c.is_ascii_digit() || " n()?:=!<>&|%+-*/".contains(c));
    let form = match catalog.header("plural=").filter(is_arithmetic) {
        Some(rule) => {
            ed.evaluate(rule.replace('n', &format!("({number})")).as_bytes())?.to_number()? as usize
        }
        None => english,
    };
    Ok(translated(&catalog, &forms[0], form).unwrap_or(forms[english].clone().into()))
}
