//! The editor's own commands, of which the parser only finds the extent.

use bstr::ByteSlice;

use super::{Parser, Place, Reader, skip_blanks};
use crate::base::error::{Result, bail};
use crate::engine::script::Str;
use crate::engine::script::ast::{Dialect, ExText, Expr, Kind};

impl Parser<'_> {
    /// A command of the editor, from `start` on, with the lines that belong to it.
    pub(super) fn editor_command(&mut self, start: Place, name: &str) -> Result<Kind> {
        let argument = self.mark();
        let embeds = matches!(name, "lua" | "ruby" | "mzscheme" | "perl" | "tcl") || name.starts_with("py");
        let has_heredoc = embeds && self.sees("<<");
        self.reset(start);
        let mut len = self.host.command_len(self.rest(), self.dialect()).max(1);
        // Inside a `{ }` block, whose lines are joined, a command that takes the rest ends with its line.
        let is_in_block =
            || self.vim9() && self.reader.place.text[..self.reader.place.at].contains_str("{\n");
        if let Some((line, _)) =
            self.rest().split_once_str("\n").filter(|split| is_in_block() && !split.0.ends_with(b"{"))
        {
            len = len.min(line.len().max(1));
        }
        let mut text = self.take(len);
        if self.vim9() && name == "put" && text.contains(&b'=') {
            self.join_expression(&argument, &mut text);
        }
        let mut body = None;
        if has_heredoc {
            self.reset(argument);
            self.bump(2);
            body = Some(self.verbatim_lines(Some("."))?.0);
        } else if matches!(name, "append" | "insert" | "change") {
            let has_lines = self.reader.place.taken < self.reader.lines.len() || self.sees("\n");
            body = has_lines
                .then(|| std::iter::from_fn(|| self.raw_line().filter(|line| line != ".")).collect());
        } else if name == "loadkeymap" {
            body = Some(std::iter::from_fn(|| self.raw_line()).collect::<Vec<_>>())
                .filter(|lines| !lines.is_empty());
        } else if matches!(name, "command" | "autocmd") && text.trim_ascii_end().ends_with(b" {") {
            self.command_block(&mut text)?;
        } else if text.first().is_some_and(u8::is_ascii_uppercase) {
            text = self.with_promised_lines(&text);
        }
        let pieces = if self.in_def()
            && !matches!(name, "command" | "autocmd" | "substitute" | "global" | "vglobal")
        {
            self.backtick_pieces(&text)?
        } else {
            Vec::new()
        };
        let body = body.map(|lines: Vec<Str>| lines.iter().map(|line| line.to_vec()).collect());
        Ok(Kind::Ex(Box::new(ExText { text, body, pieces, locals: Vec::new() })))
    }

    /// What `:execute` or a user command runs may end in `<< END`, as plugins write to pick a Python. It is
    /// then given the lines up to that marker, if there is one.
    pub(super) fn with_promised_lines(&mut self, text: &Str) -> Str {
        let words = text.rsplit_once_str("<<").map(|split| split.1.trim_ascii()).unwrap_or_default();
        let marker = words.strip_prefix(b"trim ").unwrap_or(words).trim_ascii();
        let is_promise =
            marker.first().is_some_and(u8::is_ascii_alphabetic) && self.rest().trim_ascii().is_empty();
        let later =
            self.reader.lines.get(self.reader.place.taken..).filter(|_| is_promise).unwrap_or_default();
        let count = later.iter().position(|line| skip_blanks(line) == marker).map_or(0, |index| index + 1);
        let mut whole = text.clone();
        for index in 1..=count {
            let line = self.raw_line().unwrap_or_default();
            whole.append(&Str::concat(b"\n", if index == count { marker } else { &line }));
        }
        whole
    }

    /// Appends the lines over which the expression of `:put =` goes on.
    fn join_expression(&mut self, argument: &Place, text: &mut Str) {
        let end = self.mark();
        self.reset(argument.clone());
        if !(self.eat("=") && self.expression().is_ok()) || self.reader.place.taken == end.taken {
            return self.reset(end);
        }
        self.drop_line();
        let lines = &self.reader.lines[end.taken..self.reader.place.taken];
        lines
            .iter()
            .filter(|line| !super::skip_blanks(line).starts_with(b"#"))
            .for_each(|line| text.append(&Str::concat(b" ", line)));
    }

    /// Appends the lines of the `{ }` block of `:command` or `:autocmd`.
    pub(super) fn command_block(&mut self, text: &mut Str) -> Result {
        while let Some(line) = self.raw_line() {
            text.append(b"\n");
            text.append(&line);
            if skip_blanks(&line).starts_with(b"}") {
                return Ok(());
            }
        }
        bail!(1026, "Missing }}")
    }

    pub(super) fn backtick_pieces(&mut self, mut text: &[u8]) -> Result<Vec<Expr>> {
        let mut pieces = Vec::new();
        while let Some((before, after)) = text.split_once_str("`=") {
            let mut reader = Reader::new(vec![after.into()], Dialect::Def);
            let (expr, rest) = Parser::new(self.host, &mut reader).leading_expression()?;
            if !rest.starts_with(b"`") {
                bail!(1083, "Missing backtick");
            }
            pieces.extend([Expr::Const(before.into()), expr]);
            text = &after[after.len() - rest.len() + 1..];
        }
        pieces.extend((!pieces.is_empty()).then(|| Expr::Const(text.into())));
        Ok(pieces)
    }
}
