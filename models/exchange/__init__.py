"""Carrying the journal between sites, and showing where they disagree."""
