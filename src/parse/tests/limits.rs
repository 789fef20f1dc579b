use crate::ide::diagnostics::Code;
use crate::parse::MAX_TEXT_BYTES;
use crate::testing::{all_diagnostics, on_large_stack, parse};
use crate::text::Span;

fn errors(text: &str) -> Vec<Code> {
    let diagnostics = all_diagnostics(&parse(text));
    diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity == crate::settings::Severity::Error)
        .map(|error| error.code)
        .collect()
}

#[test]
fn a_thousand_is_allowed_and_one_more_is_not() {
    let shapes: [fn(usize) -> String; 9] = [
        |n| "while x > 0 do ".repeat(n) + "skip",
        |n| "while x > 0 do (x := x-1; ".repeat(n) + &")".repeat(n),
        |n| "if x > 0 then skip else ".repeat(n) + "skip",
        |n| "begin skip; ".repeat(n) + &"end ".repeat(n),
        |n| "(".repeat(n) + &")".repeat(n),
        |n| format!("x := {}a{}", "(".repeat(n), ")".repeat(n)),
        |n| format!("x := a{}", "+a".repeat(n)),
        |n| format!("x := {}a", "-".repeat(n)),
        |n| format!("if {}true then skip", "not ".repeat(n)),
    ];
    on_large_stack(move || {
        for shape in shapes {
            assert_eq!(errors(&shape(1000)), [], "{}", shape(2));
            assert_eq!(errors(&shape(1001)), [Code::Limit], "{}", shape(2));
            assert_eq!(errors(&shape(50_000)), [Code::Limit], "{}", shape(2));
        }
    });
}

#[test]
fn a_literal_has_at_most_4096_bits() {
    // 2^4096 is about 1.04e1233.
    assert_eq!(errors(&format!("x := 0010{}", "0".repeat(1232))), []);
    assert_eq!(errors(&format!("x := 11{}", "0".repeat(1232))), [Code::Limit]);
    assert_eq!(errors(&format!("x := {}", "9".repeat(1_000_000))), [Code::Limit]);
    assert_eq!(errors("[skip]999999999; skip; [skip]1000000000"), [Code::Limit]);
}

#[test]
fn an_edit_can_cross_the_size_limit_and_come_back() {
    let mut program = parse(&format!("x := 1 //{}", " ".repeat(MAX_TEXT_BYTES - 9)));
    assert!(!program.has_errors());
    program.edit(Span::at(0), "x");
    assert_eq!(all_diagnostics(&program)[0].code, Code::Limit);
    program.edit(Span::new(0, 1), "");
    assert_eq!((program.has_errors(), program.graph().blocks.len()), (false, 1));
}
