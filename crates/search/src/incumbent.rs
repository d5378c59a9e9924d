//! The best answer so far, and what is known of better ones.

use crate::method::{Method, Methods};

/// How far a question is settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// No answer is known, but there may be one.
    Unknown,
    /// An answer is known, but there may be a better one.
    Feasible,
    /// No answer is better than the one that is known.
    Optimal,
    /// There is no answer.
    Infeasible,
}

/// The best answer of type `A` that meets all that is asked, with a bound on the others.
#[derive(Clone, Debug)]
pub struct Incumbent<A> {
    best: Option<(i128, A)>,
    /// The most that an answer gains which beats `best`. `None` if there is no such answer.
    ceiling: Option<i128>,
    methods: Methods,
}

impl<A> Incumbent<A> {
    /// All that is known is that no answer gains more than `ceiling`.
    pub fn new(ceiling: i128, method: Method) -> Self {
        Self { best: None, ceiling: Some(ceiling), methods: method.into() }
    }

    /// `best` is proved best, or else there is no answer.
    pub fn settled(best: Option<(i128, A)>, method: Method) -> Self {
        Self { best, ceiling: None, methods: method.into() }
    }

    /// How far the question is settled.
    pub fn status(&self) -> Status {
        match (&self.best, self.ceiling) {
            (None, Some(_)) => Status::Unknown,
            (Some(_), Some(_)) => Status::Feasible,
            (Some(_), None) => Status::Optimal,
            (None, None) => Status::Infeasible,
        }
    }

    /// Whether nothing is left to find.
    pub fn is_settled(&self) -> bool {
        self.ceiling.is_none()
    }

    /// The best answer.
    pub fn best(&self) -> Option<&A> {
        self.best.as_ref().map(|(_, answer)| answer)
    }

    /// The best answer's gain.
    pub fn gain(&self) -> Option<i128> {
        self.best.as_ref().map(|&(gain, _)| gain)
    }

    /// The best answer with its gain.
    pub fn into_best(self) -> Option<(i128, A)> {
        self.best
    }

    /// No answer gains more. `None` if there is none.
    pub fn bound(&self) -> Option<i128> {
        self.ceiling.or(self.gain())
    }

    /// What gave the answer and the bound.
    pub fn methods(&self) -> Methods {
        self.methods
    }

    /// Takes an answer if it is better than the best.
    pub fn offer(&mut self, gain: i128, answer: impl FnOnce() -> A, method: Method) {
        if Some(gain) > self.gain() {
            (self.best, self.methods.answer) = (Some((gain, answer())), method);
            self.ceiling = self.ceiling.filter(|&ceiling| ceiling > gain);
        }
    }

    /// Learns that no answer which beats the best gains more than `ceiling`. `None` if none beats it.
    pub fn limit(&mut self, ceiling: Option<i128>, method: Method) {
        if ceiling < self.ceiling {
            self.ceiling = ceiling.filter(|&ceiling| Some(ceiling) > self.gain());
            self.methods = if ceiling.is_some() {
                Methods { bound: method, ..self.methods }
            } else {
                method.into()
            };
        }
    }

    /// Takes in what was found out elsewhere about the same question.
    pub fn merge(&mut self, other: Self) {
        if let Some((gain, answer)) = other.best {
            self.offer(gain, || answer, other.methods.answer);
        }
        match other.ceiling {
            None if !self.is_settled() => (self.ceiling, self.methods) = (None, other.methods),
            ceiling => self.limit(ceiling, other.methods.bound),
        }
    }

    /// Admits one more answer, which neither the search nor its bound took into account.
    pub fn admit(&mut self, gain: i128, answer: A) {
        self.offer(gain, || answer, self.methods.answer);
    }

    /// The same knowledge, with the answer in another form.
    pub fn map<B>(self, convert: impl FnOnce(A) -> B) -> Incumbent<B> {
        let best = self.best.map(|(gain, answer)| (gain, convert(answer)));
        Incumbent { best, ceiling: self.ceiling, methods: self.methods }
    }
}
