//! Renames a variable throughout its scope, also in declarations, the header and claims; or a procedure, or a target.

use super::links::{Link, LinkKind, all_links, link_at};
use super::mentions::{Mention, Role, all_mentions, mention_at};
use super::navigation::occurrences;
use crate::evidence::code;
use crate::parse::token::{Keyword, TokenKind, Word, without_ligatures};
use crate::parse::{INPUT, Lexer, label_named};
use crate::program::Program;
use crate::text::{Span, TextEdit};

/// The name under the cursor, or why nothing can be renamed there, in words for the user.
pub fn prepare_rename(program: &Program, offset: u32) -> Result<Span, String> {
    let named_link = || link_at(program, offset).filter(|link| link.kind != LinkKind::Label).map(|link| link.span);
    let span = mention_at(program, offset).map(|mention| mention.span).or_else(named_link);
    let span = span.ok_or("Only a variable, a procedure or a named target can be renamed.")?;
    if program.has_errors() {
        return Err("Correct the errors first: a statement that cannot be read may use this name.".into());
    }
    Ok(span)
}

/// The edits in text order, or why the name is refused.
pub fn rename(program: &Program, offset: u32, new_name: &str) -> Result<Vec<TextEdit>, String> {
    let old_name = without_ligatures(prepare_rename(program, offset)?.of(program.text()));
    let new_name = new_name.trim();
    check_spelling(new_name)?;
    let (wanted, renamed) = (without_ligatures(new_name), occurrences(program, offset));
    match (mention_at(program, offset), link_at(program, offset)) {
        _ if wanted == old_name => {}
        (Some(mention), _) => check_variable(program, mention, &renamed, &wanted)?,
        (None, Some(link)) => check_link(program, link, &wanted)?,
        (None, None) => {}
    }
    let edits: Vec<_> = renamed.iter().map(|mention| TextEdit::replace(mention.span, new_name)).collect();
    match program.keeps_flow_after(&edits) {
        true => Ok(edits),
        false => Err(format!(
            "With {}, the layout would change where a body ends. Put that body in parentheses first.",
            code(new_name)
        )),
    }
}

/// The words that close or read are refused too: `x := read` would stop being a copy.
fn check_spelling(name: &str) -> Result<(), String> {
    let token = Lexer::new(name, 0).next().filter(|token| token.span.of(name) == name);
    match token.map(|token| token.kind) {
        Some(TokenKind::Name(Word::Plain))
            if !matches!(Keyword::of(name), Some(Keyword::Procedure | Keyword::Void | Keyword::Call)) =>
        {
            Ok(())
        }
        Some(_) if name.starts_with(char::is_alphabetic) => Err(format!("{} is a keyword.", code(name))),
        _ => Err("A name starts with a letter or `_`, and goes on with letters, digits or `_`.".into()),
    }
}

/// No other variable may become the renamed one, and no local may hide it where it is used.
fn check_variable(program: &Program, variable: Mention, renamed: &[Mention], wanted: &str) -> Result<(), String> {
    let (_, owner) = variable.identity(program);
    let in_code = |mention: &&Mention| mention.role != Role::Claim;
    let is_captured = |other: &Mention| match other.identity(program) {
        (name, _) if name != wanted => false,
        (_, other_owner) => other_owner == owner || owner.is_some() && other.scope == owner,
    };
    let is_hidden = |mention: &Mention| program.owner_of(wanted, mention.scope).is_some();
    if all_mentions(program).iter().filter(in_code).any(is_captured) || renamed.iter().any(is_hidden) {
        return Err(format!("There already is a variable {}.", code(wanted)));
    }
    if super::definitions::words(program).iter().any(|word| without_ligatures(word.of(program.text())) == wanted) {
        return Err(format!(
            "The definition of an analysis has the word {}, which would become this variable.",
            code(wanted)
        ));
    }
    let is_in_function =
        |mention: &Mention| mention.scope.is_some_and(|scope| program.graph().procedures[scope].is_c_style);
    if wanted == INPUT && renamed.iter().filter(in_code).any(is_in_function) {
        return Err(format!("In a function, {} is a new value each time.", code(INPUT)));
    }
    Ok(())
}

fn check_link(program: &Program, link: Link, wanted: &str) -> Result<(), String> {
    let is_rival = |other: &Link| {
        (other.kind, other.scope) == (link.kind, link.scope)
            && without_ligatures(other.span.of(program.text())) == wanted
    };
    let is_procedure = link.kind == LinkKind::Procedure;
    if all_links(program).iter().any(is_rival) {
        return Err(format!(
            "There already is a {} {}.",
            if is_procedure { "procedure" } else { "target" },
            code(wanted)
        ));
    }
    let procedures = program.syntax().procedures();
    let is_main = program.main_procedure().is_some_and(|main| Some(main.name_span) == link.declaration);
    match () {
        () if Keyword::of(wanted).is_some() => Err(format!("{} is a keyword.", code(wanted))),
        () if !is_procedure && label_named(wanted).is_some() => {
            Err(format!("{} would be read as a label.", code(wanted)))
        }
        () if is_main && procedures.all.len() > 1 => {
            Err(format!("The program starts in {}, so it keeps its name.", code("main")))
        }
        () => Ok(()),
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
        check("$0x := fin", "ﬁn", expect!["refused: There already is a variable `fin`."]);
    }

    #[test]
    fn it_needs_a_variable_in_a_sound_program() {
        check("sk$0ip", "y", expect!["refused: Only a variable, a procedure or a named target can be renamed."]);
        check(
            "$0x := 1; y := x +",
            "z",
            expect!["refused: Correct the errors first: a statement that cannot be read may use this name."],
        );
    }

    #[test]
    fn it_keeps_to_the_scope() {
        let text = "proc p(val x) is write x+g end; x := 1; y := 2; call p(x)";
        check(
            &text.replace("val x", "val $0x"),
            "y",
            expect!["proc p(val y) is write y+g end; x := 1; y := 2; call p(x)"],
        );
        check(&text.replace("val x", "val $0x"), "g", expect!["refused: There already is a variable `g`."]);
        check(&text.replace("x+g", "x+$0g"), "x", expect!["refused: There already is a variable `x`."]);
        check("f(x) { return x+$0g; } write 1", "x", expect!["refused: There already is a variable `x`."]);
        check(
            "f() { return $0g; } write 1",
            "input",
            expect!["refused: In a function, `input` is a new value each time."],
        );
    }

    #[test]
    fn procedures_and_targets_have_names_of_their_own() {
        check("$0L: L := 1; if ? goto L; M:", "Top", expect!["Top: L := 1; if ? goto Top; M:"]);
        check("$0L: goto L; M:", "M", expect!["refused: There already is a target `M`."]);
        check("proc p(p) is call $0p(p) end; p(1)", "q", expect!["proc q(p) is call q(p) end; q(1)"]);
        check("f() {} $0main() { f(); }", "g", expect!["refused: The program starts in `main`, so it keeps its name."]);
        check("1: goto $01", "L", expect!["refused: Only a variable, a procedure or a named target can be renamed."]);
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
