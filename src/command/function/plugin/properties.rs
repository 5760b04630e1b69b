//! Adding, finding and removing text properties.

use super::property_types;
use crate::action::display::properties::{self, AtStart, Wanted};
use crate::base::error::{Result, bail, err, invalid_range};
use crate::base::id::BufferId;
use crate::base::pos::{Direction, Line, LineRange, Pos};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::changes::anchored::properties::{Align, Label, Property};
use crate::engine::script::{Dict, Value, dict};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("prop_add(number, number, dict): number", add, "Attach a property to some text"),
    Builtin::new("prop_add_list(dict, list)", add_list, "Attach a property to several stretches of text"),
    Builtin::new("prop_clear(number, ?number, ?dict)", clear, "Remove all properties from lines"),
    Builtin::new(
        "prop_find(dict, ?string): dict<any>",
        find,
        "The next or the previous property of a type or id",
    ),
    Builtin::new("prop_list(number, ?dict): list<dict<any>>", list, "The properties in lines"),
    Builtin::new(
        "prop_remove(dict, ?number, ?number): number",
        remove,
        "Remove the properties of a type or id",
    ),
];

fn buffer(ed: &Editor, options: &Dict) -> Result<BufferId> {
    Ok(property_types::buffer(ed, options.get("bufnr").as_ref())?.unwrap_or(ed.buffer().id))
}

fn kind(ed: &Editor, buffer: BufferId, options: &Dict) -> Result<usize> {
    let name = options.string("type")?.ok_or_else(|| err!(965, "Missing property type name"))?;
    properties::type_named(ed, &name, buffer)
}

fn checked_id(id: i64) -> Result<i64> {
    if id.unsigned_abs() > i32::MAX as u64 {
        bail!(1510, "Value too large: {id}");
    }
    Ok(id)
}

fn label(options: &Dict, col: i64) -> Result<Option<Label>> {
    let Some(text) = options.string("text")? else { return Ok(None) };
    let (align, padding) = (options.string("text_align")?, options.number("text_padding_left")?.unwrap_or(0));
    match () {
        () if ["length", "end_col", "end_lnum"].iter().any(|key| options.contains(key)) => {
            bail!(1305, "Cannot use \"length\", \"end_col\" and \"end_lnum\" with \"text\"")
        }
        () if col != 0 && align.is_some() => bail!(1294, "Can only use text_align when column is zero"),
        () if col != 0 && padding > 0 => bail!(1296, "Can only use left padding when column is zero"),
        () if padding < 0 => bail!(475, "Invalid value for argument text_padding_left"),
        () => {}
    }
    let align = match align {
        None if col == 0 => Align::After,
        None => Align::Inline,
        Some(name) => match Align::NAMED.into_iter().find(|known| name == known.0) {
            Some((_, align)) => align,
            None => bail!(475, "Invalid value for argument text_align: {name}"),
        },
    };
    let wraps = match options.string("text_wrap")? {
        Some(name) if name != "wrap" && name != "truncate" => {
            bail!(475, "Invalid value for argument text_wrap: {name}")
        }
        name => name.is_some_and(|name| name == "wrap"),
    };
    Ok(Some(Label { text: text.to_vec(), align, padding: padding as usize, wraps }))
}

/// `prop_add()` in a buffer. Gives the id.
pub fn add_to(ed: &mut Editor, buffer: BufferId, line: i64, col: i64, options: &Dict) -> Result<i64> {
    let (last, length) = (options.number("end_lnum")?.unwrap_or(line), options.number("length")?);
    let end = length
        .map(|length| col.saturating_add(length))
        .or(options.number("end_col")?)
        .unwrap_or(if last == line { col } else { 1 });
    let faults = [
        ("end_lnum", last < line),
        ("length", length.is_some_and(|length| length < 0 || last > line)),
        ("end_col", end <= 0 && options.contains("end_col")),
    ];
    let label = label(options, col)?;
    if col < 0 || col == 0 && label.is_none() {
        bail!(964, "Invalid column number: {col}");
    }
    let kind = kind(ed, buffer, options)?;
    if let Some((key, _)) = faults.into_iter().find(|fault| fault.1) {
        bail!(475, "Invalid value for argument {key}");
    }
    let id = checked_id(options.number("id")?.unwrap_or(0))?;
    match label {
        Some(label) => properties::place_label(ed, buffer, kind, label, [line, col]),
        None => properties::place(ed, buffer, kind, id, [line, col], [last, end]).map(|()| id),
    }
}

fn add(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let options = args.dict(2)?;
    add_to(ed, buffer(ed, &options)?, args.number(0)?, args.number(1)?, &options).map(Value::from)
}

fn add_list(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (options, places) = (args.dict(0)?, args.list(1)?);
    if places.is_null() {
        bail!(1298, "Non-NULL List required for argument 2");
    }
    let buffer = buffer(ed, &options)?;
    let (kind, usual_id) = (kind(ed, buffer, &options)?, checked_id(options.number("id")?.unwrap_or(0))?);
    for item in places.to_vec() {
        if item.as_list()?.is_null() {
            bail!(714, "List required");
        }
        let numbers = item.as_list()?.items().iter().map(Value::to_number).collect::<Result<Vec<_>>>()?;
        let [first @ (1..), start @ (1..), last @ (1..), end @ (1..), ref id @ ..] = numbers[..] else {
            bail!(474, "Invalid argument")
        };
        let id = checked_id(id.first().copied().unwrap_or(usual_id))?;
        properties::place(ed, buffer, kind, id, [first, start], [last, end])?;
    }
    Ok(().into())
}

fn lines(first: i64, last: i64) -> Result<LineRange> {
    if first < 1 || last < 1 {
        Err(invalid_range())
    } else {
        Ok(LineRange::new(first as usize, last as usize))
    }
}

fn clear(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let buffer = buffer(ed, &property_types::options(args, 2)?)?;
    ed.buffers[buffer].properties.clear(lines(args.number(0)?, args.number_or(1, args.number(0)?)?)?);
    Ok(().into())
}

/// `None` if its type was deleted.
fn describe(ed: &Editor, property: &Property, line: Option<Line>) -> Option<Dict> {
    let kind = Some(&ed.property_types[property.kind]).filter(|kind| !kind.name.is_empty())?;
    let info = dict! {"start" => property.starts, "end" => property.ends, "type" => &kind.name, "type_bufnr" => kind.buffer.map_or(0, |buffer| buffer.0)};
    info.insert("col", property.cols.start + 1);
    line.into_iter().for_each(|line| info.insert("lnum", line));
    let Some(label) = &property.label else {
        info.insert("length", property.cols.len());
        info.insert("id", property.id);
        return Some(info);
    };
    info.insert("text", &label.text);
    let align = Align::NAMED.into_iter().find(|named| named.1 == label.align && named.1 != Align::After);
    let extras = [
        ("col", property.floats(), 0.into()),
        ("text_align", align.is_some(), align.map_or("", |named| named.0).into()),
        ("text_wrap", label.wraps, Value::from("wrap")),
        ("text_padding_left", label.padding > 0, label.padding.into()),
    ];
    extras.into_iter().filter(|extra| extra.1).for_each(|(key, _, value)| info.insert(key, value));
    Some(info)
}

/// The properties that the `id`, `type`, `types` and `both` of a call pick.
fn wanted(ed: &Editor, buffer: BufferId, options: &Dict) -> Result<Wanted> {
    if options.contains("type") && options.contains("types") {
        bail!(1295, "Cannot specify both 'type' and 'types'");
    }
    let names = options.get("types").map_or(Ok(options.get("type").into_iter().collect()), |types| {
        types.as_list().map(|list| list.to_vec())
    })?;
    let kinds = names
        .iter()
        .map(|name| properties::type_named(ed, &name.to_str()?, buffer))
        .collect::<Result<Vec<_>>>()?;
    match (options.number("id")?, kinds.is_empty(), options.flag("both")?) {
        (None, true, _) => bail!(968, "Need at least one of 'id' or 'type'"),
        (None, _, true) | (_, true, true) => bail!(860, "Need 'id' and 'type' or 'types' with 'both'"),
        (id, _, both) => Ok(Wanted { id, kinds, both }),
    }
}

fn find(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (options, direction) = (args.present_dict(0)?, args.string(1)?);
    if args.has(1) && !matches!(direction.first(), Some(b'f' | b'b')) {
        bail!(474, "Invalid argument");
    }
    let buffer = &ed.buffers[buffer(ed, &options)?];
    let (line, col) = match options.number("lnum")? {
        Some(line) => (line.max(0) as usize, options.number("col")?.unwrap_or(1).max(1) as usize - 1),
        None => {
            (ed.cursor().line, options.number("col")?.map_or(ed.cursor().col, |col| col.max(1) as usize - 1))
        }
    };
    if !buffer.text().all().contains(line) {
        return Err(invalid_range());
    }
    let (wanted, direction) =
        (wanted(ed, buffer.id, &options)?, Direction::forward_if(!direction.starts_with(b"b")));
    let at_start = if options.flag("skipstart")? { AtStart::Skip } else { AtStart::Take };
    let found = properties::find(&buffer.properties, &wanted, Pos::new(line, col), direction, at_start);
    Ok(found.and_then(|(line, property)| describe(ed, property, Some(line))).unwrap_or_default().into())
}

fn list(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (first, options) = (args.number(0)?, args.dict(1)?);
    let last = match options.get("end_lnum") {
        Some(Value::Number(last)) => Some(last),
        Some(_) => bail!(889, "Number required"),
        None => None,
    };
    let buffer = &ed.buffers[buffer(ed, &options)?];
    let (count, filter) = (buffer.text().line_count() as i64, |key| {
        options.get(key).map(|list| list.as_list().map(|list| list.to_vec())).transpose()
    });
    let range = lines(first, last.map_or(first, |last| if last < 0 { count + 1 + last } else { last }))?;
    let (types, ids) = (filter("types")?.unwrap_or_default(), filter("ids")?.unwrap_or_default());
    let kinds = types
        .iter()
        .map(|name| match name {
            Value::Str(name) => properties::type_named(ed, name, buffer.id),
            _ => Err(err!(928, "String required")),
        })
        .collect::<Result<Vec<_>>>()?;
    if ids.iter().any(|id| !matches!(id, Value::Number(_))) {
        bail!(889, "Number required");
    }
    if first > count || range.count() == 0 {
        return Err(invalid_range());
    }
    let all = buffer
        .properties
        .in_lines(range)
        .flat_map(|(line, properties)| properties.iter().map(move |one| (line, one)));
    let picked = all.filter(|(_, one)| {
        (kinds.is_empty() || kinds.contains(&one.kind)) && (ids.is_empty() || ids.contains(&one.id.into()))
    });
    Ok(picked.filter_map(|(line, one)| describe(ed, one, last.map(|_| line))).collect())
}

fn remove(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let options = args.dict(0)?;
    let range = if args.has(1) {
        lines(args.number(1)?, args.number_or(2, args.number(1)?)?)?
    } else {
        LineRange::new(1, Line::MAX)
    };
    let buffer = buffer(ed, &options)?;
    let (wanted, each_line) =
        (wanted(ed, buffer, &options)?, if options.flag("all")? { usize::MAX } else { 1 });
    Ok(properties::remove(&mut ed.buffers[buffer].properties, &wanted, range, each_line).into())
}
