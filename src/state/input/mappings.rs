//! Mappings and abbreviations.

use std::rc::Rc;

use crate::base::error::err;
use crate::base::id::Origin;
use crate::base::key::Key;

bitflags::bitflags! {
    /// The bits are those of `mode_bits` in `maplist()`.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct MapModes: u8 {
        const NORMAL = 0x01;
        const VISUAL = 0x02;
        const OPERATOR = 0x04;
        const COMMAND_LINE = 0x08;
        const INSERT = 0x10;
        const LANGUAGE = 0x20;
        const SELECT = 0x40;
        const TERMINAL = 0x80;
    }
}

/// Which mappings may apply to some keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Remap {
    #[default]
    All,
    None,
    /// Only those that start with `<SID>`.
    Script,
}

#[derive(Clone, Debug, Default)]
pub struct Mapping {
    pub modes: MapModes,
    /// The left side with its modifiers folded in, as a script or a plain terminal would type it.
    pub lhs: Vec<Key>,
    /// The left side as it was written, by which `<C-I>` and `<Tab>` each have a mapping.
    pub spelled: Vec<Key>,
    pub rhs: Vec<Key>,
    /// The right-hand side as it was written.
    pub source: Vec<u8>,
    pub remap: Remap,
    pub expr: bool,
    pub silent: bool,
    pub nowait: bool,
    pub origin: Origin,
}

/// How well a key fits one of a left side, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It is all that a plain terminal would send for that one, as Tab is for CTRL-I.
    Possible,
    /// It has modifiers that the mapping does not ask for, as CTRL-I has for Tab.
    Folded,
    Exact,
}

impl Mapping {
    /// How `key` fits at `index`. An `exact` key stands for no other that a terminal would send alike.
    #[inline]
    pub fn fit(&self, index: usize, key: Key, exact: bool) -> Option<Fit> {
        let (plain, written) = (*self.lhs.get(index)?, *self.spelled.get(index)?);
        if key.mods.is_empty() && key != plain {
            return None;
        }
        let (key, written) = (key.spelled(), written.spelled());
        match () {
            _ if key == written => Some(Fit::Exact),
            _ if key.folded() != plain => None,
            _ if key.mods.contains(written.mods) => Some(Fit::Folded),
            _ => (!exact).then_some(Fit::Possible),
        }
    }

    /// Whether its left side is just these keys.
    pub fn is_for(&self, keys: &[Key]) -> bool {
        self.spelled.len() == keys.len()
            && self.spelled.iter().zip(keys).all(|(a, b)| a.spelled() == b.spelled())
    }

    /// Whether `keys`, as a command or function was given them, mean the start of its left side, or the
    /// other way round. One that is written with no modifiers also stands for those that fold into it.
    pub fn starts_like(&self, keys: &[Key]) -> bool {
        let sides = self.spelled.iter().zip(&self.lhs);
        sides.zip(keys).all(|((written, plain), key)| key.spelled() == written.spelled() || key == plain)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapKind {
    Mapping,
    Abbreviation,
}

/// Each list has its newest entry last.
#[derive(Default)]
pub struct Mappings([Vec<Rc<Mapping>>; 2]);

impl Mappings {
    pub fn of(&self, kind: MapKind) -> &[Rc<Mapping>] {
        &self.0[kind as usize]
    }

    pub fn add(&mut self, kind: MapKind, mapping: Mapping) {
        self.remove(kind, mapping.modes, |old| old.is_for(&mapping.spelled));
        self.0[kind as usize].push(Rc::new(mapping));
    }

    /// Takes `modes` away from the entries that pass the test, and says whether there were any.
    pub fn remove(&mut self, kind: MapKind, modes: MapModes, test: impl Fn(&Mapping) -> bool) -> bool {
        let mut found = false;
        self.0[kind as usize].retain_mut(|mapping| {
            if mapping.modes.intersects(modes) && test(mapping) {
                Rc::make_mut(mapping).modes -= modes;
                found = true;
            }
            !mapping.modes.is_empty()
        });
        found
    }
}

/// Reads 'langmap', whose parts are pairs such as `aAbB` or lists such as `ab;AB`.
pub fn parse_langmap(option: &str) -> crate::base::error::Result<std::collections::HashMap<char, char>> {
    let (mut parts, mut chars) = (vec![vec![Vec::new()]], option.chars());
    while let Some(c) = chars.next() {
        let last = parts.len() - 1;
        match c {
            ',' => parts.push(vec![Vec::new()]),
            ';' => parts[last].push(Vec::new()),
            _ => parts[last]
                .last_mut()
                .into_iter()
                .for_each(|side| side.extend(if c == '\\' { chars.next() } else { Some(c) })),
        }
    }
    let pairs = |part: &Vec<Vec<char>>| match &part[..] {
        [both] if both.len() % 2 == 0 => {
            Ok(both.chunks(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>())
        }
        [from, to] if from.len() == to.len() => Ok(from.iter().copied().zip(to.iter().copied()).collect()),
        [from, to] if from.len() < to.len() => Err(err!(
            358,
            "'langmap': Extra characters after semicolon: {}",
            String::from_iter(&to[from.len()..])
        )),
        _ => Err(err!(357, "'langmap': Matching character missing for {}", part[0].last().unwrap_or(&' '))),
    };
    Ok(parts.iter().map(pairs).collect::<Result<Vec<_>, _>>()?.concat().into_iter().collect())
}
