//! The graph in the language of Graphviz. A block's name is its label, and that of a basic block is like `B2`.

use super::node::{Link, Node};
use super::palette;
use super::scene::Scene;

const GREY: &str = "color=gray60, fontcolor=gray60";
const FRAME: &str = "fontname=monospace; style=rounded; color=gray60";

pub fn render(scene: &Scene) -> String {
    let mut dot = "digraph flow {\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n".to_owned();
    for (index, (procedure, nodes)) in scene.sections().enumerate() {
        let Some(name) = procedure else {
            dot.extend(nodes.iter().map(node));
            continue;
        };
        dot += &format!("  subgraph cluster_{index} {{\n    label=\"{}\"; labeljust=l; {FRAME};\n", escaped(name));
        dot.extend(nodes.iter().map(|inside| format!("  {}", node(inside))));
        dot += "  }\n";
    }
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
    let label = format!("label=\"{}\"", node.lines().iter().map(|line| escaped(line)).collect::<Vec<_>>().join("\\n"));
    let looks =
        [Some(label.as_str()), node.ends_in_test().then_some("style=rounded"), node.is_unreachable().then_some(GREY)];
    format!("  {}{};\n", node.name, attributes(&looks))
}

fn edge(scene: &Scene, from: &Node, link: &Link) -> String {
    let to = link.to.map_or_else(|| "stop".to_owned(), |block| scene.name(block));
    let label = link.kind.word().map(|word| format!("label=\"{word}\""));
    let colour = palette::of_link(link.kind, false);
    let is_coloured = link.kind.is_interprocedural() && !link.is_dead;
    let colour = is_coloured.then(|| format!("color=\"{colour}\", fontcolor=\"{colour}\""));
    let looks =
        [label.as_deref(), colour.as_deref(), link.is_dead.then_some("style=dashed"), link.is_dead.then_some(GREY)];
    format!("  {} -> {to}{};\n", from.name, attributes(&looks))
}

fn attributes(looks: &[Option<&str>]) -> String {
    let set: Vec<_> = looks.iter().flatten().copied().collect();
    if set.is_empty() { String::new() } else { format!(" [{}]", set.join(", ")) }
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
