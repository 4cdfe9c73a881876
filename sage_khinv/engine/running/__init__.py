"""Running a scan: its options, limits, progress and checkpoints."""
