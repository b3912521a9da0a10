//! What the targets have in common, and the parsers of `ecc`, which has no library of its own.

#![forbid(unsafe_code)]
#![allow(dead_code, unused_imports, reason = "the targets use only part of the command")]

#[path = "../../../crates/ecc-cli/src/channel.rs"]
mod channel;
#[path = "../../../crates/ecc-cli/src/codes/mod.rs"]
mod codes;
#[path = "../../../crates/ecc-cli/src/display.rs"]
mod display;
#[path = "../../../crates/ecc-cli/src/inputs.rs"]
mod inputs;
#[path = "../../../crates/ecc-cli/src/interrupt.rs"]
mod interrupt;
#[path = "../../../crates/ecc-cli/src/io.rs"]
mod io;
#[path = "../../../crates/ecc-cli/src/soft.rs"]
mod soft;
#[path = "../../../crates/ecc-cli/src/stream/mod.rs"]
mod stream;
#[path = "../../../crates/ecc-cli/src/text/mod.rs"]
mod text;
#[path = "../../../crates/ecc-cli/src/trace.rs"]
mod trace;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use block_code::BlockCode;
use block_code::testing::{Noise, Reach, check_outcome};
use clap::Parser;
use gf_core::Backend;

macro_rules! note {
    ($($argument:tt)*) => { drop(format!($($argument)*)) };
}
use note;

#[derive(PartialEq)]
enum Status {
    Fine,
    Uncorrected,
    Failed,
}

#[derive(Parser)]
enum Command {
    Encode(stream::Encode),
    Decode(stream::Decode),
}

/// A file in a folder that belongs to this process.
pub fn scratch(name: &str) -> PathBuf {
    static FOLDER: LazyLock<tempfile::TempDir> =
        LazyLock::new(|| tempfile::tempdir().expect("a temporary folder"));
    FOLDER.path().join(name)
}

pub fn is_code(name: &str) -> bool {
    codes::build(name, Backend::best()).is_ok()
}

/// Runs `ecc encode` or `ecc decode`; options may follow the format.
/// `None` if it refuses; otherwise whether all words were right.
pub fn ecc(verb: &str, code: &str, format: &str, input: &Path, output: &Path) -> Option<bool> {
    let paths: [&str; 3] = [input.to_str()?, "-o", output.to_str()?];
    let arguments =
        ["ecc", verb, code, "--format"].into_iter().chain(format.split(' ')).chain(paths);
    let status = match Command::try_parse_from(arguments).ok()? {
        Command::Encode(command) => command.run(Backend::best()),
        Command::Decode(command) => command.run(Backend::best()),
    };
    Some(status.ok()? == Status::Fine)
}

/// A seed for the codeword; changes as position, value and whether it is erased; a cap on errors.
pub type Damage = (u8, Vec<(u16, u16, bool)>, Option<u8>);

/// Holds each build of one code to the contract on a damaged word, and to the same outcome.
pub fn check_decoders<C: BlockCode>(codes: &[C], reach: Reach, (seed, changes, cap): &Damage) {
    let Some(first) = codes.first() else { return };
    let (sent, cap) =
        (Noise::new((*seed).into()).codeword(first), cap.map_or(usize::MAX, usize::from));
    let (mut word, mut erasures) = (sent.clone(), Vec::new());
    for &(position, value, is_erased) in changes {
        let position = usize::from(position) % word.len();
        word[position] = (u32::from(value) % first.q()).try_into().unwrap_or_default();
        erasures.extend(is_erased.then_some(position));
    }
    let expected = check_outcome(first, reach, &word, &erasures, cap);
    let erased = (0..word.len()).filter(|at| erasures.contains(at)).count();
    let errors =
        (0..word.len()).filter(|at| word[*at] != sent[*at] && !erasures.contains(at)).count();
    if 2 * errors + erased < first.d() && errors <= cap {
        assert!(expected.iter().eq([&sent]), "a word within the radius was not restored");
    }
    for code in &codes[1..] {
        assert!(
            check_outcome(code, reach, &word, &erasures, cap) == expected,
            "two builds disagree"
        );
    }
}
