//! Bytes a second for each stage of the front end, and for its peers.

mod support;

use std::io::BufWriter;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use ourscheme::{Reader, Style, Tree};
use support::inputs::{self, Input};
use support::{Contender, Drain};

const STAGES: [(&str, Contender); 4] = [
    ("tokens", support::tokens),
    ("read", support::read),
    ("read owned", support::read_owned),
    ("dialog", support::dialog),
];

const PEERS: [(&str, Contender); 3] = [
    ("lexpr read", support::lexpr_read),
    ("lexpr read and write", support::lexpr_read_write),
    ("rsexp read", support::rsexp_read),
];

fn measure(
    criterion: &mut Criterion,
    Input { name, text }: &Input,
    contenders: &[(&str, Contender)],
) {
    let mut group = criterion.benchmark_group(*name);
    group.throughput(Throughput::BytesDecimal(text.len() as u64)).sampling_mode(SamplingMode::Flat);
    for (name, contender) in contenders {
        group.bench_function(*name, |bencher| bencher.iter(|| contender(text)));
    }
    if contenders.len() > STAGES.len() {
        let trees: Vec<Tree> = Reader::new(text.as_bytes()).flatten().collect();
        let mut out = BufWriter::new(Drain);
        let mut print =
            || trees.iter().try_for_each(|tree| tree.root().write(Style::Pretty, &mut out));
        group.bench_function("print", |bencher| bencher.iter(&mut print));
    }
}

fn front_end(criterion: &mut Criterion) {
    for input in inputs::shared() {
        measure(criterion, &input, &[&STAGES[..], &PEERS].concat());
    }
    // Reading the first of these measures recovery. Printing the second takes quadratic output.
    let [errors, deep, strings] = inputs::awkward();
    measure(criterion, &errors, &STAGES);
    measure(criterion, &deep, &STAGES[..3]);
    measure(criterion, &strings, &STAGES);
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2));
    targets = front_end
}
criterion_main!(benches);
