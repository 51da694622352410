//! Seeded property tests of the text readers.

use std::io::{self, Read};

use proptest::prelude::*;

use super::number::{leading_number, push_number};
use crate::format::{self, Bytes, Destination, Format, ReadOptions};
use crate::stream::{self, Block, Schema, Signal, Text};

/// Hands out its bytes a few at a time, as a slow pipe does.
struct Trickle(io::Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(self.1);
        self.0.read(&mut buffer[..count])
    }
}

/// The rate, the rows and the error, printed so that missing values compare equal.
fn read(bytes: &[u8], at_once: usize) -> (String, Block) {
    let input = Bytes::new("input", Trickle(io::Cursor::new(bytes.to_vec()), at_once));
    let mut all = Block::default();
    let outcome = format::open_bytes(input, &ReadOptions::default()).and_then(|mut source| {
        all.reset(source.schema());
        stream::for_each_block(source.as_mut(), |block| {
            assert!(!block.is_empty() && block.signals.iter().all(|c| c.len() == block.len()));
            all.extend_from(block, 0..block.len());
            Ok(())
        })?;
        Ok(source.schema().content)
    });
    assert!(all.t.is_sorted() && all.t.iter().all(|t| t.is_finite()));
    (format!("{outcome:?} {all:?}"), all)
}

fn write(schema: &Schema, block: &Block, name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let to = Destination::new(Some(&path), false, &[]).unwrap();
    let format = Format::choose(Some(&path), None).unwrap();
    let mut sink = format::create_samples(&to, format, schema).unwrap();
    sink.write(block).and(sink.finish()).unwrap();
    std::fs::read(path).unwrap()
}

fn sample_files() -> [String; 4] {
    let lines = |head: &str, row: fn(u32) -> String| {
        head.to_owned() + &(0..90).map(row).collect::<String>()
    };
    [
        lines("t;a;label\r\n", |n| {
            format!("{},5;-{n},25;\"x\"\r\n", n / 2 * 2 + n % 2)
        }),
        lines("timestamp,a\n", |n| {
            format!("{}.{},{n}\n", 1_700_000_000 + n / 4 + n / 50 * 9, n % 3)
        }),
        lines("%OpenBCI\n%Sample Rate = 10 Hz\n", |n| {
            format!("{n}, 1, 2, 3, 4, 1:00:{:02}\n", n / 10)
        }),
        lines("{\"meta\":{\"rate\":1,\"text\":[\"label\"]}}\n", |n| {
            format!("{{\"t\":{n},\"a\":1e{n},\"label\":\"x\"}}\n")
        }),
    ]
}

proptest! {
    #![proptest_config(crate::stream::testing::seeded(1, 128))]

    #[test]
    fn numbers_are_read_exactly(texts in prop::collection::vec("-?[0-9]{1,8}(\\.[0-9]{0,8}([0-9]{7})?)?([eE]-?[0-9]{1,2})?", 20)) {
        for text in texts {
            let expected = Some((text.parse().unwrap(), text.len()));
            for line in [format!("{text};12345678"), format!("{text}é"), text] {
                prop_assert_eq!(leading_number(line.as_bytes(), b'.'), expected);
                prop_assert_eq!(leading_number(line.replace('.', ",").as_bytes(), b','), expected);
            }
        }
    }

    #[test]
    fn numbers_are_written_as_they_were_read(texts in prop::collection::vec("-?([1-9][0-9]{0,8}(\\.[0-9]{0,5}[1-9])?|0\\.[0-9]{0,3}[1-9]([0-9]{0,4}[1-9])?)", 100)) {
        for text in texts {
            let mut written = Vec::new();
            push_number(&mut written, text.parse().unwrap());
            prop_assert_eq!(String::from_utf8(written).unwrap(), text);
        }
    }

    #[test]
    fn what_is_written_reads_back(
        rows in prop::collection::vec(
            (prop::option::of(prop::num::f64::NORMAL), prop::option::of("[=@'\"a-zé][ -~\n\t]{0,8}[!-~]")),
            2..40,
        ),
        name in prop::sample::select(vec!["a.csv", "a.tsv", "a.ndjson", "a.csv.gz"]),
    ) {
        let mut schema = Schema::samples("test", 250.0, vec![Signal::unitless("O1")]);
        schema.add_text("marker");
        let block = Block {
            t: (0..rows.len()).map(|row| row as f64 / 250.0).collect(),
            signals: vec![rows.iter().map(|row| row.0.unwrap_or(f64::NAN)).collect()],
            texts: vec![rows.iter().map(|row| row.1.as_deref().map(Text::from)).collect()],
        };
        let (_, found) = read(&write(&schema, &block, name), usize::MAX);
        prop_assert_eq!(format!("{found:?}"), format!("{block:?}"));
    }

    #[test]
    fn damage_never_panics_and_the_size_of_reads_never_matters(
        file in prop::sample::select(sample_files().to_vec()),
        damage in prop::collection::vec(any::<(prop::sample::Index, prop::sample::Index)>(), 0..4),
        at_once in 1..200_usize,
    ) {
        let mut bytes = file.into_bytes();
        for (place, choice) in damage {
            let place = place.index(bytes.len());
            bytes[place] = *choice.get(b"0099-.,;e\"\n\r\t {}:\\\0\xff");
        }
        prop_assert_eq!(read(&bytes, at_once).0, read(&bytes, usize::MAX).0);
    }
}
