//! Functions on time and the environment.

use std::sync::LazyLock;
use std::time::{Instant, SystemTime, UNIX_EPOCH};

use crate::base::error::{Result, bail};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Value, list};
use crate::os::{clock, environment};
use crate::script::setting;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "environ(): dict<string>",
        |_, _| Ok(environment::all().collect::<Dict>().into()),
        "All environment variables",
    ),
    Builtin::new(
        "getenv(string): any",
        |_, args| Ok(setting::environment(&args.string(0)?).map_or(Value::Null, Value::from)),
        "An environment variable, or `v:null`",
    ),
    Builtin::new("getpid(): number", |_, _| Ok(std::process::id().into()), "The editor's process id"),
    Builtin::new(
        "hostname(): string",
        |_, _| Ok(environment::host_name().into()),
        "The name of this machine",
    ),
    Builtin::new("localtime(): number", |_, _| Ok(now().into()), "The seconds since 1970"),
    Builtin::new(
        "reltime(?list<number>, ?list<number>): list<any>",
        relative_time,
        "A moment, or the time since or between moments",
    ),
    Builtin::new(
        "reltimefloat(list<number>): float",
        |_, args| Ok((microseconds(args, 0)?.unwrap_or(0) as f64 / 1e6).into()),
        "A `reltime()` in seconds",
    ),
    Builtin::new("reltimestr(list<number>): string", relative_text, "A `reltime()` as text"),
    Builtin::new("setenv(string, >any)", set_variable, "Set or remove an environment variable")
        .not_restricted(),
    Builtin::new(
        "strftime(string, ?number): string",
        |_, args| Ok(clock::format(&args.string(0)?, args.number_or(1, now())?).into()),
        "A time as text",
    ),
    Builtin::new(
        "strptime(string, string): number",
        |_, args| Ok(clock::parse(&args.string(0)?, &args.string(1)?).unwrap_or(0).into()),
        "The time that text gives",
    ),
];

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |age| age.as_secs() as i64)
}

fn microseconds(args: Arguments, index: usize) -> Result<Option<i64>> {
    match args[index].as_list().map(|list| list.to_vec()).as_deref() {
        Ok([seconds, micros]) => {
            Ok(Some(seconds.to_number()?.saturating_mul(1_000_000).saturating_add(micros.to_number()?)))
        }
        _ if args.dialect.is_vim9() => bail!(474, "Invalid argument"),
        _ => Ok(None),
    }
}

fn relative_time(_: &mut Editor, args: Arguments) -> Result<Value> {
    let start = if args.has(0) { microseconds(args, 0)? } else { Some(0) };
    let end = if args.has(1) { microseconds(args, 1)? } else { Some(START.elapsed().as_micros() as i64) };
    let span = end.zip(start).map(|(end, start)| end.saturating_sub(start));
    Ok(span.map_or(list![], |span| list![span.div_euclid(1_000_000), span.rem_euclid(1_000_000)]).into())
}

fn relative_text(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(microseconds(args, 0)?.map_or(String::new(), |span| format!("{:10.6}", span as f64 / 1e6)).into())
}

fn set_variable(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let value = (!matches!(args[1], Value::Null)).then(|| args.string(1)).transpose()?;
    setting::set_environment(ed, &args.string(0)?, value.as_deref()).map(Value::from)
}
