//! Repeats the passes until nothing changes.

use std::fmt;

use super::{
    Change, Fresh, chains, drop_branch, editing, eliminate_subexpression, fold_constant, hoist_expression,
    inline_temporary, propagate_copy, remove_dead_assignment, remove_unreachable,
};
use crate::cancel;
use crate::program::{Program, Results};
use crate::settings::LiveAtExit;
use crate::text::apply_edits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
pub enum Pass {
    /// Reuse expressions that are already computed
    Cse,
    /// Fold constants, and drop branches and loops that cannot run
    Constants,
    /// Replace a copy by its original
    Copies,
    /// Remove dead assignments, unreachable statements and unused procedures
    DeadCode,
    /// Compute an expression of both branches once, before the `if`
    Hoist,
}

pub struct Optimized {
    pub text: String,
    /// One line for each pass, saying what it did.
    pub summary: String,
}

#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// Counts from 1. How many there will be is not known beforehand.
    pub round: usize,
    pub changes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OptimizeError {
    HasErrors,
}

struct Step {
    /// `None` for tidying up after the other steps.
    pass: Option<Pass>,
    /// It runs only when the steps before it have nothing to do, so that few temporaries are made in vain.
    waits: bool,
    /// It runs only once the others have gone on for long, so that a small program gets just the textbook's passes.
    is_shortcut: bool,
    /// Its groups of changes are independent: any of them may be left out.
    find: fn(&mut Optimizer) -> Vec<Vec<Change>>,
    /// What one group does, for the summary. A `~` marks the plural.
    does: &'static str,
}

const ROUNDS_WITHOUT_SHORTCUTS: usize = 12;

const STEPS: [Step; 13] = {
    use Pass::*;
    const fn step(pass: Pass, does: &'static str, find: fn(&mut Optimizer) -> Vec<Vec<Change>>) -> Step {
        Step { pass: Some(pass), waits: false, is_shortcut: false, find, does }
    }
    [
        step(Constants, "dropped # test~ with a certain outcome", |it| drop_branch::everywhere(&it.program)),
        step(Constants, "folded # constant~", |it| fold_constant::everywhere(&it.program)),
        step(DeadCode, "removed # unreachable statement~", |it| remove_unreachable::everywhere(&it.program)),
        step(DeadCode, "removed # jump~ to the next statement", |it| remove_unreachable::jumps_to_next(&it.program)),
        step(Copies, "replaced # read~ of a copy", |it| propagate_copy::everywhere(&it.program)),
        step(DeadCode, "removed # useless assignment~", |it| {
            remove_dead_assignment::everywhere(&it.program, &it.results)
        }),
        step(Cse, "reused a variable # time~", |it| eliminate_subexpression::reuse_everywhere(&it.program)),
        Step {
            is_shortcut: true,
            ..step(Cse, "reused # value~ along a chain", |it| chains::reuse_everywhere(&it.program))
        },
        Step {
            waits: true,
            is_shortcut: true,
            ..step(Hoist, "hoisted the chains of # conditional~", |it| {
                chains::hoist_everywhere(&it.program, &mut it.fresh)
            })
        },
        Step {
            waits: true,
            ..step(Hoist, "hoisted # expression~", |it| hoist_expression::everywhere(&it.program, &mut it.fresh))
        },
        Step {
            waits: true,
            ..step(Cse, "stored # expression~ for reuse", |it| {
                eliminate_subexpression::store_everywhere(&it.program, &mut it.fresh)
            })
        },
        Step {
            pass: None,
            waits: true,
            is_shortcut: false,
            does: "took back # store~ with a single use",
            find: |it| inline_temporary::everywhere(&it.program, &it.fresh),
        },
        Step {
            pass: None,
            waits: true,
            is_shortcut: false,
            does: "removed # unused declaration~",
            find: |it| inline_temporary::unused_declarations(&it.program, &it.fresh),
        },
    ]
};

struct Optimizer {
    program: Program,
    fresh: Fresh,
    /// The variables whose final values are results of the original program.
    results: LiveAtExit,
}

/// Like all work on a program, this needs a thread with [`STACK_BYTES`](crate::STACK_BYTES).
pub fn optimize(text: &str, passes: &[Pass], mut report: impl FnMut(Progress)) -> Result<Optimized, OptimizeError> {
    let program = Program::new(text.to_owned());
    if program.has_errors() {
        return Err(OptimizeError::HasErrors);
    }
    let results = match program.results() {
        Results::All => {
            let names = program.variables().into_iter().map(|variable| program.terms().name(variable));
            let names = names.filter(|name| program.find_variable(name).is_some());
            LiveAtExit::Named(names.map(str::to_owned).collect::<Vec<_>>().into())
        }
        // The `res` parameters of the main program are live at its end in any case.
        Results::Only(_) => LiveAtExit::None,
    };
    let mut optimizer = Optimizer { fresh: Fresh::new(&program), program, results };

    let mut counts = [0; STEPS.len()];
    for round in 1.. {
        let before = counts;
        for (index, step) in
            STEPS.iter().enumerate().filter(|(_, step)| step.pass.is_none_or(|pass| passes.contains(&pass)))
        {
            if step.waits && counts != before {
                break;
            }
            if step.is_shortcut && round <= ROUNDS_WITHOUT_SHORTCUTS {
                continue;
            }
            report(Progress { round, changes: counts.iter().sum() });
            cancel::check();
            let groups = (step.find)(&mut optimizer);
            counts[index] += optimizer.apply(&groups);
        }
        if counts == before {
            break;
        }
    }
    Ok(Optimized { text: optimizer.program.text().to_owned(), summary: summary(passes, &counts) })
}

impl Optimizer {
    /// Applies all the groups, or as large a part as can be written, and says how many that was.
    fn apply(&mut self, groups: &[Vec<Change>]) -> usize {
        cancel::check();
        if groups.is_empty() {
            return 0;
        }
        if let Some(edits) = editing::edits(&self.program, &groups.concat(), &mut self.fresh) {
            self.program = Program::new(apply_edits(self.program.text(), &edits));
            return groups.len();
        }
        let (first, second) = groups.split_at(groups.len() / 2);
        match self.apply(first) {
            0 if !first.is_empty() => self.apply(second),
            applied => applied,
        }
    }
}

fn summary(passes: &[Pass], counts: &[usize]) -> String {
    let chosen = Pass::ALL.into_iter().filter(|pass| passes.contains(pass)).map(Some);
    let lines = chosen.chain([None]).filter_map(|pass| {
        let done = STEPS.iter().zip(counts).filter(|(step, count)| step.pass == pass && **count > 0);
        let done: Vec<_> = done
            .map(|(step, count)| {
                step.does.replace('#', &count.to_string()).replace('~', if *count == 1 { "" } else { "s" })
            })
            .collect();
        match pass {
            Some(pass) if done.is_empty() => Some(format!("{}: no change", pass.name())),
            None if done.is_empty() => None,
            _ => Some(format!("{}: {}", pass.map_or("temporaries", Pass::name), done.join(", "))),
        }
    });
    lines.collect::<Vec<_>>().join("\n")
}

impl Pass {
    pub const ALL: [Pass; 5] = [Pass::Cse, Pass::Constants, Pass::Copies, Pass::DeadCode, Pass::Hoist];

    fn name(self) -> &'static str {
        match self {
            Pass::Cse => "cse",
            Pass::Constants => "constants",
            Pass::Copies => "copies",
            Pass::DeadCode => "dead-code",
            Pass::Hoist => "hoist",
        }
    }
}

impl fmt::Display for OptimizeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            OptimizeError::HasErrors => "a program with errors cannot be optimized; fix them first",
        })
    }
}
