//! Whether an expression is available and why, which variable holds it, and its value.

use super::Page;
use crate::analysis::{ConstantPropagation, HeldValues, Values};
use crate::dataflow::{Contexts, Solution};
use crate::evidence::{Evidence, code, evidence};
use crate::facts::{Point, Tables};
use crate::settings::TableOptions;
use crate::syntax::TermId;
use crate::text::{Span, listed};

const MOST_HOLDERS: usize = 4;

impl Page<'_> {
    /// About the innermost expression around a span that has an operator, if there is anything to say.
    pub(super) fn expression(&self, around: Span) -> Option<(Span, String)> {
        let (block, terms) = (&self.program.graph().blocks[self.index], self.program.terms());
        let has_operator = |node: &usize| terms[block.nodes[*node].term].operands().next().is_some();
        let candidates =
            || (0..block.nodes.len()).filter(has_operator).filter(|node| block.node_span(*node).contains(around));
        // A cursor just behind an expression is on it only if it is on no other.
        let node =
            candidates().find(|node| around.start < block.node_span(*node).end).or_else(|| candidates().next())?;
        let term = block.nodes[node].term;

        let mut points = Vec::new();
        let tracked = self.tables.options.tracked();
        if let Some(key) = tracked.key(term, terms) {
            points.extend(self.availability(term).into_iter().flatten());
            if block.nodes[..node].iter().any(|earlier| tracked.key(earlier.term, terms) == Some(key)) {
                points.push("Already computed earlier in this block".to_owned());
            }
        }
        points.extend(self.value(term));
        (!points.is_empty())
            .then(|| (block.node_span(node), self.list("Expression", &code(&terms.print(term)), points)))
    }

    fn availability(&self, term: TermId) -> Option<Vec<String>> {
        let (analysis, fact) = (self.tables.analysis("ae").ok()?, self.tables.expression(term));
        let everywhere = |by: &[usize]| format!("computed on every path, at {}", self.narrator.labels(by, "and"));
        let mut points = match evidence(&analysis, &fact, Point::entry(self.index)) {
            Evidence::AlwaysGenerated { by, .. } if by.is_empty() => {
                return Some(vec!["Available, since no path leads here".into()]);
            }
            Evidence::AlwaysGenerated { .. } if !analysis.facts(self.index).entry.elements().contains(&fact) => {
                vec![format!("Not available: {}", self.narrator.confused_calls(self.tables.options.context))]
            }
            Evidence::AlwaysGenerated { by, .. } => vec![format!("Available: {}", everywhere(&by))],
            _ if !self.is_computed_elsewhere(term) => {
                return Some(vec!["Not available: no other block computes it".into()]);
            }
            why_not => {
                let why_not =
                    format!("Not available: {}", self.narrator.evidence(analysis.descriptor(), &fact, &why_not));
                // The diagnostic counts either order, and must not seem to contradict the table.
                let options = TableOptions { commutative: true, ..self.tables.options.clone() };
                let tables = Tables::new(self.program, &options);
                match evidence(&tables.analysis("ae").ok()?, &tables.expression(term), Point::entry(self.index)) {
                    Evidence::AlwaysGenerated { by, .. } => {
                        vec![why_not, format!("With operands in either order it is {}", everywhere(&by))]
                    }
                    _ => return Some(vec![why_not]),
                }
            }
        };
        points.extend(self.holders(term));
        Some(points)
    }

    fn is_computed_elsewhere(&self, term: TermId) -> bool {
        let mut blocks = self.program.graph().blocks.iter().enumerate();
        blocks.any(|(index, block)| index != self.index && block.computes(term, self.program.terms()))
    }

    fn holders(&self, term: TermId) -> Option<String> {
        let held = Solution::new(self.program, HeldValues).facts(self.index).entry;
        let mut holders = HeldValues::holders(&held, term, self.program.terms());
        holders.retain(|holder| self.program.is_visible(*holder, self.program.scope_of(self.index)));
        let mut names: Vec<_> =
            holders.iter().take(MOST_HOLDERS).map(|holder| self.narrator.variable(*holder)).collect();
        names.extend((holders.len() > MOST_HOLDERS).then(|| format!("{} more", holders.len() - MOST_HOLDERS)));
        (!names.is_empty()).then(|| format!("Held by {}", listed(&names)))
    }

    fn value(&self, term: TermId) -> Option<String> {
        let (analysis, terms) = (ConstantPropagation::for_tables(self.tables.options), self.program.terms());
        let entry = Solution::in_contexts(self.program, analysis, Contexts::last_calls(self.tables.options.context))
            .ok()?
            .facts(self.index)
            .entry?;
        if terms[term].is_condition() {
            // Only the branch-sensitive analysis evaluates tests.
            let outcome = analysis.tests_refine.then(|| analysis.certain_outcome(term, &entry, terms)).flatten();
            return outcome.map(|outcome| format!("Always {outcome}"));
        }
        Some(analysis.evaluate(term, &entry, terms))
            .filter(|values| *values != Values::Unknown)
            .map(|values| format!("Value: {}", super::variable::in_words(&values)))
    }
}
