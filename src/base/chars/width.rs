//! How many cells a character takes, and what stands for one that cannot be shown.

use std::cell::RefCell;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{CharSet, clusters, decode};

/// The options that change widths. They hold for all text, so they are not passed around.
#[derive(Clone, Debug, Default)]
pub struct WidthRules {
    edition: u64,
    /// 'ambiwidth' is `double`.
    pub ambiguous_is_wide: bool,
    /// 'emoji' is off.
    pub emoji_are_narrow: bool,
    /// 'display' has `uhex`.
    pub hex_controls: bool,
    /// 'isprint'.
    pub printable: CharSet,
    /// First character, last character and width, from `setcellwidths()`.
    pub overrides: Vec<(u32, u32, usize)>,
}

thread_local! {
    static RULES: RefCell<WidthRules> = RefCell::default();
}

pub fn set_width_rules<T>(change: impl FnOnce(&mut WidthRules) -> T) -> T {
    RULES.with_borrow_mut(|rules| {
        rules.edition += 1;
        change(rules)
    })
}

/// Widths that were worked out hold for as long as this stays the same.
pub fn width_edition() -> u64 {
    RULES.with_borrow(|rules| rules.edition)
}

pub fn is_printable(code: u32) -> bool {
    match code {
        0x20..0x7f => true,
        0..0xa0 => RULES.with_borrow(|rules| rules.printable.contains(code)),
        0x70f | 0x180b..=0x180e | 0x200b..=0x200f | 0x202a..=0x202e | 0x2060..=0x206f => false,
        0xd800..=0xdfff | 0xfeff | 0xfff9..=0xfffb | 0xfffe | 0xffff => false,
        _ => true,
    }
}

#[inline]
pub fn is_combining(code: u32) -> bool {
    // Hangul vowels and finals have no width of their own, but they are letters.
    code >= 0x300
        && char::from_u32(code).is_some_and(|c| c.width() == Some(0))
        && !matches!(code, 0x1160..=0x11ff | 0x3164 | 0xd7b0..=0xd7ff | 0xff9e..=0xffa0 | 0xe0001..=0xe007f)
        && (is_printable(code) || matches!(code, 0x180b..=0x180d))
}

/// The cells that a character other than a tab takes.
#[inline]
pub fn width(code: u32) -> usize {
    if (0x20..0x7f).contains(&code) { 1 } else { unusual_width(code) }
}

const AMBIGUOUS_LATIN: &str = "¨ª´¸ºÆÐØÞßàáæèéêìíðòóøùúüþāđēěĦħīıĲĳĸĿŀŁłńňŉŊŋōŒœŦŧūǎǐǒǔǖǘǚǜɑɡ";

/// An emoji that Unicode gives one cell unless U+FE0F follows, and that 'emoji' gives two.
fn is_widened_emoji(c: char) -> bool {
    match c {
        '⏭'..='⤵' => "⏭⏮⏯⏱⏲⏸⏹⏺Ⓜ☝⛈⛏⛑⛓⛩⛰⛱⛷⛸⛹✌✍⤴⤵".contains(c),
        '🅰'..='🆉' | '🇦'..='🇿' => true,
        '🌀'..='🛿' => String::from_iter([c, '\u{fe0f}']).width() == 2,
        _ => false,
    }
}

fn unusual_width(code: u32) -> usize {
    if !is_printable(code) {
        return escaped(code).len();
    }
    RULES.with_borrow(|rules| {
        let listed = rules.overrides.iter().find(|(first, last, _)| (*first..=*last).contains(&code));
        let natural = |c: char| match c {
            // Unicode 16 made these wide, and most terminals have not followed.
            '☰'..='☷' | '⚊'..='⚏' | '䷀'..='䷿' => Some(1),
            _ if !rules.emoji_are_narrow && is_widened_emoji(c) => Some(2),
            // The crate leaves letters out of what is ambiguous.
            'Α'..='Ω' | 'α'..='ρ' | 'σ'..='ω' | 'Ё' | 'А'..='я' | 'ё' if rules.ambiguous_is_wide => {
                Some(2)
            }
            _ if rules.ambiguous_is_wide && AMBIGUOUS_LATIN.contains(c) => Some(2),
            _ if rules.ambiguous_is_wide => c.width_cjk(),
            _ => c.width(),
        };
        listed.map(|row| row.2).or_else(|| char::from_u32(code).and_then(natural)).unwrap_or(1).clamp(1, 2)
    })
}

/// The cells that the first cluster of `bytes` takes. A tab counts as `^I`.
#[inline]
pub fn cells(bytes: &[u8]) -> usize {
    match decode(bytes) {
        (_, 0) => 0,
        (0x80.., 1) => "<ff>".len(),
        (code, _) => width(code),
    }
}

pub fn str_cells(text: &[u8]) -> usize {
    clusters(text).map(|(_, cluster)| cells(cluster)).sum()
}

fn escaped(code: u32) -> String {
    // A line holds a NUL of its file as a newline.
    let code = if code == u32::from(b'\n') { 0 } else { code };
    match code {
        0..0x80 if !RULES.with_borrow(|rules| rules.hex_controls) => {
            format!("^{}", char::from(code as u8 ^ 0x40))
        }
        0..0x100 => format!("<{code:02x}>"),
        _ => format!("<{code:04x}>"),
    }
}

/// What is shown in place of the first character of `bytes`, if it cannot be shown itself.
pub fn unprintable_form(bytes: &[u8]) -> Option<String> {
    let (code, len) = decode(bytes);
    (len == 1 && code >= 0x80 || !is_printable(code)).then(|| escaped(code))
}

/// `text` as it is shown, with `^A` and `<80>` for what cannot be shown itself.
pub fn printable(text: &[u8]) -> String {
    let mut shown = String::with_capacity(text.len());
    for (_, cluster) in clusters(text) {
        shown.push_str(
            &unprintable_form(cluster).map_or_else(|| String::from_utf8_lossy(cluster), Into::into),
        );
    }
    shown
}

/// The start and the end of a text with `...` between them, in no more than `room` cells.
pub fn without_middle(text: &[u8], room: usize) -> Vec<u8> {
    let clusters: Vec<&[u8]> = super::clusters(text).map(|cluster| cluster.1).collect();
    let fitting = |room: usize| {
        move |used: &mut usize, cluster: &&[u8]| {
            *used += cells(cluster);
            (*used <= room).then_some(())
        }
    };
    let room = room.saturating_sub(3);
    let head = &clusters[..clusters.iter().scan(0, fitting(room / 2)).count()];
    let tail = clusters.iter().rev().scan(0, fitting(room - str_cells(&head.concat()))).count();
    [head, &[b"..."], &clusters[clusters.len() - tail..]].concat().concat()
}
