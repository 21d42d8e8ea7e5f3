"""Measured forces, from their files onto the motion's clock and feet."""
