//! What came nearest, as flags that work.

use bondlp::{Decimal, VertexId, Widening};
use itertools::Itertools;

use crate::cli::input::Question;
use crate::cli::split_flags::SplitFlags;
use crate::cli::text::shown;

/// The flags to change, so that the split with these `parts` meets all that is asked.
pub(super) fn advice(
    question: &Question,
    parts: &[Vec<VertexId>],
    given: &SplitFlags,
) -> Option<String> {
    let wider = match question {
        Question::Bond(problem) => problem.in_two_parts().widening(parts),
        Question::Partition(problem) => problem.widening(parts),
    };
    let required = wider
        .requirements
        .iter()
        .map(|(name, ends)| format!("--require {}", shown(&format!("{name}={}", range(ends)))));
    let moved = wider.max_moved.map(|moved| format!("--max-moved {moved}"));
    let given = given.flags_on_weights();
    let weights = weights(&wider, &given);
    let dropped =
        given.iter().filter(|flag| weights.as_ref().is_some_and(|new| !new.starts_with(**flag)));
    let dropped = dropped.map(|flag| format!(", without {flag}")).join("");
    let flags = weights.into_iter().chain(required).chain(moved).join(" ");
    (!flags.is_empty()).then(|| format!("the nearest split that was found meets {flags}{dropped}"))
}

/// One flag in place of all those `given`, and of their kind if that serves.
fn weights(wider: &Widening, given: &[&str]) -> Option<String> {
    Some(match (&wider.part_weights[..], wider.balance) {
        ([], _) => return None,
        (_, Some(share)) if given == ["--balance"] => {
            format!("--balance {}%", Decimal::new(share.mantissa(), share.exponent() + 2))
        }
        ([each], _) => format!("--side-weight {}", range(each)),
        ([first, _], _) if !given.contains(&"--part-weights") => {
            format!("--first-side {}", range(first))
        }
        (all, _) => format!("--part-weights {}", all.iter().map(range).format(",")),
    })
}

fn range(ends: &[Option<Decimal>; 2]) -> String {
    ends.iter().map(|end| end.iter().join("")).join("..")
}
