use bondlp_polytope_builder::*;
use itertools::Itertools;

fn segment(key: u32) -> Formulation<u32> {
    Formulation::from_points([key], [[0], [1]]).unwrap()
}

fn square() -> Formulation<u32> {
    glued_product(segment(0), segment(1)).unwrap()
}

#[test]
fn the_four_corners_of_a_square_cannot_be_glued() {
    let error = glued_product(square(), square()).unwrap_err();
    assert_eq!(
        error,
        GlueError::Dependent {
            pattern: vec![1, 1],
            others: vec![vec![0, 0], vec![0, 1], vec![1, 0]]
        }
    );
}

#[test]
fn patterns_may_sum_to_more_than_one() {
    assert!(GluePatterns::new([[0, 0, 0], [1, 1, 0], [1, 0, 1], [0, 1, 1]]).is_ok());
    assert!(GluePatterns::new([[0, 0, 0], [1, 1, 0], [0, 0, 1], [1, 1, 1]]).is_err());
}

#[test]
fn stated_patterns_are_checked_as_far_as_they_can_be() {
    let corner = GluePatterns::new([[0, 1], [1, 0], [1, 1]]).unwrap();
    let glue = |keys: &[u32]| glued_product_over(square(), square(), keys, &corner).unwrap_err();
    assert_eq!(glue(&[0, 1]), GlueError::UnstatedPattern(vec![0, 0]));
    assert_eq!(glue(&[0, 2]), GlueError::WrongCoordinates);
    assert_eq!(glue(&[0, 0]), GlueError::WrongCoordinates);
}

#[test]
fn unknown_patterns_are_not_guessed() {
    let cube = (0..13).map(segment).reduce(|a, b| glued_product(a, b).unwrap()).unwrap();
    assert!(glued_product(cube.clone(), segment(0)).is_ok());
    assert_eq!(glued_product(cube, square()).unwrap_err(), GlueError::UnknownPatterns);
}

#[test]
fn bad_points_are_refused() {
    let error = |keys: [u8; 2], point: &[u8]| Formulation::from_points(keys, [point]).unwrap_err();
    assert_eq!(error([1, 1], &[0, 0]), PointsError::RepeatedCoordinate);
    assert_eq!(square().map_keys(|_| 0).unwrap_err(), PointsError::RepeatedCoordinate);
    assert_eq!(error([1, 2], &[0]), PointsError::WrongLength(0));
    assert_eq!(error([1, 2], &[0, 2]), PointsError::NotBinary(0));
}

#[test]
fn neither_operator_copies_a_coordinate() {
    let size = |formulation: Formulation<u32>| {
        let model = formulation.into_model();
        (model.columns().count(), model.row_count())
    };
    let segments = || (0..500).map(segment).collect_vec();
    assert_eq!(size(segments().into_iter().reduce(|a, b| disjunction([a, b])).unwrap()), (1000, 1));
    assert_eq!(
        size(segments().into_iter().reduce(|a, b| glued_product(a, b).unwrap()).unwrap()),
        (1000, 500)
    );
}
