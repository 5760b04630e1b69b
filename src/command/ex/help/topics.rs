//! The topics of all help pages, and how well each fits what was asked for.

use super::pages;
use crate::action::files::{expand, runtime};
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::formats::wildcards;
use crate::os::path;
use crate::state::opt;

pub struct Topic {
    pub tag: Vec<u8>,
    pub file: Vec<u8>,
    language: Vec<u8>,
}

/// Our own pages count as part of `$VIMRUNTIME`.
fn own_folder(ed: &Editor) -> Result<Option<&'static [u8]>> {
    let homes = [expand::variables(b"$VIMRUNTIME"), runtime::BUILT_IN.into()];
    let folders = runtime::split_folders(&ed.get(opt::RUNTIMEPATH));
    folders.iter().any(|folder| homes.contains(&expand::variables(folder))).then(pages::folder).transpose()
}

/// The pages in English, our own first.
pub fn all_pages(ed: &Editor) -> Result<Vec<Vec<u8>>> {
    let own =
        own_folder(ed)?.map(|folder| wildcards::find(&path::join(folder, b"*.txt"), false)).transpose()?;
    let others = runtime::find(ed, &[b"doc/*.txt"])?.into_iter().filter(|page| !path::is_url(page));
    Ok(own.into_iter().flatten().chain(others).collect())
}

fn all(ed: &Editor) -> Result<Vec<Topic>> {
    let own = own_folder(ed)?.map(|folder| path::join(folder, b"tags"));
    let mut topics = Vec::new();
    for index in own.into_iter().chain(runtime::find(ed, &[b"doc/tags", b"doc/tags-??"])?) {
        let language = path::tail(&index).strip_prefix(b"tags-").unwrap_or(b"en");
        for line in
            runtime::read(&index).unwrap_or_default().lines().filter(|line| !line.starts_with(b"!_TAG_"))
        {
            let mut fields = line.split_str("\t");
            let Some((tag, file)) = fields.next().zip(fields.next()) else { continue };
            topics.push(Topic {
                tag: tag.into(),
                file: path::join(path::head(&index), file),
                language: language.into(),
            });
        }
    }
    Ok(topics)
}

/// Tags have names for the signs that they cannot hold.
pub fn spelled_out(text: &str) -> String {
    text.replace('|', "bar").replace('"', "quote").replace('*', "star")
}

/// The tags that a topic may mean, the likeliest first: `^W^V` is `CTRL-W_CTRL-V`.
fn spellings(topic: &[u8]) -> Vec<Vec<u8>> {
    let (mut plain, mut rest) = (Vec::<u8>::new(), topic);
    while let [first, after @ ..] = rest {
        let (letter, after) = match (first, after) {
            (b'^', [letter @ (b'?'..=b'_' | b'a'..=b'z'), after @ ..]) => {
                (letter.to_ascii_uppercase(), after)
            }
            (..=31, _) => (first + b'@', after),
            _ => {
                plain.push(if *first == b' ' { b'_' } else { *first });
                rest = after;
                continue;
            }
        };
        let before = if plain.is_empty() || plain.ends_with(b"_") { "" } else { "_" };
        plain.extend(cat![before, "CTRL-", [letter], if matches!(after.at(0), 0 | b'_') { "" } else { "_" }]);
        rest = after;
    }
    // What the cursor is on in a page may have punctuation around it, and a function its arguments.
    let bare = match &plain[..] {
        [b'`' | b'\'' | b'(', ..] => {
            plain.trim_start_with(|c| "`(".contains(c)).trim_end_with(|c| "`,.;:)".contains(c)).to_vec()
        }
        _ => plain
            .split_once_str("(")
            .map_or(plain.trim_end_with(|c| ",.".contains(c)).to_vec(), |(name, _)| cat![name, "()"]),
    };
    vec![spelled_out(&plain.to_str_lossy()).into(), plain.replace(r"\\", r"\"), bare]
}

/// How badly a tag fits a topic, if it fits at all.
fn distance(tag: &[u8], topic: &[u8]) -> Option<usize> {
    let exact = tag.find(topic);
    let as_wildcard = || {
        let is_wild =
            topic.len() > 2 && topic.find_byteset(b"*?").is_some() && topic.find_byteset(b"[{\\").is_none();
        (is_wild
            && wildcards::matches(&cat!["*", topic.replace("/", " "), "*"], &tag.replace("/", " "), true))
        .then_some(0)
    };
    let at =
        exact.or_else(|| tag.to_ascii_lowercase().find(topic.to_ascii_lowercase())).or_else(as_wildcard)?;
    let is_inside_word = at > 0 && tag[at - 1].is_ascii_alphanumeric() && tag.at(at).is_ascii_alphanumeric();
    let place = match at {
        _ if is_inside_word => 10_000 + at,
        3.. => 200 * at,
        _ => at,
    };
    let letters = tag.iter().filter(|c| c.is_ascii_alphabetic()).count();
    let is_feature = tag.starts_with(b"+") && tag.len() > 1;
    Some(
        100 * (letters + usize::from(is_feature))
            + tag.len()
            + place
            + if exact.is_none() { 5000 } else { 0 },
    )
}

/// The topics that fit, the best first. Of those with one tag, the languages of 'helplang' come first, and
/// a whole page of Vim's goes before a line of our references.
pub fn fitting(ed: &Editor, topic: &[u8]) -> Result<Vec<Topic>> {
    let (topic, language) = match topic.rsplit_once_str("@") {
        Some((topic, language)) if language.len() == 2 && language.iter().all(u8::is_ascii_alphabetic) => {
            (topic, Some(language))
        }
        _ => (topic, None),
    };
    let mut topics = all(ed)?;
    topics.retain(|it| language.is_none_or(|language| language == it.language));
    let spellings = spellings(topic);
    let Some(wanted) =
        spellings.iter().find(|wanted| topics.iter().any(|it| distance(&it.tag, wanted).is_some()))
    else {
        return Ok(Vec::new());
    };
    let preferred = ed.get(opt::HELPLANG);
    let rank = |it: &Topic| {
        preferred.split(',').chain(["en"]).position(|own| own.as_bytes() == it.language).unwrap_or(usize::MAX)
    };
    topics.retain(|it| distance(&it.tag, wanted).is_some());
    topics.sort_by_cached_key(|it| {
        (distance(&it.tag, wanted), it.tag.clone(), rank(it), pages::is_reference(&it.file))
    });
    Ok(topics)
}

/// The tags that complete a word. One that several languages have says which, unless it is the preferred.
pub fn completions(ed: &Editor, word: &[u8]) -> Result<Vec<Vec<u8>>> {
    const MOST: usize = 300;
    let mut topics = fitting(ed, if word.is_empty() { b"help" } else { word })?;
    topics.dedup_by(|a, b| (&a.tag, &a.language) == (&b.tag, &b.language));
    let preferred = ed.get(opt::HELPLANG);
    let name = |it: &Topic, alone: bool| match alone && it.language == b"en"
        || preferred.as_bytes().starts_with(&it.language)
    {
        true => it.tag.clone(),
        false => cat![it.tag, "@", it.language],
    };
    let groups = topics.chunk_by(|a, b| a.tag == b.tag);
    Ok(groups.flat_map(|group| group.iter().map(|it| name(it, group.len() == 1))).take(MOST).collect())
}
