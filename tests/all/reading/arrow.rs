//! Arrow and Parquet: their types, their parts and their damage.

use std::sync::Arc;

use arrow_array::builder::{ListBuilder, StringBuilder};
use arrow_array::*;
use lsqt::{Import, ReadOptions};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::round_trip::seeded;
use super::{outline, read, read_with, refusal};

fn texts(values: &[&str]) -> ArrayRef {
    Arc::new(StringArray::from(values.to_vec()))
}

/// Two edges, with a column of each kind.
fn batch() -> RecordBatch {
    let mut tags = ListBuilder::new(StringBuilder::new());
    tags.extend([Some([Some("x"), None]), None]);
    let noon = TimestampSecondArray::from(vec![43_200, 0]);
    let columns: [(&str, ArrayRef); 10] = [
        ("source", texts(&["a", "b"])),
        ("target", texts(&["b", "c"])),
        ("weight", Arc::new(Decimal32Array::from(vec![150, 25]).with_precision_and_scale(5, 2).unwrap())),
        ("version", texts(&["1.10", "7"])),
        ("offset", Arc::new(noon.clone().with_timezone("+02:00"))),
        ("zone", Arc::new(noon.with_timezone("Asia/Tokyo"))),
        ("hour", Arc::new(Time64MicrosecondArray::from(vec![3_600_000_000, 0]))),
        ("lasted", Arc::new(DurationMillisecondArray::from(vec![1500, 0]))),
        ("hash", Arc::new(BinaryArray::from(vec![&[0, 255][..], b""]))),
        ("tags", Arc::new(tags.finish())),
    ];
    RecordBatch::try_from_iter(columns).unwrap()
}

fn stream(batch: &RecordBatch) -> Vec<u8> {
    let mut writer = arrow_ipc::writer::StreamWriter::try_new(Vec::new(), &batch.schema()).unwrap();
    writer.write(batch).unwrap();
    writer.into_inner().unwrap()
}

fn feather(batch: &RecordBatch) -> Vec<u8> {
    let mut writer = arrow_ipc::writer::FileWriter::try_new(Vec::new(), &batch.schema()).unwrap();
    writer.write(batch).unwrap();
    writer.into_inner().unwrap()
}

fn parquet(batch: &RecordBatch) -> Vec<u8> {
    let mut writer = parquet::arrow::ArrowWriter::try_new(Vec::new(), batch.schema(), None).unwrap();
    writer.write(batch).unwrap();
    writer.into_inner().unwrap()
}

#[test]
fn every_type_keeps_its_meaning() {
    for bytes in [stream(&batch()), feather(&batch()), parquet(&batch())] {
        let Import { graph, warnings, .. } = read("-", bytes);
        assert_eq!((outline(&graph).as_str(), warnings.len()), ("a>b:1.5 | b>c:0.25", 0));
        let names = ["version", "offset", "zone", "hour", "lasted", "hash", "tags"];
        assert_eq!(
            names.map(|name| graph.edge_attribute(0, name).unwrap().to_string()),
            [
                "1.10",
                "1970-01-01 14:00:00+02:00",
                "1970-01-01 12:00:00+00:00",
                "01:00:00",
                "1.5",
                "00ff",
                r#"["x",null]"#
            ]
        );
        assert_eq!(graph.edge_attribute(1, "version"), Some(&"7".into()));
    }
}

#[test]
fn streams_and_parts_are_one_table_if_their_columns_agree() {
    let pair = |names: [&str; 2], ids: [&str; 2]| {
        RecordBatch::try_from_iter(names.into_iter().zip(ids.map(|id| texts(&[id])))).unwrap()
    };
    let (first, second) = (pair(["from", "to"], ["a", "b"]), pair(["to", "from"], ["c", "b"]));
    assert_eq!(outline(&read("-", [stream(&first), stream(&second)].concat()).graph), "a>b | b>c");
    let other = stream(&pair(["from", "via"], ["c", "d"]));
    assert!(refusal("-", [stream(&first), other].concat()).contains("has the column \"via\""));

    let folder = tempfile::tempdir().unwrap();
    let cut = parquet(&second);
    for (path, bytes) in
        [("kind=x%2Fy/0.parquet", &parquet(&first)[..]), ("kind=z/0.parquet", &cut), ("_SUCCESS", b"")]
    {
        std::fs::create_dir_all(folder.path().join(path).parent().unwrap()).unwrap();
        std::fs::write(folder.path().join(path), bytes).unwrap();
    }
    let graph = Import::from_path(&folder, &ReadOptions::default()).unwrap().graph;
    assert_eq!(
        (outline(&graph).as_str(), graph.edge_attribute(0, "kind")),
        ("a>b | b>c", Some(&"x/y".into()))
    );
    std::fs::write(folder.path().join("kind=z/0.parquet"), &cut[..cut.len() / 2]).unwrap();
    let error = Import::from_path(&folder, &ReadOptions::default()).unwrap_err().to_string();
    assert!(error.contains("kind=z") && error.contains("cut short"), "{error}");
}

#[test]
fn a_file_past_its_limit_is_refused_by_its_length() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, b"PAR1\x15").unwrap();
    for (length, limit) in [(3 << 30, "over 2 GiB"), (33 << 30, "more than 32 GiB")] {
        file.as_file().set_len(length).unwrap();
        let options = ReadOptions::default();
        assert!(Import::from_path(&file, &options).unwrap_err().to_string().contains(limit));
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_damaged_file_is_read_or_refused_by_name(
        mut bytes in select(vec![stream(&batch()), feather(&batch()), parquet(&batch())]),
        edits in prop::collection::vec((any::<Index>(), any::<u8>()), 1..4),
    ) {
        edits.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        if let Err(error) = read_with("f", &bytes, |_| ()) {
            prop_assert!(error.to_string().starts_with('f') && !error.to_string().contains("rror"), "{error}");
        }
    }
}
