//! Finding the mistakes in a text. It is not cut into words first, since a word such as "et al." may have any
//! character in it: at each place, each known word that ends at a boundary is tried.

use std::ops::Range;

use super::compound::Parts;
use super::format::{Ending, Node, Tree};
use super::language::Language;
use super::letters::{self, LONGEST_WORD, Traits};
use super::{Flaw, Source, Speller, Words};
use crate::base::bytes::{ByteSlice, Scan, is_white};
use crate::base::chars;

/// How many ways to split one word into parts are tried.
const MOST_SPLITS: usize = 2000;

/// How a text falls into words.
#[derive(Clone, Copy, Default)]
pub struct Splitting {
    /// A capital after a small letter starts a new word.
    pub camel: bool,
    /// Chinese, Japanese and Korean characters belong to no word.
    pub skips_cjk: bool,
}

/// Of two words that start at one place, the earlier verdict holds, and then the longer word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Banned,
    Good,
    Rare,
    Local,
    Unknown,
}

/// What is at one place of a text.
pub enum Piece {
    Word(Option<Flaw>),
    /// A number, or one character that is no letter.
    Other,
}

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub speller: &'a Speller,
    pub splitting: Splitting,
    pub text: &'a [u8],
}

impl Reader<'_> {
    pub fn is_letter_at(&self, at: usize) -> bool {
        let code = chars::char_at(self.text, at);
        letters::is_letter(code) && !(self.splitting.skips_cjk && letters::is_east_asian(code))
    }

    /// Whether a word that has begun goes on here.
    pub fn goes_on_at(&self, at: usize) -> bool {
        let is_midword = || self.speller.midword.contains(&chars::char_at(self.text, at));
        self.is_letter_at(at) || is_midword() && self.is_letter_at(chars::next_cluster(self.text, at))
    }

    /// Where `camel` parts words: in "aB", in "ABc" after the "A", and before and after digits.
    fn is_hump(&self, at: usize) -> bool {
        let places = [chars::prev_cluster(self.text, at), at, chars::next_cluster(self.text, at)];
        let [before, this, after] = places.map(|place| chars::char_at(self.text, place));
        let is_digit = |code: u32| (0x30..=0x39).contains(&code);
        is_digit(before) != is_digit(this)
            || chars::is_upper(this) && (!chars::is_upper(before) || chars::is_lower(after))
    }

    /// The end of the run of letters that starts at a place.
    pub fn word_end(&self, start: usize) -> usize {
        let mut end = start;
        while if end == start { self.is_letter_at(end) } else { self.goes_on_at(end) } {
            if self.splitting.camel
                && end > start
                && self.is_letter_at(chars::prev_cluster(self.text, end))
                && self.is_letter_at(end)
                && self.is_hump(end)
            {
                break;
            }
            end = chars::next_cluster(self.text, end);
        }
        end
    }

    /// The runs of letters in the text.
    pub fn words(self) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let start =
                chars::clusters(&self.text[end..]).map(|it| end + it.0).find(|&at| self.is_letter_at(at))?;
            end = self.word_end(start);
            Some(start..end)
        })
    }

    /// What starts at a place, and where it ends. With `counts`, a good word is noted as seen.
    pub fn piece_at(&self, start: usize, counts: bool) -> (Piece, usize) {
        let (rest, word_end) = (&self.text[start..], self.word_end(start));
        if rest[0] <= b' ' {
            return (Piece::Other, start + 1);
        }
        let mut best = (start, Verdict::Unknown);
        for source in &self.speller.sources {
            let found = self.judge(source, start, word_end);
            best = better(best, found);
            if let (Words::Vim(language), (end, Verdict::Good), true) = (&source.words, found, counts) {
                language.note_seen(&letters::folded(&self.text[start..end]));
            }
        }
        let (end, verdict) = if best.1 == Verdict::Unknown { (word_end, best.1) } else { best };
        let flaw = match verdict {
            Verdict::Good => None,
            Verdict::Rare => Some(Flaw::Rare),
            Verdict::Local => Some(Flaw::Local),
            _ if rest[0].is_ascii_digit() => return (Piece::Other, start + number_len(rest)),
            _ if end == start => return (Piece::Other, chars::next_cluster(self.text, start)),
            Verdict::Unknown if let Some(next) = self.next_unbroken_word(start, end) => {
                return (Piece::Word(Some(Flaw::Bad)), next);
            }
            _ => Some(Flaw::Bad),
        };
        (Piece::Word(flaw), end)
    }

    /// In a language without spaces, a mistake ends where a known word starts.
    fn next_unbroken_word(&self, start: usize, end: usize) -> Option<usize> {
        let language = self.speller.languages().map(|it| it.0).find(|language| language.has_no_breaks)?;
        let mut places = chars::clusters(&self.text[start..end]).skip(1).map(|it| start + it.0);
        places.find(|&at| !self.ends_in(&language.folded, at, true).is_empty())
    }

    fn judge(&self, source: &Source, start: usize, word_end: usize) -> (usize, Verdict) {
        match &source.words {
            Words::Vim(language) => {
                let best = (start, Verdict::Unknown);
                let mut search = Search {
                    reader: self,
                    language,
                    regions: source.regions,
                    start,
                    word_end,
                    best,
                    fuel: MOST_SPLITS,
                };
                search.part(start, &Parts::default(), Verdict::Good);
                if language.has_no_breaks { search.unbroken() } else { search.best }
            }
            Words::Hunspell(dictionary)
                if word_end > start && dictionary.knows(&self.text[start..word_end].to_str_lossy()) =>
            {
                (word_end, if source.regions == 0 { Verdict::Local } else { Verdict::Good })
            }
            Words::Hunspell(_) => (start, Verdict::Unknown),
        }
    }

    /// Where the words of a tree that start at a place end, each with its node. A space stands for any blanks.
    fn ends_in(&self, tree: &Tree, mut at: usize, folds: bool) -> Vec<(usize, Node)> {
        let (mut node, mut ends) = (Tree::ROOT, Vec::new());
        while at < self.text.len() {
            let rest = &self.text[at..];
            let (code, len) =
                if is_white(rest[0]) { (b' '.into(), rest.white_len()) } else { chars::decode(rest) };
            let Some(next) = tree.after(node, if folds { letters::fold(code) } else { code }) else { break };
            (node, at) = (next, at + len);
            ends.extend(tree.is_word(node).then_some((at, node)));
        }
        ends
    }
}

fn better(one: (usize, Verdict), other: (usize, Verdict)) -> (usize, Verdict) {
    std::cmp::max_by_key(one, other, |&(end, verdict)| (std::cmp::Reverse(verdict), end))
}

fn number_len(text: &[u8]) -> usize {
    match text {
        [b'0', b'x' | b'X', rest @ ..] => 2 + rest.span(|byte| byte.is_ascii_hexdigit()),
        [b'0', b'b' | b'B', rest @ ..] => 2 + rest.span(|byte| b"01".contains(&byte)),
        _ => text.span(|byte| byte.is_ascii_digit()),
    }
}

/// Looking for the words of one language that start at one place.
struct Search<'a> {
    reader: &'a Reader<'a>,
    language: &'a Language,
    regions: u8,
    start: usize,
    word_end: usize,
    best: (usize, Verdict),
    fuel: usize,
}

impl Search<'_> {
    /// The words that start at a place and are in a case that they allow, each with its end.
    fn words_at(&self, at: usize) -> Vec<(usize, Ending)> {
        let (Search { reader, language, .. }, mut found) = (self, Vec::new());
        // Inside a compound a word loses its capital, unless it follows a hyphen or the like.
        let is_inside = at > self.start && reader.is_letter_at(chars::prev_cluster(reader.text, at));
        let allows = |ending: &Ending, end: usize| match (Traits::case_of(&reader.text[at..end]), is_inside) {
            (Traits::CAPITAL, true) => language.has_no_breaks,
            (case, true) => (ending.traits() - Traits::CAPITAL).allows(case),
            (case, false) => ending.traits().allows(case),
        };
        for (end, node) in reader.ends_in(&language.folded, at, true) {
            found.extend(language.folded.endings(node).filter(|it| allows(it, end)).map(|it| (end, it)));
        }
        for (end, node) in reader.ends_in(&language.kept, at, false) {
            found.extend(language.kept.endings(node).map(|it| (end, it)));
        }
        let no_prefix = language.prefixes.is_word(Tree::ROOT).then_some((at, Tree::ROOT));
        for (stem_start, prefix) in reader.ends_in(&language.prefixes, at, true).into_iter().chain(no_prefix)
        {
            for (end, node) in reader.ends_in(&language.folded, stem_start, true) {
                let stem = letters::folded(&reader.text[stem_start..end]);
                let endings =
                    language.folded.endings(node).filter_map(|it| language.with_prefix(prefix, &stem, it));
                found.extend(endings.filter(|it| allows(it, end)).map(|it| (end, it)));
            }
        }
        found
    }

    fn verdict(&self, ending: Ending) -> Verdict {
        match ending.traits() {
            traits if traits.contains(Traits::BANNED) => Verdict::Banned,
            _ if !ending.is_in(self.regions) => Verdict::Local,
            traits if traits.contains(Traits::RARE) => Verdict::Rare,
            _ => Verdict::Good,
        }
    }

    /// Tries each word at a place as the next after `parts`, which have come to `so_far`.
    fn part(&mut self, at: usize, parts: &Parts, so_far: Verdict) {
        for (end, ending) in self.words_at(at).into_iter().rev() {
            let (own, is_last) = (self.verdict(ending), end == self.word_end || !self.reader.goes_on_at(end));
            if is_last && parts.is_empty() && !ending.traits().contains(Traits::ONLY_IN_COMPOUND) {
                self.best = better(self.best, (end, own));
            }
            if self.language.compounding.rules.is_empty() || self.fuel == 0 || end - self.start > LONGEST_WORD
            {
                continue;
            }
            self.fuel -= 1;
            let [whole, before] = [end, at].map(|end| letters::folded(&self.reader.text[self.start..end]));
            let joined = |is_last| self.language.joined(parts, ending, &whole, before.len(), is_last);
            let verdict = if own == Verdict::Banned { own } else { own.max(so_far) };
            if is_last && !parts.is_empty() && joined(true).is_some() {
                self.best = better(self.best, (end, verdict));
            } else if !is_last
                && own != Verdict::Banned
                && let Some(parts) = joined(false)
            {
                self.part(end, &parts, verdict);
            }
        }
    }

    /// Without spaces, the longest word after which another starts is taken, or else the longest.
    fn unbroken(&self) -> (usize, Verdict) {
        let is_followed = |end: usize| !self.reader.goes_on_at(end) || !self.words_at(end).is_empty();
        let words = self.words_at(self.start).into_iter().map(|(end, ending)| (end, self.verdict(ending)));
        words
            .max_by_key(|&(end, verdict)| (is_followed(end), end, std::cmp::Reverse(verdict)))
            .unwrap_or(self.best)
    }
}
