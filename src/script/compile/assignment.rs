//! The types of declarations and assignments.

use std::rc::Rc;

use super::Checker;
use super::expr::{arithmetic, check_text, coerce, is_literal};
use crate::base::error::{Result, bail};
use crate::engine::script::ast::{
    Assign, Attributes, Binary, Declare, Expr, Name, Role, Scope, Subscript, Target, Targets,
};
use crate::engine::script::class::{Side, Usage, Variable};
use crate::engine::script::parse::check_not_reserved;
use crate::engine::script::types::Fit;
use crate::engine::script::value::Guard;
use crate::engine::script::{Str, Type, operators};
use crate::script::{assign, import, variable};

impl Checker<'_> {
    pub(super) fn assignment(&mut self, assignment: &mut Assign) -> Result {
        assign::check_declaration(assignment)?;
        let Assign { declare, targets, operator, value } = assignment;
        // A fault in a target is reported before any in the value.
        let mut wanted = Vec::new();
        for target in &mut targets.list {
            let grows = *operator == Some(Binary::Add) && self.is_final_sequence(target);
            wanted.push(if grows { self.expr(&mut target.place)? } else { self.target(target, *declare)? });
        }
        if let (Some(_), Expr::Chain(_, path)) = (&operator, &targets.list[0].place)
            && matches!(path.last(), Some(Subscript::Slice(..)))
        {
            bail!(1183, "Cannot use a range with an assignment operator: {}", targets.list[0].text);
        }
        let is_typed = wanted.iter().all(|ty| !ty.is_open());
        let actual = value
            .as_mut()
            .map(|value| if is_typed { self.expr(value) } else { self.value(value) })
            .transpose()?;
        if let Some((variable, actual)) = self.initialized(&targets.list[0]).zip(actual.as_ref()) {
            variable.infer(actual);
            if variable.ty().fit(actual) == Fit::No {
                return Err(variable.mismatch(&variable.ty(), actual));
            }
        }
        if let (Some(Expr::List(items) | Expr::Tuple(items)), true) = (&value, targets.unpack) {
            let named = targets.list.len() - usize::from(targets.has_rest);
            if items.len() < named || items.len() > named && !targets.has_rest {
                bail!(1093, "Expected {named} items but got {}", items.len());
            }
        }
        match (actual, value, *operator) {
            (Some(actual), Some(value), Some(operator)) if !targets.unpack => {
                operation(operator, &targets.list[0].text, &wanted[0], value, &actual)
            }
            (Some(actual), Some(value), operator) => {
                if targets.unpack && actual == Type::Void {
                    bail!(1031, "Cannot use void value");
                }
                if targets.unpack && !actual.is_open() && !matches!(actual, Type::List(_) | Type::Tuple(_)) {
                    bail!(1535, "List or Tuple required");
                }
                if !targets.unpack && is_literal(value) && wanted[0].fit(&actual) == Fit::Maybe {
                    return Err(wanted[0].mismatch(&actual, Role::Value));
                }
                if wanted[0] == Type::Bool && actual == Type::Flag {
                    super::expr::as_bool(value);
                }
                let wanted =
                    if operator == Some(Binary::Concat) { vec![Type::Any; wanted.len()] } else { wanted };
                self.bind(targets, wanted, &actual, *declare)
            }
            _ => self.bind(targets, wanted, &Type::Any, *declare),
        }
    }

    /// Whether a target is a `final` list or blob of the script, which `+=` changes in place.
    fn is_final_sequence(&self, target: &Target) -> bool {
        let Expr::Var(name) = &target.place else { return false };
        variable::declaration(self.home, name)
            .is_some_and(|it| it.kind == Declare::Final && matches!(it.ty, Type::List(_) | Type::Blob))
    }

    /// The variable that an assignment gives its first value, in the method that is made to do so.
    fn initialized(&self, target: &Target) -> Option<Rc<Variable>> {
        let attributes = self.own.attributes;
        let is_initializer =
            attributes.contains(Attributes::SETS_UP) && !attributes.contains(Attributes::CONSTRUCTOR);
        self.home.class().filter(|_| is_initializer)?.table(Side::Object).variables.get(&target.text).cloned()
    }

    /// Resolves a target, and gives the type that it takes. That of a new variable may be unknown.
    pub(super) fn target(&mut self, target: &mut Target, declare: Declare) -> Result<Type> {
        target.ty = target.ty.as_ref().map(|written| self.resolve(written)).transpose()?;
        let writing =
            if self.own.attributes.contains(Attributes::SETS_UP) { Usage::SetUp } else { Usage::Write };
        match &mut target.place {
            Expr::Var(name) if name.text == "_" => Ok(Type::Any),
            Expr::Var(name) if declare != Declare::No => {
                variable::check_script_prefix(self.ed, self.home, name)?;
                match name.scope {
                    Scope::Script => {
                        bail!(1101, "Cannot declare a script variable in a function: {}", name.text)
                    }
                    Scope::Implicit if name.key.contains(&b'#') => {
                        bail!(461, "Illegal variable name: {}", name.text)
                    }
                    Scope::Implicit => self.check_new_name(name)?,
                    _ if declare == Declare::Final => return Err(variable::cannot_declare(name)),
                    _ => {}
                }
                Ok(target.ty.clone().unwrap_or(Type::Unknown))
            }
            Expr::Var(name) => match self.local(&name.text) {
                Some((_, variable)) if variable.kind == Declare::No => {
                    check_not_reserved(&name.text)?;
                    bail!(1090, "Cannot assign to argument {}", name.text)
                }
                Some((_, variable)) if variable.kind != Declare::Var => {
                    bail!(1018, "Cannot assign to a constant: {}", name.text)
                }
                Some(_) => self.expr(&mut target.place),
                None if let Some(member) = self.class_member(name) => {
                    target.place = member;
                    self.element(&mut target.place, writing)
                }
                None => self.outer_target(name).map_err(|error| self.inherited_static(name).unwrap_or(error)),
            },
            place @ Expr::Chain(..) => self.element(place, writing),
            Expr::Register(name @ (b'.' | b'%' | b':' | b'~')) => {
                bail!(354, "Invalid register name: '{}'", char::from(*name))
            }
            Expr::Register(b'#') => Ok(Type::Any),
            Expr::Option(name) if name.ends_with(b"func") => Ok(Type::Any),
            place => self.expr(place),
        }
    }

    fn outer_target(&mut self, name: &Name) -> Result<Type> {
        let text = &name.text;
        check_not_reserved(text)?;
        variable::check_script_prefix(self.ed, self.home, name)?;
        let is_fixed = variable::declaration(self.home, name)
            .is_some_and(|declaration| declaration.kind != Declare::Var);
        if is_fixed
            || name.scope == Scope::Vim
                && self.ed.script.vim.guard(&name.key).is_some_and(|guard| guard.contains(Guard::READ_ONLY))
        {
            Guard::READ_ONLY.check_assign(text)?;
        }
        match (name.scope, self.script_variable(name)) {
            (Scope::Vim, _) => self.outer_name(name).map(|ty| if ty == Type::Flag { Type::Any } else { ty }),
            (Scope::Implicit | Scope::Script, Some(ty)) => Ok(ty),
            (Scope::Implicit, None) if import::named(self.ed, self.home, name).is_some() => {
                bail!(1258, "No '.' after imported name: {text}")
            }
            (Scope::Implicit, None) if !name.key.contains(&b'#') => bail!(1089, "Unknown variable: {text}"),
            _ => Ok(Type::Any),
        }
    }

    /// Checks what each target gets of a value of the type `actual`, and declares the new variables.
    pub(super) fn bind(
        &mut self,
        targets: &mut Targets,
        wanted: Vec<Type>,
        actual: &Type,
        declare: Declare,
    ) -> Result {
        let count = targets.list.len();
        for (at, (target, wanted)) in targets.list.iter_mut().zip(wanted).enumerate() {
            let role = if targets.unpack { Role::Variable(at + 1) } else { Role::Value };
            let actual = match (actual, targets.has_rest && at + 1 == count) {
                _ if !targets.unpack => actual.clone(),
                (Type::Tuple(_), false) => actual.member().declared(),
                (Type::Tuple(shape), true) => Type::tuple(shape.after(at)),
                (Type::List(_), true) => Type::list(actual.member()),
                _ => actual.member(),
            };
            let ty = if wanted == Type::Unknown { actual.declared() } else { wanted };
            let fit = ty.fit(&actual);
            if fit == Fit::No {
                return Err(ty.mismatch(&actual, role));
            }
            if let Expr::Var(name) = &target.place
                && declare != Declare::No
                && name.scope == Scope::Implicit
                && name.text != "_"
            {
                if matches!(ty, Type::Func(_)) {
                    variable::check_funcref_name(self.ed, self.home, name, false)?;
                }
                self.check_new_name(name)?;
                target.place = Expr::Local(self.add(&name.text, ty.clone(), declare));
            }
            let marks_container = matches!(target.place, Expr::Local(_)) && ty.marks_values();
            target.ty = (fit == Fit::Maybe || ty == Type::Bool || marks_container).then_some(ty);
        }
        Ok(())
    }
}

/// `target += value` and its kin.
fn operation(operator: Binary, name: &Str, wanted: &Type, value: &mut Expr, actual: &Type) -> Result {
    match operator {
        Binary::Concat if *wanted != Type::String && !wanted.is_open() => {
            bail!(1019, "Can only concatenate to string")
        }
        Binary::Concat => check_text(actual),
        _ if matches!(wanted, Type::Object(_)) => bail!(1411, "Missing dot after object \"{name}\""),
        _ if matches!(wanted, Type::Tuple(_) | Type::Dict(_)) => Err(operators::wrong_type(operator)),
        _ if *wanted == Type::Float && (actual.is_number() || actual.is_open()) => {
            arithmetic(operator, wanted, actual).map(drop)
        }
        _ => coerce(value, actual, wanted, Role::Value)
            .and_then(|()| arithmetic(operator, wanted, actual))
            .map(drop),
    }
}
