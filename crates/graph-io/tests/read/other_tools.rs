//! What other programs really write.

use bondlp_basics::Id;
use bondlp_graph_io::{ErrorKind, Format, Note};

use crate::{File, file, labels};

fn unused(names: &[&str]) -> Note {
    Note::UnusedNumbers(names.iter().map(|&name| name.into()).collect())
}

#[test]
fn json_may_nest_its_attributes() {
    for text in [
        r#"{"nodes": [{"key": "1", "attributes": {"label": "b", "id": 0}}, {"key": "0", "attributes": {"label": "a", "id": 1}}],
            "edges": [{"source": "0", "target": "1", "attributes": {"weight": 2.5, "source": "survey"}}]}"#,
        r#"{"elements": {"nodes": [{"data": {"id": "b"}}, {"data": {"id": "a"}}],
            "edges": [{"data": {"source": "a", "target": "b", "weight": 2.5}}]}}"#,
        r#"{"graph": {"nodes": [{"id": "a"}, {"id": "b"}],
            "edges": [{"source": "a", "target": "b", "metadata": {"data": {"weight": 2.5}}}]}}"#,
        r#"[["a", "b", {"weight": 2.5}]]"#,
    ] {
        assert_eq!(
            (file("-", text).edges(), file("-", text).read().notes),
            ("a-b 2.5".into(), vec![])
        );
    }
}

#[test]
fn nodes_without_ids_go_by_the_key_that_edges_use() {
    let graph = |nodes: &str, ends: &str| {
        file("-", format!(r#"{{"nodes": [{nodes}], "links": [{ends}]}}"#))
    };
    assert_eq!(graph(r#"{"name": 1}, {"name": 2}, {"name": 0}"#, "[1, 2]").edges(), "1-2 1");
    assert_eq!(graph(r#"{"name": "1"}, {"name": "2"}, {"name": "0"}"#, "[1, 2]").edges(), "2-0 1");
    assert_eq!(graph(r#"{"kv": 1, "bus": 70}, {"kv": 1, "bus": 9}"#, "[9, 70]").edges(), "9-70 1");
    let unclear = graph(r#"{"kv": 5, "bus": 1}, {"kv": 5, "bus": 0}"#, "[1, 0]");
    assert_eq!(unclear.read().notes, [Note::EndsByPlace("bus".into())]);
    let named = unclear.with(|options| options.label = Some("bus".into())).read();
    assert_eq!((named.graph.ends(Id::new(0)).map(Id::index), named.notes), ([0, 1], vec![]));
    graph(r#"{"key": "a"}, {"key": "b"}"#, r#"["a", "c"]"#).refused("ends at `c`");
}

#[test]
fn numbers_that_are_not_used_get_a_note() {
    let nodes = "<node id='a'/><node id='b'/>";
    for (text, name) in [
        (r#"[{"u": 1, "v": 2, "km": null}, {"u": 1, "v": 3, "km": 4}]"#, "km"),
        (r#"[{"u": 1, "v": 2, "line": {"km": 4}}]"#, "line.km"),
        ("1 2 {'line': {'km': 4}}", "line.km"),
        ("graph [ node [ id 1 ] edge [ source 1 target 1 line [ km 4 ] ] ]", "line.km"),
        (
            "graph [ node [ id 1 ] edge [ source 1 target 1 LabelGraphics [ text \"4\" ] ] ]",
            "label",
        ),
        (
            &format!(
                "<graphml><graph>{nodes}<edge source='a' target='b' km='4'/></graph></graphml>"
            ),
            "km",
        ),
        ("from,to,\na,b,4\n", "3"),
    ] {
        assert_eq!(file("-", text).read().notes, [unused(&[name])], "{text}");
        assert!(
            file("-", text)
                .weight(name)
                .with(|options| options.missing_weight = Some(0.into()))
                .edges()
                .ends_with(" 4")
        );
    }
    let default = format!(
        "<graphml><key id='k' for='edge' attr.name='km'><default>4</default></key>\
         <graph>{nodes}<edge source='a' target='b'/></graph></graphml>"
    );
    assert_eq!(file("-", default).read().notes, [unused(&["km"])]);
}

fn case(rest: &str) -> File {
    let branches = "1 2 0 5 0 0 0 0 0 0 1; 2 4 0 NaN 0 0 0 0 0 0 1; 1 3 0 6 0 0 0 0 0 0 0; 2 3 0 7 0 0 0 0 0 0 1";
    file("c.m", format!("mpc.branch = [{branches}];\nmpc.bus = [1 3; 4 4; 2 1; 3 1];\n{rest}"))
        .weight("x")
}

#[test]
fn matpower_drops_isolated_buses_and_names_other_tables() {
    let loaded = case("").read();
    assert_eq!(
        (labels(&loaded.graph), case("").edges()),
        (vec!["1", "2", "3"], "1-2 5, 2-3 7".into())
    );
    assert_eq!(loaded.notes, [Note::IsolatedBuses(1), Note::OutOfService(2)]);
    assert_eq!(loaded.graph.edge_row(Id::new(1)), Some(4));
    let others = "mpc.dcline = [\n1 3 1\n];\nmpc.switch = [\n];\nmpc.dclinecost = [2 0];\n\
                  %column_names% f_bus t_bus\nmpc.cable = [1 3];\nmpc.gen = [1 0];";
    let left_out = Note::TablesLeftOut(vec!["mpc.dcline".into(), "mpc.cable".into()]);
    assert_eq!(case(others).read().notes[2..], [left_out]);
    let unweighted = case("").with(|options| options.weight = None).read();
    assert!(
        matches!(&unweighted.notes[0], Note::UnusedNumbers(names) if names.contains(&"rateA".into()))
    );
}

#[test]
fn two_modes_are_numbered_apart() {
    for (name, gap) in [("out.davis", " "), ("g.tsv", "\t"), ("g.edges", ",")] {
        let network = file(
            name,
            format!("% bip posweighted\n% 3 2 2\n{}", "1 1 4\n1 2 5\n2 1 5\n".replace(' ', gap)),
        );
        assert_eq!(network.edges(), "L1-R1 4, L1-R2 5, L2-R1 5");
        assert_eq!(network.read().notes, [Note::TwoMode]);
    }
    assert_eq!(file("-", "% asym unweighted\n3 2\n1 2\n2 2\n").read().notes, [Note::Directed]);
    assert_eq!(file("-", "% sym positive\n1 2 3 1400\n2 3 4 1401\n").edges(), "1-2 3, 2-3 4");
}

#[test]
fn dictionaries_take_any_separator() {
    for gap in [" ", "\t", ",", ", ", ";", "|", ":", "::", " - "] {
        for [u, v] in [["0", "1"], ["St.", "b"], ["('Bus A', 0)", "((1, 2), \"it's\")"]] {
            let text = format!("{u}{gap}{v}{gap}{{'note': 'a, b: {{', 'weight': -2}}\n");
            for name in ["-", "g.csv", "g.edgelist"] {
                assert_eq!(file(name, &text).edges(), format!("{u}-{v} -2"), "{text}");
            }
        }
    }
    assert_eq!(file("-", "a\tb\t{}\nNew York\tb\t{}\n").edges(), "a-b 1, New York-b 1");
    file("-", "a,b,{}\nb c {}\n").refused("line 2");
}

#[test]
fn groups_in_a_drawing_are_no_vertices() {
    let caption = |text| {
        format!(
            "<data key='g'><y:NodeLabel>{text}</y:NodeLabel><y:NodeLabel>9</y:NodeLabel></data>"
        )
    };
    let graphml = |edge: &str| {
        let (a, b, group) = (caption("a"), caption("b"), caption("box"));
        file(
            "-",
            format!(
                "<graphml><graph><node id='n0'>{a}</node><node id='n2' yfiles.foldertype='folder'/>\
             <node id='n1'>{group}<graph><node id='n1::n0'>{b}</node></graph></node>\
             <edge source='n0' target='{edge}'><data key='e'><y:EdgeLabel>4</y:EdgeLabel></data></edge></graph></graphml>"
            ),
        )
    };
    let loaded = graphml("n1::n0").weight("label").read();
    assert_eq!(
        (labels(&loaded.graph), loaded.notes),
        (vec!["a", "b"], vec![Note::GroupsLeftOut(2)])
    );
    assert_eq!(graphml("n1").weight("label").edges(), "a-box 4");
    assert_eq!(
        graphml("n1").read().notes,
        [Note::GroupsLeftOut(1), Note::GroupsKept(1), unused(&["label"])]
    );
    for text in [
        "graph [ node [ id 0 label \"box\" isGroup 1 ] node [ id 1 label \"a\" gid 0 ] ]",
        r#"{"elements": {"nodes": [{"data": {"id": "box"}}, {"data": {"id": "a", "parent": "box"}}], "edges": []}}"#,
    ] {
        assert_eq!(labels(&file("-", text).read().graph), ["a"]);
    }
}

#[test]
fn a_graph_within_an_edge_leaves_it_its_weight() {
    let text = "<graphml><graph><node id='a'/><node id='b'/><edge source='a' target='b'><data key='weight'>2</data>\
        <graph><edge source='b' target='b'><data key='weight'>3</data></edge></graph></edge></graph></graphml>";
    assert_eq!(file("-", text).edges(), "b-b 3, a-b 2");
}

#[test]
fn gml_has_named_entities() {
    let text =
        "graph [ node [ id 1 label \"&Aring;s &amp; R&D &#263;&scaron; &nothing; &amp;lt;\" ] ]";
    assert_eq!(labels(&file("-", text).read().graph), ["Ås & R&D ćš &nothing; &lt;"]);
}

#[test]
fn hexadecimal_floats_are_weights() {
    let weight = |text| file("-", format!("a b {text}\n"));
    for (text, value) in [
        ("0x1.8p+1", "3"),
        ("-0X.4P0", "-0.25"),
        ("0x1.999999999999ap-4", "0.1"),
        ("0xcp-3", "1.5"),
        ("0x0p+0", "0"),
    ] {
        assert_eq!(weight(text).edges(), format!("a-b {value}"));
    }
    for text in ["0x1p+2000", "0x1p-2000", "0xp1", "0x+1p1", "0x1.8"] {
        weight(text).refused(text);
    }
}

#[test]
fn graph6_may_begin_like_anything() {
    // Graphs on 28, 33 and 60 vertices, whose codes begin as JSON and Markdown do.
    for (start, order) in [("[{", 28_usize), ("[[", 28), ("```", 33), ("{}", 60)] {
        let code = format!("{start:?<0$}\n", 1 + (order * (order - 1) / 2).div_ceil(6));
        for name in ["g.g6", "-"] {
            assert_eq!(file(name, &code).read().graph.vertex_count(), order);
        }
    }
}

#[test]
fn what_is_no_edge_list_is_named() {
    for (text, name) in [
        ("# a\nb 3\nc 1\n# b\nc 2\n", "LGL"),
        ("# hub\nb 3\nc 1\n", "LGL"),
        ("# 0\n1 3\n2 1\n# 1\n2 2\n", "LGL"),
        ("1 North\n2 South\n#\n1 2\n", "TGF"),
        ("1 1\n2 2\n#\n1 2 5\n", "TGF"),
        ("1 pp 2\n2 pd 3\n", "SIF"),
        ("1\tbinds\t2\n2\tbinds\t3\n", "SIF"),
        ("a binds b c\nd binds e\nf\n", "SIF"),
        ("1 -> 2\n2 -> 3\n", "supported"),
        ("1 -- 2\n2 -- 3\n", "a sign between"),
        ("a: b\nb: a\n", "adjacency list"),
        ("3\n0 : 1 2\n1 : 0\n2 : 0\n", "adjacency list"),
        ("0 1 2\n1 0 2\n2 0 1\n", "adjacency"),
        ("0 1 3\n1 0 2\n2 1 3\n3 0 2\n", "adjacency list"),
        ("0 1 2\n1 2\n2\n", "adjacency list"),
        ("1 3\n0 2\n1 3\n0 2\n", "adjacency list"),
        ("0 1\n1 {}\n1 0\n", "adjacency list"),
        ("0 4 5\n4 0 6\n5 6 0\n", "matrix"),
        ("0 4\n4 0\n", "matrix"),
        ("0 6.5 -3\n0 0 4\n0 0 0\n", "matrix"),
        ("0.0 5.0\n0.0 0.0\n", "matrix"),
        ("1 0 1\n1 1 0\n0 1 1\n0 0 1\n", "matrix"),
        ("[[0, 6, 3], [0, 0, 4], [0, 0, 0]]", "matrix"),
        ("(0, 0) 1\n(0, 1) {}\n(0, 1) 0\n", "adjacency list"),
        ("e 1 2\ne 2 3\ne 3 1\n", "DIMACS"),
        ("v 0 1\nv 1 1\nv 2 2\ne 0 1\ne 1 2\n", "DIMACS"),
        ("0,1,0\n0,0,1\n1,0,0\n", "matrix"),
        ("2 -1 -1\n-1 2 -1\n-1 -1 2\n", "matrix"),
        ("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", "matrix"),
        (",a,b\na,0,4\nb,4,0\n", "matrix"),
        ("\"1\" \"2\"\n\"1\" 0 4\n\"2\" 4 0\n", "matrix"),
        ("[[0, 4, 5], [4, 0, 6], [5, 6, 0]]", "matrix"),
        ("/* by\n hand */\n// too\nstrict graph \"my graph\"\n{ a -- b }\n", "gv2gml"),
        ("; by hand\n[JUNCTIONS]\nA 5\n[PIPES]\n", "EPANET"),
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\n", "TNTP"),
        ("0 100.00\n\n\n1 'A' 110\n0 / END OF BUS DATA\n", "PSS/E"),
        ("@!IC,SBASE,REV\n0, 100.00, 35\n", "psse2mpc"),
        (
            r#"{"_module": "pandapower.auxiliary", "_class": "pandapowerNet", "_object": {}}"#,
            "pandapower",
        ),
        (r#"{"type": "FeatureCollection", "features": []}"#, "GeoJSON"),
        ("DL n=2\ndata:\n", "UCINET"),
        ("nodedef>name VARCHAR\n", "GDF"),
        ("╙── 0\n    ├── 1\n", "drawing"),
    ] {
        for file in [file("-", text), file("g.txt", text.replace('\n', "\r\n"))] {
            assert_eq!(file.refused(name).kind(), ErrorKind::Unsupported, "{text}");
        }
    }
}

#[test]
fn an_edge_list_of_another_shape_can_still_be_read() {
    let text = "0 4 5\n4 0 6\n5 6 0\n";
    assert!(file("g.edges", text).read().notes.contains(&Note::Resembles("an adjacency matrix")));
    let told = file("-", text).with(|options| options.format = Some(Format::Edges));
    assert_eq!(told.edges(), "0-4 5, 4-0 6, 5-6 0");
    let list = file("-", "[[0, 4, 5], [4, 0, 6], [5, 6, 0]]");
    assert_eq!(list.with(|options| options.format = Some(Format::Json)).edges(), told.edges());
}

/// Small graphs, numbered from 0 or 1 and with small weights, are the likeliest to look like
/// something else.
#[test]
fn ordinary_edge_lists_are_not_taken_for_anything_else() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..20_000 {
        let (order, first) = (random.usize(3..7), random.usize(..2));
        let mut edges: Vec<_> = (1..order).map(|v| [random.usize(..v), v]).collect();
        edges.extend((0..random.usize(..4)).map(|_| [0, random.usize(1..order)]));
        random.shuffle(&mut edges);
        let line =
            |[u, v]: &[usize; 2]| format!("{} {} {}\n", u + first, v + first, random.i8(-3..6));
        let text = format!("# weights\n{}", edges.iter().map(line).collect::<String>());
        assert_eq!(file("-", &text).read().graph.edge_count(), edges.len(), "{text}");
    }
}

#[test]
fn a_pajek_vector_is_the_networks_own_or_is_named_in_full() {
    let network = |name| format!("*Network {name}\n*Vertices 2\n*Edges\n1 2\n");
    let vector = |title, first| format!("*{title}\n*Vertices 2\n{first}\n1\n");
    let first_weight = |parts: &[&String], network: &str, name: &str| {
        let project = file("p.paj", String::from_iter(parts.iter().map(|part| part.as_str())))
            .with(|options| {
                (options.network, options.vertex_weight) =
                    (Some(network.into()), Some(name.into()));
            });
        let weight = |loaded: crate::Loaded| loaded.vertex_weights.unwrap()[0].to_string();
        project.try_read().map_or_else(|error| error.to_string(), weight)
    };
    let (a, b) = (&network("a"), &network("b"));
    let (five, six) = (&vector("Vector pop.vec", 5), &vector("Vector pop.vec", 6));
    let classes = &vector("Partition pop.clu", 2);
    assert_eq!(["a", "b"].map(|name| first_weight(&[a, five, b, six], name, "pop")), ["5", "6"]);
    assert_eq!(
        ["pop.vec", "POP.clu"].map(|name| first_weight(&[a, five, classes], "a", name)),
        ["5", "2"]
    );
    assert_eq!(first_weight(&[a, b, five, five], "a", "pop"), "5");
    for parts in [[a, b, five, six], [five, a, six, b], [a, five, classes, b]] {
        assert!(first_weight(&parts, "a", "pop").contains("`pop` may be any of `pop.vec`, `pop."));
    }
}

#[test]
fn a_bad_pajek_weight_is_seen_before_parameters() {
    let network = |row| file("g.net", format!("*Vertices 3\n*Edges\n1 2 3 c Red\n2 3 {row}\n"));
    network("NA c Red").refused("`NA`");
    network("4x c Red").refused("`4x`");
    assert_eq!(network("c Red").edges(), "1-2 3, 2-3 1");
    let filled = network("NA c Red").with(|options| options.missing_weight = Some(7.into()));
    assert_eq!(filled.edges(), "1-2 3, 2-3 7");
}

#[test]
fn a_shapefile_is_refused_by_name() {
    file("map.shp", [&[0, 0, 0x27, 0x0a][..], &[0; 96]].concat()).refused("from_shapefile");
}
