//! Models inside a `good_lp` problem.

use bondlp_emitter::embed;
use bondlp_model::{Domain, Model, Relation, Sense};
use good_lp::{ProblemVariables, ResolutionError, Solution, SolverModel, microlp, variable};

use crate::models::{ROW, add_columns, with_known_optimum};

#[test]
fn an_embedded_model_keeps_its_optimum() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let (model, optimum) = with_known_optimum(&mut rng, true);
        let mut problem = ProblemVariables::new();
        problem.add(variable().clamp(0, 1));
        let embedded = embed(&model, &mut problem);
        let posed = match model.sense() {
            Sense::Maximize => problem.maximise(&embedded.objective),
            Sense::Minimize => problem.minimise(&embedded.objective),
        };
        let solved = posed.using(microlp).with_all(embedded.constraints).solve();
        match (solved.map(|solution| solution.eval(&embedded.objective)), optimum) {
            (Ok(found), Some(optimum)) => assert!((found - optimum).abs() < 1e-6),
            (found, _) => assert_eq!(found, optimum.ok_or(ResolutionError::Infeasible)),
        }
    }
}

#[test]
fn two_copies_share_a_problem_and_binaries_stay_whole() {
    let mut model = Model::default();
    let x = add_columns(&mut model, [Domain::Binary; 2]);
    model.add_row(ROW.number(1), [(x[0], 2), (x[1], 2)], Relation::AtMost, 3);
    model.set_objective(Sense::Maximize, vec![1.into(), 1.into()]);
    let mut problem = ProblemVariables::new();
    let [a, b] = [(); 2].map(|()| embed(&model, &mut problem));
    let total = a.objective + b.objective;
    let solver = problem.maximise(&total).using(microlp);
    let solution = solver.with_all(a.constraints).with_all(b.constraints).solve().unwrap();
    assert!((solution.eval(&total) - 2.0).abs() < 1e-6);
}
