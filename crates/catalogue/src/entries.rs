//! Every name of a code.

use anyhow::Result;
use binary_codes::standards as short;
use golay::standards as golays;
use reed_solomon::standards as symbols;

use crate::binary::{self, fixed, golay_form};
use crate::symbols as rs;
use crate::{AnyCodec, Spec, nand, packed_bch, subfield};

/// How `identify` comes to name a code. Each text is the keys of one form of it.
#[derive(Clone, Copy)]
pub enum Recognition {
    /// By a search of its own, or not at all.
    Other,
    /// It tries whether the words are codewords.
    Words(&'static [&'static str]),
    /// It compares the parameters of a Reed-Solomon code that it has found. `{m}`, `{parity}` and
    /// `{k}` stand for those.
    Parameters(&'static str),
}

pub struct Entry {
    pub name: &'static str,
    /// Those beside the ones that every code takes.
    pub keys: &'static str,
    /// The keys of an instance to show.
    pub example: &'static str,
    pub used_in: &'static str,
    pub recognition: Recognition,
    pub(crate) build: Build,
}

type Build = fn(&Spec) -> Result<AnyCodec>;

/// Any number of codes, which its keys choose among.
const fn family(name: &'static str, used_in: &'static str, build: Build) -> Entry {
    Entry { name, keys: "", example: "", used_in, recognition: Recognition::Other, build }
}

/// A standard whose words have one length.
const fn named(name: &'static str, used_in: &'static str, build: Build) -> Entry {
    family(name, used_in, build).tried(&[""])
}

/// A standard Reed-Solomon code.
const fn named_rs(name: &'static str, used_in: &'static str, build: Build) -> Entry {
    family(name, used_in, build).compared("")
}

impl Entry {
    pub fn has_key(&self, key: &str) -> bool {
        self.keys.split_whitespace().any(|own| own == key)
    }

    const fn keys(self, keys: &'static str, example: &'static str) -> Self {
        Self { keys, example, ..self }
    }

    const fn tried(self, forms: &'static [&'static str]) -> Self {
        Self { recognition: Recognition::Words(forms), ..self }
    }

    const fn compared(self, keys: &'static str) -> Self {
        Self { recognition: Recognition::Parameters(keys), ..self }
    }
}

pub const ENTRIES: &[Entry] = &[
    family("rs", "any Reed-Solomon code", rs::general)
        .keys("n k t q m poly generator first step order basis", "n=255,k=223"),
    family("bch", "any BCH code", subfield::bch)
        .keys("n k m t d q poly generator first length order swap mask bytes xor", "n=31,k=16"),
    family("cyclic", "any small cyclic code", subfield::cyclic)
        .keys("n g k t q order burst", "n=7,g=0xb"),
    family("hamming", "Hamming codes", binary::hamming).keys("r n k extended order", "r=3"),
    family("secded", "memory words", binary::secded).keys("k", "k=64").tried(&["k=64"]),
    family("golay", "the Golay codes of Blaum's notes", binary::golay)
        .keys("n", "n=24")
        .tried(&["n=24", "n=23"]),
    family("repetition", "repetition codes", binary::repetition).keys("n", "n=3"),
    family("fire", "Fire codes, for one burst", binary::fire)
        .keys("burst poly k", "burst=3,poly=0x13"),
    family("linear", "a binary code from a matrix file", binary::linear).keys("g h", "g=FILE"),
    family("product", "the product of two codes", rs::product).keys("rows columns readout", "rows=(CODE),columns=(CODE)"),
    family("ccsds-rs", "spacecraft telemetry", rs::ccsds).keys("e basis k randomize", ""),
    named_rs("dvb-rs", "DVB-S, -C and -T", |spec| rs::codec(spec, symbols::DVB)),
    named_rs("atsc-rs", "ATSC television", |spec| rs::codec(spec, symbols::ATSC)),
    named_rs("g709-rs", "optical transport; a row is depth=16", |spec| {
        rs::codec(spec, symbols::G709)
    }),
    family("qr-rs", "QR Code blocks", |spec| rs::barcode(spec, symbols::QR))
        .keys("parity k", "parity=10"),
    family("datamatrix-rs", "Data Matrix blocks", |spec| rs::barcode(spec, symbols::DATA_MATRIX))
        .keys("parity k", "parity=5")
        .compared("parity={parity},k={k}"),
    family("aztec-rs", "Aztec Code", rs::aztec)
        .keys("m parity k", "m=6,parity=7")
        .compared("m={m},parity={parity},k={k}"),
    family("pdf417-rs", "PDF417", rs::pdf417).keys("level k", "level=2"),
    named_rs("kp4-rs", "Ethernet, 100G and faster", |spec| rs::codec(spec, symbols::KP4)),
    named_rs("kr4-rs", "Ethernet, 25G and 100G", |spec| rs::codec(spec, symbols::KR4)),
    named_rs("p25-rs-24-12", "P25 link control", |spec| rs::codec(spec, symbols::P25_24_12)),
    named_rs("p25-rs-24-16", "P25 encryption sync", |spec| rs::codec(spec, symbols::P25_24_16)),
    named_rs("p25-rs-36-20", "P25 header", |spec| rs::codec(spec, symbols::P25_36_20)),
    named_rs("dab-rs", "DAB+ superframes", |spec| rs::codec(spec, symbols::DAB)),
    named("dmr-rs-12-9", "DMR link control", rs::dmr).keys("mask", "").tried(&[
        "",
        "mask=header",
        "mask=terminator",
    ]),
    named("dvd-rspc", "DVD blocks", rs::dvd),
    named("cdrom-mode1", "CD-ROM sectors", rs::cdrom_mode1),
    named("cdrom-mode2", "CD-ROM XA sectors", rs::cdrom_mode2)
        .keys("size", "")
        .tried(&["", "size=2336"]),
    family("linux-bch", "NAND flash in Linux", packed_bch::linux)
        .keys("m t poly swap mask bytes k xor", "m=13,t=8,bytes=512"),
    family("nand", "raw flash dumps", nand::pages).keys(
        "page spare controller ecc t m poly swap mask xor step bytes inline offset stride meta user tail extra filler pad mark block",
        "page=2048,spare=64,t=4",
    ),
    family("dvbs2-bch", "DVB-S2", packed_bch::dvb_s2).keys("frame rate", "frame=normal,rate=3/4"),
    named("pocsag", "pagers", |_| fixed(bch::standards::pocsag())),
    named("qr-format", "QR Code format information", |_| fixed(bch::standards::qr_format())),
    named("p25-nid", "P25 network identifier", |_| fixed(bch::standards::p25_nid())),
    named("ccsds-tc-bch", "spacecraft telecommand", |_| fixed(bch::standards::ccsds_telecommand())),
    named("qr-version", "QR Code version information", |_| fixed(golays::QR_VERSION)),
    named("golay23-c75", "P25 voice", |_| golay_form(golays::GOLAY23_C75)),
    named("golay24-c75", "M17, P25, IRIG 106", |_| golay_form(golays::GOLAY24_C75)),
    named("golay20-c75", "DMR slot type", |_| golay_form(golays::GOLAY20_C75)),
    named("golay18-c75", "P25 header", |_| golay_form(golays::GOLAY18_C75)),
    named("golay24-ae3", "HF link establishment", |_| golay_form(golays::GOLAY24_AE3)),
    named("golay23-ae3-reflected", "right-shifting radio software", |_| {
        fixed(golays::GOLAY23_AE3_REFLECTED)
    }),
    named("golay24-ax100", "GomSpace AX100 length field", |_| fixed(golays::GOLAY24_AX100)),
    named("secded-openpower", "OpenPOWER boot flash", |_| fixed(short::OPENPOWER.clone())),
    named("secded-liquid", "liquid-dsp", |_| fixed(short::LIQUID.clone())),
    named("teletext-8-4", "teletext", binary::teletext),
    named("p25-hamming-10-6", "P25 voice frames", |_| fixed(short::P25_10_6)),
    named("dmr-bptc-196-96", "DMR data bursts", binary::dmr),
    named("gsm-fire", "GSM control channels", binary::gsm_fire),
    named("dab-fire", "DAB+ superframe headers", binary::dab_fire),
];
