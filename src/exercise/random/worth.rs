//! What makes a program worth solving: a fact is lost at a join, and a second pass changes something.

use std::fmt;

use crate::analysis::ConstantPropagation;
use crate::dataflow::{Direction, Order, Solution};
use crate::facts::{BlockFacts, Side, State, Tables, without_repeats};
use crate::flow::Edge;
use crate::framework::{Instance, Refusal};
use crate::working::{Method, Steps};

/// Each but the first has the symbol of an analysis.
#[derive(PartialEq)]
pub enum Flaw {
    DeadCode,
    NoLossAtJoin(String),
    OnePassWillDo(String),
    /// Most cells of its table are empty, or they are all much alike.
    Dull(String),
}

impl Flaw {
    pub fn weight_of(flaws: &[Flaw]) -> usize {
        let weight = |flaw: &Flaw| match flaw {
            Flaw::NoLossAtJoin(_) | Flaw::OnePassWillDo(_) => 4,
            Flaw::DeadCode => 3,
            Flaw::Dull(_) => 1,
        };
        flaws.iter().map(weight).sum()
    }
}

/// It stops looking once they weigh `enough`.
pub fn flaws(tables: &Tables, analyses: &[String], enough: usize) -> Result<Vec<Flaw>, Refusal> {
    let constants = Solution::new(tables.program, ConstantPropagation::BRANCH_SENSITIVE);
    let has_dead_code = constants.facts_in(0..tables.block_count()).iter().any(|facts| facts.entry.is_none());
    let mut flaws = Vec::from_iter(has_dead_code.then_some(Flaw::DeadCode));
    for name in analyses {
        if Flaw::weight_of(&flaws) >= enough {
            break;
        }
        let analysis = tables.analysis(name)?;
        let (facts, symbol) = (analysis.facts_in(0..tables.block_count()), || analysis.names().symbol.clone());
        if !flaws.contains(&Flaw::DeadCode) && facts.iter().any(|facts| facts.entry == State::Unreachable) {
            flaws.push(Flaw::DeadCode);
        }
        flaws.extend((!loses_at_a_join(&analysis, &facts)).then(|| Flaw::NoLossAtJoin(symbol())));
        flaws.extend(is_dull(&facts).then(|| Flaw::Dull(symbol())));
        if Flaw::weight_of(&flaws) < enough && !needs_second_pass(&analysis) {
            flaws.push(Flaw::OnePassWillDo(symbol()));
        }
    }
    Ok(flaws)
}

/// Some edge brings more knowledge than is left where it meets another. To a may analysis, that is a smaller set.
fn loses_at_a_join(analysis: &Instance, facts: &[BlockFacts]) -> bool {
    let graph = analysis.tables.program.graph();
    let is_joined_with_loss = |edge: &Edge| {
        let on_edge = edge.outcome.and_then(|outcome| facts[edge.from].clone().at(Side::Edge(outcome)));
        let is_join = match analysis.direction() {
            Direction::Forward => graph.edges_to(edge.to).len() > 1,
            Direction::Backward => graph.edges_from(edge.from).len() > 1,
        };
        let leaving = on_edge.as_ref().unwrap_or(&facts[edge.from].exit);
        is_join && *leaving != State::Unreachable && *leaving != facts[edge.to].entry
    };
    graph.edges().iter().any(is_joined_with_loss)
}

/// Going against the direction of an analysis takes more passes anyway, so a backward one must need them in its own.
fn needs_second_pass(analysis: &Instance) -> bool {
    let orders =
        if analysis.direction() == Direction::Forward { &[Order::Text][..] } else { &[Order::Rpo, Order::Text] };
    orders.iter().all(|&order| {
        // Too many steps to show are more than one pass.
        let Ok(steps) = Steps::new(analysis, Method { order, ..Method::default() }) else { return true };
        let mut visited = vec![false; steps.order.len()];
        for step in steps.all() {
            if visited[step.node] && (step.changed.entry || step.changed.exit) {
                return true;
            }
            visited[step.node] = true;
        }
        false
    })
}

fn is_dull(facts: &[BlockFacts]) -> bool {
    let states: Vec<&State> = facts.iter().flat_map(|facts| [&facts.entry, &facts.exit]).collect();
    let filled = states.iter().filter(|state| !state.elements().is_empty()).count();
    let sample = &states[..states.len().min(40)];
    2 * filled < states.len() || without_repeats(sample).len() < 4
}

impl fmt::Display for Flaw {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Flaw::DeadCode => write!(formatter, "some block cannot run"),
            Flaw::NoLossAtJoin(symbol) => write!(formatter, "{symbol} loses no fact at a join"),
            Flaw::OnePassWillDo(symbol) => write!(formatter, "{symbol} needs no second pass"),
            Flaw::Dull(symbol) => write!(formatter, "{symbol} has few facts"),
        }
    }
}
