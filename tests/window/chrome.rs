//! Menus, toolbar, tab bar, scrollbars, dialogs and the mouse.

use crate::desktop::Desktop;

const ACCENT: u32 = 0x13795b;
/// One menu and one tool, so that their places are known.
const MENUS: &str = "set guioptions+=M
    amenu &Test.&One :call writefile(['one'], 'picked')<CR>
    amenu &Test.&More.T&wo :call writefile(['two'], 'picked')<CR>
    amenu ToolBar.Save :call writefile(['tool'], 'picked')<CR>";
const BARE: &str = "set guioptions=Mr";

/// The middle of a cell, in a window with no bars above the text.
fn cell(row: usize, col: usize) -> (usize, usize) {
    (3 + col * 9 + 4, 3 + row * 18 + 9)
}

#[test]
fn a_menu_item_is_picked_with_the_mouse() {
    let desktop = Desktop::editing("", MENUS, &[]);
    let closed = desktop.picture();
    desktop.click(20, 15);
    desktop.expect_picture("the menu", |picture| {
        picture.pixels[60 * picture.width..][..200] != closed.pixels[60 * closed.width..][..200]
    });
    desktop.click(60, 61);
    desktop.expect_file("picked", "one\n");
}

#[test]
fn a_menu_item_is_picked_with_keys_also_in_insert_mode() {
    let desktop = Desktop::editing("", MENUS, &[]);
    desktop.xdotool("key i a alt+t m w b");
    desktop.expect_file("picked", "two\n");
    assert_eq!(desktop.value("getline(1)"), "ab");
}

#[test]
fn a_tool_is_clicked() {
    let desktop = Desktop::editing("", MENUS, &[]);
    desktop.click(22, 47);
    desktop.expect_file("picked", "tool\n");
}

#[test]
fn a_menu_is_torn_off_and_used() {
    let mut desktop = Desktop::editing("", MENUS, &[]);
    desktop.xdotool("key alt+t");
    desktop.expect_picture("the menu", |picture| picture.count(ACCENT) > 1000);
    desktop.click(60, 41);
    desktop.window = desktop.find_window("^Test$");
    desktop.point(50, 18);
    desktop.expect_picture("the item under the pointer", |picture| picture.count(ACCENT) > 1000);
    desktop.xdotool("click 1");
    desktop.expect_file("picked", "one\n");
}

#[test]
fn the_palette_runs_a_menu_item() {
    let desktop = Desktop::editing("", MENUS, &[]);
    desktop.xdotool("key ctrl+shift+p");
    desktop.expect_picture("the palette", |picture| picture.count(ACCENT) > 1000);
    desktop.types("more two\r");
    desktop.expect_file("picked", "two\n");
}

#[test]
fn the_scrollbar_and_the_wheel_scroll() {
    let desktop = Desktop::editing(&"line\n".repeat(500), BARE, &[]);
    desktop.point(100, 100);
    desktop.xdotool("click 5");
    assert_eq!(desktop.value("line('w0')"), "4");
    let right = desktop.picture().width - 6;
    desktop.point(right, 20);
    desktop.xdotool("mousedown 1 mousemove_relative 0 600 mouseup 1");
    assert_eq!(desktop.value("line('w0')"), "500");
}

#[test]
fn clicks_and_drags_select() {
    let desktop = Desktop::editing("one two three\nfour five\n", BARE, &[]);
    let (x, y) = cell(0, 4);
    desktop.point(x, y);
    desktop.xdotool("mousedown 1 mousemove_relative -- -18 18 mouseup 1 key y");
    assert_eq!(desktop.value("strtrans(@0)"), "two three^@fou");
    let (x, y) = cell(1, 6);
    desktop.point(x, y);
    desktop.xdotool("click --repeat 2 --delay 20 1 key y");
    assert_eq!(desktop.value("@0"), "five");
}

#[test]
fn a_status_line_is_dragged() {
    let desktop = Desktop::editing("", BARE, &["-c", "split"]);
    let (x, y) = cell(11, 20);
    desktop.point(x, y);
    desktop.xdotool("mousedown 1 mousemove_relative 0 54 mouseup 1");
    assert_eq!(desktop.value("winheight(1)"), "14");
}

#[test]
fn the_tab_bar_selects_and_closes() {
    let desktop = Desktop::editing("", "set guioptions=Me", &["-p", "second", "third"]);
    desktop.click(260, 18);
    assert_eq!(desktop.value("bufname()"), "second");
    desktop.click(370, 18);
    assert_eq!(desktop.value("tabpagenr('$') .. bufname()"), "2third");
}

#[test]
fn closing_the_window_asks_about_changes() {
    let mut desktop = Desktop::editing("old\n", "", &[]);
    let ask = |desktop: &Desktop| {
        desktop.ask_to_close();
        desktop.expect_picture("the question", |picture| picture.count(ACCENT) > 1000);
    };
    desktop.types("Cnew");
    ask(&desktop);
    desktop.xdotool("key Escape");
    assert_eq!(desktop.value("getline(1) .. &modified"), "new1");
    ask(&desktop);
    desktop.xdotool("key Return");
    assert_eq!(desktop.editor.as_mut().unwrap().status(), Some(0));
    desktop.expect_file("text", "new\n");
}

#[test]
fn the_drawn_picker_opens_a_file_with_an_awkward_name() {
    let desktop = Desktop::editing("", "", &[]);
    desktop.write("+a %|b", "found\n");
    desktop.types(":browse edit\r");
    desktop.expect_picture("the picker", |picture| picture.count(ACCENT) > 1000);
    desktop.types("%|b\r");
    assert_eq!(desktop.value("getline(1)"), "found");
}

#[test]
fn the_replace_dialog_takes_text_literally() {
    let desktop = Desktop::editing("a.c abc a.c\n", "", &[]);
    desktop.types(":promptrepl a.c\r");
    desktop.expect_picture("the dialog", |picture| picture.count(ACCENT) > 1000);
    desktop.types("\t&/|");
    desktop.xdotool("key alt+a Escape");
    assert_eq!(desktop.value("getline(1)"), "&/| abc &/|");
}

#[test]
fn a_button_of_the_window_toolbar_is_clicked() {
    let button = "nnoremenu WinBar.Run :call writefile(['bar'], 'picked')<CR>";
    let desktop = Desktop::editing("", BARE, &["-c", button]);
    let (x, y) = cell(0, 2);
    desktop.click(x, y);
    desktop.expect_file("picked", "bar\n");
}

#[test]
fn a_resting_pointer_asks_for_a_balloon() {
    let vimrc = format!(
        "{BARE} ballooneval balloondelay=50 balloonexpr=Tip()
        function Tip()
            call writefile([v:beval_text], 'asked')
            return 'a tip'
        endfunction"
    );
    let desktop = Desktop::editing("one two\n", &vimrc, &[]);
    let (x, y) = cell(0, 5);
    desktop.point(x, y);
    desktop.expect_file("asked", "two\n");
}

#[test]
fn any_text_on_the_screen_can_be_selected_from_the_command_line() {
    let desktop = Desktop::editing("one two three\n", BARE, &[]);
    desktop.types(":");
    let (x, y) = cell(0, 5);
    desktop.point(x, y);
    desktop.xdotool("click --repeat 2 --delay 20 1 key ctrl+y");
    assert_eq!(desktop.value("@+"), "two");
}

#[test]
fn control_shift_v_spells_out_a_key() {
    let desktop = Desktop::editing("", BARE, &[]);
    desktop.types(":call feedkeys(\"i\\<*C-S-V>\\<*C-I>\", 'tx')\r");
    assert_eq!(desktop.value("getline(1)"), "<C-I>");
}
