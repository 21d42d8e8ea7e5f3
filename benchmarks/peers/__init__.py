"""Other libraries behind the same interface as hpf, as oracles and as rivals."""
