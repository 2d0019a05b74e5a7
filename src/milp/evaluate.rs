//! Checks an assignment against a model, in exact arithmetic. A pattern gives whole numbers even to the continuous
//! variables.

use super::model::{Model, Name, Sense, Term, Variable};

/// The first thing wrong with an assignment.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Breach {
    #[error("the pattern cuts item {0} in a way that the model has no type for")]
    NoType(usize),
    #[error("the pattern needs {0}, which the model does not have")]
    NoVariable(Name),
    #[error("{0} = {1} is outside its bounds")]
    OutOfBounds(Name, i64),
    #[error("row {name} is violated: {left} {} {right} is false", sense.symbol())]
    Row { name: Name, left: i128, sense: Sense, right: i64 },
}

impl Model {
    /// One value per variable: 0, plus whatever `named` adds.
    pub(super) fn values(&self, named: Vec<(Name, i64)>) -> Result<Vec<i64>, Breach> {
        let mut values = vec![0; self.variables().len()];
        for (name, value) in named {
            values[self.number(name).ok_or(Breach::NoVariable(name))?] += value;
        }
        Ok(values)
    }

    /// Checks the bounds and every row, and returns the objective.
    pub(super) fn evaluate(&self, values: &[i64]) -> Result<u64, Breach> {
        for (&Variable { name, domain }, &value) in self.variables().iter().zip(values) {
            if !(0..=domain.most().unwrap_or(i64::MAX)).contains(&value) {
                return Err(Breach::OutOfBounds(name, value));
            }
        }
        let factor = |number: u32| match number {
            Term::LINEAR => 1,
            _ => i128::from(values[number as usize]),
        };
        let product =
            |term: &Term| i128::from(term.coefficient) * factor(term.variable) * factor(term.times);
        for row in self.rows() {
            let left: i128 = self.terms(row).iter().map(product).sum();
            let right = row.right_side;
            let holds = match row.sense {
                Sense::AtMost => left <= right.into(),
                Sense::AtLeast => left >= right.into(),
                Sense::Equal => left == right.into(),
            };
            if !holds {
                return Err(Breach::Row { name: row.name, left, sense: row.sense, right });
            }
        }
        Ok(self.objective().iter().map(product).sum::<i128>() as u64)
    }
}
