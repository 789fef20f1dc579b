//! Gives the measured [`parts`](super::parts) their places, and routes the edges between them.
//!
//! One unfinished edge is carried down the page. Where two meet, one ends on the other, so the
//! picture grows linearly with the program however deeply it nests.

use super::parts::{Figure, NOTE_LINE, Part, Sequence};

const MARGIN: i64 = 16;
/// The length of a plain edge between two boxes.
const GAP: i64 = 24;
/// From a box, or its notes, to where an edge may turn.
const TURN: i64 = 14;

/// The radius with which an edge turns.
pub const CORNER: i64 = 6;

pub type Point = (i64, i64);

#[derive(Default)]
pub struct Layout<'a> {
    /// With the middle of each one's upper side.
    pub figures: Vec<(Point, &'a Figure<'a>)>,
    pub routes: Vec<Route>,
    pub width: i64,
    pub height: i64,
}

/// An edge, in horizontal and vertical lines.
pub struct Route {
    pub points: Vec<Point>,
    pub outcome: Option<bool>,
    pub is_dead: bool,
    /// Otherwise it ends on another route to the same block.
    pub has_arrow: bool,
}

impl<'a> Layout<'a> {
    pub fn new(program: &'a Sequence<'a>) -> Layout<'a> {
        let mut layout = Layout { width: program.left + program.right + 2 * MARGIN, ..Layout::default() };
        let (mut route, mut y) = (Route::from((MARGIN + program.left, MARGIN), None, false), MARGIN);
        if !program.parts.is_empty() {
            (route, y) = layout.sequence(program, route, y);
            y += GAP;
            layout.finish(route.down_to(y));
        }
        Layout { height: y + MARGIN, ..layout }
    }

    /// Lays it out below `y`, on the axis on which `route` comes down. Gives the route out, and the lowest y used.
    fn sequence(&mut self, sequence: &'a Sequence<'a>, route: Route, y: i64) -> (Route, i64) {
        sequence.parts.iter().fold((route, y), |(route, y), part| self.part(part, route, y))
    }

    fn part(&mut self, part: &'a Part<'a>, route: Route, y: i64) -> (Route, i64) {
        let (Part::Simple(figure) | Part::Guarded { test: figure, .. } | Part::Fork { test: figure, .. }) = part;
        let x = route.end().0;
        let top = y + GAP + notes_height(&figure.above);
        self.finish(route.down_to(top));
        self.figures.push(((x, top), figure));

        let (middle, bottom) = (top + figure.height / 2, top + figure.height);
        let below = bottom + notes_height(&figure.below);
        let leave =
            |from, outcome| Route::from(from, outcome, figure.node.is_some_and(|node| node.never_leaves_by(outcome)));
        let leave_right = |lane| leave((x + figure.half_width, middle), Some(false)).across_to(x + lane);
        match part {
            Part::Simple(_) => (leave((x, bottom), None), below),
            Part::Guarded { body, return_lane, false_lane, .. } => {
                let (through, y) = self.sequence(body, leave((x, bottom), Some(true)), below.max(bottom + TURN / 2));
                let (past, y) = (leave_right(*false_lane), y + TURN);
                let Some(lane) = return_lane else { return self.merge(through, past, (x, y)) };
                self.finish(through.down_to(y).across_to(x - lane).down_to(middle).across_to(x - figure.half_width));
                (past.down_to(y + TURN).across_to(x), y + TURN)
            }
            Part::Fork { branches: [then, otherwise], lanes, .. } => {
                let to_then = leave((x - figure.half_width, middle), Some(true)).across_to(x - lanes[0]);
                let (from_then, then_y) = self.sequence(then, to_then, below);
                let (from_else, else_y) = self.sequence(otherwise, leave_right(lanes[1]), below);
                self.merge(from_then, from_else, (x, then_y.max(else_y) + TURN))
            }
        }
    }

    /// The route that goes on lends the shared line its colour, so it is the plainer of those that can be taken.
    fn merge(&mut self, first: Route, second: Route, (x, y): Point) -> (Route, i64) {
        let mut routes = [first, second].map(|route| route.down_to(y).across_to(x));
        routes.sort_by_key(|route| (route.is_dead, route.outcome.is_some()));
        let [going_on, ending] = routes;
        self.routes.push(ending.down_to(y + CORNER));
        (going_on, y)
    }

    fn finish(&mut self, route: Route) {
        self.routes.push(Route { has_arrow: true, ..route });
    }
}

fn notes_height<T>(lines: &[T]) -> i64 {
    lines.len() as i64 * NOTE_LINE
}

impl Route {
    fn from(start: Point, outcome: Option<bool>, is_dead: bool) -> Route {
        Route { points: vec![start], outcome, is_dead, has_arrow: false }
    }

    fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    /// Or up, for the way back round a loop.
    fn down_to(self, y: i64) -> Route {
        let x = self.end().0;
        self.to((x, y))
    }

    fn across_to(self, x: i64) -> Route {
        let y = self.end().1;
        self.to((x, y))
    }

    fn to(mut self, next: Point) -> Route {
        match &mut self.points[..] {
            [.., last] if *last == next => {}
            [.., before, last] if before.0 == next.0 && last.0 == next.0 => *last = next,
            _ => self.points.push(next),
        }
        self
    }
}
