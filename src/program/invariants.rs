//! What must hold for any text and any edits. The property tests and the fuzz targets share these checks.

use super::Program;
use crate::facts::Tables;
use crate::ide::actions::actions;
use crate::ide::diagnostics::diagnostics;
use crate::ide::hints::hints;
use crate::report::analysis_json;
use crate::settings::Settings;
use crate::syntax::Action;
use crate::text::{Span, apply_edits};

/// Panics unless an edited program answers exactly as a fresh analysis of its text does.
pub fn assert_as_if_fresh(edited: &Program) {
    let fresh = Program::new(edited.text().to_owned());
    for (edited_answer, fresh_answer) in answers(edited).into_iter().zip(answers(&fresh)) {
        assert_eq!(edited_answer, fresh_answer, "for {:?}", edited.text());
    }
}

/// Panics unless every span is a real stretch of the text, and every rewrite keeps it free of errors.
pub fn assert_well_formed(program: &Program) {
    let (text, settings) = (program.text(), Settings::default());
    assert_eq!(program.root().summary.length.item as usize, program.items().len(), "for {text:?}");
    for diagnostic in diagnostics(program, &settings, None) {
        for span in diagnostic.related.iter().map(|related| related.span).chain([diagnostic.span]) {
            assert!(text.get(span.range()).is_some(), "{diagnostic:?} for {text:?}");
        }
    }
    for block in &program.graph().blocks {
        let mut spans =
            block.nodes.iter().map(|node| node.span).chain([block.whole, block.code, block.target, block.label_span]);
        assert!(spans.all(|span| text.get(block.place(span).range()).is_some()), "for {text:?}");
    }
    let (graph, outline) = (program.graph(), program.outline());
    assert_eq!(program.root().summary.length.block as usize, graph.blocks.len(), "for {text:?}");
    assert_eq!(outline.statement_of_block.len(), graph.blocks.len(), "for {text:?}");
    for (index, block) in graph.blocks.iter().enumerate() {
        let leads_on = !graph.edges_from(index).is_empty() || graph.exits.iter().any(|(last, _)| *last == index);
        // The exit of a procedure that is never called leads nowhere.
        assert!(leads_on || block.action == Action::ProcedureExit || program.has_errors(), "for {text:?}");
        let mut variables =
            block.uses(program.terms()).map(|(read, _)| read).chain(block.defs().map(|def| def.variable));
        assert!(variables.all(|variable| program.is_visible(variable, program.scope_of(index))), "for {text:?}");
    }
    for action in actions(program, &settings, Span::new(0, text.len() as u32)) {
        assert!(
            program.has_errors() || !Program::new(apply_edits(text, &action.edits)).has_errors(),
            "{action:?} for {text:?}"
        );
    }
}

fn answers(program: &Program) -> [String; 7] {
    let (settings, outline, graph) = (Settings::default(), program.outline(), program.graph());
    let tables = Tables::new(program, &settings.tables);
    // The others keep nothing from one edit to the next, or the same as these.
    let analyses = tables.analyses(&["ae", "rd", "lv", "vb", "copies", "cp", "slv"]).unwrap_or_default();
    let items = program.items().iter().map(|item| (item.span, item.shape, item.pairing));
    let bodies = outline.bodies.iter().map(|body| (&body.items, &body.statements, body.ending, body.guess));
    [
        format!("{:?}", items.collect::<Vec<_>>()),
        format!(
            "{:?}",
            [
                program.syntax().comments(),
                program.syntax().claims(),
                program.syntax().option_lines(),
                program.syntax().definition_comments()
            ]
        ),
        format!("{:?}", bodies.collect::<Vec<_>>()),
        format!("{:?}", (graph.init(), graph.edges(), &graph.exits, &graph.calls)),
        serde_json::json!(analysis_json(&tables, &analyses)).to_string(),
        format!("{:?}", diagnostics(program, &settings, None)),
        format!("{:?}", hints(program, &settings.hints, Span::new(0, program.text().len() as u32))),
    ]
}

/// Beyond the checks above, it asks for whatever else reads the text, to see that nothing panics.
#[cfg(fuzzing)]
pub fn fuzz_parse(text: &str) {
    use std::hint::black_box;

    use crate::format::{Labels, formatted};
    use crate::framework::Instance;
    use crate::ide::{completion, folding, hover, rename, selection, semantic_tokens, signature, symbols};
    use crate::interpreter::Machine;
    use crate::picture::{Style, draw};
    use crate::render::Format;
    use crate::rewrite::{Pass, optimize};
    use crate::settings::TableOptions;
    use crate::working::{ExplainRequest, Method, Section, explain};

    let (program, everything) = (Program::new(text.to_owned()), Span::new(0, text.len() as u32));
    assert_well_formed(&program);
    black_box((folding::folds(&program), symbols::symbols(&program)));
    black_box(semantic_tokens::semantic_tokens(&program, everything));
    for offset in [1, 2, 3].map(|thirds| text.floor_char_boundary(text.len() * thirds / 3) as u32) {
        black_box(hover::hover(&program, &Settings::default(), offset, hover::Markup::Markdown));
        black_box((completion::completions(&program, offset), selection::selection_ranges(&program, offset)));
        black_box((rename::rename(&program, offset, "renamed").ok(), signature::signature(&program, offset)));
    }
    black_box(
        [Labels::Keep, Labels::Add, Labels::Renumber, Labels::Remove].map(|labels| formatted(&program, labels).ok()),
    );
    black_box(crate::sugar::plain(&program).is_some());
    let options = TableOptions { context: text.len() as u16 % 3, ..TableOptions::default() };
    let tables = Tables::new(&program, &options);
    let all = tables.registry().all;
    let descriptor = &all[text.len() % all.len()];
    if let Ok(analysis) = Instance::new(descriptor, &tables) {
        let (name, show) = (descriptor.names.key.clone(), Section::all_of(descriptor));
        let request =
            ExplainRequest { analysis: name, show, method: Method::default(), format: Format::Latex, width: None };
        black_box(explain(&tables, &request).ok());
        black_box(draw(&tables, &[analysis], Style { has_basic_blocks: text.len() % 5 == 0, ..Style::default() }));
    }
    let mut machine = Machine::new(&program);
    (machine.default, machine.max_number_bits) = (Some(1.into()), 256);
    black_box((0..200).try_for_each(|_| machine.step(|| Some("1".into())).map(drop)).ok());
    black_box(optimize(text, &Pass::ALL, |progress| assert!(progress.round < 200, "for {text:?}")).ok());
}

/// The input is a text and then edits, separated by `~`. An edit is two characters for its start, one
/// for its length, and its replacement.
#[cfg(fuzzing)]
pub fn fuzz_edits(input: &str) {
    let mut parts = input.split('~');
    let mut program = Program::new(parts.next().unwrap_or_default().to_owned());
    for edit in parts.take(6) {
        let mut characters = edit.chars();
        let [high, low, length] = [(); 3].map(|()| characters.next().map_or(0, u32::from));
        let start = (high * 128 + low) % (program.text().len() as u32 + 1);
        program.edit(Span::new(start, start + length % 32), characters.as_str());
        assert_as_if_fresh(&program);
    }
}
