//! From a comment to [`Rules`]: `find` it, cut its tokens into `clauses`, parse each by the `grammar`, and check its
//! `names` and `sorts`.

mod clauses;
mod comprehension;
mod errors;
mod find;
mod grammar;
mod lexer;
mod names;
mod sorts;

pub use find::{Candidate, candidates};
pub use lexer::{Kind, Operator, STARS, Token, inside_quotes};

use self::clauses::{Clause, Head};
use self::errors::quoted;
use self::lexer::MOST_TOKENS;
use self::names::Scope;
use self::sorts::{Checked, Checker};
use super::rules::{Meaning, Rule, Rules, Uses};
use crate::cancel;
use crate::dataflow::Direction;
use crate::framework::Modality;
use crate::syntax::Problem;
use crate::text::Span;

pub struct Reading {
    pub direction: Direction,
    /// Or else its mistakes, in text order: at most one for each clause.
    pub rules: Result<Rules, Vec<Problem>>,
    /// The user's own names, wherever they occur, in text order.
    pub names: Vec<(Span, Meaning)>,
}

/// The candidate must be a definition.
pub fn read(candidate: &Candidate, text: &str) -> Reading {
    let tokens: Vec<Token> = candidate.tokens.iter().copied().filter(|token| token.kind != Kind::Note).collect();
    let direction = if tokens[0].span.of(text) == "backward" { Direction::Backward } else { Direction::Forward };
    if candidate.tokens.len() > MOST_TOKENS {
        let problem = Problem::limit(candidate.name, "this definition is longer than the limit of 20,000 symbols");
        return Reading { direction, rules: Err(vec![problem]), names: Vec::new() };
    }
    let (modality, header_length) = header(&tokens, text);
    let clauses = clauses::split(&tokens[header_length..], text);
    let mut checker = Checker {
        text,
        scope: Scope::new(text),
        literals: Vec::new(),
        head: Head::Start,
        has_facts: clauses.iter().any(|clause| clause[0].span.of(text) == "facts"),
        pattern_names: 0,
        used: Uses::default(),
    };
    let mut problems = Vec::from_iter(modality.clone().err());
    let modality = modality.unwrap_or(Modality::May);
    if modality == Modality::Must && !checker.has_facts {
        let message =
            "a `must` analysis starts from the set of all facts; name it, as in `facts = Var` or `facts = AExp`";
        problems.push(Problem::syntax(tokens[header_length - 1].span, message));
    }
    let (kill, generate, function) = Default::default();
    let mut rules = Rules { modality, start: None, facts: None, kill, generate, function, literals: Vec::new() };
    for clause in &clauses {
        cancel::check();
        problems.extend(clauses::read(clause, text).and_then(|clause| add(clause, &mut rules, &mut checker)).err());
    }
    rules.literals = checker.literals;
    checker.scope.occurrences.sort_by_key(|(span, _)| *span);
    Reading {
        direction,
        rules: if problems.is_empty() { Ok(rules) } else { Err(problems) },
        names: checker.scope.occurrences,
    }
}

/// Reads `forward may`, and says how many tokens that took.
fn header(tokens: &[Token], text: &str) -> (Checked<Modality>, usize) {
    const MODALITIES: &str = "`may` if a fact needs to hold on some path, or `must` if on every path";
    let (direction, second) = (tokens[0].span, 1 + usize::from(tokens.get(1).is_some_and(|it| it.kind == Kind::Comma)));
    let word = tokens.get(second).filter(|word| word.kind == Kind::Name && Head::named(word.span.of(text)).is_none());
    let modality = match word.map(|word| (word.span, word.span.of(text))) {
        _ if !matches!(direction.of(text), "forward" | "backward") => Err(Problem::syntax(
            direction,
            format!("expected `forward` or `backward`, but found {}", quoted(direction, text)),
        )),
        Some((_, "may")) => Ok(Modality::May),
        Some((_, "must")) => Ok(Modality::Must),
        Some((span, _)) => Err(Problem::syntax(span, format!("instead of {}, write {MODALITIES}", quoted(span, text)))),
        None => Err(Problem::syntax(direction, format!("after the direction, write {MODALITIES}"))),
    };
    (modality, second + usize::from(word.is_some()))
}

fn add(Clause { head, head_span, pattern, value }: Clause, rules: &mut Rules, checker: &mut Checker) -> Checked<()> {
    checker.scope.leave(0);
    if let Some(pattern) = &pattern {
        checker.scope.enter_rule(pattern)?;
    }
    let names = checker.scope.depth();
    (checker.head, checker.pattern_names) = (head, names);
    let set = checker.set(&value)?;
    let Some(pattern) = pattern else {
        let place = if head == Head::Start { &mut rules.start } else { &mut rules.facts };
        let twice =
            || Problem::syntax(head_span, format!("{} is already given above", quoted(head_span, checker.text)));
        return place.replace(set).map_or(Ok(()), |_| Err(twice()));
    };
    let list = match head {
        Head::Kill => &mut rules.kill,
        Head::Gen => &mut rules.generate,
        Head::Function | Head::Start | Head::Facts => &mut rules.function,
    };
    list.push(Rule { pattern: pattern.kind, names, set });
    Ok(())
}
