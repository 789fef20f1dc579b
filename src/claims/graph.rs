//! Claims about the flow graph: `init = 1`, `final = {3}` and `flow = {(1,2), (2,3)}`.

use super::answer::EMPTY_SETS;
use super::heading::after_word;
use super::tokens::Tokens;
use super::{Answer, Claimed, GraphPart};
use crate::evidence::Narrator;
use crate::facts::{Element, State, Tables};
use crate::parse::token::TokenKind;
use crate::syntax::Problem;
use crate::text::Span;

/// `flow`, or the textbook's `flow(S)`, and what follows it.
pub fn heading(text: &str) -> Option<(GraphPart, &str)> {
    let (part, rest) = GraphPart::ALL.into_iter().find_map(|part| Some((part, after_word(text, part.name())?)))?;
    let after_program =
        after_word(rest, "(s").and_then(|rest| rest.trim_start_matches(['*', '⋆', '_']).strip_prefix(')'));
    Some((part, after_program.unwrap_or(rest)))
}

/// What follows the `=`. One label needs no braces.
pub fn read(tokens: &mut Tokens, part: GraphPart) -> Result<(Answer, Span), Problem> {
    tokens.one_answer(|tokens| answer(tokens, part))
}

fn answer(tokens: &mut Tokens, part: GraphPart) -> Result<Answer, Problem> {
    let element = |tokens: &mut Tokens| {
        let start = tokens.next.span.start;
        let element = if part == GraphPart::Flow { pair(tokens) } else { tokens.label("a label") }?;
        Ok((element, Span::new(start, tokens.previous_end)))
    };
    Ok(match part {
        _ if tokens.eat_any(&["?"]) => Answer::Blank,
        _ if tokens.next_text().starts_with(EMPTY_SETS) => {
            tokens.bump();
            Answer::Set(Vec::new())
        }
        GraphPart::Init | GraphPart::Final if tokens.next.kind == TokenKind::Number => {
            Answer::Set(vec![element(tokens)?])
        }
        GraphPart::Init => Answer::Set(tokens.list("a label", element)?),
        GraphPart::Final => Answer::Set(tokens.list("a set of labels such as `{1, 2}`", element)?),
        GraphPart::Flow => Answer::Set(tokens.list("a set of pairs such as `{(1,2), (2,3)}`", element)?),
    })
}

/// A call or a return may have either separator.
fn pair(tokens: &mut Tokens) -> Result<Claimed, Problem> {
    tokens.expect(TokenKind::OpenParen, "a pair such as `(1,2)`")?;
    let from = tokens.label("a label")?;
    if tokens.eat(TokenKind::Semicolon).is_none() {
        tokens.expect(TokenKind::Comma, "`,`")?;
    }
    let to = tokens.label("a label")?;
    tokens.expect(TokenKind::CloseParen, "`)`").map(|()| Claimed::Tuple(vec![from, to]))
}

pub fn right_answer(part: GraphPart, tables: &Tables) -> State {
    let (graph, label) = (tables.program.graph(), |block| tables.label(block));
    State::Set(match part {
        GraphPart::Init => graph.init().into_iter().map(label).collect(),
        GraphPart::Final => graph.finals().into_iter().map(label).collect(),
        GraphPart::Flow => graph.flow().into_iter().map(|(from, to)| Element::pair(label(from), label(to))).collect(),
    })
}

/// As the textbook writes it: `init` is no set, and a call or a return has a semicolon.
pub fn answer_text(part: GraphPart, answer: &State, tables: &Tables) -> String {
    let text = |element: &Element| match element.parts() {
        [Element::Label(from), Element::Label(to)] if tables.program.graph().is_interprocedural(from.block) => {
            format!("({};{})", from.label, to.label)
        }
        _ => element.text(tables.program.terms()),
    };
    let elements = answer.elements().iter().map(text).collect::<Vec<_>>().join(", ");
    match part {
        _ if elements.is_empty() => "∅".to_owned(),
        GraphPart::Init => elements,
        GraphPart::Final | GraphPart::Flow => format!("{{{elements}}}"),
    }
}

/// Why a label or a pair is in the answer, or is not.
pub fn reason(part: GraphPart, element: &Element, holds: bool, narrator: &Narrator) -> Option<String> {
    let Element::Label(site) = element.parts().first()? else { return None };
    let (graph, block) = (narrator.program.graph(), narrator.block(site.block));
    let mut successors: Vec<usize> = graph.edges_from(site.block).iter().map(|edge| edge.to).collect();
    successors.dedup();
    Some(match part {
        GraphPart::Init if holds => format!("the program starts at {block}"),
        GraphPart::Init => format!("the program does not start at {block}"),
        GraphPart::Final if holds => format!("the program can end after {block}"),
        _ if successors.is_empty() => format!("nothing comes after {block}"),
        GraphPart::Final | GraphPart::Flow => format!("after {block} comes {}", narrator.labels(&successors, "or")),
    })
}
