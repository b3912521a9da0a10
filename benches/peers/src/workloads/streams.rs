//! `ecc encode` and `ecc decode` on raw streams, against an allowance: twice the time of the codec
//! on its slices, or that of 1.5 GB/s if that is longer.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use block_code::testing::Noise;
use block_code::{BlockCode, Interleaved};
use reed_solomon::standards as rs;

use super::reed_solomon::{Job, Pool};
use crate::race::{Pass, Peer, Race, Targets, Workload, timed};

const FAST_ENOUGH: f64 = 1.5e9;

/// The time for which a stream is sized, so that starting the process does not show.
const STREAM_SECONDS: f64 = 0.06;

/// Runs a pass of a codec, and says how many bytes of data that is.
type Codec<'a> = (Pass<'a>, usize);

fn run_ecc(ecc: &Path, arguments: &[&str], input: &Path) -> Duration {
    let mut command = Command::new(ecc);
    command.args(arguments).arg(input).stdout(Stdio::null()).stderr(Stdio::null());
    timed(|| assert!(command.status().is_ok_and(|status| status.success()), "{command:?} failed"))
}

fn contest(
    race: &mut Race<'_>,
    spec: &str,
    block_bits: usize,
    codecs: [Codec<'_>; 2],
) -> Result<()> {
    let ecc: &Path = race.options.ecc.as_deref().context("the ecc command was not built")?;
    let backend: &str = race.backend().name();
    let folder = tempfile::tempdir()?;
    for (verb, (mut codec, bytes)) in ["encode", "decode"].into_iter().zip(codecs) {
        let mut allowance =
            move || (2.0 * codec().as_secs_f64() / bytes as f64).max(1.0 / FAST_ENOUGH);
        // Eight blocks are always whole bytes.
        let len: usize = ((STREAM_SECONDS / allowance()) as usize).next_multiple_of(block_bits);
        let [data, coded] = ["data", "coded"].map(|name| folder.path().join(name));
        let sample: Vec<u8> = Noise::new(1).symbols(len.min(1 << 20), 256);
        fs::write(&data, &sample.repeat(len.div_ceil(sample.len()))[..len])?;
        if verb == "decode" {
            let stream = fs::File::create(&coded)?;
            ensure!(
                Command::new(ecc)
                    .args(["encode", spec])
                    .arg(&data)
                    .stdout(stream)
                    .status()?
                    .success()
            );
        }
        let input: &Path = if verb == "decode" { &coded } else { &data };
        let ours: Pass<'_> = Box::new(|| run_ecc(ecc, &[verb, spec, "--backend", backend], input));
        let theirs: Pass<'_> = Box::new(move || Duration::from_secs_f64(allowance() * len as f64));
        let name: String = format!("stream-{}-{verb}", spec.split(':').next().unwrap_or(spec));
        let workload = Workload {
            rounds: 6,
            is_released: false,
            ..race.workload(&name, len / 1000, Targets::same(1.0))
        };
        race.run(&workload, ours, vec![Peer::Foreign("the allowance", theirs)]);
    }
    Ok(())
}

fn wants(race: &Race<'_>, spec: &str) -> bool {
    race.wants_family(&format!("stream-{}", spec.split(':').next().unwrap_or(spec)))
}

fn symbols(race: &mut Race<'_>, spec: &str, code: impl BlockCode) -> Result<()> {
    if !wants(race, spec) {
        return Ok(());
    }
    let block_bits: usize = code.k() * code.q().ilog2() as usize;
    let words: usize = (100_000 / code.n()).next_multiple_of(8);
    let pools = [Job::Encode, Job::Errors(0)].map(|job| Pool::new(&code, job, words));
    contest(
        race,
        spec,
        block_bits,
        pools.each_ref().map(|pool| (pool.ours(&code), words * block_bits / 8)),
    )
}

fn packed(race: &mut Race<'_>, spec: &str, code: bch::BinaryBch) -> Result<()> {
    use block_code::Code;
    const WORDS: usize = 64;
    if !wants(race, spec) {
        return Ok(());
    }
    let len: usize = code.k() / 8;
    let codec = |encodes: bool| -> Codec<'_> {
        let code: &bch::BinaryBch = &code;
        let mut words: Vec<u8> = vec![0; WORDS * (len + code.parity_bytes())];
        let mut work = move || {
            for (data, parity) in
                words.chunks_mut(len + code.parity_bytes()).map(|word| word.split_at_mut(len))
            {
                assert!(if encodes {
                    code.encode_bytes(data, parity).is_ok()
                } else {
                    code.correct_bytes(data, parity, 1).is_ok()
                });
            }
        };
        (Box::new(move || timed(&mut work)), WORDS * len)
    };
    contest(race, spec, code.k(), [codec(true), codec(false)])
}

/// Times are per 1,000 bytes of data.
pub fn run(race: &mut Race<'_>) -> Result<()> {
    if race.options.serve.is_some() {
        return Ok(());
    }
    let backend = race.backend();
    let bytes = |builder: reed_solomon::Builder| builder.backend(backend).build();
    symbols(race, "dvb-rs", bytes(rs::DVB)?)?;
    symbols(race, "atsc-rs", bytes(rs::ATSC)?)?;
    symbols(race, "ccsds-rs:depth=5", Interleaved::new(bytes(rs::CCSDS_E16)?, 5)?)?;
    symbols(race, "g709-rs:depth=16", Interleaved::new(bytes(rs::G709)?, 16)?)?;
    symbols(race, "qr-rs:parity=10,k=16", bytes(rs::QR)?)?;
    symbols(race, "p25-rs-36-20", bytes(rs::P25_36_20)?)?;
    symbols(race, "kp4-rs", rs::KP4.backend(backend).build()?)?;
    symbols(race, "aztec-rs:m=12,parity=216,k=704", rs::AZTEC_12.backend(backend).build()?)?;
    symbols(race, "dvd-rspc", burst::standards::dvd())?;
    symbols(race, "cdrom-mode1", burst::standards::cdrom_mode1())?;
    symbols(race, "dmr-bptc-196-96", burst::standards::dmr_bptc())?;
    symbols(race, "gsm-fire", burst::standards::gsm_fire())?;
    symbols(race, "pocsag", bch::standards::pocsag())?;
    symbols(race, "p25-nid", bch::standards::p25_nid())?;
    symbols(race, "golay24-c75", golay::standards::GOLAY24_C75)?;
    symbols(race, "secded:k=64", &binary_codes::secded::SECDED_64)?;
    packed(
        race,
        "linux-bch:m=13,t=8,bytes=512",
        bch::standards::linux(13, 8)?.data_bits(4096).backend(backend).build()?,
    )?;
    let dvb_s2 = bch::standards::dvb_s2(bch::standards::Frame::Normal, (3, 4))?;
    packed(race, "dvbs2-bch:rate=3/4", dvb_s2.backend(backend).build()?)
}
