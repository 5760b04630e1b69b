//! What one language offers for a bad word: a word, a compound, or several words.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::walk::{self, Hit, Replacement, Walk};
use super::{Candidates, LOOK_AHEAD, Request, cost, note};
use crate::base::chars;
use crate::engine::spelling::compound::Parts;
use crate::engine::spelling::format::{Ending, Node, Tree};
use crate::engine::spelling::language::Language;
use crate::engine::spelling::letters::{self, Traits};

pub struct Phrases<'a> {
    request: &'a Request<'a>,
    language: &'a Language,
    regions: u8,
    /// The folded characters of the bad word and of some text after it, and where each starts.
    bad: Vec<u32>,
    offsets: Vec<usize>,
    replacements: Vec<Replacement>,
    /// For each place: the limit that it was searched with, and the words that may start there.
    searched: RefCell<FxHashMap<usize, (u32, Words)>>,
}

type Words = Rc<Vec<Word>>;

struct Word {
    folded: Vec<u8>,
    ending: Ending,
    end: usize,
    cost: u32,
}

/// The words so far.
#[derive(Clone, Default)]
struct Phrase {
    text: Vec<u8>,
    /// The compound that it ends in, and its folded text.
    parts: Parts,
    joined: Vec<u8>,
    cost: u32,
    is_split: bool,
}

impl<'a> Phrases<'a> {
    pub fn new(request: &'a Request<'a>, language: &'a Language, regions: u8) -> Phrases<'a> {
        let text = request.reader.text;
        let near = chars::characters(text).take_while(|it| it.0 < request.len + LOOK_AHEAD);
        let (mut offsets, bad): (Vec<_>, Vec<_>) =
            near.map(|(at, it)| (at, letters::fold(chars::decode(it).0))).unzip();
        offsets.push(offsets.last().map_or(0, |&last| last + chars::decode(&text[last..]).1));
        let replacements = walk::replacements(&language.replacements);
        Phrases { request, language, regions, bad, offsets, replacements, searched: Default::default() }
    }

    fn walk(&self, tree: &'a Tree, at: usize, limit: u32) -> Walk<'_> {
        let (replacements, deadline) = (&self.replacements[..], self.request.deadline);
        let (language, len) =
            (self.language, self.offsets.partition_point(|&offset| offset < self.request.len));
        let can_join =
            language.has_no_breaks || !language.compounding.rules.is_empty() || !language.prefixes.is_empty();
        let must_split = !can_join && self.bad[..len].iter().all(|&code| letters::is_letter(code));
        let whole = (len.saturating_sub(at), if must_split { cost::SPLIT } else { 0 });
        Walk { tree, bad: &self.bad[at..], replacements, language: Some(language), limit, whole, deadline }
    }

    fn endings(&self, node: Node) -> impl Iterator<Item = Ending> {
        let is_wanted = |it: &Ending| !it.traits().intersects(Traits::BANNED | Traits::NOT_SUGGESTED);
        self.language.folded.endings(node).filter(is_wanted)
    }

    /// The cheapest first. There may be some beyond the limit.
    fn words_from(&self, at: usize, limit: u32) -> Words {
        if let Some((_, words)) = self.searched.borrow().get(&at).filter(|known| known.0 >= limit) {
            return words.clone();
        }
        let (language, mut words) = (self.language, Vec::new());
        for Hit { word, node, taken, cost } in self.walk(&language.folded, at, limit).hits() {
            words.extend(self.endings(node).map(|ending| Word {
                folded: word.clone(),
                ending,
                end: at + taken,
                cost,
            }));
        }
        for prefix in self.walk(&language.prefixes, at, limit.min(cost::INSERTION)).hits() {
            for stem in self.walk(&language.folded, at + prefix.taken, limit - prefix.cost).hits() {
                let (end, cost) = (at + prefix.taken + stem.taken, prefix.cost + stem.cost);
                let endings = self
                    .endings(stem.node)
                    .filter_map(|it| language.with_prefix(prefix.node, &stem.word, it));
                words.extend(endings.map(|ending| Word {
                    folded: [&prefix.word[..], &stem.word].concat(),
                    ending,
                    end,
                    cost,
                }));
            }
        }
        words.sort_by_key(|word| word.cost);
        let words = Rc::new(words);
        self.searched.borrow_mut().insert(at, (limit, words.clone()));
        words
    }

    /// A word as it is to be written for a part of the bad text, and what speaks against it.
    fn dressed(&self, folded: &[u8], ending: Ending, part: &[u8], is_inside: bool) -> (Vec<u8>, u32) {
        let (traits, wanted) = (ending.traits(), Request::case_for(part));
        let keeps_case = traits.contains(Traits::FIXED_CASE)
            || traits.contains(Traits::MIXED_CASE) && wanted != Traits::ALL_CAPITALS;
        let text = match keeps_case.then(|| self.language.kept_form(folded)).flatten() {
            Some(kept) => kept,
            None if is_inside => ((traits | wanted) - Traits::CAPITAL).applied_to(folded),
            None => (traits | wanted).applied_to(folded),
        };
        let case = |text: &[u8]| {
            if Traits::case_of(text) == Traits::MIXED_CASE {
                Traits::MIXED_CASE
            } else {
                Request::case_for(text)
            }
        };
        let doubts = [
            (case(&text) != case(part), cost::CASE),
            (traits.contains(Traits::RARE), cost::RARE),
            (!ending.is_in(self.regions), cost::OTHER_REGION),
        ];
        (text, doubts.iter().filter(|doubt| doubt.0).map(|doubt| doubt.1).sum())
    }

    pub fn by_letters(&self, limit: u32, candidates: &mut Candidates) {
        self.extend(&Phrase::default(), 0, limit, candidates);
    }

    fn extend(&self, phrase: &Phrase, at: usize, limit: u32, candidates: &mut Candidates) {
        let (Phrases { request, language, .. }, room) = (self, limit - phrase.cost);
        let split = if language.suggests_no_splits { cost::UNWANTED_SPLIT } else { cost::SPLIT };
        let compounds = !language.compounding.rules.is_empty() && !language.suggests_no_compounds;
        for word in self.words_from(at, room).iter().take_while(|word| word.cost <= room) {
            let end = self.offsets[word.end];
            let is_whole = (end == request.len
                || end > request.len && letters::is_letter(self.bad[word.end - 1]))
                && !request.reader.goes_on_at(end);
            let is_blank_next = self.bad.get(word.end).is_some_and(|&code| !letters::is_letter(code));
            // A space in place of another sign is one slip, and one that is there already is none.
            let gap = match self.bad.get(word.end) {
                Some(0x20) => 0,
                _ if is_blank_next => split - cost::SUBSTITUTION,
                _ => split,
            };
            let may_go_on =
                end < request.len && (compounds || language.has_no_breaks || word.cost + gap <= room);
            if !is_whole && !may_go_on || walk::is_over(request.deadline) {
                continue;
            }
            let part = &request.reader.text[self.offsets[at]..end];
            let (text, doubt) = self.dressed(&word.folded, word.ending, part, !phrase.parts.is_empty());
            let (cost, joined) =
                (phrase.cost + word.cost + doubt, [&phrase.joined[..], &word.folded].concat());
            let join =
                |is_last| language.joined(&phrase.parts, word.ending, &joined, phrase.joined.len(), is_last);
            let stands_alone =
                phrase.parts.is_empty() && !word.ending.traits().contains(Traits::ONLY_IN_COMPOUND);
            let can_end = stands_alone || !phrase.parts.is_empty() && join(true).is_some();
            let (bonus, text) =
                (cost::familiarity(language.times_seen(&text)), [&phrase.text[..], &text].concat());
            if is_whole && can_end && cost <= cost::MOST {
                note(
                    candidates,
                    text.clone(),
                    end,
                    cost.saturating_sub(if phrase.is_split { bonus / 2 } else { bonus }),
                );
            }
            if may_go_on && can_end && cost + gap <= limit && !language.has_no_breaks {
                let next = Phrase {
                    text: [&text[..], b" "].concat(),
                    cost: cost + gap.saturating_sub(bonus / 2),
                    is_split: true,
                    ..Phrase::default()
                };
                self.extend(&next, word.end + usize::from(is_blank_next), limit, candidates);
            }
            let parts = if language.has_no_breaks {
                Some(Parts::default())
            } else {
                compounds.then(|| join(false)).flatten()
            };
            if let Some(parts) = parts.filter(|_| may_go_on && cost <= limit) {
                self.extend(&Phrase { text, parts, joined, cost, ..*phrase }, word.end, limit, candidates);
            }
        }
    }

    /// The words that sound the same but for some slips, if there is a `.sug` file to find them by.
    pub fn by_sound(&self, slips: u32, candidates: &mut Candidates) {
        let (language, bad_word) = (self.language, self.request.bad_word());
        let Some((sounds, folding)) =
            language.sounds.get().and_then(Option::as_ref).zip(language.folding.as_ref())
        else {
            return;
        };
        let (sound, replacements) = (
            letters::codes(&folding.sound_of(bad_word)).collect::<Vec<_>>(),
            walk::replacements(&language.sound_replacements),
        );
        let (limit, deadline) = (slips.min(sound.len() as u32 / 2) * cost::INSERTION, self.request.deadline);
        let walk = Walk {
            tree: &sounds.tree,
            bad: &sound,
            replacements: &replacements,
            language: None,
            whole: (sound.len(), cost::MOST),
            limit,
            deadline,
        };
        let bad: Vec<u32> = letters::codes(bad_word).map(letters::fold).collect();
        for hit in walk.hits().into_iter() {
            for (word, node) in sounds
                .words_with(&hit.word)
                .into_iter()
                .filter_map(|number| language.folded.word_numbered(number))
            {
                let distance =
                    cost::distance(&bad, &letters::codes(&word).collect::<Vec<_>>(), Some(language));
                for ending in self.endings(node).filter(|it| !it.traits().contains(Traits::ONLY_IN_COMPOUND))
                {
                    let (text, doubt) = self.dressed(&word, ending, bad_word, false);
                    let bonus = cost::familiarity(language.times_seen(&text));
                    note(candidates, text, bad_word.len(), (distance + doubt).saturating_sub(bonus));
                }
            }
        }
    }
}
