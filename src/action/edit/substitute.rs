//! Replacing the matches of a pattern in a range of lines.

use std::rc::Rc;

use crate::action::navigation::scroll;
use crate::base::bytes::ByteSlice;
use crate::base::error::Result;
use crate::base::pos::{Direction, Line, LineRange, Pos};
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::engine::changes::change::{LINE_BREAK, Manner, Replacements};
use crate::engine::pattern::{Match, Pattern, Replacement, Target};
use crate::engine::script::{Str, Value};
use crate::state::navigation::search::{Preview, SubstituteFlags};
use crate::state::{Context, Scoped, State, opt};

/// So many replacements are gathered for one change. In one line it takes far more before they start to be merged.
const BATCH: usize = 4096;
const MOST_KEPT_APART: usize = 1 << 20;

pub struct Substitution {
    pattern: Rc<Pattern>,
    /// The replacement as it was typed, and parsed unless it is an expression.
    source: Vec<u8>,
    replacement: Option<Replacement>,
    flags: SubstituteFlags,
    /// The user has said that there is to be no more.
    stopped: bool,
    /// The first and last line that were changed.
    changed: Option<LineRange>,
    /// The replacements that are not in the buffer yet.
    batch: Replacements,
    /// The text for one match.
    new: Vec<u8>,
}

impl Substitution {
    pub fn new(state: &State, pattern: Rc<Pattern>, source: &[u8], flags: SubstituteFlags) -> Substitution {
        let replacement = (!source.starts_with(b"\\="))
            .then(|| Replacement::new(source, state.get(opt::MAGIC), Target::Buffer));
        Substitution {
            pattern,
            source: source.to_vec(),
            replacement,
            flags,
            stopped: false,
            changed: None,
            batch: Replacements::new(Manner::Substitute),
            new: Vec::new(),
        }
    }

    /// Says whether anything matched.
    pub fn run(mut self, editor: &mut Editor, lines: LineRange) -> Result<bool> {
        if !self.flags.count_only {
            editor.check_modifiable(editor.buffer().id)?;
        }
        let (cursor, below, mut matched) = (editor.cursor(), editor.last_line() - lines.last, false);
        let (mut next, mut outcome) = (lines.first, Ok(()));
        while outcome.is_ok() && !self.stopped {
            let rest = LineRange::new(next, editor.last_line().saturating_sub(below));
            let Some(line) = self.pattern.first_candidate(editor.text(), rest) else { break };
            let gathered = self.batch.len();
            outcome = interrupt::check()
                .and_then(|()| self.in_line(editor, line, rest.last, &mut matched))
                .map(|last| next = last + 1);
            if outcome.is_err() {
                self.batch.truncate(gathered);
            }
        }
        self.flush(editor)?;
        match self.changed {
            Some(changed) => {
                editor.note_change(Pos::new(changed.first, 0));
                let last = editor.last_line().saturating_sub(below).max(1);
                editor.mark_change(Pos::new(lines.first, 0), Pos::new(last, 0));
                let start = editor.first_non_blank(changed.last);
                editor.set_cursor(start);
            }
            None if !self.flags.confirm => editor.window_mut().cursor = cursor,
            None => {}
        }
        outcome.map(|()| matched)
    }

    /// Replaces the matches that begin in a line, and gives the last line of the result.
    fn in_line(&mut self, editor: &mut Editor, first: Line, last: Line, matched: &mut bool) -> Result<Line> {
        let (mut copied, mut from, mut previous_end, mut count) =
            (Pos::new(first, 0), Pos::new(first, 0), None, 0);
        let mut breaks = 0;
        while let Some(found) =
            self.pattern.find_in_line(editor.text(), from.line, from.col, &editor.surroundings())?
        {
            let text_end = editor.text().end_of(editor.last_line());
            let (start, end) = (found.start().clamp(copied, text_end), found.end().clamp(copied, text_end));
            // An empty match just after another match does not count.
            if previous_end == Some(end) {
                if from == editor.text().end_of(from.line) {
                    break;
                }
                from.col = chars::next_cluster(editor.text().line(from.line), from.col);
            } else {
                if !std::mem::replace(matched, true) {
                    editor.push_jump();
                }
                if self.accepts(editor, start, end) {
                    self.expand(editor, &found)?;
                    self.gather(editor, start, end.max(start));
                    breaks += start.line - copied.line
                        + self.new.iter().filter(|&&byte| byte == LINE_BREAK).count();
                    (copied, count) = (end.max(start), count + 1);
                }
                let is_joined = end.line > from.line;
                (from, previous_end) = (end, Some(end));
                if self.stopped || end.line > last || found.end() > text_end || !self.flags.all && !is_joined
                {
                    break;
                }
            }
            if from == editor.text().end_of(from.line) && from.col > 0 && !self.pattern.crosses_lines() {
                break;
            }
        }
        if count == 0 {
            return Ok(first);
        }
        editor.search.tally = (editor.search.tally.0 + count, editor.search.tally.1 + 1);
        if self.flags.count_only {
            return Ok(first);
        }
        self.commit(editor, LineRange::new(first, copied.line), first + breaks)
    }

    fn gather(&mut self, state: &State, start: Pos, end: Pos) {
        if !self.flags.count_only {
            self.batch.push(start, end, &self.new);
        }
        if self.batch.len() > MOST_KEPT_APART {
            self.batch.merge_last(state.text());
        }
    }

    fn expand(&mut self, editor: &mut Editor, found: &Match) -> Result {
        self.new.clear();
        if let Some(replacement) = &self.replacement {
            replacement.expand_in_text(found, editor.text(), &mut self.new);
            return Ok(());
        }
        let groups =
            (0..10).map(|group| found.group_lines(group, editor.text()).map(Str::from).collect()).collect();
        editor.script.submatches.push(groups);
        editor.window_mut().cursor = found.start();
        let patterns = editor.search.patterns.clone();
        let value = editor.with_text_locked(|editor| {
            editor.in_sandbox(self.flags.count_only, |editor| editor.evaluate(&self.source[2..]))
        });
        editor.script.submatches.pop();
        editor.search.patterns = patterns;
        let text = match value? {
            Value::List(lines) => lines
                .to_vec()
                .iter()
                .map(|line| Ok([&line.to_str()?[..], b"\n"].concat()))
                .collect::<Result<Vec<_>>>()?
                .concat(),
            Value::Float(number) => format!("{number:?}").into(),
            other => other.to_str()?.to_vec(),
        };
        self.new.extend(text.iter().map(|&byte| if b"\r\n".contains(&byte) { LINE_BREAK } else { byte }));
        Ok(())
    }

    /// Asks, if the flags say so.
    fn accepts(&mut self, editor: &mut Editor, start: Pos, end: Pos) -> bool {
        while self.flags.confirm && !self.flags.count_only {
            editor.set_cursor(start);
            editor.search.preview = Some(Preview {
                is_open_ended: false,
                pattern: self.pattern.clone(),
                lines: editor.text().all(),
                found: Some((start, end.max(start.with_col(start.col + 1)))),
            });
            editor.messages.replaceable = true;
            let question = format!("replace with {} (y/n/a/q/l/^E/^Y)?", self.source.as_bstr());
            let answer = editor.under(Context::OPEN_UNDO, |editor| editor.ask(&question)).as_char();
            editor.search.preview = None;
            self.stopped = matches!(answer, Some('q' | 'l' | '\x1b' | '\x03'));
            match answer {
                Some('y' | 'l') => return true,
                Some('a') => self.flags.confirm = false,
                Some('n' | 'q' | '\x1b' | '\x03') => return false,
                Some(key @ ('\x05' | '\x19')) => {
                    scroll::by_lines(editor, Direction::forward_if(key == '\x05'), 1)
                }
                _ => {}
            }
        }
        true
    }

    /// The replacements in some lines are gathered, and the result is to end in `last`, which is given.
    fn commit(&mut self, state: &mut State, old: LineRange, last: Line) -> Result<Line> {
        if self.changed.is_none() {
            state.set_cursor(Pos::new(old.first, 0));
            state.save_for_undo(LineRange::new(old.first, old.first - 1))?;
        }
        // Nothing can tell a batch from changes made one by one, unless it looks at other lines.
        let is_unobserved =
            self.replacement.is_some() && !self.flags.confirm && !self.pattern.crosses_lines();
        if !is_unobserved || last != old.last || self.batch.len() >= BATCH {
            self.flush(state)?;
        }
        self.changed = Some(LineRange::new(self.changed.map_or(old.first, |changed| changed.first), last));
        Ok(last)
    }

    fn flush(&mut self, state: &mut State) -> Result {
        let batch = std::mem::replace(&mut self.batch, Replacements::new(Manner::Substitute));
        if batch.is_empty() { Ok(()) } else { state.replace_all(batch) }
    }
}
