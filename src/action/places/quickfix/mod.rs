//! Filling lists of errors, and going to their entries.

pub mod grep;
pub mod window;

use crate::action::display::folds;
use crate::action::files::expand;
use crate::action::navigation::search;
use crate::action::navigation::search::Query;
use crate::action::options;
use crate::action::workspace::buffers::editing::{self, Edit};
use crate::action::workspace::{buffers, windows};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::{Line, Pos};
use crate::editor::Editor;
use crate::engine::formats::error_format::{ErrorFormat, Message, Outcome, Progress};
use crate::engine::pattern::{Flags, Pattern};
use crate::engine::script::Value;
use crate::os::path;
use crate::state::navigation::quickfix::{Entry, ErrorList, StackId};
use crate::state::{State, opt};

/// The type of the entries that `:helpgrep` makes, which are shown in a help window.
pub const HELP: u8 = 1;

/// A window's stack of location lists, which it gets if it has none yet.
pub fn stack_of(state: &mut State, window: WindowId) -> StackId {
    state.windows[window].locations.unwrap_or_else(|| {
        let stack = state.add_error_stack(Default::default());
        *state.windows[window].locations.insert(stack)
    })
}

pub fn no_errors() -> Error {
    err!(42, "No Errors")
}

/// The current list, which must not be empty.
pub fn list(state: &State, stack: StackId) -> Result<&ErrorList> {
    state.error_lists[stack].list().filter(|list| !list.entries().is_empty()).ok_or_else(no_errors)
}

/// Gives the message's file a buffer.
pub fn entry_for(editor: &mut Editor, message: Message) -> Result<Entry> {
    let buffer = if message.file.is_empty() {
        message.buffer.map(BufferId)
    } else {
        Some(buffers::for_file(editor, &expand::variables(&message.file), false)?)
    };
    Ok(Entry::new(buffer, message))
}

/// A change to a list. It is put together apart from the list, since autocommands run meanwhile.
#[derive(Default)]
pub struct Draft {
    pub old_entries: OldEntries,
    /// More lines of the message that the list ends with.
    continued: Vec<Entry>,
    pub entries: Vec<Entry>,
    pub progress: Progress,
    pub title: Option<Vec<u8>>,
    pub context: Option<Value>,
    pub text_function: Option<Option<Value>>,
    pub index: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum OldEntries {
    #[default]
    Kept,
    Replaced,
    /// They are replaced, and the new one that is nearest to the current one takes over from it.
    Updated,
}

impl Draft {
    /// Adds what a format finds in some lines.
    pub fn parse(&mut self, editor: &mut Editor, lines: &[Vec<u8>], format: &[u8]) -> Result {
        let format = ErrorFormat::new(format)?;
        for line in lines {
            let has_buffer = |number| editor.buffers.get(BufferId(number)).is_some();
            let line = line.strip_suffix(b"\r").unwrap_or(line);
            match format.read(line, &mut self.progress, &path::exists, &has_buffer)? {
                Outcome::New(message) => self.entries.push(entry_for(editor, message)?),
                Outcome::Addition(more) => match self.entries.last_mut() {
                    Some(last) => last.continue_with(entry_for(editor, more)?),
                    None => self.continued.push(entry_for(editor, more)?),
                },
                Outcome::Nothing => {}
            }
        }
        Ok(())
    }

    /// Gives how many entries are as they were.
    fn carry_out(self, list: &mut ErrorList) -> usize {
        let current = list.entries().get(list.index).map(|it| (it.buffer, list.line_of(it), it.message.col));
        if self.old_entries != OldEntries::Kept {
            list.clear();
        }
        let untouched = if self.continued.is_empty() { list.entries().len() } else { 0 };
        self.continued.into_iter().for_each(|more| list.continue_last(more));
        self.entries.into_iter().for_each(|entry| list.push(entry));
        let nearest =
            current.filter(|_| self.old_entries == OldEntries::Updated).and_then(|(buffer, line, col)| {
                let same_file = list.entries().iter().enumerate().filter(|(_, it)| it.buffer == buffer);
                same_file
                    .min_by_key(|(_, it)| (it.message.line.abs_diff(line), it.message.col.abs_diff(col)))
                    .map(|it| it.0)
            });
        list.index = self.index.or(nearest).unwrap_or(list.index).min(list.entries().len().saturating_sub(1));
        list.progress = self.progress;
        list.title = self.title.unwrap_or(std::mem::take(&mut list.title));
        list.context = self.context.or(list.context.take());
        if let Some(function) = self.text_function {
            list.text_function = function;
            return 0;
        }
        untouched
    }
}

/// Changes the list at an index of a stack, and shows the result.
pub fn change(
    editor: &mut Editor,
    stack: StackId,
    index: usize,
    work: impl FnOnce(&mut Editor, &mut Draft) -> Result,
) -> Result {
    let Some(list) = editor.error_lists[stack].lists.get(index) else { return Ok(()) };
    let (id, mut draft) = (list.id, Draft { progress: list.progress.clone(), ..Draft::default() });
    let outcome = work(editor, &mut draft);
    // Autocommands for the new buffers may have changed the stack.
    let own = &mut editor.error_lists[stack];
    let Some(index) = own.lists.iter().position(|list| list.id == id) else { return Err(was_changed(stack)) };
    let list = &mut own.lists[index];
    let (old_index, untouched) = (list.index, draft.carry_out(list));
    let has_moved = list.index != old_index;
    list.changedtick += 1;
    if index != own.current {
        return outcome;
    }
    let shown = window::refresh(editor, stack, untouched);
    if has_moved {
        window::mark_current(editor, stack);
    }
    outcome.and(shown)
}

fn was_changed(stack: StackId) -> Error {
    match stack {
        StackId::QUICKFIX => err!(925, "Current quickfix list was changed"),
        _ => err!(926, "Current location list was changed"),
    }
}

/// Fills a new list, or with `adds` the current one if there is one.
pub fn fill(
    editor: &mut Editor,
    stack: StackId,
    title: &[u8],
    adds: bool,
    work: impl FnOnce(&mut Editor, &mut Draft) -> Result,
) -> Result {
    if !adds || editor.error_lists[stack].lists.is_empty() {
        editor.push_error_list(stack, title);
    }
    change(editor, stack, editor.error_lists[stack].current, work)
}

/// Such as ` error  12`.
pub fn kind_label(message: &Message) -> String {
    let kind = match message.kind.to_ascii_lowercase() {
        b'w' => " warning".into(),
        b'i' => " info".into(),
        b'n' => " note".into(),
        b'e' => " error".into(),
        0 if message.number > 0 => " error".into(),
        0 | HELP => String::new(),
        _ => format!(" {}", char::from(message.kind)),
    };
    if message.number > 0 { format!("{kind} {:3}", message.number) } else { kind }
}

/// Such as `3-5 col 7`.
pub fn place_label(line: Line, message: &Message) -> String {
    let span = |first: usize, last: usize| {
        if last > 0 && last != first { format!("{first}-{last}") } else { first.to_string() }
    };
    span(line, message.end_line)
        + &if message.col > 0 {
            format!(" col {}", span(message.col, message.end_col))
        } else {
            String::new()
        }
}

pub fn on_one_line(text: &[u8]) -> Vec<u8> {
    text.split(|&byte| byte == b'\n')
        .enumerate()
        .map(|(index, line)| if index == 0 { line } else { line.skip_white() })
        .collect::<Vec<_>>()
        .join(&b' ')
}

/// Makes an entry the current one, and shows its place.
pub fn jump(editor: &mut Editor, stack: StackId, index: usize, force: bool) -> Result {
    let list = list(editor, stack)?;
    let (index, count) = (index.min(list.entries().len() - 1), list.entries().len());
    let (entry, was_in_list) =
        (list.entries()[index].clone(), window::stack_shown(editor, editor.current).is_some());
    let line = list.line_of(&entry);
    let identity = |editor: &Editor| editor.error_lists[stack].list().map(|list| (list.id, list.changedtick));
    let before = identity(editor);
    if let Some(buffer) = entry.buffer {
        buffers::check_exists(editor, buffer)?;
        if entry.message.kind == HELP {
            window::go_to_help_window(editor)?;
            editor.window_mut().locations =
                Some(stack).filter(|&stack| stack != StackId::QUICKFIX).or(editor.window().locations);
        } else {
            window::go_to_file_window(editor, stack, buffer)?;
        }
        if identity(editor) != before {
            return Err(was_changed(stack));
        }
        if buffer != editor.buffer().id {
            // A location list belongs to its window, so it cannot go on in another.
            if stack == StackId::QUICKFIX {
                crate::action::workspace::windows::leave_pinned(editor, force)?;
            }
            let window = editor.current;
            editing::switch(editor, buffer, &Edit { force, ..Edit::default() })?;
            match stack {
                _ if stack != StackId::QUICKFIX && editor.windows.get(window).is_none() => {
                    bail!(924, "Current window was closed")
                }
                _ if identity(editor) == before => {}
                _ => return Err(was_changed(stack)),
            }
            if entry.message.kind == HELP {
                options::set_local(editor, opt::BUFTYPE, "help")?;
                options::set_local(editor, opt::FILETYPE, "help")?;
                options::set_local(editor, opt::MODIFIABLE, false)?;
            } else {
                options::set_local(editor, opt::BUFLISTED, true)?;
            }
        } else {
            editor.push_jump();
        }
    }
    let own = &mut editor.error_lists[stack];
    own.lists.get_mut(own.current).into_iter().for_each(|list| list.index = index);
    window::mark_current(editor, stack);
    if entry.buffer.is_some() || !was_in_list {
        go_to_place(editor, line, &entry.message)?;
        folds::reveal_for(editor, "quickfix");
    }
    if !was_in_list && window::showing(editor, stack).is_none() {
        editor.status(format!(
            "({} of {count}){}: {}",
            index + 1,
            kind_label(&entry.message),
            on_one_line(entry.message.text.skip_white()).as_bstr()
        ));
    }
    Ok(())
}

fn go_to_place(state: &mut State, line: Line, message: &Message) -> Result {
    let line = if line > 0 { line.min(state.last_line()) } else { state.cursor().line };
    let pos = match message.col {
        _ if !message.pattern.is_empty() => {
            let pattern = Pattern::cached(&message.pattern, Flags::default())?;
            search::find(state, &pattern, Pos::START, Query { accepts_start: true, ..Query::default() })?
                .map_or(state.cursor(), |found| found.pos)
        }
        0 => state.first_non_blank(line),
        col if message.in_cells => state.pos_at_cell(line, col - 1),
        col => state.clamped(Pos::new(line, col - 1)),
    };
    state.set_cursor(pos);
    Ok(())
}

/// Whether 'switchbuf' has an item.
fn switches(state: &State, item: &str) -> bool {
    state.has_item(opt::SWITCHBUF, item)
}

fn split_above(editor: &mut Editor, vertical: bool) -> Result {
    windows::split(editor, windows::Split::by_modifiers(editor, vertical, None))
}
