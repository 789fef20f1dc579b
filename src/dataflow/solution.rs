//! The facts of one analysis for one version of a program, whichever solver found them.

use std::ops::Range;
use std::rc::Rc;

use super::graph_solver::{self, Earlier, GraphSolution};
use super::{Analysis, Contexts, Direction, Equations, Evaluation, Lattice, Problem, TooManyContexts, tree_solver};
use crate::cancel;
use crate::program::Program;
use crate::syntax::{Block, Node, Offset, Piece, Terms};

/// Cheap to make again: the program remembers the work.
pub struct Solution<'a, A: Analysis> {
    pub analysis: A,
    program: &'a Program,
    solved: Solved<A>,
}

enum Solved<A: Analysis> {
    OnTree(Rc<Evaluation<A>>),
    OnGraph(Rc<OnGraph<A>>),
}

struct OnGraph<A: Analysis> {
    analysis: A,
    equations: Rc<Equations>,
    solution: GraphSolution<A::State>,
}

/// `entry` is the point before the block and `exit` the point after it, in backward analyses too.
#[derive(Clone, Debug, PartialEq)]
pub struct Facts<State> {
    pub entry: State,
    pub exit: State,
}

impl<'a, A: Analysis> Solution<'a, A> {
    /// For findings and rewrites, which must not depend on how the tables tell calls apart.
    pub fn new(program: &'a Program, analysis: A) -> Self {
        if tree_solver::can_solve(program, &analysis) {
            return Solution { solved: Solved::OnTree(tree_solver::solve(program, &analysis)), analysis, program };
        }
        let equations = Contexts::equations_for_findings(program, analysis.direction());
        Solution::on_graph(program, analysis, equations)
    }

    pub fn in_contexts(program: &'a Program, analysis: A, contexts: Contexts) -> Result<Self, TooManyContexts> {
        if program.is_structured() {
            return Ok(Solution::new(program, analysis));
        }
        let equations = Equations::of(program, analysis.direction(), contexts)?;
        Ok(Solution::on_graph(program, analysis, equations))
    }

    pub fn on_graph(program: &'a Program, analysis: A, equations: Rc<Equations>) -> Self {
        let is_ours = |known: &OnGraph<A>| known.analysis == analysis && Rc::ptr_eq(&known.equations, &equations);
        let solved = program.memo().find(is_ours).unwrap_or_else(|| {
            let version = program.earlier().filter(|_| analysis.is_incremental());
            let known = version.and_then(|version| Some((version, version.memo.take(is_ours)?)));
            let earlier =
                known.as_ref().map(|(version, known)| Earlier { graph: &version.graph, solution: &known.solution });
            let solution = graph_solver::solve(&Problem::new(program, &analysis, &equations), None, earlier);
            let solved = OnGraph { analysis: analysis.clone(), equations: equations.clone(), solution };
            program.memo().store(solved, is_ours)
        });
        Solution { analysis, program, solved: Solved::OnGraph(solved) }
    }

    /// The facts of the block with this index in text order, which must exist. They are joined over its contexts.
    pub fn facts(&self, block: usize) -> Facts<A::State> {
        self.facts_in(block..block + 1).remove(0)
    }

    /// The state that flows into a block, in the direction of the analysis.
    pub fn incoming(&self, block: usize) -> A::State {
        let on_graph = self.graph_solution().and_then(|solved| {
            let states = solved.equations.nodes_of(block).iter().map(|node| solved.solution.incoming[*node].clone());
            states.reduce(|left, right| self.analysis.join(&left, &right))
        });
        on_graph.unwrap_or_else(|| self.facts(block).incoming(self.analysis.direction()).clone())
    }

    /// Much cheaper than asking for each block on its own.
    pub fn facts_in(&self, blocks: Range<usize>) -> Vec<Facts<A::State>> {
        let mut facts = Vec::new();
        self.for_each(blocks, |_, _, block_facts| facts.push(block_facts));
        facts
    }

    pub fn all_facts(&self) -> Vec<Facts<A::State>> {
        self.facts_in(0..usize::MAX)
    }

    /// Visits some blocks in text order. The range may run past the last one.
    pub fn for_each(&self, blocks: Range<usize>, mut visit: impl FnMut(Offset, &'a Block, Facts<A::State>)) {
        if let Solved::OnTree(root) = &self.solved {
            return self.visit_checkpoint(self.program.root(), root, Offset::default(), &blocks, &mut visit);
        }
        let all = &self.program.graph().blocks;
        for (index, block) in all.iter().enumerate().take(blocks.end).skip(blocks.start) {
            cancel::check();
            let facts = self.by_context(index).map(|(_, facts)| facts);
            if let Some(facts) = facts.reduce(|left, right| left.joined(&right, &self.analysis)) {
                visit(self.program.offset_of(index), block, facts);
            }
        }
    }

    /// The facts of a block for each of its call strings. Nothing for a program that is solved on its tree.
    pub fn by_context(&self, block: usize) -> impl Iterator<Item = (Option<&[usize]>, Facts<A::State>)> {
        self.graph_solution().into_iter().flat_map(move |solved| {
            solved.equations.nodes_of(block).iter().map(move |&node| {
                let (block, incoming) = (&self.program.graph().blocks[block], solved.solution.incoming[node].clone());
                (
                    solved.equations.call_string(node),
                    Facts::across(block, &self.analysis, self.program.terms(), incoming),
                )
            })
        })
    }

    /// The state on the true or the false edge of a test, given the test's facts.
    pub fn on_edge(&self, test: &Block, facts: &Facts<A::State>, outcome: bool) -> A::State {
        let mut state = facts.exit.clone();
        self.analysis.assume(test, outcome, self.program.terms(), &mut state);
        state
    }

    /// Each time that the graph solver went beyond a join: the block, the join, and the result.
    pub fn widenings(&self) -> impl Iterator<Item = (usize, &[A::State; 2])> {
        self.graph_solution().into_iter().flat_map(|solved| {
            solved.solution.widenings.iter().map(|(node, states)| (solved.equations.nodes[*node].block, states))
        })
    }

    /// Only the tree solver has one.
    pub fn root_evaluation(&self) -> Option<&Rc<Evaluation<A>>> {
        match &self.solved {
            Solved::OnTree(root) => Some(root),
            Solved::OnGraph(_) => None,
        }
    }

    fn graph_solution(&self) -> Option<&OnGraph<A>> {
        match &self.solved {
            Solved::OnTree(_) => None,
            Solved::OnGraph(solved) => Some(solved),
        }
    }

    fn visit_checkpoint(
        &self,
        node: &'a Node,
        evaluation: &Evaluation<A>,
        at: Offset,
        wanted: &Range<usize>,
        visit: &mut impl FnMut(Offset, &'a Block, Facts<A::State>),
    ) {
        cancel::check();
        let terms = self.program.terms();
        let mut incoming = None;
        let (mut blocks_passed, mut checkpoints_passed) = (0, 0);
        node.each_piece(at, &mut |at, piece| match piece {
            Piece::Block(block) => {
                if wanted.contains(&(at.block as usize)) {
                    let states = incoming.get_or_insert_with(|| {
                        evaluation.replay(&self.analysis, node, terms, |_, state| state.clone())
                    });
                    visit(at, block, Facts::across(block, &self.analysis, terms, states[blocks_passed].clone()));
                }
                blocks_passed += 1;
            }
            Piece::Checkpoint(inner) => {
                if (at.block as usize) < wanted.end && wanted.start < (at.block + inner.summary.length.block) as usize {
                    let evaluation = evaluation.inner_evaluation(&self.analysis, checkpoints_passed);
                    self.visit_checkpoint(inner, evaluation, at, wanted, visit);
                }
                checkpoints_passed += 1;
            }
        });
    }
}

impl<State: Clone> Facts<State> {
    /// The side of the block on which facts arrive.
    pub fn incoming(&self, direction: Direction) -> &State {
        if direction == Direction::Forward { &self.entry } else { &self.exit }
    }

    pub fn outgoing(&self, direction: Direction) -> &State {
        if direction == Direction::Forward { &self.exit } else { &self.entry }
    }

    pub fn joined(&self, other: &Self, lattice: &impl Lattice<State = State>) -> Self {
        Facts { entry: lattice.join(&self.entry, &other.entry), exit: lattice.join(&self.exit, &other.exit) }
    }

    /// The facts of a block, given the state that flows into it.
    pub(super) fn across(
        block: &Block,
        analysis: &impl Analysis<State = State>,
        terms: &Terms,
        incoming: State,
    ) -> Self {
        let mut outgoing = incoming.clone();
        analysis.transfer(block, terms, &mut outgoing);
        match analysis.direction() {
            Direction::Forward => Facts { entry: incoming, exit: outgoing },
            Direction::Backward => Facts { entry: outgoing, exit: incoming },
        }
    }
}
