//! The event loop's state: the main window and all that is open in it.

mod keys;
mod paint;
mod pointer;
mod requests;
mod sizing;
mod tear_off;
mod timers;

use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;

use tear_off::TearOff;
use timers::{Timer, Timers};
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::{Window, WindowId};

use super::chrome::menu::OpenMenu;
use super::chrome::{Hit, Layout};
use super::dialog::Dialog;
use super::draw::{Gpu, Rect, Surface};
use super::font::{Library, Typesetter};
use super::grid::GridView;
use super::link::{FrameSlot, Message};
use super::system::clipboard::Clipboard;
use super::system::desktop;
use super::system::placement::Placement;
use crate::base::key::Mods;
use crate::protocol::{Answer, Frame, GridSize, Input, InputSender, MenuPath};

/// What is under way before the event loop runs.
pub struct Start {
    pub input: InputSender,
    pub proxy: EventLoopProxy<Message>,
    pub frames: FrameSlot,
    pub placement: Placement,
    pub fonts: JoinHandle<Library>,
    pub gpu: Option<JoinHandle<Option<Gpu>>>,
}

pub struct Shell {
    input: InputSender,
    start: Option<Start>,
    main: Option<MainWindow>,
    /// What came before the system allowed a window.
    early: Vec<Message>,
}

impl Shell {
    pub fn new(start: Start) -> Shell {
        Shell { input: start.input.clone(), start: Some(start), main: None, early: Vec::new() }
    }

    pub fn report_end(&self) {
        self.input.send(Input::End);
    }
}

impl ApplicationHandler<Message> for Shell {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.start.take().map(|start| MainWindow::new(event_loop, start)) {
            Some(Ok(main)) => self.main = Some(main),
            Some(Err(error)) => {
                eprintln!("vigrid: cannot open a window: {error}");
                return event_loop.exit();
            }
            None => return,
        }
        for message in std::mem::take(&mut self.early) {
            self.user_event(event_loop, message);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, message: Message) {
        match &mut self.main {
            Some(main) => main.message(message),
            None => self.early.push(message),
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        match &mut self.main {
            Some(main) if main.window.id() == id => main.event(event),
            Some(main) => main.tear_off_event(id, &event),
            None => {}
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (Some(main), DeviceEvent::Button { button: 4..=7, state }) = (&mut self.main, event) {
            main.pointer.wheel_released = !state.is_pressed() && desktop::WHEEL_MAY_BE_BUTTONS;
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(main) = &mut self.main {
            main.settle(event_loop);
            event_loop.set_control_flow(main.timers.next().map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        }
    }
}

struct MainWindow {
    input: InputSender,
    frames: FrameSlot,
    frame: Frame,
    window: Arc<Window>,
    surface: Surface,
    screen_reader: accesskit_winit::Adapter,
    #[cfg(any(windows, target_os = "macos"))]
    native_menu: super::system::native_menu::NativeMenu,
    clipboard: Clipboard,
    fonts: Typesetter,
    grid_view: GridView,
    layout: Layout,
    /// The size of the grid that the core and the window have agreed on.
    grid: GridSize,
    bounds: Rect,
    placement: Placement,
    hits: Vec<Hit>,
    visible: bool,
    focused: bool,
    /// Whether something may look different from the last painting.
    dirty: bool,
    /// Off during the dark half of a blink.
    cursor_lit: bool,
    flashing: bool,
    mods: Mods,
    typing: keys::Typing,
    pointer: pointer::PointerState,
    menu: Option<OpenMenu>,
    /// The tip of the selected menu item, as last told to the core.
    menu_tip: String,
    dialog: Option<Dialog>,
    /// The core waits on this while a modal dialog is open.
    reply: Option<mpsc::Sender<Answer>>,
    tear_offs: Vec<TearOff>,
    menus_to_tear: Vec<MenuPath>,
    dropped: Vec<PathBuf>,
    timers: Timers,
}

impl MainWindow {
    fn new(event_loop: &ActiveEventLoop, start: Start) -> Result<MainWindow, String> {
        // The window stays hidden until the first frame, so that it never shows empty.
        let attributes = desktop::window_attributes().with_visible(false);
        let window = Arc::new(event_loop.create_window(attributes).map_err(|error| error.to_string())?);
        let screen_reader = accesskit_winit::Adapter::with_event_loop_proxy(event_loop, &window, start.proxy);
        let surface = Surface::new(window.clone(), start.gpu.and_then(|gpu| gpu.join().ok().flatten()))?;
        let fonts = Typesetter::new(start.fonts.join().unwrap_or_else(|_| Library::with(Default::default())));
        let frame = Frame::default();
        Ok(MainWindow {
            #[cfg(any(windows, target_os = "macos"))]
            native_menu: super::system::native_menu::NativeMenu::new(&window, start.input.clone()),
            input: start.input,
            frames: start.frames,
            layout: Layout::new(&frame.chrome, fonts.cell, 1.0),
            frame,
            window,
            surface,
            screen_reader,
            clipboard: Clipboard::default(),
            fonts,
            grid_view: GridView::default(),
            grid: start.placement.grid(),
            bounds: Rect::default(),
            placement: start.placement,
            hits: Vec::new(),
            visible: false,
            focused: true,
            dirty: false,
            cursor_lit: true,
            flashing: false,
            mods: Mods::empty(),
            typing: keys::Typing::default(),
            pointer: pointer::PointerState::default(),
            menu: None,
            menu_tip: String::new(),
            dialog: None,
            reply: None,
            tear_offs: Vec::new(),
            menus_to_tear: Vec::new(),
            dropped: Vec::new(),
            timers: Timers::default(),
        })
    }

    fn message(&mut self, message: Message) {
        self.dirty = true;
        match message {
            Message::Frame => self.take_frame(),
            Message::Request(request, reply) => self.serve(request, reply),
            #[cfg(all(unix, not(target_os = "macos")))]
            Message::Dropped(files, (x, y)) => {
                let at = winit::dpi::LogicalPosition::new(x, y).to_physical(self.window.scale_factor());
                (self.dropped, self.pointer.position) = (files, super::draw::Point { x: at.x, y: at.y });
            }
            Message::ScreenReader(event) => self.screen_reader_event(event.window_event),
        }
    }

    fn take_frame(&mut self) {
        let Some(frame) = self.frames.swap(None) else { return };
        let old = std::mem::replace(&mut self.frame, frame);
        #[cfg(any(windows, target_os = "macos"))]
        self.native_menu.follow(&mut self.frame.chrome);
        if old.title != self.frame.title && !self.frame.title.is_empty() {
            self.window.set_title(&self.frame.title.replace(char::is_control, " "));
        }
        if old.cursor != self.frame.cursor {
            self.restart_blink();
        }
        if !self.visible {
            self.show_window();
        }
    }

    fn event(&mut self, event: WindowEvent) {
        self.screen_reader.process_event(&self.window, &event);
        match event {
            WindowEvent::RedrawRequested => self.surface.invalidate(),
            WindowEvent::Resized(_) => self.resized(),
            WindowEvent::ScaleFactorChanged { .. } => {}
            WindowEvent::CloseRequested => {
                self.close_dialog(Answer::None);
                self.input.send(Input::Close);
            }
            WindowEvent::ThemeChanged(theme) => {
                self.input.send(Input::Dark(theme == winit::window::Theme::Dark))
            }
            WindowEvent::Focused(focused) => self.set_focus(focused),
            WindowEvent::ModifiersChanged(modifiers) => self.mods = super::keyboard::mods(modifiers.state()),
            // Gaining the focus brings synthetic presses of the keys that are down.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                return self.key_pressed(&event);
            }
            WindowEvent::Ime(event) => self.input_method(event),
            WindowEvent::CursorMoved { position, .. } => return self.pointer_moved(position),
            WindowEvent::CursorLeft { .. } => self.pointer_left(),
            WindowEvent::MouseInput { state, button, .. } => self.button_changed(button, state),
            WindowEvent::MouseWheel { delta, .. } => self.wheel_turned(delta),
            WindowEvent::DroppedFile(path) => self.dropped.push(path),
            _ => return,
        }
        self.dirty = true;
    }

    fn set_focus(&mut self, focused: bool) {
        if std::mem::replace(&mut self.focused, focused) != focused {
            self.input.send(Input::Focus(focused));
        }
        self.menu.take_if(|_| !focused);
        self.restart_blink();
    }

    /// Does what was put off until the events ran out.
    fn settle(&mut self, event_loop: &ActiveEventLoop) {
        while let Some(timer) = self.timers.take_due() {
            self.dirty = true;
            match timer {
                Timer::Blink => self.blink(),
                Timer::Flash => self.flashing = false,
                Timer::Tooltip => self.pointer.resting = true,
                Timer::Repeat => self.repeat_held(),
                Timer::Resize => self.adopt_window_size(),
            }
        }
        if !self.dropped.is_empty() {
            self.deliver_drop();
        }
        if self.visible && std::mem::take(&mut self.dirty) {
            self.open_tear_offs(event_loop);
            self.paint();
            self.report_menu_tip();
        }
    }
}
