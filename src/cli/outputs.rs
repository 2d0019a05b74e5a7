//! The diagram and the piece list of `solve` and `stock`.

use std::path::PathBuf;

use clap::Args;

use crate::io::write::file::Target;
use crate::io::write::{Sheets, pieces_csv, svg};
use crate::io::{Job, Refusal, refusal};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArguments {
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Draw a cutting diagram to this file
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
    /// List every piece, with its position, in this file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
}

pub(super) struct Files {
    svg: Option<Target>,
    csv: Option<Target>,
}

impl OutputArguments {
    pub fn files(&self, job: &Job) -> Result<Files, Refusal> {
        let target = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Target::new(path, &job.sources)).transpose()
        };
        match (target(&self.svg)?, target(&self.csv)?) {
            (Some(svg), Some(csv)) if svg.is_same_as(&csv) => {
                Err(refusal!("--svg and --csv name the same file"))
            }
            (svg, csv) => Ok(Files { svg, csv }),
        }
    }
}

impl Files {
    /// Writes each file that can be written, and returns the first refusal.
    pub fn write(&self, job: &Job, plan: &[Sheets], is_order: bool) -> Result<(), Refusal> {
        let diagram = self.svg.as_ref().map_or(Ok(()), |target| {
            svg::refuse_oversize(plan)?;
            target.write(|out| out.write_all(svg::draw(job, plan, is_order).as_bytes()))
        });
        let list = self.csv.as_ref().map_or(Ok(()), |target| {
            pieces_csv::refuse_oversize(plan)?;
            target.write(|out| pieces_csv::write(job, plan, out))
        });
        diagram.and(list)
    }
}
