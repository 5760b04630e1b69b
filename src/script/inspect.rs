//! What `exists()`, `islocked()` and `function()` ask about names.

use std::rc::Rc;

use super::{call, dynamic_frame, eval, import, parse, place, variable};
use crate::base::bytes::Scan;
use crate::base::error::{Result, trailing_characters};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::script::ast::{Expr, Name, Subscript, Target};
use crate::engine::script::function::Function;
use crate::engine::script::signature::Head;

/// The value of a variable with its subscripts, if there is one. Nothing is loaded for it.
fn value_of(ed: &mut Editor, text: &[u8], may_follow: &[u8]) -> Option<Value> {
    let (target, rest) = parse(ed, text, |parser| parser.leading_target()).ok()?;
    if !rest.is_empty() && !may_follow.contains(&rest.skip_white().at(0)) {
        return None;
    }
    let frame = dynamic_frame(ed);
    let (base, path) = if let Expr::Chain(base, path) = &target.place {
        (&**base, path.as_slice())
    } else {
        (&target.place, &[][..])
    };
    let name = match base {
        Expr::Var(name) => Name::clone(name),
        Expr::Curly(parts) => Name::new(&eval::curly_name(ed, &frame, parts).ok()?),
        _ => return None,
    };
    if import::named(ed, &frame, &name).is_some() {
        return eval::naming(ed, &frame, &target.place).ok();
    }
    let mut value = variable::lookup(ed, &frame, &name)?;
    for step in path {
        let is_member = matches!(step, Subscript::Member(_));
        value = eval::follow(
            ed,
            &frame,
            Some(value).filter(|value| {
                !is_member || matches!(value, Value::Dict(_) | Value::Object(_) | Value::Class(_))
            })?,
            std::slice::from_ref(step),
        )
        .ok()?;
    }
    Some(value)
}

pub fn variable_exists(ed: &mut Editor, text: &[u8]) -> bool {
    value_of(ed, text, b"\0").is_some()
}

/// The user function that is kept under this full name.
pub fn function_named(ed: &Editor, name: &[u8]) -> Option<Rc<Function>> {
    call::by_full_name(ed, name)
}

pub fn function_exists(ed: &mut Editor, text: &[u8]) -> bool {
    let is_defined = |ed: &Editor, name: &[u8]| {
        ed.builtin(name).is_some_and(Head::is_advertised) || function_named(ed, name).is_some()
    };
    if let Some(Value::Func(func)) = value_of(ed, text, b"(\0") {
        return func.function.is_some() || is_defined(ed, &func.name);
    }
    let (name, rest) = text.split_while(|c| !b"( \t".contains(&c));
    let frame = dynamic_frame(ed);
    let curly = |ed: &mut Editor| match parse(ed, name, |parser| parser.leading_target()) {
        Ok((Target { place: Expr::Curly(parts), .. }, _)) => eval::curly_name(ed, &frame, &parts).ok(),
        _ => None,
    };
    let name = Name::new(&name.contains(&b'{').then(|| curly(ed)).flatten().unwrap_or(name.into()));
    matches!(rest.skip_white().at(0), 0 | b'(')
        && (call::find(ed, &frame, &name).is_some() || is_defined(ed, &name.text))
}

/// `None` if there is no such variable.
pub fn is_locked(ed: &mut Editor, text: &[u8]) -> Result<Option<bool>> {
    let (target, rest) = parse(ed, text, |parser| parser.leading_target())?;
    if !rest.is_empty() {
        return Err(trailing_characters(&rest));
    }
    let frame = dynamic_frame(ed);
    place::resolve(ed, &frame, &target.place, &target.text)?.is_locked(ed, &frame)
}

/// Whether a name is that of a variable with a Funcref, and of no function.
pub fn names_only_variable(ed: &Editor, name: &[u8]) -> bool {
    let (frame, name) = (&ed.script.frame, Name::new(name));
    !name.text.starts_with(b"<")
        && variable::funcref(ed, frame, &name).is_some()
        && call::find(ed, frame, &name).is_none()
}
