//! Modifiers, layouts, shortcuts and input methods.

use std::process::Stdio;

use x11rb::protocol::xproto::ConnectionExt;

use crate::desktop::{Desktop, EDITOR, Process, wait_for};

fn noting(mode: &str, keys: &[&str]) -> String {
    let define = |key: &&str| {
        format!("{mode}noremap {key} <Cmd>let g:hits .= '{} '<CR>\n", key.replace(['<', '>'], ""))
    };
    format!("let g:hits = ''\n{}", keys.iter().map(define).collect::<String>())
}

#[test]
fn keys_with_modifiers_have_mappings_of_their_own() {
    let desktop =
        Desktop::editing("", &noting("n", &["<C-S-G>", "<C-G>", "<Tab>", "<C-I>", "<C-M>", "<CR>"]), &[]);
    desktop.xdotool("key ctrl+shift+g ctrl+g Tab ctrl+i ctrl+m Return");
    assert_eq!(desktop.value("g:hits"), "C-S-G C-G Tab C-I C-M CR ");
}

#[test]
fn a_mapping_takes_no_other_key() {
    let desktop = Desktop::editing("", &noting("i", &["<M-i>", "<C-I>"]), &[]);
    assert!(desktop.command("setxkbmap").arg("fr").status().unwrap().success());
    desktop.xdotool("key i eacute Tab alt+i ctrl+i Escape colon w Return");
    desktop.expect_file("text", "é\t\n");
}

#[test]
fn a_mapping_wins_over_each_shortcut() {
    let keys = ["<C-S-P>", "<C-S-V>", "<S-F10>", "<C-ScrollWheelUp>"];
    let desktop = Desktop::editing("", &noting("n", &keys), &[]);
    desktop.point(200, 200);
    desktop.xdotool("key ctrl+shift+p ctrl+shift+v shift+F10 keydown ctrl click 4 keyup ctrl");
    assert!(desktop.value("g:hits .. &guifont").starts_with("C-S-P C-S-V S-F10 C-ScrollWheelUp "));
}

#[test]
fn a_mapping_without_shift_leaves_the_shortcut_alone() {
    let desktop = Desktop::editing("", &noting("i", &["<C-V>"]), &[]);
    desktop.types(":let @+ = 'copied'\ri");
    desktop.xdotool("key ctrl+shift+v");
    assert_eq!(desktop.value("g:hits .. getline(1)"), "copied");
}

/// The numbers are those of keys: 34 and 35 are right of P, and 108 is AltGr.
#[test]
fn control_with_a_sign_does_what_gvim_does_on_european_layouts() {
    let vimrc = "inoremap <C-]> close\ninoremap <C-_> under\nautocmd InsertLeave * write";
    for (layout, keys) in [
        ("fr", "ctrl+35 ctrl+15 ctrl+34"),
        ("de", "ctrl+108+18 ctrl+61 ctrl+34"),
        ("us", "ctrl+5 ctrl+7 ctrl+3"),
    ] {
        let desktop = Desktop::editing("", vimrc, &[]);
        assert!(desktop.command("setxkbmap").arg(layout).status().unwrap().success());
        let before = desktop.picture();
        desktop.xdotool("key i");
        desktop.expect_picture("Insert mode", |picture| *picture != before);
        desktop.xdotool(&format!("key {keys}"));
        desktop.expect_file("text", "closeunder\n");
        // A dead key must not wait to put its accent on the next one.
        desktop.xdotool("key a a Escape");
        desktop.expect_file("text", "closeundera\n");
    }
}

#[test]
fn an_input_method_works_in_select_mode_and_in_a_terminal() {
    for (command, ending, file) in [
        ("startinsert", "Escape", "text"),
        ("call feedkeys('gH')", "Escape", "text"),
        ("terminal ++curwin tee heard", "Return", "heard"),
    ] {
        let mut desktop = Desktop::new();
        // The method serves only a locale that has a language.
        std::os::unix::fs::symlink("/usr/lib/locale/C.utf8", desktop.path("en_US.UTF-8")).unwrap();
        let (mut method, mut editor) = (desktop.command("uim-xim"), desktop.command(EDITOR));
        for program in [&mut method, &mut editor] {
            program.env("LOCPATH", desktop.path("")).env("LANG", "en_US.UTF-8").env("XMODIFIERS", "@im=uim");
        }
        let _method =
            Process::start(method.arg("--engine=byeoru").stdout(Stdio::null()).stderr(Stdio::null()));
        let servers = desktop.x.intern_atom(false, b"@server=uim").unwrap().reply().unwrap().atom;
        wait_for("the method", || {
            (desktop.x.get_selection_owner(servers).ok()?.reply().ok()?.owner != 0).then_some(())
        });
        desktop.write("text", "");
        let arguments = ["-f", "--clean", "text", "-c", "autocmd InsertLeave * write", "-c", command];
        desktop.run(editor.args(arguments));
        desktop.xdotool(&format!("key --delay 150 shift+space g k s shift+space {ending}"));
        desktop.expect_file(file, "한\n");
    }
}
