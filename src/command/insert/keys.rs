//! What each key does in Insert mode.

use super::erase::Reach;
use super::{Next, Session, text_beside};
use crate::action::edit::layout::reindent::{self, Trigger};
use crate::action::edit::put::{self, Placement, Put};
use crate::action::edit::{registers, visual};
use crate::action::navigation::scroll;
use crate::action::places::quickfix::window;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{Error, Result};
use crate::base::key::{self, Code, Key, Mods};
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::base::pos::{END_OF_LINE, Pos, Shape};
use crate::command::cmdline;
use crate::command::input::mouse;
use crate::command::keys::{abbreviation, literal};
use crate::editor::Editor;
use crate::engine::motion::WordKind;
use crate::state::autocommands::events::Event;
use crate::state::input::mode::{Awaited, Mode, Typing, WindowEnding};
use crate::state::opt;

impl Session {
    pub(super) fn press(&mut self, editor: &mut Editor, key: Key) -> Result<Next> {
        if self.completion_key(editor, key)? {
            return Ok(Next::Stay);
        }
        if reindent::is_triggered(editor, key, Trigger::Instead) {
            self.begin_edit(editor)?;
            self.note(editor, [key]);
            return self.reindent(editor).map(|()| Next::Stay);
        }
        match key.code {
            Code::Char('\x1b' | '\x0f' | '\r' | '\n' | '\t') if self.expands_abbreviation(editor, key)? => {}
            Code::Char('\x0c')
                if editor.get(opt::INSERTMODE) && self.expands_abbreviation(editor, key)? => {}
            Code::PageUp | Code::PageDown if key.mods.contains(Mods::CTRL) => {
                editor.typeahead.replay([key]);
                return Ok(Next::OneCommand(true));
            }
            Code::Char('\t')
                if editor
                    .modal
                    .command_window
                    .is_some_and(|open| open.kind == b':' && open.window == editor.current) =>
            {
                editor.typeahead.replay([Key::ctrl('X'), Key::ctrl('V')])
            }
            Code::Char('\r' | '\n' | '\x03')
                if editor.modal.command_window.is_some_and(|open| open.window == editor.current) =>
            {
                cmdline::leave_window(
                    editor,
                    if key == Key::INTERRUPT { WindowEnding::Edit } else { WindowEnding::Run },
                );
                return Ok(Next::OneCommand(true));
            }
            Code::Char('\x1b') if editor.get(opt::INSERTMODE) && editor.typeahead.last.typed => {
                editor.bell("insertmode")
            }
            Code::Char('\x0c') if editor.get(opt::INSERTMODE) => {
                editor.modal.left_insert_mode = true;
                return Ok(Next::Leave);
            }
            Code::Char('\r' | '\n') if window::stack_shown(editor, editor.current).is_some() => {
                editor.typeahead.replay([Key::ENTER]);
                return Ok(Next::OneCommand(false));
            }
            Code::Char('\x1b') => return Ok(Next::Leave),
            Code::Char('\x03') => return Ok(Next::Abandon),
            Code::Char('\x0f') => return Ok(Next::OneCommand(false)),
            Code::Char('\x1c') => match editor.unmapped_key() {
                next if next == Key::ctrl('G') && editor.get(opt::INSERTMODE) => {}
                next if next == Key::ctrl('N') || next == Key::ctrl('G') => {
                    editor.modal.left_insert_mode = true;
                    return Ok(Next::Leave);
                }
                next if next == Key::ctrl('O') => return Ok(Next::OneCommand(true)),
                next => {
                    editor.typeahead.put_back(next);
                    self.type_text(editor, b"\x1c")?;
                }
            },
            Code::Char('\0') => {
                editor.typeahead.replay([Key::ctrl('A'), Key::ESC]);
            }
            Code::Char(c) if c.is_ascii_control() && key.mods.is_empty() => {
                self.control(editor, char::from(c as u8 ^ 0x40))?
            }
            // With 'digraph', a character that is typed over another by way of Backspace combines with it.
            Code::Char(second) if let Some(first) = self.erased_for_digraph.take() => {
                let key = Key::char(if first == ' ' || second == ' ' {
                    second
                } else {
                    editor.digraphs.find(first, second)
                });
                self.type_key(editor, key)?;
            }
            Code::Char(_) | Code::Byte(_) => self.type_key(editor, key)?,
            Code::Backspace => self.erase(editor, Reach::Character)?,
            Code::Delete => self.erase_ahead(editor)?,
            Code::Insert => {
                self.typing = if self.typing == Typing::Insert { Typing::Replace } else { Typing::Insert };
                editor.mode = Mode::insert(self.typing);
                self.note(editor, [key]);
                editor.script.set_vim("insertmode", if self.typing == Typing::Insert { "i" } else { "r" });
                editor.fire(Event::InsertChange)?;
                editor.notice_mode();
            }
            Code::Cmd | Code::ScriptCmd => {
                let tick = editor.buffer().changedtick;
                cmdline::run_mapped(editor)?;
                self.moved |= editor.buffer().changedtick != tick && !editor.buffer().undo.is_open();
            }
            Code::CursorHold => editor.fire(Event::CursorHoldI)?,
            Code::Ignore | Code::Osc | Code::FocusGained | Code::FocusLost => {}
            Code::F(1) | Code::Help => {
                editor.typeahead.replay([key]);
                return Ok(Next::Leave);
            }
            _ if key.mods.contains(Mods::SHIFT)
                && is_cursor_key(key)
                && editor.has_item(opt::KEYMODEL, "startsel") =>
            {
                let select = editor.has_item(opt::SELECTMODE, "key");
                visual::start(editor, Shape::Chars, select);
                editor.typeahead.replay([key]);
                return Ok(Next::OneCommand(true));
            }
            _ if key.is_mouse() => mouse::run_in_insert(editor, key)?,
            _ if is_cursor_key(key) => self.cursor_key(editor, key)?,
            _ if self.expands_abbreviation(editor, key)? => {}
            _ => self.type_text(editor, key::to_notation(&[key], "").as_bytes())?,
        }
        Ok(Next::Stay)
    }

    /// CTRL with a letter or a sign.
    fn control(&mut self, editor: &mut Editor, letter: char) -> Result {
        match letter {
            'H' => self.erase(editor, Reach::Character),
            'W' => self.erase(editor, Reach::Word),
            'U' => self.erase(editor, Reach::Line),
            'I' => self.tab(editor),
            'J' | 'M' => self.break_line(editor),
            'T' => self.shift(editor, Forward),
            'D' => self.shift(editor, Backward),
            'R' => self.insert_register(editor),
            'A' => {
                let keys = key::from_bytes(
                    editor.registers.inserted.as_ref().ok_or_else(|| registers::nothing_in(Some('.')))?,
                );
                editor.typeahead.replay(keys);
                Ok(())
            }
            'V' | 'Q' => {
                let text = editor.awaiting(Awaited::Behind('^'), literal::read);
                self.begin_edit(editor)?;
                self.note(
                    editor,
                    (!text.at(0).is_ascii_control())
                        .then(|| Key::ctrl('V'))
                        .filter(|_| !text.at(0).is_ascii_alphanumeric()),
                );
                self.type_text(editor, &text)
            }
            'K' => editor.awaiting(Awaited::Behind('?'), literal::digraph).map_or(Ok(()), |key| {
                self.begin_edit(editor)?;
                self.note(editor, key.as_char().filter(|c| !c.is_ascii_control()).map(|_| Key::ctrl('V')));
                self.type_text(editor, &key.text().unwrap_or_else(|| key::to_notation(&[key], "").into()))
            }),
            'E' | 'Y' => match text_beside(editor, Direction::forward_if(letter == 'E')) {
                [] => {
                    editor.bell("copy");
                    Ok(())
                }
                text => {
                    let copied = text[..chars::cluster_len(text)].to_vec();
                    // What is copied from another line is not broken at 'textwidth'.
                    self.begin_edit(editor)?;
                    let is_plain = copied[0].is_ascii_alphanumeric() || copied[0].is_ascii_control();
                    self.note(
                        editor,
                        (!is_plain).then(|| Key::ctrl('V')).into_iter().chain(literal::quoted(&copied)),
                    );
                    self.auto_indented = false;
                    let (own, mut typed) = (copied.len(), copied);
                    self.add_waiting_keys(editor, &mut typed);
                    self.note(editor, literal::quoted(&typed[own..]));
                    self.put(editor, &typed)
                }
            },
            'G' => self.control_g(editor),
            '^' => {
                let was_on = editor.get(opt::IMINSERT) == 1;
                editor.set(opt::IMINSERT, usize::from(!was_on));
                Ok(())
            }
            ']' => self.expands_abbreviation(editor, Key::ctrl(']')).map(drop),
            'N' | 'P' | 'X' => self.complete(editor, letter),
            _ => self.type_text(editor, &[letter as u8 ^ 0x40]),
        }
    }

    fn control_g(&mut self, editor: &mut Editor) -> Result {
        let start = self.start;
        let to_start_column = |editor: &mut Editor, direction: Direction| {
            let (line, cell) = (direction.step(editor.cursor().line, 1), editor.cells_at(start).first);
            editor
                .text()
                .all()
                .contains(line)
                .then(|| editor.window_mut().cursor = editor.pos_at_cell(line, cell))
        };
        match editor.unmapped_key().code {
            Code::Char('u') => {
                editor.close_undo_step();
                self.start = editor.cursor();
            }
            Code::Char('U') => self.keeps_change_open = true,
            Code::Char('j' | '\n') | Code::Down => {
                self.move_to(editor, |editor| to_start_column(editor, Forward))?
            }
            Code::Char('k' | '\x0b') | Code::Up => {
                self.move_to(editor, |editor| to_start_column(editor, Backward))?
            }
            Code::Char('\x1b') => {}
            _ => editor.bell("ctrlg"),
        }
        Ok(())
    }

    pub(super) fn expands_abbreviation(&mut self, editor: &mut Editor, trigger: Key) -> Result<bool> {
        let (cursor, from) =
            (editor.cursor(), if editor.cursor().line == self.start.line { self.start.col } else { 0 });
        if self.moved || !abbreviation::may_expand(editor) {
            return Ok(false);
        }
        let typed = editor.line().between(from, cursor.col).to_vec();
        abbreviation::expand(editor, &typed, trigger)
    }

    fn cursor_key(&mut self, editor: &mut Editor, key: Key) -> Result {
        let line = editor.cursor().line;
        if std::mem::take(&mut self.keeps_change_open) && !self.moved {
            let from = editor.cursor();
            if go(editor, key).is_some() && editor.cursor().line == line {
                self.note(editor, [Key::ctrl('G'), Key::char('U'), key]);
                return Ok(());
            }
            editor.set_cursor(from);
        }
        self.move_to(editor, |editor| go(editor, key))
    }

    pub(super) fn insert_register(&mut self, editor: &mut Editor) -> Result {
        let first = editor.awaiting(Awaited::Behind('"'), Editor::unmapped_key);
        let mut manner = first.as_char().filter(|c| matches!(c, '\x12' | '\x0f' | '\x10'));
        let name = if manner.is_some() {
            editor.awaiting(Awaited::Behind('"'), Editor::unmapped_key)
        } else {
            first
        }
        .as_char();
        let Some(name) = name.filter(|&name| registers::is_readable(name)) else {
            editor.bell("register");
            return Ok(());
        };
        if name == '=' && editor.awaiting(Awaited::Behind('"'), cmdline::read_expression).is_err() {
            return Ok(());
        }
        let had_step = editor.buffer().undo.is_open();
        // What an expression changes is an undo step of its own.
        let splits = had_step && name == '=' && editor.get(opt::UNDOLEVELS) >= 0;
        if splits {
            editor.close_undo_step();
        }
        let (tick, register) = (editor.buffer().changedtick, registers::get(editor, Some(name)));
        if splits && editor.buffer().changedtick == tick {
            editor.buffer_mut().undo.reopen();
        }
        self.auto_indented &= editor.buffer().changedtick == tick;
        let register = register?;
        let register = match (register, name) {
            (Some(register), _) => register,
            (None, '=') => return Ok(()),
            (None, '#' | '%' | '.' | ':' | '/') => return Err(registers::nothing_in(Some(name))),
            (None, _) => return Err(Error::beep()),
        };
        // `.` puts in what the small delete register holds by then.
        if name == '-' && self.typing == Typing::Insert {
            manner = manner.or(Some('\x0f'));
        }
        // What another program has copied is text, whatever is in it.
        if matches!(name, '*' | '+' | '~') {
            manner = manner.or(Some('\x12'));
        }
        match manner {
            None => editor.typeahead.replay(key::from_bytes(&register.to_string())),
            Some('\x12') => {
                let text = register.to_string();
                let lines =
                    text.split(|&byte| byte == b'\n').map(|line| literal::quoted(line).collect::<Vec<_>>());
                editor.typeahead.replay(lines.collect::<Vec<_>>().join(&Key::char('\n')));
            }
            Some(manner) => {
                self.begin_edit(editor)?;
                self.note(editor, [Key::ctrl('R'), Key::char(manner), Key::char(name)]);
                let how = Put {
                    placement: Placement::Before,
                    cursor_after: true,
                    match_indent: manner == '\x10',
                    ..Put::default()
                };
                put::put(editor, &register, how)?;
            }
        }
        Ok(())
    }
}

fn is_cursor_key(key: Key) -> bool {
    use Code::*;
    matches!(key.code, Left | Right | Up | Down | Home | End | PageUp | PageDown)
}

/// Moves the cursor for a cursor key, if there is anywhere to go.
fn go(editor: &mut Editor, key: Key) -> Option<()> {
    let (cursor, text) = (editor.cursor(), editor.text());
    let (direction, whole_text) = (
        Direction::forward_if(matches!(key.code, Code::Right | Code::Down | Code::PageDown)),
        key.mods.contains(Mods::CTRL),
    );
    let other_line = Some(direction.step(cursor.line, 1)).filter(|&line| text.all().contains(line));
    let pos = match key.code {
        Code::Left if !key.mods.is_empty() => {
            editor.with_walker(cursor, |walker| walker.word_back(1, WordKind::Word, false)).1
        }
        Code::Right if !key.mods.is_empty() => {
            editor.with_walker(cursor, |walker| walker.word_forward(1, WordKind::Word, false)).1
        }
        Code::Left if cursor.off > 0 => Pos { off: cursor.off - 1, ..cursor },
        Code::Left if cursor.col > 0 => cursor.with_col(chars::prev_cluster(editor.line(), cursor.col)),
        Code::Left => text.end_of(other_line.filter(|_| editor.has_flag(opt::WHICHWRAP, '['))?),
        Code::Right if editor.virtual_edit() => {
            editor.pos_at_cell(cursor.line, editor.cells_at(cursor).last + 1)
        }
        Code::Right if cursor.col < editor.line().len() => {
            cursor.with_col(chars::next_cluster(editor.line(), cursor.col))
        }
        Code::Right => Pos::new(other_line.filter(|_| editor.has_flag(opt::WHICHWRAP, ']'))?, 0),
        Code::Home => Pos::new(if whole_text { 1 } else { cursor.line }, 0),
        Code::End => text.end_of(if whole_text { text.line_count() } else { cursor.line }),
        Code::Up | Code::Down if key.mods.is_empty() => {
            return other_line.map(|line| editor.keep_column_in(line));
        }
        _ => return scroll::by_pages(editor, direction, 1).ok(),
    };
    editor.set_cursor(pos);
    editor.window_mut().wanted_col = (key.code == Code::End).then_some(END_OF_LINE);
    Some(())
}
