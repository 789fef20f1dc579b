//! What all commands have in common: exit statuses, the two output streams, and closed pipes.

use std::io::Write;

use crate::support::{COMMANDS, Folder, LOOP, PROGRAM, Ran, run_on};

#[test]
fn wrong_usage_is_status_2() {
    let folder = Folder::with("p.while", LOOP);
    for (arguments, message) in [
        ("", "Usage:"),
        ("chek p.while", "check"),
        ("check", "FILE"),
        ("check --format svg p.while", "text, json"),
        ("flow --analysis ae,zz p.while", "zz"),
        ("analyze --unassigned undef p.while", "--constants flat"),
        ("optimize --passes all p.while", "dead-code"),
        ("optimize --write -", "needs a file"),
        ("run --max-steps many p.while", "many"),
        ("fmt --check --write p.while", "cannot be used with"),
        ("fmt --write -", "needs a file"),
        ("flow .", "cannot read ."),
    ] {
        folder.run(arguments).fails_with(2, message);
    }
}

#[test]
fn help_and_version_are_results() {
    assert_eq!(Folder::new().run("--version").output(), format!("while-analyzer {}\n", env!("CARGO_PKG_VERSION")));
    for command in COMMANDS {
        assert!(Folder::new().run(&format!("{command} --help")).output().contains("Usage:"));
    }
}

#[test]
fn a_missing_file_is_status_2_and_a_broken_program_status_1() {
    for command in COMMANDS {
        Folder::new().run(&format!("{command} missing.while")).fails_with(2, "cannot read missing.while");
    }
    for command in &COMMANDS[1..] {
        run_on("x := 1;\ny := * 2", command).fails_with(1, "p.while:2:");
        run_on("[skip]1; [skip]1", command).fails_with(1, "duplicate-label");
    }
    run_on("x := ;\n".repeat(25), "flow").fails_with(1, "and 5 more");
}

#[test]
fn a_dash_is_standard_input() {
    let text = "x := 1; y := x+1";
    for command in &COMMANDS[1..] {
        assert_eq!(Folder::new().run_with_input(&format!("{command} -"), text), run_on(text, command), "{command}");
    }
    assert!(Folder::new().run_with_input("check -", "x :=").out.contains("<stdin>:1:3"));
}

#[test]
fn closed_pipes_change_no_status() {
    let with_closed_pipes = |text: &str, command: &str| {
        let folder = Folder::with("p.while", text);
        let writer = std::io::pipe().unwrap().1;
        let mut process = folder.command(PROGRAM);
        process.args(command.split(' ')).arg("p.while").stdout(writer.try_clone().unwrap()).stderr(writer);
        process.status().unwrap().code()
    };
    let others = ["check --format json", "flow --format json", "analyze --format json", "run --trace"];
    for command in COMMANDS.into_iter().chain(others) {
        assert_eq!(with_closed_pipes("x := 1; x := 2", command), Some(0), "{command}");
        assert_eq!(with_closed_pipes("x :=", command), Some(1), "{command}");
    }
    assert_eq!(with_closed_pipes("x:=1", "fmt --check"), Some(1));
    assert_eq!(with_closed_pipes("write 1; x := 1/0", "run --format json"), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn output_to_a_full_disk_is_an_error() {
    let folder = Folder::with("p.while", "x := 1; x := 2");
    for command in COMMANDS {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let child = folder.command(PROGRAM).args(command.split(' ')).arg("p.while").stdout(full).spawn().unwrap();
        Ran::of(child).fails_with(2, "cannot write the output: no space left");
    }
}

#[test]
fn the_server_starts_in_the_ways_that_editors_use() {
    let request = r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}"#;
    let [lsp, stdio] = ["lsp", "--stdio"].map(|start| format!("{start} --clientProcessId={}", std::process::id()));
    for arguments in ["lsp", "lsp --stdio", "--stdio", &lsp, &stdio] {
        let folder = Folder::new();
        let mut child = folder.spawn(arguments);
        write!(child.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{request}", request.len()).unwrap();
        let mut header = [0; 15];
        std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut header).unwrap();
        assert_eq!(&header, b"Content-Length:");
        assert!(Ran::of(child).out.contains("capabilities"));
    }
}
