"""The quotient of an involutive diagram by its half turn, and the way back."""
