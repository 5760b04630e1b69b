//! Telling one command from the next, and the language's own from the editor's.

use bstr::ByteSlice;

use super::block::{Open, stray};
use super::{Parser, Place, abbreviates, skip_blanks};
use crate::base::error::{Result, argument_required, bail, err};
use crate::engine::script::Str;
use crate::engine::script::Value;
use crate::engine::script::ast::{Block, Declare, Dialect, Echo, Expr, Kind, Source, Stmt, Subscript};

impl Parser<'_> {
    /// Goes to the start of the next command, if there is one.
    pub(super) fn seek_command(&mut self) -> bool {
        self.sought_from = self.line() + 1;
        loop {
            self.skip_blanks();
            let colons = self.rest().iter().take_while(|c| b": \t".contains(c)).count();
            let is_comment = self.at_comment() || !self.vim9() && self.peek(colons) == b'"';
            if is_comment || self.reader.place.line == 1 && self.sees("#!") {
                self.drop_line();
            }
            if self.eat("|") || self.eat("\n") {
                continue;
            }
            if !self.rest().is_empty() {
                return true;
            }
            if !self.open.is_empty() && self.reader.place.taken == self.reader.lines.len() {
                self.reader.lines.extend(self.host.next_line());
            }
            if !self.reader.advance() {
                return false;
            }
        }
    }

    /// Tells whether there were any.
    fn skip_colons(&mut self) -> bool {
        self.take_while(|c| b": \t".contains(&c)).contains(&b':')
    }

    /// In legacy script `:final` is short for `:finally`.
    fn command_name(&self) -> Option<(&'static str, usize)> {
        self.host
            .command_name(self.rest())
            .map(|(name, len)| (if name == "final" && !self.vim9() { "finally" } else { name }, len))
    }

    fn modifiers(&mut self) -> Str {
        self.take(self.host.modifiers_len(self.rest(), self.dialect()))
    }

    /// Takes the name of the next command if it ends a block or a part of one.
    pub(super) fn closing_command(&mut self, faults: &mut Block) -> Option<&'static str> {
        if self.vim9() && self.eat("}") {
            return Some("}");
        }
        self.skip_colons();
        let modifiers = self.modifiers();
        if !matches!(self.peek(0), b'e' | b'c' | b'f') || self.vim9() && self.sees_statement() {
            return None;
        }
        let (name, len) = self.command_name().filter(|(name, _)| stray(name).is_some())?;
        if self.vim9() && len < name.len() {
            faults.push(self.fault(name, err!(1065, "Command cannot be shortened: {}", self.here())));
        } else if self.vim9() && !modifiers.is_empty() && (self.in_def() || matches!(name, "else" | "endif"))
        {
            faults.push(self.fault(name, err!(1176, "Misplaced command modifier")));
        }
        self.bump(len);
        Some(name)
    }

    /// Reads one command into `block`, followed by the faults in the structure of its own blocks.
    pub(super) fn command(&mut self, block: &mut Block) {
        let before = &self.reader.place.text[..self.reader.place.at];
        let follows_bar = !skip_blanks(before).is_empty();
        self.anchor = self.line();
        let Place { text, at, .. } = &self.reader.place;
        let (first, last) = (self.sought_from.min(self.anchor) as u32, self.anchor as u32);
        let source = Source { line: text.clone(), start: *at as u32, first, last };
        let mut stmt =
            Stmt { line: self.anchor, command: "", follows_bar, kind: Kind::Block(Block::new()), source };
        let mut faults = Block::new();
        let outer = self.dialect();
        let parsed = self.modified_command(&mut stmt, &mut faults);
        self.reader.dialect = outer;
        if let Err(error) = parsed {
            (stmt.line, stmt.kind) = (self.line(), Kind::Fault(error));
            self.recover();
        }
        block.push(stmt);
        block.append(&mut faults);
    }

    fn modified_command(&mut self, stmt: &mut Stmt, faults: &mut Block) -> Result {
        let start = self.mark();
        let mut has_colon = self.skip_colons();
        let modifiers = self.modifiers();
        has_colon |= self.skip_colons() || modifiers.trim_ascii_end().ends_with(b":");
        let has_word = |name, shortest| {
            modifiers.split(|c| !c.is_ascii_alphanumeric()).any(|word| abbreviates(word, name, shortest))
        };
        let outer = self.dialect();
        if has_word("legacy", 3) {
            self.reader.dialect = Dialect::Legacy;
        } else if has_word("vim9cmd", 4) && !self.vim9() {
            self.reader.dialect = Dialect::Vim9;
        }
        if !modifiers.is_empty() && self.at_command_end() {
            match (outer, self.dialect()) {
                (Dialect::Legacy, Dialect::Legacy) => {}
                _ if has_word("vim9cmd", 4) => bail!(1164, "vim9cmd must be followed by a command"),
                (_, Dialect::Legacy) => bail!(1234, "legacy must be followed by a command"),
                _ => bail!(1082, "Command modifier without command"),
            }
        }
        let own = self.own_command(stmt, has_colon, outer, faults)?;
        if self.vim9() && !modifiers.is_empty() && matches!(own, Some(Kind::Try(_))) {
            bail!(1176, "Misplaced command modifier");
        }
        let is_own = own.is_some();
        stmt.kind = match own {
            Some(kind) => kind,
            None => self.editor_command(start, stmt.command)?,
        };
        let is_block = matches!(
            stmt.kind,
            Kind::If { .. } | Kind::While(_) | Kind::For(..) | Kind::Try(_) | Kind::Block(_)
        );
        if is_own && !is_block {
            self.end_command()?;
        }
        if is_own && !is_block && !modifiers.is_empty() || self.dialect() != outer {
            let modifiers = if is_own { modifiers } else { Str::EMPTY };
            stmt.kind = Kind::Modified {
                modifiers,
                dialect: self.dialect(),
                inner: Box::new(Stmt { source: Source::default(), ..stmt.clone() }),
            };
        }
        Ok(())
    }

    /// The command that is next, if it is part of the language.
    fn own_command(
        &mut self,
        stmt: &mut Stmt,
        has_colon: bool,
        outer: Dialect,
        faults: &mut Block,
    ) -> Result<Option<Kind>> {
        let start = self.mark();
        if self.vim9() {
            if self.sees("{")
                && self.looking_ahead(|parser| {
                    parser.eat("{") && parser.end_command().is_ok() && !parser.sees_dict_entry()
                })
            {
                self.bump(1);
                return self.compound("{", faults).map(Some);
            }
            if self.sees("}") {
                return Err(self.by_dialect(
                    err!(1025, "Using }} outside of a block scope"),
                    err!(1128, "}} without {{"),
                ));
            }
            if self.sees("#{") {
                bail!(1170, "Cannot use #{{ to start a comment");
            }
            if !has_colon && (self.sees("++") || self.sees("--")) {
                return self.increment().map(Some);
            }
            // A function's name may start with that of a command, as `autocmd_add()` does.
            let name_len = self.name_len();
            let is_no_command =
                self.command_name().is_none_or(|(_, len)| len < name_len && self.peek(name_len) == b'(');
            if (!has_colon || name_len > 0 && (self.peek(1) == b':' || is_no_command))
                && (self.sees_statement() || self.sees("{"))
            {
                return self.statement(stmt).map(Some);
            }
        }
        let range = self.take(self.host.range_len(self.rest()));
        if self.vim9() && !has_colon && !range.is_empty() {
            bail!(1050, "Colon required before a range: {}", start.text[start.at..].as_bstr());
        }
        self.skip_colons();
        let Some((name, len)) = self.command_name() else { return Ok(None) };
        stmt.command = name;
        if self.vim9() && name == "k" && !range.is_empty() {
            bail!(481, "No range allowed");
        } else if self.vim9() {
            self.check_vim9_command(name, len)?;
        } else if outer.is_vim9()
            && (stray(name).is_some()
                || matches!(name, "if" | "for" | "while" | "try" | "break" | "continue"))
        {
            bail!(1189, "Cannot use :legacy with this command: {}", self.here());
        }
        let text = Str::from(&start.text[start.at..]);
        self.bump(len);
        let bang = self.eat("!");
        self.skip_blanks();
        if !is_own(name)
            || matches!(name, "function" | "def") && !self.sees_definition()
            || name == "redir" && !self.sees("=>")
        {
            return Ok(None);
        }
        if !range.is_empty() && !matches!(name, "call" | "echowindow") {
            bail!(481, "No range allowed: {text}");
        }
        if bang
            && !matches!(
                name,
                "function" | "def" | "unlet" | "lockvar" | "unlockvar" | "call" | "return" | "redir"
            )
        {
            bail!(477, "No ! allowed: {text}");
        }
        match name {
            "if" | "while" | "for" | "try" => {
                self.reader.dialect = outer;
                self.compound(name, faults)
            }
            "call" if !range.is_empty() => Ok(Kind::CallOver { range, call: self.call_command()? }),
            "export" => self.export(),
            _ => self.simple_command(name, bang, &text),
        }
        .map(Some)
    }

    fn simple_command(&mut self, name: &'static str, bang: bool, text: &[u8]) -> Result<Kind> {
        if let Some(error) = stray(name) {
            return Err(if self.in_def() { error } else { error.about(text) });
        }
        let in_loop = self.open.iter().any(|open| matches!(open, Open::While | Open::For));
        let needs_argument = matches!(name, "call" | "defer" | "throw" | "unlet" | "lockvar" | "unlockvar");
        if needs_argument && matches!(self.peek(0), 0 | b'|') && !(self.in_def() && name == "throw") {
            return Err(argument_required().about(text));
        }
        Ok(match name {
            "let" => self.assignment(Declare::No)?,
            "var" if !self.vim9() => bail!(1124, "\":{name}\" cannot be used in legacy Vim script"),
            "var" => self.assignment(Declare::Var)?,
            "final" => self.assignment(Declare::Final)?,
            "const" => self.assignment(Declare::Const)?,
            "unlet" => Kind::Unlet { targets: self.target_list()?, bang },
            "lockvar" | "unlockvar" => self.lock(name == "lockvar", bang)?,
            "call" => Kind::Eval(self.call_command()?),
            "defer" if self.vim9() && self.sees("(") => {
                Kind::Defer(self.whole_expression().and_then(ends_in_call)?)
            }
            "defer" => Kind::Defer(self.call_command().and_then(ends_in_call)?),
            "eval" if self.vim9() => self.effect()?,
            "eval" => Kind::Eval(self.whole_expression()?),
            "throw" => Kind::Throw(self.whole_expression()?),
            "return" => {
                Kind::Return(if self.at_expressions_end() { None } else { Some(self.whole_expression()?) })
            }
            "break" if in_loop => Kind::Break,
            "break" => bail!(587, ":break without :while or :for: {}", text.as_bstr()),
            "continue" if in_loop => Kind::Continue,
            "continue" => bail!(586, ":continue without :while or :for: {}", text.as_bstr()),
            "finish" => Kind::Finish,
            "function" | "def" => self.function(name == "def", bang)?,
            "endfunction" | "enddef" => bail!(193, ":{name} not inside a function"),
            "import" => self.import()?,
            "abstract" | "class" | "enum" | "interface" => self.class(name)?,
            "type" => self.alias()?,
            "redir" => {
                self.bump(2);
                let append = self.eat(">");
                self.skip_blanks();
                Kind::Redirect { target: self.target()?, append }
            }
            "execute" => {
                let mut exprs = self.expressions();
                if let Some(Expr::Const(Value::Str(last))) = exprs.last_mut() {
                    *last = self.with_promised_lines(last);
                }
                Kind::Echo(Echo::Execute, exprs)
            }
            _ => Kind::Echo(echo_kind(name).unwrap_or(Echo::Line), self.expressions()),
        })
    }

    fn at_expressions_end(&self) -> bool {
        self.at_command_end() && !self.sees("\"")
    }

    /// The arguments of `:echo` and its kin. Those before a faulty one still count.
    fn expressions(&mut self) -> Vec<Expr> {
        let mut exprs = Vec::new();
        while !(self.at_expressions_end() || self.vim9() && self.sees("#")) {
            exprs.push(self.whole_expression().unwrap_or_else(|error| {
                self.recover();
                Expr::Line(self.line(), Box::new(Expr::Fault(error)))
            }));
            self.skip_blanks();
        }
        exprs
    }
}

fn ends_in_call(expr: Expr) -> Result<Expr> {
    match &expr {
        Expr::Chain(_, path) if !matches!(path.last(), Some(Subscript::Call(_))) => {
            bail!(488, "Trailing characters")
        }
        Expr::Chain(..) | Expr::Call(_) => Ok(expr),
        _ => bail!(107, "Missing parentheses: "),
    }
}

fn echo_kind(name: &str) -> Option<Echo> {
    Some(match name {
        "echo" => Echo::Line,
        "echon" => Echo::NoBreak,
        "echomsg" => Echo::Message,
        "echoerr" => Echo::Error,
        "echoconsole" => Echo::Console,
        "echowindow" => Echo::Window,
        "execute" => Echo::Execute,
        _ => return None,
    })
}

/// Whether the parser reads this command itself.
fn is_own(name: &str) -> bool {
    const OWN: [&str; 30] = [
        "abstract",
        "class",
        "enum",
        "interface",
        "type",
        "break",
        "call",
        "const",
        "continue",
        "def",
        "defer",
        "enddef",
        "endfunction",
        "eval",
        "export",
        "final",
        "finish",
        "for",
        "function",
        "if",
        "import",
        "let",
        "lockvar",
        "redir",
        "return",
        "throw",
        "try",
        "unlet",
        "unlockvar",
        "var",
    ];
    OWN.contains(&name) || name == "while" || echo_kind(name).is_some() || stray(name).is_some()
}
