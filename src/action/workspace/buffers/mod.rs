//! Showing a buffer in a window and leaving it, with its file read or its changes saved.

pub mod closing;
pub mod editing;

pub use editing::show;

pub use crate::action::naming::buffer_list::*;

use crate::base::bytes;
use crate::editor::Editor;
use crate::state::opt;

/// What CTRL-G shows.
pub fn describe(ed: &Editor, full_name: bool) -> String {
    use crate::action::files::short_or_long;
    let (buffer, cursor, count) = (ed.buffer(), ed.cursor(), ed.last_line());
    let label = if full_name && !buffer.name.is_empty() {
        buffer.file.path.clone()
    } else {
        crate::screen::buffer_label(buffer)
    };
    let notes = [
        (buffer.is_modified(), short_or_long(ed, 'm', "[+]", "[Modified]")),
        (buffer.file.not_edited && !buffer.is_scratch(), "[Not edited]"),
        (buffer.file.is_new && !buffer.is_scratch(), short_or_long(ed, 'n', "[New]", "[New File]")),
        (buffer.file.read_failed, "[Read errors]"),
        (buffer.options.get(opt::READONLY), short_or_long(ed, 'r', "[RO]", "[readonly]")),
    ];
    let notes: String = notes.iter().filter(|note| note.0).map(|note| note.1).collect();
    let (percent, cell) = (cursor.line * 100 / count, ed.cursor_cell() + 1);
    let place = match () {
        _ if buffer.is_empty => "--No lines in buffer--".into(),
        _ if ed.get(opt::RULER) => {
            format!("{count} line{} --{percent}%--", bytes::plural(count))
        }
        _ if cell == cursor.col + 1 => format!("line {} of {count} --{percent}%-- col {cell}", cursor.line),
        _ => format!("line {} of {count} --{percent}%-- col {}-{cell}", cursor.line, cursor.col + 1),
    };
    let space = if notes.is_empty() { "" } else { " " };
    format!("{} {notes}{space}{place}{}", crate::action::files::quoted(&label), ed.argument_note(ed.window()))
}
