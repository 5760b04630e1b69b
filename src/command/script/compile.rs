//! Making the body of a function ready to run.

use std::rc::Rc;

use super::Commands;
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::script::ast::{Attributes, Body, Definition, Dialect};
use crate::engine::script::frame::{Frame, Layout};
use crate::engine::script::function::{Code, Function};
use crate::engine::script::parse::{Parser, Reader};

pub fn code_of(ed: &mut Editor, function: &Rc<Function>) -> Result<Rc<Code>> {
    let definition = &function.definition;
    if let Some(code) = definition.code.borrow().clone() {
        return Ok(code);
    }
    if definition.has(Attributes::VIM9) {
        bail!(1028, "Compiling :def function failed");
    }
    let layout = Layout::default();
    let body = match &definition.body {
        Body::Parsed(body, _) => {
            definition.params.iter().for_each(|param| drop(layout.add(&param.name)));
            body.clone()
        }
        Body::Lines(lines) => {
            let mut reader = Reader::new(lines.clone(), Dialect::Legacy);
            reader.version = ed.script.script(function.origin.script).map_or(1, |script| script.version);
            Parser::new(&mut Commands { ed, more: None }, &mut reader).all_commands()
        }
    };
    let defaults =
        definition.params.iter().map(|param| param.default.clone().map(|default| default.0)).collect();
    let code = Rc::new(Code { body, defaults, signature: function.signature(), layout: Rc::new(layout) });
    definition.code.replace(Some(code.clone()));
    Ok(code)
}

pub fn check_parameter_names(_: &Editor, _: &Frame, _: &Definition) -> Result {
    Ok(())
}

/// The type of a function, for which a `:def` is compiled.
pub fn signature_of(
    ed: &mut Editor,
    function: &Rc<Function>,
) -> Result<Rc<crate::engine::script::types::Signature>> {
    Ok(code_of(ed, function)?.signature.clone())
}
