//! `ecc list` and `ecc info`.

use anyhow::{Context, Result};
use block_code::prelude::*;
use catalogue::{Fact, Noise};
use error_rates::Accuracy;
use gf_core::{Backend, Element};
use serde_json::{Map, Value};

use crate::algebra::views::{Shown, View};
use crate::channel::{ChannelOptions, probability};
use crate::codes::{self, Codec, with_codec};
use crate::display::wrapped_table;
use crate::{Status, io::print};

/// The symbols of noise that are tried where no formula gives the share that passes.
const NOISE_SYMBOLS: usize = 1 << 21;

#[derive(clap::Args)]
pub struct Info {
    /// The code, such as dvb-rs or rs:n=255,k=223
    code: String,
    /// Also show these of the code
    #[arg(long, value_enum, ignore_case = true, value_name = "LIST", value_delimiter = ',')]
    show: Vec<View>,
    /// Compute the error rates on a channel with this probability
    #[arg(long, value_name = "P", value_parser = probability)]
    p: Option<f64>,
    #[command(flatten)]
    channel: ChannelOptions,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// The share of random words that the decoder accepts, and how that is known.
fn noise<S: Element>(codec: &Codec<S>) -> (f64, String) {
    let of_block = |share: f64, is_exact: bool| {
        (
            share.powf(codec.words as f64),
            if is_exact { "exact" } else { "an upper bound" }.to_owned(),
        )
    };
    match codec.noise {
        Some(Noise::Spheres { n, k, t, q, is_exact }) => {
            of_block(binary_codes::channel::noise_accepted(n, n - k, t, q), is_exact)
        }
        Some(Noise::Bursts { n, k, len }) => {
            let bursts = (n + 2 - len) as f64 * (len as f64 - 1.0).exp2();
            of_block(bursts / ((n - k) as f64).exp2(), true)
        }
        Some(Noise::AtMost(share)) => of_block(share, false),
        None => {
            let mut rng = fastrand::Rng::with_seed(1);
            let words: usize = NOISE_SYMBOLS.div_ceil(codec.code.n());
            let mut random_word = || {
                (0..codec.code.n())
                    .map(|_| S::truncate(rng.u32(..codec.code.q())))
                    .collect::<Vec<S>>()
            };
            let accepted: usize =
                (0..words).filter(|_| codec.code.correct(&mut random_word()).is_ok()).count();
            (accepted as f64 / words as f64, format!("measured on {words} random words"))
        }
    }
}

fn facts<S: Element>(name: &str, codec: &Codec<S>) -> Map<String, Value> {
    let code = &codec.code;
    let (noise_accepted, noise_figure) = noise(codec);
    let common: [(&str, Value); 12] = [
        ("code", name.into()),
        ("n", code.n().into()),
        ("k", code.k().into()),
        ("d", code.d().into()),
        ("t", code.t().into()),
        ("q", code.q().into()),
        ("depth", codec.depth.into()),
        ("rate", code.rate().into()),
        ("burst_length", codec.burst_len.into()),
        ("noise_accepted", noise_accepted.into()),
        ("noise_figure", noise_figure.into()),
        ("backend", codec.backend.name().into()),
    ];
    let own = codec.facts.iter().map(|(key, fact)| match fact {
        Fact::Text(text) => (*key, text.as_str().into()),
        Fact::Number(number) => (*key, (*number).into()),
    });
    common.into_iter().chain(own).map(|(key, value)| (key.to_owned(), value)).collect()
}

pub fn accuracy(accuracy: Accuracy) -> &'static str {
    match accuracy {
        Accuracy::Exact => "exact",
        Accuracy::UpperBound => "an upper bound",
        _ => "an estimate",
    }
}

fn row((key, value): (&String, &Value)) -> [String; 2] {
    let text = match (value, value.as_f64().filter(|_| value.is_f64())) {
        (Value::String(text), _) => text.clone(),
        (_, Some(rate)) if key.ends_with("_rate") && rate > 0.0 => format!("{rate:.3e}"),
        (_, Some(share)) if 0.0 < share && share < 0.001 => format!("{share:.1e}"),
        (_, Some(share)) => format!("{share:.4}"),
        _ => value.to_string(),
    };
    [key.replace('_', " "), text]
}

impl Info {
    fn add_rates<S: Element>(
        &self,
        codec: &Codec<S>,
        p: f64,
        facts: &mut Map<String, Value>,
    ) -> Result<()> {
        let channel = self.channel.at(p)?;
        let rates = codes::rates::rates(&self.code, codec, channel)?;
        facts.insert("channel".into(), self.channel.kind().name().into());
        facts.insert("p".into(), p.into());
        facts.insert("capacity".into(), channel.capacity().into());
        for (name, figure) in [
            ("word_error", rates.word_error),
            ("miscorrection", rates.miscorrection),
            ("bit_error", rates.bit_error),
        ] {
            facts.insert(format!("{name}_rate"), figure.value.into());
            facts.insert(format!("{name}_figure"), accuracy(figure.accuracy).into());
        }
        Ok(())
    }

    fn run_with<S: Element>(&self, codec: &Codec<S>) -> Result<String> {
        let mut views: Vec<(String, Shown)> = Vec::new();
        for (index, view) in self.show.iter().enumerate() {
            if !self.show[..index].contains(view) {
                views.push((
                    view.name(),
                    view.of(codec).with_context(|| format!("cannot show `{}`", view.name()))?,
                ));
            }
        }
        let mut facts = facts(&self.code, codec);
        self.p.into_iter().try_for_each(|p| self.add_rates(codec, p, &mut facts))?;
        if !self.json {
            let table = wrapped_table(&facts.iter().map(row).collect::<Vec<_>>());
            return Ok(views.into_iter().fold(table, |text, (_, view)| text + &view.text));
        }
        if self.show.contains(&View::Generator)
            && let Some(polynomial) = facts.shift_remove("generator")
        {
            facts.insert("generator_polynomial".into(), polynomial);
        }
        let facts = facts.into_iter().map(|(key, value)| (key, value.to_string()));
        let members = facts.chain(views.into_iter().map(|(key, view)| (key, view.json)));
        let members: Vec<String> =
            members.map(|(key, value)| format!("{}:{value}", Value::from(key))).collect();
        Ok(format!("{{{}}}\n", members.join(",")))
    }

    pub fn run(&self, backend: Backend) -> Result<Status> {
        print(with_codec!(&codes::build(&self.code, backend)?, |codec| self.run_with(codec))?)?;
        Ok(Status::Fine)
    }
}

/// A line of the list. The few long cells push the next ones along, and so widen no other line.
fn listed([code, lengths, q, used_in]: [&str; 4]) -> String {
    let left: String = format!("{code:<21} {lengths}");
    format!("{:<41}  {used_in}\n", format!("{left:<35} {q:>4}"))
}

pub fn list() -> Result<Status> {
    let mut text: String = listed(["code", "(n,k,d)", "q", "used in"]);
    let mut keys: Vec<[String; 2]> = vec![["code", "keys"].map(String::from)];
    for entry in catalogue::ENTRIES {
        if !entry.keys.is_empty() {
            keys.push([entry.name, entry.keys].map(String::from));
        }
        if entry.example.contains("CODE") {
            continue;
        }
        let example = format!("{}:{}", entry.name, entry.example).trim_end_matches(':').to_owned();
        let (lengths, q): (String, u32) = match entry.example.ends_with("FILE") {
            true => ("any".to_owned(), 2),
            false => with_codec!(codes::build(&example, Backend::Reference)?, |codec| {
                let code = &codec.code;
                (format!("({},{},{})", code.n(), code.k(), code.d()), code.q())
            }),
        };
        text += &listed([&example, &lengths, &q.to_string(), entry.used_in]);
    }
    print(format!(
        "{text}\n{}\nEvery code also takes depth=N, for block interleaving, and where they suit it\n\
         parity-at=N, zeros=after, swap=1, swap=nibbles and xor=HEX, for its layout.\n\
         product:rows=(CODE),columns=(CODE) is the product of two codes.\n",
        wrapped_table(&keys)
    ))?;
    Ok(Status::Fine)
}
