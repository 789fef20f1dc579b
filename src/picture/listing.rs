//! The graph as text: the textbook's `init`, `final` and `flow`, and then each node with its successors.

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::node::{Link, LinkKind, Node};
use super::scene::Scene;
use crate::flow::Call;

const COLUMNS: usize = 100;
/// One long block must not push all the successors far to the right.
const WIDEST_ALIGNED: usize = 40;

/// The widths of the columns.
struct Widths {
    name: usize,
    label: usize,
    code: usize,
}

pub fn render(scene: &Scene) -> String {
    let graph = scene.program.graph();
    let mut text = format!("init  = {}\n", graph.init().map_or_else(|| "none".to_owned(), |init| scene.name(init)));
    text += &set("final = ", scene.finals().into_iter());
    text += &set("flow  = ", scene.nodes.iter().flat_map(|node| pairs(scene, node)));
    if !graph.calls.is_empty() {
        text += &set("inter-flow = ", inter_flow(scene).into_iter());
    }
    if scene.is_partial() {
        text += &format!("(only {} of {} blocks are shown)\n", scene.shown.len(), graph.blocks.len());
    }

    let members = || scene.nodes.iter().flat_map(|node| &node.members);
    let names = scene.nodes.iter().filter(|node| node.is_basic_block).map(|node| node.name.len() + 2);
    let widths = Widths {
        name: names.max().unwrap_or(0),
        label: members().map(|member| member.label.to_string().len()).max().unwrap_or(0),
        code: members().map(|member| member.code.width()).filter(|width| *width <= WIDEST_ALIGNED).max().unwrap_or(0),
    };
    for (procedure, nodes) in scene.sections() {
        text.push('\n');
        match procedure {
            Some(name) => text += &format!("procedure {name}\n"),
            None if !graph.procedures.is_empty() => text += "main program\n",
            None => {}
        }
        text.extend(nodes.iter().map(|node| lines(scene, node, &widths)));
    }
    text
}

fn lines(scene: &Scene, node: &Node, widths: &Widths) -> String {
    let mut text = String::new();
    for (index, member) in node.members.iter().enumerate() {
        let name = if index == 0 && node.is_basic_block { &node.name } else { "" };
        text += &format!("{name:0$}{2:1$}  {3}", widths.name, widths.label, member.label, member.code);
        if index + 1 == node.members.len() {
            let padding = " ".repeat(widths.code.saturating_sub(member.code.width()));
            text += format!("{padding}  {}", successors(scene, node)).trim_end();
        }
        text.push('\n');
    }
    for note in node.notes.above.iter().chain(&node.notes.below) {
        text += &format!("{}    {}\n", " ".repeat(widths.name + widths.label), note.text);
    }
    text
}

/// The part of `flow` that starts at a node. A call or a return has a semicolon.
fn pairs(scene: &Scene, node: &Node) -> Vec<String> {
    let pair = |(to, kind): (usize, LinkKind)| {
        format!("({}{}{})", node.name, if kind.is_interprocedural() { ';' } else { ',' }, scene.name(to))
    };
    node.successors().into_iter().map(pair).collect()
}

/// For each call that is shown.
fn inter_flow(scene: &Scene) -> Vec<String> {
    let ending_in: FxHashMap<_, _> = scene.nodes.iter().map(|node| (node.last().block, &node.name)).collect();
    let tuple = |call: &Call| {
        let exit = ending_in.get(&call.exit).map_or_else(|| scene.name(call.exit), |name| name.to_string());
        Some(format!("({},{},{exit},{})", ending_in.get(&call.call)?, scene.name(call.entry), scene.name(call.after)))
    };
    scene.program.graph().calls.iter().filter_map(tuple).collect()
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
