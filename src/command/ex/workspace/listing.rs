//! The lists of buffers and of tab pages.

use crate::action::edit::undo;
use crate::action::files::quoted;
use crate::base::chars;
use crate::base::error::Result;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::os::path;
use crate::screen::buffer_label;
use crate::state::{Buffer, opt};

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("ls", buffers).bang().argument().doc("List the buffers"),
    ExCommand::new("buffers", buffers).bang().argument().doc("Like :ls"),
    ExCommand::new("files", buffers).bang().argument().doc("Like :ls"),
    ExCommand::new("tabs", tabs).doc("List the tab pages and their windows"),
];

/// The five columns of marks after a buffer's number.
fn indicators(ed: &Editor, buffer: &Buffer) -> String {
    let first =
        |choices: &[(bool, char)]| choices.iter().find(|choice| choice.0).map_or(' ', |choice| choice.1);
    let options = &buffer.options;
    String::from_iter([
        first(&[(!buffer.is_listed(), 'u')]),
        first(&[(buffer.id == ed.window().buffer, '%'), (Some(buffer.id) == ed.window().alternate, '#')]),
        first(&[(buffer.loaded && ed.windows_on(buffer.id).next().is_some(), 'a'), (buffer.loaded, 'h')]),
        first(&[
            (buffer.has_running_job(), 'R'),
            (buffer.terminal.is_some(), 'F'),
            (!options.get(opt::MODIFIABLE), '-'),
            (options.get(opt::READONLY), '='),
        ]),
        first(&[(buffer.has_unsaved_changes(), '+'), (buffer.file.read_failed, 'x')]),
    ])
}

fn buffers(ed: &mut Editor, args: &Args) -> Result {
    let flags = String::from_utf8_lossy(args.text);
    let mut listed: Vec<&Buffer> =
        ed.buffers.iter().filter(|buffer| buffer.is_listed() || args.bang || flags.contains('u')).collect();
    if flags.contains('t') {
        listed.sort_by_key(|buffer| std::cmp::Reverse(buffer.last_used));
    }
    let line = |buffer: &Buffer| {
        let (marks, label) = (indicators(ed, buffer), buffer_label(buffer));
        let head = format!("{:3}{marks} {}", buffer.id.0, quoted(&label));
        let line = if buffer.id == ed.window().buffer {
            ed.cursor().line
        } else {
            buffer.visit_by(ed.current).map_or(0, |visit| visit.cursor.line)
        };
        let wanted = flags.chars().all(|flag| flag == 't' || flag == ' ' || marks.contains(flag))
            && ed.passes_filter(&label);
        wanted.then(|| {
            let note = if flags.contains('t') { undo::age(buffer.last_used) } else { format!("line {line}") };
            format!(
                "{head}{}{note}",
                " ".repeat(40usize.saturating_sub(chars::str_cells(head.as_bytes())).max(1))
            )
        })
    };
    listed.into_iter().filter_map(line).collect::<Vec<_>>().into_iter().for_each(|line| ed.print_line(line));
    Ok(())
}

fn tabs(ed: &mut Editor, _: &Args) -> Result {
    for index in 0..ed.tabs.len() {
        ed.print_title(&format!("Tab page {}", index + 1));
        for window in ed.tabs[index].windows() {
            let buffer = &ed.buffers[ed.windows[window].buffer];
            let marks = format!(
                "{} {} ",
                if window == ed.current { '>' } else { ' ' },
                if buffer.has_unsaved_changes() { '+' } else { ' ' }
            );
            ed.print_line([marks.into_bytes(), path::abbreviate_home(&buffer_label(buffer))].concat());
        }
    }
    Ok(())
}
