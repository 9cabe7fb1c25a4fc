//! The whole Inmarsat-C decoder, on damaged audio or I/Q.
#![no_main]

use bridged_core::dsp::Input;
use bridged_core::stdc::{Decoder, Header, Message, Modulator, encode};
use bridged_fuzz::{RATE_HZ, Reception, between, check_message};

libfuzzer_sys::fuzz_target!(|input: (bool, bool, Reception)| {
    let (is_iq, two_frames, reception) = input;
    let input = if is_iq { Input::Iq } else { Input::Audio };
    let modulator = Modulator {
        carrier_hz: between(500.0, 2_700.0, reception.tuning),
        ebn0_db: reception.ebn0.map(|byte| between(0.0, 12.0, byte)),
        drift_hz_per_s: f64::from(reception.drift) / 8.0,
        clock_ppm: f64::from(reception.clock) * 10.0,
        ..Modulator::new(input, RATE_HZ)
    };
    let address = vec![1];
    let header =
        Header { service: 0x31, priority: 1, les: 102, sequence: 7, repetition: 0, presentation: 0, address };
    let sent = Message::new(header, "GALE 8 ".repeat(if two_frames { 100 } else { 10 })).unwrap();
    let mut decoder = Decoder::new(input, RATE_HZ).unwrap();
    let mut messages = decoder.feed(&reception.damage(encode(&[sent], 1, &modulator).unwrap()));
    let status = decoder.status();
    assert!(status.level_dbfs.is_finite() && status.signal.is_none_or(|signal| signal.snr_db.is_finite()));
    messages.extend(decoder.finish());
    messages.iter().for_each(check_message);
});
