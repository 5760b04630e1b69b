//! Where suggestions come from.

use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::Offer;
use super::collector::Collector;
use super::functions;
use crate::action::display::spelling;
use crate::action::edit::layout::join;
use crate::action::edit::registers;
use crate::action::files::{expand, runtime};
use crate::action::navigation::includes;
use crate::action::places::tags;
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::chars::{self};
use crate::base::error::Result;
use crate::base::pos::{ByteCol, Direction};
use crate::editor::Editor;
use crate::engine::line::wrap;
use crate::engine::pattern::fuzzy;
use crate::engine::text::Text;
use crate::os::path;
use crate::state::display::overlays::{Occasion, Suggestion};
use crate::state::{Buffer, State, opt};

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

/// The items of a value of 'complete', each with the most suggestions that it may show.
fn items(places: &str) -> Vec<(String, usize)> {
    let limited = |item: Vec<u8>| {
        let item = item.to_str_lossy();
        let (place, limit) = item.trim_start().rsplit_once('^').unwrap_or((item.trim_start(), ""));
        (place.to_owned(), limit.parse().ok().filter(|&limit| limit > 0).unwrap_or(usize::MAX))
    };
    runtime::split_folders(places).into_iter().map(limited).collect()
}

/// How long the source at an index may take: half as long as the one before.
fn time_for(state: &State, occasion: Occasion, index: usize) -> Option<Duration> {
    const SHORTEST: usize = 5;
    let first = match occasion {
        Occasion::Typing => state.get(opt::AUTOCOMPLETETIMEOUT).max(80),
        Occasion::Asked => state.get(opt::COMPLETETIMEOUT),
    };
    (first > 0).then(|| Duration::from_millis((first >> index.min(31)).max(SHORTEST) as u64))
}

/// How a search through places goes.
#[derive(Clone, Copy)]
pub struct Search {
    pub whole_lines: bool,
    pub direction: Direction,
    pub occasion: Occasion,
}

/// Words or whole lines from the places that a value of 'complete' names.
pub fn from_places(editor: &mut Editor, places: &str, search: Search) -> Result<Offer> {
    let (items, cursor) = (items(places), editor.cursor());
    let col = if search.whole_lines { editor.line().white_len().min(cursor.col) } else { word_start(editor) };
    let mut offers = Vec::new();
    for (index, (place, _)) in items.iter().enumerate() {
        offers.push(match place.chars().next() {
            Some('F' | 'o') if search.whole_lines => None,
            // What starts further right than the word takes its place all the same.
            Some('F' | 'o') => from_function(editor, place, search, index)?
                .map(|offer| Offer { col: offer.col.min(col), ..offer }),
            _ if search.occasion == Occasion::Typing && col == cursor.col => None,
            _ => Some(Offer::new(col, from_place(editor, place, col, search, index))),
        });
    }
    let mut whole = merged(editor, col, offers);
    let by_distance =
        editor.has_item(opt::COMPLETEOPT, "nearest") && !editor.has_item(opt::COMPLETEOPT, "fuzzy");
    if search.direction.is_forward() || by_distance {
        whole.limits = items.iter().map(|item| item.1).collect();
    } else {
        // CTRL-P goes up the menu, so what it found first is last.
        whole.suggestions.reverse();
    }
    Ok(Offer { occasion: search.occasion, ..whole })
}

fn from_function(editor: &mut Editor, place: &str, search: Search, index: usize) -> Result<Option<Offer>> {
    // It may have to wait for a server.
    const WHILE_TYPING: Duration = Duration::from_millis(300);
    let time = time_for(editor, search.occasion, index);
    let time = if search.occasion == Occasion::Typing { time.max(Some(WHILE_TYPING)) } else { time };
    editor.suggesting_until = time.map(|time| Instant::now() + time);
    let offer = functions::from_place(editor, place);
    editor.suggesting_until = None;
    let mut offer = offer.or_else(|error| editor.report(error).map(|()| None))?;
    // Its order is to survive the turning over of the whole menu.
    offer.iter_mut().filter(|_| !search.direction.is_forward()).for_each(|offer| offer.suggestions.reverse());
    Ok(offer)
}

/// One offer from the leftmost column of those that have something, with no word twice.
fn merged(state: &State, usual_col: ByteCol, offers: Vec<Option<Offer>>) -> Offer {
    let cols = offers.iter().flatten().filter(|offer| !offer.suggestions.is_empty()).map(|offer| offer.col);
    let (mut whole, mut seen) =
        (Offer::new(cols.min().unwrap_or(usual_col), Vec::new()), FxHashSet::default());
    let count = offers.len();
    for (source, offer) in offers.into_iter().enumerate().filter_map(|(source, offer)| Some((source, offer?)))
    {
        let (lead, known) = (state.line().between(whole.col, offer.col), whole.suggestions.len());
        whole.refreshes |= offer.refreshes;
        for mut own in offer.suggestions {
            own.word.splice(..0, lead.iter().copied());
            whole.suggestions.extend((!seen.contains(&own.word)).then_some(Suggestion {
                source,
                lead: lead.len(),
                ..own
            }));
        }
        seen.extend(
            whole.suggestions[known..].iter().filter(|_| source + 1 < count).map(|own| own.word.clone()),
        );
    }
    whole
}

fn from_place(
    editor: &mut Editor,
    place: &str,
    col: ByteCol,
    search: Search,
    index: usize,
) -> Vec<Suggestion> {
    let Search { whole_lines, direction, occasion } = search;
    let typed = editor.line().between(col, editor.cursor().col).to_vec();
    let tags = if !whole_lines && matches!(place, "t" | "]") {
        tags::starting_with(editor, &typed)
    } else {
        Vec::new()
    };
    let texts = texts_of(editor, place);
    let (state, mut collector) = (&editor.state, Collector::new(editor, &typed));
    collector.goes_outwards |= occasion == Occasion::Typing;
    collector.deadline = time_for(state, occasion, index).map(|time| Instant::now() + time);
    texts.iter().for_each(|(name, text)| collector.add_lines(text, text.all(), whole_lines, direction, name));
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
    collector.found
}

/// The words that are in registers.
pub fn from_registers(state: &State) -> Offer {
    let col = word_start(state);
    let mut collector = Collector::new(state, state.line().between(col, state.cursor().col));
    for name in ('0'..='9').chain('a'..='z').chain(['-']) {
        if let Some(register) = registers::peek(state, name) {
            collector.add_lines(&register.lines, register.lines.all(), false, Direction::Forward, b"");
        }
    }
    Offer::new(col, collector.found)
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
        (editor.line()[word.clone()].to_vec(), editor.buffer().starts_sentence(cursor.line, word.start));
    let found = spelling::suggesting::suggest(editor, &text, text.len(), 100, needs_capital)?;
    Ok(Offer::new(word.start, plain(found.into_iter().map(|it| it.text).collect())))
}

/// What follows `completed` in some places, with that before it, or the lines after such a line.
pub fn continuations(
    editor: &mut Editor,
    places: &str,
    completed: &[u8],
    whole_lines: bool,
    direction: Direction,
) -> Vec<Suggestion> {
    let places = items(places);
    let others: Vec<_> = places.iter().flat_map(|place| texts_of(editor, &place.0)).collect();
    let (state, cursor) = (&editor.state, editor.cursor());
    let own = places.iter().any(|place| place.0 == ".").then_some((state.text(), cursor));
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
    collector.is_fuzzy = false;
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
    let (typed, is_fuzzy) =
        (editor.line().between(col, editor.cursor().col).to_vec(), super::is_fuzzy(editor, "files"));
    let folder = typed.upto(typed.rfind_byte(b'/').map_or(0, |slash| slash + 1));
    let pattern = cat!(if is_fuzzy { folder } else { &typed }, "*");
    let letters = if is_fuzzy { &typed[folder.len()..] } else { &[] };
    let fits = |name: &Vec<u8>| letters.is_empty() || fuzzy::find(path::tail(name), letters, true).is_some();
    let marked = |name: Vec<u8>| if path::is_folder(&name) { cat!(name, "/") } else { name };
    Ok(Offer::new(
        col,
        plain(expand::glob(editor, &pattern, true)?.into_iter().filter(fits).map(marked).collect()),
    ))
}
