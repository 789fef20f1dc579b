//! Gives each row its y, and each edge its route.
//!
//! The edges to one vertex come together on a horizontal line in the channel above it, its *bus*. A channel is as high
//! as its buses need.

use rustc_hash::FxHashMap;

use super::grid::{Grid, Wire};
use super::vertex::{Role, Side, Vertex};
use crate::picture::node::LinkKind;
use crate::picture::route::{Route, merge};

/// The length of a plain edge between two boxes.
const GAP: i64 = 24;
/// From a box, or its notes, to the first bus, and from one bus to the next.
pub const TURN: i64 = 14;

pub struct Routing {
    pub routes: Vec<Route>,
    /// For each block of a call, the y at which its edge runs out to the right.
    pub turns: Vec<(usize, i64)>,
    pub height: i64,
}

#[derive(Clone, Default)]
struct Row {
    /// The x of each vertex in it.
    axes: Vec<i64>,
    buses: Vec<Bus>,
    /// The y at which its channel starts, and that of the upper sides of its boxes.
    channel: i64,
    top: i64,
    above: i64,
    height: i64,
}

#[derive(Clone)]
struct Bus {
    left: i64,
    right: i64,
    /// 1 is the highest in its channel.
    level: i64,
}

struct Router<'a> {
    grid: &'a Grid,
    xs: &'a [i64],
    rows: Vec<Row>,
    /// By the vertex that the bus leads to, and its channel.
    levels: FxHashMap<(usize, usize), i64>,
    /// The block, the channel and the level of each of [`Routing::turns`].
    turns: Vec<(usize, usize, i64)>,
}

/// Also puts the figures in their places.
pub fn route(vertices: &mut [Vertex], grid: &Grid, xs: &[i64]) -> Routing {
    let count = grid.cells.iter().map(|cell| cell.row + 1).max().unwrap_or(0);
    let mut router =
        Router { grid, xs, rows: vec![Row::default(); count], levels: FxHashMap::default(), turns: Vec::new() };
    router.measure_rows(vertices);
    router.lay_buses(vertices);
    let height = router.stack_rows();
    for (position, vertex) in vertices.iter_mut().enumerate() {
        if let Role::Box(figure) = &mut vertex.role {
            figure.top = router.top_of(position);
        }
    }
    let mut routes = Vec::new();
    for wires in &grid.arrivals {
        let first = routes.len();
        routes.extend(wires.iter().filter(|wire| !wire.edge.is_hidden).map(|wire| router.route_of(wire, vertices)));
        merge(&mut routes[first..]);
    }
    for (figure, link) in vertices.iter().filter_map(|vertex| vertex.figure().zip(vertex.stop)) {
        let (x, bottom) = (figure.top.0, figure.top.1 + figure.height);
        let route = Route::from((x, bottom), link.kind, link.is_dead);
        routes.push(route.vertically_to(bottom + figure.height_below().max(GAP)));
    }
    let turns = router.turns.iter().map(|&(block, channel, level)| (block, router.y_of_bus(channel, level))).collect();
    Routing { routes, turns, height }
}

impl Router<'_> {
    fn measure_rows(&mut self, vertices: &[Vertex]) {
        for (vertex, cell) in vertices.iter().zip(&self.grid.cells).filter(|(vertex, _)| vertex.head().is_none()) {
            let row = &mut self.rows[cell.row];
            row.axes.push(self.xs[cell.column]);
            if let Some(figure) = vertex.figure() {
                let has_word_below =
                    vertex.edges.iter().any(|edge| edge.side == Side::Bottom && edge.kind.word().is_some());
                let least = if vertex.stop.is_some() {
                    GAP
                } else if has_word_below {
                    TURN / 2
                } else {
                    0
                };
                let below = figure.height_below().max(least);
                row.above = row.above.max(figure.height_above());
                row.height = row.height.max(figure.height + below);
            }
        }
    }

    /// A bus lies below the earlier ones that it overlaps. So an edge has left a column before another comes onto it.
    fn lay_buses(&mut self, vertices: &[Vertex]) {
        for (position, wires) in self.grid.arrivals.iter().enumerate() {
            let mut wires: Vec<_> = wires.iter().collect();
            wires.retain(|wire| !wire.edge.is_hidden && !self.goes_straight_back(wire, vertices));
            wires.sort_by_key(|wire| wire.channel);
            let x = self.x_of(position);
            for wires in wires.chunk_by(|one, other| one.channel == other.channel) {
                let xs = wires.iter().map(|wire| self.xs[wire.column]);
                let (left, right) = (xs.clone().fold(x, i64::min), xs.fold(x, i64::max));
                if left < right {
                    let level = self.rows[wires[0].channel].add_bus(left, right);
                    self.levels.insert((position, wires[0].channel), level);
                }
            }
            self.lay_buses_of_call(position, &vertices[position]);
        }
    }

    fn lay_buses_of_call(&mut self, position: usize, vertex: &Vertex) {
        let Some(node) = vertex.figure().and_then(|figure| figure.node) else { return };
        let (x, row) = (self.x_of(position), self.grid.cells[position].row);
        if vertex.is_after_call() {
            self.turns.push((node.first().block, row, self.rows[row].add_bus(x, i64::MAX)));
        }
        if vertex.edges.iter().any(|edge| edge.kind == LinkKind::Call) {
            self.turns.push((node.last().block, row + 1, self.rows[row + 1].add_bus(x, i64::MAX)));
        }
    }

    /// Gives the height of all.
    fn stack_rows(&mut self) -> i64 {
        let mut y = 0;
        for row in self.rows.iter_mut().skip(1) {
            row.channel = y;
            y += TURN * row.buses.iter().map(|bus| bus.level).max().unwrap_or(0);
            row.top = y + GAP + row.above;
            if !row.axes.is_empty() {
                y = row.top + row.height;
            }
        }
        y
    }

    fn route_of(&self, wire: &Wire, vertices: &[Vertex]) -> Route {
        let (x, top) = self.top_of(wire.from);
        let start = vertices[wire.from].figure().map_or((x, top), |figure| match wire.edge.side {
            Side::Bottom => (x, top + figure.height),
            Side::Left => (x - figure.half_width, top + figure.side_exit()),
            Side::Right => (x + figure.half_width, top + figure.side_exit()),
        });
        let (to, mut route) = (wire.edge.to, Route::from(start, wire.edge.kind, wire.edge.is_dead));
        if !self.goes_straight_back(wire, vertices) {
            route = route.across_to(self.xs[wire.column]);
            if let Some(level) = self.levels.get(&(to, wire.channel)) {
                route = route.vertically_to(self.y_of_bus(wire.channel, *level));
            }
        }
        route = route.across_to(self.x_of(to));
        match vertices[to].head().and_then(|head| vertices[head].figure()) {
            Some(head) => {
                route = route.vertically_to(head.top.1 + head.side_entry()).across_to(head.top.0 - head.half_width);
                Route { is_back: true, ..route }
            }
            None => route.vertically_to(self.top_of(to).1),
        }
    }

    /// A back edge that leaves to the left needs no bus, if nothing stands between its box and the way up.
    fn goes_straight_back(&self, wire: &Wire, vertices: &[Vertex]) -> bool {
        let between = self.x_of(wire.edge.to)..self.x_of(wire.from);
        wire.edge.side == Side::Left
            && vertices[wire.edge.to].head().is_some()
            && !between.is_empty()
            && !self.rows[wire.row].axes.iter().any(|axis| between.contains(axis))
    }

    fn y_of_bus(&self, channel: usize, level: i64) -> i64 {
        self.rows[channel].channel + level * TURN
    }

    fn x_of(&self, position: usize) -> i64 {
        self.xs[self.grid.cells[position].column]
    }

    fn top_of(&self, position: usize) -> (i64, i64) {
        (self.x_of(position), self.rows[self.grid.cells[position].row].top)
    }
}

impl Row {
    fn add_bus(&mut self, left: i64, right: i64) -> i64 {
        let overlapped = self.buses.iter().filter(|bus| bus.left <= right && left <= bus.right);
        let level = 1 + overlapped.map(|bus| bus.level).max().unwrap_or(0);
        self.buses.push(Bus { left, right, level });
        level
    }
}
