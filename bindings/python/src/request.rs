//! The keywords of a pricing call.

use std::time::Duration;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyDict, PyList, PyTuple};
use twocut::PriceOptions;
use twocut::formats::Refusal;

use crate::errors::Failure;

/// Lists and tuples as they are, and arrays by their own `tolist`.
pub fn plain<'py>(numbers: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let is_plain = numbers.is_instance_of::<PyList>() || numbers.is_instance_of::<PyTuple>();
    if is_plain || !numbers.hasattr("tolist")? {
        Ok(numbers.clone())
    } else {
        numbers.call_method0("tolist")
    }
}

/// Reads rows from any iterable of lists or arrays.
fn rows<Row: for<'py> FromPyObjectOwned<'py>>(rows: &Bound<PyAny>) -> Option<Vec<Row>> {
    plain(rows).ok()?.try_iter().ok()?.map(|row| list(&row.ok()?)).collect()
}

fn list<Value: for<'py> FromPyObjectOwned<'py>>(value: &Bound<PyAny>) -> Option<Value> {
    plain(value).ok()?.extract().ok()
}

/// The options, changed by each keyword that is not `None`.
pub fn with_keywords(
    mut options: PriceOptions,
    keywords: Option<&Bound<PyDict>>,
) -> Result<PriceOptions, Failure> {
    for (name, value) in keywords.into_iter().flatten().filter(|(_, value)| !value.is_none()) {
        options = with_keyword(options, &name.extract::<PyBackedStr>()?, &value)?;
    }
    Ok(options)
}

fn with_keyword(
    options: PriceOptions,
    name: &str,
    value: &Bound<PyAny>,
) -> Result<PriceOptions, Failure> {
    let expected = |what: &str| Refusal::new(format!("expected {what}")).at(name);
    let number = || value.extract::<f64>().map_err(|_| expected("a number"));
    let count = || value.extract::<u64>().map_err(|_| expected("a whole number from 0"));
    let counts = || expected("a whole number from 0 for each item");
    let pairs = || rows(value).ok_or_else(|| expected("pairs of items, as in [(0, 2)]"));
    Ok(match name {
        "threshold" => options.with_threshold(number()?),
        "tolerance" => options.with_tolerance(number()?),
        "stop_at_first" => {
            options.with_stop_at_first(value.extract().map_err(|_| expected("True or False"))?)
        }
        "max_columns" => options.with_max_columns(count()?.try_into().unwrap_or(usize::MAX)),
        "exclude" => options.with_exclude(rows::<Vec<u64>>(value).ok_or_else(counts)?),
        "least" => options.with_least(list::<Vec<u64>>(value).ok_or_else(counts)?),
        "apart" => options.with_apart(pairs()?),
        "together" => options.with_together(pairs()?),
        "time_limit" => {
            within(options, number()?).ok_or_else(|| expected("a number of seconds from 0"))?
        }
        "work_limit" => options.with_work_limit(count()?),
        _ => Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'")))?,
    })
}

/// Infinity leaves the pricer's own limit.
fn within(options: PriceOptions, seconds: f64) -> Option<PriceOptions> {
    if seconds == f64::INFINITY {
        return Some(options);
    }
    Some(options.with_time_limit(Duration::try_from_secs_f64(seconds).ok()?))
}
