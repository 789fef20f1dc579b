//! Document symbols: each variable where it first appears, and the procedures, loops and conditionals as a tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::{Role, all_mentions};
use super::signature::parameter_labels;
use crate::facts::block_text;
use crate::flow::{Statement, StatementKind};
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
    Procedure,
    Target,
}

/// The outermost symbols, in text order. A variable or a target is listed with its procedure, or else as outermost.
pub fn symbols(program: &Program) -> Vec<Symbol> {
    let mut names: FxHashMap<Option<usize>, Vec<Symbol>> = FxHashMap::default();
    let (mut seen, mentions) = (FxHashSet::default(), program.mentions());
    for mention in all_mentions(program).into_iter().filter(|mention| mention.role != Role::Claim) {
        let (name, owner) = mention.identity(program);
        if seen.insert((name.clone(), owner)) {
            let is_input =
                mention.variable(program).is_some_and(|variable| !mentions.assigned_first.contains(variable));
            let detail = if is_input && !program.has_errors() && !program.is_exercise() { "input" } else { "" };
            names.entry(owner).or_default().push(leaf(&name, detail, SymbolKind::Variable, mention.span));
        }
    }
    for target in &program.syntax().jumps().targets {
        let symbol = leaf(&format!("{}:", target.span.of(program.text())), "", SymbolKind::Target, target.span);
        names.entry(program.syntax().scope_of_target(target.item)).or_default().push(symbol);
    }
    let mut found = names.remove(&None).unwrap_or_default();
    Collector { program, names }.add_statements(0, 0, &mut found);
    found.sort_by_key(|symbol| symbol.span.start);
    found
}

fn leaf(name: &str, detail: &str, kind: SymbolKind, span: Span) -> Symbol {
    Symbol { name: name.into(), detail: detail.into(), kind, span, focus: span, children: Vec::new() }
}

struct Collector<'a> {
    program: &'a Program,
    /// The variables and targets of each procedure.
    names: FxHashMap<Option<usize>, Vec<Symbol>>,
}

impl Collector<'_> {
    fn add_statements(&mut self, body: usize, level: usize, found: &mut Vec<Symbol>) {
        let outline = self.program.outline();
        for statement in outline.bodies[body].statements.iter().map(|statement| &outline.statements[*statement]) {
            match self.symbol_of(statement) {
                Some(mut symbol) if level < MOST_LEVELS => {
                    statement
                        .bodies
                        .iter()
                        .for_each(|body| self.add_statements(*body, level + 1, &mut symbol.children));
                    symbol.children.sort_by_key(|child| child.span.start);
                    found.push(symbol);
                }
                Some(_) => {}
                None => statement.bodies.iter().for_each(|body| self.add_statements(*body, level, found)),
            }
        }
    }

    fn symbol_of(&mut self, statement: &Statement) -> Option<Symbol> {
        let (keyword, kind) = match statement.kind {
            StatementKind::If => ("if", SymbolKind::Conditional),
            StatementKind::While => ("while", SymbolKind::Loop),
            StatementKind::Repeat => ("repeat … until", SymbolKind::Loop),
            StatementKind::Procedure => return self.procedure(statement),
            StatementKind::Simple | StatementKind::Group | StatementKind::Blockless => return None,
        };
        let test = &self.program.graph().blocks[statement.test()?];
        let name = format!("{keyword} {}", shortened(&block_text(self.program, test)));
        Some(Symbol {
            span: statement.span,
            ..leaf(name.trim_end(), &format!("label {}", test.label), kind, test.code_span())
        })
    }

    fn procedure(&mut self, statement: &Statement) -> Option<Symbol> {
        let procedures = self.program.syntax().procedures();
        let index =
            procedures.around(statement.items.start).filter(|index| procedures.all[*index].items == statement.items)?;
        let procedure = &procedures.all[index];
        let detail = format!("({})", parameter_labels(self.program, procedure).join(", "));
        let children = self.names.remove(&Some(index)).unwrap_or_default();
        Some(Symbol {
            span: statement.span,
            children,
            ..leaf(&procedure.name, &detail, SymbolKind::Procedure, procedure.name_span)
        })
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
    fn a_procedure_has_its_locals_and_targets() {
        check(
            "proc p(val x, res y) is L: repeat y := x+g until y > 0 end; x := 1; call p(x, x); Out:",
            expect![[r#"
            Procedure p (val x, res y)
              Variable x
              Variable y
              Target L:
              Loop repeat … until y > 0 label 3
            Variable g input
            Variable x
            Target Out:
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
