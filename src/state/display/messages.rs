//! The message area at the bottom of the screen, and the history of messages.

use std::collections::VecDeque;

use super::highlight::GroupId;

/// One screen row of messages, in pieces that are ready to show.
pub type MessageRow = Vec<(String, GroupId)>;

#[derive(Default)]
pub struct Messages {
    /// More rows than 'cmdheight' push the windows up, until the user has seen them.
    pub rows: Vec<MessageRow>,
    /// The cells used in the last row.
    pub col: usize,
    /// The rows were seen or are of passing interest, so the next message replaces them.
    pub replaceable: bool,
    /// How many of them stay when that happens: the output above a `:` at the hit-enter prompt.
    pub kept_rows: usize,
    /// No Ex command of the user's is running, so each `:echo` takes the place of the one before.
    pub overwrites: bool,
    /// There is an error among the rows, which nothing may take the place of until it was seen.
    pub has_error: bool,
    /// The rows added since the user last pressed a key.
    pub unseen_rows: usize,
    /// The user quit at the more prompt, so the rest of this command's output is dropped.
    pub dropping: bool,
    /// The user asked at the more prompt to go to the end.
    pub skips_prompts: bool,
    /// The last rows that needed the hit-enter prompt, for `g<`.
    pub last_output: Vec<MessageRow>,
    /// The cursor is at the end of the rows, waiting for an answer.
    pub prompting: bool,
    /// How many rows the more prompt has been scrolled back.
    pub scrolled_back: usize,
    pub history: VecDeque<(Vec<u8>, GroupId)>,
    /// `v:statusmsg` and `v:warningmsg`.
    pub last_status: Vec<u8>,
    pub last_warning: Vec<u8>,
    /// Each `:redir` and `execute()` in progress collects all output here.
    pub captures: Vec<Vec<u8>>,
    /// A warning that stays in the last row for as long as it is true.
    pub standing: Option<&'static str>,
    /// How often the bell was asked for, even when 'belloff' kept it quiet.
    pub beeps: usize,
}

impl Messages {
    /// Takes away what the next message is to replace.
    pub fn make_room(&mut self) {
        if std::mem::take(&mut self.replaceable) {
            let (kept, mut rows) = (self.kept_rows, std::mem::take(&mut self.rows));
            self.clear();
            rows.truncate(kept);
            rows.extend((kept > 0).then(Vec::new));
            self.rows = rows;
        }
    }

    pub fn clear(&mut self) {
        self.rows.clear();
        (self.skips_prompts, self.has_error, self.kept_rows) = (false, false, 0);
        (self.col, self.unseen_rows, self.scrolled_back) = (0, 0, 0);
    }
}
