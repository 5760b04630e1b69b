//! What the sources in 'spellsuggest' offer in place of a word.

use std::time::{Duration, Instant};

use crate::action::files::expand;
use crate::base::bytes::ByteSlice;
use crate::base::chars;
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::spelling::{Method, Request, Suggestion, capitalised};
use crate::os::path;
use crate::state::opt;

/// What a line of a `file:` scores.
const FROM_FILE: i64 = 30;

/// The bad word is the first `len` bytes of `text`. A suggestion may take in some of the rest.
pub fn suggest(
    editor: &mut Editor,
    text: &[u8],
    len: usize,
    most: usize,
    needs_capital: bool,
) -> Result<Vec<Suggestion>> {
    let (speller, word, option) = (editor.speller()?, &text[..len], editor.get(opt::SPELLSUGGEST));
    let (mut scored, mut method, mut timeout) = (Vec::new(), None, Some(5000));
    for item in option.split(',') {
        match item.split_once(':').unwrap_or((item, "")) {
            ("expr", expression) => scored.extend(from_expression(editor, expression, word)?),
            ("file", name) => match from_file(name, word) {
                Ok(words) => scored.extend(words.into_iter().map(|good| (good, FROM_FILE))),
                Err(error) => editor.report(error)?,
            },
            ("timeout", limit) if method.is_none() => timeout = limit.parse().ok(),
            ("timeout", _) => {}
            ("fast", _) => method = Some(Method::Fast),
            ("double", _) => method = Some(Method::Double),
            _ => method = method.or(Some(Method::Best)),
        }
    }
    let mut own = Vec::new();
    if let Some(method) =
        method.or(option.starts_with("timeout:").then_some(Method::Best).filter(|_| scored.is_empty()))
    {
        if method != Method::Fast {
            editor.load_sounds(&speller)?;
        }
        let deadline = timeout.map(|limit| Instant::now() + Duration::from_millis(limit));
        let reader = editor.buffer().spelling_reader(&speller, text);
        own = Request { reader, len, needs_capital, most, method, deadline }.suggestions();
        // CTRL-C only ends the search.
        crate::base::interrupt::clear();
    }
    if !scored.is_empty() {
        let others = scored.into_iter().filter(|(good, _)| speller.accepts(good));
        own = Suggestion::sorted(
            others.map(|(text, score)| Suggestion { text, replaces: len, score, sound: 0 }).chain(own),
        );
    }
    own.truncate(most);
    Ok(own)
}

/// The expression gives pairs of a word and a score. Its errors are shown only with 'verbose'.
fn from_expression(editor: &mut Editor, expression: &str, word: &[u8]) -> Result<Vec<(Vec<u8>, i64)>> {
    let setter = editor.setter(opt::SPELLSUGGEST.0);
    editor.script.visited.push([Value::default(), word.into()]);
    let evaluate = |editor: &mut Editor| {
        editor.with_text_locked(|editor| editor.evaluate_for(setter, expression.as_bytes()))
    };
    let value = if editor.get(opt::VERBOSE) > 0 { evaluate(editor) } else { editor.hushed(evaluate) };
    editor.script.visited.pop();
    let Value::List(pairs) = value? else { return Ok(Vec::new()) };
    let mut scored = Vec::new();
    for pair in pairs.to_vec().iter().filter_map(|pair| pair.as_list().ok()) {
        let [word, score] = &pair.to_vec()[..] else {
            bail!(5700, "Expression from 'spellsuggest' must yield lists with exactly two values")
        };
        scored.push((word.to_str()?.to_vec(), score.to_number()?));
    }
    scored.retain(|pair| pair.1 >= 0);
    Ok(scored)
}

/// Each line of the file is a bad word, a slash and a good one. A good word in small letters takes the case
/// of the bad one.
fn from_file(name: &str, word: &[u8]) -> Result<Vec<Vec<u8>>> {
    let contents = std::fs::read(path::to_path(&expand::variables(name.as_bytes())));
    let contents = contents.map_err(|_| err!(484, "Can't open file {name}"))?;
    let [small, capitals] =
        [chars::to_lower, chars::to_upper].map(|change| move |text: &[u8]| chars::map_chars(text, change));
    let cased = |good: &[u8]| match () {
        _ if small(good) != good || small(word) == word => good.to_vec(),
        _ if capitals(word) == word => capitals(good),
        _ => capitalised(good),
    };
    let pairs = contents.lines().filter_map(|line| line.split_once_str("/"));
    Ok(pairs.filter(|(bad, _)| small(bad) == small(word)).map(|(_, good)| cased(good.trim_ascii())).collect())
}
