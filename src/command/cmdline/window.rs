//! The command-line window: the history as a buffer, in which Enter runs a line.

use super::{Next, Session, line};
use crate::action::options;
use crate::action::workspace::buffers::editing;
use crate::action::workspace::windows::{self, Split};
use crate::base::error::{Result, bail};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::layout::Axis;
use crate::engine::text::Text;
use crate::state::autocommands::events::Event;
use crate::state::input::history::HistoryKind;
use crate::state::input::mode::{CommandLine, CommandWindow, Mode, WindowEnding};
use crate::state::input::modifiers::SplitSide;
use crate::state::{Context, opt};

/// A line, and the cursor's column in it.
type Chosen = (Vec<u8>, usize);

/// Ends the command-line window, with the line to run or with none.
pub fn leave_window(editor: &mut Editor, ending: WindowEnding) {
    editor.modal.command_window.iter_mut().for_each(|window| window.ending = Some(ending));
}

impl Session {
    pub(super) fn open_window(&mut self, editor: &mut Editor) -> Result<Next> {
        let typed = line(editor).clone();
        if editor.modal.command_window.is_some() || typed.secret || editor.is_under(Context::TEXT_LOCK) {
            editing::check_not_locked(editor)?;
            bail!(1292, "Command-line window is already open");
        }
        self.end_preview(editor, false);
        let outer_lines = std::mem::take(&mut editor.modal.command_lines);
        let outcome = self.edit_in_window(editor, typed);
        editor.modal.command_lines = outer_lines;
        let Some(((text, col), ending)) = outcome? else { return Ok(Next::Cancel) };
        self.was_typed = true;
        line(editor).replace(0..usize::MAX, &text);
        line(editor).cursor = col;
        Ok(if ending == WindowEnding::Run { Next::Accept } else { Next::Stay })
    }

    /// The line and column where the user left the window, and how. `None` if it was closed.
    fn edit_in_window(
        &mut self,
        editor: &mut Editor,
        typed: CommandLine,
    ) -> Result<Option<(Chosen, WindowEnding)>> {
        let history = HistoryKind::named(&[typed.kind]).unwrap_or(HistoryKind::Input);
        let lines: Text =
            editor.histories.of(history).entries.iter().map(|entry| &entry.1).chain([&typed.text]).collect();
        let (outer, height) = (editor.current, editor.get(opt::CMDWINHEIGHT));
        let alternate = editor.window().alternate;
        windows::split(
            editor,
            Split { axis: Axis::Height, size: Some(height), side: Some(SplitSide::BottomRight) },
        )?;
        editing::edit_file(editor, b"", &Default::default())?;
        editor.window_mut().alternate = alternate;
        options::make_scratch(editor)?;
        options::set_local(editor, opt::MODIFIABLE, true)?;
        let (window, last) = (editor.current, lines.line_count());
        editor.buffer_mut().reset_text(lines);
        editor.buffer_mut().name = b"[Command Line]".to_vec();
        editor.fire(Event::BufFilePost).unwrap_or_else(|error| editor.report_uncaught(error));
        editor.set_cursor(Pos::new(last, typed.cursor));
        editor.modal.command_window = Some(CommandWindow { kind: typed.kind, window, ending: None });
        editor.mode = Mode::Normal;
        if typed.kind == b':' {
            options::set_local(editor, opt::FILETYPE, "vim")?;
        }
        editor
            .fire_for(Event::CmdwinEnter, &[typed.kind])
            .unwrap_or_else(|error| editor.report_uncaught(error));
        let ending = serve(editor);
        let chosen = (editor.current == window).then(|| (editor.line().to_vec(), editor.cursor().col));
        editor
            .fire_for(Event::CmdwinLeave, &[typed.kind])
            .unwrap_or_else(|error| editor.report_uncaught(error));
        (editor.modal.command_window, editor.modal.suspended, editor.mode) = (None, None, Mode::CommandLine);
        if editor.windows.get(outer).is_some() {
            windows::enter(editor, outer)?;
        }
        if editor.windows.get(window).is_some() {
            editor.silently(|editor| windows::close::close(editor, window, true))?;
        }
        Ok(chosen.zip(ending))
    }
}

/// Runs Normal mode until the window is done with. `None` if it was closed.
fn serve(editor: &mut Editor) -> Option<WindowEnding> {
    loop {
        let open = editor.modal.command_window?;
        let ran_out = editor.typeahead.scripted > 0 && editor.typeahead.is_empty();
        if open.ending.is_some() || ran_out || editor.windows.get(open.window).is_none() {
            return open.ending;
        }
        (editor.hooks.serve_user)(editor).unwrap_or_else(|error| editor.report_uncaught(error));
    }
}
