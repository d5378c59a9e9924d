//! The CSV of `emit --map`.

use itertools::Itertools;

use crate::shell::Shell;

#[test]
fn its_form_is_pinned() {
    let shell = Shell::with_graph("a b 1.50\nb c -2\nc c 0\n");
    let map = shell.run("bondlp emit g --sides --separate a c -o m.mps --map -");
    let expected = r#"column,kind,u,v,weight
x1,edge,"a","b",1.5
x2,edge,"b","c",-2
x3,edge,"c","c",0
x4,non-edge,"a","c",0
side1,vertex,"a",,
side2,vertex,"b",,
side3,vertex,"c",,
"#;
    assert_eq!(map, expected);
    assert!(shell.read("m.mps").contains(" UP BND side3 1\n"));
}

#[test]
fn no_label_is_a_formula_and_each_comes_back() {
    let labels = [
        "=1+1",
        "+x",
        "-5",
        "@a",
        "＝b",
        "'quoted'",
        "a;=b",
        "say \"hi\", twice",
        "two\nlines",
        "東京",
    ];
    let edges = labels.map(|label| serde_json::json!({"source": "hub", "target": label}));
    let nodes = ["hub"].iter().chain(&labels).map(|id| serde_json::json!({"id": id})).collect_vec();
    let shell = Shell::with_graph(&serde_json::json!({"nodes": nodes, "links": edges}).to_string());
    shell.run("bondlp emit g -o m.lp --map map.csv");
    let map = shell.read("map.csv");
    assert!(map.starts_with('\u{feff}'));
    let records = csv::Reader::from_reader(map.as_bytes()).into_records().map(Result::unwrap);
    for (record, label) in records.zip_eq(labels) {
        assert!(record[3].starts_with(|first: char| first == '\'' || first.is_alphabetic()));
        assert_eq!(record[3].strip_prefix('\'').unwrap_or(&record[3]), label);
    }
}
