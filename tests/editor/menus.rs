//! Menus, as far as they need no window.

use crate::{Sandbox, leaves};

#[test]
fn a_tool_tells_which_icon_it_has() {
    leaves("amenu ToolBar.BuiltIn22 x", "menu_info('ToolBar.BuiltIn22').iconidx", "22");
}

#[test]
fn a_pop_up_menu_is_drawn_in_the_text() {
    let script = "nnoremenu ]Few.One :let picked = 1<CR>\nnnoremenu ]Few.Two :let picked = 2<CR>
        call feedkeys(\":popup ]Few\\<CR>jj\\<CR>\", 'tx')";
    assert_eq!(Sandbox::default().after(script, "picked"), "2");
}

#[test]
fn a_macro_recorded_in_gvim_keeps_its_modifiers() {
    leaves("nnoremap <C-L> ix<Esc>\nlet @q = \"\\x9b\\xfc\\x04L\"\nnormal @q", "getline(1)", "'x'");
}
