"""One structure for everything that is read out, sent or printed, and its renderings."""
