//! Standard output and error, the progress line, and Ctrl-C.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use twocut_formats::write::gap;
use twocut_formats::{Job, Message, Note, Refusal, refusal};
use twocut_problem::{Options, Progress, Solution};

/// The status line is drawn this often.
const TICK: Duration = Duration::from_millis(100);

/// Ctrl-C sets this flag.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// A line on standard error. If that is closed, there is nobody to tell.
pub(super) fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// A message with each setting as its flag.
pub(super) fn worded(message: &Message) -> String {
    message.worded(|setting, value| {
        let flag = format!("--{}", setting.name().replace('_', "-"));
        match value {
            None | Some("true") => flag,
            Some("false") => format!("{flag}=false"),
            Some(value) if value.chars().all(|c| c.is_alphanumeric() || ",=-._/".contains(c)) => {
                format!("{flag} {value}")
            }
            Some(value) => format!("{flag} '{}'", value.replace('\'', r"'\''")),
        }
    })
}

pub(super) fn notes(notes: &[Note]) {
    for note in notes {
        remark(format_args!(
            "{}: {}",
            if note.is_warning() { "warning" } else { "note" },
            worded(note)
        ));
    }
}

pub(super) fn say(text: &str) -> Result<bool, Refusal> {
    print(|out| out.write_all(text.as_bytes()))
}

/// Writes to standard output and flushes. Returns false if the reader has gone, which is no error.
pub(super) fn print(
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<bool, Refusal> {
    let mut out = BufWriter::new(io::stdout().lock());
    match content(&mut out).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(refusal!("cannot write to standard output: {error}")),
    }
}

/// Makes Ctrl-C end the search with what it has. A second one ends the program.
pub(super) fn interruptible(options: Options) -> Options {
    // Where no handler can be set, or one has been, Ctrl-C keeps the meaning that it has.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Relaxed) {
            std::process::exit(130);
        }
    });
    options.with_stop_signal(was_interrupted)
}

pub(super) fn was_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

/// Solves the job's sheet under supervision.
pub(super) fn solve(job: &Job) -> Result<(Solution, Duration), Refusal> {
    let (solution, elapsed) = supervise(job, |mut options, line| {
        let values = job.values;
        if let Some(line) = line {
            options = options.with_progress(move |Progress { value, bound, .. }| {
                let shown = values.show(value);
                let limit = values.show(bound).as_upper_bound();
                line.set_message(format!(
                    "value {shown}, bound {limit}, gap {}",
                    gap(value, bound)
                ));
            });
        }
        twocut_solver::solve(job.instance(), &options)
    });
    Ok((solution.map_err(|error| job.explain(&error))?, elapsed))
}

/// Runs `work` on the job's options, interruptible, and times it. On a terminal it gets a status line.
pub(super) fn supervise<T>(
    job: &Job,
    work: impl FnOnce(Options, Option<ProgressBar>) -> T,
) -> (T, Duration) {
    let options = interruptible(job.options.clone());
    let template = "{spinner} {elapsed} {wide_msg} Ctrl-C stops with the best so far.";
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    let line = Some(ProgressBar::new_spinner().with_style(style)).filter(|line| !line.is_hidden());
    if let Some(line) = &line {
        line.enable_steady_tick(TICK);
    }
    let start = Instant::now();
    let outcome = work(options, line.clone());
    let elapsed = start.elapsed();
    if let Some(line) = line {
        line.finish_and_clear();
    }
    (outcome, elapsed)
}
