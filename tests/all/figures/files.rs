//! Posters, repeatability, and what goes wrong.

use std::io::Read;
use std::process::Stdio;

use super::{Studio, succeed};

#[test]
fn a_poster_has_no_seam_between_its_strips() {
    // The poster takes three strips. The same view cropped to its middle takes one.
    let (studio, narrow, wide, height) = (Studio::new(), 800, 60_000, 600);
    let [whole, striped] = [narrow, wide].map(|width| {
        studio.save_close_up(1500.0, [width, height]);
        studio.render(
            "view.json --legend off --labels off --arrows off --highlight Transitioner",
            "figure.png",
        );
        middle_columns(&studio, narrow)
    });
    assert_eq!(whole.len(), narrow * height * 4);
    for (row, (whole, striped)) in whole.chunks(4 * narrow).zip(striped.chunks(4 * narrow)).enumerate() {
        let error: usize = whole.iter().zip(striped).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
        assert!(error < narrow / 4, "row {row} is out by {error}");
        assert!(!(200..400).contains(&row) || whole.chunks(4).any(|pixel| pixel != &whole[..4]));
    }
}

fn middle_columns(studio: &Studio, count: usize) -> Vec<u8> {
    let file = std::io::BufReader::new(std::fs::File::open(studio.path("figure.png")).unwrap());
    let (mut reader, mut bytes) = (png::Decoder::new(file).read_info().unwrap(), Vec::new());
    while let Some(row) = reader.next_row().unwrap() {
        bytes.extend(&row.data()[row.data().len() / 2 - 2 * count..][..4 * count]);
    }
    bytes
}

#[test]
fn the_same_command_gives_the_same_bytes_on_any_number_of_threads() {
    let studio = Studio::new();
    for name in ["figure.png", "figure.svg", "figure.pdf"] {
        let [first, second] = [1, 3].map(|threads| {
            studio.render(&format!("sample:flare --size 800x500 --highlight Axis --threads {threads}"), name);
            std::fs::read(studio.path(name)).unwrap()
        });
        assert!(first == second, "{name}");
    }
}

#[test]
fn a_page_is_96_pixels_to_the_inch_up_to_the_largest_that_readers_open() {
    let studio = Studio::new();
    for (size, points) in [("960x480", "720 x 360"), ("1x1", "0.75 x 0.75"), ("64000x1600", "14400 x 360")] {
        studio.render(&format!("sample:flare --size {size}"), "FIGURE.PDF");
        let info = studio.tool("pdfinfo FIGURE.PDF");
        assert!(info.contains(&format!(" {points} pts")), "{info}");
    }
}

#[test]
fn a_mistake_is_named_and_leaves_the_old_figure_alone() {
    let studio = Studio::new();
    std::fs::write(studio.path("old.svg"), "old").unwrap();
    for (flags, status, message) in [
        ("-o old.jpg", 2, ".png, .svg, .pdf or .html"),
        ("-o old.svg --size 0x100", 2, "from 1 to 65535"),
        ("-o old.svg --size 70000x100", 2, "from 1 to 65535"),
        ("-o old.svg --size large", 2, "WIDTHxHEIGHT"),
        ("-o old.svg --scale 100", 2, "from 0.25 to 32"),
        ("-o old.svg --colour-by flavour", 1, "flavour"),
        ("-o old.svg --size-by flavour", 1, "flavour"),
        ("-o old.svg --highlight Nobody", 1, "cannot highlight \"Nobody\""),
        ("-o nowhere/new.pdf", 1, "no folder nowhere"),
    ] {
        let output = studio.command(&format!("render sample:flare --renderer cpu {flags}")).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(status) && said.contains(message), "{flags}: {said}");
    }
    assert_eq!(studio.read("old.svg"), "old");
    assert_eq!(std::fs::read_dir(studio.path("")).unwrap().count(), 1);
}

#[test]
fn standard_output_gets_a_png_and_a_closed_pipe_ends_quietly() {
    let studio = Studio::new();
    let mut command = studio.command("render sample:flare --renderer cpu -o -");
    let whole = succeed(&mut command);
    assert!(whole.stdout.len() > 1 << 17, "the figure must overfill a pipe");

    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut signature = [0; 4];
    child.stdout.take().unwrap().read_exact(&mut signature).unwrap();
    let cut_short = child.wait_with_output().unwrap();
    assert_eq!(&signature, b"\x89PNG");
    assert!(cut_short.status.success());
    assert_eq!(String::from_utf8(cut_short.stderr), String::from_utf8(whole.stderr));
}
