//! Writing to the message area.

use std::io::Write;

use crate::base::bytes::item_value;
use crate::base::bytes::{Scan, plural};
use crate::base::chars;
use crate::base::id::Origin;
use crate::editor::Editor;
use crate::os::path;
use crate::screen;
use crate::state::display::highlight::GroupId;
use crate::state::{Context, opt};

/// Older rows cannot be scrolled back to.
const MAX_ROWS: usize = 10_000;

impl Editor {
    pub fn limit_message_history(&mut self) {
        let most = item_value(&self.get(opt::MESSAGESOPT), "history").and_then(|most| most.parse().ok());
        let history = &mut self.messages.history;
        history.drain(..history.len().saturating_sub(most.unwrap_or(0)));
    }

    pub fn group(&self, name: &str) -> GroupId {
        self.highlights.find(name).unwrap_or_default()
    }

    /// A one-line message that `:messages` remembers.
    pub fn message(&mut self, text: impl AsRef<[u8]>) {
        self.messages.last_status = text.as_ref().to_vec();
        self.remembered_message(text.as_ref(), GroupId::default());
    }

    pub fn warn(&mut self, text: impl AsRef<[u8]>) {
        if !self.is_under(Context::SILENT) {
            self.messages.last_warning = text.as_ref().to_vec();
            self.remembered_message(text.as_ref(), self.group("WarningMsg"));
            self.messages.replaceable |= self.messages_fit();
        }
    }

    /// A message of passing interest: cut to fit, and replaced by the next one.
    pub fn status(&mut self, text: impl AsRef<[u8]>) {
        let (text, room) = (text.as_ref(), self.message_room());
        let excess = chars::str_cells(text).saturating_sub(room);
        self.overwrite_last_message();
        // It is no reason to hold the output that the user has seen.
        self.messages.kept_rows = 0;
        if excess > 0 && self.has_flag(opt::SHORTMESS, 't') && self.messages.captures.is_empty() {
            self.messages.last_status = text.to_vec();
            self.remember(text, GroupId::default());
            self.print_line(
                [b"<", text.after(chars::cluster_start(text, (excess + 1).min(text.len())))].concat(),
            );
        } else {
            self.message(text);
        }
        self.messages.replaceable |= self.messages_fit();
    }

    /// The most cells that a message can have without needing the hit-enter prompt.
    fn message_room(&self) -> usize {
        self.window_cols().len() * (self.get(opt::CMDHEIGHT).max(1) - 1) + screen::echo_space(self) - 1
    }

    /// Lets the next message take the place of one that has not pushed the windows up.
    pub fn overwrite_last_message(&mut self) {
        self.messages.replaceable |= self.is_shown() && self.messages_fit() && !self.messages.has_error;
    }

    /// `:echomsg`. Where a prompt would be a surprise, the middle of a long one is left out.
    pub fn echo_message(&mut self, text: &[u8], group: GroupId) {
        let room = self.message_room();
        let is_cut = self.messages.overwrites
            && self.has_flag(opt::SHORTMESS, 'T')
            && self.messages.captures.is_empty();
        let shown = chars::printable(text);
        if !is_cut || chars::str_cells(shown.as_bytes()) <= room {
            return self.remembered_message(text, group);
        }
        self.remember(text, group);
        self.start_line();
        self.print_visible(&chars::without_middle(shown.as_bytes(), room), group);
    }

    /// Tells how many lines came or went, if that is more than 'report'.
    pub fn report_line_count(&mut self, before: usize, after: usize) {
        let (count, word) = (before.abs_diff(after), if after > before { "more" } else { "fewer" });
        if count > self.get(opt::REPORT) && !self.is_under(Context::GLOBAL) {
            let is_one_less = count == 1 && after < before;
            self.status(if is_one_less {
                "1 line less".into()
            } else {
                format!("{count} {word} line{}", plural(count))
            });
        }
    }

    pub fn remembered_message(&mut self, text: &[u8], group: GroupId) {
        self.remember(text, group);
        self.start_line();
        self.print_visible(text, group);
    }

    pub fn remember(&mut self, text: &[u8], group: GroupId) {
        if !self.is_under(Context::SILENT) {
            self.messages.history.push_back((text.to_vec(), group));
            self.limit_message_history();
        }
    }

    /// One line of a listing.
    pub fn print_line(&mut self, text: impl AsRef<[u8]>) {
        self.start_line();
        self.print(text.as_ref(), GroupId::default());
    }

    /// Short items side by side, in as many columns as fit.
    pub fn print_columns(&mut self, items: &[Vec<u8>]) {
        let width = items.iter().map(|item| chars::str_cells(item) + 1).max().unwrap_or(1);
        let rows = items.len().div_ceil(((self.window_cols().len() + 1) / width).max(1));
        for row in 0..rows {
            let padded =
                |item: &Vec<u8>| [item, " ".repeat(width - chars::str_cells(item)).as_bytes()].concat();
            self.print_line(
                items[row..].iter().step_by(rows).flat_map(padded).collect::<Vec<u8>>().trim_white_end(),
            );
        }
    }

    /// With 'verbose' set, says where something was defined.
    pub fn print_origin(&mut self, origin: Origin) {
        if let Some(script) = self.script.script(origin.script).filter(|_| self.get(opt::VERBOSE) > 0) {
            let line = if origin.line > 0 { format!(" line {}", origin.line) } else { String::new() };
            let name = path::abbreviate_home(&script.path);
            self.print_line([b"\tLast set from ", &name[..], line.as_bytes()].concat());
        }
    }

    /// The heading of a listing.
    pub fn print_title(&mut self, text: &str) {
        self.start_line();
        self.print(text.as_bytes(), self.group("Title"));
    }

    /// A line that the user asked to see, as with `:print`. In batch mode it is the output.
    pub fn print_result(&mut self, text: &[u8]) {
        if self.modal.batch && !self.is_under(Context::SILENT) {
            // Nobody is left to tell when the reader has gone.
            let _ = std::io::stdout().write_all(&[text, b"\n"].concat());
        }
        self.print_line(text);
    }

    /// Whether `:filter` lets an entry of a listing through.
    pub fn passes_filter(&self, text: &[u8]) -> bool {
        let Some((pattern, keep)) = &self.modifiers.filter else { return true };
        pattern.is_match(text, &self.surroundings()).unwrap_or(false) == *keep
    }

    /// Goes to a new line for the next message.
    pub fn start_line(&mut self) {
        self.capture(b"\n");
        if self.is_shown() {
            self.messages.make_room();
            if self.messages.col > 0 || self.messages.rows.is_empty() {
                self.add_row();
            }
        }
    }

    /// Adds text in which newlines and tabs do what they do on a terminal.
    pub fn print(&mut self, text: &[u8], group: GroupId) {
        for piece in text.split_inclusive(|byte| b"\n\t\r".contains(byte)) {
            let (control, before) = match piece.split_last() {
                Some((control @ (b'\n' | b'\t' | b'\r'), before)) => (*control, before),
                _ => return self.print_visible(piece, group),
            };
            self.print_visible(before, group);
            self.capture(&[control]);
            match control {
                _ if !self.is_shown() => {}
                b'\n' => self.add_row(),
                b'\t' => self.show(&" ".repeat(8 - self.messages.col % 8), group),
                _ => {
                    self.messages.rows.pop();
                    self.add_row();
                }
            }
        }
    }

    /// Adds text with each control character spelled out, as `^A`.
    pub fn print_visible(&mut self, text: &[u8], group: GroupId) {
        if self.is_shown()
            || !self.messages.captures.is_empty()
            || self.modal.batch
            || !self.get(opt::VERBOSEFILE).is_empty()
        {
            let text = chars::printable(text);
            self.capture(text.as_bytes());
            self.show(&text, group);
        }
    }

    /// Gives a line to `:redir` alone.
    pub fn capture_line(&mut self, text: &[u8]) {
        self.capture(b"\n");
        self.capture(text);
    }

    fn capture(&mut self, text: &[u8]) {
        self.copy_to_verbose_file(text);
        if self.modal.batch && !self.is_under(Context::SILENT) && self.get(opt::VERBOSE) > 0 {
            // With no screen, `-V` is the way to see messages.
            let _ = std::io::stderr().write_all(text);
        }
        if let Some(capture) = self.messages.captures.last_mut() {
            capture.extend(text);
        }
    }

    pub fn messages_fit(&self) -> bool {
        self.messages.rows.len() <= self.get(opt::CMDHEIGHT)
    }

    fn is_shown(&self) -> bool {
        !self.is_under(Context::SILENT) && !self.messages.dropping && !self.modal.batch
    }

    fn show(&mut self, text: &str, group: GroupId) {
        if !self.is_shown() || text.is_empty() {
            return;
        }
        self.messages.make_room();
        let columns = self.window_cols().len();
        for (_, cluster) in chars::clusters(text.as_bytes()) {
            let cells = chars::cells(cluster);
            if self.messages.rows.is_empty() || self.messages.col + cells > columns {
                self.add_row();
            }
            let Some(row) = self.state.messages.rows.last_mut().filter(|_| !self.state.messages.dropping)
            else {
                return;
            };
            match row.last_mut() {
                Some((piece, its_group)) if *its_group == group => {
                    piece.push_str(&String::from_utf8_lossy(cluster))
                }
                _ => row.push((String::from_utf8_lossy(cluster).into(), group)),
            }
            self.messages.col += cells;
        }
    }

    fn add_row(&mut self) {
        if self.messages.unseen_rows + 1 >= self.get(opt::LINES)
            && self.get(opt::MORE)
            && !self.messages.skips_prompts
        {
            self.ask_for_more();
        }
        let messages = &mut self.messages;
        if messages.rows.len() >= 2 * MAX_ROWS {
            messages.rows.drain(..MAX_ROWS);
        }
        messages.rows.push(Vec::new());
        messages.col = 0;
        messages.unseen_rows += 1;
    }
}
