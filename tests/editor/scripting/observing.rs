//! The debugger, the profiler, 'verbose' and the logs of start-up.

use crate::{Sandbox, fails, leaves};

const FUNCTIONS: &str = "function Inner(n)\n  let twice = 2 * a:n\n  \" A comment.\n  return twice\nendfunction\n\
                         function Outer()\n  let own = 5\n  let g:result = Inner(own)\nendfunction\n";

/// The lines that a command shows when the debugger gets these answers.
fn debugged(command: &str, answers: &[&str]) -> String {
    let keys: String = answers.iter().map(|answer| format!("{answer}\\r")).collect();
    let script = format!(
        "{FUNCTIONS}debuggreedy\ncall feedkeys(\"{keys}\", 't')\nredir => shown\n{command}\nredir END"
    );
    Sandbox::default().after(&script, "join(split(shown, '\\n'), ' / ')")
}

#[test]
fn a_breakpoint_on_a_comment_stops_at_the_next_command() {
    let shown = debugged("breakadd func 2 Inner\ncall Outer()", &["echo twice", "up", "echo own", "cont"]);
    assert!(shown.starts_with("'Breakpoint in \"Inner\" line 2 / Entering Debug mode."), "{shown}");
    assert!(shown.ends_with("Inner / line 3: return twice / 10 / 5'"), "{shown}");
}

#[test]
fn next_goes_over_a_call_and_step_into_it() {
    let over = debugged("debug call Outer()", &["step", "next", "next", "cont"]);
    assert!(over.contains("line 2: let g:result = Inner(own)") && !over.contains("twice"), "{over}");
    let into = debugged("debug call Outer()", &["step", "", "", "bt", "cont"]);
    assert!(into.contains("->0 Inner / line 1: let twice = 2 * a:n"), "{into}");
}

#[test]
fn a_watched_expression_stops_when_it_changes() {
    let shown = debugged("let g:result = 1\nbreakadd expr g:result\ncall Outer()\nbreakdel *", &["cont"]);
    assert!(shown.contains("Oldval = \"1\" / Newval = \"10\""), "{shown}");
}

#[test]
fn the_profile_counts_calls_and_lines() {
    let sandbox = Sandbox::default();
    sandbox
        .after(&format!("{FUNCTIONS}profile start report\nprofile func I*\ncall Outer()\ncall Outer()"), "0");
    let report = sandbox.read("report");
    assert!(report.starts_with("FUNCTION  Inner()\n") && report.contains("\nCalled 2 times\n"), "{report}");
    assert!(
        report.lines().any(|line| line.starts_with("    2 ") && line.ends_with("return twice")),
        "{report}"
    );
    assert!(!report.contains("Outer"), "{report}");
    fails("profile func F", "E750");
}

#[test]
fn verbose_tells_of_calls_and_exceptions() {
    let told = |level, command| format!("split(execute('{level}verbose {command}'), '\\n\\+')");
    leaves(
        FUNCTIONS,
        &format!("{}[:1]", told(12, "call Inner(4)")),
        "['calling Inner(4)', 'Inner returning #8']",
    );
    let fates = "['Exception thrown: x', 'Exception caught: x', 'Exception finished: x']";
    leaves("", &told(13, "exe \"try | throw ''x'' | catch | endtry\""), fates);
}

#[test]
fn flags_write_their_logs() {
    let sandbox = Sandbox::default();
    sandbox.write("a.vim", "call ch_log('hello')\n");
    let flags = ["--startuptime", "times", "--log", "channels", "-V2told", "-W", "keys", "-S", "a.vim"];
    sandbox.types(&flags, "ix\x1b:q!\r");
    assert!(sandbox.read("times").contains(": sourcing a.vim\n"));
    assert!(sandbox.read("told").contains("sourcing \"a.vim\""));
    assert!(sandbox.read("channels").contains("hello"));
    assert_eq!(sandbox.read("keys"), "ix\x1b:q!\r");
}
