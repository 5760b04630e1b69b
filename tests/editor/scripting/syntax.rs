//! Syntax items, and the runtime files that are compiled in.

use crate::{Sandbox, leaves};

/// The first letter of the group of each character of each line.
const LETTERS: &str = "map(range(1, line('$')), {_, l -> join(map(range(1, len(getline(l))), \
                       {_, c -> (synIDattr(synID(l, c, 1), 'name') . '.')[0]}), '')})";

#[track_caller]
fn colours(items: &str, lines: &str, letters: &str) {
    leaves(&format!("call setline(1, {lines})\n{items}"), LETTERS, letters);
}

#[test]
fn keywords_win_over_matches() {
    colours("syn match Word /\\a\\+/\nsyn keyword Key fo[r]", "['for fo f']", "['KKK.KK.W']");
}

#[test]
fn regions_span_lines_and_contain_items() {
    let items = "syn region Str matchgroup=Quote start=/\"/ skip=/\\\\\"/ end=/\"/ contains=Num\nsyn match Num /\\d/ contained";
    colours(items, "['1\"a\\\"', '2\"3']", "['.QSSS', 'NQ.']");
}

#[test]
fn keepend_offsets_and_nextgroup() {
    colours(
        "syn region Out start=/</ end=/>/ keepend contains=In\nsyn match In /a.*/ contained",
        "['<a>b']",
        "['OII.']",
    );
    colours(
        "syn match One /ab/me=e-1 nextgroup=Two skipwhite\nsyn match Two /b/ contained",
        "['ab b']",
        "['OT..']",
    );
    colours("syn region Here start=/<\\z(\\a\\)/ end=/\\z1>/", "['<a b> a> x']", "['HHHHHHHH..']");
}

#[test]
fn an_edit_changes_the_lines_below() {
    colours(
        "syn region Com start=/(/ end=/)/\ncall synID(2, 1, 1)\ncall setline(1, '(')",
        "['a', 'b']",
        "['C', 'C']",
    );
}

/// Runs with no runtime but the one that is compiled in.
fn built_in(sandbox: &Sandbox, script: &str, expression: &str) -> String {
    sandbox.after(
        &format!("set runtimepath=vigrid://runtime\nfiletype plugin indent on\nsyntax on\n{script}"),
        expression,
    )
}

#[test]
fn each_built_in_language_colours_its_comments() {
    let types = "c cpp css dockerfile gitcommit go html java javascript lua make python ruby rust scheme sh sql toml typescript vim xml yaml";
    let script = format!(
        "let r = []\nfor t in split('{types}')\nnew\nlet &ft = t\ncall setline(1, printf(&cms, 'x'))\n\
         call add(r, synIDattr(synIDtrans(synID(1, 1, 1)), 'name'))\nbwipe!\nendfor"
    );
    assert_eq!(built_in(&Sandbox::default(), &script, "uniq(r)"), "['Comment']");
}

#[test]
fn what_only_looks_like_a_string_or_a_comment_opens_none() {
    for (name, line) in [
        ("a.sh", "y=$((a<<b)) ${#x} x"),
        ("a.rb", "a = ?\" + x"),
        ("a.rs", "/* /* */ */ f('\\'', '\"'); x"),
        ("a.vim", "nnoremap Y \"ax"),
    ] {
        let sandbox = Sandbox::default();
        sandbox.write(name, line);
        let group = "synIDattr(synIDtrans(synID(1, col('$') - 1, 1)), 'name')";
        assert_eq!(built_in(&sandbox, &format!("edit {name}"), group), "''", "{line}");
    }
}

#[test]
fn a_source_file_is_coloured_and_indented() {
    let sandbox = Sandbox::default();
    sandbox.write("a.py", "if x:\nreturn 1\n");
    assert_eq!(built_in(&sandbox, "edit a.py\nnormal =G", LETTERS), "['CC...', '....SSSSSS.N']");
}

#[test]
fn help_has_the_tables() {
    assert_eq!(
        built_in(&Sandbox::default(), "help strlen", "[&buftype, getline('.')[:5]]"),
        "['help', 'strlen']"
    );
}

#[test]
fn the_explorer_lists_and_opens() {
    let sandbox = Sandbox::default();
    sandbox.write("d/sub/x", "").write("d/a b|c", "text\n");
    let script = "runtime plugin/explorer.vim\nedit d\nlet l = getline(1, '$')\nexecute \"normal G\\<CR>\"";
    assert_eq!(built_in(&sandbox, script, "[l, getline(1)]"), "[['../', 'sub/', 'a b|c'], 'text']");
}

#[test]
fn a_file_with_no_known_name_is_told_by_its_first_line() {
    let sandbox = Sandbox::default();
    sandbox.write("tool", "#!/usr/bin/env python3\n");
    assert_eq!(built_in(&sandbox, "edit tool", "&filetype"), "'python'");
}

#[test]
fn the_built_in_indenting_restores_tidy_code() {
    for (name, text) in [
        (
            "a.rs",
            "fn f(\n    a: u8,\n) -> u8 {\n    let s = \"{\"\n        .map(|c| {\n            c\n        })\n        .len();\n    a\n}\n",
        ),
        ("a.go", "func f() {\n\tswitch x {\n\tcase 1:\n\t\tg()\n\tdefault:\n\t\th()\n\t}\n}\n"),
        (
            "a.rb",
            "def f\n    if x\n        y.each do |z|\n            z\n        end\n    else\n        1\n    end\nend\n",
        ),
        ("a.sh", "case $1 in\n    a)\n        if x; then\n            y\n        fi\n        ;;\nesac\n"),
        (
            "a.lua",
            "local function f(a)\n    for i in a do\n        g({\n            i,\n        })\n    end\nend\n",
        ),
        ("a.html", "<ul>\n    <li>a</li>\n    <br>\n    <li>\n        b\n    </li>\n</ul>\n"),
        (
            "a.html",
            "<a href=\"x\"\n    id=\"y\">\n    <b><i>\n        c\n    </i></b>\n    <script>\n        if (a < b) {\n            f();\n        }\n    </script>\n</a>\n",
        ),
        ("a.xml", "<link>\n    <a\n        b=\"c\"/>\n    <!-- <d> -->\n    <e/>\n</link>\n"),
        (
            "a.sh",
            "f() {\n    l=(\n        a\n    )\n    cat <<END\nif x; then\nEND\n    echo logged in\n    g\n}\n",
        ),
        ("a.mk", "all: x\n\tcc a \\\n\t\tb\n\tcc c\nB := 2\n"),
        ("a.py", "def f(a,\n      b):\n    if a:\n        return 1\n"),
    ] {
        let sandbox = Sandbox::default();
        sandbox.write(name, text);
        built_in(
            &sandbox,
            &format!("set shiftwidth=4 expandtab\nedit {name}\n%left\nnormal gg=G\nwrite"),
            "0",
        );
        assert_eq!(sandbox.read(name), text);
    }
}

/// Random edits, after each of which the colours must be those of a text that is read afresh.
#[test]
fn what_is_remembered_follows_edits() {
    let script = format!(
        r"syn region Com start=/(/ end=/)/ contains=Com
        syn match Long /x\ny/
        syn sync linebreaks=1
        let [seed, pieces, wrong] = [srand(7), ['', '(', ')', 'a', 'x', 'y', ') a ('], 0]
        let Some = {{n -> map(range(n), {{-> g:pieces[rand(g:seed) % 7]}})}}
        call setline(1, Some(30))
        for round in range(300)
          for edit in range(1 + rand(seed) % 3)
            let [line, kind] = [1 + rand(seed) % line('$'), rand(seed) % 4]
            execute ['call setline(line, Some(1))', 'call append(line, Some(2))', line . 'd', 'silent undo'][kind]
            let &undolevels = &undolevels
            call synID(1 + rand(seed) % line('$'), 1, 1)
          endfor
          let remembered = {LETTERS}
          syn sync linebreaks=1
          let wrong += remembered != {LETTERS}
        endfor"
    );
    leaves(&script, "wrong", "0");
}

#[test]
fn a_sync_pattern_tells_where_a_far_line_is() {
    let text = "call setline(1, repeat(['a'], 700) + ['begin'] + repeat(['a'], 700))\n\
                syn region In start=/begin/ end=/end/\n";
    let group = "synIDattr(synID(1400, 1, 1), 'name')";
    leaves(text, group, "''");
    leaves(&format!("{text}syn sync match S grouphere In /begin/"), group, "'In'");
}

#[test]
fn a_window_can_have_its_own_syntax() {
    let script = "call setline(1, 'a')\nsyn match Shared /a/\nsplit\nautocmd Syntax own syn match Own /a/\nownsyntax own";
    leaves(script, &format!("[{LETTERS}, execute('wincmd w') .. {LETTERS}[0]]"), "[['O'], 'S']");
}

#[test]
fn a_runaway_pattern_is_cut_off() {
    let script = "call setline(1, repeat('a', 200) .. 'cb')\nset redrawtime=20\nsyn match Slow /\\(a*\\)*\\1b/\nredraw";
    leaves(script, "execute('messages') =~ 'redrawtime. exceeded'", "1");
}

#[test]
fn the_bracket_at_the_cursor_is_marked_with_its_partner() {
    let script = "runtime plugin/matchparen.vim\ncall setline(1, ['(a [b]', ')'])\ndoautocmd CursorMoved";
    let places = "[getmatches()[0].pos1, getmatches()[0].pos2]";
    assert_eq!(built_in(&Sandbox::default(), script, places), "[[1, 1, 1], [2, 1, 1]]");
}

#[test]
fn every_link_in_our_help_leads_somewhere() {
    let script = r"help
        let links = []
        for page in glob(expand('%:h') .. '/*.txt', 1, 1)->filter({_, name -> name !~ '/ref-'})
          call substitute(join(readfile(page)), '|\([[:alnum:].-]\+\)|', '\=len(add(links, submatch(1)))', 'g')
        endfor";
    let missing = "[len(links) > 10, filter(links, 'index(getcompletion(v:val, \"help\"), v:val) < 0')]";
    assert_eq!(built_in(&Sandbox::default(), script, missing), "[1, []]");
}

#[test]
fn help_follows_links_and_takes_in_plugins() {
    let sandbox = Sandbox::default();
    sandbox.write("p/doc/p.txt", "*p.txt*\nSee |guide-files|.\n*p-topic* zebra\n");
    let script = "set rtp+=p\nhelptags p/doc\nhelp p.txt\nexecute \"normal jfg\\<C-]>\"\nlet seen = [expand('%:t')]\n\
                  execute \"normal \\<C-T>\"\ncall add(seen, expand('%:t'))\nhelpgrep zebra\\|survive a crash";
    assert_eq!(built_in(&sandbox, script, "seen + [len(getqflist())]"), "['guide.txt', 'p.txt', 2]");
}

#[test]
fn the_explorer_makes_renames_and_deletes_after_asking() {
    let sandbox = Sandbox::default();
    sandbox.write("d/a", "").write("d/b", "");
    let keys = r"2GDn2GR\<C-U>c\<CR>2GDydnew\<CR>";
    let script = format!("runtime plugin/explorer.vim\nedit d\ncall feedkeys(\"{keys}\", 'tx')");
    assert_eq!(built_in(&sandbox, &script, "getline(1, '$')"), "['../', 'new/', 'c']");
}

#[test]
fn a_cluster_may_start_from_top_or_all() {
    for (members, name) in
        [("TOP,Other", "Quoted"), ("TOP,Quoted", "Parens"), ("ALL", "Quoted"), ("CONTAINED", "Parens")]
    {
        let script = format!(
            "call setline(1, 'f(\"x\")')\nsyntax region Quoted start=/\"/ end=/\"/\nsyntax match Other /zzz/
            syntax region Parens start=/f(/ end=/)/ contains=@Top\nsyntax cluster Top contains={members}"
        );
        leaves(&script, "synIDattr(synID(1, 4, 1), 'name')", &format!("'{name}'"));
    }
}
