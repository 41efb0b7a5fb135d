"""Exact resonances: the rough survey, complex scaling, and the Siegert method."""
