//! An instance with its settings and limits, and all that can be done with one.

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use twocut::formats::{Claim, CutList, Input, Refusal, Settings};
use twocut::{NoCertificate, Options, PlanOptions};
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::messages::{Failure, notes_json, settings_of, worded};
use crate::page::refuse_on_the_page;
use crate::pricer::Pricer;
use crate::watcher::Watcher;

#[wasm_bindgen]
pub struct Problem {
    list: CutList,
    settings: Settings,
    options: Options,
}

#[wasm_bindgen]
impl Problem {
    /// An infinite number of seconds is no limit.
    #[wasm_bindgen(constructor)]
    pub fn new(
        instance: &str,
        settings: &str,
        seconds: f64,
        megabytes: f64,
    ) -> Result<Self, Failure> {
        let mut options = Options::new().with_memory_limit((megabytes * 1e6) as u64);
        if let Ok(limit) = Duration::try_from_secs_f64(seconds) {
            options = options.with_time_limit(limit);
        }
        let settings = settings_of(settings)?;
        let list = CutList::read(&Input::new("", instance), &settings)?;
        Ok(Self { list, settings, options })
    }

    /// Lets the watcher stop a run. Asking it takes time, so that is not the default.
    pub fn allow_stopping(&mut self) {
        let stops = || Watcher::current().is_some_and(|watcher| watcher.stops());
        self.options = self.options.clone().with_stop_signal(stops);
    }

    /// Lets a plan that is checked cut more than the demand.
    pub fn allow_surplus(&mut self) {
        self.options = self.options.clone().with_allow_surplus(true);
    }

    /// Refuses what `plan` would refuse before its search.
    pub fn review_order(&self) -> Result<(), Failure> {
        self.list.order(&self.settings, self.options.clone())?;
        Ok(())
    }

    pub fn solve(&self, watcher: &Watcher) -> Result<String, Failure> {
        let job = Arc::new(self.list.job(&self.settings, self.options.clone())?);
        watcher.notes(&notes_json(job.notes()).to_string());
        let start = Instant::now();
        let mut options = job.options().clone();
        if watcher.wants_progress() {
            let job = Arc::clone(&job);
            options = options.with_progress(move |now| {
                let value = job.value(now.value);
                let bound = job.value(now.bound);
                send(Watcher::progress, &format!(r#"{{"value":{value},"bound":{bound}}}"#));
            });
        }
        if watcher.wants_results() {
            let job = Arc::clone(&job);
            options = options.with_improvements(move |solution| {
                send(Watcher::result, &job.solved(solution, start.elapsed()).json());
            });
        }
        let solution = watcher.watch(|| twocut::solve(job.instance(), &options));
        let elapsed = start.elapsed();
        let solution = solution.map_err(|error| job.explain(&error))?;
        hand_over_proof(watcher, |proof| {
            twocut::write_solution_certificate(job.instance(), job.options(), &solution, proof)
        })?;
        Ok(job.solved(&solution, elapsed).json())
    }

    pub fn plan(
        &self,
        watcher: &Watcher,
        prove: bool,
        converge_lp: bool,
        partial: bool,
    ) -> Result<String, Failure> {
        let job = Arc::new(self.list.order(&self.settings, self.options.clone())?);
        watcher.notes(&notes_json(job.notes()).to_string());
        let start = Instant::now();
        let mut effort = PlanOptions::new()
            .with_prove(prove)
            .with_converge_lp(converge_lp)
            .with_partial(partial);
        if watcher.wants_progress() {
            let job = Arc::clone(&job);
            effort = effort.with_progress(move |now| {
                let cost = job.cost(now.cost);
                let cost_bound = job.cost(now.cost_bound);
                let progress = format!(
                    r#"{{"sheets":{},"bound":{},"cost":{cost},"cost_bound":{cost_bound}}}"#,
                    now.sheets, now.bound
                );
                send(Watcher::progress, &progress);
            });
        }
        if watcher.wants_results() {
            let job = Arc::clone(&job);
            effort = effort.with_improvements(move |plan| {
                send(Watcher::result, &job.planned(plan, start.elapsed()).json());
            });
        }
        let plan = watcher.watch(|| twocut::plan(job.order(), job.options(), &effort));
        let elapsed = start.elapsed();
        let plan = plan.map_err(|error| job.explain(&error))?;
        hand_over_proof(watcher, |proof| {
            twocut::write_plan_certificate(job.order(), job.options(), &plan, proof).map(drop)
        })?;
        Ok(job.planned(&plan, elapsed).json())
    }

    /// What a check of the result finds.
    pub fn check(&self, result: &str) -> Result<String, Failure> {
        refuse_on_the_page("checks")?;
        let claim = claim_of(result)?;
        let job = self.list.job_for(&claim, &self.settings, self.options.clone())?;
        Ok(serde_json::to_string(&job.finding(&claim, worded)).unwrap_throw())
    }

    /// Why the proof does not show that a valid result is the best, if it does not.
    pub fn rejection(&self, result: &str, proof: &[u8]) -> Result<Option<String>, Failure> {
        refuse_on_the_page("certificates")?;
        let claim = claim_of(result)?;
        let job = self.list.job_for(&claim, &self.settings, self.options.clone())?;
        Ok(job.check(&claim)?.certify(proof).err().map(|refusal| worded(&refusal)))
    }

    /// The result, written in the given form.
    pub fn write(
        &self,
        result: &str,
        form: &str,
        min_offcut: Option<String>,
        labels: Option<String>,
    ) -> Result<String, Failure> {
        let claim = claim_of(result)?;
        let job = self.list.original_job(&claim, &self.settings, self.options.clone())?;
        let mut report = job.restate(&claim)?;
        if let Some(least) = min_offcut {
            report = report.with_min_offcut(&least)?;
        }
        if let Some(labels) = labels {
            report = report.with_labels(&labels)?;
        }
        let page = |batch| json!({"svg": report.svg_of(batch).ok(), "cuts": report.cuts_of(batch)});
        Ok(match form {
            "document" => report.document(),
            "pages" => Value::from_iter((0..report.batches().len()).map(page)).to_string(),
            _ => report.written_as(form)?,
        })
    }

    pub fn pricer(&self) -> Result<Pricer, Failure> {
        Pricer::new(self.list.job_to_model(&self.settings, self.options.clone())?)
    }
}

fn claim_of(result: &str) -> Result<Claim, Refusal> {
    Claim::read(&Input::new("the result", result))
}

/// Hands `json` to a method of the current watcher.
fn send(method: fn(&Watcher, &str), json: &str) {
    if let Some(watcher) = Watcher::current() {
        method(&watcher, json);
    }
}

/// Gives the watcher the proof that `write` makes, or the cause of there being none, if it wants one.
fn hand_over_proof(
    watcher: &Watcher,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), NoCertificate>,
) -> Result<(), Refusal> {
    if !watcher.wants_certificate() {
        return Ok(());
    }
    refuse_on_the_page("certificates")?;
    let mut proof = Vec::new();
    match watcher.watch(|| write(&mut proof)) {
        Ok(()) => watcher.certificate(&String::from_utf8_lossy(&proof)),
        Err(cause) => watcher.no_certificate(&cause.to_string()),
    }
    Ok(())
}
