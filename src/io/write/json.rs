//! The parts of JSON results that the commands share. Numbers are written exactly.

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::direction_name;
use crate::io::{Job, Ratio};
use crate::{Pattern, Status};

pub(crate) use crate::io::read::VERSION;

impl Serialize for Ratio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.to_string())
            .map_err(serde::ser::Error::custom)?
            .serialize(serializer)
    }
}

#[derive(Serialize)]
pub(crate) struct PatternJson {
    first_cut: &'static str,
    strips: Vec<StripJson>,
}

#[derive(Serialize)]
struct StripJson {
    width: Ratio,
    repeat: u64,
    pieces: Vec<PiecesJson>,
}

#[derive(Serialize)]
struct PiecesJson {
    item: usize,
    count: u64,
    rotated: bool,
}

impl PatternJson {
    pub fn new(job: &Job, pattern: &Pattern) -> Self {
        let strips = pattern.strips().iter().map(|strip| {
            let pieces = strip.pieces().iter().map(|g| PiecesJson {
                item: g.item(),
                count: g.count(),
                rotated: g.rotated(),
            });
            StripJson {
                width: job.sizes.show(strip.width()),
                repeat: strip.repeat(),
                pieces: pieces.collect(),
            }
        });
        Self { first_cut: direction_name(pattern.first_cut()), strips: strips.collect() }
    }
}

pub(crate) fn status_name(status: Status) -> &'static str {
    if status == Status::Optimal { "optimal" } else { "stopped" }
}

/// One line of JSON.
pub(crate) fn line(result: &impl Serialize, out: &mut dyn std::io::Write) -> std::io::Result<()> {
    serde_json::to_writer(&mut *out, result)?;
    writeln!(out)
}
