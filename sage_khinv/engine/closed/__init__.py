"""What is read off a closed complex over Z[h], in exact arithmetic of any size."""
