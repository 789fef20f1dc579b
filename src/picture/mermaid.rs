//! The graph as a Mermaid flowchart. Block 3 is named `b3`, and basic block 2 is `B2`.

use super::node::{Link, Node};
use super::scene::Scene;

pub fn render(scene: &Scene) -> String {
    let mut chart = "flowchart TD\n".to_owned();
    for (index, (procedure, nodes)) in scene.sections().enumerate() {
        let Some(name) = procedure else {
            chart.extend(nodes.iter().map(node));
            continue;
        };
        chart += &format!("  subgraph p{index}[\"{}\"]\n", escaped(name));
        chart.extend(nodes.iter().map(|inside| format!("  {}", node(inside))));
        chart += "  end\n";
    }
    if let Some(init) = scene.init() {
        chart += &format!("  start((start)) --> {}\n", id(&init));
    }
    for node in &scene.nodes {
        chart.extend(node.links.iter().map(|link| edge(scene, node, link)));
    }
    if scene.nodes.iter().any(Node::is_unreachable) {
        chart += "  classDef unreachable fill:none,stroke:#999,color:#999\n";
    }
    chart
}

fn node(node: &Node) -> String {
    let text = node.lines().iter().map(|line| escaped(line)).collect::<Vec<_>>().join("<br>");
    let (open, close) = if node.ends_in_test() && !node.is_basic_block { ("{{", "}}") } else { ("[", "]") };
    let class = if node.is_unreachable() { ":::unreachable" } else { "" };
    format!("  {}{open}\"{text}\"{close}{class}\n", id(&node.name))
}

fn edge(scene: &Scene, from: &Node, link: &Link) -> String {
    let arrow = match (link.is_dead, link.kind.is_interprocedural()) {
        (true, _) => "-.->",
        (false, true) => "==>",
        (false, false) => "-->",
    };
    let word = link.kind.word().map(|word| format!("|{word}|")).unwrap_or_default();
    let to = link.to.map_or_else(|| "stop(((end)))".to_owned(), |block| id(&scene.name(block)));
    format!("  {} {arrow}{word} {to}\n", id(&from.name))
}

fn id(name: &str) -> String {
    if name.starts_with('B') { name.to_owned() } else { format!("b{name}") }
}

/// Mermaid reads HTML, Markdown, formulas and its own directives inside a label.
fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '"' | '#' | '&' | '<' | '>' | '*' | '_' | '`' | '\\' | '%' | '~' => {
                safe += &format!("#{};", u32::from(character));
            }
            // Even escaped, two in a row would start a formula.
            '$' => safe += "$\u{2060}",
            _ => safe.push(character),
        }
    }
    safe
}
