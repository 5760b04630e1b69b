//! All built-in Ex commands, and finding one by what was typed.

use std::sync::{LazyLock, OnceLock};

use super::ExCommand;
use crate::base::bytes::Scan;
use crate::editor::tables::ExTable;

type Rows = fn() -> Vec<&'static ExCommand>;

static ROWS: OnceLock<Rows> = OnceLock::new();

pub fn fill(rows: Rows) {
    ROWS.get_or_init(|| rows);
}

pub struct Entry {
    pub name: String,
    /// The length of the shortest abbreviation.
    shortest: usize,
    pub row: &'static ExCommand,
}

static TABLE: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entry = |row: &'static ExCommand| {
        let shortest = row.name.find('[').unwrap_or(row.name.len());
        Entry { name: row.name.replace(['[', ']'], ""), shortest, row }
    };
    let mut table: Vec<Entry> = ROWS.get().into_iter().flat_map(|rows| rows()).map(entry).collect();
    table.sort_by(|a, b| a.name.cmp(&b.name));
    table
});

/// In the order of their names.
pub fn commands() -> &'static [Entry] {
    &TABLE
}

fn by_word(word: &[u8]) -> Option<&'static Entry> {
    /// Every abbreviation. Where two commands have the same, the first by name gets it.
    static WORDS: LazyLock<rustc_hash::FxHashMap<&[u8], &Entry>> = LazyLock::new(|| {
        let words = |entry: &'static Entry| {
            (entry.shortest..=entry.name.len()).map(move |len| (&entry.name.as_bytes()[..len], entry))
        };
        TABLE.iter().rev().flat_map(words).collect()
    });
    WORDS.get(word).copied()
}

/// The command at the start of `text`, and the length of its name as it was typed.
pub fn find(text: &[u8]) -> Option<(&'static Entry, usize)> {
    let mut len = text.span(|c| c.is_ascii_alphabetic());
    if text.starts_with(b"py") || text.starts_with(b"vim9") {
        len = text.span(|c| c.is_ascii_alphanumeric());
    }
    let word = text.upto(len.max(1));
    if let Some(entry) = by_word(word).filter(|_| !word.is_empty()) {
        return Some((entry, word.len()));
    }
    // A few commands may be followed at once by a letter: `:ka`, `:sg`, `:dp`.
    let len = match word {
        [b'k', _] => 1,
        [b's', flags @ ..]
            if flags.len() <= 3
                && flags.iter().all(|c| b"cegiInplr".contains(c))
                && b"cgiIr".contains(&flags.at(0)) =>
        {
            1
        }
        [name @ .., b'l' | b'p'] if !name.is_empty() && b"delete".starts_with(name) => name.len(),
        _ => return None,
    };
    Some((by_word(&word[..len])?, len))
}

pub const TABLE_FOR_SCRIPTS: ExTable = ExTable {
    find: |text| find(text).map(|(entry, len)| (entry.name.as_str(), len)),
    is_command: super::is_command,
    modifiers_len: super::modifiers_len,
    range_len: super::range_len,
    command_len: super::command_len,
    line_range: super::line_range,
    run_one: super::run_one,
    with_modifiers: |ed, text, work| super::with_modifiers(ed, text, work),
    call: super::dispatch::call,
};
