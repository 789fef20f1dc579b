//! A program from a seed. It drafts one after the other, until one is [`worth`] solving for each analysis.

mod draft;
mod numbers;
mod skeleton;
mod worth;

use std::ops::RangeInclusive;

use self::draft::{Taste, draft};
use self::numbers::Numbers;
pub use self::worth::Flaw;
use self::worth::flaws;
use crate::cancel;
use crate::facts::Tables;
use crate::framework::Refusal;
use crate::program::Program;
use crate::settings::TableOptions;

/// A loop and a branch need five.
const BLOCKS: RangeInclusive<usize> = 5..=1_000;
pub const USUAL_BLOCKS: usize = 8;
/// When the drafts add up to this many blocks, the best of them will do. For some analyses none is flawless.
const MOST_BLOCKS_DRAFTED: usize = 20_000;

pub struct Draw<'a> {
    pub seed: u64,
    pub blocks: usize,
    pub analyses: &'a [String],
    pub options: &'a TableOptions,
    /// Comments that go before the program.
    pub definitions: &'a str,
}

/// The program, and what even the best draft lacks.
pub fn random_program(draw: &Draw) -> Result<(Program, Vec<Flaw>), Refusal> {
    if !BLOCKS.contains(&draw.blocks) {
        return Err(Refusal(format!("a random exercise has from {} to {} blocks", BLOCKS.start(), BLOCKS.end())));
    }
    let with_definitions = |code: &str| Program::new(format!("{}{code}", draw.definitions));
    let empty = with_definitions("skip");
    let registry = Tables::new(&empty, draw.options).registry();
    let mut taste = Taste::default();
    for name in draw.analyses {
        taste.add(registry.find(name)?.notation);
    }

    let (mut numbers, mut best) = (Numbers::new(draw.seed), (empty, Vec::new()));
    let mut least_weight = usize::MAX;
    for _ in 0..MOST_BLOCKS_DRAFTED / draw.blocks {
        cancel::check();
        let program = with_definitions(&draft(draw.blocks, &taste, &mut numbers));
        let found = flaws(&Tables::new(&program, draw.options), draw.analyses, least_weight)?;
        if Flaw::weight_of(&found) < least_weight {
            (least_weight, best) = (Flaw::weight_of(&found), (program, found));
        }
        if least_weight == 0 {
            break;
        }
    }
    Ok(best)
}
