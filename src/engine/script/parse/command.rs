//! Telling one command from the next, and the language's own from the editor's.

use bstr::ByteSlice;

use super::block::{Open, stray};
use super::{Parser, Place, Reader, abbreviates, is_name_byte, skip_blanks};
use crate::base::error::{Result, argument_required, bail, err};
use crate::engine::script::Str;
use crate::engine::script::ast::{Block, Declare, Dialect, Echo, ExText, Expr, Kind, Stmt, Subscript};

/// Commands that Vim9 script wants written in full.
const NEVER_SHORTENED: [&str; 19] = [
    "break", "catch", "const", "continue", "else", "elseif", "endfor", "endif", "endtry", "endwhile",
    "export", "finally", "finish", "import", "return", "throw", "var", "while", "enddef",
];

impl Parser<'_> {
    /// Goes to the start of the next command, if there is one.
    pub(super) fn seek_command(&mut self) -> bool {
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
        let mut stmt = Stmt { line: self.anchor, command: "", follows_bar, kind: Kind::Block(Block::new()) };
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
                (Dialect::Legacy, _) => bail!(1164, "vim9cmd must be followed by a command"),
                (_, Dialect::Legacy) => bail!(1234, "legacy must be followed by a command"),
                _ => bail!(1082, "Command modifier without command"),
            }
        }
        let own = self.own_command(stmt, has_colon, outer, faults)?;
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
            stmt.kind = Kind::Modified { modifiers, dialect: self.dialect(), inner: Box::new(stmt.clone()) };
        }
        Ok(())
    }

    /// Whether an assignment or an expression is next, which in Vim9 script needs no command.
    fn sees_statement(&mut self) -> bool {
        let len = self.name_len();
        match (self.peek(0), self.peek(len)) {
            (b'(' | b'"', _) => true,
            (b'\'', _)
                if self.rest().len() > 4
                    && self.looking_ahead(|parser| {
                        parser.expression().is_ok() && parser.end_command().is_ok()
                    }) =>
            {
                true
            }
            (b'\'' | b'0'..=b'9' | b'[' | b'{', _) if self.sees_method_call() => true,
            (b'[' | b'&' | b'$' | b'@', _) => {
                self.sees_assignment() || self.sees_method_call() || self.sees_bare_operand()
            }
            _ if len == 0 => false,
            (_, b'(' | b'[') => true,
            (_, b'.') if is_name_byte(self.peek(len + 1)) => true,
            // `g:pattern:command` and `s:a:b:` are not allowed, so this is a variable.
            _ if self.peek(1) == b':' => true,
            _ => self.sees_assignment() || self.sees_method_call() && !self.sees_command_argument(),
        }
    }

    /// A command's name and more than `->`, as in `echo x->len()`.
    fn sees_command_argument(&self) -> bool {
        !matches!(skip_blanks(&self.rest()[self.name_len()..]), [] | [b'-', b'>', ..] | [b'#', ..])
    }

    fn looking_ahead(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let start = self.mark();
        let found = test(self);
        self.reset(start);
        found
    }

    fn sees_assignment(&mut self) -> bool {
        // `:put = expr` and the like are commands, unless they look wholly like an assignment.
        let is_command = self.host.command_name(self.rest()).is_some_and(|(name, len)| {
            len == self.name_len() && (name == "put" || name == "wincmd" || name == "redir")
        });
        !is_command
            && self.looking_ahead(|parser| {
                parser.targets().is_ok() && {
                    parser.skip_blanks();
                    parser.assignment_operator().is_some()
                }
            })
    }

    fn sees_method_call(&mut self) -> bool {
        self.looking_ahead(|parser| {
            parser.operand(false).is_ok() && {
                let indexed = matches!(parser.peek(0), b'[' | b'.') && parser.rest().contains_str("->");
                parser.skip_gap();
                indexed || parser.sees("->")
            }
        })
    }

    fn sees_bare_operand(&mut self) -> bool {
        self.sees("[")
            || self.looking_ahead(|parser| parser.setting().is_ok() && parser.end_command().is_ok())
    }

    fn statement(&mut self, stmt: &mut Stmt) -> Result<Kind> {
        if self.sees_assignment() {
            stmt.command = "var";
            return self.assignment(Declare::No);
        }
        stmt.command = "eval";
        self.effect()
    }

    /// An expression that is evaluated for what it does.
    fn effect(&mut self) -> Result<Kind> {
        let start = self.mark();
        let expr = self.whole_expression()?;
        if matches!(expr, Expr::Const(_) | Expr::Var(_) | Expr::Option(_) | Expr::Env(_) | Expr::Register(_))
        {
            self.end_command()?;
            bail!(1207, "Expression without an effect: {}", self.since(&start));
        }
        Ok(Kind::Eval(expr))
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
            if (!has_colon || self.name_len() > 0 && (self.peek(1) == b':' || self.command_name().is_none()))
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

    /// Whether the line after a lone `{` starts with `key: `.
    fn sees_dict_entry(&mut self) -> bool {
        self.skip_gap();
        let key = self.take_while(is_name_byte);
        key.len() > 1 && self.sees(": ")
    }

    fn check_vim9_command(&self, name: &str, len: usize) -> Result {
        if len < name.len() && NEVER_SHORTENED.contains(&name) {
            bail!(1065, "Command cannot be shortened: {}", self.here());
        }
        if name == "k" && is_name_byte(self.peek(1)) {
            return Err(self
                .by_dialect(err!(476, "Invalid command"), err!(492, "Not an editor command"))
                .about(self.rest()));
        }
        if matches!(name, "append" | "change" | "insert" | "k" | "open" | "t" | "xit") {
            bail!(1100, "Command not supported in Vim9 script (missing :var?): {}", self.here());
        }
        if name == "let" {
            bail!(1126, "Cannot use :let in Vim9 script");
        }
        let takes_symbols = matches!(
            name,
            "substitute"
                | "smagic"
                | "snomagic"
                | "global"
                | "vglobal"
                | "!"
                | "&"
                | "~"
                | "<"
                | ">"
                | "@"
                | "="
                | "*"
                | "z"
                | "read"
                | "write"
                | "put"
                | "move"
                | "copy"
                | "sort"
                | "vimgrep"
                | "lvimgrep"
                | "cd"
                | "mark"
                | "wincmd"
        );
        if !takes_symbols && !self.blank_at(len) && !b"!|".contains(&self.peek(len)) {
            bail!(1144, "Command \"{name}\" is not followed by white space: {}", self.here());
        }
        Ok(())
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
            "redir" => {
                self.bump(2);
                let append = self.eat(">");
                self.skip_blanks();
                Kind::Redirect { target: self.target()?, append }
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
        while !self.at_expressions_end() && !(self.vim9() && self.sees("#")) {
            exprs.push(self.whole_expression().unwrap_or_else(|error| {
                self.recover();
                Expr::Line(self.line(), Box::new(Expr::Fault(error)))
            }));
            self.skip_blanks();
        }
        exprs
    }

    fn export(&mut self) -> Result<Kind> {
        if !self.vim9() {
            bail!(1042, "Export can only be used in vim9script");
        }
        let name = self.host.command_name(self.rest()).map(|found| found.0);
        if self.in_def() || !matches!(name, Some("var" | "final" | "const" | "def" | "function")) {
            bail!(1043, "Invalid command after :export");
        }
        let mut block = Block::new();
        self.command(&mut block);
        match block.swap_remove(0) {
            Stmt { kind: Kind::Ex(_), .. } => bail!(1044, "Export with invalid argument"),
            inner => Ok(Kind::Export(Box::new(inner))),
        }
    }

    fn import(&mut self) -> Result<Kind> {
        let autoload = self.blank_at(8) && self.eat("autoload");
        self.skip_blanks();
        let path = self.whole_expression()?;
        let before = self.mark();
        self.skip_gap();
        if !(self.blank_at(2) && self.eat("as")) {
            self.reset(before);
            return Ok(Kind::Import { path, alias: None, autoload });
        }
        self.skip_gap();
        let alias = self.take_while(is_name_byte);
        if alias.first().is_none_or(u8::is_ascii_digit) || !self.blank_at(0) {
            bail!(1047, "Syntax error in import: {alias}{}", self.here());
        }
        Ok(Kind::Import { path, alias: Some(alias), autoload })
    }

    /// A command of the editor, from `start` on, with the lines that belong to it.
    fn editor_command(&mut self, start: Place, name: &str) -> Result<Kind> {
        let argument = self.mark();
        let embeds = matches!(name, "lua" | "ruby" | "mzscheme" | "perl" | "tcl") || name.starts_with("py");
        let has_heredoc = embeds && self.sees("<<");
        self.reset(start);
        let mut text = self.take(self.host.command_len(self.rest(), self.dialect()).max(1));
        let mut body = None;
        if has_heredoc {
            self.reset(argument);
            self.bump(2);
            body = Some(self.verbatim_lines(Some("."))?.0);
        } else if matches!(name, "append" | "insert" | "change") {
            let has_lines = self.reader.place.taken < self.reader.lines.len() || self.sees("\n");
            body = has_lines
                .then(|| std::iter::from_fn(|| self.raw_line().filter(|line| line != ".")).collect());
        } else if name == "loadkeymap" {
            body = Some(std::iter::from_fn(|| self.raw_line()).collect());
        } else if matches!(name, "command" | "autocmd") && text.trim_ascii_end().ends_with(b" {") {
            self.command_block(&mut text)?;
        }
        let pieces = if self.in_def()
            && !matches!(name, "command" | "autocmd" | "substitute" | "global" | "vglobal")
        {
            self.backtick_pieces(&text)?
        } else {
            Vec::new()
        };
        let body = body.map(|lines: Vec<Str>| lines.iter().map(|line| line.to_vec()).collect());
        Ok(Kind::Ex(Box::new(ExText { text, body, pieces, locals: Vec::new() })))
    }

    /// Appends the lines of the `{ }` block of `:command` or `:autocmd`.
    fn command_block(&mut self, text: &mut Str) -> Result {
        while let Some(line) = self.raw_line() {
            text.append(b"\n");
            text.append(&line);
            if skip_blanks(&line).starts_with(b"}") {
                return Ok(());
            }
        }
        bail!(1026, "Missing }}")
    }

    fn backtick_pieces(&mut self, mut text: &[u8]) -> Result<Vec<Expr>> {
        let mut pieces = Vec::new();
        while let Some((before, after)) = text.split_once_str("`=") {
            let mut reader = Reader::new(vec![after.into()], Dialect::Def);
            let (expr, rest) = Parser::new(self.host, &mut reader).leading_expression()?;
            if !rest.starts_with(b"`") {
                bail!(1083, "Missing backtick");
            }
            pieces.extend([Expr::Const(before.into()), expr]);
            text = &after[after.len() - rest.len() + 1..];
        }
        pieces.extend((!pieces.is_empty()).then(|| Expr::Const(text.into())));
        Ok(pieces)
    }
}

fn ends_in_call(expr: Expr) -> Result<Expr> {
    match &expr {
        Expr::Chain(_, path) if !matches!(path.last(), Some(Subscript::Call(_))) => {
            bail!(488, "Trailing characters")
        }
        _ => Ok(expr),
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
    const OWN: [&str; 25] = [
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
