use fastrand::Rng;

use crate::analysis::ConstantPropagation;
use crate::dataflow::{Contexts, Direction, Equations, Problem, Solution, graph_solver};
use crate::program::Program;
use crate::testing::parse;
use crate::work::Work;

const CONSTANTS: ConstantPropagation = ConstantPropagation::BRANCH_SENSITIVE;

/// A loop that loses one constant in each round, with `between` after each of its copies.
fn chain(links: usize, mut between: impl FnMut(usize) -> String) -> String {
    let start: String = (0..=links).map(|link| format!("v{link} := 1; ")).collect();
    let body: String = (0..links).map(|link| format!("v{link} := v{}; {}", link + 1, between(link))).collect();
    format!("{start} while ? do ({body} v{links} := v{links} + 1); write v0")
}

/// Sets of values overflow, tests exclude values, and code becomes reachable late.
fn disturbance(random: &mut Rng, links: usize, jumps: bool) -> String {
    let [x, y] = [(); 2].map(|()| ["a", "b", "c"][random.usize(..3)]);
    let (link, number) = (random.usize(..links), random.u32(..12));
    match random.u32(..if jumps { 14 } else { 12 }) {
        0 => format!("{x} := {y} + v{link}; "),
        1 => format!("(if v{link} = {number} then {x} := {number}); "),
        2 => format!("(if {x} != {number} then {y} := {x} else {y} := {number}); "),
        3 => format!("(if v{link} > 1 then (if {x} = {y} then read {x}) else {y} := {number}); "),
        4 => format!("assume {x} != {number}; "),
        5 => format!("{x} := {number} / v{link}; "),
        12 => format!("(if v{link} = {number} and {x} > 1 then continue); "),
        13 => format!("(if {x} = {number} and v{link} > 1 then break); "),
        _ => String::new(),
    }
}

/// With an observer, the graph solver takes every step.
fn assert_same_as_plain(program: &Program) -> bool {
    let equations = Equations::of(program, Direction::Forward, Contexts::last_calls(0)).unwrap();
    let (problem, mut visits) = (Problem::new(program, &CONSTANTS, &equations), 0);
    let plain = graph_solver::solve(&problem, Some(&mut |_, _, _| visits += 1), None).incoming;
    let entries = Solution::new(program, CONSTANTS).all_facts().into_iter().map(|facts| facts.entry);
    assert!(entries.eq(plain), "{}", program.text());
    visits > 20 * equations.nodes.len() / 2
}

#[test]
fn the_results_are_those_of_the_plain_rounds() {
    let mut slow_loops = 0;
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let (links, jumps) = (random.usize(15..40), random.bool());
        let text = chain(links, |_| disturbance(&mut random, links, jumps));
        let text = if seed % 4 == 0 { format!("while ? do ({text})") } else { text };
        slow_loops += usize::from(assert_same_as_plain(&parse(&format!("a := 20; b := 21; c := 22; {text}"))));
    }
    assert!(slow_loops > 60, "{slow_loops}");
}

#[test]
fn the_work_is_linear_in_the_length_of_a_chain() {
    for between in ["", "(if ? then x := 1); ", "(if ? then break); "] {
        let work = |links| {
            let program = parse(&chain(links, |_| between.to_owned()));
            Work::BlockEvaluated.take();
            Solution::new(&program, CONSTANTS);
            Work::BlockEvaluated.take()
        };
        let (short, long) = (work(100), work(400));
        assert!(long < 5 * short, "{between}: {short}, then {long}");
    }
}
