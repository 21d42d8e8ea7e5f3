"""Force sensors that are dead, frozen or clipped: one judgement, for a trial and live."""
