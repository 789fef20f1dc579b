//! The graph as text: the textbook's `init`, `final` and `flow`, and then each block with its successors.

use unicode_width::UnicodeWidthStr;

use super::scene::{Link, Node, Scene};

const COLUMNS: usize = 100;
/// One long block must not push all the successors far to the right.
const WIDEST_ALIGNED: usize = 40;

pub fn render(scene: &Scene) -> String {
    let graph = scene.program.graph();
    let label = |block: usize| graph.blocks[block].label.to_string();
    let is_shown = |block: &usize| scene.node(*block).is_some();
    let pairs = graph.flow().into_iter().filter(|(from, _)| is_shown(from));
    let mut text = format!("init  = {}\n", graph.init().map_or_else(|| "none".to_owned(), label));
    text += &set("final = ", graph.finals().into_iter().map(label));
    text += &set("flow  = ", pairs.map(|(from, to)| format!("({},{})", label(from), label(to))));
    if scene.is_partial() {
        text += &format!("(only {} of {} blocks are shown)\n", scene.nodes.len(), graph.blocks.len());
    }
    if !scene.nodes.is_empty() {
        text.push('\n');
    }

    let label_width = scene.nodes.iter().map(|node| node.label.to_string().len()).max().unwrap_or(0);
    let widths = scene.nodes.iter().map(|node| node.code.width()).filter(|width| *width <= WIDEST_ALIGNED);
    let code_width = widths.max().unwrap_or(0);
    for node in &scene.nodes {
        let padding = " ".repeat(code_width.saturating_sub(node.code.width()));
        text += &format!("{:label_width$}  {}{padding}  {}\n", node.label, node.code, successors(scene, node));
        for note in node.notes.above.iter().chain(&node.notes.below) {
            text += &format!("{:label_width$}    {}\n", "", note.text);
        }
    }
    text
}

fn successors(scene: &Scene, node: &Node) -> String {
    let successor = |link: &Link| {
        let to = link.to.map_or_else(|| "end".to_owned(), |label| label.to_string());
        match link.outcome {
            None => format!("→ {to}"),
            Some(outcome) if link.is_dead && !node.is_unreachable => format!("{outcome} → {to} (never)"),
            Some(outcome) => format!("{outcome} → {to}"),
        }
    };
    let all = scene.links_from(node).iter().map(successor).collect::<Vec<_>>().join(", ");
    if node.is_unreachable { all + "  (unreachable)" } else { all }
}

fn set(start: &str, elements: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for element in elements {
        match lines.last_mut() {
            Some(line) if start.len() + line.len() + element.len() + 4 <= COLUMNS => line.extend([", ", &element]),
            _ => lines.push(element),
        }
    }
    if lines.is_empty() {
        return format!("{start}∅\n");
    }
    format!("{start}{{{}}}\n", lines.join(&format!(",\n {}", " ".repeat(start.len()))))
}
