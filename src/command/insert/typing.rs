//! Putting typed characters in the text.

use std::time::{Duration, Instant};

use super::Session;
use crate::action::edit::layout::format::{self, Filler};
use crate::action::edit::layout::reindent::{self, Trigger};
use crate::action::edit::layout::{indent, open_line};
use crate::base::bytes::{Scan, is_white};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::key::Key;
use crate::base::pos::{Direction, END_OF_LINE, LineRange, Pos};
use crate::command::keys::literal;
use crate::editor::Editor;
use crate::engine::line::columns;
use crate::engine::line::comments::Comments;
use crate::engine::motion;
use crate::state::autocommands::events::Event;
use crate::state::input::mode::Typing;
use crate::state::{State, opt};

/// The rest of the line above or below, from the cursor's column on.
pub fn text_beside(state: &State, side: Direction) -> &[u8] {
    let line = state.text().line(side.step(state.cursor().line, 1));
    line.after(columns::col_at(line, state.cursor_cell(), &state.buffer().tabs()).0)
}

/// What a key types, after InsertCharPre has had its say.
pub(super) fn text_of(editor: &mut Editor, key: Key) -> Result<Vec<u8>> {
    let text = key.text().unwrap_or_default();
    if !editor.listens_to(Event::InsertCharPre) {
        return Ok(text);
    }
    editor.script.set_vim("char", text.as_slice());
    let fired = editor.with_text_locked(|editor| editor.fire(Event::InsertCharPre));
    let text = editor.script.swap_vim("char", "").to_str()?.to_vec();
    fired.map(|()| text)
}

impl Session {
    /// A key that is text.
    pub(super) fn type_key(&mut self, editor: &mut Editor, key: Key) -> Result {
        let mut text = text_of(editor, key)?;
        if text.contains(&b'\n') || text.contains(&b'\r') {
            let mut lines = text.split(|byte| b"\r\n".contains(byte));
            self.type_text(editor, lines.next().unwrap_or_default())?;
            return lines
                .try_for_each(|line| self.break_line(editor).and_then(|()| self.type_text(editor, line)));
        }
        if !editor.buffer().keyword.has_word_char(chars::char_at(&text, 0))
            && self.expands_abbreviation(editor, key)?
        {
            return Ok(());
        }
        if reindent::is_triggered(editor, key, Trigger::Before) {
            self.begin_edit(editor)?;
            self.reindent(editor)?;
        }
        self.add_waiting_keys(editor, &mut text);
        self.type_text(editor, &text)?;
        show_match(editor, &text);
        if reindent::is_triggered(editor, key, Trigger::After) { self.reindent(editor) } else { Ok(()) }
    }

    /// Plain characters that are waiting go in together, if nothing has to look at each.
    pub(super) fn add_waiting_keys(&self, editor: &mut Editor, text: &mut Vec<u8>) {
        // `0` and `^` mean something before CTRL-D.
        let is_plain = |c: char| matches!(c, ' '..='~') && c != '0' && c != '^';
        let is_watched = reindent::is_automatic(editor)
            || open_line::is_smart(editor) && is_white(text.at(0))
            || editor.listens_to(Event::InsertCharPre)
            || editor.has_typing_maps()
            || editor.has_flag(opt::FORMATOPTIONS, 'a');
        if is_watched || self.typing != Typing::Insert || !matches!(text[..], [only] if is_plain(only.into()))
        {
            return;
        }
        let room = Some(format::text_width(editor))
            .filter(|&width| width > 0)
            .map_or(END_OF_LINE, |width| width.saturating_sub(editor.cursor_cell()));
        while text.len() < room && editor.typeahead.peek().and_then(Key::as_char).is_some_and(is_plain) {
            text.extend(editor.unmapped_key().text().unwrap_or_default());
        }
    }

    /// Text that goes in as it is.
    pub(super) fn type_text(&mut self, editor: &mut Editor, text: &[u8]) -> Result {
        self.begin_edit(editor)?;
        self.note(editor, literal::quoted(text));
        if !is_white(text.at(0)) {
            self.wrap_before(editor, text)?;
        }
        if self.closer.take().is_some_and(|closer| self.auto_indented && text.starts_with(&[closer]))
            && let Some(closed) = Comments::new(&editor.get(opt::COMMENTS)).closed(editor.line())
        {
            let cursor = editor.cursor();
            editor.set_line(cursor.line, &closed[..closed.len() - 1])?;
            editor.set_cursor(cursor.with_col(closed.len() - 1));
        }
        if open_line::is_smart(editor) {
            self.indent_smartly(editor, text.at(0))?;
        }
        self.auto_indented = false;
        self.put(editor, text)
    }

    /// Inserts, or types over what is there.
    pub(super) fn put(&mut self, state: &mut State, text: &[u8]) -> Result {
        if self.typing == Typing::Insert {
            return self.put_over(state, text, 0);
        }
        for (_, cluster) in chars::clusters(text) {
            let covered = match self.typing {
                _ if chars::is_combining(chars::char_at(cluster, 0)) => 0,
                Typing::VirtualReplace => covered_bytes(state, cluster),
                _ => chars::cluster_len(state.line().after(state.cursor().col)),
            };
            self.replaced.push(state.line().after(state.cursor().col).upto(covered).to_vec());
            self.put_over(state, cluster, covered)?;
        }
        Ok(())
    }

    fn put_over(&self, state: &mut State, text: &[u8], covered: usize) -> Result {
        let cursor = state.cursor();
        state.edit_line(cursor.line, cursor.col..cursor.col + covered, text)?;
        state.set_cursor(cursor.with_col(cursor.col + text.len()));
        Ok(())
    }

    /// Breaks the line, if typing `text` would take it past 'textwidth'.
    pub(super) fn wrap_before(&mut self, editor: &mut Editor, text: &[u8]) -> Result {
        let (width, flags) = (format::text_width(editor), editor.get(opt::FORMATOPTIONS));
        let types_over = self.typing == Typing::Replace && editor.cursor().col < editor.line().len();
        let is_over = |state: &State| state.cursor_cell() + chars::cells(text) > width;
        if width == 0 || types_over || editor.get(opt::PASTE) || !is_over(editor) {
            return Ok(());
        }
        let line = editor.cursor().line;
        let was_long =
            flags.contains('l') && line == self.start.line && editor.cells_at(self.start).first > width;
        // With `v` only a typed blank makes a break, and with `b` only one within the margin.
        let typed_blank = editor
            .line()
            .between(if line == self.start.line { self.start.col } else { 0 }, editor.cursor().col)
            .iter()
            .position(|&byte| is_white(byte));
        let blank_cell = typed_blank.map(|col| {
            editor
                .cells_at(
                    editor.cursor().with_col(col + self.start.col * usize::from(line == self.start.line)),
                )
                .first
        });
        let lacks_blank =
            flags.contains(['v', 'b']) && blank_cell.is_none_or(|cell| flags.contains('b') && cell > width);
        if was_long
            || lacks_blank
            || format::by_expression(editor, LineRange::one(line), &String::from_utf8_lossy(text))?
        {
            return Ok(());
        }
        let comments =
            Comments::new(&if flags.contains('c') { editor.get(opt::COMMENTS) } else { "".into() });
        let filler = Filler {
            width,
            comments,
            hanging_indent: None,
            earliest: if flags.contains(['v', 'b']) { self.start } else { Pos::START },
        };
        while is_over(editor)
            && (flags.contains('t')
                || filler.comments.leader(editor.line()).is_some()
                || flags.contains('c') && open_line::trailing_comment(editor, editor.line()).is_some())
        {
            // The new character has to be there for a break just before it to be found.
            let cursor = editor.cursor();
            editor.edit_line(cursor.line, cursor.col..cursor.col, text)?;
            let at = filler.break_line(editor, cursor)?.unwrap_or(cursor);
            // A break just before the new character takes the white space after it too.
            let is_first = at != cursor
                && editor.text().line(at.line).upto(at.col).skip_white().is_empty()
                && !text.is_empty();
            let white =
                if is_first { editor.text().line(at.line).after(at.col + text.len()).white_len() } else { 0 };
            editor.edit_line(at.line, at.col..at.col + text.len() + white, b"")?;
            editor.set_cursor(at);
            if at == cursor {
                break;
            } else if reindent::is_automatic(editor) && filler.comments.leader(editor.line()).is_none() {
                self.reindent(editor)?;
            }
        }
        Ok(())
    }

    /// What 'smartindent' does for a character that starts a line.
    fn indent_smartly(&mut self, editor: &mut Editor, typed: u8) -> Result {
        let cursor = editor.cursor();
        if cursor.col > editor.line().white_len() {
            return Ok(());
        }
        let (own, above) =
            (indent::of_line(editor, cursor.line), editor.text().line(cursor.line - 1).trim_white_end());
        let cells = match typed {
            b'}' if self.auto_indented || cursor.col == editor.line().len() => {
                let opening = editor
                    .with_walker(cursor, |walker| {
                        walker.unmatched(walker.nesting(b'{', b'}', Direction::Backward))
                    })
                    .0;
                opening.map_or(own, |pos| indent::of_line(editor, pos.line))
            }
            b'{' if self.auto_indented && !above.ends_with(b"{") => {
                own.min(indent::of_line(editor, cursor.line - 1))
            }
            b'#' if own > 0 => {
                self.postponed_indent = Some(own);
                0
            }
            _ => return Ok(()),
        };
        self.set_indent(editor, cells)
    }

    pub(super) fn tab(&mut self, editor: &mut Editor) -> Result {
        let (cursor, cell) = (editor.cursor(), editor.cursor_cell());
        let Some(stop) = soft_stops(editor)
            .map(|stops| stops.around(cell).1)
            .or(editor.get(opt::EXPANDTAB).then(|| editor.buffer().tabs().around(cell).1))
        else {
            let text = text_of(editor, Key::TAB)?;
            if text != b"\t" {
                return self.type_text(editor, &text);
            }
            self.begin_edit(editor)?;
            self.note(editor, [Key::TAB]);
            self.auto_indented = false;
            return self.put(editor, b"\t");
        };
        self.begin_edit(editor)?;
        self.note(editor, [Key::TAB]);
        self.auto_indented = false;
        // In Replace mode only the first of the spaces takes the place of a character.
        let covering = if self.typing == Typing::VirtualReplace { stop - cell } else { 1 };
        self.put(editor, &b" ".repeat(covering))?;
        // The white space before the cursor is made anew, with as many tabs as fit.
        let (rebuilds, end) = (!editor.get(opt::EXPANDTAB), cursor.col + covering);
        let own_start = if self.typing != Typing::Insert && cursor.line == self.start.line {
            self.start.col.min(cursor.col)
        } else {
            0
        };
        let from =
            if rebuilds { editor.line().upto(cursor.col).trim_white_end().len().max(own_start) } else { end };
        let from_cell = editor.cells_at(cursor.with_col(from)).first;
        let white = if rebuilds {
            indent::white_space(editor, from_cell, stop)
        } else {
            b" ".repeat(stop.saturating_sub(from_cell))
        };
        if self.typing != Typing::Insert {
            // One entry stays for each character, and together they bring the same text back.
            let covered: Vec<u8> =
                self.replaced.drain(self.replaced.len().saturating_sub(end - from)..).flatten().collect();
            self.replaced.extend(
                (!white.is_empty())
                    .then_some(covered)
                    .into_iter()
                    .chain(vec![Vec::new(); white.len().saturating_sub(1)]),
            );
        }
        self.start.col =
            if cursor.line == self.start.line { self.start.col.min(from) } else { self.start.col };
        editor.set_cursor(cursor.with_col(from));
        self.put_over(editor, &white, end - from)
    }
}

/// Where Tab and Backspace stop, if 'smarttab' or 'softtabstop' has a say here.
pub(super) fn soft_stops(state: &State) -> Option<columns::Tabs> {
    let (in_indent, uneven) =
        (state.cursor().col <= state.line().white_len(), state.get(opt::VARSOFTTABSTOP));
    match state.get(opt::SOFTTABSTOP) {
        _ if in_indent && state.get(opt::SMARTTAB) => {
            Some(columns::Tabs::new(indent::shift_width(state, state.cursor_cell()), ""))
        }
        0 if uneven.is_empty() => None,
        ..0 => Some(columns::Tabs::new(indent::shift_width(state, state.cursor_cell()), &uneven)),
        width => Some(columns::Tabs::new(width as usize, &uneven)),
    }
}

/// The bytes at the cursor whose cells a new character takes.
fn covered_bytes(state: &State, cluster: &[u8]) -> usize {
    let (line, tabs, cell) = (state.line(), state.buffer().tabs(), state.cursor_cell());
    // With `L` in 'cpoptions', a tab that 'list' shows as `^I` takes those two cells.
    let is_control = cluster == b"\t"
        && state.cpo('L')
        && state.get(opt::LIST)
        && !state.get(opt::LISTCHARS).contains("tab:");
    let end = cell + if is_control { 2 } else { tabs.cells(cluster, cell) };
    let (col, first) = columns::col_at(line, end, &tabs);
    // A tab only shrinks, but half of a wide character cannot stay.
    let is_cut = first < end && line.at(col) != b'\t';
    (if is_cut { chars::next_cluster(line, col) } else { col }).saturating_sub(state.cursor().col)
}

/// 'showmatch': the cursor visits the bracket that the one just typed closes.
fn show_match(editor: &mut Editor, typed: &[u8]) {
    let (pairs, cursor) = (editor.get(opt::MATCHPAIRS), editor.cursor());
    if !editor.get(opt::SHOWMATCH)
        || !pairs.split(',').any(|pair| pair.split(':').nth(1).map(str::as_bytes) == Some(typed))
    {
        return;
    }
    let closer = cursor.with_col(cursor.col.saturating_sub(typed.len()));
    match editor.with_walker(closer, |walker| motion::match_at(*walker, &pairs)).0 {
        None => editor.bell("showmatch"),
        Some((pos, _))
            if pos.line >= editor.window().view.top
                && editor.typeahead.is_empty()
                && editor.typeahead.scripted == 0 =>
        {
            let (window, pause) =
                (editor.current, Duration::from_millis(100 * editor.get(opt::MATCHTIME) as u64));
            editor.window_mut().cursor = pos;
            editor.wait_until(Instant::now().checked_add(pause), |editor| !editor.typeahead.input.is_empty());
            editor.windows.get_mut(window).into_iter().for_each(|window| window.cursor = cursor);
        }
        Some(_) => {}
    }
}
