//! The items for more than two parts, as 583c963 released them.

use std::time::Duration;

use bondlp::decode::{self, DecodeError, DecodeOptions, DecodedPartition};
use bondlp::draw::{self, DrawOptions};
use bondlp::{
    Balance, BalanceWarning, BuildError, BuildOptions, Decimal, Disagreement, ErrorKind, Format,
    Id, LinkId, Methods, NoPartition, NotAPartition, Options, Partition, PartitionError,
    PartitionModel, PartitionProblem, PartitionSolution, Problem, ProblemError, SearchProgress,
    SolveOptions, StartFormat, Total, Verdict, VerifyError, VerifyOptions, VertexId, WriteOptions,
};

use crate::{all_are_errors, square};

/// The lightest split of the square into three parts, with `c` first, cuts x1, x2 and x4.
fn thirds() -> PartitionProblem {
    let mut options = Options::default();
    (options.minimize, options.groups) = (true, vec![vec![VertexId::new(2)]]);
    options.vertex_weights = Some([2, 2, 1, 1].map(Decimal::from).to_vec());
    options.balance = Some(Balance::Within(Decimal::new(5, -1)));
    PartitionProblem::new(square(), 3, &options).unwrap()
}

fn best() -> Partition {
    Partition::from_links(&thirds(), [3, 0, 1].map(LinkId::new).to_vec()).unwrap()
}

#[test]
fn posing_and_checking() {
    let (problem, best) = (thirds(), best());
    let links: &Problem = problem.links();
    assert!(links.minimize() && problem.weighs_parts() && problem.obstacle().is_none());
    assert_eq!((problem.graph().link_count(), problem.parts(), problem.groups().len()), (4, 3, 1));
    assert_eq!(problem.vertex_weight(VertexId::new(0)), 2.into());
    assert_eq!(problem.part_range(), Some([1, 3].map(Decimal::from)));
    assert_eq!(best.links(), [0, 1, 3].map(LinkId::new));
    assert_eq!(
        best.parts(),
        [&[2, 3][..], &[0], &[1]]
            .map(|part| part.iter().map(|&v| VertexId::new(v)).collect::<Vec<_>>())
    );
    assert_eq!((best.weight(), best.exact_weight()), (4.into(), &Total::from(Decimal::from(4))));
    assert_eq!(best.part_weights(), [Decimal::from(2); 3]);

    let refusal = |links: &[usize]| {
        Partition::from_links(&problem, links.iter().map(|&k| LinkId::new(k)).collect())
            .unwrap_err()
    };
    assert!(matches!(refusal(&[]), NotAPartition::PartCount { found: 1, wanted: 3, .. }));
    assert_eq!(refusal(&[1, 2, 3]), NotAPartition::Unbalanced(4.into()));
    assert_eq!(refusal(&[9]).kind(), ErrorKind::CheckFailed);
}

#[test]
fn searching() {
    let mut options = SolveOptions::default();
    options.time_limit = Duration::from_secs(60);
    let PartitionSolution { partition, optimal, bound, exact_bound, exact, method, .. } =
        bondlp::partition(&thirds(), &options).unwrap();
    let method: Methods = method;
    assert!(optimal && exact && !method.to_string().is_empty());
    assert_eq!((bound, &exact_bound, &partition), (4.into(), best().exact_weight(), &best()));
    let progress = &mut |now: SearchProgress| assert!(now.bound <= now.best);
    assert_eq!(
        bondlp::partition_with_progress(&thirds(), &options, progress).unwrap().partition,
        best()
    );

    let fifths = PartitionProblem::new(square(), 5, &Options::default()).unwrap();
    let error = bondlp::partition(&fifths, &options).unwrap_err();
    assert_eq!(
        (error.kind(), NoPartition::of(&fifths).kind()),
        (ErrorKind::NoBond, ErrorKind::NoBond)
    );
    assert!(matches!(
        error,
        PartitionError::NoPartition(NoPartition::TooFewVertices { vertices: 4, parts: 5, .. })
    ));
}

#[test]
fn modelling_and_decoding() {
    let problem = thirds();
    let built: PartitionModel =
        bondlp::build_partition(&problem, &BuildOptions::default()).unwrap();
    let (values, warning): (Vec<u32>, Option<BalanceWarning>) =
        (built.lift(&problem, &best()), built.balance_warning());
    assert_eq!((values.len(), warning), (built.model().column_count(), None));
    assert_eq!(values[built.link_column(LinkId::new(2)).index()], 0);
    assert_eq!(values[built.part_column(VertexId::new(3), 0).unwrap().index()], 1);
    let (mut start, write) = (Vec::new(), WriteOptions::default());
    bondlp::write_start_values(
        built.model(),
        &values,
        StartFormat::Scip,
        Format::Lp,
        &write,
        &mut start,
    )
    .unwrap();
    assert!(!start.is_empty());

    assert_eq!(decode::partition_from_values(&problem, &[1.0, 1.0, 0.0, 1.0]).unwrap(), best());
    let file = "Optimal - objective value 4\n 0 x1 1 0\n 1 x2 1 0\n 3 x4 1 0\n";
    let DecodedPartition { partition, solver, solver_says_optimal, violated, .. } =
        decode::partition_from_file(&problem, file.as_bytes(), &DecodeOptions::default()).unwrap();
    assert!(solver == decode::Solver::Cbc && solver_says_optimal && violated.is_empty());
    let picture =
        draw::draw_partition(&problem, &partition, draw::Format::Svg, &DrawOptions::default());
    assert!(picture.unwrap().contains("part 3"));
    match bondlp::verify_partition(&problem, &VerifyOptions::default()) {
        Ok(found) => {
            assert_eq!((found.verdict, found.combinatorial), (Verdict::Agree, Some(4.into())))
        }
        Err(error) => {
            assert!(matches!(error, VerifyError::WithoutHighs if !cfg!(feature = "highs")))
        }
    }
}

#[test]
fn outcomes_keep_their_names() {
    use NotAPartition::*;
    let (link, none) = (LinkId::new(0), NoPartition::GroupApart(["a", "b"].map(str::to_owned)));
    let is_known = |why: &NoPartition| {
        matches!(
            why,
            NoPartition::Disconnected { components: 0.., parts: 0.., .. }
                | NoPartition::Indivisible { total: _, parts: 0.., .. }
                | NoPartition::HeavyVertex { label: _, weight: _, most: _, .. }
                | NoPartition::Island { components: 0.., label: _, weight: _, .. }
                | NoPartition::RuledOut { parts: 0.., balance: _, demands: _, .. }
        )
    };
    assert!(!is_known(&none) && Verdict::NoPartition(none.clone()) != Verdict::Agree);
    all_are_errors([
        UnknownLink(link),
        WrongLink(link),
        UnmetDemand(link, bondlp::Demand::Separate),
    ]);
    all_are_errors([
        PartitionError::OutOfTime,
        PartitionError::Cancelled,
        PartitionError::Fault(UnmetGroups),
        PartitionError::Bond(bondlp::SolveError::OutOfTime),
    ]);
    all_are_errors([ProblemError::TooFewParts(1), ProblemError::NotForParts("with_empty")]);
    all_are_errors([
        BuildError::NoPartition(none.clone()),
        BuildError::HasParts,
        BuildError::TooLarge(1),
    ]);
    all_are_errors([
        DecodeError::NotAPartition(UnmetGroups),
        DecodeError::NoPartition(decode::Solver::Cbc, none),
    ]);
    all_are_errors([VerifyError::Partition(PartitionError::OutOfTime)]);
    all_are_errors([Disagreement::NoPartition(UnmetGroups)]);
}
