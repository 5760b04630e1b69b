//! The row that declares a builtin function, what it is given, and the table of all.

mod arguments;
pub mod position;

use std::sync::{LazyLock, OnceLock};

pub use arguments::Arguments;
use rustc_hash::FxHashMap;

use crate::base::error::Result;
use crate::editor::Editor;
use crate::editor::tables::BuiltinTable;
use crate::engine::script::Value;
use crate::engine::script::signature::Head;
use crate::state::Context;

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

type Rows = fn() -> Vec<&'static Builtin>;

static ROWS: OnceLock<Rows> = OnceLock::new();

pub fn fill(rows: Rows) {
    ROWS.get_or_init(|| rows);
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let builtins = ROWS.get().into_iter().flat_map(|rows| rows());
    let rows: Vec<_> =
        builtins.zip(0..).map(|(builtin, row)| (Head::parse(builtin.head, row), builtin)).collect();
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
