//! Functions that ask which syntax items a place is in.

use crate::base::error::Result;
use crate::base::pos::Pos;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Value, list};
use crate::engine::syntax::Span;
use crate::state::opt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("synID(lnum, number, bool): number", id, "The group of the syntax item at a place"),
    Builtin::new(
        "synconcealed(lnum, number): list<any>",
        concealed,
        "Whether the syntax conceals a place, and with what",
    ),
    Builtin::new("synstack(lnum, number): list<number>", stack, "The groups of all syntax items at a place"),
];

/// The place that the arguments name, if it is in the text or just past the end of a line.
fn place(ed: &Editor, args: Arguments) -> Result<Option<Pos>> {
    let (line, column) = (args.line(ed, 0)?, args.count(1)?);
    Ok((ed.text().all().contains(line) && (1..=ed.text().line(line).len() + 1).contains(&column))
        .then(|| Pos::new(line, column - 1)))
}

fn span_at(ed: &Editor, pos: Pos) -> Span {
    ed.syntax()
        .spans(ed.surroundings().syntax_subject(), pos.line)
        .iter()
        .find(|span| span.end > pos.col)
        .copied()
        .unwrap_or_default()
}

fn id(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let span = place(ed, args)?
        .filter(|pos| pos.col < ed.text().line(pos.line).len())
        .map(|pos| span_at(ed, pos))
        .unwrap_or_default();
    Ok(if args.flag(2)? { span.shown } else { span.group }.into())
}

fn stack(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let around = ed.surroundings();
    Ok(place(ed, args)?
        .into_iter()
        .flat_map(|pos| ed.syntax().stack_at(around.syntax_subject(), pos.line, pos.col))
        .collect())
}

fn concealed(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let level = ed.get(opt::CONCEALLEVEL);
    let span = place(ed, args)?.filter(|_| level > 0).map(|pos| span_at(ed, pos)).unwrap_or_default();
    let usual = ed
        .get(opt::LISTCHARS)
        .split(',')
        .find_map(|item| item.strip_prefix("conceal:")?.chars().next())
        .unwrap_or(' ');
    let stand_in =
        span.conceal_char.or((level == 1).then_some(usual)).filter(|_| span.is_concealed && level < 3);
    Ok(list![span.is_concealed, stand_in.map(String::from).unwrap_or_default(), span.serial].into())
}
