//! The graph that is laid out: boxes, and the places where edges start and end without one.

use crate::picture::figure::Figure;
use crate::picture::node::{Link, LinkKind};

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
    /// It only keeps its ends in their places, like that from a call to the block after it.
    pub is_hidden: bool,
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

    pub fn is_after_call(&self) -> bool {
        self.figure().and_then(|figure| figure.node).is_some_and(|node| node.first().is_after_call)
    }

    /// The head of its loop, if it is a latch.
    pub fn head(&self) -> Option<usize> {
        if let Role::Latch { head } = self.role { Some(head) } else { None }
    }
}

impl Edge {
    pub fn plain(to: usize) -> Edge {
        Edge {
            to,
            kind: LinkKind::Plain,
            is_dead: false,
            is_hidden: false,
            side: Side::Bottom,
            leaves: None,
            carries_target: false,
        }
    }

    pub fn hidden(to: usize) -> Edge {
        Edge { is_hidden: true, ..Edge::plain(to) }
    }
}
