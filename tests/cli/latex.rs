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
    let latex = |text| commands.map(|command| run_on(text, &format!("{command} --format latex --standalone")).output());
    [FOREIGN, &long].into_iter().flat_map(latex).collect()
}

#[test]
fn it_is_ascii() {
    for document in documents() {
        assert_eq!(document.chars().find(|character| !matches!(character, '\n' | ' '..='~')), None);
    }
}

#[test]
fn standalone_puts_a_document_around_it() {
    for command in ["analyze", "explain"] {
        let [part, whole] =
            ["", " --standalone"].map(|flag| run_on("skip", &format!("{command} --format latex{flag}")).output());
        assert_eq!(whole, format!("\\documentclass{{article}}\n\\begin{{document}}\n{part}\\end{{document}}\n"));
        run_on("skip", &format!("{command} --standalone")).fails_with(2, "needs `--format latex`");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_it_with_no_package_and_within_the_page() {
    for document in documents() {
        let folder = Folder::with("p.tex", document);
        Ran::of(folder.command("pdflatex").args(["-interaction=batchmode", "p.tex"]).spawn().unwrap()).output();
        let log = String::from_utf8_lossy(&folder.read("p.log")).into_owned();
        assert!(!log.contains("Overfull") && !log.contains("Missing character"), "{log}");
    }
}
