//! Stands the main program and the procedures side by side, each procedure in a frame.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::calls::{Site, route_calls};
use super::routing::TURN;
use super::skyline::Skyline;
use super::{Layout, Part};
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
    let main = scene
        .program
        .syntax()
        .procedures()
        .main
        .filter(|main| graph.procedures.get(*main).is_some_and(|procedure| procedure.entry.is_none()));
    let mut whole = Layout::default();
    let (mut sites, mut depths, mut x) = (FxHashMap::default(), Skyline::default(), 0);
    for Part { procedure, mut layout, turns } in parts {
        let framed = procedure.or(main).map(|index| &graph.procedures[index].name);
        let down = framed.map_or(0, |name| put_in_frame(&mut layout, name, columns));
        layout.shift((x, 0));
        let left = x;
        x += layout.width;

        // On the right, each callee has a lane up and a lane down. In this order, their ways cross least.
        let callee_at = |block| graph.call_at(block).map(|call| (Some(call.callee) > procedure, Reverse(call.callee)));
        let mut callees: Vec<_> = turns.iter().filter_map(|(block, _)| callee_at(*block)).collect();
        callees.sort_unstable();
        callees.dedup();
        for (block, y) in turns {
            let index = callees.partition_point(|callee| Some(*callee) < callee_at(block)) as i64;
            let is_return = graph.call_at(block).is_some_and(|call| call.after == block);
            sites.insert(
                block,
                Site { lane: x + TURN * (2 * index + 1 + i64::from(is_return)) + PADDING / 2, y: y + down },
            );
        }
        x += callees.len() as i64 * 2 * TURN + if callees.is_empty() { 0 } else { PADDING / 2 };
        depths.raise(left as usize..x as usize + 1, layout.height);

        (whole.width, whole.height) = (x, whole.height.max(layout.height));
        whole.figures.extend(layout.figures);
        whole.routes.extend(layout.routes);
        whole.frames.extend(layout.frames);
        x += PADDING + PADDING / 2;
    }

    let routes = route_calls(graph, &whole.figures, &sites, depths);
    let ys = routes.iter().flat_map(|route| &route.points).map(|(_, y)| *y);
    let (top, bottom) = (ys.clone().fold(0, i64::min), ys.fold(whole.height, i64::max));
    whole.routes.extend(routes);
    whole.shift((0, -top));
    Layout { height: bottom - top, ..whole }
}

/// Gives how far it has moved the contents down.
fn put_in_frame(layout: &mut Layout, name: &str, columns: Columns) -> i64 {
    let lines = wrapped(name, TITLE_COLUMNS);
    let title = lines[0].clone() + if lines.len() > 1 { "…" } else { "" };
    // The title stands to the left of the edge that comes in at the top.
    let axis = layout.figures.iter().map(|figure| (figure.top.1, figure.top.0)).min().map_or(0, |(_, x)| x);
    let right = PADDING + (text_width(columns(&title), CODE_FONT) + PADDING - axis).max(0);
    layout.shift((right, PADDING / 2));
    (layout.width, layout.height) = (layout.width + right + PADDING, layout.height + PADDING);
    layout.frames.push(Frame { title, corner: (0, 0), width: layout.width, height: layout.height });
    PADDING / 2
}

impl Frame {
    /// The start of its baseline.
    pub fn title_at(&self) -> Point {
        (self.corner.0 + 10, self.corner.1 + 19)
    }
}
