//! The truly best cut, from a solver that sees only rounded gains.
//!
//! Round down the links of the best cut so far, and round up all others. No cut then gains less
//! against it than it truly does, so if none beats it, it is best. If one does and is not truly
//! better, the two differ in a rounded link. The question is then asked again with that link cut,
//! and with it uncut, where its rounding shifts all cuts alike.

use bondlp_basics::Total;
use bondlp_graph::{Demand, LinkId, Problem};

use super::Weights;
use crate::incumbent::{Incumbent, Status};
use crate::method::Methods;

/// A solver: the best cut under these gains that also meets these demands.
type Solver<'a, E> = dyn FnMut(&dyn Fn(LinkId) -> i128, &[(LinkId, Demand)]) -> Result<Incumbent<Vec<LinkId>>, E>
    + 'a;

/// What is known of the best cut, in the problem's own weights.
pub enum Verdict {
    /// There is none.
    Infeasible,
    /// None was found, and there may be one.
    Unknown,
    /// One was found.
    Found {
        /// Its links, sorted.
        links: Vec<LinkId>,
        /// No cut is better than this weight, which is the cut's own just if that is optimal.
        bound: Total,
        /// What gave them.
        methods: Methods,
    },
}

/// Calls `solve` once, and again only if some gain is rounded.
///
/// # Errors
/// Those of `solve`.
pub fn best_cut<E>(
    problem: &Problem,
    weights: &Weights,
    solve: &mut Solver<'_, E>,
) -> Result<Verdict, E> {
    let graph = problem.graph();
    let first = solve(&|link| weights.gain(graph.weight(link)), &[])?;
    let (mut is_proved, methods) = (first.is_settled(), first.methods());
    let status = first.status();
    let Some((bound, (_, mut best))) = first.bound().zip(first.into_best()) else {
        return Ok(if status == Status::Infeasible {
            Verdict::Infeasible
        } else {
            Verdict::Unknown
        });
    };
    best.sort_unstable();

    let worth = |cut: &[LinkId]| weights.oriented(cut.iter().map(|&l| graph.weight(l)).sum());
    let between = |link| weights.gain_between(graph.weight(link));
    let mut waiting = Vec::from_iter((!weights.is_exact()).then(Vec::<(LinkId, Demand)>::new));
    while is_proved && let Some(decisions) = waiting.pop() {
        let is_in_best = |link: LinkId| best.binary_search(&link).is_ok();
        let gain = |link| between(link)[usize::from(!is_in_best(link))];
        let found = solve(&gain, &decisions)?;
        is_proved = found.is_settled();
        let own: i128 = best.iter().map(|&link| gain(link)).sum();
        let Some((_, mut rival)) = found.into_best().filter(|&(gain, _)| gain > own) else {
            continue;
        };
        rival.sort_unstable();
        if worth(&rival) > worth(&best) {
            best = rival;
            waiting.push(decisions);
            continue;
        }
        // If they differ in no open link, rounding favours every other cut here against the rival
        // too. The rival is then truly the best of them.
        let is_open = |link: &LinkId| {
            let [down, up] = between(*link);
            down != up && decisions.iter().all(|(decided, _)| decided != link)
        };
        let differs = |link: &LinkId| is_in_best(*link) != rival.binary_search(link).is_ok();
        if let Some(link) = rival.iter().chain(&best).copied().filter(differs).find(is_open) {
            let both = [Demand::Separate, Demand::Together];
            waiting.extend(both.map(|demand| [decisions.as_slice(), &[(link, demand)]].concat()));
        }
    }
    let bound = if is_proved { worth(&best) } else { weights.worth_at_most(bound) };
    Ok(Verdict::Found { links: best, bound: weights.oriented(bound), methods })
}
