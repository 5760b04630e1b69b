//! The `.mo` files of GNU gettext: two tables of texts, the originals and their translations.

const MAGIC: u32 = 0x9504_12de;

pub struct Catalog<'a> {
    bytes: &'a [u8],
    read: fn([u8; 4]) -> u32,
}

impl<'a> Catalog<'a> {
    pub fn new(bytes: &'a [u8]) -> Option<Catalog<'a>> {
        let first = *bytes.first_chunk()?;
        let read = [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|read| read(first) == MAGIC)?;
        Some(Catalog { bytes, read })
    }

    fn number(&self, at: usize) -> Option<usize> {
        Some((self.read)(*self.bytes.get(at..)?.first_chunk()?) as usize)
    }

    /// `table` is where the header says where a table starts.
    fn text(&self, table: usize, index: usize) -> Option<&'a [u8]> {
        let entry = self.number(table)?.checked_add(index.checked_mul(8)?)?;
        self.bytes.get(self.number(entry.checked_add(4)?)?..)?.get(..self.number(entry)?)
    }

    /// One form of a text's translation: the only one, or one of its plurals.
    pub fn translation(&self, original: &[u8], form: usize) -> Option<&'a [u8]> {
        let forms = |text: &'a [u8]| text.split(|&byte| byte == 0);
        let mut originals = (0..self.number(8)?).map_while(|index| self.text(12, index));
        let index = originals.position(|text| forms(text).next() == Some(original))?;
        forms(self.text(16, index)?).nth(form)
    }

    /// A value from the header, such as the one after `charset=`.
    pub fn header(&self, key: &str) -> Option<&'a str> {
        let (_, rest) = str::from_utf8(self.translation(b"", 0)?).ok()?.split_once(key)?;
        rest.split([';', '\n']).next()
    }
}
