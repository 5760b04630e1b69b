//! Functions that match patterns in strings.

use std::rc::Rc;

use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::pattern::{self, Match, Pattern, Replacement, Target};
use crate::engine::script::value::Case;
use crate::engine::script::{Funcref, List, Str, Value, list, operators};
use crate::script::{self, Expression};
use crate::state::opt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "glob2regpat(string): string",
        |_, args| pattern::glob_to_pattern(&args.string(0)?).map(Value::from),
        "A file pattern as a search pattern",
    ),
    Builtin::new(
        "match(string|list, string, ?number, ?number): any",
        |ed, args| place(ed, args, |found| found.range().start),
        "Where a pattern matches",
    ),
    Builtin::new(
        "matchend(string|list, string, ?number, ?number): number",
        |ed, args| place(ed, args, |found| found.range().end),
        "Where a match ends",
    ),
    Builtin::new(
        "matchlist(string|list, string, ?number, ?number): list<string>",
        groups,
        "The text of a match and of its groups",
    ),
    Builtin::new(
        "matchstr(string|list, string, ?number, ?number): string",
        matched_text,
        "The text of a match",
    ),
    Builtin::new(
        "matchstrpos(string|list, string, ?number, ?number): list<any>",
        text_and_place,
        "The text of a match and where it is",
    ),
    Builtin::new(
        "split(string, ?string, ?bool): list<string>",
        split,
        "The pieces between the matches of a pattern",
    ),
    Builtin::new("submatch(number, ?bool): any", submatch, "A group of the match that is being replaced"),
    Builtin::new(
        "substitute(string, string, any, string): string",
        substitute,
        "With the matches of a pattern replaced",
    ),
];

pub(super) fn compile(ed: &Editor, source: &[u8]) -> Result<Rc<Pattern>> {
    script::pattern(ed, source, Case::ignored_if(ed.get(opt::IGNORECASE)))
}

struct Found {
    /// What was searched, which starts `offset` bytes into the string.
    text: Str,
    offset: usize,
    /// Where in a list it is, and the item itself.
    item: Option<(usize, Value)>,
    found: Match,
}

fn find(ed: &Editor, args: Arguments) -> Result<Option<Found>> {
    let (start, mut skip, context) = (args.number(2)?, args.count(3)?.saturating_sub(1), ed.surroundings());
    if let Value::List(list) = &args[0] {
        let pattern = compile(ed, &args.string(1)?)?;
        for (at, item) in list.items().iter().enumerate().skip(list.resolve(start).unwrap_or(usize::MAX)) {
            let text = item.display()?;
            match pattern.find(&text, 0, &context)? {
                Some(found) if skip == 0 => {
                    return Ok(Some(Found { text, offset: 0, item: Some((at, item.clone())), found }));
                }
                found => skip -= usize::from(found.is_some()),
            }
        }
        return Ok(None);
    }
    let (text, start, pattern) = (args.string(0)?, start.max(0) as usize, compile(ed, &args.string(1)?)?);
    // Without a count, the text is taken to begin at the start, so that `^` matches there.
    let (text, offset, mut from) = match start {
        _ if start > text.len() => return Ok(None),
        1.. if !args.has(3) => (text[start..].into(), start, 0),
        _ => (text, 0, start),
    };
    while let Some(found) = pattern.find(&text, from, &context)? {
        if skip == 0 {
            return Ok(Some(Found { text, offset, item: None, found }));
        }
        (skip, from) =
            (skip - 1, found.range().start + chars::cluster_len(text.after(found.range().start)).max(1));
    }
    Ok(None)
}

fn place(ed: &mut Editor, args: Arguments, edge: fn(&Match) -> usize) -> Result<Value> {
    Ok(find(ed, args)?.map_or(Value::Number(-1), |found| {
        found.item.map_or(found.offset + edge(&found.found), |item| item.0).into()
    }))
}

fn groups(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(find(ed, args)?
        .iter()
        .flat_map(|found| (0..10).map(|group| found.found.group_in(group, &found.text)))
        .collect())
}

fn matched_text(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(find(ed, args)?.map_or(Str::EMPTY.into(), |found| {
        found.item.map_or_else(|| found.found.group_in(0, &found.text).into(), |item| item.1)
    }))
}

fn text_and_place(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(match find(ed, args)? {
        Some(Found { text, item: Some((at, _)), found, .. }) => {
            list![found.group_in(0, &text), at, found.range().start, found.range().end]
        }
        Some(Found { text, offset, found, .. }) => {
            list![found.group_in(0, &text), offset + found.range().start, offset + found.range().end]
        }
        None if args.list(0).is_ok_and(|list| !list.is_null()) => list!["", -1, -1, -1],
        None => list!["", -1, -1],
    }
    .into())
}

fn split(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, source, keeps_empty) = (args.string(0)?, args.string(1)?, args.flag(2)?);
    if source.is_empty() && !keeps_empty {
        return Ok(text.split(|&c| c <= b' ').filter(|piece| !piece.is_empty()).collect());
    }
    let pattern = script::pattern(ed, if source.is_empty() { br"[\x01- ]\+" } else { &source }, Case::Match)?;
    let (mut pieces, mut rest, mut from, context) = (Vec::<Value>::new(), &text[..], 0, ed.surroundings());
    while !rest.is_empty() || keeps_empty {
        let found = if rest.is_empty() {
            None
        } else {
            pattern.find(rest, from, &context)?.map(|found| found.range())
        };
        let end = found.as_ref().map_or(rest.len(), |found| found.start);
        if keeps_empty
            || end > 0
            || !pieces.is_empty() && found.as_ref().is_some_and(|found| !found.is_empty())
        {
            pieces.push(rest[..end].into());
        }
        let Some(found) = found else { break };
        (from, rest) = (if found.end > 0 { 0 } else { chars::cluster_len(rest) }, &rest[found.end..]);
    }
    Ok(pieces.into())
}

fn submatch(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (number, as_list) = (args.number(0)?, args.flag(1)?);
    if !(0..10).contains(&number) {
        bail!(935, "Invalid submatch number: {number}");
    }
    let lines = ed
        .script
        .submatches
        .last()
        .and_then(|groups| groups.get(number as usize))
        .map_or(&[][..], Vec::as_slice);
    Ok(if as_list { lines.iter().collect() } else { bstr::join("\n", lines).into() })
}

enum With {
    Text(Replacement),
    Expression(Expression),
    Function(Funcref),
}

impl With {
    fn expand(&self, ed: &mut Editor, found: &Match, text: &[u8], out: &mut Vec<u8>) -> Result {
        if let With::Text(replacement) = self {
            replacement.expand(found, text, out);
            return Ok(());
        }
        let groups = || (0..10).map(|group| Str::from(found.group_in(group, text)));
        ed.script.submatches.push(
            groups()
                .zip(0..)
                .map(|(group, at)| found.group(at).map(|_| group).into_iter().collect())
                .collect(),
        );
        let result = match self {
            With::Function(func) => {
                let function = func.function.clone().or_else(|| script::function_named(ed, &func.name));
                let takes_groups = function.is_none_or(|f| {
                    f.definition.rest.is_some() || f.definition.params.len() > func.args.len()
                });
                script::call_with_self(
                    ed,
                    func,
                    takes_groups.then(|| groups().collect::<List>().into()).as_mut_slice(),
                    None,
                )
            }
            With::Expression(expression) => expression.evaluate(ed),
            With::Text(_) => Ok(Value::default()),
        };
        ed.script.submatches.pop();
        match result? {
            Value::List(lines) if matches!(self, With::Expression(_)) => lines
                .items()
                .iter()
                .try_for_each(|line| line.display().map(|line| out.extend(line.iter().chain(b"\n")))),
            value => {
                operators::text(&value, ed.script.frame.dialect.get()).map(|text| out.extend(text.iter()))
            }
        }
    }
}

fn substitute(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, source, everywhere) = (args.string(0)?, args.string(1)?, args.string(3)?.starts_with(b"g"));
    let with = match &args[2] {
        Value::Func(func) => With::Function(func.clone()),
        other => match &*other.to_str()? {
            [b'\\', b'=', expression @ ..] => With::Expression(Expression::new(ed, expression)?),
            replacement => With::Text(Replacement::new(replacement, true, Target::String)),
        },
    };
    let pattern = compile(ed, &source)?;
    let (mut out, mut done, mut last_empty) = (Vec::new(), 0, None);
    while let Some(found) = pattern.find(&text, done, &ed.surroundings())? {
        let range = found.range();
        if range.is_empty() && last_empty.replace(range.start) == Some(range.start) {
            // An empty match is replaced only once.
            let next = chars::next_cluster(&text, done);
            if next == done {
                break;
            }
            out.extend(&text[done..next]);
            done = next;
            continue;
        }
        out.extend(text.between(done, range.start));
        with.expand(ed, &found, &text, &mut out)?;
        done = range.end.max(done);
        if !everywhere || done == text.len() {
            break;
        }
    }
    out.extend(&text[done..]);
    Ok(out.into())
}
