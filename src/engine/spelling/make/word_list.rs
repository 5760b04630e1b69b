//! A plain list of words, such as those that `zg` adds to.

use super::{Input, MOST_REGIONS, Maker, Note, decoded, lines};
use crate::base::bytes::ByteSlice;
use crate::base::error::Result;
use crate::base::interrupt;
use crate::engine::spelling::letters::Traits;

impl Maker {
    pub fn read_word_list(&mut self, input: Input) -> Result {
        let (name, mut encoding, mut has_words, mut skipped) = (input.name, None, false, 0);
        self.notes.push(Note::Progress(format!("Reading word file {name}...")));
        for (raw, number) in lines(input).map(|(line, number)| (line.trim_ascii_end(), number)) {
            interrupt::check()?;
            let complaint =
                |what: &str, text: &[u8]| format!("{what} in {name} line {number}: {}", text.as_bstr());
            let Some(line) = decoded(raw, encoding.as_ref()) else {
                self.warn(complaint("Conversion failure for word", raw));
                continue;
            };
            let (word, flags) = line.split_once_str("/").unwrap_or((&line, b""));
            match (word, flags.split_once_str("=").unwrap_or_default()) {
                _ if line.is_empty() || line[0] == b'#' => {}
                (b"", (b"encoding", _)) if encoding.is_some() => {
                    self.warn(complaint("Duplicate /encoding= line ignored", flags))
                }
                (b"", (b"encoding", _)) if has_words => {
                    self.warn(complaint("/encoding= line after word ignored", &line))
                }
                (b"", (b"encoding", named)) => encoding = self.encoding_named(named, name),
                (b"", (b"regions", _)) if self.language.regions.len() > 2 => {
                    self.warn(complaint("Duplicate /regions= line ignored", flags))
                }
                (b"", (b"regions", all)) if all.len() > 2 * MOST_REGIONS => {
                    self.warn(complaint("Too many regions", all))
                }
                (b"", (b"regions", all)) => self.language.regions = all[..all.len() / 2 * 2].into(),
                (b"", _) => self.warn(complaint("/ line ignored", &line)),
                _ if self.is_ascii && !word.is_ascii() => skipped += 1,
                _ => {
                    let (traits, regions) = self.read_flags(flags, complaint);
                    self.store(word, traits, regions, &[0])?;
                    has_words = true;
                }
            }
        }
        if skipped > 0 {
            self.notes.push(Note::Progress(format!("Ignored {skipped} words with non-ASCII characters")));
        }
        Ok(())
    }

    fn read_flags(&mut self, flags: &[u8], complaint: impl Fn(&str, &[u8]) -> String) -> (Traits, u8) {
        let (mut traits, mut regions) = (Traits::empty(), None);
        for (index, flag) in flags.iter().enumerate() {
            match flag {
                b'=' => traits |= Traits::MIXED_CASE | Traits::FIXED_CASE,
                b'!' => traits |= Traits::BANNED,
                b'?' => traits |= Traits::RARE,
                b'1'..=b'8' if usize::from(flag - b'0') <= (self.language.regions.len() / 2).max(1) => {
                    *regions.get_or_insert(0) |= 1 << (flag - b'1')
                }
                _ => {
                    let what = if flag.is_ascii_digit() { "Invalid region nr" } else { "Unrecognized flags" };
                    self.warn(complaint(what, &flags[index..]));
                    break;
                }
            }
        }
        (traits, regions.unwrap_or(self.regions))
    }
}
