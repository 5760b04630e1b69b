//! Checking the commands of a `:def`.

use std::rc::Rc;

use super::expr::coerce;
use super::{Checker, Visible};
use crate::base::error::{Result, bail, err};
use crate::engine::script::Type;
use crate::engine::script::ast::{
    Attributes, Block, Branch, Declare, Definition, Dialect, Echo, ExText, Expr, Kind, Loop, Role, Scope,
    Stmt, Target, Targets, Try,
};
use crate::engine::script::class::Usage;
use crate::script::{import, variable};

const MAX_LOOP_NESTING: usize = 10;

impl Checker<'_> {
    /// Checks a block, and tells whether it always ends in `:return` or `:throw`.
    pub(super) fn block(&mut self, block: &mut Block) -> Result<bool> {
        let known = self.frames.last().map_or(0, |frame| frame.variables.len());
        let (mut leaves, mut has_returned) = (false, false);
        for stmt in block {
            self.ed.script.line = stmt.line;
            if has_returned && !matches!(stmt.kind, Kind::Fault(_)) {
                bail!(1095, "Unreachable code after :return");
            }
            leaves = self.statement(stmt)?;
            has_returned = matches!(stmt.kind, Kind::Return(_));
        }
        if let Some(frame) = self.frames.last_mut() {
            frame.variables.truncate(known);
        }
        Ok(leaves)
    }

    fn statement(&mut self, stmt: &mut Stmt) -> Result<bool> {
        match &mut stmt.kind {
            Kind::Fault(error) => return Err(error.clone()),
            Kind::Modified { dialect: Dialect::Legacy, inner, .. } => {
                return Ok(matches!(inner.kind, Kind::Return(_)));
            }
            Kind::Modified { inner, .. } => return self.statement(inner),
            Kind::Ex(command) => self.editor_command(command, stmt.command)?,
            Kind::Assign(assignment) => self.assignment(assignment)?,
            Kind::Unlet { targets, .. } => targets.iter_mut().try_for_each(|target| self.unlet(target))?,
            Kind::Lock { targets, .. } => targets.iter_mut().try_for_each(|target| self.lock(target))?,
            Kind::Eval(expr) | Kind::Defer(expr) | Kind::CallOver { call: expr, .. } => {
                drop(self.expr(expr)?)
            }
            Kind::Return(value) => return self.result(value).map(|()| true),
            Kind::Throw(value) => return self.text(value).map(|()| true),
            Kind::Echo(kind, args) => args.iter_mut().try_for_each(|arg| self.shown(arg, *kind))?,
            Kind::If { branches, otherwise } => return self.branches(branches, otherwise),
            Kind::While(repeat) => {
                if self.strict_condition(&mut repeat.subject)? != Some(false) {
                    self.in_loop(repeat, |_| Ok(()))?;
                } else {
                    repeat.body.clear();
                }
            }
            Kind::For(targets, repeat) => self.for_loop(targets, repeat)?,
            Kind::Try(attempt) => return self.attempt(attempt),
            Kind::Block(block) => return self.block(block),
            Kind::Function { name, bang, definition } => self.nested_function(name, *bang, definition)?,
            Kind::Import { .. } => bail!(1094, "Import can only be used in a script"),
            Kind::Finish => bail!(476, "Invalid command: finish"),
            Kind::Redirect { target, .. } => {
                let ty = self.target(target, Declare::No)?;
                if !ty.is_open() && ty != Type::String {
                    return Err(Type::String.mismatch(&ty, Role::Value));
                }
            }
            Kind::Class(_) => bail!(1429, "Class can only be used in a script"),
            Kind::Alias(..) => bail!(1399, "Type can only be used in a script"),
            Kind::Show(_) | Kind::Export(_) | Kind::Break | Kind::Continue => {}
        }
        Ok(false)
    }

    fn editor_command(&mut self, command: &mut ExText, name: &str) -> Result {
        if name.is_empty() && !(self.ed.hooks.commands.is_command)(self.ed, &command.text) {
            return Err(err!(476, "Invalid command").about(&command.text));
        }
        // These take expressions, in which the function's variables can be used.
        if matches!(name, "substitute" | "put" | "global" | "vglobal") || name.ends_with("expr") {
            command.locals = self.names_in_scope();
        }
        command.pieces.iter_mut().try_for_each(|piece| match self.expr(piece)? {
            Type::List(_) => Ok(()),
            ty => super::expr::check_text(&ty),
        })
    }

    fn shown(&mut self, arg: &mut Expr, kind: Echo) -> Result {
        match self.term(arg)? {
            Type::Void if kind != Echo::Execute => bail!(1186, "Expression does not result in a value"),
            _ => Ok(()),
        }
    }

    fn unlet(&mut self, target: &mut Target) -> Result {
        match &mut target.place {
            Expr::Var(name) if name.scope == Scope::Implicit => bail!(1081, "Cannot unlet {}", name.text),
            Expr::Var(name) => variable::check_script_prefix(self.ed, self.home, name),
            Expr::Chain(..) => self.element(&mut target.place, Usage::Write).map(drop),
            _ => Ok(()),
        }
    }

    fn lock(&mut self, target: &mut Target) -> Result {
        match &target.place {
            Expr::Var(name) => match self.local(&name.text) {
                Some((local, variable)) if variable.kind == Declare::No => target.place = Expr::Local(local),
                Some(_) => bail!(1178, "Cannot lock or unlock a local variable"),
                None => {}
            },
            Expr::Chain(..) => drop(self.element(&mut target.place, Usage::Read)?),
            _ => {}
        }
        Ok(())
    }

    fn result(&mut self, value: &mut Option<Expr>) -> Result {
        let actual = value.as_mut().map(|value| self.expr(value)).transpose()?;
        match (self.own.result.clone(), actual, value) {
            (None, actual, _) => self.own.result = Some(actual.unwrap_or(Type::Void)),
            (Some(Type::Void), Some(_), _) if !self.own.infers_result => {
                bail!(1096, "Returning a value in a function without a return type")
            }
            (Some(known), Some(actual), _) if self.own.infers_result => {
                self.own.result = Some(known.common(&actual))
            }
            (Some(wanted), Some(actual), Some(value)) => coerce(value, &actual, &wanted, Role::Value)?,
            (Some(Type::Void), ..) => {}
            _ => bail!(1003, "Missing return value"),
        }
        Ok(())
    }

    /// A branch that cannot be taken is dropped unchecked, so that `if has(...)` can guard what is missing.
    fn branches(&mut self, branches: &mut Vec<Branch>, otherwise: &mut Option<Block>) -> Result<bool> {
        let mut all_leave = true;
        for (at, branch) in branches.iter_mut().enumerate() {
            self.ed.script.line = branch.line;
            let known = self.condition(&mut branch.condition)?;
            if known == Some(false) {
                branch.body.clear();
            } else {
                all_leave &= self.block(&mut branch.body)?;
            }
            if known == Some(true) {
                branches.truncate(at + 1);
                *otherwise = None;
                return Ok(all_leave);
            }
        }
        Ok(otherwise.as_mut().map_or(Ok(false), |block| self.block(block))? && all_leave)
    }

    /// Checks the body of a loop, after `prepare` has declared its variables.
    fn in_loop(&mut self, repeat: &mut Loop, prepare: impl FnOnce(&mut Self) -> Result) -> Result {
        if self.own.loops == MAX_LOOP_NESTING {
            bail!(1306, "Loop nesting too deep");
        }
        let (depth, known) = (self.frames.len(), self.frames.last().map_or(0, |frame| frame.variables.len()));
        prepare(self)?;
        self.frames.extend(repeat.own_frame.as_ref().map(|_| Visible::default()));
        self.own.loops += 1;
        self.block(&mut repeat.body)?;
        self.own.loops -= 1;
        repeat.own_frame = self.frames.drain(depth..).next().map(|frame| frame.slots);
        self.frames[depth - 1].variables.truncate(known);
        Ok(())
    }

    fn for_loop(&mut self, targets: &mut Targets, repeat: &mut Loop) -> Result {
        let item = match self.expr(&mut repeat.subject)? {
            Type::String => Type::String,
            Type::Blob => Type::Number,
            ty @ (Type::List(_) | Type::Tuple(_) | Type::Any | Type::Unknown) => ty.member(),
            other => bail!(1177, "For loop on {} not supported", other.kind()),
        };
        if targets.unpack && !item.is_open() && !matches!(item, Type::List(_) | Type::Tuple(_)) {
            bail!(1140, ":for argument must be a sequence of lists or tuples");
        }
        self.in_loop(repeat, |checker| {
            let mut wanted = Vec::new();
            for target in &mut targets.list {
                let declare = match &target.place {
                    Expr::Var(name) if name.scope == Scope::Script => {
                        bail!(1254, "Cannot use script variable in for loop")
                    }
                    Expr::Var(name) if name.scope == Scope::Implicit => Declare::Final,
                    Expr::Chain(..) => bail!(461, "Illegal variable name: {}", target.text),
                    _ => Declare::No,
                };
                wanted.push(checker.target(target, declare)?);
            }
            checker.bind(targets, wanted, &item, Declare::Final)
        })
    }

    fn attempt(&mut self, attempt: &mut Try) -> Result<bool> {
        let mut all_leave = self.block(&mut attempt.body)?;
        for catch in &mut attempt.catches {
            all_leave &= self.block(&mut catch.body)?;
        }
        Ok(attempt.finally.as_mut().map_or(Ok(false), |block| self.block(block))? || all_leave)
    }

    fn nested_function(&mut self, place: &mut Expr, bang: bool, definition: &Rc<Definition>) -> Result {
        let Expr::Var(name) = &*place else { bail!(1182, "Cannot define a dict function in Vim9 script") };
        let text = name.text.clone();
        match name.scope {
            _ if bang => bail!(1117, "Cannot use ! with nested :def"),
            Scope::Implicit if self.local(&text).is_some() => bail!(1073, "Name already defined: {text}"),
            Scope::Implicit if import::named(self.ed, self.home, name).is_some() => {
                bail!(1236, "Cannot use {text} itself, it is imported")
            }
            Scope::Implicit => {
                self.check_new_name(name).map_err(|_| err!(1073, "Name already defined: {text}"))?
            }
            Scope::Global => {}
            _ => bail!(1075, "Namespace not supported: {text}"),
        }
        if !name.key.first().is_some_and(u8::is_ascii_uppercase) {
            bail!(1267, "Function name must start with a capital: {text}");
        }
        if let Some(taken) =
            definition.type_params.iter().find(|name| self.bound_types.iter().any(|it| it.0 == **name))
        {
            bail!(1561, "Duplicate type variable name: {taken}");
        }
        if definition.is_generic() {
            if name.scope == Scope::Implicit {
                *place = Expr::Local(self.add(&text, Type::func(Type::Unknown), Declare::Final));
                let added = self.frames.last_mut().and_then(|frame| frame.variables.last_mut());
                added.into_iter().for_each(|variable| variable.generic = Some(definition.clone()));
            }
            return Ok(());
        }
        if name.scope == Scope::Implicit {
            let ty = Type::Func(Rc::new(self.declared_signature(definition)?));
            *place = Expr::Local(self.add(&text, ty, Declare::Final));
        }
        if definition.has(Attributes::VIM9) { self.function(definition).map(drop) } else { Ok(()) }
    }
}
