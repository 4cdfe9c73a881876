"""What a scan computes, in which order, and at what cost."""
