//! The public benchmark data, read without the product's readers.

use std::collections::HashMap;
use std::path::PathBuf;

use twocut::{CutType, Defect, FirstCut, Instance, Item, Options, Sheet};

/// The folder with `cases.csv`, `rectangle`, `text` and `pricing`.
pub fn folder() -> PathBuf {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/benchmarks");
    let folder = std::env::var_os("TWOCUT_DATA").map_or_else(beside, PathBuf::from);
    assert!(folder.is_dir(), "no benchmark data at {}; set TWOCUT_DATA", folder.display());
    folder
}

pub fn table(path: &str) -> Vec<HashMap<String, String>> {
    let text = std::fs::read_to_string(folder().join(path)).unwrap();
    let mut lines = text.lines().map(|line| line.split(',').map(str::to_owned));
    let header: Vec<String> = lines.next().unwrap().collect();
    lines.map(|cells| header.iter().cloned().zip(cells).collect()).collect()
}

/// The instance at `rectangle/<path>`. `demand` is empty, a number or `unlimited`.
pub fn instance(path: &str, demand: &str) -> Instance {
    let number =
        |row: &HashMap<String, String>, key: &str| row.get(key).map(|n| n.parse::<u64>().unwrap());
    let size = |row| (number(row, "WIDTH").unwrap(), number(row, "HEIGHT").unwrap());
    let bins = table(&format!("rectangle/{path}_bins.csv"));
    let rows = table(&format!("rectangle/{path}_items.csv"));
    let items = rows.iter().map(|row| {
        let (length, width) = size(row);
        let item =
            Item::new(length, width).with_value(number(row, "PROFIT").unwrap_or(length * width));
        match demand {
            "unlimited" => item,
            "" => item.with_demand(number(row, "COPIES").unwrap_or(1)),
            fixed => item.with_demand(fixed.parse().unwrap()),
        }
    });
    let (length, width) = size(&bins[0]);
    Instance::new(Sheet::new(length, width), items).unwrap()
}

/// An instance by its path in the data folder: `generated/<name>.json` or `rectangle/<path>`.
pub fn at(path: &str) -> Instance {
    if let Some(path) = path.strip_prefix("rectangle/") {
        return instance(path, "");
    }
    if path.ends_with(".ins") {
        let text = std::fs::read_to_string(folder().join(path)).unwrap();
        let numbers =
            Vec::from_iter(text.split_whitespace().map(|own| own.parse::<u64>().unwrap()));
        let item = |row: &[u64]| Item::new(row[0], row[1]).with_value(row[2]).with_demand(row[3]);
        return Instance::new(Sheet::new(numbers[2], numbers[3]), numbers[4..].chunks(4).map(item))
            .unwrap();
    }
    let json = json_at(path);
    let size = |of: &serde_json::Value| ["length", "width"].map(|key| of[key].as_u64().unwrap());
    let items = json["items"].as_array().unwrap().iter().map(|entry| {
        let [length, width] = size(entry);
        let item = Item::new(length, width).with_demand(entry["demand"].as_u64().unwrap());
        let item = entry["rotate"].as_bool().into_iter().fold(item, Item::with_rotation);
        item.with_value(entry["value"].as_u64().unwrap_or(length * width))
    });
    let [length, width] = size(&json["sheet"]);
    Instance::new(Sheet::new(length, width), items).unwrap()
}

fn json_at(path: &str) -> serde_json::Value {
    serde_json::from_str(&std::fs::read_to_string(folder().join(path)).unwrap()).unwrap()
}

/// The kerf and the margin that an instance brings.
pub fn saw_at(path: &str) -> Options {
    let json = if path.ends_with(".json") { json_at(path) } else { serde_json::Value::Null };
    let setting = |name: &str| json["settings"][name].as_u64().unwrap_or(0);
    Options::new().with_kerf(setting("kerf")).with_margin(setting("margin"))
}

pub struct Benchmark {
    pub name: String,
    pub instance: Instance,
    pub options: Options,
    pub best: u64,
}

/// A suite of `cases.csv` or of `hard.csv`.
pub fn suite(name: &str) -> Vec<Benchmark> {
    let hard = table("hard.csv").into_iter().filter(|row| row["suite"] == name);
    let hard = hard.map(|row| Benchmark {
        name: row["name"].clone(),
        instance: at(&row["path"]),
        options: along_the_length(row["rotate"] == "yes"),
        best: row["best"].parse().unwrap(),
    });
    let rows = table("cases.csv").into_iter().filter(|row| row["suite"] == name);
    rows.map(|row| Benchmark {
        name: row["name"].clone(),
        instance: instance(&row["path"], &row["demand"]),
        options: Options::new()
            .with_first_cut(if row["first_cut"] == "length" {
                FirstCut::Length
            } else {
                FirstCut::Width
            })
            .with_cut_type(if row["cut_type"] == "exact" {
                CutType::Exact
            } else {
                CutType::NonExact
            })
            .with_rotation(row["rotate"] == "yes"),
        best: row["best"].parse().unwrap(),
    })
    .chain(hard)
    .collect()
}

/// The cases of `three-stage.csv` or `one-group.csv`, with the options of two stages.
pub fn optima(file: &str) -> Vec<Benchmark> {
    let case = |row: HashMap<String, String>| {
        let way = row.get("first_cut").map_or("length", String::as_str);
        Benchmark {
            name: format!("{}-{way}", row["path"].rsplit('/').next().unwrap()),
            instance: at(&row["path"]),
            options: Options::new().with_first_cut(if way == "length" {
                FirstCut::Length
            } else {
                FirstCut::Width
            }),
            best: row["optimum"].parse().unwrap(),
        }
    };
    table(file).into_iter().map(case).collect()
}

pub fn along_the_length(rotate: bool) -> Options {
    Options::new().with_first_cut(FirstCut::Length).with_rotation(rotate)
}

pub const PRICING_RUNS: [&str; 7] = ["gcut4d", "gcut12d", "A5", "CHL7", "ATP30", "ATP31", "ATP42"];

pub const SHOP_PRICING_RUNS: [&str; 4] = ["shop3", "shop7", "shop11", "shop15"];

/// A recorded column generation.
pub struct PricingRun {
    pub instance: Instance,
    pub options: Options,
    /// Each call's optimum and duals.
    pub calls: Vec<(f64, Vec<f64>)>,
}

pub fn pricing_run(name: &str) -> PricingRun {
    let text = std::fs::read_to_string(folder().join(format!("pricing/{name}.txt"))).unwrap();
    let (header, calls) = text.split_once('\n').unwrap();
    let path = header.trim_start_matches("# ").split([':', ',']).next().unwrap();
    let call = |line: &str| {
        let mut numbers = line.split_whitespace().map(|n| n.parse::<f64>().unwrap() / 1e6);
        (numbers.next().unwrap(), numbers.collect())
    };
    PricingRun {
        instance: if path.starts_with("generated/") { at(path) } else { instance(path, "") },
        options: along_the_length(header.contains("with rotation")),
        calls: calls.lines().map(call).collect(),
    }
}

/// The orders `gcut1d` to `gcut12d`, with their LP values for a first cut along the length.
pub fn orders() -> impl Iterator<Item = (Instance, f64)> {
    let values = [
        294.25, 344.25, 341.8409, 844.5, 206.6667, 374.6667, 599.5, 719.25, 134.25, 314.8333,
        348.125, 674.5625,
    ];
    (1..).zip(values).map(|(number, value)| {
        (instance(&format!("cintra2008_1bintype/gcut{number}d.txt"), ""), value)
    })
}

/// A case of `saw.csv`, with the defects or the limits that its file has.
pub fn on_its_site(path: &str, rotate: bool) -> Benchmark {
    let json = json_at(path);
    let defect = |entry: &serde_json::Value| {
        let [x, y, length, width] =
            ["x", "y", "length", "width"].map(|key| entry[key].as_u64().unwrap());
        Defect::new(x, y, length, width)
    };
    let defects = json["sheet"]["defects"].as_array().into_iter().flatten().map(defect);
    let setting = |name: &str| json["settings"][name].as_u64();
    let options = along_the_length(rotate)
        .with_min_strip(setting("min_strip").unwrap_or(0))
        .with_max_strip(setting("max_strip"))
        .with_min_waste(setting("min_waste").unwrap_or(0));
    let instance = at(path).with_defects(defects).unwrap();
    Benchmark { name: path.to_owned(), instance, options, best: 0 }
}
