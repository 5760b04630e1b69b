//! `:function`, `:def` and lambdas.

use std::rc::Rc;

use bstr::ByteSlice;

use super::block::Open;
use super::{Parser, Place, abbreviates, check_not_reserved, is_name_byte, skip_blanks};
use crate::base::error::{Result, bail, err, invalid_argument, trailing_characters};
use crate::engine::script::ast::{Attributes, Body, Definition, Dialect, Expr, Kind, Param, Stmt};
use crate::engine::script::{Str, Type};

const MAX_FUNCTION_NESTING: usize = 50;

impl Parser<'_> {
    pub(super) fn sees_legacy_lambda(&self) -> bool {
        let inner = &self.rest()[1..];
        let len = inner.iter().take_while(|&&c| is_name_byte(c) || b" \t,.".contains(&c)).count();
        inner[len..].starts_with(b"->") && !skip_blanks(inner).first().is_some_and(u8::is_ascii_digit)
    }

    pub(super) fn legacy_lambda(&mut self) -> Result<Expr> {
        let mut definition = Definition::new(Attributes::LAMBDA | Attributes::CLOSURE);
        self.bump(1);
        self.parameters(&mut definition, "->")?;
        definition.rest = Some(Param { name: Str::EMPTY, ty: None, default: None });
        self.skip_blanks();
        let outer = self.lambda_params.len();
        self.lambda_params.extend(definition.params.iter().map(|param| param.name.clone()));
        let body = self.lambda_expression();
        self.lambda_params.truncate(outer);
        definition.body = body?;
        self.skip_blanks();
        if !self.eat("}") {
            bail!(451, "Expected }}: {}", self.here());
        }
        Ok(Expr::Lambda(Rc::new(definition)))
    }

    /// Runs `parse` with lines counted from the current one, which gets the number `line`.
    fn counting_from<T>(&mut self, line: usize, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.closures += 1;
        let outer = (self.first_line, self.anchor, std::mem::take(&mut self.open));
        (self.first_line, self.anchor) = (self.reader.place.line.saturating_sub(line), line);
        let result = parse(self);
        (self.first_line, self.anchor, self.open) = outer;
        result
    }

    fn lambda_expression(&mut self) -> Result<Body> {
        let start = self.mark();
        let kind = Kind::Return(Some(self.counting_from(1, Self::expression)?));
        Ok(Body::Parsed(vec![Stmt::implied(1, "return", kind)], self.since(&start)))
    }

    /// Whether the `(` that is next starts the arguments of a lambda.
    pub(super) fn sees_vim9_lambda(&mut self) -> bool {
        let start = self.mark();
        let mut depth = 0;
        let found = loop {
            match self.peek(0) {
                b'(' if depth < 8 => depth += 1,
                b')' => depth -= 1,
                c if is_name_byte(c) || b" \t,.:<>?=".contains(&c) => {}
                _ => break false,
            }
            self.bump(1);
            if depth == 0 {
                if self.eat(":") {
                    self.skip_blanks();
                    let _ = self.type_name();
                }
                self.skip_blanks();
                break self.sees("=>");
            }
        };
        self.reset(start);
        found
    }

    pub(super) fn vim9_lambda(&mut self) -> Result<Expr> {
        let mut definition = Definition::new(Attributes::LAMBDA | Attributes::CLOSURE | Attributes::VIM9);
        self.bump(1);
        self.parameters(&mut definition, ")")?;
        if self.sees(":") && skip_blanks(&self.rest()[1..]).starts_with(b"=>") {
            bail!(1157, "Missing return type");
        }
        definition.result = self.type_annotation()?;
        self.skip_blanks();
        self.need_blanks_around(2)?;
        self.bump(2);
        self.seek_operand()?;
        let outer = std::mem::replace(&mut self.reader.dialect, Dialect::Def);
        let body = if self.sees("{") { self.lambda_block() } else { self.lambda_expression() };
        self.reader.dialect = outer;
        definition.body = body?;
        Ok(Expr::Lambda(Rc::new(definition)))
    }

    fn lambda_block(&mut self) -> Result<Body> {
        self.bump(1);
        self.skip_blanks();
        if !self.at_command_end() {
            return Err(trailing_characters(self.rest()));
        }
        match self.counting_from(0, |parser| parser.block(Open::Lambda)) {
            (block, Some(_)) => Ok(Body::Parsed(block, "{...}".into())),
            (_, None) => bail!(1171, "Missing }} after inline function"),
        }
    }

    /// The parameters and the `end` after them.
    fn parameters(&mut self, definition: &mut Definition, end: &str) -> Result {
        let start = self.mark();
        loop {
            self.skip_parameter_gap(definition);
            if self.eat(end) {
                return Ok(());
            }
            if definition.rest.is_some() {
                return Err(invalid_argument(&start.text[start.at..]));
            }
            let is_rest = self.eat("...");
            let param = self.parameter(definition, is_rest)?;
            if is_rest {
                definition.rest = Some(param)
            } else {
                definition.params.push(param)
            }
            let strict = definition.has(Attributes::VIM9);
            let before = self.mark();
            if self.skip_blanks() && self.sees(",") && (strict || !definition.has(Attributes::LAMBDA)) {
                bail!(1068, "No white space allowed before ',': {}", before.text[before.at..].as_bstr());
            }
            if self.sees(",") && strict && !self.blank_at(1) {
                return Err(self.blank_required_after(","));
            }
            if !self.eat(",") {
                self.skip_parameter_gap(definition);
                if !self.sees(end) {
                    return Err(invalid_argument(&start.text[start.at..]));
                }
            }
        }
    }

    fn skip_parameter_gap(&mut self, definition: &Definition) {
        if self.vim9() { self.skip_gap() } else { self.as_declared(definition, Self::skip_gap) }
    }

    /// The head of a `:def` is Vim9 script wherever it stands.
    fn as_declared<T>(&mut self, definition: &Definition, parse: impl FnOnce(&mut Self) -> T) -> T {
        let dialect = if definition.has(Attributes::VIM9) { Dialect::Def } else { Dialect::Legacy };
        let outer = std::mem::replace(&mut self.reader.dialect, dialect);
        let result = parse(self);
        self.reader.dialect = outer;
        result
    }

    fn parameter(&mut self, definition: &Definition, is_rest: bool) -> Result<Param> {
        let (vim9, lambda) = (definition.has(Attributes::VIM9), definition.has(Attributes::LAMBDA));
        if is_rest && !vim9 {
            return Ok(Param { name: Str::EMPTY, ty: None, default: None });
        }
        let start = self.mark();
        let name = self.take_while(is_name_byte);
        if vim9 && name == "this" && self.eat(".") {
            return self.member_parameter(definition);
        }
        if is_rest && name.is_empty() {
            bail!(1055, "Missing name after ...");
        }
        if name.first().is_none_or(u8::is_ascii_digit) || !vim9 && (name == "firstline" || name == "lastline")
        {
            bail!(125, "Illegal argument: {}", start.text[start.at..].as_bstr());
        }
        if !(vim9 && name == "_") && definition.params.iter().any(|param| param.name == name) {
            bail!(853, "Duplicate argument name: {name}");
        }
        if vim9 && self.blank_at(0) && skip_blanks(self.rest()).starts_with(b":") {
            bail!(1059, "No white space allowed before colon: {}", start.text[start.at..].as_bstr());
        }
        let ty = if vim9 { self.type_annotation()? } else { None };
        if let Some(ty) = ty.as_ref().filter(|ty| is_rest && !matches!(ty, Type::List(_) | Type::Named(_))) {
            bail!(1180, "Variable arguments type must be a list: {ty}");
        }
        if vim9 {
            check_not_reserved(&name)?;
        }
        let default = self.default_value(definition, is_rest)?;
        if vim9 && !lambda && ty.is_none() && default.is_none() && name != "_" {
            bail!(1077, "Missing argument type for {name}");
        }
        if default.is_none() && !is_rest && definition.params.iter().any(|param| param.default.is_some()) {
            bail!(989, "Non-default argument follows default argument");
        }
        Ok(Param { name, ty, default })
    }

    /// The rest of `this.name`.
    fn member_parameter(&mut self, definition: &Definition) -> Result<Param> {
        let name = Str::concat(b"this.", &self.take_while(is_name_byte));
        if !definition.has(Attributes::CONSTRUCTOR) {
            bail!(1390, "Cannot use an object variable \"{name}\" except with the \"new\" method");
        }
        let text = Str::from(self.rest());
        match self.default_value(definition, false)? {
            Some((_, written)) if written != "v:none" => {
                bail!(1328, "Constructor default value must be v:none: {text}")
            }
            default => Ok(Param { name, ty: None, default }),
        }
    }

    fn default_value(&mut self, definition: &Definition, is_rest: bool) -> Result<Option<(Expr, Str)>> {
        if !skip_blanks(self.rest()).starts_with(b"=") {
            return Ok(None);
        }
        if is_rest {
            bail!(1160, "Cannot use a default for variable arguments");
        }
        if definition.has(Attributes::LAMBDA) {
            bail!(1172, "Cannot use default values in a lambda");
        }
        self.skip_blanks();
        self.as_declared(definition, |parser| {
            parser.need_blanks_around(1)?;
            parser.bump(1);
            parser.skip_blanks();
            let start = parser.mark();
            Ok(Some((parser.counting_from(1, Self::expression)?, parser.since(&start))))
        })
    }

    /// Whether the argument of `:function` defines one, where otherwise it lists some.
    pub(super) fn sees_definition(&self) -> bool {
        name_and_parenthesis(self.rest())
    }

    pub(super) fn function(&mut self, is_def: bool, bang: bool) -> Result<Kind> {
        self.closures += 1;
        let start = self.mark();
        if self.name_len() == 0 && !self.sees("{") {
            bail!(129, "Function name required");
        }
        let name = self.target()?;
        let mut definition = Definition::new(if is_def { Attributes::VIM9 } else { Attributes::empty() });
        self.head_and_body(&mut definition, &name.text, &start)?;
        Ok(Kind::Function { name: name.place, bang, definition: Rc::new(definition) })
    }

    /// All that follows the name of a function, which began at `start`.
    pub(super) fn head_and_body(
        &mut self,
        definition: &mut Definition,
        name: &[u8],
        start: &Place,
    ) -> Result {
        let is_def = definition.has(Attributes::VIM9);
        if is_def {
            definition.type_params = self.type_parameters(name)?;
        }
        let after_name = Str::from(self.rest());
        let spaced = self.skip_blanks();
        if !self.sees("(") {
            let text = start.text[start.at..].as_bstr();
            return Err(if self.sees(":") {
                err!(884, "Function name cannot contain a colon: {text}")
            } else {
                err!(124, "Missing '(': {text}")
            });
        }
        if spaced && is_def {
            bail!(1068, "No white space allowed before '(': {after_name}");
        }
        self.bump(1);
        self.parameters(definition, ")")?;
        let (head, head_line) = (self.function_attributes(definition), self.reader.place.line);
        if definition.has(Attributes::ABSTRACT) {
            return head;
        }
        // The lines of the body count from the first of the head.
        let head_lines = std::iter::repeat_n(Str::EMPTY, if is_def { head_line - start.line } else { 0 });
        definition.body = Body::Lines(
            head_lines
                .chain(self.function_body(is_def).map_err(|error| head.clone().err().unwrap_or(error))?)
                .collect(),
        );
        if head.is_err() {
            self.reader.place.line = head_line;
        }
        head
    }

    fn function_attributes(&mut self, definition: &mut Definition) -> Result {
        let is_def = definition.has(Attributes::VIM9);
        if is_def && self.blank_at(0) && skip_blanks(self.rest()).starts_with(b":") {
            bail!(1059, "No white space allowed before colon: {}", self.here());
        }
        if is_def
            && self.sees(":")
            && self.blank_at(1)
            && !skip_blanks(&self.rest()[1..]).first().is_some_and(|&c| is_name_byte(c))
        {
            bail!(1056, "Expected a type: {}", skip_blanks(&self.rest()[1..]).as_bstr());
        }
        definition.result = if is_def { self.type_annotation()? } else { None };
        let words = [
            ("range", Attributes::RANGE),
            ("dict", Attributes::DICT),
            ("abort", Attributes::ABORT),
            ("closure", Attributes::CLOSURE),
        ];
        self.skip_blanks();
        while !is_def && let Some((_, attribute)) = words.into_iter().find(|(word, _)| self.eat(word)) {
            definition.attributes |= attribute;
            self.skip_blanks();
        }
        match self.peek(0) {
            0 | b'\n' => Ok(()),
            b'"' if !is_def => Ok(()),
            b'#' if (is_def || self.vim9()) && self.follows_blank() => Ok(()),
            _ => Err(trailing_characters(self.rest())),
        }
    }

    /// The lines up to the matching `:endfunction` or `:enddef`.
    fn function_body(&mut self, is_def: bool) -> Result<Vec<Str>> {
        let (head, mut lines, mut nesting) = (self.reader.place.line, Vec::new(), vec![is_def]);
        let (mut verbatim_until, mut marker_indent) = (None::<Str>, Vec::new());
        while let Some(line) = self.raw_line() {
            let command = line.trim_start_with(|c| matches!(c, ' ' | '\t' | ':'));
            let command = command.strip_prefix(b"export ").unwrap_or(command);
            let (word, after) = command.split_at(command.iter().take_while(|&&c| is_name_byte(c)).count());
            let in_def = nesting.last() == Some(&true);
            let ends = [abbreviates(word, "endfunction", 4), abbreviates(word, "enddef", 4)];
            if let Some(marker) = &verbatim_until {
                let unindented = line.strip_prefix(&marker_indent[..]).unwrap_or(&line);
                verbatim_until = verbatim_until.clone().filter(|_| *marker != unindented);
            } else if ends[usize::from(in_def)] && !after.starts_with(b":") {
                nesting.pop();
                if nesting.is_empty() {
                    self.reader.place.at -= after.len();
                    return self.after_function_end(is_def).map(|()| lines);
                }
            } else if ends[0] && word.len() > 4 && !after.starts_with(b":") && in_def && nesting.len() == 1 {
                bail!(1151, "Mismatched endfunction");
            } else if ends[1]
                && !in_def
                && (is_def || nesting.len() == 1 && self.vim9())
                && !after.starts_with(b":")
            {
                bail!(1152, "Mismatched enddef");
            } else if (abbreviates(word, "function", 2) || word == b"def" && is_def) && opens_function(after)
            {
                if nesting.len() == MAX_FUNCTION_NESTING {
                    bail!(1058, "Function nesting too deep");
                }
                nesting.push(word == b"def");
            } else {
                verbatim_until = verbatim_marker(word, after, in_def);
                let trims = verbatim_until.is_some()
                    && after.rsplit_str("<<").next().is_some_and(|words| words.contains_str("trim"));
                marker_indent =
                    line[..if trims { line.len() - skip_blanks(&line).len() } else { 0 }].to_vec();
            }
            lines.push(line);
        }
        self.reader.place.line = head;
        match verbatim_until {
            Some(marker) => bail!(1145, "Missing heredoc end marker: {marker}"),
            _ if is_def => bail!(1057, "Missing :enddef"),
            _ => bail!(126, "Missing :endfunction"),
        }
    }

    fn after_function_end(&mut self, is_def: bool) -> Result {
        self.eat("!");
        self.skip_blanks();
        if is_def && !matches!(self.peek(0), 0 | b'|' | b'\n' | b'#' | b'"') {
            bail!(1173, "Text found after enddef: {}", self.here());
        }
        if !self.at_command_end() {
            let text = Str::from(self.rest());
            self.host.ignore_after_function(&text);
        }
        if !self.sees("|") {
            self.drop_line();
        }
        Ok(())
    }
}

/// Whether the text after `:function` is a name and a `(`, perhaps with type parameters between them.
fn opens_function(text: &[u8]) -> bool {
    matches!(text.first(), Some(b' ' | b'\t' | b'!')) && name_and_parenthesis(skip_blanks(&text[1..]))
}

fn name_and_parenthesis(text: &[u8]) -> bool {
    let name = text.iter().take_while(|&&c| is_name_byte(c) || b":#".contains(&c)).count();
    if name > 0 && skip_blanks(&text[name..]).starts_with(b"<") && text.contains(&b'(') {
        return true;
    }
    let mut depth = 0usize;
    let is_outside = |c: &u8| {
        depth = if b"{[".contains(c) { depth + 1 } else { depth.saturating_sub(b"}]".contains(c).into()) };
        depth == 0 && b"( \t|\"/".contains(c)
    };
    text.iter().position(is_outside).is_some_and(|end| end > 0 && skip_blanks(&text[end..]).starts_with(b"("))
}

/// The line that ends the text which this command takes, if it takes any.
fn verbatim_marker(word: &[u8], after: &[u8], in_def: bool) -> Option<Str> {
    let takes_lines = ["append", "insert", "change"].iter().any(|name| abbreviates(word, name, 1));
    if takes_lines && !in_def && matches!(after.trim_ascii(), b"" | b"!") {
        return Some(".".into());
    }
    let embeds =
        ["py", "perl", "tcl", "lua", "rub", "mz"].iter().any(|name| word.starts_with(name.as_bytes()));
    let marker = match skip_blanks(after).strip_prefix(b"<<") {
        Some(marker) if embeds => marker,
        _ if in_def || abbreviates(word, "let", 3) || abbreviates(word, "const", 4) => {
            let (target, marker) = after.split_once_str("=<<")?;
            // What stands in brackets is part of the target, whatever it is.
            let before_brackets = target
                .find_byte(b'[')
                .filter(|_| target.trim_ascii_end().ends_with(b"]"))
                .map_or(target, |at| &target[..at]);
            (!word.is_empty() && before_brackets.find_byteset(b"'\"=(#").is_none_or(|at| target[at] == b'#'))
                .then_some(marker)?
        }
        _ => return None,
    };
    let marker =
        marker.fields_with(|c| c == ' ' || c == '\t').find(|word| *word != b"trim" && *word != b"eval");
    marker.map(Str::from).or(embeds.then(|| ".".into()))
}
