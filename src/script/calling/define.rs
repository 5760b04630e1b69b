//! Defining functions and lambdas.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::base::bytes::{Scan, cat};
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::script::ast::{Attributes, Definition, Dialect, Expr, Name, Scope};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::{Function, Status};
use crate::engine::script::value::Entry;
use crate::engine::script::{Funcref, Str, Value};
use crate::script::place::{self, Place};
use crate::script::{call, compile, import, types, variable};
use crate::state::Context;

pub fn new_function(
    ed: &Editor,
    frame: &Rc<Frame>,
    name: Str,
    definition: &Rc<Definition>,
    exported: bool,
) -> Rc<Function> {
    let in_function = frame.layout.is_some() || frame.dialect.get() == Dialect::Def;
    let is_closure = in_function && definition.attributes.intersects(Attributes::CLOSURE | Attributes::VIM9);
    Rc::new(Function {
        name,
        definition: definition.clone(),
        origin: ed.script.origin(),
        space: frame.space.clone(),
        closure: is_closure.then(|| frame.clone()),
        status: Status::Ready.into(),
        is_replaced: false.into(),
        calls: 0.into(),
        generation: ed.script.script(frame.script).map_or(0, |script| script.generation),
        version: frame.version.get(),
        exported,
        instances: Default::default(),
        sandboxed: ed.is_under(Context::SANDBOX),
    })
}

pub fn lambda(ed: &mut Editor, frame: &Rc<Frame>, definition: &Rc<Definition>) -> Result<Funcref> {
    ed.script.lambdas_made += 1;
    let name = Str::concat(b"<lambda>", &Str::from(ed.script.lambdas_made as i64));
    let function = new_function(ed, frame, name, definition, false);
    ed.script.add_anonymous(&function);
    if definition.has(Attributes::VIM9) {
        compile::code_of(ed, &function)?;
    }
    Ok(Funcref::to(function))
}

/// `:function` and `:def` with a body.
pub fn function(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    name: &Expr,
    bang: bool,
    definition: &Rc<Definition>,
    exported: bool,
) -> Result {
    if let Expr::Local(local) = name {
        let plain = (!definition.is_generic()).then(|| (local.slot, definition.clone()));
        for (slot, definition) in
            plain.into_iter().chain(definition.nested_instances.borrow().iter().cloned())
        {
            let value = lambda(ed, frame, &definition)?.into();
            frame.fill(slot as usize, Entry { value, ..Entry::default() });
        }
        return Ok(());
    }
    if let Expr::Chain(base, _) = name
        && let (Expr::Var(name), true) = (&**base, frame.is_vim9())
    {
        bail!(1182, "Cannot define a dict function in Vim9 script: {}", name.text);
    }
    match place::resolve(ed, frame, name, &Str::EMPTY)? {
        Place::Variable(name) => named(ed, frame, &name, bang, definition, exported),
        Place::Entry(dict, _) if dict.is(&ed.script.globals) => bail!(862, "Cannot use g: here"),
        Place::Entry(dict, key) => {
            match dict.get(&key) {
                Some(Value::Func(_)) if !bang => bail!(717, "Dictionary entry already exists"),
                Some(Value::Func(_)) => dict.guard(&key).unwrap_or_default().check_assign(&key)?,
                Some(_) => bail!(718, "Funcref required"),
                None => dict.lock().check(&key)?,
            }
            ed.script.numbered_made += 1;
            let definition = Rc::new(Definition {
                attributes: definition.attributes | Attributes::DICT,
                ..Definition::clone(definition)
            });
            let function =
                new_function(ed, frame, Str::from(ed.script.numbered_made as i64), &definition, false);
            ed.script.add_anonymous(&function);
            dict.insert(key, Funcref::to(function));
            Ok(())
        }
        _ => bail!(718, "Funcref required"),
    }
}

/// The name under which a function that is being defined will be kept.
fn name_for_definition(ed: &Editor, frame: &Frame, name: &Name) -> Result<Str> {
    let (text, is_capital) = (&name.text, name.key.at(0).is_ascii_uppercase());
    let in_vim9_script = frame.is_vim9() && ed.script.script(frame.script).is_some_and(|script| script.vim9);
    variable::check_script_prefix(ed, frame, name)?;
    let full = call::full_name(frame, name)?;
    match name.scope {
        _ if name.key.is_empty() => bail!(129, "Function name required"),
        Scope::Implicit if in_vim9_script && name.key.contains(&b'#') => {
            bail!(1263, "Cannot use name with # in Vim9 script, use export instead")
        }
        Scope::Implicit | Scope::Global
            if in_vim9_script && !is_capital && !full.starts_with(b"<") && !full.contains(&b'#') =>
        {
            bail!(1267, "Function name must start with a capital: {text}")
        }
        Scope::Implicit if in_vim9_script && is_capital => Ok(call::script_local(frame.script, &name.key)),
        Scope::Implicit | Scope::Global | Scope::Script if full.contains(&b':') => {
            bail!(884, "Function name cannot contain a colon: {text}")
        }
        Scope::Implicit | Scope::Global | Scope::Script
            if is_capital
                || name.key.starts_with(b"_")
                || full.starts_with(b"<SNR>")
                || full.contains(&b'#') =>
        {
            Ok(full)
        }
        _ => bail!(128, "Function name must start with a capital or \"s:\": {text}"),
    }
}

fn named(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    name: &Name,
    bang: bool,
    definition: &Rc<Definition>,
    exported: bool,
) -> Result {
    let full = name_for_definition(ed, frame, name)?;
    // The same text may be run again in another block, where it compiles differently.
    let definition = &if frame.dialect.get() == Dialect::Def {
        definition.clone()
    } else {
        Rc::new(types::defined(ed, frame, definition)?)
    };
    let script = ed.script.script(frame.script);
    let is_vim9_local = frame.is_vim9() && full.starts_with(b"<SNR>");
    if definition.has(Attributes::CLOSURE) && frame.layout.is_none() {
        bail!(932, "Closure function should not be at top level: {full}");
    }
    if is_vim9_local && bang {
        bail!(477, "No ! allowed");
    }
    match variable::lookup(ed, frame, name) {
        Some(_) if is_vim9_local => bail!(1041, "Redefining script item: \"{}\"", name.text),
        Some(Value::Func(_)) => bail!(707, "Function name conflicts with variable: {full}"),
        _ if import::named(ed, frame, name).is_some() => {
            bail!(1213, "Redefining imported item \"{}\"", name.text)
        }
        _ => {}
    }
    if let Some(old) = ed.script.function(&full) {
        let is_reload = old.origin.script == frame.script
            && script.is_some_and(|script| script.generation != old.generation);
        match () {
            () if !bang && !is_reload && frame.dialect.get() == Dialect::Vim9 => {
                bail!(1073, "Name already defined: {}", name.text)
            }
            () if !bang && !is_reload => bail!(122, "Function {full} already exists, add ! to replace it"),
            () if old.calls.get() > 0 => bail!(127, "Cannot redefine function {full}: It is in use"),
            () => {}
        }
    }
    if let Some(end) = full.rfind_byte(b'#').filter(|_| !full.starts_with(b"<")) {
        let file = cat![full[..end].replace("#", "/"), ".vim"];
        if !script.is_some_and(|script| script.path.ends_with(&file)) {
            bail!(746, "Function name does not match script file name: {full}");
        }
    }
    if definition.has(Attributes::VIM9) && frame.dialect.get() != Dialect::Def {
        compile::check_parameter_names(ed, frame, definition)?;
    }
    let function = new_function(ed, frame, full.clone(), definition, exported);
    ed.script.functions.insert(full, function).inspect(|old| old.is_replaced.set(true));
    Ok(())
}
