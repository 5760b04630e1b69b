//! The instructions in full.

use super::{Machine, Next};
use crate::base::error::{Result, bail};
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Dialect, Local};
use crate::engine::script::bytecode::{
    Flow, Literal, Load, Op, Operand, Operation, Shortcut, Slot, Step, Store,
};
use crate::engine::script::class::{Site, Usage};
use crate::engine::script::value::Numbers;
use crate::engine::script::{Blob, Str, Type, Value, index, operators};
use crate::script::classes::members;
use crate::script::{assign, define, eval, exec, generics, import, place, setting, variable};

impl Machine<'_> {
    /// Does an instruction that `Registers::step` has left.
    pub(super) fn step(&self, ed: &mut Editor, at: usize) -> Result<Next> {
        let (frame, next) = (self.frame, |()| Next::At(at + 1));
        let jump = |jumps: bool, target: u32| Ok(Next::At(if jumps { target as usize } else { at + 1 }));
        let (to, value) = match &self.program.ops[at] {
            Op::Call { to, callee, args } => (*to, self.call(ed, callee, args)?),
            Op::Load(to, load) => (*to, self.load(ed, load)?),
            Op::Make(to, literal, parts) => (*to, self.make(ed, *literal, parts)?),
            Op::Add(it) => return self.operate(Binary::Add, *it).map(next),
            Op::Subtract(it) => return self.operate(Binary::Subtract, *it).map(next),
            Op::Multiply(it) => return self.operate(Binary::Multiply, *it).map(next),
            Op::Divide(it) => return self.operate(Binary::Divide, *it).map(next),
            Op::Remainder(it) => return self.operate(Binary::Remainder, *it).map(next),
            Op::Other(operator, it) => return self.operate(*operator, *it).map(next),
            Op::Unary(operator, to, operand) => {
                (*to, operators::unary(*operator, &self.take(*operand), Dialect::Def)?)
            }
            Op::Index { to, base, index } => {
                let base = self.take(*base);
                let item = index::item(&base, &self.take(*index), Dialect::Def)?;
                (*to, eval::bind(ed, item, if let Value::Dict(owner) = base { Some(owner) } else { None }))
            }
            Op::Member { to, base, site } => (*to, self.member(ed, self.take(*base), site)?),
            Op::Follow { to, base, step } => (*to, self.follow(ed, self.take(*base), step)?),
            Op::Check { to, from, expected } => {
                (*to, eval::checked(self.take(*from), &expected.ty, expected.role)?)
            }
            Op::Store(value, store) => return self.store(ed, self.take(*value), store).map(next),
            Op::Unpack(first, value, unpacking) => {
                let items = assign::unpacked(self.take(*value), *unpacking, Dialect::Def)?;
                self.with(|registers| {
                    (*first..).zip(items).for_each(|(slot, item)| registers.set(slot, item))
                });
                return Ok(next(()));
            }
            Op::Test { value, when, target } => {
                return jump(operators::truth(&self.take(*value), Dialect::Def)? == *when, *target);
            }
            Op::Compare { comparison, case, left, right, when, target, .. } => {
                let sides = [&self.take(*left), &self.take(*right)];
                return jump(
                    eval::compare_values(ed, *comparison, *case, sides, Dialect::Def)? == *when,
                    *target,
                );
            }
            Op::StartRange(state, args) => return self.start_range(*state, args).map(next),
            Op::StartItems(state, subject) => {
                self.with(|registers| registers.set_number(state + 1, 0));
                (*state, items_of(self.take(*subject))?)
            }
            Op::Command(stmt) | Op::Legacy(stmt) => {
                return Ok(match exec::statement(ed, frame, stmt)? {
                    Flow::Next | Flow::Break | Flow::Continue => next(()),
                    flow @ (Flow::Return | Flow::Finish) => Next::Out(flow),
                });
            }
            Op::Enter(region) => {
                return Ok(match self.region(ed, region)? {
                    Flow::Break => Next::At(at + 1),
                    Flow::Continue => Next::At(at + 2),
                    Flow::Next => Next::At(at + 3),
                    flow @ (Flow::Return | Flow::Finish) => Next::Out(flow),
                });
            }
            Op::Leave(flow) => return Ok(Next::Out(*flow)),
            Op::Return(value) => {
                ed.script.returned = self.take(*value);
                return Ok(Next::Out(Flow::Return));
            }
            Op::Fail(error) => return Err(error.clone()),
            // These stop for nothing but CTRL-C.
            Op::Round
            | Op::NextNumber { .. }
            | Op::NextItem { .. }
            | Op::Move(..)
            | Op::Outer(..)
            | Op::Jump(_)
            | Op::IfTruthy(..)
            | Op::IfGiven { .. } => {
                return interrupt::check().map(|()| Next::At(at));
            }
        };
        if to < self.program.variables && matches!(value, Value::Void) {
            bail!(1031, "Cannot use void value");
        }
        self.with(|registers| registers.set(to, value));
        Ok(next(()))
    }

    fn load(&self, ed: &mut Editor, load: &Load) -> Result<Value> {
        Ok(match load {
            Load::Variable(name) => variable::read(ed, self.frame, name)?,
            Load::Imported(script, name) => import::item(ed, *script, name)?,
            Load::Option(name) => setting::option(ed, name)?,
            Load::Env(name) => setting::environment(name).unwrap_or_default().into(),
            Load::Register(name) => setting::register(ed, *name).into(),
            Load::Blob(bytes) => Blob::from(bytes.clone()).into(),
            Load::Lambda(definition) => define::lambda(ed, self.frame, definition)?.into(),
        })
    }

    fn make(&self, ed: &mut Editor, literal: Literal, parts: &[Operand]) -> Result<Value> {
        let mut parts = parts.iter().map(|part| self.take(*part));
        Ok(match literal {
            Literal::List => parts.collect(),
            Literal::Tuple => Value::Tuple(parts.collect()),
            Literal::Dict => {
                let mut pairs = Vec::with_capacity(parts.len() / 2);
                while let Some((key, value)) = parts.next().zip(parts.next()) {
                    pairs.push((eval::key(&key, Dialect::Def)?, value));
                }
                eval::dict_of(pairs)?.into()
            }
            Literal::Interpolated => {
                let mut text = Str::EMPTY;
                parts.try_for_each(|part| text.grow(&eval::interpolated(ed, &part, Dialect::Def)?))?;
                text.into()
            }
        })
    }

    pub(super) fn member(&self, ed: &Editor, base: Value, site: &Site) -> Result<Value> {
        match base {
            Value::Dict(dict) => {
                let item = dict.get(&site.name).ok_or_else(|| index::missing_key(&site.name))?;
                Ok(eval::bind(ed, item, Some(dict)))
            }
            Value::Object(_) | Value::Class(_) => {
                members::value(&base, members::find_at(self.frame, &base, site, Usage::Read)?)
            }
            _ => bail!(715, "Dictionary required"),
        }
    }

    fn follow(&self, ed: &mut Editor, base: Value, step: &Step) -> Result<Value> {
        match step {
            Step::Slice(first, last) => {
                let [first, last] = [first, last].map(|bound| bound.map(|bound| self.take(bound)));
                index::slice(&base, first.as_ref(), last.as_ref(), Dialect::Def)
            }
            Step::Types(types) => generics::applied(ed, &base, types),
            Step::Inherited(function) => Ok(members::bound(&base, function)),
        }
    }

    fn store(&self, ed: &mut Editor, value: Value, store: &Store) -> Result {
        if let Some(Shortcut::Member(slot, site)) = &store.shortcut
            && let base @ (Value::Object(_) | Value::Class(_)) =
                self.frame.local(Local { depth: 0, slot: *slot })
        {
            let member = members::find_at(self.frame, &base, site, members::writing(self.frame))?;
            return members::store(&base, member, store.binding.operator, value);
        }
        assign::bind_one(ed, self.frame, &store.target, store.binding, Some(value), store.role)
    }

    fn operate(&self, operator: Binary, Operation { to, left, right, updates }: Operation) -> Result {
        let right = self.take(right);
        if updates {
            let name = &self.program.names[to as usize];
            return place::store_local(self.frame, Local { depth: 0, slot: to }, Some(operator), right, name);
        }
        let value = operators::binary(operator, self.take(left), &right, Dialect::Def)?;
        self.with(|registers| registers.set(to, value));
        Ok(())
    }

    fn start_range(&self, state: Slot, operands: &[Operand]) -> Result {
        let Numbers { first, stride, count } = Numbers::new(&self.take_all(operands))?;
        self.with(|registers| {
            (state..)
                .zip([first, count as i64, stride])
                .for_each(|(slot, number)| registers.set_number(slot, number))
        });
        Ok(())
    }
}

/// The list that `:for` goes through.
fn items_of(subject: Value) -> Result<Value> {
    Ok(match subject {
        Value::List(_) | Value::Tuple(_) => subject,
        Value::Blob(blob) => blob.bytes().iter().map(|&byte| i64::from(byte)).collect(),
        Value::Str(text) => chars::clusters(&text).map(|cluster| cluster.1).collect(),
        other => bail!(1177, "For loop on {} not supported", Type::of(&other).kind()),
    })
}
