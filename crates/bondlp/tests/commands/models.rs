//! The text of the models, pinned.

use crate::run::run;

#[test]
fn lp_and_mps_of_the_small_fixtures() {
    for (name, arguments) in [
        ("edge", "fixtures/edge.edges --with-empty"),
        ("kite", "fixtures/kite.edges"),
        ("wheel", "fixtures/wheel.edges --minimize"),
        ("multigraph", "fixtures/multigraph.edges"),
        ("fan", "fixtures/fan.edges --non-edges fixtures/fan.non-edges --separate hub s"),
        ("kite_paper", "fixtures/kite.edges --construction paper"),
    ] {
        for format in ["lp", "mps"] {
            insta::assert_snapshot!(
                format!("{name}_{format}"),
                run(&format!("emit {arguments} --to {format}")).ok()
            );
        }
    }
}

#[test]
fn the_extension_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (name, format) in [("model.mps", "mps"), ("model.lp", "lp"), ("model", "lp")] {
        let path = folder.path().join(name);
        let written = run(&format!("emit fixtures/kite.edges --json -o {}", path.display())).json();
        assert_eq!(
            (written["format"].as_str(), written["kind"].as_str()),
            (Some(format), Some("lp"))
        );
        assert_eq!(
            std::fs::read_to_string(path).unwrap(),
            run(&format!("emit fixtures/kite.edges --to {format}")).ok()
        );
    }
}

#[test]
fn emit_says_which_kind_of_model_it_wrote_and_why() {
    run("emit fixtures/kite.edges")
        .ends(0, "a pure LP of 9 rows, 8 columns, 24 non-zeros: the graph has no K5-e minor");
    run("emit fixtures/k5e.gr").ends(0, "narrow enough for 1 state table");
    run("emit fixtures/k5e.gr --budget 0").ends(0, "too wide for an LP within --budget 0");
    run("emit fixtures/k5e.gr --construction paper")
        .ends(2, "skeleton s1 (9 links on 5 vertices: 1, 2, 3, 4, 5)");
}
