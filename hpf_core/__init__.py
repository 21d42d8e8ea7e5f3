"""What every package needs: errors, parameters, users' files, rotations and kernels."""
