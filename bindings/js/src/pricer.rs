//! The pricer, and the options of its calls.

use std::time::Duration;

use serde_json::{Map, Value, from_value};
use twocut::PriceOptions;
use twocut::formats::{Job, Refusal};
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::messages::Failure;
use crate::page::refuse_on_the_page;

#[wasm_bindgen]
pub struct Pricer {
    job: Job,
    pricer: twocut::Pricer,
}

impl Pricer {
    pub fn new(job: Job) -> Result<Self, Failure> {
        refuse_on_the_page("pricer")?;
        Ok(Self { pricer: twocut::Pricer::new(job.instance(), job.options())?, job })
    }

    /// `changes` is a JSON object of options.
    fn call(
        &mut self,
        duals: &[f64],
        mut options: PriceOptions,
        changes: &str,
    ) -> Result<String, Failure> {
        refuse_on_the_page("pricer")?;
        let changes: Map<String, Value> = serde_json::from_str(changes).unwrap_throw();
        for (name, value) in changes.into_iter().filter(|(_, value)| !value.is_null()) {
            options = with_option(options, &name, value)?;
        }
        let start = Instant::now();
        Ok(self.job.priced_json(&self.pricer.price(duals, &options)?, start.elapsed()))
    }
}

/// A threshold comes apart from the other options, since JSON could change its last digit.
#[wasm_bindgen]
impl Pricer {
    pub fn improve(
        &mut self,
        duals: &[f64],
        threshold: f64,
        rest: &str,
    ) -> Result<String, Failure> {
        self.call(duals, PriceOptions::improving(threshold), rest)
    }

    pub fn price(
        &mut self,
        duals: &[f64],
        threshold: Option<f64>,
        rest: &str,
    ) -> Result<String, Failure> {
        let mut options = PriceOptions::new();
        if let Some(threshold) = threshold {
            options = options.with_threshold(threshold);
        }
        self.call(duals, options, rest)
    }

    /// Infinity is no limit.
    pub fn set_demands(&mut self, demands: &[f64]) -> Result<(), Failure> {
        let demands = Vec::from_iter(demands.iter().map(|&demand| demand as u64));
        Ok(self.pricer.set_demands(&demands)?)
    }
}

fn with_option(options: PriceOptions, name: &str, value: Value) -> Result<PriceOptions, Refusal> {
    let expected = |what: &str| Refusal::new(format!("expected {what}")).at(name);
    let number = if value == "Infinity" { Some(f64::INFINITY) } else { value.as_f64() };
    let number = number.filter(|&number| number >= 0.0).ok_or_else(|| expected("a number from 0"));
    let not_counts = |_| expected("a whole number from 0 for each item");
    let pairs = |value| {
        from_value::<Vec<[usize; 2]>>(value).map_err(|_| expected("pairs of items, as in [[0, 2]]"))
    };
    Ok(match name {
        "tolerance" => options.with_tolerance(number?),
        "stopAtFirst" => {
            options.with_stop_at_first(value.as_bool().ok_or_else(|| expected("true or false"))?)
        }
        "maxColumns" => {
            let most = value.as_u64().filter(|&most| most > 0);
            let most = most.ok_or_else(|| expected("a whole number from 1"))?;
            options.with_max_columns(most.try_into().unwrap_or(usize::MAX))
        }
        "exclude" => options.with_exclude(from_value::<Vec<Vec<u64>>>(value).map_err(not_counts)?),
        "least" => options.with_least(from_value::<Vec<u64>>(value).map_err(not_counts)?),
        "apart" => options.with_apart(pairs(value)?),
        "together" => options.with_together(pairs(value)?),
        "timeLimit" => match Duration::try_from_secs_f64(number?) {
            Ok(limit) => options.with_time_limit(limit),
            Err(_) => options,
        },
        "workLimit" => options.with_work_limit(number? as u64),
        _ => return Err(Refusal::new(format!("there is no option {name:?}"))),
    })
}
