//! SVG and PDF show what the PNG shows.

use super::{Studio, VECTOR_FILES};

const FLARE: &str = "sample:flare --size 800x560";
/// In levels out of 255, as `Picture::distance` measures.
const TOLERANCE: f32 = 3.0;

/// Each of `changes` alters the PNG, and must be told apart from the original by the same tolerance.
#[track_caller]
pub(super) fn assert_agree(studio: &Studio, arguments: &str, changes: &[&str]) {
    let png = studio.picture(arguments, "figure.png");
    for name in VECTOR_FILES {
        let distance = studio.picture(arguments, name).distance(&png);
        assert!(distance < TOLERANCE, "{name} is {distance} from the PNG of {arguments}");
    }
    for change in changes {
        let distance = studio.picture(&format!("{arguments} {change}"), "changed.png").distance(&png);
        assert!(distance > TOLERANCE, "{change} would go unnoticed: it moves {arguments} by {distance}");
    }
}

#[test]
fn every_layer_is_there_in_both_themes() {
    let missing = ["--mode bundles", "--mode edges", "--vertices off", "--labels off"];
    for theme in ["dark", "light"] {
        assert_agree(&Studio::new(), &format!("{FLARE} --theme {theme} --edge-width 2"), &missing);
    }
}

#[test]
fn each_mode_keeps_its_order_of_layers() {
    for mode in ["bundles", "edges", "edges-over-bundles"] {
        assert_agree(&Studio::new(), &format!("{FLARE} --mode {mode} --bundle-width 2"), &[]);
    }
}

#[test]
fn overlapping_strokes_add_up_to_the_tone_of_the_density() {
    let studio = Studio::new();
    studio.run("generate communities:200:3000:4 -o graph.txt");
    for strength in [0.0, 0.8, 1.0] {
        let arguments = format!("graph.txt --size 640x480 --mode edges --strength {strength}");
        assert_agree(&studio, &arguments, &["--edge-opacity 0.7"]);
    }
}

#[test]
fn edges_keep_their_colours() {
    for colouring in ["ends", "direction"] {
        let arguments = format!("{FLARE} --mode edges --strength 0.5 --colour-edges-by {colouring}");
        assert_agree(&Studio::new(), &arguments, &[]);
    }
}

#[test]
fn a_highlight_is_drawn_over_the_dimmed_graph() {
    let (studio, arguments) = (Studio::new(), format!("{FLARE} --highlight Transitioner"));
    assert_agree(&studio, &arguments, &[]);
    let light = |picture: super::Picture| {
        picture.pixels.iter().filter(|pixel| pixel.truncate().max_element() > 128.0).count()
    };
    let (whole, leaf) = (FLARE.to_owned(), format!("{FLARE} --highlight Stats"));
    let [whole, leaf] = [whole, leaf].map(|arguments| {
        light(studio.picture(&format!("{arguments} --labels off --legend off"), "figure.png"))
    });
    assert!(leaf > 0 && leaf < whole / 3, "{leaf} bright pixels of {whole}");
}

#[test]
fn a_layer_of_too_many_spans_is_embedded_as_an_image_and_the_user_is_told() {
    let (studio, arguments) = (Studio::new(), "graph.txt --size 480x320 --strength 0 --theme light");
    studio.run("generate communities:1000:17000:20 -o graph.txt");
    assert_agree(&studio, arguments, &["--mode bundles"]);
    for name in VECTOR_FILES {
        let said = studio.render(arguments, name);
        assert!(
            said.contains("\"Edges\" is an embedded image of 960x640") && said.contains("30,000"),
            "{said}"
        );
        assert!(!studio.render(FLARE, &format!("small-{name}")).contains("image"));
    }
    assert!(
        studio.read("figure.svg").contains("<circle") && !studio.read("small-figure.svg").contains("<image")
    );
    assert!(studio.tool("pdfimages -list figure.pdf").contains(" 960 "));
}

#[test]
fn a_saved_camera_is_followed_and_what_is_off_the_page_is_left_out() {
    let studio = Studio::new();
    for pixels_to_the_rim in [3e3, 1e6] {
        studio.save_close_up(pixels_to_the_rim, [640, 480]);
        assert_agree(&studio, "view.json", &["--mode edges"]);

        let svg = studio.read("figure.svg");
        assert!((1..50).contains(&svg.matches("<circle").count()));
        let paths = svg.split(" d=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
        let numbers =
            paths.flat_map(|path| path.split(['M', 'L', 'Q', 'C', 'Z', ' '])).flat_map(str::parse::<f32>);
        let farthest = numbers.map(f32::abs).fold(0.0, f32::max);
        assert!((640.0..3000.0).contains(&farthest), "a path reaches {farthest}");
    }
}

#[test]
fn a_transparent_figure_has_no_background_even_behind_a_highlight() {
    let studio = Studio::new();
    for highlight in ["", "--highlight Transitioner"] {
        let arguments = format!("{FLARE} --transparent {highlight}");
        let png = studio.picture(&arguments, "figure.png");
        let svg = studio.picture(&arguments, "figure.svg");
        studio.render(&arguments, "figure.pdf");
        studio.tool("pdftocairo -png -transp -r 96 -singlefile figure.pdf clear");
        for picture in [&png, &svg, &studio.open("clear.png")] {
            let clear = picture.pixels.iter().filter(|pixel| pixel.w == 0.0).count();
            assert!(clear > picture.pixels.len() / 2 && picture.pixels.iter().any(|pixel| pixel.w == 255.0));
            assert!(picture.distance(&png) < TOLERANCE, "{}", picture.distance(&png));
        }
    }
}
