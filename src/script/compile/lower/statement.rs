//! The instructions for commands.

use super::{Label, Lowering, THIS, own_slot};
use crate::base::error::err;
use crate::engine::script::Value;
use crate::engine::script::ast::{
    Assign, Branch, Call, Catch, Declare, Dialect, ExText, Expectation, Expr, Kind, Local, Loop, Role,
    Source, Stmt, Subscript, Target, Targets, Try,
};
use crate::engine::script::bytecode::{
    Binding, Op, Operand, Operation, Region, Shortcut, Slot, Store, Unpacking,
};
use crate::engine::script::class::Site;

const ASSIGNS: Binding = Binding { declare: Declare::No, operator: None, exported: false, is_loop: false };

/// The slot of a target, if a value can go there with no check.
fn plain(target: &Target) -> Option<Slot> {
    own_slot(&target.place).filter(|_| target.ty.is_none())
}

fn only(targets: &Targets) -> Option<&Target> {
    targets.list.first().filter(|_| !targets.unpack)
}

impl Lowering {
    pub(super) fn block(&mut self, block: &[Stmt]) {
        for stmt in block {
            let (free, outer, end) = (self.free, self.place.resume, self.label());
            self.place.resume = end;
            self.begin(stmt);
            self.statement(stmt);
            self.set(end);
            (self.free, self.place.resume) = (free.max(self.kept), outer);
        }
    }

    /// The next instruction is where the debugger stops for this command.
    fn begin(&mut self, stmt: &Stmt) {
        (self.place.line, self.place.command) = (stmt.line, stmt.command);
        self.place.start = Some(Box::new((stmt.source.clone(), stmt.follows_bar)));
    }

    fn statement(&mut self, stmt: &Stmt) {
        let command = match &stmt.kind {
            Kind::Assign(assign) => return self.assignment(assign),
            Kind::Eval(expr) => {
                self.operand(expr);
                return;
            }
            Kind::Return(value) => return self.leave_function(value.as_ref()),
            Kind::Block(body) => return self.block(body),
            Kind::Break => return self.emit(Op::Jump(self.exits[0])),
            Kind::Continue => return self.emit(Op::Jump(self.exits[1])),
            Kind::If { branches, otherwise } => return self.branches(branches, otherwise.as_deref()),
            Kind::While(repeat) => return self.while_loop(stmt, repeat),
            Kind::For(targets, repeat) => return self.for_loop(stmt, targets, repeat),
            Kind::Try(attempt) => return self.attempt(attempt),
            Kind::Modified { dialect: Dialect::Legacy, .. } => {
                return self.emit(Op::Legacy(Box::new(Stmt { source: Source::default(), ..stmt.clone() })));
            }
            Kind::Modified { modifiers, inner, .. } => {
                let body = self.region(|region| region.block(std::slice::from_ref(inner)));
                return self.enter(Region::Modified(modifiers.clone(), body));
            }
            Kind::Ex(command) => Kind::Ex(Box::new(ExText {
                pieces: self.all_in_slots(&command.pieces),
                ..ExText::clone(command)
            })),
            Kind::Echo(kind, args) => Kind::Echo(*kind, self.all_in_slots(args)),
            Kind::Throw(value) => Kind::Throw(self.in_slot(value)),
            Kind::Defer(call) => Kind::Defer(self.call_in_slots(call)),
            Kind::CallOver { range, call } => {
                Kind::CallOver { range: range.clone(), call: self.call_in_slots(call) }
            }
            Kind::Unlet { targets, bang } => {
                Kind::Unlet { targets: self.targets_in_slots(targets), bang: *bang }
            }
            Kind::Lock { targets, depth, lock } => {
                Kind::Lock { targets: self.targets_in_slots(targets), depth: *depth, lock: *lock }
            }
            Kind::Redirect { target, append } => {
                // Its slots are needed again when the redirection ends.
                let target = self.target_in_slots(target);
                self.kept = self.free;
                Kind::Redirect { target, append: *append }
            }
            Kind::Function { .. } => stmt.kind.clone(),
            Kind::Fault(error) => return self.emit(Op::Fail(error.clone())),
            // Checking has refused these.
            Kind::Show(_)
            | Kind::Finish
            | Kind::Import { .. }
            | Kind::Export(_)
            | Kind::Class(_)
            | Kind::Alias(..) => {
                return self.emit(Op::Fail(err!(476, "Invalid command: {}", stmt.command)));
            }
        };
        self.emit(Op::Command(Box::new(Stmt::implied(stmt.line, stmt.command, command))));
    }

    pub(super) fn leave_function(&mut self, value: Option<&Expr>) {
        let implied = self.this.map_or(Expr::Const(Value::default()), Expr::Local);
        let (value, end) = (value.unwrap_or(&implied), self.place.resume);
        // Under `:silent!`, a `:return` whose value is faulty still returns.
        let may_fail = !matches!(value, Expr::Const(_) | Expr::Local(_));
        if may_fail {
            self.place.resume = self.label();
        }
        let value = self.operand(value);
        self.emit(Op::Return(value));
        if may_fail {
            self.set(self.place.resume);
            self.place.resume = end;
            self.leave_function(None);
        }
    }

    fn enter(&mut self, region: Region) {
        self.emit(Op::Enter(Box::new(region)));
        self.exits.into_iter().for_each(|exit| self.emit(Op::Jump(exit)));
    }

    fn attempt(&mut self, attempt: &Try) {
        let mut clause = |body: &[Stmt]| self.region(|region| region.block(body));
        let body = clause(&attempt.body);
        let catch = |catch: &Catch| Catch {
            line: catch.line,
            pattern: catch.pattern.clone(),
            body: clause(&catch.body),
        };
        let catches = attempt.catches.iter().map(catch).collect();
        let finally = attempt.finally.as_deref().map(clause);
        self.enter(Region::Try(Try { body, catches, finally }));
    }

    fn branches(&mut self, branches: &[Branch], otherwise: Option<&[Stmt]>) {
        let end = self.label();
        for (at, branch) in branches.iter().enumerate() {
            let next = self.label();
            (self.place.line, self.place.command) = (branch.line, "if");
            self.jump_if(&branch.condition, false, next);
            self.block(&branch.body);
            if at + 1 < branches.len() || otherwise.is_some() {
                self.emit(Op::Jump(end));
            }
            self.set(next);
        }
        otherwise.iter().for_each(|body| self.block(body));
        self.set(end);
    }

    /// Emits the body of a loop, and goes on where `:continue` leads. `:break` leads to `end`.
    fn loop_body(&mut self, stmt: &Stmt, repeat: &Loop, [end, next]: [Label; 2]) {
        let outer = std::mem::replace(&mut self.exits, [end, next]);
        match &repeat.own_frame {
            None => self.block(&repeat.body),
            Some(names) => {
                let this = self.this.map(|this| Local { depth: this.depth + 1, ..this });
                self.enter(Region::Round(
                    Lowering::with_frame(names, this).finished(|round| round.block(&repeat.body)),
                ));
            }
        }
        self.exits = outer;
        self.set(next);
        self.begin(stmt);
    }

    /// It is entered at its end, where the condition is.
    fn while_loop(&mut self, stmt: &Stmt, repeat: &Loop) {
        let [body, end, next] = [(); 3].map(|()| self.label());
        self.place.start = None;
        self.emit(Op::Jump(next));
        self.set(body);
        self.loop_body(stmt, repeat, [end, next]);
        self.emit(Op::Round);
        self.jump_if(&repeat.subject, true, body);
        self.set(end);
    }

    fn for_loop(&mut self, stmt: &Stmt, targets: &Targets, repeat: &Loop) {
        let (state, direct) = (self.temporaries(3), only(targets).and_then(plain));
        let to = direct.unwrap_or_else(|| self.temporaries(1));
        let [body, end, next] = [(); 3].map(|()| self.label());
        let range = match &repeat.subject {
            Expr::Call(call) if call.builtin.is_some_and(|head| head.name == "range") => Some(call),
            _ => None,
        };
        let start = match range {
            Some(call) => Op::StartRange(state, self.operands(&call.args).into()),
            None => Op::StartItems(state, self.operand(&repeat.subject)),
        };
        let advance = || {
            if range.is_some() {
                Op::NextNumber { state, to, body }
            } else {
                Op::NextItem { state, to, body }
            }
        };
        [start, advance(), Op::Jump(end)].into_iter().for_each(|op| self.emit(op));
        self.set(body);
        if direct.is_none() {
            self.bind(targets, to.into(), Binding { is_loop: true, ..ASSIGNS });
        }
        self.loop_body(stmt, repeat, [end, next]);
        self.emit(advance());
        self.set(end);
    }

    fn assignment(&mut self, Assign { declare, targets, operator, value }: &Assign) {
        let (line, binding) =
            (self.place.line, Binding { declare: *declare, operator: *operator, ..ASSIGNS });
        let Some(value) = value else {
            let zero = |target: &Target| Op::Command(Box::new(declaration(line, target)));
            return targets.list.iter().for_each(|target| self.emit(zero(target)));
        };
        let direct = only(targets).and_then(plain).filter(|_| *declare != Declare::Const);
        if let (Some(to), None) = (direct, operator) {
            return self.evaluate(value, to);
        }
        let right = self.operand(value);
        self.place.line = line;
        match direct.zip(*operator) {
            Some((to, operator)) => {
                self.emit(Op::binary(operator, Operation { to, left: to.into(), right, updates: true }))
            }
            None => self.bind(targets, right, binding),
        }
    }

    fn bind(&mut self, targets: &Targets, value: Operand, binding: Binding) {
        if let Some(target) = only(targets) {
            return self.store(target, value, binding, Role::Value);
        }
        let first = self.temporaries(targets.list.len() as Slot);
        self.emit(Op::Unpack(first, value, Unpacking::of(targets, binding.is_loop)));
        for (at, (target, item)) in targets.list.iter().zip(first..).enumerate() {
            self.store(target, item.into(), binding, Role::Variable(at + 1));
        }
    }

    fn store(&mut self, target: &Target, value: Operand, binding: Binding, role: Role) {
        match plain(target) {
            _ if target.text == "_" => {}
            Some(to) if binding.operator.is_none() && binding.declare != Declare::Const => {
                self.emit(Op::Move(to, value))
            }
            None if let (Some(to), Some(ty)) = (own_slot(&target.place), &target.ty)
                && binding.is_loop
                && !ty.marks_values() =>
            {
                self.emit(Op::Check {
                    to,
                    from: value,
                    expected: Box::new(Expectation { ty: ty.clone(), role }),
                })
            }
            _ => {
                let target = self.target_in_slots(target);
                let shortcut = self.shortcut(&target);
                self.emit(Op::Store(value, Box::new(Store { target, binding, role, shortcut })));
            }
        }
    }

    /// `this.name = argument`, for a constructor that has `this.name` as a parameter.
    pub(super) fn set_member(&mut self, name: &[u8], argument: Slot) {
        let this = Box::new(Expr::Local(Local { depth: 0, slot: THIS }));
        let target = Target {
            place: Expr::Chain(this, vec![Subscript::Member(name.into())]),
            text: name.into(),
            ty: None,
        };
        self.store(&target, argument.into(), ASSIGNS, Role::Value);
    }

    fn shortcut(&mut self, target: &Target) -> Option<Shortcut> {
        let Expr::Chain(base, path) = &target.place else { return None };
        match (own_slot(base)?, &path[..]) {
            (object, [Subscript::Member(name)]) => Some(Shortcut::Member(object, Site::new(name))),
            (container, [Subscript::Index(index)]) => Some(Shortcut::Item(container, self.operand(index))),
            _ => None,
        }
    }

    /// Works out what a target is in and its subscripts, and gives one that finds those in slots.
    fn target_in_slots(&mut self, target: &Target) -> Target {
        let Expr::Chain(base, path) = &target.place else { return target.clone() };
        // Up to its last member, a target is only read.
        let read = path[..path.len() - 1]
            .iter()
            .rposition(|step| matches!(step, Subscript::Member(_)))
            .map_or(0, |at| at + 1);
        let (read, rest) =
            path.split_at(if path[..read].iter().any(|step| matches!(step, Subscript::Slice(..))) {
                0
            } else {
                read
            });
        let base = if read.is_empty() { Expr::clone(base) } else { Expr::Chain(base.clone(), read.to_vec()) };
        let base = match own_slot(&base) {
            Some(_) => base,
            None => Expr::Local(Local { depth: 0, slot: self.in_temporary(&base).index }),
        };
        let path = rest.iter().map(|step| self.subscript_in_slots(step)).collect();
        Target { place: Expr::Chain(Box::new(base), path), ..target.clone() }
    }

    fn subscript_in_slots(&mut self, step: &Subscript) -> Subscript {
        match step {
            Subscript::Index(index) => Subscript::Index(self.in_slot(index)),
            Subscript::Slice(first, last) => {
                let [first, last] =
                    [first, last].map(|bound| bound.as_ref().map(|bound| self.in_slot(bound)));
                Subscript::Slice(first, last)
            }
            Subscript::Call(args) => Subscript::Call(self.all_in_slots(args)),
            Subscript::Member(_) | Subscript::Method(_) | Subscript::Types(_) | Subscript::Inherited(_) => {
                step.clone()
            }
        }
    }

    fn targets_in_slots(&mut self, targets: &[Target]) -> Vec<Target> {
        targets.iter().map(|target| self.target_in_slots(target)).collect()
    }

    /// The call that `:defer` or `:[range]call` makes itself.
    fn call_in_slots(&mut self, call: &Expr) -> Expr {
        match call {
            Expr::Call(call) => {
                let callee = if matches!(call.callee, Expr::Var(_)) {
                    call.callee.clone()
                } else {
                    self.in_slot(&call.callee)
                };
                Expr::Call(Box::new(Call {
                    callee,
                    args: self.all_in_slots(&call.args),
                    ..Call::clone(call)
                }))
            }
            Expr::Chain(base, path) if let Some((last, path)) = path.split_last() => {
                let callee = self.in_slot(&Expr::Chain(base.clone(), path.to_vec()));
                Expr::Chain(Box::new(callee), vec![self.subscript_in_slots(last)])
            }
            other => self.in_slot(other),
        }
    }

    /// A constant or a slot that has the value.
    fn in_slot(&mut self, expr: &Expr) -> Expr {
        self.all_in_slots(std::slice::from_ref(expr)).swap_remove(0)
    }

    fn all_in_slots(&mut self, exprs: &[Expr]) -> Vec<Expr> {
        let operands = self.operands(exprs);
        let simple = |(operand, expr): (Operand, &Expr)| {
            if operand.is_constant {
                expr.clone()
            } else {
                Expr::Local(Local { depth: 0, slot: operand.index })
            }
        };
        operands.into_iter().zip(exprs).map(simple).collect()
    }
}

/// `var name: type`
fn declaration(line: usize, target: &Target) -> Stmt {
    let targets = Targets { list: vec![target.clone()], unpack: false, has_rest: false };
    Stmt::implied(
        line,
        "var",
        Kind::Assign(Box::new(Assign { declare: Declare::Var, targets, operator: None, value: None })),
    )
}
