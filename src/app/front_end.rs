//! Choosing a front end, and the threads: the window has the main one, and the core its own.

use std::sync::{OnceLock, mpsc};

use super::arguments::{Arguments, Surface};
use crate::os::process::Detacher;
use crate::protocol::{FrontEnd, InputSender};
use crate::tui;

/// Scripts nest deeply. Only the pages that get used cost memory.
const CORE_STACK_BYTES: usize = 512 << 20;

type Opened = Result<Box<dyn FrontEnd>, String>;

/// The way to the main thread while it has no window to serve.
static MAIN_THREAD: OnceLock<mpsc::Sender<mpsc::Sender<Opened>>> = OnceLock::new();

/// Opens a window for a core that began without one (`:gui`).
pub fn open_window() -> Opened {
    let (reply, opened) = mpsc::channel();
    let _ = MAIN_THREAD.get().map(|main| main.send(reply));
    opened.recv().unwrap_or_else(|_| Err("E229: Cannot start the GUI".into()))
}

/// Runs `core`, which ends the process. There must be no other thread yet.
pub fn launch(
    arguments: Arguments,
    input: InputSender,
    core: impl FnOnce(Arguments, Box<dyn FrontEnd>) + Send + 'static,
) -> ! {
    let wants_window = match arguments.surface {
        _ if arguments.remote.has_no_front_end() => false,
        Surface::Any => !arguments.ex && window::has_display(),
        surface => surface == Surface::Window && !arguments.batch,
    };
    let opener = window::Opener::new(&arguments, input.clone());
    let opened = wants_window
        .then(|| opener.open(if arguments.foreground { Detacher::default() } else { Detacher::fork() }));
    let (mut display, front_end) =
        match opened.and_then(|opened| opened.map_err(|why| eprintln!("{why}")).ok()) {
            Some((display, front_end)) => (Some(display), front_end),
            None => (None, without_window(&arguments, input)),
        };
    let (requests, inbox) = mpsc::channel();
    MAIN_THREAD.get_or_init(|| requests);
    let thread =
        std::thread::Builder::new().name("core".into()).stack_size(CORE_STACK_BYTES).spawn(move || {
            // A panic has printed its message by now, and the main thread must not outlive the core.
            let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| core(arguments, front_end)));
            std::process::exit(101)
        });
    let thread = thread.unwrap_or_else(|error| {
        eprintln!("vigrid: cannot start a thread: {error}");
        std::process::exit(1)
    });
    while display.is_none()
        && let Ok(reply) = inbox.recv()
    {
        let _ = reply.send(opener.open(Detacher::default()).map(|(opened, front_end)| {
            display = Some(opened);
            front_end
        }));
    }
    drop(inbox);
    display.into_iter().for_each(window::Display::run);
    let _ = thread.join();
    std::process::exit(1)
}

fn without_window(arguments: &Arguments, input: InputSender) -> Box<dyn FrontEnd> {
    if arguments.batch || arguments.remote.has_no_front_end() {
        return Box::new(tui::Headless);
    }
    let term = arguments.term.clone().or_else(|| std::env::var("TERM").ok()).unwrap_or_default();
    window::with_clipboard(tui::Terminal::new(input, &term, arguments.text_on_stdin))
}

#[cfg(feature = "gui")]
mod window {
    use super::*;
    use crate::gui::{self, Placement, Renderer, WindowOptions};
    pub use crate::gui::{Display, has_display};

    pub struct Opener {
        renderer: Renderer,
        geometry: String,
        input: InputSender,
    }

    impl Opener {
        pub fn new(arguments: &Arguments, input: InputSender) -> Opener {
            let renderer = match arguments.renderer.as_deref() {
                Some("gpu") => Renderer::Gpu,
                Some(_) => Renderer::Cpu,
                None => Renderer::Auto,
            };
            Opener { renderer, geometry: arguments.geometry.clone().unwrap_or_default(), input }
        }

        pub fn open(&self, detacher: Detacher) -> Result<(Display, Box<dyn FrontEnd>), String> {
            let placement = Placement::parse(&self.geometry)
                .ok_or_else(|| format!("Invalid geometry: {}", self.geometry))?;
            let on_start = Box::new(|| detacher.detach());
            Display::open(WindowOptions { renderer: self.renderer, placement, on_start }, self.input.clone())
        }
    }

    pub fn with_clipboard(terminal: tui::Terminal) -> Box<dyn FrontEnd> {
        if has_display() { Box::new(gui::WithClipboard::new(terminal)) } else { Box::new(terminal) }
    }
}

#[cfg(not(feature = "gui"))]
mod window {
    use super::*;

    pub enum Display {}

    impl Display {
        pub fn run(self) {}
    }

    pub struct Opener;

    impl Opener {
        pub fn new(_: &Arguments, _: InputSender) -> Opener {
            Opener
        }

        pub fn open(&self, detacher: Detacher) -> Result<(Display, Box<dyn FrontEnd>), String> {
            drop(detacher);
            Err("E25: GUI cannot be used: Not enabled at compile time".into())
        }
    }

    pub fn has_display() -> bool {
        false
    }

    pub fn with_clipboard(terminal: tui::Terminal) -> Box<dyn FrontEnd> {
        Box::new(terminal)
    }
}
