//! File patterns such as `*.{c,h}` as search patterns.

use crate::base::error::{Result, bail};

/// The pattern that matches the names that `glob` does.
pub fn glob_to_pattern(glob: &[u8]) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    let mut rest = glob;
    if rest.first() != Some(&b'*') {
        out.push(b'^');
    }
    while rest.len() > 1 && rest[0] == b'*' {
        rest = &rest[1..];
    }
    let open_ended = rest.last() == Some(&b'*');
    while rest.len() > 1 && rest.last() == Some(&b'*') && !ends_in_escaped_star(rest) {
        rest = &rest[..rest.len() - 1];
    }
    let mut depth = 0usize;
    while let [first, tail @ ..] = rest {
        rest = tail;
        match (first, tail) {
            (b'*', [b'*', ..]) | (b'\\', []) => {}
            (b'*', _) => out.extend(b".*"),
            (b'.' | b'~', _) => out.extend([b'\\', *first]),
            (b'?', _) => out.push(b'.'),
            (b'\\', [b'\\', b'\\', b'{', tail @ ..]) if tail.contains(&b'}') => {
                out.extend(br"\{");
                rest = tail;
            }
            (b'\\', [c, tail @ ..]) => {
                if !b"?,%# \t{}".contains(c) {
                    out.push(b'\\');
                }
                out.push(*c);
                rest = tail;
            }
            (b'{', _) => {
                depth += 1;
                out.extend(br"\(");
            }
            (b'}', _) if depth == 0 => bail!(219, "Missing {{."),
            (b'}', _) => {
                depth -= 1;
                out.extend(br"\)");
            }
            (b',', _) if depth > 0 => out.extend(br"\|"),
            _ => out.push(*first),
        }
    }
    if depth > 0 {
        bail!(220, "Missing }}.");
    }
    if !open_ended {
        out.push(b'$');
    }
    Ok(out)
}

fn ends_in_escaped_star(glob: &[u8]) -> bool {
    glob.iter().rev().skip(1).take_while(|&&byte| byte == b'\\').count() % 2 == 1
}
