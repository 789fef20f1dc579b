//! Holds every lattice to its laws, every transfer function to monotonicity, and each solver to the other.

use std::fmt::Debug;

use fastrand::Rng;

use super::*;
use crate::arithmetic::{Arithmetic, Bound, Comparison, Int};
use crate::dataflow::{Analysis, Contexts, Equations, Solution};
use crate::facts::{AbstractValue, Tables};
use crate::framework::{Domain, Finite, Kind, Shown, ValueAnalysis};
use crate::program::Program;
use crate::settings::{Precision, TableOptions};
use crate::testing::generate::{self, Constructs};
use crate::testing::{parse, random_table_options, seeds};

const OPERATORS: [Arithmetic; 5] =
    [Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Multiply, Arithmetic::Divide, Arithmetic::Remainder];
const COMPARISONS: [Comparison; 6] = [
    Comparison::Equal,
    Comparison::NotEqual,
    Comparison::Less,
    Comparison::LessOrEqual,
    Comparison::Greater,
    Comparison::GreaterOrEqual,
];

/// Calls a generic function for every type of analysis. Sets of values, which are not monotone, come separately.
macro_rules! for_each_analysis {
    ($check:ident, $program:expr, $options:expr) => {{
        let (program, options): (&Program, &TableOptions) = ($program, $options);
        $check(program, AvailableExpressions(options.tracked()));
        $check(program, VeryBusyExpressions(options.tracked()));
        $check(program, ReachingDefinitions(options.definitions_at_start));
        $check(program, LiveVariables(options.live_at_exit.clone()));
        $check(program, NeededVariables(options.live_at_exit.clone()));
        $check(program, AvailableCopies);
        $check(program, HeldValues);
        $check(program, UnassignedVariables);
        $check(
            program,
            ConstantPropagation::for_tables(&TableOptions { constants: Precision::Flat, ..options.clone() }),
        );
        $check(program, ValueAnalysis { domain: Finite::<sign::Sign>::new(options.commutative), tests_refine: true });
        $check(program, ValueAnalysis { domain: Finite::<zero::Zeroness>::new(false), tests_refine: true });
        $check(program, ValueAnalysis { domain: Finite::<parity::Parity>::new(false), tests_refine: true });
        $check(program, IntervalAnalysis::new(program, options));
    }};
}

fn assert_laws<A: Analysis>(program: &Program, analysis: A) {
    let bottom = analysis.bottom(program);
    let facts = Solution::new(program, analysis.clone()).all_facts();
    let states: Vec<_> =
        facts.into_iter().flat_map(|facts| [facts.entry, facts.exit]).chain([bottom.clone()]).collect();
    let (join, mut random) = (|left: &_, right: &_| analysis.join(left, right), Rng::with_seed(states.len() as u64));
    let context = format!("{} on\n{}", std::any::type_name::<A>(), program.text());
    for block in &program.graph().blocks {
        let [a, b, c] = [(); 3].map(|()| &states[random.usize(..states.len())]);
        let higher = join(a, b);
        assert!(join(a, a) == *a && join(a, &bottom) == *a && higher == join(b, a), "{context}");
        assert!(join(&higher, c) == join(a, &join(b, c)), "{context}");
        assert!(analysis.is_below(a, &higher) && (*a == higher || !analysis.is_below(&higher, a)), "{context}");
        assert!(analysis.is_below(&higher, &analysis.widen(a, higher.clone())), "{context}");
        let narrowed = analysis.narrow(&higher, a.clone());
        assert!(analysis.is_below(a, &narrowed) && analysis.is_below(&narrowed, &higher), "{context}");
        for outcome in [None, Some(true), Some(false)] {
            let [low, high] = [a.clone(), higher.clone()].map(|mut state| {
                analysis.transfer(block, program.terms(), &mut state);
                outcome
                    .filter(|_| block.action.is_test())
                    .inspect(|outcome| analysis.assume(block, *outcome, program.terms(), &mut state));
                state
            });
            assert!(analysis.is_below(&low, &high), "label {}: {context}", block.label);
        }
    }
}

#[test]
fn lattices_keep_their_laws_and_transfer_functions_are_monotone() {
    for seed in seeds(60) {
        let program = parse(&generate::text_with(seed, 15, Constructs::random(seed)));
        let options = random_table_options(&mut Rng::with_seed(seed));
        for_each_analysis!(assert_laws, &program, &options);
    }
}

fn assert_solvers_agree<A: Analysis>(program: &Program, analysis: A) {
    let equations = Equations::of(program, analysis.direction(), Contexts::last_calls(0)).unwrap();
    let on_graph = Solution::on_graph(program, analysis.clone(), equations).all_facts();
    assert!(
        Solution::new(program, analysis).all_facts() == on_graph,
        "{} on\n{}",
        std::any::type_name::<A>(),
        program.text()
    );
}

/// Every fourth program lies in a deep nest of loops, and every fifth has lost some characters.
fn structured_programs(count: u64) -> impl Iterator<Item = (Program, TableOptions)> {
    seeds(count).map(|seed| {
        let mut text =
            generate::text_with(seed, if seed % 20 == 1 { 150 } else { 15 }, Constructs::random(seed).structured());
        if seed % 4 == 3 {
            text = format!("{}\n{text}\n{}", "x := 0; while a < 3 do (".repeat(5), "; x := x+1)".repeat(5));
        }
        (
            parse(&generate::untidy(text, seed, usize::from(seed % 5 == 0))),
            random_table_options(&mut Rng::with_seed(seed)),
        )
    })
}

#[test]
fn the_tree_solver_and_the_graph_solver_agree() {
    for (program, options) in structured_programs(80).filter(|(program, _)| program.is_structured()) {
        for_each_analysis!(assert_solvers_agree, &program, &options);
        assert_solvers_agree(&program, ConstantPropagation::BRANCH_SENSITIVE);
    }
}

#[test]
fn each_incremental_form_agrees_with_its_kill_and_gen_sets() {
    for (program, options) in structured_programs(40) {
        let tables = Tables::new(&program, &options);
        for analysis in tables.analyses(&["ae", "rd", "lv", "vb", "copies"]).unwrap() {
            let Kind::KillGen(problem) = analysis.kind() else { panic!("no kill and gen sets") };
            let defined = Solution::new(&program, problem.clone()).all_facts().into_iter();
            let defined: Vec<_> =
                defined.map(|facts| [facts.entry, facts.exit].map(|bits| problem.show(&bits, &tables))).collect();
            let fast: Vec<_> =
                analysis.facts_in(0..usize::MAX).into_iter().map(|facts| [facts.entry, facts.exit]).collect();
            assert_eq!(fast, defined, "{}\n{}", analysis.names().key, program.text());
        }
    }
}

/// Each result must cover what the numbers of its operands give. Where `is_best`, it must be the least value that does.
fn assert_operators<D: Domain<Value: Debug>>(
    domain: &D,
    values: &[D::Value],
    is_best: impl Fn(Arithmetic, &D::Value, &D::Value) -> bool,
) {
    let numbers: Vec<Int> = (-7..=7).map(Int::from).collect();
    let within = |value: &D::Value| numbers.iter().filter(|number| value.contains(number)).collect::<Vec<_>>();
    let least = |numbers: Vec<Int>| {
        numbers.iter().map(|number| domain.constant(number)).reduce(|left, right| domain.join(&left, &right))
    };
    let covers = |ours: &Option<D::Value>, least: &Option<D::Value>| {
        least.iter().all(|least| ours.iter().any(|ours| ours.includes(least)))
    };
    for (left, right) in values.iter().flat_map(|left| values.iter().map(move |right| (left, right))) {
        let (lefts, rights) = (within(left), within(right));
        for operator in OPERATORS {
            let results =
                lefts.iter().flat_map(|left| rights.iter().filter_map(move |right| operator.apply(left, right)));
            let (ours, least) = (domain.apply(operator, left, right), least(results.collect()));
            let is_right = if is_best(operator, left, right) { ours == least } else { covers(&ours, &least) };
            assert!(is_right, "{left} {operator:?} {right} is {ours:?}, and the least is {least:?}");
        }
        for comparison in COMPARISONS {
            let kept = lefts.iter().filter(|left| rights.iter().any(|right| comparison.holds(left, right)));
            let (ours, least) =
                (domain.satisfying(left, comparison, right), least(kept.map(|number| (*number).clone()).collect()));
            let is_right = if is_best(Arithmetic::Add, left, right) { ours == least } else { covers(&ours, &least) };
            assert!(is_right, "{left} {comparison:?} {right} leaves {ours:?}, and the least is {least:?}");
        }
    }
}

#[test]
fn the_operators_of_finite_domains_are_the_best_possible() {
    fn check(domain: impl Domain) {
        assert_operators(&domain, &domain.all_values(), |_, _, _| true);
    }
    check(Finite::<sign::Sign>::new(false));
    check(Finite::<sign::Sign>::new(true));
    check(Finite::<zero::Zeroness>::new(false));
    check(Finite::<parity::Parity>::new(false));
}

#[test]
fn the_operators_of_intervals_are_sound_and_all_but_the_remainder_the_best_possible() {
    let bounds: Vec<Bound> =
        [Bound::Lowest].into_iter().chain([-5, -2, -1, 0, 1, 3, 4].map(Bound::of)).chain([Bound::Highest]).collect();
    let pairs = bounds[..8].iter().flat_map(|low| bounds[1..].iter().map(move |high| (low.clone(), high.clone())));
    let intervals: Vec<Interval> = pairs.filter_map(|(low, high)| Interval::new(low, high)).collect();
    let domain = IntervalAnalysis::new(&parse(""), &TableOptions::default()).domain;
    let is_finite = |interval: &Interval| interval.low.finite().and(interval.high.finite()).is_some();
    assert_operators(&domain, &intervals, |operator, left, right| match operator {
        Arithmetic::Remainder => left.is_atom() && right.is_atom(),
        _ => is_finite(left) && is_finite(right),
    });
    let (positive, small) =
        (Interval::new(Bound::of(1), Bound::Highest).unwrap(), Interval::new(Bound::of(-2), Bound::of(0)).unwrap());
    let results = OPERATORS.map(|operator| domain.apply(operator, &positive, &small).unwrap().to_string());
    assert_eq!(results, ["[-1,∞]", "[1,∞]", "[-∞,0]", "[-∞,0]", "[0,1]"]);
}

#[test]
fn squaring_moves_a_long_bound_outward() {
    let last = examples::entries("interval", &format!("x := 3; y := -3; {} skip", "x := x*x; y := y*x; ".repeat(40)));
    let last = last.rsplit(" | ").next().unwrap();
    assert!(last.starts_with("{x=[1044") && last.contains(",∞], y=[-∞,-1044") && last.len() < 2_600, "{last}");
}
