//! Running keys from Ex, changing mode, and bringing the screen up to date.

use crate::action::edit::registers;
use crate::action::navigation::scroll;
use crate::action::programs::terminal;
use crate::base::error::{OrBeep, Result, bail};
use crate::base::pos::{END_OF_LINE, Pos};
use crate::base::{error, key};
use crate::command::ex::Addresses::CursorLine;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::script;
use crate::state::Context;
use crate::state::input::mode::{Mode, Suspended, Typing};
use crate::state::terminal::{Manner, Phase};

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("norm[al]", run_normal)
        .range(CursorLine)
        .bang()
        .whole_line()
        .needs_argument()
        .in_sandbox()
        .doc("Run keys as Normal mode commands"),
    ExCommand::new("@", run_register).range(CursorLine).no_comment().doc("Run a register as Ex commands"),
    ExCommand::new("star[tinsert]", |e, a| start_typing(e, a, Typing::Insert))
        .bang()
        .doc("Start Insert mode afterwards, with ! at the end of the line"),
    ExCommand::new("startr[eplace]", |e, a| start_typing(e, a, Typing::Replace))
        .bang()
        .doc("Start Replace mode afterwards"),
    ExCommand::new("startg[replace]", |e, a| start_typing(e, a, Typing::VirtualReplace))
        .bang()
        .doc("Start Virtual Replace mode afterwards"),
    ExCommand::new("stopi[nsert]", stop_typing).bang().doc("Leave Insert mode"),
    ExCommand::new("noh[lsearch]", |e, _| {
        e.search.patterns.unhighlighted = true;
        Ok(())
    })
    .in_sandbox()
    .doc("Hide the search matches until the next search"),
    ExCommand::new("redr[aw]", redraw).bang().doc("Bring the screen up to date"),
    ExCommand::new("redraws[tatus]", redraw).bang().doc("Bring the status lines up to date"),
    ExCommand::new("redrawt[abline]", redraw).doc("Bring the tab line up to date"),
    ExCommand::new("redrawtabp[anel]", redraw).doc("Bring the tab panel up to date"),
    ExCommand::new("mod[e]", |e, a| {
        if a.text.is_empty() {
            redraw(e, a)
        } else {
            Err(error::err!(359, "Screen mode setting not supported"))
        }
    })
    .argument()
    .doc("Clear and draw the screen"),
];

fn run_normal(editor: &mut Editor, args: &Args) -> Result {
    if editor.is_under(Context::NORMAL_LOCK) {
        bail!(523, "Not allowed here");
    }
    let (keys, source) =
        (key::from_bytes(args.text), if args.bang { Source::UNMAPPED } else { Source::MAPPED });
    if args.addresses == 0 {
        return editor.run_keys(&keys, source);
    }
    args.range.into_iter().try_for_each(|line| {
        editor.set_cursor(Pos::new(line, 0));
        editor.run_keys(&keys, source)
    })
}

fn run_register(editor: &mut Editor, args: &Args) -> Result {
    let name = match args.text.first() {
        None | Some(b'@') => editor.registers.executed.or_beep()?,
        Some(&name) => name.into(),
    };
    if !registers::is_readable(name) {
        return Err(registers::invalid_name(name));
    }
    (editor.registers.executed, editor.window_mut().cursor.line) = (Some(name), args.range.last);
    editor.clamp_cursor();
    let register = registers::get(editor, Some(name))?.or_beep()?;
    script::run_lines(editor, register.lines.iter().map(Into::into).collect())
}

fn start_typing(editor: &mut Editor, args: &Args, typing: Typing) -> Result {
    if args.bang {
        let end = editor.text().end_of(editor.cursor().line);
        editor.set_cursor(end);
    }
    if !matches!(editor.mode, Mode::Insert(_)) {
        editor.window_mut().wanted_col = args.bang.then_some(END_OF_LINE);
        editor.modal.suspended = Some(Suspended { typing, ..Suspended::default() });
    }
    Ok(())
}

fn stop_typing(editor: &mut Editor, _: &Args) -> Result {
    if editor.buffer().terminal_in(Phase::Job).is_some_and(|terminal| terminal.manner == Manner::Neovim) {
        terminal::pause(editor, editor.window().buffer);
    }
    editor.buffer_mut().prompt.was_typing = false;
    editor.modal.suspended = None;
    editor.mode.stop_inserting();
    Ok(())
}

fn redraw(editor: &mut Editor, args: &Args) -> Result {
    if args.bang || !editor.messages_fit() {
        editor.messages.clear();
    }
    editor.messages.replaceable = true;
    scroll::show_cursor(editor);
    if editor.is_seen() {
        editor.show_frame()
    } else {
        editor.redraw()
    }
    Ok(())
}
