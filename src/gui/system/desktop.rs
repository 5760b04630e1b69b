//! What differs between X11 and Wayland on one side, and macOS and Windows on the other.

pub use platform::*;
use winit::window::{Window, WindowAttributes};

fn common_attributes() -> WindowAttributes {
    Window::default_attributes().with_title("vigrid").with_window_icon(crate::gui::font::application_icon())
}

#[cfg(all(unix, not(target_os = "macos")))]
mod platform {
    use winit::platform::x11::{WindowAttributesExtX11, WindowType};
    use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
    use winit::window::{Window, WindowAttributes};
    use x11rb::protocol::xproto::{ConnectionExt, KeyButMask};

    use crate::base::key::Mods;
    use crate::gui::draw::Point;

    pub const WHEEL_MAY_BE_BUTTONS: bool = true;

    /// The name is both the X11 class and the Wayland id, and matches the desktop entry.
    pub fn window_attributes() -> WindowAttributes {
        super::common_attributes().with_name("vigrid", "vigrid")
    }

    pub fn tear_off_attributes() -> WindowAttributes {
        window_attributes().with_x11_window_type(vec![WindowType::Utility])
    }

    /// Where the pointer is in the window, and the modifiers, also while another program has them.
    pub fn pointer_state(window: &Window) -> Option<(Point, Mods)> {
        let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else { return None };
        let (connection, _) = x11rb::connect(None).ok()?;
        let state = connection.query_pointer(handle.window as u32).ok()?.reply().ok()?;
        let mut mods = Mods::empty();
        mods.set(Mods::SHIFT, state.mask.contains(KeyButMask::SHIFT));
        mods.set(Mods::CTRL, state.mask.contains(KeyButMask::CONTROL));
        Some((Point { x: state.win_x.into(), y: state.win_y.into() }, mods))
    }

    /// With no server named, X11 composes by itself, and swallows a dead key even with CTRL held.
    /// winit composes as well, so such a method is of no use.
    pub fn has_input_method(window: &Window) -> bool {
        let server = std::env::var("XMODIFIERS").unwrap_or_default();
        !window.window_handle().is_ok_and(|handle| matches!(handle.as_raw(), RawWindowHandle::Xlib(_)))
            || !matches!(&*server, "" | "@im=" | "@im=none" | "@im=local")
    }
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
mod platform {
    use winit::window::{Window, WindowAttributes};

    use crate::base::key::Mods;
    use crate::gui::draw::Point;

    pub const WHEEL_MAY_BE_BUTTONS: bool = false;

    pub fn window_attributes() -> WindowAttributes {
        super::common_attributes()
    }

    pub fn tear_off_attributes() -> WindowAttributes {
        super::common_attributes()
    }

    #[cfg(target_os = "macos")]
    pub fn attach_menu(bar: &muda::Menu, _: &Window) {
        bar.init_for_nsapp();
    }

    #[cfg(windows)]
    pub fn attach_menu(bar: &muda::Menu, window: &Window) {
        // SAFETY: on Windows the id of a window is its handle.
        let _ = unsafe { bar.init_for_hwnd(u64::from(window.id()) as isize) };
    }

    #[cfg(target_os = "macos")]
    pub fn pointer_state(_: &Window) -> Option<(Point, Mods)> {
        None
    }

    #[cfg(windows)]
    pub fn pointer_state(window: &Window) -> Option<(Point, Mods)> {
        use windows::Win32::UI::Input::KeyboardAndMouse::{GetAsyncKeyState, VK_CONTROL, VK_SHIFT};
        let (mut at, corner) = (windows::Win32::Foundation::POINT::default(), window.inner_position().ok()?);
        // SAFETY: `at` is a valid place for the result, and the other calls take plain numbers.
        let held = unsafe {
            windows::Win32::UI::WindowsAndMessaging::GetCursorPos(&mut at).ok()?;
            [(VK_SHIFT, Mods::SHIFT), (VK_CONTROL, Mods::CTRL)]
                .into_iter()
                .filter(|it| GetAsyncKeyState(it.0.0.into()) < 0)
        };
        Some((Point { x: at.x - corner.x, y: at.y - corner.y }, held.map(|it| it.1).collect()))
    }

    pub fn has_input_method(_: &Window) -> bool {
        true
    }
}
