//! The core thread's end of the window.

use std::sync::{Arc, Mutex, PoisonError, mpsc};

use winit::event_loop::EventLoopProxy;

use super::system::browse;
#[cfg(all(unix, not(target_os = "macos")))]
use super::system::dark_mode::DarkMode;
use crate::protocol::{Answer, Frame, FrontEnd, FrontEndKind, GridSize, Request};

/// What wakes the event loop.
pub enum Message {
    /// The [`FrameSlot`] was filled.
    Frame,
    Request(Request, mpsc::Sender<Answer>),
    ScreenReader(accesskit_winit::Event),
    /// Files, and where they fell in the window before scaling.
    #[cfg(all(unix, not(target_os = "macos")))]
    Dropped(Vec<std::path::PathBuf>, (f64, f64)),
}

impl From<accesskit_winit::Event> for Message {
    fn from(event: accesskit_winit::Event) -> Message {
        Message::ScreenReader(event)
    }
}

/// Holds the newest frame only, so that a slow window skips frames and never falls behind.
#[derive(Clone, Default)]
pub struct FrameSlot(Arc<Mutex<Option<Frame>>>);

impl FrameSlot {
    pub fn swap(&self, frame: Option<Frame>) -> Option<Frame> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), frame)
    }
}

pub struct Link {
    proxy: EventLoopProxy<Message>,
    frames: FrameSlot,
    size: GridSize,
    on_start: Option<Box<dyn FnOnce() + Send>>,
    /// Elsewhere the window knows.
    #[cfg(all(unix, not(target_os = "macos")))]
    dark_mode: Option<DarkMode>,
}

impl Link {
    pub fn new(proxy: EventLoopProxy<Message>, size: GridSize, on_start: Box<dyn FnOnce() + Send>) -> Link {
        Link {
            proxy,
            frames: FrameSlot::default(),
            size,
            on_start: Some(on_start),
            #[cfg(all(unix, not(target_os = "macos")))]
            dark_mode: None,
        }
    }

    #[cfg(all(unix, not(target_os = "macos")))]
    pub fn with_dark_mode(self, desktop: DarkMode) -> Link {
        Link { dark_mode: Some(desktop), ..self }
    }

    pub fn frames(&self) -> FrameSlot {
        self.frames.clone()
    }

    fn ask_window(&self, request: Request) -> Answer {
        let (reply, answer) = mpsc::channel();
        match self.proxy.send_event(Message::Request(request, reply)) {
            Ok(()) => answer.recv().unwrap_or(Answer::None),
            Err(_) => Answer::None,
        }
    }
}

impl FrontEnd for Link {
    fn kind(&self) -> FrontEndKind {
        FrontEndKind::Window
    }

    fn size(&self) -> GridSize {
        self.size
    }

    fn show(&mut self, frame: Frame) {
        if let Some(on_start) = self.on_start.take().filter(|_| !frame.settings.foreground) {
            on_start();
        }
        if self.frames.swap(Some(frame)).is_none() {
            // If the event loop has ended, `Input::End` is on its way.
            let _ = self.proxy.send_event(Message::Frame);
        }
    }

    fn request(&mut self, request: Request) -> Answer {
        match request {
            Request::Browse(wish) if browse::is_available() => {
                browse::pick(&wish).map_or(Answer::None, Answer::Path)
            }
            #[cfg(all(unix, not(target_os = "macos")))]
            Request::IsDark if let Some(desktop) = self.dark_mode.take() => {
                Answer::Number(desktop.at_start().into())
            }
            Request::Exit(status) => {
                self.ask_window(request);
                std::process::exit(status)
            }
            _ => self.ask_window(request),
        }
    }
}
