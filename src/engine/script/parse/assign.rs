//! `:let`, `:var` and the other commands that name variables.

use bstr::ByteSlice;

use super::{Parser, Reader, is_white, skip_blanks};
use crate::base::error::{Result, argument_required, bail, err, invalid_argument, trailing_characters};
use crate::engine::script::ast::{Assign, Binary, Declare, Expr, Kind, Name, Target, Targets};
use crate::engine::script::number::parse_digits;
use crate::engine::script::{Str, Value};

impl Parser<'_> {
    /// A variable with its subscripts, an option, an environment variable or a register.
    pub(super) fn target(&mut self) -> Result<Target> {
        let start = self.mark();
        let invalid = || invalid_argument(&start.text[start.at..]);
        if matches!(self.peek(0), b'&' | b'$' | b'@') {
            let vim9 = self.vim9();
            let place = self
                .setting()
                .map_err(|error| if vim9 && error.number() != Some(15) { error } else { invalid() })?;
            return Ok(Target { place, text: self.since(&start), ty: None });
        }
        // In `var s: string` the colon comes before a type.
        let base = if self.vim9()
            && self.name_len() == 2
            && self.peek(1) == b':'
            && self.blank_at(2)
            && !self.rest()[2..].trim_ascii().is_empty()
            && self.peek(3) != b'='
        {
            Expr::Var(Box::new(Name::new(&self.take(1))))
        } else {
            self.name()?.ok_or_else(invalid)?
        };
        let mut path = Vec::new();
        while self.sees("[") || self.sees(".") && super::is_name_byte(self.peek(1)) {
            path.push(if self.sees("[") { self.index()? } else { self.member() });
        }
        let place = if path.is_empty() { base } else { Expr::Chain(Box::new(base), path) };
        Ok(Target { place, text: self.since(&start), ty: None })
    }

    fn typed_target(&mut self) -> Result<Target> {
        let mut target = self.target()?;
        if self.vim9() {
            if self.blank_at(0) && skip_blanks(self.rest()).starts_with(b":") {
                bail!(1059, "No white space allowed before colon: {}", self.here());
            }
            target.ty = self.type_annotation()?;
        }
        Ok(target)
    }

    /// One target, or several in brackets.
    pub(super) fn targets(&mut self) -> Result<Targets> {
        let mut targets = Targets { list: Vec::new(), unpack: self.eat("["), has_rest: false };
        if !targets.unpack {
            targets.list.push(self.typed_target()?);
            return Ok(targets);
        }
        loop {
            self.skip_gap();
            targets.list.push(self.typed_target()?);
            self.skip_gap();
            match self.peek(0) {
                b']' => break,
                b';' if targets.has_rest => bail!(452, "Double ; in list of variables"),
                b';' => targets.has_rest = true,
                b',' if !targets.has_rest => {}
                b',' => bail!(18, "Unexpected characters in :let"),
                _ => return Err(invalid_argument(self.rest())),
            }
            self.bump(1);
        }
        self.bump(1);
        Ok(targets)
    }

    /// The assignment operator that is next, and its length.
    pub(super) fn assignment_operator(&self) -> Option<(Option<Binary>, usize)> {
        Some(match self.rest() {
            [b'=', b'=' | b'~', ..] if self.vim9() => return None,
            [b'=', b'<', b'<', ..] => (None, 3),
            [b'=', ..] => (None, 1),
            [b'+', b'=', ..] => (Some(Binary::Add), 2),
            [b'-', b'=', ..] => (Some(Binary::Subtract), 2),
            [b'*', b'=', ..] => (Some(Binary::Multiply), 2),
            [b'/', b'=', ..] => (Some(Binary::Divide), 2),
            [b'%', b'=', ..] => (Some(Binary::Remainder), 2),
            [b'.', b'=', ..] if !self.vim9() => (Some(Binary::Concat), 2),
            [b'.', b'.', b'=', ..] => (Some(Binary::Concat), 3),
            _ => return None,
        })
    }

    pub(super) fn assignment(&mut self, declare: Declare) -> Result<Kind> {
        let start = self.mark();
        if self.at_command_end() && !self.vim9() {
            return Ok(Kind::Show(Vec::new()));
        }
        let mut targets = self.targets()?;
        // Vim's messages about an item quote the rest of the line.
        if let [Target { place: Expr::Chain(..), text, .. }] = &mut targets.list[..]
            && !targets.unpack
            && declare == Declare::No
        {
            *text = start.text[start.at..].lines().next().unwrap_or_default().into();
        }
        self.skip_blanks();
        let Some((operator, len)) = self.assignment_operator() else {
            if self.vim9() && (self.at_command_end() || !targets.unpack) {
                return Ok(Kind::Assign(Box::new(Assign { declare, targets, operator: None, value: None })));
            }
            if targets.unpack {
                bail!(474, "Invalid argument");
            }
            self.reset(start);
            return self.target_list().map(Kind::Show);
        };
        if operator == Some(Binary::Concat) && len == 2 && self.reader.version > 1 {
            bail!(985, ".= is not supported with script version >= 2");
        }
        self.need_blanks_around(len)?;
        self.bump(len);
        let value = if (operator, len) == (None, 3) {
            self.heredoc()?
        } else {
            self.seek_operand()?;
            self.whole_expression()?
        };
        Ok(Kind::Assign(Box::new(Assign { declare, targets, operator, value: Some(value) })))
    }

    /// `++name` and `--name`.
    pub(super) fn increment(&mut self) -> Result<Kind> {
        let symbol = self.take(2);
        if self.blank_at(0) {
            bail!(1202, "No white space allowed after '{symbol}': {symbol}{}", self.here());
        }
        let operator = Some(if symbol == "++" { Binary::Add } else { Binary::Subtract });
        let (targets, value) = (self.targets()?, Some(Expr::Const(Value::Number(1))));
        Ok(Kind::Assign(Box::new(Assign { declare: Declare::No, targets, operator, value })))
    }

    pub(super) fn heredoc(&mut self) -> Result<Expr> {
        let (lines, evaluate) = self.verbatim_lines(None)?;
        let item = |line: Str| {
            if !evaluate {
                return Ok(Expr::Const(line.into()));
            }
            let mut reader = Reader::new(vec![line], self.reader.dialect);
            reader.advance();
            Parser::new(self.host, &mut reader).interpolation(0)
        };
        lines.into_iter().map(item).collect::<Result<_>>().map(Expr::List)
    }

    /// The lines after `=<< [trim] [eval] END`, and whether `eval` was there. An embedded language
    /// has a `default` marker, and its last lines need none.
    pub(super) fn verbatim_lines(&mut self, default: Option<&str>) -> Result<(Vec<Str>, bool)> {
        let (mut trim, mut evaluate) = (false, false);
        let line_start =
            self.reader.place.text[..self.reader.place.at].rsplit_str("\n").next().unwrap_or_default();
        let marker_indent = indent(line_start).to_vec();
        let marker = loop {
            self.skip_blanks();
            let word =
                if self.at_comment() { Str::EMPTY } else { self.take_while(|c| !is_white(c) && c != b'\n') };
            match (&*word, default) {
                (b"trim", _) => trim = true,
                (b"eval", _) => evaluate = true,
                (b"", Some(default)) => break default.into(),
                (b"", None) => bail!(172, "Missing marker"),
                _ => break word,
            }
        };
        self.skip_blanks();
        if !self.blank_at(0) && !self.at_comment() {
            return Err(trailing_characters(self.rest()));
        }
        if default.is_none() && marker[0].is_ascii_lowercase() {
            bail!(221, "Marker cannot start with lower case letter");
        }
        let (mut lines, mut text_indent) = (Vec::new(), None);
        while let Some(line) = self.raw_line() {
            if marker == line
                || trim && line.strip_prefix(marker_indent.as_slice()).is_some_and(|rest| marker == rest)
            {
                return Ok((lines, evaluate));
            }
            let mut cut = 0;
            if trim && !line.is_empty() {
                let wanted: &Vec<u8> = text_indent.get_or_insert_with(|| indent(&line).to_vec());
                cut = wanted.iter().zip(line.iter()).take_while(|(a, b)| a == b).count();
            }
            lines.push(line[cut..].into());
        }
        if default.is_some() {
            Ok((lines, evaluate))
        } else {
            Err(err!(990, "Missing end marker '{marker}'"))
        }
    }

    pub(super) fn target_list(&mut self) -> Result<Vec<Target>> {
        let mut targets = Vec::new();
        while !self.at_command_end() {
            if self.name_len() == 0 && !matches!(self.peek(0), b'{' | b'$') {
                return Err(trailing_characters(self.rest()));
            }
            targets.push(self.target()?);
            if !self.skip_blanks() && !self.at_command_end() {
                return Err(trailing_characters(self.rest()));
            }
        }
        if targets.is_empty() { Err(argument_required()) } else { Ok(targets) }
    }

    pub(super) fn lock(&mut self, lock: bool, bang: bool) -> Result<Kind> {
        let (number, len) = parse_digits(self.rest(), 10, false);
        self.bump(len);
        self.skip_blanks();
        let depth = (!bang).then_some(if len > 0 { number as usize } else { 2 });
        Ok(Kind::Lock { targets: self.target_list()?, depth, lock })
    }
}

fn indent(line: &[u8]) -> &[u8] {
    &line[..line.len() - skip_blanks(line).len()]
}
