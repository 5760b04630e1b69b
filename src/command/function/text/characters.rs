//! Functions that count characters and cells.

use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::line::columns;
use crate::engine::script::{Value, list};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "byteidx(string, number, ?bool): number",
        |_, args| byte_index(args, Marks::Joined),
        "The byte at which a character starts",
    ),
    Builtin::new(
        "byteidxcomp(string, number, ?bool): number",
        |_, args| byte_index(args, Marks::Apart),
        "Like `byteidx()`, counting combining marks",
    ),
    Builtin::new(
        "char2nr(string, ?bool): number",
        |_, args| Ok(chars::decode(&args.string(0)?).0.into()),
        "The code of the first character",
    ),
    Builtin::new("charclass(string): number", class, "The kind of the first character"),
    Builtin::new(
        "charidx(string, number, ?bool, ?bool): number",
        char_index,
        "The character that a byte belongs to",
    ),
    Builtin::new("getcellwidths(): list<any>", cell_widths, "What `setcellwidths()` has set"),
    Builtin::new("list2str(list<number>, ?bool): string", from_codes, "A string of these characters"),
    Builtin::new(
        "nr2char(number, ?bool): string",
        |_, args| Ok(encoded(args.number(0)?).into()),
        "The character with a code",
    ),
    Builtin::new("setcellwidths(list)", set_cell_widths, "Say how wide ranges of characters are"),
    Builtin::new(
        "str2list(string, ?bool): list<number>",
        |_, args| Ok(chars::characters(&args.string(0)?).map(|c| chars::decode(c.1).0).collect()),
        "The codes of the characters",
    ),
    Builtin::new(
        "strcharlen(string|number): number",
        |_, args| Ok(chars::clusters(&args.string(0)?).count().into()),
        "The characters, without combining marks",
    ),
    Builtin::new("strcharpart(string, number, ?number, ?bool): string", part, "Some characters of a string"),
    Builtin::new(
        "strchars(string, ?bool): number",
        |_, args| Ok((starts(&args.string(0)?, Marks::joined_if(args, 1)?).count() - 1).into()),
        "The characters in a string",
    ),
    Builtin::new(
        "strdisplaywidth(string, ?number): number",
        display_width,
        "The cells that a string takes, with tabs expanded",
    ),
    Builtin::new("strgetchar(string, number): number", get_char, "The code of one character"),
    Builtin::new("strutf16len(string, ?bool): number", utf16_length, "The UTF-16 code units of a string"),
    Builtin::new(
        "utf16idx(string, number, ?bool, ?bool): number",
        utf16_index,
        "The UTF-16 code unit that a byte or character starts at",
    ),
    Builtin::new("strwidth(string): number", width, "The cells that a string takes"),
];

#[derive(Clone, Copy)]
enum Marks {
    /// A combining mark belongs to the character before it.
    Joined,
    Apart,
}

impl Marks {
    fn joined_if(args: Arguments, index: usize) -> Result<Marks> {
        match args.number(index)? {
            0 => Ok(Marks::Apart),
            1 => Ok(Marks::Joined),
            other => bail!(1023, "Using a Number as a Bool: {other}"),
        }
    }
}

/// Where each character starts, and then where the text ends.
fn starts(text: &[u8], marks: Marks) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), move |&at| {
        let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
        Some(
            at + if matches!(marks, Marks::Joined) {
                chars::cluster_len(rest)
            } else {
                chars::decode(rest).1
            },
        )
    })
}

fn or_minus_one(found: Option<usize>) -> Value {
    found.map_or(Value::Number(-1), Value::from)
}

/// What a place in a string can be counted in.
#[derive(Clone, Copy)]
enum Unit {
    Byte,
    Character,
    Utf16,
}

impl Unit {
    /// Marks that are joined to a character add only bytes.
    fn count(self, character: &[u8]) -> usize {
        match self {
            Unit::Byte => character.len(),
            Unit::Character => 1,
            Unit::Utf16 => 1 + usize::from(chars::decode(character).0 > 0xffff),
        }
    }
}

fn pieces(text: &[u8], marks: Marks) -> impl Iterator<Item = &[u8]> {
    starts(text, marks).zip(starts(text, marks).skip(1)).map(|(start, end)| &text[start..end])
}

/// The start of the character that `index` is in, or the end of the text, in another unit.
fn recount(text: &[u8], marks: Marks, index: i64, from: Unit, to: Unit) -> Value {
    let Ok(index) = usize::try_from(index) else { return or_minus_one(None) };
    let (mut passed, mut counted) = (0, 0);
    for character in pieces(text, marks) {
        passed += from.count(character);
        if passed > index {
            return counted.into();
        }
        counted += to.count(character);
    }
    or_minus_one((passed == index).then_some(counted))
}

fn byte_index(args: Arguments, marks: Marks) -> Result<Value> {
    let from = match args.number(2)? {
        0 => Unit::Character,
        1 => Unit::Utf16,
        other => bail!(1023, "Using a Number as a Bool: {other}"),
    };
    Ok(recount(&args.string(0)?, marks, args.number(1)?, from, Unit::Byte))
}

fn marks_apart_if(args: Arguments, index: usize) -> Result<Marks> {
    Ok(if args.strict_flag(index)? { Marks::Apart } else { Marks::Joined })
}

/// For `charidx()` and `utf16idx()`, whose index is in bytes or, by their last argument, in `other`.
fn converted_index(args: Arguments, other: Unit, to: Unit) -> Result<Value> {
    let text = args.strict_string(0)?;
    let Value::Number(index) = args[1] else { return Err(args.wrong(1, "number")) };
    let (marks, from) = (marks_apart_if(args, 2)?, if args.strict_flag(3)? { other } else { Unit::Byte });
    Ok(if args[0].is_null() { or_minus_one(None) } else { recount(&text, marks, index, from, to) })
}

fn char_index(_: &mut Editor, args: Arguments) -> Result<Value> {
    converted_index(args, Unit::Utf16, Unit::Character)
}

fn utf16_index(_: &mut Editor, args: Arguments) -> Result<Value> {
    converted_index(args, Unit::Character, Unit::Utf16)
}

fn utf16_length(_: &mut Editor, args: Arguments) -> Result<Value> {
    let text = args.strict_string(0)?;
    Ok(pieces(&text, marks_apart_if(args, 1)?).map(|piece| Unit::Utf16.count(piece)).sum::<usize>().into())
}

fn class(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(chars::class(chars::decode(&args.strict_string(0)?).0, &ed.buffer().keyword).0.into())
}

fn encoded(code: i64) -> Vec<u8> {
    if code == 0 { Vec::new() } else { chars::encoded(code as u32 & 0x7fff_ffff) }
}

fn from_codes(_: &mut Editor, args: Arguments) -> Result<Value> {
    let codes = args.list(0)?.items().iter().map(Value::to_number).collect::<Result<Vec<_>>>()?;
    Ok(codes.into_iter().flat_map(encoded).collect::<Vec<u8>>().into())
}

fn part(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, first, marks) = (args.string(0)?, args.number(1)?, Marks::joined_if(args, 3)?);
    let byte = |index: i64| starts(&text, marks).nth(index.max(0) as usize).unwrap_or(text.len());
    let (start, end) = (byte(first), byte(first.saturating_add(args.number_or(2, i64::MAX / 2)?)));
    Ok(text[start..end.max(start)].into())
}

fn get_char(_: &mut Editor, args: Arguments) -> Result<Value> {
    let text = args.string(0)?;
    let found = usize::try_from(args.number(1)?).ok().and_then(|index| chars::characters(&text).nth(index));
    Ok(or_minus_one(found.map(|c| chars::decode(c.1).0 as usize)))
}

fn width(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(chars::clusters(&args.string(0)?)
        .map(|(_, c)| if c[0] < 128 { 1 } else { chars::cells(c) })
        .sum::<usize>()
        .into())
}

fn display_width(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (start, tabs) = (args.count(1)?, ed.buffer().tabs());
    Ok((columns::advance(&args.string(0)?, start, &tabs) - start).into())
}

fn cell_widths(_: &mut Editor, _: Arguments) -> Result<Value> {
    Ok(chars::set_width_rules(|rules| {
        rules.overrides.iter().map(|&(first, last, width)| list![first, last, width]).collect()
    }))
}

fn set_cell_widths(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let mut ranges = Vec::new();
    for (at, item) in args[0].as_list().map_err(|_| args.wrong(0, "list"))?.items().iter().enumerate() {
        let Value::List(item) = item else { bail!(1109, "List item {at} is not a List") };
        ranges.push(match item.items()[..] {
            [Value::Number(..0x80), ..] => bail!(1114, "Only values of 0x80 and higher supported"),
            [Value::Number(first), Value::Number(last), ..] if last < first => {
                bail!(1111, "List item {at} range invalid")
            }
            [Value::Number(first), Value::Number(last), Value::Number(width @ 1..=2)] => {
                (first as u32, last as u32, width as usize)
            }
            [Value::Number(_), Value::Number(_), Value::Number(_)] => {
                bail!(1112, "List item {at} cell width invalid")
            }
            _ => bail!(1110, "List item {at} does not contain 3 numbers"),
        });
    }
    ranges.sort_unstable();
    if let Some(pair) = ranges.windows(2).find(|pair| pair[1].0 <= pair[0].1) {
        bail!(1113, "Overlapping ranges for 0x{:x}", pair[1].0);
    }
    chars::set_width_rules(|rules| rules.overrides = ranges);
    ed.screen.is_cleared = true;
    Ok(().into())
}
