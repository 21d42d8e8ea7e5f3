"""Run every benchmark: `make bench`."""

from benchmarks import (
    accuracy,
    bodies,
    control,
    dynamics,
    estimate,
    insoles,
    kinematics,
    live,
    people,
    retargeting,
)

if __name__ == "__main__":  # worker processes import this file too
    for benchmark in (
        people,
        bodies,
        insoles,
        accuracy,
        kinematics,
        dynamics,
        estimate,
        retargeting,
        control,
        live,
    ):
        benchmark.main()
