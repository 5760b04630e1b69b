//! User functions, and the scripts that they belong to.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ast::{Attributes, Block, Declare, Definition, Expr};
use super::bytecode::Program;
use super::class::Class;
use super::frame::{Frame, Layout};
use super::types::{Signature, Type};
use super::{Dict, Str};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::id::Origin;

#[derive(Clone)]
pub struct Function {
    /// Such as `Name`, `<SNR>3_name`, `lib#name`, `<lambda>7` or `12`.
    pub name: Str,
    pub definition: Rc<Definition>,
    pub origin: Origin,
    /// The script variables that it sees.
    pub space: Option<Rc<Namespace>>,
    /// The call whose local variables it sees.
    pub closure: Option<Rc<Frame>>,
    pub status: Cell<Status>,
    /// Its name now stands for another function.
    pub is_replaced: Cell<bool>,
    /// How many calls are running.
    pub calls: Cell<usize>,
    /// Which sourcing of its script defined it.
    pub generation: usize,
    pub version: u8,
    pub exported: bool,
    pub sandboxed: bool,
    /// Of a generic function, those that were made of it so far.
    pub instances: RefCell<Vec<Rc<Function>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Ready,
    Compiling,
    FailedToCompile,
    Deleted,
}

/// The body of a function, ready to run.
pub struct Code {
    pub body: Runnable,
    pub signature: Rc<Signature>,
}

pub enum Runnable {
    /// A legacy function.
    Tree(Block, Rc<Layout>),
    /// A `:def`.
    Program(Program),
}

impl Function {
    /// Its name without that of its script or class.
    pub fn short_name(&self) -> &bstr::BStr {
        let name = self
            .name
            .strip_prefix(b"<SNR>")
            .map_or(&self.name[..], |rest| rest.after(rest.span(|c| c != b'_') + 1));
        let head = name.upto(name.span(|c| c != b'<'));
        name[head.rfind_byte(b'.').map_or(0, |dot| dot + 1)..].as_bstr()
    }

    /// The class that it is a method of, or is defined inside one of.
    #[inline]
    pub fn class(&self) -> Option<&Rc<Class>> {
        self.space.as_ref()?.class.as_ref()
    }

    pub fn signature(&self) -> Rc<Signature> {
        let code = self.definition.code.borrow();
        code.as_ref()
            .map_or_else(|| Rc::new(self.definition.declared_signature()), |code| code.signature.clone())
    }
}

impl Definition {
    /// Its type as far as the text of its head tells.
    pub fn declared_signature(&self) -> Signature {
        if !self.has(Attributes::VIM9) {
            return Signature { params: None, required: 0, variadic: false, result: Type::Unknown };
        }
        let params = self.params.iter().map(|param| match (&param.ty, &param.default) {
            (None, Some((Expr::Const(value), _))) => Type::of(value),
            (ty, _) => ty.clone().unwrap_or_default(),
        });
        let rest = self.rest.iter().map(|param| param.ty.clone().unwrap_or(Type::list(Type::Any)));
        Signature {
            params: Some(params.chain(rest).collect()),
            required: self.required_args(),
            variadic: self.rest.is_some(),
            result: self.result.clone().unwrap_or(if self.has(Attributes::LAMBDA) {
                Type::Unknown
            } else {
                Type::Void
            }),
        }
    }
}

/// The variables of a script, or of one block or class of a Vim9 script.
#[derive(Default)]
pub struct Namespace {
    pub vars: Dict,
    pub declarations: RefCell<FxHashMap<Str, Declaration>>,
    pub parent: Option<Rc<Namespace>>,
    /// The class whose methods see this, and can reach its protected members.
    pub class: Option<Rc<Class>>,
}

#[derive(Clone)]
pub struct Declaration {
    pub ty: Type,
    pub kind: Declare,
    /// Which sourcing of the script made it.
    pub generation: usize,
    pub exported: bool,
}

impl Namespace {
    /// This one or the nearest around it that has the variable.
    pub fn owner(&self, name: &[u8]) -> Option<&Namespace> {
        std::iter::successors(Some(self), |space| space.parent.as_deref())
            .find(|space| space.vars.contains(name))
    }

    pub fn declaration(&self, name: &[u8]) -> Option<Declaration> {
        self.declarations.borrow().get(name).cloned()
    }
}

/// A file that was sourced, or that an `import autoload` has named.
#[derive(Default)]
pub struct Script {
    pub path: Vec<u8>,
    pub space: Rc<Namespace>,
    /// Each name that `:import` gave, with its script's number.
    pub imports: FxHashMap<Str, usize>,
    /// Which sourcing made those. A later one may make them again.
    pub imported_in: FxHashMap<Str, usize>,
    pub vim9: bool,
    /// `:scriptversion`
    pub version: u8,
    /// How often it was sourced.
    pub generation: usize,
    /// `lib#` for `autoload/lib.vim`, under which its exported items are global.
    pub autoload_prefix: Option<Str>,
    /// 'cpoptions' as it was before `:vim9script`.
    pub saved_cpoptions: Option<String>,
}
