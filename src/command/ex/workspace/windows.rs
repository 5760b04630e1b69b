//! Splitting, closing and sizing windows.

use super::{count, edit_of, files, for_each};
use crate::action::display::preview;
use crate::action::programs::terminal::neovim;
use crate::action::workspace::buffers::closing::Disposal;
use crate::action::workspace::buffers::editing;
use crate::action::workspace::windows::{self, Split, close};
use crate::base::bytes::Scan;
use crate::base::error::{Result, bail};
use crate::base::id::WindowId;
use crate::base::key;
use crate::command::ex::Addresses::{Number, Windows};
use crate::command::ex::{Args, ExCommand};
use crate::command::normal::view::window_keys;
use crate::editor::Editor;
use crate::engine::layout::Axis;
use crate::protocol::BrowseFor;
use crate::state::display::floats::Role;
use crate::state::opt;

/// What a new window shows if no file is named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Same,
    Blank,
    ReadOnly,
    InPath,
}

const fn splitting(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).bang().range(Number).protects(super::options_len).completes("file")
}

const fn closing(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).bang().range(Windows).count()
}

pub const COMMANDS: &[ExCommand] = &[
    splitting("sp[lit]", |ed, args| split(ed, args, false, Content::Same)).doc("Split the window"),
    splitting("vs[plit]", |ed, args| split(ed, args, true, Content::Same))
        .doc("Split the window side by side"),
    splitting("new", |ed, args| split(ed, args, false, Content::Blank)).doc("Open a window on a new buffer"),
    splitting("vne[w]", |ed, args| split(ed, args, true, Content::Blank))
        .doc("Open a window at the side on a new buffer"),
    splitting("sv[iew]", |ed, args| split(ed, args, false, Content::ReadOnly))
        .doc("Split, and edit a file read-only"),
    splitting("sf[ind]", |ed, args| split(ed, args, false, Content::InPath))
        .needs_argument()
        .doc("Split, and edit a file in 'path'"),
    closing("clo[se]", |ed, args| close::close(ed, numbered(ed, args), args.bang)).doc("Close a window"),
    closing("hid[e]", |ed, args| close::remove(ed, numbered(ed, args), Disposal::Hide))
        .doc("Close a window and keep its buffer loaded"),
    closing("on[ly]", only).doc("Close all other windows"),
    ExCommand::new("pc[lose]", close_preview).bang().doc("Close the preview window"),
    splitting("ped[it]", edit_in_preview).doc("Edit a file in the preview window"),
    ExCommand::new("res[ize]", resize)
        .range(Windows)
        .argument()
        .doc("Set a window's height, or with :vertical its width"),
    ExCommand::new("winc[md]", window_command)
        .range(Number)
        .count()
        .needs_argument()
        .protects(key_len)
        .doc("Run a CTRL-W command"),
    ExCommand::new("windo", in_each)
        .range(Windows)
        .whole_line()
        .needs_argument()
        .completes("command")
        .doc("Run a command in each window"),
];

/// The window that the count names, or else the current one.
pub fn numbered(ed: &Editor, args: &Args) -> WindowId {
    let windows = ed.tab().windows();
    count(args).map_or(ed.current, |number| windows[number.clamp(1, windows.len()) - 1])
}

pub fn split(ed: &mut Editor, args: &Args, vertical: bool, content: Content) -> Result {
    let (edit, text) = edit_of(ed, args)?;
    // Two windows on one list of errors would be of no use.
    let is_list = &*ed.get(opt::BUFTYPE) == "quickfix" && ed.modifiers.tab.is_none();
    let content = if is_list && content == Content::Same { Content::Blank } else { content };
    if let Some(place) = files::terminal_named(ed, text)? {
        windows::split(ed, Split::by_modifiers(ed, vertical, count(args)))?;
        return neovim::edit(ed, &place, false);
    }
    let name = if content == Content::InPath {
        files::find_in_path(ed, text, 1)?
    } else {
        files::file_name(ed, text, BrowseFor::Open)?
    };
    windows::split(ed, Split::by_modifiers(ed, vertical, count(args)))?;
    let (window, old) = (ed.current, ed.window().buffer);
    if name.is_empty() && content != Content::Blank {
        editing::run_command(ed, &edit.options)?;
    } else {
        editing::edit_after_split(ed, &name, &edit)?;
        // The window that was split gets the new file as its alternate one.
        if let Some(previous) = ed.tab().previous.filter(|_| {
            !name.is_empty() && !ed.modifiers.keep_alt && ed.current == window && ed.window().buffer != old
        }) {
            ed.windows[previous].alternate = Some(ed.window().buffer);
        }
    }
    if content == Content::ReadOnly {
        ed.set(opt::READONLY, true);
    }
    Ok(())
}

fn only(ed: &mut Editor, args: &Args) -> Result {
    windows::enter(ed, numbered(ed, args))?;
    close::close_others(ed, args.bang)
}

fn close_preview(ed: &mut Editor, args: &Args) -> Result {
    if let Some(window) = ed.popup_for(Role::Preview) {
        ed.close_popup(window, None);
    }
    windows::preview(ed).map_or(Ok(()), |window| close::close(ed, window, args.bang))
}

fn edit_in_preview(ed: &mut Editor, args: &Args) -> Result {
    let (edit, text) = edit_of(ed, args)?;
    let name = files::file_name(ed, text, BrowseFor::Open)?;
    preview::in_preview(ed, |ed| if name.is_empty() { Ok(()) } else { editing::edit_file(ed, &name, &edit) })
}

fn resize(ed: &mut Editor, args: &Args) -> Result {
    let (window, axis) = (numbered(ed, args), if ed.modifiers.vertical { Axis::Width } else { Axis::Height });
    let (old, number) = (windows::text_size(&ed.windows[window], axis), |text: &[u8]| {
        text.split_number().map_or(0, |number| number.0)
    });
    let size = match args.text {
        [b'+', rest @ ..] => old.saturating_add(number(rest)),
        [b'-', rest @ ..] => old.saturating_sub(number(rest)),
        b"" => usize::MAX,
        text => number(text),
    };
    windows::set_size(ed, window, axis, size);
    Ok(())
}

/// The key may be a bar.
fn key_len(text: &[u8]) -> usize {
    let count = text.span(|byte| byte.is_ascii_digit() || byte == b' ');
    (count + if matches!(text.at(count), b'g' | 7) { 2 } else { 1 }).min(text.len())
}

fn window_command(ed: &mut Editor, args: &Args) -> Result {
    match key::typing(args.text).collect::<Vec<_>>()[..] {
        [first, second] if matches!(first.as_char(), Some('g' | '\x07')) => {
            window_keys::run_after_g(ed, second, count(args))
        }
        [only] if only.as_char() != Some('g') => window_keys::run(ed, only, count(args)),
        _ => bail!(474, "Invalid argument"),
    }
}

fn in_each(ed: &mut Editor, args: &Args) -> Result {
    let numbered = ed
        .tab()
        .windows()
        .into_iter()
        .zip(1..)
        .filter(|(_, number)| args.addresses == 0 || args.range.contains(*number));
    for_each(ed, numbered.collect(), args.text, |ed, (window, _)| {
        windows::enter(ed, window).map(|()| ed.current == window)
    })
}
