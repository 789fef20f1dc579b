//! Places for the boxes and routes for the edges, of any flow.
//!
//! Boxes stand in *rows* and on *columns*. An edge runs down a column that it has to itself, and changes column only
//! between two rows, where no box is. So it cannot run through a box or its notes, however tangled the flow.
//!
//! | step | decides |
//! |---|---|
//! | [`chart`] | the vertices and edges of the main program, and of each procedure |
//! | [`order`] | which edges lead back, and an order in which all others lead onwards |
//! | [`sides`] | by which side of its box each edge leaves |
//! | [`grid`] | the row and the column of each vertex |
//! | [`packing`] | the x of each column |
//! | [`routing`] | the y of each row, and the routes |
//! | [`frames`] | where the procedures stand |
//! | [`calls`] | the routes of calls and returns |
//!
//! Libraries for layered graphs, such as graphlay and dagre, search for an order with few crossings. For 300 blocks
//! that takes longer than a keystroke, and one edit can rearrange the picture. Nor do they keep edges out of the notes
//! around a box. Here the text decides the order, and an `if` or a `while` always has the shape that it has in a book.

mod calls;
mod chart;
mod frames;
mod grid;
mod order;
mod packing;
mod routing;
mod sides;
mod skyline;
#[cfg(test)]
mod tests;
mod vertex;

pub use self::frames::Frame;
use self::vertex::Vertex;
use super::figure::{Columns, Figure, Point};
use super::route::Route;
use super::scene::Scene;

const MARGIN: i64 = 16;

#[derive(Default)]
pub struct Layout<'a> {
    /// In text order.
    pub figures: Vec<Figure<'a>>,
    pub routes: Vec<Route>,
    pub frames: Vec<Frame>,
    pub width: i64,
    pub height: i64,
}

/// One chart, laid out on its own.
struct Part<'a> {
    procedure: Option<usize>,
    layout: Layout<'a>,
    /// For each block of a call, the y at which its edge turns: below the first, and above the second.
    turns: Vec<(usize, i64)>,
}

impl<'a> Layout<'a> {
    pub fn new(scene: &'a Scene, columns: Columns) -> Layout<'a> {
        let parts = chart::charts(scene, columns).into_iter().map(Part::new).collect();
        let mut layout = frames::arrange(scene, parts, columns);
        layout.figures.sort_by_key(|figure| figure.node.map(|node| node.first().block));
        layout.shift((MARGIN, MARGIN));
        Layout { width: layout.width + 2 * MARGIN, height: layout.height + 2 * MARGIN, ..layout }
    }

    fn shift(&mut self, (right, down): Point) {
        let tops = self.figures.iter_mut().map(|figure| &mut figure.top);
        let corners = self.frames.iter_mut().map(|frame| &mut frame.corner);
        for point in tops.chain(corners).chain(self.routes.iter_mut().flat_map(|route| &mut route.points)) {
            *point = (point.0 + right, point.1 + down);
        }
    }
}

impl<'a> Part<'a> {
    fn new(chart: chart::Chart<'a>) -> Part<'a> {
        let mut vertices = order::ordered(chart.vertices);
        sides::choose(&mut vertices);
        let grid = grid::Grid::new(&vertices);
        let (xs, width) = packing::pack(&grid.columns);
        let routing::Routing { routes, turns, height } = routing::route(&mut vertices, &grid, &xs);
        let figures = vertices.into_iter().filter_map(Vertex::into_figure).collect();
        Part {
            procedure: chart.procedure,
            layout: Layout { figures, routes, frames: Vec::new(), width, height },
            turns,
        }
    }
}
