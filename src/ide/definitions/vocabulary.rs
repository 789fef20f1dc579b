//! The words of the notation, and what each means.

use crate::definition::{Kind, Meaning, Operator, STARS, SetOperator, Source, Token};

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Direction,
    Modality,
    /// It starts a clause.
    Clause,
    /// It stands in a pattern.
    Statement,
    /// A set, or a function that gives one.
    Set,
    Prefix,
    Infix,
}

pub struct Entry {
    pub word: &'static str,
    pub class: Class,
    pub meaning: &'static str,
}

const fn entry(word: &'static str, class: Class, meaning: &'static str) -> Entry {
    Entry { word, class, meaning }
}

pub const ENTRIES: &[Entry] = &[
    entry("forward", Class::Direction, "Facts flow as the program runs: a block makes its exit set of its entry set."),
    entry("backward", Class::Direction, "Facts flow against the program: a block makes its entry set of its exit set."),
    entry(
        "may",
        Class::Modality,
        "A fact holds if it does on some path. Paths join by ∪, and the solution is the least.",
    ),
    entry(
        "must",
        Class::Modality,
        "A fact holds if it does on every path. Paths join by ∩, and the solution is the greatest within `facts`.",
    ),
    entry(
        "start",
        Class::Clause,
        "The boundary: what holds at the start of the program, or at its end in a backward analysis. It is ∅ if left out.",
    ),
    entry(
        "facts",
        Class::Clause,
        "The set of all facts. A `must` analysis needs it, and no rule may give a fact outside it.",
    ),
    entry(
        "kill",
        Class::Clause,
        "What a block takes away: the outgoing set is `(S \\ kill) ∪ gen`. The first `kill` that matches a block counts.",
    ),
    entry(
        "gen",
        Class::Clause,
        "What a block adds: the outgoing set is `(S \\ kill) ∪ gen`. The first `gen` that matches a block counts.",
    ),
    entry(
        "f",
        Class::Clause,
        "The outgoing set of a block, in terms of the incoming set `S`. It goes before `kill` and `gen`, and must be \
         monotone: more facts in never mean fewer out.",
    ),
    entry(
        "read",
        Class::Statement,
        "`[read x]` matches the reading of a variable, and `[read A[i]]` that of an element.",
    ),
    entry(
        "write",
        Class::Statement,
        "`[write a]` matches `write` and `return`. With several values, `a` is their tuple.",
    ),
    entry("skip", Class::Statement, "`[skip]` matches `skip` alone. `[_]` matches any block."),
    entry("assert", Class::Statement, "`[assert b]` matches `assert` alone. `[b]` also matches tests and `assume`."),
    entry("assume", Class::Statement, "`[assume b]` matches `assume` alone. `[b]` also matches tests and `assert`."),
    entry("S", Class::Set, "The set that reaches the block: its entry set, or its exit set in a backward analysis."),
    entry("Var", Class::Set, "All variables and arrays of the program."),
    entry("Lab", Class::Set, "All labels of the program."),
    entry(
        "AExp",
        Class::Set,
        "The arithmetic expressions that have an operator. `AExp` alone is all those of the program, and `AExp(e)` \
         those within `e`: for `(a+b)*c` it is `{a+b, (a+b)*c}`.",
    ),
    entry(
        "FV",
        Class::Set,
        "`FV(e)` is the free variables of `e`: for `a+b*a` it is `{a, b}`. A tuple has those of its parts.",
    ),
    entry("if", Class::Prefix, "`if c then A else B` is the set `A` if the condition holds, and else `B`."),
    entry("not", Class::Prefix, "The opposite of a condition."),
    entry("union", Class::Infix, "`A ∪ B`: what is in either set."),
    entry("intersect", Class::Infix, "`A ∩ B`: what is in both sets. It binds more tightly than `∪` and `\\`."),
    entry(
        "in",
        Class::Infix,
        "`e ∈ A`. In `{… | …}`, the names in `e` that are new range over `A`. `_` matches anything.",
    ),
    entry("subset", Class::Infix, "`A ⊆ B`: all that is in `A` is in `B` too."),
    entry("and", Class::Infix, "Both conditions hold."),
    entry("or", Class::Infix, "At least one of the conditions holds."),
    entry("then", Class::Infix, "The set if the condition holds."),
    entry("else", Class::Infix, "The set if the condition does not hold."),
];

/// What a token is, unless the user has taken its word as a name.
pub enum Term {
    Own(Meaning),
    Notation(&'static Entry),
}

pub fn term(source: &Source, token: &Token, text: &str) -> Option<Term> {
    if let Ok(index) = source.bound_names.binary_search_by_key(&token.span, |(span, _)| *span) {
        return Some(Term::Own(source.bound_names[index].1));
    }
    let word = match token.kind {
        Kind::Operator(Operator::Sets(SetOperator::Union)) => "union",
        Kind::Operator(Operator::Sets(SetOperator::Intersection)) => "intersect",
        Kind::Operator(Operator::In) => "in",
        Kind::Operator(Operator::Subset) => "subset",
        _ => token.span.of(text).trim_end_matches(STARS),
    };
    ENTRIES.iter().find(|entry| entry.word == word).map(Term::Notation)
}
