//! Asking about folds.

use crate::action::display::folds;
use crate::base::error::Result;
use crate::base::pos::LineRange;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::state::opt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "foldclosed(lnum): number",
        |e, a| Ok(closed(e, a)?.map_or(-1, |fold| fold.first as i64).into()),
        "The first line of the closed fold at a line",
    ),
    Builtin::new(
        "foldclosedend(lnum): number",
        |e, a| Ok(closed(e, a)?.map_or(-1, |fold| fold.last as i64).into()),
        "The last line of the closed fold at a line",
    ),
    Builtin::new("foldlevel(lnum): number", level, "How many folds a line is in"),
    Builtin::new("foldtext(): string", text, "The usual text for a closed fold"),
    Builtin::new("foldtextresult(lnum): string", text_from, "What the closed fold at a line shows"),
];

fn closed(editor: &mut Editor, args: Arguments) -> Result<Option<LineRange>> {
    editor.update_folds();
    Ok(editor.window().folds.closed_at(args.line(editor, 0)?))
}

fn level(editor: &mut Editor, args: Arguments) -> Result<Value> {
    editor.update_folds();
    let level = editor.window().folds.level_at(args.line(editor, 0)?);
    Ok(if editor.get(opt::FOLDENABLE) { level.map_or(-1, |level| level as i64) } else { 0 }.into())
}

fn text(editor: &mut Editor, _: Arguments) -> Result<Value> {
    let line = |name| editor.script.get_vim(name).to_number().map(|line| line.max(0) as usize);
    let fold = LineRange::new(line("foldstart")?, line("foldend")?);
    Ok(if fold.first == 0 {
        Vec::new()
    } else {
        folds::default_text(editor, fold, &editor.script.get_vim("folddashes").to_str()?)
    }
    .into())
}

/// `v:foldstart` is the line that was asked about, also in the middle of a fold.
fn text_from(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(fold) = closed(editor, args)? else { return Ok("".into()) };
    let first = args.line(editor, 0)?;
    Ok(editor.fold_text(LineRange::new(first, fold.last)).into())
}
