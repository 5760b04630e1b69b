//! Finding the words in a line that are to be checked.

use std::ops::Range;

use crate::base::chars;

/// How a line falls into words.
#[derive(Clone, Copy, Default)]
pub struct Splitting {
    /// A capital after a small letter starts a new word.
    pub camel: bool,
    /// Chinese, Japanese and Korean characters belong to no word.
    pub skips_cjk: bool,
}

impl Splitting {
    fn is_letter(self, code: u32) -> bool {
        let is_cjk = matches!(code, 0x2e80..=0xd7a3 | 0xf900..=0xfaff | 0x20000..=0x2fa1f);
        char::from_u32(code).is_some_and(char::is_alphanumeric) && !(self.skips_cjk && is_cjk)
    }

    /// The words of a line. One that starts with a digit is a number, and is left out.
    pub fn words(self, line: &[u8]) -> impl Iterator<Item = Range<usize>> {
        let code = move |col| chars::char_at(line, col);
        let mut col = 0;
        let next = move || {
            while col < line.len() && !self.is_letter(code(col)) {
                col = chars::next_cluster(line, col);
            }
            let start = col;
            while col < line.len() {
                let after = chars::next_cluster(line, col);
                let joins = matches!(code(col), 0x27 | 0x2019) && self.is_letter(code(after));
                if !self.is_letter(code(col)) && !joins {
                    break;
                }
                let is_hump = self.camel && chars::is_lower(code(col)) && chars::is_upper(code(after));
                col = after;
                if is_hump {
                    break;
                }
            }
            (col > start).then_some(start..col)
        };
        std::iter::from_fn(next).filter(|word| !line[word.start].is_ascii_digit())
    }
}
