//! Timers.

use std::time::{Duration, Instant};

use crate::base::error::{Result, bail};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Value, dict};
use crate::script;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("timer_start(number, any, ?dict): number", start, "Call a function after some milliseconds")
        .not_in_sandbox(),
    Builtin::new("timer_stop(number): void", stop, "Stop a timer"),
    Builtin::new("timer_stopall(): void", stop_all, "Stop all timers"),
    Builtin::new("timer_pause(number, bool): void", pause, "Pause a timer, or let it go on"),
    Builtin::new("timer_info(?number): list<dict<any>>", info, "What is known of timers"),
];

fn id(args: Arguments) -> Result<i64> {
    if let Value::Number(id) = args[0] { Ok(id) } else { Err(args.wrong(0, "number")) }
}

fn start(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let repeat = args.dict(2)?.number("repeat")?.filter(|repeat| *repeat != 0).unwrap_or(1);
    let callback = script::callback(ed, &args[1])?;
    if args.dialect.is_vim9() && callback.name.is_empty() {
        bail!(475, "Invalid argument: \"\"");
    }
    Ok(ed
        .timers
        .start(Duration::from_millis(args.count(0)?.min(u32::MAX as usize) as u64), repeat, callback)
        .into())
}

fn stop(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let id = id(args)?;
    ed.timers.all.retain(|timer| timer.id != id);
    Ok(Value::default())
}

fn stop_all(ed: &mut Editor, _: Arguments) -> Result<Value> {
    ed.timers.all.clear();
    Ok(Value::default())
}

fn pause(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Value::Number(id) = args[0] else { bail!(39, "Number expected") };
    let paused = args.flag(1)?;
    ed.timers.find(id).into_iter().for_each(|timer| timer.paused = paused);
    Ok(Value::default())
}

fn info(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let only = args.has(0).then(|| id(args)).transpose()?;
    let timers = ed.timers.all.iter().rev().filter(|timer| only.is_none_or(|id| id == timer.id));
    let described = timers.map(|timer| {
        dict! {
            "id" => timer.id, "time" => timer.interval.as_millis() as i64, "repeat" => timer.repeat.max(-1),
            "remaining" => timer.due.saturating_duration_since(Instant::now()).as_millis() as i64,
            "callback" => Value::Func(timer.callback.clone()), "paused" => i64::from(timer.paused),
        }
    });
    Ok(described.collect())
}
