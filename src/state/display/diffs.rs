//! The differences between the buffers that a tab page shows in diff mode.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::id::{BufferId, TabId};
use crate::base::pos::{ByteCol, Line, LineRange};
use crate::engine::changes::change::LineShift;
use crate::engine::diff::inline::{self, Stretch};
use crate::engine::diff::{Block, Blocks, Inline, Options};
use crate::engine::text::Text;
use crate::state::options::{Setting, Words};
use crate::state::window::View;
use crate::state::{State, Window, opt};

/// The lines around a difference that are not folded, unless 'diffopt' says otherwise.
const CONTEXT: usize = 6;
/// In a larger block, each line is compared only with those beside it.
const MAX_INLINE_BYTES: usize = 1 << 16;

/// All that a comparison depends on, but for the changes that it follows.
#[derive(Clone, Default, PartialEq)]
pub struct Subject {
    /// Each with its count of loads.
    pub buffers: Vec<(BufferId, u64)>,
    pub option: Words,
    /// The 'diffanchors' of each.
    pub anchors: Vec<Words>,
}

impl Subject {
    pub fn is_anchored(&self, options: &Options) -> bool {
        options.has_anchors && self.anchors.iter().any(|addresses| !addresses.is_empty())
    }
}

/// For some lines of each buffer, the stretches in them that differ.
type Details = FxHashMap<Block, Rc<[Vec<Stretch>]>>;

pub struct Comparison {
    pub subject: Subject,
    pub options: Options,
    pub blocks: Blocks,
    details: RefCell<Details>,
}

impl Comparison {
    pub fn new(subject: Subject, options: Options, blocks: Blocks) -> Comparison {
        Comparison { subject, options, blocks, details: RefCell::default() }
    }

    pub fn side_of(&self, buffer: BufferId) -> Option<usize> {
        self.subject.buffers.iter().position(|own| own.0 == buffer)
    }

    pub fn context(&self) -> usize {
        self.options.context.unwrap_or(CONTEXT).clamp(1, Line::MAX / 16)
    }
}

/// Of each tab page that has any.
#[derive(Default)]
pub struct Diffs(pub FxHashMap<TabId, Comparison>);

impl Diffs {
    #[inline]
    pub fn follow(&mut self, buffer: BufferId, shift: LineShift) {
        for comparison in self.0.values_mut() {
            if let Some(side) = comparison.side_of(buffer) {
                comparison.blocks.follow(side, shift);
                comparison.details.get_mut().clear();
            }
        }
    }
}

/// The differences as one window sees them.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    state: &'a State,
    /// The index of its buffer in each block.
    pub index: usize,
    pub comparison: &'a Comparison,
}

impl State {
    /// What the current tab page is to compare.
    pub fn diff_subject(&self) -> Subject {
        if self.diffs.0.is_empty() && !self.windows.iter().any(|window| window.options.get(opt::DIFF)) {
            return Subject::default();
        }
        let windows = self.tab().windows().into_iter().map(|id| &self.windows[id]);
        let shown = windows.filter(|window| window.options.get(opt::DIFF)).map(|window| window.buffer);
        let is_hidden = |id: &BufferId| {
            self.buffers.get(*id).is_some_and(|buffer| buffer.loaded) && self.windows_on(*id).next().is_none()
        };
        let ids = shown.chain(self.tab().hidden_diffs.iter().copied().filter(is_hidden));
        let mut buffers: Vec<_> = ids.map(|id| (id, self.buffers[id].loads)).collect();
        buffers.sort();
        buffers.dedup();
        let anchors =
            buffers.iter().map(|own| self.get_for(&self.buffers[own.0], opt::DIFFANCHORS)).collect();
        Subject { buffers, anchors, option: self.get(opt::DIFFOPT) }
    }

    /// Ends diff mode for the whole tab page.
    pub fn stop_comparing(&mut self) {
        self.tab_mut().hidden_diffs.clear();
        for id in self.tab().windows() {
            if self.windows[id].options.get(opt::DIFF) {
                self.windows[id].leave_diff_mode();
            }
        }
    }

    pub fn comparison(&self) -> Option<&Comparison> {
        self.diffs.0.get(&self.tab().id)
    }

    /// The buffers that the current tab page compares, in the order of their sides.
    pub fn compared(&self) -> impl Iterator<Item = BufferId> {
        self.comparison().into_iter().flat_map(|comparison| &comparison.subject.buffers).map(|own| own.0)
    }

    pub fn diff_side(&self, window: &Window) -> Option<Side<'_>> {
        let comparison = window.options.get(opt::DIFF).then(|| self.comparison())??;
        Some(Side { state: self, index: comparison.side_of(window.buffer)?, comparison })
    }
}

impl Window {
    /// Gives back the options that diff mode has set.
    pub fn leave_diff_mode(&mut self) {
        self.options.set(opt::DIFF, false);
        if &*self.options.get(opt::FOLDMETHOD) == "diff" {
            self.options.set(opt::FOLDMETHOD, "manual");
        }
        for (id, old) in self.before_diff.drain(..).filter(|(_, old)| *old != Setting::Text("diff".into())) {
            *self.options.setting_mut(id) = old;
        }
        (self.folds, self.folds_made_from) = Default::default();
    }
}

fn stands_alone(row: &Block) -> bool {
    row.iter().filter(|lines| !lines.is_empty()).count() == 1
}

fn height(block: &Block) -> usize {
    block.iter().map(Range::len).max().unwrap_or(0)
}

impl Side<'_> {
    /// The blocks that end at or after a line, from the top down.
    pub fn from(&self, line: Line) -> impl Iterator<Item = Block> {
        self.comparison.blocks.from(self.index, line)
    }

    /// The blocks that start at or before a line, from the bottom up.
    pub fn back_from(&self, line: Line) -> impl Iterator<Item = Block> {
        self.comparison.blocks.back_from(self.index, line)
    }

    /// The blocks whose filler stands above a line.
    fn ending_at(&self, line: Line) -> impl Iterator<Item = Block> {
        let has_filler = self.comparison.options.has_filler;
        self.from(line).take_while(move |block| has_filler && block[self.index].end == line)
    }

    /// The rows above a line that stand for lines which only others have.
    pub fn filler(&self, line: Line) -> usize {
        self.ending_at(line).map(|block| height(&block) - block[self.index].len()).sum()
    }

    /// The line of another buffer that stands beside one of this.
    pub fn beside(&self, line: Line, other: usize) -> Line {
        self.comparison.blocks.beside(self.index, line, other)
    }

    /// The same for a cursor there that is at `its`. One that is beside the filler just above the line may stay.
    pub fn cursor_beside(&self, line: Line, other: usize, its: Line) -> Line {
        let mut above = self.from(line).take_while(|block| block[self.index] == (line..line));
        if above.any(|block| block[other].contains(&its)) { its } else { self.beside(line, other) }
    }

    /// The top line and the filler above it that put another buffer level with a view of this one.
    pub fn level_with(&self, view: View, other: usize) -> (Line, usize) {
        let (top, hidden) = self.level_with_hidden(view, other);
        (top, Side { index: other, ..*self }.filler(top).saturating_sub(hidden))
    }

    /// The same, with the filler that is out of view.
    fn level_with_hidden(&self, view: View, other: usize) -> (Line, usize) {
        let (own, mut hidden) = (self.index, self.filler(view.top).saturating_sub(view.filler));
        // The line and filler of the other buffer, at some rows into a block.
        let at = |block: &Block, rows: usize| {
            let line = block[other].start + rows.min(block[other].len());
            let earlier = Side { index: other, ..*self }
                .ending_at(line)
                .take_while(|it| it != block)
                .map(|it| height(&it) - it[other].len())
                .sum::<usize>();
            let is_shown = rows < block[other].len() && rows > 0;
            (line, if is_shown { 0 } else { earlier + rows.saturating_sub(block[other].len()) })
        };
        for block in self.ending_at(view.top) {
            match hidden.checked_sub(height(&block) - block[own].len()) {
                Some(rest) => hidden = rest,
                None => return at(&block, block[own].len() + hidden),
            }
        }
        match self.block_at(view.top).filter(|_| self.comparison.options.has_filler) {
            Some(block) => at(&block, view.top - block[own].start),
            None => {
                let line = self.beside(view.top, other);
                (line, Side { index: other, ..*self }.filler(line))
            }
        }
    }

    fn block_at(&self, line: Line) -> Option<Block> {
        self.from(line + 1).next().filter(|block| block[self.index].contains(&line))
    }

    /// The block that a line is in, and of each buffer the line in the same row if it has one.
    fn row_at(&self, line: Line) -> Option<(Block, Block)> {
        let block = self.block_at(line)?;
        let row = |lines: &Range<Line>| {
            let own = lines.start + line - block[self.index].start;
            own.min(lines.end)..(own + 1).min(lines.end)
        };
        let row = block.iter().map(row).collect();
        Some((block, row))
    }

    fn texts(&self) -> Option<Vec<&Text>> {
        self.comparison
            .subject
            .buffers
            .iter()
            .map(|own| Some(self.state.buffers.get(own.0)?.text()))
            .collect()
    }

    /// The highlight group of a whole line.
    pub fn line_group(&self, line: Line) -> Option<&'static str> {
        let (block, row) = self.row_at(line)?;
        let (texts, options) = (self.texts()?, &self.comparison.options);
        let own = options.compared(texts[self.index].line(line));
        let agrees = |(lines, text): (&Range<Line>, &&Text)| {
            lines.is_empty()
                || lines.len() == block[self.index].len()
                    && options.compared(text.line(lines.start + line - block[self.index].start)) == own
        };
        let is_added = block.iter().any(Range::is_empty) && block.iter().zip(&texts).all(agrees)
            || match options.inline {
                Inline::Char | Inline::Word => {
                    matches!(&self.details(line)[..], [only] if only.is_past_others)
                }
                _ => stands_alone(&row),
            };
        Some(if is_added { "DiffAdd" } else { "DiffChange" })
    }

    /// The bytes of a line that differ, with their highlight groups.
    pub fn changes(&self, line: Line) -> Vec<(Range<ByteCol>, &'static str)> {
        let Some(((_, row), texts)) = self.row_at(line).zip(self.texts()) else { return Vec::new() };
        match self.comparison.options.inline {
            Inline::None => Vec::new(),
            Inline::Simple => {
                let others = row.iter().zip(&texts).filter(|(lines, _)| !lines.is_empty());
                let others = others.map(|(lines, text)| text.line(lines.start));
                let cols = inline::simple(texts[self.index].line(line), others, &self.comparison.options);
                cols.into_iter().map(|cols| (cols, "DiffText")).collect()
            }
            Inline::Char | Inline::Word => match &self.details(line)[..] {
                [only] if only.is_past_others => Vec::new(),
                all => all
                    .iter()
                    .map(|it| (it.cols.clone(), if it.is_added { "DiffTextAdd" } else { "DiffText" }))
                    .collect(),
            },
        }
    }

    /// What comparing by characters or words finds in a line.
    fn details(&self, line: Line) -> Vec<Stretch> {
        let Some(((block, row), texts)) = self.row_at(line).zip(self.texts()) else { return Vec::new() };
        let keyword = &self.state.buffers[self.comparison.subject.buffers[0].0].keyword;
        let size =
            |(text, lines): (&&Text, &Range<Line>)| text.size(LineRange::new(lines.start, lines.end - 1));
        let part =
            if texts.iter().zip(&block).map(size).sum::<usize>() > MAX_INLINE_BYTES { row } else { block };
        let mut known = self.comparison.details.borrow_mut();
        let found = known.entry(part).or_insert_with_key(|part| {
            inline::detailed(&texts, part, &self.comparison.options, keyword).into()
        });
        let own = &found[self.index];
        own[own.partition_point(|it| it.line < line)..own.partition_point(|it| it.line <= line)].to_vec()
    }

    /// Whether a line is further from any difference than the context, and the lines from it on that
    /// are sure to be the same in that.
    pub fn folding_at(&self, line: Line) -> (bool, LineRange) {
        let context = self.comparison.context();
        let (is_folded, last) = match self.from(line.saturating_sub(context - 1)).next() {
            None => (self.comparison.subject.buffers.len() > 1, Line::MAX),
            Some(block) if block[self.index].start > line + context => {
                (true, block[self.index].start - context - 1)
            }
            Some(block) => (false, block[self.index].end + context - 1),
        };
        (is_folded, LineRange::new(line, last))
    }
}
