//! Prompts in the message area that wait for one key.

use crate::base::bytes::item_value;
use crate::base::key::{Code, Key};
use crate::editor::Editor;
use crate::protocol::FrontEndKind;
use crate::screen;
use crate::state::input::mode::Mode;
use crate::state::{Context, Scoped, opt};

impl Editor {
    /// Shows a question and gives the key that answers it.
    pub fn ask(&mut self, question: &str) -> Key {
        self.free_of(Context::SILENT, |ed| {
            ed.start_line();
            ed.print(question.as_bytes(), ed.group("Question"));
        });
        let key = self.key_at_prompt(Mode::Confirm);
        self.messages.replaceable = true;
        key
    }

    /// Asks until the answer is `y` or `n`.
    pub fn ask_yes_no(&mut self, question: &str) -> bool {
        let is_yes = loop {
            match self.ask(&format!("{question} (y/n)?")).as_char() {
                Some('y') => break true,
                Some('n' | '\x1b' | '\x03') => break false,
                _ => {}
            }
        };
        self.messages.replaceable = false;
        self.print(if is_yes { b"y" } else { b"n" }, Default::default());
        self.messages.replaceable = true;
        if !self.messages_fit() {
            self.messages.clear();
        }
        is_yes
    }

    /// The hit-enter prompt, if messages have pushed the windows up.
    pub fn let_user_read(&mut self) {
        let is_unseen = self.front_end.kind() == FrontEndKind::None && !self.is_seen();
        let dropped = std::mem::take(&mut self.messages.dropping) || is_unseen;
        let reaches_ruler = self.messages.rows.len() == self.get(opt::CMDHEIGHT)
            && self.messages.col >= screen::echo_space(self);
        if self.messages_fit()
            && (!reaches_ruler || self.messages.replaceable || self.typeahead.is_replaying())
        {
            return;
        }
        if self.messages.replaceable {
            // Such as a long command line, or output that was followed by a command with none.
            return self.messages.clear();
        }
        self.messages.last_output = self.messages.rows.clone();
        let options = self.get(opt::MESSAGESOPT);
        let pause = item_value(&options, "wait").filter(|_| !options.contains("hit-enter"));
        if let Some(pause) = pause.and_then(|pause| pause.parse().ok()).filter(|_| !dropped) {
            let deadline = std::time::Instant::now() + std::time::Duration::from_millis(pause);
            if let Some(key) = self.key_before(Default::default(), Some(deadline)) {
                self.typeahead.put_back(key);
            }
        } else if !dropped {
            let key = self.page("Press ENTER or type command to continue", Mode::HitEnter);
            if key == Key::char(':') {
                // The output stays in view while the next command is typed.
                (self.messages.kept_rows, self.messages.replaceable) = (self.messages.rows.len(), true);
                return self.typeahead.put_back(key);
            }
            if !matches!(key.code, Code::Char('\r' | '\n' | ' ' | '\x03') | Code::Press(_)) {
                self.typeahead.put_back(key);
            }
        }
        self.messages.clear();
    }

    /// The more prompt, when a screenful of messages has gone by.
    pub fn ask_for_more(&mut self) {
        let page = self.get(opt::LINES).saturating_sub(1);
        let mut prompt = "-- More --";
        let rows = loop {
            let key = self.page(prompt, Mode::More);
            match key.code {
                Code::Char('\r' | '\n' | 'j') | Code::Down => break 1,
                Code::Char('d') => break page.div_ceil(2),
                Code::Char('G') => return self.messages.skips_prompts = true,
                Code::Char(' ' | 'f') | Code::PageDown | Code::Press(_) => break page,
                Code::Char(c @ ('q' | '\x1b' | '\x03' | ':')) => {
                    self.messages.dropping = true;
                    if c == ':' {
                        self.typeahead.put_back(key);
                    }
                    break page;
                }
                _ => prompt = "-- More -- SPACE/d/j: screen/page/line down, b/u/k: up, q: quit ",
            }
        };
        self.messages.unseen_rows = page.saturating_sub(rows);
    }

    /// Lets the user scroll back through the messages, and gives the first key that does not.
    fn page(&mut self, prompt: &str, mode: Mode) -> Key {
        let page = self.get(opt::LINES).saturating_sub(1);
        let top = if self.get(opt::MORE) { self.messages.rows.len().saturating_sub(page) } else { 0 };
        let (row, col) = (vec![(prompt.into(), self.group("MoreMsg"))], self.messages.col);
        self.messages.rows.push(row);
        self.messages.col = prompt.len();
        let key = loop {
            let (key, back) = (self.key_at_prompt(mode), self.messages.scrolled_back);
            self.messages.scrolled_back = top.min(match key.code {
                _ if top == 0 => break key,
                Code::Char('k') | Code::Up | Code::Backspace | Code::WheelUp => back + 1,
                Code::Char('u') => back + page.div_ceil(2),
                Code::Char('b') | Code::PageUp => back + page,
                Code::Char('g') => top,
                // Paging on by habit does not close the last page.
                Code::Char('f' | 'd' | 'j') | Code::Down | Code::PageDown
                    if back == 0 && mode == Mode::HitEnter =>
                {
                    0
                }
                _ if back == 0 => break key,
                Code::Char('j' | '\r' | '\n') | Code::Down | Code::WheelDown => back - 1,
                Code::Char('d') => back.saturating_sub(page.div_ceil(2)),
                Code::Char('f' | ' ') | Code::PageDown => back.saturating_sub(page),
                Code::Char('G') if mode == Mode::HitEnter => 0,
                _ => break key,
            });
        };
        self.messages.rows.pop();
        (self.messages.col, self.messages.scrolled_back) = (col, 0);
        key
    }

    fn key_at_prompt(&mut self, mode: Mode) -> Key {
        let outer = std::mem::replace(&mut self.mode, mode);
        self.messages.prompting = true;
        let key = loop {
            let key = self.unmapped_key();
            if !matches!(key.code, Code::Ignore | Code::Release(_) | Code::Drag(_) | Code::MouseMove) {
                break key;
            }
        };
        (self.messages.prompting, self.messages.unseen_rows, self.mode) = (false, 0, outer);
        self.messages.skips_prompts = false;
        key
    }
}
