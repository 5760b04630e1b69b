//! A `.spl` file: sections, each with its number, its length and whether it may be skipped, and three trees.

use super::{Fault, Tree, check_start, put_number};
use crate::engine::formats::binary::Binary;
use crate::engine::spelling::compound::Compounding;
use crate::engine::spelling::language::{Language, Pair};
use crate::engine::spelling::letters::{self, Condition, LONGEST_WORD};
use crate::engine::spelling::sound::{Folding, Phonetics};

const NAME: &[u8] = b"VIMspell";
const VERSION: u8 = 50;
const REQUIRED: u8 = 1;

const REGIONS: u8 = 0;
const CHARACTERS: u8 = 1;
const MIDWORD: u8 = 2;
const CONDITIONS: u8 = 3;
const REPLACEMENTS: u8 = 4;
const PHONETICS: u8 = 5;
const SOUND_MAP: u8 = 6;
const SIMILAR: u8 = 7;
const COMPOUNDING: u8 = 8;
const SYLLABLES: u8 = 9;
const NO_BREAKS: u8 = 10;
const SOUNDS_STAMP: u8 = 11;
const SOUND_REPLACEMENTS: u8 = 12;
const COMMON_WORDS: u8 = 13;
const NO_SPLITS: u8 = 14;
const INFO: u8 = 15;
const NO_COMPOUND_SUGGESTIONS: u8 = 16;
const END: u8 = 255;

impl Language {
    pub fn read(file: &[u8]) -> Result<Language, Fault> {
        let (mut input, mut language) = (Binary(file), Language::default());
        check_start(&mut input, NAME, VERSION)?;
        while let Some(id) = Some(input.byte().ok_or(Fault::Cut)?).filter(|&id| id != END) {
            let (flags, len) = input.byte().zip(input.big(4)).ok_or(Fault::Cut)?;
            language.read_section(id, flags, len, &mut input)?;
        }
        language.folded = Tree::read(&mut input, None)?;
        language.kept = Tree::read(&mut input, None)?;
        language.prefixes = Tree::read(&mut input, Some(language.conditions.len()))?;
        Ok(language)
    }

    /// As in Vim, a section that counts its own parts is not held to its length.
    fn read_section(&mut self, id: u8, flags: u8, len: usize, input: &mut Binary) -> Result<(), Fault> {
        let whole = |input: &mut Binary| input.take(len).map(Vec::from).ok_or(Fault::Cut);
        let counted = |input: &mut Binary, len| input.counted(len).map(Vec::from).ok_or(Fault::Cut);
        let number = |input: &mut Binary, len| input.big(len).ok_or(Fault::Cut);
        let filled = |text: Vec<u8>| Some(text).filter(|text| !text.is_empty()).ok_or(Fault::Malformed);
        let pairs = |input: &mut Binary, needs_both: bool| -> Result<Vec<Pair>, Fault> {
            let side =
                |input: &mut Binary| if needs_both { filled(counted(input, 1)?) } else { counted(input, 1) };
            (0..number(input, 2)?).map(|_| Ok((side(input)?, side(input)?))).collect()
        };
        match id {
            REGIONS if len > 16 => return Err(Fault::Malformed),
            REGIONS => self.regions = whole(input)?,
            // Text is always UTF-8 here, in which letters and their case are known.
            CHARACTERS if counted(input, 1)?.is_empty() != counted(input, 2)?.is_empty() => {
                return Err(Fault::Malformed);
            }
            CHARACTERS => {}
            MIDWORD => self.midword = whole(input)?,
            CONDITIONS => {
                let count = Some(number(input, 2)?).filter(|&count| count > 0).ok_or(Fault::Malformed)?;
                for _ in 0..count {
                    let len = input
                        .byte()
                        .map(usize::from)
                        .filter(|&len| len < LONGEST_WORD)
                        .ok_or(Fault::Malformed)?;
                    let text = input.take(len).ok_or(Fault::Cut)?;
                    self.conditions.push((text.into(), Condition::parse(text).unwrap_or_default()));
                }
            }
            REPLACEMENTS => self.replacements = pairs(input, true)?,
            SOUND_REPLACEMENTS => self.sound_replacements = pairs(input, true)?,
            PHONETICS => {
                let flags = number(input, 1)? as u8;
                self.folding = Some(Folding::Rules(Phonetics::new(flags, pairs(input, false)?)));
            }
            SOUND_MAP => match (counted(input, 2)?, counted(input, 2)?) {
                (from, to) if letters::codes(&from).count() != letters::codes(&to).count() => {
                    return Err(Fault::Malformed);
                }
                (from, to) => self.folding = (!from.is_empty()).then_some(Folding::Map((from, to))),
            },
            SIMILAR => self.set_similar(whole(input)?).ok_or(Fault::RepeatedLetter)?,
            COMPOUNDING if len < 2 => return Err(Fault::Malformed),
            COMPOUNDING => self.compounding = read_compounding(Binary(&whole(input)?)).ok_or(Fault::Cut)?,
            SYLLABLES => self.syllables = whole(input)?,
            NO_BREAKS => self.has_no_breaks = true,
            SOUNDS_STAMP => self.sounds_stamp = number(input, 8)?,
            COMMON_WORDS => {
                let all = whole(input)?;
                let mut words = Binary(&all);
                while !words.0.is_empty() {
                    let word = words.until_nul().filter(|word| word.len() < LONGEST_WORD);
                    self.add_common(word.ok_or(Fault::Malformed)?);
                }
            }
            NO_SPLITS => self.suggests_no_splits = true,
            NO_COMPOUND_SUGGESTIONS => self.suggests_no_compounds = true,
            INFO => self.info = whole(input)?,
            _ if flags & REQUIRED != 0 => return Err(Fault::UnknownSection),
            _ => drop(whole(input)?),
        }
        Ok(())
    }

    /// Only a main file for UTF-8 has the table of characters.
    pub fn write(&self, has_characters: bool) -> Vec<u8> {
        let mut out = [NAME, &[VERSION]].concat();
        let mut section = |id: u8, flags: u8, contents: Option<Vec<u8>>| {
            if let Some(contents) = contents {
                out.extend([id, flags]);
                put_counted(&mut out, 4, &contents);
            }
        };
        let text = |text: &[u8]| (!text.is_empty()).then(|| text.to_vec());
        let list = |pairs: &[Pair]| (!pairs.is_empty()).then(|| pairs_bytes(pairs, Vec::new()));
        section(INFO, 0, text(&self.info));
        section(REGIONS, REQUIRED, text(&self.regions));
        section(CHARACTERS, REQUIRED, has_characters.then(character_table));
        section(MIDWORD, REQUIRED, text(&self.midword));
        let conditions =
            || strings_bytes(self.conditions.len(), self.conditions.iter().map(|it| &it.0), Vec::new());
        section(CONDITIONS, REQUIRED, (!self.conditions.is_empty()).then(conditions));
        section(REPLACEMENTS, 0, list(&self.replacements));
        match &self.folding {
            Some(Folding::Rules(it)) => section(PHONETICS, 0, Some(pairs_bytes(&it.source, vec![it.flags]))),
            Some(Folding::Map((from, to))) => {
                let mut both = Vec::new();
                [from, to].into_iter().for_each(|side| put_counted(&mut both, 2, side));
                section(SOUND_MAP, 0, Some(both));
            }
            None => {}
        }
        section(SOUND_REPLACEMENTS, 0, list(&self.sound_replacements));
        let common: Vec<u8> = self.seen.borrow().keys().flat_map(|word| [word, &[0][..]].concat()).collect();
        section(COMMON_WORDS, 0, text(&common));
        section(SIMILAR, 0, text(&self.similar));
        section(
            SOUNDS_STAMP,
            0,
            (self.sounds_stamp > 0).then(|| (self.sounds_stamp as u64).to_be_bytes().into()),
        );
        section(NO_SPLITS, 0, self.suggests_no_splits.then(Vec::new));
        section(NO_COMPOUND_SUGGESTIONS, 0, self.suggests_no_compounds.then(Vec::new));
        section(
            COMPOUNDING,
            0,
            (!self.compounding.rules.is_empty()).then(|| compounding_bytes(&self.compounding)),
        );
        section(NO_BREAKS, 0, self.has_no_breaks.then(Vec::new));
        section(SYLLABLES, 0, text(&self.syllables));
        out.push(END);
        self.folded.write(&mut out, false);
        self.kept.write(&mut out, false);
        self.prefixes.write(&mut out, true);
        out.push(0);
        out
    }
}

/// Files of Vim 7.0b have the rules right after the three limits.
fn read_compounding(mut input: Binary) -> Option<Compounding> {
    let [most_words, least_letters, most_syllables] = input.array()?;
    let mut joints = Vec::new();
    if input.0.first() == Some(&0) {
        let (_checks, count) = (input.big(2)?, input.big(2)?);
        let sides: Vec<_> = (0..count).map(|_| input.counted(1)).collect::<Option<_>>()?;
        joints.extend(sides.as_chunks().0.iter().map(|[end, start]| (end.to_vec(), start.to_vec())));
    }
    Some(Compounding { most_words, least_letters, most_syllables, joints, rules: input.0.into() })
}

fn compounding_bytes(it: &Compounding) -> Vec<u8> {
    let start = vec![it.most_words, it.least_letters, it.most_syllables, 0, 0];
    let sides = it.joints.iter().flat_map(|(end, start)| [end, start]);
    [strings_bytes(2 * it.joints.len(), sides, start), it.rules.clone()].concat()
}

fn put_counted(out: &mut Vec<u8>, len: usize, text: &[u8]) {
    let text = &text[..text.len().min((1 << (8 * len).min(31)) - 1)];
    put_number(out, len, text.len());
    out.extend(text);
}

fn strings_bytes<'a>(count: usize, strings: impl Iterator<Item = &'a Vec<u8>>, mut out: Vec<u8>) -> Vec<u8> {
    put_number(&mut out, 2, count);
    strings.for_each(|text| put_counted(&mut out, 1, text));
    out
}

fn pairs_bytes(pairs: &[Pair], out: Vec<u8>) -> Vec<u8> {
    let pairs = &pairs[..pairs.len().min(u16::MAX.into())];
    strings_bytes(pairs.len(), pairs.iter().flat_map(|(from, to)| [from, to]), out)
}

/// For each character from 128 to 255: whether it is a letter (1) and a capital (2), and then what it folds to.
fn character_table() -> Vec<u8> {
    let flags = (128..256)
        .map(|code| u8::from(letters::is_letter(code)) | u8::from(letters::fold(code) != code) << 1);
    let mut table: Vec<u8> = [128].into_iter().chain(flags).collect();
    put_counted(&mut table, 2, &letters::text_of(&(128..256).map(letters::fold).collect::<Vec<_>>()));
    table
}
