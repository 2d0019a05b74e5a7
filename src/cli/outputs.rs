//! The result and the files of `solve` and `stock`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use twocut_formats::write::{LeastOffcut, Output};
use twocut_formats::{Job, Refusal, Report, refusal};
use twocut_problem::Options;

use super::console;
use super::target::Target;
use crate::prover::{NoCertificate, refuse_without_format};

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
    /// Write a page to print, with the diagrams, the cuts and labels
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// What gets a label on that page: each piece, each part, or nothing
    #[arg(long, value_name = "WHAT", value_parser = ["piece", "part", "none"])]
    #[arg(default_value = "piece", requires = "html")]
    labels: String,
    /// Draw every sheet for CAD and CNC programs
    #[arg(long, value_name = "OUT")]
    dxf: Option<PathBuf>,
    /// Also write a proof of the bound, which `check --certificate` checks
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct LeftoverArguments {
    /// List the unused stock and the usable offcuts, for the next job's --sheets
    #[arg(long, value_name = "OUT")]
    leftover: Option<PathBuf>,
    /// The least offcut that is kept [default: each way a tenth of the shorter side of the material's largest sheet,
    /// or of its longest bar]
    #[arg(long, value_name = "LxW")]
    pub min_offcut: Option<String>,
}

struct OutputFile {
    flag: &'static str,
    target: Target,
    output: Output,
}

pub(super) struct Outputs {
    pub json: bool,
    files: Vec<OutputFile>,
    certificate: Option<Target>,
}

impl OutputArguments {
    /// Refuses what could not be written, before the work starts. Only a plan has `leftover`.
    pub fn prepare(
        &self,
        job: &Job,
        leftover: Option<&LeftoverArguments>,
        least_pieces: u128,
        sources: &[PathBuf],
    ) -> Result<Outputs, Refusal> {
        if let Some(least) = leftover.and_then(|leftover| leftover.min_offcut.as_deref()) {
            LeastOffcut::parse(job, least).map_err(|refusal| refusal.at("--min-offcut"))?;
        }
        let asked = [
            ("--svg", self.svg.as_ref(), Output::Svg),
            ("--csv", self.csv.as_ref(), Output::Csv),
            ("--html", self.html.as_ref(), Output::Html(self.labels.parse()?)),
            ("--dxf", self.dxf.as_ref(), Output::Dxf),
            ("--leftover", leftover.and_then(|table| table.leftover.as_ref()), Output::Leftover),
        ];
        let mut outputs = Outputs { json: self.json, files: Vec::new(), certificate: None };
        for (flag, path, output) in asked {
            if let Some(path) = path {
                output.refuse_too_many(least_pieces).map_err(|refusal| refusal.at(flag))?;
                let target = outputs.unless_taken(flag, Target::new(path, sources)?)?;
                outputs.files.push(OutputFile { flag, target, output });
            }
        }
        if let Some(path) = &self.certificate {
            refuse_without_format(job.order(), job.options(), leftover.is_some())
                .map_err(|cause| refusal!("{cause}").at("--certificate"))?;
            outputs.certificate =
                Some(outputs.unless_taken("--certificate", Target::new(path, sources)?)?);
        }
        Ok(outputs)
    }
}

impl Outputs {
    fn unless_taken(&self, flag: &str, target: Target) -> Result<Target, Refusal> {
        match self.files.iter().find(|file| file.target.is_same_as(&target)) {
            Some(other) => Err(refusal!("{} and {flag} name the same file", other.flag)),
            None => Ok(target),
        }
    }

    /// Prints the result, writes each file that can be written, and returns the first refusal.
    pub fn write(&self, report: &Report) -> Result<(), Refusal> {
        console::say(&if self.json { report.json() } else { report.text() })?;
        let write = |OutputFile { flag, target, output }: &OutputFile| {
            let content = report.content(*output).map_err(|refusal| refusal.at(flag))?;
            if *output == Output::Dxf {
                console::notes(report.dxf_note().as_slice());
            }
            target.write(content)
        };
        Vec::from_iter(self.files.iter().map(write)).into_iter().collect()
    }

    /// If a certificate is asked for, runs `prove` in the time that the search has left. Where that finds no proof, it
    /// is said, and no file is written.
    pub fn write_certificate<T>(
        &self,
        job: &Job,
        elapsed: Duration,
        prove: impl FnOnce(&Options, &mut dyn Write) -> Result<T, NoCertificate>,
    ) -> Result<Option<T>, Refusal> {
        let Some(target) = &self.certificate else { return Ok(None) };
        let (proved, _) = console::supervise(job, |options, line| {
            if let Some(line) = line {
                line.set_message("Writing the certificate");
            }
            let time_limit = options.time_limit.map(|limit| limit.saturating_sub(elapsed));
            target.write_proof(|out| prove(&Options { time_limit, ..options }, out))
        });
        let warn =
            |cause| console::remark(format_args!("warning: no certificate was written: {cause}"));
        Ok(proved?.map_err(warn).ok())
    }
}
