//! Where suggestions come from, how they are picked and shown, and those that come unasked.

use crate::{fails, leaves};

const WORDS: &str = "call setline(1, ['foobar fooBaz fizz', 'fab', ''])\n$";
const NOTE: &str = "set t_Co=256\ncall test_override('char_avail', 1)\nlet g:seen = []\n\
                    func Note()\ncall add(g:seen, complete_info(['matches']).matches->map('v:val.word'))\nendfunc\n\
                    inoremap <F2> <Cmd>call Note()<CR>";

#[track_caller]
fn typing(setup: &str, keys: &str, expression: &str, wanted: &str) {
    leaves(&format!("{WORDS}\n{NOTE}\n{setup}\ncall feedkeys(\"{keys}\", 'tx')"), expression, wanted);
}

#[test]
fn fuzzy_suggestions_come_best_first() {
    typing(
        "set cot=menuone,noselect,fuzzy",
        r"ifb\<C-N>\<F2>z\<F2>",
        "g:seen",
        "[['fooBaz', 'fab', 'foobar'], ['fooBaz']]",
    );
    typing(
        "set cot=menuone,noselect,fuzzy,nosort",
        r"ifb\<C-N>\<F2>",
        "g:seen",
        "[['foobar', 'fooBaz', 'fab']]",
    );
    typing("set cot=menuone,noselect,nearest", r"ifa\<BS>\<C-N>\<F2>", "g:seen[0][0]", "'fab'");
}

#[test]
fn functions_are_sources_and_sources_have_limits() {
    let function = "func Own(start, base)\nreturn a:start ? 0 : ['x.fun', 'x.fin']\nendfunc";
    typing(
        &format!("{function}\nset cot=menu,noselect cpt=.^2,FOwn^1"),
        r"ix.f\<C-N>\<F2>\<C-N>",
        "[g:seen, getline(3)]",
        "[[['foobar', 'fooBaz', 'x.fun']], 'x.foobar']",
    );
    typing(&format!("{function}\nset omnifunc=Own cpt=o"), r"i\<C-N>\<C-N>", "getline(3)", "'x.fin'");
    typing("let @a = 'kept word'", r"iwo\<C-X>\<C-R>", "getline(3)", "'word'");
    fails("set cpt=.^x", "E535");
}

#[test]
fn the_menu_opens_as_one_types() {
    typing(
        "set autocomplete",
        r"ifo\<F2>oB\<F2>\<BS>\<F2>",
        "[g:seen, getline(3)]",
        "[[['foobar', 'fooBaz'], ['fooBaz'], ['foobar', 'fooBaz']], 'foo']",
    );
    typing("set autocomplete", r"ifi\<C-N> fa\<CR>x", "getline(3, 4)", "['fizz fa', 'x']");
    typing("set autocomplete cot=longest", r"ifo\<C-Y>", "getline(3)", "'foo'");
}

#[test]
fn the_rest_of_a_word_waits_after_the_cursor() {
    let setup = "set cot=menuone,preinsert\ninoremap <F3> <Cmd>let g:was = [getline('.'), col('.'), preinserted()]<CR>";
    typing(setup, r"if\<C-N>i\<F3>\<Esc>", "[g:was, getline(3)]", "[['fizz', 3, 1], 'fi']");
    typing(setup, r"if\<C-N>i\<C-Y>!", "getline(3)", "'fizz!'");
}

#[test]
fn the_end_of_a_completion_is_described() {
    typing(
        "au CompleteDone * let g:done = [v:event.complete_word, v:event.complete_type]",
        r"ifo\<C-N>\<C-Y>",
        "g:done",
        "['foobar', 'keyword']",
    );
}

#[test]
fn the_menu_has_a_border_a_width_and_an_order() {
    let setup = "set pumborder=ascii pummaxwidth=8 cia=kind,abbr,menu\n\
                 inoremap <F3> <Cmd>call complete(3, [#{word: 'lengthy one', kind: 'k'}, #{word: 'b', kind: 'f'}])<CR>\n\
                 inoremap <F4> <Cmd>redraw<Bar>let g:rows = range(4, 7)->map({_, row -> range(1, 11)->map('screenstring(row, v:val)')->join('')})<CR>";
    typing(setup, r"i  \<F3>\<F4>", "g:rows", "['+---------+', '| k lengt>|', '| f b     |', '+---------+']");
}

#[test]
fn the_command_line_offers_without_picking() {
    let setup = "set wildmode=noselect,full\nau CmdlineLeavePre * let g:info = [getcmdline(), cmdcomplete_info()->get('matches'), cmdcomplete_info()->get('selected')]";
    typing(setup, r":setgl\<Tab>\<Esc>", "g:info", "['setgl', ['setglobal'], -1]");
    typing(setup, r":tabfi\<Tab>\<Tab>\<Esc>", "g:info", "['tabfind', ['tabfind', 'tabfirst'], 0]");
    typing(
        &format!("{setup}\nau CmdlineChanged : call wildtrigger()"),
        r":tabfi\<Esc>",
        "g:info[1]",
        "['tabfind', 'tabfirst']",
    );
    typing(
        "cnoremap <F3> <Cmd>let g:it = [getcmdcomplpat(), getcmdcompltype()]<CR>",
        r":set ts\<F3>\<Esc>",
        "g:it",
        "['ts', 'option']",
    );
}

#[test]
fn patterns_are_completed_from_the_text() {
    typing("", r"/fi\<Tab>\<CR>", "@/", "'fizz'");
    typing("", r":%s/f.b\<Tab>/x\<CR>", "getline(2)", "'x'");
    typing("set wildoptions=exacttext", r"/f.z\<Tab>\<CR>", "@/", "'fizz'");
}

#[test]
fn a_function_finds_files() {
    let setup = "set findfunc={name,completes->completes?[name.'-offered']:[name.'1',name.'2']}";
    leaves(
        &format!("{setup}\n2find a"),
        "[bufname(), getcompletion('find b', 'cmdline')]",
        "['a2', ['b-offered']]",
    );
    fails("set findfunc={a,b->0}\nfind a", "E1514");
}

#[test]
fn a_suggestion_may_have_several_lines() {
    typing(
        "set omnifunc={start,_->start?0:[join(['a','b'],nr2char(10))]}",
        r"i\<C-X>\<C-O>!",
        "getline(3, '$')",
        "['a', 'b!']",
    );
}
