//! Runs single cases of one part for `run.py`, which builds this against two versions of the library.
//! So it uses only the documented interface.
//!
//! `timer` lists the parts. `timer PART` prints the names of the part's cases on one line. It then answers
//! each line `CASE SEED` with the case's processor seconds, its proofs and its result.

mod job;
mod parts;
#[allow(dead_code)]
#[path = "../../tests/support"]
mod support {
    pub mod data;
    pub mod orders;
    pub mod workloads;
}

fn main() {
    let Some(wanted) = std::env::args().nth(1) else {
        parts::PARTS.iter().for_each(|part| println!("{}", part.0));
        return;
    };
    let (_, load) = parts::PARTS.iter().find(|part| part.0 == wanted).expect("no such part");
    let cases = load();
    println!("{}", Vec::from_iter(cases.iter().map(|case| case.name.as_str())).join("\t"));
    for line in std::io::stdin().lines() {
        let line = line.unwrap();
        let (case, seed) = line.split_once(' ').unwrap();
        let outcome = cases[case.parse::<usize>().unwrap()].job.run(seed.parse().unwrap());
        println!("{} {} {}", outcome.seconds, u8::from(outcome.is_proved), outcome.result);
    }
}
