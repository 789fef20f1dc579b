//! What the tests of several modules share.

pub mod generate;
mod generator;
pub mod inline;
pub mod procedures;
pub mod run;
pub mod spell;
pub mod worked;

use crate::ide::diagnostics::{Diagnostic, diagnostics};
use crate::program::Program;
use crate::registry::Registry;
use crate::settings::Precision;
use crate::settings::{DefinitionsAtStart, Settings, SignLattice, TableOptions, Tests, Unassigned};
use crate::text::{Span, TextEdit, apply_edits};

pub fn parse(text: &str) -> Program {
    Program::new(text.to_owned())
}

/// The seeds of a property test. Set `SEEDS` for a longer run.
pub fn seeds(by_default: u64) -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(by_default, |count| count.parse().unwrap())
}

/// Half are in the textbook's language, a quarter have more constructs, and a quarter also have procedures.
pub fn any_text(seed: u64, size: usize) -> String {
    let constructs = generate::Constructs::random(seed);
    match seed % 4 {
        0 | 1 => generate::text(seed, size),
        2 => generate::text_with(seed, size, constructs),
        _ => procedures::text(seed, size, constructs, procedures::Recursion::Mutual),
    }
}

/// Takes out `$0`, or a pair of them around a selection.
pub fn with_cursor(marked: &str) -> (Program, Span) {
    let text = marked.replace("$0", "");
    let start = marked.find("$0").expect("no $0 in the test") as u32;
    let end = marked.rfind("$0").unwrap() as u32;
    (Program::new(text), Span::new(start, if end == start { end } else { end - 2 }))
}

/// The text with `«…»` around each span, which must be in text order, and its note inside.
pub fn marked(program: &Program, spans: impl IntoIterator<Item = (Span, impl AsRef<str>)>) -> String {
    let mark = |(span, note): (Span, _)| {
        let inside = format!("{} {}", span.of(program.text()), AsRef::<str>::as_ref(&note));
        TextEdit::replace(span, format!("«{}»", inside.trim_end()))
    };
    apply_edits(program.text(), &spans.into_iter().map(mark).collect::<Vec<_>>())
}

pub fn random_table_options(random: &mut fastrand::Rng) -> TableOptions {
    TableOptions {
        constants: [Precision::Branch, Precision::Branch, Precision::Sets, Precision::Flat][random.usize(..4)],
        unassigned: if random.bool() { Unassigned::Input } else { Unassigned::Undef },
        commutative: random.bool(),
        conditions: random.bool(),
        live_at_exit: ["none", "all", "x,a"][random.usize(..3)].into(),
        definitions_at_start: [DefinitionsAtStart::All, DefinitionsAtStart::None][random.usize(..2)],
        signs: [SignLattice::Sets, SignLattice::Flat][random.usize(..2)],
        tests: [Tests::Refine, Tests::Refine, Tests::Ignore][random.usize(..3)],
        thresholds: ["none", "constants", "-1,0,3"][random.usize(..3)].parse().unwrap(),
        widening_delay: random.u16(..3),
        narrowing: random.u16(..4),
        context: random.u16(..3),
        define: Vec::new(),
    }
}

pub fn analysis_names() -> Vec<&'static str> {
    Registry::built_in().all.iter().map(|analysis| &*analysis.names.key.clone().leak()).collect()
}

pub fn all_diagnostics(program: &Program) -> Vec<Diagnostic> {
    diagnostics(program, &Settings::default(), None)
}

/// `(1,2) (2,3) final 3`.
pub fn flow_of(program: &Program) -> String {
    let graph = program.graph();
    let label = |block: usize| graph.blocks[block].label;
    let pairs = graph.flow().into_iter().map(|(from, to)| {
        format!("({}{}{})", label(from), if graph.is_interprocedural(from) { ';' } else { ',' }, label(to))
    });
    let finals = graph.finals().into_iter().map(|block| label(block).to_string());
    pairs.chain(["final".to_owned()]).chain(finals).collect::<Vec<_>>().join(" ")
}

/// The program's own threads have large stacks, and so must a test of deep nesting.
pub fn on_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(crate::STACK_BYTES).spawn(test).unwrap().join().unwrap();
}
