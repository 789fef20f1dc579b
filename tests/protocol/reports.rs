//! The `while/` requests that show tables, the working and the graph.

use serde_json::{Value, json};

use crate::client::{BRANCHES, Client, LOOP, each, position, range};
use crate::editors;

fn text(client: &mut Client, method: &str, params: Value) -> String {
    client.ask(method, params)["text"].as_str().unwrap().to_owned()
}

#[test]
fn the_analyses_are_listed_with_or_without_a_document() {
    let mut client = Client::editing(editors::plain(), "skip");
    let all = client.request("while/analyses", json!({})).unwrap();
    let sections = json!(["kill-gen", "equations", "iterations", "basic-blocks", "mop"]);
    let live =
        json!({"name": "lv", "symbol": "LV", "title": "Live variables", "direction": "backward", "sections": sections});
    assert_eq!(all[2], live);
    assert_eq!(client.ask("while/analyses", json!({})), all);
    for analysis in all.as_array().unwrap() {
        let request = json!({"analysis": analysis["name"], "show": analysis["sections"]});
        assert!(!client.ask("while/explain", request)["text"].as_str().unwrap().contains("Not shown"));
    }
}

#[test]
fn analysis_gives_the_textbooks_table() {
    let analysis = Client::editing(editors::plain(), LOOP).ask("while/analysis", json!({"analyses": ["ae"]}));
    assert_eq!((&analysis["init"], &analysis["final"]), (&json!("1"), &json!(["3"])));
    let blocks = analysis["blocks"].as_array().unwrap();
    let exits: Value = blocks.iter().map(|block| block["ae"]["exit"].clone()).collect();
    assert_eq!(exits, json!([["a+b"], ["a+b", "a*b"], ["a+b"], [], ["a+b"]]));
    assert_eq!(blocks[0].get("rd"), None);
}

#[test]
fn table_settings_take_effect_at_once() {
    let mut client = Client::editing(editors::plain(), BRANCHES);
    let w_at_the_end =
        |client: &mut Client| client.ask("while/analysis", json!({}))["blocks"][5]["cp"]["exit"]["w"].take();
    assert_eq!(w_at_the_end(&mut client), json!({"values": ["6"]}));
    client.configure(json!({"tables": {"constants": "flat"}}));
    assert_eq!(w_at_the_end(&mut client), Value::Null);
}

#[test]
fn tables_and_the_working_come_in_the_format_asked_for() {
    let mut client = Client::editing(editors::plain(), LOOP);
    assert!(text(&mut client, "while/table", json!({"analyses": ["ae"]})).contains("{a+b, a*b}"));
    assert!(text(&mut client, "while/table", json!({"format": "latex"})).contains("\\begin{"));
    for method in ["while/table", "while/explain"] {
        let document = text(&mut client, method, json!({"analysis": "ae", "format": "latex", "standalone": true}));
        assert!(document.starts_with("\\documentclass") && document.ends_with("\\end{document}\n"), "{document}");
    }
    let equations = text(&mut client, "while/explain", json!({"analysis": "ae", "show": ["equations"]}));
    assert!(equations.contains("AEexit(2) ∩ AEexit(5)"), "{equations}");
    let iterations = json!({"analysis": "lv", "show": ["iterations"], "strategy": "worklist", "order": "rpo"});
    assert!(text(&mut client, "while/explain", iterations).contains("worklist"));
}

#[test]
fn a_refusal_says_why() {
    let mut client = Client::editing(editors::plain(), LOOP);
    let mut refusal = |method, params| client.try_ask(method, params).unwrap_err()["message"].to_string();
    assert!(refusal("while/explain", json!({"analysis": "ae", "show": ["mop"]})).contains("loop"));
    assert!(refusal("while/analysis", json!({"analyses": ["xy"]})).contains("copies"));
}

#[test]
fn the_graph_says_where_its_blocks_are() {
    let mut client = Client::editing(editors::plain(), LOOP);
    let graph = client.ask("while/graph", json!({"analysis": "ae"}));
    assert_eq!((&graph["version"], &graph["partial"]), (&json!(1), &json!(false)));
    assert_eq!(graph["blocks"][2], json!({"label": "3", "range": range((2, 6), (2, 16))}));
    assert!(graph["text"].as_str().unwrap().contains("class=\"facts"));
    assert!(text(&mut client, "while/graph", json!({"format": "dot"})).starts_with("digraph"));
    let graph = client.ask("while/graph", json!({"basicBlocks": true}));
    assert_eq!(each(graph["blocks"].as_array().unwrap(), "label"), ["1", "1", "3", "4", "4"]);
    assert_eq!(graph["text"].as_str().unwrap().matches("data-label").count(), 3);
}

#[test]
fn a_large_graph_shows_the_part_around_the_cursor() {
    let mut client = Client::editing(editors::plain(), &"read x\n".repeat(3000));
    let graph = client.ask("while/graph", json!({"position": position(1999, 0)}));
    assert_eq!(graph["partial"], true);
    let labels = each(graph["blocks"].as_array().unwrap(), "label");
    assert!(labels.contains(&"2000") && !labels.contains(&"1"), "{labels:?}");
}

#[test]
fn iterations_step_from_the_start_values_to_the_table() {
    let mut client = Client::editing(editors::plain(), LOOP);
    let mut step = |number: &Value| {
        client.ask("while/iterations", json!({"analysis": "ae", "strategy": "worklist", "step": number}))
    };
    let start = step(&json!(0));
    assert_eq!((&start["visited"], &start["worklist"]), (&Value::Null, &json!(["1", "2", "3", "4", "5"])));
    let first = step(&json!(1));
    assert_eq!((&first["visited"], &first["changed"]), (&json!("1"), &json!(["1"])));
    let last = step(&start["steps"]);
    assert_eq!((&last["step"], &last["worklist"], &last["version"]), (&start["steps"], &json!([]), &json!(1)));
}

#[test]
fn tables_and_the_working_fit_the_width_that_is_asked_for() {
    let mut client = Client::editing(editors::plain(), LOOP);
    for method in ["while/table", "while/explain"] {
        let mut widest = |width| {
            let answer = client.ask(method, json!({"analysis": "rd", "width": width}));
            answer["text"].as_str().unwrap().lines().map(|line| line.chars().count()).max().unwrap()
        };
        assert!(widest(Some(0)) < 40 && widest(Some(50)) <= 50 && widest(None) > 80, "{method}");
    }
}
