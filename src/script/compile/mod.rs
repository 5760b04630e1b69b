//! Making the body of a function ready to run. A legacy function is only parsed. A `:def` is also
//! checked: its names are resolved to slots, its types are worked out, and what cannot be settled
//! now becomes a check at run time.

mod assignment;
mod call;
mod expr;
mod lower;
mod statement;

use std::rc::Rc;

use super::{Commands, import, variable};
use crate::base::error::{Error, Result, bail};
use crate::base::id::Origin;
use crate::editor::Editor;
use crate::engine::script::ast::{
    Attributes, Block, Body, Declare, Definition, Dialect, Expr, Local, Name, Param, Role,
};
use crate::engine::script::frame::{Frame, Layout};
use crate::engine::script::function::{Code, Function, Status};
use crate::engine::script::parse::{Parser, Reader};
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

fn default_values(definition: &Definition) -> Vec<Option<Expr>> {
    definition.params.iter().map(|param| param.default.clone().map(|default| default.0)).collect()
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
        let code = Rc::new(Code {
            body,
            defaults: default_values(definition),
            signature: function.signature(),
            layout: Rc::new(layout),
            slots: Vec::new(),
            program: None,
        });
        definition.code.replace(Some(code.clone()));
        return Ok(code);
    }
    if function.status.get() != Status::Ready {
        bail!(1091, "Function is not compiled: {}", function.name);
    }
    function.status.set(Status::Compiling);
    let home = Rc::new(Frame {
        space: function.space.clone(),
        ..ed.script.frame_at(Origin { vim9: true, ..function.origin })
    });
    let command = std::mem::take(&mut ed.script.trouble.command);
    ed.script.enter(Running::Function(function.clone()));
    let result = super::nested(ed, |ed| {
        super::in_frame(ed, &home, |ed| {
            Checker { ed, home: &home, frames: Vec::new(), result: Returns::default(), loops: 0 }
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
}

/// The variables of one frame that are in scope.
#[derive(Default)]
struct Visible {
    variables: Vec<Variable>,
    /// The name of each slot.
    slots: Vec<Str>,
}

/// What the function that is being checked returns.
#[derive(Default)]
struct Returns {
    /// `None` in a lambda whose first `:return` will tell.
    ty: Option<Type>,
    is_inferred: bool,
}

struct Checker<'a> {
    ed: &'a mut Editor,
    /// Where the names of the script are looked up.
    home: &'a Rc<Frame>,
    /// One for each frame that there will be at run time, the innermost last.
    frames: Vec<Visible>,
    result: Returns,
    loops: usize,
}

impl Checker<'_> {
    fn function(&mut self, definition: &Definition) -> Result<Rc<Code>> {
        let mut signature = definition.declared_signature();
        let is_inferred = signature.result == Type::Unknown;
        let returns = Returns { ty: (!is_inferred).then(|| signature.result.clone()), is_inferred };
        let outer = (
            std::mem::replace(&mut self.result, returns),
            self.ed.script.line,
            std::mem::take(&mut self.loops),
        );
        self.frames.push(Visible::default());
        let defaults = self.parameters(definition, &mut signature)?;
        let mut body = parse_body(self.ed, definition, 1);
        let always_returns = self.block(&mut body)?;
        let slots = self.frames.pop().map(|frame| frame.slots).unwrap_or_default();
        signature.result = std::mem::replace(&mut self.result, outer.0).ty.unwrap_or(Type::Void);
        if !always_returns && signature.result != Type::Void {
            if let Body::Lines(lines) = &definition.body {
                self.ed.script.line = lines.len();
            }
            bail!(1027, "Missing return statement");
        }
        (self.ed.script.line, self.loops) = (outer.1, outer.2);
        let program = Some(lower::program(&body, slots.len()));
        let code = Rc::new(Code {
            body,
            defaults,
            signature: Rc::new(signature),
            layout: Rc::default(),
            slots,
            program,
        });
        definition.code.replace(Some(code.clone()));
        Ok(code)
    }

    fn parameters(
        &mut self,
        definition: &Definition,
        signature: &mut Signature,
    ) -> Result<Vec<Option<Expr>>> {
        if definition.has(Attributes::LAMBDA) || self.frames.len() > 1 {
            check_parameter_names(self.ed, self.home, definition)?;
        }
        let mut defaults = default_values(definition);
        let types = signature.params.iter_mut().flatten();
        for (at, (param, ty)) in definition.params.iter().chain(&definition.rest).zip(types).enumerate() {
            match (defaults.get_mut(at), &param.ty) {
                (Some(Some(default)), Some(declared)) => {
                    self.need(default, declared, Role::Argument(at + 1))?
                }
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
        frame.variables.push(Variable { name: name.clone(), slot, ty, kind });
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
        variable::check_not_reserved(text)?;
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
