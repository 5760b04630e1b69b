//! Builtin functions. Each subject declares its own in a table of [`Builtin`] rows.

mod arguments;
mod buffer;
mod data;
pub mod editing;
mod features;
pub mod jobs;
pub mod language;
mod plugin;
mod position;
mod system;
mod testing;
#[cfg(test)]
mod tests;
mod text;

pub mod workspace;

use std::sync::LazyLock;

pub use arguments::Arguments;
use rustc_hash::FxHashMap;

use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::script::signature::Head;

const SUBJECTS: &[&[Builtin]] = &[
    buffer::cursor::FUNCTIONS,
    buffer::lines::FUNCTIONS,
    buffer::registers::FUNCTIONS,
    buffer::searching::FUNCTIONS,
    buffer::syntax::FUNCTIONS,
    data::containers::FUNCTIONS,
    data::growing::FUNCTIONS,
    data::maths::FUNCTIONS,
    data::sorting::FUNCTIONS,
    data::visiting::FUNCTIONS,
    editing::command_line::FUNCTIONS,
    editing::completion::FUNCTIONS,
    editing::folds::FUNCTIONS,
    editing::matches::FUNCTIONS,
    editing::quickfix::FUNCTIONS,
    editing::signs::FUNCTIONS,
    editing::tags::FUNCTIONS,
    editing::mappings::FUNCTIONS,
    super::ex::diff::FUNCTIONS,
    super::ex::spelling::FUNCTIONS,
    super::ex::stored::FUNCTIONS,
    editing::places::FUNCTIONS,
    editing::digraphs::FUNCTIONS,
    editing::indent::FUNCTIONS,
    editing::input::FUNCTIONS,
    language::FUNCTIONS,
    plugin::listeners::FUNCTIONS,
    plugin::popups::FUNCTIONS,
    plugin::properties::FUNCTIONS,
    plugin::property_types::FUNCTIONS,
    system::contents::FUNCTIONS,
    system::files::FUNCTIONS,
    #[cfg(unix)]
    system::library::FUNCTIONS,
    system::process::FUNCTIONS,
    testing::assertions::FUNCTIONS,
    testing::fixtures::FUNCTIONS,
    testing::gui_events::FUNCTIONS,
    text::characters::FUNCTIONS,
    text::fuzzy::FUNCTIONS,
    text::matching::FUNCTIONS,
    text::strings::FUNCTIONS,
    workspace::autocommands::FUNCTIONS,
    workspace::buffers::FUNCTIONS,
    workspace::files::FUNCTIONS,
    workspace::highlight::FUNCTIONS,
    super::languages::FUNCTIONS,
    jobs::channels::FUNCTIONS,
    jobs::neovim::FUNCTIONS,
    jobs::processes::FUNCTIONS,
    jobs::prompts::FUNCTIONS,
    jobs::remote::FUNCTIONS,
    jobs::terminals::FUNCTIONS,
    jobs::timers::FUNCTIONS,
    workspace::menus::FUNCTIONS,
    workspace::screen::FUNCTIONS,
    workspace::variables::FUNCTIONS,
    workspace::window_info::FUNCTIONS,
    workspace::windows::FUNCTIONS,
];

pub type Run = fn(&mut Editor, Arguments) -> Result<Value>;

pub struct Builtin {
    /// Such as `strpart(string, number, ?number, ?bool): string`; `engine::script::signature` has the
    /// notation. Vim9 script checks these types, while legacy script leaves that to `run`.
    pub head: &'static str,
    run: Run,
    pub doc: &'static str,
    is_unsafe: bool,
}

impl Builtin {
    pub const fn new(head: &'static str, run: Run, doc: &'static str) -> Builtin {
        Builtin { head, run, doc, is_unsafe: false }
    }

    /// It is refused in the sandbox.
    pub const fn not_in_sandbox(mut self) -> Builtin {
        self.is_unsafe = true;
        self
    }
}

struct Table {
    rows: Vec<(Head, &'static Builtin)>,
    by_name: FxHashMap<&'static [u8], usize>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let subjects =
        SUBJECTS.iter().copied().chain(super::api::SUBJECTS.iter().map(|subject| subject.functions));
    let rows: Vec<_> = subjects.flatten().map(|row| (Head::parse(row.head), row)).collect();
    Table { by_name: rows.iter().map(|row| row.0.name.as_bytes()).zip(0..).collect(), rows }
});

/// The number of the row with this name.
pub fn find(name: &[u8]) -> Option<usize> {
    TABLE.by_name.get(name).copied()
}

pub fn head(row: usize) -> &'static Head {
    &TABLE.rows[row].0
}

pub fn names() -> impl Iterator<Item = &'static str> {
    TABLE.rows.iter().map(|row| row.0.name)
}

pub fn described() -> impl Iterator<Item = (&'static str, &'static Builtin)> {
    TABLE.rows.iter().map(|row| (row.0.name, row.1))
}

/// Where the value before `->` goes among `count` other arguments.
pub fn base_position(row: usize, count: usize) -> Result<usize> {
    let head = head(row);
    if head.most == 0 {
        bail!(276, "Cannot use function as a method: {}", head.name);
    }
    head.check_count(count + 1)?;
    if head.base > count {
        bail!(119, "Not enough arguments for function: {}", head.name);
    }
    Ok(head.base)
}

pub fn call(ed: &mut Editor, row: usize, args: &[Value]) -> Result<Value> {
    let (head, builtin) = &TABLE.rows[row];
    head.check_count(args.len())?;
    let dialect = ed.script.frame.dialect.get();
    if dialect.is_vim9() {
        head.check_values(args)?;
    }
    if builtin.is_unsafe {
        ed.script.check_not_sandboxed()?;
    }
    (builtin.run)(ed, Arguments { values: args, dialect })
}

/// The numbers that `range()` gives.
pub fn range_numbers(args: &[Value]) -> Result<impl Iterator<Item = i64> + use<>> {
    let numbers = args.iter().map(Value::to_number).collect::<Result<Vec<_>>>()?;
    let (first, last, stride) = match numbers[..] {
        [count] => (0, count.saturating_sub(1), 1),
        [first, last, ref stride @ ..] => (first, last, stride.first().copied().unwrap_or(1)),
        [] => (0, -1, 1),
    };
    let distance = (i128::from(last) - i128::from(first)) * i128::from(stride.signum());
    match (stride, distance) {
        (0, _) => bail!(726, "Stride is zero"),
        (_, ..-1) => bail!(727, "Start past end"),
        _ => {}
    }
    let count = if distance < 0 {
        0
    } else {
        usize::try_from(distance / i128::from(stride).abs() + 1).unwrap_or(usize::MAX)
    };
    Ok((0..count).map(move |step| first.wrapping_add(stride.wrapping_mul(step as i64))))
}
