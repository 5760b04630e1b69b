//! Encodings, and turning their bytes into UTF-8.

use bstr::ByteSlice;
use encoding_rs::DecoderResult;

use super::names::{self, canonical_name};
use crate::base::chars;
use crate::os::iconv::Converter;

/// The system's table of this one has the Won sign in place of the backslash that files mean.
pub(super) const JOHAB: &str = "johab";
pub(super) const WON_SIGN: &str = "₩";

/// What becomes of bytes that an encoding does not allow (`++bad`).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BadBytes {
    #[default]
    Keep,
    Drop,
    Replace(u8),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// Not from encoding_rs, whose "latin1" is Windows-1252.
    Latin1,
    /// UTF-16 or UTF-32, which encoding_rs does not write.
    Wide {
        unit: usize,
        little_endian: bool,
    },
    /// By the tables of browsers, which also take the codes that vendors have added.
    Web(&'static encoding_rs::Encoding),
    /// By the system's `iconv`, under this name.
    System(String),
}

impl Encoding {
    pub fn named(name: &str) -> Option<Encoding> {
        let name = canonical_name(name);
        let little_endian = name.ends_with("le");
        match &*name {
            "" | "utf-8" => return Some(Encoding::Utf8),
            "latin1" => return Some(Encoding::Latin1),
            "utf-16" | "utf-16le" | "ucs-2" | "ucs-2le" => {
                return Some(Encoding::Wide { unit: 2, little_endian });
            }
            "ucs-4" | "ucs-4le" => return Some(Encoding::Wide { unit: 4, little_endian }),
            _ => {}
        }
        let web =
            names::on_the_web(&name).filter(|table| table.output_encoding() == *table).map(Encoding::Web);
        let system = || Converter::open(&name, "utf-8").map(|_| Encoding::System(name.clone()));
        if names::is_stretched_on_the_web(&name) { system().or(web) } else { web.or_else(system) }
    }

    pub fn name_from_bom(start: &[u8]) -> Option<&'static str> {
        let starts_with_bom = |name: &&str| {
            Encoding::named(name)
                .and_then(|encoding| encoding.bom())
                .is_some_and(|bom| start.starts_with(&bom))
        };
        ["utf-8", "ucs-4le", "ucs-4", "utf-16le", "utf-16"].into_iter().find(starts_with_bom)
    }

    pub fn bom(&self) -> Option<Vec<u8>> {
        matches!(self, Encoding::Utf8 | Encoding::Wide { .. }).then(|| self.encode("\u{feff}".as_bytes()))?
    }

    /// The bytes as UTF-8, and where in that the first bad ones were.
    pub fn decode(&self, bytes: &[u8], bad: BadBytes) -> (Vec<u8>, Option<usize>) {
        let (mut out, mut first_bad) = (Vec::with_capacity(bytes.len()), None);
        let mut refuse = |out: &mut Vec<u8>, bytes: &[u8]| {
            first_bad.get_or_insert(out.len());
            match bad {
                BadBytes::Keep => out.extend_from_slice(bytes),
                BadBytes::Drop => {}
                BadBytes::Replace(with) => out.extend(bytes.iter().map(|_| with)),
            }
        };
        match *self {
            Encoding::Utf8 => {
                for chunk in bytes.utf8_chunks() {
                    out.extend_from_slice(chunk.valid().as_bytes());
                    if !chunk.invalid().is_empty() {
                        refuse(&mut out, chunk.invalid());
                    }
                }
            }
            Encoding::Latin1 => bytes.iter().for_each(|&byte| chars::encode(byte.into(), &mut out)),
            Encoding::Wide { unit, little_endian } => {
                let number = |unit: &[u8]| match little_endian {
                    true => unit.iter().rfold(0, |number, &byte| number << 8 | u32::from(byte)),
                    false => unit.iter().fold(0, |number, &byte| number << 8 | u32::from(byte)),
                };
                let units = bytes.chunks_exact(unit).map(number);
                let mut put = |c: Option<char>| match c {
                    Some(c) => chars::encode(c.into(), &mut out),
                    None => refuse(&mut out, b"?"),
                };
                match unit {
                    2 => char::decode_utf16(units.map(|unit| unit as u16)).for_each(|c| put(c.ok())),
                    _ => units.for_each(|unit| put(char::from_u32(unit))),
                }
                (0..bytes.len() % unit).for_each(|_| put(None));
            }
            Encoding::Web(table) => {
                let (mut decoder, mut buffer, mut at) =
                    (table.new_decoder_without_bom_handling(), [0; 4096], 0);
                loop {
                    let (outcome, read, written) =
                        decoder.decode_to_utf8_without_replacement(&bytes[at..], &mut buffer, true);
                    out.extend_from_slice(&buffer[..written]);
                    at += read;
                    match outcome {
                        DecoderResult::InputEmpty => break,
                        DecoderResult::OutputFull => {}
                        DecoderResult::Malformed(len, after) => {
                            let end = at - usize::from(after);
                            refuse(&mut out, &bytes[end - usize::from(len)..end]);
                        }
                    }
                }
            }
            Encoding::System(ref name) => {
                let (mut converter, mut rest) = (Converter::open(name, "utf-8"), bytes);
                while !rest.is_empty() {
                    let good = converter.as_mut().map_or(0, |converter| converter.convert(rest, &mut out));
                    let (bad, after) = rest[good..].split_at_checked(1).unwrap_or_default();
                    if !bad.is_empty() {
                        refuse(&mut out, bad);
                    }
                    rest = after;
                }
                converter.iter_mut().for_each(|converter| converter.finish(&mut out));
                if name == JOHAB {
                    out = out.replace(WON_SIGN, "\\");
                }
            }
        }
        (out, first_bad)
    }

    /// The bytes as UTF-8, if saving that would give these very bytes again.
    pub fn decode_exactly(&self, bytes: &[u8]) -> Option<Vec<u8>> {
        let (text, bad_at) = self.decode(bytes, BadBytes::Drop);
        (bad_at.is_none() && self.encode(&text)? == bytes).then_some(text)
    }
}
