//! Fuzzy matching: finding the characters of one string in another, in order.

use crate::base::chars;

/// Longer patterns match nothing.
const LONGEST: usize = 256;
const BASE: i64 = 100;
const NEXT_TO_LAST: i64 = 40;
const AFTER_PATH_SEPARATOR: i64 = 30;
const AFTER_WORD_SEPARATOR: i64 = 25;
const CAMEL_CASE: i64 = 30;
const FIRST_LETTER: i64 = 15;
const EACH_LEADING: i64 = -5;
const ALL_LEADING: i64 = -15;
const EACH_UNMATCHED: i64 = -1;
const EACH_IN_GAP: i64 = -2;

#[derive(Default)]
pub struct Hit {
    pub score: i64,
    /// The indexes of the characters that matched.
    pub positions: Vec<usize>,
}

/// The best way to find `pattern`. Unless `as_sequence`, each of its words is found by itself.
pub fn find(text: &[u8], pattern: &[u8], as_sequence: bool) -> Option<Hit> {
    let codes =
        |text: &[u8]| chars::clusters(text).map(|cluster| chars::decode(cluster.1).0).collect::<Vec<_>>();
    let (text, mut whole) = (codes(text), Hit::default());
    for word in pattern.split(|&c| !as_sequence && (c == b' ' || c == b'\t')).filter(|word| !word.is_empty())
    {
        let hit = find_word(&text, &codes(word))?;
        whole.score += hit.score;
        whole.positions.extend(hit.positions);
    }
    (!whole.positions.is_empty()).then_some(whole)
}

fn place_bonus(text: &[u32], at: usize) -> i64 {
    match at.checked_sub(1).map(|before| text[before]) {
        None => FIRST_LETTER,
        Some(0x2f | 0x5c) => AFTER_PATH_SEPARATOR,
        Some(0x20 | 0x5f) => AFTER_WORD_SEPARATOR,
        Some(before) if chars::is_lower(before) && chars::is_upper(text[at]) => CAMEL_CASE,
        Some(_) => 0,
    }
}

/// For each character of the word in turn, and each place where it fits, the best score so far and
/// which entry of the row before led to it.
fn find_word(text: &[u32], word: &[u32]) -> Option<Hit> {
    let mut rows: Vec<Vec<(usize, i64, usize)>> = Vec::new();
    for &wanted in Some(word).filter(|word| word.len() <= LONGEST)? {
        let places = (0..text.len()).filter(|&at| chars::to_lower(text[at]) == chars::to_lower(wanted));
        let entry = |at: usize| {
            let Some(row) = rows.last() else {
                return Some((at, (EACH_LEADING * at as i64).max(ALL_LEADING) + place_bonus(text, at), 0));
            };
            let step =
                |from: usize| if from + 1 == at { NEXT_TO_LAST } else { EACH_IN_GAP * (at - from) as i64 };
            let earlier =
                row[..row.partition_point(|entry| entry.0 < at)].iter().enumerate().rev().take(LONGEST);
            let (from, score) =
                earlier.map(|(index, entry)| (index, entry.1 + step(entry.0))).max_by_key(|entry| entry.1)?;
            Some((at, score + place_bonus(text, at), from))
        };
        rows.push(Some(places.filter_map(entry).collect::<Vec<_>>()).filter(|row| !row.is_empty())?);
    }
    let (mut index, best) = rows.last()?.iter().enumerate().rev().max_by_key(|entry| entry.1.1)?;
    let mut hit = Hit {
        score: BASE + best.1 + EACH_UNMATCHED * (text.len() - word.len()) as i64,
        positions: Vec::new(),
    };
    for row in rows.iter().rev() {
        hit.positions.insert(0, row[index].0);
        index = row[index].2;
    }
    Some(hit)
}
