//! Files in every encoding and with every line end open as the right text, and keep their form.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use crate::Sandbox;

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn utf_32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(bytes).collect()
}

/// `edit` shows `lines`, and putting an `x` before them changes nothing else in the file.
#[track_caller]
fn round_trip(edit: &str, form: impl Fn(&str) -> Vec<u8>, lines: &str) {
    let sandbox = Sandbox::default();
    let script = format!("{edit} file\nlet g:lines = getline(1, '$')\nnormal! ix\nwrite");
    assert_eq!(
        sandbox.write("file", form("")).after(&script, &format!("g:lines ==# {lines} ? 1 : g:lines")),
        "1"
    );
    assert_eq!(sandbox.bytes("file"), form("x"));
}

#[test]
fn unicode_needs_no_settings() {
    let lines = "['café 😀', 'two']";
    for (mark, end) in [("", "\n"), ("\u{feff}", "\n"), ("", "\r\n"), ("\u{feff}", "\r\n")] {
        let text = |added: &str| format!("{mark}{added}café 😀{end}two{end}");
        round_trip("edit", |added| text(added).into(), lines);
        round_trip("edit", |added| utf_16(&text(added), u16::to_le_bytes), lines);
        round_trip("edit", |added| utf_16(&text(added), u16::to_be_bytes), lines);
        if !mark.is_empty() {
            round_trip("edit", |added| utf_32(&text(added), u32::to_le_bytes), lines);
            round_trip("edit", |added| utf_32(&text(added), u32::to_be_bytes), lines);
        }
    }
}

#[test]
fn odd_bytes_and_line_ends_need_no_settings() {
    let samples: [(&[u8], &str); 7] = [
        (b"\x93caf\xe9\x94 \x80\r\n", "['“café” €']"),
        (b"a\rb\r", "['a', 'b']"),
        (b"a\r\nb\n", r#"["a\r", 'b']"#),
        (b"a\nb", "['a', 'b']"),
        (b"a\0b\n", r#"["a\nb"]"#),
        (b"caf\xc3\xa9 \xff\n", r#"["café \xff"]"#),
        (b"\n", "['']"),
    ];
    for (bytes, lines) in samples {
        let edit = if bytes.contains(&0xff) { "set noreadonly writeany\nedit" } else { "edit" };
        round_trip(edit, |added| [added.as_bytes(), bytes].concat(), lines);
    }
    let sandbox = Sandbox::default();
    sandbox.write("empty", "").types(&["empty"], ":wq\r");
    assert_eq!(sandbox.read("empty"), "");
}

#[test]
fn other_code_pages_work_by_name() {
    let samples: [(&str, &[u8], &str); 5] = [
        ("sjis", b"\x93\xfa\x96\x7b\n", "['日本']"),
        ("gbk", b"\xd6\xd0\xce\xc4\n", "['中文']"),
        ("euc-kr", b"\xc7\xd1\xb1\xdb\n", "['한글']"),
        ("koi8-r", b"\xcd\xc9\xd2\n", "['мир']"),
        ("cp1251", b"\xec\xe8\xf0\n", "['мир']"),
    ];
    for (name, bytes, lines) in samples {
        for edit in [format!("edit ++enc={name}"), format!("set fileencodings=utf-8,{name}\nedit")] {
            round_trip(&edit, |added| [added.as_bytes(), bytes].concat(), lines);
        }
    }
}

#[test]
fn a_guess_is_told() {
    let message = Sandbox::default().write("file", b"\x93a\x94\n").after("", "execute('edit file')");
    assert!(message.contains("[guessed cp1252]"), "{message}");
}

#[test]
fn a_character_that_the_encoding_lacks_is_told_by_its_line() {
    let sandbox = Sandbox::default();
    let error = sandbox.write("file", b"\x93a\x94\n").after("edit file\ncall append(1, '日')\nwrite", "0");
    assert!(error.contains("E513") && error.contains("line 2"), "{error}");
    assert_eq!(sandbox.bytes("file"), b"\x93a\x94\n");
}

#[test]
fn a_name_need_not_be_utf_8() {
    let sandbox = Sandbox::default();
    let file = sandbox.path("").join(OsStr::from_bytes(b"caf\xe9"));
    std::fs::write(&file, "old\n").unwrap();
    sandbox.after("edit caf*\nnormal! Cnew\nwrite", "0");
    assert_eq!(std::fs::read(file).unwrap(), b"new\n");
}

#[test]
fn standard_input_is_decoded_like_a_file() {
    let sandbox = Sandbox::default();
    let note = "call writefile([getline(1), &fileformat], 'seen') | qall!";
    sandbox.run(
        &["-v", "--not-a-term", "-u", "NONE", "-N", "-c", note, "-"],
        &utf_16("\u{feff}é\r\n", u16::to_le_bytes),
    );
    assert_eq!(sandbox.read("seen"), "é\ndos\n");
}
