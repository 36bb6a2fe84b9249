//! Writing never harms what was there.

use std::io::Read;
use std::process::Stdio;

use super::{Folder, SQUARE};

#[test]
fn an_output_replaces_an_input_only_when_told_to() {
    let folder = Folder::new();
    folder.write("out.vertices.csv", "id,label\na,Ann\n");
    for arguments in [
        "export square.txt --to csv -o ./square.txt",
        "export square.txt --nodes out.vertices.csv -o out.vertices.csv",
        "export square.txt --nodes out.vertices.csv -o out.csv",
    ] {
        assert!(folder.fail(arguments, 1).contains("--replace-input"));
    }
    assert!(folder.read("square.txt") == SQUARE && folder.read("out.vertices.csv") == "id,label\na,Ann\n");
    folder.run("export square.txt --to json -o square.txt --replace-input");
    assert!(folder.read("square.txt").starts_with("{\"lsqt\""));
}

#[test]
fn a_bad_destination_is_refused_before_the_input_is_read() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("folder.json")).unwrap();
    assert!(folder.fail("export absent.txt -o out.docx", 2).contains(".graphml"));
    assert!(folder.fail("export absent.txt -o nowhere/out.json", 1).contains("no folder nowhere"));
    assert!(folder.fail("export absent.txt -o folder.json", 1).contains("directory"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let exports =
        ["json", "csv", "graphml", "gexf", "dot"].map(|to| format!("export sample:flights -o - --to {to}"));
    for arguments in exports.iter().map(String::as_str).chain(["generate grid:300x300"]) {
        let mut child =
            folder.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && !message.contains("error"), "{arguments}: {message}");
    }
}

#[test]
fn the_null_device_takes_any_output() {
    let folder = Folder::new();
    let names: &[&str] = if cfg!(windows) { &["NUL", "nul", r"\\.\NUL"] } else { &["/dev/null"] };
    for name in names {
        folder.run(&format!("export square.txt --to csv -o {name}"));
        folder.run(&format!("render square.txt --size 64x64 --renderer cpu -o {name}"));
    }
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2, "a file was left");
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, File, Permissions};
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    fn shell(folder: &Folder, script: &str) -> String {
        folder.tool("sh", &["-c", script, env!("CARGO_BIN_EXE_lsqt")], "")
    }

    #[test]
    fn a_write_that_fails_leaves_the_old_file_and_nothing_else() {
        let folder = Folder::new();
        folder.write("out.json", "old");
        // A limit on file size fails a write part of the way through, as a full disk does.
        let said = shell(
            &folder,
            r#"trap '' XFSZ; ulimit -f 8; "$0" export sample:flare -o out.json 2>&1; echo $?"#,
        );
        assert!(said.contains("error: out.json") && said.ends_with("\n1\n"), "{said}");
        assert_eq!(folder.read("out.json"), "old");
        assert_eq!(shell(&folder, "ls -A"), "out.json\nsaved.json\nsquare.txt\n");
    }

    #[test]
    fn under_nohup_a_hang_up_ends_nothing() {
        let folder = Folder::new();
        // Opening the pipe waits for the program, which by then has taken its signals over.
        let script = r#"mkfifo pipe; nohup "$0" export pipe -o out.json & exec 3>pipe
            kill -HUP $!; cat square.txt >&3; exec 3>&-; wait $!; echo $?"#;
        assert_eq!(shell(&folder, script), "0\n");
    }

    #[test]
    fn links_and_permissions_outlive_a_write() {
        let folder = Folder::new();
        let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode();
        symlink("real.json", folder.path("link.json")).unwrap();
        folder.run("export saved.json -o link.json");
        assert_eq!(mode("real.json"), mode("square.txt"), "a new file gets the usual permissions");
        fs::set_permissions(folder.path("real.json"), Permissions::from_mode(0o640)).unwrap();
        folder.run("export square.txt -o link.json");
        assert!(folder.path("link.json").is_symlink() && mode("real.json") & 0o777 == 0o640);
        assert_eq!(folder.read("real.json"), folder.run("export square.txt -o -"));

        assert!(folder.fail("export real.json -o link.json", 1).contains("also an input"));
        fs::set_permissions(folder.path("real.json"), Permissions::from_mode(0o440)).unwrap();
        assert!(folder.fail("export square.txt -o real.json", 1).contains("read-only"));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_file_on_standard_input_is_an_input_too() {
        let folder = Folder::new();
        let input = File::open(folder.path("saved.json")).unwrap();
        let output = folder.command("export - -o saved.json").stdin(input).output().unwrap();
        assert!(String::from_utf8(output.stderr).unwrap().contains("also an input"));
    }

    #[test]
    fn pipes_and_descriptors_are_written_in_place() {
        let folder = Folder::new();
        let expected = folder.run("export square.txt -o -");
        assert_eq!(folder.run("export square.txt -o /dev/stdout"), expected);
        assert_eq!(
            shell(&folder, r#"mkfifo pipe; "$0" export square.txt -o pipe & cat pipe; wait"#),
            expected
        );
        assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
        shell(&folder, r#"echo first > log; "$0" export square.txt -o /dev/fd/3 3>> log"#);
        assert_eq!(folder.read("log"), format!("first\n{expected}"));
    }
}
