//! The lines of a tags file.

pub mod search;

use crate::base::bytes;
use crate::base::bytes::{ByteSlice, Scan};
use crate::engine::pattern;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tag {
    pub name: Vec<u8>,
    pub file: Vec<u8>,
    /// A line number, or searches in `/` or `?`.
    pub address: Vec<u8>,
    /// `kind` and whatever else follows the address.
    pub fields: Vec<(Vec<u8>, Vec<u8>)>,
}

impl Tag {
    /// `None` if the line is not a name, a file and an address with tabs between.
    pub fn parse(line: &[u8]) -> Option<Tag> {
        let mut parts = line.splitn(3, |&byte| byte == b'\t');
        let (name, file, rest) = (parts.next()?, parts.next()?, parts.next()?);
        let end =
            rest.find_iter(";\"").find(|&at| at >= address_len(rest) && matches!(rest.at(at + 2), 0 | b'\t'));
        let (address, fields) = end.map_or((rest, &[][..]), |end| (&rest[..end], rest.after(end + 3)));
        let field = |text: &[u8]| {
            text.split_once_str(":")
                .map_or((b"kind".to_vec(), text.to_vec()), |(key, value)| (key.into(), value.into()))
        };
        Some(Tag {
            name: name.into(),
            file: file.into(),
            address: address.strip_suffix(b"|").unwrap_or(address).into(),
            fields: fields.split(|&byte| byte == b'\t').filter(|text| !text.is_empty()).map(field).collect(),
        })
    }

    /// The text of the line that its address searches for.
    pub fn line(&self) -> Option<&[u8]> {
        let text = self.address.strip_prefix(b"/^")?.strip_suffix(b"/")?;
        Some(text.strip_suffix(b"$").unwrap_or(text))
    }

    pub fn field(&self, key: &str) -> Option<&[u8]> {
        self.fields.iter().find(|field| field.0 == key.as_bytes()).map(|field| &field.1[..])
    }

    /// It can only be seen from its own file.
    pub fn is_static(&self) -> bool {
        self.field("file").is_some()
    }
}

/// The length of the number or the search that an address starts with.
pub fn address_len(address: &[u8]) -> usize {
    match address {
        [delimiter @ (b'/' | b'?'), rest @ ..] => {
            (pattern::find_end(rest, *delimiter, false) + 2).min(address.len())
        }
        _ => address.span(|byte| byte.is_ascii_digit()),
    }
}

/// The tags of a `TAGS` file: for each source a form feed and its name, then a line for each tag.
/// `None` if a whole line is not what it should be.
pub fn from_emacs(contents: &[u8]) -> Option<Vec<Tag>> {
    let tag = |file: &[u8], line: &[u8]| {
        let (text, rest) = line.split_once_str("\x7f")?;
        // Without a name of its own, the tag is the last word of its text.
        let last_word = || text.rsplit(|&byte| !bytes::is_name_byte(byte)).find(|word| !word.is_empty());
        let (name, place) = rest.split_once_str("\x01").or_else(|| Some((last_word()?, rest)))?;
        Some(Tag { name: name.into(), file: file.into(), address: place.into(), fields: Vec::new() })
    };
    let mut tags = Vec::new();
    for section in contents.split_str("\x0c") {
        let mut lines = section
            .lines_with_terminator()
            .filter_map(|line| line.strip_suffix(b"\n"))
            .map(<[u8]>::trim_ascii_end)
            .skip(1);
        // As in Vim, a source with too long a name is passed over.
        let Some(head) = lines.next().filter(|head| head.len() < 512) else { continue };
        let file = head.rsplit_once_str(",")?.0;
        for line in lines.filter(|line| !line.is_empty()) {
            tags.push(tag(file, line)?);
        }
    }
    Some(tags)
}
