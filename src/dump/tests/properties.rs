//! Property tests of dumps. They are seeded, so that a failure is the same everywhere.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;
use crate::dump::fuzzing::{file_of, read_everything, records_of};
use crate::gl::table::{FUNCTION_COUNT, Family};
use crate::record::Command;

const VERSION_1: &[u8] = include_bytes!("../../../cli/tests/dumps/version-1.inkgl");

fn odd_word() -> impl Strategy<Value = u32> {
    let edges = vec![
        i32::MAX as u32,
        1 << 31,
        u32::MAX,
        f32::NAN.to_bits(),
        f32::MAX.to_bits(),
        1f32.to_bits(),
    ];
    let constants = vec![
        gl::TEXTURE_2D,
        gl::RGBA,
        gl::UNSIGNED_BYTE,
        gl::FLOAT,
        gl::POSITION,
        gl::DEPTH_TEST,
        gl::COMPILE,
    ];
    prop_oneof![0..10u32, select(edges), select(constants), any::<u32>()]
}

/// Calls of any function, with any arguments that a reader takes.
fn streams() -> impl Strategy<Value = Vec<u32>> {
    let ops =
        (0..FUNCTION_COUNT as u16).map(Op).filter(|op| op.spec().family != Family::NotRecorded);
    let call = (select(ops.collect::<Vec<_>>()), prop::collection::vec(odd_word(), 40));
    prop::collection::vec(call, 1..60).prop_map(|calls| {
        let mut stream = Stream::default();
        for (op, words) in calls {
            let fitting =
                (0..=words.len()).find_map(|length| Command::checked(op, &words[..length]).ok());
            fitting.inspect(|command| stream.push_command(command));
        }
        stream.words().to_vec()
    })
}

fn as_stream(words: &[u32]) -> Stream {
    let mut stream = Stream::default();
    crate::record::Commands::new(words, 0..words.len())
        .for_each(|command| stream.push_command(&command));
    stream
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_calls_come_back_as_they_were_and_can_be_printed_and_counted(words in streams()) {
        let file = dump_of(&[&as_stream(&words)]);
        prop_assert_eq!(calls_in(&file).unwrap(), (words, None));
        prop_assert!(read_everything(&file).is_ok());
    }

    #[test]
    fn a_file_cut_anywhere_gives_its_whole_chunks_and_a_warning(first in streams(), second in streams(), cut: Index) {
        let [first, second] = [first, second].map(|words| as_stream(&words));
        let file = dump_of(&[&first, &second]);
        let cut = 12 + cut.index(file.len() - 12);
        let (read, warning) = calls_in(&file[..cut]).unwrap();
        let both = [first.words(), second.words()].concat();
        prop_assert!([&[][..], first.words(), &both].contains(&&read[..]));
        prop_assert!(warning.is_some_and(|warning| warning.contains("cut off")));
        prop_assert!(cut < dump_of(&[&first]).len() || read.len() >= first.words().len());
    }

    #[test]
    fn any_changed_byte_is_noticed(words in streams(), index: Index, change in 1..=255u8) {
        let mut file = dump_of(&[&as_stream(&words)]);
        *index.get_mut(&mut file) ^= change;
        prop_assert!(calls_in(&file).is_err());
    }

    #[test]
    fn changed_records_are_read_or_refused_as_damage(changes in prop::collection::vec((any::<Index>(), odd_word()), 1..40)) {
        let mut records = records_of(VERSION_1);
        // The calls that draw are at the end, past the images.
        let start = records.len() - 6000;
        changes.into_iter().for_each(|(index, word)| *index.get_mut(&mut records[start..]) = word);
        let outcome = read_everything(&file_of(&records));
        prop_assert!(matches!(outcome, Ok(()) | Err(Error::Damaged { .. })), "{outcome:?}");
    }
}
