"""Run every benchmark: `make bench`."""

from benchmarks import accuracy, dynamics, kinematics, live, retargeting

for benchmark in (accuracy, kinematics, dynamics, retargeting, live):
    benchmark.main()
