use bondlp_facets::{Points, subdirect_sum};
use itertools::Itertools;

use crate::{holds_everywhere, hull, random_points, tight_sets};

/// The operands include points, segments and polytopes of less than full dimension.
#[test]
fn the_sum_of_descriptions_describes_the_hull_of_the_union() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..300 {
        let (mut operands, mut union, mut before) = (Vec::new(), vec![vec![]], 0);
        for _ in 0..rng.usize(0..=3) {
            let (coordinates, count) = (rng.usize(0..=5), rng.usize(0..=7));
            let mut points = random_points(&mut rng, coordinates, count);
            union.extend(points.iter().map(|ones| ones.iter().map(|c| before + c).collect_vec()));
            before += coordinates;
            points.push(Vec::new());
            operands.push(hull(&Points::new(coordinates, points).unwrap(), &[]));
        }
        let union = Points::new(before, union).unwrap();
        let (sum, expected) = (subdirect_sum(&operands).unwrap(), hull(&union, &[]));
        assert_eq!(tight_sets(&union, sum.facets()), tight_sets(&union, expected.facets()));
        assert_eq!(sum.facet_count(), expected.facet_count().into());
        assert_eq!((sum.dimension(), sum.vertex_count()), (expected.dimension(), union.count()));
        assert_eq!(sum.equations().collect_vec(), expected.equations());
        assert!(sum.equations().all(|equation| holds_everywhere(&equation, &union)));
    }
}

#[test]
fn an_operand_without_the_origin_is_refused() {
    let with = hull(&Points::new(1, [vec![], vec![0]]).unwrap(), &[]);
    let without = hull(&Points::new(2, [[0], [1]]).unwrap(), &[]);
    assert_eq!(subdirect_sum([&with, &without]).unwrap_err().position, 1);
}
