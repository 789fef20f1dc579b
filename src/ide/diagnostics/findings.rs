//! Puts the analyses' findings into words.

use super::{Code, Diagnostic};
use crate::findings::{Finding, FindingKind, earlier_evaluations};
use crate::parse::ItemKind;
use crate::program::Program;
use crate::syntax::{Block, Kind, Node, Offset, Stmt, Variable};
use crate::text::{Span, listed, shortened};

const MOST_RELATED: usize = 8;
/// How many items after a dead assignment are searched for the one that overwrites it.
const NEARBY: usize = 200;

pub fn code_of(kind: FindingKind) -> Code {
    match kind {
        FindingKind::Redundant => Code::RedundantExpression,
        FindingKind::AlwaysTrue | FindingKind::AlwaysFalse => Code::ConstantCondition,
        FindingKind::Unreachable => Code::Unreachable,
        FindingKind::DeadAssignment => Code::DeadAssignment,
        FindingKind::MaybeUnassigned => Code::MaybeUnassigned,
        FindingKind::DivisionByZero => Code::DivisionByZero,
    }
}

pub fn describe(program: &Program, at: Offset, finding: Finding) -> Option<Diagnostic> {
    let item = &program.items()[at.item as usize];
    let site =
        Site { program, at, block: item.block.as_deref()?, origin: item.span.start, code: code_of(finding.kind) };
    match finding.kind {
        FindingKind::Redundant => Some(site.redundant(finding.node)),
        FindingKind::AlwaysTrue => Some(site.about(site.block.code, "this test is always true".into())),
        FindingKind::AlwaysFalse => Some(site.about(site.block.code, "this test is always false".into())),
        FindingKind::Unreachable => site.unreachable(),
        FindingKind::DeadAssignment => site.dead_assignment(),
        FindingKind::MaybeUnassigned => site.maybe_unassigned(finding.node),
        FindingKind::DivisionByZero => site.division_by_zero(finding.node),
    }
}

struct Site<'a> {
    program: &'a Program,
    at: Offset,
    block: &'a Block,
    origin: u32,
    code: Code,
}

impl Site<'_> {
    fn redundant(&self, node: usize) -> Diagnostic {
        let terms = self.program.terms();
        let occurrence = self.block.nodes[node];
        let text = shortened(&terms.print(occurrence.term));
        let first_in = |block: &Block| {
            let first = block.nodes.iter().find(|other| terms.commuted(other.term) == terms.commuted(occurrence.term));
            first.map_or(block.code, |first| first.span)
        };
        let earlier_here = first_in(self.block);
        if earlier_here != occurrence.span {
            let related = [(earlier_here.offset_by(self.origin), format!("`{text}` is first computed here"))];
            return self
                .about(occurrence.span, format!("`{text}` is already computed earlier in this block"))
                .with_related(related);
        }
        let mut sources = earlier_evaluations(self.program, self.at, occurrence.term);
        let more = sources.len().saturating_sub(MOST_RELATED);
        sources.truncate(MOST_RELATED);
        let mut labels: Vec<String> =
            sources.iter().map(|(at, block)| self.program.label_at(*at, block).to_string()).collect();
        let related: Vec<_> = (sources.iter().zip(&labels))
            .map(|((at, block), label)| (self.place(*at, first_in(block)), format!("`{text}` is computed at {label}")))
            .collect();
        labels.extend((more > 0).then(|| format!("{more} more")));
        self.about(
            occurrence.span,
            format!("`{text}` is already computed on every path to here, at {}", listed(&labels)),
        )
        .with_related(related)
    }

    fn unreachable(&self) -> Option<Diagnostic> {
        let path = self.program.path_to(self.at.item);
        let owner = path.iter().rposition(|(at, node)| node.kind.test().is_some() && *at != self.at).unwrap_or(0);
        let (owner_at, owner_node) = path[owner];
        let (body_at, body) = owner_node.part_at(owner_at, self.at.item)?;
        let mut end = body_at.item + body.length().item;
        for (at, node) in &path[owner..] {
            end -= u32::from(matches!(node.kind, Kind::Group { .. }) && at.item + node.summary.length.item == end);
        }
        let span = Span::new(self.origin, self.program.items()[end as usize - 1].span.end);

        let starts_body = body_at.block == self.at.block;
        let cause_at = match starts_body {
            true => owner_at,
            false => path.iter().rev().find_map(|(at, node)| last_statement_before(node, *at, self.at))?,
        };
        let head = &self.program.items()[cause_at.item as usize];
        let test = head.block.as_deref()?;
        let label = self.program.label_at(cause_at, test);
        let cause = match (starts_body, head.shape.kind) {
            (true, _) => format!("the test at {label} is always {}", body_at.item != owner_at.item + 1),
            (false, ItemKind::If) => format!("the `if` at {label} never ends"),
            (false, _) => format!("the loop at {label} never ends"),
        };
        let diagnostic = Diagnostic::new(self.code, span, format!("this code never runs: {cause}"));
        Some(diagnostic.with_related([(self.place(cause_at, test.code), cause)]))
    }

    fn dead_assignment(&self) -> Option<Diagnostic> {
        let variable = self.block.assigned()?;
        let name = self.name(variable);
        let related = self.next_assignment(variable).map(|span| (span, format!("`{name}` is assigned again here")));
        Some(
            self.about(self.block.whole, format!("the value assigned to `{name}` is never used")).with_related(related),
        )
    }

    fn next_assignment(&self, variable: Variable) -> Option<Span> {
        let sequences = self
            .program
            .path_to(self.at.item)
            .into_iter()
            .rev()
            .filter(|(_, node)| matches!(node.kind, Kind::Sequence { .. }));
        let later_items = sequences.filter_map(|(at, node)| {
            let (part_at, part) = node.part_at(at, self.at.item)?;
            Some(
                &self.program.items()
                    [(part_at + part.length()).item as usize..(at + node.summary.length).item as usize],
            )
        });
        later_items.flatten().take(NEARBY).find_map(|item| {
            let block = item.block.as_ref().filter(|block| block.assigned() == Some(variable))?;
            Some(block.target.offset_by(item.span.start))
        })
    }

    fn maybe_unassigned(&self, node: usize) -> Option<Diagnostic> {
        let read = self.block.nodes[node];
        let variable = self.program.terms().as_variable(read.term)?;
        let name = self.name(variable);
        let first_at = self.program.first_mention(variable)?;
        let first = self.program.items()[first_at.item as usize].block.as_deref()?;
        let related =
            [(self.place(first_at, first.target), format!("`{name}` is assigned here, but not on every path"))];
        Some(self.about(read.span, format!("`{name}` may be read before it is assigned")).with_related(related))
    }

    fn division_by_zero(&self, node: usize) -> Option<Diagnostic> {
        let divisor = self.block.nodes.get(node.checked_sub(1)?)?;
        let message = match shortened(&self.program.terms().print(divisor.term)).as_str() {
            "0" => "division by zero".into(),
            text => format!("division by zero: `{text}` is always 0 here"),
        };
        Some(self.about(self.block.nodes[node].span, message))
    }

    fn about(&self, span: Span, message: String) -> Diagnostic {
        Diagnostic::new(self.code, span.offset_by(self.origin), message)
    }

    fn place(&self, at: Offset, span: Span) -> Span {
        span.offset_by(self.program.items()[at.item as usize].span.start)
    }

    fn name(&self, variable: Variable) -> String {
        shortened(self.program.terms().name(variable))
    }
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
