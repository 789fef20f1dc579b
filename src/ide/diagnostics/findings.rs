//! Puts the analyses' findings into words.

use super::{Code, Diagnostic, unreachable};
use crate::analysis::Interval;
use crate::arithmetic::Bound;
use crate::facts::AbstractValue;
use crate::findings::{Bounds, Finding, FindingKind, earlier_evaluations, sized_indexes};
use crate::program::Program;
use crate::syntax::{Block, Kind, Offset, Operator, Term, TermId, Variable};
use crate::text::{Span, listed, shortened};

const MOST_RELATED: usize = 8;
const MOST_RANGES: usize = 3;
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
        FindingKind::PossibleDivisionByZero => Code::PossibleDivisionByZero,
        FindingKind::AssertionFails => Code::AssertionFails,
        FindingKind::AssertionUnproved => Code::AssertionUnproved,
        FindingKind::IndexOutOfBounds => Code::IndexOutOfBounds,
        FindingKind::IndexUnproved => Code::IndexUnproved,
    }
}

pub fn describe(program: &Program, at: Offset, finding: Finding) -> Option<Diagnostic> {
    let item = &program.items()[at.item as usize];
    let block =
        if program.is_structured() { item.block.as_deref()? } else { &program.graph().blocks[at.block as usize] };
    let site = Site { program, at, block, origin: item.span.start, code: code_of(finding.kind) };
    match finding.kind {
        FindingKind::Redundant => Some(site.redundant(finding.node)),
        FindingKind::AlwaysTrue => Some(site.about(site.block.code, "this test is always true".into())),
        FindingKind::AlwaysFalse => Some(site.about(site.block.code, "this test is always false".into())),
        FindingKind::Unreachable => unreachable::describe(program, at, finding),
        FindingKind::DeadAssignment => site.dead_assignment(),
        FindingKind::MaybeUnassigned => site.maybe_unassigned(finding.node),
        FindingKind::DivisionByZero | FindingKind::PossibleDivisionByZero => site.division(finding),
        FindingKind::AssertionFails if Bounds::new(program).always_divides_by_zero(at.block as usize) => {
            Some(site.about(block.code, "this assertion divides by zero whenever it is reached".into()))
        }
        FindingKind::AssertionFails => Some(site.assertion("this assertion fails whenever it is reached")),
        FindingKind::AssertionUnproved => {
            Some(site.assertion("neither constants nor intervals show that this assertion holds"))
        }
        FindingKind::IndexOutOfBounds | FindingKind::IndexUnproved => site.index(finding),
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

    fn dead_assignment(&self) -> Option<Diagnostic> {
        let (variable, _) = self.block.assignment()?;
        let name = self.name(variable);
        let next = self.program.is_structured().then(|| self.next_assignment(variable)).flatten();
        let related = next.map(|span| (span, format!("`{name}` is assigned again here")));
        Some(
            self.about(self.block.whole, format!("the value assigned to `{name}` is never used")).with_related(related),
        )
    }

    fn next_assignment(&self, variable: Variable) -> Option<Span> {
        let mut searched_until = self.at.item as usize + 1;
        let later_items = self.program.path_to(self.at.item).into_iter().rev().filter_map(|(at, node)| {
            let end = (at + node.summary.length).item as usize;
            let start = std::mem::replace(&mut searched_until, end);
            matches!(node.kind, Kind::Sequence { .. }).then(|| &self.program.items()[start..end])
        });
        later_items.flatten().take(NEARBY).find_map(|item| {
            let block = item.block.as_ref().filter(|block| block.overwrites(variable))?;
            Some(block.target.offset_by(item.span.start))
        })
    }

    fn maybe_unassigned(&self, node: usize) -> Option<Diagnostic> {
        let read = self.block.nodes[node];
        let variable = self.program.terms().as_variable(read.term)?;
        let name = self.name(variable);
        let first_definition = self.program.first_mention(variable).and_then(|at| {
            let mut definitions =
                self.program.items()[at.item as usize].blocks().flat_map(|block| block.written_defs());
            Some(self.place(at, definitions.find(|(def, _)| def.variable == variable)?.1))
        });
        let related = first_definition.map(|span| (span, format!("`{name}` is assigned here, but not on every path")));
        Some(self.about(read.span, format!("`{name}` may be read before it is assigned")).with_related(related))
    }

    fn division(&self, Finding { kind, node }: Finding) -> Option<Diagnostic> {
        let (division, terms) = (self.block.nodes[node], self.program.terms());
        let message = match shortened(&terms.print(terms[division.term].divisor()?)).as_str() {
            text if kind == FindingKind::PossibleDivisionByZero => {
                format!("possible division by zero: `{text}` may be 0 here")
            }
            "0" => "division by zero".into(),
            text => format!("division by zero: `{text}` is always 0 here"),
        };
        Some(self.about(division.span, message + &self.note_on_guard(node)))
    }

    /// Who knows C expects the left side of `and` to guard the right.
    fn note_on_guard(&self, node: usize) -> String {
        let terms = self.program.terms();
        for (index, outer) in self.block.nodes.iter().enumerate().skip(node) {
            if let Term::Binary(operator @ Operator::Connective(_), _, right) = terms[outer.term]
                && index - node <= terms.size(right)
            {
                return format!("; unlike C, While always evaluates both sides of `{}`", operator.symbol());
            }
        }
        String::new()
    }

    fn assertion(&self, verdict: &str) -> Diagnostic {
        let terms = self.program.terms();
        let mut variables: Vec<TermId> = Vec::new();
        for (variable, _) in self.block.uses(terms).filter(|(variable, _)| !self.program.is_array(*variable)) {
            if variables.len() < MOST_RANGES && !variables.contains(&terms.term_of(variable)) {
                variables.push(terms.term_of(variable));
            }
        }
        let ranges: Vec<String> = variables.into_iter().filter_map(|variable| self.range(variable)).collect();
        self.about(
            self.block.code,
            if ranges.is_empty() { verdict.to_owned() } else { format!("{verdict}: {}", listed(&ranges)) },
        )
    }

    fn index(&self, Finding { kind, node }: Finding) -> Option<Diagnostic> {
        let (_, size) = sized_indexes(self.block, self.program).into_iter().find(|(index, _)| *index == node)?;
        let (index, last) = (self.block.nodes[node], Bound::At(size.clone()).plus(&Bound::of(-1)));
        let is_certain = kind == FindingKind::IndexOutOfBounds;
        // The range of the values -1 and 5 would seem to say otherwise.
        let overlaps = |range: Interval| range.high >= Bound::of(0) && range.low <= last;
        let misleads =
            is_certain && Bounds::new(self.program).range(self.at.block as usize, index.term).is_some_and(overlaps);
        let is_literal = matches!(self.program.terms()[index.term], Term::Number(_));
        let range = self.range(index.term).filter(|_| !is_literal && !misleads);
        let message = format!(
            "this index {} within the array's bounds, 0 to {}{}{}",
            if is_certain { "is never" } else { "may not be" },
            shortened(&last.to_string()),
            range.map(|range| format!(": {range}")).unwrap_or_default(),
            self.note_on_guard(node)
        );
        Some(self.about(index.span, message))
    }

    /// "`i` is in [0,10]".
    fn range(&self, term: TermId) -> Option<String> {
        let range = Bounds::new(self.program).range(self.at.block as usize, term)?;
        let value = match range.constant() {
            Some(constant) => format!("is {constant}"),
            None if range == AbstractValue::unknown() => "may be any number".to_owned(),
            None => format!("is in {range}"),
        };
        Some(format!("`{}` {}", shortened(&self.program.terms().print(term)), shortened(&value)))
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
