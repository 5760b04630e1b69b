//! What only Vim9 script has: statements without a command, `:import` and `:export`.

use bstr::ByteSlice;

use super::{Parser, is_name_byte, skip_blanks};
use crate::base::error::{Result, bail, err};
use crate::engine::script::ast::{Block, Declare, Expr, Kind, Stmt};

/// Commands that Vim9 script wants written in full.
const NEVER_SHORTENED: [&str; 23] = [
    "abstract",
    "enum",
    "interface",
    "type",
    "break",
    "catch",
    "const",
    "continue",
    "else",
    "elseif",
    "endfor",
    "endif",
    "endtry",
    "endwhile",
    "export",
    "finally",
    "finish",
    "import",
    "return",
    "throw",
    "var",
    "while",
    "enddef",
];

impl Parser<'_> {
    /// Whether an assignment or an expression is next, which in Vim9 script needs no command.
    pub(super) fn sees_statement(&mut self) -> bool {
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
            (_, b'<') if self.sees_generic_call() => true,
            (_, b'.') if is_name_byte(self.peek(len + 1)) => true,
            // `g:pattern:command` and `s:a:b:` are not allowed, so this is a variable.
            _ if self.peek(1) == b':' => true,
            _ => self.sees_assignment() || self.sees_method_call() && !self.sees_command_argument(),
        }
    }

    /// A command's name and more than `->`, as in `echo x->len()`.
    pub(super) fn sees_command_argument(&self) -> bool {
        !matches!(skip_blanks(&self.rest()[self.name_len()..]), [] | [b'-', b'>', ..] | [b'#', ..])
    }

    pub(super) fn looking_ahead(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let start = self.mark();
        let found = test(self);
        self.reset(start);
        found
    }

    pub(super) fn sees_assignment(&mut self) -> bool {
        let command = self.host.command_name(self.rest()).filter(|found| found.1 == self.name_len());
        // The argument of some commands may start with `=`. `normal` is also a likely name for a
        // variable, so there it takes the blank after the operator to tell.
        let needs_blank = match command {
            Some(("put" | "wincmd" | "redir", _)) => return false,
            other => matches!(other, Some(("normal", _))),
        };
        self.looking_ahead(|parser| {
            parser.targets().is_ok() && {
                parser.skip_blanks();
                parser.assignment_operator().is_some_and(|(_, len)| !needs_blank || parser.peek(len) == b' ')
            }
        })
    }

    pub(super) fn sees_method_call(&mut self) -> bool {
        self.looking_ahead(|parser| {
            parser.operand(false).is_ok() && {
                let indexed = matches!(parser.peek(0), b'[' | b'.') && parser.rest().contains_str("->");
                parser.skip_gap();
                indexed || parser.sees("->")
            }
        })
    }

    pub(super) fn sees_bare_operand(&mut self) -> bool {
        self.sees("[")
            || self.looking_ahead(|parser| parser.setting().is_ok() && parser.end_command().is_ok())
    }

    pub(super) fn statement(&mut self, stmt: &mut Stmt) -> Result<Kind> {
        if self.sees_assignment() {
            stmt.command = "var";
            return self.assignment(Declare::No);
        }
        stmt.command = "eval";
        self.effect()
    }

    /// An expression that is evaluated for what it does.
    pub(super) fn effect(&mut self) -> Result<Kind> {
        let start = self.mark();
        let expr = self.whole_expression()?;
        if matches!(expr, Expr::Const(_) | Expr::Var(_) | Expr::Option(_) | Expr::Env(_) | Expr::Register(_))
        {
            self.end_command()?;
            bail!(1207, "Expression without an effect: {}", self.since(&start));
        }
        Ok(Kind::Eval(expr))
    }

    /// Whether the line after a lone `{` starts with `key: `.
    pub(super) fn sees_dict_entry(&mut self) -> bool {
        self.skip_gap();
        let key = self.take_while(is_name_byte);
        key.len() > 1 && self.sees(": ")
    }

    pub(super) fn check_vim9_command(&self, name: &str, len: usize) -> Result {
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

    pub(super) fn export(&mut self) -> Result<Kind> {
        if !self.vim9() {
            bail!(1042, "Export can only be used in vim9script");
        }
        let name = self.host.command_name(self.rest()).map(|found| found.0);
        if self.in_def()
            || !matches!(
                name,
                Some(
                    "var"
                        | "final"
                        | "const"
                        | "def"
                        | "function"
                        | "abstract"
                        | "class"
                        | "enum"
                        | "interface"
                        | "type"
                )
            )
        {
            bail!(1043, "Invalid command after :export");
        }
        let mut block = Block::new();
        self.command(&mut block);
        match block.swap_remove(0) {
            Stmt { kind: Kind::Ex(_), .. } => bail!(1044, "Export with invalid argument"),
            inner => Ok(Kind::Export(Box::new(inner))),
        }
    }

    pub(super) fn import(&mut self) -> Result<Kind> {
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
}
