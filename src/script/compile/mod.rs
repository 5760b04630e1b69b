//! Making the body of a function ready to run. A legacy function is only parsed. A `:def` is also
//! checked: its names are resolved to slots, its types are worked out, and what cannot be settled
//! now becomes a check at run time.

mod assignment;
mod call;
mod chain;
mod expr;
mod lower;
mod statement;

use std::rc::Rc;

use super::{Commands, generics, import, types, variable};
use crate::base::error::{Error, Result, bail};
use crate::base::id::Origin;
use crate::editor::Editor;
use crate::engine::script::ast::{
    Attributes, Block, Body, Declare, Definition, Dialect, Expr, Local, Name, Param, Role,
};
use crate::engine::script::class::Side;
use crate::engine::script::frame::{Frame, Layout};
use crate::engine::script::function::{Code, Function, Runnable, Status};
use crate::engine::script::parse::{Parser, Reader, check_not_reserved};
use crate::engine::script::runtime::Running;
use crate::engine::script::types::Signature;
use crate::engine::script::{Str, Type};

/// The code of a function, which is made on first use. A compile error has been reported.
#[inline]
pub fn code_of(ed: &mut Editor, function: &Rc<Function>) -> Result<Rc<Code>> {
    let known = function.definition.code.borrow().clone();
    known.map_or_else(|| make_code(ed, function), Ok)
}

/// The type of a function, for which a `:def` is compiled.
pub fn signature_of(ed: &mut Editor, function: &Rc<Function>) -> Result<Rc<Signature>> {
    if function.status.get() == Status::Ready && function.definition.has(Attributes::VIM9) {
        code_of(ed, function)?;
    }
    Ok(function.signature())
}

/// A frame in which the names of the script mean what they do in a function.
pub fn home_of(ed: &Editor, function: &Function) -> Frame {
    Frame { space: function.space.clone(), ..ed.script.frame_at(Origin { vim9: true, ..function.origin }) }
}

fn parse_body(ed: &mut Editor, definition: &Definition, version: u8) -> Block {
    match &definition.body {
        Body::Parsed(body, _) => body.clone(),
        Body::Lines(lines) => {
            let dialect = if definition.has(Attributes::VIM9) { Dialect::Def } else { Dialect::Legacy };
            let mut reader = Reader::new(lines.clone(), dialect);
            reader.version = version;
            Parser::new(&mut Commands { ed, more: None }, &mut reader).all_commands()
        }
    }
}

fn make_code(ed: &mut Editor, function: &Rc<Function>) -> Result<Rc<Code>> {
    let definition = &function.definition;
    if !definition.has(Attributes::VIM9) {
        let layout = Layout::default();
        for param in definition.params.iter().filter(|_| definition.has(Attributes::LAMBDA)) {
            layout.add(&param.name);
        }
        let mut body = parse_body(ed, definition, function.version);
        // A block that is still open is noticed at the function's end.
        if let Some(last) = body.last_mut().filter(|last| last.is_unclosed_block()) {
            last.command = "endfunction";
        }
        let code =
            Rc::new(Code { body: Runnable::Tree(body, Rc::new(layout)), signature: function.signature() });
        definition.code.replace(Some(code.clone()));
        return Ok(code);
    }
    if definition.is_generic() {
        return Err(generics::types_missing(function.short_name()));
    }
    if function.status.get() != Status::Ready {
        bail!(1091, "Function is not compiled: {}", function.name);
    }
    function.status.set(Status::Compiling);
    let home = Rc::new(home_of(ed, function));
    let command = std::mem::take(&mut ed.script.trouble.command);
    ed.script.enter(Running::Function(function.clone()));
    let result = super::nested(ed, |ed| {
        super::in_frame(ed, &home, |ed| {
            Checker { ed, home: &home, frames: Vec::new(), own: Own::default(), bound_types: Vec::new() }
                .function(definition)
        })
    });
    ed.script.trouble.command = command;
    let result = result.map_err(|error| ed.report(error).err().unwrap_or_else(Error::reported));
    ed.script.leave();
    function.status.set(if result.is_ok() { Status::Ready } else { Status::FailedToCompile });
    result
}

/// An argument may not hide a variable of the script.
pub fn check_parameter_names(ed: &Editor, frame: &Frame, definition: &Definition) -> Result {
    let home = frame.sibling(Dialect::Vim9);
    for Param { name, .. } in definition.params.iter().chain(&definition.rest) {
        if variable::lookup(ed, &home, &Name::new(name)).is_some()
            && ed.script.script(home.script).is_some_and(|script| script.vim9)
        {
            bail!(1168, "Argument already declared in the script: {name}");
        }
    }
    Ok(())
}

struct Variable {
    name: Str,
    slot: u32,
    ty: Type,
    /// `Declare::No` for an argument.
    kind: Declare,
    /// The generic function that it names.
    generic: Option<Rc<Definition>>,
}

/// The variables of one frame that are in scope.
#[derive(Default)]
struct Visible {
    variables: Vec<Variable>,
    /// The name of each slot.
    slots: Vec<Str>,
}

/// What belongs to the innermost of the functions that are being checked.
#[derive(Default)]
struct Own {
    /// `None` in a lambda whose first `:return` will tell.
    result: Option<Type>,
    infers_result: bool,
    attributes: Attributes,
    loops: usize,
}

struct Checker<'a> {
    ed: &'a mut Editor,
    /// Where the names of the script are looked up.
    home: &'a Rc<Frame>,
    /// One for each frame that there will be at run time, the innermost last.
    frames: Vec<Visible>,
    own: Own,
    /// The type variables in scope.
    bound_types: Vec<(Str, Type)>,
}

impl Checker<'_> {
    fn function(&mut self, definition: &Definition) -> Result<Rc<Code>> {
        let (line, outer_types) = (self.ed.script.line, self.bound_types.len());
        self.bound_types.extend(definition.bound_types.iter().cloned());
        let mut signature = self.declared_signature(definition)?;
        let (attributes, is_constructor) = (definition.attributes, definition.has(Attributes::CONSTRUCTOR));
        let result = if is_constructor { Type::Void } else { signature.result.clone() };
        let infers_result = result == Type::Unknown;
        let own = Own { result: (!infers_result).then_some(result), infers_result, attributes, loops: 0 };
        let outer = std::mem::replace(&mut self.own, own);
        self.frames.push(Visible::default());
        let defaults = self.parameters(definition, &mut signature)?;
        let mut body = parse_body(self.ed, definition, 1);
        let always_returns = self.block(&mut body)?;
        let names = self.frames.pop().map(|frame| frame.slots).unwrap_or_default();
        let result = std::mem::replace(&mut self.own, outer).result.unwrap_or(Type::Void);
        if !always_returns && result != Type::Void {
            if let Body::Lines(lines) = &definition.body {
                self.ed.script.line = lines.len();
            }
            bail!(1027, "Missing return statement");
        }
        if !is_constructor {
            signature.result = result;
        }
        self.ed.script.line = line;
        self.bound_types.truncate(outer_types);
        let program = lower::function(definition, &defaults, &body, &names);
        let code = Rc::new(Code { body: Runnable::Program(program), signature: Rc::new(signature) });
        definition.code.replace(Some(code.clone()));
        Ok(code)
    }

    fn resolve(&mut self, written: &Type) -> Result<Type> {
        types::resolve(self.ed, self.home, &self.bound_types, written)
    }

    fn declared_signature(&mut self, definition: &Definition) -> Result<Signature> {
        let mut signature = definition.declared_signature();
        for ty in signature.params.iter_mut().flatten().chain([&mut signature.result]) {
            *ty = self.resolve(ty)?;
        }
        Ok(signature)
    }

    fn parameters(
        &mut self,
        definition: &Definition,
        signature: &mut Signature,
    ) -> Result<Vec<Option<Expr>>> {
        if definition.has(Attributes::LAMBDA) || self.frames.len() > 1 {
            check_parameter_names(self.ed, self.home, definition)?;
        }
        if definition.has(Attributes::METHOD) {
            self.add(&"this".into(), Type::Object(self.home.class().cloned()), Declare::No);
        }
        let default = |param: &Param| {
            param.default.clone().filter(|_| param.member().is_none()).map(|default| default.0)
        };
        let mut defaults: Vec<_> = definition.params.iter().map(default).collect();
        let types = signature.params.iter_mut().flatten();
        for (at, (param, ty)) in definition.params.iter().chain(&definition.rest).zip(types).enumerate() {
            match (defaults.get_mut(at), &param.ty) {
                (Some(Some(default)), Some(_)) => self.need(default, ty, Role::Argument(at + 1))?,
                (Some(Some(default)), None) => *ty = self.value(default)?.declared(),
                _ => {}
            }
            if param.name != "_" && self.local(&param.name).is_some() {
                bail!(1167, "Argument name shadows existing variable: {}", param.name);
            }
            self.add(&param.name, ty.clone(), Declare::No);
        }
        Ok(defaults)
    }

    fn add(&mut self, name: &Str, ty: Type, kind: Declare) -> Local {
        let Some(frame) = self.frames.last_mut() else { return Local { depth: 0, slot: 0 } };
        let slot = frame.slots.len() as u32;
        frame.variables.push(Variable { name: name.clone(), slot, ty, kind, generic: None });
        frame.slots.push(name.clone());
        Local { depth: 0, slot }
    }

    /// The variables in scope, the innermost first.
    fn visible(&self) -> impl Iterator<Item = (Local, &Variable)> {
        let frames = self.frames.iter().rev().zip(0..);
        frames.flat_map(|(frame, depth)| {
            frame.variables.iter().rev().map(move |variable| (Local { depth, slot: variable.slot }, variable))
        })
    }

    fn names_in_scope(&self) -> Vec<(Str, Local)> {
        self.visible().map(|(local, variable)| (variable.name.clone(), local)).collect()
    }

    fn local(&self, name: &[u8]) -> Option<(Local, &Variable)> {
        self.visible().find(|(_, variable)| variable.name == name)
    }

    /// The type of a variable of the script, if there is one.
    fn script_variable(&self, name: &Name) -> Option<Type> {
        variable::lookup(self.ed, self.home, name)?;
        Some(variable::declaration(self.home, name).map_or(Type::Any, |declaration| declaration.ty))
    }

    /// Checks that a new variable or nested function hides nothing.
    fn check_new_name(&self, name: &Name) -> Result {
        let text = &name.text;
        check_not_reserved(text)?;
        if self.home.class().is_some_and(|class| class.table(Side::Class).variables.contains_key(text)) {
            bail!(1341, "Variable already declared in the class: {text}");
        }
        match self.local(text) {
            Some((local, variable)) if variable.kind == Declare::No && local.depth == 0 => {
                bail!(1006, "{text} is used as an argument")
            }
            Some(_) => bail!(1017, "Variable already declared: {text}"),
            None if self.script_variable(name).is_some()
                || import::named(self.ed, self.home, name).is_some() =>
            {
                bail!(1054, "Variable already declared in the script: {text}")
            }
            None if super::call::find(self.ed, self.home, name).is_some() => {
                bail!(1073, "Name already defined: {text}")
            }
            None => Ok(()),
        }
    }
}
