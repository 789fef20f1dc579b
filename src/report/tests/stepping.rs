//! One step of the iterations on the flow graph.

use expect_test::expect;
use serde_json::{Value, json};

use crate::facts::Tables;
use crate::picture::{Coverage, Style, draw};
use crate::settings::TableOptions;
use crate::testing::parse;
use crate::testing::worked::{AVAILABLE, BRANCH_CONSTANTS};
use crate::working::draw_step;

fn step(text: &str, request: Value) -> (String, Value) {
    let (program, options) = (parse(text), TableOptions::default());
    let request = serde_json::from_value(request).unwrap();
    let (picture, summary) = draw_step(&Tables::new(&program, &options), request, Coverage::Around(0)).unwrap();
    (picture.text, serde_json::to_value(summary).unwrap())
}

#[test]
fn step_zero_has_the_start_values() {
    let (svg, summary) = step(AVAILABLE, json!({ "analysis": "ae", "strategy": "worklist", "step": 0 }));
    assert_eq!(svg.matches("{a+b, a*b, a+1}").count(), 10);
    assert!(!svg.contains("visited") && !svg.contains("changed"));
    assert_eq!([&summary["visited"], &summary["changed"]], [&json!(null), &json!([])]);
    assert_eq!(summary["worklist"], json!(["1", "2", "3", "4", "5"]));
}

#[test]
fn a_step_shows_its_block_and_its_changes() {
    let (svg, summary) = step(AVAILABLE, json!({ "analysis": "ae", "strategy": "worklist", "step": 5 }));
    let description = "AEentry(5) and AEexit(5) change. The worklist gets 3.\n\
        AEentry(5) = AEexit(4) = ∅; it was {a+b, a*b, a+1}\n\
        AEexit(5) = AEentry(5) ∪ {a+b} = ∅ ∪ {a+b} = {a+b}; it was {a+b, a*b, a+1}";
    let expected = json!({ "step": 5, "steps": 7, "description": description, "visited": "5", "changed": ["5"], "worklist": ["3"] });
    assert_eq!(summary, expected);
    assert_eq!([svg.matches("visited").count(), svg.matches("changed").count()], [1, 2]);

    let (svg, summary) = step(AVAILABLE, json!({ "analysis": "ae", "step": 9 }));
    assert!(summary["description"].as_str().unwrap().starts_with(
        "Pass 2. AEentry(4) changes.
"
    ));
    assert_eq!(summary["worklist"], json!(null));
    assert_eq!(svg.matches("changed").count(), 1);
}

#[test]
fn a_step_past_the_end_shows_the_facts_of_the_table() {
    let texts = |svg: &str| svg.split('>').filter_map(|rest| Some(rest.split_once('<')?.0)).collect::<String>();
    for text in [AVAILABLE, BRANCH_CONSTANTS] {
        for name in crate::testing::analysis_names() {
            let (svg, summary) = step(text, json!({ "analysis": name, "step": 1000 }));
            assert_eq!(summary["step"], summary["steps"]);
            let (program, options) = (parse(text), TableOptions::default());
            let tables = Tables::new(&program, &options);
            let table = draw(&tables, &tables.analyses(&[name]).unwrap(), Style::default());
            assert!(texts(&svg).contains(&format!("{}entry", name.to_uppercase())));
            assert_eq!(texts(&svg), texts(&table.text));
        }
    }
}

#[test]
fn a_step_greys_what_its_own_facts_have_not_reached() {
    let text = "k := 1; if k = 1 then p := 2 else p := 3";
    let grey = |analysis, number| {
        let (svg, _) = step(text, json!({ "analysis": analysis, "step": number }));
        svg.split('"').filter(|class| class.starts_with("block") && class.contains("unreachable")).count()
    };
    assert_eq!([grey("rd", 0), grey("rd", 1000)], [0, 0]);
    assert_eq!([grey("cp", 1), grey("cp", 1000)], [3, 1]);
}

#[test]
fn a_step_shows_each_widening_and_narrowing() {
    let text = "x := 1; while x <= 100 do x := x+1";
    let description = |number| step(text, json!({ "analysis": "interval", "step": number })).1["description"].take();
    expect![[r#"
        INTERVALentry(2) and INTERVALexit(2) change.
        INTERVALentry(2) = its old value ∇ (INTERVALexit(1) ⊔ INTERVALexit(3)) = {x=[1,1]} ∇ ({x=[1,1]} ⊔ {x=[2,2]}) = {x=[1,1]} ∇ {x=[1,2]} = {x=[1,∞]}; it was {x=[1,1]}
        INTERVALexit(2) = INTERVALentry(2) = {x=[1,∞]}; it was {x=[1,1]}
        widening of x: [1,1] ∇ [1,2] = [1,∞]
        INTERVALentry(2) and INTERVALexit(2) change. This is the solution.
        INTERVALentry(2) = its old value Δ (INTERVALexit(1) ⊔ INTERVALexit(3)) = {x=[1,∞]} Δ ({x=[1,1]} ⊔ {x=[2,101]}) = {x=[1,∞]} Δ {x=[1,101]} = {x=[1,101]}; it was {x=[1,∞]}
        INTERVALexit(2) = INTERVALentry(2) = {x=[1,101]}; it was {x=[1,∞]}
        narrowing of x: [1,∞] Δ [1,101] = [1,101]
    "#]].assert_eq(&[4, 7].map(|number| format!("{}\n", description(number).as_str().unwrap())).concat());
}

#[test]
fn with_a_syntax_error_no_step_is_the_solution() {
    for analysis in ["ae", "cp"] {
        for strategy in ["round-robin", "worklist"] {
            let request = json!({ "analysis": analysis, "strategy": strategy, "step": 1000 });
            let last = step("x := a+b; y := ", request.clone()).1["description"].to_string();
            assert!(last.contains("the program has errors") && !last.contains("is the solution"), "{last}");
            assert!(!super::working("x := a+b; y := ", request).unwrap().contains("solution"));
        }
    }
}
