//! Holds the source to the order of modules in docs/architecture.md.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::project;

#[test]
fn a_module_builds_only_on_those_before_it() {
    let page = fs::read_to_string(project().join("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| in `src/`"))
        .skip(2)
        .take_while(|line| line.starts_with('|'));
    let cells = rows.flat_map(|row| row.split('|').nth(1).unwrap().split(','));
    let order: Vec<&str> = cells.map(|name| name.trim_matches([' ', '`', '/'])).collect();

    let mut found = Vec::new();
    for entry in fs::read_dir(project().join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap().to_owned();
        if ["lib", "main", "testing"].contains(&module.as_str()) {
            continue;
        }
        let rank = order
            .iter()
            .position(|listed| *listed == module)
            .unwrap_or_else(|| panic!("`{module}` is not in the table"));
        for file in sources(&path) {
            for used in modules_used(&fs::read_to_string(&file).unwrap()) {
                assert!(!order[rank + 1..].contains(&used), "{} uses `{used}`, which comes later", file.display());
            }
        }
        found.push(module);
    }
    assert_eq!(found.len(), order.len(), "the table has a module that is not among {found:?}");
}

#[test]
fn only_code_outside_tests_counts() {
    let source =
        "//! crate::a\nuse crate::b::B;\nfn f() { crate::c::g() }\n#[cfg(test)]\nmod tests {\n use crate::d; }";
    assert_eq!(modules_used(source), ["b", "c"]);
}

/// Without the files that only tests and fuzzers compile.
fn sources(path: &Path) -> Vec<PathBuf> {
    if ["tests", "laws", "examples", "invariants"].iter().any(|name| path.file_stem().is_some_and(|stem| stem == *name))
    {
        return Vec::new();
    }
    fs::read_dir(path).map_or_else(
        |_| vec![path.to_owned()],
        |entries| entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
    )
}

fn modules_used(source: &str) -> Vec<&str> {
    let code =
        source.lines().take_while(|line| *line != "mod tests {").filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    paths
        .filter_map(|path| path.split(|character: char| !character.is_alphanumeric() && character != '_').next())
        .collect()
}
