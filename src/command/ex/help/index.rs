//! `:helptags`, which indexes the pages in a folder.

use std::collections::BTreeMap;

use crate::action::files::modifiers::escape_name;
use crate::action::files::{expand, runtime};
use crate::base::bytes::{ByteSlice, Scan, cat, escape};
use crate::base::error::{Result, bail, err};
use crate::command::ex::Args;
use crate::editor::Editor;
use crate::engine::formats::wildcards;
use crate::os::path;

/// The `*tags*` in a page.
fn tags_in(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let words =
        text.split(u8::is_ascii_whitespace).filter_map(|word| word.strip_prefix(b"*")?.strip_suffix(b"*"));
    words.filter(|tag| !tag.is_empty() && tag.find_byteset(b"*|").is_none())
}

/// The name of the index for a page: `tags` for `a.txt`, and `tags-de` for `a.dex`.
fn index_for(page: &[u8]) -> Option<Vec<u8>> {
    match page.rsplit_once_str(".")?.1 {
        b"txt" => Some(b"tags".to_vec()),
        [language @ .., b'x'] if language.len() == 2 => Some(cat!["tags-", language]),
        _ => None,
    }
}

/// Writes the indexes of a folder, and gives a tag that is there twice, with its page.
pub fn write(folder: &[u8], lists_itself: bool) -> Result<Option<(Vec<u8>, Vec<u8>)>> {
    let mut indexes = BTreeMap::<Vec<u8>, Vec<(Vec<u8>, Vec<u8>)>>::new();
    for page in wildcards::find(&path::join(&escape_name(folder), b"**/*.??[tx]"), false)? {
        let Some(index) = index_for(&page) else { continue };
        let text =
            runtime::read(&page).map_err(|_| err!(153, "Unable to open {} for reading", page.as_bstr()))?;
        let name = path::below(&page, folder).unwrap_or(path::tail(&page));
        indexes.entry(index).or_default().extend(tags_in(&text).map(|tag| (tag.to_vec(), name.to_vec())));
    }
    let mut twice = None;
    for (index, mut tags) in indexes {
        tags.extend(lists_itself.then(|| (b"help-tags".to_vec(), index.clone())));
        tags.sort();
        let line = |(tag, page): &(Vec<u8>, Vec<u8>)| match *page == index {
            true => cat![tag, "\t", page, "\t1\n"],
            false => cat![tag, "\t", page, "\t/*", escape(tag, br"\/"), "*\n"],
        };
        let file = path::join(folder, &index);
        std::fs::write(path::to_path(&file), tags.iter().flat_map(line).collect::<Vec<u8>>())
            .map_err(|_| err!(152, "Cannot open {} for writing", file.as_bstr()))?;
        twice = twice.or(tags.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].clone()));
    }
    Ok(twice)
}

pub fn run(ed: &mut Editor, args: &Args) -> Result {
    let (lists_itself, name) =
        args.text.strip_prefix(b"++t").map_or((false, args.text), |rest| (true, rest.skip_white()));
    let folders =
        if name == b"ALL" { runtime::find(ed, &[b"doc"])? } else { vec![expand::one_name(ed, name)?] };
    for folder in folders {
        if !path::is_folder(&folder) {
            bail!(150, "Not a directory: {}", folder.as_bstr());
        }
        match write(folder.strip_suffix(b"/").unwrap_or(&folder), lists_itself) {
            // Folders that are not the user's to write are passed over.
            Err(error) if name == b"ALL" && error.number() == Some(152) => {}
            Err(error) => return Err(error),
            Ok(Some((tag, page))) => {
                bail!(
                    154,
                    "Duplicate tag \"{}\" in file {}",
                    tag.as_bstr(),
                    path::join(&folder, &page).as_bstr()
                )
            }
            Ok(None) => {}
        }
    }
    Ok(())
}
