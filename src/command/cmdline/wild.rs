//! Tab and the other keys that complete on the command line.

use std::cell::Cell;
use std::rc::Rc;

use super::{Session, complete, line};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::key::{Code, Key, Mods};
use crate::editor::Editor;
use crate::state::input::mode::{Offered, WildMenu};
use crate::state::opt;
use crate::state::options::Opt;

/// Completes like Tab, but with no beep. No keyboard has this key.
pub const TRIGGER: Key = Key::plain(Code::Termcap(*b"\xfdW"));

/// The matches that Tab goes through.
pub(super) struct Cycle {
    /// Where the completed word starts, and what had been typed of it.
    start: usize,
    typed: Vec<u8>,
    line: Vec<u8>,
    matches: Rc<[Vec<u8>]>,
    picked: Option<usize>,
    /// How often Tab was pressed, which picks the part of 'wildmode'.
    presses: usize,
    first_shown: Rc<Cell<usize>>,
}

impl Cycle {
    fn new(editor: &mut Editor) -> Result<Option<Cycle>> {
        let typed = line(editor);
        let (before, completion) = (typed.text.upto(typed.cursor).to_vec(), typed.completion.clone());
        let (start, matches) = complete::in_line(editor, &before, &completion)?;
        Ok((!matches.is_empty()).then(|| Cycle {
            start,
            typed: before.after(start).to_vec(),
            line: line(editor).text.clone(),
            matches: matches.into(),
            picked: None,
            presses: 0,
            first_shown: Rc::default(),
        }))
    }

    fn show(&self, editor: &mut Editor, text: &[u8]) {
        let typed = line(editor);
        typed.replace(self.start..typed.cursor, text);
    }

    /// Past either end comes what was typed.
    fn step(&mut self, editor: &mut Editor, forward: bool) {
        self.picked = match self.picked {
            None => Some(if forward { 0 } else { self.matches.len() - 1 }),
            Some(index) if forward => Some(index + 1).filter(|&next| next < self.matches.len()),
            Some(index) => index.checked_sub(1),
        };
        self.show(editor, self.picked.map_or(&self.typed, |index| &self.matches[index]));
        if self.matches.len() > 1 || line(editor).offered.is_some() {
            self.show_menu(editor);
        }
    }

    fn show_menu(&self, editor: &mut Editor) {
        line(editor).menu = editor.get(opt::WILDMENU).then(|| {
            let labels = self.labels();
            let hidden = self.matches[0].len() - labels[0].len();
            let (start, typed) = (self.start + hidden, self.typed.after(hidden).to_vec());
            WildMenu { labels, typed, picked: self.picked, start, first: self.first_shown.clone() }
        });
    }

    fn show_common_start(&self, editor: &mut Editor) {
        let (first, any_case) =
            (&self.matches[0], editor.get(opt::WILDIGNORECASE) || editor.get(opt::FILEIGNORECASE));
        let is_same = |(a, b): &(&u8, &u8)| a == b || any_case && a.eq_ignore_ascii_case(b);
        let shared = self
            .matches
            .iter()
            .map(|other| first.iter().zip(other).take_while(is_same).count())
            .min()
            .unwrap_or(0);
        if shared >= self.typed.len() {
            self.show(editor, &first[..chars::char_start(first, shared)]);
        }
    }

    /// File names are shown without the folder that was typed.
    fn labels(&self) -> Vec<Vec<u8>> {
        let folder =
            self.typed.upto(self.typed.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1));
        self.matches.iter().map(|name| name.strip_prefix(folder).unwrap_or(name).to_vec()).collect()
    }

    fn list(&self, editor: &mut Editor) {
        let labels: Vec<String> = self.labels().iter().map(|label| chars::printable(label)).collect();
        let width = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0) + 2;
        let rows = labels.len().div_ceil(((editor.window_cols().len() + 1) / width).max(1));
        let typed = line(editor).clone();
        editor.print_line([typed.prompt, typed.text].concat());
        for row in 0..rows {
            editor.start_line();
            for label in labels.iter().skip(row).step_by(rows) {
                editor.print(
                    label.as_bytes(),
                    editor.group(if label.ends_with('/') { "Directory" } else { "" }),
                );
                editor.print(
                    &b" ".repeat(
                        (width - label.chars().count())
                            .min(editor.window_cols().len().saturating_sub(editor.messages.col + 1)),
                    ),
                    Default::default(),
                );
            }
        }
    }
}

fn is_option_key(editor: &Editor, key: Key, option: Opt<i64>) -> bool {
    editor.get(option) != 0 && Key::from_number(editor.get(option)) == Some(key)
}

impl Session {
    /// Deals with a key that completes, and says whether it was one.
    pub(super) fn wild_key(&mut self, editor: &mut Editor, key: Key) -> Result<bool> {
        if matches!(key.code, Code::Ignore | Code::Cmd | Code::ScriptCmd | Code::CursorHold) {
            return Ok(false);
        }
        let used = self.complete(editor, key)?;
        let offered = |cycle: &Cycle| Offered {
            line: cycle.line.clone(),
            matches: cycle.matches.clone(),
            picked: cycle.picked,
        };
        // What was offered can still be asked for while the line is being left.
        if used || !matches!(key.code, Code::Char('\r' | '\n' | '\x1b' | '\x03')) {
            let typed = line(editor);
            self.cycle.take_if(|cycle| cycle.matches.len() == 1 && typed.menu.is_none());
            typed.offered = self.cycle.as_ref().map(offered);
        }
        Ok(used || key == TRIGGER)
    }

    fn complete(&mut self, editor: &mut Editor, key: Key) -> Result<bool> {
        let could_complete = key == TRIGGER
            || is_option_key(editor, key, opt::WILDCHAR)
            || is_option_key(editor, key, opt::WILDCHARM)
            || matches!(key.code, Code::Char('\t' | '\x01' | '\x04' | '\x0c'));
        let before = editor.modal.command_lines.last().filter(|_| could_complete);
        let kind =
            before.map(|typed| complete::word_in(editor, typed.text.upto(typed.cursor), &typed.completion).1);
        let completes = kind.as_ref().is_some_and(|kind| !kind.is_empty());
        let is_tab = completes
            && (is_option_key(editor, key, opt::WILDCHAR) && editor.typeahead.last.typed
                || is_option_key(editor, key, opt::WILDCHARM)
                || key == TRIGGER && self.recalled.is_none());
        let is_back_tab = completes && key == Key { code: Code::Char('\t'), mods: Mods::SHIFT };
        let in_menu = line(editor).menu.take().is_some();
        let in_popup = in_menu && editor.has_item(opt::WILDOPTIONS, "pum");
        // The popup menu runs down where the other runs across.
        let code = match key.code {
            Code::Up if in_popup => Code::Left,
            Code::Down if in_popup => Code::Right,
            Code::Left if in_popup => Code::Up,
            Code::Right if in_popup => Code::Down,
            code => code,
        };
        let mut cycle = self.cycle.take();
        match (code, &mut cycle) {
            (Code::Char(c @ ('\x05' | '\x19')), Some(old)) if in_menu => {
                if c == '\x05' {
                    old.show(editor, &old.typed);
                }
                return Ok(true);
            }
            (Code::PageUp | Code::PageDown, Some(cycle)) if in_popup => {
                (0..editor.get(opt::LINES).saturating_sub(4).min(cycle.matches.len() - 1).max(1))
                    .for_each(|_| cycle.step(editor, code == Code::PageDown))
            }
            (Code::Char(c @ ('\x0e' | '\x10')), Some(cycle)) => cycle.step(editor, c == '\x0e'),
            // In the menu, Down goes into the folder that is picked, and Up out of this one.
            (Code::Down | Code::Up, Some(old)) if in_menu => {
                if code == Code::Up {
                    let folder = old
                        .typed
                        .upto(old.typed.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1));
                    let outer = folder
                        .upto(folder.len().saturating_sub(1))
                        .iter()
                        .rposition(|&byte| byte == b'/')
                        .map_or(0, |slash| slash + 1);
                    old.show(
                        editor,
                        &if matches!(&folder[outer..], b"" | b"../") {
                            [folder, b"../"].concat()
                        } else {
                            folder[..outer].to_vec()
                        },
                    );
                }
                cycle = Cycle::new(editor)?;
                cycle.iter_mut().for_each(|cycle| cycle.step(editor, true));
            }
            (Code::Left | Code::Right, Some(cycle)) if in_menu => cycle.step(editor, code == Code::Right),
            (Code::Char(c @ ('\x01' | '\x04' | '\x0c')), _)
                if completes && (self.preview.is_none() || c == '\x04') =>
            {
                // All the matches are those of what was typed, not of the one that is shown.
                cycle
                    .iter()
                    .filter(|old| c == '\x01' && old.matches.len() > 1)
                    .for_each(|old| old.show(editor, &old.typed));
                match (Cycle::new(editor)?, c) {
                    (Some(all), '\x01') => all.show(editor, &all.matches.join(&b' ')),
                    (Some(all), '\x04') => all.list(editor),
                    (Some(all), _) => all.show_common_start(editor),
                    (None, _) => {}
                }
                return Ok(true);
            }
            _ if is_tab || is_back_tab => {
                cycle = if cycle.is_some() { cycle } else { Cycle::new(editor)? };
                match &mut cycle {
                    Some(cycle) if is_back_tab => cycle.step(editor, false),
                    Some(cycle) => press_tab(editor, cycle),
                    None if kind.as_deref().is_some_and(|kind| {
                        matches!(kind, "mapping" | "abbreviation" | "pattern_in_buffer")
                    }) =>
                    {
                        return Ok(false);
                    }
                    None if key == TRIGGER => {}
                    None => editor.bell("wildmode"),
                }
            }
            _ => return Ok(false),
        }
        self.cycle = cycle;
        Ok(true)
    }
}

fn press_tab(editor: &mut Editor, cycle: &mut Cycle) {
    let modes = editor.get(opt::WILDMODE);
    let mode = modes.split(',').take(cycle.presses + 1).last().unwrap_or_default();
    cycle.presses += 1;
    if mode.contains("list") && cycle.matches.len() > 1 {
        cycle.list(editor);
    }
    if mode.contains("noselect") && cycle.presses == 1 {
        cycle.show_menu(editor);
    } else if cycle.matches.len() == 1
        || mode.contains("noselect") && !mode.contains("list")
        || mode.contains("full") && !mode.contains("longest")
        || mode.is_empty() && cycle.picked.is_none()
    {
        cycle.step(editor, true);
    } else if mode.contains("longest") {
        cycle.show_common_start(editor);
        if mode.contains("full") {
            cycle.show_menu(editor);
        }
    }
}
