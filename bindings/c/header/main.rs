//! Writes `include/twocut.h`. With `--check` it only fails if that file is stale.

use std::process::ExitCode;

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let folder = std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."));
    let path = folder.join("include/twocut.h");
    let mut header = Vec::new();
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml"))?;
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(folder.join("src/lib.rs"))
        .generate()?
        .write(&mut header);
    if !std::env::args().any(|word| word == "--check") {
        std::fs::write(path, header)?;
    } else if std::fs::read(path)? != header {
        eprintln!("twocut.h is stale: run `cargo run -p twocut-c-header`");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}
