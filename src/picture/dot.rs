//! The graph in the language of Graphviz. A block's name is its label.

use super::scene::{Link, Node, Scene};

const GREY: &str = "color=gray60, fontcolor=gray60";

pub fn render(scene: &Scene) -> String {
    let mut dot = "digraph flow {\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n".to_owned();
    dot.extend(scene.nodes.iter().map(node));
    if let Some(init) = scene.node(0) {
        dot += &format!("  start [shape=point];\n  start -> {};\n", init.label);
    }
    let links: Vec<_> = scene.nodes.iter().flat_map(|node| scene.links_from(node)).collect();
    if links.iter().any(|link| link.to.is_none()) {
        dot += "  stop [shape=point, peripheries=2];\n";
    }
    dot.extend(links.iter().map(edge));
    dot + "}\n"
}

fn node(node: &Node) -> String {
    let escaped = |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let label = format!("label=\"{}\"", node.lines().iter().map(escaped).collect::<Vec<_>>().join("\\n"));
    let looks = [Some(label.as_str()), node.is_test.then_some("style=rounded"), node.is_unreachable.then_some(GREY)];
    format!("  {}{};\n", node.label, attributes(&looks))
}

fn edge(link: &Link) -> String {
    let to = link.to.map_or_else(|| "stop".to_owned(), |label| label.to_string());
    let label = link.outcome.map(|outcome| format!("label=\"{outcome}\""));
    let looks = [label.as_deref(), link.is_dead.then_some("style=dashed"), link.is_dead.then_some(GREY)];
    format!("  {} -> {to}{};\n", link.from, attributes(&looks))
}

fn attributes(looks: &[Option<&str>]) -> String {
    let set: Vec<_> = looks.iter().flatten().copied().collect();
    if set.is_empty() { String::new() } else { format!(" [{}]", set.join(", ")) }
}
