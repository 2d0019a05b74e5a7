//! The result, the diagram and the piece list of `solve` and `stock`.

use std::path::PathBuf;

use clap::Args;

use super::console;
use super::target::Target;
use crate::formats::{Job, Refusal, Report, refusal};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArguments {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Draw a cutting diagram to this file
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
    /// List every piece, with its position, in this file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Also write a proof of the bound, which `check --certificate` checks
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
}

pub(super) struct Outputs {
    pub json: bool,
    svg: Option<Target>,
    csv: Option<Target>,
    pub certificate: Option<Target>,
}

impl OutputArguments {
    pub fn prepare(
        &self,
        job: &Job,
        is_plan: bool,
        sources: &[PathBuf],
    ) -> Result<Outputs, Refusal> {
        if self.certificate.is_some() {
            crate::prover::refuse_without_format(job.options(), is_plan)
                .map_err(|cause| refusal!("{cause}").at("--certificate"))?;
        }
        let target = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Target::new(path, sources)).transpose()
        };
        let [svg, csv, certificate] =
            [target(&self.svg)?, target(&self.csv)?, target(&self.certificate)?];
        let pairs = [
            (&svg, &csv, "--svg and --csv"),
            (&svg, &certificate, "--svg and --certificate"),
            (&csv, &certificate, "--csv and --certificate"),
        ];
        for (one, other, flags) in pairs {
            if one.as_ref().zip(other.as_ref()).is_some_and(|(one, other)| one.is_same_as(other)) {
                return Err(refusal!("{flags} name the same file"));
            }
        }
        Ok(Outputs { json: self.json, svg, csv, certificate })
    }
}

impl Outputs {
    /// Prints the result, writes each file that can be written, and returns the first refusal.
    pub fn write(&self, report: &Report) -> Result<(), Refusal> {
        console::say(&if self.json { report.json() } else { report.text() })?;
        let write =
            |target: &Option<Target>, flag: &str, content: &dyn Fn() -> Result<String, Refusal>| {
                let Some(target) = target else { return Ok(()) };
                let content = content().map_err(|refusal| refusal.at(flag))?;
                target.write(|out| out.write_all(content.as_bytes()))
            };
        let diagram = write(&self.svg, "--svg", &|| report.svg());
        diagram.and(write(&self.csv, "--csv", &|| report.csv()))
    }
}
