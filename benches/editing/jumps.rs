//! Programs that are solved on their flow graph: with jumps, or with procedures.

use fastrand::Rng;

use crate::program::{Program, Statement};
use crate::realistic;

/// How many targets back or ahead a jump of the tangle may lead.
const REACH: usize = 8;
const STATEMENTS_PER_TARGET: usize = 5;
const STATEMENTS_PER_PROCEDURE: usize = 8;

/// The realistic program, with each `if` and `while` spelt as a compiler would.
pub fn with_gotos(blocks: usize) -> Program {
    let mut program = Program::default();
    // For each open statement: its number, and whether it is a loop.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for (number, statement) in realistic::generate(blocks).into_statements().into_iter().enumerate() {
        // The jumps are blocks too.
        if open.is_empty() && program.blocks() >= blocks {
            break;
        }
        let is_loop = matches!(statement, Statement::While(_));
        match statement {
            Statement::If(test) | Statement::While(test) => {
                if is_loop {
                    program.push(target(&format!("L{number}")));
                }
                program.push(Statement::Verbatim(format!("if not ({test}) goto E{number};"), 1));
                open.push((number, is_loop));
            }
            Statement::Else | Statement::End => {
                let Some((opened, is_loop)) = open.pop() else { continue };
                if is_loop {
                    program.push(Statement::Verbatim(format!("goto L{opened};"), 1));
                } else if matches!(statement, Statement::Else) {
                    program.push(Statement::Verbatim(format!("goto E{number};"), 1));
                    open.push((number, false));
                }
                program.push(target(&format!("E{opened}")));
            }
            simple => program.push(simple),
        }
    }
    program
}

/// Conditional jumps back and ahead, which make loops that overlap and have many entries.
pub fn tangle(blocks: usize) -> Program {
    let (mut program, mut random) = (Program::default(), Rng::with_seed(7));
    let mut statements = simple_statements(blocks);
    let targets = blocks / (STATEMENTS_PER_TARGET + 1);
    for number in 0..targets {
        program.push(target(&format!("L{number}")));
        statements.by_ref().take(STATEMENTS_PER_TARGET).for_each(|statement| program.push(statement));
        let [left, right] = [(); 2].map(|()| random.usize(..realistic::VARIABLES));
        let to = random.usize(number.saturating_sub(REACH)..targets.min(number + REACH));
        program.push(Statement::Verbatim(format!("if v{left} < v{right} goto L{to};"), 1));
    }
    program
}

/// Small procedures that share the globals. Each is called by the main program, and every other one calls an earlier one.
pub fn procedures(blocks: usize) -> Program {
    let (mut program, mut random) = (Program::default(), Rng::with_seed(7));
    let mut statements = simple_statements(blocks);
    let mut count = 0;
    while program.blocks() + 2 * count < blocks {
        program.push(Statement::Verbatim(format!("proc p{count}(val x, res y) is"), 1));
        statements.by_ref().take(STATEMENTS_PER_PROCEDURE).for_each(|statement| program.push(statement));
        program.push(Statement::Count("y".into(), "x + 1".into()));
        if count % 2 == 1 {
            program.push(Statement::If("x > 0".into()));
            program.push(Statement::Verbatim(format!("call p{}(x - 1, y);", random.usize(..count)), 2));
            program.push(Statement::End);
        }
        program.push(Statement::Verbatim("end;".into(), 1));
        count += 1;
    }
    for number in 0..count {
        let [argument, result] = [(); 2].map(|()| random.usize(..realistic::VARIABLES));
        program.push(Statement::Verbatim(format!("call p{number}(v{argument}, v{result});"), 2));
    }
    program
}

fn target(name: &str) -> Statement {
    Statement::Verbatim(format!("{name}:"), 0)
}

/// Those of the realistic program, without its tests.
fn simple_statements(blocks: usize) -> impl Iterator<Item = Statement> {
    let is_simple = |statement: &Statement| {
        matches!(statement, Statement::Assign(..) | Statement::Count(..) | Statement::Read(_) | Statement::Write(_))
    };
    realistic::generate(2 * blocks).into_statements().into_iter().filter(is_simple)
}
