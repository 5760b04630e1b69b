//! What is drawn: filler in diff mode, popups, highlighting and prompts.

use crate::{Sandbox, leaves};

/// An expression for the start of a row of the screen.
fn row(number: &str, cells: usize) -> String {
    format!("range(1, {cells})->map('screenstring({number}, v:val)')->join('')->trim(' ', 2)")
}

/// The left window lacks lines 3 to 5 of the right one.
const DIFF: &str = "set diffopt+=context:99\ncall setline(1, range(1, 60))\ndiffthis\n\
                    vnew\ncall setline(1, [1, 2] + range(6, 60))\ndiffthis\n12\nredraw";

#[test]
fn filler_scrolls_row_by_row_and_the_other_window_stays_level() {
    let view = "[line('w0'), winsaveview().topfill, line('w0', win_getid(2))]";
    for (keys, wanted) in
        [("2\\<C-E>", "[3, 3, 3]"), ("4\\<C-E>", "[3, 1, 5]"), ("6\\<C-E>2\\<C-Y>", "[3, 1, 5]")]
    {
        leaves(&format!("{DIFF}\ncall feedkeys(\"{keys}\", 'tx')"), view, wanted);
    }
}

#[test]
fn a_saved_view_has_the_filler() {
    leaves(
        &format!("{DIFF}\ncall winrestview(#{{lnum: 9, topline: 3, topfill: 2}})\nredraw"),
        "winline()",
        "9",
    );
}

#[test]
fn echowindow_collects_lines_in_a_popup() {
    let script = "echowindow 'one'\nechowindow 'two' 2\nredraw";
    leaves(script, "getbufline(winbufnr(popup_findecho()), 1, '$')", "['one', 'two 2']");
    leaves(script, &row("&lines - 1", 8), "'two 2'");
}

#[test]
fn a_popup_is_as_wide_as_the_lines_that_it_shows() {
    let script = "let id = popup_create(['a', 'bbb', repeat('c', 20)], #{maxheight: 2})\nredraw";
    leaves(script, "popup_getpos(id).core_width", "3");
}

#[test]
fn a_wide_character_that_does_not_fit_makes_a_popup_taller() {
    leaves("let id = popup_create('a你好', #{maxwidth: 2})\nredraw", "popup_getpos(id).core_height", "3");
}

#[test]
fn the_older_of_two_popups_is_on_top() {
    let script = "call popup_create('old', #{line: 2, col: 1})\ncall popup_create('newer', #{line: 2, col: 1})\nredraw";
    leaves(script, &row("2", 5), "'older'");
}

#[test]
fn cursorlineopt_can_mark_one_row_of_a_long_line() {
    let script =
        "call setline(1, repeat('x', 100))\nset cursorline cursorlineopt=screenline\nnormal $\nredraw";
    leaves(script, "[screenattr(1, 1) == 0, screenattr(2, 1) == 0]", "[1, 0]");
}

#[test]
fn a_carriage_return_in_a_mac_file_shows_as_a_newline() {
    leaves("set fileformat=mac\ncall setline(1, \"a\\r\")\nredraw", &row("1", 3), "'a^J'");
}

#[test]
fn one_answer_saves_or_drops_all_changes() {
    for (answer, wanted) in [('A', "new\n"), ('D', "old\n")] {
        let sandbox = Sandbox::default();
        sandbox.write("one", "old\n").write("two", "old\n");
        sandbox.types(&["-o", "one", "two"], &format!(":windo s/old/new\r:confirm qall\r{answer}"));
        assert_eq!([sandbox.read("one"), sandbox.read("two")], [wanted; 2]);
    }
}

#[test]
fn a_command_line_longer_than_the_screen_asks_for_no_key() {
    let sandbox = Sandbox::default();
    sandbox.write("text", "one\ntwo\n");
    // At a prompt, Enter would only dismiss it.
    sandbox.types(&["text"], &format!(":let x = '{}'\r\rdd:wq\r", "x".repeat(100)));
    assert_eq!(sandbox.read("text"), "one\n");
}

#[test]
fn the_last_long_output_can_be_shown_again() {
    let sandbox = Sandbox::default();
    sandbox.write("text", "one\ntwo\n");
    sandbox.types(&["text"], ":echo \"a\\nb\"\r\rg<\rdd:wq\r");
    assert_eq!(sandbox.read("text"), "two\n");
}

#[test]
fn a_long_line_is_laid_out_anew_after_an_edit_or_a_change_of_width() {
    let script = "call setline(1, repeat('aé漢', 9000) .. 'Z')\nnormal! $\nredraw";
    let under_cursor = "[virtcol('.'), wincol(), screenstring(winline(), wincol())]";
    for (change, wanted) in [
        ("", "[36001, 1, 'Z']"),
        ("normal! 0iabcd", "[36005, 5, 'Z']"),
        ("40vsplit\nnormal! 0iabcdabcd", "[36009, 9, 'Z']"),
    ] {
        leaves(&format!("{script}\n{change}\nnormal! $\nredraw"), under_cursor, wanted);
    }
}

#[test]
fn lines_that_were_shown_follow_the_options_that_shape_them() {
    let script = "call setline(1, \"a\\tb\")\nredraw";
    for (change, wanted) in
        [("set tabstop=2", "'a b'"), ("set list", "'a^Ib$'"), ("set number", "'  1 a       b'")]
    {
        leaves(&format!("{script}\n{change}\nredraw"), &row("1", 20), wanted);
    }
}

#[test]
fn a_separator_goes_on_past_a_status_line_that_ends_at_it() {
    leaves("vsplit\nsplit\nredraw", "[screenstring(12, 41), screenstring(23, 41)]", "['|', ' ']");
}

#[test]
fn a_tab_in_a_wrapped_row_ends_at_a_stop_of_the_screen() {
    let script = "set showbreak=+++\ncall setline(1, repeat('a', 81) .. \"\\tb\")\nredraw";
    leaves(script, &row("2", 12), "'+++a    b'");
}

#[test]
fn a_popup_can_cover_the_last_row() {
    leaves("call popup_create('here', #{line: &lines, col: 1})\nredraw", &row("&lines", 4), "'here'");
}

#[test]
fn a_message_wipes_the_ruler_until_the_next_redraw() {
    leaves("set ruler\nredraw\necho 'note'", &row("&lines", 80), "'note'");
    leaves("set ruler\necho 'note'", &row("&lines", 80), "'note'");
}
