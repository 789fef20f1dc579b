//! The options line in an editor, and that nothing gives away the answers of an exercise.

use serde_json::{Value, json};

use crate::client::{BRANCHES, Client, LOOP, URI, cursor, each, position, range};
use crate::editors;

const EXERCISE: &str = "// while-analyzer: --exercise\n";
/// As long, so that both files have the same positions.
const NO_EXERCISE: &str = "// an ordinary file, unhidden\n";
/// It has every finding, every hint and every kind of rewrite.
const PROGRAM: &str = "int A[2];
k := 1; d := 7; d := a+b;
if p = 3 then u := 1;
c := d; e := a+b; A[2] := 0; A[p] := 0;
if k = 2 then write k;
if q > 0 then (f := p*q; write f) else (write p*q);
assert k = 1; assert p > 5; write c+e+u+d;
if p > 9 then assert k = 0;
write 1/p; write 1/(k-1)
// AEexit(3) = ∅
// LVexit(3) = ?
// CPexit(1) = {k=1}
";

fn everywhere() -> Vec<Value> {
    let lines = (1..).zip(PROGRAM.lines());
    let columns = lines.flat_map(|(line, text)| (0..text.len() as u32).map(move |column| (line, column)));
    let context = json!({"includeDeclaration": true, "diagnostics": [], "triggerKind": 2});
    let params = |(line, column)| {
        json!({"position": position(line, column), "positions": [position(line, column)], "range": cursor(line, column),
               "context": context, "newName": "renamed"})
    };
    columns.map(params).collect()
}

/// What to send with a request, and what it gives away in an ordinary file. One with no spoilers knows no facts.
fn visit(method: &str) -> (Vec<Value>, &'static [&'static str]) {
    let all = json!({"range": range((0, 0), (99, 0)), "options": {"tabSize": 2, "insertSpaces": true}});
    let analysis = json!({"analysis": "cp", "analyses": ["cp"], "step": 9});
    match method.trim_start_matches("textDocument/") {
        "hover" => (everywhere(), &["Available", "k=1", "Variable", "Expression", "live"]),
        "inlayHint" => (vec![all], &["(=1)", "→", "‹", r#""line":7,"character":12},"label":"✓""#]),
        "definition" => (
            vec![json!({"position": position(4, 5)})],
            &[r#"[{"uri":"URI","range":{"start":{"line":2,"character":16}"#],
        ),
        "documentSymbol" => (vec![all], &["input"]),
        "codeAction" => {
            let on_the_file = json!({"range": cursor(0, 0), "context": {"diagnostics": [], "only": ["source"]}});
            (
                [everywhere(), vec![on_the_file]].concat(),
                &["Fill in", "source.optimize", "source.claims.fill", "refactor"],
            )
        }
        "references" | "documentHighlight" | "prepareRename" | "rename" | "completion" | "signatureHelp" => {
            (everywhere(), &[])
        }
        "selectionRange" => (everywhere(), &[]),
        "semanticTokens/full" | "semanticTokens/range" | "foldingRange" | "formatting" => (vec![all], &[]),
        "while/analysis" => (vec![analysis], &["values"]),
        "while/table" | "while/explain" | "while/iterations" => (vec![analysis], &["k=1"]),
        "while/graph" => (vec![analysis, json!({"format": "text"})], &["k=1", "unreachable", "never"]),
        "while/optimize" => (vec![json!({})], &["summary"]),
        "while/inputs" => (vec![json!({})], &[r#"["a","b","p","q","u"]"#]),
        "while/analyses" | "while/run" | "while/exercise" => (vec![json!({})], &[]),
        _ => panic!("say here what {method} could give away in an exercise"),
    }
}

fn replies(client: &mut Client, method: &str, all_params: &[Value]) -> String {
    let replies = all_params.iter().map(|params| client.try_ask(method, params.clone()).unwrap_or_else(|error| error));
    replies.map(|reply| reply.to_string().replace(URI, "URI")).collect()
}

fn both_files(capabilities: Value) -> [Client; 2] {
    [NO_EXERCISE, EXERCISE].map(|line| Client::editing(capabilities.clone(), &format!("{line}{PROGRAM}")))
}

#[test]
fn no_request_gives_an_answer_away() {
    let table = include_str!("../../src/server/methods.rs").lines().filter(|line| line.contains("=>"));
    let mut methods: Vec<&str> = table.filter_map(|line| line.trim().strip_prefix('"')?.split('"').next()).collect();
    // These two only deliver an action, and have the next test.
    methods.retain(|method| !["codeAction/resolve", "workspace/executeCommand"].contains(method));
    assert!(methods.len() > 20);
    let mut capabilities = editors::plain();
    capabilities["textDocument"]["documentSymbol"] = json!({"hierarchicalDocumentSymbolSupport": true});
    let mut clients = both_files(capabilities);
    for method in methods {
        let (all_params, spoilers) = visit(method);
        let [open, hidden] = clients.each_mut().map(|client| replies(client, method, &all_params));
        assert!(!spoilers.is_empty() || open == hidden, "{method} tells the two apart");
        for spoiler in spoilers {
            assert!(open.contains(spoiler), "{method} never says {spoiler}");
            assert!(!hidden.contains(spoiler), "{method} gives away {spoiler}");
        }
    }
}

#[test]
fn nor_does_an_action_that_was_never_offered() {
    let resolving = json!({"textDocument": {"codeAction": {
        "codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "dataSupport": true, "resolveSupport": {"properties": ["edit"]}
    }}});
    let [mut open, mut hidden] = both_files(resolving);
    let params = json!({"range": cursor(0, 0), "context": {"diagnostics": [], "only": ["source.optimize", "source.claims.fill"]}});
    let actions = open.list("textDocument/codeAction", params);
    assert_eq!(actions.len(), 2);
    for action in actions {
        let has_edits = |client: &mut Client| {
            client.request("codeAction/resolve", action.clone()).unwrap().to_string().contains("newText")
        };
        assert!(has_edits(&mut open) && !has_edits(&mut hidden), "{action}");
    }
}

#[test]
fn no_finding_does_even_if_it_is_switched_on() {
    let [open, hidden] = [NO_EXERCISE, EXERCISE].map(|line| {
        let severity = json!({"possible-division-by-zero": "warning", "dead-assignment": "error"});
        let options = json!({"diagnostics": {"severity": severity}});
        let mut client =
            Client::initialized_with(json!({"capabilities": editors::plain(), "initializationOptions": options}));
        client.open(URI, &format!("{line}{PROGRAM}"));
        client.diagnostics(1)
    });
    let mut codes = each(&open, "code");
    codes.sort_unstable();
    codes.dedup();
    assert!(codes.len() >= 11, "{codes:?}");
    assert_eq!(each(&hidden, "message"), ["`AEexit(3)` is wrong; for the reason, write `why?` after your answer"]);
}

#[test]
fn a_student_gets_ticks_and_can_ask_why() {
    let text = format!("{EXERCISE}{LOOP}\n// AEexit(1) = {{a+b}}\n// AEentry(3) = {{a+b, a*b}}\n// init = ?");
    let last = text.lines().count() as u32 - 1;
    let mut client = Client::editing(editors::plain(), &text);
    let hints = client.list("textDocument/inlayHint", json!({"range": range((0, 0), (99, 0))}));
    assert_eq!(each(&hints, "label"), ["✓", "(1 right, 1 wrong, 1 blank)"]);

    let params = json!({"range": cursor(last - 1, 20), "context": {"diagnostics": [], "only": ["quickfix"]}});
    let actions = client.list("textDocument/codeAction", params);
    assert_eq!(each(&actions, "title"), ["Ask why AEentry(3) is wrong"]);
    let edit = &actions[0]["edit"]["changes"][URI][0];
    client.edit(2, edit["range"].clone(), edit["newText"].as_str().unwrap());
    assert!(each(&client.diagnostics(2), "message")[0].starts_with("`a*b` does not belong"));

    assert!(client.try_ask("while/graph", json!({})).unwrap_err()["message"].to_string().contains("asks for the flow"));
    client.edit(3, range((last, 10), (last, 11)), "1");
    assert_eq!(client.ask("while/graph", json!({}))["exercise"], true);
}

#[test]
fn the_options_line_goes_before_the_settings_and_follows_edits() {
    let mut client = Client::editing(editors::plain(), BRANCHES);
    client.configure(json!({"tables": {"constants": "flat", "liveAtExit": "all"}}));
    let at_the_end = |client: &mut Client| {
        let mut last = client.ask("while/analysis", json!({"analyses": ["cp", "lv"]}))["blocks"][5].take();
        (last["cp"]["exit"]["w"].take(), last["lv"]["exit"] != json!([]))
    };
    assert_eq!(at_the_end(&mut client), (Value::Null, true));
    client.edit(2, cursor(0, 0), "// while-analyzer: --constants branch\n");
    assert_eq!(at_the_end(&mut client), (json!({"values": ["6"]}), true));
    client.edit(3, range((0, 3), (0, 4)), "");
    assert_eq!(at_the_end(&mut client), (Value::Null, true));
}

#[test]
fn renaming_follows_a_variable_into_the_options_line() {
    let mut client = Client::editing(editors::plain(), "// while-analyzer: --live-at-exit y,x\nx := y");
    let edit = client.ask("textDocument/rename", json!({"position": position(1, 0), "newName": "z"}));
    assert_eq!(edit["changes"][URI][0]["range"], range((0, 36), (0, 37)));
}

#[test]
fn a_new_exercise_is_the_command_lines() {
    let mut client = Client::start(editors::plain());
    let params = json!({"analyses": ["lv"], "seed": 7, "blocks": 9, "ask": ["kill-gen"]});
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_while-analyzer"));
    let printed =
        command.args("exercise --random --analysis lv --seed 7 --blocks 9 --ask kill-gen".split(' ')).output();
    assert_eq!(
        client.request("while/exercise", params).unwrap()["text"],
        String::from_utf8(printed.unwrap().stdout).unwrap()
    );
    assert!(client.request("while/exercise", json!({"analyses": ["nope"]})).is_err());
}
