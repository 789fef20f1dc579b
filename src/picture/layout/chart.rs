//! Splits the scene into *charts*, which are laid out one by one: the main program, and each procedure that is shown.

use std::ops::Range;

use super::vertex::{Edge, Role, Vertex};
use crate::flow::Graph;
use crate::picture::figure::{Columns, Figure};
use crate::picture::node::{Link, LinkKind, Node};
use crate::picture::scene::Scene;
use crate::picture::window::gaps;
use crate::syntax::{Action, Sequel};

pub struct Chart<'a> {
    /// `None` for the main program, whose gaps also hold the procedures that are not shown.
    pub procedure: Option<usize>,
    /// In text order, from the start to the end.
    pub vertices: Vec<Vertex<'a>>,
}

enum Piece<'a> {
    Shown(&'a Node),
    Gap(Range<usize>),
}

/// Finds the edges of one chart.
struct Linker<'a> {
    graph: &'a Graph,
    /// For each block: its chart, and its vertex there.
    places: &'a [(Option<usize>, usize)],
    procedure: Option<usize>,
    /// The vertex at which the program ends. That at which a procedure returns comes after it.
    end: usize,
}

pub fn charts<'a>(scene: &'a Scene, columns: Columns) -> Vec<Chart<'a>> {
    let graph = scene.program.graph();
    let chart_of = |piece: &Piece| {
        let is_own_chart = |index: &usize| {
            graph.procedures[*index].entry.is_some() && scene.shows_any_of(&graph.procedures[*index].blocks)
        };
        graph.procedure_of(piece.first_block()).filter(is_own_chart)
    };
    let mut pieces: Vec<_> = scene.nodes.iter().map(Piece::Shown).collect();
    pieces.extend(gaps(scene.program, &scene.shown).into_iter().map(Piece::Gap));
    pieces.sort_by_cached_key(|piece| (chart_of(piece), piece.first_block()));
    let groups: Vec<_> = pieces.chunk_by(|one, other| chart_of(one) == chart_of(other)).collect();

    let mut places = vec![(None, 0); graph.blocks.len()];
    for (index, piece) in groups.iter().flat_map(|group| group.iter().enumerate()) {
        let place = (chart_of(piece), index + 1);
        match piece {
            Piece::Shown(node) => node.members.iter().for_each(|member| places[member.block] = place),
            Piece::Gap(blocks) => places[blocks.clone()].fill(place),
        }
    }
    let chart = |group: &[Piece<'a>]| {
        let linker = Linker { graph, places: &places, procedure: chart_of(&group[0]), end: group.len() + 1 };
        linker.chart(group, columns)
    };
    groups.into_iter().map(chart).collect()
}

impl Linker<'_> {
    fn chart<'a>(&self, pieces: &[Piece<'a>], columns: Columns) -> Chart<'a> {
        let start = match self.procedure {
            Some(_) => Some(Edge::hidden(1)),
            None => self.graph.init().and_then(|init| self.vertex_of(init)).map(Edge::plain),
        };
        let mut vertices = vec![Vertex { edges: Vec::from_iter(start), ..Vertex::new(Role::Start) }];
        for piece in pieces {
            vertices.push(match piece {
                Piece::Shown(node) => self.of_node(node, columns),
                Piece::Gap(blocks) => self.of_gap(blocks),
            });
        }
        // Only an end that an edge leads to becomes a vertex.
        for end in [self.end, self.end + 1] {
            let (index, mut is_used) = (vertices.len(), false);
            for edge in vertices.iter_mut().flat_map(|vertex| &mut vertex.edges).filter(|edge| edge.to == end) {
                (edge.to, is_used) = (index, true);
            }
            vertices.extend(is_used.then(|| Vertex::new(Role::End)));
        }
        Chart { procedure: self.procedure, vertices }
    }

    fn of_node<'a>(&self, node: &'a Node, columns: Columns) -> Vertex<'a> {
        let mut vertex = Vertex::new(Role::Box(Figure::of_node(node, columns)));
        let last = node.last().block;
        let action = self.graph.blocks[last].action;
        let edge = |link: &Link| Edge { kind: link.kind, is_dead: link.is_dead, ..Edge::plain(self.target(link.to)) };
        if action == Action::ProcedureExit {
            vertex.edges.push(Edge::hidden(self.end + 1));
        } else if action == Action::Call {
            vertex.edges.push(Edge { kind: LinkKind::Call, ..Edge::hidden(self.target(Some(last + 1))) });
        } else if [Action::Halt, Action::Return, Action::AfterCall(Sequel::WriteAndHalt)].contains(&action) {
            vertex.stop = node.links.first().copied();
        } else {
            vertex.edges.extend(node.links.iter().map(edge));
        }
        vertex
    }

    fn of_gap<'a>(&self, blocks: &Range<usize>) -> Vertex<'a> {
        let mut edges = Vec::new();
        for block in blocks.clone() {
            if self.graph.blocks[block].action == Action::Call && block + 1 == blocks.end {
                edges.push(Edge::hidden(self.target(Some(block + 1))));
            } else if !self.graph.is_interprocedural(block) {
                let leaving = self.graph.edges_from(block).iter().filter(|edge| !blocks.contains(&edge.to));
                edges.extend(leaving.map(|edge| Edge::plain(self.target(Some(edge.to)))));
            }
        }
        if self.graph.exits.iter().any(|(block, _)| blocks.contains(block)) {
            edges.push(Edge::plain(self.end));
        }
        edges.sort_by_key(|edge| edge.to);
        edges.dedup_by_key(|edge| edge.to);
        Vertex { edges, ..Vertex::new(Role::Box(Figure::of_gap(blocks.len()))) }
    }

    fn target(&self, block: Option<usize>) -> usize {
        block.and_then(|block| self.vertex_of(block)).unwrap_or(self.end)
    }

    fn vertex_of(&self, block: usize) -> Option<usize> {
        self.places.get(block).filter(|(chart, _)| *chart == self.procedure).map(|(_, vertex)| *vertex)
    }
}

impl Piece<'_> {
    fn first_block(&self) -> usize {
        match self {
            Piece::Shown(node) => node.first().block,
            Piece::Gap(blocks) => blocks.start,
        }
    }
}
