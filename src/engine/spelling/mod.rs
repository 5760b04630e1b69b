//! Spelling: Hunspell dictionaries, the user's own word lists, and what they make of a word.

mod hunspell;
mod words;

use std::rc::Rc;

use indexmap::IndexMap;
pub use words::Splitting;

use crate::base::bytes::ByteSlice;

/// Nothing is suggested for a longer word, since the search grows quickly with the length.
const MAX_SUGGESTED_BYTES: usize = 60;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Flaw {
    Bad,
    Rare,
    /// It is right only in another region.
    Local,
    /// It should start with a capital.
    Caps,
}

impl Flaw {
    /// What `spellbadword()` calls it.
    pub fn name(self) -> &'static str {
        ["bad", "rare", "local", "caps"][self as usize]
    }

    pub fn highlight_group(self) -> &'static str {
        ["SpellBad", "SpellRare", "SpellLocal", "SpellCap"][self as usize]
    }
}

/// One Hunspell dictionary.
pub struct Language {
    dictionary: spellbook::Dictionary,
    /// The text of its `.dic` file.
    entries: String,
}

impl Language {
    /// From the contents of its `.aff` and `.dic` files. The error says what is wrong with them.
    pub fn parse(affixes: &[u8], entries: &[u8]) -> Result<Language, String> {
        let [affixes, entries] = hunspell::normalised(affixes, entries);
        let dictionary = spellbook::Dictionary::new(&affixes, &entries).map_err(|error| error.to_string())?;
        Ok(Language { dictionary, entries })
    }

    /// Its words in their basic forms.
    pub fn stems(&self) -> impl Iterator<Item = &str> {
        self.entries.lines().skip(1).filter_map(|entry| entry.split(['/', '\t']).next())
    }
}

/// Words that the user has marked as good or as flawed, in the form of Vim's `.add` files.
#[derive(Clone, Default)]
pub struct WordList(pub IndexMap<String, Option<Flaw>>);

impl WordList {
    /// A later line about a word overrules an earlier one.
    pub fn read(&mut self, contents: &[u8]) {
        for line in contents.to_str_lossy().lines().filter(|line| !line.starts_with(['#', '/'])) {
            let (word, flags) = line.split_once('/').unwrap_or((line, ""));
            let flaw =
                [('!', Flaw::Bad), ('?', Flaw::Rare)].into_iter().find(|(flag, _)| flags.contains(*flag));
            self.0.insert(word.trim().into(), flaw.map(|(_, flaw)| flaw));
        }
    }

    pub fn line_for(word: &str, flaw: Option<Flaw>) -> String {
        match flaw {
            None => word.into(),
            Some(Flaw::Rare) => format!("{word}/?"),
            Some(_) => format!("{word}/!"),
        }
    }
}

/// All that one setting of 'spelllang' and 'spellfile' knows.
#[derive(Default)]
pub struct Speller {
    pub languages: Vec<Rc<Language>>,
    /// The same languages as they are written in other regions.
    pub neighbours: Vec<Rc<Language>>,
    pub words: WordList,
    /// Where all that came from.
    pub files: Vec<Vec<u8>>,
}

pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl Speller {
    pub fn check(&self, word: &str) -> Option<Flaw> {
        let lower = word.to_lowercase();
        let is_plain = word == word.to_uppercase() || word == capitalised(&lower);
        let knows =
            |languages: &[Rc<Language>]| languages.iter().any(|language| language.dictionary.check(word));
        match self.words.0.get(word).or_else(|| self.words.0.get(&lower).filter(|_| is_plain)) {
            Some(&flaw) => flaw,
            None if knows(&self.languages) => None,
            None if knows(&self.neighbours) => Some(Flaw::Local),
            None => Some(Flaw::Bad),
        }
    }

    /// The likeliest first.
    pub fn suggest(&self, word: &str) -> Vec<String> {
        if word.len() > MAX_SUGGESTED_BYTES {
            return Vec::new();
        }
        let mut all: Vec<String> =
            self.words.0.keys().filter(|own| slip(own, word).is_some()).cloned().collect();
        for language in &self.languages {
            let mut found = Vec::new();
            language.dictionary.suggest(word, &mut found);
            all.extend(found);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        all.retain(|other| {
            other != word && self.words.0.get(other) != Some(&Some(Flaw::Bad)) && seen.insert(other.clone())
        });
        all.sort_by_cached_key(|other| slip(word, other).unwrap_or(Slip::Other));
        all
    }

    /// The good words of the user, and the basic forms of all others.
    pub fn stems(&self) -> impl Iterator<Item = &str> {
        let own = self.words.0.iter().filter(|(_, flaw)| flaw.is_none()).map(|(word, _)| word.as_str());
        own.chain(self.languages.iter().flat_map(|language| language.stems()))
    }
}

/// Slips of one letter, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slip {
    Case,
    Doubling,
    Swap,
    Other,
}

/// The slip that makes one word the other, if one is enough.
fn slip(one: &str, other: &str) -> Option<Slip> {
    if one.to_lowercase() == other.to_lowercase() {
        return Some(Slip::Case);
    }
    let (one, other): (Vec<char>, Vec<char>) = (one.chars().collect(), other.chars().collect());
    let head = one.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let tail = one[head..].iter().rev().zip(other[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    match (&one[head..one.len() - tail], &other[head..other.len() - tail]) {
        ([a, b], [c, d]) => ((a, b) == (d, c)).then_some(Slip::Swap),
        ([], [letter]) | ([letter], []) if one[..head].last() == Some(letter) => Some(Slip::Doubling),
        (gone, come) => (gone.len() <= 1 && come.len() <= 1).then_some(Slip::Other),
    }
}
