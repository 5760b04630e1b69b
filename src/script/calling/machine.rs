//! Running the instructions of a `:def`. A tight loop does all that needs nothing but numbers and the
//! slots. Where it cannot go on, one instruction is done in full, with the editor at hand.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::base::error::{Error, Result, bail};
use crate::base::pos::LineRange;
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Dialect, Local};
use crate::engine::script::bytecode::{Callee, Op, Operand, Operation, Program, Slot, Store};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Function;
use crate::engine::script::value::{Entry, Numbers, collect_if_due};
use crate::engine::script::{Str, Type, Value, index, operators};
use crate::script::assign::{self, Binding};
use crate::script::exec::{self, Flow};
use crate::script::{call, eval, invoke, place};

type Arguments = SmallVec<[Value; 4]>;

struct Registers<'a> {
    slots: &'a mut [Option<Entry>],
    program: &'a Program,
}

impl Registers<'_> {
    #[inline(always)]
    fn get(&self, operand: Operand) -> Option<&Value> {
        let all = if operand.is_constant { &self.program.constants[..] } else { &*self.slots };
        Some(&all.get(operand.index as usize)?.as_ref()?.value)
    }

    #[inline(always)]
    fn number(&self, operand: Operand) -> Option<i64> {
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
    fn take(&mut self, operand: Operand) -> Value {
        if let Some(number) = self.number(operand) {
            return Value::Number(number);
        }
        if operand.is_constant || operand.index < self.program.variables {
            return self.get(operand).cloned().unwrap_or_default();
        }
        self.slots[operand.index as usize].take().map(|entry| entry.value).unwrap_or_default()
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, value: Value) {
        match (&mut self.slots[slot as usize], value) {
            (Some(Entry { value: Value::Number(old), .. }), Value::Number(new)) => *old = new,
            (empty @ None, Value::Number(new)) => {
                *empty = Some(Entry { value: Value::Number(new), ..Entry::default() })
            }
            (old, value) => *old = Some(Entry { value, ..Entry::default() }),
        }
    }

    #[inline(always)]
    fn set_number(&mut self, slot: Slot, number: i64) {
        match &mut self.slots[slot as usize] {
            Some(Entry { value: Value::Number(old), .. }) => *old = number,
            _ => self.set(slot, Value::Number(number)),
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

    fn store_number(&mut self, value: Operand, store: &Store) -> Option<()> {
        let ((list, index), new) = (store.item?, self.number(value)?);
        let change =
            |old| store.operator.map_or(Some(new), |operator| operators::integer(operator, old, new));
        match (self.get(list.into())?, self.get(index)?) {
            (Value::List(list), Value::Number(index)) => {
                list.update_number(usize::try_from(*index).ok()?, change)
            }
            (Value::Dict(dict), Value::Str(key)) => dict.update_number(key, change),
            _ => None,
        }
    }

    /// Does an instruction if that is simple, and gives the address of the next.
    #[inline(always)]
    fn step(&mut self, at: usize) -> Option<usize> {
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
                    (Value::List(list), Value::Number(index)) => list.get(usize::try_from(*index).ok()?)?,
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
            Op::Store(value, ref store) => self.store_number(value, store)?,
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
                let (Value::List(list), index) = (self.get(state.into())?, self.number((state + 1).into())?)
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
            _ => return None,
        }
        Some(at + 1)
    }
}

struct Machine<'a> {
    frame: &'a Rc<Frame>,
    program: &'a Program,
    names: &'a [Str],
}

/// The frame has the arguments in its first slots. An error has been reported by the time that this fails.
pub fn run(ed: &mut Editor, frame: &Rc<Frame>, program: &Program, names: &[Str]) -> Result<Value> {
    frame.slots.borrow_mut().resize_with(program.slots as usize, || None);
    let (machine, mut at) = (Machine { frame, program, names }, 0);
    for count in 1u64.. {
        {
            let mut registers = Registers { slots: &mut frame.slots.borrow_mut(), program };
            while let Some(next) = registers.step(at) {
                at = next;
            }
            if let Op::Return(value) = program.ops[at] {
                return Ok(registers.take(value));
            }
        }
        (ed.script.line, ed.script.trouble.command) = program.places[at];
        if let Op::Statement(stmt) = &program.ops[at] {
            at += match exec::statement(ed, frame, stmt)? {
                Flow::Break => 1,
                Flow::Continue => 2,
                Flow::Next => 3,
                Flow::Return => return Ok(std::mem::take(&mut ed.script.returned)),
                Flow::Finish => break,
            };
        } else {
            match machine.step(ed, at) {
                Ok(next) if !ed.script.trouble.failed && ed.script.trouble.pending.is_none() => at = next,
                outcome => return Err(stop(ed, outcome.err())),
            }
        }
        if count.is_multiple_of(4096) {
            collect_if_due();
        }
    }
    Ok(Value::default())
}

#[cold]
fn stop(ed: &mut Editor, error: Option<Error>) -> Error {
    ed.script.trouble.command = "";
    error.into_iter().for_each(|error| ed.note_error(error));
    ed.script.trouble.failed = false;
    ed.script.trouble.pending.clone().unwrap_or_else(Error::reported)
}

impl Machine<'_> {
    #[inline(always)]
    fn with<T>(&self, work: impl FnOnce(&mut Registers) -> T) -> T {
        work(&mut Registers { slots: &mut self.frame.slots.borrow_mut(), program: self.program })
    }

    fn take(&self, operand: Operand) -> Value {
        self.with(|registers| registers.take(operand))
    }

    #[inline]
    fn take_all(&self, operands: &[Operand], values: &mut Arguments) {
        self.with(|registers| operands.iter().for_each(|operand| values.push(registers.take(*operand))));
    }

    /// Does any instruction that `Registers::step` has left.
    fn step(&self, ed: &mut Editor, at: usize) -> Result<usize> {
        let (frame, next) = (self.frame, at + 1);
        let jump = |jumps: bool, target: u32| if jumps { target as usize } else { next };
        let (to, value) = match &self.program.ops[at] {
            Op::Call { to, callee, args } => (*to, self.call(ed, callee, args)?),
            Op::Evaluate(to, expr) => (*to, eval::eval(ed, frame, expr)?),
            Op::Add(it) => return self.operate(Binary::Add, *it).map(|()| next),
            Op::Subtract(it) => return self.operate(Binary::Subtract, *it).map(|()| next),
            Op::Multiply(it) => return self.operate(Binary::Multiply, *it).map(|()| next),
            Op::Divide(it) => return self.operate(Binary::Divide, *it).map(|()| next),
            Op::Remainder(it) => return self.operate(Binary::Remainder, *it).map(|()| next),
            Op::Other(operator, it) => return self.operate(*operator, *it).map(|()| next),
            Op::Index { to, base, index } => {
                let base = self.take(*base);
                let item = index::item(&base, &self.take(*index), Dialect::Def)?;
                (*to, eval::bind(ed, item, if let Value::Dict(owner) = base { Some(owner) } else { None }))
            }
            Op::Follow { to, base, step } => {
                (*to, eval::follow(ed, frame, self.take(*base), std::slice::from_ref(step))?)
            }
            Op::Check { to, from, expected } => (*to, eval::checked(self.take(*from), expected)?),
            Op::Store(value, store) => {
                let binding = Binding {
                    declare: store.declare,
                    operator: store.operator,
                    exported: false,
                    is_loop: store.is_loop,
                };
                return assign::bind(ed, frame, &store.targets, binding, self.take(*value)).map(|()| next);
            }
            Op::Test { value, when, target } => {
                return Ok(jump(operators::truth(&self.take(*value), Dialect::Def)? == *when, *target));
            }
            Op::Compare { comparison, case, left, right, when, target, .. } => {
                let holds = eval::compare_values(
                    ed,
                    *comparison,
                    *case,
                    [&self.take(*left), &self.take(*right)],
                    Dialect::Def,
                )?;
                return Ok(jump(holds == *when, *target));
            }
            Op::StartRange(state, args) => return self.start_range(*state, args).map(|()| next),
            Op::StartItems(state, subject) => {
                self.with(|registers| registers.set_number(state + 1, 0));
                (*state, items_of(self.take(*subject))?)
            }
            // The others stop for nothing but CTRL-C.
            _ => return interrupt::check().map(|()| at),
        };
        if to < self.program.variables && matches!(value, Value::Void) {
            bail!(1031, "Cannot use void value");
        }
        self.with(|registers| registers.set(to, value));
        Ok(next)
    }

    /// Most calls are of a `:def` with Numbers and Strings, which go straight into its slots.
    #[inline]
    fn call_directly(
        &self,
        ed: &mut Editor,
        function: &Rc<Function>,
        operands: &[Operand],
    ) -> Option<Result<Value>> {
        let code = invoke::direct_code(ed, function, operands.len())?;
        let frame = self.with(|registers| {
            let fits = |(operand, ty): (&Operand, &Type)| {
                matches!(
                    (registers.get(*operand), ty),
                    (Some(Value::Number(_)), Type::Number) | (Some(Value::Str(_)), Type::String)
                )
            };
            operands.iter().zip(code.signature.params.as_deref()?).all(fits).then_some(())?;
            let frame = ed.script.frame_for(function, None, LineRange::one(0));
            let mut slots = frame.slots.borrow_mut();
            slots.resize_with(code.program.as_ref()?.slots as usize, || None);
            let mut own = Registers { slots: &mut slots, program: self.program };
            for (slot, operand) in (0..).zip(operands) {
                match registers.number(*operand) {
                    Some(number) => own.set_number(slot, number),
                    None => own.set(slot, registers.take(*operand)),
                }
            }
            drop(slots);
            Some(frame)
        })?;
        Some(invoke::invoke_directly(ed, function, &code, frame))
    }

    fn call(&self, ed: &mut Editor, callee: &Callee, operands: &[Operand]) -> Result<Value> {
        if let Callee::Named(_, function) = callee
            && let Some(function) = function.upgrade().filter(|function| !function.is_replaced.get())
            && let Some(result) = self.call_directly(ed, &function, operands)
        {
            return result;
        }
        let mut args = Arguments::new();
        self.take_all(operands, &mut args);
        match callee {
            Callee::Builtin(head) => ed.call_builtin(head, &args),
            Callee::Named(name, function) => {
                match function.upgrade().filter(|function| !function.is_replaced.get()) {
                    Some(function) => invoke::invoke(ed, &function, &mut args, None),
                    None => call::call_name(ed, self.frame, name, &mut args),
                }
            }
            Callee::Value(callee) => match self.take(*callee) {
                Value::Func(func) => call::call_with_self(ed, &func, &mut args, None),
                other => bail!(1085, "Not a callable type: {}", Type::of(&other)),
            },
        }
    }

    fn operate(&self, operator: Binary, Operation { to, left, right, updates }: Operation) -> Result {
        let right = self.take(right);
        if updates {
            return place::store_local(
                self.frame,
                Local { depth: 0, slot: to },
                Some(operator),
                right,
                &self.names[to as usize],
            );
        }
        let value = operators::binary(operator, self.take(left), &right, Dialect::Def)?;
        self.with(|registers| registers.set(to, value));
        Ok(())
    }

    fn start_range(&self, state: Slot, operands: &[Operand]) -> Result {
        let mut args = Arguments::new();
        self.take_all(operands, &mut args);
        let Numbers { first, stride, count } = Numbers::new(&args)?;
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
        Value::List(_) => subject,
        Value::Blob(blob) => blob.bytes().iter().map(|&byte| i64::from(byte)).collect(),
        Value::Str(text) => chars::clusters(&text).map(|cluster| cluster.1).collect(),
        other => bail!(1177, "For loop on {} not supported", Type::of(&other).kind()),
    })
}
