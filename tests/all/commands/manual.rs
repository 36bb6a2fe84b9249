//! The tutorial does what it says, and the manual's links lead somewhere.

use std::path::Path;

use super::Folder;
use crate::support::project_file;

/// Each fenced block's language and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap().replace('\r', "")
}

/// A `csv` block is the file that the reader is asked to save, and a `text` block is part of what the
/// command before it prints.
#[test]
fn the_tutorial_s_commands_run_and_print_what_it_shows() {
    let (folder, tutorial) = (Folder::new(), read(&project_file("docs/tutorial.md")));
    let (mut printed, mut commands) = (String::new(), 0);
    for (language, text) in blocks(&tutorial) {
        match language {
            "csv" => folder.write("friends.csv", text),
            "text" => {
                assert!(printed.contains(text), "the tutorial shows\n{text}\nand lsqt printed\n{printed}")
            }
            "sh" => {
                for line in text.lines() {
                    printed = run(&folder, line.strip_prefix("lsqt ").unwrap());
                    commands += 1;
                }
            }
            other => panic!("no way to check a block of {other:?}"),
        }
    }
    assert!(commands > 5);
}

/// All that a command prints. One that would open the window draws the same picture to a file.
fn run(folder: &Folder, arguments: &str) -> String {
    let opens_window = !["render", "stats", "export"].iter().any(|verb| arguments.starts_with(verb));
    let arguments = if opens_window { format!("render {arguments} -o window.png") } else { arguments.into() };
    let output = folder.command(&arguments).output().unwrap();
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    assert!(output.status.success() && !printed.contains("warning"), "{arguments}: {printed}");
    if let Some((_, file)) = arguments.split_once(" -o ") {
        assert!(folder.path(file).metadata().unwrap().len() > 1000, "{arguments}");
    }
    printed
}

/// The name by which a link reaches a heading.
fn anchor(heading: &str) -> String {
    let kept =
        heading.trim_start_matches(['#', ' ']).chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_in_the_manual_leads_to_a_file_and_a_heading() {
    let files =
        ["", "docs", "datasets"].into_iter().flat_map(|folder| project_file(folder).read_dir().unwrap());
    let pages = files.map(|file| file.unwrap().path()).filter(|path| path.extension() == Some("md".as_ref()));
    let (mut links, mut broken) = (0, Vec::new());
    for page in pages {
        let text = read(&page);
        let targets = text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for link in targets.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let has_heading =
                || read(&target).lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            if !(target.exists() && (heading.is_empty() || has_heading())) {
                broken.push(format!("{}: {link}", page.display()));
            }
            links += 1;
        }
    }
    assert!(links > 50 && broken.is_empty(), "{broken:#?}");
}
