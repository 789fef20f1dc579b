//! The routes of calls and returns. They run around the frames: calls above them, and returns below.
//!
//! All the calls of one procedure share a bus, and so do its returns.

use rustc_hash::FxHashMap;

use super::routing::TURN;
use super::skyline::Skyline;
use crate::flow::{Call, Graph};
use crate::picture::figure::{Figure, Point};
use crate::picture::node::{Link, LinkKind};
use crate::picture::route::{Route, fan_out, merge};

/// How the edge of one block of a call gets out of its frame: across at `y`, to a vertical `lane`.
#[derive(Clone, Copy)]
pub struct Site {
    pub lane: i64,
    pub y: i64,
}

/// The edges that end at the `is` of one procedure, or start at its `end`. All of them are built towards that block.
struct Bundle {
    kind: LinkKind,
    /// The top of `is`, or the bottom of `end`. `None` if that is not shown.
    hub: Option<Point>,
    /// Each from its call as far as its lane.
    routes: Vec<Route>,
    /// The start or the end of the program, if it is there too.
    outside: Option<Link>,
}

/// `depths` has the bottom of everything, by x.
pub fn route_calls(graph: &Graph, figures: &[Figure], sites: &FxHashMap<usize, Site>, depths: Skyline) -> Vec<Route> {
    let mut figure_of = FxHashMap::default();
    for (figure, node) in figures.iter().filter_map(|figure| Some((figure, figure.node?))) {
        figure_of.extend([node.first(), node.last()].map(|member| (member.block, (figure, node))));
    }
    let top = |block| figure_of.get(&block).map(|(figure, _)| figure.top);
    let bottom = |block| figure_of.get(&block).map(|(figure, _)| (figure.top.0, figure.top.1 + figure.height));
    let link = |from, to: Option<usize>| {
        let links = &figure_of.get(&from)?.1.links;
        links
            .binary_search_by_key(&(to.is_none(), to), |link| (link.to.is_none(), link.to))
            .ok()
            .map(|index| links[index])
    };
    let to_lane = |block, start: Option<Point>, kind, link: Option<Link>| {
        let site = sites.get(&block)?;
        Some(
            Route::from(start?, kind, link.is_some_and(|link| link.is_dead)).vertically_to(site.y).across_to(site.lane),
        )
    };

    let (mut calls, mut returns) = (Vec::new(), Vec::new());
    for procedure in &graph.procedures {
        let start = Link { to: procedure.entry, kind: LinkKind::Plain, is_dead: false };
        let outside = (graph.init() == procedure.entry).then_some(start);
        calls.push(Bundle { kind: LinkKind::Call, hub: procedure.entry.and_then(top), routes: Vec::new(), outside });
        let outside = procedure.exit.and_then(|exit| link(exit, None));
        returns.push(Bundle {
            kind: LinkKind::Return,
            hub: procedure.exit.and_then(bottom),
            routes: Vec::new(),
            outside,
        });
    }
    for &Call { call, entry, exit, after, callee } in &graph.calls {
        calls[callee].routes.extend(to_lane(call, bottom(call), LinkKind::Call, link(call, Some(entry))));
        returns[callee].routes.extend(to_lane(after, top(after), LinkKind::Return, link(exit, Some(after))));
    }
    let mut routes = lay_buses(calls, Skyline::default());
    routes.extend(lay_buses(returns, depths));
    routes
}

/// `taken` is how far up, or down, the room is taken. Short buses go first, and so lie inside the long ones.
fn lay_buses(mut bundles: Vec<Bundle>, mut taken: Skyline) -> Vec<Route> {
    bundles.sort_by_cached_key(|bundle| bundle.span().len());
    let mut all = Vec::new();
    for bundle in bundles {
        let span = bundle.span();
        let Bundle { kind, hub, mut routes, outside } = bundle;
        if let Some((x, y)) = hub.filter(|_| !routes.is_empty() || outside.is_some()) {
            let outwards = if kind == LinkKind::Call { -1 } else { 1 };
            let bus = taken.farthest_in(span.clone()).unwrap_or(0) + TURN;
            let reach = if outside.is_some() { bus + 2 * TURN } else { bus };
            taken.raise(span, reach);
            routes = routes.into_iter().map(|route| route.vertically_to(outwards * bus).across_to(x)).collect();
            routes.extend(outside.map(|link| Route::from((x, outwards * reach), link.kind, link.is_dead)));
            routes = routes.into_iter().map(|route| route.vertically_to(y)).collect();
        }
        if kind == LinkKind::Call {
            merge(&mut routes);
        } else {
            fan_out(&mut routes);
        }
        all.extend(routes);
    }
    all
}

impl Bundle {
    /// The x of its bus, with a little room at both ends.
    fn span(&self) -> std::ops::Range<usize> {
        let xs = self.routes.iter().map(Route::end).chain(self.hub).map(|(x, _)| x as usize);
        let room = TURN as usize / 2;
        xs.clone().min().unwrap_or(0).saturating_sub(room)..xs.max().unwrap_or(0) + room
    }
}
