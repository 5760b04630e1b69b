//! Hunspell dictionaries, which are used as they are where Vim has no file for a language. The crate that
//! checks with them takes UTF-8 alone and is strict.
//!
//! Flags are bytes in Hunspell, even in a file of UTF-8, and its reader overlooks much. So each flag
//! is read as Hunspell reads it, and written again as a plain number.

use std::io::Write;

use crate::base::bytes::{ByteSlice, Scan};
use crate::engine::disk::file_format::{BadBytes, Encoding};

/// The settings whose value is one flag.
const NAMING_A_FLAG: &str = "CIRCUMFIX COMPOUNDBEGIN COMPOUNDEND COMPOUNDFIRST COMPOUNDFLAG COMPOUNDFORBIDFLAG \
    COMPOUNDLAST COMPOUNDMIDDLE COMPOUNDPERMITFLAG COMPOUNDROOT FORBIDDENWORD FORCEUCASE KEEPCASE LEMMA_PRESENT \
    NEEDAFFIX NONGRAMSUGGEST NOSUGGEST ONLYINCOMPOUND PSEUDOROOT SUBSTANDARD WARN";

/// Stands for the flag 0, which the checker does not allow. Hunspell keeps those above for itself.
const ZERO: u16 = 65_509;

#[derive(Clone, Copy)]
enum Notation {
    Bytes,
    Pairs,
    Numbers,
    Characters,
}

struct Flags {
    notation: Notation,
    /// The flags of the `AF` lines. If there are any, words and affixes have the number of one.
    aliases: Vec<Vec<u16>>,
}

pub struct Hunspell {
    dictionary: spellbook::Dictionary,
    /// The text of its `.dic` file.
    entries: String,
}

impl Hunspell {
    /// From the contents of its `.aff` and `.dic` files. The error says what is wrong with them.
    pub fn parse(affixes: &[u8], entries: &[u8]) -> Result<Hunspell, String> {
        let [affixes, entries] = normalised(affixes, entries);
        let dictionary = spellbook::Dictionary::new(&affixes, &entries).map_err(|error| error.to_string())?;
        Ok(Hunspell { dictionary, entries })
    }

    pub fn knows(&self, word: &str) -> bool {
        self.dictionary.check(word)
    }

    /// The likeliest first.
    pub fn suggest(&self, word: &str) -> Vec<String> {
        let mut found = Vec::new();
        self.dictionary.suggest(word, &mut found);
        found
    }

    /// Its words in their basic forms.
    pub fn stems(&self) -> impl Iterator<Item = &str> {
        self.entries.lines().skip(1).filter_map(|entry| entry.split(['/', '\t']).next())
    }
}

/// The texts of the `.aff` and the `.dic` file.
fn normalised(affixes: &[u8], entries: &[u8]) -> [String; 2] {
    let [affixes, entries] =
        [affixes, entries].map(|file| file.strip_prefix(b"\xef\xbb\xbf").unwrap_or(file));
    let setting = |name: &str| {
        affixes
            .lines()
            .map(fields)
            .find_map(|line| line.get(1).filter(|_| line[0] == name.as_bytes()).copied())
    };
    let notation = match setting("FLAG") {
        Some(b"long") => Notation::Pairs,
        Some(b"num") => Notation::Numbers,
        Some(b"UTF-8") => Notation::Characters,
        _ => Notation::Bytes,
    };
    let mut flags = Flags { notation, aliases: Vec::new() };
    let aliases = affixes.lines().map(fields).filter(|line| line.len() > 1 && line[0] == b"AF").skip(1);
    flags.aliases = aliases.map(|line| flags.read(line[1])).collect();
    let declared =
        setting("SET").and_then(|name| Encoding::named(name.to_str().ok()?.trim_end_matches("-2533")));
    [flags.affixes(affixes), flags.entries(entries)].map(|bytes| {
        let guessed = if bytes.is_utf8() { Encoding::Utf8 } else { Encoding::Latin1 };
        declared
            .as_ref()
            .unwrap_or(&guessed)
            .decode(&bytes, BadBytes::Replace(b'?'))
            .0
            .to_str_lossy()
            .into_owned()
    })
}

/// Split at blanks alone, since a flag may be any other byte.
fn fields(line: &[u8]) -> Vec<&[u8]> {
    line.split(|byte| b" \t".contains(byte)).filter(|field| !field.is_empty()).collect()
}

impl Flags {
    fn read(&self, text: &[u8]) -> Vec<u16> {
        let number = |text: &[u8]| text.split_number().map_or(0, |found| found.0 as u16);
        let flags: Vec<u16> = match self.notation {
            Notation::Bytes => text.iter().map(|&byte| byte.into()).collect(),
            Notation::Pairs => text.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect(),
            Notation::Numbers => text.split_str(",").filter(|part| !part.is_empty()).map(number).collect(),
            Notation::Characters => text.chars().map(|c| c.encode_utf16(&mut [0; 2])[0]).collect(),
        };
        flags.into_iter().map(|flag| if flag == 0 { ZERO } else { flag }).collect()
    }

    fn one(&self, text: &[u8]) -> Vec<u8> {
        self.read(text).first().unwrap_or(&ZERO).to_string().into()
    }

    fn write_all(&self, text: &[u8], out: &mut Vec<u8>) {
        let aliased = text.split_number().and_then(|(number, _)| self.aliases.get(number.checked_sub(1)?));
        for (index, flag) in aliased.map_or_else(|| self.read(text), Vec::clone).into_iter().enumerate() {
            let _ = write!(out, "{}{flag}", if index > 0 { "," } else { "" });
        }
    }

    /// Such as `able/XY`.
    fn flagged(&self, field: &[u8]) -> Vec<u8> {
        let Some((text, flags)) = field.split_once_str("/") else { return field.into() };
        let mut out = [text, b"/"].concat();
        self.write_all(flags, &mut out);
        out.pop_if(|last| *last == b'/');
        out
    }

    fn rule(&self, mut rest: &[u8]) -> Vec<u8> {
        let mut out = Vec::new();
        while let [first, after @ ..] = rest {
            let (flag, after) = match (first, self.notation) {
                (b'(', _) if let Some(parts) = after.split_once_str(")") => parts,
                (_, Notation::Characters) => rest.split_at(bstr::decode_utf8(rest).1),
                _ => rest.split_at(1),
            };
            out.extend(if b"*?".contains(first) {
                vec![*first]
            } else {
                [b"(", &self.one(flag)[..], b")"].concat()
            });
            rest = after;
        }
        out
    }

    fn affixes(&self, file: &[u8]) -> Vec<u8> {
        let (mut out, mut tables) = (b"FLAG num\n".to_vec(), Vec::new());
        for line in
            file.lines().map(fields).filter(|line| !line.is_empty() && !matches!(line[0], b"FLAG" | b"AF"))
        {
            let mut new: Vec<Vec<u8>> = line.iter().map(|field| field.to_vec()).collect();
            match line[..] {
                // The first line of a table has its length.
                [table @ (b"COMPOUNDRULE" | b"CHECKCOMPOUNDPATTERN"), ..] if !tables.contains(&table) => {
                    tables.push(table)
                }
                [b"COMPOUNDRULE", rule, ..] => new[1] = self.rule(rule),
                [b"CHECKCOMPOUNDPATTERN", end, start, ..] => {
                    (new[1], new[2]) = (self.flagged(end), self.flagged(start))
                }
                [b"PFX" | b"SFX", flag, _, added, ..] => {
                    (new[1], new[3]) = (self.one(flag), self.flagged(added));
                }
                [name, flag, ..] if NAMING_A_FLAG.split(' ').any(|known| known.as_bytes() == name) => {
                    new[1] = self.one(flag)
                }
                _ => {}
            }
            out.extend(new.join(&b' '));
            out.push(b'\n');
        }
        out
    }

    fn entries(&self, file: &[u8]) -> Vec<u8> {
        let mut out = Vec::with_capacity(file.len());
        for line in file.lines() {
            let entry = line.upto(line.find_byte(b'\t').unwrap_or(line.len()));
            let slash = entry.find_iter("/").find(|&at| at > 0 && entry[at - 1] != b'\\');
            match slash {
                Some(at) => {
                    out.extend_from_slice(&entry[..=at]);
                    self.write_all(entry[at + 1..].split_word().0, &mut out);
                    out.pop_if(|last| *last == b'/');
                }
                None => out.extend_from_slice(line),
            }
            out.push(b'\n');
        }
        out
    }
}

#[cfg(test)]
mod tests {
    use super::Hunspell;

    fn accepted(affixes: &[u8], entries: &[u8], words: &str) -> String {
        let language = Hunspell::parse(affixes, entries).unwrap();
        words.split(' ').filter(|word| language.knows(word)).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn flags_are_read_as_hunspell_reads_them() {
        let (suffixes, words) =
            (b"SFX \xe9 Y 1\nSFX \xe9 0 s .\nSFX \xe8 Y 1\nSFX \xe8 0 n .\n", "cats catn dogs dogn");
        for set in [&b"SET UTF-8\n"[..], b"SET ISO8859-2\n", b""] {
            assert_eq!(accepted(&[set, suffixes].concat(), b"2\ncat/\xe9\ndog/\xe8\n", words), "cats dogn");
        }
        let numbered = b"FLAG num\nSFX 0 Y 1\nSFX 0 0 s/7X .\nSFX 7 Y 1\nSFX 7 0 n .\n";
        assert_eq!(accepted(numbered, b"2\ncat/0\n\"A/S\"\n", "cats catsn catn"), "cats catsn");
        let aliased = [&b"AF 2\nAF \xe8\nAF \xe9\n"[..], suffixes].concat();
        assert_eq!(accepted(&aliased, b"2\ncat/2\ndog/1\n", words), "cats dogn");
    }
}
