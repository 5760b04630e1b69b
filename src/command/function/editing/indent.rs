//! Functions that tell how far to indent.

use crate::action::edit::layout::{indent, reindent};
use crate::base::error::Result;
use crate::base::pos::Line;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::state::State;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "shiftwidth(?number): number",
        |e, a| Ok(indent::shift_width(e, a.count(0)?).into()),
        "The cells of one shift",
    ),
    Builtin::new(
        "cindent(lnum): number",
        |e, a| indent_by(e, a, |state, line| reindent::c_indent(state, line).unwrap_or(0)),
        "The indent that 'cindent' gives a line",
    ),
    Builtin::new(
        "lispindent(lnum): number",
        |e, a| indent_by(e, a, reindent::lisp_indent),
        "The indent that 'lisp' gives a line",
    ),
];

fn indent_by(editor: &mut Editor, args: Arguments, indenter: fn(&State, Line) -> usize) -> Result<Value> {
    let line = args.line(editor, 0)?;
    Ok(if editor.text().all().contains(line) { indenter(editor, line) as i64 } else { -1 }.into())
}
