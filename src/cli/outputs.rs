//! The result and the files of `solve` and `stock`.

use std::path::PathBuf;

use clap::Args;
use twocut_formats::write::offcuts::least_sides;
use twocut_formats::write::{Content, dxf, pieces_csv};
use twocut_formats::{Job, Refusal, Report, refusal};

use super::console;
use super::target::Target;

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
    /// Write a page to print, with the diagrams, the cuts and a label for each piece
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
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
    /// The least offcut that is kept [default: a tenth of the sheet's shorter side each way, or of the bar]
    #[arg(long, value_name = "LxW")]
    pub min_offcut: Option<String>,
}

type Writer<'a> = Box<dyn for<'r> Fn(&'r Report) -> Result<Content<'r>, Refusal> + 'a>;

fn whole<'r>(text: String) -> Content<'r> {
    Box::new(move |out| out.write_all(text.as_bytes()))
}

pub(super) struct Outputs<'a> {
    pub json: bool,
    /// With their flags.
    files: Vec<(&'static str, Target, Writer<'a>)>,
    pub certificate: Option<Target>,
}

impl OutputArguments {
    /// Only a plan has `leftover`.
    pub fn prepare<'a>(
        &self,
        job: &Job,
        leftover: Option<&'a LeftoverArguments>,
        sources: &[PathBuf],
    ) -> Result<Outputs<'a>, Refusal> {
        if self.certificate.is_some() {
            crate::prover::refuse_without_format(job.order(), job.options(), leftover.is_some())
                .map_err(|cause| refusal!("{cause}").at("--certificate"))?;
        }
        let least = leftover.and_then(|own| own.min_offcut.as_deref());
        least
            .map(|text| least_sides(job, text))
            .transpose()
            .map_err(|refusal| refusal.at("--min-offcut"))?;
        let writers: [(_, _, Writer); 5] = [
            ("--svg", self.svg.as_ref(), Box::new(|report| report.svg().map(whole))),
            ("--csv", self.csv.as_ref(), Box::new(|report| pieces_csv::list(report))),
            ("--html", self.html.as_ref(), Box::new(|report| report.html().map(whole))),
            (
                "--dxf",
                self.dxf.as_ref(),
                Box::new(|report| {
                    dxf::drawing(report).inspect(|_| console::notes(report.dxf_note().as_slice()))
                }),
            ),
            (
                "--leftover",
                leftover.and_then(|own| own.leftover.as_ref()),
                Box::new(|report| report.leftover().map(whole)),
            ),
        ];
        let mut outputs = Outputs { json: self.json, files: Vec::new(), certificate: None };
        for (flag, path, writer) in writers {
            if let Some(path) = path {
                outputs.files.push((
                    flag,
                    outputs.further(flag, Target::new(path, sources)?)?,
                    writer,
                ));
            }
        }
        if let Some(path) = &self.certificate {
            outputs.certificate =
                Some(outputs.further("--certificate", Target::new(path, sources)?)?);
        }
        Ok(outputs)
    }
}

impl Outputs<'_> {
    fn further(&self, flag: &str, target: Target) -> Result<Target, Refusal> {
        match self.files.iter().find(|file| file.1.is_same_as(&target)) {
            Some((other, ..)) => Err(refusal!("{other} and {flag} name the same file")),
            None => Ok(target),
        }
    }

    /// Prints the result, writes each file that can be written, and returns the first refusal.
    pub fn write(&self, report: &Report) -> Result<(), Refusal> {
        console::say(&if self.json { report.json() } else { report.text() })?;
        let write = |(flag, target, writer): &(&str, Target, Writer)| {
            target.write(writer(report).map_err(|refusal| refusal.at(flag))?)
        };
        let outcomes: Vec<_> = self.files.iter().map(write).collect();
        outcomes.into_iter().collect()
    }
}
