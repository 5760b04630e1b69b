//! The colours of the chrome. They are tints of the text's background, so they suit any scheme.

use crate::gui::draw::Color;
use crate::protocol::Rgb;

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    /// The background of the text.
    pub page: Color,
    pub bar: Color,
    /// Menus and dialogs.
    pub panel: Color,
    pub field: Color,
    pub line: Color,
    pub hover: Color,
    pub pressed: Color,
    pub text: Color,
    pub faint: Color,
    pub disabled: Color,
    pub accent: Color,
    pub on_accent: Color,
    pub shadow: Color,
    /// For marks on the page, such as a scrollbar's thumb.
    pub on_page: Color,
}

impl Theme {
    pub fn new(page: Rgb, force_dark: bool) -> Theme {
        let (black, white) = (Color::hex(0), Color::hex(0xffffff));
        let dark = force_dark || page.is_dark();
        let base = if dark == page.is_dark() { page.into() } else { Color::hex(0x1e2024) };
        let (text, contrast) =
            if dark { (Color::hex(0xe8eaed), white) } else { (Color::hex(0x22262b), black) };
        let bar = if dark { base.mix(Color::hex(0xc8d0e0), 9) } else { base.mix(Color::hex(0x304060), 5) };
        Theme {
            page: page.into(),
            bar,
            panel: if dark { base.mix(Color::hex(0xc8d0e0), 14) } else { base.mix(white, 70) },
            field: if dark { base } else { white },
            line: bar.mix(contrast, 13),
            hover: contrast.with_alpha(20),
            pressed: contrast.with_alpha(38),
            text,
            faint: text.mix(bar, 36),
            disabled: text.mix(bar, 62),
            accent: Color::hex(if dark { 0x2f8f6f } else { 0x13795b }),
            on_accent: white,
            shadow: black.with_alpha(if dark { 120 } else { 50 }),
            on_page: if page.is_dark() { white } else { black },
        }
    }
}
