//! Counting and timing the lines of functions and scripts, and the report of `:profile`.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::time::{Duration, Instant};

use crate::base::bytes;
use crate::engine::script::Str;
use crate::engine::script::debugger::Selection;

/// How many functions the rankings at the end of the report have.
const RANKED: usize = 20;

#[derive(Clone, Copy, Default)]
struct Cost {
    count: usize,
    total: Duration,
    /// Without what it called.
    own: Duration,
}

impl Cost {
    fn add(&mut self, total: Duration, called: Duration) {
        self.total += total;
        self.own += total.saturating_sub(called);
    }

    /// The three columns. A time that would only repeat the other is left out.
    fn columns(self, prefers_own: bool) -> String {
        let time = |time: Duration, is_shown| {
            if is_shown { format!("{:10.6}", time.as_secs_f64()) } else { " ".repeat(10) }
        };
        let differ = self.total != self.own;
        match self.count {
            0 => " ".repeat(28),
            count => format!(
                "{count:5} {} {} ",
                time(self.total, differ || !prefers_own),
                time(self.own, differ || prefers_own)
            ),
        }
    }
}

/// A function or a script.
#[derive(Default)]
pub struct Record {
    pub name: Str,
    pub is_function: bool,
    /// `file:line` of a function.
    pub defined: Option<String>,
    pub lines: Vec<Str>,
    whole: Cost,
    by_line: BTreeMap<usize, Cost>,
}

impl Record {
    pub fn new(name: Str, is_function: bool, defined: Option<String>, lines: Vec<Str>) -> Record {
        Record { name, is_function, defined, lines, ..Record::default() }
    }
}

/// Something whose clock is running: when it began, and how long its calls have taken.
#[derive(Clone, Copy)]
struct Stopwatch(Duration, Duration);

struct Run {
    /// `None` if it is not profiled, and is timed only for its caller's sake.
    record: Option<usize>,
    depth: usize,
    whole: Stopwatch,
    line: Option<(usize, Stopwatch)>,
}

pub struct Profile {
    pub file: Vec<u8>,
    /// Each with whether the functions that a script defines count too.
    pub wanted: Vec<(Selection, bool)>,
    records: Vec<Record>,
    runs: Vec<Run>,
    started: Instant,
    paused: Option<Instant>,
}

impl Profile {
    pub fn new(file: Vec<u8>) -> Profile {
        let started = Instant::now();
        Profile { file, wanted: Vec::new(), records: Vec::new(), runs: Vec::new(), started, paused: None }
    }

    /// A clock that stands still during a pause.
    fn now(&self) -> Duration {
        self.paused.unwrap_or_else(Instant::now) - self.started
    }

    pub fn set_paused(&mut self, paused: bool) {
        match (self.paused, paused) {
            (None, true) => self.paused = Some(Instant::now()),
            (Some(since), false) => (self.started, self.paused) = (self.started + since.elapsed(), None),
            _ => {}
        }
    }

    /// A function or script begins at this depth of the stack.
    pub fn enter(&mut self, depth: usize, profiled: Option<Record>) {
        let record = profiled.filter(|_| self.paused.is_none()).map(|new| {
            let known = self.records.iter().position(|old| old.name == new.name && old.lines == new.lines);
            let at = known.unwrap_or(self.records.len());
            self.records.extend(known.is_none().then_some(new));
            self.records[at].whole.count += 1;
            at
        });
        self.runs.push(Run { record, depth, whole: Stopwatch(self.now(), Duration::ZERO), line: None });
    }

    pub fn reach(&mut self, depth: usize, line: usize) {
        let now = self.now();
        let Some(run) = self.runs.last_mut().filter(|run| run.depth == depth) else { return };
        let Some(record) = run.record.map(|at| &mut self.records[at]) else { return };
        if let Some((line, Stopwatch(since, called))) = run.line.take() {
            record.by_line.entry(line).or_default().add(now - since, called);
        }
        if line > 0 && self.paused.is_none() {
            record.by_line.entry(line).or_default().count += 1;
            run.line = Some((line, Stopwatch(now, Duration::ZERO)));
        }
    }

    pub fn leave(&mut self, depth: usize) {
        self.reach(depth, 0);
        let Some(Run { record, whole, .. }) = self.runs.pop_if(|run| run.depth == depth) else { return };
        let took = self.now() - whole.0;
        record.into_iter().for_each(|at| self.records[at].whole.add(took, whole.1));
        if let Some(caller) = self.runs.last_mut() {
            caller.whole.1 += took;
            caller.line.iter_mut().for_each(|(_, watch)| watch.1 += took);
        }
    }

    pub fn report(&self) -> String {
        let (mut functions, scripts): (Vec<_>, Vec<_>) = self.records.iter().partition(|it| it.is_function);
        let mut out: String = scripts.iter().chain(&functions).map(|record| describe(record)).collect();
        for (title, by_own) in [("TOTAL", false), ("SELF", true)].into_iter().take(2 * functions.len()) {
            functions.sort_by_key(|it| std::cmp::Reverse(if by_own { it.whole.own } else { it.whole.total }));
            let _ = writeln!(out, "FUNCTIONS SORTED ON {title} TIME\ncount  total (s)   self (s)  function");
            for record in functions.iter().take(RANKED) {
                let _ = writeln!(out, "{} {}()", record.whole.columns(by_own), record.name);
            }
            out.push('\n');
        }
        out
    }
}

fn describe(record: &Record) -> String {
    let Record { name, whole, .. } = record;
    let (mut out, verb) = match record.is_function {
        true => (format!("FUNCTION  {name}()\n"), "Called"),
        false => (format!("SCRIPT  {name}\n"), "Sourced"),
    };
    out.extend(record.defined.iter().map(|place| format!("    Defined: {place}\n")));
    let _ = writeln!(
        out,
        "{verb} {} time{}\nTotal time: {:10.6}\n Self time: {:10.6}\n\ncount  total (s)   self (s)",
        whole.count,
        bytes::plural(whole.count),
        whole.total.as_secs_f64(),
        whole.own.as_secs_f64()
    );
    for (text, line) in record.lines.iter().zip(1..) {
        let _ =
            writeln!(out, "{}{text}", record.by_line.get(&line).copied().unwrap_or_default().columns(true));
    }
    out + "\n"
}
