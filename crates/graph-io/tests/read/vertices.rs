//! Weights and groups of vertices.

use super::*;

fn by(name: &str, text: &str, attribute: &str) -> File {
    file(name, text).with(|options| options.vertex_weight = Some(attribute.into()))
}

#[track_caller]
fn weights(file: &File) -> String {
    file.read().vertex_weights.unwrap().iter().join(" ")
}

#[test]
fn documents_give_vertex_weights() {
    let json = r#"{"links": [{"source": 1, "target": 0}],
        "nodes": [{"id": 0, "POP": 0.1, "a": 1},
        {"id": 1, "POP": "-7"}]}"#;
    assert_eq!(weights(&by("g.json", json, "pop")), "0.1 -7");
    assert_eq!(by("g.json", json, "a").refused("vertex `1` has no weight").line(), Some(3));
    by("g.json", json, "load").refused("no node has the attribute `load`; they have `POP`, `a`");
    assert_eq!(file("g.json", json).read().vertex_weights, None);

    let gml = "graph [ node [ id 1 mw 2.5 ] node [ id 2 mw 3 ] edge [ source 1 target 2 ] ]";
    assert_eq!(weights(&by("g.gml", gml, "mw")), "2.5 3");
    by("g.gml", &gml.replace("2.5", "NAN"), "mw").refused("`NAN`");
    let nested = gml.replace("mw 2.5", "load [ mw 2.5 ]").replace("mw 3", "load [ mw 3 ]");
    assert_eq!(weights(&by("g.gml", &nested, "load.mw")), "2.5 3");

    let graphml = r#"<graphml><key id="k" for="node" attr.name="weight"><default>4</default></key>
        <graph><node id="a"/><node id="b"><data key="k">5</data></node>
        <edge source="a" target="b"/></graph></graphml>"#;
    assert_eq!(weights(&by("g.graphml", graphml, "weight")), "4 5");
    assert_eq!(by("g.graphml", graphml, "weight").edges(), "a-b 1");

    let case = "mpc.bus = [1 3 21.7 2; 2 1 -4 1];\nmpc.branch = [1 2 0 0 0 0 0 0 0 0 1];";
    assert_eq!(weights(&by("c.m", case, "Pd")), "21.7 -4");
    assert_eq!(weights(&by("c.m", case, "4")), "2 1");
    by("c.m", case, "Gs").refused("buses have no column `Gs`");
    let scaled = by("c.m", &format!("{case}\nmpc.bus(:, PD) = 0;"), "PD");
    assert!(scaled.read().notes.contains(&read::Note::CodeNotRun(3)));

    by("g.edges", "a b", "pop").refused("list their weights with `vertex_weights`");
}

fn path() -> Graph {
    file("g.edges", "0 1\n1 \"St Paul\"\n").read().graph
}

fn table_weights(text: &str, column: Option<&str>) -> String {
    let mut options = ReadOptions::default();
    options.vertex_weight = column.map(String::from);
    let weights = read::vertex_weights(Cursor::new(text.to_owned()), "w", &path(), &options);
    weights.map_or_else(|error| error.to_string(), |weights| weights.iter().join(" "))
}

fn groups(text: &str) -> String {
    let graph = path();
    let show = |group: &read::Group| {
        format!("{}: {}", group.name, group.vertices.iter().map(|&v| graph.label(v)).join("+"))
    };
    let groups = read::groups(Cursor::new(text.to_owned()), "g", &graph, &ReadOptions::default());
    groups.map_or_else(|error| error.to_string(), |groups| groups.iter().map(show).join(", "))
}

#[test]
fn tables_of_weights_are_read_in_every_layout() {
    for text in [
        "0 1\n1 -2.5\n\"St Paul\" 0",
        "# loads\nbus  mw\n\"St Paul\"\t0 # none\n1 -2.5\n0 1\n",
        "0,1\n1,-2.5\nSt Paul,0\n",
        "\u{feff}sep=;\r\nLoads;\r\n\r\nPlace;Load\r\n0;1\r\n1;-2,5\r\n;\r\nSt Paul;0\r\n",
        "0 1\n1 -2,5\n\"St Paul\" 0",
        "0\t1\n1\t-2.5\nSt Paul\t0\n",
        ",0\n0.0,1\n1.0,-2.5\nSt Paul,0\n",
        ",node,load\n0,St Paul,0\n1,0,1\n2,1,-2.5\n",
        "weight,area,vertex\n1,9,0\n-2.5,9,1\n0,9,St Paul\n",
        "bus,town,load\n0,Ash,1\n1,Elm,-2.5\nSt Paul,,0\n",
        "0.0e+00 1.0e+00\n1.0e+00 -2.5e+00\n\"St Paul\" 0\n",
        "load,bus\n1,0\n-2.5,1\n0,St Paul\n",
    ] {
        assert_eq!(table_weights(text, None), "1 -2.5 0", "{text}");
    }
    let wide = "GEOID,area,POP\n0,9,1\n1,9,2\nSt Paul,9,3\n";
    assert_eq!(table_weights(wide, Some("pop")), "1 2 3");
    assert!(table_weights(wide, None).starts_with("w, line 1: several columns may hold"));
}

#[test]
fn faulty_tables_of_weights_are_refused() {
    for (text, words) in [
        ("0 1\n7 2\n", "line 2: the graph has no vertex `7`"),
        ("Paul,1\n0,1\n", "line 1: the graph has no vertex `Paul`"),
        ("0,1\n1,1\n0,1\n", "line 3: the vertex `0` is repeated from line 1"),
        ("0,1\n1,\n", "line 2: the vertex `1` has no weight"),
        ("0\n1 1\n", "line 1: the vertex `0` has no weight"),
        ("0,1\n1,1\n", "no weight for 1 of the graph's 3 vertices, such as `St Paul`"),
        ("0,1\n1,2,5\n", "line 2: `1 2 5` has more fields"),
        ("0,n/a\n", "line 1: the weight `n/a`"),
        ("0;1,234\n", "thousands separator"),
        ("", "no row of a vertex and its weight"),
    ] {
        let message = table_weights(text, None);
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn groups_are_one_or_two() {
    for text in [
        "bus,group\n0,A\nSt Paul,B\n1,A\n",
        "Generator;Area\n0;A\nSt Paul;B\n1;A\n",
        "0 A\n\"St Paul\" B\n1 A\n",
        "group,vertex\nA,0\nB,St Paul\nA,1\n",
    ] {
        assert_eq!(groups(text), "A: 0+1, B: St Paul", "{text}");
    }
    assert_eq!(groups("vertex,side\n0,\n1,North side\n"), "North side: 1");
    assert_eq!(groups("0 1\n1 0\n"), "1: 0, 0: 1");
    for (text, words) in [
        ("0,A\n1,B\nSt Paul,C\n", "line 3: `C` is a third group"),
        ("0,A\n0,B\n", "line 2: the vertex `0` is repeated"),
        ("Paul,A\n0,B\n1,B\n", "line 1: the graph has no vertex `Paul`"),
        ("Paul,A\n0,A\n1,B\n", "line 1: the graph has no vertex `Paul`"),
        ("0,a\n1,A\n", "one group or two"),
        ("0,west\n1,West.\n", "one group or two"),
        ("0,1\n1,1.0\n", "one group or two"),
        ("0 A\n1\n", "line 2: the vertex `1` has no group"),
        ("bus,group\n", "no row of a vertex and its group"),
    ] {
        assert!(groups(text).contains(words), "{text}: {}", groups(text));
    }
}

#[test]
fn a_bus_has_what_its_generators_in_service_give() {
    let case = fs::read_to_string(folder("grid.m")).unwrap();
    for (name, expected) in [
        ("load", "0 42.5 61 18 0 77 29.5 12"),
        ("generation", "100 0 0 0 140 0 0 0"),
        ("injection", "100 -42.5 -61 -18 140 -77 -29.5 -12"),
        ("PMAX", "110 0 0 0 160 0 0 0"),
        ("reserve", "110 -42.5 -61 -18 160 -77 -29.5 -12"),
    ] {
        assert_eq!(weights(&by("grid.m", &case, name)), expected);
    }
    by("grid.m", &case.replace("mpc.gen", "mpc.other"), "Pg").refused("no table `mpc.gen");
    by("grid.m", &case.replace("\t110\t0;", ";"), "Pmax").refused("has 8 columns, and needs 9");
    by("grid.m", &case, "output").refused("`generation`");
}

#[test]
fn a_plan_keeps_its_names_and_a_quantity_needs_its_column() {
    let (graph, options) =
        (file("g.edges", "a b\nb c\nc d\n").read().graph, ReadOptions::default());
    let plan = |text: &str| {
        let plan = read::plan(file("", text).source(), "plan", &graph, 2, &options).unwrap().value;
        let labels = |all: &[_]| all.iter().map(|&vertex| graph.label(vertex)).join("");
        plan.parts().iter().map(|(name, all)| format!("{name}:{}", labels(all))).join(" ")
    };
    assert_eq!(plan("a 10\nb 9\nc 10\nd 11\n"), "9:b 10:ac 11:d");
    assert_eq!(plan("id;district\nd;west\nc;east\nb;\n"), "west:d east:c");
    assert_eq!(
        plan("vertex,part,weight,part_name\na,1,5,\"'-1\"\nb,2,5,'s-Gravenhage\n"),
        "-1:a 's-Gravenhage:b"
    );

    let quantity = |text: &str, column| {
        let found =
            read::vertex_quantity(file("", text).source(), "table", &graph, column, &options);
        found.map(|found| found.map(|found| found.value.iter().join(" ")))
    };
    let table = "node,demand,wells\nd,4,0\nc,3,1\nb,2,0\na,1,2\n";
    assert_eq!(quantity(table, "wells").unwrap().unwrap(), "2 0 1 0");
    assert_eq!(quantity(table, "tanks").unwrap(), None);
    assert_eq!(quantity("a 1\nb 2\nc 3\nd 4\n", "wells").unwrap(), None);
    assert_eq!(quantity(&table.replace("3,1", "3,x"), "wells").unwrap_err().line(), Some(3));
}
