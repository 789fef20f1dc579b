//! The graph as a Mermaid flowchart. Block 3 is named `b3`.

use super::scene::{Link, Node, Scene};

pub fn render(scene: &Scene) -> String {
    let mut chart = "flowchart TD\n".to_owned();
    chart.extend(scene.nodes.iter().map(node));
    if let Some(init) = scene.node(0) {
        chart += &format!("  start((start)) --> b{}\n", init.label);
    }
    chart.extend(scene.nodes.iter().flat_map(|node| scene.links_from(node)).map(edge));
    if scene.nodes.iter().any(|node| node.is_unreachable) {
        chart += "  classDef unreachable fill:none,stroke:#999,color:#999\n";
    }
    chart
}

fn node(node: &Node) -> String {
    let text = node.lines().iter().map(|line| escaped(line)).collect::<Vec<_>>().join("<br>");
    let (open, close) = if node.is_test { ("{{", "}}") } else { ("[", "]") };
    let class = if node.is_unreachable { ":::unreachable" } else { "" };
    format!("  b{}{open}\"{text}\"{close}{class}\n", node.label)
}

fn edge(link: Link) -> String {
    let arrow = if link.is_dead { "-.->" } else { "-->" };
    let outcome = link.outcome.map(|outcome| format!("|{outcome}|")).unwrap_or_default();
    let to = link.to.map_or_else(|| "stop(((end)))".to_owned(), |label| format!("b{label}"));
    format!("  b{} {arrow}{outcome} {to}\n", link.from)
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
