//! The syntax tree that legacy and Vim9 script share.

mod definition;

use std::cell::Cell;
use std::rc::{Rc, Weak};

pub use definition::{Attributes, Body, ClassText, Definition, EnumValue, MethodText, Param, VariableText};

use super::function::Function;
use super::signature::Head;
use super::value::Case;
use super::{Str, Type, Value};
use crate::base::error::Error;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Dialect {
    #[default]
    Legacy,
    /// Vim9 script outside a function, which is checked as it runs.
    Vim9,
    /// The body of a `:def` or of a Vim9 lambda, which is checked before it runs.
    Def,
}

impl Dialect {
    pub fn is_vim9(self) -> bool {
        self != Dialect::Legacy
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Scope {
    /// No prefix.
    Implicit,
    Global,
    Script,
    Local,
    Argument,
    Buffer,
    Window,
    Tab,
    Vim,
}

/// The name of a variable or function.
#[derive(Clone)]
pub struct Name {
    /// As it was written.
    pub text: Str,
    pub scope: Scope,
    /// Without the scope. Empty for the scope's own dictionary.
    pub key: Str,
    /// The layout in which this was last looked up, and its slot there.
    pub slot: Cell<(u32, u32)>,
}

impl Name {
    pub fn new(text: &[u8]) -> Name {
        let scope = match text {
            [b'g', b':', ..] => Scope::Global,
            [b's', b':', ..] => Scope::Script,
            [b'l', b':', ..] => Scope::Local,
            [b'a', b':', ..] => Scope::Argument,
            [b'b', b':', ..] => Scope::Buffer,
            [b'w', b':', ..] => Scope::Window,
            [b't', b':', ..] => Scope::Tab,
            [b'v', b':', ..] => Scope::Vim,
            _ => Scope::Implicit,
        };
        let key = if scope == Scope::Implicit { text } else { &text[2..] };
        Name { text: text.into(), scope, key: key.into(), slot: Cell::default() }
    }
}

/// A variable of a `:def` function: how many frames out it lives, and its slot there.
#[derive(Clone, Copy, PartialEq)]
pub struct Local {
    pub depth: u32,
    pub slot: u32,
}

#[derive(Clone)]
pub enum Expr {
    Const(Value),
    Blob(Vec<u8>),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Dict(Vec<(Expr, Expr)>),
    /// `$"a{b}"`
    Interpolated(Vec<Expr>),
    Var(Box<Name>),
    /// A name with `{expr}` in it.
    Curly(Vec<Expr>),
    Local(Local),
    /// In a `:def`, an item of the script with this number.
    Imported(usize, Str),
    /// With its `g:` or `l:`, if any.
    Option(Str),
    Env(Str),
    Register(u8),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<[Expr; 2]>),
    Compare(Comparison, Option<Case>, Box<[Expr; 2]>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    /// `a ?? b`
    Fallback(Box<[Expr; 2]>),
    Conditional(Box<[Expr; 3]>),
    Call(Box<Call>),
    Chain(Box<Expr>, Vec<Subscript>),
    Lambda(Rc<Definition>),
    /// `<type>expr`, and the checks that compiling could not settle.
    Check(Box<Expr>, Box<Expectation>),
    /// An expression that starts on a later line than its command.
    Line(usize, Box<Expr>),
    /// A syntax error, which counts when it is reached.
    Fault(Error),
}

#[derive(Clone)]
pub struct Expectation {
    pub ty: Type,
    pub role: Role,
}

/// What a value is for, as a type error words it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Value,
    Argument(usize),
    Variable(usize),
}

#[derive(Clone)]
pub struct Call {
    pub callee: Expr,
    pub args: Vec<Expr>,
    /// The builtin function that the name stands for.
    pub builtin: Option<&'static Head>,
    /// The user function that the name stood for when a `:def` was compiled.
    pub function: Weak<Function>,
    /// The variables of a `:def` that an expression in one of the arguments can use.
    pub locals: Vec<(Str, Local)>,
}

#[derive(Clone)]
pub enum Subscript {
    Index(Expr),
    Slice(Option<Expr>, Option<Expr>),
    /// In legacy script this joins strings unless it follows a dictionary.
    Member(Str),
    Call(Vec<Expr>),
    /// `->name(args)`
    Method(Call),
    /// `<number, string>` after a generic function.
    Types(Vec<Type>),
    /// The method that `super.Name` stands for.
    Inherited(Rc<Function>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Not,
    Minus,
    Plus,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Concat,
    ShiftLeft,
    ShiftRight,
}

impl Binary {
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", ".", "<<", ">>"][self as usize]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
    Matches,
    NotMatches,
    Is,
    IsNot,
}

pub type Block = Vec<Stmt>;

#[derive(Clone)]
pub struct Stmt {
    pub line: usize,
    /// The name of the command, for the text of an exception.
    pub command: &'static str,
    /// A `|` and not a line break came before it.
    pub follows_bar: bool,
    pub kind: Kind,
    pub source: Source,
}

impl Stmt {
    /// Whether it is the error for a missing `:endif` or the like.
    pub fn is_unclosed_block(&self) -> bool {
        matches!(&self.kind, Kind::Fault(error) if matches!(error.number(), Some(170 | 171 | 600)))
    }

    /// One that has no text of its own.
    pub fn implied(line: usize, command: &'static str, kind: Kind) -> Stmt {
        Stmt { line, command, follows_bar: false, kind, source: Source::default() }
    }
}

/// Where a command is written, for the debugger.
#[derive(Clone, Default)]
pub struct Source {
    /// Its line, and where in that it starts.
    pub line: Str,
    pub start: u32,
    /// The numbers of its line and of the first of the comments before it.
    pub first: u32,
    pub last: u32,
}

impl Source {
    pub fn text(&self) -> &[u8] {
        self.line.get(self.start as usize..).unwrap_or_default()
    }

    pub fn lines(&self) -> std::ops::RangeInclusive<usize> {
        self.first as usize..=self.last as usize
    }
}

#[derive(Clone)]
pub enum Kind {
    Ex(Box<ExText>),
    Modified {
        modifiers: Str,
        dialect: Dialect,
        inner: Box<Stmt>,
    },
    Fault(Error),
    Assign(Box<Assign>),
    /// `:let` without a value.
    Show(Vec<Target>),
    Unlet {
        targets: Vec<Target>,
        bang: bool,
    },
    Lock {
        targets: Vec<Target>,
        depth: Option<usize>,
        lock: bool,
    },
    /// `:call` with a range.
    CallOver {
        range: Str,
        call: Expr,
    },
    Eval(Expr),
    Defer(Expr),
    Return(Option<Expr>),
    Throw(Expr),
    Echo(Echo, Vec<Expr>),
    If {
        branches: Vec<Branch>,
        otherwise: Option<Block>,
    },
    While(Box<Loop>),
    For(Box<Targets>, Box<Loop>),
    Try(Box<Try>),
    Block(Block),
    Break,
    Continue,
    Finish,
    Function {
        name: Expr,
        bang: bool,
        definition: Rc<Definition>,
    },
    Import {
        path: Expr,
        alias: Option<Str>,
        autoload: bool,
    },
    Export(Box<Stmt>),
    Class(Box<ClassText>),
    /// `:type`
    Alias(Str, Type),
    /// `:redir =>`, whose variable may be a local one.
    Redirect {
        target: Target,
        append: bool,
    },
}

/// A command that is not part of the language.
#[derive(Clone)]
pub struct ExText {
    pub text: Str,
    /// The lines that `:append` or `:lua <<` take.
    pub body: Option<Vec<Vec<u8>>>,
    /// In a `:def`, the `` `=expr` `` parts, with the text around them.
    pub pieces: Vec<Expr>,
    /// The variables of a `:def` that expressions in the command can use.
    pub locals: Vec<(Str, Local)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Echo {
    Line,
    NoBreak,
    Message,
    Error,
    Console,
    Window,
    Execute,
}

#[derive(Clone)]
pub struct Branch {
    pub line: usize,
    pub condition: Expr,
    pub body: Block,
}

#[derive(Clone)]
pub struct Loop {
    /// The condition, or what to go through.
    pub subject: Expr,
    pub body: Block,
    /// A function is defined in the body, so in a `:def` each round needs a frame of its own. Compiling
    /// puts the names of its variables here.
    pub own_frame: Option<Vec<Str>>,
}

/// Its clauses are blocks of commands, or in a `:def` their instructions.
#[derive(Clone, Default)]
pub struct Try<Clause = Block> {
    pub body: Clause,
    pub catches: Vec<Catch<Clause>>,
    pub finally: Option<Clause>,
}

#[derive(Clone)]
pub struct Catch<Clause = Block> {
    pub line: usize,
    pub pattern: Option<Str>,
    pub body: Clause,
}

/// Something that can be assigned to.
#[derive(Clone)]
pub struct Target {
    pub place: Expr,
    pub text: Str,
    pub ty: Option<Type>,
}

#[derive(Clone)]
pub struct Targets {
    pub list: Vec<Target>,
    /// They are in brackets.
    pub unpack: bool,
    /// The last one follows a `;`.
    pub has_rest: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Declare {
    /// `:let`, or a Vim9 assignment.
    No,
    Var,
    Final,
    Const,
}

#[derive(Clone)]
pub struct Assign {
    pub declare: Declare,
    pub targets: Targets,
    pub operator: Option<Binary>,
    pub value: Option<Expr>,
}
