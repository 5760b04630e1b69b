//! Spelling: Vim's spell files, Hunspell dictionaries, and what they make of a text.

mod check;
mod compound;
mod format;
mod hunspell;
mod language;
mod letters;
pub mod make;
mod sound;
mod suggest;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;
use std::rc::Rc;

pub use check::{Piece, Reader, Splitting};
pub use format::{Fault, Sounds};
pub use hunspell::Hunspell;
pub use language::Language;
use letters::Traits;
pub use letters::capitalised;
pub use suggest::{Method, Request, Suggestion};

use crate::base::bytes::cat;
use crate::base::interrupt;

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

#[derive(Clone)]
pub enum Words {
    Vim(Rc<Language>),
    Hunspell(Rc<Hunspell>),
}

pub struct Source {
    pub file: Vec<u8>,
    pub words: Words,
    /// A bit for each of its regions that is wanted. A Hunspell dictionary has one region.
    pub regions: u8,
}

/// All that one setting of 'spelllang' and 'spellfile' knows.
#[derive(Default)]
pub struct Speller {
    sources: Vec<Source>,
    midword: Vec<u32>,
}

impl Speller {
    pub fn add(&mut self, source: Source) {
        if let Some(known) = self.sources.iter_mut().find(|known| known.file == source.file) {
            known.regions |= source.regions;
            return;
        }
        self.midword.extend(letters::codes(match &source.words {
            Words::Vim(language) => &language.midword,
            Words::Hunspell(_) => "'’".as_bytes(),
        }));
        self.sources.push(source);
    }

    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    fn languages(&self) -> impl Iterator<Item = (&Language, u8)> {
        self.sources.iter().filter_map(|source| match &source.words {
            Words::Vim(language) => Some((&**language, source.regions)),
            Words::Hunspell(_) => None,
        })
    }

    /// By the first language that folds sounds.
    pub fn sound_of(&self, word: &[u8]) -> Option<Vec<u8>> {
        self.languages().find_map(|(language, _)| Some(language.folding.as_ref()?.sound_of(word)))
    }

    /// Whether no word of a text is a bad one.
    pub fn accepts(&self, text: &[u8]) -> bool {
        self.has_none(text, |flaw| flaw == Flaw::Bad)
    }

    fn has_none(&self, text: &[u8], counts: impl Fn(Flaw) -> bool) -> bool {
        let (reader, mut at) = (Reader { speller: self, splitting: Splitting::default(), text }, 0);
        while at < text.len() {
            match reader.piece_at(at, false) {
                (Piece::Word(Some(flaw)), _) if counts(flaw) => return false,
                (_, end) => at = end,
            }
        }
        true
    }

    /// Visits the good words. Of a Hunspell dictionary there are only the basic forms.
    pub fn each_word(&self, visit: &mut dyn FnMut(&[u8])) {
        for source in &self.sources {
            match &source.words {
                Words::Hunspell(dictionary) => dictionary.stems().for_each(|word| visit(word.as_bytes())),
                Words::Vim(language) => {
                    let _ = language.each_word(&mut |word, ending| {
                        if ending.is_in(source.regions) && !ending.traits().contains(Traits::BANNED) {
                            visit(word);
                        }
                        until_interrupted()
                    });
                }
            }
        }
    }

    /// Visits the lines of a word list that has all words. Regions are named if all files agree on them.
    pub fn dump(&self, with_counts: bool, line: &mut dyn FnMut(&[u8]) -> ControlFlow<()>) -> ControlFlow<()> {
        let mut named = self.languages().map(|it| &it.0.regions).filter(|regions| !regions.is_empty());
        let shared = named.next().filter(|first| named.all(|other| other == *first));
        shared.iter().try_for_each(|regions| line(&cat!("/regions=", regions)))?;
        for source in &self.sources {
            line(&cat!("# file: ", source.file))?;
            let language = match &source.words {
                Words::Vim(language) => language,
                Words::Hunspell(dictionary) => {
                    dictionary.stems().try_for_each(|word| line(word.as_bytes()))?;
                    continue;
                }
            };
            language.each_word(&mut |word, ending| {
                let traits = ending.traits();
                if shared.is_none() && !ending.is_in(source.regions) {
                    return until_interrupted();
                }
                let signs = [(Traits::FIXED_CASE, b'='), (Traits::BANNED, b'!'), (Traits::RARE, b'?')];
                let signs = signs.into_iter().filter(|sign| traits.contains(sign.0)).map(|sign| sign.1);
                let regions = (0..8).filter(|bit| shared.is_some() && ending.regions >> bit & 1 != 0);
                let flags: Vec<u8> = signs.chain(regions.map(|bit| b'1' + bit)).collect();
                let count = if with_counts { language.times_seen(&letters::folded(word)) } else { 0 };
                let count = if count > 0 { format!("\t{count}") } else { String::new() };
                line(&cat!(word, if flags.is_empty() { "" } else { "/" }, flags, count))?;
                until_interrupted()
            })?;
        }
        ControlFlow::Continue(())
    }
}

fn until_interrupted() -> ControlFlow<()> {
    if interrupt::is_set() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
