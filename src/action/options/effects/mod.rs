//! What the rows of the options name after their `=>`: checks that need the editor, and what else changes.

mod bundles;
mod following;
mod synonyms;
mod vetting;

pub use bundles::vi_default;
use bundles::*;
use following::*;
use synonyms::*;
use vetting::*;

use super::keymap;
use crate::action::asking::clipboard;
use crate::base::error::Result;
use crate::editor::Editor;
use crate::state::options::{
    OptionRow, Scope, Setting, Traits, Words, buffer_effects, global_effects, window_effects,
};

/// Refuses a value, or gives it as it is to be stored.
#[derive(Clone, Copy)]
enum Vet {
    Flag(fn(&mut Editor, bool) -> Result<bool>),
    Number(fn(&mut Editor, i64) -> Result<i64>),
    Text(fn(&mut Editor, Words) -> Result<Words>),
}

type Effect = fn(&mut Editor) -> Result;

#[derive(Clone, Copy)]
struct Effects {
    vet: Option<Vet>,
    on_change: Effect,
    /// For when the option is given the value that it had.
    on_repeat: Effect,
}

impl Effects {
    const NONE: Effects = Effects { vet: None, on_change: |_| Ok(()), on_repeat: |_| Ok(()) };

    const fn vet_flag(self, vet: fn(&mut Editor, bool) -> Result<bool>) -> Effects {
        Effects { vet: Some(Vet::Flag(vet)), ..self }
    }

    const fn vet_number(self, vet: fn(&mut Editor, i64) -> Result<i64>) -> Effects {
        Effects { vet: Some(Vet::Number(vet)), ..self }
    }

    const fn vet_text(self, vet: fn(&mut Editor, Words) -> Result<Words>) -> Effects {
        Effects { vet: Some(Vet::Text(vet)), ..self }
    }

    const fn on_change(self, on_change: Effect) -> Effects {
        Effects { on_change, ..self }
    }

    const fn on_repeat(self, on_repeat: Effect) -> Effects {
        Effects { on_repeat, ..self }
    }

    const fn then(self, effect: Effect) -> Effects {
        self.on_change(effect).on_repeat(effect)
    }

    fn of(row: &OptionRow) -> Effects {
        static GLOBAL: &[Effects] = global_effects!();
        static BUFFER: &[Effects] = buffer_effects!();
        static WINDOW: &[Effects] = window_effects!();
        match row.id.scope {
            Scope::Global => GLOBAL[row.id.slot],
            Scope::Buffer | Scope::GlobalOrBuffer => BUFFER[row.id.slot],
            Scope::Window | Scope::GlobalOrWindow => WINDOW[row.id.slot],
        }
    }
}

/// Gives the value as it is to be stored.
pub fn vet(ed: &mut Editor, row: &OptionRow, new: Setting) -> Result<Setting> {
    Ok(match (Effects::of(row).vet, new) {
        (Some(Vet::Flag(vet)), Setting::Flag(flag)) => Setting::Flag(vet(ed, flag)?),
        (Some(Vet::Number(vet)), Setting::Number(number)) => Setting::Number(vet(ed, number)?),
        (Some(Vet::Text(vet)), Setting::Text(text)) => Setting::Text(vet(ed, text)?),
        (_, Setting::Text(code)) if row.is(Traits::FUNCTION) => Setting::Text(callable(ed, code)?),
        (_, Setting::Text(code)) if row.is(Traits::EXPRESSION) => Setting::Text(with_script_number(ed, code)),
        (_, new) => new,
    })
}

pub fn apply(ed: &mut Editor, row: &OptionRow, has_changed: bool) -> Result {
    let effects = Effects::of(row);
    if has_changed { (effects.on_change)(ed) } else { (effects.on_repeat)(ed) }
}
