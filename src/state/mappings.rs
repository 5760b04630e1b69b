//! Mappings and abbreviations.

use std::rc::Rc;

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
    pub lhs: Vec<Key>,
    pub rhs: Vec<Key>,
    /// The right-hand side as it was written.
    pub source: Vec<u8>,
    pub remap: Remap,
    pub expr: bool,
    pub silent: bool,
    pub nowait: bool,
    pub origin: Origin,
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
        self.remove(kind, mapping.modes, |old| old.lhs == mapping.lhs);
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
