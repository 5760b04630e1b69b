//! Finding the row for some keys.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::motions::{jumps, moves, objects, searches};
use super::row::{Action, Row};
use super::view::{folding, scrolling};
use super::{changes, general, operators, repeat, selecting};
use crate::base::key::{self, Key, NotationRules};

#[derive(Clone, Copy)]
pub(super) enum Context {
    Normal,
    Visual,
    Operator,
}

const EVERYWHERE: &[&[Row]] = &[
    moves::ROWS,
    jumps::ROWS,
    searches::ROWS,
    scrolling::ROWS,
    operators::ROWS,
    changes::ROWS,
    repeat::ROWS,
    selecting::ROWS,
    general::ROWS,
    folding::ROWS,
    super::spelling::ROWS,
];

/// For each context, the rows that take the place of those above.
const OVERRIDES: [&[&[Row]]; 3] =
    [&[], &[objects::ROWS, selecting::VISUAL_ROWS], &[objects::ROWS, general::OPERATOR_ROWS]];

#[derive(Default)]
struct Table {
    actions: FxHashMap<(Key, Option<Key>), Action>,
    prefixes: FxHashSet<Key>,
}

impl Table {
    fn new(groups: &[&[Row]]) -> Table {
        let mut table = Table::default();
        for (spellings, action, _) in groups.iter().copied().flatten() {
            for keys in
                spellings.split(' ').map(|keys| key::from_notation(keys.as_bytes(), NotationRules::default()))
            {
                table.actions.insert((keys[0], keys.get(1).copied()), *action);
                table.prefixes.extend(keys.get(1).map(|_| keys[0]));
            }
        }
        table
    }
}

fn table(context: Context) -> &'static Table {
    static TABLES: LazyLock<[Table; 3]> =
        LazyLock::new(|| OVERRIDES.map(|own| Table::new(&[EVERYWHERE, own].concat())));
    &TABLES[context as usize]
}

/// Whether a second key is needed, as after `g`.
pub(super) fn is_prefix(context: Context, key: Key) -> bool {
    table(context).prefixes.contains(&key)
}

pub(super) fn find(context: Context, keys: &[Key]) -> Option<Action> {
    table(context).actions.get(&(*keys.first()?, keys.get(1).copied())).copied()
}

/// The keys and the description of each command, with the prefix of its help tag.
pub fn described() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    let groups = [("", EVERYWHERE), ("v_", OVERRIDES[Context::Visual as usize])];
    groups
        .into_iter()
        .flat_map(|(prefix, rows)| rows.iter().copied().flatten().map(move |row| (prefix, row.0, row.2)))
}
