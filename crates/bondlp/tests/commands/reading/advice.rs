//! Islands, parts and the files beside the graph; and that a flag which a message suggests works.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use crate::run::{Ran, command, root, run};

const RING: &str = "1 2 4\n2 3 1\n3 4 5\n4 5 2\n5 6 7\n6 1 3\n";
const MAP: &str = r#"{"nodes": [{"id": "a", "pop": 3}, {"id": "b", "pop": 1}, {"id": "c", "pop": 2},
    {"id": "Skye", "pop": 2}], "links": [["a", "b", 5], ["b", "c", 1]]}"#;

/// Runs the command in a folder with the files `g`, `t` and `ferry`.
fn with(graph: &str, table: &str, words: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("g", graph), ("t", table), ("ferry", "c Skye 9\nc Mull 9\n")] {
        let mut lines =
            text.lines().filter(|line| graph.contains("Mull") || !line.contains("Mull"));
        fs::write(folder.path().join(name), lines.join("\n")).unwrap();
    }
    let output = command(words).current_dir(&folder).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().unwrap(), out, err }
}

fn flags_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    words.filter(|word| word.starts_with("--") && word.ends_with(char::is_alphabetic)).unique()
}

/// Each case has a way to follow every flag that its messages name, in their order.
#[test]
fn every_flag_that_is_suggested_is_accepted_and_helps() {
    let two_islands = MAP.replace("}],", r#"}, {"id": "Mull", "pop": 2}],"#);
    let islands = ["--largest-component", "--more-edges ferry"];
    let each = [islands[0], islands[1], "--per-component"];
    let projects = "*Network a\n*Vertices 2\n*Edges\n1 2\n*Network b\n*Vertices 2\n*Edges\n1 2\n";
    let cases: [(&str, &str, &str, &[&str]); 25] = [
        (MAP, "", "", &each),
        (&two_islands, "", "", &each),
        (MAP, "", "--vertex-weight pop --balance 30%", &islands),
        (&two_islands, "", "--vertex-weight pop --balance 30%", &islands),
        (&two_islands, "", "--vertex-weight pop --first-side 40%..55%", &islands),
        (&two_islands, "a x\nc y", "--groups t", &islands),
        (&two_islands, "", "--parts 2", &islands),
        (RING, "1 a\n3 b\n5 c", "--groups t", &["--parts 3"]),
        (RING, "1 a\n3 NaN", "--groups t", &["--literal-labels"]),
        (RING, "1 EU\n3 NA", "--groups t", &["--no-group NA", "--literal-labels"]),
        (RING, "1 0\n3 -1", "--groups t", &["--no-group -1", "--literal-labels"]),
        ("u,v,in_service\na,b,True\nb,a,False", "", "--keep-both-directions", &["--in-service"]),
        (RING, "1 a\n3 A", "--groups t", &["--literal-labels"]),
        (RING, "gen,at,group\n1,6,a\n2,3,b\n3,4,b", "--groups t", &["--vertex-column at"]),
        (RING, "west,east\n1,4\n2,5", "--groups t", &["--vertex-column west"]),
        (RING, "1 5\n2 NA", "--vertex-weights t", &["--missing-vertex-weight 0"]),
        (
            RING,
            "bus,p,q\n1,5,6",
            "--vertex-weights t --missing-vertex-weight 0",
            &["--vertex-weight q"],
        ),
        (RING, "1;1.250", "--vertex-weights t --missing-vertex-weight 0", &["--decimal comma"]),
        (RING, "1 4", "--more-edges t", &["--missing-weight 1"]),
        ("a b", "a 1\nb 2", "--vertex-weight 2", &["--vertex-weights t"]),
        ("2 1 10\n5 2\n5 1\n", "", "--from metis --balance 5%", &["--vertex-weight weight"]),
        (projects, "", "", &["--network b"]),
        ("u,v\n1,2\n2,#N/A", "", "", &["--literal-labels"]),
        ("u;v;weight;km\na;b;1.250;2,5", "", "", &["--decimal point", "--decimal comma"]),
        ("u,v,mw\na,b,-1\nb,c,2", "", "--minimize --weight mw", &["--absolute"]),
    ];
    for (graph, table, flags, ways) in cases {
        let said = with(graph, table, &format!("solve g {flags}")).err;
        let followed = ways.iter().filter_map(|way| flags_in(way).next()).unique();
        assert_eq!(flags_in(&said).collect_vec(), followed.collect_vec(), "{flags}: {said}");
        for way in ways {
            let ran = with(graph, table, &format!("solve g {flags} {way}"));
            assert_eq!(
                (ran.code, flags_in(&ran.err).next()),
                (0, None),
                "{flags} {way}: {}",
                ran.err
            );
        }
    }
}

#[test]
fn every_flag_in_the_advice_exists() {
    fn sources(path: &Path) -> String {
        let Ok(entries) = fs::read_dir(path) else { return fs::read_to_string(path).unwrap() };
        entries.map(|entry| sources(&entry.unwrap().path())).collect()
    }
    let commands = ["solve", "emit", "verify", "decode", "draw", "bonds", "decompose", "facets"];
    let help = commands.map(|name| run(&format!("{name} --help")).ok()).concat();
    let known = flags_in(&help).collect_vec();
    let advice = sources(&root().join("crates/bondlp/src/cli/advice"));
    assert!(flags_in(&advice).count() > 15);
    let cargos = "--no-default-features";
    flags_in(&advice).for_each(|flag| assert!(known.contains(&flag) || flag == cargos, "{flag}"));
}

#[test]
fn islands_are_named_and_left_out_or_joined() {
    let balanced = "solve g --minimize --json --vertex-weight pop --balance 0%";
    with(MAP, "", balanced).ends(3, "lacks 1 vertex: Skye");
    let kept = with(MAP, "", &format!("{balanced} --largest-component"));
    assert!(kept.err.contains("without 1 vertex: Skye"), "{}", kept.err);
    assert_eq!(kept.json()["weight"], 5);
    assert_eq!(with(MAP, "", &format!("{balanced} --more-edges ferry")).json()["weight"], 1);
}

#[test]
fn further_edges_come_before_non_edges_and_are_not_overwritten() {
    let flags = "--more-edges ferry --non-edges t --more-edges ferry";
    let model = with(MAP, "a c 7", &format!("emit g {flags}")).ok();
    assert!(model.contains("9 x3 + 9 x4 + 7 x5"), "{model}");
    with(MAP, "", "emit g --more-edges ferry --to lp -o ferry").ends(2, "is an input");
}

#[test]
fn the_first_side_has_weights_or_percentages_at_its_ends() {
    let weight = |range: &str| {
        let words = format!("solve g --minimize --json --groups t --first-side {range}");
        with(RING, "1 a", &words).json()["weight"].clone()
    };
    assert_eq!(["..1", "..20%", "2..34%", "50%..3", "5.."].map(weight), [7, 7, 4, 6, 5]);
    for (range, words) in
        [("..", "such as"), ("3", "such as"), ("4..2", "empty"), ("..101%", "100%")]
    {
        with(RING, "", &format!("solve g --first-side {range}")).ends(2, words);
    }
}

#[test]
fn parts_are_refused_with_their_cause() {
    for command in ["bonds", "bonds --count", "decompose", "facets"] {
        with(RING, "", &format!("{command} g --parts 3")).ends(2, "--parts goes with solve");
    }
    for (flags, code, words) in [
        ("--parts 1", 2, "from 2 up"),
        ("--parts 7", 3, "6 vertices cannot fill 7 parts; lower --parts"),
        ("--parts 3 --groups t", 2, "--parts 4"),
        ("--parts 3 --first-side 1..", 2, "--first-side is about the two sides"),
        ("--parts 3 --vertex-weights t --missing-vertex-weight 0 --balance 5%", 3, "weighs 90"),
    ] {
        with(RING, "1 7\n2 8\n3 9\n4 90", &format!("solve g {flags}")).ends(code, words);
    }
}
