//! Words that may have been meant: those that are a few slips away, and those that sound the same.

mod cost;
mod phrases;
mod walk;

use std::time::Instant;

use phrases::Phrases;
use rustc_hash::FxHashMap;

use super::letters::{self, Traits};
use super::{Reader, Words};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::chars;

/// Nothing is suggested for a longer word, since the search grows quickly with the length.
const LONGEST_BAD_WORD: usize = 80;

/// So much of what follows the bad word may be joined to it.
const LOOK_AHEAD: usize = 30;

/// The search is made again with each of these as its limit, until it has found enough.
const LIMITS: [u32; 4] = [120, 200, 290, cost::MOST];

/// The ways of 'spellsuggest'.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Fast,
    Best,
    Double,
}

/// The bad word is the first `len` bytes of the reader's text.
pub struct Request<'a> {
    pub reader: Reader<'a>,
    pub len: usize,
    pub needs_capital: bool,
    pub most: usize,
    pub method: Method,
    pub deadline: Option<Instant>,
}

#[derive(Clone)]
pub struct Suggestion {
    pub text: Vec<u8>,
    /// How many bytes it stands for.
    pub replaces: usize,
    /// Lower is better.
    pub score: i64,
    /// How far its sound is from that of the bad word.
    pub sound: u32,
}

impl Suggestion {
    /// The best first, and each only once.
    pub fn sorted(all: impl IntoIterator<Item = Suggestion>) -> Vec<Suggestion> {
        let mut all: Vec<_> = all.into_iter().collect();
        all.sort_by_cached_key(|it| {
            (it.score, it.sound, it.text.to_ascii_lowercase(), std::cmp::Reverse(it.text.clone()))
        });
        Suggestion::distinct(all)
    }

    fn distinct(mut all: Vec<Suggestion>) -> Vec<Suggestion> {
        let mut seen = rustc_hash::FxHashSet::default();
        all.retain(|it| seen.insert((it.text.clone(), it.replaces)));
        all
    }
}

/// The lowest cost of each text, by that and the bytes that it replaces.
type Candidates = FxHashMap<(Vec<u8>, usize), u32>;

fn note(candidates: &mut Candidates, text: Vec<u8>, replaces: usize, cost: u32) {
    let known = candidates.entry((text, replaces)).or_insert(cost);
    *known = cost.min(*known);
}

/// "the" of "the the".
fn repeated(text: &[u8]) -> Option<&[u8]> {
    let (first, second) = text.split_word();
    (letters::folded(first) == letters::folded(second)).then_some(first)
}

impl Request<'_> {
    fn bad_word(&self) -> &[u8] {
        &self.reader.text[..self.len]
    }

    pub fn suggestions(&self) -> Vec<Suggestion> {
        if self.len == 0 || self.len > LONGEST_BAD_WORD || self.most == 0 {
            return Vec::new();
        }
        let (mut candidates, mut by_sound, mut found) =
            (self.plain_candidates(), Candidates::default(), Vec::new());
        let languages = self.reader.speller.languages();
        let searches: Vec<_> =
            languages.map(|(language, regions)| Phrases::new(self, language, regions)).collect();
        if self.method != Method::Fast {
            searches.iter().for_each(|search| search.by_sound(1, &mut by_sound));
        }
        if self.method == Method::Best {
            std::mem::take(&mut by_sound)
                .into_iter()
                .for_each(|((text, len), cost)| note(&mut candidates, text, len, cost));
        }
        let score = |letters, sound: Option<u32>| match self.method {
            Method::Fast => letters,
            _ => sound.map_or(letters, |sound| cost::with_sound(letters, sound)),
        };
        for limit in LIMITS {
            searches.iter().for_each(|search| search.by_letters(limit, &mut candidates));
            found = self.ranked(&candidates, score);
            if found.get(self.most - 1).is_some_and(|last| last.score <= limit.into()) {
                break;
            }
        }
        for slips in 2..=3 {
            if found.len() < self.most && self.method == Method::Best {
                searches.iter().for_each(|search| search.by_sound(slips, &mut candidates));
                found = self.ranked(&candidates, score);
            }
        }
        // `double` takes turns between the two lists.
        let mut alike =
            self.ranked(&by_sound, |letters, sound| (letters + 3 * sound.unwrap_or(0)) / 8).into_iter();
        let mixed = found.into_iter().flat_map(|it| [Some(it), alike.next()]).flatten().collect();
        Suggestion::distinct(mixed).into_iter().take(self.most).collect()
    }

    /// Those that take no search in a tree.
    fn plain_candidates(&self) -> Candidates {
        let (word, mut candidates) = (self.bad_word(), Candidates::default());
        let capitalised = letters::capitalised(word);
        if self.reader.speller.has_none(&capitalised, |_| true) {
            note(&mut candidates, capitalised, self.len, cost::CASE);
        }
        if Traits::case_of(word) == Traits::MIXED_CASE {
            for case in [Traits::empty(), Traits::ALL_CAPITALS] {
                note(
                    &mut candidates,
                    case.applied_to(&letters::folded(word)),
                    self.len,
                    cost::CASE + cost::SIMILAR,
                );
            }
        }
        repeated(word)
            .into_iter()
            .for_each(|once| note(&mut candidates, once.into(), self.len, cost::REPLACEMENT));
        let codes = |text: &[u8]| letters::codes(text).map(letters::fold).collect::<Vec<_>>();
        for source in self.reader.speller.sources().iter().filter(|source| source.regions != 0) {
            let Words::Hunspell(dictionary) = &source.words else { continue };
            for (other, rank) in dictionary.suggest(&word.to_str_lossy()).into_iter().zip(0..) {
                let (bad, mut good) = (codes(word), codes(other.as_bytes()));
                let distance = cost::distance(&bad, &good, None).max(cost::CASE);
                good.dedup();
                let mut single = bad.clone();
                single.dedup();
                let distance = if single == good { distance.min(cost::DOUBLED) } else { distance };
                note(&mut candidates, other.into(), self.len, distance + 4 * rank);
            }
        }
        candidates
    }

    /// The best of the candidates that are good words.
    fn ranked(&self, candidates: &Candidates, score: impl Fn(u32, Option<u32>) -> u32) -> Vec<Suggestion> {
        let (text, speller) = (self.reader.text, self.reader.speller);
        let sound_of = |text: &[u8]| {
            let sound = speller.sound_of(text).filter(|_| self.method != Method::Fast)?;
            Some(letters::codes(&sound).collect::<Vec<_>>())
        };
        let mut cheapest: Vec<_> = candidates.iter().map(|(key, cost)| (*cost, key)).collect();
        cheapest.sort_unstable();
        let suggestion = |(cost, (good, replaces)): (u32, &(Vec<u8>, usize))| {
            let (bad, mut good) = (
                &text[..*replaces],
                if self.needs_capital { letters::capitalised(good) } else { good.clone() },
            );
            if good == bad || !speller.accepts(&good) {
                return None;
            }
            let sound = sound_of(repeated(bad).filter(|once| *once == good).unwrap_or(bad))
                .zip(sound_of(&good))
                .map(|(bad, good)| cost::sound_distance(&bad, &good));
            // Of the text after the bad word, only what changes is replaced.
            let mut replaces = *replaces;
            while replaces > self.len
                && let last = &text[chars::char_start(text, replaces - 1)..replaces]
                && good.len() > last.len()
                && good.ends_with(last)
            {
                good.truncate(good.len() - last.len());
                replaces -= last.len();
            }
            Some(Suggestion {
                text: good,
                replaces: replaces.max(self.len),
                score: score(cost, sound).into(),
                sound: sound.unwrap_or(0),
            })
        };
        let enough = self.most.saturating_mul(2).saturating_add(150);
        Suggestion::sorted(cheapest.into_iter().filter_map(suggestion).take(enough))
    }

    /// The case for a word that is to stand for this part of the bad one.
    fn case_for(part: &[u8]) -> Traits {
        let capitals: Vec<bool> =
            letters::codes(part).filter(|&it| letters::is_letter(it)).map(chars::is_upper).collect();
        let count = capitals.iter().filter(|&&it| it).count();
        match Traits::case_of(part) {
            Traits::ALL_CAPITALS if count == 1 => Traits::CAPITAL,
            Traits::MIXED_CASE if count > 2 && 2 * count > capitals.len() => Traits::ALL_CAPITALS,
            Traits::MIXED_CASE if capitals[0] => Traits::CAPITAL,
            Traits::MIXED_CASE => Traits::empty(),
            case => case,
        }
    }
}
