use bondlp_facets::{Points, write_ext, write_ine};

use crate::hull;

fn ine(points: &Points) -> String {
    let mut text = Vec::new();
    write_ine(&hull(points, &[]), &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_segment_is_written_both_ways() {
    let points = Points::new(2, [[0], [1]]).unwrap();
    let mut ext = Vec::new();
    write_ext(&points, &mut ext).unwrap();
    assert_eq!(ext, b"polytope\nV-representation\nbegin\n2 3 rational\n1 1 0\n1 0 1\nend\n");
    let rows = "3 3 rational\n1 -1 -1\n0 1 0\n1 -1 0";
    assert_eq!(
        ine(&points),
        format!("polytope\nH-representation\nlinearity 1 1\nbegin\n{rows}\nend\n")
    );
}

#[test]
fn equations_past_the_thousandth_become_two_inequalities() {
    let text = ine(&Points::new(1002, [[1001]]).unwrap());
    let lines: Vec<&str> = text.lines().collect();
    assert!(lines[2].starts_with("linearity 1000 1 2 ") && lines[2].ends_with(" 999 1000"));
    assert_eq!(lines[4], "1004 1003 rational");
    let zeros = " 0".repeat(1001);
    assert_eq!([lines[1006], lines[1008]], [format!("1{zeros} -1"), format!("-1{zeros} 1")]);
}
