//! Going to spelling mistakes, suggesting better words, and keeping the user's word lists.

use std::ops::Range;

use crate::action::files::expand;
use crate::action::navigation::search;
use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Result, bail, err};
use crate::base::interrupt;
use crate::base::pos::{ByteCol, Direction, END_OF_LINE, Pos};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::spelling::{Flaw, WordList, capitalised};
use crate::os::{path, save};
use crate::state::display::spelling::Mistake;
use crate::state::{State, opt};

/// What is said about a word.
#[derive(Clone, Copy)]
pub enum Ruling {
    /// With no flaw, it is a good word.
    Has(Option<Flaw>),
    TakenBack,
}

/// The list that a ruling goes to.
#[derive(Clone, Copy)]
pub enum Keeping {
    /// The entry of 'spellfile' with this number.
    InFile(usize),
    UntilExit,
}

/// The nearest mistake after or before a place. With `only_bad`, rare and regional words pass.
pub fn next_mistake(
    editor: &mut Editor,
    from: Pos,
    direction: Direction,
    only_bad: bool,
) -> Result<Option<Pos>> {
    if !editor.get(opt::SPELL) {
        bail!(756, "Spell checking is not possible");
    }
    editor.speller()?;
    let (count, forward) = (editor.last_line(), direction.is_forward());
    let to_end = if forward { count - from.line } else { from.line - 1 };
    for step in 0..=if editor.get(opt::WRAPSCAN) { count } else { to_end } {
        interrupt::check()?;
        let line = (from.line - 1 + if forward { step } else { count - step }) % count + 1;
        let mut found =
            editor.surroundings().mistakes(line, 0..END_OF_LINE).into_iter().filter(|(word, flaw)| {
                (!only_bad || *flaw == Flaw::Bad)
                    && (step > 0 || word.start != from.col && (word.start > from.col) == forward)
            });
        if let Some((word, _)) = if forward { found.next() } else { found.next_back() } {
            if step > to_end {
                search::warn_of_wrap(editor, direction);
            }
            return Ok(Some(Pos::new(line, word.start)));
        }
    }
    Ok(None)
}

/// The first mistake in the cursor's line that does not end before the cursor.
pub fn mistake_at_cursor(state: &State) -> Option<Mistake> {
    let cursor = state.cursor();
    state
        .surroundings()
        .mistakes(cursor.line, cursor.col..END_OF_LINE)
        .into_iter()
        .find(|(word, _)| word.end > cursor.col)
}

/// The word at or after the cursor.
pub fn word_at_cursor(state: &State) -> Option<Range<ByteCol>> {
    state.buffer().word_splitting().words(state.line()).find(|word| word.end > state.cursor().col)
}

/// Whether a word that starts in a column of the cursor's line needs a capital.
pub fn starts_sentence(state: &State, col: ByteCol) -> bool {
    state
        .buffer()
        .sentence_starts(Some(state.text().line(state.cursor().line - 1)), state.line())
        .contains(&col)
}

/// What the sources in 'spellsuggest' offer in place of a word.
pub fn suggest(editor: &mut Editor, word: &[u8], most: usize, needs_capital: bool) -> Result<Vec<String>> {
    let (speller, word, option) = (editor.speller()?, word.to_str_lossy(), editor.get(opt::SPELLSUGGEST));
    let mut all = Vec::from_iter((needs_capital && speller.check(&word).is_none()).then(|| word.to_string()));
    for (kind, argument) in option.split(',').filter_map(|item| item.split_once(':')) {
        match kind {
            "expr" => all.extend(from_expression(editor, argument, &word)?),
            "file" => all.extend(
                from_file(argument, &word)?.into_iter().filter(|good| speller.check(good) != Some(Flaw::Bad)),
            ),
            _ => {}
        }
    }
    let has_own_source = option.contains("expr:") || option.contains("file:");
    if !has_own_source || option.split(',').any(|item| matches!(item, "best" | "double" | "fast")) {
        all.extend(speller.suggest(&word));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    let all = all.into_iter().map(|other| if needs_capital { capitalised(&other) } else { other });
    Ok(all.filter(|other| *other != word && seen.insert(other.clone())).take(most).collect())
}

/// The expression gives pairs of a word and a score, of which the lowest is best.
fn from_expression(editor: &mut Editor, expression: &str, word: &str) -> Result<Vec<String>> {
    let outer = editor.script.swap_vim("val", word);
    let setter = editor.setter(opt::SPELLSUGGEST.0);
    let value = editor.with_text_locked(|editor| editor.evaluate_for(setter, expression.as_bytes()));
    editor.script.set_vim("val", outer);
    let Value::List(pairs) = value? else { return Ok(Vec::new()) };
    let mut scored = Vec::new();
    for pair in pairs.to_vec().iter().filter_map(|pair| pair.as_list().ok()) {
        let [word, score] = &pair.to_vec()[..] else {
            bail!(5700, "Expression from 'spellsuggest' must yield lists with exactly two values")
        };
        let word = word.to_str()?.to_string();
        scored.push((score.to_number()?, word));
    }
    scored.sort();
    Ok(scored.into_iter().map(|(_, word)| word).collect())
}

/// Each line of the file is a bad word, a slash and a good one.
fn from_file(name: &str, word: &str) -> Result<Vec<String>> {
    let contents = std::fs::read(path::to_path(&expand::variables(name.as_bytes())))
        .map_err(|_| err!(484, "Can't open file {name}"))?;
    let contents = contents.to_str_lossy();
    let pairs = contents.lines().filter_map(|line| line.split_once('/'));
    Ok(pairs.filter(|(bad, _)| bad.eq_ignore_ascii_case(word)).map(|(_, good)| good.trim().into()).collect())
}

/// Puts a suggestion in place of some columns of the cursor's line.
pub fn replace(state: &mut State, cols: Range<ByteCol>, with: &[u8]) -> Result {
    let cursor = state.cursor().with_col(cols.start);
    state.spelling.last_replacement = state.line().get(cols.clone()).map(|old| (old.to_vec(), with.to_vec()));
    state.edit_line(cursor.line, cols, with)?;
    state.set_cursor(cursor);
    Ok(())
}

/// `:spellrepall`
pub fn repeat_replacement(editor: &mut Editor) -> Result {
    let (old, new) =
        editor.spelling.last_replacement.clone().ok_or_else(|| err!(752, "No previous spell replacement"))?;
    let mut found = false;
    for line in editor.text().all() {
        let text = editor.text().line(line);
        let words: Vec<_> =
            editor.buffer().word_splitting().words(text).filter(|word| text[word.clone()] == old).collect();
        found |= !words.is_empty();
        words.into_iter().rev().try_for_each(|word| editor.edit_line(line, word, &new))?;
    }
    if found { Ok(()) } else { Err(err!(753, "Not found").about(&old)) }
}

pub fn rule(editor: &mut Editor, word: &[u8], ruling: Ruling, keeping: Keeping) -> Result {
    let Some(word) = word.to_str().ok().filter(|word| !word.contains(|c: char| c.is_control() || c == '/'))
    else {
        bail!(1280, "Illegal character in word")
    };
    match (keeping, ruling) {
        (Keeping::InFile(number), _) => rule_in_file(editor, word, ruling, number)?,
        (Keeping::UntilExit, Ruling::Has(flaw)) => {
            _ = editor.spelling.passing_words.0.insert(word.into(), flaw)
        }
        (Keeping::UntilExit, Ruling::TakenBack) => drop(editor.spelling.passing_words.0.shift_remove(word)),
    }
    editor.spelling.spellers.clear();
    Ok(())
}

/// As in Vim, a line that no longer holds stays in the file as a comment.
fn rule_in_file(editor: &mut Editor, word: &str, ruling: Ruling, number: usize) -> Result {
    editor.check_not_sandboxed()?;
    if editor.get(opt::SPELLFILE).is_empty() {
        let (folders, languages) = (editor.get(opt::RUNTIMEPATH), editor.get(opt::SPELLLANG));
        let [folder, language] =
            [folders.split(',').next(), languages.split([',', '_']).next()].map(Option::unwrap_or_default);
        editor.set(opt::SPELLFILE, format!("{folder}/spell/{language}.utf-8.add").as_str());
    }
    let names = editor.get(opt::SPELLFILE);
    let name = names
        .split(',')
        .nth(number.saturating_sub(1))
        .ok_or_else(|| err!(765, "'spellfile' does not have {number} entries"))?;
    let (target, cannot) = (path::to_path(name.as_bytes()), || err!(484, "Can't open file {name}"));
    let old = if target.exists() { std::fs::read(&target).map_err(|_| cannot())? } else { Vec::new() };
    let outdated = |line: &[u8]| if line.split_str("/").next() == Some(word.as_bytes()) { "#" } else { "" };
    let mut new: Vec<u8> = old.lines().flat_map(|line| cat!(outdated(line), line, "\n")).collect();
    if let Ruling::Has(flaw) = ruling {
        new.extend(cat!(WordList::line_for(word, flaw), "\n"));
    }
    target.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|_| cannot())?;
    save::save(&target, &Default::default(), &mut |out| out.write_all(&new)).map_err(|_| cannot())?;
    let verb = if matches!(ruling, Ruling::TakenBack) { "removed from" } else { "added to" };
    editor.status(cat!("Word '", word, "' ", verb, " ", path::abbreviate_home(name.as_bytes())));
    Ok(())
}
