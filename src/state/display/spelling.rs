//! The dictionaries that are loaded, and the mistakes that they find in a line.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::chars;
use crate::base::pos::{ByteCol, Line};
use crate::engine::pattern::{Flags, Pattern, Plain};
use crate::engine::spelling::{Flaw, Language, Speller, Splitting, WordList};
use crate::state::navigation::patterns::Surroundings;
use crate::state::options::Words;
use crate::state::{Buffer, State, opt};

/// How much of a long line is checked before and after the part that is asked for.
const MARGIN_BYTES: usize = 200;

pub type Mistake = (Range<ByteCol>, Flaw);

#[derive(Default)]
pub struct Spelling {
    /// By their file names.
    pub languages: FxHashMap<Vec<u8>, Rc<Language>>,
    /// By 'spelllang' and 'spellfile'.
    pub spellers: FxHashMap<(Words, Words), Rc<Speller>>,
    /// From `zG` and `zW`, which last until the editor ends.
    pub passing_words: WordList,
    /// What `z=` replaced last, and with what.
    pub last_replacement: Option<(Vec<u8>, Vec<u8>)>,
}

impl Buffer {
    pub fn spelling_key(&self) -> (Words, Words) {
        (self.options.get(opt::SPELLLANG), self.options.get(opt::SPELLFILE))
    }

    pub fn word_splitting(&self) -> Splitting {
        Splitting {
            camel: self.options.get(opt::SPELLOPTIONS).contains("camel"),
            skips_cjk: self.options.get(opt::SPELLLANG).split(',').any(|name| name == "cjk"),
        }
    }

    /// Where in a text 'spellcapcheck' wants a capital.
    pub fn sentence_starts(&self, before: Option<&[u8]>, text: &[u8]) -> Vec<ByteCol> {
        let source = self.options.get(opt::SPELLCAPCHECK);
        let Some(pattern) =
            Pattern::cached(source.as_bytes(), Flags::default()).ok().filter(|_| !source.is_empty())
        else {
            return Vec::new();
        };
        let lead =
            cat!(before.map_or(&b"-"[..], |line| line.after(line.len().saturating_sub(MARGIN_BYTES))), " ");
        let (joined, mut from) = (cat!(lead, text), 0);
        let mut starts = Vec::from_iter(lead.skip_white().is_empty().then(|| text.white_len()));
        while let Ok(Some(found)) = pattern.find(&joined, from, &Plain)
            && from < joined.len()
        {
            starts.extend(found.range().end.checked_sub(lead.len()));
            from = found.range().end.max(from + 1);
        }
        starts
    }

    /// The mistakes in a text that follows the line `before`, if it is in a buffer.
    pub fn mistakes_in(&self, speller: &Speller, before: Option<&[u8]>, text: &[u8]) -> Vec<Mistake> {
        let starts = self.sentence_starts(before, text);
        let judge = |word: Range<ByteCol>| {
            let lacks_capital =
                starts.contains(&word.start) && chars::is_lower(chars::char_at(text, word.start));
            let flaw =
                speller.check(&text[word.clone()].to_str_lossy()).or(lacks_capital.then_some(Flaw::Caps));
            Some((word, flaw?))
        };
        self.word_splitting().words(text).filter_map(judge).collect()
    }
}

impl State {
    /// `None` until it is loaded, and if there is no dictionary.
    pub fn loaded_speller(&self, buffer: &Buffer) -> Option<&Rc<Speller>> {
        self.spelling.spellers.get(&buffer.spelling_key()).filter(|speller| !speller.languages.is_empty())
    }
}

impl Surroundings<'_> {
    /// The mistakes in and around some columns of a line, where the syntax wants them looked for.
    pub fn mistakes(&self, line: Line, cols: Range<ByteCol>) -> Vec<Mistake> {
        let Some(speller) = self.state.loaded_speller(self.buffer) else { return Vec::new() };
        let (text, spans) = (self.buffer.text().line(line), self.syntax_spans(line));
        let start = chars::char_start(text, cols.start.min(text.len()).saturating_sub(MARGIN_BYTES));
        let before = (start == 0).then(|| self.buffer.text().line(line - 1));
        let found = self.buffer.mistakes_in(
            speller,
            before,
            text.between(start, cols.end.saturating_add(MARGIN_BYTES)),
        );
        let is_spelled = |(word, _): &Mistake| {
            let span = spans.get(spans.partition_point(|span| span.end <= word.start));
            self.buffer.syntax.checks_spelling(&span.copied().unwrap_or_default())
        };
        found
            .into_iter()
            .map(|(word, flaw)| (start + word.start..start + word.end, flaw))
            .filter(is_spelled)
            .collect()
    }
}
