//! What was typed on the command line before.

use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HistoryKind {
    Command,
    Search,
    Expression,
    Input,
    Debug,
}

impl HistoryKind {
    /// Each with its name and the characters that its command lines start with.
    pub const ALL: [(HistoryKind, &str, &str); 5] = [
        (HistoryKind::Command, "cmd", ":"),
        (HistoryKind::Search, "search", "/?"),
        (HistoryKind::Expression, "expr", "="),
        (HistoryKind::Input, "input", "@"),
        (HistoryKind::Debug, "debug", ">"),
    ];

    /// By its character, or by the start of its name.
    pub fn named(name: &[u8]) -> Option<HistoryKind> {
        let is_start_of = |full: &str| full.as_bytes().starts_with(&name.to_ascii_lowercase());
        let is_one_of = |starts: &str| matches!(name, [only] if starts.as_bytes().contains(only));
        HistoryKind::ALL.iter().find(|row| is_start_of(row.1) || is_one_of(row.2)).map(|row| row.0)
    }
}

#[derive(Clone, Default)]
pub struct History {
    /// Oldest first, each with a number that never changes.
    pub entries: VecDeque<(usize, Vec<u8>)>,
    last_number: usize,
}

impl History {
    /// Makes `text` the newest of at most `limit` entries.
    pub fn add(&mut self, text: &[u8], limit: usize) {
        self.entries.retain(|entry| entry.1 != text);
        self.last_number += 1;
        self.entries.push_back((self.last_number, text.to_vec()));
        self.entries.drain(..self.entries.len().saturating_sub(limit));
    }

    /// The index of the entry with this number; a negative one counts from the newest.
    pub fn index_of(&self, number: i64) -> Option<usize> {
        match usize::try_from(number) {
            Ok(number) => self.entries.iter().position(|entry| entry.0 == number),
            Err(_) => self.entries.len().checked_sub(number.unsigned_abs() as usize),
        }
    }
}

#[derive(Default)]
pub struct Histories([History; 5]);

impl Histories {
    pub fn of(&mut self, kind: HistoryKind) -> &mut History {
        &mut self.0[kind as usize]
    }
}
