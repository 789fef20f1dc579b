//! Go to definition, references and highlights.

use super::links::{Link, link_at, links_like};
use super::mentions::{Mention, Role, all_mentions, mention_at};
use crate::analysis::{Definition, ReachingDefinitions};
use crate::claims::claims;
use crate::dataflow::Solution;
use crate::program::Program;
use crate::settings::DefinitionsAtStart;
use crate::syntax::Variable;
use crate::text::Span;

/// For a variable that is read, the definitions that reach it; its declaration stands for its start value. In
/// an exercise, all of them. For a label in a claim, the block. For a call or a jump, where it leads.
pub fn definitions(program: &Program, offset: u32) -> Vec<Span> {
    let Some(mention) = mention_at(program, offset) else {
        let declaration = link_at(program, offset).and_then(|link| link.declaration);
        return declaration.or_else(|| labelled_block(program, offset)).into_iter().collect();
    };
    let reaching = match (mention.role, mention.block, mention.variable(program)) {
        (Role::Write | Role::Declaration, ..) => return vec![mention.span],
        (Role::Read, Some(block), Some(variable)) if !program.is_exercise() => {
            Some(reaching_definitions(program, variable, block))
        }
        _ => None,
    };
    let is_wanted = |other: &Mention| match (other.role, other.block, &reaching) {
        (Role::Declaration, entry, Some((blocks, start_reaches))) => {
            *start_reaches || entry.is_some_and(|entry| blocks.binary_search(&entry).is_ok())
        }
        (Role::Write, Some(block), Some((blocks, _))) => blocks.binary_search(&block).is_ok(),
        (role, ..) => matches!(role, Role::Write | Role::Declaration),
    };
    occurrences(program, offset).into_iter().filter(is_wanted).map(|definition| definition.span).collect()
}

/// All mentions of the variable, procedure or target under the cursor, in text order: its references, and with their
/// roles its highlights.
pub fn occurrences(program: &Program, offset: u32) -> Vec<Mention> {
    if let Some(identity) = mention_at(program, offset).map(|mention| mention.identity(program)) {
        let mut mentions = all_mentions(program);
        mentions.retain(|mention| mention.identity(program) == identity);
        return mentions;
    }
    let links = link_at(program, offset).map(|link| links_like(program, link)).unwrap_or_default();
    let role = |link: &Link| if link.is_declaration() { Role::Declaration } else { Role::Read };
    links.iter().map(|link| Mention { span: link.span, role: role(link), block: None, scope: link.scope }).collect()
}

/// The blocks whose definitions reach a block's entry, in text order, and whether `(x,?)` does.
pub(super) fn reaching_definitions(program: &Program, variable: Variable, block: usize) -> (Vec<usize>, bool) {
    let entry = Solution::new(program, ReachingDefinitions(DefinitionsAtStart::All)).facts(block).entry;
    let reaching = entry.get(variable).cloned().unwrap_or_default();
    let blocks = &program.graph().blocks;
    let sites = (0..blocks.len()).filter(|site| reaching.contains(Definition::At(blocks[*site].id)));
    (sites.collect(), reaching.contains(Definition::Initial))
}

fn labelled_block(program: &Program, offset: u32) -> Option<Span> {
    let mut labels = claims(program.syntax()).into_iter().flat_map(|claim| claim.labels);
    let (label, _) = labels.find(|(_, span)| span.touches(Span::at(offset)))?;
    Some(program.graph().blocks[program.find_label(label)?].code_span())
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
    fn jumps_and_calls_lead_to_what_they_name() {
        check_definitions("L: L := 1; goto $0L", expect!["«L»: L := 1; goto L"]);
        check_definitions("[skip]7; if ? goto $07", expect!["[skip]«7»; if ? goto 7"]);
        check_definitions(
            "proc p() is skip end; p := 1; call $0p()",
            expect!["proc «p»() is skip end; p := 1; call p()"],
        );
        check_occurrences(
            "proc p() is L: goto L end; $0L: goto L; goto M; M:",
            expect!["proc p() is L: goto L end; «L Declaration»: goto «L Read»; goto M; M:"],
        );
        check_occurrences(
            "int f(int a); int $0f(int a) { return f(a); } f = f(1)",
            expect!["int «f Read»(int a); int «f Declaration»(int a) { return «f Read»(a); } f = «f Read»(1)"],
        );
    }

    #[test]
    fn definitions_reach_through_calls_and_past_stores() {
        check_definitions(
            "proc p(val x) is write $0x end; x := 1; p(x)",
            expect!["proc p(val «x») is write x end; x := 1; p(x)"],
        );
        check_definitions(
            "proc p(res r) is g := 2; r := 1 end; g := 1; p(x); write $0g+x",
            expect!["proc p(res r) is «g» := 2; r := 1 end; g := 1; p(x); write g+x"],
        );
        check_definitions(
            "proc p(res r) is r := 1 end; x := 0; p(x); write $0x",
            expect!["proc p(res r) is r := 1 end; x := 0; p(«x»); write x"],
        );
        check_definitions("A[0] := 1; A[1] := 2; write $0A[0]", expect!["«A»[0] := 1; «A»[1] := 2; write A[0]"]);
    }

    #[test]
    fn a_name_means_the_variable_of_its_scope() {
        check_occurrences(
            "proc p(val $0x, res y) is y := x end; x := 1; call p(x, x) // LVexit(1) = {x}",
            expect![
                "proc p(val «x Declaration», res y) is y := «x Read» end; x := 1; call p(x, x) // LVexit(1) = {«x Claim»}"
            ],
        );
        check_occurrences(
            "proc p(val x, res y) is y := x end; $0x := 1; call p(x, x) // LVexit(1) = {x}",
            expect![
                "proc p(val x, res y) is y := x end; «x Write» := 1; call p(«x Read», «x Write») // LVexit(1) = {x}"
            ],
        );
        check_occurrences(
            "int A[2]; $0A[0] := A[1]; read A[0]",
            expect!["int «A Declaration»[2]; «A Write»[0] := «A Read»[1]; read «A Write»[0]"],
        );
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
