benchmarks += ['bench/bench-memory']
