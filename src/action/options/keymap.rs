//! 'keymap': a named set of `:lmap` mappings for typing another script.

use crate::action::files::runtime;
use crate::base::bytes::cat;
use crate::base::error::{Result, err};
use crate::editor::Editor;
use crate::state::input::mappings::{MapKind, MapModes};
use crate::state::opt;

/// Puts the keymap that the option names in place of the buffer's old one.
pub fn load(ed: &mut Editor) -> Result {
    let name = ed.get(opt::KEYMAP);
    ed.buffer_mut().mappings.remove(MapKind::Mapping, MapModes::LANGUAGE, |_| true);
    ed.buffer().vars.remove("keymap_name");
    if !name.is_empty() {
        let files =
            runtime::find(ed, &[&cat!("keymap/", &*name, "_utf-8.vim"), &cat!("keymap/", &*name, ".vim")])?;
        runtime::source(ed, files.first().ok_or_else(|| err!(544, "Keymap file not found"))?)?;
    }
    let is_on = !name.is_empty();
    ed.set(opt::IMINSERT, usize::from(is_on));
    if ed.get(opt::IMSEARCH) >= 0 {
        ed.set(opt::IMSEARCH, i64::from(is_on));
    }
    Ok(())
}
