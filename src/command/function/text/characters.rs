//! Functions that count characters and cells.

use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::line::columns;
use crate::engine::script::{Value, list};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "byteidx(string, number): number",
        |_, args| byte_index(args, Marks::Joined),
        "The byte at which a character starts",
    ),
    Builtin::new(
        "byteidxcomp(string, number): number",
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
        "charidx(string, number, ?bool): number",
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

fn byte_index(args: Arguments, marks: Marks) -> Result<Value> {
    let text = args.string(0)?;
    Ok(or_minus_one(usize::try_from(args.number(1)?).ok().and_then(|index| starts(&text, marks).nth(index))))
}

fn class(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(chars::class(chars::decode(&args.strict_string(0)?).0, &ed.buffer().keyword).0.into())
}

fn char_index(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (Value::Str(text), Value::Number(byte), None | Some(Value::Number(_) | Value::Bool(_))) =
        (&args[0], &args[1], args.get(2))
    else {
        return args.strict_string(0).and(Err(if matches!(args[1], Value::Number(_)) {
            args.wrong(2, "bool")
        } else {
            args.wrong(1, "number")
        }));
    };
    let marks = if args.strict_flag(2)? { Marks::Apart } else { Marks::Joined };
    Ok(or_minus_one(
        usize::try_from(*byte).ok().and_then(|byte| starts(text, marks).skip(1).position(|end| end > byte)),
    ))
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

fn set_cell_widths(_: &mut Editor, args: Arguments) -> Result<Value> {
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
    Ok(().into())
}
