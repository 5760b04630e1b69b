//! Old encodings, by name and by guess.

use crate::{Sandbox, evals, fails, leaves};

const RUSSIAN: &str =
    "Поезд ушёл, а я остался на вокзале. Старая дорога вела через лес к реке, и там нас ждали.";
const JAPANESE: &str = "今日は天気がよいので、友達と公園へ散歩に行きました。";
const CHINESE: &str = "今天的天气很好，我们一起到公园里去散步。";
const TAIWANESE: &str = "今天的天氣很好，我們一起到公園裡去散步。他說這是一個很大的地方，不在山上。";
const KOREAN: &str = "오늘은 날씨가 좋아서 친구와 함께 공원에 갔다. 그 사람은 나의 이야기를 듣고 있다.";
const POLISH: &str = "Pociąg odjechał, a ja zostałem na dworcu. Śnieg padał przez całą noc, więc było źle.";

/// A file with a line of text, as the system's own tables encode it.
fn with_file(text: &str, encoding: &str) -> (Sandbox, Vec<u8>) {
    let sandbox = Sandbox::default();
    sandbox.write("plain", format!("{text}\n{text}\n"));
    let output = sandbox.command("iconv").args(["-f", "utf-8", "-t", encoding, "plain"]).output().unwrap();
    assert!(output.status.success(), "{encoding}");
    sandbox.write("file", &output.stdout);
    (sandbox, output.stdout)
}

#[test]
fn each_named_encoding_is_read_and_saved() {
    let samples = [
        (
            "é",
            "latin1 iso-8859-2 iso-8859-3 iso-8859-4 iso-8859-9 iso-8859-10 iso-8859-13 iso-8859-14 iso-8859-15",
        ),
        ("é", "cp1250 cp1252 cp1254 cp1256 cp1257 cp1258 macroman=macintosh 8bit-cp1252=cp1252"),
        ("╔═╗", "cp437 cp737 cp775 cp850 cp852 cp855 cp857 cp860 cp861 cp862 cp863 cp865 cp866 cp869"),
        ("Ёж", "iso-8859-5 koi8-r koi8-u cp1251 maccyrillic=mac-cyrillic cyrillic=iso-8859-5"),
        ("λ", "iso-8859-7 cp1253"),
        ("א", "iso-8859-8 cp1255"),
        ("ب", "iso-8859-6"),
        ("ก", "iso-8859-11 cp874"),
        (JAPANESE, "cp932 sjis euc-jp iso-2022-jp japan=euc-jp"),
        ("丂é", "euc-jp"),
        (KOREAN, "cp949 euc-kr johab iso-2022-kr korea=euc-kr"),
        (CHINESE, "cp936 euc-cn gb18030 prc=euc-cn chinese=euc-cn"),
        (TAIWANESE, "cp950 big5 euc-tw taiwan=euc-tw 2byte-big5=big5"),
        ("㐵Ê̄", "big5=big5-hkscs"),
        ("é日", "ucs-2=ucs-2be ucs-2le utf-16=utf-16be utf-16le ucs-4 ucs-4le"),
    ];
    for (text, names) in samples {
        for (name, systems) in names.split(' ').map(|name| name.split_once('=').unwrap_or((name, name))) {
            let (sandbox, bytes) = with_file(text, systems);
            assert_eq!(
                sandbox.after(&format!("edit ++enc={name} file\nwrite"), "getline(2)"),
                format!("'{text}'"),
                "{name}"
            );
            assert_eq!(sandbox.bytes("file"), bytes, "{name}");
        }
    }
}

#[test]
fn johab_has_a_backslash() {
    leaves(
        "call writefile(['a\\b'], 'file')\nedit ++enc=johab file\nwrite",
        "getline(1, 2) + readfile('file')",
        "['a\\b', 'a\\b']",
    );
}

#[test]
fn an_unknown_name_is_never_passed_over() {
    for command in ["edit", "split", "read"] {
        fails(&format!("call writefile(['a'], 'file')\n{command} ++enc=nonsense file"), "E475");
    }
    fails("write ++enc=nonsense file", "E213");
    let script = "call writefile(['a'], 'file')\nset fileencodings=nonsense,utf-8";
    leaves(script, "execute('edit file') =~ 'unknown encoding nonsense'", "1");
    evals(r#"[iconv("\xc9", 'cp850', 'utf-8'), iconv('a€', 'utf-8', 'cp437')]"#, "['╔', 'a?']");
}

#[test]
fn an_old_encoding_is_guessed_named_and_kept() {
    for (text, name) in [
        ("Поезд ушёл", "cp1251"),
        (RUSSIAN, "cp1251"),
        (RUSSIAN, "koi8-r"),
        (RUSSIAN, "cp866"),
        (RUSSIAN, "cp855"),
        (RUSSIAN, "maccyrillic"),
        (JAPANESE, "cp932"),
        (JAPANESE, "euc-jp"),
        (JAPANESE, "iso-2022-jp"),
        (CHINESE, "cp936"),
        (TAIWANESE, "big5"),
        (TAIWANESE, "euc-tw"),
        (KOREAN, "euc-kr"),
        (KOREAN, "johab"),
        (KOREAN, "iso-2022-kr"),
        (POLISH, "iso-8859-2"),
        ("Un café très français", "latin1"),
    ] {
        let (sandbox, bytes) = with_file(text, name);
        let seen = sandbox.after(
            "let said = execute('edit file')\nwrite",
            r"[getline(1), matchstr(said, 'guessed \zs[^]]*')]",
        );
        assert_eq!(seen, format!("['{text}', '{name}']"));
        assert_eq!(sandbox.bytes("file"), bytes, "{name}");
    }
}

#[test]
fn a_guess_gives_way_to_the_user_and_to_the_bytes() {
    let (sandbox, _) = with_file("Поезд ушёл", "cp1251");
    assert_eq!(sandbox.after("set fileencodings=utf-8,latin1\nedit file", "getline(1)"), "'Ïîåçä óø¸ë'");
    // The last character has two codes, and saving would pick the other.
    let (sandbox, bytes) = with_file(JAPANESE, "cp932");
    let bytes = [&bytes[..], b"\x87\x90\n"].concat();
    assert_ne!(sandbox.write("file", &bytes).after("edit file\nwrite", "&fileencoding"), "'cp932'");
    assert_eq!(sandbox.bytes("file"), bytes);
}
