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

use crate::base::error::Result;
use crate::editor::Editor;
use crate::editor::tables::BuiltinTable;
use crate::engine::script::Value;
use crate::engine::script::signature::Head;
use crate::state::Context;

const SUBJECTS: &[&[Builtin]] = &[
    buffer::cursor::FUNCTIONS,
    buffer::lines::FUNCTIONS,
    buffer::regions::FUNCTIONS,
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
    text::all_matches::FUNCTIONS,
    text::characters::FUNCTIONS,
    text::codecs::FUNCTIONS,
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
    /// Where it is refused.
    barred: Context,
    takes_ranges: bool,
}

impl Builtin {
    pub const fn new(head: &'static str, run: Run, doc: &'static str) -> Builtin {
        Builtin { head, run, doc, barred: Context::empty(), takes_ranges: false }
    }

    /// It needs only some items of a list, so a long `range()` is not put in memory for it.
    pub const fn takes_ranges(mut self) -> Builtin {
        self.takes_ranges = true;
        self
    }

    /// It is refused in the sandbox.
    pub const fn not_in_sandbox(mut self) -> Builtin {
        self.barred = Context::SANDBOX;
        self
    }

    /// It is refused in the sandbox and in restricted mode.
    pub const fn not_restricted(mut self) -> Builtin {
        self.barred = Context::SANDBOX.union(Context::RESTRICTED);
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
    let rows: Vec<_> =
        subjects.flatten().zip(0..).map(|(builtin, row)| (Head::parse(builtin.head, row), builtin)).collect();
    Table { by_name: rows.iter().map(|row| row.0.name.as_bytes()).zip(0..).collect(), rows }
});

pub const TABLE_FOR_SCRIPTS: BuiltinTable = BuiltinTable { find, call };

pub fn find(name: &[u8]) -> Option<&'static Head> {
    TABLE.by_name.get(name).map(|row| &TABLE.rows[*row].0)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    TABLE.rows.iter().filter(|row| row.0.is_advertised()).map(|row| row.0.name)
}

pub fn described() -> impl Iterator<Item = (&'static str, &'static Builtin)> {
    TABLE.rows.iter().map(|row| (row.0.name, row.1))
}

pub fn call(ed: &mut Editor, head: &Head, args: &[Value]) -> Result<Value> {
    let builtin = TABLE.rows[head.row].1;
    head.check_count(args.len())?;
    let dialect = ed.script.frame.dialect.get();
    if dialect.is_vim9() {
        head.check_values(args)?;
    }
    if ed.is_under(builtin.barred) {
        ed.check_not_sandboxed().and(ed.check_not_restricted())?;
    }
    for arg in args {
        if let Value::List(list) = arg
            && !builtin.takes_ranges
        {
            list.spell_out()?;
        }
    }
    (builtin.run)(ed, Arguments { values: args, dialect })
}
