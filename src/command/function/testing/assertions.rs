//! The `assert_*()` functions, which add what they find wrong to `v:errors`.

use bstr::ByteSlice;

use crate::base::bytes::cat;
use crate::base::error::{Result, bail};
use crate::base::{bytes, chars, interrupt};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::number::format_float;
use crate::engine::script::runtime::Failure;
use crate::engine::script::value::Case;
use crate::engine::script::{Dict, List, Str, Value};
use crate::os::path;
use crate::script;
use crate::state::{Context, Scoped};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "assert_beeps(string): flag",
        |ed, args| beeps(ed, args, true),
        "Check that a command beeps",
    ),
    Builtin::new("assert_equal(any, >any, ?any): flag", equal, "Check that two values are the same"),
    Builtin::new(
        "assert_equalfile(string, string, ?string): flag",
        equal_files,
        "Check that two files have the same contents",
    ),
    Builtin::new("assert_exception(string, ?string): flag", exception, "Check the exception that was caught"),
    Builtin::new(
        "assert_fails(string|number, ?string|list, ?any, ?number, ?string): flag",
        fails,
        "Check that a command gives an error",
    ),
    Builtin::new(
        "assert_false(any, ?any): flag",
        |ed, args| truth(ed, args, false),
        "Check that a value is false",
    ),
    Builtin::new(
        "assert_inrange(float, float, >float, ?string): flag",
        in_range,
        "Check that a number lies between two others",
    ),
    Builtin::new(
        "assert_match(string, >string, ?string): flag",
        |ed, args| matches(ed, args, true),
        "Check that a pattern matches",
    ),
    Builtin::new(
        "assert_nobeep(string): flag",
        |ed, args| beeps(ed, args, false),
        "Check that a command does not beep",
    ),
    Builtin::new("assert_notequal(any, >any, ?any): flag", not_equal, "Check that two values differ"),
    Builtin::new(
        "assert_notmatch(string, >string, ?string): flag",
        |ed, args| matches(ed, args, false),
        "Check that a pattern does not match",
    ),
    Builtin::new(
        "assert_report(string): flag",
        |ed, args| verdict(ed, Some(args.string(0)?.to_vec()), None),
        "Record a failure",
    ),
    Builtin::new(
        "assert_true(any, ?any): flag",
        |ed, args| truth(ed, args, true),
        "Check that a value is true",
    ),
];

/// Records the complaint if there is one, after the caller's `note`.
fn verdict(ed: &mut Editor, complaint: Option<Vec<u8>>, note: Option<&Value>) -> Result<Value> {
    let Some(complaint) = complaint else { return Ok(0.into()) };
    let place = ed.script.stack_text();
    let line = if ed.script.line > 0 {
        format!("{}line {}", if place.is_empty() { "" } else { " " }, ed.script.line)
    } else {
        String::new()
    };
    let note = note
        .filter(|note| !matches!(note, Value::Str(note) if note.is_empty()))
        .map(Value::display)
        .transpose()?;
    let separator = if place.is_empty() && line.is_empty() { "" } else { ": " };
    let errors = ed
        .script
        .get_vim("errors")
        .as_list()
        .cloned()
        .ok()
        .filter(|errors| !errors.is_null())
        .unwrap_or_else(List::new);
    errors.push(cat![place, line, separator, note.map_or(Vec::new(), |note| cat![note, ": "]), complaint]);
    ed.script.set_vim("errors", errors);
    Ok(1.into())
}

/// A value for a complaint, with control characters escaped and long runs shortened.
fn shown(value: &Value) -> Vec<u8> {
    let text = value.repr().unwrap_or_default();
    let characters: Vec<&[u8]> = chars::characters(&text).map(|c| c.1).collect();
    let escaped = |c: &[u8]| match (b"\x08\x1b\x0c\n\t\r\\".find_byte(c[0]), c[0]) {
        (Some(at), _) => vec![b'\\', b"befntr\\"[at]],
        (None, byte @ (..32 | 127)) => format!("\\x{byte:02x}").into(),
        (None, _) => c.to_vec(),
    };
    let run = |run: &[&[u8]]| match run.len() {
        count @ 21.. => cat!["\\[", escaped(run[0]), format!(" occurs {count} times]")],
        count => escaped(run[0]).repeat(count),
    };
    characters.chunk_by(|a, b| a == b).flat_map(run).collect()
}

fn expected(wanted: &Value, got: &Value) -> Vec<u8> {
    cat!["Expected ", shown(wanted), " but got ", shown(got)]
}

fn equal(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let complaint = (args[0] != args[1]).then(|| match (&args[0], &args[1]) {
        (Value::Dict(wanted), Value::Dict(got)) => {
            let differing = |a: &Dict, b: &Dict| {
                a.entries()
                    .into_iter()
                    .filter(|(key, value)| b.get(key).as_ref() != Some(value))
                    .collect::<Dict>()
            };
            let (left, right) = (differing(wanted, got), differing(got, wanted));
            let omitted = match wanted.len() - left.len() {
                0 => String::new(),
                count => format!(" - {count} equal item{} omitted", bytes::plural(count)),
            };
            cat![expected(&left.into(), &right.into()), omitted]
        }
        (wanted, got) => expected(wanted, got),
    });
    verdict(ed, complaint, args.get(2))
}

fn not_equal(ed: &mut Editor, args: Arguments) -> Result<Value> {
    verdict(ed, (args[0] == args[1]).then(|| cat!["Expected not equal to ", shown(&args[0])]), args.get(2))
}

fn truth(ed: &mut Editor, args: Arguments, wanted: bool) -> Result<Value> {
    let holds = matches!(args[0], Value::Bool(_) | Value::Number(_)) && args[0].is_truthy() == wanted;
    verdict(
        ed,
        (!holds)
            .then(|| cat!["Expected ", if wanted { "True" } else { "False" }, " but got ", shown(&args[0])]),
        args.get(1),
    )
}

fn matches(ed: &mut Editor, args: Arguments, wanted: bool) -> Result<Value> {
    let holds = script::matches(ed, &args.string(1)?, &args.string(0)?, Case::Match)? == wanted;
    let verb = if wanted { " does not match " } else { " does match " };
    verdict(ed, (!holds).then(|| cat!["Pattern ", shown(&args[0]), verb, shown(&args[1])]), args.get(2))
}

fn in_range(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if let Some(wrong) = (0..3).find(|&at| !matches!(args[at], Value::Number(_) | Value::Float(_))) {
        return Err(args.wrong(wrong, "float"));
    }
    let (holds, [low, high, got]) = match args[..3] {
        [Value::Number(low), Value::Number(high), Value::Number(got)] => {
            ((low..=high).contains(&got), [low, high, got].map(|n| n.to_string()))
        }
        _ => {
            let floats = [args[0].to_float()?, args[1].to_float()?, args[2].to_float()?];
            ((floats[0]..=floats[1]).contains(&floats[2]), floats.map(format_float))
        }
    };
    let complaint = if args.has(3) {
        args.string(3)?.to_vec()
    } else {
        format!("Expected range {low} - {high}, but got {got}").into()
    };
    verdict(ed, (!holds).then_some(complaint), None)
}

fn equal_files(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let read = |name: Str| {
        std::fs::read(path::to_path(&name)).map_err(|_| format!("E485: Can't read file {name}").into_bytes())
    };
    let complaint = match (read(args.string(0)?), read(args.string(1)?)) {
        (Err(error), _) | (_, Err(error)) => Some(error),
        (Ok(a), Ok(b)) => match a.iter().zip(&b).position(|(a, b)| a != b) {
            Some(at) => {
                let (start, line) =
                    (a[..at].rfind_byte(b'\n').map_or(0, |end| end + 1), a[..at].find_iter("\n").count() + 1);
                let start = start.max(at.saturating_sub(200));
                Some(cat![
                    format!("difference at byte {at}, line {line} after \""),
                    &a[start..=at],
                    "\" vs \"",
                    &b[start..=at],
                    "\""
                ])
            }
            None if a.len() == b.len() => None,
            None => Some(cat![if a.len() < b.len() { "first" } else { "second" }, " file is shorter"]),
        },
    };
    verdict(ed, complaint, args.get(2))
}

fn exception(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let wanted = args.string(0)?;
    match ed.script.caught.last().cloned() {
        Some(caught) => verdict(
            ed,
            (!caught.value.contains_str(wanted)).then(|| expected(&args[0], &(&caught.value).into())),
            args.get(1),
        ),
        None => verdict(ed, Some("v:exception is not set".into()), None),
    }
}

fn run(ed: &mut Editor, command: &[u8]) -> Result {
    script::run_lines(ed, vec![command.into()])
}

fn beeps(ed: &mut Editor, args: Arguments, wanted: bool) -> Result<Value> {
    let (command, before) = (args.string(0)?, ed.messages.beeps);
    ed.free_of(Context::SILENT_ERRORS, |ed| ed.isolated(|ed| run(ed, &command)));
    let complaint = cat![if wanted { "command did not beep: " } else { "command did beep: " }, command];
    verdict(ed, ((ed.messages.beeps > before) != wanted).then_some(complaint), None)
}

fn fails(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let kinds = [
        (0, matches!(args[0], Value::Str(_) | Value::Number(_)), "string|number"),
        (1, matches!(args.get(1), None | Some(Value::Str(_) | Value::List(_))), "string|list"),
    ];
    if let Some((at, _, kinds)) = kinds.into_iter().find(|kind| !kind.1) {
        return Err(args.wrong(at, kinds));
    }
    let command = args.string(0)?;
    let outer = ed.script.trouble.expected.replace(Vec::new());
    ed.isolated(|ed| run(ed, &command));
    let failures = std::mem::replace(&mut ed.script.trouble.expected, outer).unwrap_or_default();
    ed.script.set_vim("errmsg", "");
    interrupt::clear();
    let subject = if args.has(2) { args[2].display()? } else { command };
    if failures.is_empty() {
        return verdict(ed, Some(cat!["command did not fail: ", subject]), None);
    }
    let complaint =
        wrong_failure(ed, args, &failures)?.map(|(wanted, got)| cat![expected(&wanted, &got), ": ", subject]);
    verdict(ed, complaint, args.get(2))
}

/// What was expected of the errors and what came instead, if they differ.
fn wrong_failure(ed: &Editor, args: Arguments, failures: &[Failure]) -> Result<Option<(Value, Value)>> {
    let (first, last) = (&failures[0], &failures[failures.len() - 1]);
    let patterns = match args.get(1) {
        Some(Value::Str(part)) if !first.message.as_bytes().contains_str(part) => {
            return Ok(Some((part.into(), (&first.message).into())));
        }
        Some(Value::List(patterns)) if matches!(patterns.len(), 1 | 2) => patterns.to_vec(),
        Some(Value::List(_)) => bail!(
            856,
            "\"assert_fails()\" second argument must be a string or a list with one or two strings"
        ),
        _ => Vec::new(),
    };
    for (pattern, failure) in patterns.into_iter().zip([first, last]) {
        if !script::matches(ed, failure.message.as_bytes(), &pattern.to_str()?, Case::Match)? {
            return Ok(Some((pattern, (&failure.message).into())));
        }
    }
    Ok(match (args.get(3), args.get(4)) {
        (Some(Value::Number(line @ 0..)), _) if *line as usize != first.line => {
            Some(((*line).into(), first.line.into()))
        }
        (Some(Value::Number(_)), Some(Value::Str(context))) => {
            (!script::matches(ed, &first.context, context, Case::Match)?)
                .then(|| (context.into(), (&first.context).into()))
        }
        (None | Some(Value::Number(_)), None) => None,
        (Some(Value::Number(_)), Some(_)) => return Err(args.wrong(4, "string")),
        _ => return Err(args.wrong(3, "number")),
    })
}
