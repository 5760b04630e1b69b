//! Files: their names, reading and writing them, and noticing that they have changed.

mod conversion;
pub mod expand;
pub mod modifiers;
pub mod picking;
pub mod read;
pub mod runtime;
pub mod search;
pub mod secrets;
pub mod undo_history;
pub mod watch;
pub mod write;

pub use super::subshell::temporary_name;

use crate::base::bytes::plural;
use crate::base::chars;
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::disk::file_format::{BadBytes, Encoding, Format, LineEnd, canonical_name};
use crate::engine::formats::wildcards;
use crate::os::path;
use crate::state::opt;

/// The `++opt` and `+cmd` arguments of a command that reads or writes.
#[derive(Clone, Debug, Default)]
pub struct FileOptions {
    pub line_end: Option<LineEnd>,
    pub encoding: Option<String>,
    pub binary: Option<bool>,
    pub bad_bytes: Option<BadBytes>,
    /// `:read` sets the buffer's options as `:edit` would.
    pub edit: bool,
    pub command: Option<Vec<u8>>,
}

impl FileOptions {
    /// Takes them from the start of `text`, and gives the rest.
    pub fn parse(mut text: &[u8], with_command: bool) -> Result<(FileOptions, &[u8])> {
        use crate::base::bytes::Scan;
        let mut options = FileOptions::default();
        while let Some(rest) = text.strip_prefix(b"++") {
            let (word, rest) = rest.split_word();
            options.take(&String::from_utf8_lossy(word)).ok_or_else(|| err!(474, "Invalid argument"))?;
            text = rest;
        }
        if let Some(rest) = text.strip_prefix(b"+").filter(|_| with_command) {
            let (command, rest) = expand::split_name(rest);
            options.command =
                Some(if command.is_empty() { b"$".to_vec() } else { wildcards::unescape(command) });
            text = rest;
        }
        Ok((options, text))
    }

    fn take(&mut self, word: &str) -> Option<()> {
        match word.split_once('=').unwrap_or((word, "")) {
            ("ff" | "fileformat", name) => self.line_end = Some(LineEnd::named(name)?),
            ("enc" | "encoding", name) if !name.is_empty() => self.encoding = Some(canonical_name(name)),
            ("bin" | "binary", "") => self.binary = Some(true),
            ("nobin" | "nobinary", "") => self.binary = Some(false),
            ("bad", "keep") => self.bad_bytes = Some(BadBytes::Keep),
            ("bad", "drop") => self.bad_bytes = Some(BadBytes::Drop),
            ("bad", with) if with.len() == 1 => self.bad_bytes = Some(BadBytes::Replace(with.as_bytes()[0])),
            ("edit", "") => self.edit = true,
            _ => return None,
        }
        Some(())
    }

    /// For a command that reads. One that writes can be told to go on without converting.
    pub fn check_encoding(&self, ed: &Editor) -> Result {
        match &self.encoding {
            Some(name) if Encoding::named(name).is_none() && !conversion::is_for_user(ed, name) => {
                bail!(475, "Invalid argument: unknown encoding {name}")
            }
            _ => Ok(()),
        }
    }

    /// What `v:cmdarg` holds while autocommands do the reading or writing.
    fn as_argument(&self) -> String {
        let parts = [
            self.binary.map(|binary| if binary { " ++bin".into() } else { " ++nobin".into() }),
            self.edit.then(|| " ++edit".into()),
            self.line_end.map(|end| format!(" ++ff={}", end.name())),
            self.encoding.as_ref().map(|name| format!(" ++enc={name}")),
            self.bad_bytes.map(|bad| match bad {
                BadBytes::Keep => " ++bad=keep".into(),
                BadBytes::Drop => " ++bad=drop".into(),
                BadBytes::Replace(with) => format!(" ++bad={}", char::from(with)),
            }),
        ];
        parts.into_iter().flatten().collect()
    }
}

/// A file's name as messages start with it.
pub fn quoted(name: &[u8]) -> String {
    format!("\"{}\"", chars::printable(&path::abbreviate_home(name)))
}

/// The word for which 'shortmess' has `flag`: the short one or the long one.
pub fn short_or_long<'a>(ed: &Editor, flag: char, short: &'a str, long: &'a str) -> &'a str {
    if ed.has_flag(opt::SHORTMESS, flag) || ed.has_flag(opt::SHORTMESS, 'a') { short } else { long }
}

/// Such as `"name" [New][dos] 3L, 20B`.
fn summary(ed: &Editor, name: &[u8], notes: &str, format: &Format, lines: usize, bytes: usize) -> String {
    let converted = if matches!(format.encoding.as_str(), "" | "utf-8") { "" } else { "[converted]" };
    let unfinished =
        if format.unfinished { short_or_long(ed, 'i', "[noeol]", "[Incomplete last line]") } else { "" };
    let line_end = match format.line_end {
        LineEnd::Unix => String::new(),
        end => format!("[{}{}]", end.name(), short_or_long(ed, 'x', "", " format")),
    };
    let notes = format!("{notes}{unfinished}{converted}{line_end}");
    let (short, long) = (
        format!("{lines}L, {bytes}B"),
        format!("{lines} line{}, {bytes} byte{}", plural(lines), plural(bytes)),
    );
    format!(
        "{} {notes}{}{}",
        quoted(name),
        if notes.is_empty() { "" } else { " " },
        short_or_long(ed, 'l', &short, &long)
    )
}
