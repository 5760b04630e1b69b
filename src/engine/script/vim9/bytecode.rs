//! The instructions that a `:def` is turned into. They work on the slots of its frame: first the
//! variables, then temporaries.

use std::rc::{Rc, Weak};

use super::class::Site;
use crate::base::error::Error;
use crate::engine::script::ast::{
    Binary, Comparison, Declare, Definition, Expectation, Local, Name, Role, Source, Stmt, Target, Targets,
    Try, Unary,
};
use crate::engine::script::function::Function;
use crate::engine::script::signature::Head;
use crate::engine::script::value::{Case, Entry};
use crate::engine::script::{Str, Type};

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
    #[inline]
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

/// Where to go on after a command.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Flow {
    #[default]
    Next,
    Break,
    Continue,
    /// The value is in `Runtime::returned`.
    Return,
    Finish,
}

pub enum Callee {
    /// With the variables that expressions in its arguments can use.
    Builtin(&'static Head, Vec<(Str, Local)>),
    /// With the function that the name stood for when the call was compiled.
    Named(Name, Weak<Function>),
    Value(Operand),
    /// After `->`, where the name of a function will do too.
    Piped(Operand),
    /// `operand.name()`
    Member(Operand, Site),
    /// `super.name()`
    Inherited(Operand, Rc<Function>),
}

/// What is read from outside the frame, or made of nothing.
pub enum Load {
    Variable(Name),
    Imported(usize, Str),
    Option(Str),
    Env(Str),
    Register(u8),
    Blob(Vec<u8>),
    Lambda(Rc<Definition>),
}

/// What is made of some operands.
#[derive(Clone, Copy)]
pub enum Literal {
    List,
    Tuple,
    /// Of keys and values in turn.
    Dict,
    Interpolated,
}

/// A subscript that is seldom met.
pub enum Step {
    Slice(Option<Operand>, Option<Operand>),
    Types(Vec<Type>),
    Inherited(Rc<Function>),
}

/// How a target gets its value.
#[derive(Clone, Copy)]
pub struct Binding {
    pub declare: Declare,
    pub operator: Option<Binary>,
    pub exported: bool,
    /// It is a variable of `:for`.
    pub is_loop: bool,
}

/// How many targets there are in `[a, b; rest]`.
#[derive(Clone, Copy)]
pub struct Unpacking {
    pub named: usize,
    pub has_rest: bool,
    pub is_loop: bool,
}

impl Unpacking {
    pub fn of(targets: &Targets, is_loop: bool) -> Unpacking {
        Unpacking {
            named: targets.list.len().saturating_sub(targets.has_rest.into()),
            has_rest: targets.has_rest,
            is_loop,
        }
    }
}

/// An assignment to anything but a plain local variable. The subscripts of its target are in slots.
pub struct Store {
    pub target: Target,
    pub binding: Binding,
    pub role: Role,
    pub shortcut: Option<Shortcut>,
}

/// A target that is directly in what a slot holds.
pub enum Shortcut {
    Item(Slot, Operand),
    Member(Slot, Site),
}

/// Instructions that run under some condition, and end in `Op::Leave` or `Op::Return`.
pub enum Region {
    Try(Try<Program>),
    /// A command with modifiers.
    Modified(Str, Program),
    /// The body of a loop with a closure in it, which gets a new frame for each round.
    Round(Program),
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
    Unary(Unary, Slot, Operand),
    /// Reads a variable of a frame around this one.
    Outer(Slot, Local),
    Load(Slot, Box<Load>),
    Make(Slot, Literal, Box<[Operand]>),
    Index {
        to: Slot,
        base: Operand,
        index: Operand,
    },
    Member {
        to: Slot,
        base: Operand,
        site: Box<Site>,
    },
    Follow {
        to: Slot,
        base: Operand,
        step: Box<Step>,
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
    Store(Operand, Box<Store>),
    /// Puts the items in this slot and those after it.
    Unpack(Slot, Operand, Unpacking),
    Jump(Address),
    /// Jumps if the value's truth is `when`.
    Test {
        value: Operand,
        when: bool,
        target: Address,
    },
    /// Jumps if the slot holds what `??` keeps.
    IfTruthy(Slot, Address),
    /// Jumps if whether the argument in the slot was given is `when`.
    IfGiven {
        slot: Slot,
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
    /// A command that holds no others, such as `:echo` or `:unlet`. Its operands are in slots.
    Command(Box<Stmt>),
    /// A command after `:legacy`, which is not compiled.
    Legacy(Box<Stmt>),
    /// The two instructions after it are where `:break` and `:continue` lead.
    Enter(Box<Region>),
    Leave(Flow),
    Return(Operand),
    Fail(Error),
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
            | Op::IfTruthy(_, target)
            | Op::IfGiven { target, .. }
            | Op::Test { target, .. }
            | Op::Compare { target, .. }
            | Op::NextNumber { body: target, .. }
            | Op::NextItem { body: target, .. } => Some(target),
            _ => None,
        }
    }
}

/// What an instruction is a part of.
#[derive(Clone, Default)]
pub struct Place {
    pub line: usize,
    pub command: &'static str,
    /// Where the command ends, for going on after an error under `:silent!`.
    pub resume: Address,
    /// For the debugger and the profiler, in the first instruction of a command: its text, and whether it follows a `|`.
    pub start: Option<Box<(Source, bool)>>,
}

#[derive(Default)]
pub struct Program {
    pub ops: Vec<Op>,
    pub places: Vec<Place>,
    /// In the form that slots have.
    pub constants: Vec<Option<Entry>>,
    /// Those of the slots that are variables.
    pub names: Rc<[Str]>,
    /// How many slots are variables, and how many there are in all.
    pub variables: Slot,
    pub slots: Slot,
}
