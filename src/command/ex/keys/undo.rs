//! The commands for the undo tree.

use std::time::Duration;

use crate::action::edit::undo;
use crate::action::edit::undo::Distance;
use crate::base::bytes::Scan;
use crate::base::error::{Result, bail, invalid_argument};
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::command::ex::Addresses::Number;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::changes::undo::Step;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("u[ndo]", undo)
        .range(Number)
        .count()
        .zero()
        .doc("Undo, or go to the state after a numbered change"),
    ExCommand::new("red[o]", |e, _| step(e, Forward)).doc("Redo"),
    ExCommand::new("undoj[oin]", join).doc("Make the next change part of the last"),
    ExCommand::new("undol[ist]", list).doc("List the ends of the branches of the undo tree"),
    ExCommand::new("ea[rlier]", |e, a| travel(e, a, Backward))
        .argument()
        .doc("Go back by changes, time or writes"),
    ExCommand::new("lat[er]", |e, a| travel(e, a, Forward))
        .argument()
        .doc("Go forward by changes, time or writes"),
];

/// Having nothing to undo is no error in a script.
fn step(editor: &mut Editor, direction: Direction) -> Result {
    undo::step(editor, direction, 1).or_else(|error| editor.report(error))
}

fn undo(editor: &mut Editor, args: &Args) -> Result {
    if args.addresses == 0 { step(editor, Backward) } else { undo::go_to(editor, args.range.last) }
}

fn join(editor: &mut Editor, _: &Args) -> Result {
    if !editor.buffer_mut().undo.reopen() {
        bail!(790, "undojoin is not allowed after undo");
    }
    Ok(())
}

fn list(editor: &mut Editor, _: &Args) -> Result {
    let tree = &editor.buffer().undo;
    let depth =
        |seq: &usize| std::iter::successors(tree.steps.get(seq), |step| tree.steps.get(&step.parent)).count();
    let leaves = tree.steps.iter().filter(|(_, step)| step.children.is_empty() || step.write.is_some());
    let row = |(seq, step): (&usize, &Step)| {
        let saved = step.write.map(|write| format!("{write:5}")).unwrap_or_default();
        format!("{:33}{saved}", format!("{seq:6} {:7}  {}", depth(seq), undo::age(step.time)))
            .trim_end()
            .to_owned()
    };
    let rows: Vec<String> = leaves.map(row).collect();
    if rows.is_empty() {
        editor.message("Nothing to undo");
        return Ok(());
    }
    editor.print_title("number changes  when               saved");
    rows.iter().for_each(|row| editor.print_line(row));
    Ok(())
}

fn travel(editor: &mut Editor, args: &Args, direction: Direction) -> Result {
    let (count, unit) = if args.text.is_empty() {
        (1, args.text)
    } else {
        args.text.split_number().ok_or_else(|| invalid_argument(args.text))?
    };
    let time = |seconds: u64| Distance::Time(Duration::from_secs(seconds.saturating_mul(count as u64)));
    let distance = match unit {
        b"" => Distance::Changes(count),
        b"s" => time(1),
        b"m" => time(60),
        b"h" => time(60 * 60),
        b"d" => time(24 * 60 * 60),
        b"f" => Distance::Writes(count.max(1)),
        _ => return Err(invalid_argument(args.text)),
    };
    undo::travel(editor, direction, distance)
}
