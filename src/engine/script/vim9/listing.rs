//! Instructions as text, for `:disassemble`.

use crate::engine::script::Str;
use crate::engine::script::bytecode::{Callee, Op, Operand, Operation, Program, Slot};

/// The instruction at an address. Variables have their `names`, and temporaries a `$` and a number.
pub fn instruction(program: &Program, address: usize, names: &[Str]) -> String {
    let slot = |slot: Slot| names.get(slot as usize).map_or(format!("${slot}"), Str::to_string);
    let show = |operand: &Operand| match program
        .constants
        .get(operand.index as usize)
        .filter(|_| operand.is_constant)
    {
        Some(Some(constant)) => constant.value.repr().unwrap_or_default().to_string(),
        _ => slot(operand.index),
    };
    let all = |operands: &[Operand]| operands.iter().map(show).collect::<Vec<_>>().join(", ");
    let operation = |symbol: &str, it: &Operation| {
        format!("{} = {} {symbol} {}", slot(it.to), show(&it.left), show(&it.right))
    };
    let word = |when: bool| if when { "if" } else { "unless" };
    match &program.ops[address] {
        Op::Move(to, from) => format!("{} = {}", slot(*to), show(from)),
        Op::Add(it) => operation("+", it),
        Op::Subtract(it) => operation("-", it),
        Op::Multiply(it) => operation("*", it),
        Op::Divide(it) => operation("/", it),
        Op::Remainder(it) => operation("%", it),
        Op::Other(operator, it) => operation(operator.symbol(), it),
        Op::Index { to, base, index } => format!("{} = {}[{}]", slot(*to), show(base), show(index)),
        Op::Follow { to, base, .. } => format!("{} = subscript of {}", slot(*to), show(base)),
        Op::Check { to, from, expected } => format!("{} = <{}>{}", slot(*to), expected.ty, show(from)),
        Op::Call { to, callee, args } => {
            let name = match &**callee {
                Callee::Builtin(head) => head.name.into(),
                Callee::Named(name, _) => name.text.to_string(),
                Callee::Value(function) => show(function),
            };
            format!("{} = {name}({})", slot(*to), all(args))
        }
        Op::Evaluate(to, _) => format!("{} = expression", slot(*to)),
        Op::Store(value, store) => {
            let targets: Vec<_> = store.targets.list.iter().map(|target| target.text.to_string()).collect();
            format!("store {} in {}", show(value), targets.join(", "))
        }
        Op::Jump(target) => format!("go to {target}"),
        Op::Test { value, when, target } => format!("go to {target} {} {}", word(*when), show(value)),
        Op::Compare { comparison, left, right, when, target, .. } => {
            let symbol = ["==", "!=", ">", ">=", "<", "<=", "=~", "!~", "is", "isnot"][*comparison as usize];
            format!("go to {target} {} {} {symbol} {}", word(*when), show(left), show(right))
        }
        Op::Round => "heed CTRL-C".into(),
        Op::StartRange(state, args) => format!("{} = start of range({})", slot(*state), all(args)),
        Op::StartItems(state, subject) => format!("{} = start of {}", slot(*state), show(subject)),
        Op::NextNumber { state, to, body } | Op::NextItem { state, to, body } => {
            format!("go to {body} with {} = next of {}", slot(*to), slot(*state))
        }
        Op::Statement(stmt) => format!("run {}", String::from_utf8_lossy(stmt.source.text())),
        Op::Return(value) => format!("return {}", show(value)),
    }
}
