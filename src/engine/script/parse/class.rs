//! `:class`, `:interface` and `:enum`.

use bstr::ByteSlice;
use rustc_hash::FxHashSet;

use super::{Parser, abbreviates, check_not_reserved, is_name_byte, skip_blanks};
use crate::base::error::{Error, Result, bail, err, invalid_argument, trailing_characters};
use crate::engine::script::ast::{
    Attributes, ClassText, Declare, Definition, Dialect, EnumValue, Kind, MethodText, VariableText,
};
use crate::engine::script::class::{ClassKind, is_protected};
use crate::engine::script::{Str, Type};

/// The methods that the builtin functions of these names call.
const BUILTIN_METHODS: [&[u8]; 3] = [b"empty", b"len", b"string"];

/// What tells the three commands apart.
struct Wording {
    title: &'static str,
    /// The word that ends it, and the length from which that is taken for a shortened one.
    end: (&'static str, usize),
    /// The errors for one in legacy script, one in a function, and a name without a capital.
    errors: [u16; 3],
}

impl ClassKind {
    fn wording(self) -> Wording {
        match self {
            ClassKind::Concrete | ClassKind::Abstract => {
                Wording { title: "Class", end: ("endclass", 4), errors: [1316, 1429, 1314] }
            }
            ClassKind::Interface => {
                Wording { title: "Interface", end: ("endinterface", 5), errors: [1342, 1436, 1343] }
            }
            ClassKind::Enum => Wording { title: "Enum", end: ("endenum", 5), errors: [1414, 1435, 1415] },
        }
    }

    fn invalid_command(self, line: &Str) -> Error {
        match self {
            ClassKind::Concrete | ClassKind::Abstract => err!(1318, "Not a valid command in a class: {line}"),
            ClassKind::Interface => err!(1345, "Not a valid command in an interface: {line}"),
            ClassKind::Enum => err!(1419, "Not a valid command in an Enum: {line}"),
        }
    }
}

/// The names that a class has used, without their underscores.
#[derive(Default)]
struct Taken {
    variables: FxHashSet<Str>,
    methods: FxHashSet<Str>,
}

fn bare(name: &[u8]) -> Str {
    name.strip_prefix(b"_").unwrap_or(name).into()
}

impl Parser<'_> {
    /// What follows `command`, up to the end of the definition.
    pub(super) fn class(&mut self, command: &str) -> Result<Kind> {
        let (mut class, mut taken) = (self.class_head(command)?, Taken::default());
        let Wording { end: (end, shortest), .. } = class.kind.wording();
        let mut wants_value = class.kind == ClassKind::Enum;
        if wants_value {
            taken.variables.extend(["name", "ordinal"].map(Str::from));
        }
        loop {
            if !self.seek_command() {
                self.reader.place.line += 1;
                bail!(if class.kind == ClassKind::Enum { 1420 } else { 170 }, "Missing :{end}");
            }
            self.anchor = self.line();
            if self.sees("#{") {
                bail!(1170, "Cannot use #{{ to start a comment");
            }
            if self.keyword(end, shortest)? {
                class.last_line = self.line();
                return self.end_line().map(|()| Kind::Class(Box::new(class)));
            }
            if wants_value {
                wants_value = self.enum_values(&mut class.values, &mut taken)?;
            } else {
                self.class_member(&mut class, &mut taken)?;
            }
            self.end_line()?;
        }
    }

    /// In a class, no other command may follow on a line.
    fn end_line(&mut self) -> Result {
        self.end_command()?;
        if self.sees("|") { Err(trailing_characters(self.rest())) } else { Ok(()) }
    }

    /// Takes this word, and the blanks after it, if it is next.
    fn keyword(&mut self, word: &str, shortest: usize) -> Result<bool> {
        let len = self.rest().iter().take_while(|&&c| is_name_byte(c)).count();
        if !abbreviates(&self.rest()[..len], word, shortest) {
            return Ok(false);
        }
        if len < word.len() {
            bail!(1065, "Command cannot be shortened: {}", self.here());
        }
        self.bump(len);
        self.skip_blanks();
        Ok(true)
    }

    fn class_head(&mut self, command: &str) -> Result<ClassText> {
        let kind = match command {
            "abstract" => ClassKind::Abstract,
            "interface" => ClassKind::Interface,
            "enum" => ClassKind::Enum,
            _ => ClassKind::Concrete,
        };
        let Wording { title, errors: [in_legacy, in_function, not_capital], .. } = kind.wording();
        match self.dialect() {
            Dialect::Legacy => bail!(in_legacy, "{title} can only be defined in Vim9 script"),
            Dialect::Def => bail!(in_function, "{title} can only be used in a script"),
            Dialect::Vim9 if kind == ClassKind::Abstract && !self.keyword("class", 5)? => {
                return Err(invalid_argument(self.rest()));
            }
            Dialect::Vim9 => {}
        }
        let name = self.type_defined(err!(
            not_capital,
            "{title} name must start with an uppercase letter: {}",
            self.here()
        ))?;
        let (mut extends, mut implements) = (None, Vec::new());
        loop {
            if self.keyword("extends", 7)? {
                let start = self.mark();
                match extends.replace(self.dotted_name()) {
                    _ if kind == ClassKind::Enum => bail!(1416, "Enum cannot extend a class or enum"),
                    Some(_) => bail!(1352, "Duplicate \"extends\""),
                    None => self.blank_after_name(&start)?,
                }
            } else if self.keyword("implements", 10)? {
                match kind {
                    ClassKind::Interface => bail!(1381, "Interface cannot use \"implements\""),
                    _ if !implements.is_empty() => bail!(1350, "Duplicate \"implements\""),
                    _ => implements = self.interface_names()?,
                }
            } else {
                let (values, variables, methods) = Default::default();
                self.end_line()?;
                return Ok(ClassText {
                    name,
                    kind,
                    extends,
                    implements,
                    values,
                    variables,
                    methods,
                    last_line: 0,
                });
            }
        }
    }

    fn interface_names(&mut self) -> Result<Vec<Str>> {
        let mut names = Vec::new();
        loop {
            let (start, name) = (self.mark(), self.dotted_name());
            let is_last = !self.eat(",");
            self.blank_after_name(&start)?;
            match name {
                name if name.is_empty() => bail!(1389, "Missing name after implements"),
                name if names.contains(&name) => {
                    bail!(1351, "Duplicate interface after \"implements\": {name}")
                }
                name => names.push(name),
            }
            if is_last {
                return Ok(names);
            }
        }
    }

    /// Reads a line of values, and tells whether it ends in a comma.
    fn enum_values(&mut self, values: &mut Vec<EnumValue>, taken: &mut Taken) -> Result<bool> {
        loop {
            let (start, line) = (self.mark(), self.line());
            let text = || start.text[start.at..].as_bstr();
            if !self.peek(0).is_ascii_alphabetic() && !self.sees("_") {
                bail!(1418, "Invalid enum value declaration: {}", text());
            }
            let name = self.take_while(is_name_byte);
            if !taken.variables.insert(name.clone()) {
                bail!(1428, "Duplicate enum value: {name}");
            }
            let types = self.sees("<").then(|| self.type_arguments()).transpose()?;
            let args = if self.sees("(") { self.arguments(b"new")? } else { Vec::new() };
            values.push(EnumValue { line, name, types, args });
            match (self.peek(0), skip_blanks(self.rest()).first()) {
                (b',', _) if !self.blank_at(1) => bail!(1069, "White space required after ',': {}", text()),
                (_, Some(b'(')) => bail!(1068, "No white space allowed before '(': {}", text()),
                _ => {}
            }
            let has_comma = self.separator(",")?;
            self.skip_blanks();
            match self.at_command_end() {
                true => return Ok(has_comma),
                false if !has_comma => bail!(1123, "Missing comma before argument: {}", self.here()),
                false => {}
            }
        }
    }

    fn class_member(&mut self, class: &mut ClassText, taken: &mut Taken) -> Result {
        let (line, kind) = (Str::from(self.rest()), class.kind);
        let next_is = |parser: &Self, words: &[&str]| words.iter().any(|word| parser.sees(word));
        let is_public = self.keyword("public", 3)?;
        match kind {
            _ if !is_public => {}
            ClassKind::Interface => bail!(1387, "public variable not supported in an interface"),
            _ if next_is(self, &["var", "static", "final", "const", "def"]) => {}
            _ => bail!(1331, "public must be followed by \"var\" or \"static\" or \"final\" or \"const\""),
        }
        let is_abstract = self.keyword("abstract", 3)?;
        match kind {
            _ if !is_abstract => {}
            ClassKind::Enum => bail!(1417, "Abstract cannot be used in an Enum"),
            ClassKind::Interface => bail!(1404, "Abstract cannot be used in an interface"),
            ClassKind::Concrete => {
                bail!(1372, "Abstract method \"{line}\" cannot be defined in a concrete class")
            }
            ClassKind::Abstract if self.sees("def") => {}
            ClassKind::Abstract => bail!(1371, "Abstract must be followed by \"def\""),
        }
        let is_static = self.keyword("static", 4)?;
        match kind {
            _ if !is_static => {}
            ClassKind::Interface => bail!(1378, "Static member not supported in an interface"),
            _ if next_is(self, &["var", "def", "final", "const"]) => {}
            _ => bail!(1368, "Static must be followed by \"var\" or \"def\" or \"final\" or \"const\""),
        }
        for (word, declare) in [("var", Declare::Var), ("final", Declare::Final), ("const", Declare::Const)] {
            if self.keyword(word, word.len())? {
                let (line_number, name) = (self.line(), self.take_while(is_name_byte));
                let mut variable = VariableText {
                    line: line_number,
                    name,
                    declare,
                    is_static,
                    is_public,
                    ty: None,
                    value: None,
                };
                check_variable(&variable, kind, &line)?;
                if !taken.variables.insert(bare(&variable.name)) {
                    bail!(1369, "Duplicate variable: {}", variable.name);
                }
                self.type_and_value(&mut variable, kind)?;
                class.variables.push(variable);
                return Ok(());
            }
        }
        if !self.keyword("def", 3)? || self.name_len() == 0 {
            return Err(kind.invalid_command(&line));
        }
        if is_public {
            bail!(1388, "public keyword not supported for a method");
        }
        let mut attributes = Attributes::VIM9;
        attributes.set(Attributes::METHOD, !is_static);
        attributes.set(Attributes::ABSTRACT, is_abstract || kind == ClassKind::Interface);
        let method = self.class_method(kind, attributes)?;
        if !taken.methods.insert(bare(&method.name)) {
            bail!(1355, "Duplicate function: {}", method.name);
        }
        class.methods.push(method);
        Ok(())
    }

    fn type_and_value(&mut self, variable: &mut VariableText, kind: ClassKind) -> Result {
        if self.blank_at(0) && skip_blanks(self.rest()).starts_with(b":") {
            bail!(1059, "No white space allowed before colon: {}{}", variable.name, self.here());
        }
        variable.ty = self.type_annotation()?;
        self.skip_blanks();
        match (self.assignment_operator(), &variable.ty) {
            (Some((None, _)), _) if kind == ClassKind::Interface => {
                bail!(1344, "Cannot initialize a variable in an interface")
            }
            (Some((None, len)), _) => {
                self.need_blanks_around(len)?;
                self.bump(len);
                self.seek_operand()?;
                variable.value = Some(if len > 1 { self.heredoc()? } else { self.whole_expression()? });
            }
            (_, None) => bail!(1022, "Type or initialization required"),
            (_, Some(_)) => {}
        }
        Ok(())
    }

    fn class_method(&mut self, kind: ClassKind, mut attributes: Attributes) -> Result<MethodText> {
        let (start, line, text) = (self.mark(), self.line(), Str::from(self.rest()));
        let name = self.take_while(is_name_byte);
        let (is_static, is_constructor) =
            (!attributes.contains(Attributes::METHOD), bare(&name).starts_with(b"new"));
        match BUILTIN_METHODS.contains(&&name[..]) {
            true if is_static => bail!(1413, "Builtin class method not supported"),
            false
                if !is_constructor
                    && !is_protected(&name)
                    && !name.first().is_some_and(u8::is_ascii_uppercase) =>
            {
                bail!(1267, "Function name must start with a capital: {text}")
            }
            _ if kind == ClassKind::Interface && is_protected(&name) => {
                bail!(1380, "Protected method not supported in an interface")
            }
            _ => {}
        }
        attributes.set(Attributes::CONSTRUCTOR | Attributes::SETS_UP, is_constructor);
        let mut definition = Definition::new(attributes);
        self.head_and_body(&mut definition, &name, &start)?;
        match &definition.result {
            _ if !is_constructor => {}
            _ if matches!(kind, ClassKind::Abstract | ClassKind::Interface) => {
                bail!(1359, "Cannot define a \"new\" method in an abstract class")
            }
            _ if is_static => bail!(1370, "Cannot define a \"new\" method as static"),
            None | Some(Type::Void) => {}
            Some(_) => bail!(1365, "Cannot use a return type with the \"new\" method"),
        }
        Ok(MethodText { line, name, definition })
    }
}

fn check_variable(variable: &VariableText, kind: ClassKind, line: &Str) -> Result {
    let (name, in_interface) = (&variable.name, kind == ClassKind::Interface);
    match variable.declare {
        Declare::Final if in_interface => bail!(1408, "Final variable not supported in an interface"),
        Declare::Const if in_interface => bail!(1410, "Const variable not supported in an interface"),
        _ if name.first().is_none_or(u8::is_ascii_digit) => match variable.is_static {
            true => bail!(1329, "Invalid class variable declaration: {line}"),
            false => bail!(1317, "Invalid object variable declaration: {line}"),
        },
        _ if in_interface && is_protected(name) => {
            bail!(1379, "Protected variable not supported in an interface")
        }
        _ if variable.is_public && is_protected(name) => {
            bail!(1332, "public variable name cannot start with underscore: {line}")
        }
        _ => check_not_reserved(name),
    }
}
