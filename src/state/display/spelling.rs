//! The dictionaries that are loaded, and the mistakes that they find in a line.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::bytes::{Scan, cat, is_white};
use crate::base::chars;
use crate::base::pos::{ByteCol, Line};
use crate::engine::pattern::{Flags, Pattern, Plain};
use crate::engine::spelling::{Flaw, Piece, Reader, Speller, Splitting, Words};
use crate::os::file::Stamp;
use crate::state::navigation::patterns::Surroundings;
use crate::state::{Buffer, State, opt, options};

/// How much is looked at before and after the part that is asked for, also in the lines above and below.
const MARGIN_BYTES: usize = 150;

pub type Mistake = (Range<ByteCol>, Flaw);

#[derive(Default)]
pub struct Spelling {
    /// By their names, with how they were when they were read.
    pub files: FxHashMap<Vec<u8>, (Option<Stamp>, Words)>,
    /// By 'spelllang' and 'spellfile'.
    pub spellers: FxHashMap<(options::Words, options::Words), Rc<Speller>>,
    /// The temporary word list of `zG` and `zW`.
    pub passing_list: Option<Vec<u8>>,
    /// What `z=` replaced last, and with what.
    pub last_replacement: Option<(Vec<u8>, Vec<u8>)>,
}

/// Why a text is checked.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Its good words count as seen, and a mistake that starts in the line above is found too.
    Showing,
    Searching,
}

/// What a comment starts with does not part the words of two lines.
fn lead_len(line: &[u8]) -> usize {
    line.span(|byte| b"*#/\" \t".contains(&byte))
}

/// The last words of a text.
fn tail(text: &[u8]) -> &[u8] {
    let rest = text.after(text.len().saturating_sub(MARGIN_BYTES));
    if rest.len() == text.len() {
        rest
    } else {
        rest.iter().position(|&byte| is_white(byte)).map_or(rest, |at| &rest[at..])
    }
}

impl Buffer {
    pub fn spelling_key(&self) -> (options::Words, options::Words) {
        (self.options.get(opt::SPELLLANG), self.options.get(opt::SPELLFILE))
    }

    pub fn spelling_reader<'a>(&self, speller: &'a Speller, text: &'a [u8]) -> Reader<'a> {
        let splitting = Splitting {
            camel: self.options.get(opt::SPELLOPTIONS).contains("camel"),
            skips_cjk: self.options.get(opt::SPELLLANG).split(',').any(|name| name == "cjk"),
        };
        Reader { speller, splitting, text }
    }

    /// What 'spellcapcheck' matches in a text.
    fn sentence_ends(&self, text: &[u8]) -> Vec<Range<usize>> {
        let source = self.options.get(opt::SPELLCAPCHECK);
        let pattern =
            Pattern::cached(source.as_bytes(), Flags::default()).ok().filter(|_| !source.is_empty());
        let mut from = 0;
        let next = || {
            let found =
                pattern.as_ref().filter(|_| from < text.len())?.find(text, from, &Plain).ok()??.range();
            from = chars::next_cluster(text, found.start).max(from + 1);
            Some(found)
        };
        std::iter::from_fn(next).collect()
    }

    /// Whether a word at a place needs a capital, as it starts the text, a paragraph or a sentence.
    pub fn starts_sentence(&self, line: Line, col: ByteCol) -> bool {
        let (before, above) = (self.text().line(line).upto(col), self.text().line(line - 1));
        let lead = if before.skip_white().is_empty() { cat!(tail(above), " ") } else { tail(before).into() };
        let starts_paragraph =
            lead.skip_white().is_empty() && !self.options.get(opt::SPELLCAPCHECK).is_empty();
        starts_paragraph || self.sentence_ends(&lead).iter().any(|end| end.end == lead.len())
    }

    /// The mistakes in a text. `capital_at` is a place where a sentence is known to start.
    pub fn mistakes_in(
        &self,
        speller: &Speller,
        text: &[u8],
        mut capital_at: Option<usize>,
        counted: Range<usize>,
    ) -> Vec<Mistake> {
        let (reader, ends, mut at, mut found) =
            (self.spelling_reader(speller, text), self.sentence_ends(text), 0, Vec::new());
        while at < text.len() {
            let (piece, end) = reader.piece_at(at, counted.contains(&at));
            match piece {
                Piece::Word(flaw) => {
                    let lacks_capital = capital_at == Some(at) && chars::is_lower(chars::char_at(text, at));
                    found.extend(flaw.or(lacks_capital.then_some(Flaw::Caps)).map(|flaw| (at..end, flaw)));
                }
                // The full stop of a word such as "etc." is not a piece of its own, and so ends no sentence.
                Piece::Other if let Ok(index) = ends.binary_search_by_key(&at, |end| end.start) => {
                    capital_at = Some(ends[index].end)
                }
                // As in Vim, a quote or a bracket before the first word excuses it.
                Piece::Other => capital_at = capital_at.filter(|_| text[at] <= b' '),
            }
            at = end;
        }
        found
    }
}

impl State {
    /// `None` until it is loaded, and if there is no dictionary.
    pub fn loaded_speller(&self, buffer: &Buffer) -> Option<&Rc<Speller>> {
        self.spelling.spellers.get(&buffer.spelling_key()).filter(|speller| !speller.sources().is_empty())
    }
}

impl Surroundings<'_> {
    /// The mistakes to show in and around some columns of a line.
    pub fn mistakes(&self, line: Line, cols: Range<ByteCol>) -> Vec<Mistake> {
        self.mistakes_for(Purpose::Showing, line, cols)
    }

    /// Only where the syntax wants them looked for. A word such as "et al." may go on in the next line.
    pub fn mistakes_for(&self, purpose: Purpose, line: Line, cols: Range<ByteCol>) -> Vec<Mistake> {
        let Some(speller) = self.state.loaded_speller(self.buffer) else { return Vec::new() };
        let (lines, text) = (self.buffer.text(), self.buffer.text().line(line));
        let first = cols.start.min(text.len());
        let (start, end) =
            (first - tail(&text[..first]).len(), cols.end.saturating_add(MARGIN_BYTES).min(text.len()));
        let above = if start == 0 { tail(lines.line(line - 1)) } else { b"" };
        let below = if end == text.len() && line < lines.line_count() { lines.line(line + 1) } else { b"" };
        let needs_capital = start == 0 && self.buffer.starts_sentence(line, text.white_len());
        let start = if start == 0 { lead_len(text).min(end) } else { start.min(end) };
        let joined =
            cat!(above, " ", &text[start..end], " ", below.after(lead_len(below)).upto(MARGIN_BYTES));
        let own = above.len() + 1..above.len() + 1 + end - start;
        let counted = if purpose == Purpose::Showing { own.clone() } else { 0..0 };
        let needs_capital = needs_capital && start == text.white_len();
        let (found, spans) = (
            self.buffer.mistakes_in(speller, &joined, needs_capital.then_some(own.start), counted),
            self.syntax_spans(line),
        );
        let in_line = |(word, flaw): Mistake| {
            let is_own = own.contains(&word.start)
                || purpose == Purpose::Showing && word.start < own.start && word.end > own.start;
            let is_own = is_own && !(flaw == Flaw::Caps && word.start == own.start && !needs_capital);
            let [from, to] =
                [word.start, word.end].map(|at| at.clamp(own.start, own.end) - own.start + start);
            let span = spans.get(spans.partition_point(|span| span.end <= from)).copied().unwrap_or_default();
            (is_own && from < to && self.buffer.syntax.checks_spelling(&span)).then_some((from..to, flaw))
        };
        found.into_iter().filter_map(in_line).collect()
    }
}
