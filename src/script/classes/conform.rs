//! Whether a class keeps to what its parent, its interfaces and the builtins expect of it.

use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::script::ast::Attributes;
use crate::engine::script::class::{Class, ClassKind, Side, Table, Variable, counterpart};
use crate::engine::script::function::Function;
use crate::engine::script::types::{Fit, Signature};
use crate::engine::script::{Str, Type};
use crate::script::{compile, types};

/// The type of a method, with `any` for its type variables.
fn signature(ed: &mut Editor, function: &Function) -> Result<Signature> {
    let home = compile::home_of(ed, function);
    Ok(types::with_any(ed, &home, &function.definition)?.declared_signature())
}

/// The arguments must be the same, and the result may be narrower.
fn check_signature(name: &Str, wanted: &Signature, actual: &Signature) -> Result {
    let agree = |(a, b): (&Type, &Type)| a.fit(b) != Fit::No && b.fit(a) != Fit::No;
    let (a, b) = (wanted.params.as_deref().unwrap_or_default(), actual.params.as_deref().unwrap_or_default());
    let returns_alike = (wanted.result == Type::Void) == (actual.result == Type::Void)
        && wanted.result.fit(&actual.result) != Fit::No;
    if !(returns_alike
        && wanted.variadic == actual.variadic
        && a.len() == b.len()
        && a.iter().zip(b).all(agree))
    {
        bail!(1383, "Method \"{name}\": type mismatch, expected {wanted} but got {actual}");
    }
    Ok(())
}

/// `own` takes the place of `wanted`, a method of the class `of`.
fn check_stands_in(ed: &mut Editor, name: &Str, own: &Function, wanted: &Function, of: &Str) -> Result {
    match (wanted.definition.type_params.len(), own.definition.type_params.len()) {
        (a, b) if a == b => check_signature(name, &signature(ed, wanted)?, &signature(ed, own)?),
        (_, 0) => {
            bail!(1432, "Overriding generic method \"{name}\" in class \"{of}\" with a concrete method")
        }
        (0, _) => {
            bail!(1433, "Overriding concrete method \"{name}\" in class \"{of}\" with a generic method")
        }
        _ => bail!(
            1434,
            "Mismatched number of type variables for generic method  \"{name}\" in class \"{of}\""
        ),
    }
}

/// The methods that `empty()`, `len()` and `string()` call take nothing.
pub fn builtin_method(ed: &mut Editor, name: &Str, function: &Function) -> Result {
    let result = match &name[..] {
        b"empty" => Type::Bool,
        b"len" => Type::Number,
        b"string" => Type::String,
        _ => return Ok(()),
    };
    let wanted = Signature { params: Some(Vec::new()), required: 0, variadic: false, result };
    check_signature(name, &wanted, &signature(ed, function)?)
}

pub fn overriding(ed: &mut Editor, parent: &Class, name: &Str, own: &Function) -> Result {
    let methods = &parent.table(Side::Object).methods;
    if let Some(other) = methods.get(&counterpart(name)) {
        bail!(1377, "Access level of method \"{name}\" is different in class \"{}\"", other.owner.name);
    }
    methods.get(name).map_or(Ok(()), |old| check_stands_in(ed, name, own, &old.function, &old.owner.name))
}

/// A variable whose type was not written takes that of the interface.
pub fn same_type(own: &Variable, wanted: &Variable) -> Result {
    let wanted = wanted.ty();
    own.infer(&wanted);
    if wanted.fit(&own.ty()) == Fit::No {
        return Err(own.mismatch(&wanted, &own.ty()));
    }
    Ok(())
}

pub fn implementing(ed: &mut Editor, own: &Table, interface: &Class) -> Result {
    let (wanted, of) = (interface.table(Side::Object), &interface.name);
    for (name, wanted) in &wanted.variables {
        match own.variables.get(name) {
            None => bail!(1348, "Variable \"{name}\" of interface \"{of}\" is not implemented"),
            Some(own) if own.is_public => {
                bail!(1367, "Access level of variable \"{name}\" of interface \"{of}\" is different")
            }
            Some(own) => same_type(own, wanted)?,
        }
    }
    for (name, wanted) in &wanted.methods {
        match own.methods.get(name) {
            None => bail!(1349, "Method \"{name}\" of interface \"{of}\" is not implemented"),
            Some(own) => check_stands_in(ed, name, &own.function, &wanted.function, of)?,
        }
    }
    Ok(())
}

pub fn nothing_abstract(kind: ClassKind, own: &Table) -> Result {
    match own.methods.iter().find(|(_, method)| method.function.definition.has(Attributes::ABSTRACT)) {
        Some((name, _)) if kind == ClassKind::Concrete => {
            bail!(1373, "Abstract method \"{name}\" is not implemented")
        }
        _ => Ok(()),
    }
}
