//! Starts editors on cases, and gathers what they report.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Mutex;

use super::page::Case;

const DRIVER: &str = include_str!("driver.vim");
const CASES_TO_A_PROCESS: usize = 100;
const VIEWS: [&str; 3] = ["text", "screen", "said"];

/// The lines that a case gave. None, if the editor did not get to its end.
pub type Outcome = Vec<String>;

/// What an earlier case left behind can spoil a later one here.
pub fn run_together(editor: &str, cases: &[&Case]) -> Vec<Outcome> {
    on_all_cores(cases.chunks(CASES_TO_A_PROCESS), |mut rest| {
        let mut outcomes = Vec::new();
        while !rest.is_empty() {
            let ended = run(editor, rest);
            rest = &rest[ended.len()..];
            outcomes.extend(ended);
        }
        outcomes
    })
}

pub fn run_alone(editor: &str, cases: &[&Case]) -> Vec<Outcome> {
    on_all_cores(cases.chunks(1), |case| run(editor, case))
}

fn on_all_cores<T>(
    jobs: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Vec<Outcome> + Sync,
) -> Vec<Outcome> {
    let (jobs, done) = (Mutex::new(jobs.enumerate()), Mutex::new(Vec::new()));
    let next = || jobs.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some((index, job)) = next() {
                    let outcomes = work(job);
                    done.lock().unwrap().push((index, outcomes));
                }
            });
        }
    });
    let mut done = done.into_inner().unwrap();
    done.sort();
    done.into_iter().flat_map(|(_, outcomes)| outcomes).collect()
}

/// The outcomes up to that of the case in which the editor ended, which may not be the last.
fn run(editor: &str, cases: &[&Case]) -> Vec<Outcome> {
    let home = tempfile::tempdir().unwrap();
    let root = home.path();
    let rows: Vec<String> = cases
        .iter()
        .enumerate()
        .map(|(number, case)| prepare(&root.join(number.to_string()), case))
        .collect();
    std::fs::write(root.join("cases"), rows.join("\n")).unwrap();
    std::fs::write(root.join("driver.vim"), DRIVER).unwrap();

    let mut command = Command::new("timeout");
    command.args(["-sKILL", &(20 + cases.len() / 2).to_string(), editor]);
    command.args("-v --not-a-term -u NONE -i NONE -N -n -T dumb -S driver.vim".split(' '));
    command.current_dir(root).env_clear().env("PATH", std::env::var_os("PATH").unwrap());
    command.env("HOME", root).env("XDG_RUNTIME_DIR", root).env("TZ", "UTC");
    command.envs([("LANG", "C.UTF-8"), ("LINES", "24"), ("COLUMNS", "80"), ("SHELL", "/bin/sh")]);
    let errors = command.stdin(Stdio::null()).stdout(Stdio::null()).output().unwrap().stderr;

    let reports =
        (0..cases.len()).map_while(|number| std::fs::read(root.join(format!("{number}.result"))).ok());
    let mut outcomes: Vec<Outcome> = reports.map(|report| lines(&report)).collect();
    if outcomes.len() < cases.len() {
        outcomes.push(Vec::new());
    }
    for outcome in &mut outcomes {
        outcome.extend(lines(&errors).iter().map(|line| format!("on standard error: {line}")));
    }
    outcomes
}

fn lines(bytes: &[u8]) -> Vec<String> {
    let marked = |line: &str| if line.ends_with([' ', '\t']) { format!("{line}¬") } else { line.to_owned() };
    String::from_utf8_lossy(bytes).lines().map(marked).collect()
}

/// Writes the case's folder and scripts, and gives its row for the driver.
fn prepare(folder: &Path, case: &Case) -> String {
    std::fs::create_dir(folder).unwrap();
    let cursor = case.text.iter().zip(1..).find_map(|(line, number)| Some([number, line.find('‸')? + 1]));
    if !case.text.is_empty() {
        std::fs::write(folder.join("text"), case.text.join("\n").replace('‸', "") + "\n").unwrap();
    }

    let mut script = case.script.clone();
    let is_vim9 = script.first().is_some_and(|line| line.starts_with("vim9script"));
    let mut looks = Vec::new();
    for look in &case.looks {
        match look.as_str() {
            view if VIEWS.contains(&view) => looks.push(format!("call Case_{view}()")),
            _ if is_vim9 && case.keys.is_empty() => script.push(format!("g:Case_value({look})")),
            _ => looks.push(format!("try\ncall Case_value({look})\ncatch\ncall Case_caught()\nendtry")),
        }
    }
    if case.looks.is_empty() {
        looks.push("call Case_default()".into());
    }
    std::fs::write(folder.with_extension("vim"), script.join("\n")).unwrap();
    std::fs::write(folder.with_extension("look"), looks.join("\n")).unwrap();

    let [line, col] = cursor.unwrap_or([1, 1]);
    let listens = u8::from(case.looks.iter().any(|look| look == "said"));
    format!("{line} {col} {listens} {}", case.keys)
}
