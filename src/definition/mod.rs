//! Analyses that the user defines in a comment.
//!
//! ```text
//! /* analysis Assigned: Definitely assigned variables
//!    forward must
//!    facts = Var
//!    gen([x := a]l) = {x}
//! */
//! ```
//!
//! `read` makes `rules` of such a text, and `run` applies them to a program. The result is a
//! [`Descriptor`](crate::framework::Descriptor) like that of any built-in analysis, so tables, the working, reasons and
//! claims know nothing of this module.
//!
//! A definition is data from a stranger: it sees only its program, and all its work is counted against a budget.

#[cfg(any(test, fuzzing))]
pub mod invariants;
mod read;
mod rules;
mod run;
mod source;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use read::{Kind, Operator, STARS, Token, candidates, inside_quotes};
pub use rules::{Meaning, SetOperator};
pub use source::Source;

use self::run::{Applied, Transfer};
use crate::facts::Tables;
use crate::framework::{Definition, Descriptor, Instance, Notation, Shape, Wording};
use crate::parse::Syntax;
use crate::settings::{Choice, DefinitionFile};
use crate::syntax::Problem;

/// Each is evaluated on every keystroke.
const MOST_DEFINITIONS: usize = 64;

/// One definition, whether it has mistakes or not.
pub struct Defined {
    pub source: Rc<Source>,
    /// `None` if it cannot have its name.
    pub descriptor: Option<Rc<Descriptor>>,
}

/// Those in the comments of a text, in order. `file` is that text, unless it is the program's own.
pub fn definitions(syntax: &Syntax, file: Option<&DefinitionFile>, earlier: &[Rc<Descriptor>]) -> Vec<Defined> {
    let (mut found, mut taken): (Vec<Defined>, _) = (Vec::new(), earlier.to_vec());
    for candidate in candidates(syntax).filter(|candidate| candidate.is_definition(syntax.text())) {
        let mut source = Source::new(candidate, syntax.text(), file);
        let objection = match found.len() {
            MOST_DEFINITIONS => {
                Some(Problem::limit(source.name, format!("a file can have at most {MOST_DEFINITIONS} definitions")))
            }
            _ => source.objection_to_name(&taken),
        };
        let has_name = objection.is_none();
        objection.into_iter().for_each(|problem| source.reject(problem));
        let source = Rc::new(source);
        let descriptor = has_name.then(|| Rc::new(describe(source.clone())));
        taken.extend(descriptor.clone());
        found.push(Defined { source, descriptor });
        if found.len() > MOST_DEFINITIONS {
            break;
        }
    }
    found
}

impl Defined {
    /// Its mistakes, and else what goes wrong when it is applied to a program. The spans are those of its own file.
    pub fn problems(&self, tables: &Tables) -> Vec<Problem> {
        if self.source.file.is_some() && !tables.program.graph().calls.is_empty() {
            // Other programs may need that file, so this is only told to whoever asks for the analysis.
            return Vec::new();
        }
        match (self.source.applied(tables), &self.descriptor) {
            (Err(problems), _) => problems,
            (Ok(Applied::General(functions)), Some(descriptor)) if Instance::new(descriptor, tables).is_err() => {
                functions.problem().cloned().into_iter().collect()
            }
            (Ok(_), _) => Vec::new(),
        }
    }
}

fn describe(source: Rc<Source>) -> Descriptor {
    let (names, direction) = (source.names.clone(), source.direction);
    let define = move |tables: &Tables| match source.applied(tables) {
        Ok(Applied::KillGen(table)) => Ok(Definition::kill_gen(table)),
        Ok(Applied::General(functions)) => {
            let source = source.clone();
            let refuse = Box::new(move |problem: &Problem, tables: &Tables| source.refusal(problem, tables));
            Ok(Definition::transfer(Transfer { functions, refuse }))
        }
        Err(problems) => Err(source.refusal(&problems[0], tables)),
    };
    Descriptor {
        names,
        direction,
        notation: Notation::Set(Shape::Any),
        wording: Wording::NEUTRAL,
        choices: &[Choice::Expressions],
        is_in_hover: true,
        define: Box::new(define),
    }
}
