//! A `.sug` file: a tree of the sounds of all words, and for each sound the numbers of its words.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::{Ending, Fault, Tree, WordSet, check_start, put_number};
use crate::base::interrupt;
use crate::engine::formats::binary::Binary;
use crate::engine::spelling::language::Language;
use crate::engine::spelling::letters::LONGEST_WORD;

const NAME: &[u8] = b"VIMsug";
const VERSION: u8 = 1;

/// What the first byte of a number of one, two, three and four bytes starts from.
const LEADS: [u8; 4] = [0, 0x80, 0xc0, 0xe0];

pub struct Sounds {
    pub tree: Tree,
    /// A row for each sound, ending in NUL.
    table: Vec<u8>,
    rows: Vec<u32>,
}

impl Sounds {
    pub fn read(file: &[u8], language: &Language) -> Result<Sounds, Fault> {
        let mut input = Binary(file);
        check_start(&mut input, NAME, VERSION)?;
        input.big(8).filter(|&stamp| stamp == language.sounds_stamp).ok_or(Fault::Mismatched)?;
        let (tree, count, table) = (Tree::read(&mut input, None)?, input.big(4).ok_or(Fault::Cut)?, input.0);
        let row = |_| Some((table.len() - input.0.len()) as u32).filter(|_| input.until_nul().is_some());
        Ok(Sounds {
            tree,
            rows: (0..count).map(row).collect::<Option<_>>().ok_or(Fault::Cut)?,
            table: table.into(),
        })
    }

    /// The numbers of the words that have a sound. Each is stored as its distance from the last, in digits
    /// of base 255 that count from 1.
    pub fn words_with(&self, sound: &[u8]) -> Vec<usize> {
        let row = self.tree.number_of(sound).and_then(|number| self.rows.get(number));
        let mut input = Binary(
            row.and_then(|&start| Binary(&self.table[start as usize..]).until_nul()).unwrap_or_default(),
        );
        let mut number = 0usize;
        let next = || {
            let first = input.byte()?;
            let more = LEADS.iter().rposition(|&lead| first >= lead)?;
            let digits = [first - LEADS[more]].into_iter().chain(input.take(more)?.iter().copied());
            number =
                number.checked_add(digits.fold(0, |sum, digit| sum * 255 + usize::from(digit.max(1) - 1)))?;
            Some(number)
        };
        std::iter::from_fn(next).collect()
    }

    /// The file for a language. `None` if it folds no sounds, or on CTRL-C.
    pub fn write(language: &Language) -> Option<Vec<u8>> {
        let (folding, mut by_sound, mut count) =
            (language.folding.as_ref()?, BTreeMap::<_, Vec<_>>::new(), 0);
        let mut note = |word: &[u8], _| {
            by_sound.entry(folding.sound_of(word)).or_default().push(count);
            count += 1;
            if interrupt::is_set() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        language.folded.each_word(&mut note).continue_value()?;
        by_sound.retain(|sound, _| sound.len() < LONGEST_WORD && sound.iter().all(|&byte| byte > 3));
        let (mut out, mut sounds) = ([NAME, &[VERSION]].concat(), WordSet::default());
        put_number(&mut out, 8, language.sounds_stamp);
        by_sound.keys().try_for_each(|sound| sounds.add(sound, Ending::default()))?;
        sounds.into_tree(None)?.write(&mut out, false);
        // Vim ends the table with an empty row.
        put_number(&mut out, 4, by_sound.len() + 1);
        for numbers in by_sound.values() {
            numbers
                .iter()
                .zip([&0].into_iter().chain(numbers))
                .for_each(|(this, last)| put_distance(&mut out, this - last));
            out.push(0);
        }
        out.extend([0, 0]);
        Some(out)
    }
}

fn put_distance(out: &mut Vec<u8>, distance: usize) {
    let digits = [3, 2, 1, 0].map(|power| (distance / 255usize.pow(power) % 255 + 1) as u8);
    let fits =
        |&more: &usize| digits[..3 - more].iter().all(|&digit| digit == 1) && digits[3 - more] < 0x80 >> more;
    let more = (0..3).find(fits).unwrap_or(3);
    out.push(LEADS[more].saturating_add(digits[3 - more]));
    out.extend(&digits[4 - more..]);
}
