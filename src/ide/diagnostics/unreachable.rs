//! Says which code never runs, and why.

use super::{Code, Diagnostic};
use crate::analysis::ConstantPropagation;
use crate::dataflow::Solution;
use crate::evidence::{Obstacle, obstacles};
use crate::facts::{Point, Side};
use crate::findings::Finding;
use crate::parse::ItemKind;
use crate::program::Program;
use crate::syntax::{Action, Kind, Node, Offset, Stmt};
use crate::text::{Span, shortened};

struct Stretch {
    last_item: usize,
    cause: String,
    /// The block that is to blame, if there is one.
    culprit: Option<Span>,
}

pub fn describe(program: &Program, at: Offset, finding: Finding) -> Option<Diagnostic> {
    let Stretch { last_item, cause, culprit } = if program.is_structured() {
        on_tree(program, at)?
    } else {
        on_graph(program, at.block as usize, finding.node)
    };
    let span = program.items()[at.item as usize].span.to(program.items()[last_item].span);
    let diagnostic = Diagnostic::new(Code::Unreachable, span, format!("this code never runs: {cause}"));
    Some(diagnostic.with_related(culprit.map(|culprit| (culprit, cause))))
}

/// Without jumps, all the rest of a body is unreachable. A keystroke then needs no flow graph.
fn on_tree(program: &Program, first: Offset) -> Option<Stretch> {
    let path = program.path_to(first.item);
    let owner = path.iter().rposition(|(at, node)| node.kind.test().is_some() && at.item != first.item).unwrap_or(0);
    let (owner_at, owner_node) = path[owner];
    let (body_at, body) = owner_node.part_at(owner_at, first.item)?;
    let mut end = body_at.item + body.length().item;
    for (at, node) in &path[owner..] {
        end -= u32::from(matches!(node.kind, Kind::Group { .. }) && at.item + node.summary.length.item == end);
    }

    let starts_body = body_at.block == first.block;
    let cause_at = match starts_body {
        true => owner_at,
        false => path.iter().rev().find_map(|(at, node)| last_statement_before(node, *at, first))?,
    };
    let head = &program.items()[cause_at.item as usize];
    let block = head.block.as_deref()?;
    let label = program.label_at(cause_at, block);
    let cause = match (starts_body, head.shape.kind) {
        (true, _) => format!("the test at {label} is always {}", body_at.item != owner_at.item + 1),
        (false, ItemKind::If) => format!("the `if` at {label} never ends"),
        (false, ItemKind::While) => format!("the loop at {label} never ends"),
        (false, _) => format!("the condition at {label} never holds"),
    };
    Some(Stretch { last_item: end as usize - 1, cause, culprit: Some(block.code.offset_by(head.span.start)) })
}

fn on_graph(program: &Program, first: usize, last: usize) -> Stretch {
    let (graph, constants) = (program.graph(), Solution::new(program, ConstantPropagation::BRANCH_SENSITIVE));
    let is_reachable = |Point { block, side }| {
        let facts = constants.facts(block);
        if side == Side::Entry { facts.entry.is_some() } else { facts.exit.is_some() }
    };
    let label = |block: usize| graph.blocks[block].label;
    let (cause, culprit) = match obstacles(graph, Point::entry(first), is_reachable).first() {
        Some(&Obstacle::Outcome(test, outcome)) => {
            (format!("the test at {} is always {}", label(test), !outcome), Some(test))
        }
        Some(&Obstacle::Stop(block)) => (format!("the condition at {} never holds", label(block)), Some(block)),
        Some(&Obstacle::Call(call)) => (format!("the call at {} never returns", label(call)), Some(call)),
        None => match graph.procedure_of(first).filter(|_| graph.blocks[first].action == Action::ProcedureEntry) {
            Some(procedure) => (format!("`{}` is never called", shortened(&graph.procedures[procedure].name)), None),
            None => ("no path leads here".to_owned(), None),
        },
    };
    Stretch { last_item: graph.blocks[last].item, cause, culprit: culprit.map(|block| graph.blocks[block].code_span()) }
}

/// The last statement directly in a sequence or group, or in those inside it, that ends before `limit`.
fn last_statement_before(node: &Node, at: Offset, limit: Offset) -> Option<Offset> {
    let has_earlier_blocks =
        |(at, part): &(Offset, &Stmt)| part.length().block > 0 && (*at + part.length()).item <= limit.item;
    match node.parts(at).into_iter().rfind(has_earlier_blocks)? {
        (at, Stmt::Node(inner)) if inner.kind.test().is_none() => last_statement_before(inner, at, limit),
        (at, _) => Some(at),
    }
}
