//! Letting the user pick a file, and asking before one is overwritten.

use std::path::PathBuf;

use crate::action::asking::dialog::{ask_window, is_wanted, yes_or_no};
use crate::action::files::{expand, quoted};
use crate::base::error::{Error, Result, bail};
use crate::editor::Editor;
use crate::os::path;
use crate::protocol::{Answer, Browse, BrowseFor, Request};
use crate::state::opt;

/// The file that a command's argument names, or else `usual`. After `:browse` the user picks it.
pub fn file_argument(ed: &mut Editor, text: &[u8], purpose: BrowseFor, usual: &[u8]) -> Result<Vec<u8>> {
    let name = if text.is_empty() { usual.into() } else { expand::one_name(ed, text)? };
    if !ed.modifiers.browse {
        return Ok(name);
    }
    let title = if purpose == BrowseFor::Save { "Save As" } else { "Open" };
    browse(ed, purpose, title, &name)?.ok_or_else(Error::reported)
}

/// For a command that needs a `!` to overwrite a file. The picker does not ask, so that is done here.
pub fn may_overwrite(ed: &mut Editor, name: &[u8], force: bool) -> bool {
    force
        || (ed.modifiers.browse || is_wanted(ed))
            && path::exists(name)
            && yes_or_no(ed, &format!("Overwrite existing file {}?", quoted(name)))
}

/// Lets the user pick a file or a folder, starting from `name`. `None` if they cancel.
pub fn browse(ed: &mut Editor, purpose: BrowseFor, title: &str, name: &[u8]) -> Result<Option<Vec<u8>>> {
    if !ed.has_gui {
        bail!(338, "Sorry, no file browser in console mode");
    }
    let start = path::full(if name.is_empty() { b"." } else { name });
    let (folder, file) = match (&*ed.get(opt::BROWSEDIR), &ed.buffer().file.path) {
        ("buffer" | "last", own) if name.is_empty() && !own.is_empty() => {
            (path::head(own).to_vec(), Vec::new())
        }
        (folder, _) if name.is_empty() && path::is_folder(folder.as_bytes()) => (folder.into(), Vec::new()),
        _ if path::is_folder(&start) => (start, Vec::new()),
        _ => (path::head(&start).to_vec(), path::tail(&start).to_vec()),
    };
    let folder: PathBuf = path::to_path(&folder);
    let wish = Browse { purpose, title: title.into(), folder, name: String::from_utf8_lossy(&file).into() };
    let Answer::Path(picked) = ask_window(ed, Request::Browse(wish)) else { return Ok(None) };
    Ok(Some(path::shorten(&path::to_bytes(&picked))))
}
