//! Document symbols: each variable where it first appears, and the loops and conditionals as a tree.

use rustc_hash::FxHashSet;

use super::mentions::{Role, all_mentions};
use crate::facts::block_text;
use crate::flow::StatementKind;
use crate::program::Program;
use crate::text::{Span, shortened};

/// Editors receive the tree as nested JSON, and some cannot read it much deeper.
const MOST_LEVELS: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub detail: String,
    pub kind: SymbolKind,
    pub span: Span,
    /// What to select on a jump to it. It lies within `span`.
    pub focus: Span,
    pub children: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Variable,
    Loop,
    Conditional,
}

/// The outermost symbols, in text order. Variables are all outermost, because they have no scope.
pub fn symbols(program: &Program) -> Vec<Symbol> {
    let mut found = Vec::new();
    add_statements(program, 0, 0, &mut found);
    let (mut seen, mentions) = (FxHashSet::default(), program.mentions());
    for mention in all_mentions(program) {
        let name = mention.name(program);
        if mention.role != Role::Claim && seen.insert(name.clone()) {
            let is_input =
                program.find_variable(&name).is_some_and(|variable| !mentions.assigned_first.contains(variable));
            found.push(Symbol {
                name: name.into_owned(),
                detail: if is_input && !program.has_errors() { "input" } else { "" }.to_owned(),
                kind: SymbolKind::Variable,
                span: mention.span,
                focus: mention.span,
                children: Vec::new(),
            });
        }
    }
    found.sort_by_key(|symbol| symbol.span.start);
    found
}

fn add_statements(program: &Program, body: usize, level: usize, found: &mut Vec<Symbol>) {
    let outline = program.outline();
    for statement in outline.bodies[body].statements.iter().map(|statement| &outline.statements[*statement]) {
        let (keyword, kind) = match statement.kind {
            StatementKind::If if level < MOST_LEVELS => ("if", SymbolKind::Conditional),
            StatementKind::While if level < MOST_LEVELS => ("while", SymbolKind::Loop),
            StatementKind::Group => {
                add_statements(program, statement.bodies[0], level, found);
                continue;
            }
            _ => continue,
        };
        let mut children = Vec::new();
        statement.bodies.iter().for_each(|body| add_statements(program, *body, level + 1, &mut children));
        let test = &program.graph().blocks[statement.blocks.start];
        found.push(Symbol {
            name: format!("{keyword} {}", shortened(&block_text(program, test))).trim_end().to_owned(),
            detail: format!("label {}", test.label),
            kind,
            span: statement.span,
            focus: test.code_span(),
            children,
        });
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::{parse, worked};

    fn check(text: &str, expected: Expect) {
        fn lines(symbols: &[Symbol], indent: &str) -> String {
            let line = |symbol: &Symbol| format!("{indent}{:?} {} {}", symbol.kind, symbol.name, symbol.detail);
            let with_children =
                |symbol| format!("{}\n{}", line(symbol).trim_end(), lines(&symbol.children, &format!("{indent}  ")));
            symbols.iter().map(with_children).collect()
        }
        expected.assert_eq(&lines(&symbols(&parse(text)), ""));
    }

    #[test]
    fn statements_nest_and_variables_do_not() {
        check(
            worked::CLOSING_WORDS,
            expect![[r#"
            Variable x
            Variable y input
            Variable z input
            Variable m
            Variable n input
            Loop while y*z > 0 label 3
              Conditional if z/n > l label 4
            Variable l input
        "#]],
        );
    }

    #[test]
    fn groups_are_looked_through_and_declarations_count() {
        check(
            "begin int n, unused; while n > 0 do { if n = 1 then skip } end // LVexit(1) = {q}",
            expect![[r#"
            Variable n input
            Variable unused
            Loop while n > 0 label 1
              Conditional if n = 1 label 2
        "#]],
        );
    }
}
