//! Passive data: buffers, windows, tab pages, registers, marks, options and mappings.
//! Nothing here runs user code or shows anything.

pub mod autocommands;
pub mod buffer;
pub mod context;
pub mod display;
pub mod input;
pub mod navigation;
pub mod options;
mod slots;
pub mod tab;
pub mod terminal;
pub mod window;
pub mod workspace;

pub use buffer::Buffer;
use buffer::journals;
pub use context::{Context, Scoped};
use display::{diffs, floats, highlight, messages, overlays, property_types, spelling};
use input::{history, mappings, menus, mode, modifiers, pointer, redo, registers};
use navigation::{marks, quickfix, search};
use options::Scope;
pub use options::opt;
use slots::Slots;
pub use tab::Tab;
pub use window::Window;

use crate::base::id::{BufferId, TabId, WindowId};
use crate::engine::digraphs::Digraphs;
use crate::engine::script::Value;
use crate::engine::text::Text;

pub struct State {
    pub buffers: Slots<BufferId, Buffer>,
    /// The windows of all tab pages. Each shows a buffer that exists.
    pub windows: Slots<WindowId, Window>,
    pub tabs: Vec<Tab>,
    /// The index of the current tab page.
    pub tab_index: usize,
    /// The current window, which always exists.
    pub current: WindowId,
    pub options: options::GlobalOptions,
    pub char_sets: buffer::CharSets,
    context: Context,
    pub modifiers: modifiers::Modifiers,
    pub mode: mode::Mode,
    pub visual: Option<mode::Visual>,
    pub modal: mode::Modal,
    pub registers: registers::Registers,
    pub redo: redo::Redo,
    pub file_marks: marks::FileMarks,
    pub search: search::Search,
    pub histories: history::Histories,
    pub mappings: mappings::Mappings,
    /// 'langmap', parsed.
    pub langmap: std::collections::HashMap<char, char>,
    pub digraphs: Digraphs,
    pub sign_types: Vec<overlays::SignType>,
    pub completion: Option<overlays::Completion>,
    /// What `complete_add()` has been given.
    pub added_suggestions: Vec<Value>,
    /// When `complete_check()` starts telling the function that is running to stop.
    pub suggesting_until: Option<std::time::Instant>,
    pub error_lists: quickfix::Stacks,
    pub diffs: diffs::Diffs,
    pub spelling: spelling::Spelling,
    pub leader: Option<window::Leader>,
    pub messages: messages::Messages,
    pub highlights: highlight::Highlights,
    pub property_types: Vec<property_types::PropertyType>,
    pub last_listener: i64,
    pub redraw_listeners: Vec<display::listeners::RedrawListener>,
    /// The numbers that the buffers of closed popups had.
    pub spare_popup_buffers: Vec<BufferId>,
    pub floats: Vec<floats::Float>,
    pub autocommands: autocommands::Autocommands,
    pub workspace: workspace::Workspace,
    pub journals: journals::Journals,
    pub custom_lines: window::CustomLines,
    pub pointer: pointer::Pointer,
    pub menus: menus::Menus,
    pub option_notes: options::OptionNotes,
    /// `:syntime on`
    pub times_syntax: bool,
    /// Whether the front end is a window.
    pub has_gui: bool,
}

impl State {
    /// One tab page with one window on an empty buffer.
    pub fn new() -> State {
        let options = options::GlobalOptions::default();
        let (mut buffers, mut windows) = (Slots::default(), Slots::default());
        let buffer = buffers.add(|id| Buffer::new(id, options.locals(Scope::Buffer)));
        let current = windows.add(|id| Window::new(id, buffer, options.locals(Scope::Window)));
        State {
            buffers,
            windows,
            tabs: vec![Tab::new(TabId(1), current)],
            tab_index: 0,
            current,
            char_sets: buffer::CharSets::new(options.table(Scope::Global)),
            options,
            context: Context::empty(),
            modifiers: Default::default(),
            mode: Default::default(),
            visual: None,
            modal: Default::default(),
            registers: Default::default(),
            redo: Default::default(),
            file_marks: Default::default(),
            search: Default::default(),
            histories: Default::default(),
            mappings: Default::default(),
            langmap: Default::default(),
            digraphs: Default::default(),
            sign_types: Vec::new(),
            completion: None,
            added_suggestions: Vec::new(),
            suggesting_until: None,
            error_lists: Default::default(),
            diffs: Default::default(),
            spelling: Default::default(),
            leader: None,
            messages: Default::default(),
            property_types: Vec::new(),
            last_listener: 0,
            redraw_listeners: Vec::new(),
            spare_popup_buffers: Vec::new(),
            floats: Vec::new(),
            highlights: Default::default(),
            autocommands: Default::default(),
            workspace: Default::default(),
            journals: Default::default(),
            custom_lines: Default::default(),
            pointer: Default::default(),
            menus: Default::default(),
            option_notes: Default::default(),
            times_syntax: false,
            has_gui: false,
        }
    }

    #[inline]
    pub fn window(&self) -> &Window {
        &self.windows[self.current]
    }

    #[inline]
    pub fn window_mut(&mut self) -> &mut Window {
        &mut self.windows[self.current]
    }

    #[inline]
    pub fn buffer(&self) -> &Buffer {
        &self.buffers[self.window().buffer]
    }

    #[inline]
    pub fn buffer_mut(&mut self) -> &mut Buffer {
        &mut self.buffers[self.windows[self.current].buffer]
    }

    #[inline]
    pub fn text(&self) -> &Text {
        self.buffer().text()
    }

    pub fn tab(&self) -> &Tab {
        &self.tabs[self.tab_index]
    }

    pub fn tab_mut(&mut self) -> &mut Tab {
        &mut self.tabs[self.tab_index]
    }
}
