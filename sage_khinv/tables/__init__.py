"""The data that the package ships, and its names."""
