//! How unlikely each kind of slip is. The numbers are those that Vim shows for `z=` with 'verbose' set.

use crate::engine::spelling::language::Language;

pub const SIMILAR: u32 = 33;
pub const CASE: u32 = 52;
pub const REPLACEMENT: u32 = 65;
pub const DOUBLED: u32 = 66;
pub const UNDOUBLED: u32 = 67;
pub const SWAP: u32 = 75;
pub const SUBSTITUTION: u32 = 93;
pub const DELETION: u32 = 94;
pub const INSERTION: u32 = 96;
pub const FAR_SWAP: u32 = 110;
pub const SPLIT: u32 = 149;
pub const RARE: u32 = 180;
pub const OTHER_REGION: u32 = 200;
pub const UNWANTED_SPLIT: u32 = 249;
pub const MOST: u32 = 350;

/// For sounds that are more than two slips apart.
const OTHER_SOUND: u32 = 3 * INSERTION;

/// What a word gains by having been seen.
pub fn familiarity(times_seen: u32) -> u32 {
    match times_seen {
        0 => 0,
        1..10 => 30,
        10..100 => 40,
        _ => 50,
    }
}

pub fn with_sound(letters: u32, sound: u32) -> u32 {
    (3 * letters + sound) / 4
}

/// The cheapest slips that turn `bad` into `good`.
pub fn distance(bad: &[u32], good: &[u32], language: Option<&Language>) -> u32 {
    let mut rows = vec![(0..=good.len() as u32).map(|count| count * INSERTION).collect::<Vec<_>>()];
    for (i, &wrong) in bad.iter().enumerate() {
        let mut row = vec![rows[i][0] + DELETION];
        for (j, &right) in good.iter().enumerate() {
            let substitution = match () {
                _ if wrong == right => 0,
                _ if language.is_some_and(|it| it.are_similar(wrong, right)) => SIMILAR,
                _ => SUBSTITUTION,
            };
            let is_swap = i > 0 && j > 0 && (bad[i - 1], wrong) == (right, good[j - 1]);
            let swap = if is_swap { rows[i - 1][j - 1] + SWAP } else { u32::MAX };
            row.push(
                (rows[i][j] + substitution).min(rows[i][j + 1] + DELETION).min(row[j] + INSERTION).min(swap),
            );
        }
        rows.push(row);
    }
    rows[bad.len()][good.len()]
}

/// A `*` is a vowel at the start, which counts for less than other sounds.
pub fn sound_distance(bad: &[u32], good: &[u32]) -> u32 {
    let vowel = [u32::from(b'*')];
    let without_vowel = match (bad.strip_prefix(&vowel), good.strip_prefix(&vowel)) {
        (Some(bad), None) => Some((bad, good)),
        (None, Some(good)) => Some((bad, good)),
        _ => None,
    };
    let near = |cost: u32| Some(cost).filter(|&cost| cost <= 2 * INSERTION);
    // A sound that is missing counts as one too many does.
    let distance = |a: &[u32], b: &[u32], language| distance(a, b, language).min(distance(b, a, language));
    match without_vowel {
        Some((bad_rest, good_rest)) if bad.get(1..) != good.get(1..) => {
            near(distance(bad_rest, good_rest, None)).map(|cost| cost + 2 * DELETION / 3)
        }
        _ => near(distance(bad, good, None)),
    }
    .unwrap_or(OTHER_SOUND)
}
