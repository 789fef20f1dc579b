//! Bounds the time and the memory of a definition. Work is counted, so a limit is the same on every machine.

use crate::cancel;
use crate::facts::Tables;
use crate::syntax::Problem;
use crate::text::Span;

/// One step is about one comparison, or one word of a bit vector.
const STEPS: usize = 20_000_000;
const STEPS_PER_BLOCK: usize = 300;
const STEPS_BETWEEN_CHECKS: usize = 1 << 14;

pub const MOST_TUPLES: usize = 500_000;
pub const MOST_PARTS: usize = 64;
pub const DEEPEST_TUPLE: u8 = 16;

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Steps,
    Tuples,
    TupleSize,
    Facts(usize),
}

pub type Bounded<T> = Result<T, Limit>;

pub struct Budget {
    full: usize,
    left: usize,
    /// In one set of a table.
    pub most_facts: usize,
}

impl Budget {
    pub fn for_program(tables: &Tables) -> Budget {
        let blocks = tables.block_count();
        let size: usize = tables.program.graph().blocks.iter().map(|block| 1 + block.nodes.len()).sum();
        let full = STEPS + STEPS_PER_BLOCK * blocks;
        // The sets of some hundred blocks are listed at a time. Those of a built-in analysis grow with the program.
        let most_facts = (2_000_000 / blocks.clamp(40, 200)).max(2 * size);
        Budget { full, left: full, most_facts }
    }

    pub fn refill(&mut self) {
        self.left = self.full;
    }

    pub fn allow_only(&mut self, steps: usize) {
        self.left = steps;
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Bounded<()> {
        let before = self.left;
        self.left = before.saturating_sub(steps);
        if before / STEPS_BETWEEN_CHECKS != self.left / STEPS_BETWEEN_CHECKS {
            cancel::check();
        }
        if self.left == 0 { Err(Limit::Steps) } else { Ok(()) }
    }

    pub fn admit(&self, facts: usize) -> Bounded<()> {
        if facts > self.most_facts { Err(Limit::Facts(self.most_facts)) } else { Ok(()) }
    }
}

impl Limit {
    pub fn at(self, span: Span) -> Problem {
        let message = match self {
            Limit::Steps => "evaluating this for the program takes more steps than the limit allows".to_owned(),
            Limit::Tuples => "this builds more than the limit of 500,000 tuples".to_owned(),
            Limit::TupleSize => format!(
                "this builds tuples past the limit of {MOST_PARTS} parts or {DEEPEST_TUPLE} levels; \
                 if facts grow each time round a loop, the iteration never ends"
            ),
            Limit::Facts(most) => format!("this gives more than the limit of {most} facts at one point"),
        };
        Problem::limit(span, message)
    }
}
