//! Standard output and error, the progress line, and Ctrl-C.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::io::{Job, Refusal, refusal};
use crate::{Options, Progress};

/// Runs that end sooner show no progress.
const QUIET: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// A line on standard error. If that is closed, there is nobody to tell.
pub(super) fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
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

/// Runs `work` on the job's options, interruptible and with progress on a terminal, and times it.
pub(super) fn supervise<T>(job: &Job, work: impl FnOnce(&Options) -> T) -> (T, Duration) {
    let options = interruptible(job.options.clone());
    let timed = |options: &Options| {
        let start = Instant::now();
        (work(options), start.elapsed())
    };
    if !io::stderr().is_terminal() {
        return timed(&options);
    }
    let latest: Arc<Mutex<Option<Progress>>> = Arc::default();
    let shared = Arc::clone(&latest);
    let options = options.with_progress(move |progress| {
        *shared.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress)
    });
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
            let bar = ProgressBar::new_spinner()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
            let mut pause = QUIET;
            while ended.recv_timeout(pause) == Err(mpsc::RecvTimeoutError::Timeout) {
                let state = latest.lock().unwrap_or_else(PoisonError::into_inner).map_or_else(
                    String::new,
                    |Progress { value, bound }| {
                        format!(
                            "value {}, bound {}, gap {}. ",
                            job.values.show(value),
                            job.values.show(bound),
                            gap(value, bound)
                        )
                    },
                );
                bar.set_message(state + "Ctrl-C stops with the best so far.");
                bar.tick();
                pause = TICK;
            }
            bar.finish_and_clear();
        });
        let outcome = timed(&options);
        drop(running);
        outcome
    })
}

/// How far `value` is below `bound`, as a share of `bound`, rounded up so that no gap shows as 0.
pub(super) fn gap(value: u64, bound: u64) -> String {
    let thousandths = (u128::from(bound - value) * 100_000).div_ceil(bound.max(1).into());
    format!("{}.{:03}%", thousandths / 1000, thousandths % 1000)
}

pub(super) fn duration(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{:.2} ms", seconds * 1e3),
    }
}
