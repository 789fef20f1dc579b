//! Renames a variable everywhere, also in declarations, the header and claims.

use super::mentions::{Role, all_mentions, mention_at};
use super::navigation::occurrences;
use crate::evidence::code;
use crate::parse::Lexer;
use crate::parse::token::{TokenKind, Word, without_ligatures};
use crate::program::Program;
use crate::text::{Span, TextEdit};

/// The name under the cursor, or why nothing can be renamed there, in words for the user.
pub fn prepare_rename(program: &Program, offset: u32) -> Result<Span, String> {
    let mention = mention_at(program, offset).ok_or("Only a variable can be renamed.")?;
    if program.has_errors() {
        return Err("Correct the errors first: a statement that cannot be read may use this variable.".into());
    }
    Ok(mention.span)
}

/// The edits in text order, or why the name is refused.
pub fn rename(program: &Program, offset: u32, new_name: &str) -> Result<Vec<TextEdit>, String> {
    let old_name = without_ligatures(prepare_rename(program, offset)?.of(program.text()));
    let new_name = new_name.trim();
    check_spelling(new_name)?;
    let wanted = without_ligatures(new_name);
    let mut others = all_mentions(program).into_iter().filter(|mention| mention.role != Role::Claim);
    if wanted != old_name && others.any(|other| other.name(program) == wanted) {
        return Err(format!("There already is a variable {}.", code(new_name)));
    }
    let edits: Vec<_> =
        occurrences(program, offset).iter().map(|mention| TextEdit::replace(mention.span, new_name)).collect();
    match program.keeps_flow_after(&edits) {
        true => Ok(edits),
        false => Err(format!(
            "With {}, the layout would change where a body ends. Put that body in parentheses first.",
            code(new_name)
        )),
    }
}

/// Unreserved keywords are refused too: `x := read` would stop being a copy.
fn check_spelling(name: &str) -> Result<(), String> {
    let token = Lexer::new(name, 0).next().filter(|token| token.span.of(name) == name);
    match token.map(|token| token.kind) {
        Some(TokenKind::Name(Word::Plain)) => Ok(()),
        Some(_) if name.starts_with(char::is_alphabetic) => Err(format!("{} is a keyword.", code(name))),
        _ => Err("A name starts with a letter or `_`, and goes on with letters, digits or `_`.".into()),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::with_cursor;
    use crate::text::apply_edits;

    fn check(text: &str, new_name: &str, expected: Expect) {
        let (program, cursor) = with_cursor(text);
        let renamed = rename(&program, cursor.start, new_name).map(|edits| apply_edits(program.text(), &edits));
        expected.assert_eq(&renamed.unwrap_or_else(|refusal| format!("refused: {refusal}")));
    }

    #[test]
    fn it_follows_the_variable_everywhere() {
        check(
            "program x(x); int x; $0x := x+X // RDexit(1) = {(x,1), (X,?)}, as x is",
            "größe'",
            expect!["program x(größe'); int größe'; größe' := größe'+X // RDexit(1) = {(größe',1), (X,?)}, as x is"],
        );
        check("x := 1 /* CPexit(1) = {$0x=1} */", " y ", expect!["y := 1 /* CPexit(1) = {y=1} */"]);
        check("int $0unused; skip", "n", expect!["int n; skip"]);
        check("$0x := 1", "x", expect!["x := 1"]);
    }

    #[test]
    fn keywords_and_other_non_names_are_refused() {
        check("$0x := 1", "While", expect!["refused: `While` is a keyword."]);
        check("$0x := 1", "read", expect!["refused: `read` is a keyword."]);
        check("$0x := 1", "ﬁ", expect!["refused: `ﬁ` is a keyword."]);
        for name in ["", "1x", "a b", "a+b", "a//", "+", "😀"] {
            check(
                "$0x := 1",
                name,
                expect!["refused: A name starts with a letter or `_`, and goes on with letters, digits or `_`."],
            );
        }
    }

    #[test]
    fn a_name_in_use_is_refused() {
        check("$0x := y", "y", expect!["refused: There already is a variable `y`."]);
        check("int y; $0x := 1", "y", expect!["refused: There already is a variable `y`."]);
        check("$0x := fin", "ﬁn", expect!["refused: There already is a variable `ﬁn`."]);
    }

    #[test]
    fn it_needs_a_variable_in_a_sound_program() {
        check("sk$0ip", "y", expect!["refused: Only a variable can be renamed."]);
        check(
            "$0x := 1; y := x +",
            "z",
            expect!["refused: Correct the errors first: a statement that cannot be read may use this variable."],
        );
    }

    #[test]
    fn it_never_moves_an_else_to_another_if() {
        let text = "$0x := 1; if a > 0 then if b > 0 then skip\n        else skip";
        check(
            text,
            "y",
            expect![[r#"
            y := 1; if a > 0 then if b > 0 then skip
                    else skip"#]],
        );
        check(
            text,
            "longer",
            expect![
                "refused: With `longer`, the layout would change where a body ends. Put that body in parentheses first."
            ],
        );
    }
}
