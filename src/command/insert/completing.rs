//! The keys of Insert mode completion.

use super::Session;
use crate::action::completion::{self, sources};
use crate::action::scroll;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::key::{Code, Key};
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::command::{cmdline, literal};
use crate::editor::Editor;
use crate::engine::script::Dict;
use crate::state::events::Event;
use crate::state::opt;

/// The letter after CTRL-X, the `mode` of `complete_info()`, and the places to look in.
const KINDS: [(char, &str, &str); 13] = [
    ('N', "keyword", "."),
    ('P', "keyword", "."),
    ('L', "whole_line", ""),
    ('F', "files", ""),
    ('K', "dictionary", "k"),
    ('T', "thesaurus", "s"),
    (']', "tags", "t"),
    ('I', "path_patterns", "."),
    ('D', "path_defines", "."),
    ('V', "cmdline", ""),
    ('Q', "cmdline", ""),
    ('U', "function", ""),
    ('O', "omni", ""),
];

fn control_letter(key: Key) -> Option<char> {
    key.as_char().filter(char::is_ascii_control).map(|c| char::from(c as u8 ^ 0x40))
}

impl Session {
    /// CTRL-N, CTRL-P or CTRL-X, when no completion is in progress.
    pub(super) fn complete(&mut self, editor: &mut Editor, letter: char) -> Result {
        if letter != 'X' {
            return self.offer(editor, letter, "keyword", &editor.get(opt::COMPLETE));
        }
        loop {
            let key = editor.unmapped_key();
            match (control_letter(key), KINDS.iter().find(|kind| Some(kind.0) == control_letter(key))) {
                (_, Some(&(letter, kind, places))) => return self.offer(editor, letter, kind, places),
                (Some(letter @ ('E' | 'Y')), _) => {
                    scroll::by_lines(editor, Direction::forward_if(letter == 'E'), 1)
                }
                (Some('X'), _) => {}
                (Some('Z'), _) => return Ok(()),
                _ => {
                    editor.typeahead.put_back(key);
                    return Ok(());
                }
            }
        }
    }

    fn offer(&mut self, editor: &mut Editor, letter: char, kind: &'static str, places: &str) -> Result {
        self.begin_edit(editor)?;
        let direction = if matches!(letter, 'P' | 'L') { Backward } else { Forward };
        let offer = match kind {
            "function" => sources::from_function(editor, opt::COMPLETEFUNC, "completefunc")?,
            "omni" => sources::from_function(editor, opt::OMNIFUNC, "omnifunc")?,
            "thesaurus" if !editor.get(opt::THESAURUSFUNC).is_empty() => {
                sources::from_function(editor, opt::THESAURUSFUNC, "thesaurusfunc")?
            }
            "files" => Some(sources::file_names(editor)?),
            "cmdline" => {
                let before = editor.line().upto(editor.cursor().col).to_vec();
                let (col, names) = cmdline::complete::in_line(editor, &before, "cmdline")?;
                Some((col, sources::plain(names)))
            }
            "whole_line" => Some(sources::from_places(editor, &editor.get(opt::COMPLETE), true, direction)),
            _ => Some(sources::from_places(editor, places, false, direction)),
        };
        let Some((col, suggestions)) = offer else { return Ok(()) };
        if suggestions.is_empty() && !editor.has_flag(opt::SHORTMESS, 'c') {
            editor.warn("Pattern not found");
        }
        self.auto_indented &= suggestions.is_empty();
        completion::begin(editor, kind, col, suggestions, direction)
    }

    /// Deals with a key that belongs to the completion in progress. Any other key ends that.
    pub(super) fn completion_key(&mut self, editor: &mut Editor, key: Key) -> Result<bool> {
        let Some(current) = &editor.completion else { return Ok(false) };
        let (has_menu, is_open) = (
            current.has_menu,
            !(current.shown.is_empty() || current.is_inserted && current.selected.is_some()),
        );
        let (own_key, text) = (
            KINDS.iter().find(|kind| kind.1 == current.kind).map(|kind| kind.0),
            editor.line().between(current.start.col, editor.cursor().col),
        );
        let page =
            crate::screen::completion_menu::area(editor).map_or(1, |area| area.rows.saturating_sub(2).max(1));
        let extends = key.as_char().is_some_and(|c| {
            !c.is_control()
                && (editor.buffer().keyword.has_word_char(c.into())
                    || c != ' ' && !matches!(current.kind, "keyword" | "eval"))
        });
        match (key.code, control_letter(key)) {
            (Code::Ignore | Code::Cmd | Code::ScriptCmd | Code::CursorHold, _) | (_, Some('R')) => {
                return Ok(false);
            }
            (_, Some('X')) if current.is_inserted && matches!(current.kind, "keyword" | "whole_line") => {
                let (kind, start, word) = (current.kind, current.start, text.to_vec());
                self.end_completion(editor, None)?;
                self.go_on(editor, kind, start, &word)?;
            }
            (_, Some('P')) => completion::step(editor, Backward, 1, true)?,
            (_, Some(letter)) if letter == 'N' || Some(letter) == own_key => {
                completion::step(editor, Direction::forward_if(letter != 'L'), 1, true)?
            }
            (Code::Up | Code::Down, _) if has_menu => {
                completion::step(editor, Direction::forward_if(key.code == Code::Down), 1, false)?
            }
            (Code::PageUp | Code::PageDown, _) if has_menu => {
                completion::step(editor, Direction::forward_if(key.code == Code::PageDown), page, false)?
            }
            (Code::Backspace, _) | (_, Some('H')) if text.len() > 1 && (has_menu || is_open) => {
                completion::narrow(editor, text[..chars::prev_cluster(text, text.len())].to_vec())?
            }
            (_, Some('L')) if has_menu && is_open => {
                let word = &current.selection().unwrap_or(&current.suggestions[current.shown[0]]).word;
                completion::narrow(editor, word.upto(chars::next_cluster(word, text.len())).to_vec())?;
            }
            _ if extends && is_open => {
                completion::narrow(editor, [text, &key.text().unwrap_or_default()].concat())?
            }
            (_, Some('E')) => self.end_completion(editor, Some(false))?,
            (_, Some('Y')) => self.end_completion(editor, Some(true))?,
            (_, Some('M' | 'J')) if has_menu && is_open && current.selected.is_some() => {
                self.end_completion(editor, Some(true))?
            }
            _ => return self.end_completion(editor, None).map(|()| false),
        }
        Ok(true)
    }

    /// After a completion, CTRL-X and the same key again offer what follows it in other places.
    fn go_on(
        &mut self,
        editor: &mut Editor,
        kind: &'static str,
        start: crate::base::pos::Pos,
        word: &[u8],
    ) -> Result {
        let key = editor.unmapped_key();
        let direction = if control_letter(key) == Some('N') { Forward } else { Backward };
        match (kind, control_letter(key)) {
            ("keyword", Some('N' | 'P')) => {
                let suggestions = sources::continuations(editor, word, false, direction);
                completion::begin(editor, kind, start.col, suggestions, direction)
            }
            ("whole_line", Some('L')) => {
                let suggestions = sources::continuations(editor, word, true, direction);
                self.break_line(editor)?;
                completion::begin(editor, kind, editor.cursor().col, suggestions, direction)
            }
            _ => {
                editor.typeahead.put_back(key);
                self.complete(editor, 'X')
            }
        }
    }

    /// Accepts the selected suggestion, goes back to what was typed, or leaves the text as it is.
    pub(super) fn end_completion(&mut self, editor: &mut Editor, accepts: Option<bool>) -> Result {
        if let Some((completion, accepts)) = editor.completion.as_mut().zip(accepts) {
            completion.is_inserted = accepts;
            completion::show(editor)?;
            if !accepts {
                editor.script.set_vim("completed_item", Dict::new());
            }
        }
        let announced =
            if editor.completion.is_some() { editor.fire(Event::CompleteDonePre) } else { Ok(()) };
        let Some(ended) = editor.completion.take() else { return announced };
        // `.` types the result, not the keys that led to it.
        let text = editor.line().between(ended.start.col, editor.cursor().col).to_vec();
        let shared = chars::clusters(&ended.original)
            .zip(chars::clusters(&text))
            .take_while(|(old, new)| old == new)
            .map(|(old, _)| old.1.len())
            .sum::<usize>();
        self.note(
            editor,
            chars::clusters(&ended.original[shared..])
                .map(|_| Key::ctrl('H'))
                .chain(literal::quoted(&text[shared..])),
        );
        announced.and(editor.fire(Event::CompleteDone))
    }
}
