//! `:import`, and the items that Vim9 scripts export.

use std::rc::Rc;

use bstr::ByteSlice;

use super::eval::eval;
use super::{call, source, variable};
use crate::action::files::runtime;
use crate::base::bytes::{Scan, cat};
use crate::base::error::{Result, bail, err};
use crate::base::id::Origin;
use crate::editor::Editor;
use crate::engine::script::ast::{Expr, Name, Scope, Subscript};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Function;
use crate::engine::script::{Funcref, Str, Value};
use crate::os::path;

/// The script that was imported under this name.
pub fn named(ed: &Editor, frame: &Frame, name: &Name) -> Option<usize> {
    if let Some((script, alias)) = in_script(frame, &name.text) {
        return ed.script.script(script)?.imports.get(alias).copied();
    }
    let may_name = name.scope == Scope::Script
        || name.scope == Scope::Implicit && (frame.is_vim9() || variable::lookup(ed, frame, name).is_none());
    ed.script.script(frame.script).filter(|_| may_name)?.imports.get(&name.key).copied()
}

/// The `item` of `name.item`.
pub fn item_name<'a>(name: &Name, path: &'a [Subscript]) -> Result<&'a Str> {
    match path.first() {
        Some(Subscript::Member(item)) => Ok(item),
        _ => bail!(1060, "Expected dot after name: {}", name.text),
    }
}

pub fn frame_of(ed: &Editor, script: usize) -> Rc<Frame> {
    Rc::new(ed.script.frame_at(Origin { script, line: 0, vim9: true }))
}

/// An exported variable or function. A script that was imported with `autoload` is read now.
pub fn item(ed: &mut Editor, script: usize, name: &Str) -> Result<Value> {
    if let Some(path) =
        ed.script.script(script).filter(|script| script.generation == 0).map(|script| script.path.clone())
    {
        source::file(ed, &path)?;
    }
    let space = ed.script.script(script).map(|script| script.space.clone()).unwrap_or_default();
    let (value, exported) =
        match (space.vars.get(name), ed.script.function(&call::script_local(script, name))) {
            (Some(value), _) => {
                (value, space.declaration(name).is_some_and(|declaration| declaration.exported))
            }
            (None, Some(function)) => (call::reference(&function).into(), function.exported),
            (None, None) => bail!(1048, "Item not found in script: {name}"),
        };
    if exported { Ok(value) } else { Err(err!(1049, "Item not exported in script: {name}")) }
}

/// The Vim9 autoload script that `lib#name` belongs to, and the `name`.
fn autoload_home<'a>(ed: &Editor, name: &'a [u8]) -> Option<(usize, &'a [u8])> {
    let (prefix, item) = name.split_at(name.rfind_byte(b'#')? + 1);
    let is_home = |script: &crate::engine::script::function::Script| {
        script.autoload_prefix.as_ref().is_some_and(|own| own == prefix)
    };
    Some((ed.script.scripts.iter().rposition(is_home)? + 1, item))
}

pub fn autoload_variable(ed: &Editor, name: &[u8]) -> Option<Value> {
    let (script, item) = autoload_home(ed, name)?;
    let space = &ed.script.script(script)?.space;
    space.vars.get(item).filter(|_| space.declaration(item).is_some_and(|declaration| declaration.exported))
}

pub fn autoload_function(ed: &Editor, name: &[u8]) -> Option<Rc<Function>> {
    let (script, item) = autoload_home(ed, name)?;
    ed.script.function(&call::script_local(script, item)).filter(|function| function.exported)
}

/// The exported function that `script.Name` stands for.
pub fn function_in(ed: &Editor, frame: &Frame, name: &[u8]) -> Option<Funcref> {
    let (alias, item) = name.split_once_str(".")?;
    let number = named(ed, frame, &Name::new(alias))?;
    Some(Funcref::named(call::script_local(number, item)))
}

pub fn import(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    file: &Expr,
    alias: Option<&Str>,
    autoload: bool,
) -> Result {
    let Some(importer) =
        ed.script.script(frame.script).filter(|_| frame.function.is_none()).map(|script| script.path.clone())
    else {
        bail!(1094, "Import can only be used in a script");
    };
    let file = match eval(ed, frame, file)? {
        Value::Str(file) if !file.is_empty() => file,
        other => bail!(1071, "Invalid string for :import: {}", other.repr()?),
    };
    let found = match file[0] {
        b'.' => Some(path::join(path::head(&importer), &file)),
        _ if path::is_absolute(&file) => Some(file.to_vec()),
        _ if autoload => {
            let name = cat!["autoload/", file];
            source::find_in_runtime(ed, &name)
                .or_else(|| runtime::find_in_packages(ed, "start", &[&name]).ok()?.into_iter().next())
        }
        _ => source::find_in_runtime(ed, &cat!["import/", file]),
    };
    let found = found
        .filter(|found| source::is_readable(found))
        .ok_or_else(|| err!(1053, "Could not import \"{file}\""))?;
    let script = source::number_for(ed, &found);
    if script == frame.script {
        bail!(1088, "Script cannot import itself");
    }
    if (!autoload || ed.script.overrides.contains_key(&b"autoload"[..]))
        && ed.script.script(script).is_some_and(|script| script.generation == 0)
    {
        source::file(ed, &found)?;
    }
    let name = match (alias, path::tail(&file).strip_suffix(b".vim")) {
        (Some(alias), _) => alias.clone(),
        (None, Some([])) => bail!(1261, "Cannot import .vim without using \"as\""),
        (None, Some(stem)) => stem.into(),
        (None, None) => {
            bail!(1257, "Imported script must use \"as\" or end in .vim: {}", path::tail(&file).as_bstr())
        }
    };
    let as_variable = Name::new(&Str::concat(if frame.is_vim9() { b"" } else { b"s:" }, &name));
    if variable::lookup(ed, frame, &as_variable).is_some() {
        bail!(1054, "Variable already declared in the script: {name}");
    }
    let names_function = call::find(ed, frame, &as_variable).is_some();
    let Some(importer) = ed.script.script_mut(frame.script) else { return Ok(()) };
    let is_old = |name: &Str| importer.imported_in.get(name) != Some(&importer.generation);
    importer.imports.retain(|other, known| !is_old(other) || *other != name && *known != script);
    if importer.imports.values().any(|&other| other == script) {
        bail!(1262, "Cannot import the same script twice: {file}");
    }
    if names_function || importer.imports.contains_key(&name) {
        bail!(1073, "Name already defined: {name}");
    }
    importer.imported_in.insert(name.clone(), importer.generation);
    importer.imports.insert(name, script);
    Ok(())
}

/// The script and the name in it that `<SID>name` or `<SNR>12_name` stands for.
pub fn in_script<'a>(frame: &Frame, text: &'a [u8]) -> Option<(usize, &'a [u8])> {
    match text.split_at_checked(5).filter(|_| text[0] == b'<')? {
        (tag, name) if tag.eq_ignore_ascii_case(b"<SID>") => Some((frame.script, name)),
        (_, numbered) => numbered.split_number().map(|(script, name)| (script, name.after(1))),
    }
}
