//! This crate beside the other CBOR crates, as one table of ratios.
//!
//! `cargo bench -p comparison --bench peers -- [WORKLOAD]... [--chart FILE]`

mod chart;
mod codecs;
mod data;
mod kept;
mod kinds;
mod nameless;
mod random;
mod streams;
#[path = "../../../../benches/timing/mod.rs"]
mod timing;

use std::path::PathBuf;

use codecs::{DETERMINISTIC, Jobs, NAMES, PLAIN, Workload, job};
use data::Log;
use serde::Serialize;
use serde::de::DeserializeOwned;
use streams::Logs;

const ROUNDS: usize = 31;

/// The workloads of plain structs. The first five are large, and the last is one small message.
const STRUCTS: [&str; 6] = ["twitter", "citm_catalog", "canada", "logs", "mesh", "message"];

/// The label of a mean, its task, and which workloads it covers.
type Mean = (&'static str, &'static str, fn(&str) -> bool);

const MEANS: [Mean; 9] = [
    ("Structs: to_vec", "encode", |it| STRUCTS.contains(&it)),
    ("Structs: to_vec, against their writers", "new vec", |it| STRUCTS.contains(&it)),
    ("Structs: append_to_vec, kept buffer", "append", |it| STRUCTS[..5].contains(&it)),
    ("Structs: to_writer, kept buffer", "writer", |it| STRUCTS[..5].contains(&it)),
    ("Structs: from_slice", "decode", |it| STRUCTS.contains(&it)),
    ("Structs: lenient::from_slice", "lenient", |it| STRUCTS[..5].contains(&it)),
    ("Structs: canonicalize, then from_slice", "convert", |it| STRUCTS[..5].contains(&it)),
    ("Everyday kinds: encode", "encode", |it| !STRUCTS.contains(&it)),
    ("Everyday kinds: decode", "decode", |it| !STRUCTS.contains(&it)),
];

/// Our time over the fastest plain peer's.
struct Ratio {
    workload: &'static str,
    task: &'static str,
    value: f64,
}

#[derive(Default)]
struct Table {
    wanted: Vec<String>,
    ratios: Vec<Ratio>,
    /// The lines about `validate`, which come after the table.
    notes: Vec<String>,
}

impl Table {
    fn row(&mut self, workload: &'static str, task: &'static str, jobs: Jobs<'_>) {
        let times = timing::interleaved(jobs, ROUNDS);
        let ours = times[0].expect("dcbor does every task");
        let over =
            |times: &[Option<f64>]| times.iter().flatten().map(|peer| ours / peer).reduce(f64::max);
        let cell = |ratio: Option<f64>| ratio.map_or("-".into(), |ratio| format!("{ratio:.2}"));
        let value = over(&times[PLAIN]).expect("a plain peer does every task");
        let mut cells =
            vec![timing::show(ours), cell(Some(value)), cell(over(&times[DETERMINISTIC]))];
        cells.extend(times[1..].chunks(1).map(|peer| cell(over(peer))));
        print_row(workload, task, &cells);
        self.ratios.push(Ratio { workload, task, value });
    }

    fn wants(&self, name: &str) -> bool {
        self.wanted.is_empty() || self.wanted.iter().any(|wanted| wanted == name)
    }

    fn run<T>(
        &mut self,
        name: &'static str,
        value: impl FnOnce() -> Option<T>,
    ) -> Option<Workload<T>>
    where
        T: Serialize + DeserializeOwned + PartialEq,
    {
        let workload = Workload::new(self.wants(name).then(value)??);
        self.row(name, "encode", workload.encode());
        self.row(name, "decode", workload.decode());
        if let [Some(check), Some(typed)] = timing::interleaved(workload.validate(), ROUNDS) {
            let (size, time, ratio) = (workload.size(), timing::show(check), check / typed);
            self.notes.push(format!("  {name:<12} {ratio:.2}  ({size} bytes in {time})"));
        }
        Some(workload)
    }

    /// The tasks of `run`, and those with a kept buffer and with the bytes of another crate.
    fn run_structs<T>(
        &mut self,
        name: &'static str,
        value: impl FnOnce() -> Option<T>,
    ) -> Option<Workload<T>>
    where
        T: Serialize + DeserializeOwned + PartialEq,
    {
        let workload = self.run(name, value)?;
        self.row(name, "new vec", workload.fill_new());
        self.row(
            name,
            "append",
            workload.refill(|out, value| dcbor::append_to_vec(out, value).ok()),
        );
        self.row(name, "writer", workload.refill(|out, value| dcbor::to_writer(out, value).ok()));
        self.row(
            name,
            "lenient",
            workload.read_foreign(|bytes| dcbor::lenient::from_slice(bytes).ok()),
        );
        let convert = |bytes: &[u8]| dcbor::from_slice(&dcbor::canonicalize(bytes).ok()?).ok();
        self.row(name, "convert", workload.read_foreign(convert));
        let jobs =
            [dcbor::canonicalize, |bytes: &[u8]| dcbor::validate(bytes).map(|()| Vec::new())];
        let jobs = jobs.map(|run| job(workload.ours(), move |bytes| run(bytes).ok()));
        if let [Some(convert), Some(check)] = timing::interleaved(jobs, ROUNDS) {
            let ratio = convert / check;
            self.notes.push(format!(
                "  {name:<12} `canonicalize` of canonical input over `validate`: {ratio:.2}"
            ));
        }
        Some(workload)
    }

    /// The geometric mean of a task over some workloads, and the worst of them.
    fn mean(&self, task: &str, is_in: fn(&str) -> bool) -> Option<(f64, &Ratio)> {
        let ratios = || self.ratios.iter().filter(|it| it.task == task && is_in(it.workload));
        let logs: f64 = ratios().map(|it| it.value.ln()).sum();
        let worst = ratios().max_by(|a, b| a.value.total_cmp(&b.value))?;
        Some(((logs / ratios().count() as f64).exp(), worst))
    }
}

fn print_row(workload: &str, task: &str, cells: &[String]) {
    let cells =
        cells.iter().zip(columns()).map(|(cell, name)| format!(" {cell:>0$} |", name.len().max(7)));
    println!("| {workload:<12} | {task:<8} |{}", cells.collect::<String>());
}

fn columns() -> impl Iterator<Item = &'static str> {
    ["dcbor", "best plain", "best det."].into_iter().chain(NAMES.into_iter().skip(1))
}

fn corpus<T: DeserializeOwned>(name: &str) -> Option<T> {
    let path = PathBuf::from(std::env::var_os("DCBOR_TEST_DATA")?).join("corpus").join(name);
    let text = std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    Some(serde_json::from_slice(&text).expect("the file fits its types"))
}

fn main() {
    let (mut table, mut chart) = (Table::default(), None);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--chart" => chart = arguments.next(),
            "--bench" => {}
            _ => table.wanted.push(argument),
        }
    }

    println!("Our time over each peer's: below 1 is faster.\n");
    print_row("workload", "task", &columns().map(String::from).collect::<Vec<_>>());
    print_row("---", "---", &columns().map(|_| "---:".into()).collect::<Vec<_>>());
    table.run_structs("twitter", || corpus::<comparison::corpus::Twitter>("twitter.json"));
    table
        .run_structs("citm_catalog", || corpus::<comparison::corpus::Catalog>("citm_catalog.json"));
    table.run_structs("canada", || corpus::<comparison::corpus::Canada>("canada.json"));
    if let Some(logs) = table.run_structs("logs", || Some(data::logs())) {
        table.row("logs", "borrowed", logs.decode_borrowed());
        table.row("logs", "to Value", logs.decode_values());
    }
    table.run_structs("mesh", || Some(data::mesh()));
    table.run_structs("message", || Some(data::message()));
    everyday_kinds(&mut table);

    println!("\n`validate` over our own typed decoding:\n{}\n", table.notes.join("\n"));
    let mut means = Vec::new();
    for (label, task, is_in) in MEANS {
        let Some((mean, worst)) = table.mean(task, is_in) else { continue };
        println!(
            "{label}: {mean:.2} of the best plain peer; at worst {:.2} ({})",
            worst.value, worst.workload
        );
        means.push((label, mean));
    }
    if table.wants("nameless") {
        nameless::compare();
    }
    if let Some(path) = chart {
        std::fs::write(path, chart::draw(&means)).expect("the chart can be written");
    }
}

fn everyday_kinds(table: &mut Table) {
    table.run("internal_tag", || Some(kinds::events()));
    table.run("adjacent_tag", || Some(kinds::commands()));
    table.run("flatten", || Some(kinds::pages()));
    table.run("plain_bytes", || Some(kinds::blocks()));
    table.run("optional", || Some(kinds::profiles()));
    table.run("tree", || Some(kinds::tree()));
    table.run("round_floats", || Some(kinds::quotes()));
    table.run("small_maps", || Some(kinds::labels()));
    table.run("btree_map", || Some(kinds::btree_map()));
    table.run("hash_map", || Some(kinds::hash_map()));
    table.run("integer_map", || Some(kinds::integer_map()));
    table.run("hash_set", || Some(kinds::hash_set()));
    table.run("languages", || Some(kinds::world_text()));
    if let Some(json) = table.run("json_value", || corpus::<serde_json::Value>("twitter.json")) {
        table.row("own_value", "encode", json.encode_values());
        table.row("own_value", "decode", json.decode_values());
    }
    if table.wants("log_stream") {
        let logs = Logs::new(data::logs());
        table.row("log_stream", "encode", logs.write());
        table.row("log_stream", "decode", logs.read(streams::sequence_from_reader::<Log<String>>));
    }
    if table.wants("reader") {
        let one = Logs::new(vec![data::logs()]);
        table.row("reader", "decode", one.read(streams::from_reader::<Vec<Log<String>>>));
    }
}
