//! The buttons of the find dialog. What the user typed there is plain text, not a pattern.

use crate::action::edit::registers;
use crate::base::bytes::escape;
use crate::base::error::Result;
use crate::base::key;
use crate::base::pos::Direction;
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::editor::tables::Args;
use crate::protocol::{Find, FindAction};
use crate::state::input::registers::Register;

pub fn run(ed: &mut Editor, find: &Find) -> Result {
    if find.text.is_empty() {
        return Ok(());
    }
    let (case, (start, end)) = (
        if find.match_case { "\\C" } else { "\\c" },
        if find.whole_word { ("\\<", "\\>") } else { ("", "") },
    );
    let text = String::from_utf8_lossy(&escape(find.text.as_bytes(), b"\\")).replace('/', "\\%d47");
    let pattern = format!("\\V{case}{start}{text}{end}");
    let replacement = String::from_utf8_lossy(&escape(find.replacement.as_bytes(), b"\\/&~")).into_owned();
    match find.action {
        FindAction::ReplaceAll => {
            let text = format!("/{pattern}/{replacement}/g");
            return ed.call_command("smagic", Args { text: text.as_bytes(), ..Args::range(ed.text().all()) });
        }
        FindAction::Replace => {
            ed.call_command("smagic", Args::text(format!("/\\%#{pattern}/{replacement}/e").as_bytes()))?
        }
        FindAction::Next => {}
    }
    registers::set(ed, '/', Register::from_string(pattern.as_bytes(), None))?;
    ed.search.patterns.direction = Direction::forward_if(find.forward);
    ed.run_keys(&key::typing(b"n").collect::<Vec<_>>(), Source::UNMAPPED)
}
