//! The instructions that need nothing but the slots. Each gives up, with nothing changed, where its
//! operands are not of the simplest kind.

use crate::base::interrupt;
use crate::engine::script::ast::{Binary, Declare, Local, Unary};
use crate::engine::script::bytecode::{Literal, Op, Operand, Operation, Program, Shortcut, Slot, Store};
use crate::engine::script::class::Site;
use crate::engine::script::frame::Frame;
use crate::engine::script::value::Entry;
use crate::engine::script::{Object, Type, Value, operators};

pub struct Registers<'a> {
    /// The frame whose variables a closure sees.
    pub outer: Option<&'a Frame>,
    pub slots: &'a mut [Option<Entry>],
    pub program: &'a Program,
}

impl Registers<'_> {
    #[inline(always)]
    pub fn get(&self, operand: Operand) -> Option<&Value> {
        let all = if operand.is_constant { &self.program.constants[..] } else { &*self.slots };
        Some(&all.get(operand.index as usize)?.as_ref()?.value)
    }

    #[inline(always)]
    pub fn number(&self, operand: Operand) -> Option<i64> {
        if let Value::Number(number) = self.get(operand)? { Some(*number) } else { None }
    }

    #[inline(always)]
    fn float(&self, operand: Operand) -> Option<f64> {
        match self.get(operand)? {
            Value::Float(float) => Some(*float),
            Value::Number(number) => Some(*number as f64),
            _ => None,
        }
    }

    /// A temporary is used once, so its value is moved out.
    #[inline(always)]
    pub fn take(&mut self, operand: Operand) -> Value {
        if let Some(number) = self.number(operand) {
            return Value::Number(number);
        }
        if operand.is_constant || operand.index < self.program.variables {
            return self.get(operand).cloned().unwrap_or_default();
        }
        self.slots[operand.index as usize].take().map(|entry| entry.value).unwrap_or_default()
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: Value) {
        match (&mut self.slots[slot as usize], value) {
            (Some(Entry { value: Value::Number(old), .. }), Value::Number(new)) => *old = new,
            (empty @ None, Value::Number(new)) => {
                *empty = Some(Entry { value: Value::Number(new), ..Entry::default() })
            }
            (old, value) => *old = Some(Entry { value, ..Entry::default() }),
        }
    }

    #[inline(always)]
    pub fn set_number(&mut self, slot: Slot, number: i64) {
        match &mut self.slots[slot as usize] {
            Some(Entry { value: Value::Number(old), .. }) => *old = number,
            _ => self.set(slot, Value::Number(number)),
        }
    }

    /// Like `take`, for an operand that is an object.
    #[inline(always)]
    fn take_object(&mut self, operand: Operand) -> Option<Object> {
        let entry = self.slots.get_mut(operand.index as usize).filter(|_| !operand.is_constant)?;
        let Value::Object(object) = &mut entry.as_mut()?.value else { return None };
        if operand.index < self.program.variables { object.clone() } else { object.take() }
    }

    #[inline(always)]
    pub fn set_object(&mut self, slot: Slot, object: Object) {
        match &mut self.slots[slot as usize] {
            Some(Entry { value: Value::Object(old), .. }) => *old = Some(object),
            _ => self.set(slot, Value::Object(Some(object))),
        }
    }

    #[inline(always)]
    fn arithmetic(&mut self, operator: Binary, Operation { to, left, right, .. }: Operation) -> Option<()> {
        if let (Some(a), Some(b)) = (self.number(left), self.number(right)) {
            self.set_number(to, operators::integer(operator, a, b)?);
            return Some(());
        }
        let result = operators::float(operator, self.float(left)?, self.float(right)?)?;
        match &mut self.slots[to as usize] {
            Some(Entry { value: Value::Float(old), .. }) => *old = result,
            _ => self.set(to, Value::Float(result)),
        }
        Some(())
    }

    /// The text grows in its slot, unless that is a variable which keeps its value.
    fn concatenate(&mut self, Operation { to, left, right, .. }: Operation) -> Option<()> {
        let (Value::Str(_), Value::Str(tail)) = (self.get(left)?, self.get(right)?) else { return None };
        let tail = tail.clone();
        let is_spent = left == to.into() || !left.is_constant && left.index >= self.program.variables;
        let joined = if is_spent {
            let slot = &mut self.slots[left.index as usize];
            let Value::Str(head) = &mut slot.as_mut()?.value else { return None };
            head.grow(&tail).ok()?;
            slot.take()?.value
        } else {
            let mut head = self.get(left)?.to_str().ok()?;
            head.grow(&tail).ok()?;
            head.into()
        };
        self.set(to, joined);
        Some(())
    }

    #[inline(always)]
    fn store(&mut self, value: Operand, store: &Store) -> Option<()> {
        let operator = store.binding.operator;
        match store.shortcut.as_ref()? {
            Shortcut::Member(object, site) => self.store_member(*object, site, operator, value),
            Shortcut::Item(container, index) => self.store_item(*container, *index, operator, value),
        }
    }

    fn store_item(
        &mut self,
        container: Slot,
        index: Operand,
        operator: Option<Binary>,
        value: Operand,
    ) -> Option<()> {
        let (container, index, new) = (self.get(container.into())?, self.get(index)?, self.number(value)?);
        let change = |old| operator.map_or(Some(new), |operator| operators::integer(operator, old, new));
        match (container, index) {
            (Value::List(list), Value::Number(index)) => {
                list.update_number(usize::try_from(*index).ok()?, change)
            }
            (Value::Dict(dict), Value::Str(key)) => dict.update_number(key, change),
            _ => None,
        }
    }

    #[inline(always)]
    fn store_member(
        &mut self,
        object: Slot,
        site: &Site,
        operator: Option<Binary>,
        value: Operand,
    ) -> Option<()> {
        let (Value::Object(Some(object)), new) = (self.get(object.into())?, self.get(value)?) else {
            return None;
        };
        let (slot, variable) = site.variable_in(object.table())?;
        // A value of the kind that the variable holds already needs no check of its type.
        let is_done = object.update(slot, |old| {
            match (operator, old, new) {
                (None, Value::Number(old), Value::Number(new)) => *old = *new,
                (None, Value::Float(old), Value::Float(new)) => *old = *new,
                (Some(operator), Value::Number(old), Value::Number(new)) => {
                    *old = operators::integer(operator, *old, *new)?
                }
                (Some(operator), Value::Float(old), Value::Float(new)) => {
                    *old = operators::float(operator, *old, *new)?
                }
                (Some(Binary::Concat), Value::Str(old), Value::Str(new)) => old.grow(new).ok()?,
                _ => return None,
            }
            Some(())
        });
        if is_done.is_some() || operator.is_some() || variable.declare == Declare::Const {
            return is_done;
        }
        let (ty, object) = (variable.ty.borrow().clone(), object.clone());
        ty.takes_as_it_is(new).then(|| object.set(slot, ty.imposed(self.take(value))))
    }

    #[inline(always)]
    fn member(&mut self, to: Slot, base: Operand, site: &Site) -> Option<()> {
        let value = match self.get(base)? {
            Value::Object(Some(object)) => {
                let slot = site.variable_in(object.table())?.0;
                if let Some(number) = object.number(slot) {
                    self.set_number(to, number);
                    return Some(());
                }
                object.get(slot)?
            }
            Value::Dict(dict) => dict.get(&site.name).filter(|item| !matches!(item, Value::Func(_)))?,
            _ => return None,
        };
        self.set(to, value);
        Some(())
    }

    fn unary(&mut self, operator: Unary, to: Slot, operand: Operand) -> Option<()> {
        let value = match (operator, self.get(operand)?) {
            (Unary::Not, value) => Value::Bool(!value.is_truthy()),
            (Unary::Minus, Value::Number(number)) => Value::Number(number.wrapping_neg()),
            _ => return None,
        };
        self.set(to, value);
        Some(())
    }

    /// Does the instructions from `at` on that are simple, and gives the address of the first that is not.
    #[inline(always)]
    pub fn run(&mut self, at: usize) -> usize {
        // The loop starts sooner and is tighter when it has the fields in the processor's registers.
        #[inline(never)]
        fn run(
            outer: Option<&Frame>,
            slots: &mut [Option<Entry>],
            program: &Program,
            mut at: usize,
        ) -> usize {
            let mut own = Registers { outer, slots, program };
            while let Some(next) = own.step(at) {
                at = next;
            }
            at
        }
        run(self.outer, self.slots, self.program, at)
    }

    #[inline(always)]
    pub fn set_void(&mut self, slot: Slot) {
        match &mut self.slots[slot as usize] {
            Some(Entry { value: Value::Void, .. }) => {}
            old => *old = Some(Entry { value: Value::Void, ..Entry::default() }),
        }
    }

    /// Lets go of all values that take memory. A slot is quickest to fill if it has the same kind of value.
    #[inline(always)]
    pub fn let_go(&mut self) {
        for slot in &mut *self.slots {
            match slot {
                None | Some(Entry { value: Value::Number(_), .. }) => {}
                Some(Entry { value: Value::Object(object), .. }) => *object = None,
                Some(_) => *slot = None,
            }
        }
    }

    /// Puts the value of one of the operands of `from` in a slot.
    #[inline(always)]
    pub fn pass(&mut self, to: Slot, from: &mut Registers, operand: Operand) {
        match from.number(operand) {
            Some(number) => self.set_number(to, number),
            None if let Some(object) = from.take_object(operand) => self.set_object(to, object),
            None => self.set(to, from.take(operand)),
        }
    }

    /// Does an instruction if that is simple, and gives the address of the next.
    #[inline(always)]
    pub fn step(&mut self, at: usize) -> Option<usize> {
        let jump = |jumps: bool, target: u32| Some(if jumps { target as usize } else { at + 1 });
        match *self.program.ops.get(at)? {
            Op::Move(to, from) => match self.number(from) {
                Some(number) => self.set_number(to, number),
                None => {
                    let value = self.take(from);
                    self.set(to, value)
                }
            },
            Op::Add(it) => self.arithmetic(Binary::Add, it)?,
            Op::Subtract(it) => self.arithmetic(Binary::Subtract, it)?,
            Op::Multiply(it) => self.arithmetic(Binary::Multiply, it)?,
            Op::Divide(it) => self.arithmetic(Binary::Divide, it)?,
            Op::Remainder(it) => self.arithmetic(Binary::Remainder, it)?,
            Op::Other(Binary::Concat, it) => self.concatenate(it)?,
            Op::Index { to, base, index } => {
                let item = match (self.get(base)?, self.get(index)?) {
                    (Value::List(list) | Value::Tuple(list), Value::Number(index)) => {
                        list.get(usize::try_from(*index).ok()?)?
                    }
                    (Value::Dict(dict), Value::Str(key)) => {
                        dict.get(key).filter(|item| !matches!(item, Value::Func(_)))?
                    }
                    _ => return None,
                };
                self.set(to, item)
            }
            Op::Check { to, from, ref expected } => match (&expected.ty, self.get(from)?) {
                (Type::Number, Value::Number(_)) | (Type::String, Value::Str(_)) => {
                    let value = self.take(from);
                    self.set(to, value)
                }
                _ => return None,
            },
            Op::Store(value, ref store) => self.store(value, store)?,
            Op::Member { to, base, ref site } => self.member(to, base, site)?,
            Op::Unary(operator, to, operand) => self.unary(operator, to, operand)?,
            Op::Outer(to, local) => {
                self.set(to, self.outer?.local(Local { depth: local.depth - 1, ..local }))
            }
            Op::Make(to, Literal::List, ref items) => {
                let list = items.iter().map(|item| self.take(*item)).collect();
                self.set(to, list)
            }
            Op::IfTruthy(slot, target) => return jump(self.get(slot.into())?.is_truthy(), target),
            Op::IfGiven { slot, when, target } => {
                return jump(matches!(self.get(slot.into()), None | Some(Value::None)) != when, target);
            }
            Op::Jump(target) => return Some(target as usize),
            Op::Test { value, when, target } => {
                return match self.get(value)? {
                    Value::Bool(truth) => jump(*truth == when, target),
                    Value::Number(number @ (0 | 1)) => jump((*number == 1) == when, target),
                    _ => None,
                };
            }
            Op::Compare { comparison, left, right, orders, target, .. }
                if !comparison.is_match() && !comparison.is_identity() =>
            {
                let (a, b) = (self.number(left)?, self.number(right)?);
                return jump(orders >> (u8::from(a >= b) + u8::from(a > b)) & 1 != 0, target);
            }
            Op::StartItems(state, subject)
                if matches!(self.get(subject)?, Value::List(_) | Value::Tuple(_)) =>
            {
                let items = self.take(subject);
                self.set(state, items);
                self.set_number(state + 1, 0)
            }
            Op::Round if !interrupt::is_set() => {}
            Op::NextNumber { state, to, body } if !interrupt::is_set() => {
                let [next, left, stride] = [
                    self.number(state.into())?,
                    self.number((state + 1).into())?,
                    self.number((state + 2).into())?,
                ];
                if left > 0 {
                    self.set_number(to, next);
                    self.set_number(state, next.wrapping_add(stride));
                    self.set_number(state + 1, left - 1);
                }
                return jump(left > 0, body);
            }
            Op::NextItem { state, to, body } if !interrupt::is_set() => {
                let (Value::List(list) | Value::Tuple(list), index) =
                    (self.get(state.into())?, self.number((state + 1).into())?)
                else {
                    return None;
                };
                let Some(item) = list.get(index as usize) else {
                    self.set_number(state, 0);
                    return Some(at + 1);
                };
                self.set(to, item);
                self.set_number(state + 1, index + 1);
                return Some(body as usize);
            }
            Op::Other(..)
            | Op::Compare { .. }
            | Op::Round
            | Op::NextNumber { .. }
            | Op::NextItem { .. }
            | Op::Load(..)
            | Op::Make(..)
            | Op::Follow { .. }
            | Op::Call { .. }
            | Op::Unpack(..)
            | Op::StartRange(..)
            | Op::StartItems(..)
            | Op::Command(_)
            | Op::Legacy(_)
            | Op::Enter(_)
            | Op::Leave(_)
            | Op::Return(_)
            | Op::Fail(_) => return None,
        }
        Some(at + 1)
    }
}
