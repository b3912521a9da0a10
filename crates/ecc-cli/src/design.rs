//! `ecc design`.

use anyhow::Result;
use error_rates::{Accuracy, Channel, Design, cheapest_codes, fewest_parity_shards};
use serde_json::json;

use crate::channel::{ChannelOptions, plain, probability};
use crate::describe::accuracy;
use crate::display::headed;
use crate::{Status, io::print, note};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("size").required(true))]
pub struct Choose {
    /// The bytes of data in a block, up to 1 MiB
    #[arg(long, value_name = "BYTES", group = "size")]
    data: Option<usize>,
    /// The data shards in a stripe; then each shard is lost with probability P before repair
    #[arg(long, value_name = "K", group = "size", conflicts_with_all = ["channel", "burst_length"])]
    shards: Option<usize>,
    /// The channel's probability
    #[arg(long, value_name = "P", value_parser = probability)]
    p: f64,
    /// The share of blocks or stripes that may be lost, such as 1e-12
    #[arg(long, value_name = "RATE", value_parser = probability)]
    target: f64,
    #[command(flatten)]
    channel: ChannelOptions,
    /// Print a JSON line for each code
    #[arg(long)]
    json: bool,
}

fn rate(design: &Design) -> f64 {
    1.0 / (1.0 + design.overhead)
}

impl Choose {
    fn shards(&self, data: usize) -> Result<Option<String>> {
        let Some((parity, loss)) =
            fewest_parity_shards(data, self.p, self.target).map_err(plain)?
        else {
            return Ok(None);
        };
        let overhead = parity as f64 / data as f64;
        Ok(Some(match self.json {
            true => format!(
                "{}\n",
                json!({"data": data, "parity": parity, "overhead": overhead, "loss_rate": loss})
            ),
            false => format!(
                "{data} data shards need {parity} of parity, an overhead of {:.1}%; the loss rate is {loss:.2e}\n",
                100.0 * overhead
            ),
        }))
    }

    fn codes(&self, bytes: usize) -> Result<Option<String>> {
        let channel = self.channel.at(self.p)?;
        let designs = cheapest_codes(bytes, channel, self.target).map_err(plain)?;
        let capacity = channel.capacity().unwrap_or(1.0);
        let line = |design: &Design| {
            let figure = design.word_error_rate;
            let line = json!({
                "code": design.to_string(), "overhead": design.overhead, "word_error_rate": figure.value,
                "word_error_figure": accuracy(figure.accuracy), "rate": rate(design), "capacity": capacity,
            });
            format!("{line}\n")
        };
        let row = |design: &Design| {
            let figure = design.word_error_rate;
            [
                design.to_string(),
                format!("{:.2}%", 100.0 * design.overhead),
                format!(
                    "{}{:.2e}",
                    if figure.accuracy == Accuracy::Exact { "" } else { "<= " },
                    figure.value
                ),
                format!("{:.4}", rate(design)),
                format!("{:.4}", capacity - rate(design)),
            ]
        };
        let table = || {
            headed(
                ["code", "overhead", "word errors", "rate", "to capacity"],
                designs.iter().map(row),
            )
        };
        let bound = if matches!(channel, Channel::Burst { .. }) { "at most " } else { "" };
        Ok((!designs.is_empty()).then(|| match self.json {
            true => designs.iter().map(line).collect(),
            false => {
                format!("{}\nThe capacity of this channel is {bound}{capacity:.4}.\n", table())
            }
        }))
    }

    pub fn run(&self) -> Result<Status> {
        let answer = match self.shards {
            Some(data) => self.shards(data)?,
            None => self.codes(self.data.unwrap_or(0))?,
        };
        let Some(text) = answer else {
            note!("ecc: no code here meets the target on this channel");
            return Ok(Status::Uncorrected);
        };
        print(text).map(|()| Status::Fine)
    }
}
