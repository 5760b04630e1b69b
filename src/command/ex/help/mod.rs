//! `:help`, which shows a topic in the help window.

mod index;
mod pages;
mod topics;

pub use topics::{all_pages, completions};

use super::{Args, ExCommand};
use crate::action::options;
use crate::action::workspace::buffers::{self, editing};
use crate::action::workspace::windows;
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Result, bail, err};
use crate::base::id::WindowId;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::state::navigation::marks::Place;
use crate::state::navigation::tags::TagJump;
use crate::state::opt;

pub const COMMANDS: &[&[ExCommand]] = &[&[
    ExCommand::new("int[ro]", introduce).doc("Say what this editor is, and where to begin"),
    ExCommand::new("h[elp]", help).bang().whole_line().completes("help").doc("Show the help on a topic"),
    ExCommand::new("helpc[lose]", close).doc("Close the help window"),
    ExCommand::new("helpt[ags]", index::run)
        .needs_argument()
        .completes("dir")
        .doc("Index the help pages in a folder"),
    ExCommand::new("exu[sage]", |ed, _| show(ed, b"ref-commands.txt")).doc("Show the help on Ex commands"),
    ExCommand::new("viu[sage]", |ed, _| show(ed, b"ref-keys.txt"))
        .doc("Show the help on Normal mode commands"),
]];

fn set_up_for_help(ed: &mut Editor) -> Result {
    use opt::*;
    options::set_local(ed, BUFTYPE, "help")?;
    for option in
        [BUFLISTED, MODIFIABLE, LIST, NUMBER, RELATIVENUMBER, SPELL, FOLDENABLE, DIFF, SCROLLBIND, CURSORBIND]
    {
        options::set_local(ed, option, false)?;
    }
    options::set_local(ed, READONLY, true)?;
    options::set_local(ed, TABSTOP, 8)?;
    options::set_local(ed, ISKEYWORD, "!-~,^*,^|,^\",192-255")?;
    if &*ed.get(FILETYPE) == "help" { Ok(()) } else { options::set_local(ed, FILETYPE, "help") }
}

fn help_window(ed: &Editor) -> Option<WindowId> {
    let is_help = |id: &WindowId| &*ed.buffers[ed.windows[*id].buffer].options.get(opt::BUFTYPE) == "help";
    [ed.current].into_iter().chain(ed.tab().windows()).find(is_help)
}

fn help(ed: &mut Editor, args: &Args) -> Result {
    // A bar ends the command only if something other than another bar follows it.
    let ends = |&at: &usize| {
        args.text[at] == b'\n' || args.text[at] == b'|' && !matches!(args.text.at(at + 1), 0 | b'|')
    };
    let (topic, next) = args.text.split_at((0..args.text.len()).find(ends).unwrap_or(args.text.len()));
    match topic.trim_white_end() {
        b"" if args.bang => bail!(478, "Don't panic!"),
        b"" => show(ed, b"help.txt")?,
        topic => show(ed, topic)?,
    }
    if next.is_empty() { Ok(()) } else { ed.run_line(&next[1..]) }
}

pub fn show(ed: &mut Editor, wanted: &[u8]) -> Result {
    let topic = topics::fitting(ed, wanted)?.into_iter().next();
    let topic = topic.ok_or_else(|| err!(149, "Sorry, no help for {}", wanted.as_bstr()))?;
    match help_window(ed).filter(|_| ed.modifiers.tab.is_none()) {
        Some(window) => windows::enter(ed, window)?,
        None => windows::split_for_help(ed)?,
    }
    let from = Place { buffer: ed.window().buffer, pos: ed.cursor() };
    ed.push_jump();
    let buffer = buffers::for_file(ed, &topic.file, false)?;
    ed.prepare_buffer(buffer);
    ed.buffers[buffer].options.set(opt::BUFTYPE, "help");
    editing::show(ed, buffer)?;
    set_up_for_help(ed)?;
    let marked = cat!["*", topic.tag, "*"];
    let place =
        ed.text().iter().zip(1..).find_map(|(line, number)| Some(Pos::new(number, line.find(&marked)?)));
    let place = place.ok_or_else(|| err!(434, "Can't find tag pattern"))?;
    ed.window_mut().tags.push(TagJump { name: topic.tag, from, shown: 0, user_data: None });
    ed.set_cursor(place);
    ed.window_mut().view.top = place.line;
    Ok(())
}

fn close(ed: &mut Editor, _: &Args) -> Result {
    help_window(ed).map_or(Ok(()), |window| windows::close::close(ed, window, false))
}

fn introduce(ed: &mut Editor, _: &Args) -> Result {
    ed.print_title(&super::gui::version());
    for (command, what) in [
        (":help guide", "the first things to know"),
        (":help differences.txt", "how it differs from Vim"),
        (":q", "to leave"),
    ] {
        ed.print_line(format!("  {command:24}{what}"));
    }
    Ok(())
}
