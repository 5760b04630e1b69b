//! Filling lines to 'textwidth'.

use super::long_line::Rest;
use super::open_line::line_start;
use super::{indent, join, reindent};
use crate::action::asking::callback;
use crate::base::bytes::{Scan, is_white};
use crate::base::error::Result;
use crate::base::pos::{ByteCol, Direction, END_OF_LINE, Line, LineRange, Pos};
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::engine::changes::change::LINE_BREAK;
use crate::engine::line::columns;
use crate::engine::line::comments::Comments;
use crate::engine::line::wrap::Wrapping;
use crate::engine::pattern::{Flags, Pattern};
use crate::state::window::geometry::Layout;
use crate::state::{State, opt};

/// 'textwidth', or else what 'wrapmargin' leaves of the window. 0 is no limit.
pub fn text_width(state: &State) -> usize {
    match (state.get(opt::TEXTWIDTH), state.get(opt::WRAPMARGIN)) {
        (0, 0) => 0,
        (0, margin) => Layout::new(state, state.window()).width.saturating_sub(margin),
        (width, _) => width,
    }
}

/// How lines are being broken.
pub struct Filler {
    pub width: usize,
    /// Empty when comments get no special treatment.
    pub comments: Comments,
    /// The indent for the lines after the first, if it is not that of the first.
    pub hanging_indent: Option<usize>,
    /// No break is made before this place.
    pub earliest: Pos,
}

impl Filler {
    /// Breaks a line once, at or before `to`. Gives where the text that was at `to` went.
    pub fn break_line(&self, state: &mut State, to: Pos) -> Result<Option<Pos>> {
        let (line, tabs, flags) =
            (state.text().line(to.line), state.buffer().tabs(), state.get(opt::FORMATOPTIONS));
        let leader = self.comments.leader_len(line);
        let wrapping = Wrapping { width: self.width, tabs: &tabs, flags: &flags };
        let Some(gap) = wrapping.break_in(
            line,
            leader.max(line.white_len()).max(if to.line == self.earliest.line {
                self.earliest.col.saturating_sub(1)
            } else {
                0
            }),
            to.col,
        ) else {
            return Ok(None);
        };
        let in_comment = leader > 0
            || flags.contains(['c', 'q'])
                && super::open_line::trailing_comment(state, &line[..gap.start]).is_some();
        let mut start = line_start(state, to.line, &line[..gap.start], Direction::Forward, in_comment).text;
        if let Some(cells) = self.hanging_indent.or_else(|| list_indent(state, line, leader)) {
            let padding = b" ".repeat(cells.saturating_sub(columns::width(&start, &tabs)));
            start = if leader > 0 { [start, padding].concat() } else { indent::white_space(state, 0, cells) };
        }
        let follow = |col: ByteCol| Pos::new(to.line + 1, start.len() + col.saturating_sub(gap.end));
        let kept = if flags.contains('w') { gap.end } else { gap.start };
        state.replace_text(to.with_col(kept), to.with_col(gap.end), &[&[LINE_BREAK], &start[..]].concat())?;
        state.move_marks(|pos| {
            if pos.line == to.line && pos.col >= gap.end && pos.col < END_OF_LINE {
                *pos = follow(pos.col);
            }
        });
        Ok(Some(follow(to.col)))
    }

    /// Breaks a line until all of it fits, and gives the last line that this makes.
    fn fill(&self, editor: &mut Editor, mut line: Line) -> Result<Line> {
        let mut rest = Rest::set_aside(editor, line, self.width)?;
        loop {
            rest.supply(editor, line)?;
            let text = editor.text().line(line).trim_white_end();
            let last = Pos::new(line, chars::prev_cluster(text, text.len()));
            if columns::col_at(text, self.width, &editor.buffer().tabs()).0 == text.len()
                || self.break_line(editor, last)?.is_none()
            {
                if rest.bring_back(editor, line)? {
                    continue;
                }
                return Ok(line);
            }
            line += 1;
            if self.comments.leader(editor.text().line(line)).is_none() {
                indent_by_code(editor, line)?;
            }
        }
    }

    /// Whether a line belongs to no paragraph.
    fn stands_apart(&self, state: &State, line: Line) -> bool {
        let (text, leader) = (state.text().line(line), self.comments.leader(state.text().line(line)));
        text.after(leader.map_or(0, |leader| leader.len)).skip_white().is_empty()
            || leader.is_some_and(|leader| self.comments.ends_comment(leader))
            || state.with_walker(Pos::START, |walker| walker.starts_paragraph(line)).0
    }

    fn goes_on_after(&self, state: &State, line: Line) -> bool {
        let (text, next) = (state.text().line(line), state.text().line(line + 1));
        // A comment after code goes on in a line that has only a comment.
        let comment =
            super::open_line::trailing_comment(state, text).filter(|_| self.comments.leader(next).is_some());
        !self.stands_apart(state, line + 1)
            && self.comments.continues(text.after(comment.unwrap_or(0)), next)
            && list_indent(state, next, self.comments.leader_len(next)).is_none()
            && (!state.has_flag(opt::FORMATOPTIONS, 'w') || text.last().is_some_and(|&byte| is_white(byte)))
    }
}

fn indent_by_code(editor: &mut Editor, line: Line) -> Result {
    if !reindent::is_automatic(editor) {
        return Ok(());
    }
    let (cursor, old) = (editor.cursor(), editor.text().line(line).white_len());
    editor.window_mut().cursor = Pos::new(line, 0);
    let cells = reindent::wanted(editor, line);
    editor.window_mut().cursor = cursor;
    let Some(cells) = cells? else { return Ok(()) };
    let new = indent::set(editor, line, cells)?;
    editor.move_marks(|pos| {
        if pos.line == line && (old..END_OF_LINE).contains(&pos.col) {
            pos.col = pos.col - old + new;
        }
    });
    Ok(())
}

/// The cell where the text of a list item starts, if 'formatoptions' asks for lists.
fn list_indent(state: &State, line: &[u8], leader: usize) -> Option<usize> {
    state.has_flag(opt::FORMATOPTIONS, 'n').then_some(())?;
    let pattern = Pattern::cached(state.get(opt::FORMATLISTPAT).as_bytes(), Flags::default()).ok()?;
    let end = leader + pattern.find(line.after(leader), 0, &state.surroundings()).ok()??.range().end;
    (end < line.len()).then(|| columns::width(&line[..end], &state.buffer().tabs()))
}

/// Fills the paragraphs in some lines, and gives the last line that they then take.
fn format(editor: &mut Editor, lines: LineRange) -> Result<Line> {
    let flags = editor.get(opt::FORMATOPTIONS);
    let mut filler = Filler {
        width: Some(text_width(editor))
            .filter(|&width| width > 0)
            .unwrap_or(editor.window().area.cols.saturating_sub(1).clamp(1, 79)),
        comments: Comments::new(&if flags.contains('q') { editor.get(opt::COMMENTS) } else { "".into() }),
        hanging_indent: None,
        earliest: Pos::START,
    };
    editor.save_for_undo(lines)?;
    let (below, mut line) = (editor.last_line() - lines.last, lines.first);
    while line + below <= editor.last_line() {
        interrupt::check()?;
        if !filler.stands_apart(editor, line) {
            if line > lines.first {
                indent_by_code(editor, line)?;
            }
            line = format_paragraph(editor, &mut filler, line, below)?;
        }
        line += 1;
    }
    Ok(line - 1)
}

/// The last `below` lines of the text are left alone.
fn format_paragraph(editor: &mut Editor, filler: &mut Filler, mut line: Line, below: usize) -> Result<Line> {
    let goes_on = |editor: &State, filler: &Filler, line| {
        line + below < editor.last_line() && filler.goes_on_after(editor, line)
    };
    let hangs = editor.has_flag(opt::FORMATOPTIONS, '2')
        && editor.get(opt::AUTOINDENT)
        && goes_on(editor, filler, line);
    let second = editor.text().line(line + 1);
    let text_start = filler.comments.leader_len(second).max(second.white_len());
    filler.hanging_indent = hangs.then(|| columns::width(&second[..text_start], &editor.buffer().tabs()));
    let own = indent::of_line(editor, line);
    indent::set(editor, line, own)?;
    let mut joins = goes_on(editor, filler, line);
    loop {
        line = filler.fill(editor, line)?;
        if !joins {
            return Ok(line);
        }
        // This goes by the line as it was, since filling may bring a `*` to the front that is no comment leader.
        joins = goes_on(editor, filler, line + 1);
        let leader = filler.comments.leader_len(editor.text().line(line + 1));
        editor.edit_line(line + 1, 0..leader, b"")?;
        editor.move_marks(|pos| pos.col -= if pos.line == line + 1 { leader.min(pos.col) } else { 0 });
        join::join(editor, LineRange::new(line, line + 1), join::Spacing::Tidy)?;
    }
}

/// Lets 'formatexpr' do the work, and says whether it did. `typed` is the character that is waiting.
pub fn by_expression(editor: &mut Editor, lines: LineRange, typed: &str) -> Result<bool> {
    if editor.get(opt::FORMATEXPR).is_empty() {
        return Ok(false);
    }
    editor.script.set_vim("lnum", lines.first);
    editor.script.set_vim("char", typed);
    editor.modal.pending.count = lines.count();
    let declined = callback::evaluate_option(editor, opt::FORMATEXPR)?.to_number()?;
    editor.script.set_vim("char", "");
    Ok(declined == 0)
}

/// Fills some lines, and gives where the text at a place went and the last line that they now take.
pub fn format_around(editor: &mut Editor, lines: LineRange, place: Pos) -> Result<(Pos, Line)> {
    // The place rides along as a mark that has no name a user could give.
    editor.buffer_mut().marks.letters.insert(' ', place);
    let last = format(editor, lines);
    Ok((editor.buffer_mut().marks.letters.remove(&' ').unwrap_or(place), last?))
}

/// With `a` in 'formatoptions', fills the cursor's paragraph after a change.
pub fn automatically(editor: &mut Editor) -> Result {
    let (flags, cursor) = (editor.get(opt::FORMATOPTIONS), editor.cursor());
    if !flags.contains('a') {
        return Ok(());
    }
    let filler = Filler {
        width: 0,
        comments: Comments::new(&editor.get(opt::COMMENTS)),
        hanging_indent: None,
        earliest: Pos::START,
    };
    // A blank at the end of the line is about to be followed by a word.
    let awaits_word =
        cursor.col >= editor.line().len() && editor.line().last().is_some_and(|&byte| is_white(byte));
    let is_code =
        flags.contains('c') && !flags.contains('t') && filler.comments.leader(editor.line()).is_none();
    if awaits_word || is_code || filler.stands_apart(editor, cursor.line) {
        return Ok(());
    }
    let joins = |line: Line| !filler.stands_apart(editor, line) && filler.goes_on_after(editor, line);
    let first = cursor.line - usize::from(cursor.line > 1 && joins(cursor.line - 1));
    let last = (cursor.line..editor.last_line()).find(|&line| !joins(line)).unwrap_or(editor.last_line());
    let (pos, _) = format_around(editor, LineRange::new(first, last), cursor)?;
    editor.window_mut().cursor = editor.clamped(pos);
    Ok(())
}
