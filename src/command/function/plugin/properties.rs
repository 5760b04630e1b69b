//! Adding, finding and removing text properties.

use super::property_types;
use crate::base::error::{Result, bail, err, invalid_range};
use crate::base::id::BufferId;
use crate::base::pos::{Line, LineRange};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::anchored::properties::{Label, Property};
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

/// A property of the type and id that `options` give, with no place yet.
fn template(ed: &Editor, buffer: BufferId, options: &Dict) -> Result<Property> {
    let kind = property_types::find(
        ed,
        &options.string("type")?.ok_or_else(|| err!(965, "Missing property type name"))?,
        buffer,
    )?;
    Ok(Property {
        id: options.number("id")?.unwrap_or(0),
        kind,
        grows: ed.property_types[kind].grows,
        ..Property::default()
    })
}

/// Attaches a property from a line and column up to another, all counted from 1.
fn place(ed: &mut Editor, id: BufferId, property: &Property, [first, start, last, end]: [i64; 4]) -> Result {
    let buffer = &mut ed.buffers[id];
    if !buffer.loaded {
        bail!(275, "Cannot add text property to unloaded buffer");
    }
    if let Some(wrong) = [first, last]
        .into_iter()
        .find(|&line| line < first.max(1) || line as usize > buffer.text().line_count())
    {
        bail!(966, "Invalid line number: {wrong}");
    }
    if start < 1 || start as usize > buffer.text().line(first as usize).len() + 1 {
        bail!(964, "Invalid column number: {start}");
    }
    for line in first..=last {
        let (starts, ends, past) = (line == first, line == last, buffer.text().line(line as usize).len() + 1);
        let from = if starts { start as usize - 1 } else { 0 };
        let cols = from..if ends { (end.max(1) as usize - 1).clamp(from, past) } else { past };
        buffer.properties.add(line as usize, Property { cols, starts, ends, ..property.clone() });
    }
    Ok(())
}

fn label(options: &Dict, col: i64) -> Result<Option<Box<Label>>> {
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
    let align = align.unwrap_or(if col == 0 { "after" } else { "" }.into());
    let known = ["", "after", "right", "below", "above"].into_iter().find(|known| align == known);
    let align = known.ok_or_else(|| err!(475, "Invalid value for argument text_align: {align}"))?;
    Ok(Some(Box::new(Label {
        text: text.to_vec(),
        align,
        padding: padding as usize,
        wraps: options.get("text_wrap") == Some("wrap".into()),
    })))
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
    let mut property = template(ed, buffer, options)?;
    if let Some((key, _)) = faults.into_iter().find(|fault| fault.1) {
        bail!(475, "Invalid value for argument {key}");
    }
    property.label = label;
    let (text, lines) = (ed.buffers[buffer].text(), ed.buffers[buffer].text().all());
    let lowest = || {
        ed.buffers[buffer]
            .properties
            .in_lines(lines)
            .flat_map(|line| line.1)
            .filter(|one| one.label.is_some())
            .map(|one| one.id)
            .min()
    };
    let start = if property.label.is_some() && col == 0 {
        text.line(line.max(0) as usize).len() as i64 + 1
    } else {
        col
    };
    if property.label.is_some() {
        property.id = lowest().unwrap_or(0) - 1;
    } else if property.id < 0 && lowest().is_some() {
        bail!(1293, "Cannot use a negative id after adding a textprop with text");
    }
    place(ed, buffer, &property, [line, start, last, end]).map(|()| property.id)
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
    let property = template(ed, buffer, &options)?;
    for item in places.to_vec() {
        if item.as_list()?.is_null() {
            bail!(714, "List required");
        }
        let numbers = item.as_list()?.items().iter().map(Value::to_number).collect::<Result<Vec<_>>>()?;
        let [first @ (1..), start @ (1..), last @ (1..), end @ (1..), ref id @ ..] = numbers[..] else {
            bail!(474, "Invalid argument")
        };
        place(
            ed,
            buffer,
            &Property { id: id.first().copied().unwrap_or(property.id), ..property.clone() },
            [first, start, last, end],
        )?;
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
    let buffer = buffer(ed, &args.dict(2)?)?;
    ed.buffers[buffer]
        .properties
        .retain(lines(args.number(0)?, args.number_or(1, args.number(0)?)?)?, |_| false);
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
    let extras = [
        ("col", !label.align.is_empty(), 0.into()),
        ("text_align", !matches!(label.align, "" | "after"), label.align.into()),
        ("text_wrap", label.wraps, Value::from("wrap")),
    ];
    extras.into_iter().filter(|extra| extra.1).for_each(|(key, _, value)| info.insert(key, value));
    Some(info)
}

/// The properties that the `id`, `type`, `types` and `both` of a call pick.
struct Wanted {
    id: Option<i64>,
    kinds: Vec<usize>,
    both: bool,
}

impl Wanted {
    fn new(ed: &Editor, buffer: BufferId, options: &Dict) -> Result<Wanted> {
        if options.contains("type") && options.contains("types") {
            bail!(1295, "Cannot specify both 'type' and 'types'");
        }
        let names = options.get("types").map_or(Ok(options.get("type").into_iter().collect()), |types| {
            types.as_list().map(|list| list.to_vec())
        })?;
        let kinds = names
            .iter()
            .map(|name| property_types::find(ed, &name.to_str()?, buffer))
            .collect::<Result<Vec<_>>>()?;
        match (options.number("id")?, kinds.is_empty(), options.flag("both")?) {
            (None, true, _) => bail!(968, "Need at least one of 'id' or 'type'"),
            (None, _, true) | (_, true, true) => bail!(860, "Need 'id' and 'type' or 'types' with 'both'"),
            (id, _, both) => Ok(Wanted { id, kinds, both }),
        }
    }

    fn picks(&self, property: &Property) -> bool {
        let (by_id, by_type) = (self.id == Some(property.id), self.kinds.contains(&property.kind));
        if self.both { by_id && by_type } else { by_id || by_type }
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
    let (wanted, skips, backward) =
        (Wanted::new(ed, buffer.id, &options)?, options.flag("skipstart")?, direction.starts_with(b"b"));
    let range = if backward { LineRange::new(1, line) } else { LineRange::new(line, Line::MAX) };
    let all = buffer
        .properties
        .in_lines(range)
        .flat_map(|(line, properties)| properties.iter().map(move |one| (line, one)));
    let fits = |&(own, one): &(Line, &Property)| {
        let is_under = own == line && (one.cols.contains(&col) || one.cols.start == col);
        let is_past = own != line || (one.cols.start < col) == backward;
        wanted.picks(one) && if is_under { !skips } else { is_past && one.starts }
    };
    let found = if backward { all.rev().find(fits) } else { all.into_iter().find(fits) };
    // Of a property that spans lines, the part where it starts is given.
    let first_part = |(line, one): (Line, &Property)| {
        let above = buffer.properties.in_lines(LineRange::new(1, line)).rev();
        let mut parts =
            above.flat_map(|(line, properties)| properties.iter().map(move |other| (line, other)));
        parts.find(|&(own, other)| {
            other.starts
                && if one.starts {
                    std::ptr::eq(one, other)
                } else {
                    own < line && !other.ends && (other.id, other.kind) == (one.id, one.kind)
                }
        })
    };
    Ok(found
        .and_then(first_part)
        .and_then(|(line, one)| describe(ed, one, Some(line)))
        .unwrap_or_default()
        .into())
}

fn list(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (first, options) = (args.number(0)?, args.dict(1)?);
    let (buffer, last) = (&ed.buffers[buffer(ed, &options)?], options.number("end_lnum")?);
    let (count, filter) = (buffer.text().line_count() as i64, |key| {
        options.get(key).map(|list| list.as_list().map(|list| list.to_vec())).transpose()
    });
    let range = lines(first, last.map_or(first, |last| if last < 0 { count + 1 + last } else { last }))?;
    let (types, ids) = (filter("types")?.unwrap_or_default(), filter("ids")?.unwrap_or_default());
    let kinds = types
        .iter()
        .map(|name| property_types::find(ed, &name.to_str()?, buffer.id))
        .collect::<Result<Vec<_>>>()?;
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
    let (wanted, all, mut removed) = (Wanted::new(ed, buffer, &options)?, options.flag("all")?, 0);
    let properties = &mut ed.buffers[buffer].properties;
    for line in properties.in_lines(range).map(|line| line.0).collect::<Vec<_>>() {
        let before = removed;
        properties.retain(LineRange::one(line), |one| {
            let goes = wanted.picks(one) && (all || removed == before);
            removed += usize::from(goes);
            !goes
        });
    }
    Ok(removed.into())
}
