//! The preview window, or the popup that takes its place.

use crate::action::workspace::windows::{Split, enter, preview, split};
use crate::base::error::Result;
use crate::editor::Editor;
use crate::state::opt;

/// Works in the preview window, which is opened if need be, and comes back.
pub fn in_preview(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> Result) -> Result {
    if !ed.get(opt::PREVIEWPOPUP).is_empty() {
        return super::popups::in_preview(ed, work);
    }
    let from = ed.current;
    match preview(ed) {
        Some(window) => enter(ed, window)?,
        None => {
            split(ed, Split::by_modifiers(ed, false, Some(ed.get(opt::PREVIEWHEIGHT))))?;
            ed.set(opt::PREVIEWWINDOW, true);
            ed.set(opt::WINFIXHEIGHT, true);
            [opt::SCROLLBIND, opt::CURSORBIND, opt::DIFF]
                .into_iter()
                .for_each(|option| ed.set(option, false));
        }
    }
    work(ed).and(enter(ed, from))
}
