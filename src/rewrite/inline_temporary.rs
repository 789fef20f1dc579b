//! Takes back a temporary of `optimize` that later passes have left with a single use.
//!
//! ```text
//! t1 := a+b; x := t1    →  x := a+b
//! ```

use rustc_hash::FxHashSet;

use super::effects::Effects;
use super::{Change, Fresh, Occurrence, editing, flow};
use crate::analysis::{LiveSet, LiveVariables};
use crate::dataflow::Solution;
use crate::flow::StatementKind;
use crate::program::Program;
use crate::settings::LiveAtExit;
use crate::syntax::{Action, Term, TermId};

pub(super) fn everywhere(program: &Program, fresh: &Fresh) -> Vec<Vec<Change>> {
    let (mut groups, mut touched) = (Vec::new(), FxHashSet::default());
    Solution::new(program, LiveVariables(LiveAtExit::None)).for_each(0..usize::MAX, |at, block, facts| {
        for read in (0..block.nodes.len()).map(|node| Occurrence { block: at.block as usize, node }) {
            let Some(stores) = stores_only_for(program, read, &facts.exit, fresh) else { continue };
            if stores.iter().chain([&read.block]).any(|block| touched.contains(block)) {
                continue;
            }
            touched.extend(stores.iter().copied().chain([read.block]));
            let value = Occurrence { block: stores[0], node: program.graph().blocks[stores[0]].nodes.len() - 1 };
            let code = editing::code_of(program, value);
            let needs_parentheses = binds_looser_than_its_place(value.term(program), read, program);
            let replace = Change::Replace(read, if needs_parentheses { format!("({code})") } else { code });
            groups.push(stores.iter().map(|store| Change::remove_block(program, *store)).chain([replace]).collect());
        }
    });
    groups
}

/// The declarations of temporaries that are gone.
pub(super) fn unused_declarations(program: &Program, fresh: &Fresh) -> Vec<Vec<Change>> {
    let mut groups = Vec::new();
    for (statement, written) in program.outline().statements.iter().enumerate() {
        if written.kind == StatementKind::Blockless
            && let Some(declaration) = &program.items()[written.items.start].declaration
            && let [only] = &declaration.names[..]
            && fresh.gave(program.terms().name(only.variable))
            && !program.mentions().all.contains(only.variable)
        {
            groups.push(vec![Change::Remove { statement }]);
        }
    }
    groups
}

/// The stores that run just before a read of a temporary, if they agree and serve nothing else.
fn stores_only_for(program: &Program, read: Occurrence, live_after: &LiveSet, fresh: &Fresh) -> Option<Vec<usize>> {
    let (terms, graph) = (program.terms(), program.graph());
    let temporary = terms.as_variable(read.term(program)).filter(|variable| fresh.gave(terms.name(*variable)))?;
    let reads_of =
        |block: usize| graph.blocks[block].uses(terms).filter(|(variable, _)| *variable == temporary).count();
    if live_after.contains(temporary) || reads_of(read.block) > 1 || !flow::has_own_code(program, read.block) {
        return None;
    }
    // A `continue` may stand in between. So may the stores of other temporaries, unless the order matters.
    let may_stand_between = |block: usize| {
        let stores_another = |(other, _)| other != temporary && fresh.gave(terms.name(other)) && reads_of(block) == 0;
        graph.blocks[block].action == Action::Continue || graph.blocks[block].assignment().is_some_and(stores_another)
    };
    let stores = graph.nearest_before(&[read.block], |block| !may_stand_between(block));
    let first = &graph.blocks[*stores.first()?];
    let ((_, value), effects) = (first.assignment()?, Effects::of(program, &first.nodes));
    let is_in_the_way = |block: usize| {
        !may_stand_between(block)
            || flow::may_change(program, block, value)
            || !effects.commute_with(Effects::of(program, &graph.blocks[block].nodes))
    };
    let can_move = stores.iter().all(|store| graph.blocks[*store].assignment() == Some((temporary, value)))
        && graph.nearest_before(&[read.block], is_in_the_way) == stores
        && effects.commute_with(Effects::before(program, read));
    can_move.then_some(stores)
}

fn binds_looser_than_its_place(value: TermId, place: Occurrence, program: &Program) -> bool {
    let terms = program.terms();
    let temporary = place.term(program);
    let mut later = program.graph().blocks[place.block].nodes[place.node..].iter().map(|node| node.term);
    later.find(|outer| terms[*outer].operands().any(|operand| operand == temporary)).is_some_and(|parent| {
        let is_right_operand = matches!(terms[parent], Term::Binary(_, _, right) if right == temporary);
        !matches!(terms[parent], Term::Element(..))
            && terms[value].precedence() < terms[parent].precedence() + u16::from(is_right_operand)
    })
}
