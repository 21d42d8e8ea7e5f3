"""The torques' standard deviations follow their causes."""

from dynamics.exact_samples import MODELS, exact_sample

from hpf_dynamics import DynamicsEstimator, DynamicsParameters


def test_noisier_shoes_widen_the_legs_uncertainty():
    sample, _, _ = exact_sample(66, 3)
    knee = MODELS[66].dof_index("jLeftKnee_roty")
    usual, noisy = (
        DynamicsEstimator(MODELS[66], parameters).step(sample).torque_stds[knee]
        for parameters in (None, DynamicsParameters(wrench_variances=(400,) * 6))
    )
    assert noisy > 2 * usual
