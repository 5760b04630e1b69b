//! Namespaces and extended marks. Rows count from 0 here.

use super::types::{Wire, field};
use super::{Subject, check_keys, declare, invalid};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::id::BufferId;
use crate::base::pos::{END_OF_LINE, LineRange, Pos};
use crate::editor::Editor;
use crate::engine::changes::anchored::ranges::Edge;
use crate::engine::changes::change::Lean;
use crate::engine::script::{Dict, Funcref, Str, Value, dict};
use crate::engine::text::Text;
use crate::state::display::extmarks::{Chunks, Decoration, Extmark, TextPlace};
use crate::state::display::highlight::GroupId;

pub const METHODS: Subject = declare! {
    nvim_create_namespace(name: Str) -> i64 = |ed, name| Ok(namespace_named(ed, name)), "The number of a namespace";
    nvim_get_namespaces() -> Dict =
        |ed| Ok(ed.api.namespaces.iter().zip(1i64..).filter(|it| !it.0.is_empty()).collect()), "The namespaces with names";
    nvim_buf_set_extmark(buffer: BufferId, ns_id: i64, line: i64, col: i64, opts: Dict) -> i64 = set, "Make or move a mark";
    nvim_buf_del_extmark(buffer: BufferId, ns_id: i64, id: i64) -> bool =
        |ed, buffer, namespace, id| check(ed, namespace).map(|()| ed.buffers[buffer].extmarks.remove(namespace, id)),
        "Delete a mark";
    nvim_buf_get_extmark_by_id(buffer: BufferId, ns_id: i64, id: i64, opts: Dict) -> Vec<Value> = by_id, "Where a mark is";
    nvim_buf_get_extmarks(buffer: BufferId, ns_id: i64, start: Value, end: Value, opts: Dict) -> Vec<Value> =
        between, "The marks between two places";
    nvim_buf_add_highlight(buffer: BufferId, ns_id: i64, hl_group: Str, line: i64, col_start: i64, col_end: i64) -> i64 =
        add_highlight, "Colour a part of a line";
    nvim_buf_clear_namespace(buffer: BufferId, ns_id: i64, line_start: i64, line_end: i64) -> () = clear, "Delete marks in some lines";
    nvim_buf_clear_highlight(buffer: BufferId, ns_id: i64, line_start: i64, line_end: i64) -> () = clear, "Like nvim_buf_clear_namespace()";
    nvim_buf_set_virtual_text(buffer: BufferId, src_id: i64, line: i64, chunks: Vec<Value>, opts: Dict) -> i64 =
        set_virtual_text, "Show text after a line";
    nvim_set_decoration_provider(ns_id: i64, opts: Dict) -> () = set_provider, "Be called for what is about to be drawn";
};

const PLACE_KEYS: &str = "id end_row end_line end_col right_gravity end_right_gravity strict ephemeral";
const KEYS: &str = "id end_row end_line end_col right_gravity end_right_gravity strict ephemeral hl_group hl_eol hl_mode priority \
    virt_text virt_text_pos virt_text_win_col virt_text_hide virt_lines virt_lines_above virt_lines_leftcol \
    sign_text sign_hl_group number_hl_group line_hl_group cursorline_hl_group";
const DEFAULT_PRIORITY: i64 = 4096;

fn namespace_named(ed: &mut Editor, name: Str) -> i64 {
    let all = &mut ed.api.namespaces;
    let index = all.iter().position(|known| *known == name && !name.is_empty()).unwrap_or(all.len());
    all.extend((index == all.len()).then_some(name));
    index as i64 + 1
}

fn check(ed: &Editor, namespace: i64) -> Result {
    (1..=ed.api.namespaces.len() as i64)
        .contains(&namespace)
        .then_some(())
        .ok_or_else(|| invalid("Invalid ns_id"))
}

fn group(ed: &mut Editor, given: &Value) -> Result<GroupId> {
    match given {
        Value::Number(id) => Ok(GroupId(u16::try_from(*id).unwrap_or(0))),
        Value::Str(name) if name.is_empty() => Ok(GroupId::default()),
        name => ed.highlights.intern(&name.to_str()?.to_string()),
    }
}

pub fn chunks(ed: &mut Editor, given: &Value) -> Result<Chunks> {
    let mut chunk = |chunk: &Value| match Vec::<Value>::read(chunk).as_deref() {
        Some([Value::Str(text), groups @ ..]) if groups.len() < 2 => {
            let names = groups.iter().flat_map(|one| Vec::read(one).unwrap_or_else(|| vec![one.clone()]));
            Ok((text.clone(), names.map(|name| group(ed, &name)).collect::<Result<_>>()?))
        }
        _ => Err(invalid("Chunk is not an array with one or two strings")),
    };
    given.as_list()?.to_vec().iter().map(&mut chunk).collect()
}

fn decoration(ed: &mut Editor, options: &Dict) -> Result<Option<Box<Decoration>>> {
    let is_look = |entry: &(Str, Value)| !PLACE_KEYS.split(' ').any(|key| entry.0 == key);
    let details: Dict = options.entries().into_iter().filter(is_look).collect();
    if details.is_empty() {
        return Ok(None);
    }
    let lines = field::<Vec<Value>>(ed, options, "virt_lines")?.unwrap_or_default();
    let mut it = Decoration {
        highlight: options.get("hl_group").map(|name| group(ed, &name)).transpose()?,
        to_edge: options.flag("hl_eol")?,
        priority: field(ed, options, "priority")?.unwrap_or(DEFAULT_PRIORITY),
        text: options.get("virt_text").map(|text| chunks(ed, &text)).transpose()?.unwrap_or_default(),
        lines: lines.iter().map(|line| chunks(ed, line)).collect::<Result<_>>()?,
        lines_above: options.flag("virt_lines_above")?,
        ..Decoration::default()
    };
    it.text_place = match (
        field::<i64>(ed, options, "virt_text_win_col")?,
        options.string("virt_text_pos")?.as_deref(),
    ) {
        (Some(col), _) => TextPlace::Column(col.clamp(0, 10_000) as usize),
        (_, None | Some(b"eol")) => TextPlace::AfterLine,
        (_, Some(b"overlay")) => TextPlace::Over,
        (_, Some(b"right_align")) => TextPlace::Right,
        _ => return Err(invalid("virt_text_pos: invalid value")),
    };
    if let Some(text) = options.string("sign_text")? {
        let padding = 2usize
            .checked_sub(chars::str_cells(&text))
            .ok_or_else(|| invalid("sign_text is not a valid value"))?;
        it.sign.attributes.push(("text", [&text[..], &b"  "[..padding]].concat()));
    }
    for (key, attribute) in [
        ("sign_hl_group", "texthl"),
        ("number_hl_group", "numhl"),
        ("line_hl_group", "linehl"),
        ("cursorline_hl_group", "culhl"),
    ] {
        let id = options.get(key).map(|name| group(ed, &name)).transpose()?;
        it.sign.attributes.extend(
            id.and_then(|id| ed.highlights.group(id)).map(|group| (attribute, group.name.clone().into())),
        );
    }
    details.insert("priority", it.priority);
    Ok(Some(Box::new(Decoration { details, ..it })))
}

/// A column of -1 is the end of the line.
fn place(text: &Text, [row, col]: [i64; 2], strict: bool, names: [&str; 2]) -> Result<Pos> {
    let outside = |name: &str| invalid(format!("{name} value outside range"));
    let last = text.line_count();
    let line = usize::try_from(row)
        .ok()
        .filter(|row| *row <= last || !strict)
        .ok_or_else(|| outside(names[0]))?
        .min(last)
        + 1;
    let length = if line <= last { text.line(line).len() } else { 0 };
    let col = if col == -1 { Some(length) } else { usize::try_from(col).ok() };
    Ok(Pos::new(
        line,
        col.filter(|col| *col <= length || !strict).ok_or_else(|| outside(names[1]))?.min(length),
    ))
}

fn set(ed: &mut Editor, buffer: BufferId, namespace: i64, row: i64, col: i64, options: Dict) -> Result<i64> {
    check(ed, namespace).and_then(|()| check_keys(&options, KEYS))?;
    let (text, strict) = (ed.buffers[buffer].text(), field(ed, &options, "strict")?.unwrap_or(true));
    let lean = |key, usual| {
        field(ed, &options, key)
            .map(|right| right.map_or(usual, |right| if right { Lean::Right } else { Lean::Left }))
    };
    let start = Edge {
        pos: place(text, [row, col], strict, ["line", "col"])?,
        lean: lean("right_gravity", Lean::Right)?,
    };
    let end = match (
        field(ed, &options, "end_row")?.or(field(ed, &options, "end_line")?),
        field(ed, &options, "end_col")?,
    ) {
        (None, None) => None,
        (end_row, end_col) => {
            Some(place(text, [end_row.unwrap_or(row), end_col.unwrap_or(0)], strict, ["end_row", "end_col"])?)
        }
    };
    let (end_lean, id) = (lean("end_right_gravity", Lean::Left)?, field::<i64>(ed, &options, "id")?);
    if id.is_some_and(|id| id <= 0) {
        return Err(invalid("id is not a positive integer"));
    }
    let decoration = decoration(ed, &options)?;
    let is_ephemeral = options.flag("ephemeral")?;
    if is_ephemeral && ed.api.ephemeral.is_none() {
        return Err(invalid("An ephemeral mark can only be set by a decoration provider"));
    }
    let (name, end) =
        ((namespace, id.filter(|_| !is_ephemeral)), end.map(|pos| Edge { pos, lean: end_lean }));
    let id = ed.buffers[buffer].extmarks.set(name, start, end, decoration);
    ed.api.ephemeral.iter_mut().filter(|_| is_ephemeral).for_each(|all| all.push((buffer, namespace, id)));
    Ok(id)
}

fn set_provider(ed: &mut Editor, namespace: i64, callbacks: Dict) -> Result {
    check(ed, namespace).and_then(|()| check_keys(&callbacks, "on_start on_buf on_win on_line on_end"))?;
    callbacks
        .keys()
        .iter()
        .try_for_each(|key| field::<Funcref>(ed, &callbacks, &key.to_string()).map(drop))?;
    ed.api.providers.retain(|old| old.0 != namespace);
    ed.api.providers.extend((!callbacks.is_empty()).then_some((namespace, callbacks)));
    Ok(())
}

/// Its row and column, and perhaps its details.
fn describe(mark: &Extmark, with_details: bool) -> Vec<Value> {
    let start = mark.start.pos;
    let details = with_details.then(|| {
        let details: Dict = mark.value.iter().flat_map(|it| it.details.entries()).collect();
        details.insert("right_gravity", Value::Bool(mark.start.lean == Lean::Right));
        if let Some(end) = mark.end {
            details.insert("end_row", end.pos.line - 1);
            details.insert("end_col", end.pos.col);
            details.insert("end_right_gravity", Value::Bool(end.lean == Lean::Right));
        }
        details.into()
    });
    [(start.line - 1).into(), start.col.into()].into_iter().chain(details).collect()
}

fn by_id(ed: &mut Editor, buffer: BufferId, namespace: i64, id: i64, options: Dict) -> Result<Vec<Value>> {
    check(ed, namespace).and_then(|()| check_keys(&options, "details"))?;
    let (marks, with_details) = (&ed.buffers[buffer].extmarks.marks, options.flag("details")?);
    Ok(marks.get((namespace, id)).map(|mark| describe(&mark, with_details)).unwrap_or_default())
}

fn between(
    ed: &mut Editor,
    buffer: BufferId,
    namespace: i64,
    start: Value,
    end: Value,
    options: Dict,
) -> Result<Vec<Value>> {
    check(ed, namespace).and_then(|()| check_keys(&options, "details limit"))?;
    let (marks, with_details) = (&ed.buffers[buffer].extmarks.marks, options.flag("details")?);
    let far = |index: i64| usize::try_from(index).unwrap_or(END_OF_LINE / 2);
    let bound = |given: &Value| match (given, <[i64; 2]>::read(given)) {
        (_, Some([row, col])) => Ok(Pos::new(far(row) + 1, far(col))),
        (Value::Number(index @ (-1 | 0)), _) => Ok(Pos::new(far(*index) + 1, far(*index))),
        (Value::Number(id), _) => marks
            .get((namespace, *id))
            .map(|mark| mark.start.pos)
            .ok_or_else(|| invalid(format!("No mark with requested id: {id}"))),
        _ => Err(invalid("Position must be a mark id Integer or position Array")),
    };
    let own = marks.between(bound(&start)?, bound(&end)?).filter(|mark| mark.name.0 == namespace);
    let described =
        own.map(|mark| [mark.name.1.into()].into_iter().chain(describe(&mark, with_details)).collect());
    Ok(described.take(far(options.number("limit")?.unwrap_or(-1))).collect())
}

fn clear(ed: &mut Editor, buffer: BufferId, namespace: i64, start: i64, end: i64) -> Result {
    let first = usize::try_from(start).map_err(|_| invalid("Line number outside range"))? + 1;
    let marks = &mut ed.buffers[buffer].extmarks;
    let inside = marks.marks.starting_in(LineRange::new(first, usize::try_from(end).unwrap_or(usize::MAX)));
    let doomed: Vec<_> =
        inside.iter().map(|mark| mark.name).filter(|name| namespace < 0 || name.0 == namespace).collect();
    doomed.into_iter().for_each(|(namespace, id)| _ = marks.remove(namespace, id));
    Ok(())
}

/// For the older methods, to which namespace 0 means a new one, and which ignore a line past the end.
fn decorate(
    ed: &mut Editor,
    buffer: BufferId,
    namespace: i64,
    start: [i64; 2],
    end: Option<[i64; 2]>,
    look: Dict,
) -> Result<i64> {
    let namespace = if namespace == 0 { namespace_named(ed, Str::EMPTY) } else { namespace };
    let (decoration, text) = (decoration(ed, &look)?, ed.buffers[buffer].text());
    let within = |given| place(text, given, false, ["Line number", "Column"]);
    let (start, end) = (within(start)?, end.map(within).transpose()?);
    if start.line <= text.line_count() {
        ed.buffers[buffer].extmarks.set(
            (namespace, None),
            Edge { pos: start, lean: Lean::Right },
            end.map(|pos| Edge { pos, lean: Lean::Left }),
            decoration,
        );
    }
    Ok(namespace)
}

fn add_highlight(
    ed: &mut Editor,
    buffer: BufferId,
    namespace: i64,
    group: Str,
    row: i64,
    start: i64,
    end: i64,
) -> Result<i64> {
    let end = if end < 0 { [row.saturating_add(1), 0] } else { [row, end] };
    decorate(ed, buffer, namespace, [row, start], Some(end), dict! { "hl_group" => group })
}

fn set_virtual_text(
    ed: &mut Editor,
    buffer: BufferId,
    namespace: i64,
    row: i64,
    text: Vec<Value>,
    _: Dict,
) -> Result<i64> {
    decorate(ed, buffer, namespace, [row, 0], None, dict! { "virt_text" => text.into_value() })
}
