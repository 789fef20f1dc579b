//! Stands the main program and the procedures side by side, each procedure in a frame.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::calls::{Site, route_calls};
use super::grid::CLEARANCE;
use super::routing::TURN;
use super::skyline::Skyline;
use super::{Layout, Part};
use crate::flow::{Call, Graph};
use crate::picture::figure::{CODE_FONT, Columns, Point, text_width};
use crate::picture::scene::Scene;
use crate::picture::wrap::wrapped;

/// Between a frame and what is in it.
const PADDING: i64 = 14;
const TITLE_COLUMNS: usize = 40;

pub struct Frame {
    pub title: String,
    /// The upper left one.
    pub corner: Point,
    pub width: i64,
    pub height: i64,
}

pub fn arrange<'a>(scene: &Scene, parts: Vec<Part<'a>>, columns: Columns) -> Layout<'a> {
    let graph = scene.program.graph();
    // A procedure that is only the main program has no `is`, and no chart of its own.
    let main = scene.program.syntax().procedures().main.and_then(|main| graph.procedures.get(main));
    let main = main.filter(|main| main.entry.is_none());
    let mut whole = Layout::default();
    let (mut sites, mut depths, mut x) = (FxHashMap::default(), Skyline::default(), 0);
    for mut part in parts {
        if let Some(procedure) = part.procedure.map(|index| &graph.procedures[index]).or(main) {
            put_in_frame(&mut part, &procedure.name, columns);
        }
        part.layout.shift((x, 0));
        let edge = x + part.layout.width;
        let right = add_lanes(&part, edge, graph, &mut sites);
        depths.raise(x as usize..edge as usize + 1, part.layout.height);
        depths.raise(x as usize..right as usize + 1, part.turns.iter().map(|(_, y)| *y).max().unwrap_or(0));
        (whole.width, whole.height) = (right, whole.height.max(part.layout.height));
        whole.figures.extend(part.layout.figures);
        whole.routes.extend(part.layout.routes);
        whole.frames.extend(part.layout.frames);
        x = right + CLEARANCE;
    }

    let routes = route_calls(graph, &whole.figures, &sites, depths);
    let ys = routes.iter().flat_map(|route| &route.points).map(|(_, y)| *y);
    let (top, bottom) = (ys.clone().fold(0, i64::min), ys.fold(whole.height, i64::max));
    whole.routes.extend(routes);
    whole.shift((0, -top));
    Layout { height: bottom - top, ..whole }
}

/// To the right of `edge`, each callee gets a lane up and a lane down. Gives the x of the last.
fn add_lanes(part: &Part, edge: i64, graph: &Graph, sites: &mut FxHashMap<usize, Site>) -> i64 {
    let calls = part.turns.iter().filter_map(|&(block, y)| Some((block, y, graph.call_at(block)?)));
    // In this order, the ways to the callees cross least.
    let rank = |call: &Call| (Some(call.callee) > part.procedure, Reverse(call.callee));
    let mut ranks: Vec<_> = calls.clone().map(|(_, _, call)| rank(call)).collect();
    ranks.sort_unstable();
    ranks.dedup();
    let mut right = edge;
    for (block, y, call) in calls {
        let index = 2 * ranks.partition_point(|other| *other < rank(call)) + usize::from(block == call.after);
        let lane = edge + CLEARANCE + TURN * index as i64;
        sites.insert(block, Site { lane, y });
        right = right.max(lane);
    }
    right
}

fn put_in_frame(Part { layout, turns, .. }: &mut Part, name: &str, columns: Columns) {
    let lines = wrapped(name, TITLE_COLUMNS);
    let title = lines[0].clone() + if lines.len() > 1 { "…" } else { "" };
    // The title stands to the left of the edge that comes in at the top.
    let axis = layout.figures.iter().map(|figure| (figure.top.1, figure.top.0)).min().map_or(0, |(_, x)| x);
    let right = PADDING + (text_width(columns(&title), CODE_FONT) + PADDING - axis).max(0);
    layout.shift((right, PADDING / 2));
    for (_, y) in turns {
        *y += PADDING / 2;
    }
    (layout.width, layout.height) = (layout.width + right + PADDING, layout.height + PADDING);
    layout.frames.push(Frame { title, corner: (0, 0), width: layout.width, height: layout.height });
}

impl Frame {
    /// The start of its baseline.
    pub fn title_at(&self) -> Point {
        (self.corner.0 + 10, self.corner.1 + 19)
    }
}
