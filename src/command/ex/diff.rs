//! The commands and functions of diff mode.

use super::Addresses::Number;
use super::{Args, ExCommand};
use crate::action::display::{binding, diff};
use crate::action::files::picking;
use crate::action::workspace::buffers;
use crate::action::workspace::buffers::editing;
use crate::action::workspace::windows::{self, Split};
use crate::base::bytes::cat;
use crate::base::error::{Result, err, invalid_range};
use crate::command::builtin::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::diff::{self as comparing, Hunk, Options, unified};
use crate::engine::script::{Value, dict};
use crate::engine::text::Text;
use crate::os::path;
use crate::protocol::BrowseFor;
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
        .range(Number)
        .zero()
        .completes("diff_buffer")
        .doc("Take a difference from another buffer"),
    ExCommand::new("diffpu[t]", |e, a| copy(e, a, true))
        .range(Number)
        .zero()
        .completes("diff_buffer")
        .doc("Give a difference to another buffer"),
    ExCommand::new("sync[bind]", sync_bind).doc("Give all windows with 'scrollbind' the same top line"),
];

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("diff(list<string>, list<string>, ?dict): any", compare, "How two lists of lines differ"),
    Builtin::new("diff_filler(lnum): number", filler, "The filler rows above a line"),
    Builtin::new(
        "diff_hlID(lnum, number): number",
        highlight,
        "The highlight group that diff mode gives a place",
    ),
];

fn off(editor: &mut Editor, args: &Args) -> Result {
    if args.bang {
        editor.stop_comparing();
    } else if editor.get(opt::DIFF) {
        editor.window_mut().leave_diff_mode();
    }
    if !editor.tab().windows().into_iter().any(|id| editor.windows[id].options.get(opt::DIFF)) {
        let kinds = editor.get(opt::SCROLLOPT);
        let others: Vec<&str> = kinds.split(',').filter(|kind| *kind != "hor").collect();
        editor.set(opt::SCROLLOPT, others.join(",").as_str());
    }
    Ok(())
}

fn split(editor: &mut Editor, args: &Args) -> Result {
    let name = picking::file_argument(editor, args.text, BrowseFor::Open, b"")?;
    beside(editor, |editor| {
        if name.is_empty() { Ok(()) } else { editing::edit_after_split(editor, &name, &Default::default()) }
    })
}

/// Compares with a new window that `fill` gives its text.
fn beside(editor: &mut Editor, fill: impl FnOnce(&mut Editor) -> Result) -> Result {
    let old = editor.current;
    windows::split(editor, Split::by_modifiers(editor, editor.has_item(opt::DIFFOPT, "vertical"), None))?;
    fill(editor)?;
    diff::start(editor)?;
    if editor.windows.get(old).is_some() {
        editor.in_window(old, diff::start)?;
        diff::line_up_with(editor, old);
    }
    Ok(())
}

fn patch(editor: &mut Editor, args: &Args) -> Result {
    let (file, name) =
        (picking::file_argument(editor, args.text, BrowseFor::Open, b"")?, editor.buffer().name.clone());
    let text = diff::patched(editor, &path::full(&file))?;
    beside(editor, |editor| {
        editing::edit_file(editor, b"", &Default::default())?;
        editor.buffer_mut().reset_text(text);
        if name.is_empty() { Ok(()) } else { buffers::rename(editor, &cat!(name, ".new")) }
    })
}

fn update(editor: &mut Editor, _: &Args) -> Result {
    editor.forget_diffs();
    editor.update_diffs();
    Ok(())
}

fn copy(editor: &mut Editor, args: &Args, puts: bool) -> Result {
    if args.range.last > editor.last_line() + 1 {
        return Err(invalid_range());
    }
    diff::copy(editor, (args.addresses > 0).then_some(args.range), args.text, puts)
}

fn sync_bind(editor: &mut Editor, _: &Args) -> Result {
    binding::level(editor);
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
    let group = editor.diff_side(editor.window()).and_then(|side| {
        let inline = side.changes(line).into_iter().find(|(cols, _)| cols.contains(&col));
        inline.map(|(_, group)| group).or(side.line_group(line))
    });
    Ok(group.map_or(0, |name| usize::from(editor.group(name).0)).into())
}

fn compare(_: &mut Editor, args: Arguments) -> Result<Value> {
    let text = |index| {
        args.list(index)?
            .to_vec()
            .iter()
            .map(|line| line.to_str().map(|it| it.to_vec()))
            .collect::<Result<Text>>()
    };
    let (old, new, asked) = (text(0)?, text(1)?, args.dict(2)?);
    let mut items = Vec::new();
    for flag in ["iblank", "icase", "indent-heuristic", "iwhite", "iwhiteall", "iwhiteeol"] {
        items.extend(asked.flag(flag)?.then(|| flag.to_string()));
    }
    items.extend(asked.get("algorithm").and_then(|name| Some(format!("algorithm:{}", name.to_str().ok()?))));
    let options = Options::parse(items.iter().map(String::as_str));
    let context = asked.number("context")?.unwrap_or(0).max(0) as usize;
    let mut hunks = comparing::hunks(&old, &new, &options);
    hunks.retain(|hunk| !(options.ignores_blank && comparing::is_blank([&old, &new], hunk)));
    let indices = |([from, to], _): (Hunk, &[Hunk])| {
        dict! { "from_idx" => from.start - 1, "from_count" => from.len(), "to_idx" => to.start - 1, "to_count" => to.len() }
    };
    match asked.string("output")?.as_deref() {
        None | Some(b"unified") => Ok(unified::write_hunks(&old, &new, &hunks, context).into()),
        Some(b"indices") => {
            Ok(unified::with_context(&hunks, context, old.line_count()).into_iter().map(indices).collect())
        }
        Some(other) => Err(err!(106, "Unsupported diff output format").about(other)),
    }
}
