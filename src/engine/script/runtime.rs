//! Everything that scripts have defined, and where they are in running.

use std::rc::{Rc, Weak};
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;

use super::ast::Dialect;
use super::frame::{Frame, Layout};
use super::function::{Function, Script};
use super::parsed::Parsed;
use super::user_command::UserCommands;
use super::value::Entry;
use super::{Dict, Funcref, Str, Value};
use crate::base::error::{Error, Exception};
use crate::base::id::Origin;
use crate::base::key::Key;
use crate::base::pos::LineRange;

pub struct Runtime {
    pub globals: Dict,
    /// `v:`
    pub vim: Dict,
    pub functions: FxHashMap<Str, Rc<Function>>,
    /// Lambdas and numbered functions, which live as long as something refers to them.
    anonymous: FxHashMap<Str, Weak<Function>>,
    pub lambdas_made: usize,
    pub numbered_made: usize,
    /// Script number 1 is at index 0.
    pub scripts: Vec<Script>,
    /// The autoload files that were looked for already.
    pub autoloaded: Vec<Vec<u8>>,
    pub commands: UserCommands,
    pub expressions: Parsed<super::ast::Expr>,
    /// The lines that are one whole command.
    pub statements: Parsed<super::ast::Stmt>,
    pub frame: Rc<Frame>,
    /// The frames of calls that have ended, which are emptied and used again.
    spare_frames: Vec<Rc<Frame>>,
    /// The slots of a call of a `:def` that has needed no frame so far. Between calls they hold only numbers.
    pub loose_slots: Vec<Option<Entry>>,
    /// What is running, outermost first.
    pub stack: Vec<Activation>,
    /// The line that the innermost of `stack` is at.
    pub line: usize,
    pub trouble: Trouble,
    /// The folder that `bindtextdomain()` has given each package.
    pub text_domains: FxHashMap<Str, Vec<u8>>,
    /// The exceptions whose `:catch` is running.
    pub caught: Vec<Rc<Exception>>,
    /// How many commands that run commands are running.
    pub nesting: usize,
    pub call_depth: usize,
    /// About where the stack began.
    stack_base: usize,
    /// `v:key` and `v:val` of each `map()` or the like that is running.
    pub visited: Vec<[Value; 2]>,
    /// The lines that `:[range]call` gives to the function that it is about to call.
    pub call_range: Option<LineRange>,
    /// The value of the `:return` that is on its way out.
    pub returned: Value,
    /// The user command that just ran ended in `:return`.
    pub flow_returns: bool,
    /// How many commands the script that is being read has run.
    pub commands_run: usize,
    /// Lines of a buffer are being sourced again, and what they defined before stays.
    pub keeps_items: bool,
    /// The functions that options name, which must outlive the values that they came from.
    kept: FxHashMap<Str, Funcref>,
    /// A `:def` has used `:silent!`, under which the functions that it calls go on after an error.
    pub silenced_by_def: bool,
    /// The debugger, the profiler or 'verbose' wants to hear of each command.
    pub observed: bool,
    pub debugger: super::debugger::Debugger,
    pub profile: Option<super::profile::Profile>,
    /// The groups of the match that a `\=` expression is replacing, each as its lines.
    pub submatches: Vec<Vec<Vec<Str>>>,
    /// `:echohl`
    pub echo_highlight: Str,
    pub redirection: Option<Redirection>,
    /// What `test_override()` and `test_settime()` have set.
    pub overrides: FxHashMap<Str, i64>,
    pub random_seed: Option<[u32; 4]>,
    /// What `getchar()` gave last.
    pub last_key: Option<Key>,
}

/// Where `:redir` sends messages.
pub enum Redirection {
    File(std::fs::File),
    Register(u8),
    Variable(Box<super::ast::Target>, Rc<Frame>),
}

pub enum Running {
    Script(usize),
    Function(Rc<Function>),
    /// As a message names it, and where it was defined.
    Autocommand(Str, Origin),
    /// A modeline or the like, as a message names it.
    Other(Str),
}

pub struct Activation {
    pub running: Running,
    /// The line of the activation before this one.
    pub called_from: usize,
    /// The calls that `:defer` has put off.
    pub deferred: Vec<(Funcref, Vec<Value>)>,
}

/// What has gone wrong, and who is waiting for it.
#[derive(Default)]
pub struct Trouble {
    /// An error was shown, so what is left of the command line is skipped.
    pub failed: bool,
    /// An exception or interrupt that is on its way out.
    pub pending: Option<Error>,
    /// The name of the running command.
    pub command: &'static str,
    /// The errors since `assert_fails()` began, which are not shown.
    pub expected: Option<Vec<Failure>>,
    /// How many errors there have been, silenced ones too.
    pub count: usize,
    /// How many were not silenced or thrown.
    pub shown: usize,
    /// Errors with one of these in their text are dropped.
    pub ignored: Vec<Str>,
    /// Where CTRL-C was noticed, as `v:throwpoint` has it.
    pub interrupted_at: Vec<u8>,
    /// The source and line that the last error was said to be in.
    pub last_place: (Vec<u8>, usize),
}

pub struct Failure {
    pub message: String,
    pub line: usize,
    /// The name of the script or function.
    pub context: Vec<u8>,
}

/// How much of the core's 512 MB of stack scripts may use.
const STACK_BUDGET: usize = 400 << 20;

#[inline]
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Default for Runtime {
    fn default() -> Runtime {
        let globals = Dict::new();
        globals.mark_as_scope();
        Runtime {
            globals,
            vim: super::vim_variables::initial(),
            functions: FxHashMap::default(),
            anonymous: FxHashMap::default(),
            lambdas_made: 0,
            numbered_made: 0,
            scripts: Vec::new(),
            autoloaded: Vec::new(),
            commands: UserCommands::default(),
            expressions: Parsed::default(),
            statements: Parsed::default(),
            frame: Rc::default(),
            spare_frames: Vec::new(),
            loose_slots: Vec::new(),
            stack: Vec::new(),
            line: 0,
            trouble: Trouble::default(),
            text_domains: FxHashMap::default(),
            caught: Vec::new(),
            nesting: 0,
            call_depth: 0,
            stack_base: stack_position(),
            visited: Vec::new(),
            call_range: None,
            returned: Value::default(),
            flow_returns: false,
            commands_run: 0,
            keeps_items: false,
            kept: FxHashMap::default(),
            silenced_by_def: false,
            observed: false,
            debugger: Default::default(),
            profile: None,
            submatches: Vec::new(),
            echo_highlight: Str::EMPTY,
            redirection: None,
            overrides: FxHashMap::default(),
            random_seed: None,
            last_key: None,
        }
    }
}

impl Runtime {
    /// Sets `v:name`, even if scripts cannot.
    pub fn set_vim(&self, name: &str, value: impl Into<Value>) {
        self.vim.insert(name, value);
    }

    /// Sets `v:name` and gives the value that it had.
    pub fn swap_vim(&self, name: &str, value: impl Into<Value>) -> Value {
        let old = self.get_vim(name);
        self.vim.insert(name, value);
        old
    }

    pub fn get_vim(&self, name: &str) -> Value {
        self.vim.get(name).unwrap_or_default()
    }

    pub fn script(&self, number: usize) -> Option<&Script> {
        self.scripts.get(number.checked_sub(1)?)
    }

    pub fn script_mut(&mut self, number: usize) -> Option<&mut Script> {
        self.scripts.get_mut(number.checked_sub(1)?)
    }

    /// The place that is running, to remember with a mapping, an option or an autocommand.
    pub fn origin(&self) -> Origin {
        let line = self.frame.function.as_ref().map_or(0, |function| function.origin.line) + self.line;
        Origin { script: self.frame.script, line, vim9: self.frame.is_vim9() }
    }

    /// A frame for running what was defined at `origin`.
    pub fn frame_at(&self, origin: Origin) -> Frame {
        let dialect = if origin.vim9 { Dialect::Vim9 } else { Dialect::Legacy };
        let space = self.script(origin.script).map(|script| script.space.clone());
        Frame { script: origin.script, dialect: dialect.into(), space, ..Frame::default() }
    }

    /// A frame for a call. Only a legacy function has a `layout`.
    #[inline]
    pub fn frame_for(
        &mut self,
        function: &Rc<Function>,
        layout: Option<Rc<Layout>>,
        range: LineRange,
    ) -> Rc<Frame> {
        let mut shared = self.spare_frames.pop().unwrap_or_default();
        if let Some(frame) = Rc::get_mut(&mut shared) {
            frame.dialect.set(if layout.is_some() { Dialect::Legacy } else { Dialect::Def });
            frame.version.set(function.version);
            (frame.function, frame.script, frame.space, frame.parent) = (
                Some(function.clone()),
                function.origin.script,
                function.space.clone(),
                function.closure.clone(),
            );
            (frame.layout, frame.range) = (layout, range);
        }
        shared
    }

    /// A frame for one round of a loop in the `:def` that `outer` runs.
    pub fn frame_within(&mut self, outer: &Rc<Frame>) -> Rc<Frame> {
        let mut shared = self.spare_frames.pop().unwrap_or_default();
        if let Some(frame) = Rc::get_mut(&mut shared) {
            let (slots, function) = (frame.slots.take().into(), outer.function.clone());
            *frame = Frame { slots, function, parent: Some(outer.clone()), ..outer.sibling(Dialect::Def) };
        }
        shared
    }

    /// Takes back the frame of a call that has ended, unless a closure still needs it.
    #[inline]
    pub fn retire(&mut self, mut shared: Rc<Frame>) {
        let Some(frame) = Rc::get_mut(&mut shared) else { return super::value::watch_frame(&shared) };
        frame.slots.get_mut().clear();
        frame.args.get_mut().clear();
        (frame.function, frame.parent) = (None, None);
        frame.locals.take();
        self.spare_frames.push(shared);
    }

    #[inline]
    pub fn enter(&mut self, running: Running) {
        self.stack.push(Activation {
            running,
            called_from: std::mem::take(&mut self.line),
            deferred: Vec::new(),
        });
    }

    #[inline]
    pub fn leave(&mut self) {
        self.line = self.stack.pop().map_or(0, |activation| activation.called_from);
    }

    /// The time, unless `test_settime()` has fixed it.
    pub fn now(&self) -> SystemTime {
        let fixed =
            self.overrides.get(&b"time"[..]).map(|seconds| Duration::from_secs(seconds.unsigned_abs()));
        fixed.and_then(|age| SystemTime::UNIX_EPOCH.checked_add(age)).unwrap_or_else(SystemTime::now)
    }

    #[inline]
    pub fn is_stack_low(&self) -> bool {
        self.stack_base.abs_diff(stack_position()) > STACK_BUDGET
    }

    /// Forgets all that was running.
    pub fn abandon(&mut self) {
        (self.frame, self.trouble) = Default::default();
        (self.nesting, self.call_depth, self.line, self.silenced_by_def) = (0, 0, 0, false);
        self.stack.clear();
        self.caught.clear();
        self.visited.clear();
        self.submatches.clear();
    }

    pub fn function(&self, name: &[u8]) -> Option<Rc<Function>> {
        self.functions.get(name).cloned().or_else(|| self.anonymous.get(name)?.upgrade())
    }

    /// Keeps a function alive for an option to name, and gives that name.
    pub fn keep(&mut self, func: &Funcref) -> Str {
        // What a partial has bound is not in its name, so each gets a name of its own.
        let name = if func.is_partial {
            format!("{}#{}", func.name, self.kept.len()).into()
        } else {
            func.name.clone()
        };
        self.kept.insert(name.clone(), func.clone());
        name
    }

    pub fn kept_as(&self, name: &[u8]) -> Option<&Funcref> {
        self.kept.get(name)
    }

    pub fn add_anonymous(&mut self, function: &Rc<Function>) {
        if self.anonymous.len() == self.anonymous.capacity() {
            self.anonymous.retain(|_, function| function.strong_count() > 0);
            self.anonymous.reserve(self.anonymous.len() + 16);
        }
        self.anonymous.insert(function.name.clone(), Rc::downgrade(function));
    }

    pub fn name_of<'a>(&'a self, running: &'a Running) -> &'a [u8] {
        match running {
            Running::Script(number) => self.script(*number).map_or(&[], |script| &script.path),
            Running::Function(function) => &function.name,
            Running::Autocommand(name, _) | Running::Other(name) => name,
        }
    }

    /// The chain of what is running, such as `script a.vim[3]..function F[1]..G`.
    pub fn stack_text(&self) -> Vec<u8> {
        let (mut text, mut last_kind) = (Vec::new(), "script ");
        for (at, activation) in self.stack.iter().enumerate() {
            if at > 0 && activation.called_from > 0 {
                text.extend(format!("[{}]", activation.called_from).bytes());
            }
            let kind = match activation.running {
                Running::Script(_) => "script ",
                Running::Function(_) => "function ",
                Running::Autocommand(..) | Running::Other(_) => "",
            };
            text.extend(if at > 0 { ".." } else { "" }.bytes());
            text.extend(if kind == std::mem::replace(&mut last_kind, kind) { "" } else { kind }.bytes());
            text.extend(self.name_of(&activation.running));
        }
        text
    }

    /// What `v:throwpoint` is for an exception thrown now.
    pub fn throwpoint(&self) -> Vec<u8> {
        let mut text = self.stack_text();
        if !text.is_empty() && self.line > 0 {
            text.extend(format!(", line {}", self.line).bytes());
        }
        text
    }
}
