//! Syntax errors, repeated labels, bad options, and bodies and spellings whose reading was a guess.

use rustc_hash::FxHashMap;

use super::{Code, Diagnostic};
use crate::ide::spellings;
use crate::parse::{Bracket, Item, ItemKind};
use crate::program::Program;
use crate::syntax::{Block, Body, BodyEnd, Guess, Kind, Node, Offset, Problem, ProblemKind, Stmt};
use crate::text::{Span, blocks_named, shortened};

pub fn diagnostics(program: &Program) -> Vec<Diagnostic> {
    let mut collector = Collector { program, found: Vec::new() };
    collector.found.extend(program.syntax().refusal().map(|refusal| from_problem(refusal, 0)));
    collector.node(program.root(), Offset::default());
    collector.found.extend(program.name_problems().map(|problem| from_problem(problem, 0)));
    if program.syntax().has_repeated_labels() {
        collector.repeated_labels();
    }
    collector.found.extend(spellings::diagnostics(program));
    collector.found.extend(bad_options(program));
    collector.found
}

fn bad_options(program: &Program) -> Vec<Diagnostic> {
    let line = program.options_line();
    let name = |span: &Span| span.of(program.text());
    let strangers =
        line.variables.iter().filter(|span| !program.has_errors() && program.find_variable(name(span)).is_none());
    let strangers = strangers.map(|span| (*span, format!("the program has no variable `{}`", shortened(name(span)))));
    let problems = line.problems.iter().cloned().chain(strangers);
    problems.map(|(span, message)| Diagnostic::new(Code::Options, span, message)).collect()
}

fn from_problem(problem: &Problem, origin: u32) -> Diagnostic {
    let code = match problem.kind {
        ProblemKind::Syntax | ProblemKind::StrayPercent => Code::Syntax,
        ProblemKind::Unsupported | ProblemKind::InputAsTest => Code::Unsupported,
        ProblemKind::Limit => Code::Limit,
    };
    Diagnostic::new(code, problem.span.offset_by(origin), &problem.message)
}

struct Collector<'a> {
    program: &'a Program,
    found: Vec<Diagnostic>,
}

impl<'a> Collector<'a> {
    fn node(&mut self, node: &Node, at: Offset) {
        if !node.summary.has_errors && !node.summary.has_guesses {
            return;
        }
        if let Some(test) = node.kind.test() {
            self.block(test, at);
        }
        match node.kind {
            Kind::Group { closed: false, .. } => self.unclosed(self.item(at.item)),
            Kind::Procedure { ending: BodyEnd::Missing, .. } => {
                self.error(self.item(at.item).span, "this procedure is never closed: expected `end`".into());
            }
            Kind::Repeat { opened: false, .. } => return self.stray(self.item(at.item)),
            Kind::Call { .. } | Kind::Procedure { .. } => {}
            Kind::Sequence { .. } | Kind::If { .. } | Kind::While { .. } | Kind::Repeat { .. } | Kind::Group { .. } => {
            }
        }
        let mut bodies = node.kind.bodies();
        node.each_part(at, |part_at, part| {
            if let Some(body) = bodies.next() {
                self.body(node, at, body, part_at);
            }
            match part {
                Stmt::Block(block) => self.block(block, part_at),
                Stmt::Node(inner) => self.node(inner, part_at),
                Stmt::Stray => self.stray(self.item(part_at.item)),
                Stmt::Empty | Stmt::Declaration(_) | Stmt::Target => {}
            }
        });
    }

    fn block(&mut self, block: &Block, at: Offset) {
        if let Some(problem) = &block.problem {
            self.found.push(from_problem(problem, self.item(at.item).span.start));
        }
    }

    fn unclosed(&mut self, opener: &Item) {
        let closer = match opener.shape.kind {
            _ if opener.pairing.excused => return,
            ItemKind::Open(Bracket::Paren) => ")",
            ItemKind::Open(Bracket::Brace) => "}",
            ItemKind::Open(Bracket::Repeat) => "until",
            _ => "end",
        };
        self.error(opener.span, format!("this `{}` is never closed: expected `{closer}`", self.word_of(opener)));
    }

    fn stray(&mut self, item: &Item) {
        let missing = match item.shape.kind {
            ItemKind::Close(Bracket::Paren) => "`(`",
            ItemKind::Close(Bracket::Brace) => "`{`",
            ItemKind::Close(Bracket::Repeat) => "`repeat`",
            ItemKind::EndLoop => "`while`",
            ItemKind::EndIf | ItemKind::Else => "`if`",
            _ => "`begin`, `if` or `while`",
        };
        self.error(item.span, format!("this `{}` has no open {missing} to belong to", self.word_of(item)));
    }

    fn body(&mut self, owner: &Node, owner_at: Offset, body: &Body, at: Offset) {
        let keyword = self.item(at.item - 1);
        let name = match (&owner.kind, keyword.shape.kind) {
            (Kind::While { .. }, _) => "the loop's body",
            (_, ItemKind::Else) => "the `else` branch",
            _ => "the `then` branch",
        };
        if body.ending == BodyEnd::Missing {
            let problem = if keyword.shape.has_semicolon {
                "remove the `;` after this, or write `skip` before it"
            } else {
                "expected a statement after this"
            };
            self.error(keyword.span, format!("{name} is missing: {problem}"));
        }
        // An error elsewhere may be why the layout looks odd.
        let Some(guess) = body.guess.filter(|_| !self.program.root().summary.has_structure_errors) else { return };
        let blocks = self.blocks_of(&body.stmt, at);
        let (span, message) = match (guess, body.ending) {
            (Guess::ClosingWord, _) => {
                let closer = self.item(owner_at.item + owner.summary.length.item - 1);
                let word = self.word_of(closer);
                (
                    closer.span,
                    format!(
                        "this `{word}` could close more than one statement; it is read as closing the nearest, so {name} is {blocks}"
                    ),
                )
            }
            (Guess::NextStatement, _) => {
                (keyword.span, format!("{name} is read as one statement, {blocks}; the statement after it is outside"))
            }
            (Guess::BarelyIndented, _) => (
                keyword.span,
                format!("{name} is read as {blocks}, although part of it is indented by only one column"),
            ),
            (Guess::NotIndented, BodyEnd::Rest) => (
                keyword.span,
                format!("{name} is not indented, so it is read as all the statements that follow: {blocks}"),
            ),
            (Guess::NotIndented, _) => {
                (keyword.span, format!("{name} is not indented, so it is read as one statement: {blocks}"))
            }
        };
        self.found.push(Diagnostic::new(Code::AmbiguousBody, span, message + ". Add parentheses to say what you mean"));
    }

    fn blocks_of(&self, stmt: &Stmt, at: Offset) -> String {
        let items = &self.program.items()[at.item as usize..][..stmt.length().item as usize];
        let blocks = || items.iter().flat_map(Item::blocks);
        let (Some(first), Some(last)) = (blocks().next(), blocks().next_back()) else { return "no block".into() };
        let before_last = Offset { unlabelled: (at + stmt.length()).unlabelled.saturating_sub(1), ..at };
        let (first, last) = (self.program.label_at(at, first), self.program.label_at(before_last, last));
        blocks_named(stmt.length().block as usize, first, last)
    }

    fn repeated_labels(&mut self) {
        let mut first_uses = FxHashMap::default();
        for block in &self.program.graph().blocks {
            let Some(label) = block.written_label.filter(|label| self.program.syntax().is_repeated(*label)) else {
                continue;
            };
            let span = block.place(block.label_span);
            let first = *first_uses.entry(label).or_insert(span);
            if first != span {
                let diagnostic = Diagnostic::new(
                    Code::DuplicateLabel,
                    span,
                    format!("label {label} is used twice; every block needs its own"),
                );
                self.found.push(diagnostic.with_related([(first, format!("label {label} is first used here"))]));
            }
        }
    }

    fn error(&mut self, span: Span, message: String) {
        self.found.push(Diagnostic::new(Code::Syntax, span, message));
    }

    fn item(&self, index: u32) -> &'a Item {
        &self.program.items()[index as usize]
    }

    /// Leaves out a leading `1:` or `L:`, and the test of `until b`.
    fn word_of(&self, item: &Item) -> &'a str {
        let syntax = self.program.syntax();
        let first = syntax.first_word(item).map_or(item.span, |word| word.span);
        if item.block.is_some() { first } else { first.to(item.span) }.of(syntax.text())
    }
}
