//! Says what a word of a definition means.

use super::vocabulary::{Term, term};
use crate::dataflow::Direction;
use crate::definition::{Kind, Meaning, Operator, SetOperator, Source, Token, inside_quotes};
use crate::evidence::code;
use crate::ide::hover::Hover;
use crate::parse::token::without_ligatures;
use crate::program::Program;
use crate::registry::Registry;
use crate::text::{Span, shortened};

pub fn hover(program: &Program, offset: u32) -> Option<Hover> {
    let (registry, cursor) = (Registry::of_text(program.syntax()), Span::at(offset));
    let defined = registry.definition_at(offset)?;
    let source = &defined.source;
    if let Some(span) = [source.keyword, source.name].into_iter().find(|span| span.touches(cursor)) {
        return defined.descriptor.is_some().then(|| Hover { span, text: summary(source) });
    }
    // Of two tokens that touch the cursor, the later counts if it has something to say.
    source.tokens.iter().rev().filter(|token| token.span.touches(cursor)).find_map(|token| {
        let text = format!("{}: {}", code(&shortened(token.span.of(program.text()))), meaning(source, token, program)?);
        Some(Hover { span: token.span, text })
    })
}

fn summary(source: &Source) -> String {
    let direction = if source.direction == Direction::Forward { "forward" } else { "backward" };
    format!(
        "A {direction} analysis that this file defines. Hover over a block for its facts, or ask for the table or the \
         working of {}. A claim about it starts with {} or {}.",
        code(&source.names.key),
        code(&source.names.entry()),
        code(&source.names.exit()),
    )
}

fn meaning(source: &Source, token: &Token, program: &Program) -> Option<&'static str> {
    let text = program.text();
    Some(match (term(source, token, text), token.kind) {
        (Some(Term::Notation(entry)), _) => entry.meaning,
        (Some(Term::Own(_)) | None, Kind::Name) if token.span.of(text) == "_" => "Matches anything.",
        (Some(Term::Own(meaning)), _) => match meaning {
            Meaning::Variable => "The variable that the block gives a value.",
            Meaning::Array => "The array of which the block changes an element.",
            Meaning::Index => "The index of the element that the block changes.",
            Meaning::Expression => "The expression that the block evaluates.",
            Meaning::Condition => "The condition of the block.",
            Meaning::Label => "The label of the block.",
            Meaning::Member => "Ranges over the set after its `in`.",
        },
        (None, Kind::Word) => match program.find_variable(&without_ligatures(inside_quotes(token.span, text).of(text)))
        {
            Some(_) => "The variable of the program with this name.",
            None => "A mere word, since the program has no variable with this name.",
        },
        (None, Kind::Question) => "An element of its own, as in the `(x,?)` of reaching definitions.",
        (None, Kind::Bar) => "`{e | y in A, c}` has `e` for each `y` in `A` for which the condition `c` holds.",
        (None, Kind::Operator(Operator::Sets(SetOperator::Difference))) => "`A \\ B`: what is in `A` but not in `B`.",
        (None, _) => return None,
    })
}
