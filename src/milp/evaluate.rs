//! Checks an assignment against a model, in exact arithmetic.

use super::model::{Domain, Model, Name, Sense, Term};

/// The first thing wrong with an assignment.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Breach {
    #[error("the pattern cuts item {0} in a way that the model has no type for")]
    NoType(usize),
    #[error("the pattern's first cut is not the model's")]
    WrongDirection,
    #[error("the pattern needs {0}, which the model does not have")]
    NoVariable(Name),
    #[error("{0} = {1} is not a whole number")]
    Fractional(Name, f64),
    #[error("{0} = {1} is outside its bounds")]
    OutOfBounds(Name, f64),
    #[error("row {name} is violated: {left} {} {right} is false", sense.symbol())]
    Row { name: Name, left: i128, sense: Sense, right: i64 },
}

impl Model {
    /// One value per variable: 0, plus whatever `named` adds.
    pub(super) fn values(&self, named: Vec<(Name, i64)>) -> Result<Vec<f64>, Breach> {
        let mut values = vec![0.0; self.variables().len()];
        for (name, value) in named {
            values[self.number(name).ok_or(Breach::NoVariable(name))?] += value as f64;
        }
        Ok(values)
    }

    /// Checks integrality, bounds and every row, and returns the objective. A pattern gives whole
    /// numbers even to the continuous variables, so a fraction is a breach anywhere.
    pub(super) fn evaluate(&self, values: &[f64]) -> Result<u64, Breach> {
        for (&(name, domain), &value) in self.variables().iter().zip(values) {
            let most = match domain {
                Domain::Binary => 1.0,
                Domain::Integer(most) => most as f64,
                Domain::Continuous => f64::INFINITY,
            };
            if value.fract() != 0.0 {
                return Err(Breach::Fractional(name, value));
            }
            if !(0.0..=most).contains(&value) {
                return Err(Breach::OutOfBounds(name, value));
            }
        }
        let sum = |terms: &[Term]| -> i128 {
            let factor = |number: u32| {
                values.get(number as usize).map_or(1, |&value| i128::from(value as i64))
            };
            terms
                .iter()
                .map(|t| i128::from(t.coefficient) * factor(t.variable) * factor(t.times))
                .sum()
        };
        for row in self.rows() {
            let (left, right) = (sum(self.terms(row)), row.right_side);
            let holds = match row.sense {
                Sense::AtMost => left <= right.into(),
                Sense::AtLeast => left >= right.into(),
                Sense::Equal => left == right.into(),
            };
            if !holds {
                return Err(Breach::Row { name: row.name, left, sense: row.sense, right });
            }
        }
        Ok(sum(self.objective()) as u64)
    }
}
