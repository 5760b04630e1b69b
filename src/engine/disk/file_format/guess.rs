//! Telling the encoding of a file that does not name it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use memchr::memmem;

use super::{BadBytes, Encoding, names};

/// How much of a file is looked at.
const SAMPLE_BYTES: usize = 64 << 10;

/// The commonest characters of a script.
enum Common {
    Cyrillic,
    Listed(&'static str),
}

const KOREAN: Common =
    Common::Listed("이다는의에을를가고하지한은로기서도사그리나어대자있아시수들인정것일해으게만과라");
const CHINESE: Common =
    Common::Listed("的一是不了在人有我他這中大來上國個到說們為子和你地出道也時年之以，。、");

/// Encodings that browsers do not look for. One is taken if it makes likelier text than their guess.
const RARE: [(&str, Common); 4] =
    [("maccyrillic", Common::Cyrillic), ("cp855", Common::Cyrillic), ("johab", KOREAN), ("euc-tw", CHINESE)];

/// The encodings that are ASCII with escape sequences, and sequences that only they have.
const ESCAPED: [(&str, &[u8]); 3] =
    [("iso-2022-jp", b"\x1b$B"), ("iso-2022-jp", b"\x1b$@"), ("iso-2022-kr", b"\x1b$)C")];

/// The names to try, where a plain list of candidates would pick the wrong one.
pub fn encodings(pieces: &[Vec<u8>]) -> Vec<String> {
    let Some(first) = pieces.first() else { return Vec::new() };
    let size: usize = pieces.iter().map(Vec::len).sum();
    let start = || pieces.iter().flatten().copied().take(SAMPLE_BYTES).collect::<Vec<u8>>();
    if size.is_multiple_of(2)
        && first.contains(&0)
        && let Some(name) = utf_16(&start())
    {
        return vec![name.into()];
    }
    if let Some((name, _)) =
        ESCAPED.iter().find(|row| memmem::find(first, row.1).is_some() && first.is_ascii())
    {
        return vec![name.to_string()];
    }
    if pieces.iter().all(|piece| super::is_utf_8(piece)) {
        return Vec::new();
    }
    let (mut sound, mut stray, mut has_quotes) = (0, 0, false);
    for chunk in pieces.iter().flat_map(|piece| piece.utf8_chunks()) {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        stray += usize::from(!chunk.invalid().is_empty());
        has_quotes |= chunk.invalid().iter().any(|byte| (0x80..0xa0).contains(byte));
    }
    // Text in a code page is hardly ever UTF-8 by chance.
    if sound >= stray {
        return vec!["utf-8".into()];
    }
    let mut names = if first.contains(&0) { Vec::new() } else { code_pages(&sample(pieces)) };
    // Latin-1, which is in every list, differs only in having controls from 0x80 to 0x9f.
    names.retain(|name| name != "cp1252");
    names.extend(has_quotes.then(|| "cp1252".into()));
    names
}

/// The first lines that are not plain ASCII.
fn sample(pieces: &[Vec<u8>]) -> Vec<u8> {
    let lines = pieces.iter().flat_map(|piece| piece.split_inclusive(|&byte| byte == b'\n'));
    lines.filter(|line| !line.is_ascii()).flatten().copied().take(SAMPLE_BYTES).collect()
}

fn code_pages(sample: &[u8]) -> Vec<String> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() < SAMPLE_BYTES);
    let table = detector.guess(None, Utf8Detection::Deny);
    let mut names = names::of_web_table(table);
    let read = |encoding: &Encoding| encoding.decode(sample, BadBytes::Replace(0xff)).0;
    let usual = read(&Encoding::Web(table));
    // Where KOI8-R draws boxes, KOI8-U has four more letters.
    if table == encoding_rs::KOI8_U && String::from_utf8_lossy(&usual).contains(['і', 'ї', 'є']) {
        names.reverse();
    }
    let is_likelier = |(name, common): &&(&str, Common)| {
        let share = Encoding::named(name).map_or(0.0, |encoding| common.share_in(&read(&encoding)));
        // Mac Cyrillic has nearly all its small letters where Windows has them.
        (*name != "maccyrillic" || table == encoding_rs::WINDOWS_1251)
            && share >= common.usual_share()
            && share > common.share_in(&usual)
    };
    names.splice(..0, RARE.iter().filter(is_likelier).map(|row| row.0.into()));
    names
}

impl Common {
    /// From 0 to 1, among the characters that are not ASCII. A few characters prove nothing.
    fn share_in(&self, text: &[u8]) -> f32 {
        let text = String::from_utf8_lossy(text);
        let (mut count, mut weight, mut before) = (0_usize, 0.0, ' ');
        for c in text.chars() {
            if !c.is_ascii() {
                count += 1;
                weight += self.weight(before, c);
            }
            before = c;
        }
        weight / count.max(30) as f32
    }

    fn weight(&self, before: char, c: char) -> f32 {
        match (self, c) {
            (Common::Listed(all), _) => f32::from(all.contains(c)),
            // Accents in a Latin word, and capitals in the middle of any, are signs of a wrong table.
            (Common::Cyrillic, 'А'..='я') if before.is_ascii_alphabetic() => 0.0,
            (Common::Cyrillic, 'А'..='Я') if before.is_lowercase() => 0.0,
            (Common::Cyrillic, _) if "оеаинтсрвл".contains(c) => 1.0,
            (Common::Cyrillic, _) => {
                0.5 * f32::from(matches!(c, 'А'..='я') || "ёіїєўЁІЇЄ«»„“”‘’–—…№•\u{a0}".contains(c))
            }
        }
    }

    /// Text in the script has at least this.
    fn usual_share(&self) -> f32 {
        match self {
            Common::Cyrillic => 0.72,
            Common::Listed(_) => 0.15,
        }
    }
}

/// UTF-16 text has no control characters, and is mostly ASCII or has line ends among bytes that
/// would be no text by themselves.
fn utf_16(bytes: &[u8]) -> Option<&'static str> {
    let is_control = |code: u16| code < 0x20 && !matches!(code, 9..=13 | 0x1a | 0x1b);
    let is_noise =
        str::from_utf8(bytes).is_err() || bytes.iter().any(|&byte| byte != 0 && is_control(byte.into()));
    let score = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        let ascii = units.iter().filter(|&&unit| unit < 0x80).count();
        let has_line_end = units.iter().any(|unit| matches!(unit, 10 | 13));
        let is_text = 2 * ascii > units.len() && units.len() > 1 || is_noise && has_line_end;
        (is_text && !units.iter().copied().any(is_control)).then_some(ascii)
    };
    let scores = [(score(u16::from_le_bytes), "utf-16le"), (score(u16::from_be_bytes), "utf-16")];
    scores.into_iter().filter(|(score, _)| score.is_some()).max().map(|(_, name)| name)
}
