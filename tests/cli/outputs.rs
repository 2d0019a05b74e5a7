//! The text report, the diagram and the piece list, and how files are written.

use crate::command::Folder;

#[test]
fn the_report_lists_the_cuts_in_order_and_what_is_left() {
    let folder = Folder::new();
    folder.write("list.csv", "name,length,width,qty\nTop,40,20,2\nRail,8,45.5,1\nSpare,99,99,3\n");
    let run =
        folder.run("solve list.csv --sheet 140x26 --kerf 2 --margin 1 --rotate --first-cut length");
    let expected = "\
3 pieces on 53.96% of the 140 x 26 sheet
9 cuts, 571.5 long in all

Trim 1 from each edge, the cut included.
Sheet (138 x 24): rip along the length
  Set 20, cut once: strip 1
Strip 1 (138 x 20): crosscut along the width
  Set 40, cut 2 times: 2 x #1 Top (40 x 20)
  Set 45.5, cut once: 1 x #2 Rail (8 x 45.5, turned, to trim)
  Keep the rest: Offcut 2 (6.5 x 20)
Parts to trim:
  Set 8: 1 x #2 Rail (now 20 long), and keep Offcut 1 (45.5 x 10)

Left uncut:
  3 x Spare (99 x 99)
";
    assert_eq!(run.out.split_once('\n').unwrap().1, expected);
}

#[test]
fn the_piece_list_has_positions_in_the_users_units() {
    let folder = Folder::new();
    folder
        .run(
            "solve tight.csv --sheet 1002x602 --kerf 3 --margin 1 --first-cut length --csv out.csv",
        )
        .exits(0, &[]);
    let expected = "\
sheet,strip,item,name,x,y,length,width,rotated
1,1,0,,1,1,498.5,298.5,false
1,1,0,,502.5,1,498.5,298.5,false
1,2,0,,1,302.5,498.5,298.5,false
1,2,0,,502.5,302.5,498.5,298.5,false
";
    assert_eq!(folder.read("out.csv"), expected);
}

/// The text nodes of a well-formed SVG.
fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    assert!(!document.descendants().any(|node| node.has_tag_name("b")));
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .map(|node| node.text().unwrap().to_owned())
        .collect()
}

#[test]
fn names_stay_text_everywhere() {
    let folder = Folder::new();
    folder
        .run("solve hostile-names.csv --sheet 900x300 --svg a.svg --csv a.csv")
        .exits(0, &["Value 270000"]);
    let texts = texts(&folder.read("a.svg"));
    let list = folder.read("a.csv");
    for (name, cell) in [
        ("=1+1", ",'=1+1,"),
        ("<b>A & B</b>", ",<b>A & B</b>,"),
        ("Top, \"left\"", ",\"Top, \"\"left\"\"\","),
    ] {
        assert!(texts.iter().any(|text| text.ends_with(name)) && list.contains(cell), "{name}");
    }
    let name = r"\u001b[2J\u0000\u202e\nEnd";
    folder.write("control.json", format!(r#"{{"sheet": {{"length": 9, "width": 9}}, "items": [{{"name": "{name}", "length": 9, "width": 9}}]}}"#));
    let report = folder.run("solve control.json --svg a.svg --csv a.csv").out;
    let model = folder.run("export control.json --model lm2 -o -").out;
    for output in
        [report, self::texts(&folder.read("a.svg")).concat(), folder.read("a.csv"), model.clone()]
    {
        assert!(
            output.contains(r"\u{1b}[2J") && !output.contains(['\u{1b}', '\0', '\u{202e}']),
            "{output}"
        );
    }
    assert_eq!(model.lines().filter(|line| line.starts_with("End")).count(), 1);
}

#[test]
fn the_diagram_is_to_scale_and_has_a_legend_for_small_pieces() {
    let folder = Folder::new();
    folder.write(
        "list.csv",
        "name,length,width,qty\nTop,800,500,1\nA very small block,30,20,1\nRail,50,900,1\n",
    );
    folder
        .run("solve list.csv --sheet 1880x600 --rotate --first-cut length --svg a.svg")
        .exits(0, &["3 pieces"]);
    let svg = folder.read("a.svg");
    assert!(
        svg.contains(r#"width="400.000" height="250.000" class="piece""#)
            || svg.contains(r#"width="250.000" height="400.000" class="piece""#)
    );
    assert!(svg.matches("class=\"turned\"").count() >= 2);
    for text in ["#1 Top", "800 x 500", "#2 A very small block, 30 x 20, 1 piece"] {
        assert!(texts(&svg).iter().any(|found| found == text), "{text}");
    }
}

#[test]
fn only_the_drawing_and_the_list_refuse_a_trillion_pieces() {
    let folder = Folder::new();
    folder
        .write(
            "dust.json",
            r#"{"sheet": {"length": 1e6, "width": 1e6}, "items": [{"length": 1, "width": 1}]}"#,
        )
        .write("old.svg", "old");
    folder
        .run("solve dust.json")
        .exits(0, &["Value 1000000000000, proved optimal", "Set 1, cut 999999 times"]);
    folder
        .run("solve dust.json --svg old.svg")
        .exits(2, &["proved optimal", "1000000000000 pieces to draw"]);
    folder.run("solve dust.json --csv new.csv").exits(2, &["--csv"]);
    assert_eq!((folder.read("old.svg").as_str(), folder.path("new.csv").exists()), ("old", false));
}

#[test]
fn an_output_never_replaces_the_input() {
    let folder = Folder::new();
    let before = folder.read("tight.csv");
    folder.run("solve tight.csv --sheet 999x999 --csv ./tight.csv").exits(2, &["is the input"]);
    folder
        .run("export tight.csv --sheet 999x999 --model lm2 --format lp -o tight.csv")
        .exits(2, &["is the input"]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(folder.path("tight.csv"), folder.path("link.svg")).unwrap();
        folder
            .run("stock tight.csv --sheet 999x999 --kerf 0 --svg link.svg")
            .exits(2, &["is the input"]);
    }
    assert_eq!(folder.read("tight.csv"), before);
    folder.run("solve vianna.json --svg a --csv a").exits(2, &["the same file"]);
    folder.run("solve vianna.json --svg nowhere/a.svg").exits(2, &["cannot write nowhere/a.svg"]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    for line in [
        "solve vianna.json --svg a.svg",
        "generate --seed 1 --items 9999",
        "export vianna.json --model model1 -o -",
        "verify",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = folder
            .command(line)
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status()
            .unwrap();
        assert_eq!(status.code(), Some(0), "{line}");
    }
    assert!(folder.path("a.svg").exists());
}

#[cfg(unix)]
#[test]
fn a_stream_is_written_through_and_a_file_keeps_what_is_its_own() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

    let folder = Folder::new();
    let solve = "solve tight.csv --sheet 1000x600 --csv";
    let log = std::fs::File::options()
        .append(true)
        .open(folder.write("log", "earlier\n").path("log"))
        .unwrap();
    assert!(
        folder.command(&format!("{solve} /dev/stdout")).stdout(log).status().unwrap().success()
    );
    let log = folder.read("log");
    assert!(log.starts_with("earlier\nValue") && log.contains("\nsheet,strip,item"), "{log}");
    folder.run(&format!("{solve} /dev/null --svg /dev/null")).exits(0, &[]);

    let locked = folder.write("locked.csv", "kept").path("locked.csv");
    std::fs::set_permissions(locked, std::fs::Permissions::from_mode(0o444)).unwrap();
    folder.run(&format!("{solve} locked.csv")).exits(2, &["read-only"]);
    assert_eq!(folder.read("locked.csv"), "kept");

    let owned = folder.write("owned.csv", "old").path("owned.csv");
    // Only root may give a file away; anyone else's stays their own.
    let _ = chown(&owned, Some(1234), Some(1234));
    let owner =
        || std::fs::metadata(&owned).map(|metadata| (metadata.uid(), metadata.gid())).unwrap();
    let before = owner();
    folder.run(&format!("{solve} owned.csv")).exits(0, &[]);
    assert_eq!(owner(), before);
    std::fs::hard_link(&owned, folder.write("owned.csv", "old").path("other.csv")).unwrap();
    folder.run(&format!("{solve} owned.csv")).exits(0, &[]);
    assert!(folder.read("other.csv").starts_with("sheet,"));
}
