//! An edge as it is drawn: horizontal and vertical lines, with arrowheads and a word.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::figure::{Anchor, Point};
use super::node::LinkKind;

/// The radius with which an edge turns.
pub const CORNER: i64 = 6;
const ARROW_LENGTH: i64 = 8;
/// An upward line gets an arrowhead about this often, unless it is shorter than a third of that.
const ARROW_DISTANCE: i64 = 180;

#[derive(Clone)]
pub struct Route {
    pub points: Vec<Point>,
    pub kind: LinkKind,
    pub is_dead: bool,
    /// It closes a cycle, and leads up the page.
    pub is_back: bool,
    /// Otherwise it ends on another route to the same block.
    pub has_arrow: bool,
}

impl Route {
    pub fn from(start: Point, kind: LinkKind, is_dead: bool) -> Route {
        Route { points: vec![start], kind, is_dead, is_back: false, has_arrow: true }
    }

    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    pub fn vertically_to(self, y: i64) -> Route {
        let x = self.end().0;
        self.to((x, y))
    }

    pub fn across_to(self, x: i64) -> Route {
        let y = self.end().1;
        self.to((x, y))
    }

    fn to(mut self, next: Point) -> Route {
        match &mut self.points[..] {
            [.., last] if *last == next => {}
            [.., before, last] if before.0 == next.0 && last.0 == next.0 => *last = next,
            [.., before, last] if before.1 == next.1 && last.1 == next.1 => *last = next,
            _ => self.points.push(next),
        }
        self
    }

    /// The points of its line, which stops at the base of the arrowhead.
    pub fn line(&self) -> Vec<Point> {
        let mut points = self.points.clone();
        if let (true, [.., before, tip]) = (self.has_arrow, &mut points[..]) {
            *tip = towards(*tip, *before, ARROW_LENGTH);
        }
        points
    }

    /// Triangles: the one at its end and, as signposts, some wherever it runs upwards.
    pub fn arrowheads(&self, has_signposts: bool) -> Vec<[Point; 3]> {
        let mut heads = Vec::new();
        if let (true, [.., before, tip]) = (self.has_arrow, &self.points[..]) {
            heads.push(arrowhead(*tip, *before));
        }
        for ends in self.points.windows(2) {
            let ((x, bottom), length) = (ends[0], ends[0].1 - ends[1].1);
            if has_signposts && length >= ARROW_DISTANCE / 3 {
                let count = (length / ARROW_DISTANCE).clamp(1, 20);
                let tips = (0..count).map(|index| bottom - (2 * index + 1) * length / (2 * count) - ARROW_LENGTH / 2);
                heads.extend(tips.map(|y| arrowhead((x, y), (x, bottom))));
            }
        }
        heads
    }

    /// Its word stands where it leaves its block, or for a return where it arrives. Above and below a block that is on
    /// the left, since facts are on the right.
    pub fn label(&self) -> Option<(Point, Anchor, &'static str)> {
        if self.kind == LinkKind::Return {
            return Some(((self.end().0 - 7, self.end().1 - 9), Anchor::End, self.kind.word()?));
        }
        let [(x, y), (next_x, _), ..] = self.points[..] else { return None };
        let (at, anchor) = match next_x.cmp(&x) {
            Ordering::Less => ((x - 6, y - 5), Anchor::End),
            Ordering::Equal => ((x - 6, y + 14), Anchor::End),
            Ordering::Greater => ((x + 4, y - 5), Anchor::Start),
        };
        Some((at, anchor, self.kind.word()?))
    }
}

/// Where routes to one place meet, one goes on and the others end on it. The one that goes on lends the shared line its
/// colour, so it is the plainest of those that can be taken.
pub fn merge(routes: &mut [Route]) {
    routes.sort_by_key(|route| (route.is_dead, route.kind != LinkKind::Plain, route.points.len()));
    // How far back a straight line is drawn already, by its end and the side from which it comes.
    let mut drawn: FxHashMap<(Point, Point), i64> = FxHashMap::default();
    for route in routes {
        for index in 1..route.points.len() {
            let (start, end) = (route.points[index - 1], route.points[index]);
            let length = (end.0 - start.0).abs() + (end.1 - start.1).abs();
            let drawn = drawn.entry((end, towards(end, start, 1))).or_default();
            let shared = length.min(*drawn);
            *drawn = length.max(*drawn);
            if shared > 0 {
                route.points.truncate(index);
                route.points.push(towards(end, start, shared - CORNER));
                route.has_arrow = false;
                break;
            }
        }
    }
}

/// The same for routes from one place. They are given backwards, and turned round.
pub fn fan_out(routes: &mut [Route]) {
    merge(routes);
    for route in routes {
        route.points.reverse();
        route.has_arrow = true;
    }
}

pub fn towards(from: Point, to: Point, distance: i64) -> Point {
    (from.0 + (to.0 - from.0).signum() * distance, from.1 + (to.1 - from.1).signum() * distance)
}

fn arrowhead(tip: Point, behind: Point) -> [Point; 3] {
    let base = towards(tip, behind, ARROW_LENGTH);
    let (side_x, side_y) = ((base.1 - tip.1) / 2, (base.0 - tip.0) / 2);
    [tip, (base.0 + side_x, base.1 + side_y), (base.0 - side_x, base.1 - side_y)]
}
