"""Run every benchmark: `make bench`."""

from benchmarks import accuracy, control, dynamics, estimate, kinematics, live, people, retargeting

if __name__ == "__main__":  # worker processes import this file too
    for benchmark in (people, accuracy, kinematics, dynamics, estimate, retargeting, control, live):
        benchmark.main()
