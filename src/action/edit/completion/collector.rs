//! Picking the words or lines that fit what was typed out of texts.

use std::time::Instant;

use rustc_hash::FxHashSet;

use crate::action::files::{expand, runtime};
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::chars::{self, Class};
use crate::base::pos::{ByteCol, Direction, LineRange};
use crate::engine::formats::wildcards;
use crate::engine::pattern;
use crate::engine::pattern::fuzzy;
use crate::engine::text::Text;
use crate::os::path;
use crate::state::display::overlays::Suggestion;
use crate::state::{State, opt};

/// Collects the different words that start with some text.
pub struct Collector<'a> {
    state: &'a State,
    start: &'a [u8],
    ignores_case: bool,
    seen: FxHashSet<Vec<u8>>,
    pub found: Vec<Suggestion>,
    /// The letters of `start` may be anywhere in a word.
    pub is_fuzzy: bool,
    /// The lines nearest to the cursor come first.
    pub goes_outwards: bool,
    /// When the search in the current source is given up.
    pub deadline: Option<Instant>,
}

impl<'a> Collector<'a> {
    pub fn new(state: &'a State, start: &'a [u8]) -> Collector<'a> {
        let is_smart =
            state.get(opt::SMARTCASE) && !state.get(opt::INFERCASE) && pattern::has_uppercase(start);
        Collector {
            state,
            start,
            ignores_case: state.get(opt::IGNORECASE) && !is_smart,
            seen: Default::default(),
            found: Vec::new(),
            is_fuzzy: state.has_item(opt::COMPLETEOPT, "fuzzy"),
            goes_outwards: state.has_item(opt::COMPLETEOPT, "nearest"),
            deadline: None,
        }
    }

    pub fn fits(&self, text: &[u8]) -> bool {
        text.starts_with(self.start)
            || self.ignores_case && text.upto(self.start.len()).eq_ignore_ascii_case(self.start)
            || self.is_fuzzy && fuzzy::find(text, self.start, true).is_some()
    }

    pub fn add(&mut self, word: &[u8], source: &[u8]) {
        if word.is_empty() || self.seen.contains(word) {
            return;
        }
        self.seen.insert(word.to_vec());
        let word = if self.ignores_case && !self.is_fuzzy && self.state.get(opt::INFERCASE) {
            in_case_of(self.start, word)
        } else {
            word.to_vec()
        };
        self.found.push(Suggestion {
            word,
            details: [Vec::new(), Vec::new(), source.to_vec(), Vec::new()],
            ignores_case: self.ignores_case,
            ..Default::default()
        });
    }

    fn add_words(&mut self, line: &[u8], direction: Direction, source: &[u8]) {
        if !self.ignores_case && !self.is_fuzzy && !line.contains_str(self.start) {
            return;
        }
        let class = |col| chars::class(chars::char_at(line, col), &self.state.buffer().keyword);
        let (mut words, mut col) = (Vec::new(), 0);
        while col < line.len() {
            let (start, own) = (col, class(col));
            while col < line.len() && class(col) == own {
                col = chars::next_cluster(line, col);
            }
            words.extend(
                (own >= Class::WORD && self.fits(&line[start..col]) && col - start > 1)
                    .then(|| &line[start..col]),
            );
        }
        if !direction.is_forward() {
            words.reverse();
        }
        words.into_iter().for_each(|word| self.add(word, source));
    }

    pub fn add_line(&mut self, line: &[u8], whole_lines: bool, direction: Direction, source: &[u8]) {
        match line.skip_white() {
            text if whole_lines && self.fits(text) => self.add(text, source),
            _ if whole_lines => {}
            _ => self.add_words(line, direction, source),
        }
    }

    pub fn add_lines(
        &mut self,
        text: &Text,
        lines: LineRange,
        whole_lines: bool,
        direction: Direction,
        source: &[u8],
    ) {
        match direction {
            Direction::Forward => self.add_each(text.lines(lines), whole_lines, direction, source),
            Direction::Backward => self.add_each(text.lines(lines).rev(), whole_lines, direction, source),
        }
    }

    fn add_each<'l>(
        &mut self,
        lines: impl Iterator<Item = &'l [u8]>,
        whole_lines: bool,
        direction: Direction,
        source: &[u8],
    ) {
        const LINES_BETWEEN_CHECKS: usize = 256;
        for (count, line) in (1..).zip(lines) {
            if count % LINES_BETWEEN_CHECKS == 0 && self.deadline.is_some_and(|end| Instant::now() > end) {
                break;
            }
            self.add_line(line, whole_lines, direction, source);
        }
    }

    /// From the cursor round to it again, without the word that is being typed.
    pub fn add_own_text(&mut self, col: ByteCol, whole_lines: bool, direction: Direction) {
        let (state, line) = (self.state, self.state.cursor().line);
        let rest = state.line().after(state.cursor().col);
        let (before, after) = if whole_lines {
            (&[][..], &[][..])
        } else {
            (
                state.line().upto(col),
                rest.after(rest.span(|byte| state.buffer().keyword.contains(byte.into()))),
            )
        };
        let (above, below) = (LineRange::new(1, line - 1), LineRange::new(line + 1, state.last_line()));
        let (first, ranges, last) = if direction.is_forward() {
            (after, [below, above], before)
        } else {
            (before, [above, below], after)
        };
        self.add_line(first, whole_lines, direction, b"");
        if self.goes_outwards && !self.is_fuzzy {
            self.add_line(last, whole_lines, direction, b"");
            let around =
                (1..state.last_line()).flat_map(|distance| [line + distance, line.saturating_sub(distance)]);
            let lines =
                around.filter(|&near| state.text().all().contains(near)).map(|near| state.text().line(near));
            return self.add_each(lines, whole_lines, direction, b"");
        }
        ranges.into_iter().for_each(|lines| self.add_lines(state.text(), lines, whole_lines, direction, b""));
        self.add_line(last, whole_lines, direction, b"");
    }

    pub fn add_files(&mut self, list: &str, whole_lines: bool) {
        for pattern in runtime::split_folders(list) {
            if pattern == b"spell" {
                let speller =
                    self.state.loaded_speller(self.state.buffer()).filter(|_| self.state.get(opt::SPELL));
                let mut fitting = Vec::new();
                speller.iter().for_each(|it| {
                    it.each_word(&mut |word| fitting.extend(self.fits(word).then(|| word.to_vec())))
                });
                fitting.iter().for_each(|word| self.add(word, b""));
            }
            for name in wildcards::find(&expand::variables(&pattern), false).unwrap_or_default() {
                let contents = std::fs::read(path::to_path(&name)).unwrap_or_default();
                self.add_each(contents.lines(), whole_lines, Direction::Forward, &name);
            }
        }
    }

    /// CTRL-P goes up the menu, so what it found first is last.
    pub fn finish(mut self, direction: Direction) -> Vec<Suggestion> {
        if !direction.is_forward() {
            self.found.reverse();
        }
        self.found
    }
}

/// 'infercase': a word in the case of what was typed of it.
fn in_case_of(typed: &[u8], word: &[u8]) -> Vec<u8> {
    let (own, rest) = word.split_at(typed.len().min(word.len()));
    let differs =
        |test: fn(&u8) -> bool| typed.iter().zip(own).any(|(typed, own)| test(typed) && typed != own);
    let is_shouted =
        typed.len() > 1 && !typed.iter().any(u8::is_ascii_lowercase) && differs(u8::is_ascii_uppercase);
    cat!(
        typed,
        if differs(u8::is_ascii_lowercase) {
            rest.to_ascii_lowercase()
        } else if is_shouted {
            rest.to_ascii_uppercase()
        } else {
            rest.to_vec()
        }
    )
}
