//! The usual call of one `:def` from another, whose arguments go straight into its slots.
//!
//! Such a call starts with no frame and no entry on the stack. It gets them at its first instruction that
//! needs the editor, which a getter, a setter or a plain constructor never comes to.

use std::rc::Rc;

use super::{Machine, Registers};
use crate::base::error::{Result, bail};
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::engine::script::ast::Attributes;
use crate::engine::script::bytecode::{Callee, Op, Operand, Program, Slot};
use crate::engine::script::class::{Member, Side};
use crate::engine::script::function::{Function, Runnable};

use crate::engine::script::{Object, Type, Value};
use crate::script::invoke;

/// A function, and what it is called on.
type Called = (Rc<Function>, Option<Object>);

/// `None` unless it is known without looking up a name.
#[inline(always)]
fn called(registers: &Registers, callee: &Callee) -> Option<Called> {
    let of_value = |value: &Value| match value {
        Value::Func(func) if func.args.is_empty() => Some((func.function.clone()?, func.object.clone())),
        _ => None,
    };
    match callee {
        Callee::Builtin(..) => None,
        Callee::Named(_, function) => Some((function.upgrade().filter(|it| !it.is_replaced.get())?, None)),
        Callee::Value(operand) | Callee::Piped(operand) => of_value(registers.get(*operand)?),
        Callee::Inherited(this, function) => match registers.get(*this)? {
            Value::Object(Some(this)) => Some((function.clone(), Some(this.clone()))),
            _ => None,
        },
        Callee::Member(base, site) => {
            let (table, object) = match registers.get(*base)? {
                Value::Object(Some(object)) => (object.table(), Some(object)),
                Value::Class(Some(class)) => (class.table(Side::Class), None),
                _ => return None,
            };
            let Member::Method(_, method) = site.member_in(table)? else { return None };
            Some((method.function.clone(), object.cloned()))
        }
    }
}

impl Machine<'_> {
    /// `None`, with nothing done, if the call needs more care.
    #[inline]
    pub(super) fn call_directly(
        &self,
        ed: &mut Editor,
        to: Slot,
        callee: &Callee,
        args: &[Operand],
    ) -> Option<Result> {
        let (function, code, this) = self.with(|registers| {
            let (function, this) = called(registers, callee)?;
            let code = invoke::direct_code(ed, &function, args.len())?;
            let params = code.signature.params.as_deref()?;
            for (at, arg) in args.iter().enumerate() {
                params.get(at)?.takes_as_it_is(registers.get(*arg)?).then_some(())?;
            }
            Some((function, code, this))
        })?;
        let Runnable::Program(program) = &code.body else { return None };
        let this = match function.class() {
            Some(class) if function.definition.has(Attributes::CONSTRUCTOR) => {
                let object = Object::blank(class);
                for initializer in class.initializers() {
                    if let Err(error) = self.initialize(ed, initializer, &object) {
                        return Some(Err(error));
                    }
                }
                Some(object)
            }
            _ => this,
        };
        let is_void = matches!(code.signature.result, Type::Void);
        Some(self.run_call(ed, (&function, program), this, args, Some(to).filter(|_| !is_void)).and_then(
            |()| {
                match is_void {
                    true if to < self.program.variables => bail!(1031, "Cannot use void value"),
                    true => self.with(|registers| registers.set_void(to)),
                    false => {}
                }
                Ok(())
            },
        ))
    }

    fn initialize(&self, ed: &mut Editor, initializer: &Rc<Function>, object: &Object) -> Result {
        match invoke::direct_code(ed, initializer, 0).as_ref().map(|code| &code.body) {
            Some(Runnable::Program(program)) => {
                self.run_call(ed, (initializer, program), Some(object.clone()), &[], None)
            }
            _ => invoke::invoke(ed, initializer, &mut [], invoke::Receiver::Object(object)).map(drop),
        }
    }

    /// The result goes in the slot `to`, if there is one.
    #[inline(always)]
    fn run_call(
        &self,
        ed: &mut Editor,
        (function, program): (&Rc<Function>, &Program),
        this: Option<Object>,
        args: &[Operand],
        to: Option<Slot>,
    ) -> Result {
        let (slots, count) = (&mut ed.script.loose_slots, program.slots as usize);
        if slots.len() < count {
            slots.resize_with(count, || None);
        }
        let first = Slot::from(this.is_some());
        let mut own = Registers { outer: function.closure.as_deref(), slots: &mut slots[..count], program };
        if let Some(this) = this {
            own.set_object(0, this);
        }
        self.with(|registers| {
            for at in 0..function.definition.params.len() {
                match args.get(at) {
                    Some(arg) => own.pass(first + at as Slot, registers, *arg),
                    None => own.slots[first as usize + at] = None,
                }
            }
        });
        let at = own.run(0);
        if let Op::Return(result) = program.ops[at] {
            if let Some(to) = to {
                self.with(|registers| registers.pass(to, &mut own, result));
            }
            own.let_go();
            return Ok(());
        }
        let frame = ed.script.frame_for(function, None, LineRange::one(0));
        std::mem::swap(&mut *frame.slots.borrow_mut(), &mut ed.script.loose_slots);
        frame.slots.borrow_mut().truncate(count);
        let result = invoke::activate(ed, function, &frame, |ed| {
            Machine { frame: &frame, program }.result_from(ed, at)
        });
        ed.script.retire(frame);
        let value = result?;
        if let Some(to) = to {
            self.with(|registers| registers.set(to, value));
        }
        Ok(())
    }
}
