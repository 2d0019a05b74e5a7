//! The WebAssembly half of the npm package. Everything crosses as JSON text, which `api.ts` wraps.

mod messages;
mod page;
mod pricer;

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use twocut::formats::{Claim, CutList, Input, Refusal, Settings};
use twocut::{NoCertificate, Options, PlanOptions};
use wasm_bindgen::prelude::*;
use web_time::Instant;

use messages::{Failure, described, notes_json, settings_of, worded};
use pricer::Pricer;

#[wasm_bindgen]
extern "C" {
    /// Gets a call's notes, progress and proof. It never throws.
    #[derive(Clone)]
    #[wasm_bindgen(
        typescript_type = "{ notes(json: string): void; progress(json: string): void; result(json: string): void; certificate(proof: string): void; noCertificate(cause: string): void; stops(): boolean }"
    )]
    pub type Watcher;
    #[wasm_bindgen(method)]
    fn notes(this: &Watcher, json: &str);
    #[wasm_bindgen(method)]
    fn progress(this: &Watcher, json: &str);
    #[wasm_bindgen(method)]
    fn result(this: &Watcher, json: &str);
    #[wasm_bindgen(method)]
    fn certificate(this: &Watcher, proof: &str);
    #[wasm_bindgen(method, js_name = noCertificate)]
    fn no_certificate(this: &Watcher, cause: &str);
    #[wasm_bindgen(method)]
    fn stops(this: &Watcher) -> bool;
}

/// A panic would else be a bare `unreachable`. The module is not usable after it.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&format!("twocut {panic}"))));
}

thread_local! {
    /// The library's callbacks must be `Send`, which JavaScript's objects are not.
    static WATCHER: RefCell<Option<Watcher>> = const { RefCell::new(None) };
}

fn watcher() -> Option<Watcher> {
    WATCHER.with_borrow(Clone::clone)
}

fn watched<T>(watcher: &Watcher, work: impl FnOnce() -> T) -> (T, Duration) {
    let (outer, start) = (WATCHER.replace(Some(watcher.clone())), Instant::now());
    let outcome = work();
    WATCHER.set(outer);
    (outcome, start.elapsed())
}

/// The page's module has none. Behind this constant they are not even compiled into it.
const HAS_CERTIFICATES: bool = !cfg!(feature = "page");

fn hand_over_proof(
    watcher: &Watcher,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), NoCertificate>,
) {
    let mut proof = Vec::new();
    match watched(watcher, || write(&mut proof)).0 {
        Ok(()) => watcher.certificate(&String::from_utf8_lossy(&proof)),
        Err(cause) => watcher.no_certificate(&cause.to_string()),
    }
}

/// A `Reading`. `names` and `files` are the files on offer, end to end, and `switches` is an object of booleans.
#[wasm_bindgen]
pub fn read(
    names: Vec<String>,
    lengths: &[u32],
    mut files: &[u8],
    switches: &str,
    settings: &str,
) -> Result<String, Failure> {
    let mut take = |length: &u32| files.split_off(..*length as usize).unwrap_or_default();
    let mut files: Vec<(&str, &[u8])> =
        names.iter().map(String::as_str).zip(lengths.iter().map(&mut take)).collect();
    let switches: Value = serde_json::from_str(switches).unwrap_throw();
    let sheets = files.pop_if(|_| switches["hasSheets"] == true);
    let (name, bytes) = files.first().copied().unwrap_or_default();
    let load = |name: &str| {
        Ok::<_, Refusal>(files.iter().find(|file| file.0 == name).map(|file| file.1.to_vec()))
    };
    let mut input = Input::gather(name, load)?.unwrap_or_else(|| Input::new(name, bytes));
    if switches["isForm"] == true {
        input = input.of_a_form();
    }
    if switches["keepFaultyRows"] == true {
        input = input.keeping_faulty_rows();
    }
    if switches["keepDoubts"] == true {
        input = input.keeping_doubts();
    }
    if let Some((name, bytes)) = sheets {
        input = input.with_sheets(name, bytes);
    }
    let settings = settings_of(settings)?;
    let list = CutList::read(&input, &settings)?.under(&settings)?.with_rules(&settings);
    let rest = json!({
        "lines": list.lines(),
        "notes": notes_json(list.notes()),
        "columns": list.columns(),
        "view": list.view(),
        "csv": list.to_csv(),
        "faultyRows": list.faulty_rows(),
        "doubts": Value::from_iter(list.doubts().iter().map(|doubt| described(doubt))),
        "hasBareFractions": list.has_bare_fractions(),
        "notCut": list.not_cut(),
        "notCutForms": Value::from_iter(list.not_cut().iter().map(|row| json!(row.form))),
    });
    // The instance stays text, so that its numbers keep all their digits.
    Ok(format!(r#"{{"instance":{},{}"#, list.to_json_for_a_binding(), &rest.to_string()[1..]))
}

/// An instance with its settings and limits.
#[wasm_bindgen]
pub struct Problem {
    list: CutList,
    settings: Settings,
    options: Options,
}

#[wasm_bindgen]
impl Problem {
    #[wasm_bindgen(constructor)]
    pub fn new(
        instance: &str,
        settings: &str,
        seconds: f64,
        megabytes: f64,
        can_stop: bool,
    ) -> Result<Self, Failure> {
        let options = Options::new().with_memory_limit((megabytes * 1e6) as u64);
        let options = Duration::try_from_secs_f64(seconds)
            .into_iter()
            .fold(options, Options::with_time_limit);
        let options = if can_stop {
            options.with_stop_signal(|| watcher().is_some_and(|watcher| watcher.stops()))
        } else {
            options
        };
        let settings = settings_of(settings)?;
        Ok(Self { list: CutList::read(&Input::new("", instance), &settings)?, settings, options })
    }

    pub fn solve(
        &self,
        listener: &Watcher,
        reports: bool,
        keeps: bool,
        certifies: bool,
    ) -> Result<String, Failure> {
        let job = Arc::new(self.list.job(&self.settings, self.options.clone())?);
        listener.notes(&notes_json(job.notes()).to_string());
        let (shared, options) = (Arc::clone(&job), job.options().clone());
        let report = move |now: twocut::Progress| {
            watcher().inspect(|watcher| {
                watcher.progress(&format!(
                    r#"{{"value":{},"bound":{}}}"#,
                    shared.value(now.value),
                    shared.value(now.bound)
                ))
            });
        };
        let options = if reports { options.with_progress(report) } else { options };
        let (shared, start) = (Arc::clone(&job), Instant::now());
        let keep = move |solution: &twocut::Solution| {
            watcher().inspect(|watcher| {
                watcher.result(&shared.solved(solution, start.elapsed()).json())
            });
        };
        let options = if keeps { options.with_improvements(keep) } else { options };
        let (solution, elapsed) = watched(listener, || twocut::solve(job.instance(), &options));
        let solution = solution.map_err(|error| job.explain(&error))?;
        if HAS_CERTIFICATES && certifies {
            hand_over_proof(listener, |out| {
                twocut::write_solution_certificate(job.instance(), job.options(), &solution, out)
            });
        }
        Ok(job.solved(&solution, elapsed).json())
    }

    pub fn plan(
        &self,
        listener: &Watcher,
        prove: bool,
        converge_lp: bool,
        partial: bool,
        keeps: bool,
        certifies: bool,
    ) -> Result<String, Failure> {
        let job = Arc::new(self.list.order(&self.settings, self.options.clone())?);
        listener.notes(&notes_json(job.notes()).to_string());
        let shared = Arc::clone(&job);
        let effort = PlanOptions::new()
            .with_prove(prove)
            .with_converge_lp(converge_lp)
            .with_partial(partial)
            .with_progress(move |now| {
                let (cost, cost_bound) = (shared.cost(now.cost), shared.cost(now.cost_bound));
                let news = format!(
                    r#"{{"sheets":{},"bound":{},"cost":{cost},"cost_bound":{cost_bound}}}"#,
                    now.sheets, now.bound
                );
                watcher().inspect(|watcher| watcher.progress(&news));
            });
        let (shared, start) = (Arc::clone(&job), Instant::now());
        let keep = move |plan: &twocut::Plan| {
            watcher()
                .inspect(|watcher| watcher.result(&shared.planned(plan, start.elapsed()).json()));
        };
        let effort = if keeps { effort.with_improvements(keep) } else { effort };
        let (plan, elapsed) =
            watched(listener, || twocut::plan(job.order(), job.options(), &effort));
        let plan = plan.map_err(|error| job.explain(&error))?;
        if HAS_CERTIFICATES && certifies {
            hand_over_proof(listener, |out| {
                twocut::write_plan_certificate(job.order(), job.options(), &plan, out).map(drop)
            });
        }
        Ok(job.planned(&plan, elapsed).json())
    }

    /// What a check of the result finds.
    pub fn check(&self, result: &str) -> Result<String, Failure> {
        let claim = Claim::read(&Input::new("the result", result))?;
        let job = self.list.job_for(&claim, &self.settings, self.options.clone())?;
        Ok(serde_json::to_string(&job.finding(&claim, worded)).unwrap_throw())
    }

    /// Why the proof does not show that a valid result is the best, if it does not.
    pub fn rejection(&self, result: &str, proof: &[u8]) -> Result<Option<String>, Failure> {
        if !HAS_CERTIFICATES {
            return Ok(Some("this module checks no certificates".to_owned()));
        }
        let claim = Claim::read(&Input::new("the result", result))?;
        let job = self.list.job_for(&claim, &self.settings, self.options.clone())?;
        Ok(job.check(&claim)?.certify(proof).err().map(|refusal| worded(&refusal)))
    }

    /// The result, written in the given form.
    pub fn write(
        &self,
        result: &str,
        form: &str,
        min_offcut: Option<String>,
    ) -> Result<String, Failure> {
        let claim = Claim::read(&Input::new("the result", result))?;
        let job = self.list.original_job(&claim, &self.settings, self.options.clone())?;
        let mut report = job.restate(&claim)?;
        if let Some(least) = min_offcut {
            report = report.with_min_offcut(&least)?;
        }
        if form == "document" {
            return Ok(report.document());
        }
        if form != "pages" {
            return Ok(report.written_as(form)?);
        }
        let page = |batch| json!({"svg": report.svg_of(batch).ok(), "cuts": report.cuts_of(batch)});
        Ok(Value::from_iter((0..report.batches().len()).map(page)).to_string())
    }

    pub fn pricer(&self) -> Result<Pricer, Failure> {
        Pricer::new(self.list.job_to_model(&self.settings, self.options.clone())?)
    }
}
