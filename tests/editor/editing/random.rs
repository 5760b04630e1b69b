//! Random keys, the same ones on every run, must neither break the editor nor its undo.

use crate::Sandbox;

const TEXT: &str =
    "fn total(items) {\n\tlet é = \"東京 e\u{301}\" + 007; // A note. And more!\n\n    <b>[x]</b>\n}\n";

/// Nothing here leaves the editor, waits, runs a program or touches a file.
const PIECES: &str = "h j k l w b e ge $ 0 ^ G gg % ( ) { } H L n * fe t; ; 2 3 d c y > < gU g~ gq = iw ap i( a\" it is \
    x X D J p P gp ]p rz ~ . \x01 v V \x16 o O gv ma `a 'a \x0f zf zo zc zd zt zb \x05 \x19 \x06 \x02 \x04 \x15 gj gk \
    iab\x1b A\r\x1b o\té\x1b Rxy\x08\x1b i\x0e\x1b I\x14\x1b a\x17\x1b \"a \x1b \x1b";
const COMMANDS: [&str; 14] = [
    "s/e/\\r/",
    "%s/\\w\\+/&&/",
    "g/a/m0",
    "sort",
    "1,2j",
    "set ve=all",
    "set ve= bs=2",
    "set wrap! list! nu!",
    "set lbr! bri! tw=9 ai!",
    "set sel=exclusive",
    "set fdm=indent",
    "set fdm=manual",
    "silent! vsplit|vertical resize 1|redraw|close",
    "redraw",
];

fn generator(mut seed: u64) -> impl FnMut() -> usize {
    move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize
    }
}

fn keys(seed: u64, count: usize) -> String {
    let pieces: Vec<&str> = PIECES.split(' ').filter(|piece| !piece.is_empty()).collect();
    let mut next = generator(seed);
    let piece = |_| match next() % 25 {
        0 => format!("\x1b\x1b:silent! {}\r", COMMANDS[next() % COMMANDS.len()]),
        // Escape ends each count, which would otherwise grow with every digit.
        1..6 => format!("{}\x1b", pieces[next() % pieces.len()]),
        _ => pieces[next() % pieces.len()].into(),
    };
    (0..count).map(piece).collect()
}

#[test]
fn undo_brings_the_text_back_after_any_keys() {
    for seed in 0..400 {
        let (sandbox, keys) = (Sandbox::default(), keys(seed, 250));
        let ending = "\x1b\x1b\x1b:silent undo 0\r:w! undone\r:qa!\r";
        let output = sandbox
            .write("text", TEXT)
            .types(&["--cmd", "set nomore shell=false", "text"], &format!("{keys}{ending}"));
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "seed {seed}");
        assert_eq!(sandbox.read("undone"), TEXT, "seed {seed}");
    }
}

const EVENTS: &str = "BufNew BufAdd BufEnter BufLeave BufWinEnter BufWinLeave BufHidden BufUnload BufDelete BufWipeout \
    BufReadPre BufReadPost BufNewFile BufReadCmd BufWritePre BufWritePost BufWriteCmd BufFilePre BufFilePost FileType \
    FileReadPre FilterReadPre WinNew WinEnter WinLeave WinClosed TabNew TabEnter TabLeave TabClosed QuitPre OptionSet \
    InsertEnter InsertLeave TextYankPost CmdwinEnter DirChanged QuickFixCmdPre QuickFixCmdPost DiffUpdated";
const HAVOC: &str = "bwipe!,%bwipe!,bdelete!,bunload!,exe 'bwipe!' expand('<abuf>'),close!,only!,tabclose!,tabonly!,\
    enew!,new,tabnew,wincmd w,%delete,%argdelete,bnext!,cclose";
const WORK: &str = "edit! a,edit! b,edit!,enew!,split a,vsplit b,new,tabnew a,tab split,close!,only!,tabclose!,tabonly!,\
    bwipe!,%bwipe!,bdelete!,bunload!,bnext!,sbuffer 1,badd c,ball,tab ball,args! a b c,next!,all,argdo! echo,bufdo! echo,\
    windo echo,tabdo echo,drop b,write! c,wall!,saveas! d,file e,read a,normal! ix,normal! yyp,normal! q:,wincmd w,wincmd T,\
    wincmd x,wincmd H,tabnext,tabmove,copen,lopen,vimgrep /e/ a b,lvimgrep /e/ a,cnext,cexpr 'a:1:x',pedit a,pclose,help,\
    diffsplit b,diffthis,lcd .,setfiletype c,set hidden!,set bufhidden=wipe,checktime,doautoall BufEnter,redraw,\
    call bufload(bufadd('b')),call setbufline('a'\\ 1\\ 'x'),call setbufvar('b'\\ '&buflisted'\\ 0),call popup_create(bufnr()\\ {})";

#[test]
fn autocommands_may_close_and_wipe_whatever_is_current() {
    let (events, havoc) = (Vec::from_iter(EVENTS.split(' ')), Vec::from_iter(HAVOC.split(',')));
    let work: Vec<String> = WORK.split(',').map(|command| command.replace("\\ ", ", ")).collect();
    let mut faults = Vec::new();
    for seed in 0..150 {
        let (sandbox, mut next) = (Sandbox::default(), generator(seed));
        let mut script = String::from("autocmd BufNew * ++once bwipe!\nsilent! %bwipe!\n");
        for _ in 0..60 {
            let (event, havoc) = (events[next() % events.len()], havoc[next() % havoc.len()]);
            script += &format!("autocmd {event} * ++once {} {havoc}\n", ["", "++nested"][next() % 2]);
            script += &format!("silent! {}\n", work[next() % work.len()]);
        }
        sandbox.write("a", "one\ntwo\n").write("b", "three\n").write("havoc.vim", script);
        let output =
            sandbox.types(&["--cmd", "set nomore", "-S", "havoc.vim"], "\x1b\x1b:autocmd!\r:qall!\r");
        if !output.stderr.is_empty() || output.status.code().is_none_or(|code| code > 1) {
            faults.push(format!("seed {seed}: {}", String::from_utf8_lossy(&output.stderr)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
