//! The commands for tab pages.

use super::windows::{Content, split};
use super::{count, for_each};
use crate::action::workspace::windows::tabs;
use crate::base::bytes::Scan;
use crate::base::error::{Result, invalid_argument, invalid_range};
use crate::command::ex::Addresses::{Number, Tabs};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;

const fn opening(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).bang().range(Tabs).zero().completes("file")
}

const fn on_tab(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).bang().range(Tabs).zero().argument()
}

pub const COMMANDS: &[ExCommand] = &[
    opening("tabnew", |ed, args| open(ed, args, Content::Blank)).doc("Open a tab page"),
    opening("tabe[dit]", |ed, args| open(ed, args, Content::Blank)).doc("Edit a file in a new tab page"),
    opening("tabf[ind]", |ed, args| open(ed, args, Content::InPath))
        .needs_argument()
        .doc("Edit a file in 'path' in a new tab page"),
    on_tab("tabc[lose]", close).doc("Close a tab page"),
    on_tab("tabo[nly]", only).doc("Close all other tab pages"),
    on_tab("tabn[ext]", next).doc("Go to the next tab page, or to one by its number"),
    on_tab("tabp[revious]", previous).range(Number).doc("Go to the previous tab page"),
    on_tab("tabN[ext]", previous).range(Number).doc("Like :tabprevious"),
    ExCommand::new("tabr[ewind]", |ed, _| tabs::go(ed, 0)).doc("Go to the first tab page"),
    ExCommand::new("tabfir[st]", |ed, _| tabs::go(ed, 0)).doc("Go to the first tab page"),
    ExCommand::new("tabl[ast]", |ed, _| tabs::go(ed, ed.tabs.len() - 1)).doc("Go to the last tab page"),
    on_tab("tabm[ove]", move_tab).doc("Move the tab page to after another"),
    ExCommand::new("tabd[o]", in_each)
        .range(Tabs)
        .whole_line()
        .needs_argument()
        .completes("command")
        .doc("Run a command in each tab page"),
];

fn open(ed: &mut Editor, args: &Args, content: Content) -> Result {
    ed.modifiers.tab = count(args).or(ed.modifiers.tab).or(Some(ed.tab_index + 1));
    split(ed, &Args { addresses: 0, ..args.clone() }, false, content)
}

/// The tab page that the argument or the range names, or else the current one.
fn number(ed: &Editor, args: &Args, least: usize) -> Result<usize> {
    let current = ed.tab_index + 1;
    let whole = |text: &[u8]| {
        if text.is_empty() {
            Some(1)
        } else {
            text.split_number().filter(|split| split.1.is_empty()).map(|split| split.0)
        }
    };
    let number = match args.text {
        b"" => {
            let goes_left = least == 0 && args.whole.trim_ascii_start().starts_with(b"-");
            return count(args)
                .unwrap_or(current)
                .checked_sub(goes_left.into())
                .filter(|number| *number >= least)
                .ok_or_else(invalid_range);
        }
        b"$" => Some(ed.tabs.len()),
        b"#" => tabs::previous_index(ed).map(|index| index + 1),
        [b'+', rest @ ..] => whole(rest).filter(|by| *by > 0).and_then(|by| current.checked_add(by)),
        // Moving to the left goes to before a tab page, which is after the one before that.
        [b'-', rest @ ..] => {
            whole(rest).filter(|by| *by > 0).and_then(|by| current.checked_sub(by)?.checked_sub(1 - least))
        }
        text => whole(text),
    };
    number
        .filter(|number| (least..=ed.tabs.len()).contains(number))
        .ok_or_else(|| invalid_argument(args.text))
}

fn only(ed: &mut Editor, args: &Args) -> Result {
    if ed.modal.command_window.is_some() {
        return close(ed, args);
    }
    tabs::go(ed, number(ed, args, 1)? - 1)?;
    tabs::close_others(ed, args.bang)
}

fn next(ed: &mut Editor, args: &Args) -> Result {
    let is_plain = args.addresses == 0 && args.text.is_empty();
    tabs::go(ed, if is_plain { (ed.tab_index + 1) % ed.tabs.len() } else { number(ed, args, 1)? - 1 })
}

fn previous(ed: &mut Editor, args: &Args) -> Result {
    let steps = match args.text.split_number() {
        Some((steps @ 1.., b"")) => steps,
        _ if args.text.is_empty() => {
            Some(count(args).unwrap_or(1)).filter(|steps| *steps > 0).ok_or_else(invalid_range)?
        }
        _ => return Err(invalid_argument(args.text)),
    };
    tabs::go(ed, (ed.tab_index + ed.tabs.len() - steps % ed.tabs.len()) % ed.tabs.len())
}

fn move_tab(ed: &mut Editor, args: &Args) -> Result {
    let after =
        if args.addresses == 0 && args.text.is_empty() { ed.tabs.len() } else { number(ed, args, 0)? };
    tabs::reorder(ed, ed.tab_index, after - usize::from(after > ed.tab_index));
    Ok(())
}

fn in_each(ed: &mut Editor, args: &Args) -> Result {
    let ids = ed
        .tabs
        .iter()
        .zip(1..)
        .filter(|(_, number)| args.addresses == 0 || args.range.contains(*number))
        .map(|(tab, _)| tab.id)
        .collect();
    crate::action::workspace::windows::leave_pinned(ed, args.bang)?;
    for_each(ed, ids, args.text, |ed, id| match ed.tabs.iter().position(|tab| tab.id == id) {
        Some(index) => tabs::go(ed, index).map(|()| true),
        None => Ok(false),
    })
}

fn close(ed: &mut Editor, args: &Args) -> Result {
    // In the command-line window it ends that window alone.
    if ed.modal.command_window.is_some() {
        return ed.call_command("close", Args::default());
    }
    tabs::close(ed, number(ed, args, 1)? - 1, args.bang)
}
