"""The dynamics of a body that is only partly tracked."""
