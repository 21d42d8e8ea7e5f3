"""Run every benchmark: `make bench`."""

from benchmarks import accuracy, dynamics, kinematics, live

for benchmark in (accuracy, kinematics, dynamics, live):
    benchmark.main()
