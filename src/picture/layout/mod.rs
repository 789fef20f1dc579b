//! Places for the boxes and routes for the edges, of any flow.
//!
//! Boxes stand in *rows* and on *columns*. An edge runs down a column that it has to itself, and changes column only
//! between two rows, where no box is. So it cannot run through a box or its notes, however tangled the flow.
//!
//! | step | decides |
//! |---|---|
//! | [`chart`] | the vertices and edges |
//! | [`order`] | which edges lead back, and an order in which all others lead onwards |
//! | [`sides`] | by which side of its box each edge leaves |
//! | [`grid`] | the row and the column of each vertex |
//! | [`packing`] | the x of each column |
//! | [`routing`] | the y of each row, and the routes |
//!
//! General libraries for layered graphs search for an order with few crossings. For 300 blocks that takes longer than
//! a keystroke, and one edit can rearrange the picture. Here the text decides the order, and an `if` or a `while`
//! always has the shape that it has in a textbook.

mod chart;
mod grid;
mod order;
mod packing;
mod routing;
mod sides;
mod skyline;
#[cfg(test)]
mod tests;

use super::figure::{Columns, Figure};
use super::route::Route;
use super::scene::Scene;

const MARGIN: i64 = 16;

#[derive(Default)]
pub struct Layout<'a> {
    /// In text order.
    pub figures: Vec<Figure<'a>>,
    pub routes: Vec<Route>,
    pub width: i64,
    pub height: i64,
}

impl<'a> Layout<'a> {
    pub fn new(scene: &'a Scene, columns: Columns) -> Layout<'a> {
        let mut vertices = order::ordered(chart::vertices(scene, columns));
        sides::choose(&mut vertices);
        let grid = grid::Grid::new(&vertices);
        let (xs, width) = packing::pack(&grid.columns);
        let (routes, height) = routing::route(&mut vertices, &grid, &xs);
        let mut figures: Vec<_> = vertices.into_iter().filter_map(chart::Vertex::into_figure).collect();
        figures.sort_by_key(|figure| figure.node.map(|node| node.first().block));
        let mut layout = Layout { figures, routes, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
        layout.shift(MARGIN, MARGIN);
        layout
    }

    fn shift(&mut self, right: i64, down: i64) {
        let tops = self.figures.iter_mut().map(|figure| &mut figure.top);
        for point in tops.chain(self.routes.iter_mut().flat_map(|route| &mut route.points)) {
            *point = (point.0 + right, point.1 + down);
        }
    }
}
