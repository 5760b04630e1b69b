//! Finding the lines for a name in a tags file, without reading all of one that is sorted.

use std::io::{self, BufRead, Seek, SeekFrom};

use crate::base::bytes::{ByteSlice, Scan};

/// In a file that is sorted with regard to case, a name of any case is sought under each way of writing
/// this many of its letters.
const LETTERS_TRIED: usize = 3;

/// What the head of a file says about its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Unstated,
    Unsorted,
    ByBytes,
    /// As if all letters were upper case.
    Folded,
}

pub struct TagsFile<R> {
    input: R,
    size: u64,
    line: Vec<u8>,
    pub order: Order,
    /// A search has come upon lines in the wrong order.
    pub seems_unsorted: bool,
}

/// What a line holds before its first tab.
pub fn name_in(line: &[u8]) -> &[u8] {
    line.upto(memchr::memchr(b'\t', line).unwrap_or(line.len()))
}

/// The text that every match of a pattern starts with, if the pattern is tied to the start of a name.
pub fn fixed_start(pattern: &[u8]) -> &[u8] {
    let Some(rest) = pattern.strip_prefix(b"^").or(pattern.strip_prefix(b"\\<")) else { return b"" };
    let (plain, after) = rest.split_while(|byte| byte.is_ascii() && !b".[~*\\$".contains(&byte));
    match after {
        _ if ["\\|", "\\c", "\\v"].iter().any(|item| after.contains_str(item)) => b"",
        [b'*', ..] | [b'\\', b'?' | b'=' | b'{' | b'@', ..] => plain.upto(plain.len().saturating_sub(1)),
        _ => plain,
    }
}

impl<R: BufRead + Seek> TagsFile<R> {
    pub fn new(mut input: R, size: u64) -> io::Result<TagsFile<R>> {
        input.rewind()?;
        let mut file =
            TagsFile { input, size, line: Vec::new(), order: Order::Unstated, seems_unsorted: false };
        while file.advance()? && file.line.starts_with(b"!_") {
            file.order = match file.line.strip_prefix(b"!_TAG_FILE_SORTED\t").map(|rest| rest.at(0)) {
                Some(b'1') => Order::ByBytes,
                Some(b'2') => Order::Folded,
                Some(_) => Order::Unsorted,
                None => file.order,
            };
        }
        Ok(file)
    }

    /// The lines that `is_wanted`, of the whole file.
    pub fn scan(&mut self, is_wanted: impl Fn(&[u8]) -> bool) -> io::Result<Vec<Vec<u8>>> {
        self.input.rewind()?;
        let mut found = Vec::new();
        while self.advance()? {
            found.extend((self.is_at_tag() && is_wanted(&self.line)).then(|| self.line.clone()));
        }
        Ok(found)
    }

    /// The same for a sorted file, where all wanted lines start with `start`.
    pub fn bisect(
        &mut self,
        start: &[u8],
        any_case: bool,
        is_wanted: impl Fn(&[u8]) -> bool,
    ) -> io::Result<Vec<Vec<u8>>> {
        let mut found = Vec::new();
        for start in self.spellings(start, any_case) {
            self.go_before(&start)?;
            while self.advance()? {
                match self.key(start.len()).cmp(&start) {
                    _ if !self.is_at_tag() => {}
                    std::cmp::Ordering::Less => {}
                    std::cmp::Ordering::Equal => {
                        found.extend(is_wanted(&self.line).then(|| self.line.clone()))
                    }
                    std::cmp::Ordering::Greater => break,
                }
            }
        }
        Ok(found)
    }

    /// The starts to look under, in the order of the file.
    fn spellings(&self, start: &[u8], any_case: bool) -> Vec<Vec<u8>> {
        if self.order == Order::Folded {
            return vec![start.to_ascii_uppercase()];
        } else if !any_case {
            return vec![start.to_vec()];
        }
        let (mut all, mut letters) = (vec![Vec::new()], 0);
        for byte in start {
            letters += usize::from(byte.is_ascii_alphabetic());
            if letters > LETTERS_TRIED {
                break;
            }
            let cases = [byte.to_ascii_uppercase(), byte.to_ascii_lowercase()];
            all = all.iter().flat_map(|earlier| cases.map(|byte| [&earlier[..], &[byte]].concat())).collect();
            all.dedup();
        }
        all
    }

    /// Goes to the start of a line, with none before it that starts with `start`.
    fn go_before(&mut self, start: &[u8]) -> io::Result<()> {
        let (mut low, mut high, mut first_bytes) = (0, self.size, Some(0..=u8::MAX));
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            self.go_past(middle)?;
            if !self.advance()? {
                high = middle;
                continue;
            }
            let (key, is_tag) = (self.key(start.len()), self.is_at_tag());
            let is_before = !is_tag || key[..] < *start;
            (low, high) = if is_before { (middle, high) } else { (low, middle) };
            // As in Vim, the order is judged by first bytes, and only until a match is hit.
            if let Some(range) = first_bytes.take().filter(|_| key != start) {
                self.seems_unsorted |= is_tag && !range.contains(&key.at(0));
                first_bytes = Some(match is_before {
                    _ if !is_tag => range,
                    true => key.at(0)..=*range.end(),
                    false => *range.start()..=key.at(0),
                });
            }
        }
        self.go_past(low)
    }

    /// Goes to the start of the file for 0, and else to that of the line after the one with this byte.
    fn go_past(&mut self, offset: u64) -> io::Result<()> {
        self.input.seek(SeekFrom::Start(offset))?;
        if offset > 0 {
            self.input.skip_until(b'\n')?;
        }
        Ok(())
    }

    /// Reads a line, and says whether there was one.
    fn advance(&mut self) -> io::Result<bool> {
        self.line.clear();
        let has_line = self.input.read_until(b'\n', &mut self.line)? > 0;
        self.line.pop_if(|last| *last == b'\n');
        self.line.pop_if(|last| *last == b'\r');
        Ok(has_line)
    }

    fn is_at_tag(&self) -> bool {
        !self.line.is_empty() && !self.line.starts_with(b"!_TAG_")
    }

    /// The start of the line's name, as the file is sorted by it.
    fn key(&self, length: usize) -> Vec<u8> {
        let start = name_in(&self.line).upto(length);
        if self.order == Order::Folded { start.to_ascii_uppercase() } else { start.to_vec() }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn bisecting_finds_what_scanning_does(
            mut names in prop::collection::vec("[aAbB_]{1,6}", 0..60),
            (start, is_folded, any_case) in ("[aAbB_]{1,5}", any::<bool>(), any::<bool>()),
        ) {
            names.sort_by_key(|name| if is_folded { name.to_uppercase() } else { name.clone() });
            let head = format!("!_TAG_FILE_SORTED\t{}\t//\n", 1 + u8::from(is_folded));
            let bytes = names.iter().fold(head, |all, name| all + name + "\tfile\t1\n");
            let mut file = TagsFile::new(io::Cursor::new(&bytes), bytes.len() as u64).unwrap();
            let start = start.as_bytes();
            let is_wanted = |line: &[u8]| line.starts_with(start) || any_case && line.upto(start.len()).eq_ignore_ascii_case(start);
            prop_assert_eq!(file.bisect(start, any_case, is_wanted).unwrap(), file.scan(is_wanted).unwrap());
            prop_assert!(!file.seems_unsorted);
        }
    }
}
