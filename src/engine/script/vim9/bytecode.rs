//! The instructions that a `:def` is turned into. They work on the slots of its frame: first the
//! variables, then temporaries. What has no instruction of its own stays a piece of the syntax tree.

use std::rc::Weak;

use crate::engine::script::ast::{
    Binary, Comparison, Declare, Expectation, Expr, Name, Stmt, Subscript, Targets,
};
use crate::engine::script::function::Function;
use crate::engine::script::signature::Head;
use crate::engine::script::value::{Case, Entry};

pub type Slot = u32;
/// The number of an instruction.
pub type Address = u32;

/// A slot, or an index into the constants.
#[derive(Clone, Copy, PartialEq)]
pub struct Operand {
    pub index: u32,
    pub is_constant: bool,
}

impl From<Slot> for Operand {
    fn from(index: Slot) -> Operand {
        Operand { index, is_constant: false }
    }
}

/// `to = left operator right`
#[derive(Clone, Copy)]
pub struct Operation {
    pub to: Slot,
    pub left: Operand,
    pub right: Operand,
    /// It was written as `to += right`, which changes a list in place.
    pub updates: bool,
}

pub enum Callee {
    Builtin(&'static Head),
    /// With the function that the name stood for when the call was compiled.
    Named(Name, Weak<Function>),
    Value(Operand),
}

/// An assignment to anything but a plain local variable.
pub struct Store {
    pub targets: Targets,
    pub declare: Declare,
    pub operator: Option<Binary>,
    pub is_loop: bool,
    /// The container and the index, if the target is an item of a local variable.
    pub item: Option<(Slot, Operand)>,
}

#[repr(u8)]
pub enum Op {
    Move(Slot, Operand),
    Add(Operation),
    Subtract(Operation),
    Multiply(Operation),
    Divide(Operation),
    Remainder(Operation),
    Other(Binary, Operation),
    Index {
        to: Slot,
        base: Operand,
        index: Operand,
    },
    Follow {
        to: Slot,
        base: Operand,
        step: Box<Subscript>,
    },
    Check {
        to: Slot,
        from: Operand,
        expected: Box<Expectation>,
    },
    Call {
        to: Slot,
        callee: Box<Callee>,
        args: Box<[Operand]>,
    },
    Evaluate(Slot, Box<Expr>),
    Store(Operand, Box<Store>),
    Jump(Address),
    /// Jumps if the value's truth is `when`.
    Test {
        value: Operand,
        when: bool,
        target: Address,
    },
    /// Jumps if the outcome is `when`. For Numbers, bit 0, 1 or 2 of `orders` says so for less, equal or greater.
    Compare {
        comparison: Comparison,
        case: Option<Case>,
        left: Operand,
        right: Operand,
        when: bool,
        orders: u8,
        target: Address,
    },
    /// Where a loop heeds CTRL-C.
    Round,
    /// Puts the next number, how many are left and the stride in three slots.
    StartRange(Slot, Box<[Operand]>),
    /// Puts the list and the next index in two slots.
    StartItems(Slot, Operand),
    /// Each goes to `body` with the next value, if there is one.
    NextNumber {
        state: Slot,
        to: Slot,
        body: Address,
    },
    NextItem {
        state: Slot,
        to: Slot,
        body: Address,
    },
    /// The two instructions after it are where `:break` and `:continue` lead.
    Statement(Box<Stmt>),
    Return(Operand),
}

impl Op {
    pub fn binary(operator: Binary, it: Operation) -> Op {
        match operator {
            Binary::Add => Op::Add(it),
            Binary::Subtract => Op::Subtract(it),
            Binary::Multiply => Op::Multiply(it),
            Binary::Divide => Op::Divide(it),
            Binary::Remainder => Op::Remainder(it),
            _ => Op::Other(operator, it),
        }
    }

    pub fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Op::Jump(target)
            | Op::Test { target, .. }
            | Op::Compare { target, .. }
            | Op::NextNumber { body: target, .. }
            | Op::NextItem { body: target, .. } => Some(target),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Program {
    pub ops: Vec<Op>,
    /// The line and the command of each instruction.
    pub places: Vec<(usize, &'static str)>,
    /// In the form that slots have.
    pub constants: Vec<Option<Entry>>,
    /// How many slots are variables, and how many there are in all.
    pub variables: Slot,
    pub slots: Slot,
}
