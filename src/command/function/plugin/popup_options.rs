//! The options of a popup.

use std::time::Duration;

use crate::base::bytes::Scan;
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::base::id::WindowId;
use crate::command::script;
use crate::editor::Editor;
use crate::engine::script::value::Callee;
use crate::engine::script::{Dict, Value, dict, list};
use crate::screen::scroll;
use crate::state::opt;

const NUMBERS: &str = "cursorline drag dragall firstline fixed mapping maxheight maxwidth minheight minwidth posinvert resize scrollbar time wrap zindex";

pub fn defaults() -> Dict {
    let options = dict! {"pos" => "topleft", "close" => "none", "title" => "", "highlight" => "", "moved" => list![0, 0, 0], "mousemoved" => list![0, 0, 0]};
    NUMBERS
        .split(' ')
        .chain(["line", "col"])
        .for_each(|key| options.insert(key, ["mapping", "posinvert", "scrollbar", "wrap"].contains(&key)));
    options.insert("zindex", 50);
    options
}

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
fn range(ed: &Editor, value: &Value) -> Result<Value> {
    let (cursor, line) = (ed.cursor(), ed.line());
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
            b"moved" => range(ed, &value)?,
            b"filter" | b"callback" => script::callback(ed, &value)?.into(),
            b"title" | b"highlight" | b"filtermode" | b"scrollbarhighlight" | b"thumbhighlight" => {
                value.to_str()?.into()
            }
            b"border" | b"padding" | b"borderchars" | b"borderhighlight" | b"mask" => {
                value.as_list()?.to_vec().into()
            }
            b"textprop" => bail!(474, "Invalid argument: a popup cannot be tied to a text property"),
            _ if NUMBERS.split(' ').any(|known| key == known) => value.to_number()?.into(),
            _ => continue,
        };
        options.insert(key, value);
    }
    Ok(options)
}

/// Puts checked options in force.
pub fn apply(ed: &mut Editor, index: usize, options: &Dict) -> Result {
    let id: WindowId = ed.popups[index].window;
    options.entries().into_iter().for_each(|(key, value)| ed.popups[index].options.insert(key, value));
    let (colours, marks_line) =
        (ed.popups[index].text("highlight").to_string(), ed.popups[index].number("cursorline") != 0);
    if options.contains("highlight") {
        ed.windows[id].options.set(opt::WINCOLOR, colours.as_str());
    }
    ed.windows[id].options.set(opt::CURSORLINE, marks_line);
    if let Some(time @ 1..) = options.number("time")? {
        // The timer passes its own number, which `popup_close()` hands to the callback.
        let close = Callee {
            name: "popup_close".into(),
            args: vec![id.0.into()],
            is_partial: true,
            ..Callee::default()
        };
        ed.timers.start(Duration::from_millis(time as u64), 1, close.into());
    }
    crate::screen::popup::lay_out(ed, index);
    Ok(())
}
