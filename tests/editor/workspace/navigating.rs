//! Tags, included files, lists of errors, differences, spelling and printing.

use std::process::Command;

use crate::{Sandbox, edits, fails, leaves};

const SOURCE: &str = "#include \"own.h\"\n\nint twice(int n)\n{\n    return LIMIT * n;\n}\n";

#[test]
fn the_output_of_ctags_leads_to_definitions() {
    for (flags, file) in [("-R", "tags"), ("-Re", "TAGS")] {
        let sandbox = Sandbox::default();
        sandbox.write("src/main.c", SOURCE).write("src/own.h", "/* Limits. */\n#define LIMIT 2\n");
        assert!(Command::new("ctags").arg(flags).current_dir(sandbox.path("")).status().unwrap().success());
        let script = format!(
            "set tags={file}\ntag twice\nlet g:first = line('.')\ncall search('LIMIT')\nexecute \"normal \\<C-]>\""
        );
        assert_eq!(sandbox.after(&script, "[g:first, expand('%:t'), line('.')]"), "[3, 'own.h', 2]");
    }
}

#[test]
fn included_files_are_searched() {
    let sandbox = Sandbox::default();
    sandbox.write("main.c", SOURCE).write("own.h", "/* Limits. */\n#define LIMIT 2\n");
    assert_eq!(sandbox.after("edit main.c\ndjump LIMIT", "[@%, line('.')]"), "['own.h', 2]");
    assert_eq!(sandbox.after("edit main.c\n5\nnormal! $h\nnormal! gd", "getpos('.')[1:2]"), "[3, 15]");
    assert_eq!(sandbox.after("edit main.c\nnormal! fogf", "@%"), "'own.h'");
}

#[test]
fn malformed_input_gives_an_error() {
    fails("call writefile(['name file'], 'tags')\ntag name", "E431");
    fails("set errorformat=%f:%f\ncexpr 'a'", "E372");
    fails("call writefile(['nonsense'], 'view')\nsource view", "E492");
    fails("-1cnext", "E16");
}

#[test]
fn a_command_runs_at_each_match() {
    let script = "call writefile(['cat', 'dog', 'cat'], 'a')\ncall writefile(['cat'], 'b')\n\
        vimgrep /cat/j a b\n2,$cdo s/cat/cow/ | update";
    leaves(script, "readfile('a') + readfile('b')", "['cat', 'dog', 'cow', 'cow']");
}

#[test]
fn differences_are_found_and_copied() {
    let start =
        "call setline(1, ['a', 'b', 'c', 'd'])\ndiffthis\nvnew\ncall setline(1, ['a', 'x', 'c'])\ndiffthis";
    leaves(start, "[synIDattr(diff_hlID(2, 1), 'name'), diff_filler(4)]", "['DiffText', 1]");
    leaves(&format!("{start}\nnormal! ]cdo"), "getline(1, '$')", "['a', 'b', 'c']");
}

#[test]
fn git_merges_through_diff_mode() {
    let sandbox = Sandbox::default();
    let script = r#"
        git init -q -b main . && git config user.name test && git config user.email test@localhost
        echo base >f && git add f && git commit -qm base
        git switch -qc side && echo theirs >f && git commit -qam side
        git switch -q main && echo ours >f && git commit -qam main
        git merge side
        git config mergetool.own.cmd "$0 -v --not-a-term -u NONE -d \$MERGED \$LOCAL \$REMOTE -c '%diffget REMOTE' -c wqall"
        git mergetool -y -t own </dev/null"#;
    let mut shell = Command::new("sh");
    shell
        .args(["-c", script, env!("CARGO_BIN_EXE_vigrid")])
        .current_dir(sandbox.path(""))
        .env("HOME", sandbox.path(""));
    assert!(shell.output().unwrap().status.success());
    assert_eq!(sandbox.read("f"), "theirs\n");
}

#[test]
fn mistakes_are_found_and_mended() {
    edits("|a good speling", ":set spell\r]s1z=", "a good |spelling");
    let script =
        "set spell spellfile=own.utf-8.add\nlet g:before = spellbadword('vigrid')[1]\nspellgood vigrid";
    leaves(script, "[g:before, spellbadword('vigrid')[1], readfile(&spellfile)]", "['bad', '', ['vigrid']]");
}

#[test]
fn printing_makes_postscript() {
    let script = "call setline(1, range(100))\nhardcopy > out.ps";
    leaves(
        script,
        "[readfile('out.ps')[0], len(filter(readfile('out.ps'), 'v:val =~ \"^%%Page:\"'))]",
        "['%!PS-Adobe-3.0', 2]",
    );
}

#[test]
fn the_smallest_window_and_the_largest_popup_are_drawn() {
    let script = "set number list linebreak breakindent foldcolumn=2 winwidth=1\ncall setline(1, repeat(\"\\t日本 \", 50))\n\
        1split\n1vsplit\ncall popup_create(repeat([repeat('x', 500)], 500), #{border: []})\nredraw";
    leaves(script, "[winheight(0), winwidth(0), screenstring(5, 5)]", "[1, 1, 'x']");
}

#[test]
fn window_commands_count_windows() {
    leaves("split | split\n$wincmd w", "winnr()", "3");
    leaves("edit a\nenew\nexecute \"normal \\<C-^>\\<C-^>\"", "[@%, bufnr()]", "['', 2]");
}

#[test]
fn some_failed_jumps_forget_the_wanted_column() {
    let forgetting = ["9{", "9)", "9]]", "`z", "n", "/z\\r"].map(|keys| (keys, "5"));
    for (keys, wanted) in forgetting.into_iter().chain(["[(", "%", "fz"].map(|keys| (keys, "12"))) {
        let script = format!(
            "call setline(1, ['ab cd', 'efg'])\ncall cursor([1, 5, 0, 12])\nsilent! execute \"normal! {keys}\""
        );
        leaves(&script, "getcurpos()[4]", wanted);
    }
}

#[test]
fn debians_hungarian_dictionary_loads() {
    leaves(
        "set spell spelllang=hu",
        "map(['házaimban', 'házzaimben'], 'spellbadword(v:val)[1]')",
        "['', 'bad']",
    );
}
