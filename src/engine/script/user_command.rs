//! The commands that `:command` defines.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Str;
use crate::base::error::{Result, bail};
use crate::base::id::{BufferId, Origin};

/// How a command takes a range or a count.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Span {
    #[default]
    None,
    /// `-range`
    CurrentLine,
    /// `-range=%`
    WholeFile,
    /// `-range=N`: a count before the name.
    Prefix(i64),
    /// `-count=N`: a count before or after the name.
    Count(i64),
}

#[derive(Clone, Default)]
pub struct UserCommand {
    pub name: Str,
    pub replacement: Str,
    /// One of `0 1 * ? +`.
    pub nargs: u8,
    pub span: Span,
    /// The value of `-addr`, or empty for lines.
    pub address: &'static str,
    pub bang: bool,
    pub bar: bool,
    pub register: bool,
    pub keep_script: bool,
    /// The value of `-complete`, with the function after a comma.
    pub complete: Str,
    pub origin: Origin,
    /// Which sourcing of its script defined it.
    pub generation: usize,
}

pub type CommandTable = BTreeMap<Str, Rc<UserCommand>>;

#[derive(Default)]
pub struct UserCommands {
    pub global: CommandTable,
    pub local: FxHashMap<BufferId, CommandTable>,
}

impl UserCommands {
    /// The commands that a buffer sees, its own first, whose names start with `prefix`.
    pub fn starting_with<'a>(
        &'a self,
        prefix: &'a [u8],
        buffer: BufferId,
    ) -> impl Iterator<Item = &'a Rc<UserCommand>> {
        let tables = self.local.get(&buffer).into_iter().chain([&self.global]);
        let from = move |table: &'a CommandTable| table.range(Str::from(prefix)..).map(|entry| entry.1);
        tables.flat_map(move |table| from(table).take_while(move |command| command.name.starts_with(prefix)))
    }

    /// The command that the start of `text` names, and the length of the name as it was typed.
    pub fn find(&self, text: &[u8], buffer: BufferId) -> Result<Option<(Rc<UserCommand>, usize)>> {
        let word = &text[..text.iter().take_while(|c| c.is_ascii_alphanumeric()).count()];
        // Digits after a whole name may be a count.
        let letters = word.len() - word.iter().rev().take_while(|c| c.is_ascii_digit()).count();
        for len in (letters.max(1)..=word.len()).rev() {
            let found: Vec<_> = self.starting_with(&word[..len], buffer).collect();
            if let Some(exact) = found.iter().find(|command| command.name.len() == len) {
                return Ok(Some((Rc::clone(exact), len)));
            }
            match found.first() {
                Some(first) if len == word.len() && found.iter().all(|other| other.name == first.name) => {
                    return Ok(Some((Rc::clone(first), len)));
                }
                Some(_) if len == word.len() => bail!(464, "Ambiguous use of user-defined command"),
                _ => {}
            }
        }
        Ok(None)
    }
}
