//! The six rules for where a body ends. In these programs `a` stands for `a := 0`, and `P` for `p > 0`.

use super::reading;
use crate::ide::diagnostics::Code;
use crate::testing::{all_diagnostics, parse};

#[track_caller]
fn check(short: &str, expected: &str, guesses: usize) {
    let spell_out = |word: &str| match word.trim_end_matches(|c: char| !c.is_alphabetic()) {
        name @ ("a" | "b" | "c" | "d") => word.replacen(name, &format!("{name} := 0"), 1),
        name @ ("P" | "Q" | "R") => word.replacen(name, &format!("{} > 0", name.to_lowercase()), 1),
        _ => word.to_owned(),
    };
    let program = parse(&short.split_inclusive(|c: char| !c.is_alphabetic()).map(spell_out).collect::<String>());
    assert!(!program.has_errors(), "{:?}", all_diagnostics(&program));
    assert_eq!(reading(&program).replace(":=0", "").replace(">0", ""), expected);
    assert_eq!(
        all_diagnostics(&program).iter().filter(|diagnostic| diagnostic.code == Code::AmbiguousBody).count(),
        guesses
    );
}

#[test]
fn rule_1_a_closing_word_decides_whatever_the_layout() {
    check("while P do a;\nb\n      od; c", "while p (a; b); c", 0);
    check("while P do\n  while Q do\n    a\nod\n  b\n    od", "while p (while q (a); b)", 0);
    check("if P then a else b; c end if; while Q do d end while", "if p (a) else (b; c); while q (d)", 0);
    check("while P do\n  if Q then a\n  b\nod", "while p (if q (a); b)", 0);
}

#[test]
fn rule_1_an_end_goes_first_to_a_begin() {
    check("begin\nwhile P do\n  a\nb\nend", "while p (a); b", 0);
    check("program\nwhile P do\na\nend\nb\nend", "while p (a); b", 0);
    check("program Demo;\n  while P do\n    a\n  b\nend", "while p (a); b", 0);
    check("program Demo;\nwhile P do\na\nb\nend", "while p (a; b)", 0);
    check("program Demo(x);\nwhile P do\na\nb\nend", "while p (a; b)", 0);
    check("while P do\n  begin\n    if Q then a\n  end\n  b\nend", "while p (if q (a); b)", 0);
}

#[test]
fn rule_1_too_few_closing_words_go_by_alignment_or_by_guess() {
    check("while P do\n  if Q then\n    a\n  b\nend\nc", "while p (if q (a); b); c", 0);
    check("while P do\n  if Q then\n  a\n  end\n  b\nc", "while p (if q (a); b); c", 0);
    check("if P then a\nelse if Q then b\nelse c\nfi\nd", "if p (a) else (if q (b) else (c)); d", 0);
    check("if P then a\nwhile Q do b; c end", "if p (a); while q (b; c)", 0);
    check("while P do\n  if Q then\n    a\n    b\n end\nc", "while p (if q (a; b)); c", 1);
    check("while P do while Q do a; b od", "while p (while q (a; b))", 1);
}

#[test]
fn rule_2_a_then_body_runs_to_its_else() {
    check("if P then a; b;\nc; else d", "if p (a; b; c) else (d)", 0);
    check("if P then if Q then a else b", "if p (if q (a) else (b))", 0);
    check("if P then if Q then a else b else c", "if p (if q (a) else (b)) else (c)", 0);
    check("if P then (if Q then a) else b", "if p (if q (a)) else (b)", 0);
    check("if P then if Q then a fi else b fi", "if p (if q (a)) else (b)", 0);
}

#[test]
fn rule_2_an_else_may_be_aligned_with_an_outer_if() {
    check("if P then\n  if Q then a\nelse b", "if p (if q (a)) else (b)", 0);
    check("if P\n  then if Q then a\n  else b", "if p (if q (a)) else (b)", 0);
    check("if P then\nif Q then a\nelse b", "if p (if q (a) else (b))", 0);
    check("if P then\n  if Q then a\n else b", "if p (if q (a) else (b))", 0);
    // An earlier `if` is not an outer one.
    check("if P then a\nif Q then b\nelse if R then c\nelse d", "if p (a); if q (b) else (if r (c) else (d))", 0);
    check("if P then a\nif Q then b else if R then c\nelse d", "if p (a); if q (b) else (if r (c) else (d))", 0);
}

#[test]
fn rule_3_a_group_is_the_body() {
    check("while P do (a;\nb); c", "while p (a; b); c", 0);
    check("while P do\n  { a; b }\n  c", "while p (a; b); c", 0);
    check("while P do\nbegin a end\nc", "while p (a); c", 0);
    check("while P do\n  (a; b)\n  c\nd", "while p (a; b; c); d", 0);
}

#[test]
fn rule_4_on_the_keywords_line_is_one_statement() {
    check("while P do a;\nb", "while p (a); b", 0);
    check("while P do a; b", "while p (a); b", 1);
    check("while P do a;\n           b", "while p (a); b", 1);
    check("if P\n  then a\n  else b;\n  c", "if p (a) else (b); c", 0);
    check("(while P do a); b", "while p (a); b", 0);
}

#[test]
fn rule_5_an_indented_body_is_all_that_stays_so() {
    check("while P do\n    a; b\n  c\nd", "while p (a; b; c); d", 0);
    check("while P do\n\tif Q then\n\t\ta\n        b\nc", "while p (if q (a); b); c", 0);
    check("9:  while P do\n10:   a\n11: b", "while p (a); b", 0);
    check("while P and\n      Q do\n  a\nb", "while p and q (a); b", 0);
    check("while P do\n  a\n// a comment ends nothing\n\n  b", "while p (a; b)", 0);
}

#[test]
fn rule_5_a_keyword_inside_its_line_is_the_margin_of_a_body_indented_from_it() {
    check("while P do\n  (if Q then\n     a;\n   b)", "while p (if q (a); b)", 0);
    check("{ if P then a else\n    b\n  c }", "if p (a) else (b); c", 0);
    check("a; while P do\n  b\n  c\nd", "a; while p (b; c); d", 0);
    check("if P then a else if Q then\n  b\n  c", "if p (a) else (if q (b; c))", 0);
}

#[test]
fn rule_5_one_column_may_be_an_accident() {
    check("while P do\n    a\n b\nc", "while p (a; b); c", 1);
    check("9: while P do\n10:   a\n11: b", "while p (a; b)", 1);
    check("while P do\n a\n b\nc", "while p (a; b); c", 0);
}

#[test]
fn rule_6_a_body_that_is_not_indented() {
    check("while P do\n(a; b)\nc", "while p (a; b); c", 0);
    check("while P do\na", "while p (a)", 0);
    check("(while P do\na;\nb); c", "while p (a; b); c", 1);
    check("if P then\n  while Q do\n  a\n  b\nc", "if p (while q (a; b)); c", 1);
    check("if P then\na\nelse\nb\nc", "if p (a) else (b); c", 1);
    check("if P then\na", "if p (a)", 0);
}
