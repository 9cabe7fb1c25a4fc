//! Properties of the Inmarsat-C encoder and decoder together.

use bridged_core::dsp::Input;
use bridged_core::stdc::{Decoder, Header, Message, Modulator, Status, encode};
use proptest::collection::vec;
use proptest::prelude::{Just, ProptestConfig, any};
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use proptest::{prop_assert, prop_assert_eq, prop_compose, prop_oneof, proptest};

/// The messages, and the status just before the end.
fn decode<'a>(receiver: &Modulator, blocks: impl IntoIterator<Item = &'a [f32]>) -> (Vec<Message>, Status) {
    let mut decoder = Decoder::new(receiver.input, receiver.rate_hz).unwrap();
    let mut messages: Vec<_> = blocks.into_iter().flat_map(|block| decoder.feed(block)).collect();
    let status = decoder.status();
    messages.extend(decoder.finish());
    (messages, status)
}

prop_compose! {
    fn any_message()(
        service in select(&[0x00, 0x04, 0x13, 0x14, 0x24, 0x31, 0x34, 0x44, 0x5F][..]),
        (priority, repetition, sequence) in (0..4_u8, 0..32_u8, any::<u16>()),
        (region, station) in (0..4_u16, 0..64_u16),
        presentation in select(&[0, 6, 7][..]),
        address: [u8; 15],
        text in "[A-Z0-9 .\r\n-]{0,600}",
    ) -> Message {
        let (les, address) = (100 * region + station, address[..usize::from(service % 16)].to_vec());
        Message::new(Header { service, priority, les, sequence, repetition, presentation, address }, text).unwrap()
    }
}

prop_compose! {
    fn any_receiver()(
        (input, carrier_hz) in prop_oneof![(Just(Input::Audio), 500.0..4_500.0), (Just(Input::Iq), -4_500.0..4_500.0)],
        rate_hz in prop_oneof![Just(11_025), Just(48_000), 11_025..=24_000],
        roll_off in 0.6..1.0,
        level_db in -70.0..0.0,
        seed: u64,
        drift_hz_per_s in -2.0..2.0,
        clock_ppm in -1_000.0..1_000.0,
    ) -> Modulator {
        let (rate_hz, amplitude) = (f64::from(rate_hz), 10_f64.powf(level_db / 20.0));
        Modulator { input, rate_hz, carrier_hz, roll_off, amplitude, ebn0_db: None, seed, drift_hz_per_s, clock_ppm }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1_541),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_encoded_is_decoded(sent in vec(any_message(), 1..4), receiver in any_receiver()) {
        let samples = encode(&sent, 1, &receiver).unwrap();
        prop_assert_eq!(decode(&receiver, [&samples[..]]).0, sent);
    }

    #[test]
    fn block_size_never_changes_the_result(
        sent in vec(any_message(), 1..4),
        receiver in any_receiver(),
        ebn0_db in 1.0..5.0,
        sizes in vec(prop_oneof![1..4_usize, 1..40_000_usize], 1..8),
    ) {
        let samples = encode(&sent, 2, &Modulator { ebn0_db: Some(ebn0_db), ..receiver }).unwrap();
        let mut rest = &samples[..];
        let blocks = sizes.iter().cycle().map_while(|&size| {
            let block;
            (block, rest) = rest.split_at(size.min(rest.len()));
            (!block.is_empty()).then_some(block)
        });
        prop_assert_eq!(decode(&receiver, blocks), decode(&receiver, [&samples[..]]));
    }

    #[test]
    fn a_signal_is_read_whatever_came_before(
        sent in any_message(),
        (earlier, carrier_hz, cut) in (any_message(), 500.0..4_500.0, any::<Index>()),
        rubbish in vec(proptest::num::f32::ANY, 1..200),
        repeats in 0..1_000_usize,
        receiver in any_receiver(),
    ) {
        let before = encode(&[earlier], 2, &Modulator { carrier_hz, ..receiver }).unwrap();
        let signal = encode(std::slice::from_ref(&sent), 2, &receiver).unwrap();
        let blocks = [&before[..cut.index(before.len() / 2) * 2], &rubbish.repeat(2 * repeats), &signal];
        let (heard, status) = decode(&receiver, blocks);
        prop_assert!(heard.contains(&sent));
        prop_assert!(status.level_dbfs.is_finite() && status.signal.is_none_or(|signal| signal.snr_db.is_finite()));
    }
}
