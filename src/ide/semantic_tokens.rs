//! Semantic tokens. They know what a grammar cannot: that `done` is a variable here, and this number a label.

use super::links::{LinkKind, all_links};
use super::mentions::{Mention, Role, mentions_touching};
use crate::claims::claims;
use crate::parse::token::{Token, TokenKind, Word};
use crate::parse::{Item, ItemKind};
use crate::program::Program;
use crate::text::{LINE_BREAKS, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    /// Never empty, and never more than one line.
    pub span: Span,
    pub kind: SemanticKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SemanticKind {
    Keyword,
    Variable,
    AssignedVariable,
    DeclaredVariable,
    Procedure,
    Number,
    /// Also the name of a target.
    Label,
    Operator,
    Text,
    Comment,
    /// The `AEentry(3)` of a claim that is checked.
    Claim,
}

/// The tokens that touch a span, in text order and without overlap.
pub fn semantic_tokens(program: &Program, span: Span) -> Vec<SemanticToken> {
    let items = program.items();
    let touched = &items[items.partition_point(|item| item.span.end < span.start)..];
    let mut mentions = mentions_touching(program, span).into_iter().peekable();
    let links = all_links(program);
    let mut found = Vec::new();
    for (item, index) in
        touched.iter().take_while(|item| item.span.start <= span.end).zip(items.len() - touched.len()..)
    {
        let blocks = program.block_from_item(index)..program.block_from_item(index + 1);
        let blocks: Vec<_> = blocks.map(|block| program.placed(block)).collect();
        let has_only_keywords = !blocks.iter().any(|block| block.is_broken()) && !has_other_names(item);
        for token in program.syntax().tokens(item.span) {
            while mentions.next_if(|mention| mention.span.start < token.span.start).is_some() {}
            let mention = mentions.next_if(|mention| mention.span == token.span);
            let link = links.binary_search_by_key(&token.span, |link| link.span).ok().map(|at| links[at].kind);
            let mut labels =
                blocks.iter().filter(|block| block.written_label.is_some()).map(|block| block.place(block.label_span));
            let kind = match (mention, link) {
                (Some(mention), _) => Some(kind_of_variable(mention)),
                (_, Some(LinkKind::Procedure)) => Some(SemanticKind::Procedure),
                (_, Some(LinkKind::NamedTarget | LinkKind::Label)) => Some(SemanticKind::Label),
                _ if labels.any(|digits| token.span.contains(digits)) => Some(SemanticKind::Label),
                _ => classify(token, has_only_keywords, program.text()),
            };
            found.extend(kind.map(|kind| SemanticToken { span: token.span, kind }));
        }
    }
    add_comments(program, span, &mut found);
    found.retain(|token| token.span.touches(span));
    found.sort_by_key(|token| token.span);
    found
}

fn kind_of_variable(mention: Mention) -> SemanticKind {
    match mention.role {
        Role::Write => SemanticKind::AssignedVariable,
        Role::Declaration => SemanticKind::DeclaredVariable,
        Role::Read | Role::Claim => SemanticKind::Variable,
    }
}

/// A program's name, a type or the parameters of a prototype.
fn has_other_names(item: &Item) -> bool {
    matches!(item.shape.kind, ItemKind::NamedProgram | ItemKind::Declaration)
}

/// For a token that names nothing. So a plain name is a word such as `goto`, if the item `has_only_keywords`.
fn classify(token: Token, has_only_keywords: bool, text: &str) -> Option<SemanticKind> {
    Some(match (token.kind, has_only_keywords) {
        (TokenKind::Name(Word::Plain), _) if token.span.of(text) == "_" => return None,
        (TokenKind::Name(Word::Plain), false) => return None,
        (TokenKind::Question, _) => SemanticKind::Keyword,
        (TokenKind::Number, _) => SemanticKind::Number,
        (TokenKind::Text, _) => SemanticKind::Text,
        (TokenKind::Operator(_) | TokenKind::Not | TokenKind::Assign | TokenKind::Equals, _) => SemanticKind::Operator,
        (TokenKind::Name(_) | TokenKind::Skip | TokenKind::True | TokenKind::False, _)
        | (TokenKind::If | TokenKind::Then | TokenKind::Else | TokenKind::While | TokenKind::Do, _) => {
            SemanticKind::Keyword
        }
        _ => return None,
    })
}

fn add_comments(program: &Program, span: Span, found: &mut Vec<SemanticToken>) {
    let mut add = |span: Span, kind| {
        let mut start = span.start;
        for line in span.of(program.text()).split(LINE_BREAKS) {
            let end = start + line.len() as u32;
            found.extend((start < end).then_some(SemanticToken { span: Span::new(start, end), kind }));
            start = end + 1;
        }
    };
    let mut parts = super::definitions::colours(program, span);
    parts.extend(claims(program.syntax()).into_iter().map(|claim| (claim.heading, SemanticKind::Claim)));
    parts.sort_by_key(|(part, _)| *part);
    let mut parts = parts.into_iter().peekable();
    for comment in program.syntax().comments().iter().filter(|comment| comment.touches(span)) {
        let mut start = comment.start;
        while let Some((part, kind)) = parts.next_if(|(part, _)| part.start < comment.end) {
            if comment.contains(part) {
                add(Span::new(start, part.start), SemanticKind::Comment);
                add(part, kind);
                start = part.end;
            }
        }
        add(Span::new(start, comment.end), SemanticKind::Comment);
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::{marked, with_cursor};

    fn check(text: &str, expected: Expect) {
        let (program, span) = with_cursor(text);
        let tokens = semantic_tokens(&program, span).into_iter();
        expected.assert_eq(&marked(&program, tokens.map(|token| (token.span, format!("{:?}", token.kind)))));
    }

    #[test]
    fn labels_are_no_numbers() {
        check(
            "$0[x := 1]2;\n3: write \"x\";\n[skip]⁴$0",
            expect![[r#"
            [«x AssignedVariable» «:= Operator» «1 Number»]«2 Label»;
            «3 Label»: «write Keyword» «"x" Text»;
            [«skip Keyword»]«⁴ Label»"#]],
        );
    }

    #[test]
    fn unreserved_words_depend_on_their_place() {
        check(
            "$0int done;\nwhile done > 0 do\nread done\ndone$0",
            expect![[r#"
            «int Keyword» «done DeclaredVariable»;
            «while Keyword» «done Variable» «> Operator» «0 Number» «do Keyword»
            «read Keyword» «done AssignedVariable»
            «done Keyword»"#]],
        );
    }

    #[test]
    fn jumps_and_calls_name_no_variables() {
        check(
            "$0proc p(val goto) is^1\nL: goto L\nend^3\n[call p(?)]^4_5$0",
            expect![[r#"
            «proc Keyword» «p Procedure»(«val Keyword» «goto DeclaredVariable») «is Keyword»^«1 Label»
            «L Label»: «goto Keyword» «L Label»
            «end Keyword»^«3 Label»
            [«call Keyword» «p Procedure»(«? Keyword»)]^«4 Label»«_5 Label»"#]],
        );
    }

    #[test]
    fn comments_are_cut_at_lines_and_claims() {
        check(
            "$0/* one\n\n   AEexit(1) = {a+b} */ skip$0",
            expect![[r#"
            «/* one Comment»

            «    Comment»«AEexit(1) Claim»« = {a+b} */ Comment» «skip Keyword»"#]],
        );
    }

    #[test]
    fn a_span_gets_only_its_own() {
        check("a := 1; $0b :=$0 a // c", expect!["a := 1; «b AssignedVariable» «:= Operator» a // c"]);
    }
}
