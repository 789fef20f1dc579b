//! The LaTeX of tables and of the working.

use crate::support::{Folder, Ran, run_on};

/// Every spelling of an operator, names in several scripts, and a text with all of ASCII's marks.
const FOREIGN: &str = "ϕ′ ≔ ϵ × α ÷ 2 − x₁ ∗ ﬁn · größe ⋅ 𝑥;
if ϕ′ ⩾ 1 ∧ ¬(ϵ ⩽ 2) ∨ ϵ ≠ 3 ∨ ϵ =\u{338} 4 then счёт := 数 + 树 else čas := łąka + שלום;
write “!\"#$%&'()*+,-./:;<=>?@[]^_`{|}~ \u{1b} 😀 – ő”";

fn documents() -> Vec<String> {
    let long: String = (1..=60).map(|number| format!("x{} := a+b*{number};\n", number % 7)).collect();
    let commands = [
        "analyze --analysis ae,rd,lv,vb,copies,cp --conditions",
        "explain --analysis rd --strategy worklist",
        "explain --analysis cp --show kill-gen,equations,iterations,basic-blocks,mop",
    ];
    let latex = |text| commands.map(|command| run_on(text, &format!("{command} --format latex")).output());
    [FOREIGN, &long].into_iter().flat_map(latex).collect()
}

#[test]
fn it_is_ascii() {
    for document in documents() {
        assert_eq!(document.chars().find(|character| !matches!(character, '\n' | ' '..='~')), None);
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_it_with_no_package_and_within_the_page() {
    let body = documents().concat();
    let folder =
        Folder::with("all.tex", format!("\\documentclass{{article}}\\begin{{document}}\n{body}\\end{{document}}"));
    Ran::of(folder.command("pdflatex").args(["-interaction=batchmode", "all.tex"]).spawn().unwrap()).output();
    let log = String::from_utf8_lossy(&folder.read("all.log")).into_owned();
    assert!(!log.contains("Overfull") && !log.contains("Missing character"), "{log}");
}
