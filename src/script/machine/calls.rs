//! The instruction that calls.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Machine, Registers};
use crate::base::error::{Result, bail};
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::engine::script::ast::{Attributes, Name};
use crate::engine::script::bytecode::{Callee, Operand};
use crate::engine::script::class::{Member, Site, Usage};
use crate::engine::script::function::{Function, Runnable};
use crate::engine::script::{Object, Type, Value};
use crate::script::classes::members;
use crate::script::invoke::{self, Receiver};
use crate::script::{call, exec};

/// Whether an argument can go into the slot of a parameter as it is.
#[inline]
fn passes_unchanged(value: &Value, ty: &Type) -> bool {
    match (ty, value) {
        (Type::Number, Value::Number(_)) | (Type::String, Value::Str(_)) | (Type::Bool, Value::Bool(_)) => {
            true
        }
        (Type::Bool, _) | (_, Value::Void | Value::Class(_) | Value::Alias(_)) => false,
        _ => ty.admits(value),
    }
}

impl Machine<'_> {
    #[inline]
    pub(super) fn take_all(&self, operands: &[Operand]) -> SmallVec<[Value; 4]> {
        let mut values = SmallVec::new();
        self.with(|registers| operands.iter().for_each(|operand| values.push(registers.take(*operand))));
        values
    }

    pub(super) fn call(&self, ed: &mut Editor, callee: &Callee, operands: &[Operand]) -> Result<Value> {
        match callee {
            Callee::Builtin(head, locals) => {
                let args = self.take_all(operands);
                exec::showing_locals(ed, self.frame, locals, |ed| ed.call_builtin(head, &args))
            }
            Callee::Named(name, function) => {
                match function.upgrade().filter(|function| !function.is_replaced.get()) {
                    Some(function) => self.call_function(ed, &function, None, operands),
                    None => call::call_name(ed, self.frame, name, &mut self.take_all(operands)),
                }
            }
            Callee::Value(callee) => self.call_value(ed, self.take(*callee), operands),
            Callee::Piped(callee) => match self.take(*callee) {
                Value::Str(name) => {
                    call::call_name(ed, self.frame, &Name::new(&name), &mut self.take_all(operands))
                }
                callee @ Value::Func(_) => self.call_value(ed, callee, operands),
                _ => bail!(1275, "String or function required for ->(expr)"),
            },
            Callee::Member(base, site) => self.call_member(ed, self.take(*base), site, operands),
        }
    }

    fn call_value(&self, ed: &mut Editor, callee: Value, operands: &[Operand]) -> Result<Value> {
        match &callee {
            Value::Func(func)
                if let Some(function) = &func.function
                    && func.args.is_empty()
                    && func.this.is_none() =>
            {
                self.call_function(ed, function, func.object.as_ref(), operands)
            }
            Value::Func(func) => call::call_with_self(ed, func, &mut self.take_all(operands), None),
            other => bail!(1085, "Not a callable type: {}", Type::of(other)),
        }
    }

    fn call_member(&self, ed: &mut Editor, base: Value, site: &Site, operands: &[Operand]) -> Result<Value> {
        let callee = match &base {
            Value::Dict(dict) if let Some(Value::Func(func)) = dict.get(&site.name) => {
                return call::call_with_self(ed, &func, &mut self.take_all(operands), Some(dict));
            }
            Value::Object(_) | Value::Class(_) => {
                match members::find_at(self.frame, &base, site, Usage::Read)? {
                    Member::Method(_, method) => {
                        let object = if let Value::Object(object) = &base { object.as_ref() } else { None };
                        return self.call_function(ed, &method.function, object, operands);
                    }
                    variable @ Member::Variable(..) => members::value(&base, variable)?,
                }
            }
            _ => self.member(ed, base, site)?,
        };
        self.call_value(ed, callee, operands)
    }

    #[inline]
    fn call_function(
        &self,
        ed: &mut Editor,
        function: &Rc<Function>,
        object: Option<&Object>,
        operands: &[Operand],
    ) -> Result<Value> {
        self.call_directly(ed, function, object, operands).unwrap_or_else(|| {
            invoke::invoke(
                ed,
                function,
                &mut self.take_all(operands),
                object.map_or(Receiver::None, Receiver::Object),
            )
        })
    }

    /// Most calls are of a `:def` with arguments that can go straight into its slots.
    #[inline]
    fn call_directly(
        &self,
        ed: &mut Editor,
        function: &Rc<Function>,
        object: Option<&Object>,
        operands: &[Operand],
    ) -> Option<Result<Value>> {
        let code = invoke::direct_code(ed, function, operands.len())?;
        let (Runnable::Program(program), Some(params)) = (&code.body, &code.signature.params) else {
            return None;
        };
        let all_pass = self.with(|registers| {
            operands
                .iter()
                .zip(params)
                .all(|(operand, ty)| registers.get(*operand).is_some_and(|value| passes_unchanged(value, ty)))
        });
        let this = match object {
            _ if !all_pass => return None,
            None if function.definition.has(Attributes::CONSTRUCTOR) => {
                match invoke::new_object(ed, function, None) {
                    Ok(object) => Some(object),
                    Err(error) => return Some(Err(error)),
                }
            }
            object => object.cloned(),
        };
        let frame = ed.script.frame_for(function, None, LineRange::one(0));
        self.with(|registers| {
            let mut slots = frame.slots.borrow_mut();
            slots.resize_with(program.slots as usize, || None);
            let (first, mut own) =
                (this.is_some().into(), Registers { frame: &frame, slots: &mut slots, program });
            this.into_iter().for_each(|this| own.set(0, this.into()));
            for (slot, operand) in (first..).zip(operands) {
                match registers.number(*operand) {
                    Some(number) => own.set_number(slot, number),
                    None => own.set(slot, registers.take(*operand)),
                }
            }
        });
        Some(invoke::invoke_directly(ed, function, &code, frame))
    }
}
