//! The options of a popup.

use crate::action::display::popups::NUMBERS;
use crate::base::bytes::Scan;
use crate::base::error::{Result, err, invalid_argument};
use crate::base::id::WindowId;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::script::{Dict, Value, list};
use crate::protocol::Cell;
use crate::screen::scroll;
use crate::script;

/// A screen line or column, which may be `cursor+1` or the like.
fn coordinate(value: &Value, cursor: usize) -> Result<i64> {
    let Value::Str(text) = value else { return value.to_number() };
    let offset = match text.strip_prefix(b"cursor") {
        Some([]) => Some(0),
        Some(offset @ [b'+' | b'-', ..]) => String::from_utf8_lossy(offset).parse::<i32>().ok(),
        _ => None,
    };
    Ok((cursor as i64
        + 1
        + i64::from(offset.ok_or_else(|| err!(475, "Invalid value for argument line or col: {text}"))?))
    .max(1))
}

/// The line and columns that the cursor may move in.
fn range(ed: &Editor, cursor: Pos, line: &[u8], value: &Value) -> Result<Value> {
    let around = |test: &dyn Fn(u8) -> bool| {
        let start = cursor.col - line.upto(cursor.col).iter().rev().take_while(|&&c| test(c)).count();
        list![cursor.line, start, (start + line.after(start).span(test)).saturating_sub(1).max(cursor.col)]
    };
    Ok(match value {
        Value::List(list) if list.len() == 2 => list![cursor.line, &list.items()[0], &list.items()[1]],
        Value::List(list) if list.len() == 3 => list.to_vec().into(),
        Value::Str(how) if how == "any" => list![cursor.line, cursor.col, cursor.col],
        Value::Str(how) if how == "WORD" => around(&|c| !c.is_ascii_whitespace()),
        Value::Str(how) if how == "word" || how == "expr" => {
            around(&|c| c >= 0x80 || ed.buffer().keyword.contains(c.into()))
        }
        _ => return Err(invalid_argument(&value.to_str()?)),
    }
    .into())
}

/// The `given` options that are known, checked and in the form in which they are kept.
pub fn checked(ed: &mut Editor, given: &Dict) -> Result<Dict> {
    let (options, window) = (Dict::new(), ed.current);
    scroll::follow_cursor(ed, window);
    let cursor = scroll::cursor_on_screen(ed, ed.window());
    for (key, value) in given.entries() {
        let one_of = |words: &str| {
            value.to_str().and_then(|word| {
                if words.split(' ').any(|known| word == known) {
                    Ok(value.clone())
                } else {
                    Err(err!(475, "Invalid value for argument {key}: {word}"))
                }
            })
        };
        let value = match &*key {
            b"line" => coordinate(&value, cursor.row)?.into(),
            b"col" => coordinate(&value, cursor.col)?.into(),
            b"zindex" => value.to_number()?.clamp(1, 32_000).into(),
            b"pos" => one_of("topleft topright botleft botright center")?,
            b"close" => one_of("none button click")?,
            b"moved" => range(ed, ed.cursor(), ed.line(), &value)?,
            b"filter" | b"callback" => script::callback(ed, &value)?.into(),
            b"title" | b"highlight" | b"filtermode" | b"scrollbarhighlight" | b"thumbhighlight" => {
                value.to_str()?.into()
            }
            b"border" | b"padding" | b"borderchars" | b"borderhighlight" | b"mask" => {
                value.as_list()?.to_vec().into()
            }
            b"textprop" if value == "".into() => continue,
            b"textprop" => {
                let window = given
                    .number("textpropwin")?
                    .filter(|&id| id > 0)
                    .map_or(ed.current, |id| WindowId(id as usize));
                let buffer = ed.windows.get(window).ok_or_else(|| err!(957, "Invalid window number"))?.buffer;
                crate::action::display::properties::type_named(ed, &value.to_str()?, buffer)
                    .map_err(|_| invalid_argument(&value.to_str().unwrap_or_default()))?;
                options.insert("textpropwin", window.0);
                options.insert("textpropid", given.number("textpropid")?.unwrap_or(0));
                options.insert("pos", given.get("pos").unwrap_or("topleft".into()));
                value
            }
            b"mousemoved" => pointer_range(ed, &value)?,
            _ if NUMBERS.split(' ').any(|known| key == known) => value.to_number()?.into(),
            _ => continue,
        };
        options.insert(key, value);
    }
    Ok(options)
}

/// The same for the pointer, in rows and columns of the screen.
fn pointer_range(ed: &Editor, value: &Value) -> Result<Value> {
    let (row, col) = (ed.pointer.row.max(0) as usize, ed.pointer.col.max(0) as usize);
    let first_byte = |cell: &Cell| cell.cluster.as_char().and_then(|c| u8::try_from(c).ok()).unwrap_or(0x80);
    let cells: Vec<u8> =
        ed.screen.rows().get(row).iter().flat_map(|row| row.cells.iter()).map(first_byte).collect();
    range(ed, Pos::new(row + 1, col.min(cells.len())), &cells, value)
}
