"""What the paper says, as data: one module a topic, each with its list `CLAIMS`."""
