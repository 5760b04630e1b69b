//! Instructions as text, for `:disassemble`.

use crate::engine::script::Str;
use crate::engine::script::bytecode::{
    Callee, Flow, Literal, Load, Op, Operand, Operation, Program, Region, Slot, Step,
};

/// Each instruction, with the line that it comes from. Those of a region follow it, indented.
pub fn instructions(program: &Program) -> Vec<(usize, String)> {
    let mut lines = Vec::new();
    for (address, (op, place)) in program.ops.iter().zip(&program.places).enumerate() {
        lines.push((place.line, format!("{address:4} {}", Listing(program).instruction(op))));
        let Op::Enter(region) = op else { continue };
        for (title, clause) in clauses(region) {
            lines.extend(title.map(|title| (place.line, format!("     {title}"))));
            lines.extend(instructions(clause).into_iter().map(|(line, text)| (line, format!("    {text}"))));
        }
    }
    lines
}

fn clauses(region: &Region) -> Vec<(Option<&'static str>, &Program)> {
    match region {
        Region::Modified(_, body) | Region::Round(body) => vec![(None, body)],
        Region::Try(attempt) => {
            let catches = attempt.catches.iter().map(|catch| (Some("catch"), &catch.body));
            let finally = attempt.finally.iter().map(|body| (Some("finally"), body));
            [(None, &attempt.body)].into_iter().chain(catches).chain(finally).collect()
        }
    }
}

struct Listing<'a>(&'a Program);

impl Listing<'_> {
    /// Variables have their names, and temporaries a `$` and a number.
    fn slot(&self, slot: Slot) -> String {
        self.0.names.get(slot as usize).map_or(format!("${slot}"), Str::to_string)
    }

    fn show(&self, operand: &Operand) -> String {
        match self.0.constants.get(operand.index as usize).filter(|_| operand.is_constant) {
            Some(Some(constant)) => constant.value.repr().unwrap_or_default().to_string(),
            _ => self.slot(operand.index),
        }
    }

    fn all(&self, operands: &[Operand]) -> String {
        operands.iter().map(|operand| self.show(operand)).collect::<Vec<_>>().join(", ")
    }

    fn callee(&self, callee: &Callee) -> String {
        match callee {
            Callee::Builtin(head, _) => head.name.into(),
            Callee::Named(name, _) => name.text.to_string(),
            Callee::Value(function) | Callee::Piped(function) => self.show(function),
            Callee::Inherited(_, function) => function.name.to_string(),
            Callee::Member(base, site) => format!("{}.{}", self.show(base), site.name),
        }
    }

    fn step(&self, step: &Step) -> String {
        let bound = |bound: &Option<Operand>| self.all(bound.as_slice());
        match step {
            Step::Slice(first, last) => format!("[{} : {}]", bound(first), bound(last)),
            Step::Types(types) => {
                format!("<{}>", types.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
            }
            Step::Inherited(function) => format!(" with {}", function.name),
        }
    }

    fn instruction(&self, op: &Op) -> String {
        let (slot, show) = (|slot: &Slot| self.slot(*slot), |operand| self.show(operand));
        let operation = |symbol: &str, it: &Operation| {
            format!("{} = {} {symbol} {}", slot(&it.to), self.show(&it.left), self.show(&it.right))
        };
        let word = |when: &bool| if *when { "if" } else { "unless" };
        match op {
            Op::Move(to, from) => format!("{} = {}", slot(to), show(from)),
            Op::Add(it) => operation("+", it),
            Op::Subtract(it) => operation("-", it),
            Op::Multiply(it) => operation("*", it),
            Op::Divide(it) => operation("/", it),
            Op::Remainder(it) => operation("%", it),
            Op::Other(operator, it) => operation(operator.symbol(), it),
            Op::Unary(operator, to, operand) => {
                format!("{} = {}{}", slot(to), ["!", "-", "+"][*operator as usize], show(operand))
            }
            Op::Outer(to, local) => format!("{} = ${} of frame {}", slot(to), local.slot, local.depth),
            Op::Load(to, load) => format!("{} = {}", slot(to), loaded(load)),
            Op::Make(to, Literal::List, parts) => format!("{} = [{}]", slot(to), self.all(parts)),
            Op::Make(to, Literal::Tuple, parts) => format!("{} = ({})", slot(to), self.all(parts)),
            Op::Make(to, Literal::Dict, parts) => format!("{} = {{{}}}", slot(to), self.all(parts)),
            Op::Make(to, Literal::Interpolated, parts) => {
                format!("{} = text of {}", slot(to), self.all(parts))
            }
            Op::Index { to, base, index } => format!("{} = {}[{}]", slot(to), show(base), show(index)),
            Op::Member { to, base, site } => format!("{} = {}.{}", slot(to), show(base), site.name),
            Op::Follow { to, base, step } => format!("{} = {}{}", slot(to), show(base), self.step(step)),
            Op::Check { to, from, expected } => format!("{} = <{}>{}", slot(to), expected.ty, show(from)),
            Op::Call { to, callee, args } => {
                format!("{} = {}({})", slot(to), self.callee(callee), self.all(args))
            }
            Op::Store(value, store) => format!("store {} in {}", show(value), store.target.text),
            Op::Unpack(first, value, _) => format!("{}... = items of {}", slot(first), show(value)),
            Op::Jump(target) => format!("go to {target}"),
            Op::Test { value, when, target } => format!("go to {target} {} {}", word(when), show(value)),
            Op::IfTruthy(value, target) => format!("go to {target} if {} is truthy", slot(value)),
            Op::IfGiven { slot: argument, when, target } => {
                format!("go to {target} {} {} was given", word(when), slot(argument))
            }
            Op::Compare { comparison, left, right, when, target, .. } => {
                let symbol =
                    ["==", "!=", ">", ">=", "<", "<=", "=~", "!~", "is", "isnot"][*comparison as usize];
                format!("go to {target} {} {} {symbol} {}", word(when), show(left), show(right))
            }
            Op::Round => "heed CTRL-C".into(),
            Op::StartRange(state, args) => format!("{} = start of range({})", slot(state), self.all(args)),
            Op::StartItems(state, subject) => format!("{} = start of {}", slot(state), show(subject)),
            Op::NextNumber { state, to, body } | Op::NextItem { state, to, body } => {
                format!("go to {body} with {} = next of {}", slot(to), slot(state))
            }
            Op::Command(stmt) => format!("run :{}", stmt.command),
            Op::Legacy(stmt) => format!("run :legacy {}", stmt.command),
            Op::Enter(region) => match &**region {
                Region::Try(_) => "try".into(),
                Region::Modified(modifiers, _) => format!("with {modifiers}"),
                Region::Round(_) => "in a new frame".into(),
            },
            Op::Leave(Flow::Break) => "leave for the end of the loop".into(),
            Op::Leave(Flow::Continue) => "leave for the next round".into(),
            Op::Leave(Flow::Next | Flow::Return | Flow::Finish) => "leave".into(),
            Op::Return(value) => format!("return {}", show(value)),
            Op::Fail(error) => format!("fail with {error}"),
        }
    }
}

fn loaded(load: &Load) -> String {
    match load {
        Load::Variable(name) => name.text.to_string(),
        Load::Imported(script, name) => format!("{name} of script {script}"),
        Load::Option(name) => format!("&{name}"),
        Load::Env(name) => format!("${name}"),
        Load::Register(name) => format!("@{}", char::from(*name)),
        Load::Blob(bytes) => format!("blob of {} bytes", bytes.len()),
        Load::Lambda(_) => "closure".into(),
    }
}
