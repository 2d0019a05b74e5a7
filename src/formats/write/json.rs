//! Results as JSON. Numbers are written exactly.

use std::time::Duration;

use serde::Serialize;
use twocut_problem::{Batch, Column, Pattern, Pieces, Priced, Stack, Strip, cycles, open_stacks};

use super::report::{Outcome, PlanBounds, Report};
use super::words::direction_name;
use crate::json::result::{PatternJson, PiecesJson, ResultJson, StackJson, StripJson};
use crate::json::settings::SettingsJson;
use crate::json::values::{Count, Flag, Raw};
use crate::json::{UpperBound, VERSION, line};
use crate::{Job, Ratio, Scope};

/// A strip with all that is in it.
#[derive(Serialize)]
struct WholeStrip(StripJson<Self>);

type WholePattern = PatternJson<WholeStrip>;

#[derive(Serialize)]
struct BandJson<'a> {
    name: &'a str,
    length: Ratio,
}

#[derive(Serialize)]
struct OffcutJson {
    pattern: usize,
    length: Ratio,
    width: Ratio,
}

fn unless_empty<T>(values: impl Iterator<Item = T>) -> Option<Vec<T>> {
    Some(Vec::from_iter(values)).filter(|values| !values.is_empty())
}

fn pieces(lots: &[Pieces]) -> Vec<PiecesJson> {
    let lot = |lot: &Pieces| PiecesJson {
        item: Count(lot.item() as u64),
        count: Some(Count(lot.count())),
        rotated: Some(Flag(lot.rotated())),
    };
    lots.iter().map(lot).collect()
}

impl Job {
    /// A pattern's stages, unless its type tells them.
    pub(super) fn stages(&self, pattern: &Pattern) -> Option<usize> {
        (!self.options.rules.pattern_type.limits_stages()).then(|| pattern.stages())
    }

    fn strip_json(&self, strip: &Strip) -> WholeStrip {
        let stack = |stack: &Stack| StackJson {
            length: Some(self.size(stack.length())),
            repeat: Some(Count(stack.repeat())),
            pieces: Some(pieces(stack.pieces())),
            strips: unless_empty(stack.strips().iter().map(|strip| self.strip_json(strip))),
        };
        WholeStrip(StripJson {
            group: strip.group().map(|group| Count(group.into())),
            width: Some(self.size(strip.width())),
            repeat: Some(Count(strip.repeat())),
            pieces: Some(pieces(strip.pieces())),
            stacks: unless_empty(strip.stacks().iter().map(stack)),
        })
    }

    fn pattern_json(&self, pattern: &Pattern) -> WholePattern {
        PatternJson {
            first_cut: Some(direction_name(pattern.first_cut()).to_owned()),
            stages: self.stages(pattern).and_then(Raw::of),
            strips: Some(pattern.strips().iter().map(|strip| self.strip_json(strip)).collect()),
            ..PatternJson::default()
        }
    }

    /// What every result of this job has.
    fn result_json(&self, elapsed: Duration) -> ResultJson<WholePattern> {
        let pattern_type = self.options.rules.pattern_type;
        ResultJson {
            version: Some(Count(VERSION)),
            pattern_type: (!pattern_type.is_default()).then(|| pattern_type.to_string()),
            seconds: Raw::of(elapsed.as_secs_f64()),
            settings: Some(SettingsJson::new(&self.settings, Scope::Rule)),
            selection: SettingsJson::new(&self.settings, Scope::Selection).unless_empty(),
            ..ResultJson::default()
        }
    }

    /// One line of JSON for a pricing call on this job that took so long.
    #[doc(hidden)]
    pub fn priced_json(&self, priced: &Priced, elapsed: Duration) -> String {
        // Adding 0 turns a negative zero into a plain one.
        let further = |column: &Column| PatternJson {
            value: Raw::of(column.value() + 0.0),
            column: Raw::of(column.counts()),
            ..self.pattern_json(column.pattern())
        };
        let no_pieces = vec![0; self.order.items().len()];
        let empty = Pattern::new(self.options.rules.directions()[0], []);
        line(&ResultJson {
            status: Raw::of(priced.status().to_string()),
            stopped_by: priced.stopped_by().and_then(|reason| Raw::of(reason.to_string())),
            found: Raw::of(priced.best().is_some()),
            value: Raw::of(priced.best().map_or(0.0, Column::value) + 0.0),
            bound: Raw::of(priced.bound()),
            column: Raw::of(priced.best().map_or(&*no_pieces, Column::counts)),
            pattern: Some(self.pattern_json(priced.best().map_or(&empty, Column::pattern))),
            more: Raw::of(Vec::from_iter(priced.columns().iter().skip(1).map(further))),
            ..self.result_json(elapsed)
        })
    }
}

impl Report<'_> {
    /// One line of JSON, with every number exact.
    pub fn json(&self) -> String {
        let job = self.job;
        let cuts = job.order.cuts(&self.batches, &job.options);
        let bands = self.edge_banding().into_iter().map(|(name, length)| BandJson { name, length });
        let of_the_outcome = match self.outcome {
            Outcome::Sheet { value, bound } => one_sheet(self, value, bound),
            Outcome::Order { cost, bounds } => plan(self, cost, bounds),
        };
        line(&ResultJson {
            stopped_by: self.stopped_by.and_then(|reason| Raw::of(reason.to_string())),
            unit: job.unit().and_then(Raw::of),
            cuts: Raw::of(cuts.count),
            cut_length: Raw::of(job.size(cuts.length)),
            edge_banding: unless_empty(bands).and_then(Raw::of),
            ..of_the_outcome
        })
    }
}

fn one_sheet(report: &Report, value: u64, bound: Option<u64>) -> ResultJson<WholePattern> {
    let job = report.job;
    let status = match bound {
        _ if report.lacks_pattern && report.stopped_by.is_none() => "infeasible",
        _ if report.lacks_pattern => "stopped",
        Some(bound) if bound == value => "optimal",
        Some(_) => "stopped",
        None => "feasible",
    };
    ResultJson {
        status: Raw::of(status),
        found: report.lacks_pattern.then(|| Raw::of(false)).flatten(),
        value: Raw::of(job.value(value)),
        bound: Raw::of(bound.map(|bound| UpperBound(job.value(bound)))),
        pattern: Some(job.pattern_json(&report.batches[0].pattern)),
        ..job.result_json(report.elapsed)
    }
}

fn plan(report: &Report, cost: u128, bounds: Option<PlanBounds>) -> ResultJson<WholePattern> {
    let job = report.job;
    let offcut = job.order.offcut(&report.batches, &job.options).map(|offcut| OffcutJson {
        pattern: offcut.batch,
        length: job.size(offcut.length),
        width: job.size(offcut.width),
    });
    let batch = |batch: &Batch| PatternJson {
        sheets: Some(Count(batch.sheets)),
        sheet: Some(Count(batch.size as u64)),
        material: batch.material(&job.order).and_then(Raw::of),
        ..job.pattern_json(&batch.pattern)
    };
    let uncut = report.uncut.iter().map(|&(item, count)| PiecesJson {
        item: Count(item as u64),
        count: Some(Count(count)),
        rotated: None,
    });
    let is_optimal = bounds.is_some_and(|bounds| bounds.is_optimal);
    ResultJson {
        status: Raw::of(if is_optimal { "optimal" } else { "feasible" }),
        sheets: Raw::of(report.sheets()),
        bound: Raw::of(bounds.map(|bounds| bounds.sheets)),
        any_cut_bound: Raw::of(bounds.map(|bounds| bounds.any_cut)),
        fewest_sheets: Raw::of(bounds.is_some_and(|bounds| bounds.has_fewest_sheets)),
        lp_bound: Raw::of(bounds.map(|bounds| bounds.lp + 0.0)),
        lp_converged: Raw::of(bounds.is_some_and(|bounds| bounds.lp_converged)),
        cost: Raw::of(job.cost(cost)),
        cost_bound: Raw::of(bounds.map(|bounds| job.cost(bounds.cost))),
        length: report.length().and_then(|length| Raw::of(job.size(length))),
        length_bound: bounds.and_then(|bounds| Raw::of(job.size(bounds.length?))),
        cycles: Raw::of(cycles(&report.batches, job.options.book)),
        open_stacks: Raw::of(open_stacks(&report.batches)),
        not_cut: Some(job.not_cut()).filter(|rows| !rows.is_empty()).and_then(Raw::of),
        skipped: job.skipped.as_ref().and_then(|_| Raw::of(job.skipped())),
        uncut: (report.may_be_partial || !report.uncut.is_empty()).then(|| uncut.collect()),
        offcut: Raw::of(offcut),
        patterns: Some(report.batches.iter().map(batch).collect()),
        ..job.result_json(report.elapsed)
    }
}
