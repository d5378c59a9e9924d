//! The primal simplex method in exact integers, which finds the certificates.
//!
//! Extended formulations are very degenerate, so ties in the ratio test go by an infinitesimal
//! perturbation of the right-hand side. Where even that stalls, Bland's rule takes over, so every
//! run ends.

use std::ops::ControlFlow;

use bondlp_basics::{Id, IdVec};
use bondlp_facets::Integer;
use bondlp_model::{ColumnId, Domain, Model, Relation};

use super::certificate::{Multipliers, Point};
use super::equation::{Equation, Variable};

/// The watcher asked to stop.
pub(super) struct Stopped;

type Watcher<'a> = dyn FnMut() -> ControlFlow<()> + 'a;

/// A line of the tableau. Its basic variable has a positive coefficient here, and 0 in all others.
#[derive(Clone)]
struct Line {
    basic: Variable,
    equation: Equation,
}

/// A model's tableau, which is kept from one objective to the next.
#[derive(Clone)]
pub(super) struct Simplex<'a> {
    model: &'a Model,
    lines: Vec<Line>,
}

impl<'a> Simplex<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        let lines = model.rows().map(|(id, row)| {
            let terms =
                row.terms.iter().map(|&(column, factor)| (Variable::Column(column), factor));
            let entries = terms.chain([(Variable::Slack(id), 1), (Variable::Right, row.rhs)]);
            let equation =
                Equation::new(entries.map(|(variable, number)| (variable, number.into())));
            Line { basic: Variable::Slack(id), equation }
        });
        Self { model, lines: lines.collect() }
    }

    /// Moves to a feasible point, and says whether there is one. It comes before all else.
    pub(super) fn find_start(&mut self, watcher: &mut Watcher) -> Result<bool, Stopped> {
        for line in 0..self.lines.len() {
            watch(watcher)?;
            let is_free = self.can_be_positive(self.lines[line].basic) || self.replace_basic(line);
            if !is_free && !self.lines[line].equation.get(Variable::Right).is_zero() {
                return Ok(false);
            }
        }
        let mut short = None;
        for (index, Line { equation, .. }) in self.lines.iter_mut().enumerate() {
            if equation.get(Variable::Right).is_negative() {
                // A shortfall of 1 then makes up for every line at once.
                equation.set(Variable::Shortfall, equation.get(Variable::Right).clone());
                short = Some(index);
            }
        }
        let Some(short) = short else { return Ok(true) };
        self.pivot(short, Variable::Shortfall);
        let least_shortfall =
            [(Variable::Shortfall, Integer::ONE), (Variable::Objective, Integer::ONE)];
        let best = self.optimize(Equation::new(least_shortfall), false, watcher)?;
        if let Some(line) = self.lines.iter().position(|line| line.basic == Variable::Shortfall) {
            self.replace_basic(line);
        }
        self.lines
            .iter_mut()
            .for_each(|line| line.equation.set(Variable::Shortfall, Integer::ZERO));
        Ok(best.is_some_and(|best| best.get(Variable::Right).is_zero()))
    }

    /// Moves to a best point for the sorted `terms`, and returns the multipliers that show it to be
    /// best. `None` if there is no bound.
    pub(super) fn maximize(
        &mut self,
        terms: &[(usize, Integer)],
        watcher: &mut Watcher,
    ) -> Result<Option<Multipliers>, Stopped> {
        let terms = terms
            .iter()
            .map(|(column, factor)| (Variable::Column(ColumnId::new(*column)), -factor));
        let objective = Equation::new(terms.chain([(Variable::Objective, Integer::ONE)]));
        Ok(self.optimize(objective, false, watcher)?.map(|best| {
            let numerators = best.entries().filter_map(|(variable, number)| match variable {
                Variable::Slack(row) => Some((row, number.clone())),
                _ => None,
            });
            Multipliers {
                numerators: numerators.collect(),
                denominator: best.get(Variable::Objective).clone(),
            }
        }))
    }

    /// The columns and slacks that must be at least 0: one for each inequality of the model.
    pub(super) fn signed_variables(&self) -> Vec<Variable> {
        let columns = self.model.columns().map(|(id, _)| Variable::Column(id));
        let slacks = self.model.rows().map(|(id, _)| Variable::Slack(id));
        columns.chain(slacks).filter(|&variable| self.can_be_positive(variable)).collect()
    }

    /// Shortens the lines by the variables that stay 0, and that only multipliers need.
    pub(super) fn forget_multipliers(&mut self) {
        let mut lines = std::mem::take(&mut self.lines);
        lines.retain(|line| self.can_be_positive(line.basic));
        let is_kept = |variable| variable == Variable::Right || self.can_be_positive(variable);
        lines.iter_mut().for_each(|line| line.equation.retain(is_kept));
        self.lines = lines;
    }

    /// Whether `variable` is positive at some feasible point.
    pub(super) fn becomes_positive(
        &mut self,
        variable: Variable,
        watcher: &mut Watcher,
    ) -> Result<bool, Stopped> {
        let objective = [(variable, -&Integer::ONE), (Variable::Objective, Integer::ONE)];
        self.exceeds_zero(Equation::new(objective), watcher)
    }

    /// The tableau without `variable`, if the other inequalities keep that from being negative.
    pub(super) fn without_sign_of(
        &self,
        variable: Variable,
        watcher: &mut Watcher,
    ) -> Result<Option<Self>, Stopped> {
        // Its negative takes its place, and must become basic to become the objective.
        let mut rest = self.clone();
        for Line { equation, .. } in &mut rest.lines {
            equation.set(variable, -equation.get(variable));
        }
        let own = rest.lines.iter().position(|line| line.basic == variable);
        let Some(line) = own.or_else(|| rest.tightest_line(variable)) else { return Ok(None) };
        rest.pivot(line, variable);
        let mut objective = rest.lines.swap_remove(line).equation;
        objective.set(Variable::Objective, objective.get(variable).clone());
        objective.set(variable, Integer::ZERO);
        Ok((!rest.exceeds_zero(objective, watcher)?).then_some(rest))
    }

    fn exceeds_zero(
        &mut self,
        objective: Equation,
        watcher: &mut Watcher,
    ) -> Result<bool, Stopped> {
        let best = self.optimize(objective, true, watcher)?;
        Ok(best.is_none_or(|best| best.get(Variable::Right).is_positive()))
    }

    /// The basic variable of each line.
    pub(super) fn basic_variables(&self) -> impl Iterator<Item = Variable> {
        self.lines.iter().map(|line| line.basic)
    }

    /// The point where it stands.
    pub(super) fn point(&self) -> Point {
        let mut denominator = Integer::ONE;
        for own in self.lines.iter().map(|line| line.equation.get(line.basic)) {
            denominator = &denominator * &(own / &Integer::gcd([own, &denominator]));
        }
        let mut numerators = IdVec::filled(self.model.column_count(), Integer::ZERO);
        for Line { basic, equation } in &self.lines {
            if let Variable::Column(column) = *basic {
                numerators[column] =
                    equation.get(Variable::Right) * &(&denominator / equation.get(*basic));
            }
        }
        Point { numerators, denominator }
    }

    fn can_be_positive(&self, variable: Variable) -> bool {
        match variable {
            Variable::Column(column) => self.model.column(column).domain != Domain::Zero,
            Variable::Slack(row) => self.model.row(row).relation == Relation::AtMost,
            _ => false,
        }
    }

    /// Makes some other variable of a line basic, and says whether there was one. The last is taken,
    /// since a model's own columns come after the coordinates and stand in fewer rows.
    fn replace_basic(&mut self, line: usize) -> bool {
        let variables = self.lines[line].equation.entries().map(|entry| entry.0);
        let chosen = variables.filter(|&variable| self.can_be_positive(variable)).last();
        chosen.inspect(|&variable| self.pivot(line, variable)).is_some()
    }

    /// Returns the objective's line at the optimum, if there is one. If only its sign matters, any
    /// point where it is positive will do.
    fn optimize(
        &mut self,
        mut objective: Equation,
        is_for_sign: bool,
        watcher: &mut Watcher,
    ) -> Result<Option<Equation>, Stopped> {
        for (index, Line { basic, equation }) in (0_i64..).zip(&mut self.lines) {
            // Any positive numbers will do; scattered ones seldom tie.
            let scattered = Integer::from(1 + index * 7919 % 10_007);
            equation.set(Variable::Perturbation, equation.get(*basic) * &scattered);
            objective.eliminate(*basic, equation);
        }
        let mut is_stuck = false;
        loop {
            watch(watcher)?;
            if is_for_sign && objective.get(Variable::Right).is_positive() {
                break;
            }
            let Some(entering) = self.entering_variable(&objective, is_stuck) else { break };
            let Some(line) = self.tightest_line(entering) else { return Ok(None) };
            self.pivot(line, entering);
            let pivot = &self.lines[line].equation;
            objective.eliminate(entering, pivot);
            is_stuck =
                pivot.get(Variable::Right).is_zero() && pivot.get(Variable::Perturbation).is_zero();
        }
        Ok(Some(objective))
    }

    /// The variable that gains most, or when stuck the first that gains.
    fn entering_variable(&self, objective: &Equation, is_stuck: bool) -> Option<Variable> {
        let mut gains = objective
            .entries()
            .filter(|&(variable, cost)| cost.is_negative() && self.can_be_positive(variable));
        let chosen = if is_stuck { gains.next() } else { gains.min_by_key(|&(_, cost)| cost) };
        chosen.map(|(variable, _)| variable)
    }

    /// The line that first stops `entering` from growing.
    fn tightest_line(&self, entering: Variable) -> Option<usize> {
        let rates = self.lines.iter().map(|line| (line, line.equation.get(entering)));
        let stopping = rates.enumerate().filter(|(_, (_, rate))| rate.is_positive());
        let tightest = stopping.min_by(|(_, (a, a_rate)), (_, (b, b_rate))| {
            let by = |variable| {
                (a.equation.get(variable) * b_rate).cmp(&(b.equation.get(variable) * a_rate))
            };
            by(Variable::Right).then_with(|| by(Variable::Perturbation)).then(a.basic.cmp(&b.basic))
        });
        tightest.map(|(line, _)| line)
    }

    fn pivot(&mut self, line: usize, entering: Variable) {
        let mut equation = std::mem::take(&mut self.lines[line].equation);
        if equation.get(entering).is_negative() {
            equation.negate();
        }
        self.lines.iter_mut().for_each(|other| other.equation.eliminate(entering, &equation));
        self.lines[line] = Line { basic: entering, equation };
    }
}

fn watch(watcher: &mut Watcher) -> Result<(), Stopped> {
    if watcher().is_break() { Err(Stopped) } else { Ok(()) }
}
