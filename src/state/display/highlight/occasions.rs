//! The groups that a window has in place of the usual ones, by 'winhighlight' and 'wincolor'.

use super::GroupId;
use crate::protocol::Style;
use crate::state::{State, Window, opt};

fn pairs(option: &str) -> impl DoubleEndedIterator<Item = (&str, &str)> {
    option.split_terminator(',').filter_map(|item| item.split_once(':'))
}

impl State {
    /// A group by its name, or after `!` by the letter of its occasion in 'highlight'.
    fn group_for(&self, name: &str) -> Option<GroupId> {
        match name.strip_prefix('!') {
            Some(letter) => {
                self.highlights.find(pairs(&self.get(opt::HIGHLIGHT)).rfind(|own| own.0 == letter)?.1)
            }
            None => self.highlights.find(name),
        }
    }

    /// Draws with the groups that a window's 'winhighlight' names in place of others.
    pub fn with_groups_of(&self, window: &Window, draw: impl FnOnce()) {
        let option = window.options.get(opt::WINHIGHLIGHT);
        let stand_ins =
            pairs(&option).rev().filter_map(|(from, to)| self.group_for(from).zip(self.group_for(to)));
        self.highlights.stand_ins.replace(stand_ins.collect());
        draw();
        self.highlights.stand_ins.take();
    }

    /// What lies under all of a window's text, if it has colours of its own.
    pub fn window_colours(&self, window: &Window) -> Option<Style> {
        let (stand_ins, own) = (window.options.get(opt::WINHIGHLIGHT), window.options.get(opt::WINCOLOR));
        let named = pairs(&stand_ins).rfind(|pair| matches!(pair.0, "Normal" | "!(")).map(|pair| pair.1);
        let name = Some(&*own).filter(|name| !name.is_empty()).or(named)?;
        Some(self.group_for(name).map(|group| self.highlights.style(group)).unwrap_or_default())
    }
}
