//! What kind of line some code is, as far as the line itself tells.

use crate::base::bytes::{ByteSlice, Scan, is_name_byte};

pub fn first_word(code: &[u8]) -> &[u8] {
    code.skip_white().split_while(is_name_byte).0
}

/// What follows a word at the start.
pub fn after_word<'a>(code: &'a [u8], word: &str) -> Option<&'a [u8]> {
    let rest = code.skip_white().strip_prefix(word.as_bytes())?;
    (!is_name_byte(rest.at(0))).then(|| rest.skip_white())
}

/// The first colon that is not half of `::`.
pub fn colon(code: &[u8]) -> Option<usize> {
    code.find_iter(":").find(|&at| code.at(at + 1) != b':' && !code[..at].ends_with(b":"))
}

pub fn is_label(code: &[u8]) -> bool {
    let name = first_word(code);
    !name.is_empty() && colon(code).is_some_and(|at| code[..at].trim_ascii() == name)
}

pub fn is_case(code: &[u8]) -> bool {
    first_word(code) == b"case" && colon(code).is_some() || first_word(code) == b"default" && is_label(code)
}

pub fn is_else(code: &[u8]) -> bool {
    first_word(after_brace(code)) == b"else"
}

pub fn after_brace(code: &[u8]) -> &[u8] {
    code.skip_white().strip_prefix(b"}").unwrap_or(code).skip_white()
}

/// The `;`, `,`, `{` or `}` by which a line ends a statement or an item.
pub fn ending(code: &[u8]) -> Option<u8> {
    let code = code.skip_white();
    let count = |brace: u8| code.iter().filter(|&&byte| byte == brace).count();
    // In `else { a;` the statement that ends is not the one that the line begins.
    let is_open = first_word(code) == b"else" && count(b'{') > count(b'}');
    let last = code.last().copied().filter(|last| b";,}".contains(last) && !is_open);
    last.or(code.first().copied().filter(|&first| first == b'{' || first == b'}' && !is_else(code)))
}

/// Whether a line starts an `enum` or the value of a variable.
pub fn starts_initialiser(mut code: &[u8]) -> bool {
    let ends_in_equals = code.strip_suffix(b"{").unwrap_or(code).trim_white_end().ends_with(b"=");
    while let Some(rest) =
        ["typedef", "static", "public", "protected", "private"].iter().find_map(|word| after_word(code, word))
    {
        code = rest;
    }
    ends_in_equals || first_word(code) == b"enum"
}

pub fn is_namespace(code: &[u8]) -> bool {
    let code = after_word(code, "inline").or_else(|| after_word(code, "export")).unwrap_or(code);
    let is_part = |part: &[u8]| !part.is_empty() && part.iter().all(|&byte| is_name_byte(byte));
    let is_name =
        |name: &[u8]| name.trim_ascii().is_empty() || name.trim_ascii().split_str("::").all(is_part);
    after_word(code, "namespace").is_some_and(|rest| is_name(rest.split_while(|byte| byte != b'{').0))
}

/// `extern "C"` or `extern "C++"`. The `line` has the strings that its `code` lacks.
pub fn is_linkage(code: &[u8], line: &[u8]) -> bool {
    let named = after_word(code, "extern").map(|rest| line.after(code.len() - rest.len()));
    let rest = named.and_then(|named| named.strip_prefix(b"\"C\"").or(named.strip_prefix(b"\"C++\"")));
    rest.is_some_and(|rest| matches!(code.after(line.len() - rest.len()).skip_white().at(0), 0 | b'{'))
}

/// Where the first name is in a declaration such as `static unsigned int a,`.
pub fn declared_name(code: &[u8]) -> Option<usize> {
    let rest = after_word(code, "static").unwrap_or(code).skip_white();
    let is_sized = |rest: &&[u8]| matches!(first_word(rest), b"int" | b"long" | b"short" | b"char");
    let sized = ["unsigned", "signed"].iter().find_map(|word| after_word(rest, word)).filter(is_sized);
    let rest = after_word(rest, "struct").or_else(|| after_word(rest, "enum")).or(sized).unwrap_or(rest);
    let after = rest.after(first_word(rest).len());
    (after.len() < rest.len() && after.white_len() > 0).then(|| code.len() - after.skip_white().len())
}
