"""Where the manuscript makes each claim, and the verdict on what it prints there."""
