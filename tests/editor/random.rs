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

fn keys(mut seed: u64, count: usize) -> String {
    let pieces: Vec<&str> = PIECES.split(' ').filter(|piece| !piece.is_empty()).collect();
    let mut next = move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize
    };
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
