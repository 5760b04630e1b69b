//! Jobs.

use std::rc::Rc;

use crate::action::programs::jobs;
use crate::action::programs::jobs::{CHANNEL_OPTIONS, JOB_OPTIONS};
use crate::base::error::{Result, bail, err};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::editor::channels::{Job, behind};
use crate::engine::script::{Dict, Value, dict};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("job_start(string|list, ?dict): job", start, "Start a program beside the editor")
        .not_in_sandbox(),
    Builtin::new("job_status(job): string", status, "Whether a job runs, is dead or failed to start"),
    Builtin::new("job_stop(job, ?string|number): flag", stop, "Send a job a signal").not_in_sandbox(),
    Builtin::new(
        "job_getchannel(job): channel",
        |_, args| Ok(channel_of(&*job(args)?)),
        "The channel to a job",
    ),
    Builtin::new("job_setoptions(job, dict): void", set_options, "Change a job's exit_cb or stoponexit")
        .not_in_sandbox(),
    Builtin::new("job_info(?job): any", info, "What is known of a job, or all jobs"),
];

/// The dictionary of options at `index`, which may have only the keys in `lists`.
pub fn options(args: Arguments, index: usize, lists: &[&str]) -> Result<Dict> {
    let options = args.get(index).map_or(Ok(Dict::new()), |value| value.as_dict().cloned())?;
    jobs::check_keys(&options, lists).map(|()| options)
}

fn job(args: Arguments) -> Result<Rc<Job>> {
    match &args[0] {
        Value::Job(handle) => behind(handle).ok_or_else(|| err!(916, "Not a valid job")),
        other => bail!(475, "Invalid argument: {}", other.to_str()?),
    }
}

fn channel_of(job: &Job) -> Value {
    job.channel.as_ref().map_or(Value::Channel(None), |channel| channel.value())
}

fn start(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let options = options(args, 1, &[CHANNEL_OPTIONS, JOB_OPTIONS])?;
    Ok(jobs::start(ed, jobs::command_words(&args[0])?, &options, None)?.value())
}

fn status(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if matches!(args[0], Value::Job(None)) {
        return Ok("fail".into());
    }
    let job = job(args)?;
    let status = job.status();
    if status == "dead" {
        ed.notice_exit(&job);
    }
    Ok(status.into())
}

fn stop(_: &mut Editor, args: Arguments) -> Result<Value> {
    let signal = Some(args.get(1).map(Value::to_str).transpose()?.unwrap_or_default().to_string())
        .filter(|name| !name.is_empty());
    Ok(i64::from(
        job(args)?.child.as_ref().is_some_and(|child| child.signal(signal.as_deref().unwrap_or("term"))),
    )
    .into())
}

fn set_options(ed: &mut Editor, args: Arguments) -> Result<Value> {
    jobs::set_job_options(ed, &*job(args)?, &options(args, 1, &["exit_cb stoponexit"])?)
        .map(|()| Value::default())
}

fn info(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if args.is_empty() {
        return Ok(ed.channels.jobs.iter().map(Job::value).collect());
    }
    let job = job(args)?;
    let (child, exit_callback) =
        (job.child.as_ref(), job.exit_callback.borrow().as_ref().map(|callback| callback.name.clone()));
    let tty = job
        .channel
        .as_ref()
        .and_then(|channel| Some(channel.state.borrow().pty.as_ref()?.name.clone()))
        .unwrap_or_default();
    let info = dict! {
        "status" => job.status(), "channel" => channel_of(&job), "process" => child.map_or(0, |child| i64::from(child.id)),
        "exitval" => child.map_or(0, |child| child.exit_code()), "termsig" => child.and_then(|child| child.ending_signal()).unwrap_or_default(),
        "exit_cb" => exit_callback.unwrap_or_default(), "stoponexit" => job.stop_on_exit.borrow().as_str(),
        "cmd" => job.command.iter().cloned().collect::<Value>(), "tty_in" => tty.as_str(), "tty_out" => tty.as_str(),
    };
    Ok(info.into())
}
