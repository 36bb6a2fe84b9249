//! Benchmarks of each stage of the pipeline.

fn main() {}
