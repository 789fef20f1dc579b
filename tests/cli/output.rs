//! Where results go: `--output`, pipes and terminals.

use crate::support::{COMMANDS, Folder, run_on};

const TEXT: &str = "x := 1; x := 2; y := x+1; z := x+1; x := z";
/// Clears the screen, in two spellings, and turns the direction of writing.
const ESCAPES: &str = "x := 1; x := 2; write \"\u{1b}[2J\u{9b}2J\u{202e}\"\n";

fn is_obeyed(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\r') || character == '\u{202e}'
}

#[test]
fn every_command_writes_to_a_file_what_it_would_print() {
    let others = ["check --format json", "flow --format json", "run --format json", "optimize --diff", "fmt --check"];
    for command in COMMANDS.into_iter().chain(others) {
        let (printed, folder) = (run_on(TEXT, command), Folder::with("p.while", TEXT));
        assert_ne!(printed.out, "");
        for _ in ["new", "replaced"] {
            let ran = folder.run(&format!("{command} p.while --output result"));
            assert_eq!((ran.status, ran.out.as_str(), &ran.err), (printed.status, "", &printed.err), "{command}");
            assert_eq!(folder.read("result"), printed.out.as_bytes(), "{command}");
        }
        assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 2);
        assert_eq!(folder.run(&format!("{command} p.while -o -")), printed);
    }
}

#[test]
fn a_command_that_fails_leaves_the_file_as_it_was() {
    let folder = Folder::with("result", "old");
    folder.write("broken.while", "x :=");
    for command in COMMANDS {
        assert_eq!(folder.run(&format!("{command} missing.while -o result")).status, 2);
        assert!(command == "check" || folder.run(&format!("{command} broken.while -o result")).status == 1);
        assert_eq!(folder.read("result"), b"old", "{command}");
    }
}

#[test]
fn a_file_that_cannot_be_written_is_named() {
    let folder = Folder::with("p.while", TEXT);
    for command in COMMANDS {
        folder.run(&format!("{command} p.while -o no/result")).fails_with(2, "no/result: its folder does not exist");
        folder.run(&format!("{command} p.while -o .")).fails_with(2, "cannot write .");
    }
    folder.run("optimize --write p.while -o result").fails_with(2, "takes no `--output`");
}

#[test]
fn only_a_program_may_replace_its_source() {
    let folder = Folder::with("p.while", "x:=1");
    for command in ["check", "analyze", "explain", "flow", "run", "optimize --diff", "fmt --check"] {
        folder.run(&format!("{command} p.while -o ./p.while")).fails_with(2, "would overwrite p.while");
    }
    folder.write("d.while", "// analysis T forward may");
    for command in ["check", "analyze", "explain", "flow", "exercise", "mark p.while"] {
        folder.run(&format!("{command} p.while --define d.while -o d.while")).fails_with(2, "would overwrite d.while");
    }
    folder.run("fmt p.while -o p.while").output();
    assert_eq!(folder.read("p.while"), b"x := 1\n");
}

#[test]
fn no_report_holds_a_control_character() {
    let formats = ["text", "json", "markdown", "latex"].map(|format| format!("analyze --format {format}"));
    let pictures = ["json", "dot", "svg", "mermaid"].map(|format| format!("flow --format {format}"));
    for command in formats.iter().chain(&pictures).map(String::as_str).chain(["check", "explain", "flow"]) {
        assert!(!run_on(ESCAPES, command).output().contains(is_obeyed), "{command}");
    }
    assert!(run_on(ESCAPES, "flow").out.contains(r#"write "\u001b[2J\u009b2J\u202e""#));
    assert!(!run_on(ESCAPES, "run --trace").err.contains(is_obeyed));
    assert!(ESCAPES.contains(run_on(ESCAPES, "flow --format json").json()["blocks"][2]["text"].as_str().unwrap()));
    Folder::new().run("flow \u{1b}[2J").fails_with(2, r"cannot read \u001b[2J");
}

#[test]
fn a_pipe_gets_a_program_and_its_output_unchanged() {
    for command in ["fmt", "optimize", "run"] {
        assert!(run_on(ESCAPES, command).output().contains("\u{1b}[2J\u{9b}2J\u{202e}"), "{command}");
    }
}

#[cfg(unix)]
#[test]
fn links_stay_links_and_a_new_file_is_not_private() {
    use std::os::unix::fs::{MetadataExt, symlink};
    let folder = Folder::with("p.while", TEXT);
    symlink("result", folder.path("link")).unwrap();
    folder.run("flow p.while -o link").output();
    let mode = |name| std::fs::metadata(folder.path(name)).unwrap().mode();
    assert!(folder.path("link").is_symlink());
    assert_eq!(mode("result"), mode("p.while"));
}

#[cfg(target_os = "linux")]
mod terminal {
    use std::fs::File;
    use std::io::Read;

    use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};
    use rustix::termios::{Winsize, tcsetwinsize};

    use super::*;
    use crate::support::{LOOP, PROGRAM};

    fn on_terminal(columns: u16, text: &str, command: &str) -> String {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let screen = openpt(flags).unwrap();
        unlockpt(&screen).unwrap();
        tcsetwinsize(&screen, Winsize { ws_row: 24, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let folder = Folder::with("p.while", text);
        let mut process = folder.command(PROGRAM);
        process.args(command.split(' ')).arg("p.while").env("TERM", "xterm").env_remove("NO_COLOR");
        let mut child = process.stdout(ioctl_tiocgptpeer(&screen, flags).unwrap()).spawn().unwrap();
        // It holds the terminal open.
        drop(process);
        let mut shown = Vec::new();
        // A terminal ends with an error.
        let _ = File::from(screen).read_to_end(&mut shown);
        assert!(child.wait().unwrap().success());
        String::from_utf8(shown).unwrap()
    }

    #[test]
    fn tables_fit_its_width_and_lose_nothing() {
        let symbols = |text: &str| {
            let mut symbols: Vec<_> = text.chars().filter(|c| !c.is_whitespace() && !"─═".contains(*c)).collect();
            symbols.sort_unstable();
            symbols
        };
        for command in ["analyze", "explain --analysis rd", "explain --analysis cp --strategy worklist"] {
            for columns in [40, 60, 80] {
                let shown = on_terminal(columns, LOOP, command);
                assert!(shown.lines().all(|line| line.chars().count() <= columns.into()), "{shown}");
                assert_eq!(symbols(&shown), symbols(&run_on(LOOP, command).output()));
            }
        }
        let wide = on_terminal(200, LOOP, "analyze --analysis rd");
        assert_eq!(wide.lines().count(), 10, "{wide}");
    }

    #[test]
    fn it_gets_colours_but_no_control_character_of_a_program() {
        for command in ["fmt", "optimize", "optimize --diff", "run"] {
            assert!(on_terminal(80, ESCAPES, command).contains(r"\u001b[2J\u009b2J\u202e"), "{command}");
        }
        let checked = on_terminal(80, ESCAPES, "check");
        assert!(checked.contains("\u{1b}[1m") && !checked.contains("\u{1b}[2J") && !checked.contains('\u{9b}'));
    }
}
