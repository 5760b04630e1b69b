//! The parser of both dialects. It reads one command at a time, since a command can change how the
//! next is read, and it turns a syntax error into a node that fails when it is reached.

mod assign;
mod block;
mod class;
mod command;
mod definition;
mod expr;
mod foreign;
mod generics;
mod literal;
mod operand;
mod types;
mod vim9;

use bstr::ByteSlice;
pub use operand::{MAX_ARGS, check_not_reserved, constant};

use super::Str;
use super::ast::{Block, Dialect, Expr, Target};
use super::signature::Head;
use crate::base::bytes::{Scan, abbreviates, is_name_byte, is_white};
use crate::base::error::{Error, Result, bail, err, trailing_characters};

/// How deep expressions may nest.
const MAX_NESTING: usize = 1000;

/// What the parser needs to know of the editor's commands and functions.
pub trait Host {
    /// The length of the modifiers, such as `silent!`, at the start of `text`.
    fn modifiers_len(&self, text: &[u8], dialect: Dialect) -> usize;
    fn range_len(&self, text: &[u8]) -> usize;
    /// The full name of the built-in command at the start of `text`, and the length of what was typed.
    fn command_name(&self, text: &[u8]) -> Option<(&'static str, usize)>;
    /// The length of the command at the start of `text`, up to the `|` or newline that ends it.
    fn command_len(&self, text: &[u8], dialect: Dialect) -> usize;
    fn builtin(&self, name: &[u8]) -> Option<&'static Head>;
    /// Hears of text after `:endfunction` that has no meaning.
    fn ignore_after_function(&mut self, _text: &[u8]) {}
    /// Asks for a line that a command still needs after the text has run out.
    fn next_line(&mut self) -> Option<Str>;
}

/// Lines of script and how far they have been read.
#[derive(Default)]
pub struct Reader {
    lines: Vec<Str>,
    place: Place,
    pub dialect: Dialect,
    /// `:scriptversion`
    pub version: u8,
    /// A backslash at the start of a line continues the line before.
    pub joins_lines: bool,
    /// The text stands in for this one line of a script.
    pub fixed_line: Option<usize>,
}

#[derive(Clone, Default)]
struct Place {
    /// The current line with its continuations, and where in it the parser is.
    text: Str,
    at: usize,
    line: usize,
    /// How many lines have been taken.
    taken: usize,
}

impl Reader {
    pub fn new(lines: Vec<Str>, dialect: Dialect) -> Reader {
        Reader { lines, dialect, version: 1, joins_lines: true, fixed_line: None, place: Place::default() }
    }

    #[cfg(test)]
    pub fn lines_read(&self) -> usize {
        self.place.taken
    }

    /// The lines with their continuations joined, each with its number.
    pub fn joined(mut self) -> Vec<(usize, Str)> {
        std::iter::from_fn(|| self.advance().then(|| (self.place.line, self.place.text.clone()))).collect()
    }

    /// Moves to the next line, joined with its continuations.
    fn advance(&mut self) -> bool {
        let Some(mut text) = self.lines.get(self.place.taken).cloned() else { return false };
        self.place.taken += 1;
        self.place.line = self.place.taken;
        let vim9 = self.dialect.is_vim9();
        while let Some(next) = self.lines.get(self.place.taken).filter(|_| self.joins_lines) {
            match skip_blanks(next) {
                [b'\\', rest @ ..] => text.append(rest),
                [b'"', b'\\', b' ', ..] => {}
                [b'#', b'\\', b' ', ..] if vim9 => {}
                rest @ [b'|', ..] if vim9 && !rest.starts_with(b"||") => text.append(&[b" ", rest].concat()),
                _ => break,
            }
            self.place.taken += 1;
        }
        (self.place.text, self.place.at) = (text, 0);
        true
    }
}

pub struct Parser<'a> {
    host: &'a mut dyn Host,
    reader: &'a mut Reader,
    depth: usize,
    /// How many operators deep the operands that were just read are.
    height: usize,
    open: Vec<block::Open>,
    /// How many functions and lambdas have been met.
    closures: usize,
    /// Lines are counted from here, which is not the top inside a lambda.
    first_line: usize,
    /// The line on which the current command or operand began.
    anchor: usize,
    /// The line after the command before this one.
    sought_from: usize,
    /// The parameters of the legacy lambdas that are being read, which hide builtin functions.
    lambda_params: Vec<Str>,
}

impl<'a> Parser<'a> {
    pub fn new(host: &'a mut dyn Host, reader: &'a mut Reader) -> Parser<'a> {
        Parser {
            host,
            reader,
            depth: 0,
            height: 0,
            open: Vec::new(),
            closures: 0,
            first_line: 0,
            anchor: 0,
            sought_from: 0,
            lambda_params: Vec::new(),
        }
    }

    /// The next command, with all of the block that it opens. `None` at the end.
    pub fn next_commands(&mut self) -> Option<Block> {
        let mut block = Block::new();
        self.seek_command().then(|| self.command(&mut block))?;
        Some(block)
    }

    pub fn all_commands(&mut self) -> Block {
        std::iter::from_fn(|| self.next_commands()).flatten().collect()
    }

    /// An expression at the start of the text, and the rest of its line.
    pub fn leading_expression(&mut self) -> Result<(Expr, Str)> {
        self.reader.advance();
        self.skip_blanks();
        self.anchor = self.line();
        let expr = self.whole_expression()?;
        self.skip_blanks();
        Ok((expr, self.rest().into()))
    }

    /// The text as one expression.
    pub fn only_expression(&mut self) -> Result<Expr> {
        let (expr, rest) = self.leading_expression()?;
        if rest.trim_ascii().is_empty() || self.at_comment() {
            Ok(expr)
        } else {
            Err(trailing_characters(&rest))
        }
    }

    /// A variable with its subscripts at the start of the text, and the rest of the line.
    pub fn leading_target(&mut self) -> Result<(Target, Str)> {
        self.reader.advance();
        Ok((self.target()?, self.rest().into()))
    }

    fn dialect(&self) -> Dialect {
        self.reader.dialect
    }

    fn vim9(&self) -> bool {
        self.dialect().is_vim9()
    }

    fn in_def(&self) -> bool {
        self.dialect() == Dialect::Def
    }

    /// Vim compiles a `:def` and interprets the rest, and the two word some faults differently.
    fn by_dialect(&self, compiled: Error, interpreted: Error) -> Error {
        if self.in_def() { compiled } else { interpreted }
    }

    fn line(&self) -> usize {
        self.reader.fixed_line.unwrap_or(self.reader.place.line.saturating_sub(self.first_line))
    }

    fn rest(&self) -> &[u8] {
        &self.reader.place.text[self.reader.place.at..]
    }

    /// The rest of the line, for a message.
    fn here(&self) -> &bstr::BStr {
        self.rest().as_bstr()
    }

    /// The byte so far ahead, or 0 past the end.
    fn peek(&self, ahead: usize) -> u8 {
        self.rest().get(ahead).copied().unwrap_or(0)
    }

    fn bump(&mut self, len: usize) {
        self.reader.place.at += len.min(self.rest().len());
    }

    fn take(&mut self, len: usize) -> Str {
        let text = self.rest()[..len].into();
        self.bump(len);
        text
    }

    fn take_while(&mut self, test: impl Fn(u8) -> bool) -> Str {
        self.take(self.rest().iter().take_while(|&&c| test(c)).count())
    }

    fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        self.bump(if found { text.len() } else { 0 });
        found
    }

    fn mark(&self) -> Place {
        self.reader.place.clone()
    }

    fn reset(&mut self, place: Place) {
        self.reader.place = place;
    }

    /// The text from `start` to here, or to the end of its line if the parser has left that.
    fn since(&self, start: &Place) -> Str {
        let end = if start.line == self.reader.place.line { self.reader.place.at } else { start.text.len() };
        start.text.get(start.at..end).unwrap_or_default().into()
    }

    /// Tells whether there were any.
    fn skip_blanks(&mut self) -> bool {
        let len = self.rest().len() - skip_blanks(self.rest()).len();
        self.bump(len);
        len > 0
    }

    fn follows_blank(&self) -> bool {
        let Place { text, at, .. } = &self.reader.place;
        *at == 0 || is_white(text[at - 1])
    }

    /// Whether a blank or the end of the line is so far ahead.
    fn blank_at(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), b' ' | b'\t' | b'\n' | 0)
    }

    fn at_comment(&self) -> bool {
        match self.peek(0) {
            b'"' => !self.vim9(),
            b'#' => self.vim9() && self.follows_blank() && (self.peek(1) != b'{' || self.peek(2) == b'{'),
            _ => false,
        }
    }

    fn at_command_end(&self) -> bool {
        matches!(self.peek(0), 0 | b'|' | b'\n') || self.at_comment()
    }

    /// Skips blanks, and in Vim9 script also comments and line breaks as far as there is more text.
    fn skip_gap(&mut self) {
        self.skip_blanks();
        let start = (self.vim9() && (self.blank_at(0) || self.at_comment())).then(|| self.mark());
        while start.is_some() && (self.blank_at(0) || self.at_comment()) {
            self.drop_line();
            if !self.eat("\n") && !self.reader.advance() {
                self.reader.place = start.unwrap_or_default();
                return self.drop_line();
            }
            self.skip_blanks();
        }
    }

    /// Skips to the end of the line.
    fn drop_line(&mut self) {
        self.bump(self.rest().find_byte(b'\n').unwrap_or(usize::MAX));
    }

    /// The next line as it stands, for a body that is not made of commands.
    fn raw_line(&mut self) -> Option<Str> {
        self.drop_line();
        if self.eat("\n") {
            return Some(self.take_while(|c| c != b'\n'));
        }
        if self.reader.place.taken == self.reader.lines.len() {
            self.reader.lines.push(self.host.next_line()?);
        }
        let place = &mut self.reader.place;
        place.text = self.reader.lines[place.taken].clone();
        (place.at, place.taken, place.line) = (place.text.len(), place.taken + 1, place.taken + 1);
        Some(place.text.clone())
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= MAX_NESTING {
            return Err(self.too_recursive());
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    /// Vim9 script wants blanks around the operator of this length, which is next.
    fn need_blanks_around(&self, len: usize) -> Result {
        if self.vim9() && !(self.follows_blank() && self.blank_at(len)) {
            let operator = self.rest()[..len].as_bstr();
            bail!(1004, "White space required before and after '{operator}' at \"{}\"", self.here());
        }
        Ok(())
    }

    /// Takes a `,` or `:` if it is next. Vim9 script wants a blank after it and none before.
    fn separator(&mut self, symbol: &str) -> Result<bool> {
        let start = self.mark();
        let spaced = self.skip_blanks();
        if !self.sees(symbol) {
            return Ok(false);
        }
        if self.vim9() && spaced {
            bail!(1068, "No white space allowed before '{symbol}': {}", start.text[start.at..].as_bstr());
        }
        if self.vim9() && !self.blank_at(1) && !(symbol == "," && self.peek(1) == b']') {
            return Err(self.blank_required_after(symbol));
        }
        self.bump(1);
        Ok(true)
    }

    fn blank_required_after(&self, symbol: &str) -> Error {
        err!(1069, "White space required after '{symbol}': {}", self.here())
    }

    fn too_recursive(&self) -> Error {
        err!(1169, "Expression too recursive: {}", self.rest().upto(200).as_bstr())
    }

    fn invalid_expression(&self) -> Error {
        err!(15, "Invalid expression: \"{}\"", self.here())
    }
}

fn skip_blanks(text: &[u8]) -> &[u8] {
    text.skip_white()
}
