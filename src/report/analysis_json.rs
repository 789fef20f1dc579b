//! The JSON of `analyze`, `flow` and `while/analysis`.
//!
//! The tables of a large program can be far larger than memory, so blocks are serialized a few at a time.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};
use serde_json::{Value, json};

use crate::facts::{BLOCKS_AT_ONCE, BlockFacts, Tables, block_text};
use crate::framework::Instance;

/// Give it to `serde_json::to_writer` or `to_value`. With no analyses it is the flow alone.
pub fn analysis_json<'a>(tables: &'a Tables, analyses: &'a [Instance]) -> impl Serialize + use<'a> {
    Report(Blocks { tables, analyses })
}

struct Report<'a>(Blocks<'a>);

struct Blocks<'a> {
    tables: &'a Tables<'a>,
    analyses: &'a [Instance<'a>],
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let graph = self.0.tables.program.graph();
        let label = |block: usize| graph.blocks[block].label.to_string();
        let flow: Vec<_> = graph.flow().into_iter().map(|(from, to)| [label(from), label(to)]).collect();
        let mut report = serializer.serialize_map(None)?;
        report.serialize_entry("init", &graph.init().map(label))?;
        report.serialize_entry("final", &graph.finals().into_iter().map(label).collect::<Vec<_>>())?;
        report.serialize_entry("flow", &flow)?;
        if self.0.tables.program.has_procedures() {
            let calls = graph.calls.iter().map(|call| [call.call, call.entry, call.exit, call.after].map(label));
            report.serialize_entry("inter_flow", &calls.collect::<Vec<_>>())?;
        }
        report.serialize_entry("blocks", &self.0)?;
        report.end()
    }
}

impl Serialize for Blocks<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let program = self.tables.program;
        let mut list = serializer.serialize_seq(None)?;
        let (mut line, mut counted) = (1, 0);
        for (chunk, blocks) in program.graph().blocks.chunks(BLOCKS_AT_ONCE).enumerate() {
            let range = chunk * BLOCKS_AT_ONCE..(chunk + 1) * BLOCKS_AT_ONCE;
            let facts: Vec<_> = self.analyses.iter().map(|analysis| analysis.facts_in(range.clone())).collect();
            for (index, block) in blocks.iter().enumerate() {
                let start = block.code_span().start as usize;
                line += (counted..start).filter(|at| ends_line(program.text().as_bytes(), *at)).count();
                counted = start;
                let mut entry =
                    json!({ "label": block.label.to_string(), "text": block_text(program, block), "line": line });
                for (analysis, facts) in self.analyses.iter().zip(&facts) {
                    let mut object = self.facts_json(&facts[index]);
                    if program.has_procedures() {
                        object["contexts"] = self.contexts_json(analysis, range.start + index);
                    }
                    entry[&analysis.names().key] = object;
                }
                list.serialize_element(&entry)?;
            }
        }
        list.end()
    }
}

impl Blocks<'_> {
    fn contexts_json(&self, analysis: &Instance, block: usize) -> Value {
        let contexts = analysis.contexts(block).into_iter().map(|context| {
            let mut object = self.facts_json(&context.facts);
            object["calls"] = context.calls.iter().map(|call| self.tables.block(*call).label.to_string()).collect();
            object
        });
        contexts.collect()
    }

    fn facts_json(&self, facts: &BlockFacts) -> Value {
        let branches = ["true", "false"].into_iter().zip(facts.branches.iter().flatten());
        let states = [("entry", &facts.entry), ("exit", &facts.exit)].into_iter().chain(branches);
        states.map(|(key, state)| (key, state.json(self.tables.program.terms()))).collect()
    }
}

fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || text[at] == b'\r' && text.get(at + 1) != Some(&b'\n')
}
