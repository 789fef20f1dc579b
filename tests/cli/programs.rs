//! The examples, and programs by other authors if they are at hand.

use std::fs;

use crate::support::{Folder, PROGRAM, Ran, project};

/// What the `needs` column says of a program that is refused. Sugar is refused until it is rewritten.
const REFUSED: [&str; 3] = ["records", "core+abstract-state-header", "for"];

fn run(arguments: &str, path: &std::path::Path) -> Ran {
    Ran::of(Folder::new().command(PROGRAM).args(arguments.split(' ')).arg(path).spawn().unwrap())
}

#[test]
fn the_examples_are_formatted_and_have_no_errors() {
    for arguments in ["check", "fmt --check"] {
        let ran = run(arguments, &project().join("examples"));
        assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
    }
}

/// These are other people's files, so they stand beside the project and not in it.
#[test]
fn programs_from_courses_are_read_or_get_a_clear_refusal() {
    let folder = project().join("../shared/programs");
    let Ok(sources) = fs::read_to_string(folder.join("SOURCES.tsv")) else {
        return eprintln!("skipped: there is no {}", folder.display());
    };
    for row in sources.lines().skip(1) {
        let columns: Vec<_> = row.split('\t').collect();
        let (path, needs) = (folder.join(columns[0]), columns[4]);
        let checked = run("check --format json", &path);
        if REFUSED.contains(&needs) {
            assert_eq!(run("fmt --plain", &path).status == 0, needs == "for", "{row}");
            assert!(checked.diagnostics("code").contains(&"unsupported".into()), "{}", checked.out);
            continue;
        }
        assert_eq!(checked.status, 0, "{}", checked.out);
        let formatted = Folder::with("p.while", run("fmt", &path).output());
        assert_eq!(formatted.run("fmt --check p.while").status, 0, "{row}");
        assert_eq!(
            formatted.run("flow --format json p.while").json()["flow"],
            run("flow --format json", &path).json()["flow"]
        );
    }
}
