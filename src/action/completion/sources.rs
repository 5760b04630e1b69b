//! Where suggestions come from.

use rustc_hash::FxHashSet;

use crate::action::files::expand;
use crate::action::{callback, tags};
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::chars::{self, Class};
use crate::base::error::{Result, bail};
use crate::base::pos::{ByteCol, Direction, LineRange};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::text::Text;
use crate::os::path;
use crate::state::options::{Opt, Words};
use crate::state::overlays::Suggestion;
use crate::state::{Buffer, State, opt};

/// Where the text to complete starts, and what it can become.
pub type Offer = (ByteCol, Vec<Suggestion>);

/// Collects the different words that start with some text.
struct Collector<'a> {
    state: &'a State,
    start: &'a [u8],
    ignores_case: bool,
    seen: FxHashSet<Vec<u8>>,
    found: Vec<Suggestion>,
}

impl<'a> Collector<'a> {
    fn new(state: &'a State, start: &'a [u8]) -> Collector<'a> {
        let is_smart = state.get(opt::SMARTCASE)
            && !state.get(opt::INFERCASE)
            && crate::engine::pattern::has_uppercase(start);
        Collector {
            state,
            start,
            ignores_case: state.get(opt::IGNORECASE) && !is_smart,
            seen: Default::default(),
            found: Vec::new(),
        }
    }

    fn fits(&self, text: &[u8]) -> bool {
        text.starts_with(self.start)
            || self.ignores_case && text.upto(self.start.len()).eq_ignore_ascii_case(self.start)
    }

    fn add(&mut self, word: &[u8], source: &[u8]) {
        if word.is_empty() || self.seen.contains(word) {
            return;
        }
        self.seen.insert(word.to_vec());
        let word = if self.ignores_case && self.state.get(opt::INFERCASE) {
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
        if !self.ignores_case && !line.contains_str(self.start) {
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
                (own >= Class::WORD
                    && self.fits(&line[start..col])
                    && (col - start > 1 || !self.start.is_empty()))
                .then(|| &line[start..col]),
            );
        }
        if !direction.is_forward() {
            words.reverse();
        }
        words.into_iter().for_each(|word| self.add(word, source));
    }

    fn add_line(&mut self, line: &[u8], whole_lines: bool, direction: Direction, source: &[u8]) {
        match line.skip_white() {
            text if whole_lines && self.fits(text) => self.add(text, source),
            _ if whole_lines => {}
            _ => self.add_words(line, direction, source),
        }
    }

    fn add_lines(
        &mut self,
        text: &Text,
        lines: LineRange,
        whole_lines: bool,
        direction: Direction,
        source: &[u8],
    ) {
        match direction {
            Direction::Forward => {
                text.lines(lines).for_each(|line| self.add_line(line, whole_lines, direction, source))
            }
            Direction::Backward => {
                text.lines(lines).rev().for_each(|line| self.add_line(line, whole_lines, direction, source))
            }
        }
    }

    /// From the cursor round to it again, without the word that is being typed.
    fn add_own_text(&mut self, col: ByteCol, whole_lines: bool, direction: Direction) {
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
        ranges.into_iter().for_each(|lines| self.add_lines(state.text(), lines, whole_lines, direction, b""));
        self.add_line(last, whole_lines, direction, b"");
    }

    fn add_files(&mut self, list: &str, whole_lines: bool) {
        for name in list.split(',').map(|name| expand::variables(name.as_bytes())) {
            let contents = std::fs::read(path::to_path(&name)).unwrap_or_default();
            contents.lines().for_each(|line| self.add_line(line, whole_lines, Direction::Forward, &name));
        }
    }

    /// CTRL-P goes up the menu, so what it found first is last.
    fn finish(mut self, direction: Direction) -> Vec<Suggestion> {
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

fn start_of(state: &State, belongs: impl Fn(u32) -> bool) -> ByteCol {
    let (line, mut col) = (state.line(), state.cursor().col);
    while col > 0 && belongs(chars::char_at(line, chars::prev_cluster(line, col))) {
        col = chars::prev_cluster(line, col);
    }
    col
}

fn word_start(state: &State) -> ByteCol {
    start_of(state, |code| state.buffer().keyword.has_word_char(code))
}

/// Words or whole lines from the places that a value of 'complete' names.
pub fn from_places(editor: &mut Editor, places: &str, whole_lines: bool, direction: Direction) -> Offer {
    let col =
        if whole_lines { editor.line().white_len().min(editor.cursor().col) } else { word_start(editor) };
    let typed = editor.line().between(col, editor.cursor().col).to_vec();
    let wants_tags = !whole_lines && places.split(',').any(|place| matches!(place, "t" | "]"));
    let tag_names = if wants_tags { tags::names_starting(editor, &typed) } else { Vec::new() };
    let (state, mut collector) = (&editor.state, Collector::new(editor, &typed));
    for place in places.split(',') {
        let is_shown = |buffer: &Buffer| {
            state.tab().windows().iter().any(|&window| state.windows[window].buffer == buffer.id)
        };
        let is_wanted = |buffer: &&Buffer| {
            buffer.id != state.buffer().id
                && buffer.loaded
                && if place == "w" { is_shown(buffer) } else { buffer.is_listed() != (place == "U") }
        };
        match place {
            "." => collector.add_own_text(col, whole_lines, direction),
            "w" | "b" | "U" => state.buffers.iter().filter(is_wanted).for_each(|buffer| {
                collector.add_lines(buffer.text(), buffer.text().all(), whole_lines, direction, &buffer.name)
            }),
            "u" => collector.add_files(
                &state
                    .buffers
                    .iter()
                    .filter(|buffer| !buffer.loaded && buffer.is_listed())
                    .map(|buffer| buffer.name.to_str_lossy())
                    .collect::<Vec<_>>()
                    .join(","),
                whole_lines,
            ),
            "t" | "]" => tag_names.iter().for_each(|name| collector.add(name, b"")),
            "k" => collector.add_files(&state.get(opt::DICTIONARY), whole_lines),
            "s" => add_synonyms(&mut collector, &state.get(opt::THESAURUS)),
            _ => collector.add_files(place.strip_prefix(['k', 's']).unwrap_or_default(), whole_lines),
        }
    }
    (col, collector.finish(direction))
}

/// What comes after a word in the text, with that word before it, or the lines after a line.
pub fn continuations(
    state: &State,
    completed: &[u8],
    whole_lines: bool,
    direction: Direction,
) -> Vec<Suggestion> {
    let (mut collector, cursor, count) = (Collector::new(state, b""), state.cursor(), state.last_line());
    let is_word = |byte: u8| byte > 0x7f || state.buffer().keyword.contains(byte.into());
    for number in (1..=count).map(|step| {
        (cursor.line - 1 + if direction.is_forward() { step } else { count + 1 - step }) % count + 1
    }) {
        let (line, next) = (state.text().line(number), state.text().line(number + 1).skip_white());
        if whole_lines && line.skip_white() == completed && number != cursor.line {
            collector.add(next, b"");
        }
        for col in line
            .find_iter(completed)
            .filter(|&col| !whole_lines && (number, col + completed.len()) != (cursor.line, cursor.col))
        {
            let rest = line.after(col + completed.len());
            let rest = if rest.skip_white().is_empty() { cat!(" ", next) } else { rest.to_vec() };
            let gap = rest.span(|byte| !is_word(byte));
            if gap > 0 && gap < rest.len() && (col == 0 || !is_word(line[col - 1])) {
                collector.add(&cat!(completed, rest[..gap + rest[gap..].span(is_word)]), b"");
            }
        }
    }
    collector.finish(direction)
}

/// All words of the lines that have a word which fits.
fn add_synonyms(collector: &mut Collector, files: &str) {
    for name in files.split(',') {
        let contents = std::fs::read(path::to_path(&expand::variables(name.as_bytes()))).unwrap_or_default();
        for words in
            contents.lines().map(|line| line.split(|byte| b" \t,".contains(byte)).collect::<Vec<_>>())
        {
            if let Some(own) = words.iter().find(|word| collector.fits(word)) {
                std::iter::once(own).chain(&words).for_each(|word| collector.add(word, name.as_bytes()));
            }
        }
    }
}

pub fn plain(words: Vec<Vec<u8>>) -> Vec<Suggestion> {
    words.into_iter().map(|word| Suggestion { word, ..Suggestion::default() }).collect()
}

pub fn file_names(editor: &mut Editor) -> Result<Offer> {
    let col = start_of(editor, |code| editor.char_sets.file_name.has_file_char(code));
    let pattern = cat!(editor.line().between(col, editor.cursor().col), "*");
    let marked = |name: Vec<u8>| if path::is_folder(&name) { cat!(name, "/") } else { name };
    Ok((col, plain(expand::glob(editor, &pattern, true)?.into_iter().map(marked).collect())))
}

/// Asks 'completefunc' or its kin, first where the word starts and then for the suggestions.
pub fn from_function(editor: &mut Editor, option: Opt<Words>, name: &str) -> Result<Option<Offer>> {
    if editor.get(option).is_empty() {
        bail!(764, "Option '{name}' is not set");
    }
    let cursor = editor.cursor();
    let call = |editor: &mut Editor, arguments| {
        let value = editor.with_text_locked(|editor| callback::call_option(editor, option, arguments));
        editor.window_mut().cursor = cursor;
        value
    };
    let col = match call(editor, vec![1.into(), "".into()])?.to_number()? {
        -3 | -2 => return Ok(None),
        col => usize::try_from(col).unwrap_or(cursor.col).min(cursor.col),
    };
    let base = Value::from(editor.line().between(col, cursor.col));
    editor.added_suggestions.clear();
    let result = call(editor, vec![0.into(), base])?;
    let list =
        if let Value::Dict(result) = &result { result.get("words").unwrap_or_default() } else { result };
    let mut values = std::mem::take(&mut editor.added_suggestions);
    values.extend(list.as_list().map(|list| list.to_vec()).unwrap_or_default());
    Ok(Some((col, super::from_values(&values)?)))
}
