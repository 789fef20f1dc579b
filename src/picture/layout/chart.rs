//! The graph that is laid out: the nodes of the scene, its gaps, and the places where edges start and end without a box.

use std::ops::Range;

use crate::picture::figure::{Columns, Figure};
use crate::picture::scene::{Link, LinkKind, Node, Scene};
use crate::picture::window::gaps;
use crate::syntax::Action;

pub struct Vertex<'a> {
    pub role: Role<'a>,
    pub edges: Vec<Edge>,
    /// The short arrow below a `halt` or a `return`, which spares it an edge to the bottom of the picture.
    pub stop: Option<Link>,
    pub is_head: bool,
    /// A path from the start leads to it.
    pub is_connected: bool,
}

pub enum Role<'a> {
    Start,
    Box(Figure<'a>),
    /// The bottom of a loop. Its back edges meet here, and go up to its head as one.
    Latch {
        head: usize,
    },
    End,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: usize,
    pub kind: LinkKind,
    pub is_dead: bool,
    pub side: Side,
    /// The latch of the outermost loop that it leaves.
    pub leaves: Option<usize>,
    /// It is the only way to its target, but for those from unconnected vertices. The target stands where it comes down.
    pub carries_target: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Bottom,
    Left,
    Right,
}

/// In text order, from the start to the end.
pub fn vertices<'a>(scene: &'a Scene, columns: Columns) -> Vec<Vertex<'a>> {
    let graph = scene.program.graph();
    let mut pieces: Vec<_> = scene.nodes.iter().map(Piece::Shown).collect();
    pieces.extend(gaps(scene.program, &scene.shown).into_iter().map(Piece::Gap));
    pieces.sort_by_key(Piece::first_block);

    let mut vertices = vec![Vertex::new(Role::Start)];
    let mut vertex_of = vec![0; graph.blocks.len()];
    for piece in &pieces {
        match piece {
            Piece::Shown(node) => {
                node.members.iter().for_each(|member| vertex_of[member.block] = vertices.len());
                vertices.push(Vertex::new(Role::Box(Figure::of_node(node, columns))));
            }
            Piece::Gap(blocks) => {
                vertex_of[blocks.clone()].fill(vertices.len());
                vertices.push(Vertex::new(Role::Box(Figure::of_gap(blocks.len()))));
            }
        }
    }

    let end = vertices.len();
    vertices[0].edges.extend(graph.init().map(|init| Edge::plain(vertex_of[init])));
    for piece in &pieces {
        let from = vertex_of[piece.first_block()];
        vertices[from].edges = match piece {
            Piece::Shown(node) if stops(scene, node) => {
                vertices[from].stop = Some(node.links[0]);
                Vec::new()
            }
            Piece::Shown(node) => {
                let edges = node.links.iter().map(|link| (link, link.to.map_or(end, |block| vertex_of[block])));
                edges.map(|(link, to)| Edge { kind: link.kind, is_dead: link.is_dead, ..Edge::plain(to) }).collect()
            }
            Piece::Gap(blocks) => {
                let edges = blocks.clone().flat_map(|block| graph.edges_from(block));
                let mut targets: Vec<_> = edges.map(|edge| vertex_of[edge.to]).filter(|to| *to != from).collect();
                targets.extend(graph.exits.iter().any(|(block, _)| blocks.contains(block)).then_some(end));
                targets.sort_unstable();
                targets.dedup();
                targets.into_iter().map(Edge::plain).collect()
            }
        };
    }
    if vertices.iter().flat_map(|vertex| &vertex.edges).any(|edge| edge.to == end) {
        vertices.push(Vertex::new(Role::End));
    }
    vertices
}

enum Piece<'a> {
    Shown(&'a Node),
    Gap(Range<usize>),
}

impl Piece<'_> {
    fn first_block(&self) -> usize {
        match self {
            Piece::Shown(node) => node.first().block,
            Piece::Gap(blocks) => blocks.start,
        }
    }
}

fn stops(scene: &Scene, node: &Node) -> bool {
    let action = scene.program.graph().blocks[node.last().block].action;
    [Action::Halt, Action::Return].contains(&action) && node.links[0].to.is_none()
}

impl<'a> Vertex<'a> {
    pub fn new(role: Role<'a>) -> Vertex<'a> {
        Vertex { role, edges: Vec::new(), stop: None, is_head: false, is_connected: false }
    }

    pub fn figure(&self) -> Option<&Figure<'a>> {
        if let Role::Box(figure) = &self.role { Some(figure) } else { None }
    }

    pub fn into_figure(self) -> Option<Figure<'a>> {
        if let Role::Box(figure) = self.role { Some(figure) } else { None }
    }

    /// The head of its loop, if it is a latch.
    pub fn head(&self) -> Option<usize> {
        if let Role::Latch { head } = self.role { Some(head) } else { None }
    }
}

impl Edge {
    fn plain(to: usize) -> Edge {
        Edge { to, kind: LinkKind::Plain, is_dead: false, side: Side::Bottom, leaves: None, carries_target: false }
    }
}
