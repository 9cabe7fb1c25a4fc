//! What the fuzz targets share.
//!
//! Random samples never get past a decoder's search, so the targets damage a true signal instead.

use arbitrary::Arbitrary;
use bridged_core::dsc::{self, Band, Call};
use bridged_core::fsk::modulator::Modulator;
use bridged_core::sitor::EventKind;
use bridged_core::stdc::Message;

/// The lowest rate, which makes a run quickest.
pub const RATE_HZ: f64 = 8_000.0;
const MOST_FAULTS: usize = 6;

/// From `least` to `most`, as `byte` goes from 0 to 255.
pub fn between(least: f64, most: f64, byte: u8) -> f64 {
    least + (most - least) * f64::from(byte) / 255.0
}

/// How a signal is received.
#[derive(Arbitrary, Debug)]
pub struct Reception {
    pub tuning: u8,
    pub inverted: bool,
    pub ebn0: Option<u8>,
    pub drift: i8,
    pub clock: i8,
    faults: Vec<Fault>,
}

#[derive(Arbitrary, Debug)]
struct Fault {
    start: u16,
    len: u16,
    damage: Damage,
}

#[derive(Arbitrary, Debug)]
enum Damage {
    Dropped,
    Repeated,
    Ended,
    Scaled(f32),
    Overwritten([f32; 5]),
    Carrier { step: u16, amplitude: u8 },
}

impl Reception {
    /// The settings for a keyed signal.
    pub fn modulator(&self) -> Modulator {
        Modulator {
            centre_hz: between(300.0, 2_900.0, self.tuning),
            inverted: self.inverted,
            ebn0_db: self.ebn0.map(|byte| between(-2.0, 20.0, byte)),
            drift_hz_per_s: f64::from(self.drift) / 16.0,
            clock_ppm: f64::from(self.clock) * 120.0,
            ..Modulator::new(RATE_HZ)
        }
    }

    /// `samples` after the faults.
    pub fn damage(&self, mut samples: Vec<f32>) -> Vec<f32> {
        for Fault { start, len, damage } in self.faults.iter().take(MOST_FAULTS) {
            let start = (samples.len() * usize::from(*start)) >> 16;
            let span = start..samples.len().min(start + usize::from(*len));
            match *damage {
                Damage::Dropped => drop(samples.drain(span)),
                Damage::Repeated => drop(samples.splice(start..start, samples[span].to_vec())),
                Damage::Ended => samples.truncate(start),
                Damage::Scaled(gain) => samples[span].iter_mut().for_each(|sample| *sample *= gain),
                Damage::Overwritten(values) => {
                    samples[span].iter_mut().zip(values.iter().cycle()).for_each(|(old, new)| *old = *new);
                }
                Damage::Carrier { step, amplitude } => {
                    for (n, sample) in samples[span].iter_mut().enumerate() {
                        *sample += f32::from(amplitude) / 255.0 * (n as f32 * f32::from(step) / 2e4).sin();
                    }
                }
            }
        }
        samples
    }
}

/// Panics unless all text lies between an `Acquired` and its one `Ended` or `Lost`, and is printable.
pub fn check_sitor_events(events: impl Iterator<Item = EventKind>) {
    let mut acquired = false;
    for event in events {
        assert_eq!(acquired, event != EventKind::Acquired);
        acquired = matches!(event, EventKind::Acquired | EventKind::Text(_));
        if let EventKind::Text(character) = event {
            assert!(matches!(character, ' '..='~' | '\r' | '\n'));
        }
    }
    assert!(!acquired);
}

/// Decodes `audio`, and panics if a call is not as its documentation promises.
pub fn checked_calls(audio: &[f32], band: Band) -> Vec<Call> {
    let mut decoder = dsc::Decoder::new(RATE_HZ, band).unwrap();
    let mut calls = decoder.feed(audio);
    assert!(decoder.status().level_dbfs.is_finite());
    calls.extend(decoder.finish());
    for call in &calls {
        assert!(call.symbols.iter().flatten().chain(&call.expansion).all(|&symbol| symbol < 128));
        assert!(!call.ecc_ok || call.symbols.iter().all(Option::is_some));
        assert!([call.at_s, call.centre_hz, call.snr_db].iter().all(|value| value.is_finite()));
    }
    calls
}

/// Panics if a message is not as its documentation promises.
pub fn check_message(message: &Message) {
    assert!(message.bad_chars <= message.text.matches('*').count());
    assert!(message.header.priority < 4);
    assert_eq!(message.header.address.len(), usize::from(message.header.service % 16));
}
