//! Functions on registers.

use crate::action::edit::registers;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::base::pos::Shape;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Str, Value, dict};
use crate::engine::text::Text;
use crate::state::input::registers::Register;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("getreg(?string, ?bool, ?bool): any", get, "What a register holds"),
    Builtin::new("getreginfo(?string): dict<any>", info, "All about a register"),
    Builtin::new(
        "getregtype(?string): string",
        shape,
        "Whether a register holds characters, lines or a block",
    ),
    Builtin::new(
        "reg_executing(): string",
        |ed, _| Ok(ed.registers.executing.map(String::from).unwrap_or_default().into()),
        "The register that `@` is running",
    ),
    Builtin::new(
        "reg_recording(): string",
        |ed, _| Ok(ed.registers.recording.map(String::from).unwrap_or_default().into()),
        "The register that `q` records into",
    ),
    Builtin::new("setreg(string, >any, ?string): flag", set, "Fill a register"),
];

fn name(ed: &Editor, args: Arguments) -> Result<char> {
    let text = args.string(0)?;
    if text.len() > 1 && args.dialect.is_vim9() {
        bail!(1162, "Register name must be one character: {text}");
    }
    Ok(match text.at(0) {
        0 if !args.has(0) => ed.modal.pending.register.unwrap_or('"'),
        0 | b'@' => '"',
        name => name.into(),
    })
}

/// What a register holds. For `=` that is the expression itself.
fn unevaluated(ed: &mut Editor, name: char) -> Result<Option<Register>> {
    match name {
        '=' => Ok(Some(Register::from_string(&ed.registers.expression, Some(Shape::Chars)))),
        _ => registers::get(ed, Some(name)),
    }
}

fn get(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = name(ed, args)?;
    let register = if args.flag(1)? { unevaluated(ed, name)? } else { registers::get(ed, Some(name))? };
    if args.flag(2)? {
        return Ok(register.iter().flat_map(|register| register.lines.iter()).collect());
    }
    Ok(register.map_or(Str::NULL, |register| register.to_string().into()).into())
}

fn shape(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = name(ed, args)?;
    Ok(unevaluated(ed, name)?.as_ref().map(Register::type_name).unwrap_or_default().into())
}

fn info(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = name(ed, args)?;
    let Some(register) = unevaluated(ed, name)? else { return Ok(Dict::new().into()) };
    let info =
        dict! {"regcontents" => register.lines.iter().collect::<Value>(), "regtype" => register.type_name()};
    match name {
        '"' => info.insert("points_to", ed.registers.unnamed.unwrap_or('"').to_string()),
        _ => info.insert("isunnamed", Value::Bool(ed.registers.unnamed == Some(name))),
    }
    Ok(info.into())
}

/// The shape that `flags` ask for, with the width of a block if they give one.
fn shape_in(flags: &[u8]) -> Option<(Shape, Option<usize>)> {
    (0..flags.len()).rev().find_map(|at| match flags[at] {
        b'v' | b'c' => Some((Shape::Chars, None)),
        b'V' | b'l' => Some((Shape::Lines, None)),
        b'b' | 0x16 => Some((Shape::Block, flags[at + 1..].split_number().map(|width| width.0))),
        _ => None,
    })
}

fn set(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (mut name, mut flags, mut contents) = (name(ed, args)?, args.string(2)?, Some(args[1].clone()));
    if let Value::Dict(info) = &args[1] {
        if args.has(2) {
            bail!(118, "Too many arguments for function: setreg");
        }
        flags = info.string("regtype")?.unwrap_or_default();
        if info.contains("regtype")
            && (shape_in(flags.upto(1)).is_none() || !flags[1..].iter().all(u8::is_ascii_digit))
        {
            bail!(475, "Invalid value for argument value");
        }
        let points_to =
            info.string("points_to")?.filter(|_| name == '"').map(|target| char::from(target.at(0)));
        flags.append(if points_to.is_some() || info.flag("isunnamed")? { b"u" } else { b"" });
        (name, contents) = (
            points_to.unwrap_or(name),
            info.get("regcontents").or(info.is_empty().then(|| Vec::<Value>::new().into())),
        );
    }
    let (shape, width) = shape_in(&flags).unzip();
    let mut register = match contents {
        None => {
            if flags.contains(&b'u') {
                ed.registers.unnamed = Some(name);
            }
            return Ok(0.into());
        }
        Some(Value::List(lines)) if matches!(name, '/' | '=') && lines.len() > 1 => {
            bail!(883, "Search pattern and expression register may not contain two or more lines")
        }
        Some(Value::List(lines)) if lines.is_empty() && !matches!(name, '/' | '=') => {
            let name = if name == '"' { ed.registers.unnamed.unwrap_or('0') } else { name };
            ed.registers.stored.remove(&name);
            return Ok(0.into());
        }
        Some(Value::List(lines)) => {
            let mut text = Text::default();
            lines.items().iter().try_for_each(|line| line.to_str().map(|line| text.push(&line)))?;
            Register::new(
                text,
                if matches!(name, '/' | '=') { Shape::Chars } else { shape.unwrap_or(Shape::Lines) },
            )
        }
        Some(text) => Register::from_string(&text.to_str()?, shape),
    };
    if (flags.contains(&b'a') || flags.contains(&b'A') || name.is_ascii_uppercase())
        && let Some(old) = unevaluated(ed, name.to_ascii_lowercase())?
    {
        let shape = register.shape;
        let new = std::mem::replace(&mut register, old);
        register.append(Register { shape: register.shape, ..new });
        register.shape = shape;
    }
    register.width =
        width.flatten().unwrap_or_else(|| register.lines.iter().map(chars::str_cells).max().unwrap_or(0));
    registers::set(ed, name.to_ascii_lowercase(), register)?;
    if name != '"' && (flags.contains(&b'u') || flags.contains(&b'"')) {
        ed.registers.unnamed = Some(name.to_ascii_lowercase());
    }
    Ok(0.into())
}
