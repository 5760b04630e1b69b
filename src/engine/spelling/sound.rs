//! How a word sounds: by a table of letters, or by rules as Aspell's manual describes under "Phonetic Code".

use super::language::Pair;
use super::letters::{self, LONGEST_WORD, is_letter};

pub const FOLLOW_UP: u8 = 1;
pub const COLLAPSE: u8 = 2;
pub const LETTERS_ONLY: u8 = 4;

const SPACE: u32 = b' ' as u32;

pub enum Folding {
    Map(Pair),
    Rules(Phonetics),
}

pub struct Phonetics {
    pub flags: u8,
    pub source: Vec<Pair>,
    rules: Vec<Rule>,
}

/// Such as `SC(IEY)-`.
struct Rule {
    letters: Vec<u32>,
    /// `()`: one of these follows.
    one_of: Option<Vec<u32>>,
    /// `-`: so many letters at the end are only looked at.
    left: usize,
    /// `<`: what it gives is searched again.
    is_rescanned: bool,
    priority: u8,
    /// `^`, `^^` (what follows counts as a new word) and `$`.
    at_start: bool,
    restarts: bool,
    at_end: bool,
    gives: Vec<u32>,
}

impl Rule {
    fn new((from, to): &Pair) -> Rule {
        let (letters, rest) =
            from.split_at(from.iter().position(|it| b"0123456789(-<^$".contains(it)).unwrap_or(from.len()));
        let closed = rest
            .strip_prefix(b"(")
            .map(|rest| rest.split_at(rest.iter().position(|&it| it == b')').unwrap_or(rest.len())));
        let signs = closed.map_or(rest, |parts| parts.1);
        let count = |sign: u8| signs.iter().filter(|&&it| it == sign).count();
        Rule {
            letters: letters::codes(letters).collect(),
            one_of: closed.map(|parts| letters::codes(parts.0).collect()),
            left: count(b'-'),
            is_rescanned: count(b'<') > 0,
            priority: signs.iter().find(|it| it.is_ascii_digit()).map_or(5, |digit| digit - b'0'),
            at_start: count(b'^') > 0,
            restarts: count(b'^') > 1,
            at_end: count(b'$') > 0,
            gives: letters::codes(to).collect(),
        }
    }

    /// How many letters it has, if they are at a place.
    fn len_at(&self, word: &[u32], at: usize) -> Option<usize> {
        let len = self.letters.len() + usize::from(self.one_of.is_some());
        let fits = !self.letters.is_empty()
            && word[at..].starts_with(&self.letters)
            && self
                .one_of
                .as_ref()
                .is_none_or(|set| word.get(at + len - 1).is_some_and(|it| set.contains(it)));
        fits.then_some(len)
    }

    /// Whether that place is where in the word it wants to be. What follows a space is no start.
    fn is_anchored(&self, word: &[u32], at: usize, len: usize) -> bool {
        let before = at.checked_sub(1).map(|place| word[place]);
        let is_end = !word.get(at + len).is_some_and(|&it| is_letter(it));
        match (self.at_start, self.at_end) {
            (true, _) => !before.is_some_and(|it| it == SPACE || is_letter(it)) && (is_end || !self.at_end),
            (false, true) => is_end && before.is_some_and(is_letter),
            (false, false) => true,
        }
    }
}

impl Phonetics {
    pub fn new(flags: u8, source: Vec<Pair>) -> Phonetics {
        Phonetics { flags, rules: source.iter().map(Rule::new).collect(), source }
    }

    /// A rule gives way to one that starts at its last letter, goes further and is as important.
    fn gives_way(&self, rule: &Rule, word: &[u32], last: usize) -> bool {
        let follows = |other: &Rule| {
            !other.at_start
                && other.priority >= rule.priority
                && other.len_at(word, last).is_some_and(|len| len > 1 && other.is_anchored(word, last, len))
        };
        self.flags & FOLLOW_UP != 0 && self.rules.iter().any(follows)
    }

    fn sound_of(&self, mut word: Vec<u32>) -> Vec<u32> {
        if self.flags & LETTERS_ONLY != 0 {
            word.retain(|&code| code == SPACE || is_letter(code));
            word.dedup_by(|a, b| (*a, *b) == (SPACE, SPACE));
        }
        let (mut sound, mut at, mut was_rescanned) = (Vec::new(), 0, false);
        // As in Aspell, a letter whose rules all fail is kept, unless one has failed for its place in the word
        // since the last was applied. Vim's `.sug` files are made so.
        let mut keeps_letters = false;
        while at < word.len() && sound.len() < LONGEST_WORD {
            let own = self.rules.iter().filter(|it| it.letters.first() == Some(&word[at]));
            let usable = own.clone().filter(|it| !(it.is_rescanned && was_rescanned));
            let found =
                usable.filter_map(|rule| Some((rule, rule.len_at(&word, at)?))).find(|&(rule, len)| {
                    keeps_letters = false;
                    rule.is_anchored(&word, at, len)
                        && (len == 1 || rule.left > 0 || !self.gives_way(rule, &word, at + len - 1))
                });
            was_rescanned = found.is_some_and(|(rule, _)| rule.is_rescanned);
            let Some((rule, len)) = found else {
                let is_kept = keeps_letters && (word[at] == SPACE || own.count() > 0);
                sound.extend(
                    (is_kept && (self.flags & COLLAPSE == 0 || sound.last() != Some(&word[at])))
                        .then_some(word[at]),
                );
                at += 1;
                continue;
            };
            keeps_letters = !rule.is_rescanned;
            let end = at + len.saturating_sub(rule.left).max(1);
            if rule.is_rescanned {
                sound
                    .pop_if(|last| rule.gives.first().is_some_and(|first| [*first, word[at]].contains(last)));
                word.splice(at..end, rule.gives.iter().copied().take(word.len() - at));
                continue;
            }
            for (&code, number) in rule.gives.iter().zip(1..) {
                let may_double = number == rule.gives.len() && (self.flags & COLLAPSE == 0 || rule.restarts);
                sound.extend((may_double || sound.last() != Some(&code)).then_some(code));
            }
            at = end;
            if rule.restarts {
                word.drain(..std::mem::take(&mut at));
            }
        }
        sound
    }
}

impl Folding {
    /// The rules are for folded words.
    pub fn sound_of(&self, word: &[u8]) -> Vec<u8> {
        let word = letters::codes(word)
            .take(LONGEST_WORD)
            .map(|code| if code == b'\t'.into() { SPACE } else { code });
        letters::text_of(&match self {
            Folding::Rules(phonetics) => phonetics.sound_of(word.map(letters::fold).collect()),
            Folding::Map((from, to)) => {
                let mapped = |code| {
                    letters::codes(from).zip(letters::codes(to)).find(|it| it.0 == code).map(|it| it.1)
                };
                let mut sound: Vec<u32> =
                    word.filter_map(|code| if code == SPACE { Some(SPACE) } else { mapped(code) }).collect();
                sound.dedup();
                sound
            }
        })
    }
}
