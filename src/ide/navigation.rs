//! Go to definition, references and highlights.

use super::mentions::{Mention, Role, all_mentions, mention_at};
use crate::analysis::{Definition, ReachingDefinitions};
use crate::claims::claims;
use crate::dataflow::Solution;
use crate::program::Program;
use crate::syntax::Variable;
use crate::text::Span;

/// For a variable that is read, the definitions that reach it; its declaration stands for its start value. For a
/// label in a claim, the block.
pub fn definitions(program: &Program, offset: u32) -> Vec<Span> {
    let Some(mention) = mention_at(program, offset) else {
        return labelled_block(program, offset).into_iter().collect();
    };
    let reaching = match (mention.role, mention.block, program.find_variable(&mention.name(program))) {
        (Role::Write | Role::Declaration, ..) => return vec![mention.span],
        (Role::Read, Some(block), Some(variable)) => Some(reaching_definitions(program, variable, block)),
        _ => None,
    };
    let is_wanted = |other: &Mention| match (other.role, other.block, &reaching) {
        (Role::Declaration, _, Some((_, start_reaches))) => *start_reaches,
        (Role::Write, Some(block), Some((blocks, _))) => blocks.binary_search(&block).is_ok(),
        (role, ..) => matches!(role, Role::Write | Role::Declaration),
    };
    occurrences(program, offset).into_iter().filter(is_wanted).map(|definition| definition.span).collect()
}

/// All mentions of the variable under the cursor, in text order: its references, and with their roles its highlights.
pub fn occurrences(program: &Program, offset: u32) -> Vec<Mention> {
    let Some(name) = mention_at(program, offset).map(|mention| mention.name(program)) else { return Vec::new() };
    let mut mentions = all_mentions(program);
    mentions.retain(|mention| mention.name(program) == name);
    mentions
}

/// The blocks whose definitions reach a block's entry, in text order, and whether `(x,?)` does.
pub(super) fn reaching_definitions(program: &Program, variable: Variable, block: usize) -> (Vec<usize>, bool) {
    let entry = Solution::new(program, ReachingDefinitions).facts(block).entry;
    let reaching = entry.get(variable).cloned().unwrap_or_default();
    let blocks = &program.graph().blocks;
    let sites = (0..blocks.len()).filter(|site| reaching.contains(Definition::At(blocks[*site].id)));
    (sites.collect(), reaching.contains(Definition::Initial))
}

fn labelled_block(program: &Program, offset: u32) -> Option<Span> {
    let mut labels = claims(program.syntax()).into_iter().flat_map(|claim| claim.labels);
    let (label, _) = labels.find(|(_, span)| span.touches(Span::at(offset)))?;
    Some(program.graph().blocks[program.graph().find_label(label)?].code_span())
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::{marked, with_cursor};

    fn check_definitions(text: &str, expected: Expect) {
        let (program, cursor) = with_cursor(text);
        expected.assert_eq(&marked(&program, definitions(&program, cursor.start).into_iter().map(|span| (span, ""))));
    }

    fn check_occurrences(text: &str, expected: Expect) {
        let (program, cursor) = with_cursor(text);
        let found = occurrences(&program, cursor.start).into_iter();
        expected.assert_eq(&marked(&program, found.map(|mention| (mention.span, format!("{:?}", mention.role)))));
    }

    #[test]
    fn definitions_are_those_that_reach() {
        check_definitions(
            "x := 0; x := 1; while $0x < 9 do read x; x := 2",
            expect!["x := 0; «x» := 1; while x < 9 do read «x»; x := 2"],
        );
        check_definitions("x := 0; x$0 := x+1", expect!["x := 0; «x» := x+1"]);
        check_definitions("x := 0; x := x$0+1", expect!["«x» := 0; x := x+1"]);
    }

    #[test]
    fn a_declaration_stands_for_the_start_value() {
        check_definitions(
            "int x; if p > 0 then x := 1; write $0x",
            expect!["int «x»; if p > 0 then «x» := 1; write x"],
        );
        check_definitions("int x; x := 1; write $0x", expect!["int x; «x» := 1; write x"]);
        check_definitions("write $0x; x := 1", expect!["write x; x := 1"]);
    }

    #[test]
    fn a_claim_leads_to_its_block_and_variables() {
        check_definitions(
            "x := 1; x := 2 // RDexit(2) = {(x,$01)}",
            expect!["«x := 1»; x := 2 // RDexit(2) = {(x,1)}"],
        );
        check_definitions("x := 1; x := x // LVexit(1) = {$0x}", expect!["«x» := 1; «x» := x // LVexit(1) = {x}"]);
    }

    #[test]
    fn occurrences_have_roles() {
        check_occurrences(
            "program x(x, y); var x : int; x := $0x+X; write \"x\" // LVexit(1) = {x} or x",
            expect![[
                r#"program x(«x Declaration», y); var «x Declaration» : int; «x Write» := «x Read»+X; write "x" // LVexit(1) = {«x Claim»} or x"#
            ]],
        );
        check_occurrences("ﬁn := 1; write $0fin", expect!["«ﬁn Write» := 1; write «fin Read»"]);
        check_occurrences(
            "$0done := 1; while done > 0 do skip done",
            expect!["«done Write» := 1; while «done Read» > 0 do skip done"],
        );
        check_occurrences("x := $01", expect!["x := 1"]);
    }

    #[test]
    fn a_half_typed_line_has_them_too() {
        check_occurrences(
            "x := 1\nx := $0x +\nskip",
            expect![[r#"
            «x Write» := 1
            «x Write» := «x Read» +
            skip"#]],
        );
        check_definitions(
            "x := 1\ny := $0x +\nskip",
            expect![[r#"
            «x» := 1
            y := x +
            skip"#]],
        );
    }
}
