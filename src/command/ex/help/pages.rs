//! Our own help pages: those in `assets/doc`, and the references that are made from the tables.

use std::fmt::Write;
use std::sync::OnceLock;

use crate::action::files::runtime;
use crate::base::error::{Result, err};
use crate::command::builtin;
use crate::command::normal;
use crate::command::parser;
use crate::os::file::attributes;
use crate::os::path;
use crate::state::autocommands::events::EVENTS;
use crate::state::options::{Scope, Setting, rows};

/// A name, a title, and what writes the entries.
type Reference = (&'static str, &'static str, fn(&mut Page));

const REFERENCES: [Reference; 5] = [
    ("ref-commands.txt", "Every Ex command", commands),
    ("ref-events.txt", "Every event of autocommands", events),
    ("ref-functions.txt", "Every builtin function", functions),
    ("ref-keys.txt", "Every command of Normal and Visual mode", keys),
    ("ref-options.txt", "Every option", options),
];

struct Page(String);

impl Page {
    fn entry(&mut self, head: &str, tags: &[String], text: &str) {
        let tags: Vec<String> =
            tags.iter().map(|tag| format!("*{}*", super::topics::spelled_out(tag))).collect();
        let _ = write!(self.0, "\n{head:44} {:>33}\n\t{text}.\n", tags.join(" "));
    }
}

fn commands(page: &mut Page) {
    for command in parser::commands() {
        let (short, _) = command.row.name.split_once('[').unwrap_or((command.row.name, ""));
        let mut tags = vec![format!(":{short}"), format!(":{}", command.name)];
        tags.dedup();
        page.entry(&format!(":{}", command.row.name), &tags, command.row.doc);
    }
}

fn events(page: &mut Page) {
    for (event, name) in EVENTS {
        let subject = if event.is_about_files() { "the name of the file" } else { "what the event is about" };
        page.entry(name, &[name.to_string()], &format!("Its patterns match {subject}"));
    }
}

fn functions(page: &mut Page) {
    let mut all: Vec<_> = builtin::described().collect();
    all.sort_by_key(|(name, _)| *name);
    for (name, row) in all {
        let head = row.head.replace('&', "").replace("(>", "(").replace(" >", " ").replace("?>", "?");
        page.entry(&head, &[format!("{name}()")], row.doc);
    }
}

fn keys(page: &mut Page) {
    let tag = |prefix: &str, keys: &str| match keys
        .split_once("<C-")
        .and_then(|(a, b)| Some((a, b.split_once('>')?)))
    {
        Some((before, (letter, after))) if letter.len() == 1 => {
            format!("{prefix}{before}{}CTRL-{letter}{after}", if before.is_empty() { "" } else { "_" })
        }
        _ => format!("{prefix}{}", keys.replace("<lt>", "<").replace("<Bar>", "|")),
    };
    for (prefix, spellings, doc) in normal::described() {
        page.entry(spellings, &spellings.split(' ').map(|keys| tag(prefix, keys)).collect::<Vec<_>>(), doc);
    }
}

fn options(page: &mut Page) {
    let mut all: Vec<_> = rows().collect();
    all.sort_by_key(|row| row.name);
    for row in all {
        let tags: Vec<_> = [row.name, row.short]
            .iter()
            .filter(|name| !name.is_empty())
            .map(|name| format!("'{name}'"))
            .collect();
        let value = match (row.default)() {
            Setting::Flag(on) => format!("A switch, {} at first", if on { "on" } else { "off" }),
            Setting::Number(number) => format!("A number, {number} at first"),
            Setting::Text(text) if !text.is_empty() => {
                format!("A string, `{}` at first", text.escape_debug())
            }
            _ => "A string".into(),
        };
        let scope = match row.id.scope {
            Scope::Global => "It is global",
            Scope::Buffer => "Each buffer has its own",
            Scope::Window => "Each window has its own",
            Scope::GlobalOrBuffer => "It is global, unless a buffer has its own",
            Scope::GlobalOrWindow => "It is global, unless a window has its own",
        };
        page.entry(&tags.join(" "), &tags, &format!("{value}. {scope}"));
    }
}

fn write_all() -> std::io::Result<Vec<u8>> {
    let folder = attributes::temporary_name()?;
    std::fs::create_dir(path::to_path(&folder))?;
    let write = |name: &[u8], text: &[u8]| std::fs::write(path::to_path(&path::join(&folder, name)), text);
    for name in runtime::built_in(b"doc/*.txt") {
        write(
            path::tail(name.as_bytes()),
            &runtime::read(format!("{}/{name}", runtime::BUILT_IN).as_bytes())?,
        )?;
    }
    for (name, title, fill) in REFERENCES {
        let mut page = Page(format!("*{name}*  {title}\n"));
        fill(&mut page);
        write(name.as_bytes(), page.0.as_bytes())?;
    }
    super::index::write(&folder, false).map_err(|error| std::io::Error::other(error.to_string()))?;
    Ok(folder)
}

/// The folder that has the pages. They are put there on first use, so that they are files like any other.
pub fn folder() -> Result<&'static [u8]> {
    static FOLDER: OnceLock<Vec<u8>> = OnceLock::new();
    if let Some(folder) = FOLDER.get() {
        return Ok(folder);
    }
    let folder = write_all().map_err(|why| err!(482, "Can't create the help pages: {why}"))?;
    Ok(FOLDER.get_or_init(|| folder))
}

/// Whether a page is one of the references, whose entries have one line each.
pub fn is_reference(file: &[u8]) -> bool {
    REFERENCES.iter().any(|reference| reference.0.as_bytes() == path::tail(file))
}
