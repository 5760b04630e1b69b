//! Keeping the differences of diff mode up to date.

use std::path::PathBuf;

use crate::base::error::{Error, Result, bail, err, invalid_range};
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::{Line, LineRange};
use crate::editor::Editor;
use crate::engine::diff::{self, Block, Blocks, Hunk, Options};
use crate::engine::disk::file_format;
use crate::engine::text::Text;
use crate::os::file::attributes;
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::display::diffs::{Comparison, Subject};
use crate::state::{State, opt};

/// How many lines around a change are compared again, at the least.
const MARGIN: usize = 8;
/// A text with no more lines than this is compared whole after each change.
const SMALL: usize = 200;
const MAX_ANCHORS: usize = 20;

fn hidden_anchors() -> Error {
    err!(1562, "Diff anchors cannot be used with hidden diff windows")
}

impl Editor {
    /// Compares again as far as anything has changed.
    pub fn update_diffs(&mut self) {
        let subject = self.diff_subject();
        match self.comparison() {
            None if subject.buffers.is_empty() => return,
            Some(old) if old.subject == subject && !old.blocks.is_stale() => return,
            // Anchors are addresses, which any change can move.
            Some(old) if old.subject == subject && !subject.is_anchored(&old.options) => {
                self.mend_comparison()
            }
            _ => self.compare_anew(subject),
        }
        self.show_all_filler();
        self.with_text_locked(|editor| editor.fire(Event::DiffUpdated))
            .unwrap_or_else(|error| self.report_uncaught(error));
    }

    /// The differences have changed, and with them the rows above each window's top line.
    /// A window that gets more of them is then put level with one that is bound to it.
    fn show_all_filler(&mut self) {
        let (mut grown, mut other) = (Vec::new(), None);
        for id in self.tab().windows() {
            let window = &self.windows[id];
            if let Some(filler) = self.diff_side(window).map(|side| side.filler(window.view.top)) {
                other = Some(id).filter(|&id| id != self.current).or(other);
                grown.extend((filler > window.view.filler).then_some(id));
                let window = &mut self.windows[id];
                (window.view.filler, window.settled) = (filler.min(window.area.rows.saturating_sub(1)), None);
            }
        }
        let (from, to) = match other.filter(|_| self.get(opt::SCROLLBIND)) {
            Some(other) if grown.contains(&self.current) => (other, self.current),
            Some(other) if !grown.is_empty() => (self.current, other),
            _ => return,
        };
        let sides = self.diff_side(&self.windows[from]).zip(self.diff_side(&self.windows[to]));
        if let Some((top, filler)) =
            sides.map(|(own, its)| own.level_with(self.windows[from].view, its.index))
        {
            self.scroll(to, |view| view.set_top(top, filler));
        }
    }

    /// The next update compares all of the texts.
    pub fn forget_diffs(&mut self) {
        let tab = self.tab().id;
        self.diffs.0.remove(&tab);
    }

    fn mend_comparison(&mut self) {
        // What 'diffexpr' has found is not to be second-guessed, away from the change.
        let margin = self.get(opt::DIFFEXPR).is_empty().then_some(if self.last_line() > SMALL {
            MARGIN
        } else {
            SMALL
        });
        let (tab, State { diffs, buffers, windows, .. }) = (self.tab().id, &mut self.state);
        let Some(comparison) = diffs.0.get_mut(&tab) else { return };
        let texts: Vec<&Text> = comparison.subject.buffers.iter().map(|own| buffers[own.0].text()).collect();
        let (mended, context) =
            (comparison.blocks.mend(&texts, &comparison.options, margin), comparison.context());
        windows.for_each_mut(|window| {
            let Some(side) = comparison.side_of(window.buffer).filter(|_| window.options.get(opt::DIFF))
            else {
                return;
            };
            for lines in mended.iter().map(|part| &part[side]) {
                window
                    .folds
                    .invalidate(LineRange::new(lines.start.saturating_sub(context), lines.end + context));
            }
        });
    }

    fn compare_anew(&mut self, subject: Subject) {
        let (tab, options) = (self.tab().id, Options::parse(subject.option.split(',')));
        let copies: Vec<Text> =
            subject.buffers.iter().map(|own| self.buffers[own.0].text().clone()).collect();
        let texts: Vec<&Text> = copies.iter().collect();
        let comparison =
            |blocks| Comparison::new(subject.clone(), options.clone(), Blocks::new(&texts, blocks, &options));
        // User code that runs meanwhile must not set it off again.
        self.diffs.0.insert(tab, comparison(Vec::new()));
        let mut blocks = Vec::new();
        for part in self.anchored_parts(&subject, &options) {
            blocks.extend(diff::blocks_in(&texts, &part, &options, |old, new| {
                let own = self.with_text_locked(|editor| editor.hunks_by_expression(old, new));
                let own = own.map_err(|error| self.report_uncaught(error)).ok().flatten();
                own.unwrap_or_else(|| diff::hunks(old, new, &options))
            }));
        }
        let State { diffs, tabs, windows, .. } = &mut self.state;
        diffs.0.insert(tab, comparison(blocks));
        diffs.0.retain(|id, it| !it.subject.buffers.is_empty() && tabs.iter().any(|tab| tab.id == *id));
        windows.for_each_mut(|window| _ = window.folds_made_from.take_if(|_| window.options.get(opt::DIFF)));
    }

    /// The parts that are compared each on its own: the whole texts, unless 'diffanchors' cuts them up.
    fn anchored_parts(&mut self, subject: &Subject, options: &Options) -> Vec<Block> {
        let ends: Vec<Line> =
            subject.buffers.iter().map(|own| self.buffers[own.0].text().line_count() + 1).collect();
        let is_hidden = |own: &(BufferId, u64)| self.windows_on(own.0).next().is_none();
        if subject.is_anchored(options) && subject.buffers.iter().any(is_hidden) {
            self.report_uncaught(hidden_anchors());
            return vec![ends.iter().map(|&end| 1..end).collect()];
        }
        let asked = subject.buffers.iter().zip(&subject.anchors).filter(|_| options.has_anchors);
        let anchors = asked
            .map(|(own, addresses)| self.anchors_in(own.0, addresses.as_bytes()))
            .collect::<Result<Vec<_>>>();
        let anchors = anchors.map_err(|error| self.report_uncaught(error)).unwrap_or_default();
        let count = anchors.iter().map(Vec::len).min().unwrap_or(0);
        let sorted: Vec<Vec<Line>> = (0..ends.len())
            .map(|side| {
                let mut cuts = anchors.get(side).map_or(Vec::new(), |own| own[..count].to_vec());
                cuts.extend([1, ends[side]]);
                cuts.sort_unstable();
                cuts
            })
            .collect();
        (0..=count).map(|part| sorted.iter().map(|cuts| cuts[part]..cuts[part + 1]).collect()).collect()
    }

    fn anchors_in(&mut self, buffer: BufferId, mut addresses: &[u8]) -> Result<Vec<Line>> {
        let shows_it =
            |id: &WindowId| self.windows[*id].buffer == buffer && self.windows[*id].options.get(opt::DIFF);
        let (window, mut lines) = (self.tab().windows().into_iter().find(shows_it), Vec::new());
        while !addresses.is_empty() {
            let window = window.ok_or_else(hidden_anchors)?;
            let patterns = self.search.patterns.clone();
            let found = self.in_window(window, |editor| (editor.hooks.address)(editor, addresses));
            self.search.patterns = patterns;
            let unresolved = || err!(1550, "Failed to find all diff anchors");
            let (line, rest) =
                found.map_err(|error| if error.number() == Some(486) { unresolved() } else { error })?;
            let past_end = self.buffers[buffer].text().line_count() as i64 + 1;
            let line = line.ok_or_else(unresolved)?;
            lines.push((1..=past_end).contains(&line).then_some(line as Line).ok_or_else(invalid_range)?);
            addresses =
                rest.strip_prefix(b",").or(rest.is_empty().then_some(rest)).ok_or_else(invalid_range)?;
            if lines.len() > MAX_ANCHORS {
                bail!(1549, "Cannot have more than {MAX_ANCHORS} diff anchors");
            }
        }
        Ok(lines)
    }

    /// `None` if 'diffexpr' is empty.
    fn hunks_by_expression(&mut self, old: &Text, new: &Text) -> Result<Option<Vec<Hunk>>> {
        // The texts would go through files.
        if self.get(opt::DIFFEXPR).is_empty()
            || self.buffers.iter().any(|it| it.loaded && !it.options.get(opt::KEY).is_empty())
        {
            return Ok(None);
        }

        let output = self.through_files(&[("fname_in", old), ("fname_new", new)], |editor, _| {
            editor
                .evaluate_for(editor.setter(opt::DIFFEXPR.0), editor.get(opt::DIFFEXPR).as_bytes())
                .map(drop)
        })?;
        let hunks = output
            .map(|output| diff::unified::read_hunks(&output))
            .filter(|hunks| !hunks.is_empty() || old == new);
        hunks.map(Some).ok_or_else(|| err!(97, "Cannot create diffs"))
    }

    /// Does some work with texts in the files that some `v:` variables name, and gives what it leaves
    /// in `v:fname_out`. The work is given those files too, with that one last.
    pub fn through_files(
        &mut self,
        inputs: &[(&str, &Text)],
        work: impl FnOnce(&mut Editor, &[PathBuf]) -> Result,
    ) -> Result<Option<Vec<u8>>> {
        let mut names = Vec::new();
        for (variable, text) in
            inputs.iter().map(|&(variable, text)| (variable, Some(text))).chain([("fname_out", None)])
        {
            let write = |name: Vec<u8>| {
                if let Some(text) = text {
                    file_format::encode(
                        text,
                        text.all(),
                        &Default::default(),
                        &mut std::fs::File::create(path::to_path(&name))?,
                    )?;
                }
                Ok(name)
            };
            let name = attributes::temporary_name()
                .and_then(write)
                .map_err(|_| err!(810, "Cannot read or write temp files"))?;
            self.script.set_vim(variable, &name);
            names.push(path::to_path(&name));
        }
        let outcome = work(self, &names);
        let output = names.last().and_then(|name| std::fs::read(name).ok());
        names.iter().for_each(|name| drop(std::fs::remove_file(name)));
        outcome.map(|()| output)
    }
}
