//! Gives each vertex a row and a column, and each edge a column to run down.
//!
//! The columns form a tree: an edge that leaves a box sideways opens a new one beside it. Where edges meet, their target
//! returns to the column from which they parted, if nothing else is on it.
//!
//! Above each row is its *channel*, in which edges change column. A latch is in a channel, and takes no row.

use std::ops::RangeInclusive;

use super::vertex::{Edge, Role, Side, Vertex};
use crate::picture::figure::{SMALL_FONT, text_width};
use crate::picture::node::LinkKind;

/// Between an edge and what it passes.
pub const CLEARANCE: i64 = 20;
/// Room for `true` or `false` on an edge that leaves a test sideways.
const LABELLED_STUB: i64 = 44;

#[derive(Default)]
pub struct Grid {
    /// A column comes after its parent.
    pub columns: Vec<Column>,
    /// For each vertex.
    pub cells: Vec<Cell>,
    /// For each vertex, the edges that lead to it.
    pub arrivals: Vec<Vec<Wire>>,
}

/// For a latch: the row below its channel, and the column that leads up to its head.
#[derive(Clone, Copy)]
pub struct Cell {
    pub row: usize,
    pub column: usize,
}

/// An edge on its way down.
#[derive(Clone, Copy)]
pub struct Wire {
    pub from: usize,
    pub edge: Edge,
    pub column: usize,
    /// That of its source.
    pub row: usize,
    /// The row above which it leaves its column, once that is known.
    pub channel: usize,
}

#[derive(Default)]
pub struct Column {
    pub parent: usize,
    pub is_on_left: bool,
    /// It is the right branch of a fork, whose left branch is the column before it.
    pub is_twin: bool,
    pub contents: Vec<Content>,
    depth: usize,
    /// The edges on it that have not arrived yet.
    wires: usize,
    /// The vertex that those lead to.
    target: usize,
    /// The first row below everything on it.
    free_row: usize,
    has_vertex: bool,
    /// Its children on the right, the nearest last, without those that are over.
    on_right: Vec<usize>,
}

/// A box or a line on a column, and how far it reaches to either side.
pub struct Content {
    /// Slot 2r is the channel above row r, and slot 2r+1 is the row.
    pub slots: RangeInclusive<usize>,
    pub left: i64,
    pub right: i64,
}

impl Grid {
    pub fn new(vertices: &[Vertex]) -> Grid {
        let arrivals = vec![Vec::new(); vertices.len()];
        let mut grid = Grid { columns: vec![Column::default()], cells: Vec::new(), arrivals };
        // For the whole picture and each loop that is still open: the column back up, and the first row below it.
        let (mut lanes, mut bottoms) = (Vec::new(), vec![0]);
        let mut below_loop = vec![0; vertices.len()];

        for (position, vertex) in vertices.iter().enumerate() {
            let mut least_row = if matches!(vertex.role, Role::End) { bottoms[0] } else { 0 };
            for wire in &grid.arrivals[position] {
                let below_loops = wire.edge.leaves.map_or(0, |latch| below_loop[latch]);
                least_row = least_row.max(wire.row + 1).max(below_loops);
            }
            let (cell, bottom) = if let Role::Latch { head } = vertex.role {
                let cell = grid.place_latch(position, head, lanes.pop().unwrap_or_default(), least_row);
                below_loop[position] = cell.row.max(bottoms.pop().unwrap_or_default());
                (cell, below_loop[position])
            } else {
                let cell = grid.place(position, vertices, least_row);
                if vertex.is_head {
                    lanes.push(grid.open_column(cell.column, Side::Left));
                    bottoms.push(0);
                }
                grid.depart(position, vertex, cell);
                (cell, cell.row + 1)
            };
            grid.cells.push(cell);
            if let Some(innermost) = bottoms.last_mut() {
                *innermost = bottom.max(*innermost);
            }
        }
        grid
    }

    fn place(&mut self, position: usize, vertices: &[Vertex], least_row: usize) -> Cell {
        self.free_columns(position);
        let vertex = &vertices[position];
        // What no path reaches must not displace what one does.
        let mut wires = self.arrivals[position].clone();
        wires.retain(|wire| vertices[wire.from].is_connected == vertex.is_connected);
        let (column, least_row) = match wires[..] {
            [] => self.place_unconnected(&vertices[..position]),
            [only] if only.edge.carries_target => (only.column, least_row),
            [.., latest] => {
                let parting = self.parting_column(&wires);
                (if self.columns[parting].wires == 0 { parting } else { latest.column }, least_row)
            }
        };
        let row = least_row.max(self.columns[column].free_row);
        self.arrive(position, |_| row);
        let (left, right) = reach(vertex);
        self.occupy(column, 2 * row..=2 * row, 0, 0);
        self.occupy(column, 2 * row + 1..=2 * row + 1, left, right);
        let own = &mut self.columns[column];
        (own.free_row, own.has_vertex) = (row + 1, true);
        // An arrow that ends in the open must have nothing below it.
        own.wires += usize::from(vertex.stop.is_some());
        Cell { row, column }
    }

    /// The column and the row beside the vertex before it, where it cannot be taken for that one's successor.
    fn place_unconnected(&mut self, earlier: &[Vertex]) -> (usize, usize) {
        let Some(previous) = earlier.iter().rposition(|vertex| vertex.head().is_none()) else { return (0, 0) };
        let Cell { row, column } = self.cells[previous];
        let is_row_taken = row == 0 || earlier[previous].edges.iter().any(|edge| edge.side == Side::Right);
        (self.open_column(column, Side::Right), row + usize::from(is_row_taken))
    }

    fn place_latch(&mut self, position: usize, head: usize, lane: usize, row: usize) -> Cell {
        self.free_columns(position);
        // An edge that leaves to the left is on the side of the lane already, and turns back at once.
        self.arrive(position, |wire| if wire.edge.side == Side::Left { wire.row + 1 } else { row });
        self.occupy(lane, 2 * self.cells[head].row + 1..=2 * row, 0, 0);
        Cell { row, column: lane }
    }

    /// The lowest column of the tree below which all the edges to a vertex start.
    fn parting_column(&self, wires: &[Wire]) -> usize {
        let common_ancestor = |mut first: usize, mut second: usize| {
            while first != second {
                let deeper =
                    if self.columns[first].depth > self.columns[second].depth { &mut first } else { &mut second };
                *deeper = self.columns[*deeper].parent;
            }
            first
        };
        wires.iter().map(|wire| self.cells[wire.from].column).reduce(common_ancestor).unwrap_or(0)
    }

    fn free_columns(&mut self, position: usize) {
        for wire in &self.arrivals[position] {
            self.columns[wire.column].wires -= 1;
        }
    }

    fn arrive(&mut self, position: usize, channel: impl Fn(&Wire) -> usize) {
        for wire in &mut self.arrivals[position] {
            wire.channel = channel(wire);
            let column = &mut self.columns[wire.column];
            column.contents.push(Content { slots: 2 * wire.row + 1..=2 * wire.channel, left: 0, right: 0 });
            column.free_row = column.free_row.max(wire.channel);
        }
    }

    fn depart(&mut self, from: usize, vertex: &Vertex, cell: Cell) {
        let mut edges = vertex.edges.clone();
        edges.sort_by_key(|edge| edge.side != Side::Left);
        let is_fork = edges.len() == 2 && edges.iter().all(|edge| edge.side != Side::Bottom);
        for edge in edges {
            let column = match edge.side {
                Side::Bottom => cell.column,
                Side::Left => self.open_column(cell.column, Side::Left),
                Side::Right => {
                    self.lane_to(edge.to, cell.column).unwrap_or_else(|| self.open_column(cell.column, Side::Right))
                }
            };
            let own = &mut self.columns[column];
            (own.wires, own.target) = (own.wires + 1, edge.to);
            own.is_twin |= is_fork && edge.side == Side::Right;
            self.arrivals[edge.to].push(Wire { from, edge, column, row: cell.row, channel: 0 });
        }
    }

    /// The next column on the right, if it is only a line to `target`, which another edge can join.
    fn lane_to(&mut self, target: usize, parent: usize) -> Option<usize> {
        while let Some(&nearest) = self.columns[parent].on_right.last() {
            let column = &self.columns[nearest];
            if column.has_vertex || column.wires > 0 {
                return (!column.has_vertex && column.target == target).then_some(nearest);
            }
            self.columns[parent].on_right.pop();
        }
        None
    }

    fn open_column(&mut self, parent: usize, side: Side) -> usize {
        let (index, depth, is_on_left) = (self.columns.len(), self.columns[parent].depth + 1, side == Side::Left);
        self.columns.push(Column { parent, is_on_left, depth, ..Column::default() });
        self.columns[parent].on_right.extend((!is_on_left).then_some(index));
        index
    }

    fn occupy(&mut self, column: usize, slots: RangeInclusive<usize>, left: i64, right: i64) {
        self.columns[column].contents.push(Content { slots, left, right });
    }
}

/// How far a vertex reaches to the left and the right, with the words on its edges.
fn reach(vertex: &Vertex) -> (i64, i64) {
    let Some(figure) = vertex.figure() else { return (0, 0) };
    let (mut left, mut right) = (figure.half_width, figure.right);
    let room_for_word = |kind: LinkKind| kind.word().map_or(0, |word| text_width(word.len() + 1, SMALL_FONT));
    if vertex.is_after_call() {
        left = left.max(room_for_word(LinkKind::Return));
    }
    let stub = figure.half_width + LABELLED_STUB - CLEARANCE;
    for edge in &vertex.edges {
        match edge.side {
            Side::Bottom => left = left.max(room_for_word(edge.kind)),
            Side::Left => left = left.max(stub),
            Side::Right => right = right.max(stub),
        }
    }
    (left, right)
}
