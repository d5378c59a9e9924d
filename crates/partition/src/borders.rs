//! The lightest bonds bound a light split into k parts, as every cut edge lies in two borders.
//!
//! If each part has a group, its border is a bond once the other groups are joined to each other.
//! Otherwise some part's border costs at most 2/k of the cut. It is either a bond with one part on a
//! side, or holds a bond of at most half its cost.

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::ShapeLink;
use bondlp_max_bond::engine;
use bondlp_search::parameters::borders::{PROMISING, SHARE};
use bondlp_search::{Advance, Findings, Incumbent, Instance, Labels, Method, Network, State};
use itertools::Itertools;

use crate::sides::{FirstSide, bonds};

/// Each group's bond is kept, so the memory grows with their number.
const MAX_GROUPS: usize = 64;

pub(crate) struct Borders {
    kinds: Vec<Kind>,
    /// Whether there is a kind for each part. If not, a split has at least one of the kinds.
    is_by_group: bool,
    turns: usize,
}

struct Kind {
    side: FirstSide,
    /// Twice the cut costs at least so many of such a bond, beside those of any other groups.
    factor: usize,
    best: Incumbent<Labels>,
}

impl Kind {
    fn bound(&self) -> Option<i128> {
        self.best.bound().map(|gain| gain.saturating_mul(self.factor as i128))
    }

    fn instance(&self, whole: &Instance) -> Instance {
        let Instance { network, mut groups, balance, .. } = bonds(whole, &self.side);
        let mut ties = Vec::new();
        if let FirstSide::Group(own) = self.side {
            let others = whole.vertices().filter(|&v| whole.groups[v].is_some_and(|it| it != own));
            let pairs = others.unique_by(|&vertex| whole.groups[vertex]).tuple_windows();
            ties.extend(
                pairs.map(|(u, v)| (ShapeLink { ends: [u, v], is_edge: true, demand: None }, 0)),
            );
        } else {
            groups = IdVec::filled(groups.len(), None);
        }
        // Without non-edges the bond's cost is that of its share of the border alone.
        let links = network.links().map(|(link, gain)| (link, gain * i128::from(link.is_edge)));
        Instance::new(Network::new(groups.len(), links.chain(ties)), 2, groups, balance)
    }
}

impl Borders {
    pub(crate) fn new(instance: &Instance) -> Option<Self> {
        (instance.is_light() && instance.is_connected()).then_some(())?;
        let (parts, groups) = (instance.parts, instance.grouped_parts());
        let is_by_group = groups.len() == parts && parts <= MAX_GROUPS;
        let kind =
            |side, factor| Kind { side, factor, best: Incumbent::new(0, Method::SpanningForest) };
        let mut kinds = vec![kind(FirstSide::Free(1..=1), parts)];
        if parts == 2 {
            kinds = vec![kind(
                groups.first().map_or(FirstSide::Free(1..=1), |&own| FirstSide::Group(own)),
                2,
            )];
        } else if is_by_group {
            kinds = groups.into_iter().map(|own| kind(FirstSide::Group(own), 1)).collect();
        } else if parts > 4 {
            // Of up to four parts, one that leaves the rest connected is light enough: see `peeling`.
            kinds.push(kind(FirstSide::Free(2..=parts - 2), 2 * parts));
        }
        Some(Self { kinds, is_by_group, turns: 0 })
    }

    fn twice_bound(&self) -> Option<i128> {
        let mut bounds = self.kinds.iter().map(Kind::bound);
        match self.is_by_group {
            true => bounds.try_fold(0, |sum: i128, bound| Some(sum.saturating_add(bound?))),
            false => bounds.max().flatten(),
        }
    }
}

impl Advance for Borders {
    fn method(&self) -> Method {
        Method::LightestBorders
    }

    fn share(&self, found: &Findings) -> f64 {
        SHARE
            * self
                .twice_bound()
                .map_or(1.0, |twice| found.share_by_bound(twice / 2, PROMISING).max(0.125))
    }

    /// Searches the kinds that hold the bound back.
    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        loop {
            let twice = self.twice_bound();
            state.limit(twice.map(|twice| twice.div_euclid(2)));
            let holds_back = |kind: &&mut Kind| {
                !kind.best.is_settled() && (self.is_by_group || kind.bound() == twice)
            };
            let mut open = self.kinds.iter_mut().filter(holds_back).collect_vec();
            if open.is_empty() || state.is_done() {
                return Break(());
            } else if !meter.spend(0) {
                return Continue(());
            }
            let count = open.len();
            self.turns += 1;
            let kind = &mut open[self.turns % count];
            let (instance, start) = (kind.instance(state.instance), kind.best.best().cloned());
            kind.best.merge(engine::best_bond(&instance, start, state.limits, meter));
            if state.instance.parts == 2 {
                kind.best.best().into_iter().for_each(|sides| state.offer(sides.clone()));
            }
        }
    }
}
