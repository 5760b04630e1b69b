//! Showing lines in the message area.

use crate::action::edit::describe;
use crate::base::bytes::{Scan, item_value};
use crate::base::error::{Result, bail, trailing_characters};
use crate::base::pos::{LineRange, Pos};
use crate::base::{chars, interrupt};
use crate::command::ex::Addresses::{CursorLine, WholeFile};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::state::{State, opt};

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("p[rint]", |e, a| print(e, a, b""))
        .range(CursorLine)
        .count()
        .argument()
        .in_sandbox()
        .doc("Show lines"),
    ExCommand::new("P[rint]", |e, a| print(e, a, b"")).range(CursorLine).count().argument().doc("Show lines"),
    ExCommand::new("l[ist]", |e, a| print(e, a, b"l"))
        .range(CursorLine)
        .count()
        .argument()
        .doc("Show lines with their tabs and ends"),
    ExCommand::new("nu[mber]", |e, a| print(e, a, b"#"))
        .range(CursorLine)
        .count()
        .argument()
        .doc("Show lines with their numbers"),
    ExCommand::new("#", |e, a| print(e, a, b"#"))
        .range(CursorLine)
        .count()
        .argument()
        .doc("Show lines with their numbers"),
    ExCommand::new("=", line_number)
        .range(WholeFile)
        .argument()
        .doc("Show a line's number, by default the last"),
    ExCommand::new("z", around)
        .range(CursorLine)
        .bang()
        .argument()
        .doc("Show a page of lines at or around one"),
    ExCommand::new("as[cii]", |e, _| {
        describe::character(e);
        Ok(())
    })
    .in_sandbox()
    .doc("Show the code of the character under the cursor"),
];

/// The flags `l`, `#` and `p`.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    pub list: bool,
    pub number: bool,
}

impl Manner {
    /// `None` if there are no flags.
    pub fn parse(flags: &[u8]) -> Result<Option<Manner>> {
        match flags.after(flags.span(|flag| b"l#p ".contains(&flag))) {
            [] => Ok((!flags.is_empty())
                .then(|| Manner { list: flags.contains(&b'l'), number: flags.contains(&b'#') })),
            rest => Err(trailing_characters(rest)),
        }
    }
}

/// Shows the cursor's line, if the flags after a command ask for that.
pub fn after_change(editor: &mut Editor, manner: Option<Manner>) -> Result {
    manner.map_or(Ok(()), |manner| lines(editor, LineRange::one(editor.cursor().line), manner))
}

pub fn lines(editor: &mut Editor, lines: LineRange, manner: Manner) -> Result {
    for line in lines {
        interrupt::check()?;
        let text = shown(editor, line, manner);
        if editor.passes_filter(editor.text().line(line)) {
            editor.print_result(&text);
        }
    }
    Ok(())
}

fn shown(state: &State, line: usize, manner: Manner) -> Vec<u8> {
    let (list, tabs, list_chars) =
        (manner.list || state.get(opt::LIST), state.buffer().tabs(), state.get(opt::LISTCHARS));
    let digits = state.last_line().to_string().len().max(state.get(opt::NUMBERWIDTH).saturating_sub(1));
    let mut out =
        if manner.number || state.get(opt::NUMBER) { format!("{line:>digits$} ") } else { String::new() };
    let (listed, mut cell) = (|name| item_value(&list_chars, name).filter(|_| list), 0);
    let text = state.text().line(line);
    for (col, cluster) in chars::clusters(text) {
        let cells = tabs.cells(cluster, cell);
        match (cluster, listed("tab")) {
            (b"\t", Some(marks)) => {
                out.extend(marks.chars().take(1).chain(marks.chars().skip(1).take(1).cycle()).take(cells))
            }
            (b"\t", None) if !list => out += &if state.modal.batch { "\t".into() } else { " ".repeat(cells) },
            (b" ", _) if list => out += crate::screen::space_mark(&list_chars, text, col).unwrap_or(" "),
            (b"\xc2\xa0" | b"\xe2\x80\xaf", _) if let Some(mark) = listed("nbsp") => out += mark,
            _ => out += &chars::printable(cluster),
        }
        cell += cells;
    }
    out += listed("eol").unwrap_or(if out.is_empty() && !state.modal.batch { " " } else { "" });
    out.into()
}

fn print(editor: &mut Editor, args: &Args, own_flag: &[u8]) -> Result {
    let manner = Manner::parse(&[own_flag, args.text].concat())?.unwrap_or_default();
    if editor.buffer().is_empty {
        bail!(749, "Empty buffer");
    }
    lines(editor, args.range, manner)?;
    editor.push_jump();
    editor.go_to_line(args.range.last);
    Ok(())
}

fn line_number(editor: &mut Editor, args: &Args) -> Result {
    let manner = Manner::parse(args.text)?;
    editor.print_result(args.range.last.to_string().as_bytes());
    after_change(editor, manner)
}

fn around(editor: &mut Editor, args: &Args) -> Result {
    let (early_flags, rest) = args.text.split_while(|byte| b"l#p".contains(&byte));
    let (kind, rest) = rest.split_while(|byte| b"-+=^.".contains(&byte));
    let (size, flags) = rest.split_number().map_or((None, rest), |(size, flags)| (Some(size), flags));
    let Ok(manner) = Manner::parse(&[early_flags, flags].concat()) else {
        bail!(144, "Non-numeric argument to :z")
    };
    if let Some(size) = size {
        editor.set(opt::WINDOW, size);
    }
    let page = match editor.tab().windows().len() {
        _ if args.bang => editor.get(opt::LINES) - 1,
        1 => 2 * editor.get(opt::SCROLL),
        _ => editor.window().area.rows.saturating_sub(3),
    };
    let size =
        size.unwrap_or(page).clamp(1, 2 * editor.last_line() + 2) as isize + if kind == b"=" { 2 } else { 0 };
    let (line, pages) = (args.range.last as isize, kind.len() as isize);
    let (first, last) = match kind.first() {
        Some(b'-') => (line - size * pages + 1, line - size * (pages - 1)),
        Some(b'=') => (line - (size + 1) / 2 + 2, line + (size + 1) / 2 - 2),
        Some(b'^') => (line - 2 * size, line - size),
        Some(b'.') => (line - (size + 1) / 2 + 1, line + (size + 1) / 2 - 1),
        Some(_) => (line + size * (pages - 1) + 1, line + size * pages),
        None => (line + isize::from(args.addresses == 0), line + isize::from(args.addresses == 0) + size - 1),
    };
    let shown = LineRange::new(first.max(1) as usize, (last.max(0) as usize).min(editor.last_line()));
    let rule = "-".repeat(editor.get(opt::COLUMNS) - 1);
    for number in shown {
        let is_ruled = kind == b"=" && number == args.range.last;
        is_ruled.then(|| editor.print_line(&rule));
        lines(editor, LineRange::one(number), manner.unwrap_or_default())?;
        is_ruled.then(|| editor.print_line(&rule));
    }
    let cursor = editor.clamped(Pos::new(if kind == b"=" { args.range.last } else { shown.last }, 0));
    editor.set_cursor(cursor);
    Ok(())
}
