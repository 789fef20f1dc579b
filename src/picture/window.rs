//! The part of a large program that is shown, and the gaps that stand for the rest.

use std::ops::Range;

use super::Coverage;
use crate::facts::BLOCKS_AT_ONCE;
use crate::program::Program;

/// More blocks than this are no longer a picture that anyone reads, or that follows typing.
pub const MOST_BLOCKS: usize = 300;
/// The shown part moves in steps of this many blocks, so that it stands still while the cursor moves a little.
const WINDOW_STEP: usize = 50;

/// The blocks that are shown, in text order and in stretches whose facts fit in memory.
pub fn shown_stretches(program: &Program, coverage: Coverage) -> Vec<Range<usize>> {
    let blocks = &program.graph().blocks;
    let window = match coverage {
        Coverage::Around(offset) if blocks.len() > MOST_BLOCKS => {
            let nearest = blocks.partition_point(|block| block.whole_span().end < offset);
            let start = (nearest / WINDOW_STEP * WINDOW_STEP).saturating_sub(MOST_BLOCKS / 2);
            let start = start.min(blocks.len() - MOST_BLOCKS);
            start..start + MOST_BLOCKS
        }
        _ => 0..blocks.len(),
    };
    let mut stretches = Vec::new();
    if window.start > 0 {
        let outline = program.outline();
        for statement in outline.ancestors(outline.statement_of_block[window.start]) {
            let test = outline.statements[statement].test().filter(|test| *test < window.start);
            stretches.extend(test.map(|test| test..test + 1));
        }
        stretches.reverse();
    }
    stretches.extend(window.clone().step_by(BLOCKS_AT_ONCE).map(|start| start..window.end.min(start + BLOCKS_AT_ONCE)));
    stretches
}

/// The other blocks, in text order. A gap ends with each body and procedure that is shown, so that nesting still shows.
pub fn gaps(program: &Program, shown: &[usize]) -> Vec<Range<usize>> {
    let graph = program.graph();
    let count = graph.blocks.len();
    if shown.len() == count {
        return Vec::new();
    }
    let outline = program.outline();
    let mut cuts = vec![0, count];
    for &block in shown {
        cuts.extend([block, block + 1]);
        if let Some(procedure) = graph.procedure_of(block).map(|index| &graph.procedures[index]) {
            cuts.extend([procedure.blocks.start, procedure.blocks.end]);
        }
        for &body in &outline.statements[outline.statement_of_block[block]].bodies {
            let blocks = &outline.bodies[body].blocks;
            cuts.extend([blocks.start, blocks.end]);
        }
    }
    cuts.sort_unstable();
    cuts.dedup();
    cuts.windows(2).map(|ends| ends[0]..ends[1]).filter(|gap| shown.binary_search(&gap.start).is_err()).collect()
}
