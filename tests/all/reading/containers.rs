//! Encodings, line ends, compression, archives and workbooks: none may change the graph.

use std::io::{Read, Write};

use lsqt::{Error, Import, ReadOptions};

use super::{fixtures, gzip, outline, read, read_with, refusal, workbook, zip};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_format_reads_the_same_however_it_is_stored() {
    for (name, bytes) in fixtures() {
        let text = std::str::from_utf8(&bytes).unwrap();
        let (front, back) = bytes.split_at(bytes.len() / 2);
        let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        bzip2.write_all(&bytes).unwrap();
        let stored = [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', " \n").into_bytes(),
            format!("{text}\n\n").into_bytes(),
            text.trim_end().into(),
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            [gzip(front), gzip(back)].concat(),
            bzip2.finish().unwrap(),
            zstd::encode_all(&bytes[..], 1).unwrap(),
            zip(&[("README.txt", &b"Ferries"[..]), ("__MACOSX/._data", b"\0\0"), (&name, &gzip(&bytes))]),
        ];
        let expected = outline(&read(&name, &bytes).graph);
        for (form, bytes) in stored.iter().enumerate() {
            assert_eq!(outline(&read(&name, bytes).graph), expected, "{name}, form {form}");
        }
    }
}

#[test]
fn a_legacy_code_page_is_guessed_aloud_or_taken_from_the_file_or_the_caller() {
    let russian = encoding_rs::WINDOWS_1251.encode("Москва,Новосибирск\nМосква,Владивосток\n").0;
    let import = read("-", &russian);
    assert_eq!(import.graph.id(0), "Москва");
    assert!(import.warnings[0].contains("--encoding"));

    let named = read_with("-", b"\xe9,b\n", |options| options.encoding = Some("koi8-r".into())).unwrap();
    assert_eq!((named.graph.id(0), named.warnings.len()), ("И", 0));
    let xml =
        b"<?xml version='1.0' encoding='ISO-8859-7'?><graphml><graph><node id='\xe1'/></graph></graphml>";
    assert_eq!(read("-", xml).graph.id(0), "α");
    assert_eq!(outline(&read("-", b"Zo\xc3\xab,a\nZo\xeb,b\n").graph), "Zoë-a | Zoë-b");

    let late = ["1 2\n".repeat(100_000).as_bytes(), b"caf\xe9 cr\xe8me\n"].concat();
    assert_eq!(outline(&read("-", late).graph), "1-2 | café-crème");
}

#[test]
fn characters_and_line_ends_survive_wherever_the_stream_is_cut() {
    for padding in 0..11 {
        let text = format!("#{}\r\n{}a b c\r\n", " ".repeat(padding), "é€ 𝄞\r\n".repeat(25_000));
        assert!(refusal("-", &text).starts_with("-, line 25002:"));
        assert_eq!(outline(&read("-", text.trim_end_matches("a b c\r\n")).graph), "é€-𝄞");
    }
}

#[test]
fn an_archive_gives_its_edges_and_vertices_or_asks_which_file() {
    let tables = zip(&[("net/nodes.csv", "id,label\n1,Ann\n2,Bob\n"), ("net/edges.csv", "from,to\n1,2\n")]);
    assert_eq!(read("-", tables).graph.label(1), "Bob");
    let two = zip(&[("one.gml", "graph [ node [ id 1 ] ]"), ("two.dot", "graph { a -- b }")]);
    assert!(refusal("-", &two).contains("\"one.gml\", \"two.dot\"; choose one with --member"));
    let chosen = read_with("-", &two, |options| options.member = Some("two.dot".into())).unwrap();
    assert_eq!(outline(&chosen.graph), "a-b");
}

#[test]
fn a_workbook_gives_its_edge_sheet_and_its_vertex_sheet() {
    let book = workbook(&[
        ("About", "Ferries of the Baltic"),
        ("Routes", ",Summer timetable\n\n,From,To,Weight\n,1,007,2.5\n,007,7.0,"),
        ("Nodes", "Id,Label\n1,Oslo\n007,Kiel\n7,Riga"),
        ("Winter", "1,2\n2,3"),
    ]);
    let import = read("-", &book);
    assert_eq!(outline(&import.graph), "1>007:2.5 | 007>7:1");
    assert_eq!(import.graph.label(2), "Riga");
    assert!(import.warnings.iter().any(|warning| warning.contains("--sheet")));
    let winter = read_with("-", &book, |options| options.sheet = Some("winter".into())).unwrap();
    assert_eq!(outline(&winter.graph), "1-2 | 2-3 | 007 | 7");
    assert_eq!(outline(&read("-", workbook(&[("M", ",a,b\na,,2\nb,,")])).graph), "a>b:2");
    let merged = workbook(&[("Edges", "source,target\na,b\n^,c\nc,d")]);
    assert_eq!(outline(&read("-", merged).graph), "a>b | a>c | c>d");
}

#[test]
fn reading_stops_when_it_is_cancelled() {
    /// Edges without end, which cancel the job after a while.
    struct Endless(lsqt::Progress, usize);
    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            for byte in buffer.iter_mut() {
                *byte = b"1 2\n"[self.1 % 4];
                self.1 += 1;
            }
            if self.1 > 2_000_000 {
                self.0.cancel();
            }
            Ok(buffer.len())
        }
    }
    let options = ReadOptions::default();
    let outcome = Import::from_reader(Endless(options.progress.clone(), 0), "-", &options);
    assert!(matches!(outcome, Err(Error::Cancelled)));
}
