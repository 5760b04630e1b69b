//! What is shown with the text and is not part of it: matches, signs and the completion menu.

use std::rc::Rc;

use super::highlight::GroupId;
use crate::base::key::Key;
use crate::base::pos::{Line, Pos};
use crate::engine::pattern::Pattern;
use crate::engine::script::Value;
use crate::state::State;
use crate::state::Window;

/// A line, and perhaps the first column from 1 and a length.
pub type MatchPlace = (Line, Option<(usize, usize)>);

/// From `:match`, `matchadd()` or `matchaddpos()`.
#[derive(Clone)]
pub struct Match {
    pub id: i64,
    pub priority: i64,
    pub group: GroupId,
    pub pattern: Option<(Vec<u8>, Rc<Pattern>)>,
    pub places: Vec<MatchPlace>,
    pub conceal: Option<Vec<u8>>,
}

#[derive(Clone, Debug, Default)]
pub struct SignType {
    pub name: Rc<[u8]>,
    /// `icon`, `text`, `linehl`, `texthl`, `culhl` and `numhl`, as far as they are set.
    pub attributes: Vec<(&'static str, Vec<u8>)>,
    /// For those that are placed with none of their own.
    pub priority: Option<i64>,
}

impl SignType {
    pub const ATTRIBUTES: [&str; 6] = ["icon", "text", "linehl", "texthl", "culhl", "numhl"];

    pub fn get(&self, name: &str) -> Option<&[u8]> {
        self.attributes.iter().find(|attribute| attribute.0 == name).map(|attribute| &attribute.1[..])
    }
}

/// One way to complete what was typed.
#[derive(Clone, Debug, Default)]
pub struct Suggestion {
    pub word: Vec<u8>,
    /// `abbr`, `kind`, `menu` and `info`.
    pub details: [Vec<u8>; 4],
    pub user_data: Option<Value>,
    pub ignores_case: bool,
    /// It stays whatever is typed.
    pub always_fits: bool,
    /// Where in the word the text starts that CTRL-X CTRL-N goes on from.
    pub resumes_at: usize,
    /// `abbr_hlgroup` and `kind_hlgroup`.
    pub groups: [Vec<u8>; 2],
    /// Which item of 'complete' it came from.
    pub source: usize,
    /// The bytes at the start of `word` that are only what stands before the column that its source
    /// completes from, since another source starts further left.
    pub lead: usize,
}

impl Suggestion {
    /// As its source gave it.
    pub fn own_word(&self) -> &[u8] {
        self.word.get(self.lead..).unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Occasion {
    #[default]
    Asked,
    /// 'autocomplete' began it.
    Typing,
}

/// Insert mode completion that is in progress.
#[derive(Clone, Default)]
pub struct Completion {
    /// The `mode` of `complete_info()`.
    pub kind: &'static str,
    pub start: Pos,
    /// What the user has typed from there on.
    pub typed: Vec<u8>,
    /// What of that was there before completion began.
    pub original: Vec<u8>,
    pub suggestions: Vec<Suggestion>,
    /// The indices of those that fit what was typed.
    pub shown: Vec<usize>,
    /// An index into `shown`.
    pub selected: Option<usize>,
    /// The selected one is in the text, and not only marked in the menu.
    pub is_inserted: bool,
    pub has_menu: bool,
    /// Enter takes what is selected, and breaks no line.
    pub enter_accepts: bool,
    /// The letter after the CTRL-X that began it.
    pub letter: Option<char>,
    /// The function that made the suggestions is to be asked again after each key.
    pub refreshes: bool,
    /// For each source, how many of its suggestions are shown.
    pub limits: Vec<usize>,
    pub occasion: Occasion,
    /// The rest of a suggestion, which is in the text after the cursor until it is taken or dropped.
    pub preinserted: Vec<u8>,
    /// The first of `shown` that the menu has scrolled to.
    pub first_in_menu: std::cell::Cell<usize>,
}

impl Completion {
    /// Whether a key steps through the suggestions, and so is not mapped.
    pub fn owns(&self, key: Key) -> bool {
        let key = Key::new(key.code, key.mods);
        self.letter.is_some_and(|letter| [letter, 'N', 'P'].into_iter().any(|own| key == Key::ctrl(own)))
    }

    pub fn in_menu(&self) -> impl Iterator<Item = &Suggestion> {
        self.shown.iter().map(|&index| &self.suggestions[index])
    }

    pub fn selection(&self) -> Option<&Suggestion> {
        self.suggestions.get(*self.shown.get(self.selected?)?)
    }
}

impl State {
    /// A popup shows the groups whose names start with `PopUp`, and other windows show the rest.
    pub fn shows_signs_of(&self, window: &Window, group: &[u8]) -> bool {
        group.starts_with(b"PopUp") == self.popup(window.id).is_some()
    }

    /// The attribute of the foremost sign in a line that has it.
    pub fn sign_attribute<'a>(
        &'a self,
        window: &Window,
        line: Line,
        name: &str,
    ) -> Option<(&'a [u8], &'a SignType)> {
        let buffer = &self.buffers[window.buffer];
        let in_line = buffer
            .signs
            .in_line(line)
            .into_iter()
            .filter(|sign| self.shows_signs_of(window, &sign.value.group));
        in_line
            .filter_map(|sign| self.sign_types.iter().find(|kind| kind.name == sign.value.name))
            .chain(buffer.extmarks.adorning(line).into_iter().rev().map(|(.., decoration)| &decoration.sign))
            .find_map(|kind| Some((kind.get(name)?, kind)))
    }
}
