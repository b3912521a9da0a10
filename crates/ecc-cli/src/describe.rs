//! `ecc list` and `ecc info`.

use anyhow::Result;
use block_code::prelude::*;
use gf_core::{Backend, Element};
use serde_json::{Map, Value};

use crate::codes::{self, Codec, catalog, with_codec};
use crate::{Status, display::table, io::print};

#[derive(clap::Args)]
pub struct Info {
    /// The code, such as dvb-rs or rs:n=255,k=223
    code: String,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn facts<S: Element>(name: &str, codec: &Codec<S>) -> Map<String, Value> {
    let code = &codec.code;
    let common: [(&str, Value); 10] = [
        ("code", name.into()),
        ("n", code.n().into()),
        ("k", code.k().into()),
        ("d", code.d().into()),
        ("t", code.t().into()),
        ("q", code.q().into()),
        ("depth", codec.depth.into()),
        ("rate", code.rate().into()),
        ("burst_length", codec.burst_len.into()),
        ("backend", codec.backend.name().into()),
    ];
    common
        .into_iter()
        .map(|(key, value)| (key.to_owned(), value))
        .chain(codec.facts.clone())
        .collect()
}

impl Info {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        let facts =
            with_codec!(&codes::build(&self.code, backend)?, |codec| facts(&self.code, codec));
        let row = |(key, value): (&String, &Value)| match value {
            Value::String(text) => [key.replace('_', " "), text.clone()],
            _ if value.is_f64() => {
                [key.clone(), format!("{:.4}", value.as_f64().unwrap_or_default())]
            }
            _ => [key.replace('_', " "), value.to_string()],
        };
        if self.json {
            print(format!("{}\n", Value::Object(facts)))?;
        } else {
            print(table(&facts.iter().map(row).collect::<Vec<_>>()))?;
        }
        Ok(Status::Fine)
    }
}

pub fn list() -> Result<Status> {
    let mut rows = vec![["code", "(n,k,d)", "q", "used in", "keys"].map(String::from)];
    for entry in catalog::ENTRIES {
        let example = format!("{}:{}", entry.name, entry.example).trim_end_matches(':').to_owned();
        let (lengths, q) = if entry.example.ends_with("FILE") {
            ("any".to_owned(), 2)
        } else {
            with_codec!(codes::build(&example, Backend::Reference)?, |codec| {
                (
                    format!("({},{},{})", codec.code.n(), codec.code.k(), codec.code.d()),
                    codec.code.q(),
                )
            })
        };
        rows.push([
            example,
            lengths,
            q.to_string(),
            entry.used_in.to_owned(),
            entry.keys.to_owned(),
        ]);
    }
    print(table(&rows) + "\nEvery code also takes depth=N, for block interleaving.\n")?;
    Ok(Status::Fine)
}
