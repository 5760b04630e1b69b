//! The tags that a window has jumped to.

use super::marks::Place;

pub const MAX_DEPTH: usize = 20;

#[derive(Clone, Debug)]
pub struct TagJump {
    /// A name, or a pattern after a `/`.
    pub name: Vec<u8>,
    pub from: Place,
    /// Which of the matches is shown, from 0.
    pub shown: usize,
    pub user_data: Option<Vec<u8>>,
}

#[derive(Clone, Debug, Default)]
pub struct TagStack {
    pub jumps: Vec<TagJump>,
    /// How many of them have not been popped.
    pub depth: usize,
}

impl TagStack {
    pub fn push(&mut self, jump: TagJump) {
        self.jumps.truncate(self.depth);
        self.jumps.drain(..(self.jumps.len() + 1).saturating_sub(MAX_DEPTH));
        self.jumps.push(jump);
        self.depth = self.jumps.len();
    }
}
