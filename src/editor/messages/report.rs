//! The one place that decides whether an error is shown, silenced or thrown.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::base::bytes::cat;
use crate::base::error::{Error, Exception, Fault, Result};
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::script::runtime::{Failure, Running};
use crate::protocol::Request;
use crate::state::{Context, Scoped, opt};

impl Editor {
    /// Deals with an error after which the caller could go on. It comes back if it has to unwind.
    pub fn report(&mut self, error: Error) -> Result {
        let unwinds = error.unwinds().then(|| error.clone());
        self.note_error(error);
        self.script.trouble.pending.clone().or(unwinds).map_or(Ok(()), Err)
    }

    /// Deals with an error where there is nothing left to unwind.
    pub fn report_uncaught(&mut self, error: Error) {
        let is_interrupt = matches!(error.fault(), Fault::Interrupt);
        self.note_error(error);
        if is_interrupt && self.script.nesting == 0 {
            interrupt::clear();
            self.show_error(b"Interrupted");
        }
    }

    /// Shows an error or makes it an exception. A script that is running finds the outcome in
    /// `Trouble` when its command ends, so nothing is lost if the caller carries on.
    pub fn note_error(&mut self, error: Error) {
        let trouble = &mut self.script.trouble;
        match error.fault() {
            Fault::Beep => self.fail_key(),
            Fault::Reported => trouble.failed |= !self.state.is_under(Context::SILENT_ERRORS),
            Fault::Message { .. } => self.show_error(error.to_string().as_bytes()),
            Fault::Thrown(exception) if !self.state.is_under(Context::TRY) => self.show_uncaught(exception),
            Fault::Interrupt if trouble.pending.is_none() && self.script.nesting > 0 => {
                self.script.trouble.interrupted_at = self.script.throwpoint();
                self.script.trouble.pending = Some(error);
            }
            Fault::Thrown(_) if trouble.pending.is_none() => trouble.pending = Some(error),
            Fault::Interrupt | Fault::Thrown(_) | Fault::Cancelled => {}
        }
    }

    /// An exception that nothing catches is an error that ends all scripts.
    fn show_uncaught(&mut self, exception: &Exception) {
        let uncaught = [format!("E605: Exception not caught: {}", exception.value.as_bstr())];
        let (source, line) =
            exception.throwpoint.rsplit_once_str(", line ").unwrap_or((&exception.throwpoint, b""));
        let line = line.to_str_lossy().parse().unwrap_or(0);
        self.script.trouble.pending = None;
        for message in if exception.messages.is_empty() { &uncaught } else { exception.messages.as_slice() } {
            self.free_of(Context::SILENT_ERRORS, |ed| {
                ed.show_error_at(message.as_bytes(), source.to_vec(), line)
            });
        }
        self.script.trouble.pending = (self.script.nesting > 0).then(Error::reported);
    }

    pub fn show_error(&mut self, text: &[u8]) {
        if self.script.trouble.ignored.iter().any(|ignored| text.contains_str(ignored)) {
            return;
        }
        self.script.trouble.count += 1;
        if !self.is_under(Context::TRY) || self.is_under(Context::SILENT_ERRORS) {
            return self.show_error_at(text, self.script.stack_text(), self.script.line);
        }
        let (throwpoint, trace) = (self.script.throwpoint(), self.script.trace());
        let trouble = &mut self.script.trouble;
        let command =
            if trouble.command.is_empty() { String::new() } else { format!("({})", trouble.command) };
        let exception = Exception {
            value: cat!["Vim", command, ":", text],
            throwpoint,
            messages: vec![text.to_str_lossy().into()],
            trace,
        };
        if trouble.pending.is_none() {
            self.trace_exception("thrown", &exception);
            self.script.trouble.pending = Some(Fault::Thrown(Rc::new(exception)).into());
        }
    }

    /// Tells what happens to an exception, if 'verbose' is high enough.
    pub fn trace_exception(&mut self, what: &str, exception: &Exception) {
        let level = if matches!(what, "made pending" | "resumed") { 14 } else { 13 };
        self.trace(level, |_| cat!["Exception ", what, ": ", exception.value]);
    }

    fn show_error_at(&mut self, text: &[u8], source: Vec<u8>, line: usize) {
        self.script.set_vim("errmsg", text);
        let context = self.script.stack.last().map(|top| self.script.name_of(&top.running).to_vec());
        if let Some(expected) = &mut self.script.trouble.expected {
            expected.push(Failure {
                message: text.to_str_lossy().into(),
                line,
                context: context.unwrap_or_default(),
            });
        }
        if self.is_under(Context::SILENT_ERRORS) {
            return if !self.is_under(Context::HIDDEN_ERRORS) {
                self.capture_line(text)
            };
        }
        self.script.trouble.failed = true;
        self.script.trouble.shown += 1;
        self.typeahead.drop_mapped();
        if self.get(crate::state::opt::ERRORBELLS) {
            self.bell("error");
        }
        if self.script.trouble.expected.is_some() {
            return self.capture_line(text);
        }
        self.free_of(Context::SILENT, |ed| {
            ed.show_place(source, line);
            ed.remembered_message(text, ed.group("ErrorMsg"));
        });
        self.messages.has_error = true;
    }

    /// Says where an error is, as far as that differs from the last one.
    fn show_place(&mut self, source: Vec<u8>, line: usize) {
        let (last_source, last_line) =
            std::mem::replace(&mut self.script.trouble.last_place, (source.clone(), line));
        if source.is_empty() {
            return;
        }
        if source != last_source {
            self.remembered_message(
                &cat!["Error detected while processing ", source, ":"],
                self.group("ErrorMsg"),
            );
        }
        let has_lines = self
            .script
            .stack
            .last()
            .is_none_or(|top| !matches!(top.running, Running::Autocommand(..) | Running::Other(_)));
        if has_lines && line > 0 && (source != last_source || line != last_line) {
            self.remembered_message(format!("line {line:4}:").as_bytes(), self.group("LineNr"));
        }
    }

    /// Runs user code whose errors and exceptions are its own affair, such as a timer's callback.
    pub fn isolated<T>(&mut self, work: impl FnOnce(&mut Editor) -> Result<T>) -> Option<T> {
        let trouble = &mut self.script.trouble;
        let outer = (trouble.pending.take(), trouble.failed);
        let result = self.free_of(Context::TRY, |ed| work(ed).map_err(|error| ed.note_error(error)).ok());
        let trouble = &mut self.script.trouble;
        (trouble.pending, trouble.failed) = outer;
        result
    }

    /// Runs `work` as `:silent!` would.
    pub fn silently(&mut self, work: impl FnOnce(&mut Editor) -> Result) -> Result {
        self.under(Context::SILENT | Context::SILENT_ERRORS, |ed| work(ed).or_else(|error| ed.report(error)))
    }

    /// Runs `work` as if in a `:try`, and gives the message of what would be caught.
    pub fn caught<T>(
        &mut self,
        work: impl FnOnce(&mut Editor) -> Result<T>,
    ) -> std::result::Result<T, String> {
        let context = (self.context() | Context::TRY) - Context::SILENT_ERRORS;
        self.script.nesting += 1;
        let result = self.in_context(context, |ed| work(ed).map_err(|error| ed.note_error(error)));
        self.script.nesting -= 1;
        match self.script.trouble.pending.take() {
            Some(error) => Err(error.to_string()),
            None => result.map_err(|()| "The command failed".into()),
        }
    }

    /// Runs the code of an option such as 'foldexpr', whose errors are dropped unless 'debug' has `msg`.
    pub fn hushed<T: Default>(&mut self, work: impl FnOnce(&mut Editor) -> Result<T>) -> Result<T> {
        if self.has_item(opt::DEBUG, "msg") || self.has_item(opt::DEBUG, "throw") {
            return work(self);
        }
        let message = self.script.get_vim("errmsg");
        let result = self.under(Context::SILENT_ERRORS | Context::HIDDEN_ERRORS, |ed| {
            work(ed).or_else(|error| ed.report(error).map(|()| T::default()))
        });
        self.script.set_vim("errmsg", message);
        result
    }

    /// Runs `work` under a name that errors show, such as `BufRead Autocommands for "*"`.
    pub fn running<T>(&mut self, name: &[u8], work: impl FnOnce(&mut Editor) -> T) -> T {
        self.script.enter(Running::Other(name.into()));
        let result = work(self);
        self.script.leave();
        result
    }

    /// Runs `work` in the sandbox, if `sandboxed`.
    pub fn in_sandbox<T>(&mut self, sandboxed: bool, work: impl FnOnce(&mut Editor) -> T) -> T {
        self.under(Context::SANDBOX.when(sandboxed), work)
    }

    /// A key could not be carried out, so the rest of its mapping or macro is dropped.
    pub fn fail_key(&mut self) {
        if !self.is_under(Context::SILENT_ERRORS) {
            self.typeahead.drop_mapped();
            self.bell("error");
        }
    }

    /// Rings the bell, unless 'belloff' lists the cause.
    pub fn bell(&mut self, cause: &str) {
        self.messages.beeps += 1;
        if !self.is_under(Context::SILENT_ERRORS)
            && !self.has_item(opt::BELLOFF, cause)
            && !self.has_item(opt::BELLOFF, "all")
        {
            self.front_end.request(if self.state.get(opt::VISUALBELL) {
                Request::Flash
            } else {
                Request::Bell
            });
        }
    }
}
