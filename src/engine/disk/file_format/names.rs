//! The names of encodings: Vim's, and what the tables that serve them are called.

/// Each name with the others that stand for it.
const ALIASES: [(&str, &[&str]); 31] = [
    ("utf-8", &["utf8", "default"]),
    ("latin1", &["ansi", "iso-8859-1"]),
    ("iso-8859-2", &["latin2"]),
    ("iso-8859-3", &["latin3"]),
    ("iso-8859-4", &["latin4"]),
    ("iso-8859-5", &["cyrillic"]),
    ("iso-8859-6", &["arabic"]),
    ("iso-8859-7", &["greek"]),
    ("iso-8859-8", &["hebrew"]),
    ("iso-8859-9", &["latin5", "turkish"]),
    ("iso-8859-10", &["latin6", "nordic"]),
    ("iso-8859-11", &["thai"]),
    ("iso-8859-13", &["latin7"]),
    ("iso-8859-14", &["latin8"]),
    ("iso-8859-15", &["latin9"]),
    ("utf-16", &["utf16", "utf16be", "utf-16be"]),
    ("utf-16le", &["utf16le"]),
    ("ucs-2", &["unicode", "ucs2", "ucs2be", "ucs-2be"]),
    ("ucs-2le", &["ucs2le"]),
    ("ucs-4", &["ucs4", "ucs4be", "ucs-4be", "utf32", "utf-32", "utf32be", "utf-32be"]),
    ("ucs-4le", &["ucs4le", "utf32le", "utf-32le"]),
    ("cp932", &["932"]),
    ("cp936", &["936", "gbk"]),
    ("cp949", &["949"]),
    ("cp950", &["950"]),
    ("euc-jp", &["eucjp", "unix-jis", "ujis", "japan"]),
    ("sjis", &["shift-jis", "pck"]),
    ("euc-kr", &["euckr", "5601", "korea"]),
    ("euc-cn", &["euccn", "gb2312", "prc", "chinese"]),
    ("euc-tw", &["euctw", "taiwan"]),
    ("macroman", &["mac", "mac-roman"]),
];

/// As 'fileencoding' holds it.
pub fn canonical_name(name: &str) -> String {
    let name = name.to_ascii_lowercase().replace('_', "-");
    let name = ["8bit-", "2byte-", "microsoft-"].into_iter().fold(&*name, str::trim_start_matches);
    let numbered = |start: &str| Some(name.strip_prefix(start)?.trim_start_matches('-'));
    let name = match (numbered("iso8859").or(numbered("iso-8859")), numbered("latin")) {
        (Some(number), _) => format!("iso-8859-{number}"),
        (_, Some(number)) => format!("latin{number}"),
        _ => name.to_owned(),
    };
    ALIASES.iter().find(|row| row.1.contains(&&*name)).map_or(name, |row| row.0.into())
}

/// The table that browsers use for a canonical name.
pub(super) fn on_the_web(name: &str) -> Option<&'static encoding_rs::Encoding> {
    let label = match name {
        "cp932" => "sjis",
        "cp936" | "euc-cn" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        "macroman" => "macintosh",
        "maccyrillic" | "mac-cyrillic" | "cp10007" => "x-mac-cyrillic",
        _ => name,
    };
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
}

/// Whether the web's table of this name is that of another encoding, which is only much like it.
pub(super) fn is_stretched_on_the_web(name: &str) -> bool {
    matches!(name, "ascii" | "us-ascii" | "iso-8859-9" | "iso-8859-11" | "tis-620" | "koi8-u" | "big5-hkscs")
}

/// The names to write for one of the web's tables, the likeliest first.
pub(super) fn of_web_table(table: &'static encoding_rs::Encoding) -> Vec<String> {
    let names: &[&str] = match table.name() {
        "Shift_JIS" => &["cp932"],
        "GBK" => &["cp936", "gb18030"],
        "Big5" => &["big5", "big5-hkscs"],
        "KOI8-U" => &["koi8-r", "koi8-u"],
        "IBM866" => &["cp866"],
        name => return vec![name.to_ascii_lowercase().replace("windows-", "cp")],
    };
    names.iter().map(|&name| name.into()).collect()
}

/// The names to offer. Others are understood too.
pub fn known_encodings() -> impl Iterator<Item = String> {
    let iso = (2..=15).filter(|part| *part != 12).map(|part| format!("iso-8859-{part}"));
    let pages = [437, 866, 874, 932, 936, 949, 950, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258];
    let named = "koi8-r koi8-u utf-8 ucs-2 ucs-2le utf-16 utf-16le ucs-4 ucs-4le euc-jp sjis euc-kr euc-cn big5 macroman";
    ["latin1".into()]
        .into_iter()
        .chain(iso)
        .chain(named.split(' ').map(String::from))
        .chain(pages.map(|page| format!("cp{page}")))
}
