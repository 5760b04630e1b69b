//! Telling the encoding of a file that does not name it.

/// How much of a file is looked at.
const SAMPLE_BYTES: usize = 64 << 10;

/// The name of the encoding, where a plain list of candidates would pick the wrong one.
pub fn encoding(pieces: &[Vec<u8>]) -> Option<&'static str> {
    let size: usize = pieces.iter().map(Vec::len).sum();
    let start = || pieces.iter().flatten().copied().take(SAMPLE_BYTES).collect::<Vec<u8>>();
    if size.is_multiple_of(2)
        && pieces.first()?.contains(&0)
        && let Some(name) = utf_16(&start())
    {
        return Some(name);
    }
    let (mut sound, mut stray, mut has_quotes) = (0, 0, false);
    pieces.iter().find(|piece| !super::is_utf_8(piece))?;
    for chunk in pieces.iter().flat_map(|piece| piece.utf8_chunks()) {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        stray += usize::from(!chunk.invalid().is_empty());
        has_quotes |= chunk.invalid().iter().any(|byte| (0x80..0xa0).contains(byte));
    }
    // Text in a code page is hardly ever UTF-8 by chance. Latin-1 has only controls from 0x80 to 0x9f.
    if sound >= stray { Some("utf-8") } else { has_quotes.then_some("cp1252") }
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
