//! Finds what the names, labels and expressions of a claim stand for in the program.

use rustc_hash::FxHashMap;

use super::Claimed;
use super::heading::upright;
use crate::evidence::code;
use crate::facts::{Element, Tables};
use crate::framework::{Notation, Shape};
use crate::syntax::{Term, TermId, Terms, Variable};

pub struct Resolver<'a> {
    pub tables: &'a Tables<'a>,
    pub notation: Notation,
    /// The claim's own.
    pub terms: &'a Terms,
    /// That of the claim's block.
    pub scope: Option<usize>,
}

impl Resolver<'_> {
    /// The element as a table would have it, or why no table of this program can.
    pub fn element(&self, claimed: &Claimed) -> Result<Element, String> {
        let element = match claimed {
            Claimed::Name(name) if self.has_shape(Shape::Any) => {
                self.variable(name).map_or_else(|_| Element::Word(name.as_str().into()), Element::Variable)
            }
            Claimed::Name(name) => Element::Variable(self.variable(name)?),
            Claimed::Expression(term) => self.expression(*term)?,
            Claimed::Label(label) => self
                .tables
                .label(self.tables.find_label(*label).ok_or_else(|| format!("no block has the label {label}"))?),
            Claimed::Unknown => Element::Unknown,
            Claimed::Tuple(parts) => {
                Element::Tuple(parts.iter().map(|part| self.element(part)).collect::<Result<_, _>>()?)
            }
            Claimed::Value(name, value) => Element::Value(self.variable(name)?, value.clone()),
        };
        match element.parts() {
            [copy, original] if self.has_shape(Shape::Copy) && copy == original => {
                Err("a variable is no copy of itself".into())
            }
            [Element::Variable(variable), Element::Label(site)]
                if self.has_shape(Shape::Definition) && !self.tables.program.block(site.block).defines(*variable) =>
            {
                Err(format!(
                    "block {} does not assign {}",
                    site.label,
                    code(self.tables.program.terms().name(*variable))
                ))
            }
            _ => Ok(element),
        }
    }

    /// In a user's analysis, the `1` of `(x,1)` may be a label, a number or a word. So there the spelling counts first.
    pub fn by_spelling<'e>(&self, right: &'e [Element]) -> FxHashMap<String, Vec<&'e Element>> {
        let mut found: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for element in right.iter().take_while(|_| self.has_shape(Shape::Any)) {
            found.entry(element.text(self.tables.program.terms())).or_default().push(element);
        }
        found
    }

    /// As a table would print it.
    pub fn spelling(&self, claimed: &Claimed) -> String {
        match claimed {
            Claimed::Name(name) => name.clone(),
            Claimed::Expression(term) => self.terms.print(*term),
            Claimed::Label(label) => label.to_string(),
            Claimed::Unknown => "?".to_owned(),
            Claimed::Tuple(parts) => {
                format!("({})", parts.iter().map(|part| self.spelling(part)).collect::<Vec<_>>().join(","))
            }
            Claimed::Value(name, value) => format!("{name}={value}"),
        }
    }

    fn has_shape(&self, wanted: Shape) -> bool {
        matches!(self.notation, Notation::Set(shape) if shape == wanted)
    }

    /// Either the claim or the program may have it in italic letters.
    fn variable(&self, name: &str) -> Result<Variable, String> {
        let program = self.tables.program;
        let is_alike = |other: &&Variable| {
            program.terms().name(**other).chars().map(upright).eq(name.chars().map(upright))
                && program.is_visible(**other, self.scope)
        };
        let found =
            program.find_in_scope(name, self.scope).or_else(|| self.tables.variables().iter().find(is_alike).copied());
        let place = if program.has_procedures() { "this block's scope" } else { "the program" };
        found.ok_or_else(|| format!("{place} has no variable {}", code(name)))
    }

    fn expression(&self, term: TermId) -> Result<Element, String> {
        let (program, tracked, own) = (self.tables.program, self.tables.options.tracked(), self.terms);
        if self.has_shape(Shape::Expression) && tracked.key(term, own).is_none() {
            return Err(match own[term].is_condition() {
                _ if !own.is_repeatable(term) => "an expression with `?` has a new value each time".into(),
                true => "tests count only with the table option `conditions`".into(),
                false => "only expressions with an operator count".into(),
            });
        }
        if program.has_procedures() {
            self.check_scope(term)?;
        }
        // The terms also remember expressions that edits have removed, so the blocks have the last word.
        let in_another_order = || {
            let key = self.find(term, true)?;
            let mut nodes = program.graph().blocks.iter().flat_map(|block| &block.nodes);
            nodes.find(|node| program.terms().commuted(node.term) == key).map(|node| node.term)
        };
        let written = self.find(term, tracked.commutative).and_then(|term| self.tables.as_written(term));
        written.map(|term| self.tables.expression(term)).ok_or_else(|| match in_another_order() {
            Some(other) => format!(
                "the program computes {}, which is the same only with the table option `commutative`",
                code(&program.terms().print(other))
            ),
            None => "the program never computes it".into(),
        })
    }

    /// A procedure may well compute what cannot be named here.
    fn check_scope(&self, term: TermId) -> Result<(), String> {
        match self.terms.as_variable(term) {
            Some(variable) => self.variable(self.terms.name(variable)).map(drop),
            None => self.terms[term].operands().try_for_each(|operand| self.check_scope(operand)),
        }
    }

    /// The program's id for a term of the claim; with `commutative`, the id that stands for every order.
    fn find(&self, term: TermId, commutative: bool) -> Option<TermId> {
        let (own, terms) = (self.terms, self.tables.program.terms());
        let operand = |operand| self.find(operand, commutative);
        let term = match own[term] {
            Term::Variable(variable) => Term::Variable(self.variable(own.name(variable)).ok()?),
            Term::Element(array, index) => Term::Element(operand(array)?, operand(index)?),
            Term::Negate(inner) => Term::Negate(operand(inner)?),
            Term::Not(inner) => Term::Not(operand(inner)?),
            Term::Binary(operator, left, right) => Term::Binary(operator, operand(left)?, operand(right)?),
            Term::Number(_) | Term::Truth(_) | Term::Arbitrary => own[term].clone(),
        };
        terms.find(&if commutative { terms.with_sorted_operands(&term) } else { term })
    }
}
