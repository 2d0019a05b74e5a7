//! Runs pieces of work side by side.

/// Runs `own` on this thread while one new thread works on each of `others`. What gets no thread,
/// because the system has none to give, is done here afterwards.
#[cfg(feature = "threads")]
pub(super) fn share<Part: Send, Own>(
    others: &mut [Part],
    work: impl Fn(&mut Part) + Sync,
    own: impl FnOnce() -> Own,
) -> Own {
    let (outcome, started) = std::thread::scope(|scope| {
        let spawn = |part| std::thread::Builder::new().spawn_scoped(scope, || work(part)).ok();
        let started = others.iter_mut().map_while(spawn).count();
        (own(), started)
    });
    others[started..].iter_mut().for_each(work);
    outcome
}

#[cfg(not(feature = "threads"))]
pub(super) fn share<Part, Own>(
    others: &mut [Part],
    work: impl Fn(&mut Part),
    own: impl FnOnce() -> Own,
) -> Own {
    let outcome = own();
    others.iter_mut().for_each(work);
    outcome
}
