//! Showing, listing and going to the lines with a word or a macro, here and in included files.

use crate::action::display::preview;
use crate::action::navigation::includes;
use crate::action::words;
use crate::action::workspace::buffers::editing;
use crate::action::workspace::windows::{self, Split};
use crate::base::bytes::{Scan, cat, escape};
use crate::base::error::{Result, bail, err};
use crate::base::pos::{Line, LineRange, Pos};
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern};
use crate::os::path;
use Outcome::{Jump, List, Preview, Show};

/// What is done with the matches.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Show,
    List,
    Jump,
    Split,
    Preview,
}

pub struct Query {
    pub pattern: Pattern,
    pub lines: LineRange,
    pub only_macros: bool,
    /// Lines that are comments count.
    pub in_comments: bool,
}

struct Hit {
    /// Empty for the current buffer.
    file: Vec<u8>,
    pos: Pos,
    text: Vec<u8>,
}

pub fn compile(editor: &Editor, source: &[u8]) -> Result<Pattern> {
    Pattern::new(source, Flags { smart_case: false, ..editor.pattern_flags() })
}

/// The same for the word under the cursor, from a line on.
pub fn for_word(
    editor: &mut Editor,
    first: Line,
    only_macros: bool,
    count: usize,
    outcome: Outcome,
) -> Result {
    let word =
        words::keyword(editor, editor.cursor()).ok_or_else(|| err!(349, "No identifier under cursor"))?;
    let pattern = compile(editor, &cat!("\\V\\<", escape(&editor.line()[word], b"\\"), "\\>"))?;
    let query = Query {
        pattern,
        lines: LineRange::new(first, editor.last_line()),
        only_macros,
        in_comments: count > 1 || outcome == List,
    };
    carry_out(editor, &query, count, outcome)
}

fn is_comment(before: &[u8]) -> bool {
    let code = before.skip_white();
    code.starts_with(b"* ")
        || bstr::ByteSlice::contains_str(code, "//")
        || bstr::ByteSlice::rfind(code, "/*") > bstr::ByteSlice::rfind(code, "*/")
}

fn find(editor: &mut Editor, query: &Query) -> Result<Vec<Hit>> {
    let mut hits = Vec::new();
    for stretch in includes::gather(editor, query.lines)?.stretches {
        for (text, line) in stretch.text.lines(stretch.lines).zip(stretch.lines) {
            let from = if query.only_macros { includes::defined_at(editor, text)? } else { Some(0) };
            let Some(found) = from
                .map(|from| query.pattern.find(text, from, &editor.surroundings()))
                .transpose()?
                .flatten()
            else {
                continue;
            };
            let col = found.range().start;
            if if query.only_macros {
                Some(col) == from
            } else {
                query.in_comments || !is_comment(&text[..col])
            } {
                hits.push(Hit { file: stretch.file.clone(), pos: Pos::new(line, col), text: text.to_vec() });
            }
        }
    }
    Ok(hits)
}

pub fn carry_out(editor: &mut Editor, query: &Query, count: usize, outcome: Outcome) -> Result {
    let hits = find(editor, query)?;
    let Some(hit) = hits.get(if outcome == List { 0 } else { count.saturating_sub(1) }) else {
        return Err(if query.only_macros {
            err!(388, "Couldn't find definition")
        } else {
            err!(389, "Couldn't find pattern")
        });
    };
    if hit.file.is_empty() && hit.pos.line == editor.cursor().line && !matches!(outcome, List | Preview) {
        bail!(387, "Match is on current line");
    }
    let own = editor.buffer().id;
    let go = |editor: &mut Editor| {
        match editor.buffer_named(&hit.file).or(hit.file.is_empty().then_some(own)) {
            Some(id) if id == editor.buffer().id => editor.push_jump(),
            Some(id) => editing::show(editor, id)?,
            None => editing::edit_file(editor, &hit.file, &Default::default())?,
        }
        let pos = editor.clamped(hit.pos);
        editor.set_cursor(pos);
        Ok(())
    };
    match outcome {
        Show => editor.print_visible(&hit.text, Default::default()),
        List => list(editor, &hits),
        Jump => go(editor)?,
        Outcome::Split => {
            windows::split(editor, Split::by_modifiers(editor, false, None)).and_then(|()| go(editor))?
        }
        Preview => preview::in_preview(editor, go)?,
    }
    Ok(())
}

fn list(editor: &mut Editor, hits: &[Hit]) {
    let mut heading = None;
    for (hit, number) in hits.iter().zip(1..) {
        let file = if hit.file.is_empty() { editor.buffer().name.clone() } else { hit.file.clone() };
        if heading.replace(&hit.file) != Some(&hit.file) && !file.is_empty() {
            editor.print_line(path::abbreviate_home(&file));
        }
        editor.print_line(cat!(format!("{number:3}: {:4} ", hit.pos.line), hit.text));
    }
}
