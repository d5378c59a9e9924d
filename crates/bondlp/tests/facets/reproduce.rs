//! After a change to a model, `just reproduce` renews these snapshots and the page.

use crate::{assert_refused, bondlp};

#[test]
fn the_tables_are_as_recorded() {
    let by_highs = cfg!(feature = "highs").then_some("optima");
    for table in ["sizes", "gap", "chains", "facets", "counterexamples"].into_iter().chain(by_highs)
    {
        insta::assert_snapshot!(table, bondlp(&["reproduce", table], ""));
    }
}

#[test]
#[cfg_attr(not(feature = "highs"), ignore = "needs HiGHS")]
fn the_page_and_its_plots_are_up_to_date() {
    use std::fs;
    use std::path::Path;

    let folder = tempfile::tempdir().unwrap();
    bondlp(&["reproduce", "--folder", folder.path().to_str().unwrap()], "");
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    for name in ["reproduce.md", "linear-growth.svg", "exponential-gap.svg"] {
        let [fresh, kept] =
            [folder.path(), &docs].map(|folder| fs::read(folder.join(name)).unwrap());
        assert!(fresh == kept, "docs/{name} is out of date; run `just reproduce`");
    }
}

#[test]
#[cfg(not(feature = "highs"))]
fn the_table_that_needs_highs_says_how_to_get_it() {
    assert_refused(&["reproduce", "optima"], "", 2, "no HiGHS");
}

#[test]
fn one_table_can_be_had_as_csv() {
    let csv = bondlp(&["reproduce", "facets", "--to", "csv"], "");
    assert!(csv.starts_with("graph,bonds,dimension,equations,facets,"), "{csv}");
    assert!(csv.contains("\n\"K3,3\",24,9,0,265,"), "{csv}");
    assert_refused(&["reproduce", "--to", "csv"], "", 2, "<TABLE>");
}
