"""Run every benchmark: `make bench`."""

from benchmarks import accuracy, dynamics, kinematics

for benchmark in (accuracy, kinematics, dynamics):
    benchmark.main()
