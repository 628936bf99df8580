"""The screens for training: choosing a scenario, playing it, and drills."""
