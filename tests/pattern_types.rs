//! The pattern types against each other, against known optima, and against integer programs.

use std::fmt::Write;
use std::process::Command;

use proptest::prelude::*;
use support::cases::{Case, any_case};
use support::workloads::Draws;
use support::{brute_force, data, for_all};
use twocut::*;

const RISING: [&str; 5] = ["1-group", "2-group", "two-stage", "t-shape", "three-stage"];

fn optimum(instance: &Instance, options: &Options, name: &str) -> u64 {
    let options = options.clone().with_pattern_type(name.parse().unwrap());
    let solution = solve(instance, &options).unwrap();
    assert_eq!(solution.status(), Status::Optimal);
    assert_eq!(check(instance, &options, solution.pattern()), Ok(solution.value()), "{name}");
    solution.value()
}

#[test]
fn the_optima_rise_from_one_group_to_three_stages() {
    let steps = std::cell::RefCell::new([0; 4]);
    for_all(1500, any_case(), |case| {
        let optima = RISING.map(|name| optimum(&case.instance, &case.options(), name));
        prop_assert!(optima.is_sorted(), "{optima:?}");
        prop_assert_eq!(optimum(&case.instance, &case.options(), "100-group"), optima[2]);
        (0..4).for_each(|at| steps.borrow_mut()[at] += usize::from(optima[at] < optima[at + 1]));
        Ok(())
    });
    assert!(steps.borrow().iter().all(|&cases| cases > 0), "{steps:?}");
}

/// The cases have many pieces, and some have no limit on their demand.
#[test]
fn any_number_of_stages_is_no_worse_than_three_and_seldom_takes_more_in_vain() {
    let (better, in_vain) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_all(1000, any_case(), |case| {
        let options =
            case.options().with_first_cut(FirstCut::Best).with_cut_type(CutType::NonExact);
        let three = optimum(&case.instance, &options, "three-stage");
        let any = solve(&case.instance, &case.options().with_pattern_type(PatternType::Guillotine))
            .unwrap();
        prop_assert!(any.status() == Status::Optimal && any.value() >= three);
        better.set(better.get() + usize::from(any.value() > three));
        in_vain
            .set(in_vain.get() + usize::from(any.value() == three && any.pattern().stages() > 3));
        Ok(())
    });
    assert!(better.get() > 20 && in_vain.get() < 10, "{better:?} {in_vain:?}");
}

#[test]
fn a_grid_of_a_million_cells_is_a_few_counts() {
    let items =
        [Item::new(3, 2).with_demand(600_000).with_value(7), Item::new(3, 2), Item::new(7, 9)];
    let instance = Instance::new(Sheet::new(3000, 2000), items).unwrap();
    let solution =
        solve(&instance, &Options::new().with_pattern_type("1-group".parse().unwrap())).unwrap();
    assert_eq!((solution.value(), solution.status()), (6_600_000, Status::Optimal));
    assert!(solution.pattern().strips().len() <= 3 && solution.statistics().nodes < 1000);
}

#[test]
#[ignore = "needs the benchmark data"]
fn the_definitions_are_those_of_the_table() {
    let rows = data::table("pattern-types.csv");
    for row in &rows {
        let cut_type = if row["cut_type"] == "exact" { CutType::Exact } else { CutType::NonExact };
        let options = data::along_the_length(row["rotate"] == "yes").with_cut_type(cut_type);
        for name in RISING {
            assert_eq!(
                optimum(&data::at(&row["path"]), &options, name).to_string(),
                row[name],
                "{row:?}"
            );
        }
    }
    assert_eq!(rows.len(), 46);
}

/// The definition as an integer program. Strip `s` has the width `w_s`. `x_s_t_i` counts the pieces of
/// shape `i` in its stack `t`, and `y_s_t_i` says that this stack is as long as that shape. In a T-shape
/// the strips after the first have one piece a stack. Strips and stacks come in falling size, which
/// loses nothing and saves HiGHS minutes.
fn program(case: &Case) -> String {
    let ((length, width), shapes) = brute_force::shapes(case, true);
    let (items, is_t_shape) = (case.instance.items(), case.pattern_type == PatternType::TShape);
    let strips = width / shapes.iter().map(|shape| shape.2).min().unwrap();
    let stacks = length / shapes.iter().map(|shape| shape.1).min().unwrap();
    let sum = |term: &dyn Fn(usize, (usize, u64, u64)) -> String| -> String {
        shapes.iter().enumerate().map(|(i, &shape)| term(i, shape)).collect()
    };
    let (mut value, mut rows, mut whole) = (String::new(), String::new(), String::new());
    let mut counts = vec![String::new(); items.len()];
    for s in 0..strips {
        let mut along = String::new();
        if s > u64::from(is_t_shape) {
            writeln!(rows, " w_{} - w_{s} >= 0", s - 1).unwrap();
        }
        for t in 0..stacks {
            let at = format!("{s}_{t}");
            along += &sum(&|i, shape| format!(" + {} y_{at}_{i}", shape.1));
            if t > 0 {
                let fall = sum(&|i, (_, own, _)| {
                    format!(" + {own} y_{s}_{}_{i} - {own} y_{at}_{i}", t - 1)
                });
                writeln!(rows, "{fall} >= 0").unwrap();
            }
            writeln!(rows, "{} <= 1", sum(&|i, _| format!(" + y_{at}_{i}"))).unwrap();
            writeln!(
                rows,
                "{} - w_{s} <= 0",
                sum(&|i, shape| format!(" + {} x_{at}_{i}", shape.2))
            )
            .unwrap();
            for (i, &(item, own, across)) in shapes.iter().enumerate() {
                let suits = |other: u64| other == own || (other > own && !case.exact);
                let most = width / across;
                let stack = sum(&|j, shape| {
                    if suits(shape.1) { format!(" - {most} y_{at}_{j}") } else { String::new() }
                });
                writeln!(rows, " x_{at}_{i}{stack} <= 0").unwrap();
                if is_t_shape && s > 0 {
                    writeln!(rows, " x_{at}_{i} - y_{at}_{i} <= 0").unwrap();
                }
                if is_t_shape && s > 0 && case.exact {
                    writeln!(rows, " w_{s} + {width} x_{at}_{i} <= {}", width + across).unwrap();
                }
                value += &format!(" + {} x_{at}_{i}\n", items[item].value());
                counts[item] += &format!(" + x_{at}_{i}");
                whole += &format!(" x_{at}_{i} y_{at}_{i}\n");
            }
        }
        writeln!(rows, "{along} <= {length}").unwrap();
    }
    writeln!(rows, "{} <= {width}", String::from_iter((0..strips).map(|s| format!(" + w_{s}"))))
        .unwrap();
    for (terms, item) in counts.iter().zip(items) {
        writeln!(rows, "{terms} <= {}", item.demand().unwrap()).unwrap();
    }
    format!("Maximize\n{value}Subject To\n{rows}General\n{whole}End\n")
}

#[test]
#[ignore = "needs HiGHS: pip install highspy"]
fn highs_finds_our_optimum_in_a_program_of_the_definition() {
    let (folder, mut optima, mut gains) = (tempfile::tempdir().unwrap(), Vec::new(), 0);
    let mut highs = Command::new(support::python());
    highs.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/highs_solve.py"));
    for seed in 0..12 {
        let mut draws = Draws(seed);
        let items = (0..8).map(|_| {
            let (length, width) = (draws.between(9, 22), draws.between(8, 19));
            Item::new(length, width)
                .with_demand(draws.between(1, 3))
                .with_value(length * width * draws.between(8, 12))
        });
        let case = Case {
            instance: Instance::new(Sheet::new(35, 31), items).unwrap(),
            pattern_type: if seed % 2 == 0 { PatternType::ThreeStage } else { PatternType::TShape },
            first_cut: FirstCut::Length,
            exact: seed % 3 == 0,
            rotate: false,
            kerf: 0,
            margin: 0,
        };
        let file = folder.path().join(format!("{seed}.lp"));
        std::fs::write(&file, program(&case)).unwrap();
        highs.arg(file);
        optima.push(optimum(&case.instance, &case.options(), &case.pattern_type.to_string()));
        gains += usize::from(
            optima.last() > Some(&optimum(&case.instance, &case.options(), "two-stage")),
        );
    }
    let output = highs.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let results =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let theirs = Vec::from_iter(
        results.map(|result| result.unwrap()["value"].as_f64().unwrap().round() as u64),
    );
    assert_eq!(theirs, optima);
    assert!(gains >= 3, "{gains}");
}
