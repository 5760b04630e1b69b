//! Which words may be joined into one.

use super::format::Ending;
use super::language::{Language, Pair};
use super::letters::{self, Traits};

/// A limit of 0 is none.
#[derive(Default)]
pub struct Compounding {
    /// Patterns of the classes of words, with `[]`, `*`, `+` and `?`, and slashes between them.
    pub rules: Vec<u8>,
    pub most_words: u8,
    pub least_letters: u8,
    pub most_syllables: u8,
    /// The end of a word and the start of the next, which may not meet.
    pub joints: Vec<Pair>,
}

/// No class is one of these.
pub const RULE_SIGNS: &[u8] = b"/?*+[]\\-^";

/// Whether some classes are what a rule describes, and whether they are its beginning.
fn follow(mut rule: &[u8], classes: &[u8]) -> (bool, bool) {
    // Which numbers of classes the groups so far can have taken.
    let mut taken: Vec<bool> = (0..=classes.len()).map(|count| count == 0).collect();
    let mut is_beginning = false;
    while let Some(&first) = rule.first() {
        is_beginning |= taken[classes.len()];
        let len = if first == b'[' {
            rule.iter().position(|&it| it == b']').map_or(rule.len(), |end| end + 1)
        } else {
            1
        };
        let (group, repeat) = (&rule[..len], rule.get(len).copied().filter(|it| b"*+?".contains(it)));
        rule = &rule[len + usize::from(repeat.is_some())..];
        let (is_optional, repeats) =
            (matches!(repeat, Some(b'*' | b'?')), matches!(repeat, Some(b'*' | b'+')));
        let mut next = vec![false; taken.len()];
        for (count, class) in classes.iter().enumerate() {
            next[count + 1] = (taken[count] || repeats && next[count]) && group.contains(class);
        }
        is_beginning |= repeats && next[classes.len()];
        taken = next.into_iter().zip(taken).map(|(with, without)| with || is_optional && without).collect();
    }
    (taken[classes.len()], is_beginning)
}

/// The words of a compound so far.
#[derive(Clone, Default)]
pub struct Parts {
    classes: Vec<u8>,
    /// One that is a compound itself counts twice.
    weight: usize,
}

impl Parts {
    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }
}

impl Language {
    /// The parts with one more, if that may come next. `whole` is the folded text up to its end, of which it
    /// takes the bytes from `start`.
    pub(super) fn joined(
        &self,
        parts: &Parts,
        ending: Ending,
        whole: &[u8],
        start: usize,
        is_last: bool,
    ) -> Option<Parts> {
        let (limits, traits, (before, word)) = (&self.compounding, ending.traits(), whole.split_at(start));
        let is_misplaced = ending.class == 0
            || !parts.is_empty() && traits.contains(Traits::STARTS_COMPOUND)
            || !is_last && traits.contains(Traits::ENDS_COMPOUND)
            || letters::codes(word).count() < usize::from(limits.least_letters)
            || !parts.is_empty()
                && limits.joints.iter().any(|(end, start)| before.ends_with(end) && word.starts_with(start));
        if is_misplaced {
            return None;
        }
        let classes = [&parts.classes[..], &[ending.class]].concat();
        let weight = parts.weight + 1 + usize::from(traits.contains(Traits::IS_COMPOUND));
        let is_few =
            limits.most_words < 2 || weight + usize::from(!is_last) <= usize::from(limits.most_words);
        let is_short = || self.syllables_in(whole) <= usize::from(limits.most_syllables);
        let is_within = match limits.most_syllables > 0 && !self.syllables.is_empty() {
            // Vim counts one word less here than its help does.
            true => is_short() || !is_last || classes.len() < usize::from(limits.most_words),
            false => is_few,
        };
        let fits = |(is_whole, is_beginning)| if is_last { is_whole } else { is_beginning };
        let follows_rule =
            || limits.rules.split(|&byte| byte == b'/').any(|rule| fits(follow(rule, &classes)));
        (is_within && follows_rule()).then_some(Parts { classes, weight })
    }

    /// A run of the letters before the first slash is one syllable, and so is each item after a slash.
    fn syllables_in(&self, word: &[u8]) -> usize {
        let mut items = self.syllables.split(|&byte| byte == b'/');
        let vowels: Vec<u32> = letters::codes(items.next().unwrap_or_default()).collect();
        let (mut rest, mut count, mut in_run) = (word, 0, false);
        while !rest.is_empty() {
            let item = items
                .clone()
                .filter(|item| rest.starts_with(item))
                .map(<[u8]>::len)
                .max()
                .filter(|&len| len > 0);
            let (code, len) = crate::base::chars::decode(rest);
            let is_vowel = item.is_none() && vowels.contains(&code);
            count += usize::from(item.is_some() || is_vowel && !in_run);
            (in_run, rest) = (is_vowel, &rest[item.unwrap_or(len)..]);
        }
        count
    }
}
