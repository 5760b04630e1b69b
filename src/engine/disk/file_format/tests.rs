use proptest::prelude::*;

use super::*;

fn read(bytes: &[u8]) -> Decoded {
    let encodings = ["ucs-bom", "utf-8", "latin1"].map(String::from).to_vec();
    let candidates = Candidates {
        encodings,
        line_ends: vec![LineEnd::Unix, LineEnd::Dos, LineEnd::Mac],
        bad_bytes: None,
        guesses_encoding: true,
        guesses_line_end: true,
    };
    decode(&mut &*bytes, &candidates).unwrap()
}

#[test]
fn utf_16_with_dos_line_ends_is_recognised() {
    let file = read(b"\xff\xfe\xe9\0\r\0\n\0");
    assert_eq!(file.text.line(1), "é".as_bytes());
    assert_eq!(
        file.format,
        Format { encoding: "utf-16le".into(), bom: true, line_end: LineEnd::Dos, ..Format::default() }
    );
}

#[test]
fn a_character_that_the_encoding_lacks_names_its_line() {
    let (file, format) =
        (read("a\n€\n".as_bytes()), Format { encoding: "latin1".into(), ..Format::default() });
    assert_eq!(encode(&file.text, file.text.all(), &format, &mut Vec::new()).unwrap_err().to_string(), "2");
}

proptest! {
    #[test]
    fn any_file_keeps_its_bytes(bytes in prop::collection::vec(prop::sample::select(&b"a\0\r\n\n\xff\xfe\xef\xbb\xbf\xc3\xa9\xd8\x93\x1a"[..]), 0..12), copies in prop::sample::select(&[1, 9000][..])) {
        let bytes = bytes.repeat(copies);
        let (file, mut saved) = (read(&bytes), Vec::new());
        encode(&file.text, file.text.all(), &file.format, &mut saved).unwrap();
        prop_assert!(saved == bytes);
    }
}
