//! What each key does on the command line.

use std::ops::Range;

use super::{Next, OPEN_WINDOW, Session, line, read_expression, run_mapped};
use crate::action::edit::registers;
use crate::action::words;
use crate::base::bytes;
use crate::base::bytes::Scan;
use crate::base::chars::{self, Class};
use crate::base::error::{OrBeep, Result};
use crate::base::key::{self, Code, Key, Mods};
use crate::base::pos::{Direction, Shape};
use crate::command::input::{modeless, mouse};
use crate::command::keys::{abbreviation, literal};
use crate::editor::Editor;
use crate::engine::pattern;
use crate::state::input::history::HistoryKind;
use crate::state::input::mode::CommandLine;
use crate::state::opt;

/// The control characters that act as when typed if a register has them. None can run anything.
const EDITING_KEYS: &[u8] = b"\x02\x05\x08\x15\x16\x17";

impl CommandLine {
    pub fn replace(&mut self, cols: Range<usize>, with: &[u8]) {
        let cols = cols.start.min(self.text.len())..cols.end.min(self.text.len());
        self.cursor = cols.start + with.len();
        self.text.splice(cols, with.iter().copied());
    }

    pub fn insert(&mut self, text: &[u8]) {
        let covered = if self.overstrike { chars::clusters(text).count() } else { 0 };
        let end = (0..covered).fold(self.cursor, |col, _| chars::next_cluster(&self.text, col));
        self.replace(self.cursor..end, text);
    }
}

impl Session {
    pub(super) fn press(&mut self, editor: &mut Editor, key: Key) -> Result<Next> {
        if self.wild_key(editor, key)? {
            return Ok(Next::Stay);
        }
        if key == Key::ctrl('Y') && editor.pointer.modeless_range().is_some() {
            return modeless::copy(editor, &['*', '+']).map(|()| Next::Stay);
        }
        let is_cedit = || key::from_notation(editor.get(opt::CEDIT).as_bytes(), Default::default()) == [key];
        if key == OPEN_WINDOW
            || !editor.typeahead.last_was_replayed && editor.typeahead.in_normal_command == 0 && is_cedit()
        {
            return self.open_window(editor);
        }
        let recalled = self.recalled.take();
        if matches!(key.code, Code::Char('\x1c' | '\x12')) {
            self.recalled = recalled.clone();
        }
        let (is_typed, is_ex_mode) = (editor.typeahead.last.typed, editor.modal.ex_mode);
        let (carries_out_escape, previews) =
            (editor.cpo('x'), editor.get(opt::INCSEARCH) && b"/?".contains(&line(editor).kind));
        let typed = line(editor);
        let (cursor, len, by_word) =
            (typed.cursor.min(typed.text.len()), typed.text.len(), !key.mods.is_empty());
        match key.code {
            // From a mapping, Escape carries the command out, as in Vi.
            Code::Char('\x1b') if is_typed && !carries_out_escape => return Ok(Next::Cancel),
            // In Ex mode, backslashes at the end come in pairs, and a single one goes on to another line.
            Code::Char('\r' | '\n') if is_ex_mode && typed.text.ends_with(b"\\") => {
                let count = typed.text.iter().rev().take_while(|&&byte| byte == b'\\').count();
                typed.replace(
                    len - count.div_ceil(2)..len,
                    &[if key == Key::ENTER { b'\r' } else { b'\n' }][..count % 2],
                );
                if count % 2 == 0 {
                    return Ok(Next::Accept);
                }
            }
            Code::Char('\x1e') => {
                let option = if typed.kind == b':' || editor.get(opt::IMSEARCH) < 0 {
                    None
                } else {
                    Some(opt::IMSEARCH)
                };
                line(editor).in_language ^= true;
                let is_on = line(editor).in_language;
                match option {
                    Some(option) => editor.set(option, i64::from(is_on)),
                    None if line(editor).kind != b':' => editor.set(opt::IMINSERT, usize::from(is_on)),
                    None => {}
                }
            }
            Code::Char('\r' | '\n' | '\x1b') => {
                return Ok(if expands_abbreviation(editor, key)? { Next::Stay } else { Next::Accept });
            }
            Code::Char('\x03') => return Ok(Next::Cancel),
            Code::Char('\x1c') => return backslash(editor),
            Code::Backspace | Code::Delete | Code::Char('\x08' | '\x17')
                if len == 0 && typed.kind != b'@' && !is_ex_mode =>
            {
                return Ok(Next::Cancel);
            }
            Code::Delete if cursor < len => {
                typed.replace(cursor..chars::next_cluster(&typed.text, cursor), b"")
            }
            Code::Backspace | Code::Delete | Code::Char('\x08') => {
                typed.replace(chars::prev_cluster(&typed.text, cursor)..cursor, b"")
            }
            Code::Char('\x15') => typed.replace(0..cursor, b""),
            Code::Char('\x17') => erase_word(editor),
            Code::Left if by_word => {
                typed.cursor = typed.text[..cursor]
                    .trim_white_end()
                    .iter()
                    .rposition(|&byte| byte == b' ')
                    .map_or(0, |space| space + 1)
            }
            Code::Right if by_word => {
                typed.cursor = (cursor + 1 + typed.text.after(cursor + 1).span(|byte| byte != b' ')).min(len)
            }
            Code::Left => typed.cursor = chars::prev_cluster(&typed.text, cursor),
            Code::Right => typed.cursor = chars::next_cluster(&typed.text, cursor),
            Code::Home | Code::Char('\x02') => typed.cursor = 0,
            Code::End | Code::Char('\x05') => typed.cursor = len,
            Code::Insert => typed.overstrike ^= true,
            Code::Up | Code::Down | Code::PageUp | Code::PageDown | Code::Char('\x0e' | '\x10') => {
                self.recall(editor, key, recalled)
            }
            Code::Char('\x07' | '\x14') if self.preview.is_none() && previews => {}
            Code::Char('\x07' | '\x14') if self.preview.is_some() => {
                self.show_preview(editor, Some(Direction::forward_if(key == Key::ctrl('G'))))
            }
            Code::Char('\x0c') if self.preview.is_some() => extend_pattern(editor),
            Code::Char('\x12') => {
                if typed.kind == b':' {
                    self.restore(editor);
                }
                with_placeholder(editor, '"', insert_register)?
            }
            Code::Char('\x16' | '\x11') => with_placeholder(editor, '^', |editor| Ok(literal::read(editor)))?,
            Code::Char('\x0b') => with_placeholder(editor, '?', |editor| {
                Ok(literal::digraph(editor).and_then(Key::text).unwrap_or_default())
            })?,
            Code::Cmd | Code::ScriptCmd => drop(run_mapped(editor)?),
            Code::Ignore | Code::CursorHold | Code::Osc | Code::FocusGained | Code::FocusLost => {
                self.recalled = recalled
            }
            _ if key.is_mouse() => mouse::run_in_command_line(editor, key)?,
            Code::Snr => typed.insert(b"<SNR>"),
            _ => {
                let text = key
                    .text()
                    .filter(|_| (key.mods - Mods::SHIFT).is_empty())
                    .unwrap_or_else(|| key::to_notation(&[key], "").into());
                let ends_word = !editor.buffer().keyword.has_word_char(chars::char_at(&text, 0));
                if !(ends_word && expands_abbreviation(editor, key)?) && key != Key::ctrl(']') {
                    line(editor).insert(&text);
                }
            }
        }
        Ok(Next::Stay)
    }

    /// Up and Down go only to entries that start with what was typed.
    fn recall(&mut self, editor: &mut Editor, key: Key, recalled: Option<(usize, Vec<u8>)>) {
        let typed = line(editor).clone();
        let Some(kind) = HistoryKind::named(&[typed.kind]) else { return };
        let entries = &editor.histories.of(kind).entries;
        let (from, own) = recalled.unwrap_or((entries.len(), typed.text[..typed.cursor].to_vec()));
        let must_match = matches!(key.code, Code::Up | Code::Down) && key.mods.is_empty();
        let fits = |&index: &usize| !must_match || entries[index].1.starts_with(&own);
        let index = match key.code {
            Code::Up | Code::PageUp | Code::Char('\x10') => {
                (0..from.min(entries.len())).rev().find(fits).unwrap_or(from)
            }
            _ => (from + 1..entries.len()).find(fits).unwrap_or(entries.len()),
        };
        if index != from {
            let text = entries.get(index).map_or(own.clone(), |entry| entry.1.clone());
            line(editor).replace(0..usize::MAX, &text);
        }
        if index == from {
            editor.bell("error");
        }
        self.recalled = Some((index, own));
    }
}

fn expands_abbreviation(editor: &mut Editor, trigger: Key) -> Result<bool> {
    if !abbreviation::may_expand(editor) {
        return Ok(false);
    }
    let typed = line(editor);
    let before = typed.text.upto(typed.cursor);
    let before = before.strip_prefix(b"'<,'>").unwrap_or(before).to_vec();
    abbreviation::expand(editor, &before, trigger)
}

/// CTRL-L with 'incsearch': adds the character that follows the match.
fn extend_pattern(editor: &mut Editor) {
    let Some((_, end)) = editor.search.preview.as_ref().and_then(|preview| preview.found) else { return };
    let (rest, typed) = (editor.text().line(end.line).after(end.col).to_vec(), line(editor).clone());
    let stays_lower =
        editor.get(opt::IGNORECASE) && editor.get(opt::SMARTCASE) && !pattern::has_uppercase(&typed.text);
    let next = rest.upto(chars::cluster_len(&rest));
    let special = [
        if editor.get(opt::MAGIC) { &b"\\~^$.*["[..] } else { b"\\^$" },
        &[if typed.kind == b':' { b'/' } else { typed.kind }],
    ]
    .concat();
    line(editor).insert(&bytes::escape(
        &if stays_lower { chars::map_chars(next, chars::to_lower) } else { next.to_vec() },
        &special,
    ));
}

fn erase_word(editor: &mut Editor) {
    let (keyword, typed) = (editor.buffer().keyword, line(editor));
    let class_before =
        |col| chars::class(chars::char_at(&typed.text, chars::prev_cluster(&typed.text, col)), &keyword);
    let mut col = typed.text.upto(typed.cursor).trim_white_end().len();
    let class = class_before(col);
    while col > 0 && class != Class::BLANK && class_before(col) == class {
        col = chars::prev_cluster(&typed.text, col);
    }
    typed.replace(col..typed.cursor, b"");
}

/// Inserts what `read` gives, and shows a character at the cursor while it waits for keys.
fn with_placeholder(editor: &mut Editor, shown: char, read: fn(&mut Editor) -> Result<Vec<u8>>) -> Result {
    line(editor).placeholder = Some(shown);
    let text = read(editor);
    let typed = line(editor);
    typed.placeholder = None;
    let wanted = typed.wanted_cursor.take();
    typed.insert(&text?);
    typed.cursor = wanted.unwrap_or(typed.cursor).min(typed.text.len());
    Ok(())
}

/// What follows CTRL-R. A register goes in as text, so that it cannot run anything.
fn insert_register(editor: &mut Editor) -> Result<Vec<u8>> {
    let mut key = editor.unmapped_key();
    let is_literal = key == Key::ctrl('R') || key == Key::ctrl('O');
    if is_literal {
        key = editor.unmapped_key();
    }
    let (cursor, typed) = (editor.cursor(), line(editor).clone());
    // With 'incsearch', it is the word at the end of the match.
    let shown =
        editor.search.preview.as_ref().and_then(|preview| preview.found).filter(|_| typed.kind != b':');
    let cursor = shown.map_or(cursor, |(start, end)| {
        if end.line == start.line && end.col < editor.line().len() { end } else { start }
    });
    let cols = match key.as_char().or_beep()? {
        '\x1b' => return Ok(Vec::new()),
        '\x17' => words::keyword_or_symbols(editor, cursor),
        '\x01' => words::big_word(editor, cursor),
        '\x06' | '\x10' => words::file_name(editor, cursor),
        '\x0c' => Some(0..editor.line().len()),
        name if is_literal => return register_text(editor, name),
        name => {
            let text = register_text(editor, name)?;
            if !text.iter().any(|byte| EDITING_KEYS.contains(byte)) && line(editor).wanted_cursor.is_none() {
                return Ok(text);
            }
            let as_keys = |part: &[u8]| {
                if part.len() == 1 && EDITING_KEYS.contains(&part[0]) {
                    key::typing(part).collect()
                } else {
                    literal::quoted(part).collect::<Vec<_>>()
                }
            };
            editor.typeahead.replay(chars::characters(&text).flat_map(|(_, part)| as_keys(part)));
            return Ok(Vec::new());
        }
    };
    let found = &editor.line()[cols.or_beep()?];
    // With 'incsearch' the start of the word has been typed already.
    let word_start = typed
        .text
        .upto(typed.cursor)
        .iter()
        .rposition(|&byte| !editor.buffer().keyword.contains(byte.into()))
        .map_or(0, |at| at + 1);
    let typed_part = if key == Key::ctrl('W') && editor.get(opt::INCSEARCH) {
        typed.text.between(word_start, typed.cursor)
    } else {
        b""
    };
    Ok(found.strip_prefix(typed_part).unwrap_or(found).to_vec())
}

fn register_text(editor: &mut Editor, name: char) -> Result<Vec<u8>> {
    registers::is_readable(name).or_beep()?;
    if name == '=' {
        (line(editor).kind != b'=').or_beep()?;
        read_expression(editor)?;
    }
    let register = editor.with_text_locked(|editor| registers::get(editor, Some(name)))?.or_beep()?;
    let end = (register.shape == Shape::Lines && name != '=').then_some(&b""[..]);
    Ok(register.lines.iter().chain(end).collect::<Vec<_>>().join(&b'\r'))
}

/// What follows CTRL-\.
fn backslash(editor: &mut Editor) -> Result<Next> {
    match editor.unmapped_key() {
        key if key == Key::ctrl('N') || key == Key::ctrl('G') => return Ok(Next::Cancel),
        key if key == Key::char('e') => {
            let text = register_text(editor, '=').inspect_err(|_| editor.bell("error"))?;
            let typed = line(editor);
            typed.replace(0..usize::MAX, &text);
            typed.cursor = typed.wanted_cursor.take().unwrap_or(usize::MAX).min(text.len());
        }
        key => {
            editor.typeahead.put_back(key);
            line(editor).insert(b"\x1c");
        }
    }
    Ok(Next::Stay)
}
