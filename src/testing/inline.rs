//! Replaces each call of a generated program without recursion by the body of its procedure.

use rustc_hash::FxHashMap;

use super::generate::{Expr, Statement};
use super::generator::atom;
use super::procedures::{Call, Procedure, Receiver};

/// More than any generated program has.
const TARGETS_PER_COPY: usize = 1000;

pub struct Inlined {
    /// The locals of the third copy are called `x_3` and so on. Globals keep their names.
    pub statements: Vec<Statement>,
    /// For each block in text order, the index of the original's block that it does the work of.
    pub origins: Vec<usize>,
}

pub fn inlined(program: &[Statement]) -> Inlined {
    let mut inliner = Inliner { procedures: FxHashMap::default(), origins: Vec::new(), copies: 0 };
    let mut first_block = 0;
    for statement in program {
        if let Statement::Procedure(procedure) = statement {
            inliner.procedures.insert(procedure.name, (procedure, first_block));
        }
        first_block += count_blocks(statement);
    }
    let statements = inliner.sequence(program, &mut Instance::default());
    Inlined { statements, origins: inliner.origins }
}

fn count_blocks(statement: &Statement) -> usize {
    let inside: usize = statement.clone().bodies().into_iter().flatten().map(|inner| count_blocks(inner)).sum();
    match statement {
        Statement::Target(_) | Statement::Declare(_) | Statement::DeclareArray(..) => 0,
        Statement::Procedure(_) | Statement::Call(_) => inside + 2,
        _ => inside + 1,
    }
}

/// One copy of a body. Number 0 is the main program.
#[derive(Default)]
struct Instance {
    number: usize,
    locals: Vec<&'static str>,
    /// The original's block that comes next.
    block: usize,
}

struct Inliner<'a> {
    /// Each with its entry block.
    procedures: FxHashMap<&'static str, (&'a Procedure, usize)>,
    origins: Vec<usize>,
    copies: usize,
}

impl Instance {
    fn name(&self, name: &str) -> &'static str {
        if self.locals.contains(&name) { format!("{name}_{}", self.number) } else { name.to_owned() }.leak()
    }

    fn expr(&self, expr: &Expr) -> Expr {
        let boxed = |operand: &Expr| Box::new(self.expr(operand));
        match expr {
            Expr::Atom(text) => atom(self.name(text)),
            Expr::Element(array, index) => Expr::Element(array, boxed(index)),
            Expr::Prefix(operator, operand) => Expr::Prefix(operator, boxed(operand)),
            Expr::Infix(left, operator, right) => Expr::Infix(boxed(left), operator, boxed(right)),
        }
    }

    fn target(&self, target: usize) -> usize {
        self.number * TARGETS_PER_COPY + target
    }

    fn exit(&self) -> usize {
        self.target(TARGETS_PER_COPY - 1)
    }

    fn returning(&self, value: Expr) -> Vec<Statement> {
        match self.number {
            0 => vec![Statement::Return(value)],
            _ => vec![Statement::Assign(self.name("return"), value), Statement::Goto(self.exit())],
        }
    }
}

impl Inliner<'_> {
    fn sequence(&mut self, statements: &[Statement], copy: &mut Instance) -> Vec<Statement> {
        statements.iter().flat_map(|statement| self.statement(statement, copy)).collect()
    }

    fn statement(&mut self, statement: &Statement, copy: &mut Instance) -> Vec<Statement> {
        use Statement::*;
        let simple = match statement {
            Procedure(_) | Declare(_) => {
                copy.block += count_blocks(statement);
                return Vec::new();
            }
            DeclareArray(..) => return vec![statement.clone()],
            Target(target) => return vec![Target(copy.target(*target))],
            Call(call) => return self.call(call, copy),
            If(test, then, otherwise) => {
                self.stand_for_next(1, copy);
                let then = self.sequence(then, copy);
                return vec![If(copy.expr(test), then, otherwise.as_ref().map(|body| self.sequence(body, copy)))];
            }
            While(test, body) => {
                self.stand_for_next(1, copy);
                return vec![While(copy.expr(test), self.sequence(body, copy))];
            }
            Repeat(body, test) => vec![Repeat(self.sequence(body, copy), copy.expr(test))],
            Return(value) => copy.returning(copy.expr(value)),
            Assign(variable, value) => vec![Assign(copy.name(variable), copy.expr(value))],
            AssignElement(array, index, value) => vec![AssignElement(array, copy.expr(index), copy.expr(value))],
            Read(variable) => vec![Read(copy.name(variable))],
            ReadElement(array, index) => vec![ReadElement(array, copy.expr(index))],
            Write(value) => vec![Write(copy.expr(value))],
            WriteSeveral(values) => vec![WriteSeveral(values.iter().map(|value| copy.expr(value)).collect())],
            Assert(test) => vec![Assert(copy.expr(test))],
            Assume(test) => vec![Assume(copy.expr(test))],
            Goto(target) => vec![Goto(copy.target(*target))],
            Branch(test, target) => vec![Branch(copy.expr(test), copy.target(*target))],
            Skip | Break | Continue | Halt => vec![statement.clone()],
        };
        self.stand_for_next(simple.len(), copy);
        simple
    }

    /// The entry, the exit and both blocks of the call each get a `skip` as their first block.
    fn call(&mut self, call: &Call, caller: &mut Instance) -> Vec<Statement> {
        let (procedure, entry) = self.procedures[call.name];
        let declared = if let [Statement::Declare(names), ..] = &procedure.body[..] { &names[..] } else { &[] };
        self.copies += 1;
        let locals = [&procedure.values, &procedure.results, declared, &["return"]].concat();
        let mut callee = Instance { number: self.copies, locals, block: entry };

        let mut all = vec![Statement::Skip];
        let arguments = procedure.values.iter().zip(&call.values);
        all.extend(arguments.map(|(parameter, value)| Statement::Assign(callee.name(parameter), caller.expr(value))));
        self.stand_for_next(all.len(), caller);
        all.push(Statement::Skip);
        self.stand_for_next(1, &mut callee);
        all.extend(self.sequence(&procedure.body, &mut callee));
        all.extend([Statement::Target(callee.exit()), Statement::Skip]);
        self.stand_for_next(1, &mut callee);

        let mut after = vec![Statement::Skip];
        let results = call.results.iter().zip(&procedure.results);
        after.extend(
            results.map(|(variable, result)| Statement::Assign(caller.name(variable), atom(callee.name(result)))),
        );
        let value = atom(callee.name("return"));
        match &call.receiver {
            Receiver::Nothing => {}
            Receiver::Variable(variable) => after.push(Statement::Assign(caller.name(variable), value)),
            Receiver::Element(array, index) => after.push(Statement::AssignElement(array, caller.expr(index), value)),
            Receiver::Return => after.extend(caller.returning(value)),
        }
        self.stand_for_next(after.len(), caller);
        [all, after].concat()
    }

    fn stand_for_next(&mut self, blocks: usize, copy: &mut Instance) {
        self.origins.extend(std::iter::repeat_n(copy.block, blocks));
        copy.block += 1;
    }
}
