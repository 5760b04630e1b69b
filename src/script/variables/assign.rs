//! `:let`, `:var`, `:final` and `:const`, and the variables of `:for`.

use std::borrow::Cow;
use std::rc::Rc;

use crate::base::bytes;
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Assign, Declare, Dialect, Expr, Name, Role, Scope, Target, Targets};
use crate::engine::script::bytecode::{Binding, Unpacking};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Declaration;
use crate::engine::script::value::{Entry, Guard};
use crate::engine::script::{Str, Type, Value, operators};
use crate::script::eval::{self, eval};
use crate::script::place::{self, Place};
use crate::script::{types, variable};

pub fn assign(ed: &mut Editor, frame: &Rc<Frame>, assign: &Assign, exported: bool) -> Result {
    let binding = Binding { declare: assign.declare, operator: assign.operator, exported, is_loop: false };
    if frame.dialect.get() == Dialect::Vim9 {
        check_declaration(assign)?;
    }
    match &assign.value {
        Some(value) => {
            let line = ed.script.line;
            let value = eval(ed, frame, value)?;
            ed.script.line = line;
            bind(ed, frame, &assign.targets, binding, value)
        }
        None => assign
            .targets
            .list
            .iter()
            .try_for_each(|target| bind_one(ed, frame, target, binding, None, Role::Value)),
    }
}

/// The faults in a Vim9 declaration that its text shows.
pub fn check_declaration(assign: &Assign) -> Result {
    for target in &assign.targets.list {
        let text = &target.text;
        match (assign.declare, &target.place) {
            (Declare::No, Expr::Var(name)) if target.ty.is_some() && name.scope != Scope::Implicit => {
                bail!(1304, "Cannot use type with this variable: {text}")
            }
            (Declare::No, _) if target.ty.is_some() => bail!(488, "Trailing characters: {text}"),
            (Declare::No, _) => continue,
            (Declare::Final | Declare::Const, Expr::Option(_)) => bail!(996, "Cannot lock an option"),
            (Declare::Var, Expr::Option(_)) => bail!(1052, "Cannot declare an option: {text}"),
            (Declare::Var, Expr::Env(_)) => bail!(1016, "Cannot declare an environment variable: {text}"),
            (Declare::Var, Expr::Register(_)) => bail!(1066, "Cannot declare a register: {text}"),
            (Declare::Var, Expr::Chain(..)) => bail!(1087, "Cannot use an index when declaring a variable"),
            (Declare::Var, Expr::Var(name)) if !matches!(name.scope, Scope::Implicit | Scope::Script) => {
                return Err(variable::cannot_declare(name));
            }
            (_, Expr::Var(name)) if name.key == "_" && !assign.targets.unpack => {
                bail!(1181, "Cannot use an underscore here")
            }
            _ if assign.operator.is_some() => bail!(1020, "Cannot use an operator on a new variable: {text}"),
            _ => {}
        }
        match (assign.declare, &assign.value, &target.ty) {
            (_, Some(_), _) | (Declare::Var, _, Some(_)) => {}
            (Declare::Final, ..) => bail!(1125, "Final requires a value"),
            (Declare::Const, ..) => bail!(1021, "Const requires a value"),
            _ => bail!(1022, "Type or initialization required"),
        }
    }
    Ok(())
}

pub fn bind(ed: &mut Editor, frame: &Rc<Frame>, targets: &Targets, binding: Binding, value: Value) -> Result {
    if !targets.unpack {
        let Some(value) = bind_simply(frame, &targets.list[0], binding, value) else { return Ok(()) };
        return bind_one(ed, frame, &targets.list[0], binding, Some(value), Role::Value);
    }
    let items = unpacked(value, Unpacking::of(targets, binding.is_loop), frame.dialect.get())?;
    let is_numbered = binding.is_loop || frame.is_vim9() && binding.declare == Declare::No;
    targets.list.iter().zip(items).zip(1..).try_for_each(|((target, item), number)| {
        bind_one(
            ed,
            frame,
            target,
            binding,
            Some(item),
            if is_numbered { Role::Variable(number) } else { Role::Value },
        )
    })
}

/// One value for each target in `[a, b; rest]`.
pub fn unpacked(
    value: Value,
    Unpacking { named, has_rest, is_loop }: Unpacking,
    dialect: Dialect,
) -> Result<Vec<Value>> {
    let (compiled, is_tuple) = (dialect == Dialect::Def, matches!(value, Value::Tuple(_)));
    let mut items = match value.as_sequence() {
        Some(items) if compiled || !items.is_null() => items.copied_items()?,
        Some(_) if is_tuple => bail!(1536, "Tuple required"),
        Some(_) => bail!(714, "List required"),
        None if compiled && is_loop => bail!(1140, ":for argument must be a sequence of lists or tuples"),
        None if compiled => return Err(Type::list(Type::Any).mismatch(&Type::of(&value), Role::Value)),
        None => bail!(1535, "List or Tuple required"),
    };
    match (items.len(), items.len() > named) {
        (len, is_more) if len == named || is_more && has_rest => {}
        (len, _) if compiled && !is_loop => bail!(1093, "Expected {named} items but got {len}"),
        (_, true) if is_tuple => bail!(1537, "Less targets than Tuple items"),
        (_, false) if is_tuple => bail!(1538, "More targets than Tuple items"),
        (_, true) if compiled => bail!(710, "List value has more items than targets"),
        (_, false) if compiled => bail!(711, "List value does not have enough items"),
        (_, true) => bail!(687, "Less targets than List items"),
        (_, false) => bail!(688, "More targets than List items"),
    }
    if has_rest {
        let rest = items.split_off(named);
        items.push(value.of_its_kind(rest));
    }
    Ok(items)
}

/// Gives a Number or a String to a local variable, where that needs no checks. Otherwise the value comes back.
#[inline]
fn bind_simply(frame: &Frame, target: &Target, binding: Binding, value: Value) -> Option<Value> {
    let slot = match (&target.place, &target.ty, &value) {
        (Expr::Var(name), None, Value::Number(_) | Value::Str(_)) if binding.declare == Declare::No => {
            frame.known_slot(name)
        }

        _ => None,
    };
    let mut slots = frame.slots.borrow_mut();
    let Some(entry) =
        slot.and_then(|slot| slots.get_mut(slot)?.as_mut()).filter(|entry| entry.guard.is_empty())
    else {
        return Some(value);
    };
    match (binding.operator, &mut entry.value, value) {
        (None, old, value) => *old = value,
        (Some(operator), Value::Number(old), Value::Number(number))
            if let Some(new) = operators::integer(operator, *old, number) =>
        {
            *old = new
        }
        (.., value) => return Some(value),
    }
    None
}

pub fn bind_one(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    target: &Target,
    binding: Binding,
    mut value: Option<Value>,
    role: Role,
) -> Result {
    let vim9 = frame.is_vim9();
    if vim9 && target.text == "_" {
        return Ok(());
    }
    let ty = match &target.ty {
        Some(written) if frame.dialect.get() != Dialect::Def => {
            Some(Cow::Owned(types::resolve(ed, frame, &[], written)?))
        }
        known => known.as_ref().map(Cow::Borrowed),
    };
    if let Some(ty) = &ty {
        value.iter().try_for_each(|value| ty.check(value, role))?;
        value = Some(value.map_or_else(|| ty.zero(), |value| ty.imposed(value)));
    }
    if matches!(value, Some(Value::Void)) {
        bail!(1031, "Cannot use void value");
    }
    let place = place::resolve(ed, frame, &target.place, &target.text)?;
    if let (Place::Variable(name), Declare::No, None, Some(value)) =
        (&place, binding.declare, binding.operator, &value)
        && let Some(declared) = variable::declaration(frame, name)
            .filter(|declared| declared.kind == Declare::Var && declared.ty.check_is_value().is_ok())
    {
        declared.ty.check(value, role)?;
    }
    let unlockable = |what: &str| Err(err!(996, "Cannot lock {what}"));
    match (&place, binding.declare) {
        (_, Declare::No) | (Place::Local(_), Declare::Var | Declare::Final) => {}
        (Place::Local(_), Declare::Const) => value.iter().try_for_each(Value::freeze)?,
        (Place::Variable(name), kind) if vim9 && matches!(name.scope, Scope::Implicit | Scope::Script) => {
            variable::check_script_prefix(ed, frame, name)?;
            let declaration = Declaration {
                ty: ty.map_or(Type::Unknown, Cow::into_owned),
                kind,
                generation: ed.script.script(frame.script).map_or(0, |script| script.generation),
                exported: binding.exported,
            };
            return variable::declare(ed, frame, name, declaration, value);
        }
        _ if binding.is_loop => {}
        (Place::Variable(name), _) => return constant(ed, frame, name, binding, value.unwrap_or_default()),
        (Place::Env(_), _) => return unlockable("an environment variable"),
        (Place::Option(_), _) => return unlockable("an option"),
        (Place::Register(_), _) => return unlockable("a register"),
        (Place::Items(..), _) => return unlockable("a range"),
        _ => return unlockable("a list or dict"),
    }
    place.store(ed, frame, binding.operator, value.unwrap_or_default(), &target.text)
}

/// `:const` for a variable that needs no declaration.
fn constant(ed: &mut Editor, frame: &Frame, name: &Name, binding: Binding, value: Value) -> Result {
    if binding.operator.is_some() || variable::lookup(ed, frame, name).is_some() {
        bail!(995, "Cannot modify existing variable");
    }
    if binding.declare == Declare::Const {
        value.freeze()?;
    }
    let guard = if binding.declare == Declare::Const { Guard::LOCKED } else { Guard::NAME_LOCKED };
    variable::create(ed, frame, name, Entry { value, guard })
}

/// `:let` without a value, which lists variables.
pub fn show(ed: &mut Editor, frame: &Rc<Frame>, names: &[Target]) -> Result {
    let all = ["g:", "b:", "w:", "t:", "s:", "l:", "v:"].map(|scope| Name::new(scope.as_bytes()));
    for scope in all.iter().filter(|_| names.is_empty()) {
        show_scope(ed, frame, scope)?;
    }
    for target in names {
        match &target.place {
            Expr::Var(name) if name.scope == Scope::Argument && name.key.is_empty() => {
                bail!(738, "Can't list variables for a:")
            }
            Expr::Var(name) if name.key.is_empty() => show_scope(ed, frame, name)?,
            place => {
                let value = eval(ed, frame, place)?;
                let name = if let Expr::Curly(parts) = place {
                    eval::curly_name(ed, frame, parts)?
                } else {
                    target.text.clone()
                };
                show_variable(ed, &name, &value)?;
            }
        }
    }
    Ok(())
}

fn show_scope(ed: &mut Editor, frame: &Frame, scope: &Name) -> Result {
    let Some(Value::Dict(dict)) = variable::lookup(ed, frame, scope) else { return Ok(()) };
    for (key, value) in dict.entries() {
        let name = if scope.scope == Scope::Global { key } else { Str::concat(&scope.text, &key) };
        if ed.passes_filter(&name) {
            show_variable(ed, &name, &value)?;
        }
    }
    Ok(())
}

fn show_variable(ed: &mut Editor, name: &Str, value: &Value) -> Result {
    let (mark, tail) = match value {
        Value::Number(_) => ("#", ""),
        Value::Func(_) => ("*", "()"),
        Value::List(_) | Value::Tuple(_) | Value::Dict(_) => ("", ""),
        _ => (" ", ""),
    };
    let padding = " ".repeat(22usize.saturating_sub(name.len()).max(1));
    ed.print_line(bytes::cat![name, padding, mark, value.display()?, tail]);
    Ok(())
}
