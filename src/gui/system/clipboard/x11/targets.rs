//! The forms in which X clients pass text.

use bstr::ByteSlice;
use encoding_rs::Encoding;

use crate::gui::system::clipboard::clip_of_text;
use crate::protocol::{Clip, TextShape};

const SHAPES: [TextShape; 3] = [TextShape::Chars, TextShape::Lines, TextShape::Block];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A byte for the shape, the name of an encoding, a NUL and the text.
    VimEncoded,
    /// A byte for the shape, and the text.
    Vim,
    Utf8,
    /// ISO 2022, as old toolkits use it.
    Compound,
    Latin1,
}

/// The targets that we offer and ask for, the best first.
pub const TARGETS: [(&str, Form); 9] = [
    ("_VIMENC_TEXT", Form::VimEncoded),
    ("_VIM_TEXT", Form::Vim),
    ("UTF8_STRING", Form::Utf8),
    ("text/plain;charset=utf-8", Form::Utf8),
    ("text/plain;charset=UTF-8", Form::Utf8),
    ("COMPOUND_TEXT", Form::Compound),
    ("TEXT", Form::Utf8),
    ("STRING", Form::Latin1),
    ("text/plain", Form::Utf8),
];

impl Form {
    pub fn encode(self, clip: &Clip) -> Vec<u8> {
        // Vim ends the last line of a block too.
        let for_vim = |head: &[u8]| {
            let end: &[u8] = if clip.shape == TextShape::Block { b"\n" } else { b"" };
            [&[clip.shape as u8], head, &clip.text, end].concat()
        };
        match self {
            Form::VimEncoded => for_vim(b"utf-8\0"),
            Form::Vim => for_vim(b""),
            Form::Utf8 => clip.text.clone(),
            Form::Latin1 => clip.text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect(),
            Form::Compound => to_compound(&clip.text),
        }
    }

    pub fn decode(self, bytes: Vec<u8>) -> Option<Clip> {
        let shape = || SHAPES.get(usize::from(*bytes.first()?)).copied();
        Some(match self {
            Form::VimEncoded => {
                let (name, text) = bytes.get(1..)?.split_once_str("\0")?;
                let text = match Encoding::for_label(name).filter(|table| *table != encoding_rs::UTF_8) {
                    Some(table) => table.decode_without_bom_handling(text).0.into_owned().into(),
                    None => text.into(),
                };
                Clip { text, shape: shape()? }
            }
            Form::Vim => Clip { shape: shape()?, text: bytes[1..].into() },
            Form::Compound => clip_of_text(from_compound(&bytes).into()),
            // Many clients put UTF-8 where Latin-1 is meant, and a few the other way round.
            Form::Utf8 | Form::Latin1 if bytes.is_utf8() => clip_of_text(bytes),
            Form::Utf8 | Form::Latin1 => {
                clip_of_text(encoding_rs::mem::decode_latin1(&bytes).into_owned().into())
            }
        })
    }
}

/// Latin-1, with all else in segments of UTF-8.
fn to_compound(text: &[u8]) -> Vec<u8> {
    let (mut out, mut in_segment) = (Vec::with_capacity(text.len()), false);
    for c in text.chars() {
        let byte = u8::try_from(c).ok();
        if std::mem::replace(&mut in_segment, byte.is_none()) != byte.is_none() {
            out.extend(if in_segment { b"\x1b%G" } else { b"\x1b%@" });
        }
        match byte {
            Some(byte) => out.push(byte),
            None => out.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    out.extend(if in_segment { &b"\x1b%@"[..] } else { b"" });
    out
}

/// The table whose upper half is the set that an escape sequence names.
fn designated(is_double: bool, last: u8) -> Option<&'static Encoding> {
    Encoding::for_label(match (is_double, last) {
        (true, b'A') => b"gbk",
        (true, b'B') => b"euc-jp",
        (true, b'C') => b"euc-kr",
        (false, b'A') => b"iso-8859-1",
        (false, b'B') => b"iso-8859-2",
        (false, b'C') => b"iso-8859-3",
        (false, b'D') => b"iso-8859-4",
        (false, b'F') => b"iso-8859-7",
        (false, b'G') => b"iso-8859-6",
        (false, b'H') => b"iso-8859-8",
        (false, b'I') => b"shift_jis",
        (false, b'L') => b"iso-8859-5",
        (false, b'M') => b"iso-8859-9",
        (false, b'T') => b"iso-8859-11",
        (false, b'V') => b"iso-8859-10",
        (false, b'Y') => b"iso-8859-13",
        (false, b'_') => b"iso-8859-14",
        (false, b'b') => b"iso-8859-15",
        (false, b'f') => b"iso-8859-16",
        _ => return None,
    })
}

fn from_compound(mut rest: &[u8]) -> String {
    let decode = |table: Option<&'static Encoding>, bytes: &[u8]| {
        table.unwrap_or(encoding_rs::UTF_8).decode_without_bom_handling(bytes).0.into_owned()
    };
    // The sets of the bytes below and above 0x80. None below is ASCII.
    let (mut text, mut lower, mut upper) = (String::new(), None, designated(false, b'A'));
    loop {
        rest = match rest {
            [] => return text,
            [0x1b, b'%', b'G', after @ ..] => {
                let (segment, after) = after.split_once_str("\x1b%@").unwrap_or((after, b""));
                text += &decode(None, segment);
                after
            }
            [0x1b, b'%', b'/', _, high, low, after @ ..] => {
                let len = usize::from(high & 0x7f) * 128 + usize::from(low & 0x7f);
                let (segment, after) = after.split_at(len.min(after.len()));
                let (name, bytes) = segment.split_once_str("\x02").unwrap_or((b"", segment));
                let name = name.strip_suffix(b"-0").unwrap_or(name).replace("microsoft-", "");
                text += &decode(Encoding::for_label(&name), bytes);
                after
            }
            [0x1b, b'(', _, after @ ..] => {
                lower = None;
                after
            }
            [0x1b, b'$', b'(', last, after @ ..] => {
                lower = designated(true, *last);
                after
            }
            [0x1b, b'$', b')', last, after @ ..] => {
                upper = designated(true, *last);
                after
            }
            [0x1b, b')' | b'-', last, after @ ..] => {
                upper = designated(false, *last);
                after
            }
            [first, others @ ..] => {
                let len =
                    1 + others.iter().take_while(|&&byte| byte != 0x1b && byte >> 7 == first >> 7).count();
                let raise =
                    |byte: &u8| if byte.is_ascii_graphic() && lower.is_some() { byte | 0x80 } else { *byte };
                let run: Vec<u8> = rest[..len].iter().map(raise).collect();
                text += &decode(if first.is_ascii() { lower } else { upper }, &run);
                &rest[len..]
            }
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compound_text_is_read_in_each_of_its_sets() {
        let bytes =
            b"\xe9 \x1b-L\xb4\xd0 \x1b$(BF|K\\\x1b(B \x1b%G\xe2\x82\xac\x1b%@ \x1b%/1\x80\x88koi8-r\x02\xc1";
        assert_eq!(from_compound(bytes), "é Да 日本 € а");
        assert_eq!(from_compound(&to_compound("é€€a日".as_bytes())), "é€€a日");
    }
}
