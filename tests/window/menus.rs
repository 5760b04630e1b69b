//! The default menus.

use crate::desktop::Desktop;

#[test]
fn a_file_is_reopened_in_another_encoding() {
    let desktop = Desktop::editing("", "", &[]);
    std::fs::write(desktop.path("text"), b"\xcc\xe8\xf0\n").unwrap();
    desktop.xdotool("key alt+f e c");
    assert_eq!(desktop.value("getline(1) .. &fileencoding"), "Мирcp1251");
}

#[test]
fn the_file_is_printed() {
    let desktop =
        Desktop::editing("some text\n", "set printexpr=writefile(readfile(v:fname_in)[:0],'printed')", &[]);
    desktop.xdotool("key alt+f i");
    desktop.expect_file("printed", "%!PS-Adobe-3.0\n");
}

#[test]
fn the_right_button_offers_spellings_for_a_wrong_word_only() {
    let desktop =
        Desktop::editing("the wrod's end\n", "set guioptions= spell spellsuggest=file:spellings", &[]);
    desktop.write("spellings", "wrod's/word's\n");
    let right_click = |col: usize| {
        let closed = desktop.picture();
        desktop.point(3 + col * 9 + 4, 12);
        desktop.xdotool("click 3");
        desktop.expect_picture("the menu", |open| {
            open.pixels[60 * open.width..][..200] != closed.pixels[60 * open.width..][..200]
        });
    };
    right_click(1);
    assert_eq!(desktop.value("menu_info('PopUp').submenus[0]"), "Undo");
    right_click(6);
    desktop.xdotool("key s Return");
    assert_eq!(desktop.value("getline(1)"), "the word's end");
}

#[test]
fn loading_them_leaves_no_error_and_help_is_not_a_recent_file() {
    let desktop = Desktop::editing("", "", &["-c", "help"]);
    assert_eq!(desktop.value("v:errmsg .. join(menu_info('File.Open Recent').submenus)"), "~/text");
}
