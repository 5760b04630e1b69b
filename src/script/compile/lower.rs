//! From the checked tree of a `:def` to its instructions.

use crate::engine::script::Value;
use crate::engine::script::ast::{
    Assign, Call, Declare, Expr, Kind, Local, Loop, Stmt, Subscript, Target, Targets, Unary,
};
use crate::engine::script::bytecode::{Address, Callee, Op, Operand, Operation, Program, Slot, Store};
use crate::engine::script::value::Entry;

/// Stands for an address until all are known.
type Label = Address;

#[derive(Default)]
struct Lowering {
    program: Program,
    labels: Vec<Address>,
    place: (usize, &'static str),
    /// The first temporary that is not in use.
    free: Slot,
    /// Where `:break` and `:continue` lead in the innermost loop.
    exits: [Label; 2],
}

pub fn program(body: &[Stmt], variables: usize) -> Program {
    let variables = variables as Slot;
    let program = Program { variables, slots: variables, ..Program::default() };
    let mut lowering = Lowering { program, free: variables, ..Lowering::default() };
    let end = lowering.label();
    lowering.exits = [end; 2];
    lowering.block(body);
    lowering.set(end);
    let zero = lowering.constant(Value::default());
    lowering.emit(Op::Return(zero));
    let Lowering { mut program, labels, .. } = lowering;
    program.ops.iter_mut().filter_map(Op::target_mut).for_each(|target| *target = labels[*target as usize]);
    program
}

/// The slot of a variable of this very function.
fn own_slot(expr: &Expr) -> Option<Slot> {
    if let Expr::Local(Local { depth: 0, slot }) = expr { Some(*slot) } else { None }
}

/// The slot of the one target, if a value can go there with no check.
fn plain_target(targets: &Targets) -> Option<Slot> {
    match &targets.list[..] {
        [Target { place, ty: None, .. }] if !targets.unpack => own_slot(place),
        _ => None,
    }
}

/// Whether it cannot run a closure, which could change the variables.
fn is_harmless(expr: &Expr) -> bool {
    match expr {
        Expr::Const(_) | Expr::Local(_) | Expr::Var(_) => true,
        Expr::Binary(_, sides) => sides.iter().all(is_harmless),
        Expr::Chain(base, path) => {
            is_harmless(base)
                && path.iter().all(|step| matches!(step, Subscript::Index(index) if is_harmless(index)))
        }
        _ => false,
    }
}

impl Lowering {
    fn emit(&mut self, op: Op) {
        self.program.ops.push(op);
        self.program.places.push(self.place);
    }

    fn label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    /// Makes a label stand for the next instruction.
    fn set(&mut self, label: Label) {
        self.labels[label as usize] = self.program.ops.len() as Address;
    }

    fn temporaries(&mut self, count: Slot) -> Slot {
        self.free += count;
        self.program.slots = self.program.slots.max(self.free);
        self.free - count
    }

    fn constant(&mut self, value: Value) -> Operand {
        self.program.constants.push(Some(Entry { value, ..Entry::default() }));
        Operand { index: self.program.constants.len() as u32 - 1, is_constant: true }
    }

    fn block(&mut self, block: &[Stmt]) {
        for stmt in block {
            let free = self.free;
            self.place = (stmt.line, stmt.command);
            self.statement(stmt);
            self.free = free;
        }
    }

    fn statement(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            Kind::Assign(assign) if let Some(value) = &assign.value => self.assignment(assign, value),
            Kind::Eval(expr) => drop(self.operand(expr)),
            Kind::Return(Some(value)) => {
                let value = self.operand(value);
                self.emit(Op::Return(value));
            }
            Kind::Block(body) => self.block(body),
            Kind::Break => self.emit(Op::Jump(self.exits[0])),
            Kind::Continue => self.emit(Op::Jump(self.exits[1])),
            Kind::If { branches, otherwise } => {
                let end = self.label();
                for (at, branch) in branches.iter().enumerate() {
                    let next = self.label();
                    self.place = (branch.line, stmt.command);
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
            // A loop with a closure in it makes a frame for each round, which instructions cannot.
            Kind::While(repeat) if !repeat.has_closure => self.repeat(
                repeat,
                |_| {},
                |this, body| {
                    this.emit(Op::Round);
                    this.jump_if(&repeat.subject, true, body)
                },
            ),
            Kind::For(targets, repeat) if !repeat.has_closure => self.for_loop(targets, repeat),
            _ => {
                self.emit(Op::Statement(Box::new(stmt.clone())));
                self.exits.into_iter().for_each(|exit| self.emit(Op::Jump(exit)));
            }
        }
    }

    fn assignment(&mut self, assign: &Assign, value: &Expr) {
        let place = self.place;
        match (plain_target(&assign.targets).filter(|_| assign.declare != Declare::Const), assign.operator) {
            (Some(to), None) => self.evaluate(value, to),
            (Some(to), Some(operator)) => {
                let right = self.operand(value);
                self.place = place;
                self.emit(Op::binary(operator, Operation { to, left: to.into(), right, updates: true }));
            }
            (None, operator) => {
                let (value, mut targets) = (self.operand(value), assign.targets.clone());
                self.place = place;
                let item = self.item_target(&mut targets);
                self.emit(Op::Store(
                    value,
                    Box::new(Store { targets, declare: assign.declare, operator, is_loop: false, item }),
                ));
            }
        }
    }

    /// For `name[index]`, works out the index and has the target refer to that.
    fn item_target(&mut self, targets: &mut Targets) -> Option<(Slot, Operand)> {
        let ([Target { place: Expr::Chain(base, path), ty: None, .. }], false) =
            (&mut targets.list[..], targets.unpack)
        else {
            return None;
        };
        let (container, [Subscript::Index(index)]) = (own_slot(base)?, &mut path[..]) else { return None };
        if !is_harmless(index) {
            return None;
        }
        let operand = self.operand(index);
        if !operand.is_constant {
            *index = Expr::Local(Local { depth: 0, slot: operand.index });
        }
        Some((container, operand))
    }

    /// A loop is entered at its end, where `again` jumps to the body for another round.
    fn repeat(&mut self, repeat: &Loop, begin: impl FnOnce(&mut Self), again: impl FnOnce(&mut Self, Label)) {
        let ([body, end, next], place) = ([(); 3].map(|()| self.label()), self.place);
        let outer = std::mem::replace(&mut self.exits, [end, next]);
        self.emit(Op::Jump(next));
        self.set(body);
        begin(self);
        self.block(&repeat.body);
        self.set(next);
        self.place = place;
        again(self, body);
        self.set(end);
        self.exits = outer;
    }

    fn for_loop(&mut self, targets: &Targets, repeat: &Loop) {
        let (state, plain) = (self.temporaries(3), plain_target(targets));
        let to = plain.unwrap_or_else(|| self.temporaries(1));
        let range = match &repeat.subject {
            Expr::Call(call) if call.builtin.is_some_and(|head| head.name == "range") => Some(call),
            _ => None,
        };
        let start = match range {
            Some(call) => Op::StartRange(state, self.operands(&call.args).into()),
            None => Op::StartItems(state, self.operand(&repeat.subject)),
        };
        self.emit(start);
        let store = Store {
            targets: targets.clone(),
            declare: Declare::No,
            operator: None,
            is_loop: true,
            item: None,
        };
        let begin = |this: &mut Self| {
            if plain.is_none() && targets.list.iter().any(|target| targets.unpack || target.text != "_") {
                this.emit(Op::Store(to.into(), Box::new(store)))
            }
        };
        self.repeat(repeat, begin, |this, body| {
            this.emit(if range.is_some() {
                Op::NextNumber { state, to, body }
            } else {
                Op::NextItem { state, to, body }
            })
        });
    }

    /// Goes to `target` if the truth of a condition is `when`.
    fn jump_if(&mut self, condition: &Expr, when: bool, target: Label) {
        let free = self.free;
        match condition {
            Expr::Line(line, inner) => {
                self.place.0 = *line;
                self.jump_if(inner, when, target);
            }
            Expr::Unary(Unary::Not, inner)
                if matches!(**inner, Expr::Compare(..) | Expr::And(_) | Expr::Or(_)) =>
            {
                self.jump_if(inner, !when, target)
            }
            Expr::And(sides) | Expr::Or(sides) => {
                let (settled_by, past) = (matches!(condition, Expr::Or(_)), self.label());
                self.jump_if(&sides[0], settled_by, if when == settled_by { target } else { past });
                self.jump_if(&sides[1], when, target);
                self.set(past);
            }
            Expr::Compare(comparison, case, sides) => {
                let sides = self.operands(&sides[..]);
                let orders =
                    (0..3).filter(|bit| comparison.holds(bit.cmp(&1)) == when).map(|bit| 1 << bit).sum();
                self.emit(Op::Compare {
                    comparison: *comparison,
                    case: *case,
                    left: sides[0],
                    right: sides[1],
                    when,
                    orders,
                    target,
                });
            }
            _ => {
                let value = self.operand(condition);
                self.emit(Op::Test { value, when, target });
            }
        }
        self.free = free;
    }

    fn operand(&mut self, expr: &Expr) -> Operand {
        match expr {
            Expr::Const(value) => self.constant(value.clone()),
            _ if let Some(slot) = own_slot(expr) => slot.into(),
            _ => self.in_temporary(expr),
        }
    }

    fn in_temporary(&mut self, expr: &Expr) -> Operand {
        let to = self.temporaries(1);
        self.evaluate(expr, to);
        to.into()
    }

    /// A variable is copied if what comes after it could change it before it is used.
    fn operands<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Operand> {
        let exprs: Vec<&Expr> = exprs.into_iter().collect();
        let last_harmful = exprs.iter().rposition(|expr| !is_harmless(expr)).unwrap_or(0);
        exprs
            .iter()
            .enumerate()
            .map(|(at, expr)| {
                if at < last_harmful && own_slot(expr).is_some() {
                    self.in_temporary(expr)
                } else {
                    self.operand(expr)
                }
            })
            .collect()
    }

    /// Only the last instruction to run writes `to`, so the expression may read it.
    fn evaluate(&mut self, expr: &Expr, to: Slot) {
        let free = self.free;
        let op = match expr {
            Expr::Const(_) | Expr::Local(Local { depth: 0, .. }) => Op::Move(to, self.operand(expr)),
            Expr::Line(line, inner) => {
                self.place.0 = *line;
                return self.evaluate(inner, to);
            }
            Expr::Binary(operator, sides) => {
                let sides = self.operands(&sides[..]);
                Op::binary(*operator, Operation { to, left: sides[0], right: sides[1], updates: false })
            }
            Expr::Conditional(parts) => return self.choose(&parts[0], [&parts[1], &parts[2]], to),
            Expr::Compare(..) | Expr::And(_) | Expr::Or(_) => {
                return self.choose(
                    expr,
                    [true, false].map(|truth| Expr::Const(Value::Bool(truth))).each_ref(),
                    to,
                );
            }
            Expr::Check(inner, expected) => {
                Op::Check { to, from: self.operand(inner), expected: expected.clone() }
            }
            Expr::Call(call) if let Some(op) = self.call(call, None, to) => op,
            // An import is named like a variable, and a function that is read from a dictionary gets that as `self`.
            Expr::Chain(base, path)
                if !matches!((&**base, &path[0]), (Expr::Var(_), Subscript::Member(_)))
                    && !path.iter().any(|step| matches!(step, Subscript::Call(_))) =>
            {
                self.chain(base, path, to)
            }
            _ => Op::Evaluate(to, Box::new(expr.clone())),
        };
        self.emit(op);
        self.free = free;
    }

    fn choose(&mut self, condition: &Expr, [yes, no]: [&Expr; 2], to: Slot) {
        let [otherwise, end] = [(); 2].map(|()| self.label());
        self.jump_if(condition, false, otherwise);
        self.evaluate(yes, to);
        self.emit(Op::Jump(end));
        self.set(otherwise);
        self.evaluate(no, to);
        self.set(end);
    }

    /// Gives the instruction for the last subscript.
    fn chain(&mut self, base: &Expr, path: &[Subscript], to: Slot) -> Op {
        let is_direct = matches!(&path[0], Subscript::Index(index) if is_harmless(index));
        let mut base = if is_direct { self.operand(base) } else { self.in_temporary(base) };
        let between = self.temporaries(1);
        for step in &path[..path.len() - 1] {
            let op = self.subscript(base, step, between);
            self.emit(op);
            base = between.into();
        }
        self.subscript(base, &path[path.len() - 1], to)
    }

    fn subscript(&mut self, base: Operand, step: &Subscript, to: Slot) -> Op {
        match step {
            Subscript::Index(index) => Op::Index { to, base, index: self.operand(index) },
            Subscript::Method(call)
                if call.builtin.is_some()
                    && let Some(op) = self.call(call, Some(base), to) =>
            {
                op
            }
            _ => Op::Follow { to, base, step: Box::new(step.clone()) },
        }
    }

    fn call(&mut self, call: &Call, base: Option<Operand>, to: Slot) -> Option<Op> {
        let callee = match (call.builtin, &call.callee) {
            _ if !call.locals.is_empty() => return None,
            (Some(head), _) => Callee::Builtin(head),
            (None, Expr::Var(name)) => Callee::Named((**name).clone(), call.function.clone()),
            (None, callee) => Callee::Value(self.in_temporary(callee)),
        };
        let mut args = self.operands(&call.args);
        if let Some((base, head)) = base.zip(call.builtin) {
            args.insert(head.base.min(args.len()), base);
        }
        Some(Op::Call { to, callee: Box::new(callee), args: args.into() })
    }
}
