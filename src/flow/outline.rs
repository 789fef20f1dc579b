//! The statements as they are written: where each stands, and in which body.
//!
//! Statements and bodies are named by their indexes, which follow text order. Body 0 is the program.

use std::ops::Range;

use crate::parse::Syntax;
use crate::syntax::{BodyEnd, Guess, Kind, Node, Offset, Stmt};
use crate::text::Span;

pub struct Outline {
    pub statements: Vec<Statement>,
    pub bodies: Vec<OutlineBody>,
    /// For each block, the statement that it is, or whose test it is.
    pub statement_of_block: Vec<usize>,
}

pub struct Statement {
    pub kind: StatementKind,
    /// With a leading `1:` or `L:`, without a following `;`.
    pub span: Span,
    pub items: Range<usize>,
    /// All the blocks in it. The test of an `if` or `while` is the first, that of a `repeat` the last.
    pub blocks: Range<usize>,
    /// The body in which it stands.
    pub parent: usize,
    /// The branches of an `if`, the body of a loop, or the inside of a group.
    pub bodies: Vec<usize>,
    /// Its last item is a closing word or bracket, or `until b`.
    pub closed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatementKind {
    /// One block, or the two of a call.
    Simple,
    If,
    While,
    Repeat,
    Group,
    /// Its blocks start with `is` and finish with `end`, unless it is the main program.
    Procedure,
    /// A declaration, a program header, a lone `L:`, or a stray closer.
    Blockless,
}

pub struct OutlineBody {
    pub owner: Option<usize>,
    pub statements: Vec<usize>,
    /// The item before these is the one that ends in `then`, `do` or `else`, or opens the group.
    pub items: Range<usize>,
    pub blocks: Range<usize>,
    pub ending: BodyEnd,
    pub guess: Option<Guess>,
}

impl Statement {
    /// The block that is its test.
    pub fn test(&self) -> Option<usize> {
        match self.kind {
            StatementKind::If | StatementKind::While => Some(self.blocks.start),
            StatementKind::Repeat => Some(self.blocks.end - 1),
            StatementKind::Simple | StatementKind::Group | StatementKind::Procedure | StatementKind::Blockless => None,
        }
    }
}

impl Outline {
    pub fn new(syntax: &Syntax) -> Outline {
        let mut outline = Outline { statements: Vec::new(), bodies: Vec::new(), statement_of_block: Vec::new() };
        syntax.root().each_part(Offset::default(), |at, program| {
            outline.add_body(syntax, program, at, None, (BodyEnd::Delimited, None));
        });
        outline
    }

    /// From its first statement to its last; `None` if it is empty.
    pub fn span_of_body(&self, body: usize) -> Option<Span> {
        let statements = &self.bodies[body].statements;
        Some(self.statements[*statements.first()?].span.to(self.statements[*statements.last()?].span))
    }

    /// The inside of the group that is all of this body, or else the body itself.
    pub fn inside_groups(&self, body: usize) -> usize {
        match self.bodies[body].statements[..] {
            [only] if self.statements[only].kind == StatementKind::Group => {
                self.inside_groups(self.statements[only].bodies[0])
            }
            _ => body,
        }
    }

    /// A statement and those around it, from the inside out.
    pub fn ancestors(&self, statement: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(statement), |inner| self.bodies[self.statements[*inner].parent].owner)
    }

    /// The statements of its body that come before it, and those that come after it.
    pub fn siblings(&self, statement: usize) -> (&[usize], &[usize]) {
        let all = &self.bodies[self.statements[statement].parent].statements;
        let index = all.partition_point(|sibling| *sibling < statement);
        (&all[..index], &all[index + 1..])
    }

    fn add_body(
        &mut self,
        syntax: &Syntax,
        stmt: &Stmt,
        at: Offset,
        owner: Option<usize>,
        (ending, guess): (BodyEnd, Option<Guess>),
    ) -> usize {
        let (items, blocks) = ranges(stmt, at);
        let body = self.bodies.len();
        self.bodies.push(OutlineBody { owner, statements: Vec::new(), items, blocks, ending, guess });
        self.add_statements(syntax, stmt, at, body);
        body
    }

    fn add_statements(&mut self, syntax: &Syntax, stmt: &Stmt, at: Offset, parent: usize) {
        let (kind, closed) = match stmt {
            Stmt::Empty => return,
            Stmt::Block(_) => (StatementKind::Simple, false),
            Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => (StatementKind::Blockless, false),
            Stmt::Node(node) => match node.kind {
                Kind::Sequence { .. } => {
                    return node.each_part(at, |at, part| self.add_statements(syntax, part, at, parent));
                }
                Kind::If { closed, .. } => (StatementKind::If, closed),
                Kind::While { closed, .. } => (StatementKind::While, closed),
                Kind::Repeat { opened: true, .. } => (StatementKind::Repeat, true),
                // An `until b` without its `repeat`.
                Kind::Repeat { opened: false, .. } => (StatementKind::Simple, false),
                Kind::Group { closed, .. } => (StatementKind::Group, closed),
                Kind::Call { .. } => (StatementKind::Simple, false),
                Kind::Procedure { ending, .. } => (StatementKind::Procedure, ending == BodyEnd::Delimited),
            },
        };
        let (items, blocks) = ranges(stmt, at);
        let (first, last) = (&syntax.items()[items.start], &syntax.items()[items.end - 1]);
        let index = self.statements.len();
        self.statements.push(Statement {
            kind,
            span: first.span.to(last.span),
            items,
            blocks,
            parent,
            bodies: Vec::new(),
            closed,
        });
        self.bodies[parent].statements.push(index);
        self.statement_of_block.extend(first.blocks().map(|_| index));
        if let Stmt::Node(node) = stmt
            && kind != StatementKind::Simple
        {
            self.add_bodies(syntax, node, at, index);
        }
    }

    fn add_bodies(&mut self, syntax: &Syntax, node: &Node, at: Offset, owner: usize) {
        let (parts, delimited) = (node.parts(at), (BodyEnd::Delimited, None));
        let (bodies, readings) = match node.kind {
            Kind::Repeat { .. } => (&parts[..1], vec![delimited]),
            Kind::Procedure { ending, .. } => (&parts[1..2], vec![(ending, None)]),
            Kind::If { .. } | Kind::While { .. } => {
                (&parts[..], node.kind.bodies().map(|body| (body.ending, body.guess)).collect())
            }
            Kind::Sequence { .. } | Kind::Group { .. } | Kind::Call { .. } => (&parts[..], vec![delimited]),
        };
        for ((at, part), reading) in bodies.iter().zip(readings) {
            let body = self.add_body(syntax, part, *at, Some(owner), reading);
            self.statements[owner].bodies.push(body);
        }
        // The test of a `repeat`, or the exit of a procedure.
        self.statement_of_block.resize(self.statements[owner].blocks.end, owner);
    }
}

fn ranges(stmt: &Stmt, at: Offset) -> (Range<usize>, Range<usize>) {
    let end = at + stmt.length();
    (at.item as usize..end.item as usize, at.block as usize..end.block as usize)
}
