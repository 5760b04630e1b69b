//! Encodings by Vim's names for them.

use std::borrow::Cow;

use crate::base::chars;

/// What becomes of bytes that an encoding does not allow (`++bad`).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BadBytes {
    #[default]
    Keep,
    Drop,
    Replace(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// Not from encoding_rs, whose "latin1" is Windows-1252.
    Latin1,
    /// UTF-16 or UTF-32, which encoding_rs does not write.
    Wide {
        unit: usize,
        little_endian: bool,
    },
    Other(&'static encoding_rs::Encoding),
}

pub fn canonical_name(name: &str) -> String {
    let name = name.to_ascii_lowercase().replace('_', "-");
    let name = name.trim_start_matches("8bit-").trim_start_matches("2byte-").replace("iso8859", "iso-8859");
    match name.as_str() {
        "utf8" | "default" => "utf-8",
        "ansi" | "latin-1" | "iso-8859-1" => "latin1",
        "latin2" => "iso-8859-2",
        "latin9" => "iso-8859-15",
        "utf16" | "utf16be" | "utf-16be" => "utf-16",
        "utf16le" => "utf-16le",
        "unicode" | "ucs2" | "ucs2be" | "ucs-2be" => "ucs-2",
        "ucs2le" => "ucs-2le",
        "ucs4" | "ucs4be" | "ucs-4be" | "utf32" | "utf-32" | "utf32be" | "utf-32be" => "ucs-4",
        "ucs4le" | "utf32le" | "utf-32le" => "ucs-4le",
        "shift-jis" => "sjis",
        "mac" | "mac-roman" => "macroman",
        name => name,
    }
    .to_owned()
}

impl Encoding {
    pub fn named(name: &str) -> Option<Encoding> {
        let name = canonical_name(name);
        let little_endian = name.ends_with("le");
        let label = match name.trim_end_matches("le") {
            "" | "utf-8" => return Some(Encoding::Utf8),
            "latin1" => return Some(Encoding::Latin1),
            "utf-16" | "ucs-2" => return Some(Encoding::Wide { unit: 2, little_endian }),
            "ucs-4" => return Some(Encoding::Wide { unit: 4, little_endian }),
            "cp932" => "sjis",
            "cp936" | "euc-cn" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "cp874" => "windows-874",
            "macroman" => "macintosh",
            _ => &name,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::Other)
    }

    pub fn name_from_bom(start: &[u8]) -> Option<&'static str> {
        let starts_with_bom = |name: &&str| {
            Encoding::named(name).and_then(Encoding::bom).is_some_and(|bom| start.starts_with(&bom))
        };
        ["utf-8", "ucs-4le", "ucs-4", "utf-16le", "utf-16"].into_iter().find(starts_with_bom)
    }

    pub fn bom(self) -> Option<Vec<u8>> {
        let is_unicode = matches!(self, Encoding::Utf8 | Encoding::Wide { .. });
        self.encode("\u{feff}".as_bytes()).filter(|_| is_unicode).map(Cow::into_owned)
    }

    /// The bytes as UTF-8, and where in that the first bad ones were.
    pub fn decode(self, bytes: &[u8], bad: BadBytes) -> (Vec<u8>, Option<usize>) {
        let (mut out, mut first_bad) = (Vec::with_capacity(bytes.len()), None);
        let mut refuse = |out: &mut Vec<u8>, bytes: &[u8]| {
            first_bad.get_or_insert(out.len());
            match bad {
                BadBytes::Keep => out.extend_from_slice(bytes),
                BadBytes::Drop => {}
                BadBytes::Replace(with) => out.extend(bytes.iter().map(|_| with)),
            }
        };
        match self {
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
            Encoding::Other(encoding) => {
                for (index, piece) in
                    encoding.decode_without_bom_handling(bytes).0.split('\u{fffd}').enumerate()
                {
                    if index > 0 {
                        refuse(&mut out, b"?");
                    }
                    out.extend_from_slice(piece.as_bytes());
                }
            }
        }
        (out, first_bad)
    }

    /// `None` if the text has a character that this encoding lacks.
    pub fn encode(self, text: &[u8]) -> Option<Cow<'_, [u8]>> {
        let characters = || chars::characters(text).map(|(_, bytes)| chars::decode(bytes).0);
        Some(match self {
            Encoding::Utf8 => text.into(),
            Encoding::Latin1 => {
                characters().map(|code| u8::try_from(code).ok()).collect::<Option<Vec<u8>>>()?.into()
            }
            Encoding::Wide { unit, little_endian } => {
                let text: String = characters().map(char::from_u32).collect::<Option<_>>()?;
                let units: Vec<u32> = if unit == 2 {
                    text.encode_utf16().map(u32::from).collect()
                } else {
                    text.chars().map(u32::from).collect()
                };
                let shifts = move |number: u32| {
                    (0..unit)
                        .map(move |at| (number >> (8 * if little_endian { at } else { unit - 1 - at })) as u8)
                };
                units.into_iter().flat_map(shifts).collect()
            }
            Encoding::Other(encoding) => match encoding.encode(str::from_utf8(text).ok()?) {
                (bytes, _, false) => bytes,
                _ => return None,
            },
        })
    }
}
