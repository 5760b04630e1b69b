//! The bytes of a file as a [`Text`], and back: encodings, byte order marks and line ends.

mod encoder;
mod encoding;
mod guess;
mod names;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};

pub use encoding::{BadBytes, Encoding};
pub use names::{canonical_name, known_encodings};

use crate::base::interrupt;
use crate::base::pos::{Line, LineRange};
use crate::engine::text::{BLOCK_BYTES, MAX_LINE_BYTES, Text};

const END_MARK: u8 = 0x1a;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnd {
    #[default]
    Unix,
    Dos,
    Mac,
}

impl LineEnd {
    pub fn named(name: &str) -> Option<LineEnd> {
        [LineEnd::Unix, LineEnd::Dos, LineEnd::Mac].into_iter().find(|end| end.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["unix", "dos", "mac"][self as usize]
    }

    fn bytes(self) -> &'static [u8] {
        [&b"\n"[..], b"\r\n", b"\r"][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Format {
    /// As 'fileencoding' has it. Empty is UTF-8.
    pub encoding: String,
    pub bom: bool,
    pub line_end: LineEnd,
    /// The last line has no line end.
    pub unfinished: bool,
    /// The file ends in CTRL-Z, as old DOS files do.
    pub has_end_mark: bool,
}

/// What a file may turn out to be, in order of liking.
#[derive(Default)]
pub struct Candidates {
    pub encodings: Vec<String>,
    pub line_ends: Vec<LineEnd>,
    /// Given if the one encoding is to be used even where it does not fit.
    pub bad_bytes: Option<BadBytes>,
    /// The user has not chosen the encodings, so the bytes may suggest another.
    pub guesses_encoding: bool,
    /// The same for the line ends.
    pub guesses_line_end: bool,
}

#[derive(Default)]
pub struct Decoded {
    pub text: Text,
    pub format: Format,
    pub size: usize,
    /// The first line with bytes that the encoding does not allow.
    pub bad_line: Option<Line>,
    /// Some line of a DOS file has no CR.
    pub cr_missing: bool,
    /// Nothing says that the encoding is this one, and it is not UTF-8.
    pub is_guess: bool,
    /// The first of the candidates that had to be left out, since no encoding has that name.
    pub unknown_encoding: Option<String>,
    /// The CRC-32 of the bytes as they were read.
    pub digest: u32,
}

/// The input in pieces of about a block, each but the last ending in a newline.
fn read_pieces(input: &mut dyn Read) -> io::Result<Vec<Vec<u8>>> {
    let (mut pieces, mut piece) = (Vec::new(), Vec::new());
    loop {
        let old = piece.len();
        piece.reserve(BLOCK_BYTES);
        if input.take(BLOCK_BYTES as u64).read_to_end(&mut piece)? == 0 {
            pieces.extend((old > 0).then_some(piece));
            return Ok(pieces);
        }
        if interrupt::is_set() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        if let Some(end) = memchr::memrchr(b'\n', &piece[old..]) {
            let mut next = Vec::with_capacity(piece.len() - old - end + BLOCK_BYTES);
            next.extend(piece.drain(old + end + 1..));
            pieces.push(std::mem::replace(&mut piece, next));
        } else if piece.len() > MAX_LINE_BYTES {
            return Err(io::Error::other("a line is longer than 2 GB"));
        }
    }
}

pub fn decode(input: &mut dyn Read, candidates: &Candidates) -> io::Result<Decoded> {
    let mut pieces = read_pieces(input)?;
    let mut decoded = Decoded { size: pieces.iter().map(Vec::len).sum(), ..Decoded::default() };
    let mut digest = crc32fast::Hasher::new();
    pieces.iter().for_each(|piece| digest.update(piece));
    decoded.digest = digest.finalize();
    convert(&mut pieces, candidates, &mut decoded)?;
    let line_end = detect_line_end(&pieces, candidates);
    if line_end == LineEnd::Dos
        && let Some(last) = pieces.last_mut()
    {
        decoded.format.has_end_mark = last.pop_if(|byte| *byte == END_MARK).is_some();
    }
    if line_end == LineEnd::Mac {
        let swap = |byte: &mut u8| *byte ^= if matches!(byte, b'\r' | b'\n') { b'\r' ^ b'\n' } else { 0 };
        pieces.iter_mut().flatten().for_each(swap);
        pieces = read_pieces(&mut &pieces.concat()[..])?;
    }
    decoded.format.line_end = line_end;
    for mut piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
        if line_end == LineEnd::Dos {
            decoded.cr_missing |= has_bare_newline(&piece);
            strip_returns(&mut piece);
        }
        if !piece.ends_with(b"\n") {
            decoded.format.unfinished = true;
            piece.push(b'\n');
        }
        decoded.text.push_file_bytes(piece);
    }
    Ok(decoded)
}

/// Turns the pieces into UTF-8 by the first encoding that fits. If none does, they stay as they are.
fn convert(pieces: &mut Vec<Vec<u8>>, candidates: &Candidates, decoded: &mut Decoded) -> io::Result<()> {
    let start = pieces.first().map(|piece| piece[..piece.len().min(4)].to_vec()).unwrap_or_default();
    let marked = Encoding::name_from_bom(&start);
    let guesses = match candidates.guesses_encoding && marked.is_none_or(|name| name == "utf-8") {
        true => guess::encodings(pieces),
        false => Vec::new(),
    };
    // Stray bytes in UTF-8 stay as they are.
    let is_mostly_utf_8 =
        guesses.iter().any(|name| name == "utf-8") || marked.is_some() && !guesses.is_empty();
    for name in guesses.into_iter().filter(|_| !is_mostly_utf_8) {
        if let Some(text) = Encoding::named(&name).and_then(|guess| guess.decode_exactly(&pieces.concat())) {
            (decoded.format.encoding, decoded.is_guess) = (name, true);
            *pieces = read_pieces(&mut &text[..])?;
            return Ok(());
        }
    }
    let looks_for_bom =
        candidates.bad_bytes.is_some() || candidates.encodings.iter().any(|name| name == "ucs-bom");
    for name in &candidates.encodings {
        let Some(name) = (if name == "ucs-bom" { marked } else { Some(&**name) }) else { continue };
        let Some(encoding) = Encoding::named(name) else {
            decoded.unknown_encoding.get_or_insert_with(|| name.into());
            continue;
        };
        let bom =
            encoding.bom().filter(|bom| looks_for_bom && start.starts_with(bom)).map_or(0, |bom| bom.len());
        if encoding == Encoding::Utf8 && (is_mostly_utf_8 || pieces.iter().all(|piece| is_utf_8(piece))) {
            pieces.iter_mut().take(1).for_each(|piece| drop(piece.drain(..bom)));
        } else if encoding == Encoding::Utf8 && candidates.bad_bytes.is_none() {
            continue;
        } else {
            let (text, bad_at) =
                encoding.decode(&pieces.concat()[bom..], candidates.bad_bytes.unwrap_or_default());
            if bad_at.is_some() && candidates.bad_bytes.is_none() {
                continue;
            }
            decoded.bad_line = bad_at.map(|at| memchr::memchr_iter(b'\n', &text[..at]).count() + 1);
            decoded.is_guess = bom == 0 && candidates.bad_bytes.is_none() && candidates.encodings.len() > 1;
            *pieces = read_pieces(&mut &text[..])?;
        }
        (decoded.format.encoding, decoded.format.bom) = (canonical_name(name), bom > 0);
        return Ok(());
    }
    Ok(())
}

fn is_utf_8(bytes: &[u8]) -> bool {
    encoding_rs::Encoding::utf8_valid_up_to(bytes) == bytes.len()
}

fn has_bare_newline(piece: &[u8]) -> bool {
    memchr::memchr_iter(b'\n', piece).any(|at| at == 0 || piece[at - 1] != b'\r')
}

/// Mixed line ends count as Unix ones, so that every CR stays in the text and is saved again.
fn detect_line_end(pieces: &[Vec<u8>], candidates: &Candidates) -> LineEnd {
    let allowed = &candidates.line_ends;
    let allows = |end: LineEnd| allowed.contains(&end);
    let count = |byte: u8| pieces.first().map_or(0, |piece| memchr::memchr_iter(byte, piece).count());
    let (newlines, returns) = (count(b'\n'), count(b'\r'));
    match () {
        _ if newlines > 0
            && allows(LineEnd::Dos)
            && !(allows(LineEnd::Unix) && pieces.iter().any(|piece| has_bare_newline(piece))) =>
        {
            LineEnd::Dos
        }
        _ if returns > newlines && (allows(LineEnd::Mac) || candidates.guesses_line_end && newlines == 0) => {
            LineEnd::Mac
        }
        _ if newlines > 0 && allows(LineEnd::Unix) => LineEnd::Unix,
        _ => allowed.first().copied().unwrap_or_default(),
    }
}

fn strip_returns(piece: &mut Vec<u8>) {
    let mut kept = Vec::with_capacity(piece.len());
    let mut start = 0;
    for at in memchr::memmem::find_iter(piece, b"\r\n") {
        kept.extend_from_slice(&piece[start..at]);
        start = at + 1;
    }
    kept.extend_from_slice(&piece[start..]);
    *piece = kept;
}

/// Writes the lines and says how many bytes they made. For a character that the encoding lacks,
/// the error is of the kind `InvalidData` and its text is the number of the line.
pub fn encode(text: &Text, lines: LineRange, format: &Format, out: &mut dyn Write) -> io::Result<usize> {
    let encoding = Encoding::named(&format.encoding).unwrap_or(Encoding::Utf8);
    let mut size = 0;
    let mut put = |bytes: &[u8]| {
        size += bytes.len();
        out.write_all(bytes)
    };
    put(&encoding.bom().filter(|_| format.bom).unwrap_or_default())?;
    let mut encoder = encoding.encoder().ok_or(io::ErrorKind::Unsupported)?;
    let (mut buffer, mut encoded) = (Vec::new(), Vec::new());
    for run in text.blocks(lines) {
        let ends_bare = |line: Line| format.unfinished && line == lines.last;
        if encoding == Encoding::Utf8 && format.line_end == LineEnd::Unix && !run.has_nul() {
            put(&run.bytes[..run.bytes.len() - usize::from(ends_bare(run.lines.last))])?;
            continue;
        }
        for line in run.lines {
            buffer.clear();
            buffer.extend(text.line(line).iter().map(|&byte| match byte {
                b'\n' => 0,
                b'\r' if format.line_end == LineEnd::Mac => b'\n',
                _ => byte,
            }));
            buffer.extend_from_slice(if ends_bare(line) { b"" } else { format.line_end.bytes() });
            encoded.clear();
            let lacking = || io::Error::new(io::ErrorKind::InvalidData, line.to_string());
            encoder.push(&buffer, &mut encoded).ok_or_else(lacking)?;
            put(&encoded)?;
        }
    }
    encoded.clear();
    if format.has_end_mark {
        encoder.push(&[END_MARK], &mut encoded);
    }
    encoder.finish(&mut encoded);
    put(&encoded)?;
    Ok(size)
}
