//! Turning UTF-8 into the bytes of an encoding.

use std::collections::HashMap;
use std::sync::LazyLock;

use bstr::ByteSlice;
use encoding_rs::{BIG5, EUC_JP, EncoderResult};

use super::Encoding;
use super::encoding::{JOHAB, WON_SIGN};
use crate::base::chars;
use crate::os::iconv::Converter;

/// Encodes one file. Some encodings carry a state from each line to the next.
pub enum Encoder {
    Utf8,
    Latin1,
    Wide { unit: usize, little_endian: bool },
    Web(encoding_rs::Encoder),
    System(Converter),
    Johab(Converter),
}

impl Encoding {
    /// `None` if the system has lost the table.
    pub fn encoder(&self) -> Option<Encoder> {
        Some(match *self {
            Encoding::Utf8 => Encoder::Utf8,
            Encoding::Latin1 => Encoder::Latin1,
            Encoding::Wide { unit, little_endian } => Encoder::Wide { unit, little_endian },
            Encoding::Web(table) => Encoder::Web(table.new_encoder()),
            Encoding::System(ref name) if name == JOHAB => Encoder::Johab(Converter::open("utf-8", name)?),
            Encoding::System(ref name) => Encoder::System(Converter::open("utf-8", name)?),
        })
    }

    /// `None` if the text has a character that this encoding lacks.
    pub fn encode(&self, text: &[u8]) -> Option<Vec<u8>> {
        let (mut encoder, mut out) = (self.encoder()?, Vec::with_capacity(text.len()));
        encoder.push(text, &mut out)?;
        encoder.finish(&mut out);
        Some(out)
    }
}

impl Encoder {
    /// `None` if the text has a character that the encoding lacks.
    pub fn push(&mut self, text: &[u8], out: &mut Vec<u8>) -> Option<()> {
        let codes = || chars::characters(text).map(|(_, bytes)| chars::decode(bytes).0);
        match self {
            Encoder::Utf8 => out.extend_from_slice(text),
            Encoder::Latin1 => {
                for code in codes() {
                    out.push(code.try_into().ok()?);
                }
            }
            &mut Encoder::Wide { unit, little_endian } => {
                let mut put = |number: u32| match little_endian {
                    true => out.extend_from_slice(&number.to_le_bytes()[..unit]),
                    false => out.extend_from_slice(&number.to_be_bytes()[4 - unit..]),
                };
                for code in codes() {
                    let c = char::from_u32(code)?;
                    match unit {
                        2 => c.encode_utf16(&mut [0; 2]).iter().for_each(|&half| put(half.into())),
                        _ => put(code),
                    }
                }
            }
            Encoder::Web(encoder) => push_by_web_table(encoder, str::from_utf8(text).ok()?, out)?,
            Encoder::Johab(converter) => {
                let text = text.replace("\\", WON_SIGN);
                (converter.convert(&text, out) == text.len()).then_some(())?
            }
            Encoder::System(converter) => (converter.convert(text, out) == text.len()).then_some(())?,
        }
        Some(())
    }

    pub fn finish(&mut self, out: &mut Vec<u8>) {
        match self {
            Encoder::Web(encoder) => {
                out.reserve(8);
                let _ = encoder.encode_from_utf8_to_vec_without_replacement("", out, true);
            }
            Encoder::System(converter) | Encoder::Johab(converter) => converter.finish(out),
            Encoder::Utf8 | Encoder::Latin1 | Encoder::Wide { .. } => {}
        }
    }
}

fn push_by_web_table(encoder: &mut encoding_rs::Encoder, mut text: &str, out: &mut Vec<u8>) -> Option<()> {
    let mut buffer = [0; 1024];
    loop {
        let (outcome, read, written) = encoder.encode_from_utf8_without_replacement(text, &mut buffer, false);
        out.extend_from_slice(&buffer[..written]);
        text = match outcome {
            EncoderResult::InputEmpty => return Some(()),
            EncoderResult::OutputFull => &text[read..],
            EncoderResult::Unmappable(c) => {
                let (table, rest) = (read_only_codes(encoder.encoding())?, &text[read - c.len_utf8()..]);
                // Four codes of Big5 are a letter with a combining mark.
                let ends = [2, 1].map(|count| rest.char_indices().nth(count).map_or(rest.len(), |at| at.0));
                let (end, bytes) = ends.into_iter().find_map(|end| Some((end, table.get(&rest[..end])?)))?;
                out.extend_from_slice(bytes);
                &rest[end..]
            }
        };
    }
}

type Codes = HashMap<String, Vec<u8>>;

/// Browsers read JIS X 0212 and HKSCS, but never write them. What can be read must be saved.
fn read_only_codes(table: &'static encoding_rs::Encoding) -> Option<&'static Codes> {
    fn reversed(table: &'static encoding_rs::Encoding, start: &[u8]) -> Codes {
        let codes = (0x8100..=0xfeff_u16).map(|pair| [start, &pair.to_be_bytes()].concat());
        let read = |code: Vec<u8>| {
            Some((table.decode_without_bom_handling_and_without_replacement(&code)?.into_owned(), code))
        };
        codes.filter_map(read).collect()
    }
    static JIS_X_0212: LazyLock<Codes> = LazyLock::new(|| reversed(EUC_JP, &[0x8f]));
    static HKSCS: LazyLock<Codes> = LazyLock::new(|| reversed(BIG5, &[]));
    [(EUC_JP, &JIS_X_0212), (BIG5, &HKSCS)].into_iter().find(|row| row.0 == table).map(|row| &**row.1)
}
