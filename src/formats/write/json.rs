//! Results as JSON. Numbers are written exactly.

use std::time::Duration;

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::report::{Outcome, Report};
use super::words::direction_name;
pub use crate::read::VERSION;
use crate::{Job, Ratio};
use twocut_problem::{Batch, Column, Pattern, Pieces, Priced, Stack, Status, Strip};

impl Serialize for Ratio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        raw(self.to_string(), serializer)
    }
}

/// A number that is rounded up where its decimals do not end.
pub struct UpperBound(pub Ratio);

impl Serialize for UpperBound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        raw(self.0.as_upper_bound(), serializer)
    }
}

fn raw<S: Serializer>(number: String, serializer: S) -> Result<S::Ok, S::Error> {
    RawValue::from_string(number).map_err(serde::ser::Error::custom)?.serialize(serializer)
}

#[derive(Serialize)]
struct PatternJson {
    first_cut: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    stages: Option<usize>,
    strips: Vec<StripJson>,
}

#[derive(Serialize)]
struct StripJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<u32>,
    width: Ratio,
    repeat: u64,
    pieces: Vec<PiecesJson>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stacks: Vec<StackJson>,
}

#[derive(Serialize)]
struct StackJson {
    length: Ratio,
    repeat: u64,
    pieces: Vec<PiecesJson>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    strips: Vec<StripJson>,
}

#[derive(Serialize)]
struct PiecesJson {
    item: usize,
    count: u64,
    rotated: bool,
}

impl PatternJson {
    fn new(job: &Job, pattern: &Pattern) -> Self {
        Self {
            first_cut: direction_name(pattern.first_cut()),
            stages: job.stages(pattern),
            strips: strips(job, pattern.strips()),
        }
    }
}

fn strips(job: &Job, all: &[Strip]) -> Vec<StripJson> {
    let lot =
        |lot: &Pieces| PiecesJson { item: lot.item(), count: lot.count(), rotated: lot.rotated() };
    let stack = |stack: &Stack| StackJson {
        length: job.size(stack.length()),
        repeat: stack.repeat(),
        pieces: stack.pieces().iter().map(lot).collect(),
        strips: strips(job, stack.strips()),
    };
    let strip = |strip: &Strip| StripJson {
        group: strip.group(),
        width: job.size(strip.width()),
        repeat: strip.repeat(),
        pieces: strip.pieces().iter().map(lot).collect(),
        stacks: strip.stacks().iter().map(stack).collect(),
    };
    all.iter().map(strip).collect()
}

#[derive(Serialize)]
struct ResultJson<'a, H, B> {
    version: u64,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern_type: Option<String>,
    #[serde(flatten)]
    head: H,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'static str>,
    cuts: Ratio,
    cut_length: Ratio,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    edge_banding: Vec<BandJson<'a>>,
    #[serde(flatten)]
    body: B,
}

#[derive(Serialize)]
struct SheetHead {
    value: Ratio,
    bound: Option<UpperBound>,
}

#[derive(Serialize)]
struct OrderHead {
    sheets: u64,
    bound: Option<u64>,
    any_cut_bound: Option<u64>,
    fewest_sheets: bool,
    lp_bound: Option<f64>,
    lp_converged: bool,
    cost: Ratio,
    cost_bound: Option<Ratio>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<Ratio>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length_bound: Option<Ratio>,
}

#[derive(Serialize)]
struct UncutJson {
    item: usize,
    count: u64,
}

#[derive(Serialize)]
struct BandJson<'a> {
    name: &'a str,
    length: Ratio,
}

#[derive(Serialize)]
struct OrderBody<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    skipped: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    uncut: Option<Vec<UncutJson>>,
    offcut: Option<OffcutJson>,
    patterns: Vec<BatchJson<'a>>,
}

#[derive(Serialize)]
struct OffcutJson {
    pattern: usize,
    length: Ratio,
    width: Ratio,
}

#[derive(Serialize)]
struct BatchJson<'a> {
    sheets: u64,
    sheet: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    material: Option<&'a str>,
    #[serde(flatten)]
    pattern: PatternJson,
}

impl Report<'_> {
    /// One line of JSON, with every number exact.
    pub fn json(&self) -> String {
        result(self)
    }
}

fn result(report: &Report) -> String {
    let job = report.job;
    match report.outcome {
        Outcome::Sheet { value, bound } => {
            let status = bound
                .map_or("feasible", |bound| if bound == value { "optimal" } else { "stopped" });
            let head = SheetHead {
                value: job.value(value),
                bound: bound.map(|bound| UpperBound(job.value(bound))),
            };
            assemble(report, status, head, PatternJson::new(job, &report.batches[0].pattern))
        }
        Outcome::Order { cost, bounds } => {
            let head = OrderHead {
                sheets: report.sheets(),
                bound: bounds.map(|bounds| bounds.sheets),
                any_cut_bound: bounds.map(|bounds| bounds.any_cut),
                fewest_sheets: bounds.is_some_and(|bounds| bounds.has_fewest_sheets),
                lp_bound: bounds.map(|bounds| bounds.lp + 0.0),
                lp_converged: bounds.is_some_and(|bounds| bounds.lp_converged),
                cost: job.cost(cost),
                cost_bound: bounds.map(|bounds| job.cost(bounds.cost)),
                length: report.length().map(|own| job.size(own)),
                length_bound: bounds.and_then(|own| own.length).map(|own| job.size(own)),
            };
            let offcut = job.order.offcut(&report.batches, &job.options).map(|offcut| OffcutJson {
                pattern: offcut.batch,
                length: job.size(offcut.length),
                width: job.size(offcut.width),
            });
            let batch = |batch: &Batch| BatchJson {
                sheets: batch.sheets,
                sheet: batch.size,
                material: batch.material(&job.order),
                pattern: PatternJson::new(job, &batch.pattern),
            };
            let status =
                if bounds.is_some_and(|bounds| bounds.is_optimal) { "optimal" } else { "feasible" };
            assemble(
                report,
                status,
                head,
                OrderBody {
                    skipped: job.skipped.as_ref().map(|_| job.skipped()),
                    uncut: (report.may_be_partial || !report.uncut.is_empty()).then(|| {
                        report
                            .uncut
                            .iter()
                            .map(|&(item, count)| UncutJson { item, count })
                            .collect()
                    }),
                    offcut,
                    patterns: report.batches.iter().map(batch).collect(),
                },
            )
        }
    }
}

fn assemble(
    report: &Report,
    status: &'static str,
    head: impl Serialize,
    body: impl Serialize,
) -> String {
    let job = report.job;
    let cuts = job.order.cuts(&report.batches, &job.options);
    line(&ResultJson {
        version: VERSION,
        status,
        stopped_by: report.stopped_by.map(|reason| reason.to_string()),
        pattern_type: job.named_pattern_type(),
        head,
        seconds: report.elapsed.as_secs_f64(),
        unit: job.unit(),
        cuts: Ratio::whole(cuts.count),
        cut_length: job.size(cuts.length),
        edge_banding: report
            .edge_banding()
            .into_iter()
            .map(|(name, length)| BandJson { name, length })
            .collect(),
        body,
    })
}

#[derive(Serialize)]
struct PricedJson<'a> {
    version: u64,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern_type: Option<String>,
    /// False if no pattern above the threshold was found; the pattern is then empty.
    found: bool,
    bound: f64,
    seconds: f64,
    #[serde(flatten)]
    best: ColumnJson<'a>,
    more: Vec<ColumnJson<'a>>,
}

#[derive(Serialize)]
struct ColumnJson<'a> {
    value: f64,
    column: &'a [u64],
    #[serde(flatten)]
    pattern: PatternJson,
}

impl Job {
    /// A result names its type unless that is the default.
    fn named_pattern_type(&self) -> Option<String> {
        let own = self.options.rules.pattern_type;
        (!own.is_default()).then(|| own.to_string())
    }

    /// One line of JSON for a pricing call on this job that took so long.
    pub fn priced_json(&self, priced: &Priced, elapsed: Duration) -> String {
        let zeros = vec![0; self.order.items().len()];
        let empty = Pattern::new(self.options.rules.directions()[0], []);
        let nothing =
            ColumnJson { value: 0.0, column: &zeros, pattern: PatternJson::new(self, &empty) };
        let mut columns = priced.columns().iter().map(|column: &Column| ColumnJson {
            value: column.value() + 0.0,
            column: column.counts(),
            pattern: PatternJson::new(self, column.pattern()),
        });
        line(&PricedJson {
            version: VERSION,
            status: if priced.status() == Status::Optimal { "optimal" } else { "stopped" },
            stopped_by: priced.stopped_by().map(|reason| reason.to_string()),
            pattern_type: self.named_pattern_type(),
            found: priced.best().is_some(),
            bound: priced.bound(),
            seconds: elapsed.as_secs_f64(),
            best: columns.next().unwrap_or(nothing),
            more: columns.collect(),
        })
    }
}

/// One line of JSON. Our results have only strings for keys, so writing them cannot fail.
pub fn line(result: &impl Serialize) -> String {
    serde_json::to_string(result).unwrap_or_default() + "\n"
}
