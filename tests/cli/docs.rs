//! Runs the examples in README.md and docs/.
//!
//! A `while` block whose first line is `// NAME.while` defines that file for the rest of its page.
//! In a `console` block, each `$ while-analyzer …` or `$ echo WORDS | while-analyzer …` is run beside those
//! files and examples/, and must print the lines that follow it. `UPDATE_EXPECT=1` rewrites those lines.

use std::fs;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use crate::support::{Folder, PROGRAM, project};

#[test]
fn the_documentation_shows_what_the_program_prints() {
    let mut stale = Vec::new();
    let mut commands = 0;
    for page in files_in(project(), "md").chain(files_in(&project().join("docs"), "md")) {
        let written = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let actual = with_actual_output(&written);
        commands += actual.matches("\n$ ").count();
        if actual != written && std::env::var_os("UPDATE_EXPECT").is_some() {
            fs::write(&page, actual).unwrap();
        } else if actual != written {
            let diff = similar::TextDiff::from_lines(&written, &actual);
            stale.push(diff.unified_diff().header(&page.to_string_lossy(), "actual").to_string());
        }
    }
    assert!(stale.is_empty(), "{}\nUPDATE_EXPECT=1 accepts the actual output.", stale.join("\n"));
    assert!(commands > 0);
}

#[test]
fn stale_output_is_noticed() {
    let page = |output: &str| {
        format!("```while\n// p.while\nread x\n```\n\n```console\n$ echo 5 | while-analyzer run p.while\n{output}```\n")
    };
    assert_eq!(with_actual_output(&page("x = 4\n")), page("x = 5\n"));
}

fn files_in(folder: &Path, extension: &'static str) -> impl Iterator<Item = PathBuf> + use<> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(move |path| path.extension().is_some_and(|found| found == extension))
}

fn with_actual_output(page: &str) -> String {
    let folder = Folder::new();
    for example in files_in(&project().join("examples"), "while") {
        folder.write(Path::new("examples").join(example.file_name().unwrap()), fs::read(&example).unwrap());
    }
    let (mut lines, mut actual) = (page.lines(), String::new());
    while let Some(line) = lines.next() {
        actual.extend([line, "\n"]);
        let Some(language) = line.strip_prefix("```") else { continue };
        let block: String = lines.by_ref().take_while(|line| *line != "```").flat_map(|line| [line, "\n"]).collect();
        let name =
            block.lines().next().and_then(|first| first.strip_prefix("// ")).filter(|name| name.ends_with(".while"));
        if let ("while", Some(name)) = (language, name) {
            folder.write(name, &block);
        }
        actual += &if language == "console" { transcript(&block, &folder) } else { block };
        actual += "```\n";
    }
    actual
}

fn transcript(block: &str, folder: &Folder) -> String {
    let commands = block.lines().filter_map(|line| line.strip_prefix("$ "));
    commands.map(|command| format!("$ {command}\n{}", printed_by(command, folder))).collect()
}

/// Both streams, as a terminal shows them, without spaces at the ends of lines.
fn printed_by(command: &str, folder: &Folder) -> String {
    let (input, call) = command.strip_prefix("echo ").and_then(|rest| rest.split_once(" | ")).unwrap_or(("", command));
    let arguments = call.strip_prefix("while-analyzer ").filter(|arguments| !arguments.contains(['|', '>', '\'', '"']));
    let arguments = arguments.unwrap_or_else(|| panic!("cannot run `{command}`; put it in a `sh` block"));
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut process = folder.command(PROGRAM);
    let mut child =
        process.args(arguments.split_whitespace()).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
    // It holds the writing end of the pipe open.
    drop(process);
    let _ = writeln!(child.stdin.take().unwrap(), "{input}");
    let mut printed = String::new();
    reader.read_to_string(&mut printed).unwrap();
    child.wait().unwrap();
    printed.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
