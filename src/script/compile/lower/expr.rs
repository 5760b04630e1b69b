//! The instructions for expressions.

use super::{Label, Lowering, own_slot};
use crate::base::error::err;
use crate::engine::script::Value;
use crate::engine::script::ast::{Call, Expr, Local, Subscript, Unary};
use crate::engine::script::bytecode::{Callee, Literal, Load, Op, Operand, Operation, Slot, Step};
use crate::engine::script::class::Site;

/// Whether it cannot run a closure, which could change the variables.
fn is_harmless(expr: &Expr) -> bool {
    match expr {
        Expr::Const(_) | Expr::Local(_) | Expr::Var(_) => true,
        Expr::Binary(_, sides) => sides.iter().all(is_harmless),
        Expr::Chain(base, path) => is_harmless(base) && path.iter().all(is_harmless_step),
        _ => false,
    }
}

fn is_harmless_step(step: &Subscript) -> bool {
    matches!(step, Subscript::Member(_)) || matches!(step, Subscript::Index(index) if is_harmless(index))
}

impl Lowering {
    /// Goes to `target` if the truth of a condition is `when`.
    pub(super) fn jump_if(&mut self, condition: &Expr, when: bool, target: Label) {
        let free = self.free;
        match condition {
            Expr::Line(line, inner) => {
                self.place.line = *line;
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

    pub(super) fn operand(&mut self, expr: &Expr) -> Operand {
        match expr {
            Expr::Const(value) => self.constant(value.clone()),
            _ if let Some(slot) = own_slot(expr) => slot.into(),
            _ => self.in_temporary(expr),
        }
    }

    pub(super) fn in_temporary(&mut self, expr: &Expr) -> Operand {
        let to = self.temporaries(1);
        self.evaluate(expr, to);
        to.into()
    }

    /// A variable is copied if what comes after it could change it before it is used.
    pub(super) fn operands<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Operand> {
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

    fn choose(&mut self, condition: &Expr, [yes, no]: [&Expr; 2], to: Slot) {
        let [otherwise, end] = [(); 2].map(|()| self.label());
        self.jump_if(condition, false, otherwise);
        self.evaluate(yes, to);
        self.emit(Op::Jump(end));
        self.set(otherwise);
        self.evaluate(no, to);
        self.set(end);
    }

    /// Only the last instruction to run writes `to`, so the expression may read it.
    pub(super) fn evaluate(&mut self, expr: &Expr, to: Slot) {
        let (free, load) = (self.free, |load| Op::Load(to, Box::new(load)));
        let op = match expr {
            Expr::Const(_) | Expr::Local(Local { depth: 0, .. }) => Op::Move(to, self.operand(expr)),
            Expr::Local(local) => Op::Outer(to, *local),
            Expr::Var(name) => load(Load::Variable((**name).clone())),
            Expr::Imported(script, name) => load(Load::Imported(*script, name.clone())),
            Expr::Option(name) => load(Load::Option(name.clone())),
            Expr::Env(name) => load(Load::Env(name.clone())),
            Expr::Register(name) => load(Load::Register(*name)),
            Expr::Blob(bytes) => load(Load::Blob(bytes.clone())),
            Expr::Lambda(definition) => load(Load::Lambda(definition.clone())),
            Expr::List(items) => Op::Make(to, Literal::List, self.operands(items).into()),
            Expr::Tuple(items) => Op::Make(to, Literal::Tuple, self.operands(items).into()),
            Expr::Dict(entries) => Op::Make(
                to,
                Literal::Dict,
                self.operands(entries.iter().flat_map(|(key, value)| [key, value])).into(),
            ),
            Expr::Interpolated(parts) => Op::Make(to, Literal::Interpolated, self.operands(parts).into()),
            Expr::Line(line, inner) => {
                self.place.line = *line;
                return self.evaluate(inner, to);
            }
            Expr::Unary(operator, operand) => Op::Unary(*operator, to, self.operand(operand)),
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
            Expr::Fallback(sides) => {
                let (chosen, end) = (self.in_temporary(&sides[0]), self.label());
                self.emit(Op::IfTruthy(chosen.index, end));
                self.evaluate(&sides[1], chosen.index);
                self.set(end);
                Op::Move(to, chosen)
            }
            Expr::Check(inner, expected) => {
                Op::Check { to, from: self.operand(inner), expected: expected.clone() }
            }
            Expr::Call(call) => self.call(call, None, to),
            Expr::Chain(base, path) => self.chain(base, path, to),
            Expr::Curly(_) => Op::Fail(err!(15, "Invalid expression")),
            Expr::Fault(error) => Op::Fail(error.clone()),
        };
        self.emit(op);
        self.free = free;
    }

    /// Gives the instruction for the last subscript.
    fn chain(&mut self, base: &Expr, mut path: &[Subscript], to: Slot) -> Op {
        let is_direct = match path {
            [Subscript::Member(_) | Subscript::Inherited(_), Subscript::Call(args), ..] => {
                args.iter().all(is_harmless)
            }
            _ => path.first().is_none_or(is_harmless_step),
        };
        let mut base = if is_direct || matches!(base, Expr::Const(_)) {
            self.operand(base)
        } else {
            self.in_temporary(base)
        };
        let between = self.temporaries(1);
        while let Some((step, rest)) = path.split_first() {
            let (method_args, rest) = match (step, rest) {
                (Subscript::Member(_) | Subscript::Inherited(_), [Subscript::Call(args), rest @ ..]) => {
                    (Some(&args[..]), rest)
                }
                _ => (None, rest),
            };
            let op = self.subscript(base, step, method_args, if rest.is_empty() { to } else { between });
            if rest.is_empty() {
                return op;
            }
            self.emit(op);
            (base, path) = (between.into(), rest);
        }
        Op::Move(to, base)
    }

    /// A member that is called at once comes with the arguments.
    fn subscript(&mut self, base: Operand, step: &Subscript, method_args: Option<&[Expr]>, to: Slot) -> Op {
        let follow = |step| Op::Follow { to, base, step: Box::new(step) };
        match step {
            Subscript::Index(index) => Op::Index { to, base, index: self.operand(index) },
            Subscript::Member(name) => match method_args {
                Some(args) => self.call_of(Callee::Member(base, Site::new(name)), args, to),
                None => Op::Member { to, base, site: Box::new(Site::new(name)) },
            },
            Subscript::Slice(first, last) => {
                let mut bounds = self.operands(first.iter().chain(last)).into_iter();
                let [first, last] = [first, last].map(|bound| bound.as_ref().and_then(|_| bounds.next()));
                follow(Step::Slice(first, last))
            }
            Subscript::Types(types) => follow(Step::Types(types.clone())),
            Subscript::Inherited(function) => match method_args {
                Some(args) => self.call_of(Callee::Inherited(base, function.clone()), args, to),
                None => follow(Step::Inherited(function.clone())),
            },
            Subscript::Call(args) => self.call_of(Callee::Value(base), args, to),
            Subscript::Method(call) => self.call(call, Some(base), to),
        }
    }

    fn call_of(&mut self, callee: Callee, args: &[Expr], to: Slot) -> Op {
        Op::Call { to, callee: Box::new(callee), args: self.operands(args).into() }
    }

    /// `piped` is what came before `->`.
    fn call(&mut self, call: &Call, piped: Option<Operand>, to: Slot) -> Op {
        let callee = match (call.builtin, &call.callee) {
            (Some(head), _) => Callee::Builtin(head, call.locals.clone()),
            (None, Expr::Var(name)) => Callee::Named((**name).clone(), call.function.clone()),
            (None, Expr::Chain(base, path))
                if let (Expr::Const(_), [Subscript::Member(name)]) = (&**base, &path[..]) =>
            {
                Callee::Member(self.operand(base), Site::new(name))
            }
            (None, callee) if piped.is_some() => Callee::Piped(self.in_temporary(callee)),
            (None, callee) => Callee::Value(self.in_temporary(callee)),
        };
        let mut args = self.operands(&call.args);
        if let Some(piped) = piped {
            args.insert(call.builtin.map_or(0, |head| head.base.min(args.len())), piped);
        }
        Op::Call { to, callee: Box::new(callee), args: args.into() }
    }
}
