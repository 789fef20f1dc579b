//! The graph as text: the textbook's `init`, `final` and `flow`, and then each node with its successors.

use unicode_width::UnicodeWidthStr;

use super::scene::{Link, Node, Scene};

const COLUMNS: usize = 100;
/// One long block must not push all the successors far to the right.
const WIDEST_ALIGNED: usize = 40;

pub fn render(scene: &Scene) -> String {
    let graph = scene.program.graph();
    let mut text = format!("init  = {}\n", graph.init().map_or_else(|| "none".to_owned(), |init| scene.name(init)));
    text += &set("final = ", scene.finals().into_iter());
    text += &set("flow  = ", scene.nodes.iter().flat_map(|node| pairs(scene, node)));
    if scene.is_partial() {
        text += &format!("(only {} of {} blocks are shown)\n", scene.shown.len(), graph.blocks.len());
    }
    if !scene.nodes.is_empty() {
        text.push('\n');
    }

    let members = || scene.nodes.iter().flat_map(|node| &node.members);
    let names = scene.nodes.iter().filter(|node| node.is_basic_block).map(|node| node.name.len() + 2);
    let name_width = names.max().unwrap_or(0);
    let label_width = members().map(|member| member.label.to_string().len()).max().unwrap_or(0);
    let widths = members().map(|member| member.code.width()).filter(|width| *width <= WIDEST_ALIGNED);
    let code_width = widths.max().unwrap_or(0);
    for node in &scene.nodes {
        for (index, member) in node.members.iter().enumerate() {
            let name = if index == 0 && node.is_basic_block { &node.name } else { "" };
            text += &format!("{name:name_width$}{:label_width$}  {}", member.label, member.code);
            if index + 1 == node.members.len() {
                let padding = " ".repeat(code_width.saturating_sub(member.code.width()));
                text += &format!("{padding}  {}", successors(scene, node));
            }
            text.push('\n');
        }
        for note in node.notes.above.iter().chain(&node.notes.below) {
            text += &format!("{:1$}    {2}\n", "", name_width + label_width, note.text);
        }
    }
    text
}

/// The part of `flow` that starts at a node.
fn pairs(scene: &Scene, node: &Node) -> Vec<String> {
    node.successors().into_iter().map(|(to, _)| format!("({},{})", node.name, scene.name(to))).collect()
}

fn successors(scene: &Scene, node: &Node) -> String {
    let is_unreachable = node.is_unreachable();
    let successor = |link: &Link| {
        let to = link.to.map_or_else(|| "end".to_owned(), |block| scene.name(block));
        match link.kind.word() {
            None => format!("→ {to}"),
            Some(word) if link.is_dead && !is_unreachable => format!("{word} → {to} (never)"),
            Some(word) => format!("{word} → {to}"),
        }
    };
    let all = node.links.iter().map(successor).collect::<Vec<_>>().join(", ");
    if is_unreachable { all + "  (unreachable)" } else { all }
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
