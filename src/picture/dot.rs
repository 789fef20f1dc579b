//! The graph in the language of Graphviz. A block's name is its label, and that of a basic block is like `B2`.

use super::scene::{Link, Node, Scene};

const GREY: &str = "color=gray60, fontcolor=gray60";

pub fn render(scene: &Scene) -> String {
    let mut dot = "digraph flow {\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n".to_owned();
    dot.extend(scene.nodes.iter().map(node));
    if let Some(init) = scene.init() {
        dot += &format!("  start [shape=point];\n  start -> {init};\n");
    }
    if scene.nodes.iter().flat_map(|node| &node.links).any(|link| link.to.is_none()) {
        dot += "  stop [shape=point, peripheries=2];\n";
    }
    for node in &scene.nodes {
        dot.extend(node.links.iter().map(|link| edge(scene, node, link)));
    }
    dot + "}\n"
}

fn node(node: &Node) -> String {
    let escaped = |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let label = format!("label=\"{}\"", node.lines().iter().map(escaped).collect::<Vec<_>>().join("\\n"));
    let looks =
        [Some(label.as_str()), node.ends_in_test().then_some("style=rounded"), node.is_unreachable().then_some(GREY)];
    format!("  {}{};\n", node.name, attributes(&looks))
}

fn edge(scene: &Scene, from: &Node, link: &Link) -> String {
    let to = link.to.map_or_else(|| "stop".to_owned(), |block| scene.name(block));
    let label = link.kind.word().map(|word| format!("label=\"{word}\""));
    let looks = [label.as_deref(), link.is_dead.then_some("style=dashed"), link.is_dead.then_some(GREY)];
    format!("  {} -> {to}{};\n", from.name, attributes(&looks))
}

fn attributes(looks: &[Option<&str>]) -> String {
    let set: Vec<_> = looks.iter().flatten().copied().collect();
    if set.is_empty() { String::new() } else { format!(" [{}]", set.join(", ")) }
}
