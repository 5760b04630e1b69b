//! Types as Vim9 script writes them.

use std::rc::Rc;

use bstr::ByteSlice;

use super::{Parser, Place, is_name_byte};
use crate::base::error::{Error, Result, bail, err, trailing_characters};
use crate::engine::script::Str;
use crate::engine::script::ast::{Dialect, Kind};
use crate::engine::script::types::{Shape, Signature, Type};

/// How deep types may nest.
const MAX_NESTING: usize = 10_000;

impl Parser<'_> {
    /// `: type`, if that is next.
    pub(super) fn type_annotation(&mut self) -> Result<Option<Type>> {
        if !self.sees(":") {
            return Ok(None);
        }
        if !self.blank_at(1) {
            return Err(self.blank_required_after(":"));
        }
        self.bump(1);
        self.skip_blanks();
        self.type_name().map(Some)
    }

    pub(super) fn type_name(&mut self) -> Result<Type> {
        if self.depth >= MAX_NESTING {
            return Err(self.too_recursive());
        }
        self.depth += 1;
        let ty = self.bare_type();
        self.depth -= 1;
        ty
    }

    fn bare_type(&mut self) -> Result<Type> {
        let start = self.mark();
        Ok(match &*self.dotted_name() {
            b"any" => Type::Any,
            b"void" => Type::Void,
            b"bool" => Type::Bool,
            b"number" => Type::Number,
            b"float" => Type::Float,
            b"string" => Type::String,
            b"blob" => Type::Blob,
            b"job" => Type::Job,
            b"channel" => Type::Channel,
            b"list" => Type::list(self.member_type("list")?),
            b"dict" => Type::dict(self.member_type("dict")?),
            b"func" => Type::Func(Rc::new(self.signature()?)),
            b"tuple" => Type::tuple(self.shape()?),
            b"object" => self.object_type()?,
            name @ [first, ..] if first.is_ascii_uppercase() || name.contains(&b'.') => {
                Type::Named(Rc::new(name.into()))
            }
            _ => bail!(1010, "Type not recognized: {}", start.text[start.at..].as_bstr()),
        })
    }

    /// `Name` or `script.Name`.
    pub(super) fn dotted_name(&mut self) -> Str {
        let start = self.mark();
        self.take_while(is_name_byte);
        if !self.since(&start).is_empty() && self.sees(".") && is_name_byte(self.peek(1)) {
            self.bump(1);
            self.take_while(is_name_byte);
        }
        self.since(&start)
    }

    fn object_type(&mut self) -> Result<Type> {
        let start = self.mark();
        match self.member_type("object")? {
            Type::Any => Ok(Type::Object(None)),
            class @ Type::Named(_) => Ok(class),
            _ => bail!(1353, "Class name not found: {}", start.text[start.at..].as_bstr()),
        }
    }

    fn shape(&mut self) -> Result<Shape> {
        let (start, mut shape) = (self.mark(), Shape { items: Vec::new(), rest: None });
        self.open_angle("tuple")?;
        loop {
            self.skip_blanks();
            if self.sees(">") && shape.items.is_empty() {
                bail!(1008, "Missing <type> after {}", self.here());
            }
            match (self.eat("..."), self.type_name()?) {
                (false, item) => shape.items.push(item),
                (true, Type::List(rest)) => shape.rest = Some(Type::clone(&rest)),
                (true, other) => bail!(1539, "Variadic tuple must end with a list type: {other}"),
            }
            if shape.rest.is_some() || !self.separator(",")? {
                return self.close_angle(&start).map(|()| shape);
            }
        }
    }

    fn member_type(&mut self, container: &str) -> Result<Type> {
        let start = self.mark();
        self.open_angle(container)?;
        self.skip_blanks();
        let member = self.type_name()?;
        self.close_angle(&start).map(|()| member)
    }

    fn open_angle(&mut self, container: &str) -> Result {
        let start = self.mark();
        match (self.skip_blanks(), self.eat("<")) {
            (false, true) => Ok(()),
            (true, true) => {
                bail!(1068, "No white space allowed before '<': {}", start.text[start.at..].as_bstr())
            }
            (_, false) => bail!(1008, "Missing <type> after {container}"),
        }
    }

    fn close_angle(&mut self, start: &Place) -> Result {
        self.skip_blanks();
        if !self.eat(">") {
            bail!(1009, "Missing > after type: {}", start.text[start.at..].as_bstr());
        }
        Ok(())
    }

    /// What follows `:type`.
    pub(super) fn alias(&mut self) -> Result<Kind> {
        let line = Str::from(self.rest());
        match self.dialect() {
            Dialect::Legacy => bail!(1393, "Type can only be defined in Vim9 script"),
            Dialect::Def => bail!(1399, "Type can only be used in a script"),
            Dialect::Vim9 if line.is_empty() => bail!(1397, "Missing type alias name"),
            Dialect::Vim9 => {}
        }
        let name = self.type_defined(err!(1394, "Type name must start with an uppercase letter: {line}"))?;
        if !self.sees("=") {
            bail!(398, "Missing '=': {}", self.here());
        }
        if !self.blank_at(1) {
            return Err(self.blank_required_after("="));
        }
        self.bump(1);
        self.skip_blanks();
        if self.rest().is_empty() {
            bail!(1398, "Missing type alias type");
        }
        let (ty, rest) = (self.type_name()?, Str::from(self.rest()));
        self.end_command().map(|()| Kind::Alias(name, ty)).map_err(|_| trailing_characters(&rest))
    }

    /// The name that a class or an alias gets, and the blanks after it.
    pub(super) fn type_defined(&mut self, not_capital: Error) -> Result<Str> {
        if !self.peek(0).is_ascii_uppercase() {
            return Err(not_capital);
        }
        let start = self.mark();
        let name = self.take_while(is_name_byte);
        self.blank_after_name(&start).map(|()| name)
    }

    pub(super) fn blank_after_name(&mut self, start: &Place) -> Result {
        if !self.blank_at(0) {
            bail!(1315, "White space required after name: {}", start.text[start.at..].as_bstr());
        }
        self.skip_blanks();
        Ok(())
    }

    fn signature(&mut self) -> Result<Signature> {
        let mut signature = Signature { params: None, required: 0, variadic: false, result: Type::Unknown };
        if self.eat("(") {
            signature.result = Type::Void;
            signature.params = Some(self.parameter_types(&mut signature)?);
        }
        signature.result = self.type_annotation()?.unwrap_or(signature.result);
        Ok(signature)
    }

    fn parameter_types(&mut self, signature: &mut Signature) -> Result<Vec<Type>> {
        let mut params = Vec::new();
        while !matches!(self.peek(0), 0 | b')') {
            signature.variadic = self.eat("...");
            if !signature.variadic && !self.eat("?") {
                if signature.required < params.len() {
                    bail!(1007, "Mandatory argument after optional argument");
                }
                signature.required += 1;
            }
            let ty = self.type_name()?;
            if signature.variadic && !matches!(ty, Type::List(_) | Type::Named(_)) {
                bail!(1180, "Variable arguments type must be a list: {ty}");
            }
            params.push(ty);
            if signature.variadic {
                break;
            }
            self.separator(",")?;
            self.skip_blanks();
            if params.len() == super::operand::MAX_ARGS {
                bail!(1005, "Too many argument types");
            }
        }
        self.skip_blanks();
        if !self.eat(")") {
            bail!(110, "Missing ')'");
        }
        Ok(params)
    }
}
