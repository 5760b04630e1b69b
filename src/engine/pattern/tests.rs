//! Patterns against values that Vim gives, and the two engines against each other.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn compile(source: &str) -> Pattern {
    Pattern::new(source.as_bytes(), Flags::default()).unwrap()
}

#[track_caller]
fn finds(source: &str, subject: &str, groups: &[&str]) {
    let found = compile(source).find(subject.as_bytes(), 0, &Plain).unwrap();
    let text = |found: &Match, n| String::from_utf8_lossy(found.group_in(n, subject.as_bytes())).into_owned();
    let actual: Vec<_> = found.iter().flat_map(|m| (0..groups.len().max(1)).map(|n| text(m, n))).collect();
    assert_eq!(actual, groups, "{source} in {subject}");
}

#[test]
fn repeats_and_groups() {
    finds(r"a\{2,3}", "aaaa", &["aaa"]);
    finds(r"a\{-1,}", "aaaa", &["a"]);
    finds(r"\(a\|ab\)\(c\|bcd\)", "abcd", &["abcd", "a", "bcd"]);
    finds(r"\v(\w+) \1", "x ab ab", &["ab ab", "ab"]);
    finds(r"r\%[ead]", "rea", &["rea"]);
    finds(r"\(a*\)\@>a", "aaa", &[]);
}

#[test]
fn look_around_and_bounds() {
    finds(r"\(foo\)\@<=bar", "xbar foobar", &["bar", "foo"]);
    finds(r"foo\(bar\)\@!...", "foobar foobaz", &["foobaz"]);
    finds(r"a\zsb\zec", "abc", &["b"]);
    finds(r"\<b\w*\>", "ab bc", &["bc"]);
    finds(r".*b\&...", "aaaab", &["aaa"]);
}

#[test]
fn magic_case_and_marks() {
    finds(r"\Va.b*", "axb a.b*", &["a.b*"]);
    finds(r"^*a$b", "*a$b", &["*a$b"]);
    finds(r"\cÉ[a-c]", "éB", &["éB"]);
    finds("cat", "cat\u{300}", &[]);
    finds(r"ca\Zt", "ca\u{300}t", &["ca\u{300}t"]);
    finds("[[=e=]]\\+", "xeéèf", &["eéè"]);
}

#[test]
fn faults_have_vims_numbers() {
    for (source, number) in
        [(r"\(", "E54"), (r"\)", "E55"), ("a**", "E871"), ("[b-a]", "E944"), (r"\1", "E65")]
    {
        let error = Pattern::new(source.as_bytes(), Flags::default()).err().unwrap();
        assert!(error.to_string().starts_with(number), "{source}: {error}");
    }
    assert!(Pattern::new(r"\%(".repeat(100_000).as_bytes(), Flags::default()).is_err());
}

#[test]
fn nested_loops_do_not_explode() {
    finds(r"\(a*\)*b", &"a".repeat(50_000), &[]);
    finds(r"\(a\|aa\)\+$", &("a".repeat(5_000) + "b"), &[]);
}

#[test]
fn replacements_and_globs() {
    let found = compile(r"\(\w\+\) \(\w\+\)").find(b"one two", 0, &Plain).unwrap().unwrap();
    let mut out = Vec::new();
    Replacement::new(br"\u\2 \U\1\e \& &", true, Target::String).expand(&found, b"one two", &mut out);
    assert_eq!(out, b"Two ONE & one two");
    assert_eq!(expand_tilde(br"a~\~", b"old", true), br"aold\~");
    assert_eq!(glob_to_pattern(b"*.{c,h}").unwrap(), br"\.\(c\|h\)$");
    assert_eq!(find_end(br"a[/]\/b/c", b'/', true), 7);
}

fn patterns() -> impl Strategy<Value = String> {
    let atoms =
        ["a", "b", "B", "é", ".", r"\w", r"\W", "[^a]", "^", "$", r"\<", r"\zs", r"\k", r"\_s", r"\c"];
    prop::sample::select(atoms.to_vec()).prop_map(String::from).prop_recursive(4, 16, 3, |inner| {
        let multis = ["*", r"\+", r"\=", r"\{-}", r"\{2,3}", r"\@=", r"\@!", r"\@<=", r"\@>"];
        prop_oneof![
            prop::collection::vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            prop::collection::vec(inner.clone(), 2..4)
                .prop_map(|parts| format!(r"\%({}\)", parts.join(r"\|"))),
            (inner, prop::sample::select(multis.to_vec())).prop_map(|(a, multi)| format!(r"\%({a}\){multi}")),
        ]
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 600, ..Config::default() })]

    #[test]
    fn a_hot_pattern_finds_what_a_cold_one_does(source in patterns(), subject in "[abAB é\u{300}]{0,8}") {
        let Ok(pattern) = Pattern::new(source.as_bytes(), Flags::default()) else { return Ok(()) };
        let cold = pattern.find(subject.as_bytes(), 0, &Plain).unwrap();
        pattern.waste.set(usize::MAX);
        prop_assert_eq!(pattern.find(subject.as_bytes(), 0, &Plain).unwrap(), cold);
    }

    #[test]
    fn any_text_compiles_or_is_refused(source in r"[\\a()\[\]{}%@<=|*^$z_1,vV-]{0,12}") {
        match Pattern::new(source.as_bytes(), Flags::default()) {
            Ok(pattern) => prop_assert!(pattern.find(b"a(1) a", 0, &Plain).unwrap().is_none_or(|m| m.range().end <= 6)),
            Err(error) => prop_assert!(error.to_string().starts_with('E')),
        }
    }
}
