//! The script machine. Every line of Ex commands and every expression runs through here.

mod calling;
pub mod classes;
pub mod compile;
mod echo;
mod import;
mod inspect;
mod machine;
pub mod observe;
pub mod redirect;
pub mod source;
mod types;
mod variables;
mod walk;

use std::rc::Rc;

pub use call::{add_deferred, call_with_self, check_can_defer};
pub use calling::{call, generics};
use calling::{define, invoke};
pub use compile::signature_of;

pub use inspect::{function_exists, function_named, is_locked, names_only_variable, variable_exists};
pub use place::check_entry;
pub use variable::buffer_variables;
use variables::{assign, vim_variable};
pub use variables::{place, setting, variable};
pub use vim_variable::refresh_all as refresh_vim_variables;
pub use walk::eval;
use walk::exec;

use crate::base::bytes;
use crate::base::bytes::Scan;
use crate::base::error::{Error, Result, bail};
use crate::base::id::Origin;
use crate::editor::{Editor, MoreLines};
use crate::engine::pattern::{Flags, Pattern};
use crate::engine::script::ast::{Dialect, Expr, Kind, Name, Stmt};
pub use crate::engine::script::bytecode::Flow;
use crate::engine::script::frame::Frame;
use crate::engine::script::parse::{Host, Parser, Reader};
use crate::engine::script::signature::Head;
use crate::engine::script::value::{Case, Style};
use crate::engine::script::{Funcref, Object, Str, Value};
use crate::os::file::attributes;
use crate::state::{State, opt};

/// How deep commands may run commands, unless 'maxfuncdepth' is higher.
const MAX_NESTING: usize = 200;

struct Commands<'a, 'b> {
    ed: &'a mut Editor,
    more: Option<&'a mut MoreLines<'b>>,
}

impl Host for Commands<'_, '_> {
    fn modifiers_len(&self, text: &[u8], dialect: Dialect) -> usize {
        (self.ed.hooks.commands.modifiers_len)(text, dialect)
    }

    fn range_len(&self, text: &[u8]) -> usize {
        (self.ed.hooks.commands.range_len)(text)
    }

    fn command_name(&self, text: &[u8]) -> Option<(&'static str, usize)> {
        (self.ed.hooks.commands.find)(text)
    }

    fn command_len(&self, text: &[u8], dialect: Dialect) -> usize {
        (self.ed.hooks.commands.command_len)(self.ed, text, dialect)
    }

    fn builtin(&self, name: &[u8]) -> Option<&'static Head> {
        self.ed.builtin(name)
    }

    fn ignore_after_function(&mut self, text: &[u8]) {
        if self.ed.get(opt::VERBOSE) > 0 {
            self.ed.warn(bytes::cat!["W22: Text found after :endfunction: ", text]);
        }
    }

    fn next_line(&mut self) -> Option<Str> {
        self.more.as_mut()?(self.ed).map(Str::from)
    }
}

fn reader_for(frame: &Frame, lines: Vec<Str>) -> Reader {
    let mut reader = Reader::new(lines, frame.dialect.get());
    reader.version = frame.version.get();
    reader
}

/// Parses a piece of text as the running script would.
pub fn parse<T>(ed: &mut Editor, text: &[u8], read: impl FnOnce(&mut Parser) -> T) -> T {
    let mut reader = reader_for(&dynamic_frame(ed), vec![text.into()]);
    read(&mut Parser::new(&mut Commands { ed, more: None }, &mut reader))
}

/// The frame for text that is made at run time, which cannot see the variables of a `:def`.
pub fn dynamic_frame(ed: &Editor) -> Rc<Frame> {
    let frame = &ed.script.frame;
    if frame.dialect.get() == Dialect::Def { Rc::new(frame.sibling(Dialect::Vim9)) } else { frame.clone() }
}

#[inline(always)]
pub fn in_frame<T>(ed: &mut Editor, frame: &Rc<Frame>, work: impl FnOnce(&mut Editor) -> T) -> T {
    let outer = std::mem::replace(&mut ed.script.frame, frame.clone());
    let result = work(ed);
    ed.script.frame = outer;
    result
}

/// Runs `work` as if it stood at `origin`. What was typed runs where the editor happens to be.
pub fn at_origin<T>(ed: &mut Editor, origin: Origin, work: impl FnOnce(&mut Editor) -> T) -> T {
    let frame =
        if origin == Origin::default() { dynamic_frame(ed) } else { Rc::new(ed.script.frame_at(origin)) };
    in_frame(ed, &frame, work)
}

/// Runs `work` outside whatever function or script is running.
pub fn at_top_level<T>(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> T) -> T {
    in_frame(ed, &Rc::new(ed.script.frame_at(Origin::default())), work)
}

/// Counts a level of nesting. Whatever is still unwinding ends with the outermost level.
fn nested<T>(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> Result<T>) -> Result<T> {
    if ed.script.nesting >= MAX_NESTING && ed.script.nesting >= ed.get(opt::MAXFUNCDEPTH)
        || ed.script.is_stack_low()
    {
        bail!(169, "Command too recursive");
    }
    ed.script.nesting += 1;
    observe::refresh(ed);
    let failed = std::mem::take(&mut ed.script.trouble.failed);
    let result = work(ed);
    ed.script.nesting -= 1;
    ed.script.trouble.failed |= failed;
    if ed.script.nesting == 0 {
        (ed.script.trouble.pending, ed.script.trouble.failed) = (None, false);
    }
    result
}

/// Runs all that `reader` has. After an error the rest of the line is skipped, and in Vim9 script the
/// rest of the text. `counts_lines` is false for text that stands in for one line of a script.
fn run_reader(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    mut reader: Reader,
    mut more: Option<MoreLines>,
    counts_lines: bool,
) -> Result<Flow> {
    if let Some(pending) = &ed.script.trouble.pending {
        return Err(pending.clone());
    }
    reader.fixed_line = (!counts_lines).then_some(ed.script.line);
    nested(ed, |ed| {
        let mut failed = false;
        while let Some(block) =
            Parser::new(&mut Commands { ed, more: more.as_mut() }, &mut reader).next_commands()
        {
            for stmt in &block {
                if failed && stmt.follows_bar {
                    continue;
                }
                failed = match exec::statement(ed, frame, stmt) {
                    Ok(Flow::Next) => false,
                    Err(_) if ed.script.trouble.pending.is_none() && !frame.is_vim9() => true,
                    outcome => return outcome,
                };
                // Before `:vim9script` there may be an `:if` that finishes where Vim9 script is missing.
                ed.script.commands_run += usize::from(!matches!(stmt.kind, Kind::If { .. }));
            }
            reader.dialect = frame.dialect.get();
            reader.version = frame.version.get();
        }
        if failed { Err(Error::reported()) } else { Ok(Flow::Next) }
    })
}

/// Runs text as `:execute` does.
pub fn run_text(ed: &mut Editor, text: Str) -> Result<Flow> {
    let frame = dynamic_frame(ed);
    let reader = reader_for(&frame, vec![text]);
    in_frame(ed, &frame, |ed| run_reader(ed, &frame, reader, None, false))
}

/// Runs a line of Ex commands as if it stood at `origin`. Its errors have been reported.
pub fn run_line(ed: &mut Editor, text: &[u8], origin: Origin) -> Result {
    run_block(ed, text, origin, &mut |_| None)
}

/// The same, with `more` for the further lines of a block that it opens.
pub fn run_block(ed: &mut Editor, text: &[u8], origin: Origin, more: MoreLines) -> Result {
    // The `{ }` block of `:command` and `:autocmd` is Vim9 script.
    let origin = Origin { vim9: origin.vim9 || text.starts_with(b"{\n"), ..origin };
    // What the editor puts together may start with a range, which Vim9 script wants after a colon.
    let colon: &[u8] = if origin == Origin::default()
        && ed.script.frame.is_vim9()
        && (ed.hooks.commands.range_len)(
            text.after((ed.hooks.commands.modifiers_len)(text, Dialect::Vim9)).skip_white(),
        ) > 0
    {
        b":"
    } else {
        b""
    };
    at_origin(ed, origin, |ed| {
        let frame = ed.script.frame.clone();
        let text = Str::concat(colon, text);
        match single_command(ed, &frame, &text) {
            Some(stmt) => nested(ed, |ed| exec::statement(ed, &frame, &stmt)).map(drop),
            None => run_reader(ed, &frame, reader_for(&frame, vec![text]), Some(more), false).map(drop),
        }
    })
}

/// The one simple command that a line is, if it is no more.
fn single_command(ed: &mut Editor, frame: &Frame, text: &Str) -> Option<Rc<Stmt>> {
    if ed.script.trouble.pending.is_some() || ed.script.observed {
        return None;
    }
    if let Some(known) = ed.script.statements.get(text, frame).filter(|known| known.line == ed.script.line) {
        return Some(known);
    }
    if text.iter().any(|c| b"|\n".contains(c)) {
        return None;
    }
    let mut reader = reader_for(frame, vec![text.clone()]);
    reader.fixed_line = Some(ed.script.line);
    let [stmt] =
        <[Stmt; 1]>::try_from(Parser::new(&mut Commands { ed, more: None }, &mut reader).all_commands())
            .ok()?;
    let is_simple = match &stmt.kind {
        // Whether a quote starts a comment depends on how a user command is defined at the time.
        Kind::Ex(command) => command.body.is_none() && !frame.is_vim9() && !text.contains(&b'"'),
        other => matches!(other, Kind::Assign(_) | Kind::Eval(_) | Kind::Echo(..)),
    };
    let stmt = is_simple.then(|| Rc::new(stmt))?;
    ed.script.statements.put(text, frame, stmt.clone());
    Some(stmt)
}

/// Runs a line that was typed. `more` asks for the further lines of a block that it opens.
pub fn run_typed(ed: &mut Editor, text: &[u8], more: MoreLines) -> Result {
    // What `feedkeys()` types for a Vim9 script is Vim9 script too, unlike what `:normal` types.
    let is_fed = ed.typeahead.scripted > 0 && ed.typeahead.in_normal_command == 0;
    let frame = if ed.script.frame.is_vim9() {
        Rc::new(ed.script.frame.sibling(if is_fed { Dialect::Vim9 } else { Dialect::Legacy }))
    } else {
        ed.script.frame.clone()
    };
    // The range that `:` puts there in Visual mode may be followed by modifiers.
    let text = match text
        .strip_prefix(b"'<,'>")
        .map(|rest| rest.split_at((ed.hooks.commands.modifiers_len)(rest, Dialect::Legacy)))
    {
        Some((modifiers @ [_, ..], command)) => bytes::cat![modifiers, " '<,'>", command].into(),
        _ => Str::from(text),
    };
    let colon: &[u8] =
        if frame.is_vim9() && (ed.hooks.commands.range_len)(text.skip_white()) > 0 { b":" } else { b"" };
    let mut reader = reader_for(&frame, vec![Str::concat(colon, &text)]);
    reader.joins_lines = false;
    let overwrites = ed.messages.overwrites && ed.typeahead.in_normal_command > 0;
    let outer = std::mem::replace(&mut ed.messages.overwrites, overwrites);
    let result = in_frame(ed, &frame, |ed| run_reader(ed, &frame, reader, Some(more), false).map(drop));
    ed.messages.overwrites = outer;
    result
}

/// Runs lines as `execute()` does with a list.
pub fn run_lines(ed: &mut Editor, lines: Vec<Str>) -> Result {
    let frame = dynamic_frame(ed);
    let reader = reader_for(&frame, lines);
    in_frame(ed, &frame, |ed| run_reader(ed, &frame, reader, None, false).map(drop))
}

/// An expression that is parsed once and evaluated many times.
pub struct Expression {
    expr: Rc<Expr>,
    frame: Rc<Frame>,
}

impl Expression {
    pub fn new(ed: &mut Editor, text: &[u8]) -> Result<Expression> {
        let frame = dynamic_frame(ed);
        let expr = match ed.script.expressions.get(text, &frame) {
            Some(expr) => expr,
            None => {
                let expr = Rc::new(parse(ed, text, |parser| parser.only_expression())?);
                ed.script.expressions.put(text, &frame, expr.clone());
                expr
            }
        };
        Ok(Expression { expr, frame })
    }

    /// The expression at the start of `text`, and the rest.
    pub fn leading(ed: &mut Editor, text: &[u8]) -> Result<(Expression, Str)> {
        let (expr, rest) = parse(ed, text, |parser| parser.leading_expression())?;
        Ok((Expression { expr: Rc::new(expr), frame: dynamic_frame(ed) }, rest))
    }

    pub fn evaluate(&self, ed: &mut Editor) -> Result<Value> {
        let line = ed.script.line;
        let result = nested(ed, |ed| in_frame(ed, &self.frame, |ed| eval::eval(ed, &self.frame, &self.expr)));
        ed.script.line = line;
        result
    }
}

pub fn evaluate(ed: &mut Editor, text: &[u8], origin: Origin) -> Result<Value> {
    at_origin(ed, origin, |ed| Expression::new(ed, text)?.evaluate(ed))
}

/// A Funcref, or the function that a string names here, in a form that can be kept and called later.
pub fn callback(ed: &Editor, value: &Value) -> Result<Funcref> {
    let name = match value {
        Value::Func(func) => return Ok(func.clone()),
        Value::Str(name) => Name::new(name),
        _ => bail!(921, "Invalid callback argument"),
    };
    let frame = &ed.script.frame;
    match (variable::funcref(ed, frame, &name), call::find(ed, frame, &name)) {
        (Some(func), _) => Ok(func),
        (None, Some(function)) => Ok(call::reference(&function)),
        (None, None) => import::function_in(ed, frame, &name.text)
            .map_or_else(|| call::full_name(frame, &name).map(Funcref::named), Ok),
    }
}

/// Calls a function, given as a name or a reference.
pub fn call(ed: &mut Editor, function: &Value, args: Vec<Value>) -> Result<Value> {
    let func = callback(ed, function)?;
    nested(ed, |ed| call_with_self(ed, &func, &mut { args }, None))
}

/// Makes the calls that all running functions have deferred, and ends `:redir`. For when the editor exits.
pub fn finish_up(ed: &mut Editor) {
    (0..ed.script.stack.len()).rev().for_each(|level| invoke::run_deferred(ed, level));
    ed.isolated(redirect::end);
    ed.isolated(observe::write_report);
    attributes::remove_temporary_files();
}

/// A value as text, in which each object that has a `string()` method speaks for itself.
pub fn written(ed: &mut Editor, value: &Value, style: Style, dialect: Dialect) -> Result<Str> {
    value.written(style, dialect, &mut |object| described(ed, object))
}

pub fn described(ed: &mut Editor, object: &Object) -> Result<Option<Str>> {
    classes::ask(ed, object, "string")?.map(|text| text.to_str()).transpose()
}

/// A pattern as functions and `=~` read it: 'magic' and 'smartcase' do not apply.
pub fn pattern(state: &State, source: &[u8], case: Case) -> Result<Rc<Pattern>> {
    let flags = Flags {
        ignore_case: case == Case::Ignore,
        last_substitute: state.search.expanded_replacement.as_deref(),
        old_engine: state.get(opt::REGEXPENGINE) == 1,
        ..Flags::default()
    };
    Pattern::cached(source, flags)
}

pub fn matches(state: &State, text: &[u8], source: &[u8], case: Case) -> Result<bool> {
    pattern(state, source, case)?.is_match(text, &state.surroundings())
}
