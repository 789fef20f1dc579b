//! The graph of basic blocks as JSON.

use serde_json::{Value, json};

use super::Style;
use super::node::Node;
use super::scene::Scene;
use crate::program::Program;

/// `[{"name": "B1", "labels": ["1", "2"], "successors": ["B2"]}, …]`.
pub fn basic_blocks_json(program: &Program) -> Value {
    let style = Style { is_plain: true, has_basic_blocks: true, ..Style::default() };
    let scene = Scene::new(program, style, |_| Vec::new());
    let describe = |node: &Node| {
        let labels: Vec<_> = node.members.iter().map(|member| member.label.to_string()).collect();
        let successors: Vec<_> = node.successors().into_iter().map(|(block, _)| scene.name(block)).collect();
        json!({ "name": node.name, "labels": labels, "successors": successors })
    };
    scene.nodes.iter().map(describe).collect()
}
