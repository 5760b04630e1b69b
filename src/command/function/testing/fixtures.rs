//! The `test_*()` functions that make sense outside Vim's own implementation.

use crate::action::options;
use crate::base::error::{Result, bail, invalid_argument};
use crate::base::key;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::script::parse::constant;
use crate::engine::script::value::collect_cycles;
use crate::protocol::Input;

macro_rules! null {
    ($kind:literal, $ty:literal) => {
        Builtin::new(
            concat!("test_null_", $kind, "(): ", $ty),
            |_, _| Ok(constant(concat!("null_", $kind).as_bytes()).unwrap_or_default()),
            concat!("`null_", $kind, "`"),
        )
    };
}

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "garbagecollect(?bool)",
        collect,
        "Free the lists and dictionaries that only refer to each other",
    ),
    Builtin::new(
        "test_garbagecollect_now()",
        collect_now,
        "Like `garbagecollect()`, when `v:testing` is set",
    ),
    Builtin::new("test_garbagecollect_soon()", collect, "Like `garbagecollect()`"),
    Builtin::new(
        "test_ignore_error(string)",
        ignore_error,
        "Drop the errors that have this text, until \"RESET\"",
    ),
    Builtin::new(
        "test_autochdir()",
        |_, _| Ok(().into()),
        "Nothing: 'autochdir' works during start-up anyway",
    ),
    Builtin::new("test_feedinput(string)", feed_input, "Queue keys as if the front end had sent them")
        .not_in_sandbox(),
    null!("blob", "blob"),
    null!("channel", "channel"),
    null!("dict", "dict<any>"),
    null!("function", "func"),
    null!("job", "job"),
    null!("tuple", "tuple"),
    null!("list", "list<any>"),
    null!("partial", "func"),
    null!("string", "string"),
    Builtin::new("test_override(string, >number)", set_override, "Make the editor behave as a test needs")
        .not_in_sandbox(),
    Builtin::new(
        "test_settime(number)",
        |ed, args| fix(ed, "time", Some(args.number(0)?).filter(|&time| time != 0)),
        "Fix the time that the editor sees",
    ),
    Builtin::new(
        "test_srand_seed(?number)",
        |ed, args| fix(ed, "srand", args.first().map(Value::to_number).transpose()?),
        "Fix the seed of `srand()`",
    ),
    Builtin::new("test_option_not_set(string)", forget_setter, "Make an option look as if nobody had set it"),
    Builtin::new("test_refcount(any): number", holders, "How many values refer to a container, or -1"),
    Builtin::new("test_unknown(): any", |_, _| Ok(Value::Unknown), "A value of no type"),
    Builtin::new(
        "test_void(): void",
        |_, _| Ok(Value::Void),
        "The result of a function that returns nothing",
    ),
];

const OVERRIDES: &str = "alloc_lines autoload char_avail nfa_fail no_query_mouse no_wait_return redraw redraw_flag \
    starting term_props ui_delay unreachable uptime vterm_title";

fn collect(_: &mut Editor, _: Arguments) -> Result<Value> {
    collect_cycles();
    Ok(().into())
}

fn collect_now(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if !ed.script.get_vim("testing").is_truthy() {
        bail!(1142, "Calling test_garbagecollect_now() while v:testing is not set");
    }
    collect(ed, args)
}

fn ignore_error(ed: &mut Editor, args: Arguments) -> Result<Value> {
    match args.strict_string(0)? {
        text if text == "RESET" => ed.script.trouble.ignored.clear(),
        text => ed.script.trouble.ignored.push(text),
    }
    Ok(().into())
}

fn fix(ed: &mut Editor, name: &str, value: Option<i64>) -> Result<Value> {
    ed.script.overrides.remove(name.as_bytes());
    ed.script.overrides.extend(value.map(|value| (name.into(), value)));
    Ok(().into())
}

fn set_override(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.strict_string(0)?;
    let Value::Number(value) = args[1] else { return Err(args.wrong(1, "number")) };
    if name == "ALL" {
        ed.script.overrides.retain(|name, _| name == "time" || name == "srand");
        return Ok(().into());
    }
    let known =
        OVERRIDES.split_whitespace().find(|known| name == known).ok_or_else(|| invalid_argument(&name))?;
    fix(ed, known, (value != 0).then_some(value))
}

fn feed_input(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let keys = key::from_bytes(&args.string(0)?);
    ed.typeahead.input.extend(keys.into_iter().map(Input::Key));
    Ok(().into())
}

fn forget_setter(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.strict_string(0)?;
    let row = options::find(&name).ok_or_else(|| invalid_argument(&name))?;
    ed.options.table_mut(row.id.scope).forget_setter(row.id);
    Ok(().into())
}

/// The argument itself does not count.
fn holders(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(args[0].holders().map_or(-1, |count| count as i64 - 1).into())
}
