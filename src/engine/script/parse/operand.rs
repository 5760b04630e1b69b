//! Names, calls and the other things that operators work on.

use bstr::ByteSlice;

use super::{Parser, is_name_byte};
use crate::base::error::{Result, bail, err};
use crate::engine::script::ast::{Call, Expr, Name, Subscript};
use crate::engine::script::value::{Blob, Callee, Dict, Funcref, List, Str, Value};

/// How many arguments a function takes at most.
pub const MAX_ARGS: usize = 20;

/// The value of a word that Vim9 script reserves.
pub fn constant(word: &[u8]) -> Option<Value> {
    Some(match word {
        b"true" => Value::Bool(true),
        b"false" => Value::Bool(false),
        b"null" => Value::Null,
        b"null_blob" => Value::Blob(Blob::null()),
        b"null_channel" => Value::Channel(None),
        b"null_class" => Value::Class(None),
        b"null_object" => Value::Object(None),
        b"null_tuple" => Value::Tuple(List::null()),
        b"null_dict" => Value::Dict(Dict::null()),
        b"null_function" => Value::Func(Funcref::default()),
        b"null_job" => Value::Job(None),
        b"null_list" => Value::List(List::null()),
        b"null_partial" => Value::Func(Callee { is_partial: true, ..Callee::default() }.into()),
        b"null_string" => Value::Str(Str::NULL),
        _ => return None,
    })
}

pub fn check_not_reserved(name: &[u8]) -> Result {
    if constant(name).is_some() || matches!(name, b"this" | b"super") {
        bail!(1034, "Cannot use reserved name {}", name.as_bstr());
    }
    Ok(())
}

impl Parser<'_> {
    pub(super) fn operand(&mut self, after_dot: bool) -> Result<Expr> {
        match (self.peek(0), self.peek(1)) {
            (b'0', b'z' | b'Z') => self.blob(),
            (b'0'..=b'9', _) => self.number(after_dot),
            (b'.', b'0'..=b'9') if self.vim9() || self.reader.version > 1 => self.number(false),
            (b'"' | b'\'', _) => self.string(),
            (b'$', b'"' | b'\'') => self.interpolated(),
            (b'[', _) => self.list(),
            (b'#', b'{') if self.vim9() => bail!(1170, "Cannot use #{{ to start a comment"),
            (b'#', b'{') => self.dict(),
            (b'{', _) if !self.vim9() && self.sees_legacy_lambda() => self.legacy_lambda(),
            (b'{', _) if self.vim9() || !self.sees_curly_name() => self.dict(),
            (b'(', _) => self.parenthesised(),
            (b'&' | b'$' | b'@', _) => self.setting(),
            _ => self.named(),
        }
    }

    fn parenthesised(&mut self) -> Result<Expr> {
        if self.vim9() && self.sees_vim9_lambda() {
            return self.vim9_lambda();
        }
        self.bump(1);
        self.seek_operand()?;
        if self.eat(")") {
            return Ok(Expr::Tuple(Vec::new()));
        }
        let expr = self.expression()?;
        if self.tuple_comma()? {
            return self.tuple(expr);
        }
        self.seek_operand()?;
        if !self.eat(")") {
            bail!(110, "Missing ')'");
        }
        // An `a.b` in parentheses stays together, whatever it turns out to mean.
        let may_join = !self.vim9() && matches!(expr, Expr::Chain(..) | Expr::Binary(..) | Expr::Unary(..));
        Ok(if may_join { Expr::Line(self.line(), Box::new(expr)) } else { expr })
    }

    fn tuple_comma(&mut self) -> Result<bool> {
        if self.sees(",)") { Ok(self.eat(",")) } else { self.separator(",") }
    }

    /// The rest of a tuple, after its first item and comma.
    fn tuple(&mut self, first: Expr) -> Result<Expr> {
        let mut items = vec![first];
        loop {
            self.skip_gap();
            match self.peek(0) {
                b')' => break,
                0 => bail!(1526, "Missing end of Tuple ')': {}", self.here()),
                b',' if self.in_def() => bail!(1068, "No white space allowed before ',': {}", self.here()),
                _ => items.push(self.expression()?),
            }
            if !self.tuple_comma()? {
                self.skip_gap();
                if !matches!(self.peek(0), b')' | 0) {
                    bail!(1527, "Missing comma in Tuple: {}", self.here());
                }
            }
        }
        self.bump(1);
        Ok(Expr::Tuple(items))
    }

    /// An option, an environment variable or a register.
    pub(super) fn setting(&mut self) -> Result<Expr> {
        let (start, sigil) = (self.mark(), self.peek(0));
        self.bump(1);
        match sigil {
            b'&' => {
                let scope = if self.sees("g:") || self.sees("l:") { 2 } else { 0 };
                let name = &self.rest()[scope..];
                let len = match name {
                    [b't', b'_', _, _, ..] => 4,
                    _ => name.iter().take_while(|c| c.is_ascii_alphabetic()).count(),
                };
                if len == 0 {
                    bail!(112, "Option name missing: {}", start.text[start.at..].as_bstr());
                }
                Ok(Expr::Option(self.take(scope + len)))
            }
            b'$' => match self.take_while(|c| is_name_byte(c) || c >= 0x80) {
                name if name.is_empty() => {
                    self.reset(start);
                    Err(self
                        .by_dialect(err!(1002, "Syntax error at {}", self.here()), self.invalid_expression()))
                }
                name => Ok(Expr::Env(name)),
            },
            _ => {
                let name = self.peek(0);
                if self.vim9() && name == 0 {
                    bail!(1002, "Syntax error at @");
                }
                if self.vim9() && !name.is_ascii_alphanumeric() && !b"\"-*+~_/.%#:=@".contains(&name) {
                    bail!(354, "Invalid register name: '{}'", char::from(name));
                }
                self.bump(1);
                Ok(Expr::Register(if matches!(name, b'@' | 0) { b'"' } else { name }))
            }
        }
    }

    fn sees_curly_name(&mut self) -> bool {
        if matches!(super::skip_blanks(&self.rest()[1..]), [b'}', ..]) {
            return false;
        }
        // A quick way out for the usual `{'key': `, which keeps nested dictionaries linear.
        let inner = super::skip_blanks(&self.rest()[1..]);
        if let [quote @ (b'\'' | b'"'), key @ ..] = inner
            && key.find_byte(*quote).is_some_and(|end| key.get(end + 1) == Some(&b':'))
        {
            return false;
        }
        if self.rest().iter().take(12).all(|&c| c == b'{') {
            return true;
        }
        let start = self.mark();
        let found = self.braced().is_ok();
        self.reset(start);
        found
    }

    /// `{expr}`
    pub(super) fn braced(&mut self) -> Result<Expr> {
        self.bump(1);
        self.skip_blanks();
        let expr = self.expression()?;
        self.skip_blanks();
        if self.eat("}") { Ok(expr) } else { Err(self.invalid_expression()) }
    }

    /// The length of the plain name that is next, with its scope.
    pub(super) fn name_len(&self) -> usize {
        let rest = self.rest();
        let scopes: &[u8] = if self.vim9() { b"bgstvw" } else { b"abglstvw" };
        let prefix = match rest {
            [scope, b':', ..] if scopes.contains(scope) => 2,
            [b'<', tag @ ..]
                if tag.len() >= 4 && [b"SID>", b"SNR>"].iter().any(|t| tag[..4].eq_ignore_ascii_case(*t)) =>
            {
                5
            }
            [0x80, 0xfd, b'R', ..] => 3,
            [first, ..] if first.is_ascii_alphabetic() || *first == b'_' => 0,
            _ => return 0,
        };
        prefix + rest[prefix..].iter().take_while(|&&c| is_name_byte(c) || c == b'#').count()
    }

    /// A name, if one is next. In legacy script it may have `{expr}` parts.
    pub(super) fn name(&mut self) -> Result<Option<Expr>> {
        let mut text = self.take(self.name_len());
        if let [0x80, 0xfd, b'R', rest @ ..] = &*text {
            text = Str::concat(b"<SNR>", rest);
        }
        if self.vim9() || !self.sees("{") {
            return Ok((!text.is_empty()).then(|| Expr::Var(Box::new(Name::new(&text)))));
        }
        let mut parts = vec![Expr::Const(text.into())];
        while self.sees("{") {
            parts.push(self.braced()?);
            parts.push(Expr::Const(self.take_while(|c| is_name_byte(c) || c == b'#' || c == b':').into()));
        }
        Ok(Some(Expr::Curly(parts)))
    }

    fn named(&mut self) -> Result<Expr> {
        let start = self.mark();
        let Some(name) = self.name()? else {
            return Err(match self.rest() {
                [] if self.in_def() => err!(1143, "Empty expression: \"\""),
                [b'|', ..] if self.in_def() => err!(1143, "Empty expression: \"{}\"", self.here()),
                _ if self.in_def() => err!(1015, "Name expected: {}", self.here()),
                _ => self.invalid_expression(),
            });
        };
        if self.vim9()
            && let Expr::Var(name) = &name
        {
            if let Some(value) = constant(&name.text) {
                return Ok(Expr::Const(value));
            }
            if name.text == "super" && self.in_def() && !self.sees(".") {
                bail!(1356, "\"super\" must be followed by a dot");
            }
            if name.text == "_" {
                bail!(1181, "Cannot use an underscore here");
            }
            if self.in_def()
                && matches!(&*name.text, b"a" | b"l" | b"x")
                && self.sees(":")
                && is_name_byte(self.peek(1))
            {
                bail!(1075, "Namespace not supported: {}", start.text[start.at..].as_bstr());
            }
        }
        let after_name = self.mark();
        if !self.vim9() {
            self.skip_blanks();
        }
        if !self.sees("(") {
            self.reset(after_name);
            return Ok(name);
        }
        Ok(Expr::Call(Box::new(self.call(name)?)))
    }

    pub(super) fn call(&mut self, callee: Expr) -> Result<Call> {
        let name = if let Expr::Var(name) = &callee { name.text.clone() } else { Str::EMPTY };
        Ok(Call {
            builtin: self.host.builtin(&name).filter(|_| !self.lambda_params.contains(&name)),
            args: self.arguments(&name)?,
            callee,
            function: Default::default(),
            locals: Vec::new(),
        })
    }

    /// The subscripts between a name and the arguments of its call.
    fn path_to_function(&mut self, base: &Expr) -> Result<Vec<Subscript>> {
        let mut path = Vec::new();
        loop {
            path.push(match self.peek(0) {
                b'[' => self.index()?,
                b'.' if self.sees_member() => self.member(),
                b'<' if self.sees_type_arguments(base, &path) => Subscript::Types(self.type_arguments()?),
                _ => return Ok(path),
            });
        }
    }

    /// What follows `->`.
    pub(super) fn method(&mut self) -> Result<Call> {
        if self.blank_at(0) && !self.rest().is_empty() && !self.vim9() {
            bail!(274, "No white space allowed before parenthesis");
        }
        self.seek_operand()?;
        let mut callee = match self.peek(0) {
            b'{' if !self.vim9() && self.sees_legacy_lambda() => self.legacy_lambda()?,
            b'(' => Expr::Line(self.line(), Box::new(self.parenthesised()?)),
            _ => self.name()?.ok_or_else(|| err!(260, "Missing name after ->"))?,
        };
        let path = self.path_to_function(&callee)?;
        if !path.is_empty() {
            callee = Expr::Chain(Box::new(callee), path);
        }
        match (self.skip_blanks(), self.sees("("), &callee) {
            (false, true, _) => self.call(callee),
            (true, true, _) => bail!(274, "No white space allowed before parenthesis"),
            (_, _, Expr::Var(name)) => bail!(107, "Missing parentheses: {}", name.text),
            _ => bail!(107, "Missing parentheses: lambda"),
        }
    }

    /// The arguments of the function `name`, from their `(` on.
    pub(super) fn arguments(&mut self, name: &[u8]) -> Result<Vec<Expr>> {
        let invalid = || err!(116, "Invalid arguments for function {}", name.as_bstr());
        self.bump(1);
        let mut args = Vec::new();
        loop {
            self.skip_gap();
            if self.eat(")") {
                return Ok(args);
            }
            if self.in_def() && self.rest().is_empty() {
                while self.reader.advance() {}
                bail!(110, "Missing ')'");
            }
            if !self.in_def() && matches!(self.peek(0), 0 | b',') {
                return Err(invalid());
            }
            if args.len() == MAX_ARGS {
                bail!(740, "Too many arguments for function {}", name.as_bstr());
            }
            args.push(self.expression().map_err(|error| {
                if error.number() == Some(15) && (self.rest().is_empty() || self.sees("$")) {
                    invalid()
                } else {
                    error
                }
            })?);
            if !self.separator(",")? {
                self.skip_gap();
                match self.peek(0) {
                    b')' => {}
                    b',' => bail!(1068, "No white space allowed before ',': {}", self.here()),
                    0 if self.in_def() => {}
                    _ => {
                        return Err(self.by_dialect(
                            err!(1123, "Missing comma before argument: {}", self.here()),
                            invalid(),
                        ));
                    }
                }
            }
        }
    }

    /// What `:call` and `:defer` take: a function, its arguments and any further subscripts.
    pub(super) fn call_command(&mut self) -> Result<Expr> {
        let start = self.mark();
        let Some(name) = self.name()? else { bail!(129, "Function name required") };
        let mut path = self.path_to_function(&name)?;
        let spaced = self.skip_blanks();
        if !self.sees("(") {
            bail!(107, "Missing parentheses: {}", start.text[start.at..].as_bstr());
        }
        if spaced && self.vim9() {
            bail!(1068, "No white space allowed before '(': {}", start.text[start.at..].as_bstr());
        }
        let call = if path.is_empty() {
            Expr::Call(Box::new(self.call(name)?))
        } else {
            path.push(Subscript::Call(self.arguments(b"")?));
            Expr::Chain(Box::new(name), path)
        };
        self.subscripted(call)
    }
}
