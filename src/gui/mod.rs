//! The window. It runs on the main thread, knows nothing about editing, and is the same to the
//! core as any other front end.

mod chrome;
mod dialog;
mod draw;
mod font;
mod grid;
mod keyboard;
mod link;
mod shell;
mod system;

use link::{Link, Message};
use shell::Shell;
pub use system::clipboard::{HOLD_FLAG, WithClipboard, hold_clipboard};
pub use system::placement::Placement;
use winit::event_loop::EventLoop;

use crate::protocol::{FrontEnd, InputSender};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Renderer {
    /// The GPU if there is a hardware one.
    #[default]
    Auto,
    Gpu,
    Cpu,
}

pub struct WindowOptions {
    pub renderer: Renderer,
    /// What `-geometry` gave.
    pub placement: Placement,
    /// Called once the start-up files have run.
    pub on_start: Box<dyn FnOnce() + Send>,
}

/// Whether there is a display to try.
pub fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}

/// A connection to the display, with no window showing yet.
pub struct Display {
    event_loop: EventLoop<Message>,
    shell: Shell,
}

impl Display {
    /// Must be called on the main thread, and only once. Also gives the core's end.
    pub fn open(options: WindowOptions, input: InputSender) -> Result<(Display, Box<dyn FrontEnd>), String> {
        system::libraries::check()?;
        let fonts = std::thread::spawn(font::Library::load);
        #[cfg(all(unix, not(target_os = "macos")))]
        let dark_mode = system::dark_mode::DarkMode::watch(input.clone());
        let event_loop =
            EventLoop::with_user_event().build().map_err(|_| "E233: Cannot open display".to_owned())?;
        let (renderer, display) = (options.renderer, event_loop.owned_display_handle());
        let gpu = (renderer == Renderer::Gpu || renderer == Renderer::Auto && draw::has_hardware_gpu()).then(
            || {
                std::thread::spawn(move || {
                    draw::Gpu::open(display).filter(|gpu| renderer == Renderer::Gpu || gpu.is_hardware())
                })
            },
        );
        #[cfg(all(unix, not(target_os = "macos")))]
        {
            let proxy = event_loop.create_proxy();
            let deliver = move |files, place| drop(proxy.send_event(Message::Dropped(files, place)));
            system::wayland_drops::watch(event_loop.owned_display_handle(), Box::new(deliver));
        }
        let placement = options.placement.or(Placement::remembered());
        let link = Link::new(event_loop.create_proxy(), placement.grid(), options.on_start);
        #[cfg(all(unix, not(target_os = "macos")))]
        let link = link.with_dark_mode(dark_mode);
        let shell = Shell::new(shell::Start {
            input,
            proxy: event_loop.create_proxy(),
            frames: link.frames(),
            placement,
            fonts,
            gpu,
        });
        Ok((Display { event_loop, shell }, Box::new(WithClipboard::new(link))))
    }

    /// Serves the window. It returns only when the display is lost.
    pub fn run(mut self) {
        // However the loop ends, the core is told, so that it can keep the user's changes.
        let _ = self.event_loop.run_app(&mut self.shell);
        self.shell.report_end();
    }
}
