//! Aligning lines, and redoing their white space.

use crate::action::edit::check_size;
use crate::action::edit::layout::{format, indent};
use crate::action::options;
use crate::base::bytes::{Scan, is_white};
use crate::base::chars;
use crate::base::error::{Result, bail, invalid_argument};
use crate::base::interrupt;
use crate::base::pos::Pos;
use crate::command::ex::Addresses::{CursorLine, WholeFile};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::changes::change::{Change, Manner, Replacements};
use crate::engine::line::columns;
use crate::engine::line::columns::Tabs;
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("le[ft]", |e, a| align(e, a, None))
        .range(CursorLine)
        .argument()
        .modifies()
        .doc("Give lines an indent"),
    ExCommand::new("ce[nter]", |e, a| align(e, a, Some(2)))
        .range(CursorLine)
        .argument()
        .modifies()
        .doc("Centre lines"),
    ExCommand::new("ri[ght]", |e, a| align(e, a, Some(1)))
        .range(CursorLine)
        .argument()
        .modifies()
        .doc("Align lines at the right"),
    ExCommand::new("ret[ab]", retab)
        .range(WholeFile)
        .bang()
        .argument()
        .modifies()
        .doc("Redo white space for a new tab width"),
];

/// The indent is the free room divided by `share`, or with no share the argument itself.
fn align(editor: &mut Editor, args: &Args, share: Option<usize>) -> Result {
    let given = args.text.split_number().map_or(0, |(number, _)| number);
    let width = [given, format::text_width(editor), 80].into_iter().find(|&width| width > 0).unwrap_or(0);
    editor.save_for_undo(args.range)?;
    for line in args.range {
        let (text, tabs) = (editor.text().line(line).skip_white().trim_white_end(), editor.buffer().tabs());
        let cells = match share {
            None => given,
            Some(_) if text.is_empty() => continue,
            Some(1) => (0..=width.saturating_sub(text.len() / 4))
                .rev()
                .find(|&cells| columns::advance(text, cells, &tabs) <= width)
                .unwrap_or(0),
            Some(share) => width.saturating_sub(columns::width(text, &tabs)) / share,
        };
        indent::set(editor, line, cells)?;
    }
    editor.touch(Pos::new(args.range.first, 0));
    let start = editor.first_non_blank(editor.cursor().line);
    editor.set_cursor(start);
    Ok(())
}

fn retab(editor: &mut Editor, args: &Args) -> Result {
    let (only_indent, widths) = match args.text.split_word() {
        (b"-indentonly", widths) => (true, widths),
        _ => (false, args.text),
    };
    let wanted = String::from_utf8_lossy(widths).into_owned();
    if wanted.parse::<i64>().is_ok_and(|width| width < 0) {
        bail!(487, "Argument must be positive");
    } else if !wanted.is_empty()
        && !wanted.split(',').all(|width| width.parse::<usize>().is_ok_and(|width| width < 10_000))
    {
        return Err(invalid_argument(args.text));
    }
    let (old, keeps_stops) = (editor.buffer().tabs(), matches!(&*wanted, "" | "0"));
    let new = if keeps_stops { old.clone() } else { Tabs::new(8, &wanted) };
    let (expands, cell) = (editor.get(opt::EXPANDTAB), editor.fix_wanted_col());
    let mut changes = Replacements::new(Manner::Rewrite);
    for line in args.range {
        interrupt::check()?;
        let text = editor.text().line(line);
        check_size(columns::width(text, &old), 1)?;
        let (redone, kept) = text.split_at(if only_indent { text.white_len() } else { text.len() });
        let retabbed = [&retabbed(redone, &old, &new, expands, args.bang), kept].concat();
        // White space with a tab is written anew, even if it comes out the same.
        if retabbed != text || redone.contains(&b'\t') {
            changes.push_in_line(line, 0..text.len(), &retabbed);
        }
    }
    if !changes.is_empty() {
        let buffer = editor.buffer().id;
        editor.apply(buffer, Change::Bytes(changes))?;
    }
    if !keeps_stops {
        let name = if wanted.contains(',') || !editor.get(opt::VARTABSTOP).is_empty() {
            "vartabstop"
        } else {
            "tabstop"
        };
        options::set(editor, format!("l:{name}").as_bytes(), &wanted.to_string().into())?;
    }
    editor.window_mut().cursor = editor.pos_at_cell(editor.cursor().line, cell);
    Ok(())
}

/// Only runs of white space that have a tab are redone, unless `also_spaces`.
fn retabbed(mut line: &[u8], old: &Tabs, new: &Tabs, expands: bool, also_spaces: bool) -> Vec<u8> {
    let (mut out, mut cell) = (Vec::with_capacity(line.len()), 0);
    while !line.is_empty() {
        let (run, rest) =
            line.split_at(if is_white(line[0]) { line.white_len() } else { chars::cluster_len(line) });
        let end = columns::advance(run, cell, old);
        let redone = if expands { b" ".repeat(end - cell) } else { new.fill(cell, end) };
        let applies = run.contains(&b'\t')
            || also_spaces && run.len() > 1 && is_white(run[0]) && redone.len() < run.len();
        out.extend(if applies { &redone } else { run });
        (line, cell) = (rest, end);
    }
    out
}
