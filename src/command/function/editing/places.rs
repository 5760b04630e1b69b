//! Marks, jumps, changes, the undo tree and the state of searches.

use std::time::UNIX_EPOCH;

use crate::action::navigation::search;
use crate::base::error::{Result, err};
use crate::base::pos::{Direction, Pos};
use crate::base::{error, pos};
use crate::command::function::{Arguments, Builtin, workspace};
use crate::editor::Editor;
use crate::engine::changes::undo::{Seq, UndoTree};
use crate::engine::pattern::Pattern;
use crate::engine::script::{Dict, List, Value, dict, list};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "getmarklist(?buffer): list<dict<any>>",
        marks,
        "The marks of a buffer, or those of all files",
    ),
    Builtin::new(
        "getjumplist(?number, ?number): list<any>",
        jumps,
        "A window's jump list, and the place in it",
    ),
    Builtin::new("getchangelist(?buffer): list<any>", changes, "A buffer's change list, and the place in it"),
    Builtin::new(
        "changenr(): number",
        |e, _| Ok(e.buffer().undo.current.into()),
        "The number of the latest change",
    ),
    Builtin::new("undotree(?buffer): dict<any>", undo_tree, "The undo tree"),
    Builtin::new("getcharsearch(): dict<any>", char_search, "The last f, F, t or T"),
    Builtin::new("setcharsearch(dict): void", set_char_search, "Set what ; and , repeat"),
    Builtin::new(
        "searchcount(?dict): dict<any>",
        search_count,
        "Which match the cursor is at, and how many there are",
    ),
];

fn marks(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(buffer) = (if args.has(0) { args.buffer(editor, 0)? } else { Some(editor.buffer().id) }) else {
        return Ok(List::new().into());
    };
    let names: Vec<char> = if args.has(0) {
        ('a'..='z').chain("'\"[]^.<>".chars()).collect()
    } else {
        ('A'..='Z').chain('0'..='9').collect()
    };
    let describe = |name: char| {
        let place = editor.mark_in(buffer, name)?;
        let col = (place.pos.col + 1).min(pos::END_OF_LINE);
        let entry = dict! { "mark" => format!("'{name}"), "pos" => list![place.buffer.0, place.pos.line, col, place.pos.off] };
        if !args.has(0) {
            entry.insert("file", &editor.buffers.get(place.buffer)?.name);
        }
        Some(entry)
    };
    Ok(names.into_iter().filter_map(describe).collect())
}

fn describe(pos: Pos) -> Dict {
    dict! { "lnum" => pos.line, "col" => pos.col, "coladd" => pos.off }
}

fn jumps(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let is_stack = editor.jumps_are_stack();
    let Some(window) = workspace::windows::window_in_tab(editor, args.number(0)?, args.number(1)?) else {
        return Ok(List::new().into());
    };
    let jumps = &mut editor.windows[window].jumps;
    jumps.drop_duplicates(is_stack);
    let entries = jumps.places.iter().map(|place| {
        let entry = describe(place.pos);
        entry.insert("bufnr", place.buffer.0);
        entry
    });
    Ok(list![entries.collect::<Value>(), jumps.index].into())
}

fn changes(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(buffer) = (if args.has(0) { args.buffer(editor, 0)? } else { Some(editor.buffer().id) }) else {
        return Ok(List::new().into());
    };
    let changes = &editor.buffers[buffer].marks.changes;
    let index = if buffer == editor.buffer().id {
        editor.window().change_index
    } else {
        editor.buffers[buffer].visit_by(editor.current).and_then(|visit| visit.change_index)
    }
    .unwrap_or(changes.len());
    Ok(list![changes.iter().copied().map(describe).collect::<Value>(), index].into())
}

fn seconds(tree: &UndoTree, seq: Seq) -> usize {
    tree.steps
        .get(&seq)
        .and_then(|step| step.time.duration_since(UNIX_EPOCH).ok())
        .map_or(0, |time| time.as_secs() as usize)
}

/// The steps that redo would take, starting with the last of `siblings`. The others are its `alt`.
fn branch(tree: &UndoTree, siblings: &[Seq]) -> List {
    let (entries, mut siblings) = (List::new(), siblings);
    while let Some((&seq, others)) = siblings.split_last() {
        let (step, entry) = (&tree.steps[&seq], dict! { "seq" => seq, "time" => seconds(tree, seq) });
        let redone_next = tree.children(tree.current).last();
        let is_newest = step.children.is_empty() && (seq == tree.current || tree.leads_to(seq));
        [("newhead", is_newest), ("curhead", redone_next == Some(&seq))]
            .into_iter()
            .filter(|flag| flag.1)
            .for_each(|flag| entry.insert(flag.0, 1));
        step.write.into_iter().for_each(|write| entry.insert("save", write));
        if !others.is_empty() {
            entry.insert("alt", branch(tree, others));
        }
        entries.push(entry);
        siblings = &step.children;
    }
    entries
}

fn undo_tree(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let buffer = if args.has(0) { args.buffer(editor, 0)? } else { Some(editor.buffer().id) };
    let Some(buffer) = buffer else { return Err(err!(158, "Invalid buffer name").about(&args.string(0)?)) };
    let tree = &editor.buffers[buffer].undo;
    let applied = std::iter::successors(tree.steps.get(&tree.current), |step| tree.steps.get(&step.parent));
    Ok(dict! {
        "seq_last" => tree.last,
        "seq_cur" => tree.current,
        "time_cur" => seconds(tree, tree.current),
        "save_last" => tree.writes,
        "save_cur" => applied.filter_map(|step| step.write).next().unwrap_or(0),
        "synced" => usize::from(!tree.is_open()),
        "entries" => branch(tree, &tree.first_steps),
    }
    .into())
}

fn char_search(editor: &mut Editor, _: Arguments) -> Result<Value> {
    let search = &editor.search.character;
    Ok(dict! { "char" => &search.target, "forward" => usize::from(search.direction.is_forward()), "until" => usize::from(search.until) }.into())
}

fn set_char_search(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (wanted, search) = (args.dict(0)?, &mut editor.search.character);
    search.target = wanted.string("char")?.map_or(search.target.clone(), |text| text.to_vec());
    search.direction =
        wanted.number("forward")?.map_or(search.direction, |forward| Direction::forward_if(forward != 0));
    search.until = wanted.number("until")?.map_or(search.until, |until| until != 0);
    Ok(Value::default())
}

fn search_count(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let wanted = if args.has(0) { args.dict(0)? } else { Dict::new() };
    let limit = wanted.number("maxcount")?.unwrap_or(99).max(0) as usize;
    let pattern = match (wanted.string("pattern")?, editor.search.patterns.last()) {
        (Some(source), _) if !source.is_empty() => Pattern::cached(&source, editor.pattern_flags())?,
        (None, _) if let Some(preview) = &editor.search.preview => preview.pattern.clone(),
        (None, Some(saved)) => editor.compile_saved(saved)?,
        _ => return Ok(Dict::new().into()),
    };
    let pos = match wanted.get("pos").map(|pos| pos.as_list().map(List::to_vec)).transpose()?.as_deref() {
        Some([line, col, _]) => {
            Pos::new(line.to_number()?.max(0) as usize, (col.to_number()?.max(1) - 1) as usize)
        }
        Some(_) => {
            return Err(error::invalid_argument(b"List format should be [lnum, col, off]"));
        }
        None => editor.cursor(),
    };
    let (current, total, is_inside) =
        search::count_matches(editor, &pattern, pos, if limit == 0 { usize::MAX } else { limit })?;
    let incomplete = if limit > 0 && total > limit { 2 } else { 0 };
    Ok(dict! { "current" => current, "total" => total, "exact_match" => usize::from(is_inside), "incomplete" => incomplete, "maxcount" => limit }.into())
}
