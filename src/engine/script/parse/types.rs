//! Types as Vim9 script writes them.

use std::rc::Rc;

use bstr::ByteSlice;

use super::{Parser, is_name_byte};
use crate::base::error::{Result, bail};
use crate::engine::script::types::{Signature, Type};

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
        let start = self.mark();
        Ok(match &*self.take_while(is_name_byte) {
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
            b"func" => Type::Func(Rc::new(self.nested(Self::signature)?)),
            _ => bail!(1010, "Type not recognized: {}", start.text[start.at..].as_bstr()),
        })
    }

    fn member_type(&mut self, container: &str) -> Result<Type> {
        let start = self.mark();
        match (self.skip_blanks(), self.eat("<")) {
            (false, true) => {}
            (true, true) => {
                bail!(1068, "No white space allowed before '<': {}", start.text[start.at..].as_bstr())
            }
            (_, false) => bail!(1008, "Missing <type> after {container}"),
        }
        self.skip_blanks();
        let member = self.nested(Self::type_name)?;
        self.skip_blanks();
        if !self.eat(">") {
            bail!(1009, "Missing > after type: {}", start.text[start.at..].as_bstr());
        }
        Ok(member)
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
            if signature.variadic && !matches!(ty, Type::List(_) | Type::Any) {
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
