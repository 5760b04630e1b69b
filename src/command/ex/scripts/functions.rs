//! The commands that list, compile and delete functions.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::base::bytes::{Scan, cat};
use crate::base::error;
use crate::base::error::{Result, bail, err, trailing_characters};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::pattern;
use crate::engine::script::ast::{Attributes, Body, Dialect, Name, Param};
use crate::engine::script::function::{Function, Runnable, Status};
use crate::engine::script::parse::Reader;
use crate::engine::script::value::Case;
use crate::engine::script::{Dict, Funcref, Str, Type, Value, listing};
use crate::script;
use crate::script::place::{self, Place};
use crate::script::{call, classes, compile, eval, generics, variable};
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

/// The dictionary and key under which a function is kept.
type Home = (Dict, Str);

/// The function that the argument of a command names, and where it is kept if in a dictionary.
fn named_by(ed: &mut Editor, text: &[u8]) -> Result<(Option<Rc<Function>>, Option<Home>)> {
    let frame = script::dynamic_frame(ed);
    if let Some(function) = ed.script.function(text).filter(|_| text.starts_with(b"<lambda>")) {
        return Ok((Some(function), None));
    }
    let (target, rest) = script::parse(ed, text, |parser| parser.leading_target())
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
        return Err(error::invalid_argument(args.text));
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

/// The functions that `:defcompile` or `:disassemble` is given: one, or those of a class.
fn to_compile(ed: &mut Editor, text: &[u8]) -> Result<Vec<Rc<Function>>> {
    let name = if let (b"debug" | b"profile", name) = text.split_word() { name } else { text };
    let (frame, missing) =
        (script::dynamic_frame(ed), || err!(1061, "Cannot find function {}", name.as_bstr()));
    let (class, method) =
        name.split_once_str(".").map_or((name, None), |(class, method)| (class, Some(method)));
    let found = match (variable::lookup(ed, &frame, &Name::new(class)), method) {
        (Some(Value::Class(Some(class))), None) => return Ok(classes::functions(&class)),
        (Some(Value::Class(Some(class))), Some(method)) => {
            classes::functions(&class).into_iter().rfind(|it| it.short_name() == method)
        }
        _ if let Some(instance) = generics::named(ed, name)? => instance.function.clone(),
        _ => named_by(ed, name)?.0,
    };
    Ok(vec![found.ok_or_else(missing)?])
}

fn compile_all(ed: &mut Editor, args: &Args) -> Result {
    let (script, mut functions) = (ed.script.frame.script, Vec::new());
    if args.text.is_empty() {
        functions.extend(ed.script.functions.values().cloned());
        for item in ed.script.script(script).iter().flat_map(|script| script.space.vars.values()) {
            if let Value::Class(Some(class)) = item {
                functions.extend(classes::functions(&class));
            }
        }
        functions
            .retain(|function| function.origin.script == script && function.status.get() == Status::Ready);
        functions.sort_by_key(|function| function.origin.line);
    } else {
        functions = to_compile(ed, args.text)?;
    }
    for function in functions.iter().filter(|function| function.definition.has(Attributes::VIM9)) {
        let definition = &function.definition;
        if definition.is_generic() {
            let instance = generics::instance(ed, function, &vec![Type::Any; definition.type_params.len()])?;
            compile::code_of(ed, &instance)?;
        } else if definition.code.borrow().is_none() {
            compile::code_of(ed, function)?;
        } else if !args.text.is_empty() {
            let class = function.class().map(|class| format!("{}.", class.name)).unwrap_or_default();
            ed.message(format!("Function {class}{} does not need compiling", function.short_name()));
        }
    }
    Ok(())
}

fn disassemble(ed: &mut Editor, args: &Args) -> Result {
    for function in to_compile(ed, args.text)? {
        let code = compile::code_of(ed, &function)?;
        let Runnable::Program(program) = &code.body else {
            bail!(1062, "Function {} is not compiled", function.name)
        };
        ed.print_line(&function.name);
        let mut last_line = 0;
        for (line, instruction) in listing::instructions(program) {
            if let Body::Lines(lines) = &function.definition.body
                && std::mem::replace(&mut last_line, line) != line
            {
                ed.print_line(lines.get(line.wrapping_sub(1)).cloned().unwrap_or_default());
            }
            ed.print_line(instruction);
        }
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
        let matches = |name: &[u8]| {
            script::matches(&ed.state, name, pattern, Case::ignored_if(ed.get(opt::IGNORECASE)))
        };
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
    ed.print_origin(function.origin);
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
