//! The commands and functions of diff mode.

use super::Addresses::CursorLine;
use super::{Args, ExCommand};
use crate::action::buffers;
use crate::action::buffers::editing;
use crate::action::display::diff;
use crate::action::files::{expand, read};
use crate::action::navigation::scroll;
use crate::action::windows::{self, Split};
use crate::base::bytes::cat;
use crate::base::error::{Result, err};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::os::path;
use crate::state::display::diffs::Marking;
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("difft[his]", |e, _| diff::start(e)).doc("Put this window in diff mode"),
    ExCommand::new("diffo[ff]", off).bang().doc("End diff mode in this window, or with ! in all"),
    ExCommand::new("diffs[plit]", split).completes("file").doc("Compare with a file in a new window"),
    ExCommand::new("diffp[atch]", patch)
        .needs_argument()
        .completes("file")
        .doc("Compare with a copy that a patch is applied to"),
    ExCommand::new("dif[fupdate]", update).bang().doc("Compare again"),
    ExCommand::new("diffg[et]", |e, a| copy(e, a, false))
        .range(CursorLine)
        .zero()
        .completes("diff_buffer")
        .doc("Take a difference from another buffer"),
    ExCommand::new("diffpu[t]", |e, a| copy(e, a, true))
        .range(CursorLine)
        .zero()
        .completes("diff_buffer")
        .doc("Give a difference to another buffer"),
    ExCommand::new("sync[bind]", sync_bind).doc("Give all windows with 'scrollbind' the same top line"),
];

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("diff_filler(lnum): number", filler, "The filler rows above a line"),
    Builtin::new(
        "diff_hlID(lnum, number): number",
        highlight,
        "The highlight group that diff mode gives a place",
    ),
];

fn off(editor: &mut Editor, args: &Args) -> Result {
    if args.bang {
        editor.tab_mut().hidden_diffs.clear();
    }
    let windows = if args.bang { editor.tab().windows() } else { vec![editor.current] };
    for window in windows {
        if editor.windows[window].options.get(opt::DIFF) {
            editor.in_window(window, |editor| diff::stop(editor));
        }
    }
    Ok(())
}

fn split(editor: &mut Editor, args: &Args) -> Result {
    let name = expand::one_name(editor, args.text)?;
    beside(editor, |editor| {
        if name.is_empty() { Ok(()) } else { editing::edit_file(editor, &name, &Default::default()) }
    })
}

/// Compares with a new window that `fill` gives its text.
fn beside(editor: &mut Editor, fill: impl FnOnce(&mut Editor) -> Result) -> Result {
    let old = editor.current;
    windows::split(editor, Split::by_modifiers(editor, editor.has_item(opt::DIFFOPT, "vertical"), None))?;
    fill(editor)?;
    diff::start(editor)?;
    if editor.windows.get(old).is_some() { editor.in_window(old, diff::start) } else { Ok(()) }
}

fn patch(editor: &mut Editor, args: &Args) -> Result {
    const PATCH: &str = "system('patch -o ' .. shellescape(v:fname_out) .. ' ' .. shellescape(v:fname_in) .. ' < ' .. shellescape(v:fname_diff))";
    let (patch, own, name) = (
        path::full(&expand::one_name(editor, args.text)?),
        editor.get(opt::PATCHEXPR),
        editor.buffer().name.clone(),
    );
    let setter = editor.setter(opt::PATCHEXPR.0).filter(|_| !own.is_empty());
    editor.script.set_vim("fname_diff", patch);
    let output = editor.through_files(
        &[("fname_in", &editor.text().clone())],
        if own.is_empty() { PATCH } else { &own }.as_bytes(),
        setter,
    )?;
    let decoded = output
        .filter(|output| !output.is_empty())
        .and_then(|output| read::decode(editor, &mut &output[..], &Default::default()).ok());
    let text = decoded.ok_or_else(|| err!(816, "Cannot read patch output"))?.text;
    beside(editor, |editor| {
        editing::edit_file(editor, b"", &Default::default())?;
        editor.buffer_mut().reset_text(text);
        if name.is_empty() { Ok(()) } else { buffers::rename(editor, &cat!(name, ".new")) }
    })
}

fn update(editor: &mut Editor, _: &Args) -> Result {
    editor.diffs = Default::default();
    editor.update_diffs();
    Ok(())
}

fn copy(editor: &mut Editor, args: &Args, puts: bool) -> Result {
    diff::copy(editor, (args.addresses > 0).then_some(args.range), args.text, puts)
}

fn sync_bind(editor: &mut Editor, _: &Args) -> Result {
    let top = editor.window().view.top;
    for id in editor.tab().windows() {
        editor.in_window(id, |editor| editor.get(opt::SCROLLBIND).then(|| scroll::set_top(editor, top)));
    }
    Ok(())
}

fn filler(editor: &mut Editor, args: Arguments) -> Result<Value> {
    editor.update_diffs();
    let line = args.line(editor, 0)?;
    Ok(editor.diff_side(editor.window()).map_or(0, |side| side.filler(line)).into())
}

fn highlight(editor: &mut Editor, args: Arguments) -> Result<Value> {
    editor.update_diffs();
    let (line, col) = (args.line(editor, 0)?, args.count(1)?.saturating_sub(1));
    let group =
        editor.diff_side(editor.window()).and_then(|side| side.marking(line)).map(|marking| match marking {
            Marking::Added => "DiffAdd",
            Marking::Changed(cols) if cols.contains(&col) => "DiffText",
            Marking::Changed(_) => "DiffChange",
        });
    Ok(group.map_or(0, |name| usize::from(editor.group(name).0)).into())
}
