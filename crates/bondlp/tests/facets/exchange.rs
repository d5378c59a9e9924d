//! lrs and cddlib read our files, and find what we found.

use std::collections::BTreeSet;
use std::fs;

use bondlp::generate::Family::{Bouquet, Complete, Cycle, Ladder, Path, Wheel};
use bondlp_testkit::Pairs;
use itertools::Itertools;

use crate::{bondlp, edge_list, hull, member, problem, run};

type Rows = Vec<Vec<String>>;

/// The rows between `begin` and `end`, and how many of them are equations.
fn parse(text: &str) -> (Rows, usize) {
    // lrs may begin again with wider numbers, so the last list counts.
    let (head, body) = text.rsplit_once("\nbegin\n").unwrap_or_else(|| panic!("{text}"));
    let lines = body.lines().skip(1).take_while(|line| *line != "end");
    let rows = lines.map(|line| line.split_whitespace().map(str::to_owned).collect_vec());
    let linearity = head.lines().rev().find_map(|line| line.strip_prefix("linearity"));
    let equations =
        linearity.map_or(0, |rest| rest.split_whitespace().next().unwrap().parse().unwrap());
    (rows.filter(|row| !row.is_empty()).collect(), equations)
}

/// The other representation, by each of the two programs.
fn converted(text: &str) -> [(Rows, usize); 2] {
    [("lrs", &[][..]), ("cddexec_gmp", &["--rep"])].map(|(program, arguments)| {
        parse(&String::from_utf8(run(program, arguments, text).stdout).unwrap())
    })
}

fn written(command: &str, file: &str, edges: &Pairs, flags: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(file);
    bondlp(&[&[command, "-", "-o", path.to_str().unwrap()], flags].concat(), &edge_list(edges));
    fs::read_to_string(path).unwrap()
}

fn conventions() -> [(bool, &'static [&'static str]); 2] {
    [(false, &[]), (true, &["--with-empty"])]
}

#[test]
fn both_find_our_facets_from_our_bonds_and_our_bonds_from_our_facets() {
    let doubled = [member(Cycle, 3), vec![[1, 0], [2, 2], [2, 3]]].concat();
    let graphs = [
        member(Path, 3),
        doubled,
        member(Cycle, 6),
        member(Wheel, 6),
        member(Ladder, 6),
        member(Bouquet, 7),
        member(Complete, 5),
    ];
    for (edges, (with_empty, flags)) in graphs.iter().cartesian_product(conventions()) {
        let polytope = hull(&problem(edges, with_empty));
        let [ext, ine] = ["p.ext", "p.ine"].map(|file| written("facets", file, edges, flags));
        for (rows, equations) in converted(&ext) {
            let expected = (polytope.facet_count(), polytope.equations().len());
            assert_eq!((rows.len() - equations, equations), expected, "{edges:?} {flags:?}");
        }
        for (rows, _) in converted(&ine) {
            assert!(rows.iter().sorted().eq(parse(&ext).0.iter().sorted()), "{edges:?} {flags:?}");
        }
    }
}

#[test]
fn the_vertices_that_both_find_in_our_models_project_onto_the_bonds() {
    let graphs = [
        member(Path, 4),
        member(Cycle, 5),
        member(Wheel, 5),
        member(Ladder, 6),
        member(Bouquet, 7),
    ];
    for (edges, (_, flags)) in graphs.iter().cartesian_product(conventions()) {
        let bonds = BTreeSet::from_iter(parse(&written("facets", "p.ext", edges, flags)).0);
        for construction in ["compact", "paper"] {
            let flags = [flags, &["--construction", construction]].concat();
            for (rows, _) in converted(&written("emit", "model.ine", edges, &flags)) {
                let projected: BTreeSet<_> =
                    rows.iter().map(|row| row[..=edges.len()].to_vec()).collect();
                assert_eq!(projected, bonds, "{edges:?} {flags:?}");
            }
        }
    }
}

/// Labels that are keywords of cddlib, end a comment of Normaliz, or need quotes in CSV.
const ODD_SQUARE: &str = "from,to\na begin b,*/\n*/,\"=c,\"\"\"\n\"=c,\"\"\",ž\nž,a begin b\n";

#[test]
fn normaliz_and_spreadsheets_read_our_files_whatever_the_labels() {
    let folder = tempfile::tempdir().unwrap();
    let written = |name: &str| {
        let path = folder.path().join(name);
        bondlp(&["facets", "-", "--from", "csv", "-o", path.to_str().unwrap()], ODD_SQUARE);
        fs::read_to_string(path).unwrap()
    };
    let ext = written("p.ext");
    assert!(ext.contains("* x3 x(\"=c,\\\"\",ž)\n"), "{ext}");
    assert!(converted(&ext).iter().all(|(rows, equations)| (rows.len(), *equations) == (9, 1)));
    assert!(converted(&written("p.ine")).iter().all(|(rows, _)| rows.len() == 6));

    written("p.in");
    assert!(run("normaliz", &[folder.path().join("p").to_str().unwrap()], "").status.success());
    let found = fs::read_to_string(folder.path().join("p.out")).unwrap();
    assert!(found.contains("1 6 12 8 1") && found.contains("normalized) = 4"), "{found}");

    let table = written("p.csv");
    let lines = table.lines().collect_vec();
    assert!(lines[0].starts_with("\u{feff}kind,class,\"x(\"\"a begin b\"\",*/)\","), "{table}");
    assert_eq!(lines[1..3], ["equation,,1,1,1,1,2", "facet,1,-1,0,0,0,0"]);
    assert_eq!(lines.len(), 10);
}

#[test]
fn the_irredundant_inequalities_are_those_that_lrs_keeps() {
    let graphs = [member(Path, 4), member(Cycle, 5), member(Wheel, 9), member(Ladder, 8)];
    let graphs = graphs.into_iter().chain([member(Bouquet, 7), member(Complete, 5)]);
    for (edges, (_, flags)) in graphs.cartesian_product(conventions()) {
        let model = written("emit", "model.ine", &edges, flags);
        let (rows, equations) =
            parse(&String::from_utf8(run("redund", &[], &model).stdout).unwrap());
        let report = bondlp(&[&["facets", "-", "--json"], flags].concat(), &edge_list(&edges));
        let key = format!("\"irredundant\":{}}}", rows.len() - equations);
        assert!(report.contains(&key), "{edges:?} {flags:?}: {key} in {report}");
    }
}
