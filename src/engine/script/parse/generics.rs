//! The types between `<` and `>` that a generic function is defined and used with.

use bstr::ByteSlice;

use super::{Parser, is_name_byte, is_white, skip_blanks};
use crate::base::error::{Result, bail};
use crate::engine::script::ast::{Expr, Subscript};
use crate::engine::script::{Str, Type};

impl Parser<'_> {
    /// The `<T, U>` after the name of a function that is being defined, if that is next.
    pub(super) fn type_parameters(&mut self, function: &[u8]) -> Result<Vec<Str>> {
        if self.blank_at(0) && skip_blanks(self.rest()).starts_with(b"<") {
            bail!(1068, "No white space allowed before '<': {}", skip_blanks(self.rest()).as_bstr());
        }
        let mut names = Vec::new();
        match self.rest() {
            [b'<', b'>', ..] => {
                bail!(1555, "Empty type list specified for generic function '{}'", function.as_bstr())
            }
            [b'<', b' ' | b'\t', ..] => bail!(1202, "No white space allowed after '<': {}", self.here()),
            [b'<', first, ..] if !is_name_byte(*first) => bail!(1008, "Missing <type> after {}", self.here()),
            [b'<', ..] => self.bump(1),
            _ => return Ok(names),
        }
        loop {
            let (gap, text) = (self.take_while(is_white), Str::from(self.rest()));
            let name = self.take_while(is_name_byte);
            match name.first() {
                None => bail!(1008, "Missing <type> after {gap}{text}"),
                Some(b'A'..=b'Z') if names.contains(&name) => {
                    bail!(1561, "Duplicate type variable name: {name}")
                }
                Some(b'A'..=b'Z') => {}
                Some(_) => bail!(1552, "Type variable name must start with an uppercase letter: {text}"),
            }
            match self.peek(0) {
                b' ' | b'\t' => bail!(1202, "No white space allowed after '{name}': {text}"),
                b',' | b'>' => names.push(name),
                _ => bail!(1553, "Missing comma after type in generic function: {text}"),
            }
            if self.eat(">") {
                return Ok(names);
            }
            self.separator(",")?;
        }
    }

    /// Whether the `<` that is next follows the name of a function. A comparison would have a blank before it.
    pub(super) fn sees_type_arguments(&self, base: &Expr, path: &[Subscript]) -> bool {
        let name = match (base, path.last()) {
            (Expr::Var(name), None) => &name.key,
            (_, Some(Subscript::Member(name))) => name,
            _ => return false,
        };
        let name = name.strip_prefix(b"_").unwrap_or(name);
        let is_function = name.first().is_some_and(u8::is_ascii_uppercase) || name.starts_with(b"new");
        self.vim9() && is_function && !matches!(self.peek(1), b'<' | b'=')
    }

    /// Whether a command starts with `Name<type>(`, or with a fault on the way there.
    pub(super) fn sees_generic_call(&mut self) -> bool {
        self.looking_ahead(|parser| {
            matches!(parser.name(), Ok(Some(name)) if parser.sees_type_arguments(&name, &[]))
                && (parser.type_arguments().is_err() || parser.sees("("))
        })
    }

    /// The text as a list of types in angle brackets.
    pub fn only_types(&mut self) -> Result<Vec<Type>> {
        self.reader.advance();
        let types = self.type_arguments()?;
        self.end_command().map(|()| types)
    }

    pub(super) fn type_arguments(&mut self) -> Result<Vec<Type>> {
        let (text, mut types) = (Str::from(self.rest()), Vec::new());
        self.bump(1);
        match self.peek(0) {
            b'>' => bail!(1555, "Empty type list specified for generic function '{text}'"),
            b' ' | b'\t' => bail!(1202, "No white space allowed after '<': {text}"),
            _ => {}
        }
        while !self.rest().is_empty() {
            if !self.peek(0).is_ascii_alphabetic() {
                bail!(1008, "Missing <type> after {text}");
            }
            let ty = self.type_name()?;
            match (self.peek(0), self.blank_at(1)) {
                (b' ' | b'\t', _) => bail!(1202, "No white space allowed after '{ty}': {text}"),
                (b',', false) => bail!(1069, "White space required after ',': {text}"),
                (b'>', true) if skip_blanks(&self.rest()[1..]).starts_with(b"(") => {
                    bail!(1202, "No white space allowed after '>': {text}")
                }
                (b',' | b'>' | 0, _) => types.push(ty),
                _ => bail!(1553, "Missing comma after type in generic function: {text}"),
            }
            if self.eat(">") {
                return Ok(types);
            }
            self.eat(",");
            self.skip_blanks();
        }
        bail!(1554, "Missing '>' in generic function: {text}")
    }
}
