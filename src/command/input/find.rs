//! The buttons of the find dialog. What the user typed there is plain text, not a pattern.

use crate::base::bytes::escape;
use crate::base::error::Result;
use crate::base::key;
use crate::command::normal;
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::protocol::{Find, FindAction};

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
    let outcome = match find.action {
        FindAction::ReplaceAll => {
            return ed.run_line(format!("%smagic/{pattern}/{replacement}/g").as_bytes());
        }
        FindAction::Replace => {
            ed.run_line(format!("keeppatterns smagic/\\%#{pattern}/{replacement}/e").as_bytes())
        }
        FindAction::Next => Ok(()),
    };
    outcome?;
    ed.run_line(
        format!(
            "let @/ = '{}' | let v:searchforward = {}",
            pattern.replace('\'', "''"),
            u8::from(find.forward)
        )
        .as_bytes(),
    )?;
    normal::run_keys(ed, &key::typing(b"n").collect::<Vec<_>>(), Source::UNMAPPED)
}
