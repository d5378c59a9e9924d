//! Tables beside a graph whose labels are small numbers, which many other columns hold too.

use bondlp_basics::Id;
use bondlp_graph_io::Note;

use super::*;

fn ring() -> Graph {
    file("g.edges", "1 2\n2 3\n3 4\n4 5\n5 6\n6 1\n").read().graph
}

/// A table whose rows stand between bars.
fn table(rows: &str) -> File {
    file("t", rows.replace(" | ", "\n"))
}

impl File {
    /// As in `1+2 4`, and then the notes; or else the error.
    fn groups(&self, parts: usize) -> String {
        let graph = ring();
        let members =
            |group: &read::Group| group.vertices.iter().map(|&v| graph.label(v)).join("+");
        match read::groups_with_notes(self.source(), "t", &graph, parts, &self.options) {
            Ok(read) => noted(read.value.iter().map(members).join(" "), &read.notes),
            Err(error) => error.to_string(),
        }
    }

    fn loads(&self, graph: &Graph) -> String {
        match read::vertex_weights_with_notes(self.source(), "t", graph, &self.options) {
            Ok(read) => noted(read.value.iter().join(" "), &read.notes),
            Err(error) => error.to_string(),
        }
    }
}

fn noted(value: String, notes: &[Note]) -> String {
    notes.iter().fold(value, |text, note| format!("{text}, {note:?}"))
}

#[test]
fn a_mark_for_a_missing_value_is_no_group() {
    for mark in ["#N/A", "NaN", "nan", "None", "NULL", "<NA>", "N/A", "#REF!", "-", "."] {
        for rows in [format!("bus,group | 1,a | 3,{mark} | 2,a"), format!("1 a | 3 {mark} | 2 a")] {
            assert_eq!(table(&rows).groups(2), format!("1+2, NoGroup({mark:?})"));
        }
    }
    for (rows, parts, expected) in [
        ("3,NA | 1,a | 2,b", 2, r#"1 2, NoGroup("NA")"#),
        ("3,NA | 1,a | 2,b", 3, r#"3 1 2, MarkAsGroup("NA")"#),
        ("1,EU | 2,NA", 2, r#"1 2, MarkAsGroup("NA")"#),
        ("1,+ | 2,-", 2, r#"1 2, MarkAsGroup("-")"#),
        ("1,0 | 2,NA | 3,0", 2, r#"1+3, NoGroup("NA")"#),
        (r#""bus","group" | 1,"west" | 2,NA"#, 2, r#"1, NoGroup("NA")"#),
        ("1,NaN", 2, "t: the file has no row of a vertex and its group"),
    ] {
        assert_eq!(table(rows).groups(parts), expected, "{rows}");
    }
    let literal = table("1,None | 2,none").with(|options| options.literal_labels = true);
    assert_eq!(literal.groups(2), "1 2");
}

#[test]
fn there_is_at_most_a_group_for_each_part() {
    let four = table("1,a | 2,b | 3,c | 4,d | 5,a");
    assert_eq!(four.groups(4), "1+5 2 3 4");
    assert!(four.groups(3).starts_with("t, line 4: `d` is a group too many for 3 parts"));
    assert!(four.groups(2).ends_with("`parts = 4`"));
}

#[test]
fn the_vertices_are_found_in_any_column() {
    let rows = [["1", "6", "a"], ["2", "5", "a"], ["3", "1", "b"], ["4", "2", "b"]];
    for header in [
        ["gen", "bus_id", "group"],
        ["id", "Bus Number", "Island"],
        ["index", "node", "area"],
        ["rank", "station", "side"],
        ["unit", "at_bus", "zone"],
    ] {
        for (order, gap) in (0..3).permutations(3).cartesian_product([",", ";", "\t"]) {
            let line = |row: &[&str; 3]| order.iter().map(|&column| row[column]).join(gap);
            let text =
                format!("Machines\n\n{}\n{}", line(&header), rows.iter().map(line).join("\n"));
            // Beside `rank`, a name that says nothing gets a note.
            assert_eq!(file("t", &text).groups(2).split(',').next(), Some("6+5 1+2"), "{text}");
        }
    }
    for rows in [
        "bus,units,group | 6,1,a | 5,2,a | 1,3,b | 2,4,b",
        "gen,bus,group | 1,6,a | 2,6,a | 3,5,a | 4,1,b | 5,2,b",
        "gen,bus,group | -,, | 1,6,a | 2,5,a | 3,1,b | 4,2,b",
        ",node,area | 1,6,a | 2,5,a | 3,1,b | 4,2,b",
        "a,6 | a,5 | b,1 | b,2",
        "group,bus | ,3 | a,6 | a,5 | b,1 | b,2",
        "bus,2020 | 6,1 | 5,1 | 1,2 | 2,2",
    ] {
        assert_eq!(table(rows).groups(2), "6+5 1+2", "{rows}");
    }
}

#[test]
fn a_doubt_about_the_column_is_told_and_can_be_settled() {
    let column = |file: &File, name: &str| {
        file.clone().with(|options| options.vertex_column = Some(name.into())).groups(2)
    };
    let counted = table("gen,terminal,group | 1,6,a | 2,5,a | 3,1,b");
    assert!(counted.groups(2).contains("either `gen` or `terminal`"));
    assert_eq!(
        ["Terminal", "2", "gen"].map(|name| column(&counted, name)),
        ["6+5 1", "6+5 1", "1+2 3"]
    );
    assert!(column(&counted, "bus").contains("there is no column `bus`"));
    assert_eq!(
        table("plant,terminal,group | 4,6,a | 2,5,a | 3,1,b").groups(2),
        r#"4+2 3, VertexColumn(["plant", "terminal"])"#
    );
    // A table for another graph is not read by a column that happens to fit.
    for rows in ["bus,units,group | 11,1,a | 12,2,a | 13,3,b", "station,area | 11,1 | 12,2"] {
        assert!(table(rows).groups(2).contains("the graph has no vertex `11`"), "{rows}");
    }
}

#[test]
fn the_row_of_an_unknown_vertex_is_not_skipped_as_a_header() {
    for rows in [
        "town,group | x,c | 1,a | 2,b",
        "town,kind | x,c | 1,a | 2,b",
        "gen,bus,group | G1,x,a | G2,1,a | G3,2,b | G4,3,b",
        "group,town | a,x | a,1 | b,2 | b,3",
    ] {
        assert!(table(rows).groups(3).contains("line 2: the graph has no vertex `x`"), "{rows}");
    }
    assert_eq!(table("x,c | 1,a | 2,b").groups(3), "1 2, MaybeVertexRow(1)");
}

#[test]
fn a_column_may_list_a_group() {
    for (rows, expected) in [
        ("west,east | 1,4 | 2,5 | 3,6", "1+2+3 4+5+6"),
        ("west,east | 1,4 | ,5", "1 4+5"),
        ("Group A,Group B | 1,4 | 2,NaN", "1+2 4"),
        ("side 1,side 2,side 3 | 1,3,5 | 2,4,6 | ,,", "1+2 3+4 5+6"),
    ] {
        let parts = expected.split(' ').count();
        assert_eq!(table(rows).groups(parts), format!("{expected}, GroupsAsColumns"), "{rows}");
    }
    assert!(table("west,east | 1,4 | 2,5").groups(2).contains("may list a group"));
    assert_eq!(table("1,4 | 2,5").groups(2), "1 2, GroupsAreVertices");
    for rows in ["plant,x | 4,1 | 5,2", "plant,area | 4,3 | 5,6"] {
        assert_eq!(table(rows).groups(2), "4 5");
    }
}

#[test]
fn weights_are_found_beside_names_ranks_and_padded_codes() {
    let map = file("g.edges", "01001 01003\n01003 12005\n").read().graph;
    for rows in [
        "NAME,STATE,GEOID,pop | Elm County,AL,01001,7 | Ash County,AL,01003,8 | Fir,FL,12005,9",
        "pop;GEOID | 7;1001 | 9;12005 | 8;1003.0",
        "7 01001 | 8 01003 | 9 012005",
        "Census | GEOID,pop | Geography,Total | 01001,7 | 01003,8 | 12005,9",
    ] {
        assert_eq!(table(rows).loads(&map), "7 8 9", "{rows}");
    }
    for rows in [
        "rank,bus_id,weight | 1,6,60 | 2,5,5 | 3,4,4 | 4,3,3 | 5,1,2 | 6,2,1",
        "load,station | 2,1 | 1,2 | 3,3 | 4,4 | 5,5 | 60,6",
    ] {
        assert_eq!(table(rows).loads(&ring()), "2 1 3 4 5 60", "{rows}");
    }
    let census = table("GEOID,pop,area | Id,Total,Land | 01001,7,1 | 01003,8,1 | 12005,9,1");
    assert_eq!(
        census.with(|options| options.vertex_weight = Some("pop".into())).loads(&map),
        "7 8 9"
    );
    assert!(table("GEOID,pop,area | 12 005,9,1").loads(&map).contains("no vertex `12 005`"));
    let two = file("g.edges", "7 07\n").read().graph;
    assert_eq!(table("07,1 | 7,2").loads(&two), "2 1");
    assert!(table("007,1 | 7,2").loads(&two).contains("no vertex `007`"));
}

#[test]
fn a_missing_weight_is_an_error_or_the_default() {
    for rows in ["1,5 | 2,", "1,5 | 2,#N/A", "1 5 | 2 NaN", "1,5"] {
        let file = table(rows).with(|options| options.missing_weight = Some(9.into()));
        let message = file.loads(&ring());
        assert!(
            message.contains("`2`") && message.ends_with("`missing_vertex_weight`"),
            "{message}"
        );
        let filled = file.with(|options| options.missing_vertex_weight = Some(0.into()));
        assert_eq!(filled.loads(&ring()), "5 0 0 0 0 0");
    }
}

#[test]
fn a_balance_is_told_of_weights_that_are_not_used() {
    let metis = file("g.metis", "2 1 10\n5 2\n6 1\n");
    assert_eq!(
        metis.read().note_for_balance(),
        Some(Note::UnusedVertexWeights(vec!["weight".into()]))
    );
    let used = metis.with(|options| options.vertex_weight = Some("weight".into()));
    assert_eq!(used.read().note_for_balance(), None);
    let map =
        file("-", r#"{"nodes": [{"id": 0, "TOTPOP": 5, "x": 1, "pop_name": "a"}], "links": []}"#);
    assert_eq!(
        map.read().note_for_balance(),
        Some(Note::UnusedVertexWeights(vec!["TOTPOP".into()]))
    );
}

/// The edges after the graph's own, and the notes; or else the error.
fn added(graph: &File, rows: &str) -> String {
    let mut loaded = graph.read();
    let own = edges(&loaded.graph);
    match read::more_edges(table(rows).source(), "t", &mut loaded, &graph.options) {
        Ok(notes) => noted(edges(&loaded.graph).strip_prefix(&own).unwrap().into(), &notes),
        Err(error) => error.to_string(),
    }
}

#[test]
fn further_edges_follow_the_graphs_own() {
    let lines =
        file("g.csv", "name,near,far,km\nL1,a,b,-2\nL2,c,d,3\n").weight("km").with(|options| {
            (options.ends, options.absolute) = (Some(["near".into(), "far".into()]), true);
        });
    for rows in [
        "b c -5 | a d 6",
        "Ferries | from;to;weight | b;c;5 | a;d;6",
        "km,far,near,toll | 5,c,b,1 | 6,d,a,1",
        "boat,port,isle,km | F1,b,c,5 | F2,a,d,6",
    ] {
        let added = added(&lines, rows);
        assert!(added.starts_with(", b-c 5, a-d 6"), "{rows}: {added}");
    }
    assert_eq!(added(&lines, ""), "");
    assert_eq!(added(&lines, "b c 5 | c b 5"), ", b-c 5, BothDirections");
    assert_eq!(added(&lines, "a e 1"), r#", a-e 1, NewVertices(1, ["e"])"#);
    assert!(
        added(&lines, "a b 1 | a C 1").contains("line 2: the graph has no vertex `C`; it has `c`")
    );
    assert!(
        added(&lines, "b,c | a,d")
            .ends_with("`missing_weight`, or put the weights in a column named `km`")
    );
    assert!(added(&lines, "b c 1 2").ends_with("or CSV below `source,target,weight`"));

    let mut loaded = lines.read();
    read::more_edges(table("from,to,id,km | b,c,T1,1").source(), "t", &mut loaded, &lines.options)
        .unwrap();
    let graph = loaded.graph;
    let sources =
        graph.edges().map(|edge| (graph.edge_label(edge).unwrap(), graph.edge_row(edge).unwrap()));
    assert!(sources.eq([("L1", 1), ("L2", 2), ("T1", 3)]));
}

#[test]
fn further_edges_of_a_map_weigh_1_and_join_its_own_vertices() {
    let map = file(
        "-",
        r#"{"nodes": [{"id": 1, "x": 3, "y": 4}, {"id": 2}, {"id": 3}], "links": [[1, 2]]}"#,
    );
    for rows in ["3 2", "3,2", "island,port | 3,2", "source,target,km | 3.0,2,8"] {
        assert_eq!(added(&map, rows), ", 3-2 1", "{rows}");
    }
    assert_eq!(added(&map, "3 2 7 | 3 1"), ", 3-2 7, 3-1 1");
    assert!(added(&map, "3 4").contains("line 1: the graph has no vertex `4`"));
    let mut loaded = map.read();
    read::more_edges(&b"3 2"[..], "t", &mut loaded, &map.options).unwrap();
    assert_eq!(loaded.graph.position(Id::new(0)), Some([3.0, 4.0]));
}

#[test]
fn further_edges_are_read_as_the_same_file_would_be_as_a_graph() {
    let graph = file("g.csv", "u,v,km\n1,2,9\n3,4,9\n").weight("km");
    let tables = [
        vec![
            vec!["", "u", "v", "km", "remark"],
            vec!["0", "1", "4", "16", ""],
            vec!["1", "3", "2", "17", ""],
        ],
        vec![
            vec!["u", "v", "name", "km", "note"],
            vec!["1", "4", "Cable 7", "16", ""],
            vec!["3", "2", "", "17", "new"],
        ],
        vec![
            vec!["km", "v", "u", "name"],
            vec!["16", "4", "1", "north tie"],
            vec!["17", "2", "3", "x"],
        ],
    ];
    let layouts = [
        ("t.tsv", "\t"),
        ("t.txt", "\t"),
        ("-", "\t"),
        ("t.csv", ";"),
        ("-", ","),
        ("t.csv", "|"),
        ("-", ":"),
    ];
    for (rows, (name, gap)) in tables.iter().cartesian_product(layouts) {
        let text = rows.iter().map(|row| row.join(gap) + "\n").join("");
        let more = file(name, &text)
            .weight("km")
            .with(|options| options.delimiter = (gap == ":").then_some(b':'));
        assert_eq!(more.edges(), "1-4 16, 3-2 17", "{text}");
        let mut loaded = graph.read();
        read::more_edges(more.source(), name, &mut loaded, &more.options).unwrap();
        assert_eq!(edges(&loaded.graph), "1-2 9, 3-4 9, 1-4 16, 3-2 17", "{text}");
    }
    assert_eq!(added(&graph, "1 4 {'km': 16, 'weight': 1} | 3 2 {'km': 17}"), ", 1-4 16, 3-2 17");
    assert!(added(&graph, "1 4 {} | 3 2 {}").contains("line 1: the edge has no weight"));
    // Two new vertices are no header if another row meets one.
    let islands = added(&file("g", "a b"), "Skye Mull | Mull a");
    assert!(islands.starts_with(", Skye-Mull 1, Mull-a 1"), "{islands}");
}

#[test]
fn rows_that_are_out_of_service_get_a_note_or_are_left_out() {
    for (column, on, off) in
        [("in_service", "True", "False"), ("Status", "1", "0"), ("active", "yes", "no")]
    {
        let text =
            format!("u,v,weight,{column}\n1,2,3,{on}\n2,3,4,{off}\n3,1,5,{on}\n4,1,6,{off}\n");
        let grid = file("g.csv", &text);
        assert_eq!(grid.edges(), "1-2 3, 2-3 4, 3-1 5, 4-1 6");
        assert_eq!(grid.read().notes, [Note::MaybeOutOfService(column.into(), 2)]);
        // A line without a flow has no weight.
        let grid =
            file("g.csv", text.replace(",4,", ",NaN,")).with(|options| options.in_service = true);
        let Loaded { graph, notes, .. } = grid.read();
        assert_eq!((edges(&graph), notes), ("1-2 3, 3-1 5".into(), vec![Note::OutOfService(2)]));
        assert_eq!((graph.vertex_count(), graph.edge_row(Id::new(1))), (4, Some(3)));
        let ties = format!("u,v,weight,{column} | 2,4,7,{off} | 4,3,8,{on}");
        assert_eq!(added(&grid, &ties), ", 4-3 8, OutOfService(1)");
    }
    assert_eq!(file("g.csv", "u,v,status\n1,2,0\n").weight("status").read().notes, []);
}

#[test]
fn minus_one_is_a_group_with_a_note_if_a_part_is_left_for_it() {
    let fixed = table("1,0 | 2,-1 | 3,-1 | 4,1");
    assert_eq!(fixed.groups(3), r#"1 2+3 4, MarkAsGroup("-1")"#);
    assert_eq!(fixed.groups(2), r#"1 4, NoGroup("-1")"#);
    assert_eq!(fixed.clone().with(|options| options.literal_labels = true).groups(3), "1 2+3 4");
    for file in [fixed, table("1,0.0 | 2,-1.0 | 4,1.0")] {
        assert_eq!(file.with(|options| options.no_group = Some("-1".into())).groups(3), "1 4");
    }
}

#[test]
fn a_table_may_have_the_islands_that_a_gwt_file_cannot_name() {
    let mut map = file("g.gwt", "0 3 wards ID\n1 2 3\n2 1 3\n").read();
    let loads = |rows, map: &Loaded| {
        table(rows)
            .with(|options| options.unnamed_vertices = map.unnamed_vertices)
            .loads(&map.graph)
    };
    for rows in [
        "ID,pop | 1,5 | 2,6 | 9,7",
        "ID,pop | 9,7 | 1,5 | 2,6",
        "1 5 | 9 7 | 2 6",
        "9 7 | 1 5 | 2 6",
    ] {
        assert_eq!(loads(rows, &map), r#"5 6, UnnamedRows(["9"])"#, "{rows}");
    }
    assert!(loads("1,5 | 2,6 | 9,7 | 8,7", &map).contains("line 4: the graph has no vertex `8`"));
    read::more_edges(&b"2 9 1"[..], "t", &mut map, &ReadOptions::default()).unwrap();
    assert!(loads("1,5 | 2,6 | 9,7 | 8,7", &map).contains("no vertex `8`"));
}
