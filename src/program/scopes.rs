//! Which variable a name means where, and what goes into and comes out of a program with procedures.
//!
//! A scope is the index of a procedure, or `None` outside them all.

use std::rc::Rc;

use super::{Mentions, Program};
use crate::syntax::{Feature, Mode, Procedure, Variable};

/// The variables whose final values are results, besides what the program writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Results {
    /// All that the main program can name.
    All,
    Only(Vec<Variable>),
}

impl Program {
    /// The procedure that is the program, for want of a main statement.
    pub fn main_procedure(&self) -> Option<&Procedure> {
        let procedures = self.syntax.procedures();
        procedures.main.map(|main| &*procedures.all[main])
    }

    pub fn results(&self) -> Results {
        let outputs: Vec<Variable> = self.main_procedure().into_iter().flat_map(Procedure::outputs).collect();
        if outputs.is_empty() && !self.writes() { Results::All } else { Results::Only(outputs) }
    }

    /// The scope in which a block stands.
    pub fn scope_of(&self, block: usize) -> Option<usize> {
        if self.has(Feature::Procedure) { self.graph().procedure_of(block) } else { None }
    }

    pub fn find_in_scope(&self, name: &str, scope: Option<usize>) -> Option<Variable> {
        let variable = self.local(name, scope).or_else(|| self.terms.find_variable(name));
        variable.filter(|variable| self.mentions().all.contains(*variable))
    }

    /// It is a local of the scope, or a global that none hides.
    pub fn is_visible(&self, variable: Variable, scope: Option<usize>) -> bool {
        match self.terms.owner(variable) {
            Some(owner) => scope == Some(owner),
            None => self.local(self.terms.name(variable), scope).is_none_or(|local| local == variable),
        }
    }

    /// The procedure whose local a name is in a scope.
    pub fn owner_of(&self, name: &str, scope: Option<usize>) -> Option<usize> {
        self.terms.owner(self.local(name, scope)?)
    }

    fn local(&self, name: &str, scope: Option<usize>) -> Option<Variable> {
        self.syntax.procedures().all[scope?].scope.get(name).copied()
    }

    /// A parameter is a variable even if no block names it. A `val` parameter of the main program is an input, and no
    /// local of another procedure is.
    pub(super) fn with_locals(&self, mut mentions: Rc<Mentions>) -> Rc<Mentions> {
        let procedures = self.syntax.procedures();
        for (index, procedure) in procedures.all.iter().enumerate() {
            let Mentions { all, assigned_first, .. } = Rc::make_mut(&mut mentions);
            procedure.parameters.iter().for_each(|parameter| all.insert(parameter.variable));
            if procedures.main == Some(index) {
                procedure.parameters_by(Mode::Value).for_each(|input| assigned_first.remove(input));
                procedure.parameters_by(Mode::Result).for_each(|result| assigned_first.insert(result));
            } else {
                let used = procedure.locals.iter().filter(|local| all.contains(**local));
                used.for_each(|local| assigned_first.insert(*local));
            }
        }
        mentions
    }
}
