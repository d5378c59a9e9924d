//! Splits a network into two connected zones of nearly equal load, cutting as little line capacity
//! as possible.
//!
//! ```sh
//! cargo run --example balanced_zones
//! ```
#![expect(clippy::print_stdout)]

use anyhow::Result;
use bondlp::{BuildOptions, GraphBuilder, Problem};
use good_lp::{Expression, ProblemVariables, Solution, SolverModel, constraint};

const LOADS: [(&str, i32); 8] = [
    ("Capital", 90),
    ("Harbour", 55),
    ("Mill", 30),
    ("Quarry", 25),
    ("Dam", 5),
    ("Orchard", 20),
    ("Lagoon", 15),
    ("Ferry", 40),
];

const LINES: [(&str, &str, i32); 13] = [
    ("Capital", "Harbour", 400),
    ("Capital", "Mill", 250),
    ("Capital", "Quarry", 250),
    ("Capital", "Orchard", 180),
    ("Capital", "Ferry", 320),
    ("Harbour", "Mill", 150),
    ("Mill", "Quarry", 120),
    ("Quarry", "Orchard", 90),
    ("Orchard", "Lagoon", 85),
    ("Lagoon", "Ferry", 110),
    ("Ferry", "Harbour", 210),
    ("Mill", "Dam", 300),
    ("Quarry", "Dam", 280),
];

/// The most by which the two zones' loads may differ.
const IMBALANCE: i32 = 20;

fn network() -> Problem {
    let mut network = GraphBuilder::default();
    for (town, _) in LOADS {
        network.vertex(town);
    }
    for (from, to, capacity) in LINES {
        network.edge(from, to, capacity);
    }
    network.build().into()
}

/// The capacity that is cut, and for each town whether it is in the second zone.
fn split(network: &Problem) -> Result<(f64, Vec<bool>)> {
    let mut variables = ProblemVariables::new();
    let mut options = BuildOptions::default();
    options.sides = true;
    let bond = bondlp::add_to_good_lp(network, &options, &mut variables)?;

    let total: i32 = LOADS.iter().map(|(_, load)| load).sum();
    let second: Expression =
        LOADS.iter().zip(&bond.sides).map(|((_, load), &side)| *load * side).sum();
    let solution = variables
        .minimise(&bond.weight)
        .using(good_lp::highs)
        .with_all(bond.constraints)
        .with(constraint!(2 * second.clone() <= total + IMBALANCE))
        .with(constraint!(2 * second >= total - IMBALANCE))
        .solve()?;
    let sides = bond.sides.iter().map(|&side| solution.value(side) > 0.5).collect();
    Ok((solution.eval(&bond.weight).round(), sides))
}

fn main() -> Result<()> {
    let (capacity, sides) = split(&network())?;
    for zone in [false, true] {
        let members = LOADS.iter().zip(&sides).filter(|(_, side)| **side == zone);
        let (towns, loads): (Vec<&str>, Vec<i32>) = members.map(|(&town, _)| town).unzip();
        println!("{} MW of load: {}", loads.iter().sum::<i32>(), towns.join(", "));
    }
    println!("{capacity} MW of lines between them");
    Ok(())
}

#[test]
fn no_balanced_bond_cuts_less() {
    use bondlp::Id;

    let network = network();
    let total: i32 = LOADS.iter().map(|(_, load)| load).sum();
    let load =
        |bond: &bondlp::Bond| bond.side().iter().map(|town| LOADS[town.index()].1).sum::<i32>();
    let balanced =
        bondlp::bonds(&network).filter(|bond| (2 * load(bond) - total).abs() <= IMBALANCE);
    let best = balanced.min_by_key(bondlp::Bond::weight).unwrap();

    let (capacity, sides) = split(&network).unwrap();
    assert_eq!(capacity, best.weight().to_f64());
    let is_cut = |link| network.graph().ends(link).map(|end| sides[end.index()]);
    let cut = network.graph().links().filter(|&link| is_cut(link)[0] != is_cut(link)[1]).collect();
    assert_eq!(bondlp::Bond::from_links(&network, cut).unwrap().weight(), best.weight());
}
