"""How a verdict is reached: samples, the search for the worst of them, and its confirmation."""
