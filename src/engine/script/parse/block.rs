//! Commands that hold other commands: `:if`, the loops, `:try` and `{ }`.

use super::Parser;
use crate::base::error::{Error, Result, bail, err, trailing_characters};
use crate::engine::pattern;
use crate::engine::script::Str;
use crate::engine::script::ast::{Block, Branch, Catch, Expr, Kind, Loop, Stmt, Targets, Try};

const MAX_BLOCK_NESTING: usize = 50;

/// A block that is being read.
#[derive(Clone, Copy, PartialEq)]
pub enum Open {
    If,
    While,
    For,
    Try,
    Braces,
    Lambda,
}

impl Open {
    fn is_closed_by(self, command: &str) -> bool {
        match self {
            Open::If => matches!(command, "elseif" | "else" | "endif"),
            Open::While | Open::For => matches!(command, "endwhile" | "endfor"),
            Open::Try => matches!(command, "catch" | "finally" | "endtry"),
            Open::Braces | Open::Lambda => command == "}",
        }
    }

    fn unclosed(self) -> Error {
        match self {
            Open::If => err!(171, "Missing :endif"),
            Open::While => err!(170, "Missing :endwhile"),
            Open::For => err!(170, "Missing :endfor"),
            Open::Try => err!(600, "Missing :endtry"),
            Open::Braces | Open::Lambda => err!(1026, "Missing }}"),
        }
    }
}

/// The error for a command that ends a block where there is none to end.
pub fn stray(command: &str) -> Option<Error> {
    Some(match command {
        "endif" => err!(580, ":endif without :if"),
        "else" => err!(581, ":else without :if"),
        "elseif" => err!(582, ":elseif without :if"),
        "endwhile" => err!(588, ":endwhile without :while"),
        "endfor" => err!(588, ":endfor without :for"),
        "catch" => err!(603, ":catch without :try"),
        "finally" => err!(606, ":finally without :try"),
        "endtry" => err!(602, ":endtry without :try"),
        "}" => err!(1128, "}} without {{"),
        _ => return None,
    })
}

impl Parser<'_> {
    /// The commands of a block, and the name of the one that ended it, whose argument is next.
    pub(super) fn block(&mut self, kind: Open) -> (Block, Option<&'static str>) {
        let mut block = Block::new();
        self.open.push(kind);
        let closer = loop {
            if !self.seek_command() {
                break None;
            }
            let start = self.mark();
            let closer = self.closing_command(&mut block);
            if let Some(closer) = closer.filter(|closer| kind.is_closed_by(closer)) {
                break Some(closer);
            }
            self.reset(start);
            // The end of an outer loop or `:try` ends this block too, with an error.
            let ends_outer =
                |closer: &str| self.open.iter().any(|open| *open != Open::If && open.is_closed_by(closer));
            if closer.is_some_and(ends_outer)
                || self.in_def() && closer == Some("endtry") && !self.open.contains(&Open::Try)
            {
                break None;
            }
            self.command(&mut block);
        };
        self.open.pop();
        (block, closer)
    }

    pub(super) fn fault(&self, command: &'static str, error: Error) -> Stmt {
        Stmt::implied(self.line(), command, Kind::Fault(error))
    }

    /// Checks that nothing follows a command that takes no argument.
    fn end_bare(&mut self, command: &'static str, faults: &mut Block) {
        if let Err(error) = self.end_command() {
            faults.push(self.fault(command, error));
            self.recover();
        }
    }

    /// An expression that ends its command. A fault in it counts only if it is evaluated.
    fn condition(&mut self) -> Expr {
        self.skip_blanks();
        self.anchor = self.line();
        self.whole_expression().and_then(|expr| self.end_command().map(|()| expr)).unwrap_or_else(|error| {
            self.recover();
            Expr::Line(self.line(), Box::new(Expr::Fault(error)))
        })
    }

    /// Reads the block that `command` opens. What is wrong with its structure goes to `faults`.
    pub(super) fn compound(&mut self, command: &'static str, faults: &mut Block) -> Result<Kind> {
        if self.open.len() >= MAX_BLOCK_NESTING {
            // There is no telling where so deep a nest ends, so nothing after it is read.
            while self.reader.advance() {}
            self.bump(usize::MAX);
            return Err(match command {
                "while" | "for" => err!(585, ":while/:for nesting too deep"),
                "try" => err!(601, ":try nesting too deep"),
                "if" => err!(579, ":if nesting too deep"),
                _ => err!(579, "block nesting too deep"),
            });
        }
        Ok(match command {
            "if" => self.conditional(faults),
            "while" => {
                let condition = self.condition();
                Kind::While(self.loop_body(Open::While, condition, faults))
            }
            "for" => {
                let (targets, items) = match self.loop_variables() {
                    Ok(targets) => (targets, self.condition()),
                    Err(error) => {
                        self.drop_line();
                        (Targets { list: Vec::new(), unpack: true, has_rest: false }, Expr::Fault(error))
                    }
                };
                Kind::For(Box::new(targets), self.loop_body(Open::For, items, faults))
            }
            "try" => Kind::Try(Box::new(self.attempt(faults))),
            _ => {
                let (block, closer) = self.block(Open::Braces);
                self.close(Open::Braces, closer, faults);
                Kind::Block(block)
            }
        })
    }

    fn close(&mut self, kind: Open, closer: Option<&'static str>, faults: &mut Block) {
        match closer {
            Some(command) => self.end_bare(command, faults),
            None => {
                let next = self.host.command_name(self.rest()).map_or("", |found| found.0);
                faults.push(self.fault(next, kind.unclosed()));
            }
        }
    }

    fn conditional(&mut self, faults: &mut Block) -> Kind {
        let (mut branches, mut otherwise, mut closer) = (Vec::new(), None, Some("elseif"));
        while let Some(command @ ("else" | "elseif")) = closer {
            let (line, mut body) = (self.line(), Block::new());
            let condition = (command == "elseif").then(|| self.condition());
            if condition.is_none() {
                self.end_bare(command, faults);
            }
            if otherwise.is_some() {
                let error = if condition.is_some() {
                    err!(584, ":elseif after :else")
                } else {
                    err!(583, "Multiple :else")
                };
                faults.push(self.fault(command, error));
            }
            let rest;
            (rest, closer) = self.block(Open::If);
            body.extend(rest);
            match condition {
                _ if otherwise.is_some() => {}
                Some(condition) => branches.push(Branch { line, condition, body }),
                None => otherwise = Some(body),
            }
        }
        self.close(Open::If, closer, faults);
        Kind::If { branches, otherwise }
    }

    fn loop_variables(&mut self) -> Result<Targets> {
        let missing_in = || err!(690, "Missing \"in\" after :for");
        self.seek_operand()?;
        if self.name_len() == 0 && !b"[{&$@".contains(&self.peek(0)) {
            return Err(missing_in());
        }
        let targets = self.targets()?;
        self.seek_operand()?;
        if !(self.blank_at(2) && self.eat("in")) {
            return Err(missing_in());
        }
        self.seek_operand().map(|()| targets)
    }

    fn loop_body(&mut self, kind: Open, subject: Expr, faults: &mut Block) -> Box<Loop> {
        let closures = self.closures;
        let (mut body, closer) = self.block(kind);
        match (kind, closer) {
            (Open::While, Some("endfor")) if !self.in_def() => {
                body.push(self.fault("endfor", err!(732, "Using :endfor with :while")))
            }
            (Open::For, Some("endwhile")) if !self.in_def() => {
                body.push(self.fault("endwhile", err!(733, "Using :endwhile with :for")))
            }
            (Open::While, Some(closer @ "endfor")) | (Open::For, Some(closer @ "endwhile")) => {
                body.extend(stray(closer).map(|error| self.fault(closer, error)));
            }
            // Without its end a loop never gets back to its start.
            (_, None) => body.push(Stmt::implied(self.line(), "break", Kind::Break)),
            _ => {}
        }
        self.close(kind, closer, faults);
        Box::new(Loop { subject, body, own_frame: (self.closures > closures).then(Vec::new) })
    }

    fn attempt(&mut self, faults: &mut Block) -> Try {
        self.end_bare("try", faults);
        let (body, mut closer) = self.block(Open::Try);
        let mut attempt = Try { body, ..Try::default() };
        while let Some(command @ ("catch" | "finally")) = closer {
            let line = self.line();
            let pattern = match command {
                "catch" if attempt.finally.is_some() => Err(err!(604, ":catch after :finally")),
                "catch" if self.vim9() && attempt.catches.iter().any(|catch| catch.pattern.is_none()) => {
                    Err(err!(1033, "Catch unreachable after catch-all"))
                }
                "catch" => self.catch_pattern(),
                _ if attempt.finally.is_some() => Err(err!(607, "Multiple :finally")),
                _ => self.end_command().map(|()| None),
            };
            if let Err(error) = &pattern {
                faults.push(self.fault(command, error.clone()));
                self.recover();
            }
            let body;
            (body, closer) = self.block(Open::Try);
            match pattern {
                Ok(pattern) if command == "catch" => attempt.catches.push(Catch { line, pattern, body }),
                Ok(_) => attempt.finally = Some(body),
                Err(_) => {}
            }
        }
        if self.vim9()
            && closer.is_some()
            && faults.is_empty()
            && attempt.catches.is_empty()
            && attempt.finally.is_none()
        {
            faults.push(self.fault("endtry", err!(1032, "Missing :catch or :finally")));
        }
        self.close(Open::Try, closer, faults);
        attempt
    }

    fn catch_pattern(&mut self) -> Result<Option<Str>> {
        self.skip_blanks();
        if self.at_command_end() {
            return Ok(None);
        }
        let delimiter = self.peek(0);
        let len = pattern::find_end(&self.rest()[1..], delimiter, true);
        if self.peek(len + 1) != delimiter {
            if self.in_def() {
                bail!(1067, "Separator mismatch: {}", self.here());
            }
            bail!(654, "Missing delimiter after search pattern: {}", &self.here()[1..]);
        }
        let pattern = self.rest()[1..=len].into();
        self.bump(len + 2);
        self.end_command().map(|()| Some(pattern))
    }

    pub(super) fn end_command(&mut self) -> Result {
        self.skip_blanks();
        if self.at_comment() {
            self.drop_line();
        }
        if self.vim9() && self.sees("#{") {
            bail!(1170, "Cannot use #{{ to start a comment");
        }
        if self.at_command_end() { Ok(()) } else { Err(trailing_characters(self.rest())) }
    }

    /// After a syntax error, only a `|` right there can be trusted to start another command.
    pub(super) fn recover(&mut self) {
        self.skip_blanks();
        if !self.sees("|") || self.sees("||") {
            self.drop_line();
        }
    }
}
