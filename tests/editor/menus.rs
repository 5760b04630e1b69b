//! Menus, as far as they need no window.

use crate::{Sandbox, leaves};

#[test]
fn special_makes_notation_work_whatever_cpoptions_says() {
    leaves("set cpo+=<\nnmenu <special> A.B ia<Tab>b<Esc>\nemenu A.B", "getline(1) == \"a\\tb\"", "1");
}

#[test]
fn a_tool_tells_which_icon_it_has() {
    leaves("amenu ToolBar.BuiltIn22 x", "menu_info('ToolBar.BuiltIn22').iconidx", "22");
}

#[test]
fn the_window_toolbar_takes_a_row() {
    let script = "let before = winheight(0)\nnnoremenu WinBar.Go x";
    leaves(script, "[before - winheight(0), getwininfo()[0].winbar]", "[1, 1]");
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
