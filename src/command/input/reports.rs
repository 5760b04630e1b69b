//! What a terminal answers when it is asked about itself.

use crate::base::error::{Result, bail};
use crate::base::key::{Code, Key};
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::state::autocommands::events::Event;

/// How an answer starts, the `v:` variable that gets it, and what TermResponseAll calls it.
const KINDS: [(&str, &str, &str); 5] = [
    ("\x1b[>", "termresponse", "version"),
    ("\x1b[?", "termda1", "da1"),
    ("\x1b]10;", "termrfgresp", "foreground"),
    ("\x1b]11;", "termrbgresp", "background"),
    ("\x1b]", "termosc", "osc"),
];

pub fn receive(ed: &mut Editor, answer: &str) -> Result {
    if answer.starts_with("\x1b]") {
        if !answer.ends_with(['\x07', '\\']) {
            bail!(
                1568,
                "OSC command response timed out: {}",
                answer.chars().skip(1).take(50).collect::<String>()
            );
        }
        // A script may be waiting for it in `getchar()`.
        ed.typeahead.push_back(&[Key::plain(Code::Osc)], Source::UNMAPPED);
    }
    for (_, variable, kind) in KINDS.into_iter().filter(|row| answer.starts_with(row.0)) {
        ed.script.set_vim(variable, answer);
        if kind == "version" {
            ed.fire(Event::TermResponse)?;
        }
        ed.fire_for(Event::TermResponseAll, kind.as_bytes())?;
    }
    Ok(())
}
