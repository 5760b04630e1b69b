//! Settings in the first and last lines of a file. They can set plain options and nothing else;
//! with 'modelineexpr' also expressions, which then run in the sandbox.

use super::Reach;
use super::set::{self, Manner};
use crate::base::bytes::{ByteSlice, Scan, is_white};
use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::script::runtime::Running;
use crate::engine::script::vim_variables::VERSION;
use crate::state::opt;

/// Only this much of a line is searched.
const MAX_BYTES: usize = 4096;

pub fn apply(ed: &mut Editor) -> Result {
    let (count, last) = (if ed.get(opt::MODELINE) { ed.get(opt::MODELINES) } else { 0 }, ed.last_line());
    for number in (1..=count.min(last)).chain(last.saturating_sub(count).max(count) + 1..=last) {
        let Some(settings) =
            settings_in(ed.text().line(number).upto(MAX_BYTES)).filter(|_| ed.get(opt::MODELINE))
        else {
            continue;
        };
        ed.script.enter(Running::Other("modelines".into()));
        ed.script.line = number;
        let manner = Manner { reach: Reach::Local, modeline: true, one_column: false };
        let result =
            settings.iter().try_for_each(|text| set::run(ed, text, manner)).or_else(|error| ed.report(error));
        ed.script.leave();
        result?;
    }
    Ok(())
}

/// What follows a `vim:`, `vi:`, `ex:` or `vim>800:` that is meant for this version.
fn after_marker(text: &[u8], at_line_start: bool) -> Option<&[u8]> {
    if let Some(rest) = text.strip_prefix(b"vi:").or(text.strip_prefix(b"ex:").filter(|_| !at_line_start)) {
        return Some(rest);
    }
    let (relation, rest) =
        text.strip_prefix(b"vim").or(text.strip_prefix(b"Vim"))?.split_while(|byte| b"<=>".contains(&byte));
    let (version, rest) =
        rest.split_number().map_or((None, rest), |(version, rest)| (Some(version as i64), rest));
    let applies = match (relation, version) {
        (b"", version) => version.is_none_or(|version| VERSION >= version),
        (b"<", Some(version)) => VERSION < version,
        (b"=", Some(version)) => VERSION == version,
        (b">", Some(version)) => VERSION > version,
        _ => false,
    };
    rest.strip_prefix(b":")
        .filter(|rest| applies && (text[0] == b'v' || rest.skip_white().starts_with(b"set")))
}

fn settings_in(line: &[u8]) -> Option<Vec<Vec<u8>>> {
    let mut starts = (0..line.len()).filter(|at| *at == 0 || is_white(line[at - 1]));
    let rest = starts.find_map(|at| after_marker(&line[at..], at == 0))?.replace("\\:", "\0");
    let mut parts: Vec<Vec<u8>> =
        rest.split_str(":").map(|part| part.skip_white().replace("\0", ":")).collect();
    // In the form with "set", the options end at a colon and the rest of the line is ignored.
    if let Some(at) = parts.iter().position(|part| part.starts_with(b"set ") || part.starts_with(b"se ")) {
        let is_closed = at + 1 < parts.len();
        parts[at] = parts[at].split_word().1.to_vec();
        parts.truncate(at + usize::from(is_closed));
    }
    parts.retain(|part| !part.is_empty());
    Some(parts)
}
