//! 'incsearch': showing the match for a pattern while it is being typed.

use super::{Session, line};
use crate::action::navigation::search::Query;
use crate::action::navigation::{scroll, search};
use crate::base::bytes::Scan;
use crate::base::id::WindowId;
use crate::base::pos::{Direction, LineRange, Pos};
use crate::command::parser;
use crate::editor::Editor;
use crate::engine::pattern::Pattern;
use crate::state::navigation::search::Preview;
use crate::state::opt;
use crate::state::window::View;

/// How the window was before the preview moved it.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    window: WindowId,
    cursor: Pos,
    view: View,
    /// Where the search starts, which CTRL-G and CTRL-T move.
    from: Pos,
}

/// The pattern in a `:s`, `:g` or the like, and the lines that the command works on.
fn in_command(editor: &mut Editor, text: &[u8]) -> Option<(Vec<u8>, LineRange)> {
    let text = text.after(parser::modifiers_len(text, Default::default()));
    let (range, rest) = text.split_at(parser::range_len(text));
    let (command, len) = parser::find(rest.skip_white())?;
    let argument = rest.skip_white().after(len);
    let argument = argument.strip_prefix(b"!").unwrap_or(argument).skip_white();
    let argument = if command.name == "sort" {
        argument.after(argument.span(|byte| byte.is_ascii_alphabetic() || byte == b' '))
    } else {
        argument
    };
    if command.name.trim_start_matches('l').starts_with("vimgrep") {
        let source = match argument {
            [delimiter, rest @ ..] if delimiter.is_ascii_punctuation() => {
                search::split_pattern(editor, rest, *delimiter).0
            }
            _ => argument.split_word().0.to_vec(),
        };
        return Some((source, editor.text().all()));
    }
    let lines = match command.name.as_str() {
        "substitute" | "smagic" | "snomagic" if range.is_empty() => LineRange::one(editor.cursor().line),
        "global" | "vglobal" | "sort" if range.is_empty() => editor.text().all(),
        "substitute" | "smagic" | "snomagic" | "global" | "vglobal" | "sort"
            if !range.iter().any(|byte| b"/?".contains(byte)) =>
        {
            parser::line_range(editor, range).ok()?
        }
        _ => return None,
    };
    let delimiter = *argument.first().filter(|byte| byte.is_ascii_punctuation())?;
    match argument.get(1) == Some(&delimiter) {
        true => Some((editor.search.patterns.last()?.source.clone(), lines)),
        false => Some((search::split_pattern(editor, &argument[1..], delimiter).0, lines)),
    }
}

/// Whether a pattern is only flags such as `\v`, or ends in a branch that is still empty.
fn is_open_ended(mut source: &[u8]) -> bool {
    let is_very_magic = source.starts_with(b"\\v");
    while let [rest @ .., b'\\', b'm' | b'M' | b'v' | b'V' | b'c' | b'C' | b'Z'] = source {
        source = rest;
    }
    source.is_empty() || source.ends_with(b"|") && source.ends_with(b"\\|") != is_very_magic
}

impl Session {
    /// With a direction, goes on from the match that is shown to another one.
    pub(super) fn show_preview(&mut self, editor: &mut Editor, onward: Option<Direction>) {
        let typed = line(editor).clone();
        if !editor.get(opt::INCSEARCH) || typed.silent || !b":/?".contains(&typed.kind) {
            return;
        }
        let shown = editor.search.preview.as_ref().and_then(|preview| preview.found);
        let here = Origin {
            window: editor.current,
            cursor: editor.cursor(),
            view: editor.window().view,
            from: editor.cursor(),
        };
        let mut origin = self.preview.unwrap_or(here);
        self.restore(editor);
        let searched = (typed.kind != b':')
            .then(|| (search::split_pattern(editor, &typed.text, typed.kind).0, editor.text().all()));
        let Some((source, lines)) =
            searched.or_else(|| in_command(editor, &typed.text)).filter(|(source, _)| !source.is_empty())
        else {
            return;
        };
        let Ok(pattern) = Pattern::cached(&source, editor.pattern_flags()) else { return };
        let direction = Direction::forward_if(typed.kind != b'?');
        let query = Query { direction, wraps: editor.get(opt::WRAPSCAN), ..Query::default() };
        let find = |from, query| search::find(editor, &pattern, from, query).ok().flatten();
        if let Some((next, (start, _))) = onward.zip(shown)
            && let Some(other) = find(start, Query { direction: next, ..query })
        {
            origin.from = editor
                .with_walker(other.pos, |walker| {
                    if direction.is_forward() { walker.prev_char() } else { walker.next_char() }
                })
                .1;
        }
        let in_range = || {
            find(
                Pos::new(lines.first, 0),
                Query { accepts_start: true, stop_line: Some(lines.last), ..query },
            )
        };
        let found = if typed.kind == b':' { in_range() } else { find(origin.from, query) }
            .map(|found| (found.pos, found.groups.end()));
        editor.search.preview =
            Some(Preview { pattern, lines, found, is_open_ended: is_open_ended(&source) });
        self.preview = Some(origin);
        if let Some((start, _)) = found {
            editor.window_mut().cursor = start;
            scroll::show_cursor(editor);
        }
    }

    pub(super) fn restore(&self, editor: &mut Editor) {
        editor.search.preview = None;
        if let Some(origin) = self.preview
            && let Some(window) = editor.windows.get_mut(origin.window)
        {
            (window.cursor, window.view) = (origin.cursor, origin.view);
        }
    }

    /// The search that follows starts where CTRL-G and CTRL-T have led.
    pub(super) fn end_preview(&mut self, editor: &mut Editor, is_accepted: bool) {
        self.restore(editor);
        if let Some(origin) =
            self.preview.take().filter(|origin| is_accepted && origin.window == editor.current)
        {
            editor.window_mut().cursor = origin.from;
        }
    }
}
