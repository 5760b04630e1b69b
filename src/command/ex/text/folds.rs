//! The Ex commands for folds.

use crate::action::display::folds;
use crate::base::error::Result;
use crate::command::ex::Addresses::{CursorLine, WholeFile};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("fo[ld]", |e, a| folds::create(e, a.range))
        .range(CursorLine)
        .in_sandbox()
        .doc("Fold lines"),
    ExCommand::new("foldo[pen]", |e, a| folds::set(e, a.range, false, a.bang))
        .range(CursorLine)
        .bang()
        .doc("Open one level of folds, or with ! all"),
    ExCommand::new("foldc[lose]", |e, a| folds::set(e, a.range, true, a.bang))
        .range(CursorLine)
        .bang()
        .doc("Close one level of folds, or with ! all"),
    ExCommand::new("foldd[oopen]", |e, a| on_lines(e, a, false))
        .range(WholeFile)
        .whole_line()
        .needs_argument()
        .doc("Run a command on the lines that are not in a closed fold"),
    ExCommand::new("folddoc[losed]", |e, a| on_lines(e, a, true))
        .range(WholeFile)
        .whole_line()
        .needs_argument()
        .doc("Run a command on the lines that are in a closed fold"),
];

fn on_lines(editor: &mut Editor, args: &Args, closed: bool) -> Result {
    editor.update_folds();
    let lines = args
        .range
        .into_iter()
        .filter(|&line| editor.window().folds.closed_at(line).is_some() == closed)
        .collect();
    super::global::on_each(editor, lines, args.text)
}
