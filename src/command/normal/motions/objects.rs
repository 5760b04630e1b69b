//! Text objects, for an operator or to grow the selection.

use crate::base::chars;
use crate::base::error::{OrBeep, Result};
use crate::base::pos::Pos;
use crate::command::normal::Command;
use crate::command::normal::row::Action::Motion as Moves;
use crate::command::normal::row::{Motion, Row};
use crate::editor::Editor;
use crate::engine::motion::{Extent, Selection, WordKind};
use crate::state::opt;

pub(in crate::command::normal) const ROWS: &[Row] = &[(
    "i a",
    Moves(object),
    "The inside of a word, sentence, paragraph, brackets, quotes or tag, or all of it",
)];

fn object(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    let extent = if command.char(0) == 'a' { Extent::Around } else { Extent::Inner };
    let (kind, count) = (command.read_name(editor)?, command.count());
    let selection = Selection {
        anchor: editor.visual.map(|visual| visual.start),
        shape: editor.visual.map(|visual| visual.shape).unwrap_or_default(),
        exclusive: editor.has_item(opt::SELECTION, "exclusive"),
    };
    let mut jumps = Vec::new();
    let (object, gave_up_at) = editor.with_walker(editor.cursor(), |walker| match kind {
        'w' => walker.word_object(count, WordKind::Word, extent, selection),
        'W' => walker.word_object(count, WordKind::Big, extent, selection),
        's' => walker.sentence_object(count, extent, selection, &mut jumps),
        'p' => walker.paragraph_object(count, extent, selection),
        '(' | ')' | 'b' => walker.bracket_object(b'(', b')', count, extent, selection),
        '{' | '}' | 'B' => walker.bracket_object(b'{', b'}', count, extent, selection),
        '[' | ']' => walker.bracket_object(b'[', b']', count, extent, selection),
        '<' | '>' => walker.bracket_object(b'<', b'>', count, extent, selection),
        't' => walker.tag_object(count, extent, selection),
        '"' | '\'' | '`' => walker.quote_object(kind as u8, count, extent, selection),
        _ => None,
    });
    let is_jump = match (kind, selection.anchor) {
        ('s' | 'p' | 'w' | 'W' | '"' | '\'' | '`', _) => false,
        (_, anchor) => anchor.is_none_or(|anchor| anchor == editor.cursor()),
    };
    // Looking for a block counts as a jump even if there is none.
    jumps.extend(is_jump.then_some(editor.cursor()));
    for from in jumps {
        editor.window_mut().cursor = from;
        editor.push_jump();
    }
    let is_past_end = gave_up_at.col >= editor.text().line(gave_up_at.line).len() && editor.visual.is_none();
    let last = chars::prev_cluster(editor.text().line(gave_up_at.line), gave_up_at.col);
    editor.set_cursor(
        object.map_or(if is_past_end { Pos { col: last, ..gave_up_at } } else { gave_up_at }, |object| {
            object.end
        }),
    );
    let object = object.or_beep()?;
    if let Some(visual) = &mut editor.visual {
        (visual.start, visual.shape) = (object.start, object.shape);
    }
    Ok(Motion { shape: object.shape, start: Some(object.start), ..Motion::chars(object.inclusive) })
}
