//! The options that name a channel.

use error_rates::Channel;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// Each bit flips with probability p
    Bsc,
    /// Each bit is lost with probability p, and with it its symbol
    Erasure,
    /// Each whole symbol is lost with probability p, as a packet is
    SymbolErasure,
    /// Bursts of --burst-length bits turn to noise, so often that p of all bits flip
    Burst,
    /// Each bit is sent as +1 or -1, and Gaussian noise is added; takes --ebn0 in place of --p
    Awgn,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bsc => "bsc",
            Self::Erasure => "erasure",
            Self::SymbolErasure => "symbol-erasure",
            Self::Burst => "burst",
            Self::Awgn => "awgn",
        }
    }

    /// The channel at a probability, or for Gaussian noise at an Eb/N0.
    pub fn at(self, level: f64, burst_len: u32) -> Channel {
        match self {
            Self::Bsc => Channel::Bsc { p: level },
            Self::Erasure => Channel::Erasure { p: level },
            Self::SymbolErasure => Channel::SymbolErasure { p: level },
            Self::Burst => Channel::Burst { p: level, len: burst_len as usize },
            Self::Awgn => Channel::Awgn { ebn0: level },
        }
    }
}

pub const USUAL_BURST_BITS: u32 = 32;

/// A channel with one p.
#[derive(Clone, Copy, clap::Args)]
pub struct ChannelOptions {
    /// What damages the words [default: bsc, or burst with --burst-length]
    #[arg(long, value_enum, ignore_case = true, requires = "p")]
    pub channel: Option<Kind>,
    /// The bits in a burst of the burst channel [default: 32]
    #[arg(long, value_name = "BITS", requires = "p", value_parser = clap::value_parser!(u32).range(1..=1 << 24))]
    pub burst_length: Option<u32>,
}

impl ChannelOptions {
    pub fn kind(self) -> Kind {
        self.channel.unwrap_or(if self.burst_length.is_some() { Kind::Burst } else { Kind::Bsc })
    }

    pub fn at(self, p: f64) -> anyhow::Result<Channel> {
        anyhow::ensure!(
            self.kind() != Kind::Awgn,
            "--channel awgn has no p; `ecc simulate` takes it"
        );
        anyhow::ensure!(
            self.kind() == Kind::Burst || self.burst_length.is_none(),
            "--burst-length needs --channel burst"
        );
        checked(self.kind().at(p, self.burst_length.unwrap_or(USUAL_BURST_BITS)))
    }
}

pub fn checked(channel: Channel) -> anyhow::Result<Channel> {
    channel.check().map(|()| channel).map_err(plain)
}

/// An error of `error-rates`, which is about its arguments and not about building a code.
pub fn plain(error: block_code::Error) -> anyhow::Error {
    match error {
        block_code::Error::Build(cause) => anyhow::anyhow!(cause),
        _ => error.into(),
    }
}

pub fn probability(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|p| (0.0..=1.0).contains(p))
        .ok_or("a probability is a number from 0 to 1")
}
