use serde_json::json;

use super::{Effect, Execution, RunOptions, inputs_json};
use crate::program::Program;
use crate::testing::generate::{Constructs, VARIABLES};
use crate::testing::inline::inlined;
use crate::testing::procedures::{self, Recursion};
use crate::testing::run::{Ending, final_value};
use crate::testing::spell::Spelling;
use crate::testing::{parse, seeds, worked};

/// What it writes, then its state or its error. `set` is like `x=1 A=1,2 default=0`.
fn run(text: &str, set: &str, input: &str) -> String {
    let program = parse(text);
    assert!(!program.has_errors(), "{text}");
    let (default, start_values): (Vec<_>, _) =
        set.split_whitespace().filter_map(|pair| pair.split_once('=')).partition(|(name, _)| *name == "default");
    let options = RunOptions { start_values, default: default.first().map(|(_, value)| *value), max_steps: None };
    let mut execution = match Execution::new(&program, options) {
        Ok(execution) => execution,
        Err(refusal) => return refusal,
    };
    let (mut words, mut shown) = (input.split_whitespace(), String::new());
    while execution.next_block().is_some() {
        match execution.step(|| words.next().map(str::to_owned)) {
            Ok(Effect::Wrote(line)) => shown += &format!("{line} | "),
            Ok(_) => {}
            Err(stop) => return format!("{shown}{stop}"),
        }
    }
    shown + &execution.state().iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn inputs_are_what_some_path_reads_before_assigning() {
    let program = parse("read n; if p > n then x := 1 else skip; y := 2; write x + y");
    assert_eq!(inputs_json(&program), json!({ "variables": ["p", "x"], "reads": true }));
    assert_eq!(inputs_json(&parse("")), json!({ "variables": [], "reads": false }));
    let program = parse("B[0] := ?; write A[i]");
    assert_eq!(inputs_json(&program), json!({ "variables": ["i"], "arrays": ["A"], "reads": true }));
    let program = parse("proc p(val a, res r) is var t; r := a+g+t end; call p(x, y); write y");
    assert_eq!(inputs_json(&program), json!({ "variables": ["g", "x"], "reads": false }));
    assert_eq!(inputs_json(&parse("f(a, b) { return f(a, 1) }"))["variables"], json!(["a", "b"]));
}

#[test]
fn jumps_lead_where_they_say() {
    assert_eq!(run(worked::LIVE_WITH_GOTO, "N=5 c=0", ""), "4 | N=5 a=6 b=3 c=4");
    let odd_ones = "i := 0; while true do (i := i+1; if i > 5 then break fi; if i%2 = 0 then continue fi; write i)";
    assert_eq!(run(odd_ones, "", ""), "1 | 3 | 5 | i=6");
    assert_eq!(run("i := 0; repeat i := i+1; continue; i := 9 until i = 3; halt; i := 0", "", ""), "i=3");
    assert_eq!(run("goto Out; x := 1; Out:", "", ""), "");
}

#[test]
fn a_false_assertion_or_assumption_stops_the_run() {
    assert_eq!(run("assume x > 0; assert x > 1", "x=2", ""), "x=2");
    assert_eq!(run("assume x > 0; assert x > 1", "x=1", ""), "the assertion does not hold, in block 2");
    assert_eq!(run("assume x > 0; assert x > 1", "x=0", ""), "the assumption does not hold, in block 1");
}

#[test]
fn each_question_mark_takes_a_word_of_the_input() {
    assert_eq!(run("while ? do write ? - ?", "", "7 5 3 0"), "2 | ");
    assert_eq!(run("x := ?", "", ""), "`?` found no more input, in block 1");
}

#[test]
fn arrays_have_elements_within_their_size() {
    assert_eq!(run("int A[3]; A[2] := A[0] + A[1]; read B[-4]", "A=1,2", "9"), "A[0]=1 A[1]=2 A[2]=3 B[-4]=9");
    assert_eq!(
        run("int[3] A; A[3] := 0", "", ""),
        "there is no `A[3]`: `A` has 3 elements, counted from 0, in block 1"
    );
    assert_eq!(run("int A[1]; write A[0]", "A=1,2", ""), "there is no `A[1]`: `A` has 1 element, counted from 0");
    assert_eq!(run("write A[7]", "A[7]=1", ""), "1 | A[7]=1");
    assert_eq!(run("write A[7]", "A=1", ""), "`A[7]` is read before it has a value, in block 1");
    assert_eq!(run("y := A[x] + x", "default=2", ""), "A[2]=2 x=2 y=4");
    assert_eq!(run("write x", "x=1,2", ""), "the value of `x` must be an integer, not `1,2`");
}

#[test]
fn several_arguments_are_written_on_one_line() {
    assert_eq!(run("print(\"x is\", x, 'and', -x)", "x=1", ""), "x is 1 and -1 | x=1");
}

#[test]
fn an_error_that_c_would_avoid_says_so() {
    assert_eq!(
        run("x := 0; if x != 0 && 10/x > 1 then skip", "", ""),
        "division by zero, in block 2; unlike in C, both sides of `and` and `or` are always evaluated"
    );
    assert_eq!(run("x := 0; if x = 0 && 10/x > 1 then skip", "", ""), "division by zero, in block 2");
}

#[test]
fn parameters_pass_by_value_and_by_result() {
    assert_eq!(run(worked::FIBONACCI, "x=10", ""), "x=10 y=55");
    assert_eq!(run(worked::STATIC_SCOPE, "", ""), "1 | x=1");
    assert_eq!(run("proc p(res a, b) is a := 1; b := 2 end; p(x, x)", "", ""), "x=2");
    assert_eq!(
        run("proc p(res a) is write a end; x := 1; p(x)", "", ""),
        "`a` is read before it has a value, in block 2"
    );
    assert_eq!(run("proc p(res a) is skip end; x := 1; p(x)", "", ""), "");
}

#[test]
fn each_call_has_its_own_locals() {
    let text = "f(n) { int A[1]; A[0] = n; if (n > 0) f(n-1); write A[0]; return n; } main() { var n; n = input; return f(n); }";
    assert_eq!(run(text, "", "2"), "0 | 1 | 2 | 2 | n=2");
    assert_eq!(run("fac(n) { var r; if (n = 0) return 1; r = fac(n-1); return r*n; }", "n=3", ""), "6 | n=3 r=2");
    assert_eq!(
        run("f() { if (false) return 1; } x = f()", "", ""),
        "`f` has ended without returning a value, in block 6"
    );
}

#[test]
fn calls_nest_100000_deep_and_no_deeper() {
    let text = "proc p(n) is if n > 1 then p(n-1) end; p(x)";
    assert_eq!(run(text, "x=100000", ""), "x=100000");
    assert!(run(text, "x=100001", "").starts_with("calls are nested deeper than the limit of 100,000"));
}

#[test]
fn a_program_runs_as_its_inlined_form_does() {
    for seed in seeds(150) {
        let statements = procedures::program(seed, 14, Constructs::random(seed), Recursion::None);
        let flat = inlined(&statements);
        let behaviour = |program: &Program, steps, origin_of: &dyn Fn(usize) -> usize| {
            let (mut path, mut output) = (Vec::new(), Vec::new());
            let (ending, machine) = crate::testing::run::run(
                program,
                seed,
                steps,
                |block, _| path.push(origin_of(block)),
                |_, effect, _| {
                    output.extend(matches!(effect, Effect::Wrote(_)).then(|| effect.clone()));
                },
            );
            path.dedup();
            let value = |name| program.find_variable(name).map(|variable| final_value(&machine, variable));
            (ending, path, output, VARIABLES.map(value))
        };
        let text = Spelling::PLAIN.print(&statements);
        let original = behaviour(&parse(&text), 300, &|block| block);
        if original.0 == Ending::Finished {
            let copy = behaviour(&parse(&Spelling::PLAIN.print(&flat.statements)), 1500, &|block| flat.origins[block]);
            assert_eq!((&original.0, &original.1, &original.2), (&copy.0, &copy.1, &copy.2), "{text}");
            assert!(original.3.iter().zip(&copy.3).all(|(was, is)| is.is_none() || was == is), "{text}");
        }
    }
}
