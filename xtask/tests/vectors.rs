//! The test vectors that `ecc` cannot replay. They are not in the repository, so these tests run
//! only on request: `ECC_VECTORS=FOLDER cargo test --workspace --test vectors -- --ignored`.

use std::collections::HashMap;
use std::path::Path;

use reed_solomon::prelude::*;
use reed_solomon::shards::{Construction, ShardCodec};
use reed_solomon::standards::{qr, qr_block_positions};

/// The `key=value` pairs of a line, its message and its codeword.
type Vector = (HashMap<String, String>, Vec<u8>, Vec<u8>);

fn vectors(file: &str, code: &str) -> Vec<Vector> {
    let folder = std::env::var_os("ECC_VECTORS").expect("ECC_VECTORS names the folder of vectors");
    let text = std::fs::read_to_string(Path::new(&folder).join(file)).unwrap();
    let lines = text.lines().filter(|line| line.starts_with(&format!("code={code} ")));
    let parse = |line: &str| {
        let pairs = line.split(' ').filter_map(|pair| pair.split_once('='));
        let keys: HashMap<String, String> =
            pairs.map(|(key, value)| (key.into(), value.into())).collect();
        let [message, codeword] =
            ["message", "codeword"].map(|key| hex::decode(&keys[key]).unwrap());
        (keys, message, codeword)
    };
    let vectors: Vec<_> = lines.map(parse).collect();
    assert!(!vectors.is_empty(), "no vectors for {code}");
    vectors
}

#[test]
#[ignore = "needs ECC_VECTORS"]
fn shards_are_those_of_other_libraries() {
    for (file, code, construction) in [
        ("shards-vandermonde.txt", "shards-vandermonde", Construction::Vandermonde),
        ("shards-isal.txt", "shards-isal-cauchy", Construction::Cauchy),
    ] {
        for (keys, message, codeword) in vectors(file, code) {
            let [data, parity] = ["data", "parity"].map(|key| keys[key].parse().unwrap());
            let codec = ShardCodec::with_construction(data, parity, construction).unwrap();
            let mut shards = codec.split(&message);
            codec.encode(&mut shards).unwrap();
            assert_eq!(shards.concat(), codeword);
            let lost: Vec<usize> = (0..parity).collect();
            shards[..parity].iter_mut().for_each(|shard| shard.fill(0));
            codec.rebuild(&mut shards, &lost).unwrap();
            assert_eq!(shards.concat(), codeword);
        }
    }
}

#[test]
#[ignore = "needs ECC_VECTORS"]
fn the_dvb_interleaver_matches_for_any_chunking() {
    for (_, message, codeword) in vectors("dvb-forney.txt", "dvb-forney") {
        for chunk in [1, 7, 12, 204, 1000, message.len()] {
            let (mut interleaver, mut stream) =
                (burst::standards::dvb_interleaver(), message.clone());
            stream.chunks_mut(chunk).for_each(|part| interleaver.process(part));
            assert_eq!(stream, codeword);
        }
    }
}

#[test]
#[ignore = "needs ECC_VECTORS"]
fn qr_blocks_are_interleaved_as_in_real_symbols() {
    for (keys, message, codeword) in vectors("qr-rs.txt", "qr-rs-blocks") {
        let lens: Vec<usize> = keys["blocks"].split('+').map(|len| len.parse().unwrap()).collect();
        let (parity, mut rest) = (keys["parity"].parse().unwrap(), &message[..]);
        for (block, &len) in lens.iter().enumerate() {
            let word =
                qr(len, parity).unwrap().encode_to_vec(rest.split_off(..len).unwrap()).unwrap();
            let positions = qr_block_positions(message.len(), lens.len(), parity, block).unwrap();
            assert_eq!(positions.map(|at| codeword[at]).collect::<Vec<u8>>(), word);
        }
    }
}
