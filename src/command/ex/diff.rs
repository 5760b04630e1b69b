//! The commands and functions of diff mode.

use super::Addresses::CursorLine;
use super::{Args, ExCommand};
use crate::action::buffers::editing;
use crate::action::diff;
use crate::action::files::expand;
use crate::action::windows::{self, Split};
use crate::base::error::Result;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::state::diffs::Marking;
use crate::state::events::Event;
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("difft[his]", |e, _| diff::start(e)).doc("Put this window in diff mode"),
    ExCommand::new("diffo[ff]", off).bang().doc("End diff mode in this window, or with ! in all"),
    ExCommand::new("diffs[plit]", split)
        .needs_argument()
        .completes("file")
        .doc("Compare with a file in a new window"),
    ExCommand::new("dif[fupdate]", update).bang().doc("Compare again"),
    ExCommand::new("diffg[et]", |e, a| copy(e, a, false))
        .range(CursorLine)
        .zero()
        .completes("buffer")
        .doc("Take a difference from another buffer"),
    ExCommand::new("diffpu[t]", |e, a| copy(e, a, true))
        .range(CursorLine)
        .zero()
        .completes("buffer")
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
    diff::start(editor)?;
    windows::split(editor, Split::by_modifiers(editor, editor.has_item(opt::DIFFOPT, "vertical"), None))?;
    editing::edit_file(editor, &name, &Default::default())?;
    diff::start(editor)
}

fn update(editor: &mut Editor, _: &Args) -> Result {
    editor.diffs = Default::default();
    editor.update_diffs();
    editor.fire(Event::DiffUpdated)
}

fn copy(editor: &mut Editor, args: &Args, puts: bool) -> Result {
    diff::copy(editor, (args.addresses > 0).then_some(args.range), args.text, puts)
}

fn sync_bind(editor: &mut Editor, _: &Args) -> Result {
    let top = editor.window().view.top;
    for id in editor.tab().windows() {
        editor.in_window(id, |editor| {
            editor.get(opt::SCROLLBIND).then(|| crate::action::scroll::set_top(editor, top))
        });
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
