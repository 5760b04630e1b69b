//! Growth that there is no memory for.
#![cfg(target_os = "linux")]

use crate::{EDITOR, Sandbox};

/// The lines that `script` leaves in `g:out`, with 1 GB of address space.
fn with_little_memory(script: &str) -> String {
    let sandbox = Sandbox::default();
    sandbox.write("script", format!("let g:out = []\n{script}\ncall writefile(g:out, 'out')\nqall!\n"));
    let line = "ulimit -v 1048576; exec \"$0\" -v -u NONE -i NONE -N -n -es -S script </dev/null";
    sandbox.command("sh").args(["-c", line, EDITOR]).output().unwrap();
    sandbox.read("out")
}

#[track_caller]
fn is_refused(commands: &str) {
    let script = format!("try\n{commands}\ncatch\nlet g:out = [matchstr(v:exception, 'E\\d\\+')]\nendtry");
    assert_eq!(with_little_memory(&script), "E342\n", "{commands}");
}

#[test]
fn doubling_ends_in_an_error() {
    for (first, double) in [
        ("'x'", "let v ..= v"),
        ("'x'", "let v = v .. v"),
        ("'x'", "let v = $'{v}{v}'"),
        ("'x'", "let v = join([v, v])"),
        ("'x'", "let v = printf('%s%s', v, v)"),
        ("0z00", "let v += v"),
        ("0z00", "let v = v + v"),
        ("[0]", "let v += v"),
        ("[0]", "let v = v + v"),
        ("[0]", "call extend(v, v)"),
    ] {
        is_refused(&format!("let v = {first}\nfor i in range(31)\n{double}\nendfor"));
    }
}

#[test]
fn one_large_request_is_refused() {
    for expression in [
        "repeat('x', 3000000000)",
        "repeat('xx', v:numbermax)",
        "repeat([0], 100000000)",
        "repeat(0z00, 3000000000)",
        "printf('%*s', 2000000000, '')",
        "printf('%.*d', 2000000000, 1)",
        "sort(range(1000000000))",
        "string([range(1000000000)])",
        "json_encode({'a': range(1000000000)})",
        "flatten([range(1000000000)])",
        "range(1000000000) + [1]",
    ] {
        is_refused(&format!("let v = {expression}"));
    }
    is_refused("let v = range(1000000000) | let v[5] = 0");
}

#[test]
fn a_variable_that_cannot_grow_keeps_its_value() {
    let script = "def F(): bool\nvar s = 'x'\nvar size = 1\ntry\nwhile true\ns ..= s\nsize *= 2\nendwhile\n\
        catch /E342/\nendtry\nreturn len(s) == size\nenddef\nlet g:out = [string(F())]";
    assert_eq!(with_little_memory(script), "v:true\n");
}

#[test]
fn a_long_range_takes_no_memory() {
    let script = "let r = range(3, 3000000000, 3)\nfor i in r | if i > 7 | break | endif | endfor\n\
        def F(l: list<number>): number\nvar own = l\nreturn own[-2]\nenddef\n\
        let g:out = [string([i, len(r), r[5], get(r, -1), r[2:4], empty(r), F(r), copy(r) == r])]";
    assert_eq!(
        with_little_memory(script),
        "[9, 1000000000, 18, 3000000000, [9, 12, 15], 0, 2999999997, 1]\n"
    );
}
