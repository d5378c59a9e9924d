//! `verify --certificate`, read back by the specification of VIPR 1.0 and by nothing of ours.

use std::collections::BTreeMap;
use std::str::SplitWhitespace;

use bondlp::generate::{Family, Generator};
use bondlp::{BuildOptions, Construction, Decimal, Problem, WriteError};
use bondlp_graph::brute_force;
use bondlp_testkit::{self as testkit, Weighing};
use fastrand::Rng;
use num_rational::BigRational as Rational;
use num_traits::{Signed, Zero};

use crate::shell::Shell;

type Sparse = BTreeMap<usize, Rational>;
type Checked<T> = Result<T, &'static str>;

/// The terms, 1 for `>=`, 0 for `=` or -1 for `<=`, and the right-hand side.
struct Constraint(Sparse, Rational, Rational);

struct Words<'a>(SplitWhitespace<'a>);

fn require(holds: bool, flaw: &'static str) -> Checked<()> {
    holds.then_some(()).ok_or(flaw)
}

fn whole(number: i32) -> Rational {
    Rational::from_integer(number.into())
}

impl Words<'_> {
    fn next<T: std::str::FromStr>(&mut self) -> Checked<T> {
        self.0.next().and_then(|word| word.parse().ok()).ok_or("syntax")
    }

    fn has(&mut self, words: &str) -> bool {
        let mut rest = self.0.clone();
        let has = words.split(' ').all(|word| rest.next() == Some(word));
        self.0 = if has { rest } else { self.0.clone() };
        has
    }

    fn after(&mut self, words: &str) -> Checked<&mut Self> {
        require(self.has(words), "syntax").map(|()| self)
    }

    fn sparse(&mut self, indices: usize) -> Checked<Sparse> {
        let count = self.next()?;
        let entries = (0..count).map(|_| Ok((self.next()?, self.next()?)));
        let entries = entries.collect::<Checked<Sparse>>()?;
        require(entries.len() == count && entries.keys().all(|&index| index < indices), "index")?;
        Ok(entries)
    }

    fn constraint(&mut self, variables: usize, objective: &Sparse) -> Checked<Constraint> {
        let (_name, sense, side): (String, char, _) = (self.next()?, self.next()?, self.next()?);
        let sense = whole("LEG".find(sense).ok_or("syntax")? as i32 - 1);
        let terms = if self.has("OBJ") { objective.clone() } else { self.sparse(variables)? };
        Ok(Constraint(terms, sense, side))
    }
}

/// The optimum that the file proves, or `None` if it proves that there is no point.
fn check(text: &str) -> Checked<Option<Rational>> {
    let body = &text[text.find("\nVER").ok_or("syntax")?..];
    let words = &mut Words(body.split_whitespace());
    let variables = words.after("VER 1.0 VAR")?.next()?;
    (0..variables).try_for_each(|_| words.next::<String>().map(drop))?;
    let minimizes = words.after("INT 0 OBJ")?.has("min");
    require(minimizes || words.has("max"), "syntax")?;
    let objective = words.sparse(variables)?;
    let (count, bounds): (usize, usize) = (words.after("CON")?.next()?, words.next()?);
    let constraints = (0..count).map(|_| words.constraint(variables, &objective));
    let constraints = constraints.collect::<Checked<Vec<_>>>()?;
    require(constraints[..bounds].iter().all(|bound| bound.0.len() == 1), "bounds")?;

    let mut optimum = None;
    if !words.has("RTP infeas SOL 0") {
        let (lower, upper): (Rational, _) = (words.after("RTP range")?.next()?, words.next()?);
        words.after("SOL 1")?.next::<String>()?;
        let point = words.sparse(variables)?;
        let at_point = |terms: &Sparse| -> Rational {
            terms.iter().filter_map(|(index, a)| Some(a * point.get(index)?)).sum()
        };
        for Constraint(terms, sense, side) in &constraints {
            let excess = at_point(terms) - side;
            require(excess.is_zero() || excess.signum() == *sense, "infeasible point")?;
        }
        require(lower == upper && lower == at_point(&objective), "range")?;
        optimum = Some(lower);
    }

    let Constraint(terms, sense, side) = words.after("DER 1")?.constraint(variables, &objective)?;
    let (mut left, mut right) = (Sparse::new(), Rational::zero());
    for (index, factor) in words.after("{ lin")?.sparse(count)? {
        let Constraint(terms, its_sense, side) = &constraints[index];
        require(its_sense.is_zero() || (&factor * its_sense).signum() == sense, "sign")?;
        terms.iter().for_each(|(&index, a)| *left.entry(index).or_default() += a * &factor);
        right += side * factor;
    }
    require(words.after("} -1")?.0.next().is_none(), "syntax")?;
    left.retain(|_, coefficient| !coefficient.is_zero());
    require(left == terms && !((right - &side) * &sense).is_negative(), "derivation")?;
    let proves = match &optimum {
        Some(optimum) => {
            terms == objective && side == *optimum && sense == whole(if minimizes { 1 } else { -1 })
        }
        None => terms.is_empty() && (side * sense).is_positive(),
    };
    require(proves, "conclusion").map(|()| optimum)
}

fn exact(number: Decimal) -> Rational {
    Rational::from_integer(number.mantissa().into()) * whole(10).pow(number.exponent())
}

fn written(problem: &Problem, options: &BuildOptions) -> Option<String> {
    let (built, mut text) = (bondlp::build(problem, options).ok()?, Vec::new());
    let certificate = bondlp::certificate(problem, &built).ok()?;
    bondlp::write_certificate(built.model(), &certificate, &mut text).unwrap();
    Some(String::from_utf8(text).unwrap())
}

#[test]
fn the_file_proves_the_optimum_of_brute_force() {
    let (mut rng, mut outcomes) = (Rng::with_seed(1), [0, 0]);
    for _ in 0..400 {
        let links = testkit::random_connected(2..=7, 1, &mut rng);
        let mut problem = testkit::augmented_problem(&links, &mut rng);
        if rng.u8(..4) == 0 {
            problem = testkit::with_groups_or_balance(&problem, &mut rng);
        }
        Weighing::random(&mut rng).apply(&mut problem, &mut rng);
        let mut options = BuildOptions::default();
        options.construction = [Construction::Compact, Construction::Paper][rng.usize(..2)];
        let Some(text) = written(&problem, &options) else { continue };
        let weight =
            |cut: &Vec<_>| cut.iter().map(|&link| exact(problem.graph().weight(link))).sum();
        let bonds = brute_force::bonds(&problem).unwrap();
        let weights = bonds.iter().map(weight);
        let best: Option<Rational> = if problem.minimize() { weights.min() } else { weights.max() };
        outcomes[usize::from(best.is_some())] += 1;
        assert_eq!(check(&text), Ok(best), "{text}");
    }
    assert!(outcomes[0] > 5 && outcomes[1] > 200, "{outcomes:?}");
}

#[test]
fn a_spoilt_file_proves_nothing() {
    let shell = Shell::with_graph("a b 0.3\nb c -1\nc d 0.25\nd a 2\nd d 9\n");
    let text = shell.run("bondlp verify g --exact --certificate p.vipr > log; cat p.vipr");
    assert_eq!(check(&text), Ok(Some(exact("2.3".parse().unwrap()))));
    for (right, wrong, flaw) in [
        ("RTP range 23/10 23/10", "RTP range 3 3", "range"),
        ("duality L 23/10", "duality L 2", "derivation"),
        ("duality L 23/10", "duality L 3", "conclusion"),
        ("OBJ max", "OBJ min", "conclusion"),
        ("bound_x5 E", "bound_x5 G", "sign"),
        ("one_bond E 1", "one_bond E 2", "infeasible point"),
        (" } -1", "", "syntax"),
    ] {
        assert_eq!(check(&text.replace(right, wrong)), Err(flaw), "{wrong}");
    }
}

#[test]
fn only_what_is_certified_is_written() {
    let shell = Shell::with_graph("a b 1\nb c 2\n");
    let verify = "bondlp verify g --exact --certificate p.vipr";
    shell.run("bondlp emit g --minimize -o other.lp; echo Bw > batch.g6");
    shell.refuses(&format!("{verify} --model other.lp"), 1, "p.vipr is not written");
    shell.refuses(&format!("{verify} --integer"), 2, "pure LP");
    shell.refuses(&format!("{verify} --parts 3"), 2, "pure LP");
    shell.refuses("bondlp verify batch.g6 --exact --certificate p.vipr >&2", 2, "batch");
    shell.refuses("bondlp verify g --exact --certificate g", 2, "cannot write g");
    shell.run("test ! -e p.vipr");
    let demands = "--separate a b --separate b c";
    let text = shell.run(&format!("{verify} {demands} > log || test $? = 3; cat p.vipr"));
    assert_eq!(check(&text), Ok(None));
}

#[test]
fn the_certificate_of_another_model_is_refused() {
    let [(small, small_model), (_, large_model)] = [4, 6].map(|size| {
        let problem = Problem::from(Generator::new(Family::Wheel, size).generate().unwrap());
        let built = bondlp::build(&problem, &BuildOptions::default()).unwrap();
        (problem, built)
    });
    let certificate = bondlp::certificate(&small, &small_model).unwrap();
    let outcome = bondlp::write_certificate(large_model.model(), &certificate, &mut Vec::new());
    assert!(matches!(outcome, Err(WriteError::ForeignCertificate)));
}
