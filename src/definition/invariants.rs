//! What holds for any definition at all. The fuzzer and a property test both check it.

use rustc_hash::FxHashSet;

use crate::dataflow::Direction;
use crate::facts::{Element, State, Tables};
use crate::framework::{Instance, Modality};
use crate::ide::completion::completions;
use crate::ide::diagnostics::diagnostics;
use crate::ide::hover::{Markup, hover};
use crate::ide::semantic_tokens::semantic_tokens;
use crate::program::Program;
use crate::settings::Settings;
use crate::text::Span;
use crate::working::explain;

const PROGRAM: &str = "read x; while x > 0 do (y := x+y; A[x] := y; if ? goto L; x := x-1); L: write y*2";

/// The input follows `analysis T forward may`, unless it is a whole file with a comment.
pub fn fuzz_definitions(input: &str) {
    let program = Program::new(match input.contains("/*") {
        true => input.to_owned(),
        false if input.contains("ward m") => format!("/* analysis T {input} */ {PROGRAM}"),
        false => format!("/* analysis T forward may {input} */ {PROGRAM}"),
    });
    let (text, settings) = (program.text(), Settings::default());
    for diagnostic in diagnostics(&program, &settings, Some(20)) {
        assert!(text.get(diagnostic.span.range()).is_some());
    }
    let tokens = semantic_tokens(&program, Span::new(0, text.len() as u32));
    assert!(tokens.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
    let tables = Tables::new(&program, &settings.tables);
    for defined in tables.registry().definitions() {
        for (offset, _) in defined.source.span.of(text).char_indices().step_by(1 + text.len() / 40) {
            completions(&program, defined.source.span.start + offset as u32);
            hover(&program, &settings, defined.source.span.start + offset as u32, Markup::Plain);
        }
        let analysis = defined.descriptor.as_ref().and_then(|descriptor| Instance::new(descriptor, &tables).ok());
        assert_eq!(analysis.is_some(), defined.problems(&tables).is_empty());
        let Some(analysis) = analysis.filter(|_| !program.has_errors() && !program.has_procedures()) else { continue };
        let facts = analysis.facts_in(0..usize::MAX);
        check_equations(&analysis);
        if let Ok(request) = serde_json::from_value(serde_json::json!({"analysis": analysis.names().key})) {
            // It may be refused, but must leave the tables as they are.
            let _ = explain(&tables, &request);
        }
        assert_eq!(Instance::new(analysis.descriptor(), &tables).map(|again| again.facts_in(0..usize::MAX)), Ok(facts));
    }
}

/// What reaches a block is the join of what flows to it. A solver misses that if a rule is not monotone.
fn check_equations(analysis: &Instance) {
    let (graph, facts) = (analysis.tables.program.graph(), analysis.facts_in(0..usize::MAX));
    let is_forward = analysis.direction() == Direction::Forward;
    let set = |state: &State| state.elements().iter().cloned().collect::<FxHashSet<Element>>();
    let side = |block: usize, is_entry: bool| set(if is_entry { &facts[block].entry } else { &facts[block].exit });
    let mut inputs = vec![Vec::new(); facts.len()];
    for (from, to) in graph.flow().into_iter().map(|(from, to)| if is_forward { (from, to) } else { (to, from) }) {
        inputs[to].push(side(from, !is_forward));
    }
    for block in if is_forward { Vec::from_iter(graph.init()) } else { graph.finals() } {
        inputs[block].push(set(&analysis.boundary()));
    }
    let is_may = analysis.modality() == Some(Modality::May);
    for (block, inputs) in inputs.into_iter().enumerate() {
        if let Some(joined) =
            inputs.into_iter().reduce(|left, right| if is_may { &left | &right } else { &left & &right })
        {
            assert_eq!(side(block, is_forward), joined, "{}", analysis.tables.program.text());
        }
    }
}
