//! The names that a clause may use, and what to say of one that it may not.

use super::clauses::Head;
use super::errors::quoted;
use super::grammar::Pattern;
use super::lexer::STARS;
use crate::definition::rules::{BlockPattern, MOST_NAMES, Meaning, Slot};
use crate::syntax::Problem;
use crate::text::{Span, listed};

pub const WILDCARD: &str = "_";
const BUILT_IN: [&str; 5] = ["S", "Var", "Lab", "AExp", "FV"];
/// In `[halt]`, it would be the name of a condition.
const STATEMENT_WORDS: [&str; 10] =
    ["read", "write", "assert", "assume", "goto", "break", "continue", "halt", "stop", "return"];

/// The names that are bound, by slot.
pub struct Scope<'a> {
    text: &'a str,
    bound: Vec<(&'a str, Meaning)>,
    /// Every occurrence of a name so far, for the editor.
    pub occurrences: Vec<(Span, Meaning)>,
}

impl<'a> Scope<'a> {
    pub fn new(text: &'a str) -> Scope<'a> {
        Scope { text, bound: Vec::new(), occurrences: Vec::new() }
    }

    pub fn depth(&self) -> usize {
        self.bound.len()
    }

    pub fn leave(&mut self, depth: usize) {
        self.bound.truncate(depth);
    }

    pub fn meaning(&self, slot: Slot) -> Meaning {
        self.bound[slot].1
    }

    pub fn find(&self, name: Span) -> Option<Slot> {
        self.bound.iter().position(|(bound, _)| *bound == name.of(self.text) && *bound != WILDCARD)
    }

    pub fn enter_rule(&mut self, pattern: &Pattern) -> Result<(), Problem> {
        for &(name, meaning) in &pattern.names {
            let shown = quoted(name, self.text);
            if self.find(name).is_some() {
                return Err(Problem::syntax(name, format!("{shown} already names another part of this block")));
            } else if pattern.kind == BlockPattern::Condition && STATEMENT_WORDS.contains(&name.of(self.text)) {
                let advice = "write `[read x]`, `[write a]`, `[assert b]` or `[assume b]`; a jump matches only `[_]`";
                return Err(Problem::syntax(name, format!("{shown} alone is no pattern: {advice}")));
            }
            self.bind(name, meaning)?;
        }
        if pattern.names.last().is_none_or(|(_, meaning)| *meaning != Meaning::Label) {
            self.bound.push((WILDCARD, Meaning::Label));
        }
        Ok(())
    }

    pub fn bind(&mut self, name: Span, meaning: Meaning) -> Result<Slot, Problem> {
        if is_built_in(name.of(self.text)) {
            let message =
                format!("the name {} is already taken by the notation; choose another", quoted(name, self.text));
            return Err(Problem::syntax(name, message));
        }
        let slot = self.bind_unnamed(name)?;
        self.bound[slot] = (name.of(self.text), meaning);
        self.occurrences.push((name, meaning));
        Ok(slot)
    }

    pub fn bind_unnamed(&mut self, place: Span) -> Result<Slot, Problem> {
        if self.depth() + 1 == MOST_NAMES {
            return Err(Problem::limit(place, format!("this rule reaches the limit of {MOST_NAMES} names at a time")));
        }
        self.bound.push((WILDCARD, Meaning::Member));
        Ok(self.depth() - 1)
    }

    pub fn unknown(&self, span: Span, head: Head, wants_set: bool) -> Problem {
        let (name, shown) = (span.of(self.text), quoted(span, self.text));
        let own = self.bound.iter().map(|(name, _)| *name).filter(|name| *name != WILDCARD);
        let own: Vec<_> = own.map(|name| format!("`{name}`")).collect();
        let advice = match meant(name) {
            _ if name == WILDCARD => return Problem::syntax(span, "`_` stands for anything, but only before `in`"),
            Some(meant) if wants_set => format!("did you mean `{meant}`?"),
            _ if wants_set && head == Head::Function => "the sets with a name are `S`, `Var`, `Lab` and `AExp`".into(),
            _ if wants_set => "the sets with a name are `Var`, `Lab` and `AExp`".into(),
            _ => {
                let known = if own.is_empty() { String::new() } else { format!("this rule knows {}; ", listed(&own)) };
                format!("{known}for a variable of the program, write `\"{}\"`", shown.trim_matches('`'))
            }
        };
        Problem::syntax(span, format!("unknown name {shown}: {advice}"))
    }
}

pub fn is_built_in(name: &str) -> bool {
    BUILT_IN.contains(&name.trim_end_matches(STARS))
}

/// Our name for what other notations call otherwise.
pub fn meant(name: &str) -> Option<&'static str> {
    Some(match name.to_lowercase().as_str() {
        "s" | "in" | "out" | "entry" | "exit" => "S",
        "var" | "vars" | "variables" => "Var",
        "lab" | "labs" | "label" | "labels" => "Lab",
        "aexp" | "aexpr" | "exp" | "expr" | "exprs" | "expressions" => "AExp",
        "fv" | "use" | "uses" | "free" => "FV",
        "empty" | "nothing" | "none" => "{}",
        _ => return None,
    })
}
