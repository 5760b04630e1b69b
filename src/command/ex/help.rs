//! `:help` and `:helptags`.

use bstr::ByteSlice;

use super::{Args, ExCommand, commands, run_one};
use crate::action::buffers::{self, editing};
use crate::action::files::{expand, runtime};
use crate::action::windows::{self, Split};
use crate::base::bytes::{Scan, cat};
use crate::base::error::{Result, bail, err};
use crate::base::id::WindowId;
use crate::base::pos::Pos;
use crate::command::function;
use crate::editor::Editor;
use crate::engine::text::Text;
use crate::engine::wildcards;
use crate::os::path;
use crate::state::opt;

pub const COMMANDS: &[&[ExCommand]] = &[&[
    ExCommand::new("h[elp]", help).bang().whole_line().completes("help").doc("Show the help on a topic"),
    ExCommand::new("helpc[lose]", close).doc("Close the help window"),
    ExCommand::new("helpt[ags]", make_tags)
        .needs_argument()
        .completes("dir")
        .doc("Index the help pages in a folder"),
]];

const PAGES: [&str; 3] = ["help.txt", "commands.txt", "functions.txt"];

/// One of our own pages. The references are made from the tables.
fn page(name: &str) -> String {
    let mut text = format!("*{name}*\n");
    let mut entry = |head: &str, tag: String, doc: &str| text += &format!("\n{head:50} *{tag}*\n\t{doc}.\n");
    match name {
        "commands.txt" => commands().iter().for_each(|command| {
            entry(&format!(":{}", command.row.name), format!(":{}", command.name), command.row.doc)
        }),
        "functions.txt" => function::described()
            .for_each(|(name, row)| entry(&row.head.replace(['&', '>'], ""), format!("{name}()"), row.doc)),
        _ => return include_str!("../../../assets/doc/help.txt").into(),
    }
    text
}

/// The `*tags*` in a page.
fn tags_in(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let words =
        text.split(u8::is_ascii_whitespace).filter_map(|word| word.strip_prefix(b"*")?.strip_suffix(b"*"));
    words.filter(|tag| !tag.is_empty() && tag.find_byteset(b"*|").is_none())
}

/// Each topic with the file that has it, our own first.
pub fn topics(ed: &Editor) -> Result<Vec<(Vec<u8>, Vec<u8>)>> {
    let mut topics = Vec::new();
    for name in PAGES {
        topics.extend(
            tags_in(page(name).as_bytes()).map(|tag| (tag.to_vec(), cat![runtime::BUILT_IN, "/doc/", name])),
        );
    }
    for index in runtime::find(ed, &[b"doc/tags"])? {
        for line in runtime::read(&index).unwrap_or_default().lines() {
            let mut fields = line.split_str("\t");
            topics.extend(
                fields
                    .next()
                    .zip(fields.next())
                    .map(|(tag, file)| (tag.to_vec(), path::join(path::head(&index), file))),
            );
        }
    }
    Ok(topics)
}

/// The topic as tags spell it: `^W` is `CTRL-W`, and some signs have names.
fn spelled(topic: &[u8]) -> Vec<u8> {
    match topic {
        [b'^', letter] => cat!["CTRL-", [letter.to_ascii_uppercase()]],
        [control @ 1..=26] => cat!["CTRL-", [control + b'@']],
        _ => topic.replace("|", "bar").replace("\"", "quote").replace("*", "star").replace(" ", "_"),
    }
}

/// How badly a tag fits a topic, if it fits at all.
fn distance(tag: &[u8], topic: &[u8]) -> Option<usize> {
    let exact = tag.find(topic);
    let as_wildcard = || {
        (topic.len() > 2
            && topic.contains(&b'?')
            && wildcards::matches(topic, tag.strip_prefix(b":").unwrap_or(tag), false))
        .then_some(0)
    };
    let at =
        exact.or_else(|| tag.to_ascii_lowercase().find(topic.to_ascii_lowercase())).or_else(as_wildcard)?;
    let is_inside_word = at > 0 && tag[at - 1].is_ascii_alphanumeric() && tag.at(at).is_ascii_alphanumeric();
    let place = if is_inside_word {
        10_000 + at
    } else if at > 2 {
        200 * at
    } else {
        at
    };
    let letters = tag.iter().filter(|c| c.is_ascii_alphabetic()).count();
    Some(100 * letters + tag.len() + place + if exact.is_none() { 5000 } else { 0 })
}

fn help_window(ed: &Editor) -> Option<WindowId> {
    ed.tab()
        .windows()
        .into_iter()
        .find(|&id| &*ed.buffers[ed.windows[id].buffer].options.get(opt::BUFTYPE) == "help")
}

fn help(ed: &mut Editor, args: &Args) -> Result {
    let (topic, next) = args.text.split_once_str(" |").unwrap_or((args.text, b""));
    let topic = if topic.is_empty() { b"help.txt" } else { topic.trim_white_end() };
    let wanted = spelled(topic.strip_suffix(b"@en").unwrap_or(topic));
    let best = topics(ed)?
        .into_iter()
        .filter_map(|(tag, file)| Some((distance(&tag, &wanted)?, tag, file)))
        .min_by_key(|found| found.0);
    let (_, tag, file) = best.ok_or_else(|| err!(149, "Sorry, no help for {}", topic.as_bstr()))?;
    match help_window(ed).filter(|_| ed.modifiers.tab.is_none()) {
        Some(window) => windows::enter(ed, window)?,
        None => windows::split(ed, Split::by_modifiers(ed, false, None))?,
    }
    ed.push_jump();
    let buffer = buffers::for_file(ed, &file, false)?;
    if let Some(name) =
        PAGES.into_iter().find(|name| path::is_url(&file) && path::tail(&file) == name.as_bytes())
    {
        let mut text = Text::default();
        page(name).lines().for_each(|line| text.push(line.as_bytes()));
        ed.buffers[buffer].reset_text(text);
        ed.buffers[buffer].loaded = true;
    }
    editing::show(ed, buffer)?;
    run_one(ed, b"setlocal buftype=help bufhidden=hide nobuflisted nomodifiable readonly nolist nonumber tabstop=8 iskeyword=!-~,^*,^\\|,^\\\",192-255 filetype=help", None)?;
    run_one(ed, b"nnoremap <buffer> <C-]> <Cmd>execute 'help' expand('<cword>')<CR>", None)?;
    let marked = cat!["*", tag, "*"];
    let place = ed
        .text()
        .iter()
        .zip(1..)
        .find_map(|(line, number)| Some(Pos::new(number, line.find(&marked)?)))
        .unwrap_or(Pos::START);
    ed.set_cursor(place);
    ed.window_mut().view.top = place.line;
    if next.is_empty() { Ok(()) } else { ed.run_line(next) }
}

fn close(ed: &mut Editor, _: &Args) -> Result {
    let number = help_window(ed).and_then(|help| ed.tab().windows().iter().position(|&id| id == help));
    number.map_or(Ok(()), |index| run_one(ed, format!("{}close", index + 1).as_bytes(), None))
}

fn make_tags(ed: &mut Editor, args: &Args) -> Result {
    let folders = match args.text.strip_prefix(b"++t").map_or(args.text, Scan::skip_white) {
        b"ALL" => runtime::find(ed, &[b"doc"])?,
        name => vec![expand::one_name(ed, name)?],
    };
    for folder in folders {
        let listing = std::fs::read_dir(path::to_path(&folder))
            .map_err(|_| err!(150, "Not a directory: {}", folder.as_bstr()))?;
        let mut tags = Vec::new();
        for name in listing
            .flatten()
            .map(|entry| entry.file_name().into_encoded_bytes())
            .filter(|name| name.ends_with(b".txt"))
        {
            let text = runtime::read(&path::join(&folder, &name))
                .map_err(|_| err!(153, "Unable to open {} for reading", name.as_bstr()))?;
            tags.extend(tags_in(&text).map(|tag| (tag.to_vec(), name.clone())));
        }
        tags.sort();
        let lines = tags.iter().flat_map(|(tag, file)| {
            cat![tag, "\t", file, "\t/*", crate::base::bytes::escape(tag, br"\/"), "*\n"]
        });
        let index = path::join(&folder, b"tags");
        std::fs::write(path::to_path(&index), lines.collect::<Vec<u8>>())
            .map_err(|_| err!(152, "Cannot open {} for writing", index.as_bstr()))?;
        if let Some(pair) = tags.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            bail!(
                154,
                "Duplicate tag \"{}\" in file {}",
                pair[1].0.as_bstr(),
                path::join(&folder, &pair[1].1).as_bstr()
            );
        }
    }
    Ok(())
}
