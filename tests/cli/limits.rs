//! Just under each limit every command works, and just past it every command refuses.

use std::io::Write;

use crate::support::{COMMANDS, Folder, Ran};

const MOST_BYTES: usize = 16 << 20;
const MORE_COMMANDS: [&str; 4] = [
    "analyze --analysis lv,vb,copies --format json",
    "flow --format svg",
    "flow --format dot",
    "fmt --labels renumber",
];

#[track_caller]
fn check_limit(limit: usize, program: impl Fn(usize) -> String) {
    let folder = Folder::with("under.while", program(limit));
    folder.write("past.while", program(limit + 1));
    for command in COMMANDS.into_iter().chain(MORE_COMMANDS) {
        let (under, past) =
            (folder.run(&format!("{command} under.while")), folder.run(&format!("{command} past.while")));
        let is_too_much_working = command.starts_with("explain") && under.err.contains("too much to show");
        assert!(under.status == 0 || is_too_much_working, "{command}: {}", under.err);
        assert!(past.status == 1 && (past.out + &past.err).contains("error[limit]"), "{command}");
    }
}

#[test]
fn nested_loops() {
    check_limit(1000, |n| format!("x := 1; {}x := 0{}", "while x > 0 do (".repeat(n), ")".repeat(n)));
}

#[test]
fn nested_branches() {
    check_limit(1000, |n| format!("x := 1; {}x := 0{}", "if x > 0 then ".repeat(n), " else skip fi".repeat(n)));
}

#[test]
fn nested_parentheses() {
    check_limit(1000, |n| format!("x := {}1{}", "(".repeat(n), ")".repeat(n)));
}

#[test]
fn operators() {
    check_limit(1000, |n| format!("x := 1; y := x{}", "+x".repeat(n)));
    check_limit(1000, |n| format!("if {}true then skip", "not ".repeat(n)));
}

#[test]
fn digits() {
    check_limit(1233, |n| format!("x := {}", "9".repeat(n)));
}

#[test]
fn bytes() {
    check_limit(MOST_BYTES, |n| format!("[x := 1]1 //{}\n", "-".repeat(n - 13)));
}

#[test]
fn endless_input_is_refused_as_soon_as_it_is_too_long() {
    let folder = Folder::new();
    let mut child = folder.spawn("check --format json -");
    let (mut input, chunk) = (child.stdin.take().unwrap(), "skip;\n".repeat(10_000));
    let chunks_taken = (0..1000).take_while(|_| input.write_all(chunk.as_bytes()).is_ok()).count();
    drop(input);
    assert!(chunks_taken * chunk.len() < 2 * MOST_BYTES);
    assert_eq!(Ran::of(child).diagnostics("code"), ["limit"]);
}
