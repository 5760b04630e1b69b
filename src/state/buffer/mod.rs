//! A buffer: a text with its history, marks, options and variables.

pub mod change;
pub mod journals;

use std::time::SystemTime;

use super::input::mappings::Mappings;
use super::navigation::marks::BufferMarks;
use super::opt;
use super::options::{Options, Words};
use super::workspace::{FileState, Visit};
use crate::base::chars::{self, CharSet};
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::Pos;
use crate::engine::changes::anchored::folds::Folds;
use crate::engine::changes::anchored::properties::Properties;
use crate::engine::changes::anchored::signs::Signs;
use crate::engine::changes::undo::UndoTree;
use crate::engine::line::columns::Tabs;
use crate::engine::script::Dict;
use crate::engine::syntax::Syntax;
use crate::engine::text::Text;

pub struct Buffer {
    pub id: BufferId,
    /// The file name as it is shown. Empty for a buffer with no name.
    pub name: Vec<u8>,
    pub file: FileState,
    pub loaded: bool,
    pub terminal: Option<Box<super::terminal::Terminal>>,
    pub prompt: super::terminal::Prompt,
    /// It has been current, and so has its own options.
    pub was_used: bool,
    pub last_used: SystemTime,
    /// The newest is last.
    pub visits: Vec<Visit>,
    /// While above 0, autocommands are being told that it goes, and cannot delete it.
    pub closing: usize,
    /// Has at least one line. It changes only through `State::apply` and undo.
    pub(super) text: Text,
    /// The buffer has no lines at all, and its one empty line is only there to hold the cursor.
    pub is_empty: bool,
    pub undo: UndoTree,
    /// `b:changedtick`.
    pub changedtick: u64,
    /// How often its text has been started afresh. What is worked out from a text is only mended until then.
    pub loads: u64,
    /// While its journal follows each edit: how many there were since that got the whole text.
    pub(super) journaled_edits: Option<usize>,
    pub marks: BufferMarks,
    pub options: Options,
    /// 'iskeyword', parsed.
    pub keyword: CharSet,
    pub vars: Dict,
    pub syntax: Syntax,
    /// Those of the windows that have used `:ownsyntax`.
    pub window_syntaxes: Vec<(WindowId, Syntax)>,
    pub properties: Properties,
    pub extmarks: super::display::extmarks::Extmarks,
    /// While anybody has attached to it: the changes that they have yet to hear of.
    pub watched: Option<Vec<super::display::listeners::LineChange>>,
    pub listeners: super::display::listeners::Listeners,
    pub mappings: Mappings,
    /// Its 'buftype' is `quickfix`, but what it shows is a window's location list.
    pub lists_locations: bool,
    /// The folds of the window that left it last, for the next one that shows it.
    pub parked_folds: Folds,
    pub signs: Signs,
}

impl Buffer {
    pub fn new(id: BufferId, options: Options) -> Buffer {
        Buffer {
            id,
            name: Vec::new(),
            file: FileState::default(),
            loaded: false,
            terminal: None,
            prompt: Default::default(),
            was_used: false,
            last_used: SystemTime::UNIX_EPOCH,
            visits: Vec::new(),
            closing: 0,
            text: Text::of_line(b""),
            is_empty: true,
            undo: UndoTree::default(),
            changedtick: 1,
            journaled_edits: None,
            loads: 0,
            marks: BufferMarks::default(),
            keyword: CharSet::parse(&options.get(opt::ISKEYWORD)).unwrap_or_default(),
            options,
            vars: Dict::default(),
            syntax: Syntax::default(),
            window_syntaxes: Vec::new(),
            properties: Properties::default(),
            extmarks: Default::default(),
            watched: None,
            listeners: Default::default(),
            mappings: Mappings::default(),
            signs: Signs::default(),
            lists_locations: false,
            parked_folds: Default::default(),
        }
    }

    #[inline]
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// Starts afresh with this text, as on loading or unloading: no history, and not modified.
    pub fn reset_text(&mut self, text: Text) {
        self.is_empty = text.line_count() == 0;
        self.text = if self.is_empty { Text::of_line(b"") } else { text };
        (self.undo, self.journaled_edits) = (UndoTree::default(), None);
        self.syntaxes().for_each(Syntax::forget);
        self.properties = Properties::default();
        (self.extmarks, self.watched) = (Default::default(), None);
        self.changedtick += 1;
        self.loads += 1;
        self.options.set(opt::MODIFIED, false);
    }

    /// The text is now what the file holds.
    pub fn mark_saved(&mut self) {
        self.changedtick += u64::from(self.is_modified());
        self.options.set(opt::MODIFIED, false);
        self.undo.note_write();
    }

    pub fn syntaxes(&mut self) -> impl Iterator<Item = &mut Syntax> {
        self.window_syntaxes.iter_mut().map(|own| &mut own.1).chain([&mut self.syntax])
    }

    /// The syntax by which a window shows it.
    pub fn syntax_in(&self, window: WindowId) -> &Syntax {
        self.window_syntaxes.iter().find(|own| own.0 == window).map_or(&self.syntax, |own| &own.1)
    }

    /// A buffer that is never written has no changes to speak of.
    pub fn is_modified(&self) -> bool {
        self.options.get(opt::MODIFIED)
            && !matches!(&*self.options.get(opt::BUFTYPE), "nofile" | "nowrite" | "popup")
    }

    /// The bytes that a line break takes in the file.
    pub fn line_break_len(&self) -> usize {
        1 + usize::from(&*self.options.get(opt::FILEFORMAT) == "dos")
    }

    /// The place of a byte of the file, counted from 0.
    pub fn pos_of_byte(&self, offset: usize) -> Option<Pos> {
        self.text.pos_of_byte(offset, self.line_break_len())
    }

    pub fn tabs(&self) -> Tabs {
        Tabs::new(self.options.get(opt::TABSTOP), &self.options.get(opt::VARTABSTOP))
    }
}

/// The global character set options, parsed.
pub struct CharSets {
    pub ident: CharSet,
    pub file_name: CharSet,
}

impl CharSets {
    /// Also puts 'isprint' in force for all character widths.
    pub fn new(options: &Options) -> CharSets {
        let parse =
            |option: super::options::Opt<Words>| CharSet::parse(&options.get(option)).unwrap_or_default();
        chars::set_width_rules(|rules| rules.printable = parse(opt::ISPRINT));
        CharSets { ident: parse(opt::ISIDENT), file_name: parse(opt::ISFNAME) }
    }
}
