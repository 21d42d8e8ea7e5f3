"""Fit a person's masses and centres of mass to trials with measured forces."""
