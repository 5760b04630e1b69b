//! The options of a popup as a dictionary, both ways.

use std::time::{Duration, Instant};

use crate::action::display::properties;
use crate::base::bytes::Scan;
use crate::base::error::{Error, Result, err, invalid_argument};
use crate::base::id::WindowId;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::script::{Dict, Funcref, Value, dict, list};
use crate::protocol::Cell;
use crate::screen::overlay::float;
use crate::screen::scroll;
use crate::script;
use crate::state::display::floats::{
    Closing, Corner, Float, Kind, Popup, Reach, Sides, Tie, Trim, USUAL_ZINDEX,
};
use crate::state::{State, opt};

const POSITIONS: [(&str, Option<Corner>); 5] = [
    ("topleft", Some(Corner { is_bottom: false, is_right: false })),
    ("topright", Some(Corner { is_bottom: false, is_right: true })),
    ("botleft", Some(Corner { is_bottom: true, is_right: false })),
    ("botright", Some(Corner { is_bottom: true, is_right: true })),
    ("center", None),
];
const CLOSINGS: [(&str, Closing); 3] =
    [("none", Closing::Never), ("button", Closing::Button), ("click", Closing::Click)];
const SCROLLBAR_GROUPS: [&str; 2] = ["scrollbarhighlight", "thumbhighlight"];
const MAX_CELLS: i64 = 10_000;
const MAX_ZINDEX: i64 = 32_000;

/// Which options a function takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Place,
    All,
}

fn bad_value(key: &str, value: &Value) -> Error {
    err!(475, "Invalid value for argument {key}: {}", value.to_str().unwrap_or_default())
}

fn chosen<T: Copy>(given: &Dict, key: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
    let Some(word) = given.string(key)? else { return Ok(None) };
    let choice = choices.iter().find(|choice| word == choice.0);
    choice.map(|choice| Some(choice.1)).ok_or_else(|| bad_value(key, &word.into()))
}

fn name_of<T: PartialEq>(choices: &[(&'static str, T)], value: T) -> &'static str {
    choices.iter().find(|choice| choice.1 == value).map_or("", |choice| choice.0)
}

/// In Vim9 script a flag has to be one.
fn flag(ed: &Editor, given: &Dict, key: &str) -> Result<Option<bool>> {
    match given.get(key) {
        Some(Value::Number(number)) if ed.script.frame.is_vim9() && !(0..=1).contains(&number) => {
            Err(err!(1023, "Using a Number as a Bool: {number}"))
        }
        value => value.map(|value| Ok(value.to_number()? != 0)).transpose(),
    }
}

fn items(given: &Dict, key: &str) -> Result<Option<Vec<Value>>> {
    given.get(key).map(|list| Ok(list.as_list()?.to_vec())).transpose()
}

/// Checks the options that are `given`, and puts them in force. A bad one changes nothing.
pub fn apply(ed: &mut Editor, window: WindowId, given: &Dict, scope: Scope) -> Result {
    let Some(Float { kind: Kind::Popup(mut popup), mut trim, mut zindex, .. }) = ed.float(window).cloned()
    else {
        return Ok(());
    };
    popup.scrolled_for = None;
    read_place(ed, given, &mut popup)?;
    if scope == Scope::All {
        read_trim(given, &mut trim)?;
        read_look(ed, given, &mut popup)?;
        read_conduct(ed, given, &mut popup)?;
        zindex = given
            .number("zindex")?
            .map_or(zindex, |own| if own < 1 { USUAL_ZINDEX } else { own.min(MAX_ZINDEX) });
        set_window_options(ed, window, given)?;
    }
    let first_line = usize::try_from(popup.first_line).ok().filter(|&line| line > 0);
    let Some(float) = ed.float_mut(window) else { return Ok(()) };
    (float.kind, float.trim, float.zindex) = (Kind::Popup(popup), trim, zindex);
    if let Some(line) = first_line.filter(|_| given.contains("firstline")) {
        let top = line.min(ed.buffers[ed.windows[window].buffer].text().line_count());
        let shown = &mut ed.windows[window];
        shown.cursor = Pos::new(shown.cursor.line.clamp(top, top + shown.area.rows.max(1) - 1), 0);
    }
    float::lay_out(ed, window);
    Ok(())
}

/// These are the window's own, which `setwinvar()` changes too.
fn set_window_options(ed: &mut Editor, window: WindowId, given: &Dict) -> Result {
    let (colours, stand_ins, wraps) =
        (given.string("highlight")?, given.string("highlights")?, flag(ed, given, "wrap")?);
    let options = &mut ed.windows[window].options;
    colours.into_iter().for_each(|group| options.set(opt::WINCOLOR, &*group.to_string()));
    stand_ins.into_iter().for_each(|pairs| options.set(opt::WINHIGHLIGHT, &*pairs.to_string()));
    wraps.into_iter().for_each(|wraps| options.set(opt::WRAP, wraps));
    Ok(())
}

/// A screen line or column, which may be `cursor+1` or the like.
fn coordinate(given: &Dict, key: &str, cursor: usize) -> Result<Option<i64>> {
    let Some(Value::Str(text)) = given.get(key) else {
        return Ok(given.number(key)?.map(|number| number.clamp(-MAX_CELLS, MAX_CELLS)));
    };
    let offset = match text.strip_prefix(b"cursor") {
        Some([]) => Some(0),
        Some(offset @ [b'+' | b'-', ..]) => String::from_utf8_lossy(offset).parse::<i32>().ok(),
        Some(_) => None,
        None => return Ok(Some(Value::Str(text).to_number()?.clamp(-MAX_CELLS, MAX_CELLS))),
    };
    let offset = offset.ok_or_else(|| err!(15, "Invalid expression: \"{text}\""))?;
    // 0 would be the middle of the screen.
    Ok(Some(Some(cursor as i64 + 1 + i64::from(offset)).filter(|&at| at > 0).unwrap_or(-1)))
}

fn read_place(ed: &mut Editor, given: &Dict, popup: &mut Popup) -> Result {
    let current = ed.current;
    if ed.popup(current).is_none() {
        scroll::follow_cursor(ed, current);
    }
    let cursor = scroll::cursor_on_screen(ed, ed.window());
    popup.line = coordinate(given, "line", cursor.row)?.unwrap_or(popup.line);
    popup.col = coordinate(given, "col", cursor.col)?.unwrap_or(popup.col);
    popup.corner = chosen(given, "pos", &POSITIONS)?.unwrap_or(popup.corner);
    popup.is_fixed = flag(ed, given, "fixed")?.unwrap_or(popup.is_fixed);
    let (width, height) = (&mut popup.width, &mut popup.height);
    for (key, size) in [
        ("minwidth", &mut width.least),
        ("maxwidth", &mut width.most),
        ("minheight", &mut height.least),
        ("maxheight", &mut height.most),
    ] {
        *size = given
            .number(key)?
            .filter(|&cells| cells >= 0)
            .map_or(*size, |cells| cells.min(MAX_CELLS) as usize);
    }
    if let Some(name) = given.string("textprop")? {
        let named = given.number("textpropwin")?.map(|id| WindowId(id as usize));
        let window = named.filter(|&id| ed.windows.get(id).is_some()).unwrap_or(ed.current);
        let kind = || {
            properties::type_named(ed, &name, ed.windows[window].buffer).map_err(|_| invalid_argument(&name))
        };
        let id = popup.tie.as_ref().map_or(0, |tie| tie.id);
        popup.tie = if name.is_empty() { None } else { Some(Tie { window, kind: kind()?, id }) };
    }
    if let (Some(id), Some(tie)) = (given.number("textpropid")?, &mut popup.tie) {
        tie.id = id;
    }
    Ok(())
}

/// What the list leaves out is 1.
fn sides(given: &Dict, key: &str, most: i64) -> Result<Option<Sides>> {
    let Some(items) = items(given, key)? else { return Ok(None) };
    let mut sides = [1; 4];
    for (side, item) in sides.iter_mut().zip(items) {
        *side =
            Some(item.to_number()?).filter(|&cells| cells >= 0).map_or(1, |cells| cells.min(most) as usize);
    }
    Ok(Some(sides.into()))
}

fn read_trim(given: &Dict, trim: &mut Trim) -> Result {
    trim.border = sides(given, "border", 1)?.unwrap_or(trim.border);
    trim.padding = sides(given, "padding", 1000)?.unwrap_or(trim.padding);
    trim.title = given.string("title")?.unwrap_or(trim.title.clone());
    if let Some(groups) = items(given, "borderhighlight")? {
        for side in 0..4 {
            match groups.get(if groups.len() == 1 { 0 } else { side }) {
                Some(group) => trim.set_group(side, &group.to_str()?),
                None if groups.is_empty() => trim.set_group(side, &Default::default()),
                None => {}
            }
        }
    }
    let marks = items(given, "borderchars")?.unwrap_or_default();
    for (index, part) in trim.parts.iter_mut().enumerate() {
        let own = match marks.len() {
            1 => 0,
            2 => index / 4,
            _ => index,
        };
        if let Some(mark) = marks.get(own) {
            part.mark = mark.to_str()?.to_string().chars().next().or(part.mark);
        }
    }
    Ok(())
}

fn read_look(ed: &Editor, given: &Dict, popup: &mut Popup) -> Result {
    popup.first_line = given.number("firstline")?.map_or(popup.first_line, |line| line.max(-1));
    popup.opacity = given.number("opacity")?.map_or(popup.opacity, |percent| percent.clamp(0, 100) as u8);
    for (key, field) in [
        ("posinvert", &mut popup.may_invert),
        ("cursorline", &mut popup.marks_cursor_line),
        ("scrollbar", &mut popup.wants_scrollbar),
    ] {
        *field = flag(ed, given, key)?.unwrap_or(*field);
    }
    for (key, group) in SCROLLBAR_GROUPS.into_iter().zip(&mut popup.scrollbar_groups) {
        *group = given.string(key)?.unwrap_or(group.clone());
    }
    if let Some(mask) = given.get("mask") {
        let part = |part: &Value| {
            let numbers: Option<Vec<i64>> =
                part.as_list().ok()?.to_vec().iter().map(|end| end.to_number().ok()).collect();
            numbers?.try_into().ok()
        };
        let parts = mask.as_list().ok().and_then(|parts| parts.to_vec().iter().map(part).collect());
        popup.mask = parts.ok_or_else(|| err!(475, "Invalid value for argument mask"))?;
    }
    Ok(())
}

/// How it takes keys and the mouse, and when it closes.
fn read_conduct(ed: &mut Editor, given: &Dict, popup: &mut Popup) -> Result {
    for (key, field) in [
        ("drag", &mut popup.drags_by_border),
        ("dragall", &mut popup.drags_anywhere),
        ("resize", &mut popup.resizes),
    ] {
        *field = flag(ed, given, key)?.unwrap_or(*field);
    }
    popup.closing = chosen(given, "close", &CLOSINGS)?.unwrap_or(popup.closing);
    popup.filter.stops_mappings =
        flag(ed, given, "mapping")?.map_or(popup.filter.stops_mappings, |maps| !maps);
    popup.filter.modes = given.string("filtermode")?.unwrap_or(popup.filter.modes.clone());
    for (key, field) in [("filter", &mut popup.filter.function), ("callback", &mut popup.callback)] {
        if let Some(function) = given.get(key) {
            *field = Some(script::callback(ed, &function)?);
        }
    }
    if let Some(time @ 1..) = given.number("time")? {
        let time = time.min(i32::MAX.into()) as u64;
        popup.lifetime = Some((time, Instant::now() + Duration::from_millis(time)));
    }
    if let Some(how) = given.get("moved") {
        popup.cursor_reach = Some((ed.current, reach(ed, ed.cursor(), ed.line(), &how)?));
    }
    if let Some(how) = given.get("mousemoved") {
        let (row, col) = (ed.pointer.row.max(0) as usize, ed.pointer.col.max(0) as usize);
        let first_byte =
            |cell: &Cell| cell.cluster.as_char().and_then(|c| u8::try_from(c).ok()).unwrap_or(0x80);
        let cells: Vec<u8> =
            ed.screen.rows().get(row).iter().flat_map(|row| row.cells.iter()).map(first_byte).collect();
        popup.pointer_reach = reach(ed, Pos::new(row + 1, col.min(cells.len())), &cells, &how)?;
    }
    Ok(())
}

/// How far from a place in a line the cursor or the pointer may go.
fn reach(state: &State, at: Pos, text: &[u8], how: &Value) -> Result<Reach> {
    let (line, col) = (at.line as i64, at.col as i64);
    let around = |test: &dyn Fn(u8) -> bool| {
        let skipped = at.col + text.after(at.col).span(|byte| !test(byte));
        let within =
            if skipped < text.len() { skipped } else { return Reach { line, first: col, last: col } };
        let first = within - text.upto(within).iter().rev().take_while(|&&byte| test(byte)).count();
        Reach { line, first: first as i64, last: (first + text.after(first).span(test)) as i64 - 1 }
    };
    let is_word = |byte: u8| byte >= 0x80 || state.buffer().keyword.contains(byte.into());
    Ok(match how {
        Value::List(list) => match &list.to_vec()[..] {
            [first, last] => Reach { line, first: first.to_number()?, last: last.to_number()? },
            [line, first, last] => {
                Reach { line: line.to_number()?, first: first.to_number()?, last: last.to_number()? }
            }
            _ => return Err(invalid_argument(b"moved")),
        },
        Value::Str(how) if how == "any" => Reach { line, first: col, last: col },
        Value::Str(how) if how == "WORD" => around(&|byte| !byte.is_ascii_whitespace()),
        Value::Str(how) if how == "word" => around(&is_word),
        Value::Str(how) if how == "expr" => around(&|byte| is_word(byte) || b".->".contains(&byte)),
        _ => return Err(invalid_argument(&how.to_str()?)),
    })
}

/// What `popup_getoptions()` gives.
pub fn described(state: &State, float: &Float, popup: &Popup) -> Dict {
    let (options, trim) = (&state.windows[float.window].options, &float.trim);
    let reach = |reach: Reach| list![reach.line, reach.first, reach.last];
    let tab = float.tab.map_or(-1, |tab| {
        let index = state.tabs.iter().position(|own| own.id == tab);
        index.filter(|&index| index != state.tab_index).map_or(0, |index| index as i64 + 1)
    });
    let described = dict! {
        "line" => popup.line, "col" => popup.col, "pos" => name_of(&POSITIONS, popup.corner),
        "minwidth" => popup.width.least, "maxwidth" => popup.width.most,
        "minheight" => popup.height.least, "maxheight" => popup.height.most,
        "firstline" => popup.first_line, "zindex" => float.zindex, "tabpage" => tab,
        "fixed" => popup.is_fixed, "posinvert" => popup.may_invert, "title" => trim.title.clone(),
        "scrollbar" => popup.wants_scrollbar, "cursorline" => popup.marks_cursor_line,
        "wrap" => options.get(opt::WRAP), "opacity" => i64::from(popup.opacity),
        "highlight" => &*options.get(opt::WINCOLOR), "highlights" => &*options.get(opt::WINHIGHLIGHT),
        "drag" => popup.drags_by_border, "dragall" => popup.drags_anywhere, "resize" => popup.resizes,
        "close" => name_of(&CLOSINGS, popup.closing), "mapping" => !popup.filter.stops_mappings,
        "time" => popup.lifetime.map_or(0, |lifetime| lifetime.0 as i64),
        "moved" => reach(popup.cursor_reach.map(|own| own.1).unwrap_or_default()),
        "mousemoved" => reach(popup.pointer_reach),
    };
    if let Some(tie) = &popup.tie {
        described.insert("textprop", state.property_types[tie.kind].name.clone());
        described.insert("textpropid", tie.id);
        described.insert("textpropwin", tie.window.0);
    }
    for (key, function) in [("filter", &popup.filter.function), ("callback", &popup.callback)] {
        let shown = |own: &Funcref| if own.is_partial { own.clone() } else { Funcref::named(&own.name) };
        function.iter().for_each(|function| described.insert(key, shown(function)));
    }
    for (key, group) in
        SCROLLBAR_GROUPS.into_iter().zip(&popup.scrollbar_groups).filter(|own| !own.1.is_empty())
    {
        described.insert(key, group.clone());
    }
    describe_trim(trim, &described);
    described
}

/// What is as usual is left out.
fn describe_trim(trim: &Trim, described: &Dict) {
    for (key, sides) in [("border", trim.border), ("padding", trim.padding)] {
        if sides != Sides::default() {
            described.insert(
                key,
                sides.clockwise().into_iter().filter(|_| sides != Sides::ONE).collect::<Value>(),
            );
        }
    }
    if trim.parts.iter().any(|part| !part.group.is_empty()) {
        described.insert(
            "borderhighlight",
            trim.parts[..4].iter().map(|part| part.group.clone()).collect::<Value>(),
        );
    }
    if trim.parts.iter().any(|part| part.mark.is_some()) {
        let marks = trim.parts.iter().map(|part| part.mark.map(String::from).unwrap_or_default());
        described.insert("borderchars", marks.collect::<Value>());
    }
}
