//! Functions about scripts themselves: names, types, function references and evaluating text.

use super::{Arguments, Builtin, features};
use crate::action::options;
use crate::base::bytes::{Scan, abbreviates};
use crate::base::error::{Result, bail, err, invalid_argument, trailing_characters};
use crate::base::interrupt;
use crate::command::builtin;
use crate::command::parser;
use crate::editor::Editor;
use crate::engine::script::value::unknown_type;
use crate::engine::script::value::{Callee, Case};
use crate::engine::script::{Dict, Funcref, Type, Value, dict, parse};
use crate::script::{self, Expression, generics, setting};
use crate::state::{Context, Scoped, opt};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("call(string|func, list, ?dict): any", call, "Call a function with a list of arguments"),
    Builtin::new("err_teapot(?bool)", teapot, "Give error 418, or with true error 503"),
    Builtin::new("eval(string): any", eval, "The value of an expression"),
    Builtin::new(
        "execute(string|list<string>, ?string): string",
        execute,
        "Run commands, and give what they show",
    ),
    Builtin::new(
        "exists(string): flag",
        exists,
        "Whether there is such a variable, function, option, command or event",
    ),
    Builtin::new(
        "exists_compiled(any): flag",
        |_, _| bail!(1233, "exists_compiled() can only be used in a :def function"),
        "`exists()`, settled when a function is compiled",
    ),
    Builtin::new(
        "funcref(string|func, ?list|dict|any, ?dict): func",
        |ed, args| reference(ed, args, true),
        "A reference to a function as it is now",
    ),
    Builtin::new(
        "function(string|func, ?list|dict|any, ?dict): func",
        |ed, args| reference(ed, args, false),
        "A reference to whatever function has a name",
    ),
    Builtin::new("getscriptinfo(?dict): list<dict<any>>", script_info, "The scripts that were read"),
    Builtin::new(
        "getstacktrace(): list<dict<any>>",
        |ed, _| Ok(ed.script.trace_value(&ed.script.trace())),
        "What is running, outermost first",
    ),
    Builtin::new("has(string, ?bool): flag", features::has, "Whether a feature is there"),
    Builtin::new(
        "id(any): string",
        identity,
        "A name for a container or an object that no other has while it lives",
    ),
    Builtin::new(
        "instanceof(object, type, ...): bool",
        is_instance,
        "Whether an object is of one of these classes",
    ),
    Builtin::new("interrupt()", interrupt, "Act as if CTRL-C was typed"),
    Builtin::new("islocked(string): flag", is_locked, "Whether a variable is locked"),
    Builtin::new(
        "type(type): number",
        |_, args| match &args[0] {
            Value::Unknown => Err(unknown_type()),
            Value::Void => bail!(1031, "Cannot use void value"),
            value => Ok(value.type_number().into()),
        },
        "The number of a value's type",
    )
    .takes_ranges(),
    Builtin::new("typename(type): string", type_name, "The Vim9 type of a value").takes_ranges(),
];

/// The options and functions of other systems and builds of Vim.
const FOREIGN_OPTIONS: &str = "altkeymap antialias bioskey completeslash conskey fkmap guifontset luadll macatsui \
    mzschemedll mzschemegcdll opendevice osfiletype perldll pythondll pythonhome renderoptions \
    restorescreen rubydll scrollfocus shellslash shelltype tcldll termwintype winptydll";
const FOREIGN_FUNCTIONS: &str = "cscope_connection debugbreak getimstatus perleval pyeval \
    sound_clear sound_playevent sound_playfile sound_stop windowsversion";

fn call(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (list, this) = (args.list(1)?, args.has(2).then(|| args.dict(2)).transpose()?);
    let name = if matches!(args[0], Value::Func(_)) { args[0].clone() } else { args.string(0)?.into() };
    if !name.is_truthy() || list.is_null() {
        return Ok(0.into());
    }
    if list.len() > parse::MAX_ARGS {
        bail!(699, "Too many arguments");
    }
    let func = generics::named_by(ed, &name)?.map_or_else(|| script::callback(ed, &name), Ok)?;
    script::call_with_self(ed, &func, &mut list.to_vec(), this.as_ref())
}

fn teapot(_: &mut Editor, args: Arguments) -> Result<Value> {
    Err(if args.flag(0)? {
        err!(503, "Coffee is currently not available")
    } else {
        err!(418, "I'm a teapot")
    })
}

fn eval(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (expression, rest) = Expression::leading(ed, &args.string(0)?)?;
    let value = expression.evaluate(ed)?;
    if rest.trim_ascii().is_empty() { Ok(value) } else { Err(trailing_characters(&rest)) }
}

/// Runs the commands in the first of `args`, as silently as the second says, and gives their output.
pub fn execute(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let lines = match &args[0] {
        Value::List(lines) => lines.items().iter().map(Value::to_str).collect::<Result<_>>()?,
        Value::Job(_) | Value::Channel(_) => {
            bail!(908, "Using an invalid value as a String: {}", Type::of(&args[0]))
        }
        _ => vec![args.string(0)?],
    };
    let how = if args.has(1) { args.string(1)? } else { "silent".into() };
    let silence = Context::SILENT.when(how.starts_with(b"silent"))
        | (Context::SILENT_ERRORS | Context::HIDDEN_ERRORS).when(how == "silent!");
    ed.messages.captures.push(Vec::new());
    let result = ed.in_context((ed.context() - Context::HIDDEN_ERRORS) | silence, |ed| {
        script::run_lines(ed, lines).or_else(|error| ed.report(error))
    });
    let output = ed.messages.captures.pop().unwrap_or_default();
    result.map(|()| output.into())
}

pub fn exists(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let text = args.string(0)?;
    if text.is_empty() && args.dialect.is_vim9() {
        bail!(1175, "Non-empty string required for argument 1");
    }
    Ok(match &*text {
        [b'$', b'{', name @ .., b'}'] | [b'$', name @ ..] => setting::environment(name).is_some().into(),
        [b'+', name @ ..]
            if setting::option_row(name.trim_white_end())
                .is_some_and(|row| FOREIGN_OPTIONS.split(' ').any(|foreign| foreign == row.name)) =>
        {
            false.into()
        }
        [b'&' | b'+', name @ ..] => options::exists(name.trim_white_end()).into(),
        [b'*', name @ ..] => script::function_exists(ed, name).into(),
        [b'#', name @ ..] => crate::action::definitions::autocommands::exists(ed, name).into(),
        [b'?', name @ ..] => (builtin::find(name).is_some_and(|head| head.is_advertised())
            || FOREIGN_FUNCTIONS.split(' ').any(|foreign| foreign.as_bytes() == name))
        .into(),
        [b':', name @ ..] => command_exists(ed, name.trim_white_end()).into(),
        name => script::variable_exists(ed, name).into(),
    })
}

/// 2 for a whole name, 1 for an abbreviation and 3 for one that fits several user commands.
fn command_exists(ed: &Editor, name: &[u8]) -> i64 {
    let modifier = parser::MODIFIERS
        .iter()
        .find(|row| abbreviates(name, row.0, row.1))
        .map(|row| (row.0.len(), name.len()));
    let builtin = parser::find(
        name.strip_prefix(b"2")
            .or(name.strip_prefix(b"3"))
            .filter(|rest| abbreviates(rest, "match", 3))
            .unwrap_or(name),
    );
    let found = match ed.script.commands.find(name, ed.buffer().id) {
        Ok(user) => modifier
            .or(user.map(|(user, len)| (user.name.len(), len)))
            .or(builtin.map(|(entry, len)| (entry.name.len(), len))),
        Err(_) => return 3,
    };
    match found {
        Some((whole, typed)) if typed + usize::from(name.at(0).is_ascii_digit()) == name.len() => {
            1 + i64::from(whole == typed)
        }
        _ => 0,
    }
}

fn reference(ed: &mut Editor, args: Arguments, fixes: bool) -> Result<Value> {
    if let Some(instance) = generics::named_by(ed, &args[0])? {
        return reference(
            ed,
            Arguments { values: &[&[instance.into()], &args[1..]].concat(), ..args },
            fixes,
        );
    }
    let name = if let Value::Func(func) = &args[0] { func.name.clone() } else { args.string(0)? };
    let starts_name = |first: u8| first.is_ascii_alphabetic() || b"_<{.\x80".contains(&first);
    if name.is_empty() || !starts_name(name[0]) && !matches!(args[0], Value::Func(_)) {
        return Err(if matches!(args[0], Value::Func(_)) {
            invalid_argument(b"NULL")
        } else {
            err!(129, "Function name required")
        });
    }
    if name.contains(&b'(') && !matches!(args[0], Value::Func(_)) || name.ends_with(b"{") {
        return Err(invalid_argument(&name));
    }
    if matches!(args[0], Value::Str(_)) && script::names_only_variable(ed, &name) {
        bail!(700, "Unknown function: {name}");
    }
    let func = script::callback(
        ed,
        &if matches!(args[0], Value::Func(_)) { args[0].clone() } else { name.clone().into() },
    )?;
    let mut callee = Callee::clone(&func);
    if fixes && callee.function.is_none() {
        script::source::autoload(ed, &callee.name)?;
    }
    let (function, builtin) = (
        callee.function.clone().or_else(|| script::function_named(ed, &callee.name)),
        builtin::find(&callee.name),
    );
    if function.is_none()
        && (fixes || builtin.is_none() && !callee.name.contains(&b'#') && !name.contains(&b'.'))
    {
        bail!(700, "Unknown function: {name}");
    }
    callee.known_signature = callee.known_signature.or(builtin.map(|head| head.signature().into()));
    match &args[1..] {
        [] => {}
        [Value::Dict(this)] => bind(&mut callee, this),
        [Value::List(list)] => callee.args.extend(list.to_vec()),
        [Value::List(list), Value::Dict(this)] => {
            callee.args.extend(list.to_vec());
            bind(&mut callee, this);
        }
        [_, other] if other.as_dict().is_err() => return Err(args.wrong(2, "dict")),
        _ if args.dialect.is_vim9() => return Err(args.wrong(1, "list")),
        _ => bail!(923, "Second argument of function() must be a list or a dict"),
    }
    if callee.args.len() > parse::MAX_ARGS {
        bail!(118, "Too many arguments for function: {name}");
    }
    callee.is_partial |= fixes || !callee.args.is_empty() || callee.this.is_some();
    callee.function = if fixes { function } else { callee.function };
    Ok(Funcref::from(callee).into())
}

fn bind(callee: &mut Callee, this: &Dict) {
    if !this.is_null() {
        (callee.this, callee.bound_by_lookup) = (Some(this.clone()), false);
    }
}

fn script_info(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let options = args.dict(0)?;
    let (pattern, wanted) = (options.string("name")?.unwrap_or_default(), options.number("sid")?);
    if let Some(sid @ ..=0) = wanted {
        bail!(475, "Invalid value for argument sid: {sid}");
    }
    let mut found = Vec::new();
    for (script, number) in ed.script.scripts.iter().zip(1i64..) {
        if !wanted.map_or_else(
            || script::matches(ed, &script.path, &pattern, Case::ignored_if(ed.get(opt::IGNORECASE))),
            |wanted| Ok(wanted == number),
        )? {
            continue;
        }
        let version = if script.vim9 { 999_999 } else { i64::from(script.version) };
        let info = dict! {"name" => &script.path, "sid" => number, "sourced" => 0, "version" => version, "autoload" => Value::Bool(script.generation == 0)};
        if wanted.is_some() {
            info.insert("variables", Value::Dict(script.space.vars.clone()).copy()?);
            info.insert(
                "functions",
                ed.script
                    .functions
                    .values()
                    .filter(|f| f.origin.script as i64 == number)
                    .map(|f| &f.name)
                    .collect::<Value>(),
            );
        }
        found.push(info);
    }
    Ok(found.into_iter().collect())
}

fn identity(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(args[0].id().map(|id| format!("{id:x}")).unwrap_or_default().into())
}

fn is_instance(_: &mut Editor, args: Arguments) -> Result<Value> {
    let Value::Object(object) = &args[0] else { return Err(args.wrong(0, "object")) };
    let mut found = false;
    for (class, number) in args[1..].iter().zip(2..) {
        let Value::Class(class) = class else {
            bail!(693, "Class or class typealias required for argument {number}")
        };
        found |= match (object, class) {
            (Some(object), Some(class)) => object.class().is_a(class),
            _ => object.is_none() && class.is_none(),
        };
    }
    Ok(found.into())
}

fn interrupt(_: &mut Editor, _: Arguments) -> Result<Value> {
    interrupt::set();
    interrupt::check().map(Value::from)
}

fn is_locked(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.string(0)?;
    if name.is_empty() {
        return Ok((-1).into());
    }
    Ok(script::is_locked(ed, &name)?.map_or(-1, i64::from).into())
}

fn type_name(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if let Value::Func(func) = &args[0]
        && let Some(function) = func.function.clone().or_else(|| script::function_named(ed, &func.name))
    {
        return Ok(script::signature_of(ed, &function)?.after(func.args.len()).to_string().into());
    }
    if let Value::Func(func) = &args[0]
        && let Some(head) = builtin::find(&func.name)
    {
        return Ok(
            format!("func({}): {}", vec!["[unknown]"; head.required].join(", "), head.result(&[])).into()
        );
    }
    Ok(Type::of(&args[0]).to_string().into())
}
