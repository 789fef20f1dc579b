//! Replaces the globals that the reader assumed by the locals of one procedure.

use std::rc::Rc;

use crate::parse::item::{Item, Link};
use crate::parse::lower::INPUT;
use crate::syntax::{Action, Block, Def, Feature, Mode, ProblemKind, Procedure, Sequel, Term, TermId, Terms, Variable};
use crate::text::Span;

pub struct Scope<'a> {
    pub procedure: &'a Procedure,
    /// It is the main program, and has no entry and exit.
    pub is_inline: bool,
    pub terms: &'a mut Terms,
}

impl Scope<'_> {
    pub fn bind(&mut self, item: &mut Item) {
        if let Some(declaration) = &mut item.declaration {
            Rc::make_mut(declaration).names.iter_mut().for_each(|name| name.variable = self.variable(name.variable));
        }
        if let Some(block) = &mut item.block {
            self.block(Rc::make_mut(block), item.span.start);
        }
        if let Some(Link::Call(after)) = item.link.as_deref_mut() {
            self.block(Rc::make_mut(after), item.span.start);
        }
    }

    fn block(&mut self, block: &mut Block, origin: u32) {
        self.expressions(block);
        let mut receivers: Vec<_> = block
            .receivers
            .iter()
            .map(|(def, span)| (Def { variable: self.variable(def.variable), ..*def }, *span))
            .collect();
        let strongly = |variable| Def { variable, is_strong: true };
        match &mut block.action {
            Action::Assign(variable)
            | Action::AssignElement(variable)
            | Action::Read(variable)
            | Action::ReadElement(variable) => {
                *variable = self.variable(*variable);
            }
            Action::Return | Action::AfterCall(_) if self.is_inline => {}
            Action::Return => {
                block.action = Action::ReturnToCaller(self.procedure.result.filter(|_| !block.nodes.is_empty()))
            }
            Action::AfterCall(sequel @ Sequel::WriteAndHalt) => {
                *sequel = Sequel::Return;
                receivers.extend(self.procedure.result.map(|result| (strongly(result), Span::default())));
            }
            Action::ProcedureEntry => {
                let by_value = self.procedure.parameters.iter().filter(|parameter| parameter.mode == Mode::Value);
                receivers.extend(
                    by_value.map(|parameter| (strongly(parameter.variable), parameter.span.relative_to(origin))),
                );
            }
            Action::Call | Action::AfterCall(_) | Action::ReturnToCaller(_) | Action::ProcedureExit => {}
            Action::Write | Action::WriteText | Action::WriteSeveral | Action::Skip | Action::Broken => {}
            Action::Test | Action::Branch | Action::Assert | Action::Assume => {}
            Action::Goto | Action::Break | Action::Continue | Action::Halt => {}
        }
        block.receivers = receivers.into();
    }

    /// Operands come before their operator, so each node finds them on a stack.
    fn expressions(&mut self, block: &mut Block) {
        let input_is_arbitrary = self.procedure.is_c_style && !self.procedure.scope.contains_key(INPUT);
        let mut operands: Vec<TermId> = Vec::new();
        for index in 0..block.nodes.len() {
            let old = block.nodes[index].term;
            // An array's name starts where its element does.
            let is_array = |start| {
                block.nodes[index..]
                    .iter()
                    .any(|node| node.span.start == start && matches!(self.terms[node.term], Term::Element(..)))
            };
            let right = if self.terms[old].operands().count() == 2 { operands.pop() } else { None }.unwrap_or(old);
            let left = if self.terms[old].operands().count() > 0 { operands.pop() } else { None }.unwrap_or(old);
            let term = match self.terms[old].clone() {
                Term::Variable(variable)
                    if input_is_arbitrary
                        && self.terms.name(variable) == INPUT
                        && !is_array(block.nodes[index].span.start) =>
                {
                    Term::Arbitrary
                }
                Term::Variable(variable) => Term::Variable(self.variable(variable)),
                Term::Element(..) => Term::Element(left, right),
                Term::Negate(_) => Term::Negate(left),
                Term::Not(_) => Term::Not(left),
                Term::Binary(operator, ..) => Term::Binary(operator, left, right),
                leaf @ (Term::Number(_) | Term::Truth(_) | Term::Arbitrary) => leaf,
            };
            if term == Term::Arbitrary {
                block.features.add(Feature::Arbitrary);
            }
            block.nodes[index].term = self.terms.intern(term);
            operands.push(block.nodes[index].term);
        }
        block.problem.take_if(|problem| input_is_arbitrary && problem.kind == ProblemKind::InputAsTest);
    }

    fn variable(&self, global: Variable) -> Variable {
        self.procedure.scope.get(self.terms.name(global)).copied().unwrap_or(global)
    }
}
