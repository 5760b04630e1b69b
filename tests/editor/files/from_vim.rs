//! Vim's own undo, swap and spell files. The samples were written by Vim 9.2.

use super::recovery::run;
use super::secrets::sample;
use crate::Sandbox;

/// The text after each change, as Vim has it.
const STATES: &str = "[[''], ['one', 'two', 'three'], ['one', 'three'], ['one', 'three', 'four'], [''], ['fresh'], ['fresh', 'again']]";
const EACH_STATE: &str = "map(range(7), {_, n -> [execute('undo ' .. n), getline(1, '$')][1]})";

#[test]
fn an_undo_file_gives_its_whole_history_and_is_left_alone() {
    let (sandbox, history) = (Sandbox::default(), sample("vim/plain.undo"));
    sandbox.write("text", "fresh\n").write(".text.un~", &history);
    assert_eq!(sandbox.after("set undofile\nedit text", EACH_STATE), STATES);
    assert_eq!(
        sandbox.after("set undofile\nedit text\nredo\nwrite", "getline(1, '$')"),
        "['fresh', 'again']"
    );
    assert_eq!(sandbox.after("set undofile\nedit text", EACH_STATE), STATES);
    assert_eq!(sandbox.bytes(".text.un~"), history);
}

#[test]
fn an_undo_file_may_be_encrypted_or_in_another_folder() {
    let sandbox = Sandbox::default();
    for method in ["zip", "blowfish", "blowfish2"] {
        sandbox.write("text", "fresh\n").write("undo", sample(&format!("vim/{method}.undo")));
        assert_eq!(sandbox.after("edit text\nset key=sesame\nrundo undo", EACH_STATE), STATES);
        assert!(sandbox.after("edit text\nrundo undo", "0").contains("E832"));
    }
    let name = sandbox.path("text").canonicalize().unwrap().display().to_string().replace('/', "%");
    sandbox.write(&format!("kept/{name}"), sample("vim/plain.undo"));
    assert_eq!(sandbox.after("set undofile undodir=kept\nedit text", EACH_STATE), STATES);
    sandbox.write("undo", &sample("vim/plain.undo")[..700]);
    assert!(sandbox.after("edit text\nrundo undo", "0").contains("E825"));
}

fn notes(third: &str) -> String {
    (1..=600)
        .map(
            |number| if number == 3 { format!("{third}\n") } else { format!("line {number} of the notes\n") },
        )
        .collect()
}

fn with_swap_file(name: &str) -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox
        .write("notes", notes("line 3 of the notes"))
        .write(".notes.swp", sample(&format!("vim/{name}.swap")));
    sandbox
}

#[test]
fn a_swap_file_is_recovered_in_each_way_and_stays() {
    let ways: [(&[&str], &str); 4] =
        [(&["-r", "notes"], ""), (&["-r", ".notes.swp"], ""), (&["notes"], "r"), (&[], ":recover notes\r")];
    for (arguments, keys) in ways {
        let sandbox = with_swap_file("plain");
        run(&sandbox, arguments, &format!("{keys}\r:wq\r"));
        assert_eq!(sandbox.read("notes"), notes("changed") + "added\n", "{arguments:?}");
        assert_eq!(sandbox.bytes(".notes.swp"), sample("vim/plain.swap"));
    }
    let listing = with_swap_file("plain").run(&["-v", "-u", "NONE", "-r"], b"").stdout;
    assert!(String::from_utf8_lossy(&listing).contains(".notes.swp"));
}

#[test]
fn a_swap_file_may_need_the_original_or_a_key() {
    let sandbox = with_swap_file("partial");
    sandbox.after("silent! recover notes\nwrite found", "0");
    assert_eq!(sandbox.read("found"), notes("changed"));
    std::fs::remove_file(sandbox.path("notes")).unwrap();
    assert_eq!(
        sandbox.after("silent! recover notes", "[v:errmsg[:3], getline('$')]"),
        "['E312', '???LINES MISSING']"
    );
    let sandbox = with_swap_file("blowfish2");
    run(&sandbox, &["-r", "notes"], "wrong\r\r:wq\r");
    assert_eq!(sandbox.read("notes"), notes("line 3 of the notes"));
    run(&sandbox, &["-r", "notes"], "sesame\r\r:set key=\r:wq\r");
    assert_eq!(sandbox.read("notes"), notes("changed") + "added\n");
}

#[test]
fn swapinfo_reads_the_head_and_damage_gets_vims_errors() {
    let (sandbox, whole) = (with_swap_file("plain"), sample("vim/plain.swap"));
    let info = "map(['version', 'user', 'host', 'fname', 'dirty'], \"swapinfo('.notes.swp')[v:val]\")";
    assert_eq!(sandbox.after("", info), "['VIM 9.2', 'user', 'host', '/home/user/notes', 1]");
    let changed = |at: usize| [&whole[..at], b"XX", &whole[at + 2..]].concat();
    for (bytes, error) in [
        (changed(0), "E307"),
        (whole[..5000].into(), "E309"),
        (changed(4096), "E310"),
        (whole[..9000].into(), "E312"),
    ] {
        sandbox.write(".notes.swp", bytes);
        assert_eq!(sandbox.after("silent! recover .notes.swp", "v:errmsg[:3]"), format!("'{error}'"));
    }
}

#[test]
fn the_regions_of_vims_english_are_told_apart() {
    let sandbox = Sandbox::default();
    let kinds = "map(['colour', 'color', 'colur', 'non-zero'], 'spellbadword(v:val)[1]')";
    let with =
        |language: &str| format!("let &rtp = glob('/usr/share/vim/vim9*')\nset spell spelllang={language}");
    assert_eq!(sandbox.after(&with("en_gb"), kinds), "['', 'local', 'bad', '']");
    assert_eq!(sandbox.after(&with("en_us"), kinds), "['local', '', 'bad', '']");
    assert_eq!(
        sandbox.after(&with("en"), "spellsuggest('nashun', 1) + spellsuggest('teh', 2)"),
        "['nation', 'the', 'ten']"
    );
}

#[test]
fn a_damaged_spell_file_gets_vims_error() {
    let (sandbox, spl, sug) =
        (Sandbox::default(), sample("vim/tiny.utf-8.spl"), sample("vim/tiny.utf-8.sug"));
    let changed = |whole: &[u8], at: usize, byte: u8| [&whole[..at], &[byte], &whole[at + 1..]].concat();
    let ask = || sandbox.after("set spell spelllang=tiny.spl", "spellsuggest('fone', 1)");
    sandbox.write("tiny.spl", &spl).write("tiny.sug", &sug);
    assert_eq!(ask(), "['phone']");
    let sounds = [
        (changed(&sug, 0, 0), "E778"),
        (changed(&sug, 6, 0), "E779"),
        (changed(&sug, 6, 9), "E780"),
        (changed(&sug, 7, 1), "E781"),
        (sug[..30].into(), "E782"),
    ];
    let words = [
        (changed(&spl, 0, 0), "E757"),
        (changed(&spl, 8, 1), "E771"),
        (changed(&spl, 8, 99), "E772"),
        (spl[..600].into(), "E758"),
    ];
    for (name, (bytes, error)) in
        sounds.map(|it| ("tiny.sug", it)).into_iter().chain(words.map(|it| ("tiny.spl", it)))
    {
        sandbox.write(name, bytes);
        assert!(ask().contains(error), "{error}");
    }
}

#[test]
fn vim_uses_the_spell_file_that_we_make() {
    let sandbox = Sandbox::default();
    sandbox
        .write("tiny.aff", sample("vim/tiny.aff"))
        .write("tiny.dic", sample("vim/tiny.dic"))
        .after("mkspell tiny tiny", "0");
    let ask = "call writefile(spellbadword('unlockables sunflowerseed McCoy et al. berrys') + spellsuggest('fowne', 1), 'seen')";
    let commands = [
        "-v",
        "-u",
        "NONE",
        "-N",
        "-es",
        "-c",
        "set spell spelllang=en,tiny.utf-8.spl",
        "-c",
        "set spelllang-=en",
        "-c",
        ask,
        "-c",
        "quit",
    ];
    assert!(sandbox.command("vim.gtk3").args(commands).status().unwrap().success());
    assert_eq!(sandbox.read("seen"), "berrys\nbad\nphone\n");
}
