//! Exact numbers on their way to Python.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;
use twocut::formats::Ratio;

/// It becomes an `int` if it is whole, and otherwise a `Fraction`.
pub struct Exact {
    numerator: u128,
    denominator: u128,
}

impl From<Ratio> for Exact {
    fn from(number: Ratio) -> Self {
        Self { numerator: number.numerator(), denominator: number.denominator() }
    }
}

impl From<u64> for Exact {
    fn from(number: u64) -> Self {
        Self { numerator: number.into(), denominator: 1 }
    }
}

impl<'py> IntoPyObject<'py> for Exact {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        if self.denominator == 1 {
            return self.numerator.into_bound_py_any(py);
        }
        FRACTION.import(py, "fractions", "Fraction")?.call1((self.numerator, self.denominator))
    }
}
