//! Compiling patterns by the options in force, and what a pattern may ask about the editor.

use std::rc::Rc;

use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{ByteCol, END_OF_LINE, Line, Pos, Shape};
use crate::engine::line::columns;
use crate::engine::pattern::{Context, Flags, OptionSet, Pattern};
use crate::engine::syntax;
use crate::state::{Buffer, State, Window, opt};

/// A buffer as seen from a window, for matching patterns in it.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub state: &'a State,
    pub window: &'a Window,
    pub buffer: &'a Buffer,
}

impl Surroundings<'_> {
    pub fn syntax_subject(&self) -> syntax::Subject<'_> {
        let (text, max_col) = (self.buffer.text(), self.buffer.options.get(opt::SYNMAXCOL));
        syntax::Subject { text, context: self, max_col, patience: None, is_timed: self.state.times_syntax }
    }

    pub fn syntax(&self) -> &syntax::Syntax {
        self.buffer.syntax_in(self.window.id)
    }

    /// The stretches that the syntax makes of a line on the screen, as far as 'redrawtime' allows.
    pub fn syntax_spans(&self, line: Line) -> Rc<[syntax::Span]> {
        let patience = Some(std::time::Duration::from_millis(self.state.get(opt::REDRAWTIME) as u64));
        self.syntax().spans(syntax::Subject { patience, ..self.syntax_subject() }, line)
    }
}

impl State {
    /// The flags for a pattern that the user typed.
    pub fn pattern_flags(&self) -> Flags<'_> {
        Flags {
            magic: self.get(opt::MAGIC),
            ignore_case: self.get(opt::IGNORECASE),
            smart_case: self.get(opt::SMARTCASE),
            last_substitute: self.search.expanded_replacement.as_deref(),
            old_engine: self.get(opt::REGEXPENGINE) == 1,
            ..Flags::default()
        }
    }

    pub fn compile_saved(&self, saved: &super::search::SavedPattern) -> Result<Rc<Pattern>> {
        let flags = self.pattern_flags();
        Pattern::cached(
            &saved.source,
            Flags { magic: saved.magic, smart_case: flags.smart_case && !saved.no_smart_case, ..flags },
        )
    }

    pub fn syntax(&self) -> &syntax::Syntax {
        self.buffer().syntax_in(self.current)
    }

    pub fn surroundings(&self) -> Surroundings<'_> {
        Surroundings { state: self, window: self.window(), buffer: self.buffer() }
    }
}

impl Context for Surroundings<'_> {
    fn deadline(&self) -> Option<std::time::Instant> {
        self.state.search.deadline
    }

    fn is_in(&self, set: OptionSet, c: u32) -> bool {
        match set {
            OptionSet::Keyword => self.buffer.keyword.has_word_char(c),
            OptionSet::Ident => self.state.char_sets.ident.contains(c),
            OptionSet::FileName => self.state.char_sets.file_name.has_file_char(c),
            OptionSet::Print => chars::is_printable(c),
        }
    }

    fn word_class(&self, c: u32) -> u32 {
        chars::class(c, &self.buffer.keyword).0
    }

    fn cursor(&self) -> Option<Pos> {
        Some(self.window.cursor)
    }

    fn mark(&self, name: u8) -> Option<Pos> {
        let place =
            self.state.mark_in(self.buffer.id, name.into()).filter(|place| place.buffer == self.buffer.id)?;
        Some(place.pos.with_col(place.pos.col.min(self.buffer.text().line(place.pos.line).len())))
    }

    fn in_visual_area(&self, pos: Pos) -> bool {
        let active = self
            .state
            .visual
            .map(|visual| (visual.start, self.window.cursor, visual.shape, self.window.wanted_col));
        let last =
            || self.buffer.marks.visual.map(|area| (area.start, area.end, area.shape, Some(area.wanted_col)));
        let Some((one, other, shape, wanted)) = active.or_else(last) else { return false };
        let (start, end) = (one.min(other), one.max(other));
        let exclusive = usize::from(self.state.has_item(opt::SELECTION, "exclusive"));
        let span = |pos: Pos| columns::span_in(self.buffer.text(), pos, &self.buffer.tabs());
        (start.line..=end.line).contains(&pos.line)
            && match shape {
                Shape::Lines => true,
                Shape::Chars => start.with_col(start.col) <= pos && pos.with_col(pos.col + exclusive) <= end,
                Shape::Block => {
                    let right = if wanted == Some(END_OF_LINE) {
                        END_OF_LINE
                    } else {
                        span(start).last.max(span(end).last)
                    };
                    span(pos).first >= span(start).first.min(span(end).first)
                        && span(pos).first + exclusive <= right
                }
            }
    }

    fn virtual_column(&self, line: &[u8], col: ByteCol) -> usize {
        columns::span_at(line, col, &self.buffer.tabs()).first
    }
}
