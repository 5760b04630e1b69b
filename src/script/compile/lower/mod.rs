//! From the checked tree of a `:def` to its instructions. Nothing of it is left for the tree walker.

mod expr;
mod statement;

use std::rc::Rc;

use crate::engine::script::ast::{Attributes, Definition, Expr, Local, Stmt};
use crate::engine::script::bytecode::{Address, Flow, Op, Operand, Place, Program, Slot};
use crate::engine::script::value::Entry;
use crate::engine::script::{Str, Value};

/// Stands for an address until all are known.
type Label = Address;

/// The slot of `this` in a method.
const THIS: Slot = 0;

#[derive(Default)]
struct Lowering {
    program: Program,
    labels: Vec<Address>,
    /// Of the next instruction.
    place: Place,
    /// The first temporary that is not in use.
    free: Slot,
    /// The temporaries below this are never used again.
    kept: Slot,
    /// Where `:break` and `:continue` lead in the innermost loop.
    exits: [Label; 2],
    /// In a constructor, what every `:return` gives.
    this: Option<Local>,
}

/// `defaults` has the checked default of each parameter, and `names` the names of the variables.
pub fn function(definition: &Definition, defaults: &[Option<Expr>], body: &[Stmt], names: &[Str]) -> Program {
    let this = definition.has(Attributes::CONSTRUCTOR).then_some(Local { depth: 0, slot: THIS });
    Lowering::with_frame(names, this).finished(|lowering| {
        let first = Slot::from(definition.has(Attributes::METHOD));
        for ((param, default), slot) in definition.params.iter().zip(defaults).zip(first..) {
            match (default, param.member()) {
                (Some(default), _) => {
                    lowering.if_given(slot, false, |lowering| lowering.evaluate(default, slot))
                }
                (None, Some(member)) => {
                    lowering.if_given(slot, true, |lowering| lowering.set_member(member, slot))
                }
                (None, None) => {}
            }
        }
        lowering.block(body);
        lowering.leave_function(None);
    })
}

/// The slot of a variable of this very frame.
fn own_slot(expr: &Expr) -> Option<Slot> {
    if let Expr::Local(Local { depth: 0, slot }) = expr { Some(*slot) } else { None }
}

impl Lowering {
    fn with_frame(names: &[Str], this: Option<Local>) -> Lowering {
        let variables = names.len() as Slot;
        let program = Program { names: Rc::from(names), variables, slots: variables, ..Program::default() };
        Lowering { program, free: variables, this, ..Lowering::default() }
    }

    /// The instructions that `fill` emits, and after them a way out for each end that they can come to.
    fn finished(mut self, fill: impl FnOnce(&mut Lowering)) -> Program {
        let [end, on_break, on_continue] = [(); 3].map(|()| self.label());
        (self.exits, self.place.resume) = ([on_break, on_continue], end);
        fill(&mut self);
        self.place.start = None;
        for (label, flow) in [(end, Flow::Next), (on_break, Flow::Break), (on_continue, Flow::Continue)] {
            let is_used = |op: &mut Op| op.target_mut().is_some_and(|target| *target == label);
            if flow == Flow::Next || self.program.ops.iter_mut().any(is_used) {
                self.set(label);
                self.emit(Op::Leave(flow));
            }
        }
        let Lowering { mut program, labels, .. } = self;
        let resumes = program.places.iter_mut().map(|place| &mut place.resume);
        program
            .ops
            .iter_mut()
            .filter_map(Op::target_mut)
            .chain(resumes)
            .for_each(|it| *it = labels[*it as usize]);
        program
    }

    /// Instructions of their own that work on the same frame.
    fn region(&mut self, fill: impl FnOnce(&mut Lowering)) -> Program {
        let Program { names, variables, .. } = &self.program;
        let program =
            Program { names: names.clone(), variables: *variables, slots: self.free, ..Program::default() };
        let place = Place { start: None, ..self.place.clone() };
        let region = Lowering { program, place, free: self.free, this: self.this, ..Lowering::default() }
            .finished(fill);
        self.program.slots = self.program.slots.max(region.slots);
        region
    }

    fn if_given(&mut self, slot: Slot, when: bool, then: impl FnOnce(&mut Lowering)) {
        let target = self.label();
        self.place.line = 1;
        self.emit(Op::IfGiven { slot, when: !when, target });
        then(self);
        self.set(target);
    }

    fn emit(&mut self, op: Op) {
        self.program.ops.push(op);
        let start = self.place.start.take();
        self.program.places.push(Place { start, ..self.place.clone() });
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
}
