//! Where suggestions come from.

use rustc_hash::FxHashSet;

use super::Offer;
use crate::action::callback;
use crate::action::display::spelling;
use crate::action::edit::join;
use crate::action::files::{expand, runtime};
use crate::action::navigation::includes;
use crate::action::tags;
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::chars::{self, Class};
use crate::base::error::{Result, bail};
use crate::base::pos::{ByteCol, Direction, LineRange};
use crate::editor::Editor;
use crate::engine::formats::wildcards;
use crate::engine::line::wrap;
use crate::engine::pattern;
use crate::engine::script::Value;
use crate::engine::text::Text;
use crate::os::path;
use crate::state::display::overlays::Suggestion;
use crate::state::options::{Opt, Words};
use crate::state::{Buffer, State, opt};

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
        let is_smart =
            state.get(opt::SMARTCASE) && !state.get(opt::INFERCASE) && pattern::has_uppercase(start);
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
                (own >= Class::WORD && self.fits(&line[start..col]) && col - start > 1)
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
        for pattern in runtime::split_folders(list) {
            if pattern == b"spell" {
                let speller =
                    self.state.loaded_speller(self.state.buffer()).filter(|_| self.state.get(opt::SPELL));
                let fitting: Vec<_> = speller
                    .iter()
                    .flat_map(|speller| speller.stems())
                    .filter(|word| self.fits(word.as_bytes()))
                    .collect();
                fitting.into_iter().for_each(|word| self.add(word.as_bytes(), b""));
            }
            for name in wildcards::find(&expand::variables(&pattern), false).unwrap_or_default() {
                let contents = std::fs::read(path::to_path(&name)).unwrap_or_default();
                contents.lines().for_each(|line| self.add_line(line, whole_lines, Direction::Forward, &name));
            }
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

/// The other texts that one item of 'complete' names, each with its name.
fn texts_of(editor: &mut Editor, place: &str) -> Vec<(Vec<u8>, Text)> {
    if matches!(place, "i" | "d") {
        let mut stretches = includes::gather(editor, editor.text().all()).unwrap_or_default().stretches;
        stretches.retain(|stretch| !stretch.file.is_empty() || place == "d");
        let is_wanted =
            |line: &&[u8]| place == "i" || includes::defined_at(editor, line).is_ok_and(|at| at.is_some());
        let name = |line: &[u8]| match includes::defined_at(editor, line) {
            Ok(Some(at)) if place == "d" => {
                line[at..].split_while(|byte| editor.buffer().keyword.contains(byte.into())).0.to_vec()
            }
            _ => line.to_vec(),
        };
        return stretches
            .iter()
            .map(|stretch| {
                (
                    stretch.file.clone(),
                    stretch.text.lines(stretch.lines).filter(is_wanted).map(name).collect(),
                )
            })
            .collect();
    }
    let is_wanted = |buffer: &&Buffer| match place {
        "w" => editor.tab().windows().iter().any(|&window| editor.windows[window].buffer == buffer.id),
        "b" | "u" => buffer.is_listed() && buffer.loaded == (place == "b"),
        _ => place == "U" && !buffer.is_listed(),
    };
    let others = editor.buffers.iter().filter(|buffer| buffer.id != editor.buffer().id).filter(is_wanted);
    let text = |buffer: &Buffer| {
        if buffer.loaded { Some(buffer.text().clone()) } else { includes::text_of(editor, &buffer.name) }
    };
    others.filter_map(|buffer| Some((buffer.name.clone(), text(buffer)?))).collect()
}

/// Words or whole lines from the places that a value of 'complete' names.
pub fn from_places(editor: &mut Editor, places: &str, whole_lines: bool, direction: Direction) -> Offer {
    let col =
        if whole_lines { editor.line().white_len().min(editor.cursor().col) } else { word_start(editor) };
    let typed = editor.line().between(col, editor.cursor().col).to_vec();
    let wants_tags = !whole_lines && places.split(',').any(|place| matches!(place, "t" | "]"));
    let tags = if wants_tags { tags::starting_with(editor, &typed) } else { Vec::new() };
    let texts: Vec<_> = places.split(',').map(|place| texts_of(editor, place)).collect();
    let (state, mut collector) = (&editor.state, Collector::new(editor, &typed));
    for (place, texts) in places.split(',').zip(texts) {
        texts
            .iter()
            .for_each(|(name, text)| collector.add_lines(text, text.all(), whole_lines, direction, name));
        match place {
            "." => collector.add_own_text(col, whole_lines, direction),
            "t" | "]" => {
                for tag in &tags {
                    collector.add(&tag.name, b"");
                    tag.line()
                        .filter(|_| state.get(opt::SHOWFULLTAG))
                        .into_iter()
                        .for_each(|line| collector.add(line, b""));
                }
            }
            "k" => collector.add_files(
                Some(&*state.get(opt::DICTIONARY)).filter(|files| !files.is_empty()).unwrap_or("spell"),
                whole_lines,
            ),
            "s" => add_synonyms(&mut collector, &state.get(opt::THESAURUS)),
            _ => collector.add_files(place.strip_prefix(['k', 's']).unwrap_or_default(), whole_lines),
        }
    }
    Offer::new(col, collector.finish(direction))
}

/// Better spellings of the last flawed word before the cursor.
pub fn spellings(editor: &mut Editor) -> Result<Offer> {
    editor.speller()?;
    let cursor = editor.cursor();
    let flawed = editor
        .surroundings()
        .mistakes(cursor.line, 0..cursor.col)
        .into_iter()
        .rfind(|(word, _)| word.start < cursor.col);
    let word = flawed.map_or(word_start(editor)..cursor.col, |(word, _)| word);
    editor.set_cursor(cursor.with_col(word.end));
    let (text, needs_capital) =
        (editor.line()[word.clone()].to_vec(), spelling::starts_sentence(editor, word.start));
    Ok(Offer::new(
        word.start,
        plain(spelling::suggest(editor, &text, 100, needs_capital)?.into_iter().map(Vec::from).collect()),
    ))
}

/// What follows `completed` in some places, with that before it, or the lines after such a line.
pub fn continuations(
    editor: &mut Editor,
    places: &str,
    completed: &[u8],
    whole_lines: bool,
    direction: Direction,
) -> Vec<Suggestion> {
    let others: Vec<_> = places.split(',').flat_map(|place| texts_of(editor, place)).collect();
    let (state, cursor) = (&editor.state, editor.cursor());
    let own = places.split(',').any(|place| place == ".").then_some((state.text(), cursor));
    let (mut collector, is_word) =
        (Collector::new(state, b""), |byte: u8| byte > 0x7f || state.buffer().keyword.contains(byte.into()));
    let next_word = |text: &[u8]| {
        let gap = text.span(|byte| !is_word(byte));
        text[..gap + text[gap..].span(is_word)].to_vec()
    };
    for (text, from) in own.into_iter().chain(others.iter().map(|(_, text)| (text, Default::default()))) {
        let count = text.line_count();
        let after = |step| {
            (from.line + count - 1 + if direction.is_forward() { step } else { count + 1 - step }) % count + 1
        };
        for number in (1..=count).map(after) {
            let (line, next) = (text.line(number), text.line(number + 1).skip_white());
            if whole_lines && line.skip_white() == completed && number != from.line {
                collector.add(next, b"");
            }
            for col in
                line.find_iter(completed).filter(|&col| !whole_lines && (col == 0 || !is_word(line[col - 1])))
            {
                let (rest, known) = (line.after(col + completed.len()), collector.found.len());
                if (number, col + completed.len()) == (from.line, from.col)
                    || rest.is_empty() && next.is_empty()
                {
                    continue;
                }
                let spaces = wrap::spaces_between(line, next, join::sentence_ends(state), "")
                    * usize::from(rest.is_empty());
                collector.add(
                    &cat!(
                        completed,
                        b" ".repeat(spaces),
                        next_word(if rest.is_empty() { next } else { rest })
                    ),
                    b"",
                );
                // What was found across a line break is not there to be found again as a whole.
                collector.found[known..]
                    .iter_mut()
                    .filter(|_| rest.is_empty())
                    .for_each(|new| new.resumes_at = completed.len() + spaces);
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
    Ok(Offer::new(col, plain(expand::glob(editor, &pattern, true)?.into_iter().map(marked).collect())))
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
    let refreshes = matches!(&result, Value::Dict(result) if result.string("refresh")?.is_some_and(|when| when == "always"));
    let list =
        if let Value::Dict(result) = &result { result.get("words").unwrap_or_default() } else { result };
    let mut values = std::mem::take(&mut editor.added_suggestions);
    values.extend(list.as_list().map(|list| list.to_vec()).unwrap_or_default());
    Ok(Some(Offer { col, suggestions: super::from_values(&values)?, refreshes }))
}
