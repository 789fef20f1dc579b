mod bodies;
mod errors;
mod jumps;
mod limits;
mod procedures;
mod spellings;

use crate::flow::StatementKind;
use crate::program::Program;
use crate::syntax::Action;

/// The program on one line, with every body in parentheses: how it was read.
fn reading(program: &Program) -> String {
    body(program, 0)
}

fn body(program: &Program, index: usize) -> String {
    let (outline, terms) = (program.outline(), program.terms());
    let statements = outline.bodies[index].statements.iter().map(|statement| &outline.statements[*statement]);
    let printed = statements.filter(|statement| !statement.blocks.is_empty()).map(|statement| {
        let block = &program.graph().blocks[statement.blocks.start];
        let expression = block.expression().map_or("?".into(), |term| terms.print(term));
        let bodies: Vec<_> = statement.bodies.iter().map(|inner| body(program, *inner)).collect();
        match (statement.kind, block.action) {
            (StatementKind::If, _) => format!("if {expression} ({})", bodies.join(") else (")),
            (StatementKind::While, _) => format!("while {expression} ({})", bodies[0]),
            (StatementKind::Repeat, _) => {
                let test = program.graph().blocks[statement.blocks.end - 1].expression();
                format!("repeat ({}) {}", bodies[0], test.map_or("?".into(), |term| terms.print(term)))
            }
            (StatementKind::Procedure, _) => format!("proc ({})", bodies[0]),
            (StatementKind::Group, _) => bodies.concat(),
            (_, Action::Assign(variable)) => format!("{}:={expression}", terms.name(variable)),
            (_, Action::Read(variable)) => format!("read {}", terms.name(variable)),
            (_, Action::Write) => format!("write {expression}"),
            (_, Action::WriteText) => "write text".into(),
            (_, Action::Skip) => "skip".into(),
            (_, Action::Broken) => "?".into(),
            (_, action) => {
                let name = format!("{action:?}").split('(').next().unwrap().to_lowercase();
                let defined = block.defs().map(|def| terms.name(def.variable).to_owned());
                let operands = defined.chain(block.expressions(terms).map(|node| terms.print(node.term)));
                [name].into_iter().chain(operands).collect::<Vec<_>>().join(" ")
            }
        }
    });
    printed.collect::<Vec<_>>().join("; ")
}
