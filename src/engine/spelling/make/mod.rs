//! `:mkspell`: making a language from word lists, or from the `.aff` and `.dic` files of Myspell.

mod affixes;
mod dictionary;
mod flags;
mod word_list;

use super::format::{Ending, WordSet};
use super::language::Language;
use super::letters::{self, LONGEST_WORD, Traits};
use crate::base::bytes::ByteSlice;
use crate::base::error::{Error, Result, err};
use crate::engine::disk::file_format::{BadBytes, Encoding};

pub const MOST_REGIONS: usize = 8;

/// Something that the user is to be told.
pub enum Note {
    /// Only with 'verbose', unless the command was typed.
    Progress(String),
    Warning(String),
    Error(Error),
}

/// A file that words are read from.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

pub struct Maker {
    language: Language,
    folded: WordSet,
    kept: WordSet,
    prefixes: WordSet,
    /// The classes that are given out: from 1 up for prefixes, and from 255 down for compounds.
    classes: std::ops::RangeInclusive<u8>,
    wants_sounds: bool,
    is_ascii: bool,
    /// The regions of the words that come next.
    pub regions: u8,
    pub reports_all_duplicates: bool,
    pub notes: Vec<Note>,
}

fn too_large() -> Error {
    err!(845, "Insufficient memory, word list will be incomplete")
}

/// Whether a word list can hold it.
pub fn is_valid_word(word: &[u8]) -> bool {
    word.to_str().is_ok_and(|word| !word.ends_with('/') && !word.contains(char::is_control))
}

/// `None` if the line is not in that encoding.
fn decoded(line: &[u8], encoding: Option<&Encoding>) -> Option<Vec<u8>> {
    match encoding.filter(|_| !line.is_ascii()).map(|it| it.decode(line, BadBytes::Keep)) {
        Some((text, bad_at)) => bad_at.is_none().then_some(text),
        None => Some(line.into()),
    }
}

/// Each with its number.
fn lines(input: Input<'_>) -> impl Iterator<Item = (&[u8], usize)> {
    input.bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(input.bytes).lines().zip(1..)
}

impl Maker {
    /// `regions` has two letters for each.
    pub fn new(regions: &[u8], is_ascii: bool) -> Maker {
        let mut language = Language::default();
        language.regions = regions.into();
        Maker {
            language,
            folded: WordSet::default(),
            kept: WordSet::default(),
            prefixes: WordSet::default(),
            classes: 1..=u8::MAX,
            wants_sounds: true,
            is_ascii,
            regions: u8::MAX,
            reports_all_duplicates: false,
            notes: Vec::new(),
        }
    }

    fn warn(&mut self, text: String) {
        self.notes.push(Note::Warning(text));
    }

    fn encoding_named(&mut self, name: &[u8], file: &str) -> Option<Encoding> {
        let name = name.to_str_lossy();
        let encoding = Encoding::named(name.trim_start_matches("microsoft-").trim_end_matches("-2533"));
        if encoding.is_none() {
            self.warn(format!("Conversion in {file} not supported: from {name} to utf-8"));
        }
        encoding
    }

    /// Adds a word once for each class. With class 0 it stands by itself.
    fn store(&mut self, word: &[u8], traits: Traits, regions: u8, classes: &[u8]) -> Result {
        if word.is_empty() || word.len() >= LONGEST_WORD || !is_valid_word(word) {
            return Ok(());
        }
        let (cased, folded) = (traits | Traits::case_of(word), letters::folded(word));
        for &class in classes {
            self.folded.add(&folded, Ending { bits: cased.bits(), class, regions }).ok_or_else(too_large)?;
            if cased.contains(Traits::MIXED_CASE) {
                self.kept.add(word, Ending { bits: traits.bits(), class, regions }).ok_or_else(too_large)?;
            }
        }
        Ok(())
    }

    /// `now` ties it to its `.sug` file.
    pub fn finish(self, now: usize) -> Result<Language> {
        let mut language = self.language;
        if language.regions.len() < 4 {
            language.regions.clear();
        }
        let all = ((1u16 << (language.regions.len() / 2)) - 1) as u8;
        language.folded = self.folded.into_tree(Some(all)).ok_or_else(too_large)?;
        language.kept = self.kept.into_tree(Some(all)).ok_or_else(too_large)?;
        language.prefixes = self.prefixes.into_tree(None).ok_or_else(too_large)?;
        language.replacements.sort_by(|a, b| a.0.cmp(&b.0));
        language.sound_replacements.sort_by(|a, b| a.0.cmp(&b.0));
        language.sounds_stamp = if self.wants_sounds && language.folding.is_some() { now.max(1) } else { 0 };
        let similar = std::mem::take(&mut language.similar);
        language.set_similar(similar);
        Ok(language)
    }
}
