//! Fuzzy matching: finding the characters of one string in another, in order. The scores are those of
//! the fzy algorithm, in thousandths, since scripts see them.

use crate::base::chars;

/// Text and pattern are matched up to this many characters.
const LONGEST: usize = 1024;
/// The score of a text that is the pattern.
const EXACT: i64 = i32::MAX as i64;
const NEXT_TO_LAST: i64 = 1000;
const AFTER_SLASH: i64 = 900;
const AFTER_SEPARATOR: i64 = 800;
const CAMEL_CASE: i64 = 700;
const AFTER_DOT: i64 = 600;
const EACH_OUTSIDE: i64 = -5;
const EACH_IN_GAP: i64 = -10;
/// Below every score, however much is added to it.
const NO_WAY: i64 = i64::MIN / 2;

#[derive(Default)]
pub struct Hit {
    pub score: i64,
    /// The indexes of the characters that matched.
    pub positions: Vec<usize>,
}

/// The best way to find `pattern`. Unless `as_sequence`, each of its words is found by itself.
pub fn find(text: &[u8], pattern: &[u8], as_sequence: bool) -> Option<Hit> {
    let words = pattern.split(|&c| !as_sequence && (c == b' ' || c == b'\t')).filter(|word| !word.is_empty());
    let mut whole = Hit::default();
    for word in words {
        let mut rest = codes(text);
        if !codes(word).all(|wanted| rest.any(|code| fits(wanted, code))) {
            return None;
        }
        let hit = find_word(&Vec::from_iter(codes(text)), &Vec::from_iter(codes(word)));
        whole.score = (whole.score + hit.score).min(EXACT);
        whole.positions.extend(hit.positions);
    }
    (!whole.positions.is_empty()).then_some(whole)
}

fn codes(text: &[u8]) -> impl Iterator<Item = u32> {
    chars::clusters(text).map(|cluster| chars::decode(cluster.1).0).take(LONGEST)
}

/// A capital matches only a capital.
fn fits(wanted: u32, code: u32) -> bool {
    wanted == code || wanted == chars::to_lower(code)
}

fn place_bonus(text: &[u32], at: usize) -> i64 {
    let is_word = char::from_u32(text[at]).is_some_and(|c| c.is_alphanumeric() || c == '_');
    let before = at.checked_sub(1).map_or('/'.into(), |before| text[before]);
    match char::from_u32(before) {
        _ if !is_word => 0,
        Some('/') => AFTER_SLASH,
        Some('-' | '_' | ' ') => AFTER_SEPARATOR,
        Some('.') => AFTER_DOT,
        _ if chars::is_lower(before) && chars::is_upper(text[at]) => CAMEL_CASE,
        _ => 0,
    }
}

/// The best scores for a start of the word in a start of the text.
#[derive(Clone, Copy)]
struct Best {
    /// With the last characters of both matching each other.
    ending_here: i64,
    any: i64,
}

/// The word is known to be in the text.
fn find_word(text: &[u32], word: &[u32]) -> Hit {
    if text.len() == word.len() {
        return Hit { score: EXACT, positions: (0..word.len()).collect() };
    }
    let mut rows: Vec<Vec<Best>> = Vec::with_capacity(word.len());
    for (index, &wanted) in word.iter().enumerate() {
        let (gap, mut any) = (if index + 1 == word.len() { EACH_OUTSIDE } else { EACH_IN_GAP }, NO_WAY);
        let best = |at: usize| {
            let ending_here = match (rows.last(), at.checked_sub(1)) {
                _ if !fits(chars::to_lower(wanted), text[at]) => NO_WAY,
                (None, _) => EACH_OUTSIDE * at as i64 + place_bonus(text, at),
                (Some(row), Some(before)) => {
                    (row[before].any + place_bonus(text, at)).max(row[before].ending_here + NEXT_TO_LAST)
                }
                (Some(_), None) => NO_WAY,
            };
            any = ending_here.max(any + gap);
            Best { ending_here, any }
        };
        let row = (0..text.len()).map(best).collect();
        rows.push(row);
    }
    Hit { score: rows[word.len() - 1][text.len() - 1].any, positions: trace(&rows) }
}

/// Walks back from the end along the choices that gave the best score.
fn trace(rows: &[Vec<Best>]) -> Vec<usize> {
    let (mut positions, mut end, mut must_touch) = (vec![0; rows.len()], rows[0].len(), false);
    for (index, row) in rows.iter().enumerate().rev() {
        end = row[..end].iter().rposition(|best| must_touch || best.ending_here == best.any).unwrap_or(0);
        must_touch =
            index > 0 && end > 0 && row[end].any == rows[index - 1][end - 1].ending_here + NEXT_TO_LAST;
        positions[index] = end;
    }
    positions
}

/// The items that match, best first. Of those with one score, one that has the pattern as it is goes first.
pub fn ranked<T>(items: impl IntoIterator<Item = T>, text: impl Fn(&T) -> &[u8], pattern: &[u8]) -> Vec<T> {
    let scored = |item: T| Some((rank(text(&item), pattern, &find(text(&item), pattern, false)?), item));
    let mut found: Vec<_> = items.into_iter().filter_map(scored).collect();
    found.sort_by_key(|entry| entry.0);
    found.into_iter().map(|entry| entry.1).collect()
}

/// What hits are sorted by.
pub fn rank(text: &[u8], pattern: &[u8], hit: &Hit) -> std::cmp::Reverse<(i64, bool)> {
    let start = hit.positions.first().and_then(|&first| chars::clusters(text).nth(first));
    std::cmp::Reverse((hit.score, start.is_some_and(|(at, _)| text[at..].starts_with(pattern))))
}
