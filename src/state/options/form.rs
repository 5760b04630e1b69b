//! What values an option takes, which also decides how `+=` and `-=` treat it.

use crate::base::chars::CharSet;
use crate::base::error::{Result, bail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Free,
    /// One of these words. A space at the start allows the empty string.
    OneOf(&'static str),
    /// Any items, with commas between.
    List,
    /// The same, where an empty item is the current folder.
    Folders,
    /// Some of these words, with commas between. One that ends in `:` takes a value.
    ListOf(&'static str),
    /// Some of these letters.
    Flags(&'static str),
    /// Some of these letters, with commas between.
    FlagList(&'static str),
    /// A list of characters and ranges, like 'iskeyword'.
    Characters,
    /// A word that can be part of a file's name.
    Name,
    /// A number that may be written as a key.
    Key,
    /// A smaller number "must be positive".
    AtLeast(i64),
    /// The same, and a larger one is invalid.
    Between(i64, i64),
    /// Any number outside is invalid.
    Within(i64, i64),
    Numbers(&'static [i64]),
}

/// Whether `word` is among the space-separated `words`.
pub(super) fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

impl Form {
    pub fn has_commas(self) -> bool {
        matches!(self, Form::List | Form::Folders | Form::ListOf(_) | Form::FlagList(_) | Form::Characters)
    }

    pub(super) fn check_text(self, value: &str) -> Result {
        let is_allowed = match self {
            Form::Flags(flags) | Form::FlagList(flags) => {
                match value.chars().find(|c| !(flags.contains(*c) || *c == ',' && self.has_commas())) {
                    Some(flag) => bail!(539, "Illegal character <{flag}>"),
                    None => true,
                }
            }
            Form::OneOf(words) => lists(words, value),
            Form::ListOf(words) => {
                // The pattern after "exclude:" and a comma that stands for a character are no separators.
                let value = value.split("exclude:").next().unwrap_or("").replace(":,", ":;");
                value
                    .split_terminator(',')
                    .all(|item| lists(words, item.find(':').map_or(item, |colon| &item[..=colon])))
            }
            Form::Characters => CharSet::parse(value).is_some(),
            Form::Name => value.chars().all(|c| c.is_ascii_alphanumeric() || ".-_".contains(c)),
            _ => true,
        };
        if is_allowed { Ok(()) } else { bail!(474, "Invalid argument") }
    }

    pub fn check_number(self, value: i64) -> Result {
        let is_allowed = match self {
            Form::AtLeast(least) | Form::Between(least, _) if value < least => {
                bail!(487, "Argument must be positive")
            }
            Form::Between(least, most) | Form::Within(least, most) => (least..=most).contains(&value),
            Form::Numbers(numbers) => numbers.contains(&value),
            _ => true,
        };
        if is_allowed { Ok(()) } else { bail!(474, "Invalid argument") }
    }
}
