//! The instruction that calls, in full.

use smallvec::SmallVec;

use super::Machine;
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::script::ast::Name;
use crate::engine::script::bytecode::{Callee, Operand};
use crate::engine::script::class::Site;
use crate::engine::script::{Type, Value};
use crate::script::classes::members;
use crate::script::invoke::{self, Receiver};
use crate::script::{call, exec};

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
                    Some(function) => {
                        invoke::invoke(ed, &function, &mut self.take_all(operands), Receiver::None)
                    }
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
            Callee::Inherited(this, function) => {
                self.call_value(ed, members::bound(&self.take(*this), function), operands)
            }
            Callee::Member(base, site) => self.call_member(ed, self.take(*base), site, operands),
        }
    }

    fn call_value(&self, ed: &mut Editor, callee: Value, operands: &[Operand]) -> Result<Value> {
        match &callee {
            Value::Func(func) => call::call_with_self(ed, func, &mut self.take_all(operands), None),
            other => bail!(1085, "Not a callable type: {}", Type::of(other)),
        }
    }

    fn call_member(&self, ed: &mut Editor, base: Value, site: &Site, operands: &[Operand]) -> Result<Value> {
        match &base {
            Value::Dict(dict) if let Some(Value::Func(func)) = dict.get(&site.name) => {
                call::call_with_self(ed, &func, &mut self.take_all(operands), Some(dict))
            }
            _ => {
                let callee = self.member(ed, base, site)?;
                self.call_value(ed, callee, operands)
            }
        }
    }
}
