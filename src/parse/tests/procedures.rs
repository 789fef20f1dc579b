use super::reading;
use crate::program::{Program, Results};
use crate::syntax::Variable;
use crate::testing::generate::Constructs;
use crate::testing::procedures::{self, Recursion};
use crate::testing::spell::Spelling;
use crate::testing::{flow_of, parse, worked};

#[track_caller]
fn check_flow(texts: &[&str], flow: &str) {
    for text in texts {
        let program = parse(text);
        assert!(!program.has_errors(), "{text}");
        let init = program.graph().init().map(|init| program.graph().blocks[init].label);
        assert_eq!(format!("init {} {}", init.unwrap_or(0), flow_of(&program)), flow, "{text}");
    }
}

/// A local has its procedure's name before it.
fn qualified(program: &Program, variables: impl IntoIterator<Item = Variable>) -> String {
    let owner =
        |variable| program.terms().owner(variable).map(|owner| format!("{}.", program.graph().procedures[owner].name));
    let names =
        variables.into_iter().map(|variable| owner(variable).unwrap_or_default() + program.terms().name(variable));
    names.collect::<Vec<_>>().join(" ")
}

/// For each block, what it defines and what it uses.
fn effects(text: &str) -> Vec<String> {
    let program = parse(text);
    assert!(!program.has_errors(), "{text}");
    let describe = |block: &crate::flow::PlacedBlock| {
        let uses = block.uses(program.terms()).map(|(variable, _)| variable);
        format!("{}<{}", qualified(&program, block.defs().map(|def| def.variable)), qualified(&program, uses))
    };
    program.graph().blocks.iter().map(describe).collect()
}

#[test]
fn the_textbooks_example_has_its_flow_and_inter_flow() {
    check_flow(
        &[worked::FIBONACCI],
        "init 9 (1,2) (2,3) (2,4) (3,8) (4;1) (5,6) (6;1) (7,8) (8;5) (8;7) (8;10) (9;1) final 10",
    );
    let program = parse(worked::FIBONACCI);
    let calls = program.graph().calls.iter().map(|call| [call.call, call.entry, call.exit, call.after]);
    let labels: Vec<_> = calls.map(|blocks| blocks.map(|block| program.graph().blocks[block].label)).collect();
    assert_eq!(labels, [[4, 1, 8, 5], [6, 1, 8, 7], [9, 1, 8, 10]]);
    check_flow(&[worked::TWO_CONTEXTS], "init 5 (3,1) (1,4) (4;6) (4;8) (5;3) (6,7) (7;3) (8,2) final 2");
}

#[test]
fn a_body_is_any_group_and_a_label_has_any_spelling() {
    check_flow(
        &[
            "proc p(val x) is skip end; call p(1)",
            "PROCEDURE p(x) IS (skip); p(1)",
            "begin proc p(x) is begin skip end; call p(1) end",
            "begin proc p(x) is { skip } end call p(1) end",
            "program proc p is skip end; call p() end",
            "proc p(x) is\n  skip\ncall p(1)",
            "void p(int x);\nvoid p(int x)\n{\n  skip;\n}\np (1);",
            "p(x) { return; } p(1)",
            "proc p() is[1] [skip]2 end[3]; [call p()] [4,5]",
            "proc p() is₁ [skip]₂ end₃; [call p()]⁴₅",
            "proc p() is1 [skip]2 end3; [call p()]4,5",
            "proc p() is^{1} [skip]^2 end^{3}; [call p()]_{5}^{4}",
            "1: proc p() is\n2:   skip\n3: end\n4,5: call p()",
        ],
        "init 4 (1,2) (2,3) (3;5) (4;1) final 5",
    );
}

#[test]
fn an_end_goes_to_the_procedure_unless_the_layout_spares_it() {
    check_flow(&["proc p() is if ? then skip end; p()"], "init 5 (1,2) (2,3) (2,4) (3,4) (4;6) (5;1) final 6");
    check_flow(&["proc p() is\n  skip\nwhile ? do\n  p()\nend"], "init 4 (1,2) (2,3) (3;6) (4,5) (5;1) (6,4) final 4");
}

#[test]
fn jumps_stay_in_their_procedure() {
    check_flow(
        &["proc p() is goto L; halt; L: end; goto L; L: proc q() is L: end; p()"],
        "init 5 (1,2) (2,4) (4;9) (5,8) (6,7) (8;1) final 3 9",
    );
    check_flow(
        &["f(n) { if (n > 0) return f(n-1); return 0; } return f(2)"],
        "init 7 (1,2) (2,3) (2,5) (3;1) (4,6) (5,6) (6;4) (6;8) (7;1) final 8",
    );
}

#[test]
fn without_a_main_statement_a_procedure_is_the_program() {
    let lone = "proc p(val i, j res k) is { k := i*j; skip }";
    check_flow(&[lone, "main() { var k; k = input; return k; }"], "init 1 (1,2) final 2");
    let program = parse(lone);
    assert_eq!(program.results(), Results::Only(vec![program.terms().find_variable("k").unwrap()]));
    check_flow(&["int g = 1; void f() {} int main() { f(); }"], "init 1 (1,4) (2,3) (3;5) (4;2) final 5");
    // Its calls need an entry and an exit.
    check_flow(&["main() { if (?) main(); }"], "init 1 (1,2) (2,3) (2,5) (3;1) (4,5) (5;4) final 5");
}

#[test]
fn each_local_is_a_variable_of_its_own() {
    assert_eq!(
        effects("proc p(val x, res y, z) is var t; t := x+g; y := t end; p(x+t, y, y)"),
        ["p.x<", "p.t<p.x g", "p.y<p.t", "<p.y p.z", "<x t", "y y<"]
    );
    assert_eq!(
        effects("f(a) { int b = f(a); if (input) return b; return f(input); } A[i] = f(input)"),
        ["f.a<", "<f.a", "f.b<", "<", "f.return<f.b", "<", "f.return<", "<f.return", "<input", "A<i"]
    );
    let program = parse(worked::STATIC_SCOPE);
    let visible =
        |scope| qualified(&program, program.variables().into_iter().filter(|x| program.is_visible(*x, scope)));
    assert_eq!([None, Some(0), Some(1)].map(visible), ["x", "x", "hide.x"]);
}

#[test]
fn the_words_of_procedures_are_not_reserved() {
    let text = "proc := call; call := is + val; void := res; end1 := proc";
    assert_eq!(reading(&parse(text)), "proc:=call; call:=is+val; void:=res; end1:=proc");
    assert_eq!(effects("proc p(val, res) is end[1] := val end; p(1, 2)")[..2], ["p.val p.res<", "end<p.val"]);
}

#[test]
fn every_spelling_of_a_random_program_reads_the_same() {
    for seed in 0..400 {
        let statements = procedures::program(seed, 4 + seed as usize % 16, Constructs::random(seed), Recursion::Mutual);
        let text = Spelling::random(seed).print(&statements);
        let (plain, spelled) = (parse(&Spelling::PLAIN.print(&statements)), parse(&text));
        assert!(!spelled.has_errors() && !spelled.root().summary.has_guesses, "{text}");
        assert_eq!((reading(&spelled), flow_of(&spelled)), (reading(&plain), flow_of(&plain)), "{text}");
    }
}
