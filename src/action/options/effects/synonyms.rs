//! Options from Vi's days that are other names for a value of a newer one.

use super::{count_as_modified, format_blank_buffer};
use crate::base::error::Result;
use crate::editor::Editor;
use crate::state::opt;

pub fn follow_terse(ed: &mut Editor) -> Result {
    let flags = ed.get(opt::SHORTMESS);
    match (ed.get(opt::TERSE), flags.contains('s')) {
        (true, false) => ed.set(opt::SHORTMESS, format!("{}s", &*flags).as_str()),
        (false, true) => ed.set(opt::SHORTMESS, flags.replace('s', "").as_str()),
        _ => {}
    }
    Ok(())
}

pub fn follow_text_mode(ed: &mut Editor) -> Result {
    let format = if ed.get(opt::TEXTMODE) { "dos" } else { "unix" };
    ed.set(opt::FILEFORMAT, format);
    Ok(())
}

pub fn follow_file_format(ed: &mut Editor) -> Result {
    let is_dos = &*ed.get(opt::FILEFORMAT) == "dos";
    ed.set(opt::TEXTMODE, is_dos);
    count_as_modified(ed)
}

pub fn follow_text_auto(ed: &mut Editor) -> Result {
    let formats = if cfg!(windows) { "dos,unix" } else { "unix,dos" };
    let formats = if ed.get(opt::TEXTAUTO) { formats } else { "" };
    ed.set(opt::FILEFORMATS, formats);
    Ok(())
}

pub fn follow_file_formats(ed: &mut Editor) -> Result {
    let detects = ed.is_set(opt::FILEFORMATS);
    ed.set(opt::TEXTAUTO, detects);
    format_blank_buffer(ed)
}
