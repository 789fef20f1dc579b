//! The iterations and the meet over all paths, on random programs and at their limits.

use serde_json::{Value, json};

use super::{column, section, variants, working};
use crate::dataflow::{Order, Strategy};
use crate::facts::Tables;
use crate::framework::Fixpoint;
use crate::program::Program;
use crate::render::Format;
use crate::settings::Precision;
use crate::testing::worked::{AVAILABLE, LIVE};
use crate::testing::{generate, parse, random_table_options, seeds};
use crate::text::Span;
use crate::working::Steps;
use crate::working::{ExplainRequest, Method, Section, explain};

/// In all spellings. Every fifth has lost a few characters, which mostly breaks a statement.
fn programs(count: u64) -> impl Iterator<Item = (u64, Program)> {
    let programs = (0..count).map(|seed| {
        let mut program = parse(&generate::text(seed, if seed % 50 == 1 { 200 } else { 1 + seed as usize % 20 }));
        if seed % 5 == 0 {
            let start = fastrand::Rng::with_seed(seed).u32(..program.text().len() as u32);
            program.edit(Span::new(start, start + 3), "");
        }
        (seed, program)
    });
    programs.filter(|(_, program)| !program.graph().blocks.is_empty())
}

fn methods(fixpoint: Option<Fixpoint>) -> impl Iterator<Item = Method> {
    let with_orders = move |strategy| [Order::Text, Order::Rpo].map(|order| Method { strategy, order, fixpoint });
    [Strategy::RoundRobin, Strategy::Worklist].into_iter().flat_map(with_orders)
}

#[test]
fn the_solution_shows_what_a_test_refines() {
    let solution = section("if y = 3 then skip", "iterations", json!({ "analysis": "cp" }))["solution"].take();
    assert_eq!(column(&solution, "true"), json!([{ "y": { "values": ["3"] } }, null]));
    assert_eq!(column(&solution, "false"), json!([{ "y": { "except": ["3"] } }, null]));
}

#[test]
fn the_last_iteration_equals_the_table() {
    let with_more = seeds(60).map(|seed| (seed, parse(&crate::testing::any_text(seed, 12))));
    for (seed, program) in
        programs(seeds(60).end).chain(with_more).filter(|(_, program)| !program.graph().blocks.is_empty())
    {
        let values = ["sign", "zero", "parity", "interval"]
            .map(|name| (name, random_table_options(&mut fastrand::Rng::with_seed(seed))));
        for (name, options) in variants().into_iter().chain(values) {
            let tables = Tables::new(&program, &options);
            let table = tables.analysis(name).unwrap().facts_in(0..usize::MAX);
            for method in methods(None) {
                let steps = Steps::new(&tables.analysis(name).unwrap(), method).unwrap();
                let last: Vec<_> = (0..table.len()).map(|block| steps.block_after(steps.all().len(), block)).collect();
                assert_eq!(last, table, "seed {seed}, {name:?}, {method:?}, {options:?}\n{}", program.text());
            }
        }
    }
}

#[test]
fn the_other_fixed_point_does_not_depend_on_the_method_and_lies_on_its_side() {
    let mut differences = 0;
    for (seed, program) in programs(100) {
        for (name, options) in variants() {
            if name == "cp" && options.constants != Precision::Flat {
                continue;
            }
            let tables = Tables::new(&program, &options);
            let [least, greatest] = [Fixpoint::Least, Fixpoint::Greatest].map(|fixpoint| {
                let solve = |method| {
                    let steps = Steps::new(&tables.analysis(name).unwrap(), method).unwrap();
                    (0..steps.order.len()).map(|block| steps.block_after(steps.all().len(), block)).collect::<Vec<_>>()
                };
                let mut solutions: Vec<_> = methods(Some(fixpoint)).map(solve).collect();
                solutions.dedup();
                assert_eq!(solutions.len(), 1, "seed {seed}, {name:?}, {fixpoint:?}");
                solutions.remove(0)
            });
            differences += usize::from(least != greatest);
            for (least, greatest) in least.iter().zip(&greatest).filter(|_| options.unassigned == Default::default()) {
                // A greater state of constants lists fewer of them.
                let [smaller, larger] = if name == "cp" { [greatest, least] } else { [least, greatest] };
                assert!(
                    smaller.entry.elements().iter().all(|fact| larger.entry.elements().contains(fact)),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(differences > 50);
}

#[test]
fn a_step_marks_exactly_what_it_changes_and_takes_the_head_of_the_worklist() {
    for (seed, program) in programs(40).filter(|(_, program)| program.graph().blocks.len() < 50) {
        for ((name, options), method) in variants().iter().flat_map(|variant| methods(None).map(move |m| (variant, m)))
        {
            let tables = Tables::new(&program, options);
            let steps = Steps::new(&tables.analysis(name).unwrap(), method).unwrap();
            for (done, step) in steps.all().iter().enumerate() {
                let (before, after) = (steps.node_after(done, step.node), steps.node_after(done + 1, step.node));
                let changed = [before.entry != after.entry, before.exit != after.exit];
                assert_eq!([step.changed.entry, step.changed.exit], changed, "seed {seed}, {name:?}");
                assert!(steps.worklist_after(done).is_none_or(|worklist| worklist[0] == step.node));
            }
            assert!(steps.worklist_after(steps.all().len()).is_none_or(|worklist| worklist.is_empty()));
        }
    }
}

#[test]
fn without_loops_reverse_postorder_is_done_after_one_pass() {
    let passes = |order| section(LIVE, "iterations", json!({ "analysis": "lv", "order": order }))["passes"].take();
    assert_eq!([passes("rpo"), passes("text")], [2, 4]);
    for (seed, program) in programs(200).filter(|(_, program)| program.root().summary.loop_depth == 0) {
        for (name, options) in variants() {
            let tables = Tables::new(&program, &options);
            let steps =
                Steps::new(&tables.analysis(name).unwrap(), Method { order: Order::Rpo, ..Method::default() }).unwrap();
            assert!(steps.all().len() <= 2 * steps.order.len(), "seed {seed}, {name:?}");
        }
    }
}

#[test]
fn the_meet_over_all_paths_equals_the_fixed_point_of_a_distributive_analysis() {
    let mut compared = 0;
    let is_small = |program: &Program| program.root().summary.loop_depth == 0 && program.graph().blocks.len() < 50;
    for (seed, program) in programs(400).filter(|(_, program)| is_small(program)) {
        for (analysis, options) in variants().into_iter().filter(|(name, _)| *name != "cp") {
            let request = ExplainRequest {
                analysis: analysis.into(),
                show: vec![Section::Mop],
                method: Method::default(),
                format: Format::Json,
                width: None,
            };
            let report: Value =
                serde_json::from_str(&explain(&Tables::new(&program, &options), &request).unwrap()).unwrap();
            let points = &report["mop"]["points"];
            assert_eq!(column(points, "mop"), column(points, "fixpoint"), "seed {seed}, {analysis:?}");
            compared += points.as_array().unwrap().len();
        }
    }
    assert!(compared > 10_000);
}

#[test]
fn every_section_of_every_analysis_renders_in_every_format() {
    use Section::*;
    for (seed, program) in programs(16).filter(|(seed, _)| *seed != 1) {
        for (analysis, options) in variants() {
            for format in [Format::Text, Format::Json, Format::Markdown, Format::Latex] {
                let show = vec![KillGen, Equations, Iterations, BasicBlocks, Mop];
                let request =
                    ExplainRequest { analysis: analysis.into(), show, method: Method::default(), format, width: None };
                let text = explain(&Tables::new(&program, &options), &request).unwrap();
                let refusals = text.matches("Not shown").count() + text.matches("\"error\"").count();
                assert_eq!(refusals, usize::from(program.root().summary.loop_depth > 0), "seed {seed}\n{text}");
                assert!(format != Format::Text || text.lines().all(|line| line.chars().count() <= 100), "{text}");
            }
        }
    }
}

#[test]
fn the_boundary_joins_the_other_edges() {
    let equations = |text: &str, request| column(&section(text, "equations", request)["equations"], "right");
    let looping = "while x > 0 do x := x-1";
    assert_eq!(equations(looping, json!({ "analysis": "rd" }))[0], "{(x,?)} ∪ RDexit(2)");
    assert_eq!(equations(looping, json!({ "analysis": "vb" }))[2], "∅ ∩ VBentry(2)");
    assert_eq!(equations(looping, json!({ "analysis": "lv", "liveAtExit": "all" }))[2], "{x} ∪ LVentry(2)");
    let flat = ["⊤ ⊔ CPexit(2)", "CPexit(1)", "CPentry(1)", "CPentry(2)[x ↦ x-1]"];
    assert_eq!(equations(looping, json!({ "analysis": "cp", "constants": "flat" })), json!(flat));
    let refined = equations(looping, json!({ "analysis": "cp" }));
    assert_eq!([&refined[1], &refined[5]], ["CPtrue(1)", "CPexit(1) where x>0 is false"]);
}

#[test]
fn a_block_kills_even_what_it_generates() {
    let effect = |analysis| {
        let row = &section("x := y; x := x+1; y := x", "kill-gen", json!({ "analysis": analysis }))["blocks"][1];
        json!([row["kill"], row["gen"]])
    };
    assert_eq!(effect("ae"), json!([["x+1"], []]));
    assert_eq!(effect("vb"), json!([["x+1"], ["x+1"]]));
    assert_eq!(effect("lv"), json!([["x"], ["x"]]));
    assert_eq!(effect("rd"), json!([[["x", "?"], ["x", "1"], ["x", "2"]], [["x", "2"]]]));
    assert_eq!(effect("copies"), json!([[["x", "y"], ["y", "x"]], []]));
}

#[test]
fn basic_blocks_end_at_tests_and_joins() {
    let text = "a := 1; while a > 0 do (skip; (if a > 1 then skip); skip; skip); skip";
    let blocks = &section(text, "basic-blocks", json!({ "analysis": "ae" }))["blocks"];
    assert_eq!(column(blocks, "labels"), json!([["1"], ["2"], ["3", "4"], ["5"], ["6", "7"], ["8"]]));
    assert_eq!(column(blocks, "successors"), json!([["B2"], ["B3", "B6"], ["B4", "B5"], ["B5"], ["B2"], []]));
}

#[test]
fn what_cannot_be_shown_says_why() {
    let refusal = |text: &str, request| working(text, request).unwrap_err().to_string();
    let mop = || json!({ "analysis": "ae", "show": ["mop"] });
    assert!(refusal(AVAILABLE, mop()).contains("the loop at label 3"));
    let ifs = |count| "if a > 0 then skip\n".repeat(count);
    assert_eq!(section(&ifs(12), "mop", mop())["paths"], 4096);
    assert!(refusal(&ifs(13), mop()).contains("up to 4096 paths"));
    assert!(refusal(&ifs(200), mop()).contains("up to 4096 paths"));
    assert!(refusal("", mop()).contains("no blocks"));
    assert!(refusal(&"skip\n".repeat(10_001), mop()).contains("10,000 blocks"));
    assert!(
        refusal(LIVE, json!({ "analysis": "cp", "show": ["iterations"], "fixpoint": "greatest" })).contains("`flat`")
    );
    let definitions = "read x\n".repeat(1000);
    assert!(refusal(&definitions, json!({ "analysis": "rd", "show": ["kill-gen"] })).contains("million symbols"));
    let far_use = "skip\n".repeat(400) + "write x";
    assert!(refusal(&far_use, json!({ "analysis": "lv", "show": ["iterations"] })).contains("100,000 steps"));
}
