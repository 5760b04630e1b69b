//! Small steps over byte strings that every parser needs.

pub use bstr::ByteSlice;

#[inline]
pub const fn is_white(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// A letter, digit or underscore.
#[inline]
pub const fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Reading a byte string the way a scanner does: past its end there is only NUL and nothing.
pub trait Scan {
    /// The byte at `index`, or NUL past the end.
    fn at(&self, index: usize) -> u8;
    /// What follows the first `count` bytes.
    fn after(&self, count: usize) -> &[u8];
    /// The first `count` bytes, or all of them.
    fn upto(&self, count: usize) -> &[u8];
    /// The bytes from `start` to before `end`, as far as they exist.
    fn between(&self, start: usize, end: usize) -> &[u8];
    /// How many bytes at the start pass the test.
    fn span(&self, test: impl Fn(u8) -> bool) -> usize;
    /// Splits where the test first fails.
    fn split_while(&self, test: impl Fn(u8) -> bool) -> (&[u8], &[u8]);
    /// The length of the leading spaces and tabs.
    fn white_len(&self) -> usize;
    fn skip_white(&self) -> &[u8];
    fn trim_white_end(&self) -> &[u8];
    /// The text up to white space, and what follows the white space.
    fn split_word(&self) -> (&[u8], &[u8]);
    /// A leading decimal number, which saturates, and the rest.
    fn split_number(&self) -> Option<(usize, &[u8])>;
}

impl Scan for [u8] {
    #[inline]
    fn at(&self, index: usize) -> u8 {
        self.get(index).copied().unwrap_or(0)
    }

    #[inline]
    fn after(&self, count: usize) -> &[u8] {
        self.get(count..).unwrap_or_default()
    }

    #[inline]
    fn upto(&self, count: usize) -> &[u8] {
        self.get(..count).unwrap_or(self)
    }

    #[inline]
    fn between(&self, start: usize, end: usize) -> &[u8] {
        self.upto(end).after(start)
    }

    #[inline]
    fn span(&self, test: impl Fn(u8) -> bool) -> usize {
        self.iter().position(|&byte| !test(byte)).unwrap_or(self.len())
    }

    fn split_while(&self, test: impl Fn(u8) -> bool) -> (&[u8], &[u8]) {
        self.split_at(self.span(test))
    }

    fn white_len(&self) -> usize {
        self.span(is_white)
    }

    fn skip_white(&self) -> &[u8] {
        self.after(self.white_len())
    }

    fn trim_white_end(&self) -> &[u8] {
        &self[..self.iter().rposition(|&byte| !is_white(byte)).map_or(0, |last| last + 1)]
    }

    fn split_word(&self) -> (&[u8], &[u8]) {
        let (word, rest) = self.split_while(|byte| !is_white(byte));
        (word, rest.skip_white())
    }

    fn split_number(&self) -> Option<(usize, &[u8])> {
        let (digits, rest) = self.split_while(|byte| byte.is_ascii_digit());
        let add = |sum: usize, digit: &u8| sum.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
        (!digits.is_empty()).then(|| (digits.iter().fold(0, add).min(i64::MAX as usize), rest))
    }
}

/// Joins anything that is bytes into a new byte string.
macro_rules! cat {
    ($($part:expr),+ $(,)?) => {
        [$(AsRef::<[u8]>::as_ref(&$part)),+].concat()
    };
}

pub(crate) use cat;

/// Puts a backslash before each byte that is in `special`.
pub fn escape(text: &[u8], special: &[u8]) -> Vec<u8> {
    let mut escaped = Vec::with_capacity(text.len());
    for &byte in text {
        if special.contains(&byte) {
            escaped.push(b'\\');
        }
        escaped.push(byte);
    }
    escaped
}

/// Whether `word` is `full` or an abbreviation of it with at least `least` bytes.
pub fn abbreviates(word: &[u8], full: &str, least: usize) -> bool {
    word.len() >= least && full.as_bytes().starts_with(word)
}

/// The `s` of an English plural.
pub const fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

/// The value of the last `name:value` item with a name, in an option such as 'listchars'.
pub fn item_value<'a>(option: &'a str, name: &str) -> Option<&'a str> {
    option.rsplit(',').find_map(|item| item.strip_prefix(name)?.strip_prefix(':'))
}
