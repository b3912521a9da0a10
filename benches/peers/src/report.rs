//! Results as a table, as JSON and as a chart.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;
use serde_json::{Value, json};

use crate::race::Workload;

/// Times are nanoseconds per item. The first peer is the one that the target names.
pub struct Row {
    workload: String,
    backend: String,
    pub target: Option<f64>,
    pub ours: f64,
    peers: Vec<(&'static str, f64)>,
    pub missing: Vec<(&'static str, &'static str)>,
}

fn figure(value: f64) -> String {
    let decimals = [10.0, 100.0].iter().filter(|&&limit| value < limit).count();
    format!("{value:.decimals$}")
}

impl Row {
    pub fn new(workload: &Workload<'_>) -> Self {
        Self {
            workload: workload.name.to_owned(),
            backend: workload.backend.to_string(),
            target: workload.target,
            ours: f64::INFINITY,
            peers: Vec::new(),
            missing: Vec::new(),
        }
    }

    /// Keeps the best time of all turns and builds of a peer.
    pub fn enter(&mut self, peer: &'static str, time: f64) {
        match self.peers.iter_mut().find(|(other, _)| *other == peer) {
            Some((_, best)) => *best = best.min(time),
            None => self.peers.push((peer, time)),
        }
    }

    fn ratio(&self) -> Option<f64> {
        self.peers.first().map(|(_, time)| time / self.ours)
    }

    fn is_met(&self) -> Option<bool> {
        Some(self.ratio()? >= self.target?)
    }

    pub fn json(&self) -> Value {
        let other = |&(peer, time): &(&str, f64)| json!({"peer": peer, "peer_ns": time, "ratio": time / self.ours});
        json!({
            "workload": self.workload,
            "backend": self.backend,
            "ours_ns": self.ours,
            "peer": self.peers.first().map(|peer| peer.0),
            "peer_ns": self.peers.first().map(|peer| peer.1),
            "ratio": self.ratio(),
            "target": self.target,
            "met": self.is_met(),
            "others": self.peers.iter().skip(1).map(other).collect::<Vec<_>>(),
        })
    }

    pub fn print(&self, with_heading: bool) {
        let line = |[workload, backend, ours, peer, time, ratio, target, verdict]: [&str; 8]| {
            let text = format!(
                "{workload:<28} {backend:<11} {ours:>11}  {peer:<21} {time:>11} {ratio:>6} {target:>6}  {verdict}"
            );
            println!("{}", text.trim_end());
        };
        if with_heading {
            line(["workload", "back end", "ours ns", "peer", "peer ns", "ratio", "target", ""]);
        }
        let ours = figure(self.ours);
        let target = self.target.map(|target| format!("{}", (target * 100.0).round() / 100.0));
        let verdict = self.is_met().map_or("", |met| if met { "met" } else { "MISSED" });
        if self.peers.is_empty() {
            line([&self.workload, &self.backend, &ours, "", "", "", "", ""]);
        }
        for (index, &(peer, time)) in self.peers.iter().enumerate() {
            let (ratio, time) = (figure(time / self.ours), figure(time));
            let target = target.as_deref().unwrap_or("");
            match index {
                0 => line([
                    &self.workload,
                    &self.backend,
                    &ours,
                    peer,
                    &time,
                    &ratio,
                    target,
                    verdict,
                ]),
                _ => line(["", "", "", peer, &time, &ratio, "", ""]),
            }
        }
    }
}

pub fn summarize(rows: &[Row]) {
    let missing: BTreeSet<_> = rows.iter().flat_map(|row| &row.missing).collect();
    for (peer, install) in missing {
        eprintln!("{peer} is missing. To install it: {install}");
    }
    let count = |met: bool| rows.iter().filter(|row| row.is_met() == Some(met)).count();
    eprintln!("{} targets met, {} missed", count(true), count(false));
}

/// A bar for each workload that has a target, on a logarithmic axis.
pub fn chart(rows: &[Row], path: &Path) -> Result<()> {
    let bars: Vec<(&Row, f64, f64)> =
        rows.iter().rev().filter_map(|row| Some((row, row.ratio()?, row.target?))).collect();
    let area = SVGBackend::new(path, (860, 100 + 18 * bars.len() as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption("Speed relative to the peer (black mark: our target)", ("sans-serif", 20))
        .margin(12)
        .x_label_area_size(30)
        .y_label_area_size(280)
        .build_cartesian_2d((0.25..400.0).log_scale(), -0.6..bars.len() as f64 - 0.4)?;
    let times = |ratio: &f64| format!("{ratio}×");
    chart.configure_mesh().disable_y_mesh().y_labels(0).x_label_formatter(&times).draw()?;
    let font = ("sans-serif", 14).into_font();
    for (index, &(row, ratio, target)) in bars.iter().enumerate() {
        let y = index as f64;
        let colour = if ratio >= target { RGBColor(0, 114, 178) } else { RGBColor(213, 94, 0) };
        let plot = chart.plotting_area();
        plot.draw(&Rectangle::new([(0.25, y - 0.35), (ratio, y + 0.35)], colour.filled()))?;
        plot.draw(&PathElement::new([(target, y - 0.45), (target, y + 0.45)], BLACK))?;
        let (end, top) = chart.backend_coord(&(ratio.max(target), y + 0.3));
        area.draw(&Text::new(figure(ratio), (end + 5, top), font.clone()))?;
        let name = format!("{} / {}", row.workload, row.peers[0].0);
        area.draw(&Text::new(name, (12, top), font.clone()))?;
    }
    Ok(area.present()?)
}
