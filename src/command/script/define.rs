//! Defining, listing and deleting user functions.

use crate::engine::script::listing;
use std::rc::Rc;

use bstr::ByteSlice;

use super::place::{self, Place};
use super::{call, compile, eval, import, variable};
use crate::base::bytes::{Scan, cat};
use crate::base::error::{Result, bail, err, trailing_characters};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::pattern;
use crate::engine::script::ast::{Attributes, Body, Definition, Dialect, Expr, Name, Param, Scope};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::{Function, Status};
use crate::engine::script::parse::Reader;
use crate::engine::script::value::{Case, Entry};
use crate::engine::script::{Dict, Funcref, Str, Type, Value};
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("fu[nction]", list)
        .bang()
        .no_comment()
        .protects(pattern_len)
        .in_sandbox()
        .completes("function")
        .doc("Define a function, or list functions"),
    ExCommand::new("def", list)
        .bang()
        .no_comment()
        .protects(pattern_len)
        .doc("Define a Vim9 function, or list functions"),
    ExCommand::new("delf[unction]", delete)
        .bang()
        .needs_argument()
        .completes("function")
        .doc("Delete a function"),
    ExCommand::new("disa[ssemble]", disassemble)
        .bang()
        .needs_argument()
        .completes("function")
        .doc("List the instructions of a Vim9 function"),
    ExCommand::new("defc[ompile]", compile_all)
        .bang()
        .argument()
        .doc("Compile the script's Vim9 functions now"),
];

fn pattern_len(text: &[u8]) -> usize {
    text.strip_prefix(b"/").map_or(0, |rest| 1 + pattern::find_end(rest, b'/', true))
}

fn new_function(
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
        sandboxed: ed.script.sandboxed,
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
        let value = lambda(ed, frame, definition)?.into();
        frame.fill(local.slot as usize, Entry { value, ..Entry::default() });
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
            if is_capital || full.starts_with(b"<SNR>") || full.contains(&b'#') =>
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
    // The same text may be run again in another block, where it compiles differently.
    let definition = if frame.dialect.get() == Dialect::Def {
        definition.clone()
    } else {
        Rc::new(Definition::clone(definition))
    };
    let function = new_function(ed, frame, full.clone(), &definition, exported);
    ed.script.functions.insert(full, function).inspect(|old| old.is_replaced.set(true));
    Ok(())
}

/// The dictionary and key under which a function is kept.
type Home = (Dict, Str);

/// The function that the argument of a command names, and where it is kept if in a dictionary.
fn named_by(ed: &mut Editor, text: &[u8]) -> Result<(Option<Rc<Function>>, Option<Home>)> {
    let frame = super::dynamic_frame(ed);
    if let Some(function) = ed.script.function(text).filter(|_| text.starts_with(b"<lambda>")) {
        return Ok((Some(function), None));
    }
    let (target, rest) = super::parse(ed, text, |parser| parser.leading_target())
        .map_err(|_| err!(129, "Function name required"))?;
    if !matches!(rest.skip_white(), [] | [b'"' | b'#', ..]) {
        return Err(trailing_characters(&rest));
    }
    let of =
        |ed: &Editor, func: &Funcref| func.function.clone().or_else(|| call::by_full_name(ed, &func.name));
    Ok(match place::resolve(ed, &frame, &target.place, &target.text)? {
        Place::Variable(name) => match variable::funcref(ed, &frame, &name) {
            Some(func) => (of(ed, &func), None),
            None => (call::find(ed, &frame, &name).or_else(|| ed.script.function(&name.text)), None),
        },
        Place::Entry(dict, key) => match dict.get(&key) {
            Some(Value::Func(func)) => (of(ed, &func), Some((dict, key))),
            _ => bail!(718, "Funcref required"),
        },
        _ => match eval::eval(ed, &frame, &target.place)? {
            Value::Func(func) => (of(ed, &func), None),
            _ => bail!(718, "Funcref required"),
        },
    })
}

fn delete(ed: &mut Editor, args: &Args) -> Result {
    if args.text.strip_prefix(b"g:").is_some_and(|name| name.at(0).is_ascii_digit()) {
        return Err(crate::base::error::invalid_argument(args.text));
    }
    let (function, entry) = named_by(ed, args.text)?;
    let text = args.text.as_bstr();
    let Some(function) = function else {
        return if args.bang { Ok(()) } else { Err(call::unknown(text)) };
    };
    if function.calls.get() > 0 {
        bail!(131, "Cannot delete function {text}: It is in use");
    }
    if function.name.starts_with(b"<SNR>")
        && ed.script.script(function.origin.script).is_some_and(|script| script.vim9)
    {
        bail!(1084, "Cannot delete Vim9 script function {text}");
    }
    match entry {
        Some((dict, key)) => drop(dict.remove(key)),
        None => {
            function.status.set(Status::Deleted);
            function.is_replaced.set(true);
            ed.script.functions.remove(&function.name);
        }
    }
    Ok(())
}

fn compile_all(ed: &mut Editor, args: &Args) -> Result {
    let script = ed.script.frame.script;
    let mut functions: Vec<_> =
        ed.script.functions.values().filter(|function| function.origin.script == script).cloned().collect();
    functions.retain(|function| function.status.get() == Status::Ready);
    let name = if let (b"debug" | b"profile", name) = args.text.split_word() { name } else { args.text };
    if !name.is_empty() {
        let function = named_by(ed, name)?.0;
        functions = vec![function.ok_or_else(|| err!(1061, "Cannot find function {}", name.as_bstr()))?];
    }
    functions.sort_by_key(|function| function.origin.line);
    functions
        .iter()
        .filter(|function| function.definition.has(Attributes::VIM9))
        .try_for_each(|function| compile::code_of(ed, function).map(drop))
}

fn disassemble(ed: &mut Editor, args: &Args) -> Result {
    let name = if let (b"debug" | b"profile", name) = args.text.split_word() { name } else { args.text };
    let function =
        named_by(ed, name)?.0.ok_or_else(|| err!(1061, "Cannot find function {}", name.as_bstr()))?;
    let code = compile::code_of(ed, &function)?;
    let Some(program) = &code.program else { bail!(1062, "Function {} is not compiled", function.name) };
    ed.print_line(&function.name);
    let mut last_line = 0;
    for (address, (line, _)) in program.places.iter().enumerate() {
        if let Body::Lines(lines) = &function.definition.body
            && std::mem::replace(&mut last_line, *line) != *line
        {
            ed.print_line(lines.get(line.wrapping_sub(1)).cloned().unwrap_or_default());
        }
        let text = listing::instruction(program, address, &code.slots, |row| {
            crate::command::function::head(row).name
        });
        ed.print_line(format!("{address:4} {text}"));
    }
    Ok(())
}

fn list(ed: &mut Editor, args: &Args) -> Result {
    let pattern = match args.text {
        [] | [b'"', ..] => &[][..],
        [b'/', rest @ ..] => rest.upto(pattern::find_end(rest, b'/', true)),
        name => {
            let Some(function) = named_by(ed, name)?.0 else {
                bail!(123, "Undefined function: {}", name.as_bstr())
            };
            return list_body(ed, &function, !args.bang);
        }
    };
    let mut functions: Vec<_> = ed.script.functions.values().cloned().collect();
    functions.sort_by(|a, b| a.name.cmp(&b.name));
    for function in functions {
        // Scripts know that Vim keeps `<SNR>` as a key.
        let as_key = function.name.strip_prefix(b"<SNR>").map(|rest| cat![b"\x80\xfdR", rest]);
        let matches =
            |name: &[u8]| super::matches(&ed.state, name, pattern, Case::ignored_if(ed.get(opt::IGNORECASE)));
        if (matches(&function.name)? || as_key.map_or(Ok(false), |name| matches(&name))?)
            && ed.passes_filter(&function.name)
        {
            list_head(ed, &function, "");
        }
    }
    Ok(())
}

fn list_head(ed: &mut Editor, function: &Function, indent: &str) {
    let definition = &function.definition;
    let vim9 = definition.has(Attributes::VIM9);
    let show = |param: &Param| {
        let ty = param.ty.as_ref().map(|ty| format!(": {ty}")).unwrap_or_default();
        let default = param.default.as_ref().map(|default| format!(" = {}", default.1)).unwrap_or_default();
        format!("{}{ty}{default}", param.name)
    };
    let params: Vec<_> = definition
        .params
        .iter()
        .map(show)
        .chain(definition.rest.iter().map(|rest| format!("...{}", show(rest))))
        .collect();
    let mut head =
        format!("{indent}{} {}({})", if vim9 { "def" } else { "function" }, function.name, params.join(", "));
    head.extend(definition.result.iter().filter(|ty| **ty != Type::Void).map(|ty| format!(": {ty}")));
    let words = [
        (Attributes::ABORT, " abort"),
        (Attributes::RANGE, " range"),
        (Attributes::DICT, " dict"),
        (Attributes::CLOSURE, " closure"),
    ];
    head.extend(
        words
            .iter()
            .filter(|word| definition.has(word.0) && !definition.has(Attributes::LAMBDA))
            .map(|word| word.1),
    );
    ed.print_line(head.as_bytes());
    super::print_origin(ed, function.origin);
}

fn list_body(ed: &mut Editor, function: &Function, numbered: bool) -> Result {
    let indent = if numbered { "   " } else { "" };
    list_head(ed, function, indent);
    let lines = match &function.definition.body {
        Body::Lines(lines) => Reader::new(lines.clone(), Dialect::Legacy).joined(),
        Body::Parsed(_, text) => vec![(1, Str::concat(b"return ", text))],
    };
    for (number, line) in lines {
        ed.print_line(cat![if numbered { format!("{number:<3}") } else { String::new() }, line]);
    }
    ed.print_line(cat![
        indent,
        if function.definition.has(Attributes::VIM9) { "enddef" } else { "endfunction" }
    ]);
    Ok(())
}
